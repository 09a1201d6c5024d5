/* The ways to a response, and what they share. Each fills in a result that is all zero. */
#ifndef SGC_RESPONSE_RESPONSE_H
#define SGC_RESPONSE_RESPONSE_H

#include "1_base/error.h"
#include "3_math/curves/crossings.h"

#include <sigchain/response.h>

#include <complex.h>
#include <math.h>

enum { SGC_SWEEP_POINTS = 36, SGC_DENSE_POINTS = 600 };

typedef bool sgc_bode_method(const sgc_scenario *, const sgc_response_options *, sgc_bode *, sgc_error *);
typedef bool sgc_step_method(const sgc_scenario *, const sgc_response_options *, sgc_step *, sgc_error *);

sgc_bode_method sgc_block_bode, sgc_plant_bode, sgc_injected_bode;
sgc_step_method sgc_block_step, sgc_plant_step, sgc_injected_step;

typedef struct {
    double low, high;
} sgc_band;

/* One of `count` frequencies in equal ratios. */
static inline double sgc_spaced(sgc_band range, size_t index, size_t count)
{
    return index + 1 == count ? range.high
                              : range.low * pow(range.high / range.low, (double)index / (double)(count - 1));
}

static inline sgc_band sgc_including(sgc_band range, double hz)
{
    return hz > 0 ? (sgc_band){fmin(range.low, hz), fmax(range.high, hz)} : range;
}

/* How many frequencies a band takes at so many in a decade. */
static inline size_t sgc_points_in(sgc_band range, double density)
{
    return 2 + (size_t)(density * log10(range.high / range.low));
}

static inline double sgc_decibels(double complex gain)
{
    return 20 * log10(cabs(gain));
}

static inline sgc_bode_point sgc_computed_point(sgc_locus_point at)
{
    return (sgc_bode_point){.hz = at.hz, .gain_db = sgc_decibels(at.gain), .phase_deg = at.phase_deg};
}

void sgc_path_name(sgc_response_path *path, const char *from, const char *from_unit, const char *to,
                   const char *to_unit);

/* The path must be the one inside the result that a method was given, never a copy: its notes lie behind that. */
void sgc_path_note(sgc_response_path *path, const char *format, ...) SGC_PRINTF(2, 3);

typedef enum { SGC_SATURATED_POINTS, SGC_POINTS_AT_FLOOR, SGC_UNSETTLED_POINTS, SGC_COMPUTED_POINTS } sgc_doubt;

/* Notes "At N points between A and B Hz WHAT.", if there are any. */
void sgc_note_points(sgc_bode *bode, sgc_doubt doubt, const char *what);

bool sgc_append_point(sgc_bode_curve *curve, sgc_bode_point point, sgc_error *error);

/* Widens a band to the frequencies that were asked for, none of which may lie above `highest`. */
bool sgc_include_asked(const sgc_response_options *options, double highest, sgc_band *range, sgc_error *error);

/* 0 if there is none. */
double sgc_highest_asked(const sgc_response_options *options);

void sgc_note_full_list(sgc_bode *bode, const sgc_margins *margins);

/* Fills in both lists of margins, and notes where they are incomplete. */
void sgc_find_margins(const sgc_locus *locus, sgc_bode *bode);

bool sgc_check_frequency(double hz, double nyquist_hz, sgc_error *error);

/* It must fit the port, from the resting value in its own direction or `both_ways`. */
bool sgc_read_amplitude(const char *text, const sgc_port *port, double rest, bool both_ways, double *amplitude,
                        sgc_error *error);

/* Down to two digits, which read better in a figure, and to a whole number of the input's steps. */
double sgc_tidy_amplitude(double input_step, double amplitude);

/* The samples in the duration of a step response, or 0 without a text. */
bool sgc_read_duration(const char *text, double rate_hz, size_t *count, sgc_error *error);

static inline size_t sgc_points_to_measure(const sgc_response_options *options)
{
    return options->hz_count || options->no_sweep ? options->hz_count : SGC_SWEEP_POINTS;
}

/* Whether nothing is wanted but some points, the cut-off and a loop's margins. */
static inline bool sgc_only_asked(const sgc_response_options *options)
{
    return options->hz_count && options->no_sweep;
}

#endif

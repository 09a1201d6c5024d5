/* The spectrum of a tone in a recording or behind a model, and its figures, as docs/spectrum.md defines them. */
#ifndef SGC_SPECTRUM_SPECTRUM_H
#define SGC_SPECTRUM_SPECTRUM_H

#include "1_base/notes.h"
#include "3_math/network/noise.h"
#include "3_math/spectra/purity.h"

#include <sigchain/scenario.h>

/* All zero asks for the defaults. */
typedef struct {
    double tone_hz;        /* a model's stimulus, or near where a recording's tone lies */
    double full_scale;     /* the span from the lowest to the highest value that the signal can have */
    const char *to;        /* the point that is read, or a recording's column */
    const char *from;      /* a model's input or object that is driven */
    const char *amplitude; /* of a model's stimulus: "1000", "2V" */
    double rate_hz;        /* of a recording, in place of its times */
    const char *hints;     /* for reading a recording */
} sgc_spectrum_options;

/* A figure that does not exist is NAN. */
typedef struct {
    char from[128], from_unit[32]; /* "" for a recording */
    char to[128], to_unit[32];
    double stimulus_hz, stimulus; /* a model's tone and its amplitude */
    double rate_hz;
    uint64_t samples;
    double full_scale; /* 0 if it is not known */
    bool clipped;

    double tone_hz, tone_amplitude, noise_rms;
    double snr_db, sinad_db, thd_db, sfdr_db, enob;
    double tone_dbfs, enob_full_scale;
    double spur_hz;
    size_t spur_order; /* of the harmonic that the largest spur is, or 0 */
    double predicted_snr_db;

    sgc_purity purity;
    sgc_noise predicted; /* its power is 0 if there is no prediction */
    sgc_notes notes;
} sgc_spectrum;

sgc_spectrum *sgc_spectrum_of_model(const sgc_scenario *scenario, const sgc_spectrum_options *options,
                                    sgc_error *error);

/* `source` is FILE or FILE#COLUMN. */
sgc_spectrum *sgc_spectrum_of_recording(const char *source, const sgc_spectrum_options *options, sgc_error *error);

void sgc_spectrum_free(sgc_spectrum *spectrum);

/* Powers are relative to the tone's, and a sine reads as its own. */
typedef struct {
    double hz;
    double rest;      /* without the tone and its harmonics */
    double lines;     /* those of them to which this bin is the nearest */
    double predicted; /* or NAN */
} sgc_spectrum_bin;

static inline size_t sgc_spectrum_bin_count(const sgc_spectrum *spectrum)
{
    return spectrum->purity.rest.length / 4 + 1;
}

sgc_spectrum_bin sgc_spectrum_bin_at(const sgc_spectrum *spectrum, size_t index);

/* The width of the band whose noise one bin shows. */
static inline double sgc_spectrum_bandwidth_hz(const sgc_spectrum *spectrum)
{
    return SGC_HANN_BINS * spectrum->rate_hz / (double)spectrum->purity.length;
}

/* Whether a harmonic is ten times the noise around it. */
bool sgc_spectrum_shows_harmonic(const sgc_spectrum *spectrum, size_t order);

static inline double sgc_power_db(double ratio)
{
    return 10 * log10(ratio);
}

#endif

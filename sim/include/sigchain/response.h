/* Frequency and step responses, as docs/responses.md defines them. A figure that does not exist is NAN. */
#ifndef SIGCHAIN_RESPONSE_H
#define SIGCHAIN_RESPONSE_H

#include <sigchain/scenario.h>

SGC_BEGIN_DECLS

/* All zero asks for the defaults. */
typedef struct {
    const char *from;      /* the input or object that is driven */
    const char *to;        /* the point that is read */
    const char *loop;      /* Bode: in place of both, the input at which a loop is broken */
    const char *amplitude; /* "1000", "2V"; by default as large as stays clear of the limits */
    const double *hz;      /* Bode: the frequencies; by default a logarithmic sweep */
    size_t hz_count;
    bool no_sweep;        /* Bode: without `hz`, measure no points. The cut-off and the margins stay as they are */
    bool no_alias_curve;  /* Bode: end a twin's curve at half the sampling rate, which saves most of its time */
    const char *duration; /* step: how long to watch; by default until it has settled */
    sgc_reserved reserved;
} sgc_response_options;

typedef enum {
    SGC_OF_BLOCK,     /* the fixed-point code of one block, beside its formula */
    SGC_OF_PLANT,     /* one linear plant, exactly */
    SGC_BY_INJECTION, /* a simulation, beside its linear model or else its twin */
    SGC_OF_OPEN_LOOP  /* the same, around a loop that is broken at `from` */
} sgc_response_method;

/* The input and output of a response, and what its reader should be told. */
typedef struct {
    sgc_response_method method;
    char from[128], from_unit[32];
    char to[128], to_unit[32];
    char notes[6][256]; /* whole sentences: a limit was reached, the quantisation floor, ... */
    size_t note_count;  /* these are only the first; sgc_bode_note and sgc_step_note give them all */
} sgc_response_path;

typedef struct {
    double hz;
    double gain_db;
    double phase_deg; /* unwrapped from DC; NAN for an alias */
    double amplitude; /* of the sine at the input; 0 where the value is computed, not measured */
    bool at_floor;    /* the output is too small to be told from its quantisation */
    bool saturated;   /* the output reached a limit */
    bool unsettled;   /* the output did not become a steady sine */
    bool aliased;     /* hz lies above half the sampling rate, and the gain is that of the alias */
    double alias_hz;  /* if it is aliased */
} sgc_bode_point;

typedef struct {
    sgc_bode_point *points;
    size_t count;
} sgc_bode_curve;

enum { SGC_MOST_MARGINS = 64 };

typedef struct {
    double hz;
    double value;     /* of a gain margin a ratio, and of a phase margin degrees in -180..180 */
    double phase_deg; /* of the response there, unwrapped */
} sgc_margin;

/* In rising frequency. A note says so if there are more. */
typedef struct {
    sgc_margin each[SGC_MOST_MARGINS];
    size_t count;
} sgc_margins;

typedef struct {
    sgc_response_path path;
    sgc_bode_curve measured; /* at the frequencies asked for, in their order */
    sgc_bode_curve analytic; /* dense, from the linear model or else from the floating-point twin */
    sgc_bode_curve ideal;    /* dense, from the design before rounding; empty if that is no different */
    double dc_gain;
    double cutoff_hz;  /* the lowest frequency that is 3.01 dB below DC */
    double nyquist_hz; /* above which points are aliased; 0 if none can be */
    sgc_margins gain_margins, phase_margins;
    bool exact; /* the curve and the figures come from the linear model, and not from measurements */

    /* Of a loop. Each figure is NAN unless it was established, and an unstable loop has none. */
    bool loop_decided; /* whether it is stable was established */
    bool closed_loop_stable;
    double gain_margin_up,
        gain_margin_down; /* the nearest factors that make it unstable; infinite and 0 if none does */
    double phase_margin_deg, delay_margin_s; /* the least; infinite if the gain is nowhere 1 */
    double sensitivity_peak;                 /* the greatest 1/|1 + L| */
} sgc_bode;

sgc_bode *sgc_bode_measure(const sgc_scenario *scenario, const sgc_response_options *options, sgc_error *error);
void sgc_bode_free(sgc_bode *bode);

/* What the user should know, one sentence for each index, and NULL past the last. */
const char *sgc_bode_note(const sgc_bode *bode, size_t index);

typedef struct {
    double final;          /* the change of the output once it has settled, in its unit */
    double rise_s;         /* from 10 to 90 % of final */
    double settling_s;     /* until it stays within 2 % of final */
    double overshoot_pct;  /* beyond final */
    double undershoot_pct; /* in the opposite direction */
} sgc_step_metrics;

typedef struct {
    sgc_response_path path;
    double amplitude;  /* of the step, which is applied at t = 0 */
    double interval_s; /* between samples */
    size_t count;
    double *measured;  /* each is the change of the output from its value at rest */
    double *reference; /* NULL if there is none */
    double *ideal;     /* NULL if the design before rounding is no different */
    bool continuous;   /* the output moves between the samples too */
    bool saturated;
    sgc_step_metrics metrics;
    bool oscillates;                          /* the output was seen to keep swinging after the step */
    double oscillation_low, oscillation_high; /* between these values of the output itself; else NAN */

    bool exact;               /* the reference, or without one `measured`, is the linear model's response */
    bool computed;            /* `measured` too is that, and no fixed-point code was run */
    double peak, peak_time_s; /* the largest change, with its sign. It has no time if it is the final one */
    double recovery_s;        /* of an output that returns to 0: until it stays within 2 % of its peak */
} sgc_step;

sgc_step *sgc_step_measure(const sgc_scenario *scenario, const sgc_response_options *options, sgc_error *error);
void sgc_step_free(sgc_step *step);

/* What the user should know, one sentence for each index, and NULL past the last. */
const char *sgc_step_note(const sgc_step *step, size_t index);

SGC_END_DECLS

#endif

/* Following a response's phase up from DC, so that it is right even where a single frequency is asked for. */
#ifndef SGC_CURVES_PHASE_H
#define SGC_CURVES_PHASE_H

#include <complex.h>
#include <stdbool.h>

typedef double complex (*sgc_response_function)(void *context, double hz);

typedef struct {
    sgc_response_function response;
    void *context;
    double hz, stride; /* the stride is relative to hz */
    double complex gain;
    double phase_deg;
    /* The caller may set these after the start. */
    double dead_time_s;    /* that the response includes, and whose turns need no short strides */
    bool follows_gain;     /* strides are short where the gain changes fast too */
    double longest_stride; /* 1 % at the start. A caller who knows the poles, and stops at each, can take 10 % */
} sgc_phase_walk;

/* The phase of a gain below every corner, where it changes by `slope` octaves in an octave. */
double sgc_phase_at_start(double complex gain, double slope);

/* `hz` lies below every corner. The phase starts at -90 degrees for each integrator, plus 180 for a negative gain. */
sgc_phase_walk sgc_phase_start(sgc_response_function response, void *context, double hz);

/* Takes one stride towards a frequency. */
void sgc_phase_stride(sgc_phase_walk *walk, double hz);

/* Moves to a frequency, up or down, in strides that are short enough to lose no turn. */
void sgc_phase_move(sgc_phase_walk *walk, double hz);

/* The angle of a gain in degrees, on the branch nearest to a guess. */
double sgc_phase_near(double complex gain, double guess_deg);

#endif

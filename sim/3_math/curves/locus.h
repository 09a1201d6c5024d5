/* A frequency response, sampled so densely that no turn of its phase lies between two points. */
#ifndef SGC_CURVES_LOCUS_H
#define SGC_CURVES_LOCUS_H

#include "1_base/error.h"
#include "3_math/curves/phase.h"

typedef struct {
    double hz;
    double complex gain;
    double phase_deg;
} sgc_locus_point;

typedef struct {
    sgc_response_function response;
    void *context;
    double precision;        /* of the response, relative */
    double floor;            /* a smaller gain may be nothing but rounding */
    double faint;            /* after the first gain margin, none is sought at a smaller gain */
    double dc;               /* the gain at 0 Hz, which need not be finite */
    double nyquist_hz;       /* if the response is sampled and its last point lies there; else 0 */
    sgc_locus_point *points; /* in rising frequency. The owner frees them */
    size_t count;
    bool cut_short; /* it has as many points as it may have, and ends early */
    size_t enough;  /* if not 0: past so many points, it is cut short 60 dB below its peak */
} sgc_locus;

/* Appends a point, unless its gain is 0 or not finite. */
bool sgc_locus_add(sgc_locus *locus, sgc_locus_point point, sgc_error *error);

/* Appends each stride of a walk up to a frequency. */
bool sgc_locus_follow(sgc_locus *locus, sgc_phase_walk *walk, double hz, sgc_error *error);

/* Adds the peaks and troughs of gain and phase, so that a level which is barely crossed shows in the points. */
bool sgc_locus_add_extremes(sgc_locus *locus, sgc_error *error);

/* The unwrapped phase of a gain at this frequency. NAN if the gain has none. */
double sgc_locus_phase(const sgc_locus *locus, double hz, double complex gain);

#endif

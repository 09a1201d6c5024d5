/* What is read from the curves of frequency responses. Each result is NaN if the curves do not give it. */
#ifndef SGC_BASELINE_CURVES_H
#define SGC_BASELINE_CURVES_H

#include <sigchain/response.h>

/* At a zero the difference in dB has no end, so a gain counts as no lower than this far below the greatest. */
enum { SGC_COMPARED_DEPTH_DB = 100 };

/* What floating point can leave between equal gains. */
#define SGC_NEGLIGIBLE_DB 1e-6

/* A larger difference is never put down to interpolation. */
#define SGC_COARSEST_DB 0.1

/* The dense curve, or without one the measured points. */
static inline const sgc_bode_curve *sgc_best_curve(const sgc_bode *bode)
{
    return bode->analytic.count ? &bode->analytic : &bode->measured;
}

/* Whether the curve comes from a formula or a linear model. */
static inline bool sgc_is_computed(const sgc_bode *bode)
{
    return bode->analytic.count && (bode->exact || bode->path.method < SGC_BY_INJECTION);
}

bool sgc_is_sound_point(const sgc_bode_point *point);

/* Whether the gain at DC is finite, and within 60 dB of the greatest. */
bool sgc_passes_dc(const sgc_bode *bode);

double sgc_peak_gain_db(const sgc_bode *bode);
double sgc_delay_at_dc(const sgc_bode *bode);

typedef struct {
    double hz, before_db;
    double db;     /* by which the gain has risen */
    bool resolved; /* it is more than interpolating between the points of a curve explains */
} sgc_gain_difference;

/* The largest that is resolved, or else the largest, at the points of either curve in the band that both cover. */
sgc_gain_difference sgc_largest_gain_difference(const sgc_bode *before, const sgc_bode *after);

#endif

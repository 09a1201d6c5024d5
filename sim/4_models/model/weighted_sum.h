/* A block that rounds one weighted sum of its last inputs, and feeds nothing back: fir, cic and calibrate. */
#ifndef SGC_MODEL_WEIGHTED_SUM_H
#define SGC_MODEL_WEIGHTED_SUM_H

#include "4_models/model/bound.h"
#include "4_models/model/range.h"

/* y = sat(round(sum/2^shift) + offset), on every `decimate`th input. */
typedef struct {
    int64_t positive, negative; /* the magnitudes of the taps of each sign, added up */
    int64_t common;             /* a factor of every tap; 0 if they all are */
    size_t length, decimate;
    int shift;
    int32_t offset;
    sgc_rounding rounding;
} sgc_weighted_sum;

/* With these taps; the caller adds the rest. */
sgc_weighted_sum sgc_weighted_sum_of(const int32_t *taps, size_t length);

/* How many values the quotient's fraction can take. */
double sgc_weighted_sum_fractions(const sgc_weighted_sum *sum);

/* For the proof part of a block that has `weighted_sum`. */
sgc_error_bound sgc_weighted_sum_bound(const sgc_model *model, uint64_t ticks);
sgc_range sgc_weighted_sum_range(const sgc_model *model);

#endif

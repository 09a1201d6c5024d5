/* Where a frequency response crosses a level of gain or phase: its margins and its cut-off. */
#ifndef SGC_CURVES_CROSSINGS_H
#define SGC_CURVES_CROSSINGS_H

#include "3_math/curves/locus.h"

#include <sigchain/response.h>

typedef struct {
    enum { SGC_GAIN_LEVEL, SGC_PHASE_LEVEL } of;
    double value; /* a gain in nepers, or an unwrapped phase in radians */
} sgc_level;

/* The crossing between two points that lie on either side of the level, `low` at the lower frequency. The locus gives
 * the response, its precision and the branch of the phase; those two points are enough for that.
 * False if the level is not met there, as where the phase jumps at a pole or a zero on the axis.
 */
bool sgc_refine_crossing(const sgc_locus *locus, sgc_level level, const sgc_locus_point *low,
                         const sgc_locus_point *high, sgc_locus_point *found);

/* These take the response for an open loop under negative feedback. A level that is only touched or followed is no
 * margin. False if the list was cut short at SGC_MOST_MARGINS.
 */
bool sgc_find_gain_margins(const sgc_locus *locus, sgc_margins *margins);
bool sgc_find_phase_margins(const sgc_locus *locus, sgc_margins *margins);

/* The least margin is the one nearest to instability, either way: to a ratio of 1, or to 0 degrees. NULL without any.
 * It does not tell whether the loop is stable.
 */
const sgc_margin *sgc_least_gain_margin(const sgc_margins *margins);
const sgc_margin *sgc_least_phase_margin(const sgc_margins *margins);

/* The first whose value has this size, whatever its sign. NULL without any. */
const sgc_margin *sgc_margin_of_size(const sgc_margins *margins, double size);

/* The lowest frequency that is 3.01 dB below DC, or NAN. */
double sgc_find_cutoff(const sgc_locus *locus);

#endif

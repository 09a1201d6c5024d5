/* The values that a knob takes: the levels of a grid, or a distribution to draw from. */
#ifndef SGC_SWEEP_SPREAD_H
#define SGC_SWEEP_SPREAD_H

#include "1_base/texts.h"
#include "7_analyses/sweep/control.h"
#include "7_analyses/sweep/knob.h"

typedef enum { SGC_EVEN, SGC_LOGARITHMIC, SGC_NORMAL } sgc_spacing;

typedef struct {
    size_t count;     /* of the levels; 0 if it is drawn */
    sgc_texts listed; /* the levels of a list, as typed */
    double *levels;   /* NAN for a word */
    double low, high;
    sgc_spacing spacing;
    double sigmas; /* from the middle to either end */
    bool integer;
} sgc_spread;

/* A range or tolerance with neither a step nor a count is drawn if `sampled`. The caller clears it also on failure. */
bool sgc_spread_parse(sgc_spread *spread, const sgc_knob *knob, const char *text, bool sampled, sgc_error *error);
void sgc_spread_clear(sgc_spread *spread);

const char *sgc_spread_level(const sgc_spread *spread, size_t level, sgc_sweep_value *value);

/* The value below which this share of the distribution lies. The share is above 0 and below 1. */
const char *sgc_spread_draw(const sgc_spread *spread, double share, sgc_sweep_value *value);

#endif

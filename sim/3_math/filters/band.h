/* Which frequencies a filter passes. All frequencies in this folder are angles: pi is half the rate. */
#ifndef SGC_FILTERS_BAND_H
#define SGC_FILTERS_BAND_H

#include <stdbool.h>

typedef enum { SGC_BAND_LOW, SGC_BAND_HIGH, SGC_BAND_PASS, SGC_BAND_STOP } sgc_band_kind;

typedef struct {
    sgc_band_kind kind;
    double edges[2]; /* rising, between 0 and pi. A low or high pass has only the first */
} sgc_band;

static inline bool sgc_has_two_edges(sgc_band_kind kind)
{
    return kind == SGC_BAND_PASS || kind == SGC_BAND_STOP;
}

#endif

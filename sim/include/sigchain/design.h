/* The integers of lowpass2, biquad or iir3 for a wanted response, as docs/design.md describes.
 * A figure that does not exist is NAN.
 */
#ifndef SIGCHAIN_DESIGN_H
#define SIGCHAIN_DESIGN_H

#include <sigchain/base.h>

SGC_BEGIN_DECLS

typedef enum { SGC_LOW_PASS, SGC_NOTCH } sgc_design_shape;

/* A member that is zero, other than the block and the frequency, asks for its default. */
typedef struct {
    const char *block;
    sgc_design_shape shape;
    unsigned order;       /* the block's own, or 2 for a notch */
    double hz;            /* the cut-off of a Butterworth low pass, or the centre of a notch */
    double q;             /* of a notch, its centre over its width; 2 */
    double rate_hz;       /* the block's own */
    const char *rounding; /* the block's own; lowpass2 has no choice */
    sgc_reserved reserved;
} sgc_design_request;

/* A filter with real-valued arithmetic, and how well it meets the request. */
typedef struct {
    double b[4], a[4]; /* as SciPy takes them: a[0] is 1, and feedback is subtracted */
    bool stable;       /* if not, it has none of the figures below */
    double dc_gain;
    double hz;            /* where a low pass has half the power that it has at DC, or where a notch has its null */
    double width_hz;      /* of a notch, between its points of half power */
    double gain_db;       /* at the frequency that was asked for */
    double deviation;     /* the largest difference between its magnitude and the ideal one */
    double dead_band_lsb; /* how far from a constant input the block's output can rest; needs a DC gain of one */
} sgc_design_filter;

typedef struct {
    const char *name;
    int32_t value;
} sgc_design_setting;

/* It owns no memory, and its texts are constants. */
typedef struct {
    sgc_design_request request; /* with the defaults filled in */
    sgc_design_filter ideal;
    sgc_design_filter rounded; /* each coefficient rounded on its own, at the largest shift that fits */
    sgc_design_filter found;   /* stable, and with a DC gain of exactly one */
    sgc_design_setting set[8]; /* which give the block `found`, together with request.rounding */
    size_t set_count;
    bool met;           /* found.deviation is at most 0.02, and its dead band at most 1 % of 32768 */
    char notes[2][256]; /* whole sentences, the mend first: the deviation is large, the dead band is large */
    size_t note_count;
    sgc_reserved reserved;
} sgc_design;

/* A request that the registers cannot meet is no failure: it gets the nearest filter found, and a note. */
bool sgc_design_search(const sgc_design_request *request, sgc_design *design, sgc_error *error);

SGC_END_DECLS

#endif

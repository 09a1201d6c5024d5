/* Following a comparison tick by tick, for a table or a figure. */
#ifndef SGC_COMPARE_WATCH_H
#define SGC_COMPARE_WATCH_H

#include "7_analyses/compare/pair.h"

/* A tick that counts for the verdict. A capture's delay has been taken out. */
typedef struct {
    uint64_t tick;        /* as `first_difference` counts */
    const char *sequence; /* the name of the hostile input, or NULL */
    bool afresh;          /* it is that input's first */
    const double *inputs, *outputs[2];
} sgc_compared_tick;

typedef struct {
    /* Once the ports are paired. The pair lives as long as the comparison. */
    bool (*start)(void *context, const sgc_pair *pair, sgc_comparison_kind kind, sgc_error *error);
    bool (*take)(void *context, const sgc_compared_tick *tick, sgc_error *error);
    void *context;
} sgc_compare_watcher;

/* As sgc_compare. A watcher whose functions are NULL is not called. */
sgc_comparison *sgc_compare_watched(const sgc_compare_options *options, sgc_compare_watcher watcher, sgc_error *error);

#endif

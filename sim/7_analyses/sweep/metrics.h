/* What is measured at each point of a sweep. */
#ifndef SGC_SWEEP_METRICS_H
#define SGC_SWEEP_METRICS_H

#include "1_base/notes.h"
#include "5_scenarios/graph/expectation.h"
#include "5_scenarios/graph/scenario.h"

#include <sigchain/sweep.h>

typedef enum { SGC_FROM_RUN, SGC_FROM_STEP, SGC_FROM_BODE, SGC_METRIC_SOURCES } sgc_metric_source;

typedef struct {
    char *text;
    sgc_expectation wanted;
    sgc_metric_source source;
    size_t figure; /* of a response */
    size_t place;  /* among the scenario's expectations, or among the frequencies */
    bool low_is_worse;
} sgc_metric;

typedef struct {
    sgc_metric *each;
    size_t count;
    char *from, *to, *loop, *amplitude;
    double *hz;
    size_t hz_count;
} sgc_metrics;

/* Those that a run measures are added to the scenario's expectations. The caller clears them also on failure. */
bool sgc_metrics_parse(sgc_metrics *metrics, sgc_scenario *scenario, const sgc_sweep_options *options,
                       sgc_error *error);
void sgc_metrics_clear(sgc_metrics *metrics);

/* Of one point. The arrays have a place for each metric, and the values start as NAN. */
typedef struct {
    double *values;
    bool *missed;
    sgc_notes reasons, notes;
} sgc_findings;

/* False if a run or a response could not be measured, which `reasons` then tells. The others still are. */
bool sgc_metrics_measure(const sgc_metrics *metrics, const sgc_scenario *scenario, sgc_findings *findings);

#endif

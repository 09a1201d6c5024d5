/* Metrics of a scenario over a grid of settings, or over seeded random ones. docs/sweep.md has the syntax of each text.
 *
 * A point's row depends on its number and the seed alone: not on the threads, the shard or the other points.
 */
#ifndef SIGCHAIN_SWEEP_H
#define SIGCHAIN_SWEEP_H

#include <sigchain/response.h>

SGC_BEGIN_DECLS

typedef struct sgc_sweep sgc_sweep;

/* All zero asks for one point, the scenario as it is. */
typedef struct {
    const char *const *vary; /* "filter.1=0..6", "param:C*=+-5%" */
    size_t vary_count;
    const char *const *metrics; /* after the scenario's expectations: "tank.y.rise", "bode.cutoff_hz > 38Hz" */
    size_t metric_count;
    bool no_expectations;
    uint64_t samples; /* draws at each point of the grid; 0 for a grid alone */
    uint32_t seed;
    uint64_t shard, shards;                   /* from 1 to `shards`; both 0 for the whole */
    const char *from, *to, *loop, *amplitude; /* as in sgc_response_options. `loop` is for bode's metrics alone */
    sgc_reserved reserved;
} sgc_sweep_options;

/* What is varied. A name with "*" gives an axis for each part. */
typedef struct {
    const char *name, *unit;
    size_t levels; /* in the grid; 0 if it is drawn */
    bool numeric, logarithmic;
} sgc_sweep_axis;

typedef struct {
    const char *name, *unit;
    double min, max; /* the limits; infinite on a side without one */
    /* From the run on: among the rows, or SIZE_MAX if none has this figure. */
    size_t lowest, highest;
    size_t failed; /* the number of rows that miss the limits */
} sgc_sweep_metric;

typedef enum {
    SGC_SWEEP_PASSED,
    SGC_SWEEP_FAILED,  /* a metric misses its limits, or has limits and no figure */
    SGC_SWEEP_REFUSED, /* the settings were not accepted */
    SGC_SWEEP_ERROR,   /* they were, but a metric could not be measured */
    SGC_SWEEP_VERDICTS
} sgc_sweep_verdict;

typedef struct {
    uint64_t point; /* from 1, in the whole sweep */
    sgc_sweep_verdict verdict;
    const double *values; /* for each metric; NAN if there is none */
    const bool *missed;   /* for each metric: it was measured, and does not meet its limits */
    double margin;        /* the least distance inside a limit, as a share; NAN without limits or if refused */
    const char *message;  /* why it did not pass, or "" */
    const char *notes;    /* what the measurements warn of, or "" */
} sgc_sweep_row;

typedef struct {
    const sgc_sweep_axis *axes;
    size_t axis_count;
    const sgc_sweep_metric *metrics;
    size_t metric_count;
    uint64_t points, samples, shard, shards; /* of the whole sweep, whose only shard is 1 of 1 */
    uint32_t seed;
    size_t row_count; /* the points of this shard */

    /* From the run on. */
    const sgc_sweep_row *rows; /* by rising point */
    size_t counts[SGC_SWEEP_VERDICTS];
    size_t worst; /* among the rows, or SIZE_MAX if none can be ranked */
} sgc_sweep_info;

/* Checks all that does not depend on a point, the size too, and runs nothing. It copies what it needs.
 * `options` may be NULL.
 */
sgc_sweep *sgc_sweep_new(const sgc_scenario *scenario, const sgc_sweep_options *options, sgc_error *error);
void sgc_sweep_free(sgc_sweep *sweep);

const sgc_sweep_info *sgc_sweep_describe(const sgc_sweep *sweep);

/* Fills in the rows, once. 0 threads are as many as OpenMP offers.
 * A point that is refused or fails is a row, and no failure of this call.
 */
bool sgc_sweep_run(sgc_sweep *sweep, unsigned threads, sgc_error *error);

typedef struct {
    double number; /* in the axis's unit; NAN for a word */
    size_t level;  /* in the grid, from 0 */
    char digits[40];
} sgc_sweep_value;

/* An axis's value at a point, as it is set. The text is valid as long as both the sweep and `value` are. */
const char *sgc_sweep_setting(const sgc_sweep *sweep, uint64_t point, size_t axis, sgc_sweep_value *value);

/* "passed", "failed", "refused" or "error". */
const char *sgc_sweep_verdict_name(sgc_sweep_verdict verdict);

/* The rows as CSV, after the run. A NULL path is standard output. */
bool sgc_sweep_save_table(const sgc_sweep *sweep, const char *path, sgc_error *error);

SGC_END_DECLS

#endif

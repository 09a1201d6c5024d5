/* From the options to the axes, the metrics and the size of a sweep. */
#include "1_base/names.h"
#include "1_base/number.h"
#include "7_analyses/sweep/sweep.h"

#include <stdlib.h>
#include <string.h>

static bool add_spreads(sgc_sweep *sweep, const char *values, sgc_error *error)
{
    while (sweep->spread_count < sweep->knobs.count) {
        size_t axis = sweep->spread_count;
        if (!sgc_grow(&sweep->spreads, axis, sizeof *sweep->spreads, error))
            return false;
        sweep->spread_count++;
        if (!sgc_spread_parse(&sweep->spreads[axis], &sweep->knobs.each[axis], values, sweep->info.samples > 0, error))
            return false;
    }
    return true;
}

static bool add_axes(sgc_sweep *sweep, const char *text, sgc_error *error)
{
    const char *values = strchr(text, '=');
    if (!values)
        return SGC_FAIL(error, "vary %.200s: write KEY=VALUES, as in setting=0..6 or tn=100,200", text);
    char *name = sgc_format_text(error, "%.*s", (int)(values - text), text);
    bool added =
        name && sgc_knobs_add(&sweep->knobs, sweep->scenario, name, error) && add_spreads(sweep, values + 1, error);
    free(name);
    return added || SGC_FAIL_AT(error, "vary %.200s", text);
}

static bool too_large(double points, sgc_error *error)
{
    sgc_error_set(error, "the sweep has %s points, and one run takes at most %d; ",
                  isfinite(points) ? SGC_NUMBER(points) : "over 1e308", SGC_SWEEP_MOST_ROWS);
    double shards = ceil(points / SGC_SWEEP_MOST_ROWS);
    sgc_error_append(error, "take fewer values, or draw samples in place of a grid");
    if (shards <= SGC_SWEEP_MOST_SHARDS)
        sgc_error_append(error, ", or split it into %s shards or more", SGC_NUMBER(shards));
    return false;
}

/* The last axis changes fastest and the sample slowest, so that more samples only add points at the end. */
static bool count_points(sgc_sweep *sweep, sgc_error *error)
{
    sgc_sweep_info *info = &sweep->info;
    double points = fmax((double)info->samples, 1);
    bool drawn = false;
    for (size_t i = 0; i < sweep->spread_count; i++) {
        points *= fmax((double)sweep->spreads[i].count, 1);
        drawn |= sweep->spreads[i].count == 0;
    }
    if (info->samples && !drawn)
        return SGC_FAIL(error,
                        "there is nothing to draw samples of; vary a range or a tolerance without a step or count");
    if (points > (double)info->shards * SGC_SWEEP_MOST_ROWS)
        return too_large(points, error);
    info->points = (uint64_t)points;
    info->row_count = (size_t)((info->points + info->shards - info->shard) / info->shards);
    sweep->strides = sgc_allocate(sweep->spread_count, sizeof *sweep->strides, error);
    sweep->grid = 1;
    for (size_t i = sweep->spread_count; sweep->strides && i-- > 0;) {
        sweep->strides[i] = sweep->grid;
        sweep->grid *= sweep->spreads[i].count ? sweep->spreads[i].count : 1;
    }
    return sweep->strides != NULL;
}

static sgc_sweep_axis describe_axis(const sgc_knob *knob, const sgc_spread *spread)
{
    sgc_sweep_axis axis = {knob->name, knob->unit, spread->count, true, spread->spacing == SGC_LOGARITHMIC};
    for (size_t i = 0; i < spread->count; i++)
        axis.numeric &= !isnan(spread->levels[i]);
    return axis;
}

/* A column goes by what it measures, and if another has that name, by its limits too. */
static bool name_column(const sgc_sweep *sweep, size_t index, const char **name, sgc_error *error)
{
    const sgc_metric *metric = &sweep->metrics.each[index];
    sgc_names earlier = SGC_NAMES(sweep->columns, index);
    *name = sgc_name_index(earlier, metric->wanted.name) < index ? metric->text : metric->wanted.name;
    return sgc_name_index(earlier, *name) == index || SGC_FAIL(error, "metric %.200s: it is given twice", *name);
}

static bool describe(sgc_sweep *sweep, sgc_error *error)
{
    sgc_sweep_info *info = &sweep->info;
    info->axis_count = sweep->knobs.count;
    info->metric_count = sweep->metrics.count;
    info->axes = sweep->axes = sgc_allocate(info->axis_count, sizeof *sweep->axes, error);
    info->metrics = sweep->columns = sgc_allocate(info->metric_count, sizeof *sweep->columns, error);
    if (!sweep->axes || !sweep->columns)
        return false;
    for (size_t i = 0; i < info->axis_count; i++)
        sweep->axes[i] = describe_axis(&sweep->knobs.each[i], &sweep->spreads[i]);
    for (size_t i = 0; i < info->metric_count; i++) {
        const sgc_expectation *wanted = &sweep->metrics.each[i].wanted;
        sweep->columns[i] = (sgc_sweep_metric){NULL, wanted->unit, wanted->low, wanted->high, SIZE_MAX, SIZE_MAX, 0};
        if (!name_column(sweep, i, &sweep->columns[i].name, error))
            return false;
    }
    return true;
}

static bool plan(sgc_sweep *sweep, const sgc_scenario *scenario, const sgc_sweep_options *options, sgc_error *error)
{
    bool whole = !options->shard && !options->shards;
    sweep->info = (sgc_sweep_info){.samples = options->samples,
                                   .shard = whole ? 1 : options->shard,
                                   .shards = whole ? 1 : options->shards,
                                   .seed = options->seed,
                                   .worst = SIZE_MAX};
    if (!whole && (options->shard < 1 || options->shard > options->shards || options->shards > SGC_SWEEP_MOST_SHARDS))
        return SGC_FAIL(error, "shard %llu/%llu: shards are counted from 1 to their number, which is at most %d",
                        (unsigned long long)options->shard, (unsigned long long)options->shards, SGC_SWEEP_MOST_SHARDS);
    sgc_scenario view = *scenario;
    view.expectation_count = options->no_expectations ? 0 : view.expectation_count;
    sweep->scenario = sgc_scenario_as_pending(&view, error);
    bool planned = sweep->scenario != NULL;
    for (size_t i = 0; planned && i < options->vary_count; i++)
        planned = add_axes(sweep, options->vary[i], error);
    return planned && count_points(sweep, error) &&
           sgc_metrics_parse(&sweep->metrics, sweep->scenario, options, error) && describe(sweep, error);
}

static bool check_texts(const char *name, const char *const *texts, size_t count, sgc_error *error)
{
    for (size_t i = 0; i < count; i++)
        if (!texts || !texts[i])
            return SGC_FAIL(error, "%s[%zu] of a sweep's options is NULL", name, i);
    return true;
}

sgc_sweep *sgc_sweep_new(const sgc_scenario *scenario, const sgc_sweep_options *options, sgc_error *error)
{
    const sgc_sweep_options wanted = options ? *options : (sgc_sweep_options){0};
    bool given = (scenario || SGC_FAIL(error, "a sweep needs a scenario")) &&
                 check_texts("vary", wanted.vary, wanted.vary_count, error) &&
                 check_texts("metrics", wanted.metrics, wanted.metric_count, error);
    sgc_sweep *sweep = given ? sgc_allocate(1, sizeof *sweep, error) : NULL;
    if (sweep && plan(sweep, scenario, &wanted, error))
        return sweep;
    sgc_sweep_free(sweep);
    return NULL;
}

void sgc_sweep_free(sgc_sweep *sweep)
{
    if (!sweep)
        return;
    for (size_t i = 0; sweep->remarks && i < 2 * sweep->info.row_count; i++)
        free(sweep->remarks[i]);
    for (size_t i = 0; i < sweep->spread_count; i++)
        sgc_spread_clear(&sweep->spreads[i]);
    sgc_knobs_clear(&sweep->knobs);
    sgc_metrics_clear(&sweep->metrics);
    sgc_scenario_free(sweep->scenario);
    free(sweep->spreads);
    free(sweep->strides);
    free(sweep->axes);
    free(sweep->columns);
    free(sweep->rows);
    free(sweep->values);
    free(sweep->missed);
    free(sweep->remarks);
    free(sweep);
}

const sgc_sweep_info *sgc_sweep_describe(const sgc_sweep *sweep)
{
    return &sweep->info;
}

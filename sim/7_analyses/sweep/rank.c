/* Which point is the worst. Of equals it is the first, so the answer does not depend on the order of the work. */
#include "7_analyses/sweep/sweep.h"

/* What a margin is a share of: half the room between two limits, else the limit, else 1. */
static double scale_of(const sgc_expectation *wanted)
{
    double room = wanted->high - wanted->low;
    double limit = fabs(isfinite(wanted->low) ? wanted->low : wanted->high);
    if (isfinite(room) && room > 0)
        return room / 2;
    return limit > 0 ? limit : 1;
}

static double margin_of(const sgc_metrics *metrics, const sgc_sweep_row *row)
{
    double least = NAN;
    for (size_t i = 0; row->verdict != SGC_SWEEP_REFUSED && i < metrics->count; i++) {
        const sgc_expectation *wanted = &metrics->each[i].wanted;
        double value = row->values[i];
        if (sgc_expectation_has_limit(wanted))
            least = fmin(least, isnan(value) ? -INFINITY : sgc_expectation_margin(wanted, value) / scale_of(wanted));
    }
    return row->verdict == SGC_SWEEP_ERROR ? -INFINITY : least;
}

/* Lower is worse. Without limits the first metric decides. */
static double merit_of(const sgc_metrics *metrics, const sgc_sweep_row *row)
{
    if (!isnan(row->margin))
        return row->margin;
    return metrics->each[0].low_is_worse ? row->values[0] : -row->values[0];
}

/* A point that lies on a strict limit has failed with the same margin of 0 as one that passed on another. */
static bool is_worse(const sgc_metrics *metrics, const sgc_sweep_row *row, const sgc_sweep_row *worst)
{
    double merit = merit_of(metrics, row), least = worst ? merit_of(metrics, worst) : NAN;
    if (!worst)
        return !isnan(merit);
    return merit < least || (merit == least && worst->verdict == SGC_SWEEP_PASSED && row->verdict != SGC_SWEEP_PASSED);
}

static void note_extremes(sgc_sweep *sweep, size_t index)
{
    const sgc_sweep_row *rows = sweep->rows;
    for (size_t i = 0; i < sweep->metrics.count; i++) {
        sgc_sweep_metric *column = &sweep->columns[i];
        double value = rows[index].values[i];
        column->failed += rows[index].missed[i];
        if (isnan(value))
            continue;
        if (column->lowest == SIZE_MAX || value < rows[column->lowest].values[i])
            column->lowest = index;
        if (column->highest == SIZE_MAX || value > rows[column->highest].values[i])
            column->highest = index;
    }
}

void sgc_sweep_rank(sgc_sweep *sweep)
{
    sgc_sweep_info *info = &sweep->info;
    for (size_t i = 0; i < info->row_count; i++) {
        sgc_sweep_row *row = &sweep->rows[i];
        row->margin = margin_of(&sweep->metrics, row);
        info->counts[row->verdict]++;
        note_extremes(sweep, i);
        if (is_worse(&sweep->metrics, row, info->worst == SIZE_MAX ? NULL : &sweep->rows[info->worst]))
            info->worst = i;
    }
}

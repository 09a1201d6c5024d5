/* Two models on the hostile inputs. */
#include "7_analyses/compare/comparison.h"
#include "7_analyses/compare/hostile.h"
#include "7_analyses/compare/tally.h"

#include "1_base/number.h"

typedef struct {
    sgc_comparison *comparison;
    sgc_counter counter;
} difference_search;

/* Runs again in single ticks, to tell the inputs on which a user's code has failed. */
static bool explain_failure(const sgc_pair *pair, const char *name, sgc_pair_rows rows, sgc_error *error)
{
    sgc_error again;
    size_t tick = 0;
    while (tick < rows.ticks && sgc_pair_run(pair, tick == 0, rows.cells + tick * rows.width, 1, &again))
        tick++;
    for (size_t i = 0; tick < rows.ticks && i < pair->input_count; i++)
        sgc_error_append(error, "%s%s=%s", i ? " " : "; the input was ", pair->inputs[i].name,
                         SGC_NUMBER(rows.cells[tick * rows.width + i]));
    sgc_error_append(error, " (%s)", name);
    return false;
}

static bool try_sequence(void *context, const char *name, sgc_pair_rows rows, sgc_error *error)
{
    difference_search *going = context;
    const sgc_pair *pair = &going->comparison->pair;
    going->comparison->result.sequences++;
    if (!sgc_pair_run(pair, true, rows.cells, rows.ticks, error))
        return explain_failure(pair, name, rows, error);
    for (size_t tick = 0; tick < rows.ticks; tick++) {
        const double *row = rows.cells + tick * rows.width;
        const sgc_compared_tick seen = {going->counter.errors.samples,
                                        name,
                                        tick == 0,
                                        row,
                                        {row + sgc_pair_column(pair, 0), row + sgc_pair_column(pair, 1)}};
        if (!sgc_show_tick(going->comparison, seen, error))
            return false;
        if (sgc_count(&going->counter, seen.tick, seen.outputs[0], seen.outputs[1]) &&
            !sgc_keep_witness(going->comparison, (sgc_pair_rows){rows.cells, tick + 1, rows.width}, name, error))
            return false;
    }
    return true;
}

bool sgc_compare_on_hostile_inputs(sgc_comparison *comparison, uint32_t seed, sgc_error *error)
{
    const sgc_pair *pair = &comparison->pair;
    for (size_t i = 0; i < 2; i++)
        if (!sgc_side_steps(&pair->sides[i]))
            return SGC_FAIL(error, "%s runs in continuous time, and needs a source: give `sources` and `duration`",
                            sgc_side_name(&pair->sides[i]));
    difference_search going = {comparison, {.tolerance = comparison->tolerance, .output_count = pair->output_count}};
    bool done = sgc_hostile_inputs(pair, seed, try_sequence, &going, error);
    comparison->result.errors = sgc_counted(&going.counter);
    return done;
}

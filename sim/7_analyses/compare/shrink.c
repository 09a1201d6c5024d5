/* Shrinking a witness. A trial that still shows a difference takes its place, cut off where it first does. */
#include "7_analyses/compare/comparison.h"
#include "7_analyses/compare/hostile.h"
#include "7_analyses/compare/tally.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* These bound the time, and a witness that is shrunk less is as true. Trials are counted because a user's code takes a
 * process for each power-on, and a pass gets a share of them so that each has its turn.
 */
enum { MOST_TRIALS = 400, TRIALS_A_PASS = 80, MOST_TICKS = 8000000, BATCH = 4096 };

typedef struct {
    const sgc_pair *pair;
    double tolerance;
    double *best, *trial;
    size_t ticks, width;       /* of the best, and of a row */
    size_t trials, last_trial; /* the last that this pass may make */
    uint64_t spent, gains;     /* ticks that were run, and trials that were taken */
    bool failed;
    sgc_error failure;
} shrinker;

static bool may_try(const shrinker *at)
{
    return !at->failed && at->trials < at->last_trial && at->spent < MOST_TICKS;
}

/* The ticks up to and with the trial's first difference, or 0. */
static size_t run_trial(shrinker *at, size_t ticks)
{
    const sgc_pair *pair = at->pair;
    at->trials++;
    for (size_t tick = 0; tick < ticks; tick++, at->spent++) {
        double *row = at->trial + tick * at->width;
        if (tick % BATCH == 0)
            at->failed = !sgc_pair_run(pair, tick == 0, row, ticks - tick < BATCH ? ticks - tick : BATCH, &at->failure);
        if (at->failed)
            break;
        if (sgc_differing_output(row + sgc_pair_column(pair, 0), row + sgc_pair_column(pair, 1), pair->output_count,
                                 at->tolerance) < pair->output_count)
            return tick + 1;
    }
    return 0;
}

static bool take_if_it_differs(shrinker *at, size_t ticks)
{
    size_t found = run_trial(at, ticks);
    if (!found)
        return false;
    memcpy(at->best, at->trial, found * at->width * sizeof *at->best);
    at->ticks = found;
    at->gains++;
    return true;
}

/* A trial that only repeats the best, or its start, has nothing to tell. */
static bool attempt(shrinker *at, size_t ticks)
{
    size_t same = 0, size = at->pair->input_count * sizeof *at->best;
    while (same < ticks && same < at->ticks &&
           memcmp(at->trial + same * at->width, at->best + same * at->width, size) == 0)
        same++;
    return same < ticks && same < at->ticks && may_try(at) && take_if_it_differs(at, ticks);
}

static void copy_rows(shrinker *at, size_t to, size_t from, size_t count)
{
    memcpy(at->trial + to * at->width, at->best + from * at->width, count * at->width * sizeof *at->best);
}

static bool try_without(shrinker *at, size_t first, size_t count)
{
    copy_rows(at, 0, 0, first);
    copy_rows(at, first, first + count, at->ticks - first - count);
    return attempt(at, at->ticks - count);
}

/* With the inputs of the last of these ticks on all of them. */
static bool try_flat(shrinker *at, size_t first, size_t count)
{
    copy_rows(at, 0, 0, at->ticks);
    for (size_t tick = first; tick < first + count; tick++)
        copy_rows(at, tick, first + count - 1, 1);
    return attempt(at, at->ticks);
}

/* With another value wherever an input has this one, or everywhere for NaN. */
static bool try_value(shrinker *at, size_t input, double value, double other)
{
    copy_rows(at, 0, 0, at->ticks);
    for (double *cell = at->trial + input; cell < at->trial + at->ticks * at->width; cell += at->width)
        *cell = *cell == value || isnan(value) ? other : *cell;
    return attempt(at, at->ticks);
}

/* A filter forgets, so the end alone often does. */
static void keep_the_end(shrinker *at)
{
    for (size_t count = 1; count < at->ticks && !try_without(at, 0, at->ticks - count);)
        count *= 2;
}

static void rest_inputs(shrinker *at)
{
    for (size_t i = 0; i < at->pair->input_count; i++)
        try_value(at, i, NAN, sgc_fit_port(&at->pair->inputs[i], 0));
}

/* Tries a change on halves, then on quarters, and so on. */
static void on_each_chunk(shrinker *at, bool (*change)(shrinker *, size_t, size_t), size_t smallest)
{
    size_t size = 1;
    while (size < at->ticks)
        size *= 2;
    /* A long constant spends no trials, but still takes time. */
    for (; size >= smallest && size * TRIALS_A_PASS >= at->ticks; size /= 2) {
        for (size_t first = 0; first < at->ticks && may_try(at);) {
            size_t before = at->ticks, count = before - first < size ? before - first : size;
            if (!change(at, first, count) || at->ticks == before)
                first += size;
        }
    }
}

static void remove_chunks(shrinker *at)
{
    on_each_chunk(at, try_without, 1);
}

static void flatten_chunks(shrinker *at)
{
    on_each_chunk(at, try_flat, 2);
}

/* Bisects towards rest, taking for granted that smaller values are safer. */
static void lower_value(shrinker *at, size_t input, double value)
{
    double safe = sgc_fit_port(&at->pair->inputs[input], 0);
    if (value == safe || try_value(at, input, value, safe))
        return;
    while (fabs(value - safe) > 1 && may_try(at)) {
        double middle = safe + trunc((value - safe) / 2);
        *(try_value(at, input, value, middle) ? &value : &safe) = middle;
    }
}

static void lower_values(shrinker *at)
{
    for (size_t cell = 0; cell < at->ticks * at->width && may_try(at); cell++) {
        size_t earlier = cell % at->width;
        if (earlier >= at->pair->input_count)
            continue;
        while (at->best[earlier] != at->best[cell])
            earlier += at->width;
        if (earlier == cell)
            lower_value(at, cell % at->width, at->best[cell]);
    }
}

static void shrink(shrinker *at)
{
    static void (*const passes[])(shrinker *) = {keep_the_end, rest_inputs, remove_chunks, flatten_chunks,
                                                 lower_values};
    for (uint64_t before = 0; at->gains > before;) {
        before = at->gains;
        for (size_t i = 0; i < SGC_COUNT(passes); i++) {
            at->last_trial = at->trials + TRIALS_A_PASS < MOST_TRIALS ? at->trials + TRIALS_A_PASS : MOST_TRIALS;
            passes[i](at);
        }
    }
}

bool sgc_keep_witness(sgc_comparison *comparison, sgc_pair_rows rows, const char *origin, sgc_error *error)
{
    size_t width = sgc_pair_width(&comparison->pair);
    comparison->witness = sgc_allocate(rows.ticks, width * sizeof(double), error);
    if (!comparison->witness)
        return false;
    for (size_t tick = 0; tick < rows.ticks; tick++)
        memcpy(comparison->witness + tick * width, rows.cells + tick * rows.width,
               comparison->pair.input_count * sizeof(double));
    comparison->result.witness = (sgc_comparison_witness){rows.ticks, comparison->witness, origin, rows.ticks};
    return true;
}

bool sgc_shrink_witness(sgc_comparison *comparison, sgc_error *error)
{
    sgc_comparison_witness *witness = &comparison->result.witness;
    shrinker at = {.pair = &comparison->pair,
                   .tolerance = comparison->tolerance,
                   .best = comparison->witness,
                   .ticks = witness->ticks,
                   .width = sgc_pair_width(&comparison->pair)};
    at.trial = sgc_allocate(at.ticks, at.width * sizeof *at.trial, error);
    if (!at.trial)
        return false;
    copy_rows(&at, 0, 0, at.ticks);
    bool repeats = take_if_it_differs(&at, at.ticks);
    shrink(&at);
    witness->ticks = repeats ? at.ticks : 0;
    if (at.failed)
        sgc_note(&comparison->pair.notes, "Shrinking ended early: %s", at.failure.message);
    else if (!repeats)
        sgc_note(&comparison->pair.notes, "The same input did not differ again: a side does not repeat itself.");
    free(at.trial);
    return true;
}

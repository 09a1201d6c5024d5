#include "7_analyses/compare/comparison.h"
#include "7_analyses/compare/safe.h"

#include <math.h>
#include <stdlib.h>

static sgc_comparison_kind kind_of(const sgc_compare_options *options)
{
    if (sgc_names_a_capture(options->sides[0]) || sgc_names_a_capture(options->sides[1]))
        return SGC_ON_CAPTURE;
    return options->source_count || options->input || options->duration ? SGC_ON_GIVEN_INPUTS : SGC_ON_HOSTILE_INPUTS;
}

static bool check_list(const char *name, const char *const *texts, size_t count, sgc_error *error)
{
    for (size_t i = 0; i < count; i++)
        if (!texts || !texts[i])
            return SGC_FAIL(error, "the options of a comparison lack %s[%zu]", name, i);
    return true;
}

static bool check_texts(const sgc_compare_options *options, sgc_error *error)
{
    if (!options)
        return SGC_FAIL(error, "a comparison needs options that name its two sides");
    return check_list("sides", options->sides, 2, error) &&
           check_list("settings", options->settings, options->setting_count, error) &&
           check_list("sources", options->sources, options->source_count, error) &&
           check_list("probes", options->probes, options->probe_count, error);
}

/* An option that would have no effect is a mistake. */
static bool check_options(const sgc_compare_options *options, sgc_error *error)
{
    sgc_comparison_kind kind = kind_of(options);
    if (!(options->tolerance >= 0))
        return SGC_FAIL(error, "a tolerance must not be below 0");
    if (kind != SGC_ON_CAPTURE && (options->delay_given || options->skip))
        return SGC_FAIL(error, "`delay` and `skip` are for a capture, and neither side is one");
    if (options->delay_given && (options->delay < -INT32_MAX || options->delay > INT32_MAX))
        return SGC_FAIL(error, "a delay is at most %ld ticks either way", (long)INT32_MAX);
    if (kind != SGC_ON_HOSTILE_INPUTS && options->seed)
        return SGC_FAIL(error, "`seed` is for the hostile inputs, and these are your own");
    if (kind != SGC_ON_HOSTILE_INPUTS && options->safe)
        return SGC_FAIL(error, "`safe` is for the hostile inputs, and these are your own");
    if (kind == SGC_ON_HOSTILE_INPUTS && (options->hints || options->scale != 0))
        return SGC_FAIL(error, "`scale` and `hints` are for recordings, and none is given");
    if (sgc_names_a_capture(options->sides[0]) && sgc_names_a_capture(options->sides[1]) &&
        (options->source_count || options->input || options->duration))
        return SGC_FAIL(error, "`sources`, `input` and `duration` are for a model, and both sides are captures");
    return true;
}

static void name_ports(sgc_comparison *comparison)
{
    const sgc_pair *pair = &comparison->pair;
    sgc_comparison_info *result = &comparison->result;
    for (size_t i = 0; i < pair->input_count; i++)
        comparison->input_names[i] = pair->inputs[i].name;
    result->inputs = comparison->input_names;
    result->input_count = pair->input_count;
    for (size_t side = 0; side < 2; side++)
        result->outputs[side] = (const char *const *)pair->sides[side].names.items;
    result->output_count = pair->output_count;
}

/* A filter that runs away differs from any other at once, which looks like a fault of that other one. */
static void note_instability(sgc_pair *pair, const sgc_pair_side *side)
{
    if (!side->model || sgc_proof_method_of(side->model) != SGC_PROOF_IIR)
        return;
    sgc_iir filter = sgc_model_iir(side->model, SGC_FIXED);
    if (!sgc_iir_is_stable(&filter))
        sgc_note(&pair->notes,
                 "%s is unstable with these settings. Its feedback terms are added; SciPy and MATLAB subtract them.",
                 sgc_side_name(side));
}

static bool compare(sgc_comparison *comparison, const sgc_compare_options *options, sgc_error *error)
{
    comparison->tolerance = options->tolerance;
    comparison->result = (sgc_comparison_info){.kind = kind_of(options), .delay_s = NAN};
    if (!check_options(options, error) || !sgc_pair_open(&comparison->pair, options, error))
        return false;
    if (options->safe && !sgc_pair_keep_safe(&comparison->pair, error))
        return false;
    name_ports(comparison);
    const sgc_compare_watcher *watcher = &comparison->watcher;
    if (watcher->start && !watcher->start(watcher->context, &comparison->pair, comparison->result.kind, error))
        return false;
    for (size_t side = 0; side < 2; side++)
        note_instability(&comparison->pair, &comparison->pair.sides[side]);
    bool done = comparison->result.kind == SGC_ON_HOSTILE_INPUTS
                    ? sgc_compare_on_hostile_inputs(comparison, options->seed, error)
                    : sgc_compare_in_time(comparison, options, error);
    return done && (!comparison->witness || sgc_shrink_witness(comparison, error));
}

sgc_comparison *sgc_compare_watched(const sgc_compare_options *options, sgc_compare_watcher watcher, sgc_error *error)
{
    sgc_comparison *comparison = check_texts(options, error) ? sgc_allocate(1, sizeof *comparison, error) : NULL;
    if (!comparison)
        return NULL;
    comparison->watcher = watcher;
    if (compare(comparison, options, error))
        return comparison;
    sgc_comparison_free(comparison);
    return NULL;
}

sgc_comparison *sgc_compare(const sgc_compare_options *options, sgc_error *error)
{
    return sgc_compare_watched(options, (sgc_compare_watcher){0}, error);
}

void sgc_comparison_free(sgc_comparison *comparison)
{
    if (!comparison)
        return;
    sgc_pair_clear(&comparison->pair);
    free(comparison->witness);
    free(comparison);
}

const sgc_comparison_info *sgc_comparison_describe(const sgc_comparison *comparison)
{
    return comparison ? &comparison->result : NULL;
}

const char *sgc_comparison_note(const sgc_comparison *comparison, size_t index)
{
    return comparison ? sgc_notes_at(&comparison->pair.notes, index) : NULL;
}

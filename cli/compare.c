#include "compare_output.h"
#include "json.h"
#include "notes.h"
#include "outputs.h"
#include "subject.h"
#include "values.h"
#include "verbs.h"

#include "1_base/error.h"
#include "1_base/names.h"
#include "1_base/number.h"
#include "7_analyses/compare/save.h"

#include <sigchain/compare.h>

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_LINES = 16, CELL = 12 };

static const option side_set_option = {"--set", "KEY=VALUE",
                                       "for each side that has the setting; a.KEY or b.KEY for one", REPEATS};
static const option side_dcf_option = {"--dcf", "FILE",
                                       "for each CANopen device, before --set; --set a.dcf=FILE for one", READS};
static const option probe_option = {"--probe", "NAME[=NAME]",
                                    "what to compare, as a and b call it; by default the outputs", REPEATS};
static const option tolerance_option = {"--tolerance", "ERROR", "the largest error that passes; by default 0", 0};
static const option seed_option = {"--seed", "N", "of the noise among the hostile inputs; by default 0", 0};
static const option safe_option = {"--safe", NULL, "keep the hostile inputs where neither side saturates", 0};
static const option delay_option = {"--delay", "TICKS", "by which a capture lags; by default it is searched", 0};
static const option skip_option = {"--skip", "TICKS", "leave out the start of a capture", 0};
static const option witness_option = {"--witness", "FILE", "write the input that shows a difference (.vec, .csv)",
                                      WRITES};
static const option output_option = {"-o", "FILE",
                                     "both sides and their difference: draw .svg, .png or .pdf, or write .csv", WRITES};

#define VALUE(value) (sgc_format_number((value), 10).text)

static const double *witness_row(const sgc_comparison_info *result, size_t tick)
{
    return result->witness.rows + tick * (result->input_count + 2 * result->output_count);
}

/* The tick after those that have the inputs of this one. */
static size_t end_of_run(const sgc_comparison_info *result, size_t tick)
{
    const double *row = witness_row(result, tick);
    while (tick < result->witness.ticks &&
           memcmp(row, witness_row(result, tick), result->input_count * sizeof *row) == 0)
        tick++;
    return tick;
}

static json_t *named_values(const char *const *names, const double *values, size_t count)
{
    json_t *object = json_object();
    for (size_t i = 0; i < count; i++) {
        if (json_object_set_new(object, names[i], json_figure(values[i])) != 0) {
            json_decref(object);
            return NULL;
        }
    }
    return object;
}

static json_t *witness_json(const sgc_comparison_info *result)
{
    const sgc_comparison_witness *witness = &result->witness;
    if (!witness->ticks)
        return json_null();
    json_t *runs = json_array();
    for (size_t tick = 0, end; tick < witness->ticks; tick = end) {
        end = end_of_run(result, tick);
        runs =
            json_append(runs, json_pack("{s:I,s:o}", "ticks", (json_int_t)(end - tick), "in",
                                        named_values(result->inputs, witness_row(result, tick), result->input_count)));
    }
    const double *last = witness_row(result, witness->ticks - 1) + result->input_count;
    return json_pack("{s:I,s:s,s:o,s:o,s:o}", "ticks", (json_int_t)witness->ticks, "origin", witness->origin, "runs",
                     runs, "a", named_values(result->outputs[0], last, result->output_count), "b",
                     named_values(result->outputs[1], last + result->output_count, result->output_count));
}

static json_t *roundings_json(const sgc_comparison_info *result)
{
    json_t *fits = json_array();
    for (size_t i = 0; i < result->rounding_count; i++) {
        const sgc_comparison_errors *errors = &result->roundings[i].errors;
        fits = json_append(fits, json_pack("{s:s,s:I,s:o,s:o}", "rounding", result->roundings[i].mode, "differing",
                                           (json_int_t)errors->differing, "max_error", json_figure(errors->max_error),
                                           "rms_error", json_figure(errors->rms_error)));
    }
    return fits;
}

static json_t *result_json(const sgc_comparison_info *result)
{
    const sgc_comparison_errors *errors = &result->errors;
    return json_pack("{s:b,s:I,s:o,s:o,s:I,s:o,s:o,s:o,s:o,s:o,s:s?,s:o}", "equal", !errors->differing, "samples",
                     (json_int_t)errors->samples, "first_difference",
                     json_figure(errors->differing ? (double)errors->first_difference : NAN), "max_error",
                     json_figure(errors->max_error), "differing", (json_int_t)errors->differing, "mean_error",
                     json_figure(errors->mean_error), "rms_error", json_figure(errors->rms_error), "witness",
                     witness_json(result), "delay_ticks",
                     json_figure(result->kind == SGC_ON_CAPTURE ? (double)result->delay : NAN), "delay_s",
                     json_figure(result->delay_s), "rounding",
                     result->rounding_count ? result->roundings[0].mode : NULL, "roundings", roundings_json(result));
}

static const char *plural(uint64_t count)
{
    return count == 1 ? "" : "s";
}

static void print_witness_line(const sgc_comparison_info *result, size_t first, size_t end)
{
    char ticks[48];
    snprintf(ticks, sizeof ticks, end - first > 1 ? "%zu..%zu" : "%zu", first, end - 1);
    printf("%*s", CELL + 2, ticks);
    for (size_t i = 0; i < result->input_count + 2 * result->output_count; i++)
        printf(" %*s", CELL, VALUE(witness_row(result, end - 1)[i]));
    putchar('\n');
}

/* A line for each run of equal inputs, and one for the last tick. */
static void print_witness(const sgc_comparison_info *result)
{
    const sgc_comparison_witness *witness = &result->witness;
    size_t last = witness->ticks - 1, lines = 0;
    printf("\nThis input from power-on shows it, shrunk from %zu tick%s of %s:\n%*s", witness->origin_ticks,
           plural(witness->origin_ticks), witness->origin, CELL + 2, "tick");
    for (size_t i = 0; i < result->input_count; i++)
        printf(" %*s", CELL, result->inputs[i]);
    for (size_t side = 0; side < 2; side++) {
        for (size_t i = 0; i < result->output_count; i++) {
            const char *name = result->outputs[side][i];
            printf(" %*s%s", (int)fmax(CELL - (double)strlen(name), 0), side ? "b." : "a.", name);
        }
    }
    putchar('\n');
    for (size_t tick = 0; tick < last; tick = end_of_run(result, tick))
        lines++;
    if (lines > MOST_LINES)
        printf("%*s (%zu lines left out; --witness saves all)\n", CELL + 2, "...", lines - MOST_LINES);
    for (size_t tick = 0, end; tick < last; tick = end) {
        end = end_of_run(result, tick);
        if (lines-- <= MOST_LINES)
            print_witness_line(result, tick, end < last ? end : last);
    }
    print_witness_line(result, last, last + 1);
}

static void print_roundings(const sgc_comparison_info *result)
{
    const sgc_rounding_fit *fits = result->roundings;
    size_t best = 1;
    while (best < result->rounding_count && fits[best].errors.rms_error == fits[0].errors.rms_error)
        best++;
    printf("Rounding  %s", fits[0].mode);
    for (size_t i = 1; i < best; i++)
        printf("%s%s", i + 1 < best ? ", " : " and ", fits[i].mode);
    printf(" match%s %s%s\n\n%-10s%*s%*s%*s\n", best == 1 ? "es" : "",
           fits[0].errors.max_error == 0 ? "exactly" : "best",
           best == 1 ? "" : "; this capture does not tell them apart", "Mode", CELL, "Differing", CELL, "Max error",
           CELL, "RMS error");
    for (size_t i = 0; i < result->rounding_count; i++)
        printf("%-10s%*llu%*s%*.4g\n", fits[i].mode, CELL, (unsigned long long)fits[i].errors.differing, CELL,
               SGC_NUMBER(fits[i].errors.max_error), CELL, fits[i].errors.rms_error);
}

static void print_result(const sgc_comparison_info *result, const sgc_compare_options *options)
{
    const sgc_comparison_errors *errors = &result->errors;
    printf("a         %s\nb         %s\nResult    ", options->sides[0], options->sides[1]);
    if (errors->differing)
        printf("DIFFERENT on %llu of", (unsigned long long)errors->differing);
    else if (errors->max_error > 0)
        printf("within %s on all", SGC_NUMBER(options->tolerance));
    else
        printf("equal on all");
    printf(" %llu tick%s", (unsigned long long)errors->samples, plural(errors->samples));
    if (result->kind == SGC_ON_HOSTILE_INPUTS)
        printf(" of %zu hostile inputs%s", result->sequences, errors->differing ? "" : " (a search, not a proof)");
    putchar('\n');
    if (errors->max_error > 0)
        printf("Error     b - a: at most %s, mean %.4g, RMS %.4g\n", SGC_NUMBER(errors->max_error), errors->mean_error,
               errors->rms_error);
    if (errors->differing && result->kind != SGC_ON_HOSTILE_INPUTS)
        printf("First     at tick %llu: a.%s is %s, b.%s is %s\n", (unsigned long long)errors->first_difference,
               result->outputs[0][errors->output], VALUE(errors->values[0]), result->outputs[1][errors->output],
               VALUE(errors->values[1]));
    if (result->kind == SGC_ON_CAPTURE) {
        printf("Delay     %lld tick%s", (long long)result->delay, plural((uint64_t)llabs(result->delay)));
        printf(isnan(result->delay_s) ? "\n" : " (%s s)\n", SGC_NUMBER(result->delay_s));
    }
    if (result->rounding_count)
        print_roundings(result);
    if (result->witness.ticks)
        print_witness(result);
}

/* Puts each value of an option into a list, and moves `room` past it. */
static const char *const *list_of(const arguments *given, const option *which, const char ***room, size_t *count)
{
    const char **list = *room;
    *count = gather_values(given, which, list);
    *room += *count;
    return list;
}

static bool read_options(const arguments *given, const char **room, sgc_compare_options *options, sgc_error *error)
{
    *options = (sgc_compare_options){.sides = {given->operands[0], given->operands[1]},
                                     .dcf = option_value(given, &side_dcf_option),
                                     .input = option_value(given, &input_option),
                                     .hints = option_value(given, &read_option),
                                     .rate = option_value(given, &rate_option),
                                     .duration = option_value(given, &duration_option),
                                     .safe = option_value(given, &safe_option) != NULL,
                                     .delay_given = option_value(given, &delay_option) != NULL};
    options->settings = list_of(given, &side_set_option, &room, &options->setting_count);
    options->sources = list_of(given, &in_option, &room, &options->source_count);
    options->probes = list_of(given, &probe_option, &room, &options->probe_count);
    int64_t seed = 0, skip = 0;
    bool read = read_real(given, &scale_option, -INFINITY, &options->scale, error) &&
                read_real(given, &tolerance_option, 0, &options->tolerance, error) &&
                read_whole(given, &seed_option, 0, UINT32_MAX, &seed, error) &&
                read_whole(given, &skip_option, 0, INT32_MAX, &skip, error) &&
                read_whole(given, &delay_option, -INT32_MAX, INT32_MAX, &options->delay, error);
    options->seed = (uint32_t)seed;
    options->skip = (uint64_t)skip;
    return read && (options->scale != 0 || !option_value(given, &scale_option) ||
                    SGC_FAIL(error, "--scale: a scale must be a number other than 0"));
}

static bool may_save(const char *path, const sgc_compare_options *options, const arguments *given, sgc_error *error)
{
    return !path || (sgc_comparison_can_save(options, path, error) &&
                     (!sgc_has_ending(path, ".vec") || may_replace(path, given, error)));
}

static bool report(const sgc_comparison *comparison, const sgc_compare_options *options, const arguments *given,
                   sgc_error *error)
{
    const sgc_comparison_info *result = sgc_comparison_describe(comparison);
    const char *path = option_value(given, &witness_option);
    for (size_t i = 0; sgc_comparison_note(comparison, i); i++)
        print_note(sgc_comparison_note(comparison, i));
    if (path && !result->witness.ticks)
        print_note("There is no witness, so no file was written.");
    else if (path && !sgc_comparison_save_witness(comparison, path, error))
        return false;
    if (option_value(given, &json_option))
        return submit_json(result_json(result), error);
    print_result(result, options);
    return true;
}

static exit_status compare(const arguments *given, sgc_error *error)
{
    sgc_compare_options options;
    const char **lists = sgc_allocate(given->option_count, sizeof *lists, error);
    compare_output output = {.path = option_value(given, &output_option)};
    bool ready = lists && read_options(given, lists, &options, error) &&
                 may_save(option_value(given, &witness_option), &options, given, error) &&
                 open_compare_output(&output, &options, error);
    sgc_comparison *comparison = ready ? sgc_compare_watched(&options, output.watcher, error) : NULL;
    exit_status status = STATUS_BAD_INPUT;
    if (comparison && commit_compare_output(&output, comparison, error) && report(comparison, &options, given, error))
        status = sgc_comparison_describe(comparison)->errors.differing ? STATUS_CHECK_FAILED : STATUS_PASSED;
    close_compare_output(&output);
    sgc_comparison_free(comparison);
    free(lists);
    return status;
}

const verb compare_verb = {
    .name = "compare",
    .operands = "A B",
    .min_operands = 2,
    .max_operands = 2,
    .summary = "Hold two models, C files, captures or scenarios' firmware against each other.",
    .options = (const option *const[]){&side_set_option, &side_dcf_option, &rate_option, SOURCE_OPTIONS, &probe_option,
                                       &tolerance_option, &seed_option, &safe_option, &delay_option, &skip_option,
                                       &output_option, &witness_option, &force_option, &json_option, NULL},
    .example = "sigchain compare iir3 iir3 --set b.rounding=nearest --tolerance 1 --witness apart.csv  # exits with 1",
    .run = compare,
};

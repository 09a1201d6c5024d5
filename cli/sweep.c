#include "endings.h"
#include "notes.h"
#include "progress.h"
#include "response.h"
#include "sweep_results.h"
#include "values.h"
#include "verbs.h"

#include "title.h"

#include "1_base/guard.h"
#include "1_base/names.h"
#include "1_base/number.h"
#include "7_analyses/sweep/control.h"

#include <sigchain/plot.h>

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const option vary_option = {"--vary", "KEY=VALUES",
                                   "1,2,5   0..6   0..1:0.1   1..100/5log   +-5%   param:C*=+-5%/3sigma", REPEATS};
static const option metric_option = {"--metric", "TEXT", "tank.y.rise, step.settling_s, 'bode.cutoff_hz > 38Hz'",
                                     REPEATS};
static const option no_expectations_option = {"--no-expectations", NULL, "leave out the scenario's own", 0};
static const option samples_option = {"--samples", "N",
                                      "Monte Carlo: draw each range or tolerance that has no step or count", 0};
static const option seed_option = {"--seed", "N", "of the draws; by default 1", 0};
static const option shard_option = {"--shard", "I/N", "run only every Nth point, from the Ith on; I is 1 to N", 0};
static const option threads_option = {"--threads", "N", "by default one for each core; the results are the same", 0};

static bool read_shard(const char *text, sgc_sweep_options *options, sgc_error *error)
{
    double first = 0;
    int64_t shards;
    const char *rest = sgc_scan_number(text, &first);
    if (!rest || *rest != '/' || !sgc_parse_integer(rest + 1, 1, SGC_SWEEP_MOST_SHARDS, &shards, error) || first < 1 ||
        first > (double)shards || first != (double)(int64_t)first)
        return SGC_FAIL(error, "--shard %.200s: write I/N, with I from 1 to N and N up to %d", text,
                        SGC_SWEEP_MOST_SHARDS);
    options->shard = (uint64_t)first;
    options->shards = (uint64_t)shards;
    return true;
}

static bool read_options(const arguments *given, const char **texts, sgc_sweep_options *options, sgc_error *error)
{
    int64_t samples = 0, seed = 1;
    if (!read_whole(given, &samples_option, 1, INT64_C(1) << 52, &samples, error) ||
        !read_whole(given, &seed_option, 0, UINT32_MAX, &seed, error))
        return false;
    if (option_value(given, &seed_option) && !samples)
        return SGC_FAIL(error, "--seed is for the draws of --samples, and a grid has none");
    size_t varied = gather_values(given, &vary_option, texts);
    *options = (sgc_sweep_options){.vary = texts,
                                   .vary_count = varied,
                                   .metrics = texts + varied,
                                   .metric_count = gather_values(given, &metric_option, texts + varied),
                                   .no_expectations = option_value(given, &no_expectations_option) != NULL,
                                   .samples = (uint64_t)samples,
                                   .seed = (uint32_t)seed,
                                   .from = option_value(given, &from_option),
                                   .to = option_value(given, &to_option),
                                   .loop = option_value(given, &loop_option),
                                   .amplitude = option_value(given, &amplitude_option)};
    const char *shard = option_value(given, &shard_option);
    return !shard || read_shard(shard, options, error);
}

static sgc_sweep *plan(const arguments *given, char *title, size_t size, sgc_error *error)
{
    if (!check_figure_paths(given, error))
        return NULL;
    sgc_sweep_options options;
    const char **texts = sgc_allocate(given->option_count, sizeof *texts, error);
    sgc_scenario *scenario =
        texts && read_options(given, texts, &options, error) ? open_subject(given->operands[0], given, error) : NULL;
    sgc_sweep *sweep = scenario ? sgc_sweep_new(scenario, &options, error) : NULL;
    if (scenario)
        snprintf(title, size, "%s", sgc_title_of(scenario));
    sgc_scenario_free(scenario);
    free(texts);
    return sweep;
}

static void on_progress(void *line, size_t done)
{
    show_progress(line, (double)done);
}

static bool measure(sgc_sweep *sweep, unsigned threads, sgc_error *error)
{
    progress line = start_progress((double)sgc_sweep_describe(sweep)->row_count, "points", false);
    bool ran = sgc_sweep_run_watched(sweep, threads, on_progress, &line, error);
    end_progress(&line);
    return ran;
}

/* Those of the command that describe the subject, and then the point's own. */
static bool list_worst_options(const sgc_sweep *sweep, const arguments *given, sgc_texts *words, sgc_error *error)
{
    static const option *const of_subject[] = {SETTING_OPTIONS, SOURCE_OPTIONS};
    const sgc_sweep_info *info = sgc_sweep_describe(sweep);
    if (info->worst == SIZE_MAX)
        return true;
    for (const given_option *each = given->options; each != given->options + given->option_count; each++) {
        for (size_t i = 0; i < SGC_COUNT(of_subject); i++) {
            if (each->option == of_subject[i]) {
                sgc_texts_add(words, "%s", each->option->name);
                sgc_texts_add(words, "%s", each->value);
            }
        }
    }
    sgc_sweep_change *changes = sgc_sweep_changes(sweep, info->rows[info->worst].point, error);
    if (!changes)
        return false;
    for (const sgc_sweep_change *each = changes; each->key; each++) {
        sgc_texts_add(words, "%s", each->drives ? in_option.name : set_option.name);
        sgc_texts_add(words, "%s=%s", each->key, each->value);
    }
    sgc_sweep_changes_free(changes);
    return sgc_texts_check(words, error);
}

/* A file that fails does not stop the others. `tabled` tells whether one now holds the rows. */
static bool save_files(const sgc_sweep *sweep, const char *title, const arguments *given, bool *tabled,
                       sgc_error *error)
{
    bool all = true;
    for (const given_option *each = given->options; each != given->options + given->option_count; each++) {
        if (each->option != &figure_option)
            continue;
        sgc_error cause;
        bool table = sgc_has_ending(each->value, ".csv");
        bool saved = table ? sgc_sweep_save_table(sweep, each->value, &cause)
                           : sgc_sweep_save_figure(sweep, title, each->value, &cause);
        *tabled |= table && saved;
        if (!saved && all)
            *error = cause;
        else if (!saved)
            print_note(cause.message);
        all &= saved;
    }
    return all;
}

static void print_notes(const sgc_sweep_info *info)
{
    size_t count = 0, first = 0;
    for (size_t i = info->row_count; i-- > 0;) {
        count += *info->rows[i].notes != '\0';
        first = *info->rows[i].notes ? i : first;
    }
    if (!count)
        return;
    sgc_error note;
    sgc_error_set(&note, "%zu of the rows have notes, which CSV and JSON hold. Point %llu: %s", count,
                  (unsigned long long)info->rows[first].point, info->rows[first].notes);
    print_note(note.message);
}

static bool print_results(const sgc_sweep *sweep, const arguments *given, bool with_rows, sgc_error *error)
{
    sgc_texts words = {0};
    bool json = option_value(given, &json_option) != NULL;
    bool printed = list_worst_options(sweep, given, &words, error) &&
                   (json ? print_sweep_json(sweep, &words, error) : !with_rows || print_sweep_rows(sweep, error));
    if (printed && !json) {
        print_sweep_summary(sweep, &words);
        print_notes(sgc_sweep_describe(sweep));
    }
    sgc_texts_clear(&words);
    return printed;
}

static exit_status present(const sgc_sweep *sweep, const char *title, const arguments *given, sgc_error *error)
{
    const sgc_sweep_info *info = sgc_sweep_describe(sweep);
    bool tabled = false, saved = save_files(sweep, title, given, &tabled, error);
    sgc_error unsaved = *error;
    if (!print_results(sweep, given, !tabled, error))
        return STATUS_BAD_INPUT;
    *error = unsaved;
    if (!saved)
        return STATUS_BAD_INPUT;
    if (info->counts[SGC_SWEEP_PASSED] == info->row_count)
        return STATUS_PASSED;
    if (info->shards > 1 || info->counts[SGC_SWEEP_PASSED] + info->counts[SGC_SWEEP_FAILED] > 0)
        return STATUS_CHECK_FAILED;
    sgc_error_set(error, "no point could be measured; the first: %s", info->rows[0].message);
    return STATUS_BAD_INPUT;
}

static exit_status run_sweep(const arguments *given, sgc_error *error)
{
    int64_t threads = 0;
    char title[512] = "";
    sgc_sweep *sweep = read_whole(given, &threads_option, 1, SGC_SWEEP_MOST_THREADS, &threads, error)
                           ? plan(given, title, sizeof title, error)
                           : NULL;
    /* A file that was refused at a point is only a row so far. */
    bool measured = sweep && measure(sweep, (unsigned)threads, error) && sgc_guard_check(error);
    exit_status status = measured ? present(sweep, title, given, error) : STATUS_BAD_INPUT;
    sgc_sweep_free(sweep);
    return status;
}

const verb sweep_verb = {
    .name = "sweep",
    .operands = "MODEL|SCENARIO",
    .min_operands = 1,
    .max_operands = 1,
    .summary = "Measure over a grid or a Monte Carlo of settings and parts, and find the worst case.",
    .options =
        (const option *const[]){&vary_option, &metric_option, &no_expectations_option, &samples_option, &seed_option,
                                &shard_option, &threads_option, SETTING_OPTIONS, SOURCE_OPTIONS, &from_option,
                                &to_option, &loop_option, &amplitude_option, &figure_option, &json_option, NULL},
    .example = "sigchain sweep lowpass2 --vary setting=4..6 --metric 'bode.gain_db at 50Hz < -20' -o hum.svg",
    .run = run_sweep,
};

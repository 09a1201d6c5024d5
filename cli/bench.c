#include "json.h"
#include "notes.h"
#include "subject.h"
#include "target.h"
#include "values.h"
#include "verbs.h"

#include "1_base/number.h"
#include "1_base/ratio.h"
#include "4_models/model/descriptor.h"
#include "5_scenarios/graph/scenario.h"
#include "7_analyses/bench/flags.h"
#include "7_analyses/firmware/model.h"
#include "7_analyses/target/toolchain.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

static const option clock_option = {"--clock", "HZ",
                                    "the target's clock, for a step's share of its period; by default 72MHz", 0};
static const option vectors_option = {"--vectors", "PATH", "measure over these vectors, not those that ship", 0};

typedef struct {
    sgc_bench_options options;
    int name_width;
    sgc_bench *bench;
    double clock_hz;
    json_t *results; /* NULL without --json */
    size_t count;
    sgc_cost last;
    sgc_texts flags;     /* of the last */
    sgc_texts footnotes; /* the words of the lines that name the flags */
    bool named_built_in_flags;
} bench_command;

static bool on_target(const bench_command *run)
{
    return sgc_names_a_target(&run->options.target);
}

static const char *unit_of(const sgc_cost *cost)
{
    return cost->cycles ? "cycles" : "instructions";
}

static json_t *words_json(const char *text)
{
    json_t *words = json_array();
    for (size_t length; (length = strcspn(text, " ")) > 0; text += length + (text[length] == ' '))
        words = json_append(words, json_stringn(text, length));
    return words;
}

static json_t *flags_json(const sgc_texts *flags)
{
    json_t *words = json_array();
    for (size_t i = 0; i < flags->count; i++)
        words = json_append(words, json_text(flags->items[i]));
    return words;
}

static json_t *cost_json(const bench_command *run, const char *model, const sgc_cost *cost, double share_pct)
{
    if (!on_target(run))
        return json_pack("{so ss so so so so}", "model", json_text(model), "target", "host", "ns",
                         json_figure(cost->ns), "buffer_ns", json_figure(cost->buffer_ns), "state_bytes",
                         json_figure(cost->state_bytes), "flags", flags_json(&run->flags));
    return json_pack("{so so so so so so so so so so so so ss so}", "model", json_text(model), "target",
                     json_text(run->options.target.name), unit_of(cost), json_figure(cost->typical),
                     cost->cycles ? "worst_cycles" : "worst_instructions", json_figure(cost->worst), "code_bytes",
                     json_figure(cost->code_bytes), "step_code_bytes", json_figure(cost->step_code_bytes),
                     "state_bytes", json_figure(cost->state_bytes), "stack_bytes", json_figure(cost->stack_bytes),
                     "ticks", json_figure(cost->ticks), "clock_hz", json_figure(run->clock_hz), "period_pct",
                     json_figure(share_pct), "routines", words_json(cost->routines), "compiler", cost->compiler,
                     "flags", flags_json(&run->flags));
}

static void print_cost(const bench_command *run, const char *model, const sgc_cost *cost, double rate_hz,
                       double share_pct)
{
    if (!on_target(run)) {
        if (!run->count)
            printf("%-*s  Step, ns  Buffer, ns a sample\n", run->name_width, "Model");
        printf("%-*s %9.2f  ", run->name_width, model, cost->ns);
        printf("%19s\n", isnan(cost->buffer_ns) ? "-" : sgc_format_number(cost->buffer_ns, 3).text);
        return;
    }
    if (!run->count)
        printf("%*s %24s\n%-*s  Typical  Worst   Code   Step  State  Stack  Rate, Hz  Of its period\n",
               run->name_width + 16, unit_of(cost), "bytes", run->name_width, "Model");
    printf("%-*s %8.0f %6.0f %6.0f %6.0f %6.0f %6.0f %9s %12s %%\n", run->name_width, model, cost->typical, cost->worst,
           cost->code_bytes, cost->step_code_bytes, cost->state_bytes, cost->stack_bytes, SGC_NUMBER(rate_hz),
           sgc_format_number(share_pct, 2).text);
}

/* The built-in models share their flags, and so one line. */
static bool note_flags(bench_command *run, const sgc_model *model, sgc_error *error)
{
    sgc_texts_clear(&run->flags);
    sgc_bench_add_flags(run->bench, model, &run->flags);
    bool own = sgc_is_program(model);
    if (run->flags.count > 0 && (own || !run->named_built_in_flags)) {
        sgc_texts_add(&run->footnotes, "\nFlags of %s:", own ? sgc_model_describe(model)->name : "the built-in models");
        for (size_t i = 0; i < run->flags.count; i++)
            sgc_texts_add(&run->footnotes, " %s", run->flags.items[i]);
    }
    run->named_built_in_flags |= !own;
    return sgc_texts_check(&run->flags, error) && sgc_texts_check(&run->footnotes, error);
}

static void print_footnotes(const bench_command *run)
{
    if (on_target(run))
        printf("\n%s, net of an empty call. The share is that of the worst step at %s MHz%s.", run->last.compiler,
               SGC_NUMBER(run->clock_hz / 1e6),
               run->last.cycles ? "" : ", if an instruction took one cycle: many take more");
    for (size_t i = 0; i < run->footnotes.count; i++)
        printf("%s", run->footnotes.items[i]);
    if (run->footnotes.count > 0)
        printf("\n");
}

static bool measure(bench_command *run, const sgc_model *model, const char *name, sgc_error *error)
{
    if (!sgc_bench_measure(run->bench, model, &run->last, error) || !note_flags(run, model, error))
        return false;
    double rate_hz = sgc_ratio_value(sgc_model_rate(model)),
           share_pct = 100 * run->last.worst * rate_hz / run->clock_hz;
    if (!run->results)
        print_cost(run, name, &run->last, rate_hz, share_pct);
    else if (!(run->results = json_append(run->results, cost_json(run, name, &run->last, share_pct))))
        return SGC_FAIL_MEMORY(error);
    run->count++;
    return true;
}

/* A device's firmware is its core. */
static bool measure_named(bench_command *run, const sgc_model *model, sgc_error *error)
{
    const char *name = model->descriptor->device.core;
    if (!name)
        return measure(run, model, sgc_model_describe(model)->name, error);
    if (run->options.as_set)
        return SGC_FAIL(error, "%s is measured as %s, whose settings are calls in a vector: use --vectors, not --set",
                        model->descriptor->info.name, name);
    sgc_model *core = sgc_model_new(name, SGC_FIXED, error);
    bool measured = core && measure(run, core, name, error);
    sgc_model_free(core);
    return measured;
}

static bool measure_exported(bench_command *run, const sgc_firmware *firmware, const char *name, sgc_error *error)
{
    sgc_model *model = sgc_firmware_model(firmware, error);
    bool measured = model && measure(run, model, name, error);
    if (measured)
        sgc_firmware_warn(firmware, print_note);
    sgc_model_free(model);
    return measured;
}

/* A scenario of one block is measured as that block where its exported code would say less, or cannot be had. */
static bool prefers_exported(const bench_command *run, const sgc_scenario *subject)
{
    return !sgc_scenario_is_lone(subject) && sgc_kind_of(subject->members[0].model) == SGC_KIND_BLOCK &&
           on_target(run) && !run->options.vectors;
}

static bool measure_subject(bench_command *run, const sgc_scenario *subject, bool named, sgc_error *error)
{
    bool one = subject->member_count == 1;
    sgc_firmware *firmware = !one || prefers_exported(run, subject) ? sgc_firmware_open(subject, error) : NULL;
    if (firmware || !one) {
        const char *name = one ? sgc_model_describe(subject->members[0].model)->name : subject->name;
        bool measured = firmware && measure_exported(run, firmware, name, error);
        sgc_firmware_close(firmware);
        return measured;
    }
    if (prefers_exported(run, subject)) {
        sgc_error_append(error, ". So the library's block is measured, not exported code.");
        print_note(error->message);
    }
    sgc_model *model = sgc_scenario_model(subject, SGC_FIXED, error);
    bool measured = model && ((!named && !sgc_bench_takes(run->bench, model)) || measure_named(run, model, error));
    sgc_model_free(model);
    return measured;
}

/* Without operands it is every model that has firmware for the target. */
static bool measure_all(bench_command *run, const arguments *given, sgc_error *error)
{
    bool measured = true;
    for (size_t i = 0; measured && (given->operand_count ? i < given->operand_count : !!sgc_catalogue_name(i)); i++) {
        sgc_scenario *subject =
            open_subject(given->operand_count ? given->operands[i] : sgc_catalogue_name(i), given, error);
        measured = subject && measure_subject(run, subject, given->operand_count > 0, error);
        sgc_scenario_free(subject);
    }
    return measured;
}

static bool read_options(bench_command *run, const arguments *given, sgc_error *error)
{
    run->options.vectors = option_value(given, &vectors_option);
    run->options.as_set = option_value(given, &set_option) || option_value(given, &dcf_option);
    if (run->options.as_set && run->options.vectors)
        return SGC_FAIL(error, "--set and --vectors exclude each other: a vector has its own settings");
    run->name_width = 16;
    for (size_t i = 0; i < given->operand_count; i++)
        run->name_width = (int)fmax(run->name_width, (double)strlen(given->operands[i]));
    run->clock_hz = 72e6; /* that of the STM32F103, a common Cortex-M3 */
    return read_positive(given, &clock_option, "Hz", &run->clock_hz, error) &&
           read_target(given, &run->options.target, error) &&
           needs_target(given, &run->options.target, &clock_option, error) &&
           needs_target(given, &run->options.target, &vectors_option, error);
}

static exit_status bench(const arguments *given, sgc_error *error)
{
    bench_command run = {0};
    bool json = option_value(given, &json_option) != NULL;
    bool done = read_options(&run, given, error) && (run.bench = sgc_bench_open(&run.options, error)) &&
                (!json || (run.results = json_array()) || SGC_FAIL_MEMORY(error)) && measure_all(&run, given, error);
    if (done && json)
        done = submit_json(json_pack("{sO}", "results", run.results), error);
    else if (done)
        print_footnotes(&run);
    sgc_texts_clear(&run.flags);
    sgc_texts_clear(&run.footnotes);
    json_decref(run.results);
    sgc_bench_close(run.bench);
    return done ? STATUS_PASSED : STATUS_BAD_INPUT;
}

const verb bench_verb = {
    .name = "bench",
    .operands = "[MODEL|SCENARIO...]",
    .max_operands = SIZE_MAX,
    .summary = "Measure what a step costs on the host or on a target.",
    .options =
        (const option *const[]){TARGET_OPTIONS, &clock_option, &vectors_option, SETTING_OPTIONS, &json_option, NULL},
    .example = "sigchain bench lowpass2 pid_standard --target cortex-m3 --clock 72MHz",
    .run = bench,
};

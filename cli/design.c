#include "device.h"
#include "json.h"
#include "notes.h"
#include "outputs.h"
#include "values.h"
#include "verbs.h"

#include "1_base/error.h"
#include "1_base/names.h"
#include "1_base/number.h"
#include "7_analyses/design/forms.h"

#include <sigchain/plot.h>
#include <sigchain/prove.h>

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const option cutoff_option = {"--cutoff", "HZ", "a Butterworth low pass with half power here", 0};
static const option order_option = {"--order", "N", "of the low pass; by default the block's own", 0};
static const option notch_option = {"--notch", "HZ", "a notch with its null here", 0};
static const option q_option = {"--q", "Q", "the notch's frequency over its width; by default 2", 0};
static const option clock_option = {"--rate", "HZ", "samples a second; by default the block's own", 0};
static const option rounding_option = {"--set", "KEY=VALUE",
                                       "a setting that is not designed: rounding, by default floor", REPEATS};
static const option format_option = {"--format", "FORM", "print only the result, as set, c, scipy or cmsis", 0};
static const option plot_option = {"-o", "FILE", "draw the magnitudes (.svg, .png, .pdf)", WRITES};

/* The last one counts, as for any setting. */
static bool read_rounding(const arguments *given, char *mode, size_t size, sgc_error *error)
{
    bool read = true;
    for (const given_option *each = given->options; read && each != given->options + given->option_count; each++) {
        if (each->option != &rounding_option)
            continue;
        const char *key, *value;
        char *copy = split_pair(each, &key, &value, error);
        read = copy &&
               (sgc_same_name(key, "rounding") ||
                SGC_FAIL(error, "--set %.60s: only rounding can be given; design finds the rest", key)) &&
               (*value || SGC_FAIL(error, "--set rounding needs a value"));
        if (read)
            snprintf(mode, size, "%s", value);
        free(copy);
    }
    return read;
}

static bool read_request(const arguments *given, const char *rounding, sgc_design_request *request, sgc_error *error)
{
    bool notch = option_value(given, &notch_option), low_pass = option_value(given, &cutoff_option);
    static const char *const wide[] = {"sos", "fir", "cic"};
    if (strncmp(given->operands[0], "pid", 3) == 0 ||
        sgc_name_index(SGC_NAMES(wide, SGC_COUNT(wide)), given->operands[0]) < SGC_COUNT(wide))
        return SGC_FAIL(error, "write \"design %.60s\" before any option", given->operands[0]);
    if (sgc_same_name(given->operands[0], "ax022401"))
        return SGC_FAIL(error, "its filter is iir3: write design iir3 --device ax022401");
    if (notch == low_pass)
        return SGC_FAIL(error, "design needs either --cutoff HZ or --notch HZ");
    int64_t order = 0;
    if (!read_whole(given, &order_option, 1, 3, &order, error))
        return false;
    *request = (sgc_design_request){.block = given->operands[0],
                                    .shape = notch ? SGC_NOTCH : SGC_LOW_PASS,
                                    .order = (unsigned)order,
                                    .rounding = *rounding ? rounding : NULL};
    return read_positive(given, notch ? &notch_option : &cutoff_option, "Hz", &request->hz, error) &&
           read_positive(given, &q_option, "", &request->q, error) &&
           read_positive(given, &clock_option, "Hz", &request->rate_hz, error);
}

static json_t *coefficients_json(const double *values, unsigned order)
{
    json_t *list = json_array();
    for (unsigned k = 0; k <= order; k++)
        list = json_append(list, json_figure(values[k]));
    return list;
}

static json_t *filter_json(const sgc_design_filter *filter, const sgc_design_request *request)
{
    bool notch = request->shape == SGC_NOTCH;
    return json_pack("{sb so so so so so so so so so}", "stable", filter->stable, "dc_gain",
                     json_figure(filter->dc_gain), "cutoff_hz", json_figure(notch ? NAN : filter->hz), "notch_hz",
                     json_figure(notch ? filter->hz : NAN), "width_hz", json_figure(filter->width_hz), "gain_db",
                     json_figure(filter->gain_db), "deviation", json_figure(filter->deviation), "dead_band_lsb",
                     json_figure(filter->dead_band_lsb), "b", coefficients_json(filter->b, request->order), "a",
                     coefficients_json(filter->a, request->order));
}

static json_t *settings_json(const sgc_design *design)
{
    json_t *set = json_pack("{ss*}", "rounding", design->request.rounding);
    for (size_t i = 0; i < design->set_count; i++)
        set = json_merge(set, json_pack("{si}", design->set[i].name, (int)design->set[i].value));
    return set;
}

static json_t *design_json(const sgc_design *design)
{
    const sgc_design_request *request = &design->request;
    json_t *head = json_pack("{ss si so so sb}", "model", request->block, "order", (int)request->order, "rate_hz",
                             json_figure(request->rate_hz), "set", settings_json(design), "met", design->met);
    json_t *tail = json_pack("{so so}", "asked", filter_json(&design->ideal, request), "rounded",
                             filter_json(&design->rounded, request));
    return json_merge(json_merge(head, filter_json(&design->found, request)), tail);
}

static void print_row(const char *name, int digits, double asked, double achieved, double rounded)
{
    const double cells[] = {asked, achieved, rounded};
    printf("%-24s", name);
    for (size_t i = 0; i < SGC_COUNT(cells); i++)
        printf("%16s", isnan(cells[i]) ? "-" : isinf(cells[i]) ? "-inf" : sgc_format_number(cells[i], digits).text);
    putchar('\n');
}

static void print_comparison(const sgc_design *design)
{
    const sgc_design_filter *asked = &design->ideal, *found = &design->found, *rounded = &design->rounded;
    bool notch = design->request.shape == SGC_NOTCH;
    char gain[64];
    snprintf(gain, sizeof gain, "Gain at %s Hz, dB", SGC_NUMBER(design->request.hz));
    printf("%s\n\n%-24s%16s%16s%16s\n", sgc_design_title_of(design).text, "", "Asked", "Achieved", "Plain rounding");
    printf("%-24s%16s%16s%16s\n", "Stable", "yes", "yes", rounded->stable ? "yes" : "no");
    print_row("Gain at DC", 6, asked->dc_gain, found->dc_gain, rounded->dc_gain);
    print_row(notch ? "Null, Hz" : "Cut-off, Hz", 5, asked->hz, found->hz, rounded->hz);
    if (notch)
        print_row("Width, Hz", 5, asked->width_hz, found->width_hz, rounded->width_hz);
    print_row(gain, 4, asked->gain_db, found->gain_db, rounded->gain_db);
    print_row("Deviation in magnitude", 3, asked->deviation, found->deviation, rounded->deviation);
    print_row("Dead band, LSB", 6, asked->dead_band_lsb, found->dead_band_lsb, rounded->dead_band_lsb);
    putchar('\n');
}

static bool print_design(const sgc_design *design, const char *hazard, const sgc_placement *placement,
                         const arguments *given, sgc_error *error)
{
    const char *form = option_value(given, &format_option);
    if (option_value(given, &json_option))
        return form ? SGC_FAIL(error, "--json excludes --format")
                    : submit_json(with_placement(design_json(design), placement), error);
    char *text = sgc_design_format(design, hazard, form ? form : "set", error);
    if (!text)
        return SGC_FAIL_AT(error, "%s", format_option.name);
    if (!form) {
        sgc_design_warn(stdout, design, hazard, "", "\n");
        print_comparison(design);
    }
    if (placement->device && (!form || sgc_same_name(form, "set")))
        print_placement(placement);
    else
        fputs(text, stdout);
    free(text);
    return true;
}

typedef struct {
    sgc_error note; /* empty if there is none */
    bool large;
} limit_cycle;

/* A short search. That it finds none proves nothing, so then it says nothing. */
static bool find_limit_cycle(const sgc_model *block, limit_cycle *cycle, sgc_error *error)
{
    sgc_proof *proof = sgc_prove(block, &(sgc_prove_options){.effort = 0.05}, error);
    if (!proof)
        return false;
    if (proof->resting.cycle_count) {
        const sgc_limit_cycle *largest = proof->resting.cycles;
        sgc_error_set(&cycle->note,
                      "Under a constant input of %s the output can oscillate for ever between %s and %s. "
                      "prove tells more; a lower rate often ends it.",
                      SGC_NUMBER(largest->input), SGC_NUMBER(largest->min), SGC_NUMBER(largest->max));
        cycle->large = fmax(largest->max - largest->input, largest->input - largest->min) > SGC_DESIGN_MOST_REST_LSB;
    }
    sgc_proof_free(proof);
    return true;
}

static bool present(sgc_design *design, const arguments *given, sgc_error *error)
{
    sgc_placement placement;
    limit_cycle cycle = {{""}, false};
    sgc_model *block = sgc_design_model(design, error);
    bool shown = block && read_placement(given, block, design->request.rate_hz, &placement, error) &&
                 find_limit_cycle(block, &cycle, error);
    design->met = design->met && !cycle.large;
    shown = shown && print_design(design, cycle.large ? cycle.note.message : NULL, &placement, given, error);
    for (size_t i = 0; shown && i < design->note_count; i++)
        print_note(design->notes[i]);
    if (shown && *cycle.note.message)
        print_note(cycle.note.message);
    sgc_model_free(block);
    return shown;
}

static exit_status design_filter(const arguments *given, sgc_error *error)
{
    sgc_design_request request;
    sgc_design design;
    const char *path = option_value(given, &plot_option);
    char rounding[64] = "";
    bool done = check_figure_path(path, error) && read_rounding(given, rounding, sizeof rounding, error) &&
                read_request(given, rounding, &request, error) && sgc_design_search(&request, &design, error) &&
                present(&design, given, error) && (!path || sgc_design_save_figure(&design, path, error));
    return done ? STATUS_PASSED : STATUS_BAD_INPUT;
}

const verb design_verb = {
    .name = "design",
    .operands = "lowpass2|biquad|iir3|sos|fir|cic",
    .min_operands = 1,
    .max_operands = 1,
    .summary = "Find the integers of a filter; design pid tunes a PID.",
    .options =
        (const option *const[]){&cutoff_option, &order_option, &notch_option, &q_option, &clock_option,
                                &rounding_option, &device_option, &format_option, &plot_option, &json_option, NULL},
    .example = "sigchain design iir3 --order 3 --cutoff 3 --rate 100 --set rounding=carry\n"
               "  sigchain design iir3 --cutoff 5 --rate 50 --device ax022401",
    .run = design_filter,
    .branches = (const verb *const[]){&design_sos_verb, &design_fir_verb, &design_cic_verb, &design_pid_verb, NULL},
};

#include "notes.h"
#include "response.h"
#include "values.h"
#include "verbs.h"

#include "text.h"

#include "1_base/error.h"
#include "1_base/names.h"
#include "1_base/number.h"
#include "3_math/curves/crossings.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const option at_option = {"--at", "HZ,HZ,...", "the frequencies; by default a logarithmic sweep", 0};

/* The caller frees `*hz`, whatever the result. */
static bool parse_frequencies(const char *list, double **hz, size_t *count, sgc_error *error)
{
    char *copy = sgc_copy_text(list, error);
    bool parsed = copy != NULL;
    for (char *item = copy, *next; parsed && item; item = next) {
        next = strchr(item, ',');
        if (next)
            *next++ = '\0';
        parsed =
            sgc_grow(hz, *count, sizeof **hz, error) && parse_amount(sgc_trim(item), "Hz", &(*hz)[(*count)++], error);
    }
    free(copy);
    return parsed || SGC_FAIL_AT(error, "%s", at_option.name);
}

static json_t *margins_json(const sgc_margins *margins, const char *key)
{
    json_t *list = json_array();
    for (const sgc_margin *at = margins->each; at != margins->each + margins->count; at++)
        list = json_append(list, json_pack("{so so}", "hz", json_figure(at->hz), key, json_figure(at->value)));
    return list;
}

/* JSON has no infinity, so `unbounded` names the margins whose null stands for it. */
static json_t *loop_json(const sgc_bode *bode)
{
    const char *const keys[] = {"gain_margin_up", "gain_margin_down", "phase_margin_deg", "delay_margin_s",
                                "sensitivity_peak"};
    const double figures[] = {bode->gain_margin_up, bode->gain_margin_down, bode->phase_margin_deg,
                              bode->delay_margin_s, bode->sensitivity_peak};
    json_t *object = json_pack("{so}", "closed_loop_stable",
                               bode->loop_decided ? json_boolean(bode->closed_loop_stable) : json_null());
    json_t *unbounded = json_array();
    for (size_t i = 0; i < SGC_COUNT(keys); i++) {
        object = json_merge(object, json_pack("{so}", keys[i], json_figure(figures[i])));
        if (isinf(figures[i]))
            unbounded = json_append(unbounded, json_string(keys[i]));
    }
    return json_merge(object, json_pack("{so}", "unbounded", unbounded));
}

static json_t *bode_json(const sgc_bode *bode)
{
    json_t *points = json_array();
    for (size_t i = 0; i < bode->measured.count; i++) {
        const sgc_bode_point *point = &bode->measured.points[i];
        points = json_append(points, json_pack("{so so so so sb sb sb so sb}", "hz", json_figure(point->hz), "gain_db",
                                               json_figure(point->gain_db), "phase_deg", json_figure(point->phase_deg),
                                               "amplitude", json_figure(point->amplitude), "at_floor", point->at_floor,
                                               "saturated", point->saturated, "unsettled", point->unsettled, "alias_hz",
                                               json_figure(point->aliased ? point->alias_hz : NAN), "measured",
                                               point->amplitude != 0));
    }
    json_t *object =
        json_pack("{so so so so so}", "dc_gain", json_figure(bode->dc_gain), "cutoff_hz", json_figure(bode->cutoff_hz),
                  "points", points, "gain_margins", margins_json(&bode->gain_margins, "ratio"), "phase_margins",
                  margins_json(&bode->phase_margins, "deg"));
    return bode->path.method == SGC_OF_OPEN_LOOP ? json_merge(object, loop_json(bode)) : object;
}

static void print_cell(double value, int decimals)
{
    double scale = pow(10, decimals);
    /* Adding zero turns -0 into 0. */
    if (isfinite(value))
        printf("%14.*f", decimals, round(value * scale) / scale + 0.0);
    else
        printf("%14s", "none");
}

static void print_point(const sgc_bode_point *point, bool exact)
{
    printf("%12s", SGC_NUMBER(point->hz));
    print_cell(point->gain_db, 3);
    print_cell(point->phase_deg, 2);
    if (!exact)
        printf("%14s", point->amplitude != 0 ? SGC_NUMBER(point->amplitude) : "exact");
    if (point->aliased)
        printf("  alias at %s Hz", SGC_NUMBER(point->alias_hz));
    printf("%s%s%s\n", point->at_floor ? "  at the floor" : "", point->saturated ? "  saturated" : "",
           point->unsettled ? "  unsettled" : "");
}

/* The frequency of the crossing that a margin belongs to, as " at 5 Hz". */
static void end_with_frequency(const sgc_margins *margins, double value)
{
    const sgc_margin *at = sgc_margin_of_size(margins, value);
    if (at)
        printf(" at %s Hz", SGC_NUMBER(at->hz));
    putchar('\n');
}

/* Begins a line, and ends it too unless there is a number to print. */
static bool begin_margin(const char *name, double value, bool unbounded)
{
    printf("%-20s", name);
    if (isnan(value) || unbounded)
        puts(isnan(value) ? "not established" : "no limit");
    return !isnan(value) && !unbounded;
}

static void print_gain_margin(const char *name, const sgc_bode *bode, double factor)
{
    if (!begin_margin(name, factor, factor == 0 || isinf(factor)))
        return;
    printf("%s (%.2f dB)", SGC_NUMBER(factor), 20 * log10(factor));
    end_with_frequency(&bode->gain_margins, factor);
}

static void print_margins(const sgc_bode *bode)
{
    if (bode->loop_decided)
        printf("%-20s%s\n", "Closed loop", bode->closed_loop_stable ? "stable" : "unstable");
    else if (bode->exact && bode->path.method == SGC_OF_OPEN_LOOP)
        printf("%-20s%s\n", "Margins", "not established");
    if (!bode->closed_loop_stable)
        return;
    if (begin_margin("Phase margin", bode->phase_margin_deg, isinf(bode->phase_margin_deg))) {
        printf("%.2f deg", bode->phase_margin_deg);
        end_with_frequency(&bode->phase_margins, bode->phase_margin_deg);
    }
    print_gain_margin("Gain margin", bode, bode->gain_margin_up);
    print_gain_margin("Gain margin, down", bode, bode->gain_margin_down);
    if (begin_margin("Delay margin", bode->delay_margin_s, isinf(bode->delay_margin_s)))
        puts(sgc_format_amount(bode->delay_margin_s, "s").text);
    if (begin_margin("Sensitivity peak", bode->sensitivity_peak, false))
        printf("%s (%.2f dB)\n", SGC_NUMBER(bode->sensitivity_peak), 20 * log10(bode->sensitivity_peak));
}

static void print_bode(const sgc_bode *bode)
{
    bool exact = bode->path.method == SGC_OF_PLANT;
    printf("%12s%14s%14s%s\n", "Hz", "Gain, dB", "Phase, deg", exact ? "" : "     Amplitude");
    for (size_t i = 0; i < bode->measured.count; i++)
        print_point(&bode->measured.points[i], exact);
    putchar('\n');
    print_path(&bode->path, bode->exact);
    printf("%-20s%s\n", "Gain at DC",
           isfinite(bode->dc_gain) ? sgc_format_gain(bode->dc_gain, bode->path.from_unit, bode->path.to_unit).text
                                   : "none");
    if (bode->path.method != SGC_OF_OPEN_LOOP)
        print_quantity("Cut-off, -3 dB", bode->cutoff_hz, "Hz");
    else
        print_margins(bode);
}

static bool save(const void *bode, const char *title, const char *path, sgc_error *error)
{
    return sgc_bode_save(bode, title, path, error);
}

static bool present(const sgc_bode *bode, const arguments *given, sgc_error *error)
{
    if (!option_value(given, &json_option))
        print_bode(bode);
    else if (!submit_response_json(bode_json(bode), &bode->path, bode->exact, error))
        return false;
    bool shown = show_response(given, save, bode, error);
    for (size_t i = 0; sgc_bode_note(bode, i); i++)
        print_note(sgc_bode_note(bode, i));
    return shown;
}

static exit_status run_bode(const arguments *given, sgc_error *error)
{
    sgc_response_options options;
    sgc_scenario *scenario = open_response(given, &options, error);
    const char *list = option_value(given, &at_option);
    double *hz = NULL;
    bool ready = scenario && (!list || parse_frequencies(list, &hz, &options.hz_count, error));
    options.hz = hz;
    options.loop = option_value(given, &loop_option);
    options.no_sweep = list && !will_draw(given);
    sgc_bode *bode = ready ? sgc_bode_measure(scenario, &options, error) : NULL;
    bool done = bode && present(bode, given, error);
    sgc_bode_free(bode);
    free(hz);
    sgc_scenario_free(scenario);
    return done ? STATUS_PASSED : STATUS_BAD_INPUT;
}

const verb bode_verb = {
    .name = "bode",
    .operands = "MODEL|SCENARIO",
    .min_operands = 1,
    .max_operands = 1,
    .summary = "Give gain and phase between two points, or the margins of a loop.",
    .options = (const option *const[]){&at_option, &loop_option, RESPONSE_OPTIONS, NULL},
    .example = "sigchain bode lowpass2 --set setting=6 -o bode.svg",
    .run = run_bode,
};

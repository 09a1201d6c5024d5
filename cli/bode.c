#include "response.h"
#include "response_table.h"
#include "values.h"
#include "verbs.h"

#include "text.h"

#include "1_base/error.h"
#include "1_base/names.h"
#include "1_base/number.h"
#include "3_math/curves/crossings.h"
#include "7_analyses/response/exact_curve.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const option at_option = {"--at", "HZ,HZ,...", "the frequencies; by default a logarithmic sweep", 0};
static const option delay_option = {"--group-delay", NULL, "add it to the table, the CSV and the figure", 0};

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

static json_t *bode_json(const sgc_labelled_response *member)
{
    const sgc_bode *bode = member->bode;
    json_t *points = json_array();
    for (size_t i = 0; i < bode->measured.count; i++) {
        const sgc_bode_point *point = &bode->measured.points[i];
        points = json_append(
            points,
            json_pack("{so so so so sb sb sb so sb so}", "hz", json_figure(point->hz), "gain_db",
                      json_figure(point->gain_db), "phase_deg", json_figure(point->phase_deg), "amplitude",
                      json_figure(point->amplitude), "at_floor", point->at_floor, "saturated", point->saturated,
                      "unsettled", point->unsettled, "alias_hz", json_figure(point->aliased ? point->alias_hz : NAN),
                      "measured", point->amplitude != 0, "group_delay_s", json_figure(member->delays.measured[i])));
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

static void print_heading(const sgc_response_set *set, bool exact)
{
    printf("%12s%14s%14s%s%s\n", "Hz", "Gain, dB", "Phase, deg", set->group_delay ? "  Group delay, s" : "",
           exact ? "" : "     Amplitude");
}

static void print_point(const sgc_response_set *set, const sgc_labelled_response *member, size_t index, bool exact)
{
    const sgc_bode_point *point = &member->bode->measured.points[index];
    printf("%12s", SGC_NUMBER(point->hz));
    print_cell(point->gain_db, 3);
    print_cell(point->phase_deg, 2);
    if (set->group_delay)
        printf("%16s", isfinite(member->delays.measured[index]) ? SGC_NUMBER(member->delays.measured[index]) : "none");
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

static void print_bode(const sgc_response_set *set)
{
    const sgc_bode *bode = set->each->bode;
    bool exact = bode->path.method == SGC_OF_PLANT;
    print_heading(set, exact);
    for (size_t i = 0; i < bode->measured.count; i++)
        print_point(set, set->each, i, exact);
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

/* The points of one frequency stand together. Sweeps have no frequencies in common, and are left to the files. */
static void print_overlay(const sgc_response_set *set, size_t asked)
{
    int width = (int)strlen("Subject ");
    for (size_t i = 0; i < set->count; i++)
        width = (int)fmax(width, (double)sgc_count_glyphs(set->each[i].label) + 1);
    if (asked) {
        print_padded("Subject", width);
        print_heading(set, false);
    }
    for (size_t k = 0; k < asked; k++) {
        for (size_t i = 0; i < set->count; i++) {
            print_padded(set->each[i].label, width);
            print_point(set, &set->each[i], k, false);
        }
        putchar('\n');
    }
    print_response_table(set);
}

static bool present(const responses *all, const arguments *given, sgc_error *error)
{
    if (option_value(given, &json_option))
        return submit_responses(all, bode_json, error);
    if (all->set.overlaid)
        print_overlay(&all->set, all->options.hz_count);
    else
        print_bode(&all->set);
    return true;
}

/* So that the curves of an overlay start together. */
static double lowest_drawn(const sgc_response_set *set)
{
    double hz = INFINITY;
    for (size_t i = 0; i < set->count; i++)
        if (set->each[i].bode->analytic.count)
            hz = fmin(hz, set->each[i].bode->analytic.points->hz);
    return hz;
}

static bool measure(responses *all, const arguments *given, sgc_error *error)
{
    for (size_t i = 0; i < all->set.count; i++) {
        all->each[i].bode = all->bodes[i] = sgc_bode_measure(all->subjects.each[i].scenario, &all->options, error);
        if (!all->each[i].bode)
            return blame_subject(&all->subjects, i, error);
    }
    bool drawn = will_draw(given), delayed = all->set.group_delay || option_value(given, &json_option);
    for (size_t i = 0; i < all->set.count; i++) {
        const sgc_scenario *scenario = all->subjects.each[i].scenario;
        if ((drawn && !sgc_bode_extend_down(all->bodes[i], scenario, &all->options, lowest_drawn(&all->set), error)) ||
            (delayed && !sgc_find_group_delays(&all->each[i].delays, all->bodes[i], scenario, &all->options,
                                               drawn && all->set.group_delay, error)))
            return blame_subject(&all->subjects, i, error);
    }
    return true;
}

static exit_status run_bode(const arguments *given, sgc_error *error)
{
    responses all;
    const char *list = option_value(given, &at_option);
    double *hz = NULL;
    bool ready =
        open_responses(given, &all, error) && (!list || parse_frequencies(list, &hz, &all.options.hz_count, error));
    all.options.hz = hz;
    all.options.loop = option_value(given, &loop_option);
    all.options.no_sweep = list && !will_draw(given);
    all.set.group_delay = option_value(given, &delay_option) != NULL;
    bool done =
        ready && measure(&all, given, error) && present(&all, given, error) && show_responses(given, &all, error);
    close_responses(&all);
    free(hz);
    return done ? STATUS_PASSED : STATUS_BAD_INPUT;
}

const verb bode_verb = {
    .name = "bode",
    .operands = "MODEL|SCENARIO...",
    .min_operands = 1,
    .max_operands = SIZE_MAX,
    .summary = "Give gain and phase between two points, or the margins of a loop.",
    .options = (const option *const[]){&at_option, &loop_option, &delay_option, RESPONSE_OPTIONS, NULL},
    .example = "sigchain bode lowpass2 --set setting=6 -o bode.svg\n"
               "  sigchain bode lowpass2 iir3 --set a.setting=6 --group-delay -o both.svg",
    .run = run_bode,
};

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

static json_t *bode_json(const sgc_bode *bode)
{
    json_t *points = json_array();
    for (size_t i = 0; i < bode->measured.count; i++) {
        const sgc_bode_point *point = &bode->measured.points[i];
        points = json_append(points, json_pack("{so so so so sb sb sb so}", "hz", json_figure(point->hz), "gain_db",
                                               json_figure(point->gain_db), "phase_deg", json_figure(point->phase_deg),
                                               "amplitude", json_figure(point->amplitude), "at_floor", point->at_floor,
                                               "saturated", point->saturated, "unsettled", point->unsettled, "alias_hz",
                                               json_figure(point->aliased ? point->alias_hz : NAN)));
    }
    return json_pack("{so so so so so}", "dc_gain", json_figure(bode->dc_gain), "cutoff_hz",
                     json_figure(bode->cutoff_hz), "points", points, "gain_margins",
                     margins_json(&bode->gain_margins, "ratio"), "phase_margins",
                     margins_json(&bode->phase_margins, "deg"));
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
        printf("%14s", SGC_NUMBER(point->amplitude));
    if (point->aliased)
        printf("  alias at %s Hz", SGC_NUMBER(point->alias_hz));
    printf("%s%s%s\n", point->at_floor ? "  at the floor" : "", point->saturated ? "  saturated" : "",
           point->unsettled ? "  unsettled" : "");
}

static void print_gain_margin(const char *name, const sgc_margin *at)
{
    printf("%-20s%s (%.2f dB) at %s Hz\n", name, SGC_NUMBER(at->value), 20 * log10(at->value), SGC_NUMBER(at->hz));
}

static void print_phase_margin(const char *name, const sgc_margin *at)
{
    printf("%-20s%.2f deg at %s Hz\n", name, at->value, SGC_NUMBER(at->hz));
}

/* The two that decide come first. */
static void print_margins(const sgc_bode *bode)
{
    const sgc_margin *gain = sgc_least_gain_margin(&bode->gain_margins),
                     *phase = sgc_least_phase_margin(&bode->phase_margins);
    if (phase)
        print_phase_margin("Phase margin", phase);
    if (gain)
        print_gain_margin("Gain margin", gain);
    for (size_t i = 0; i < bode->phase_margins.count; i++)
        if (&bode->phase_margins.each[i] != phase)
            print_phase_margin("Other phase margin", &bode->phase_margins.each[i]);
    for (size_t i = 0; i < bode->gain_margins.count; i++)
        if (&bode->gain_margins.each[i] != gain)
            print_gain_margin("Other gain margin", &bode->gain_margins.each[i]);
}

static void print_bode(const sgc_bode *bode)
{
    bool exact = bode->path.method == SGC_OF_PLANT;
    printf("%12s%14s%14s%s\n", "Hz", "Gain, dB", "Phase, deg", exact ? "" : "     Amplitude");
    for (size_t i = 0; i < bode->measured.count; i++)
        print_point(&bode->measured.points[i], exact);
    putchar('\n');
    print_path(&bode->path);
    printf("%-20s%s\n", "Gain at DC",
           isfinite(bode->dc_gain) ? sgc_format_gain(bode->dc_gain, bode->path.from_unit, bode->path.to_unit).text
                                   : "none");
    if (bode->path.method != SGC_OF_OPEN_LOOP)
        print_quantity("Cut-off, -3 dB", bode->cutoff_hz, "Hz");
    if (bode->path.method != SGC_OF_BLOCK)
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
    else if (!submit_response_json(bode_json(bode), &bode->path, error))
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
    .summary = "Measure gain, phase and margins between two points, or around a loop.",
    .options = (const option *const[]){&at_option, &loop_option, RESPONSE_OPTIONS, NULL},
    .example = "sigchain bode lowpass2 --set setting=6 -o bode.svg",
    .run = run_bode,
};

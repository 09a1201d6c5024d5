#include "planes.h"
#include "verbs.h"

#include "1_base/number.h"
#include "5_scenarios/graph/scenario.h"

#include <math.h>

static const option point_option = {"--loop", "POINT", "the input at which it is broken; by default the scenario's", 0};

enum { MARGINS = 5 };

typedef struct {
    const char *key, *name, *unit;
    double value;
} margin;

static margin margin_at(const sgc_bode *bode, size_t index)
{
    const margin margins[MARGINS] = {{"phase_margin_deg", "Phase margin", " deg", bode->phase_margin_deg},
                                     {"gain_margin_up", "Gain margin", "", bode->gain_margin_up},
                                     {"gain_margin_down", "Gain margin, down", "", bode->gain_margin_down},
                                     {"delay_margin_s", "Delay margin", " s", bode->delay_margin_s},
                                     {"sensitivity_peak", "Sensitivity peak", "", bode->sensitivity_peak}};
    return margins[index];
}

static void print(const void *found, size_t index)
{
    const sgc_nyquist_subject *loop = (const sgc_nyquist_subject *)found + index;
    print_path(&loop->bode->path, loop->bode->exact);
    printf("%-20s%s\n", "Closed loop", sgc_loop_verdict(loop->bode));
    for (size_t i = 0; loop->bode->closed_loop_stable && i < MARGINS; i++) {
        margin each = margin_at(loop->bode, i);
        if (isnan(each.value))
            printf("%-20snot established\n", each.name);
        else if (isinf(each.value) || (each.value == 0 && !*each.unit))
            printf("%-20sno limit\n", each.name);
        else
            printf("%-20s%s%s\n", each.name, SGC_NUMBER(each.value), each.unit);
    }
    if (isfinite(loop->allowed_peak))
        printf("%-20s%s\n", "Peak allowed", SGC_NUMBER(loop->allowed_peak));
}

static json_t *describe(const void *found, size_t index)
{
    const sgc_nyquist_subject *loop = (const sgc_nyquist_subject *)found + index;
    const sgc_bode *bode = loop->bode;
    json_t *points = json_array(), *unbounded = json_array();
    json_t *object =
        json_pack("{so ss so so}", "loop", json_text(bode->path.from), "method", bode->exact ? "exact" : "measured",
                  "closed_loop_stable", bode->loop_decided ? json_boolean(bode->closed_loop_stable) : json_null(),
                  "allowed_sensitivity_peak", json_figure(loop->allowed_peak));
    for (size_t i = 0; i < MARGINS; i++) {
        margin each = margin_at(bode, i);
        object = json_merge(object, json_pack("{so}", each.key, json_figure(each.value)));
        unbounded = isinf(each.value) ? json_append(unbounded, json_string(each.key)) : unbounded;
    }
    for (size_t i = 0; i < sgc_nyquist_count(bode); i++) {
        sgc_bode_point point = sgc_nyquist_point(bode, i);
        double complex gain = sgc_gain_of(point);
        points = json_append(points, json_pack("{so so so}", "hz", json_figure(point.hz), "real",
                                               json_figure(creal(gain)), "imag", json_figure(cimag(gain))));
    }
    return json_merge(object, json_pack("{so so}", "unbounded", unbounded, "points", points));
}

static void write_rows(FILE *stream, const void *found, size_t index, const char *label)
{
    const sgc_bode *bode = ((const sgc_nyquist_subject *)found)[index].bode;
    for (size_t i = 0; i < sgc_nyquist_count(bode); i++) {
        sgc_bode_point point = sgc_nyquist_point(bode, i);
        const double row[] = {point.hz, creal(sgc_gain_of(point)), cimag(sgc_gain_of(point))};
        write_plane_row(stream, label, NULL, row, SGC_COUNT(row));
    }
}

static void draw(sgc_figure *figure, const void *found, const subject_list *list)
{
    sgc_nyquist_figure(figure, list->title, found, list->count);
}

static sgc_bode *analyse(const listed_subject *subject, const arguments *given, sgc_nyquist_subject *loop,
                         sgc_error *error)
{
    const char *named = option_value(given, &point_option);
    sgc_response_options options = {.loop = named ? named : subject->scenario->loop, .no_sweep = true};
    if (!options.loop) {
        sgc_error_set(error, "%s names no loop; give --loop POINT, the input at which to break it", subject->operand);
        return NULL;
    }
    sgc_bode *bode = sgc_bode_measure(subject->scenario, &options, error);
    *loop = (sgc_nyquist_subject){subject->label, bode, sgc_allowed_sensitivity(subject->scenario, options.loop)};
    return bode;
}

static exit_status run(const arguments *given, sgc_error *error)
{
    static const plane_forms forms = {print, describe, "hz,real,imag", write_rows, draw};
    subject_list list = {0};
    sgc_bode *bodes[MOST_SUBJECTS] = {0};
    sgc_nyquist_subject loops[MOST_SUBJECTS];
    bool done = check_figure_paths(given, error) && open_subject_list(given, NULL, &list, error);
    for (size_t i = 0; done && i < list.count; i++) {
        bodes[i] = analyse(&list.each[i], given, &loops[i], error);
        done = bodes[i] || blame_subject(&list, i, error);
    }
    done = done && present_plane(&forms, loops, &list, given, error);
    for (size_t i = 0; i < MOST_SUBJECTS; i++) {
        for (size_t k = 0; done && bodes[i] && sgc_bode_note(bodes[i], k); k++)
            print_subject_note(&list, i, sgc_bode_note(bodes[i], k));
        sgc_bode_free(bodes[i]);
    }
    close_subject_list(&list);
    return done ? STATUS_PASSED : STATUS_BAD_INPUT;
}

const verb nyquist_verb = {
    .name = "nyquist",
    .operands = "SCENARIO...",
    .min_operands = 1,
    .max_operands = SIZE_MAX,
    .summary = "Draw a loop's locus around -1, with its margins and sensitivity.",
    .options =
        (const option *const[]){&point_option, SUBJECT_LIST_OPTIONS, &in_option, &figure_option, &json_option, NULL},
    .example = "sigchain nyquist tf --set 'den=1 3 2 0' --in 'x=-1*y' --loop x -o nyquist.svg",
    .run = run,
};

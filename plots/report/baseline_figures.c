#include "report/baseline_figures.h"

#include "envelope.h"

#include "1_base/number.h"

/* The baseline lies broad and pale under the other, so both show where they coincide, and in grey print. */
static const sgc_style styles[SGC_VERSIONS] = {{SGC_BROAD_LINE, SGC_ORANGE, 0}, {SGC_LINE, SGC_BLUE, 0}};
static const char *const labels[SGC_VERSIONS] = {"before", "after"};

static void add_curves(sgc_figure *figure, const sgc_bode *const *sides, bool phase)
{
    for (size_t side = 0; side < SGC_VERSIONS; side++) {
        if (!sides[side])
            continue;
        const sgc_bode_curve *curve = sgc_best_curve(sides[side]);
        sgc_figure_series(figure, styles[side], "%s", phase ? "" : labels[side]);
        for (const sgc_bode_point *at = curve->points; at != curve->points + curve->count; at++)
            if (sgc_is_sound_point(at))
                sgc_figure_point(figure, at->hz, phase ? at->phase_deg : at->gain_db);
    }
}

static void add_level(sgc_figure *figure, const sgc_bode *bode, double level)
{
    if (bode->path.method != SGC_OF_OPEN_LOOP)
        return;
    sgc_figure_series(figure, (sgc_style){SGC_LEVELS, SGC_BLACK, 1}, "%s", "");
    sgc_figure_point(figure, 1, level);
}

void sgc_versions_bode_figure(sgc_figure *figure, const sgc_bode *before, const sgc_bode *after,
                              const sgc_gain_difference *difference)
{
    const sgc_bode *const sides[SGC_VERSIONS] = {before, after}, *shown = after ? after : before;
    sgc_figure_start(figure, "", "Frequency (Hz)", true);
    sgc_figure_panel(figure, shown->path.method == SGC_OF_OPEN_LOOP ? "Loop gain" : "Gain", "dB",
                     (sgc_y_axis){.least_span = 2, .depth = SGC_COMPARED_DEPTH_DB});
    add_level(figure, shown, 0);
    add_curves(figure, sides, false);
    if (difference && difference->resolved) {
        sgc_figure_series(figure, (sgc_style){SGC_UPRIGHTS, SGC_BLACK, 1}, "most apart, %s dB",
                          SGC_ROUGHLY(fabs(difference->db)));
        sgc_figure_point(figure, difference->hz, difference->before_db);
    }
    sgc_figure_panel(figure, "Phase", "degrees", (sgc_y_axis){.least_span = 10, .depth = 360, .degrees = true});
    add_level(figure, shown, -180);
    add_curves(figure, sides, true);
}

void sgc_versions_step_figure(sgc_figure *figure, const sgc_step *before, const sgc_step *after)
{
    const sgc_step *const sides[SGC_VERSIONS] = {before, after}, *shown = after ? after : before;
    bool scaled = before && after && before->amplitude != after->amplitude;
    char label[sizeof shown->path.to + 32];
    snprintf(label, sizeof label, "Change of %s%s", shown->path.to, scaled ? " / size of the step" : "");
    sgc_figure_start(figure, "", "Time (s)", false);
    sgc_figure_panel(figure, label, scaled ? NULL : shown->path.to_unit, (sgc_y_axis){0});
    sgc_figure_series(figure, (sgc_style){SGC_LEVELS, SGC_BLACK, 0}, "%s", "");
    sgc_figure_point(figure, 0, 0);
    for (size_t side = 0; side < SGC_VERSIONS; side++) {
        const sgc_step *step = sides[side];
        sgc_envelope envelope = {0};
        for (size_t i = 0; step && i < step->count; i++)
            sgc_envelope_add(&envelope, (double)i * step->interval_s,
                             step->measured[i] / (scaled ? step->amplitude : 1));
        sgc_envelope_draw(&envelope, figure, styles[side], labels[side]);
    }
}

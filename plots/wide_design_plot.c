#include "wide_design_plot.h"

#include "gnuplot.h"

#include "1_base/ratio.h"
#include "7_analyses/design/fidelity.h"

#include <math.h>
#include <string.h>

typedef struct {
    const sgc_wide_design *design;
    double lowest_hz, peak;
} view;

static double hz_at(const sgc_wide_design *design, size_t point)
{
    return design->magnitudes.angles[point] / (2 * M_PI) * sgc_ratio_value(design->rate);
}

/* A thirtieth of the frequency at which the ideal gain has first left that at DC. */
static double lowest_of_interest(const sgc_wide_design *design, double peak)
{
    const sgc_magnitudes *m = &design->magnitudes;
    size_t i = 1;
    while (i + 1 < m->count && fabs(m->ideal[i] - m->ideal[0]) < 0.2 * peak)
        i++;
    return hz_at(design, i) / 30;
}

static void add_gains(sgc_figure *figure, const view *v, double least_db, double most_hz, bool labelled)
{
    const sgc_magnitudes *m = &v->design->magnitudes;
    const struct {
        const double *gains;
        sgc_style style;
        const char *label;
    } curves[] = {{m->ideal, {SGC_BROAD_LINE, SGC_ORANGE, 0}, "asked"},
                  {m->stored, {SGC_LINE, SGC_BLUE, 0}, "achieved"}};
    for (size_t c = 0; c < SGC_COUNT(curves); c++) {
        sgc_figure_series(figure, curves[c].style, "%s", labelled ? curves[c].label : "");
        for (size_t i = 0; i < m->count; i++)
            if (hz_at(v->design, i) >= v->lowest_hz && hz_at(v->design, i) <= most_hz)
                sgc_figure_point(figure, hz_at(v->design, i), fmax(20 * log10(curves[c].gains[i]), least_db));
    }
}

static void add_deviation(sgc_figure *figure, const view *v)
{
    const sgc_magnitudes *m = &v->design->magnitudes;
    sgc_figure_panel(figure, "Deviation", "ratio", (sgc_y_axis){.least_span = 1e-9});
    sgc_figure_series(figure, (sgc_style){SGC_LINE, SGC_BLUE, 0}, "%s", "");
    for (size_t i = 0; i < m->count; i++)
        if (hz_at(v->design, i) >= v->lowest_hz)
            sgc_figure_point(figure, hz_at(v->design, i), (m->stored[i] - m->ideal[i]) / v->peak);
}

bool sgc_wide_design_save_figure(const sgc_wide_design *design, const char *path, sgc_error *error)
{
    bool logarithmic = strcmp(design->block, "sos") == 0, is_cic = !design->list_name;
    view v = {design, 0, sgc_largest(design->magnitudes.ideal, design->magnitudes.count)};
    v.lowest_hz = logarithmic ? lowest_of_interest(design, v.peak) : 0;
    double depth = fmax(80, sgc_fidelity_of(&design->magnitudes).ideal_stop_db + 40);
    sgc_figure figure;
    char title[sizeof figure.title];
    snprintf(title, sizeof title, "%s%s", sgc_notes_at(&design->failures, 0) ? "Not met: " : "", design->title);
    sgc_figure_start(&figure, title, "Frequency (Hz)", logarithmic);
    sgc_figure_panel(&figure, "Gain", "dB", (sgc_y_axis){.least_span = 2, .depth = depth});
    add_gains(&figure, &v, 20 * log10(v.peak) - 2 * depth, INFINITY, true);
    sgc_figure_series(&figure, (sgc_style){SGC_UPRIGHTS, SGC_BLACK, 1}, "%s",
                      is_cic ? "pass band's end and its alias" : "");
    for (size_t i = 0; i < SGC_COUNT(design->marks_hz) && design->marks_hz[i]; i++)
        sgc_figure_point(&figure, design->marks_hz[i], 0);
    if (is_cic) {
        sgc_figure_panel(&figure, "Gain in the pass band", "dB", (sgc_y_axis){.least_span = 0.01});
        sgc_figure_part(&figure);
        add_gains(&figure, &v, -INFINITY, design->marks_hz[0], false);
    } else {
        add_deviation(&figure, &v);
    }
    bool saved = sgc_figure_save(&figure, path, error);
    sgc_figure_free(&figure);
    return saved;
}

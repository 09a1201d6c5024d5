#include <sigchain/plot.h>

#include "gnuplot.h"

#include "7_analyses/design/forms.h"
#include "7_analyses/design/prototype.h"

#include <math.h>

enum { POINTS = 400 }; /* on either side of the frequency that was asked for */

typedef enum { GAIN, DEVIATION } design_quantity;

static sgc_prototype prototype_of(const sgc_design *design, const sgc_design_filter *filter)
{
    if (filter == &design->ideal)
        return sgc_prototype_ideal(&design->request);
    const double *b = filter->b, *a = filter->a;
    sgc_iir iir = {.order = design->request.order, .b = {b[0], b[1], b[2], b[3]}, .a = {a[0], a[1], a[2], a[3]}};
    return sgc_prototype_of(&iir, design->request.order);
}

/* A notch is shown to five widths on either side, and a low pass to a factor of 30. Both show what was achieved. */
static bool is_shown(const sgc_design *design, double hz)
{
    const sgc_design_request *request = &design->request;
    double low = fmin(request->hz, design->found.hz), high = fmax(request->hz, design->found.hz);
    if (request->shape == SGC_LOW_PASS)
        return hz >= low / 30 && hz <= high * 30;
    double margin = 5 * fmax(design->ideal.width_hz, design->found.width_hz);
    return hz >= low - margin && hz <= high + margin;
}

static void add_curve(sgc_figure *figure, design_quantity shown, const sgc_design *design,
                      const sgc_design_filter *filter)
{
    sgc_prototype prototype = prototype_of(design, filter), ideal = prototype_of(design, &design->ideal);
    for (int point = -POINTS; point <= POINTS && filter->stable; point++) {
        double t = sgc_design_grid(&design->request, (double)point / POINTS);
        double hz = sgc_unwarp(t, design->request.rate_hz), gain = sgc_prototype_gain(&prototype, t);
        /* A true null would be left out, and is drawn below the axis instead. */
        if (is_shown(design, hz))
            sgc_figure_point(figure, hz,
                             shown == GAIN ? 20 * log10(fmax(gain, 1e-9)) : gain - sgc_prototype_gain(&ideal, t));
    }
}

/* The legend stands beside the gain alone. */
static void add_curves(sgc_figure *figure, design_quantity shown, const sgc_design *design)
{
    const struct {
        const sgc_design_filter *filter;
        sgc_style style;
        const char *label;
    } curves[] = {{&design->ideal, {SGC_BROAD_LINE, SGC_ORANGE, 0}, "asked"},
                  {&design->rounded, {SGC_LINE, SGC_VERMILION, 1}, "plain rounding"},
                  {&design->found, {SGC_LINE, SGC_BLUE, 0}, "achieved"}};
    for (size_t i = 0; i < SGC_COUNT(curves); i++) {
        sgc_figure_series(figure, curves[i].style, "%s", shown == GAIN ? curves[i].label : "");
        add_curve(figure, shown, design, curves[i].filter);
    }
}

bool sgc_design_save_figure(const sgc_design *design, const char *path, sgc_error *error)
{
    if (!design || !path)
        return SGC_FAIL(error, "a figure needs a design and the name of a file");
    sgc_figure figure;
    char title[sizeof figure.title];
    snprintf(title, sizeof title, "%s%s", design->met ? "" : "Not met: ", sgc_design_title_of(design).text);
    sgc_figure_start(&figure, title, "Frequency (Hz)", design->request.shape == SGC_LOW_PASS);
    sgc_figure_panel(&figure, "Gain", "dB", (sgc_y_axis){.least_span = 2, .depth = 70});
    add_curves(&figure, GAIN, design);
    sgc_figure_panel(&figure, "Deviation", "ratio", (sgc_y_axis){.least_span = 1e-6});
    add_curves(&figure, DEVIATION, design);
    bool saved = sgc_figure_save(&figure, path, error);
    sgc_figure_free(&figure);
    return saved;
}

#include "figure.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

void sgc_figure_start(sgc_figure *figure, const char *title, const char *x_label, bool log_x)
{
    *figure = (sgc_figure){.x_label = x_label, .log_x = log_x};
    snprintf(figure->title, sizeof figure->title, "%s", title);
}

void sgc_figure_free(sgc_figure *figure)
{
    for (size_t i = 0; i < figure->count; i++) {
        for (size_t k = 0; k < figure->panels[i].count; k++)
            free(figure->panels[i].series[k].points);
        free(figure->panels[i].series);
        free(figure->panels[i].captions);
    }
    free(figure->panels);
    *figure = (sgc_figure){0};
}

static bool make_room(sgc_figure *figure, void *array_address, size_t count, size_t size)
{
    sgc_error ignored;
    figure->incomplete = !sgc_grow(array_address, count, size, &ignored);
    return !figure->incomplete;
}

void sgc_figure_panel(sgc_figure *figure, const char *quantity, const char *unit, sgc_y_axis axis)
{
    if (figure->incomplete || !make_room(figure, &figure->panels, figure->count, sizeof *figure->panels))
        return;
    sgc_panel *panel = &figure->panels[figure->count++];
    panel->axis = axis;
    if (unit)
        snprintf(panel->label, sizeof panel->label, "%.120s (%.120s)", quantity, *unit ? unit : "no unit");
    else
        snprintf(panel->label, sizeof panel->label, "%s", quantity);
}

void sgc_figure_part(sgc_figure *figure)
{
    if (!figure->incomplete && figure->count > 1)
        figure->panels[figure->count - 1].parted = true;
}

void sgc_figure_series(sgc_figure *figure, sgc_style style, const char *format, ...)
{
    if (figure->incomplete)
        return;
    sgc_panel *panel = &figure->panels[figure->count - 1];
    if (!make_room(figure, &panel->series, panel->count, sizeof *panel->series))
        return;
    sgc_series *series = &panel->series[panel->count++];
    series->style = style;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(series->label, sizeof series->label, format, arguments);
    va_end(arguments);
}

void sgc_figure_point(sgc_figure *figure, double x, double y)
{
    /* gnuplot takes larger numbers for undefined. */
    static const double largest = 1e300;
    if (figure->incomplete || !(fabs(x) < largest && fabs(y) < largest))
        return;
    sgc_panel *panel = &figure->panels[figure->count - 1];
    sgc_series *series = &panel->series[panel->count - 1];
    if (figure->log_x && x <= 0 && sgc_is_area(series->style.stroke))
        x = -SGC_EDGE;
    else if (figure->log_x && x <= 0 && series->style.stroke != SGC_LEVELS)
        return;
    if (make_room(figure, &series->points, series->count, sizeof *series->points))
        series->points[series->count++] = (sgc_xy){x, y};
}

void sgc_figure_gap(sgc_figure *figure)
{
    if (figure->incomplete)
        return;
    sgc_panel *panel = &figure->panels[figure->count - 1];
    sgc_series *series = &panel->series[panel->count - 1];
    if (!series->count || isnan(series->points[series->count - 1].x))
        return;
    if (make_room(figure, &series->points, series->count, sizeof *series->points))
        series->points[series->count++] = (sgc_xy){NAN, NAN};
}

static sgc_caption *add_caption(sgc_figure *figure, sgc_xy at)
{
    if (figure->incomplete)
        return NULL;
    sgc_panel *panel = &figure->panels[figure->count - 1];
    if (!make_room(figure, &panel->captions, panel->caption_count, sizeof *panel->captions))
        return NULL;
    panel->captions[panel->caption_count] = (sgc_caption){.at = at};
    return &panel->captions[panel->caption_count++];
}

void sgc_figure_text(sgc_figure *figure, sgc_xy at, sgc_side side, size_t colour, const char *format, ...)
{
    sgc_caption *caption = add_caption(figure, at);
    if (!caption)
        return;
    caption->side = side;
    caption->colour = colour;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(caption->text, sizeof caption->text, format, arguments);
    va_end(arguments);
}

void sgc_figure_name_level(sgc_figure *figure, double y, const char *name)
{
    sgc_caption *caption = add_caption(figure, (sgc_xy){0, y});
    if (!caption)
        return;
    caption->names_level = true;
    snprintf(caption->text, sizeof caption->text, "%s", name);
}

void sgc_figure_window(sgc_figure *figure, sgc_xy low, sgc_xy high)
{
    if (figure->incomplete)
        return;
    figure->panels[figure->count - 1].low = low;
    figure->panels[figure->count - 1].high = high;
}

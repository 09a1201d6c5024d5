/* Each bar starts where the one above it ends, so that they are seen to add up to the bound. */
#include "budget_figure.h"
#include "layout.h"
#include "shapes.h"

#include "7_analyses/prove/proof.h"

#include <math.h>
#include <string.h>

enum { ROW_HEIGHT = 26 };

static const double half_bar = 0.32;

/* A limit beyond so many times the bound would leave the bars too short to compare. */
static const double farthest_limit = 4;

/* The rows go down from 0. */
typedef struct {
    sgc_figure *figure;
    const sgc_budget *budget;
    double right; /* the end of the axis, beyond which the values stand */
    double row;
} chart;

static void add_row(chart *self, const char *name, double start, double end, size_t colour, const char *value)
{
    sgc_figure_name_level(self->figure, self->row, sgc_shorten_name(name, SGC_AXIS_GLYPHS).text);
    sgc_figure_series(self->figure, (sgc_style){SGC_SOLID_AREA, colour, 0}, "%s", "");
    if (end != start)
        sgc_figure_rectangle(self->figure, (sgc_xy){start, self->row - half_bar}, (sgc_xy){end, self->row + half_bar});
    sgc_figure_text(self->figure, (sgc_xy){self->right, self->row}, SGC_RIGHT,
                    colour == SGC_VERMILION ? colour : SGC_BLACK, "%s", value);
    self->row--;
}

static void add_share(chart *self, const char *name, double start, double value, size_t colour)
{
    const sgc_budget *budget = self->budget;
    char text[160];
    size_t length = (size_t)snprintf(text, sizeof text, "%s %s", sgc_format_number(value, 4).text, budget->unit);
    if (budget->bound > 0)
        snprintf(text + length, sizeof text - length, ", %.1f %%", 100 * value / budget->bound);
    add_row(self, name, start, start + value, colour, text);
}

static void add_limit(chart *self, double top)
{
    const sgc_budget *budget = self->budget;
    size_t colour = budget->within ? SGC_GREEN : SGC_VERMILION;
    bool shown = budget->limit <= self->right;
    char name[64], text[160];
    sgc_figure_series(self->figure, (sgc_style){SGC_LINE, colour, 1}, "%s", "");
    if (shown) {
        sgc_figure_point(self->figure, budget->limit, top);
        sgc_figure_point(self->figure, budget->limit, self->row - 0.5);
    }
    snprintf(name, sizeof name, "Allowed by %s", budget->limit_name);
    snprintf(text, sizeof text, "%s %s%s", SGC_NUMBER(budget->limit), budget->unit, shown ? "" : ", off the scale");
    add_row(self, name, 0, fmin(budget->limit, self->right), colour, text);
}

static const char *verdict_of(const sgc_budget *budget)
{
    if (!budget->founded)
        return " But it is NOT sure that the limits are kept.";
    if (isinf(budget->limit))
        return "";
    return budget->within ? " That is within what is allowed." : " That is MORE than is allowed.";
}

static double right_end(const sgc_budget *budget)
{
    double right = budget->bound, sum = 0;
    for (size_t i = 0; i < budget->count; i++) {
        sum += budget->bars[i].share;
        right = fmax(right, sum);
    }
    if (budget->limit <= farthest_limit * right)
        right = fmax(right, budget->limit);
    return right > 0 ? 1.03 * right : 1;
}

static void add_rows(chart *self)
{
    const sgc_budget *budget = self->budget;
    double sum = 0;
    for (size_t i = 0; i < budget->count; i++) {
        add_share(self, budget->bars[i].at, sum, budget->bars[i].share, SGC_SKY);
        sum += budget->bars[i].share;
    }
    sgc_figure_series(self->figure, (sgc_style){SGC_LEVELS, SGC_BLACK, 0}, "%s", "");
    sgc_figure_point(self->figure, 0, self->row + 0.5);
    char text[160];
    snprintf(text, sizeof text, "%s %s", sgc_format_bound(budget->bound).text, budget->unit);
    add_row(self, "Total: the proven bound", 0, budget->bound, SGC_BLUE, text);
    if (!isnan(budget->reached))
        add_share(self, "Worst error found", 0, budget->reached, SGC_ORANGE);
    if (isfinite(budget->limit))
        add_limit(self, 0.5);
}

void sgc_budget_figure(sgc_figure *figure, const char *subject, const sgc_budget *budget)
{
    char title[sizeof figure->title];
    const char *joint = *subject ? ": error" : "Error";
    if (isnan(budget->bound)) {
        snprintf(title, sizeof title, "%.160s%s budget of %.128s", subject, joint, budget->of);
        sgc_figure_start(figure, title, "", false);
        sgc_figure_panel(figure, "", NULL, (sgc_y_axis){.hidden = true, .height = 2 * ROW_HEIGHT});
        sgc_figure_window(figure, (sgc_xy){0, -1}, (sgc_xy){1, 1});
        sgc_figure_text(figure, (sgc_xy){0.5, 0}, SGC_ON, SGC_VERMILION,
                        "No error bound was proven, so there is no budget.");
        return;
    }
    snprintf(title, sizeof title, "%.160s%s budget. %.128s errs by at most %s %s, %s.%s", subject, joint, budget->of,
             sgc_format_bound(budget->bound).text, budget->unit, budget->condition, verdict_of(budget));
    bool in_lsb = strcmp(budget->unit, "LSB") == 0;
    sgc_figure_start(figure, title, in_lsb ? "Error (LSB)" : "Error, in the output's unit", false);
    int rows = (int)budget->count + 1 + !isnan(budget->reached) + (isfinite(budget->limit) ? 1 : 0);
    sgc_figure_panel(figure, "", NULL, (sgc_y_axis){.height = rows * ROW_HEIGHT});
    chart self = {figure, budget, right_end(budget), 0};
    sgc_figure_window(figure, (sgc_xy){0, 0.5 - rows}, (sgc_xy){self.right, 0.5});
    add_rows(&self);
}

#include "captions.h"

#include "axes.h"
#include "layout.h"
#include "text.h"

#include <math.h>

/* In pixels from a panel's lower left corner. */
typedef struct {
    sgc_xy low, high;
} box;

typedef struct {
    sgc_axis_range x, y;
    bool log_x;
    sgc_xy size;
} frame;

static sgc_xy in_pixels(const frame *in, sgc_xy at)
{
    double across =
        in->log_x ? log(at.x / in->x.low) / log(in->x.high / in->x.low) : (at.x - in->x.low) / (in->x.high - in->x.low);
    return (sgc_xy){across * in->size.x, (at.y - in->y.low) / (in->y.high - in->y.low) * in->size.y};
}

static box box_of(const frame *in, const sgc_caption *caption)
{
    static const sgc_xy towards[] = {
        [SGC_ABOVE] = {0, 1},        [SGC_BELOW] = {0, -1},      [SGC_LEFT] = {-1, 0},
        [SGC_RIGHT] = {1, 0},        [SGC_ABOVE_LEFT] = {-1, 1}, [SGC_ABOVE_RIGHT] = {1, 1},
        [SGC_BELOW_LEFT] = {-1, -1}, [SGC_BELOW_RIGHT] = {1, -1}};
    sgc_xy half = {SGC_GLYPH_WIDTH * (double)sgc_count_glyphs(caption->text) / 2, 7};
    sgc_xy at = in_pixels(in, caption->at), way = towards[caption->side];
    at = (sgc_xy){at.x + way.x * (half.x + 6), at.y + way.y * (half.y + 6)};
    return (box){{at.x - half.x, at.y - half.y}, {at.x + half.x, at.y + half.y}};
}

static box shared(box a, box b)
{
    return (box){{fmax(a.low.x, b.low.x), fmax(a.low.y, b.low.y)},
                 {fmin(a.high.x, b.high.x), fmin(a.high.y, b.high.y)}};
}

static double area_of(box of)
{
    return fmax(of.high.x - of.low.x, 0) * fmax(of.high.y - of.low.y, 0);
}

/* About as many square pixels of a text as a series makes hard to read. */
static double covered_by(const frame *in, const sgc_series *series, box text)
{
    sgc_stroke stroke = series->style.stroke;
    bool joined = stroke == SGC_LINE || stroke == SGC_STEPS;
    double covered = 0;
    for (size_t i = 0; !sgc_is_area(stroke) && i < series->count; i++) {
        sgc_xy a = in_pixels(in, series->points[i]), b = joined && i ? in_pixels(in, series->points[i - 1]) : a;
        if (stroke == SGC_UPRIGHTS) {
            a.y = 0;
            b.y = in->size.y;
        } else if (stroke == SGC_LEVELS) {
            a.x = 0;
            b.x = in->size.x;
        }
        if (isnan(a.x + b.x))
            continue;
        box piece = {{fmin(a.x, b.x) - 2, fmin(a.y, b.y) - 2}, {fmax(a.x, b.x) + 2, fmax(a.y, b.y) + 2}};
        covered += area_of(shared(piece, text));
    }
    return fmin(covered, area_of(text));
}

static double cost_of(const frame *in, const sgc_panel *panel, size_t index)
{
    box text = box_of(in, &panel->captions[index]);
    double cost = 4 * (area_of(text) - area_of(shared(text, (box){{0, 0}, in->size})));
    for (size_t i = 0; i < panel->caption_count; i++)
        if (i != index)
            cost += 10 * area_of(shared(text, box_of(in, &panel->captions[i])));
    for (size_t i = 0; i < panel->count; i++)
        cost += covered_by(in, &panel->series[i], text);
    return cost;
}

static void place(const frame *in, sgc_panel *panel, size_t index)
{
    static const sgc_side sides[] = {SGC_ABOVE_RIGHT, SGC_BELOW_RIGHT, SGC_ABOVE_LEFT, SGC_BELOW_LEFT,
                                     SGC_RIGHT,       SGC_LEFT,        SGC_ABOVE,      SGC_BELOW};
    sgc_side best = sides[0];
    double least = INFINITY;
    for (size_t i = 0; i < SGC_COUNT(sides); i++) {
        panel->captions[index].side = sides[i];
        double cost = cost_of(in, panel, index);
        if (cost < least - 1) {
            least = cost;
            best = sides[i];
        }
    }
    panel->captions[index].side = best;
}

void sgc_place_captions(sgc_figure *figure)
{
    enum { ROUNDS = 3 }; /* a text that has moved makes room for those before it */
    if (figure->incomplete)
        return;
    sgc_layout page = sgc_lay_out(figure, false);
    for (sgc_panel *panel = figure->panels; panel != figure->panels + figure->count && !panel->parted; panel++) {
        frame in = {sgc_x_range(figure, 0),
                    sgc_y_range(panel),
                    figure->log_x,
                    {page.width - page.left - page.right, sgc_panel_height(&page, panel)}};
        for (size_t i = 0; i < ROUNDS * panel->caption_count; i++)
            place(&in, panel, i % panel->caption_count);
    }
}

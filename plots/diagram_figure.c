/* Boxes in rows, from left to right. A wire to the next box is straight. Any other runs in a lane of its own in the gap
 * below a row, and if it must pass a row, down or up the right margin. Lengths are pixels, and y grows downward.
 */
#include "budget_figure.h"
#include "shapes.h"

#include <math.h>
#include <stdlib.h>

enum { COLUMNS = 5, WIDTH = SGC_PAGE_WIDTH - 24, PITCH = 170, BOX_WIDTH = 148, BOX_HEIGHT = 100, BOX_GLYPHS = 20 };
enum { LANE = 9, GAP = 14, HEAD = 8, MARGIN = COLUMNS * PITCH - (PITCH - BOX_WIDTH) + 2, KEY_LINES = 3 };

/* Below a row. */
typedef struct {
    double top;
    size_t lanes, lanes_taken;
    size_t ends[COLUMNS], ends_taken[COLUMNS]; /* of wires, at the boxes above and below */
} gap;

typedef struct {
    sgc_figure *figure;
    const sgc_stages *stages;
    gap *gaps;
    size_t detours, detours_taken; /* through the margin */
} drawing;

static bool is_straight(sgc_stage_wire wire)
{
    return wire.to == wire.from + 1 && wire.to % COLUMNS != 0;
}

/* The gap through which a wire comes to one of its ends, from the other. */
static size_t gap_at(size_t end, size_t other)
{
    return other / COLUMNS < end / COLUMNS ? end / COLUMNS - 1 : end / COLUMNS;
}

/* Returns the height of all rows. */
static double make_room(drawing *self, size_t rows)
{
    for (size_t i = 0; i < self->stages->wire_count; i++) {
        sgc_stage_wire wire = self->stages->wires[i];
        if (is_straight(wire))
            continue;
        gap *first = &self->gaps[gap_at(wire.from, wire.to)], *last = &self->gaps[gap_at(wire.to, wire.from)];
        first->ends[wire.from % COLUMNS]++;
        last->ends[wire.to % COLUMNS]++;
        first->lanes++;
        last->lanes += first != last;
        self->detours += first != last;
    }
    double y = 2;
    for (gap *each = self->gaps; each != self->gaps + rows; each++) {
        each->top = y + BOX_HEIGHT;
        y = each->top + 2 * GAP + LANE * (double)each->lanes;
    }
    return y;
}

static sgc_xy corner_of(const drawing *self, size_t stage)
{
    return (sgc_xy){2 + (double)(stage % COLUMNS * PITCH), self->gaps[stage / COLUMNS].top - BOX_HEIGHT};
}

static void add_point(const drawing *self, double x, double y)
{
    sgc_figure_point(self->figure, x, -y);
}

static void add_series(const drawing *self, sgc_stroke stroke, size_t colour, size_t pattern)
{
    sgc_figure_series(self->figure, (sgc_style){stroke, colour, pattern}, "%s", "");
}

/* `way` has the length 1. */
static void add_head(const drawing *self, sgc_xy tip, sgc_xy way, size_t colour)
{
    add_series(self, SGC_SOLID_AREA, colour, 0);
    add_point(self, tip.x, tip.y);
    add_point(self, tip.x - HEAD * (way.x + way.y / 2), tip.y - HEAD * (way.y + way.x / 2));
    add_point(self, tip.x - HEAD * (way.x - way.y / 2), tip.y - HEAD * (way.y - way.x / 2));
}

/* The next free place on the side of a box that faces a gap. */
static sgc_xy take_end(const drawing *self, size_t stage, gap *beside)
{
    sgc_xy corner = corner_of(self, stage);
    size_t column = stage % COLUMNS;
    double along = (double)++beside->ends_taken[column] / (double)(beside->ends[column] + 1);
    return (sgc_xy){corner.x + along * BOX_WIDTH, corner.y < beside->top ? corner.y + BOX_HEIGHT : corner.y};
}

static double take_lane(gap *within)
{
    return within->top + GAP + LANE * ((double)within->lanes_taken++ + 0.5);
}

static void add_bent_wire(drawing *self, sgc_stage_wire wire, size_t colour)
{
    gap *first = &self->gaps[gap_at(wire.from, wire.to)], *last = &self->gaps[gap_at(wire.to, wire.from)];
    sgc_xy start = take_end(self, wire.from, first), end = take_end(self, wire.to, last);
    double lane = take_lane(first);
    add_point(self, start.x, start.y);
    add_point(self, start.x, lane);
    if (first != last) {
        double x = MARGIN + (WIDTH - MARGIN) * (double)++self->detours_taken / (double)(self->detours + 1);
        add_point(self, x, lane);
        lane = take_lane(last);
        add_point(self, x, lane);
    }
    add_point(self, end.x, lane);
    add_point(self, end.x, end.y);
    add_head(self, end, (sgc_xy){0, end.y > lane ? 1 : -1}, colour);
}

static void add_wire(drawing *self, sgc_stage_wire wire)
{
    bool feedback = wire.to < wire.from;
    size_t colour = feedback ? SGC_BLUE : SGC_BLACK;
    add_series(self, SGC_LINE, colour, feedback);
    if (!is_straight(wire)) {
        add_bent_wire(self, wire, colour);
        return;
    }
    sgc_xy end = corner_of(self, wire.to);
    end.y += BOX_HEIGHT / 2.0;
    add_point(self, end.x - (PITCH - BOX_WIDTH), end.y);
    add_point(self, end.x, end.y);
    add_head(self, end, (sgc_xy){1, 0}, colour);
}

/* Lines count from the middle of the box. */
static void add_line(const drawing *self, size_t stage, double line, size_t colour, const char *text)
{
    sgc_xy corner = corner_of(self, stage);
    sgc_xy at = {corner.x + BOX_WIDTH / 2.0, -(corner.y + BOX_HEIGHT / 2.0 + line * SGC_LINE_HEIGHT)};
    sgc_figure_text(self->figure, at, SGC_ON, colour, "%s", sgc_shorten_name(text, BOX_GLYPHS).text);
}

static void add_facts(const drawing *self, size_t index)
{
    const sgc_stage *stage = &self->stages->each[index];
    sgc_stage_words words = sgc_word_stage(stage);
    char text[64];
    add_line(self, index, -2, SGC_BLUE, stage->name);
    add_line(self, index, -1, SGC_BLACK, stage->type);
    add_line(self, index, 0, SGC_BLACK, words.rate);
    if (stage->bits > 0)
        add_line(self, index, 1, SGC_BLACK, words.width);
    if (stage->limits_first)
        snprintf(text, sizeof text, "limits first: %s", words.headroom);
    else if (isinf(stage->headroom_db))
        snprintf(text, sizeof text, "no limit in reach");
    else
        snprintf(text, sizeof text, "headroom %s", words.headroom);
    add_line(self, index, 2, stage->limits_first ? SGC_VERMILION : SGC_BLACK, text);
}

static void add_box(const drawing *self, size_t index)
{
    const sgc_stage *stage = &self->stages->each[index];
    bool is_end = sgc_is_end_of_chain(self->stages, index);
    sgc_xy corner = corner_of(self, index), top = {corner.x, -corner.y};
    sgc_xy bottom = {corner.x + BOX_WIDTH, -corner.y - BOX_HEIGHT};
    size_t fill = stage->rate_hz > 0 ? SGC_SKY : SGC_GREEN;
    if (!is_end) {
        add_series(self, SGC_AREA, stage->limits_first ? SGC_VERMILION : fill, 0);
        sgc_figure_rectangle(self->figure, top, bottom);
    }
    add_series(self, SGC_LINE, stage->limits_first ? SGC_VERMILION : SGC_BLACK, is_end ? 2 : 0);
    sgc_figure_rectangle(self->figure, top, bottom);
    if (is_end) {
        add_line(self, index, -0.5, SGC_BLUE, stage->name);
        add_line(self, index, 0.5, SGC_BLACK, stage->type);
    } else {
        add_facts(self, index);
    }
}

static void add_key(const drawing *self, double y)
{
    static const char *const lines[KEY_LINES] = {
        "Headroom: the way from a signal's resting value to its limit, over the",
        "farthest that the worst input and roundings take it. 6 dB is one bit.", "Dashed arrows are feedback."};
    bool has_feedback = false;
    for (size_t i = 0; i < self->stages->wire_count; i++)
        has_feedback = has_feedback || self->stages->wires[i].to < self->stages->wires[i].from;
    for (int i = 0; i < KEY_LINES - !has_feedback; i++)
        sgc_figure_text(self->figure, (sgc_xy){0, -(y + i * SGC_LINE_HEIGHT)}, SGC_RIGHT, SGC_BLACK, "%s", lines[i]);
}

void sgc_diagram_figure(sgc_figure *figure, const char *subject, const sgc_stages *stages)
{
    char title[sizeof figure->title];
    snprintf(title, sizeof title, "%.160s%s chain. %s", subject, *subject ? ": the" : "The",
             sgc_word_headroom_condition(stages).text);
    sgc_figure_start(figure, title, "", false);
    size_t rows = (stages->count + COLUMNS - 1) / COLUMNS;
    drawing self = {.figure = figure, .stages = stages, .gaps = calloc(rows, sizeof *self.gaps)};
    if (!self.gaps) {
        figure->incomplete = true;
        return;
    }
    double key_y = make_room(&self, rows), height = key_y + KEY_LINES * SGC_LINE_HEIGHT;
    sgc_figure_panel(figure, "", NULL, (sgc_y_axis){.hidden = true, .height = (int)height});
    sgc_figure_window(figure, (sgc_xy){0, -height}, (sgc_xy){WIDTH, 0});
    for (size_t i = 0; i < stages->count; i++)
        add_box(&self, i);
    for (size_t i = 0; i < stages->wire_count; i++)
        add_wire(&self, stages->wires[i]);
    add_key(&self, key_y);
    free(self.gaps);
}

#include "marks.h"

#include "captions.h"
#include "layout.h"
#include "text.h"

#include "1_base/number.h"

#include <stdio.h>
#include <string.h>

void sgc_marks_add(sgc_marks *marks, const sgc_mark *mark)
{
    if (marks->count == SGC_MOST_MARKS) {
        size_t after_met = marks->count;
        while (after_met > 0 && !marks->each[after_met - 1].reading.met)
            after_met--;
        marks->left_out++;
        if (mark->reading.met || after_met == 0) {
            marks->failed_left_out += !mark->reading.met;
            return;
        }
        memmove(&marks->each[after_met - 1], &marks->each[after_met], (marks->count - after_met) * sizeof *mark);
        marks->count--;
    }
    marks->each[marks->count++] = *mark;
}

sgc_pen sgc_pen_for(sgc_figure *figure)
{
    if (figure->incomplete)
        return (sgc_pen){.figure = figure};
    return (sgc_pen){
        .figure = figure, .x = sgc_x_range(figure, 0), .y = sgc_y_range(&figure->panels[figure->count - 1])};
}

void sgc_pen_take(sgc_pen *pen, const sgc_marks *marks, size_t index)
{
    pen->mark = &marks->each[index];
    pen->number = index + 1;
}

static size_t colour_of(const sgc_mark *mark)
{
    return mark->reading.met ? SGC_GREEN : SGC_VERMILION;
}

/* Green letters are hard to read on grey. */
static size_t ink_of(const sgc_mark *mark)
{
    return mark->reading.met ? SGC_BLACK : SGC_VERMILION;
}

static void begin(const sgc_pen *pen, sgc_stroke stroke, size_t pattern)
{
    sgc_figure_series(pen->figure, (sgc_style){stroke, colour_of(pen->mark), pattern}, "%s", "");
}

static bool is_in_sight(const sgc_pen *pen, double level)
{
    double room = fmax(2 * (pen->y.high - pen->y.low), fmax(fabs(pen->y.low), fabs(pen->y.high)));
    return isfinite(level) && (!pen->mark->reading.met || (level > pen->y.low - room && level < pen->y.high + room));
}

void sgc_pen_limit(const sgc_pen *pen, double from, double to, double level)
{
    if (!is_in_sight(pen, level))
        return;
    begin(pen, SGC_LINE, 1);
    sgc_figure_point(pen->figure, from, level);
    sgc_figure_point(pen->figure, to, level);
}

void sgc_pen_forbid(const sgc_pen *pen, double from, double to, double level, bool above, bool upper)
{
    if (!is_in_sight(pen, level) || !(from < to))
        return;
    const sgc_mark *mark = pen->mark;
    double value = mark->reading.value;
    bool broken = !mark->reading.met && (upper ? value >= mark->wanted.high : value <= mark->wanted.low);
    double edge = above ? SGC_EDGE : -SGC_EDGE;
    const sgc_xy corners[] = {{from, level}, {to, level}, {to, edge}, {from, edge}};
    sgc_figure_series(pen->figure, (sgc_style){SGC_AREA, broken ? SGC_VERMILION : SGC_BLACK, 0}, "%s", "");
    for (size_t i = 0; i < SGC_COUNT(corners); i++)
        sgc_figure_point(pen->figure, corners[i].x, corners[i].y);
    sgc_pen_limit(pen, from, to, level);
}

void sgc_pen_reach(const sgc_pen *pen, sgc_xy point, sgc_xy limit)
{
    if (!is_in_sight(pen, limit.y) || (limit.x != point.x && !(limit.x >= pen->x.low && limit.x <= pen->x.high)))
        return;
    begin(pen, SGC_LINE, 2);
    sgc_figure_point(pen->figure, point.x, point.y);
    sgc_figure_point(pen->figure, limit.x, limit.y);
    begin(pen, SGC_OPEN_MARKERS, 1);
    sgc_figure_point(pen->figure, limit.x, limit.y);
}

typedef struct {
    char text[96];
} verdict;

static verdict verdict_of(const sgc_mark *mark)
{
    const char *unit = mark->wanted.unit;
    double margin = sgc_expectation_margin(&mark->wanted, mark->reading.value);
    verdict said;
    if (!isfinite(margin) || margin == 0)
        snprintf(said.text, sizeof said.text, "%s", mark->reading.met ? "met" : "FAILED");
    else
        snprintf(said.text, sizeof said.text, "%s %s%s%s", mark->reading.met ? "met by" : "FAILED by",
                 sgc_format_number(fabs(margin), 3).text, sgc_before_unit(unit), unit);
    return said;
}

void sgc_pen_point(const sgc_pen *pen, sgc_xy point)
{
    if (!isfinite(point.y))
        point.y = point.y < 0 ? pen->y.low : (pen->y.low + pen->y.high) / 2;
    begin(pen, SGC_MARKERS, 3);
    sgc_figure_point(pen->figure, point.x, point.y);
    if (!pen->mark->reading.met) {
        begin(pen, SGC_CROSSES, 0);
        sgc_figure_point(pen->figure, point.x, point.y);
    }
    sgc_figure_text(pen->figure, point, SGC_ABOVE_RIGHT, ink_of(pen->mark), "[%zu] %s", pen->number,
                    verdict_of(pen->mark).text);
}

static void add_key_line(sgc_figure *figure, int *lines, size_t ink, const char *text)
{
    sgc_figure_text(figure, (sgc_xy){1, -0.5 - (*lines)++}, SGC_RIGHT, ink, "%s", text);
}

/* What was measured gets a line of its own if it does not fit behind the expectation. */
static void add_key_entry(sgc_figure *figure, int *lines, const sgc_mark *mark, size_t number)
{
    char text[1024];
    int length = snprintf(text, sizeof text, "[%zu] %s: %.400s;", number, verdict_of(mark).text, mark->text);
    snprintf(text + length, sizeof text - (size_t)length, " measured %s", mark->reading.text);
    bool fits = sgc_count_glyphs(text) <= SGC_CAPTION_GLYPHS;
    if (!fits)
        text[length] = '\0';
    add_key_line(figure, lines, ink_of(mark), text);
    if (!fits)
        add_key_line(figure, lines, ink_of(mark), text + length + 1);
}

static void add_key(sgc_figure *figure, const sgc_marks *marks)
{
    int lines = 0;
    sgc_figure_panel(figure, "", NULL, (sgc_y_axis){.hidden = true});
    sgc_figure_part(figure);
    for (size_t i = 0; i < marks->count; i++)
        add_key_entry(figure, &lines, &marks->each[i], i + 1);
    char rest[96];
    snprintf(rest, sizeof rest, "Not drawn: %zu more, of which %zu failed", marks->left_out, marks->failed_left_out);
    if (marks->left_out)
        add_key_line(figure, &lines, marks->failed_left_out ? SGC_VERMILION : SGC_BLACK, rest);
    sgc_figure_window(figure, (sgc_xy){1, -lines}, (sgc_xy){10, 0});
    if (!figure->incomplete)
        figure->panels[figure->count - 1].axis.height = SGC_LINE_HEIGHT * lines;
}

void sgc_marks_finish(sgc_figure *figure, const sgc_marks *marks)
{
    if (marks->count || marks->left_out)
        add_key(figure, marks);
    sgc_place_captions(figure);
}

#include "layout.h"

#include "axes.h"
#include "text.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

enum { TITLE_LINES = 6, TEXT_COLUMNS = 79, SQUARE_HEIGHT = 440, BARE_MARGIN = 12, DIGIT_WIDTH = 8 };

size_t sgc_title_line_length(const char *text, int line)
{
    if (line + 1 == TITLE_LINES || sgc_count_glyphs(text) <= SGC_TITLE_GLYPHS)
        return strlen(text);
    const char *end = text, *after_space = NULL;
    for (size_t i = 0; i < SGC_TITLE_GLYPHS; i++)
        after_space = *sgc_next_glyph(&end).bytes == ' ' ? end : after_space;
    return (size_t)((after_space ? after_space : end) - text);
}

static int title_lines(const char *title)
{
    int lines = 0;
    for (; *title; lines++)
        title += sgc_title_line_length(title, lines);
    return lines;
}

int sgc_panel_height(const sgc_layout *page, const sgc_panel *panel)
{
    int height = panel->axis.height;
    if (!height && panel->axis.square)
        height = SQUARE_HEIGHT;
    if (!height)
        return page->panel;
    return page->text ? 2 + height / SGC_LINE_HEIGHT : height;
}

/* Each part ends with the ticks and the label of its x axis, which take the room of the bottom margin. */
int sgc_panel_drop(const sgc_figure *figure, const sgc_layout *page, size_t index)
{
    int drop = page->top;
    for (size_t i = 1; i <= index; i++)
        drop +=
            sgc_panel_height(page, &figure->panels[i - 1]) + page->gap + (figure->panels[i].parted ? page->bottom : 0);
    return drop;
}

/* What the margins must hold, over all panels. */
typedef struct {
    int legend_glyphs, legend_entries, level_glyphs, tick_glyphs;
    bool framed;
} needs;

static int widest(int so_far, const char *text, int most)
{
    return (int)fmin(fmax(so_far, (double)sgc_count_glyphs(text)), most);
}

/* The longest number on a panel's y axis. */
static int tick_glyphs(int so_far, const sgc_panel *panel)
{
    sgc_axis_range y = sgc_y_range(panel);
    double interval = sgc_tick_interval(y, panel->axis.degrees, 7), first = ceil(y.low / interval);
    for (int i = 0; i < 8 && (first + i) * interval <= y.high; i++) {
        char tick[32];
        snprintf(tick, sizeof tick, "%.8g", (first + i) * interval);
        so_far = widest(so_far, tick, SGC_AXIS_GLYPHS);
    }
    return so_far;
}

static needs needs_of(const sgc_figure *figure)
{
    needs found = {0};
    for (const sgc_panel *panel = figure->panels; panel != figure->panels + figure->count; panel++) {
        int entries = 0;
        for (size_t i = 0; i < panel->count; i++) {
            const char *label = panel->series[i].count ? panel->series[i].label : "";
            found.legend_glyphs = widest(found.legend_glyphs, label, SGC_LEGEND_GLYPHS);
            entries += *label != 0;
        }
        for (size_t i = 0; i < panel->caption_count; i++)
            if (panel->captions[i].names_level)
                found.level_glyphs = widest(found.level_glyphs, panel->captions[i].text, SGC_AXIS_GLYPHS);
        found.legend_entries = entries > found.legend_entries ? entries : found.legend_entries;
        found.tick_glyphs = tick_glyphs(found.tick_glyphs, panel);
        found.framed = found.framed || !panel->axis.hidden;
    }
    return found;
}

static sgc_layout lay_out_text(const sgc_figure *figure, needs need)
{
    sgc_layout page = {.text = true, .width = TEXT_COLUMNS, .right = 3, .top = 2, .bottom = 3, .gap = 4};
    page.left = need.framed ? (int)fmax(9, need.level_glyphs + 2) : 1;
    page.panel = figure->count == 1 ? 16 : 11;
    return page;
}

static sgc_layout lay_out_drawing(const sgc_figure *figure, needs need)
{
    sgc_layout page = {
        .width = SGC_PAGE_WIDTH, .left = BARE_MARGIN, .right = BARE_MARGIN, .bottom = BARE_MARGIN, .gap = 16};
    page.top = *figure->title ? 22 + SGC_LINE_HEIGHT * title_lines(figure->title) : BARE_MARGIN;
    page.panel = (int)fmax(figure->count == 1 ? 270 : 200, 24 * need.legend_entries + 10);
    if (need.framed) {
        page.left = (int)fmax(90, 50 + fmax(SGC_GLYPH_WIDTH * need.level_glyphs, DIGIT_WIDTH * need.tick_glyphs));
        page.bottom = 58;
    }
    if (need.framed || need.legend_entries)
        page.right = 80 + SGC_GLYPH_WIDTH * (int)fmax(need.legend_glyphs, 18);
    return page;
}

sgc_layout sgc_lay_out(const sgc_figure *figure, bool text)
{
    sgc_layout page = text ? lay_out_text(figure, needs_of(figure)) : lay_out_drawing(figure, needs_of(figure));
    size_t last = figure->count ? figure->count - 1 : 0;
    int height = figure->count ? sgc_panel_height(&page, &figure->panels[last]) : page.panel;
    page.height = sgc_panel_drop(figure, &page, last) + height + page.bottom;
    return page;
}

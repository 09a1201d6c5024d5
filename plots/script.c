#include "script.h"

#include "axes.h"
#include "layout.h"
#include "text.h"

#include "1_base/number.h"

#include <math.h>
#include <string.h>

#define EXACT(value) (sgc_format_number((value), 15).text)

typedef struct {
    FILE *script;
    const sgc_figure *figure;
    bool text;
    sgc_layout page;
    sgc_axis_range x;
} script_writer;

/* Every ASCII character but a letter is an octal escape, so that nothing can end the string or be expanded in it. */
static void write_escaped(FILE *script, const char *text, size_t most_glyphs)
{
    size_t kept = sgc_count_glyphs(text) > most_glyphs ? most_glyphs - 3 : most_glyphs;
    for (size_t i = 0; *text && i < kept; i++) {
        sgc_glyph glyph = sgc_next_glyph(&text);
        unsigned char first = (unsigned char)glyph.bytes[0];
        if (first >= 0x80 || ((first | 0x20) >= 'a' && (first | 0x20) <= 'z'))
            fputs(glyph.bytes, script);
        else
            fprintf(script, "\\%03o", first);
        /* gnuplot copies "&#x" and "]]>" into SVG as they are, and reads escapes in some texts a second time.
         * A word joiner, which is invisible, breaks these up.
         */
        if ((first == '&' && *text == '#') || (first == ']' && *text == '>') || (first == '\\' && *text))
            fputs("\xE2\x81\xA0", script);
    }
    fputs(*text ? "..." : "", script);
}

static void write_string(FILE *script, const char *command, const char *text, size_t most_glyphs)
{
    fprintf(script, "%s \"", command);
    write_escaped(script, text, most_glyphs);
    fputc('"', script);
}

static void write_title(const script_writer *self)
{
    const char *title = self->figure->title;
    /* Beside a wide margin of named levels, a whole line would run off the page. */
    int left = (int)fmin(self->page.left, 90);
    for (int line = 0; *title; line++) {
        char label[32], text[sizeof self->figure->title];
        size_t length = sgc_title_line_length(title, line);
        snprintf(label, sizeof label, "set label %d", 10 + line);
        snprintf(text, sizeof text, "%.*s", (int)length, title);
        write_string(self->script, label, text, SGC_TITLE_GLYPHS);
        fprintf(self->script, " at screen %d./%d, screen 1-%d./%d\n", left, self->page.width,
                SGC_LINE_HEIGHT * (line + 1), self->page.height);
        title += length;
    }
}

static void write_terminal(FILE *script, sgc_medium medium, sgc_layout page)
{
    fputs("set encoding utf8\nset terminal ", script);
    if (medium == SGC_SVG)
        fprintf(script, "svg size %d,%d dynamic font 'Arial,13'", page.width, page.height);
    else if (medium == SGC_PNG)
        fprintf(script, "pngcairo size %d,%d font 'sans,9' fontscale 1.5 linewidth 1.5 pointscale 1.5",
                page.width * 3 / 2, page.height * 3 / 2);
    else if (medium == SGC_PDF)
        fprintf(script, "pdfcairo size %d/96.,%d/96. font 'sans,13'", page.width, page.height);
    else
        fprintf(script, "dumb nofeed size %d,%d", page.width, page.height);
    fputs(medium == SGC_TERMINAL ? " noenhanced\nunset key\n"
                                 : " noenhanced background '#ffffff'\nset border lc '#555555'\n"
                                   "set grid xtics ytics lt 1 lw 0.6 lc '#d8d8d8', lt 1 lw 0.4 lc '#ececec'\n"
                                   "set key at graph 1.01,1 left top Left reverse samplen 3 spacing 1.15\n",
          script);
}

static bool is_rule(sgc_stroke stroke)
{
    return stroke == SGC_LEVELS || stroke == SGC_UPRIGHTS;
}

/* Text has no room for rules and underlays. */
static bool is_drawn(const script_writer *self, const sgc_series *series)
{
    sgc_stroke stroke = series->style.stroke;
    return series->count && !(self->text && (is_rule(stroke) || stroke == SGC_BROAD_LINE || stroke == SGC_AREA));
}

static char text_symbol(sgc_style style)
{
    static const char symbols[] = {[SGC_LINE] = '.',         [SGC_STEPS] = '*',   [SGC_MARKERS] = '*',
                                   [SGC_OPEN_MARKERS] = 'o', [SGC_CROSSES] = 'X', [SGC_SOLID_AREA] = '#'};
    return symbols[style.stroke];
}

static const char *line_width(sgc_stroke stroke)
{
    if (stroke == SGC_BROAD_LINE)
        return "5";
    return is_rule(stroke) ? "0.8" : "1.5";
}

static const char *const colours[SGC_COLOURS] = {"0072B2", "D55E00", "009E73", "CC79A7", "E69F00", "56B4E9", "000000"};

static void write_style(FILE *script, sgc_style style)
{
    static const char *const dashes[] = {"solid", "(8,5)", "(2,4)", "(10,4,2,4)", "(16,6)", "(8,4,2,4,2,4)"};
    static const int filled_markers[] = {7, 5, 9, 13, 11, 15}; /* the open one comes just before each */
    const char *dash = dashes[style.pattern % SGC_COUNT(dashes)];
    int marker = filled_markers[style.pattern % SGC_COUNT(filled_markers)];
    if (style.stroke == SGC_MARKERS || style.stroke == SGC_OPEN_MARKERS)
        fprintf(script, "points ps 0.7 lw 1.4 pt %d", marker - (style.stroke == SGC_OPEN_MARKERS));
    else if (style.stroke == SGC_CROSSES)
        fprintf(script, "points ps 1 lw 1.5 pt %d", style.pattern == 1 ? 1 : 2);
    else if (sgc_is_area(style.stroke))
        fprintf(script, "filledcurves closed fs transparent solid %s noborder",
                style.stroke == SGC_AREA ? "0.16" : "0.85");
    else
        fprintf(script, "lines dt %s lw %s", dash, line_width(style.stroke));
    fprintf(script, " lc rgb '#%s%s'", style.stroke == SGC_BROAD_LINE ? "80" : "", colours[style.colour % SGC_COLOURS]);
}

static void write_point(FILE *script, double x, double y)
{
    fprintf(script, "%s %s\n", EXACT(x), EXACT(y));
}

static void write_data(const script_writer *self, const sgc_series *series, sgc_axis_range y)
{
    sgc_stroke stroke = series->style.stroke;
    for (size_t i = 0; i < series->count; i++) {
        sgc_xy at = series->points[i];
        if (isnan(at.x)) {
            fputc('\n', self->script);
            continue;
        }
        if (sgc_is_area(stroke))
            at = (sgc_xy){fmin(fmax(at.x, self->x.low), self->x.high), fmin(fmax(at.y, y.low), y.high)};
        if (is_rule(stroke)) {
            bool level = stroke == SGC_LEVELS;
            write_point(self->script, level ? self->x.low : at.x, level ? at.y : y.low);
            write_point(self->script, level ? self->x.high : at.x, level ? at.y : y.high);
            fputc('\n', self->script);
            continue;
        }
        if (stroke == SGC_STEPS && i > 0 && !self->text && islessgreater(at.y, series->points[i - 1].y))
            write_point(self->script, at.x, series->points[i - 1].y);
        write_point(self->script, at.x, at.y);
    }
    fputs("e\n", self->script);
}

/* Text cannot be turned, so the y axis's label and the legend stand above the panel. */
static void write_text_heading(const script_writer *self, const sgc_panel *panel)
{
    write_string(self->script, "set label 1", panel->label, SGC_AXIS_GLYPHS);
    for (const sgc_series *series = panel->series; series != panel->series + panel->count; series++) {
        if (is_drawn(self, series) && *series->label) {
            fprintf(self->script, ".'  %c '", text_symbol(series->style));
            write_string(self->script, ".", series->label, SGC_LEGEND_GLYPHS);
        }
    }
    fputs(" at graph 0,1 offset -7,1\n", self->script);
}

/* Over a few decades, labels at the powers of ten alone would be too few to read a frequency from. */
static void write_log_ticks(const script_writer *self)
{
    static const int factors[] = {2, 5};
    fputs(self->text ? "set xtics autofreq\n" : "set xtics autofreq\nset mxtics 10\nset grid mxtics\n", self->script);
    int first = (int)floor(log10(self->x.low)), last = (int)floor(log10(self->x.high));
    for (int power = first; self->x.high < 2000 * self->x.low && power <= last; power++)
        for (size_t i = 0; i < SGC_COUNT(factors); i++)
            fprintf(self->script, "set xtics add (%de%d)\n", factors[i], power);
}

static void write_x_ticks(const script_writer *self)
{
    if (self->figure->log_x)
        write_log_ticks(self);
    else
        fprintf(self->script, "set xtics %s\n", EXACT(sgc_tick_interval(self->x, false, self->text ? 7 : 10)));
}

static void write_y_ticks(const script_writer *self, const sgc_panel *panel, sgc_axis_range y)
{
    bool named = false;
    for (const sgc_caption *level = panel->captions; level != panel->captions + panel->caption_count; level++) {
        if (!level->names_level || !isfinite(level->at.y))
            continue;
        /* gnuplot reads the name as a format. */
        char name[2 * sizeof level->text], *end = name;
        for (const char *from = level->text; *from; from++) {
            *end++ = *from;
            if (*from == '%')
                *end++ = '%';
        }
        *end = 0;
        write_string(self->script, named ? "," : "set ytics (", name, SGC_AXIS_GLYPHS);
        fprintf(self->script, " %s", EXACT(level->at.y));
        named = true;
    }
    if (named)
        fputs(")\n", self->script);
    else
        fprintf(self->script, "set ytics %s\n", EXACT(sgc_tick_interval(y, panel->axis.degrees, self->text ? 5 : 7)));
}

static void write_captions(const script_writer *self, const sgc_panel *panel, sgc_axis_range y)
{
    static const char *const places[] = {
        [SGC_ON] = "center",
        [SGC_ABOVE] = "center offset 0,0.8",
        [SGC_BELOW] = "center offset 0,-0.8",
        [SGC_LEFT] = "right offset -0.8,0",
        [SGC_RIGHT] = "left offset 0.8,0",
        [SGC_ABOVE_LEFT] = "right offset -0.6,0.7",
        [SGC_ABOVE_RIGHT] = "left offset 0.6,0.7",
        [SGC_BELOW_LEFT] = "right offset -0.6,-0.7",
        [SGC_BELOW_RIGHT] = "left offset 0.6,-0.7",
    };
    for (size_t i = 0; i < panel->caption_count; i++) {
        const sgc_caption *caption = &panel->captions[i];
        sgc_xy at = caption->at;
        if (caption->names_level || !(at.x >= self->x.low && at.x <= self->x.high && at.y >= y.low && at.y <= y.high))
            continue;
        fprintf(self->script, "set label %zu", 100 + i);
        write_string(self->script, "", caption->text, SGC_CAPTION_GLYPHS);
        fprintf(self->script, " at %s,%s %s front tc rgb '#%s'\n", EXACT(at.x), EXACT(at.y), places[caption->side],
                colours[caption->colour % SGC_COLOURS]);
    }
}

static void write_frame(const script_writer *self, size_t index, sgc_axis_range y)
{
    FILE *script = self->script;
    const sgc_layout *page = &self->page;
    const sgc_panel *panel = &self->figure->panels[index];
    bool last = index + 1 == self->figure->count || panel[1].parted;
    int top = page->height - sgc_panel_drop(self->figure, page, index), bottom = top - sgc_panel_height(page, panel);
    fprintf(script, "set tmargin at screen %d./%d\nset bmargin at screen %d./%d\n", top, page->height, bottom,
            page->height);
    fprintf(script, "set yrange [%s:%s]\nset border %d\n", EXACT(y.low), EXACT(y.high), panel->axis.hidden ? 0 : 31);
    if (panel->axis.hidden) {
        fputs("unset xtics\nunset ytics\n", script);
        return;
    }
    write_x_ticks(self);
    write_y_ticks(self, panel, y);
    fputs(self->text ? "set tics nomirror scale 0\n" : "set tics nomirror out scale 0.5,0.25 textcolor '#222222'\n",
          script);
    fprintf(script, "set format x '%s'\n", last || self->text ? "%.8g" : "");
    /* gnuplot would place an xlabel off the page. */
    write_string(script, "set label 3", last ? self->figure->x_label : "", SGC_AXIS_GLYPHS);
    fprintf(script, " at graph 0.5, screen %d./%d center\n", bottom - page->bottom + (self->text ? 0 : 13),
            page->height);
    if (self->text) {
        write_text_heading(self, panel);
        return;
    }
    write_string(script, "set label 1", panel->label, SGC_AXIS_GLYPHS);
    fprintf(script, " at screen 18./%d, graph 0.5 center rotate by 90\n", page->width);
}

/* Its width over its height. A character is about twice as high as it is wide. */
static double aspect_of(const script_writer *self, const sgc_panel *panel)
{
    const sgc_layout *page = &self->page;
    return (page->width - page->left - page->right) / (sgc_panel_height(page, panel) * (self->text ? 2.0 : 1.0));
}

static void write_panel(const script_writer *self, size_t index)
{
    const sgc_panel *panel = &self->figure->panels[index];
    sgc_axis_range y = sgc_y_range(panel);
    if (panel->axis.square)
        y = sgc_range_of_at_least(y, (self->x.high - self->x.low) / aspect_of(self, panel));
    write_frame(self, index, y);
    write_captions(self, panel, y);
    /* The first curve is invisible: it lets a panel without data be drawn. */
    fprintf(self->script, "plot %s notitle with lines lt nodraw", EXACT(y.low - (y.high - y.low)));
    for (const sgc_series *series = panel->series; series != panel->series + panel->count; series++) {
        if (!is_drawn(self, series))
            continue;
        write_string(self->script, ", '-' title", series->label, SGC_LEGEND_GLYPHS);
        fputs(" with ", self->script);
        if (self->text)
            fprintf(self->script, "points pt '%c'", text_symbol(series->style));
        else
            write_style(self->script, series->style);
    }
    fputc('\n', self->script);
    for (size_t i = 0; i < panel->count; i++)
        if (is_drawn(self, &panel->series[i]))
            write_data(self, &panel->series[i], y);
    fputs("unset label\n", self->script);
}

static void write_x_axis(script_writer *self, size_t first)
{
    self->x = sgc_x_range(self->figure, first);
    const sgc_panel *panel = &self->figure->panels[first];
    if (panel->axis.square) {
        sgc_axis_range y = sgc_y_range(panel);
        self->x = sgc_range_of_at_least(self->x, (y.high - y.low) * aspect_of(self, panel));
    }
    fprintf(self->script, "set xrange [%s:%s]\n", EXACT(self->x.low), EXACT(self->x.high));
    fputs(self->figure->log_x ? "set logscale x\n" : "", self->script);
}

void sgc_write_script(FILE *script, const sgc_figure *figure, sgc_medium medium)
{
    bool text = medium == SGC_TERMINAL;
    script_writer self = {script, figure, text, sgc_lay_out(figure, text), {0, 0}};
    const sgc_layout *page = &self.page;
    write_terminal(script, medium, *page);
    fprintf(script, "set lmargin at screen %d./%d\nset rmargin at screen %d./%d\n", page->left, page->width,
            page->width - page->right, page->width);
    fputs("set format y '%.8g'\nset clip two\n", script);
    if (!text)
        write_title(&self);
    fputs("set multiplot\n", script);
    for (size_t i = 0; i < figure->count; i++) {
        if (i == 0 || figure->panels[i].parted)
            write_x_axis(&self, i);
        write_panel(&self, i);
    }
    fputs("unset multiplot\n", script);
}

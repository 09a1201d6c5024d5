/* Where the parts of a figure lie on its page. */
#ifndef SGC_PLOTS_LAYOUT_H
#define SGC_PLOTS_LAYOUT_H

#include "figure.h"

/* The most characters that each text shows. */
enum { SGC_TITLE_GLYPHS = 100, SGC_AXIS_GLYPHS = 34, SGC_LEGEND_GLYPHS = 32, SGC_CAPTION_GLYPHS = 110 };

/* In pixels, or for text in characters. */
typedef struct {
    bool text;
    int width, height;
    int left, right, top, bottom; /* the margins around all panels */
    int panel, gap;
} sgc_layout;

sgc_layout sgc_lay_out(const sgc_figure *figure, bool text);

int sgc_panel_height(const sgc_layout *page, const sgc_panel *panel);

/* From the top of the page to that of a panel. */
int sgc_panel_drop(const sgc_figure *figure, const sgc_layout *page, size_t index);

/* The bytes in the next line of a title. It ends at a space, unless it is the last or has none. */
size_t sgc_title_line_length(const char *text, int line);

#endif

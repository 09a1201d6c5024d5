#include "shapes.h"

#include "text.h"

#include <string.h>

void sgc_figure_rectangle(sgc_figure *figure, sgc_xy corner, sgc_xy opposite)
{
    sgc_figure_gap(figure);
    sgc_figure_point(figure, corner.x, corner.y);
    sgc_figure_point(figure, opposite.x, corner.y);
    sgc_figure_point(figure, opposite.x, opposite.y);
    sgc_figure_point(figure, corner.x, opposite.y);
    sgc_figure_point(figure, corner.x, corner.y);
}

sgc_short_name sgc_shorten_name(const char *name, size_t most_glyphs)
{
    const char *slash = strrchr(name, '/');
    name = slash ? slash + 1 : name;
    sgc_short_name shown = {""};
    size_t count = sgc_count_glyphs(name), head = count > most_glyphs ? most_glyphs / 4 : count;
    size_t tail = count > most_glyphs ? count - (most_glyphs - head - 3) : count;
    for (size_t i = 0; i < count; i++) {
        sgc_glyph glyph = sgc_next_glyph(&name);
        size_t length = strlen(shown.text);
        if (i <= head || i >= tail)
            snprintf(shown.text + length, sizeof shown.text - length, "%s", i == head ? "..." : glyph.bytes);
    }
    return shown;
}

#include "support/support.h"

#include "axes.h"
#include "gnuplot.h"

static const char *drawn(sgc_figure *figure, sgc_medium medium)
{
    char *drawing = sgc_figure_draw(figure, medium, NULL, &error);
    ASSERT_OK(drawing);
    return keep_until_the_end(drawing);
}

static void add_box(sgc_figure *figure, sgc_xy low, sgc_xy high)
{
    sgc_figure_point(figure, low.x, low.y);
    sgc_figure_point(figure, high.x, low.y);
    sgc_figure_point(figure, high.x, high.y);
    sgc_figure_point(figure, low.x, high.y);
    sgc_figure_gap(figure);
}

START_TEST(an_area_to_the_edge_and_a_text_leave_the_axes_to_the_points)
{
    sgc_figure figure;
    sgc_figure_start(&figure, "", "x", true);
    sgc_figure_panel(&figure, "y", NULL, (sgc_y_axis){0});
    sgc_figure_series(&figure, (sgc_style){SGC_AREA, SGC_VERMILION, 0}, "mask");
    add_box(&figure, (sgc_xy){0, 50}, (sgc_xy){10, SGC_EDGE});
    sgc_figure_series(&figure, (sgc_style){SGC_LINE, SGC_BLUE, 0}, "curve");
    sgc_figure_point(&figure, 1, 0);
    sgc_figure_point(&figure, 100, 100);
    sgc_figure_text(&figure, (sgc_xy){10, 40}, SGC_BELOW, SGC_BLACK, "inside");
    sgc_figure_text(&figure, (sgc_xy){10, 400}, SGC_BELOW, SGC_BLACK, "outside");
    ASSERT_NEAR(sgc_y_range(figure.panels).high, 106, 1e-9);
    const char *svg = drawn(&figure, SGC_SVG);
    ASSERT_CONTAINS(svg, "<polygon");
    ASSERT_CONTAINS(svg, ">inside<");
    ck_assert_ptr_null(strstr(svg, "outside"));
    sgc_figure_window(&figure, (sgc_xy){2, 0}, (sgc_xy){3, 500});
    ASSERT_NEAR(sgc_x_range(&figure, 0).low, 2, 0);
    ASSERT_NEAR(sgc_y_range(figure.panels).high, 500, 0);
    sgc_figure_free(&figure);
}

START_TEST(names_and_texts_stay_text)
{
    sgc_figure figure;
    sgc_figure_start(&figure, "", "x", false);
    sgc_figure_panel(&figure, "", NULL, (sgc_y_axis){0});
    sgc_figure_series(&figure, (sgc_style){SGC_SOLID_AREA, SGC_BLUE, 0}, "%s", "");
    add_box(&figure, (sgc_xy){0, 0.6}, (sgc_xy){3, 1.4});
    sgc_figure_name_level(&figure, 1, "5 %s \"a_b\" `c`");
    sgc_figure_text(&figure, (sgc_xy){1, 1}, SGC_ON, SGC_BLACK, "%s", "$d @e <f>");
    const char *svg = drawn(&figure, SGC_SVG);
    ASSERT_CONTAINS(svg, ">5 %s \"a_b\" `c`<");
    ASSERT_CONTAINS(svg, ">$d @e &lt;f><");
    ASSERT_CONTAINS(drawn(&figure, SGC_TERMINAL), "5 %s \"a_b\" `c`");
    sgc_figure_free(&figure);
}

START_TEST(a_square_panel_has_one_scale)
{
    sgc_figure figure;
    sgc_figure_start(&figure, "", "x", false);
    sgc_figure_panel(&figure, "y", NULL, (sgc_y_axis){.square = true});
    sgc_figure_window(&figure, (sgc_xy){-9, -1}, (sgc_xy){9, 1});
    static const char *const names[] = {"zero", "east", "north"};
    double x[3], y[3];
    for (size_t i = 0; i < 3; i++)
        sgc_figure_text(&figure, (sgc_xy){i == 1 ? 5 : 0, i == 2 ? 5 : 0}, SGC_ON, SGC_BLACK, "%s", names[i]);
    const char *svg = drawn(&figure, SGC_SVG);
    for (size_t i = 0; i < 3; i++) {
        const char *place = strstr(svg, names[i]);
        ck_assert_ptr_nonnull(place);
        while (strncmp(place, "translate(", 10) != 0)
            place--;
        char *comma;
        x[i] = strtod(place + 10, &comma);
        y[i] = strtod(comma + 1, NULL);
    }
    ASSERT_NEAR(x[1] - x[0], y[0] - y[2], 0.5);
    sgc_figure_free(&figure);
}

SUITE(an_area_to_the_edge_and_a_text_leave_the_axes_to_the_points, names_and_texts_stay_text,
      a_square_panel_has_one_scale)

#include "support/support.h"

#include "1_base/process.h"
#include "envelope.h"

#include <sigchain/plot.h>

static bool plot(const char *title, const sgc_port *columns, size_t count, size_t rows, const char *path)
{
    sgc_trace_plot *trace = sgc_trace_plot_new(title, columns, count, &error);
    ASSERT_OK(trace);
    for (size_t row = 0; row < rows; row++) {
        double wave = 100 * sin(0.05 * (double)row), values[] = {round(wave), wave, round(wave) - wave, wave / 9, 3};
        sgc_trace_plot_add(trace, 0.01 * (double)row, values);
    }
    bool saved = sgc_trace_plot_save(trace, path, &error);
    sgc_trace_plot_free(trace);
    return saved;
}

static const sgc_port mixed[] = {{.name = "y", .unit = "counts", .integer = true},
                                 {.name = "y_ref", .unit = "counts"},
                                 {.name = "y_error", .unit = "counts"},
                                 {.name = "in1", .unit = "V"},
                                 {.name = "track_error", .unit = "V"}};

START_TEST(each_unit_and_the_errors_have_a_panel)
{
    ASSERT_OK(plot("Title", mixed, SGC_COUNT(mixed), 300, "a.svg"));
    static const char *const in_order[] = {">y (counts)<",  ">y_ref<",          ">Value (V)<",
                                           ">track_error<", ">Error (counts)<", ">y_error<"};
    const char *svg = read_text("a.svg");
    ASSERT_CONTAINS(svg, ">Time (s)<");
    for (size_t i = 0; i < SGC_COUNT(in_order); i++) {
        ASSERT_CONTAINS(svg, in_order[i]);
        svg = strstr(svg, in_order[i]);
    }
}
END_TEST

START_TEST(the_ending_chooses_the_format)
{
    ASSERT_OK(plot("", mixed, 3, 50, "a.PNG") && plot("", mixed, 3, 50, "a.pdf"));
    ck_assert_mem_eq(read_text("a.PNG"), "\x89PNG", 4);
    ck_assert_mem_eq(read_text("a.pdf"), "%PDF", 4);
    ASSERT_REFUSED(plot("", mixed, 3, 50, "a.gif"), "a.gif: a figure's name ends in .svg, .png or .pdf");
    ck_assert_uint_eq(count_files(), 2);
}
END_TEST

START_TEST(no_rows_and_one_row_are_drawn)
{
    for (size_t rows = 0; rows <= 1; rows++) {
        ASSERT_OK(plot("", mixed, SGC_COUNT(mixed), rows, "a.svg"));
        ASSERT_CONTAINS(read_text("a.svg"), "</svg>");
    }
}
END_TEST

/* The texts of an SVG file as an XML parser reads them, one to a line, without word joiners. */
static void assert_shown(const char *path, const char *wanted, int times)
{
    static const char program[] = "import sys, xml.etree.ElementTree as x\n"
                                  "for e in x.parse(sys.argv[1]).iterfind('.//{*}text'):\n"
                                  "    text = ''.join(e.itertext()).strip().replace('\\u2060', '')\n"
                                  "    sys.stdout.buffer.write(text.encode() + b'\\n')\n";
    sgc_process parser = {(const char *const[]){"python3", "-c", program, path, NULL}, NULL, 0, 20, 1 << 20, false};
    sgc_process_result result;
    ASSERT_OK(sgc_process_run(&parser, &result, &error));
    int found = 0;
    for (const char *at = result.out.bytes; (at = strstr(at, wanted)); at++)
        found++;
    ck_assert_msg(found == times, "%d of \"%s\" in %s", found, wanted, result.out.bytes);
    sgc_process_result_free(&result);
}

START_TEST(names_stay_text)
{
    static const char *const names[][2] = {
        {"a'b\"c `touch x` @m", "a'b\"c `touch x` @m"},
        {"<script>&#x; ]]> 5%s", "<script>&#x; ]]> 5%s"},
        {"a_b^{c}\\n\\101\\U+221E#", "a_b^{c}\\n\\101\\U+221E#"},
        {"two\nlines \xC2\xB5 \xFF\xED\xA0", "two lines \xC2\xB5 \xEF\xBF\xBD\xEF\xBF\xBD\xEF\xBF\xBD"},
    };
    for (size_t i = 0; i < SGC_COUNT(names); i++) {
        sgc_port column = {.name = names[i][0], .unit = "V"};
        ASSERT_OK(plot(names[i][0], &column, 1, 5, "it's `a`.svg"));
        assert_shown("it's `a`.svg", names[i][1], 3); /* title, axis and legend */
        ck_assert_uint_eq(count_files(), 1);
    }
}
END_TEST

START_TEST(without_gnuplot_the_message_says_what_to_install)
{
    ck_assert_int_eq(setenv("PATH", ".", 1), 0);
    ASSERT_REFUSED(plot("", mixed, 1, 5, "a.svg"), "apt-get install gnuplot-nox");
    ck_assert_uint_eq(count_files(), 0);
}
END_TEST

START_TEST(single_spikes_survive_among_a_million_samples)
{
    static sgc_envelope envelope;
    for (int i = 0; i < 1000000; i++)
        sgc_envelope_add(&envelope, i, i == 123457 ? 9 : i == 999990 ? -7 : i % 2);
    sgc_figure figure;
    sgc_figure_start(&figure, "", "", false);
    sgc_figure_panel(&figure, "", "", (sgc_y_axis){0});
    sgc_envelope_draw(&envelope, &figure, (sgc_style){0}, "");
    const sgc_series *series = figure.panels[0].series;
    ck_assert_uint_le(series->count, 2 * SGC_ENVELOPE_SPANS + 2);
    int spikes = 0;
    for (size_t i = 1; i < series->count; i++) {
        sgc_xy at = series->points[i];
        ASSERT_QUIETLY(at.x >= series->points[i - 1].x, "time runs backwards at %zu", i);
        spikes += (at.x == 123457 && at.y == 9) || (at.x == 999990 && at.y == -7);
    }
    ck_assert_int_eq(spikes, 2);
    ASSERT_NEAR(series->points[series->count - 1].x, 999999, 0);
    sgc_figure_free(&figure);
}
END_TEST

SUITE(each_unit_and_the_errors_have_a_panel, the_ending_chooses_the_format, no_rows_and_one_row_are_drawn,
      names_stay_text, without_gnuplot_the_message_says_what_to_install, single_spikes_survive_among_a_million_samples)

/* The chapter that opens a report with what changed: a sentence, a table, and then the evidence. */
#include "report/baseline_figures.h"
#include "report/html.h"
#include "report/section.h"
#include "text.h"

#include "1_base/markup.h"

#include <inttypes.h>
#include <string.h>

/* A value of more characters than this is folded away. */
enum { LONG_VALUE = 400 };

static void write_sentence(FILE *html, const sgc_changes *changes)
{
    bool one_name = strcmp(changes->names[SGC_BEFORE], changes->names[SGC_AFTER]) == 0;
    fputs(one_name ? "<p>In " : "<p>From ", html);
    sgc_html_element(html, "b", changes->names[SGC_BEFORE]);
    if (!one_name) {
        fputs(" to ", html);
        sgc_html_element(html, "b", changes->names[SGC_AFTER]);
    }
    fputs(", ", html);
    sgc_write_markup_text(html, changes->summary);
    fputs("</p>\n", html);
}

static void start_row(FILE *html, sgc_trend trend)
{
    static const char *const badges[SGC_TRENDS] = {"failed\">WORSE", "passed\">better", "warning\">changed",
                                                   "undecided\">not compared", "note\">unchanged"};
    fprintf(html, "\n<tr><td><span class=\"badge %s</span>", badges[trend]);
}

static void write_change(FILE *html, const sgc_figure_change *change)
{
    start_row(html, change->trend);
    sgc_html_element(html, "td", change->name);
    for (size_t side = 0; side < SGC_VERSIONS; side++)
        sgc_html_element(html, "td class=number", change->texts[side]);
    sgc_html_element(html, "td class=number", change->amount);
}

static bool says_the_same_twice(const sgc_figure_change *change)
{
    bool has_nothing = isnan(change->values[SGC_AFTER]) && strcmp(change->key, "expectation") != 0;
    return (change->trend == SGC_UNCHANGED || (change->trend == SGC_NOT_COMPARED && has_nothing)) &&
           strcmp(change->texts[SGC_BEFORE], change->texts[SGC_AFTER]) == 0;
}

/* Figures that read the same on both sides share a row, so that the others stand out. */
static void write_trend(FILE *html, const sgc_changes *changes, sgc_trend trend)
{
    const sgc_figure_change *end = changes->figures + changes->figure_count;
    for (const sgc_figure_change *each = changes->figures; each != end; each++)
        if (each->trend == trend && !says_the_same_twice(each))
            write_change(html, each);
    const char *opening = trend == SGC_NOT_COMPARED ? "<td colspan=4>Not established: " : "<td colspan=4>";
    size_t listed = 0;
    for (const sgc_figure_change *each = changes->figures; each != end; each++) {
        if (each->trend != trend || !says_the_same_twice(each))
            continue;
        if (!listed)
            start_row(html, trend);
        fputs(listed++ ? "; " : opening, html);
        sgc_write_markup_text(html, each->name);
        bool has_value = *each->texts[SGC_AFTER] && !isnan(each->values[SGC_AFTER]);
        if (has_value) {
            fputs(": ", html);
            sgc_html_element(html, "b", each->texts[SGC_AFTER]);
        }
    }
}

static void write_bits(FILE *html, const sgc_changes *changes)
{
    const sgc_comparison_errors *errors = &changes->errors;
    start_row(html, changes->bits);
    fputs("<td colspan=4>Bit for bit", html);
    if (changes->bits == SGC_CHANGED)
        fprintf(html, ": the outputs differ on %" PRIu64 " of %" PRIu64 " ticks of hostile inputs, by up to %s LSB.",
                errors->differing, errors->samples, SGC_NUMBER(errors->max_error));
    else if (changes->bits == SGC_UNCHANGED)
        fprintf(html, ": the same on all %" PRIu64 " ticks of %zu hostile inputs. That is a search, not a proof.",
                errors->samples, changes->sequences);
}

static void write_table(FILE *html, const sgc_changes *changes)
{
    sgc_html_table(html, "Verdict|Figure|>Before|>After|>Change");
    for (size_t trend = 0; trend < SGC_TRENDS; trend++) {
        write_trend(html, changes, (sgc_trend)trend);
        if (changes->bits == trend)
            write_bits(html, changes);
    }
    sgc_html_end_table(html);
}

static void write_remarks(FILE *html, const sgc_changes *changes)
{
    const sgc_survey *after = &changes->versions[SGC_AFTER];
    fputs("<p class=quiet>", html);
    if (after->bode) {
        fputs("The response and the bounds run from ", html);
        sgc_html_element(html, "code", after->bode->path.from);
        fputs(" to ", html);
        sgc_html_element(html, "code", after->bode->path.to);
        fputs(". ", html);
    }
    if (!isnan(after->merits[SGC_MERIT_CODE].value) && after->merits[SGC_MERIT_CODE].applies)
        fprintf(html, "The cost is measured on %s. ", changes->target);
    fputs("Better and worse tell the direction alone, and do not decide the verdict above.</p>\n", html);
    for (size_t i = 0; sgc_notes_at(&changes->notes, i); i++)
        sgc_html_element(html, "p class=quiet", sgc_notes_at(&changes->notes, i));
}

/* The words that differ from the other's at the same place are bold. */
static void write_words(FILE *html, const char *value, const char *other)
{
    while (*value) {
        size_t length = strcspn(value, " "), other_length = strcspn(other, " ");
        bool differs = length != other_length || memcmp(value, other, length) != 0;
        char word[1024];
        snprintf(word, sizeof word, "%.*s", (int)length, value);
        fputs(differs ? "<b>" : "", html);
        sgc_write_markup_text(html, word);
        fputs(differs ? "</b> " : " ", html);
        value += length + (value[length] == ' ');
        other += other_length + (other[other_length] == ' ');
    }
}

static void write_value(FILE *html, const char *value, const char *other)
{
    bool folded = value && strlen(value) > LONG_VALUE;
    fputs(folded ? "<td><details><summary>A long list</summary>" : "<td>", html);
    if (value)
        write_words(html, value, other ? other : "");
    else
        fputs("–", html);
    fputs(folded ? "</details>" : "", html);
}

static void write_edits(FILE *html, const sgc_changes *changes)
{
    fputs("<h3>Settings, wiring and coefficients</h3>\n", html);
    if (!changes->edit_count) {
        fputs("<p>None differs.</p>\n", html);
        return;
    }
    sgc_html_table(html, "What differs|Before|After");
    for (const sgc_edit *edit = changes->edits; edit != changes->edits + changes->edit_count; edit++) {
        sgc_html_row(html, edit->name);
        for (size_t side = 0; side < SGC_VERSIONS; side++)
            write_value(html, edit->values[side], edit->values[!side]);
    }
    sgc_html_end_table(html);
}

static const sgc_bode *if_drawable(const sgc_bode *bode)
{
    return bode && sgc_best_curve(bode)->count ? bode : NULL;
}

static const char *missing_side(const void *before, const void *after)
{
    if (before && after)
        return "";
    return before ? " There is none after the change." : " The baseline has none.";
}

static bool draw_response(sgc_report *report, const sgc_changes *changes, sgc_error *error)
{
    const sgc_bode *before = if_drawable(changes->versions[SGC_BEFORE].bode);
    const sgc_bode *after = if_drawable(changes->versions[SGC_AFTER].bode);
    if (!before && !after)
        return true;
    bool computed = (!before || sgc_is_computed(before)) && (!after || sgc_is_computed(after));
    sgc_figure figure;
    sgc_versions_bode_figure(&figure, before, after, &changes->difference);
    return sgc_report_figure(report, &figure, error, "The frequency response, before and after. %s%s%s",
                             computed ? "The curves are computed from the stored coefficients, and show no rounding."
                                      : "Where there is no linear model, the curve is measured.",
                             before && after && !changes->alike ? " Their gains have different units." : "",
                             missing_side(before, after));
}

static bool draw_step(sgc_report *report, const sgc_changes *changes, sgc_error *error)
{
    const sgc_step *before = changes->versions[SGC_BEFORE].step, *after = changes->versions[SGC_AFTER].step;
    const sgc_step *shown = after ? after : before;
    if (!shown || (before && after && !changes->alike))
        return true;
    char other[128] = "";
    if (before && before->amplitude != shown->amplitude)
        snprintf(other, sizeof other, " The baseline's step is %s.",
                 sgc_format_amount(before->amplitude, before->path.from_unit).text);
    sgc_figure figure;
    sgc_versions_step_figure(&figure, before, after);
    return sgc_report_figure(report, &figure, error, "The response to a step of %s at %s, before and after.%s%s",
                             sgc_format_amount(shown->amplitude, shown->path.from_unit).text, shown->path.from, other,
                             missing_side(before, after));
}

static bool draw_loop(sgc_report *report, const sgc_changes *changes, sgc_error *error)
{
    const sgc_bode *before = if_drawable(changes->versions[SGC_BEFORE].loop);
    const sgc_bode *after = if_drawable(changes->versions[SGC_AFTER].loop);
    if (!before && !after)
        return true;
    sgc_figure figure;
    sgc_versions_bode_figure(&figure, before, after, NULL);
    return sgc_report_figure(report, &figure, error, "The gain around the loop, broken at %s, before and after.%s",
                             (after ? after : before)->path.from, missing_side(before, after));
}

bool sgc_report_baseline(sgc_report *report, sgc_error *error)
{
    const sgc_changes *changes = report->changes;
    if (!changes)
        return true;
    sgc_report_chapter(report, "What changed");
    write_sentence(report->body, changes);
    fputs("<div class=changes><div class=trends>", report->body);
    write_table(report->body, changes);
    fputs("</div><div>", report->body);
    write_edits(report->body, changes);
    write_remarks(report->body, changes);
    fputs("</div></div>\n<div class=versions>", report->body);
    bool drawn =
        draw_response(report, changes, error) && draw_step(report, changes, error) && draw_loop(report, changes, error);
    fputs("</div>\n<h2 class=group>The version under review</h2>\n", report->body);
    return drawn;
}

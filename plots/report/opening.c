#include "report/opening.h"

#include "report/html.h"
#include "svg.h"

#include "1_base/markup.h"

#include <string.h>

/* What fits 800 pixels. */
enum { MOST_FINDINGS = 6, MOST_KEY_ROWS = 17, MOST_TILED_CHAPTERS = 2 };

static const struct {
    const char *badge, *style, *one, *many;
} weights[SGC_WEIGHTS] = {
    [SGC_WEIGHT_FAILED] = {"FAILED", "failed", "failure", "failures"},
    [SGC_WEIGHT_FAULT] = {"Fault", "failed", "fault", "faults"},
    [SGC_WEIGHT_WARNING] = {"Warning", "warning", "warning", "warnings"},
    [SGC_WEIGHT_UNDECIDED] = {"Undecided", "undecided", "undecided", "undecided"},
    [SGC_WEIGHT_NOTE] = {"Note", "note", "note", "notes"},
};

static const char *const key_names[SGC_KEYS] = {
    [SGC_KEY_GAIN] = "Gain at DC",
    [SGC_KEY_CUTOFF] = "Cut-off",
    [SGC_KEY_SETTLING] = "Settling",
    [SGC_KEY_OVERSHOOT] = "Overshoot",
    [SGC_KEY_PHASE_MARGIN] = "Phase margin",
    [SGC_KEY_GAIN_MARGIN] = "Gain margin",
    [SGC_KEY_ERROR_BOUND] = "Error bound",
    [SGC_KEY_SAFE_INPUT] = "Safe input",
    [SGC_KEY_SINAD] = "SINAD",
    [SGC_KEY_COST] = "Worst step",
};

sgc_weight sgc_heaviest_in(const sgc_chapter *chapter)
{
    size_t weight = 0;
    while (weight < SGC_WEIGHTS && !chapter->findings[weight].count)
        weight++;
    return (sgc_weight)weight;
}

void sgc_write_badge(FILE *html, sgc_weight weight)
{
    fprintf(html, "<span class=\"badge %s\">%s</span>", weights[weight].style, weights[weight].badge);
}

void sgc_link_chapter(FILE *html, const sgc_report *report, const sgc_chapter *chapter)
{
    fprintf(html, "<a href=\"#chapter-%td\">", chapter - report->chapters + 1);
    sgc_write_markup_text(html, chapter->heading);
    fputs("</a>", html);
}

static size_t count_findings(const sgc_report *report, size_t weight)
{
    size_t count = 0;
    for (size_t i = 0; i < report->chapter_count; i++)
        count += report->chapters[i].findings[weight].count;
    return count;
}

/* "1 fault, 3 notes", of the findings that follow the first `skipped`. */
static void write_counts(FILE *html, const sgc_report *report, size_t skipped)
{
    const char *separator = "";
    for (size_t weight = 0; weight < SGC_WEIGHTS; weight++) {
        size_t count = count_findings(report, weight), left = count > skipped ? count - skipped : 0;
        skipped -= count - left;
        if (!left)
            continue;
        fprintf(html, "%s%zu %s", separator, left, left == 1 ? weights[weight].one : weights[weight].many);
        separator = ", ";
    }
}

static size_t count_all_findings(const sgc_report *report)
{
    size_t count = 0;
    for (size_t weight = 0; weight < SGC_WEIGHTS; weight++)
        count += count_findings(report, weight);
    return count;
}

void sgc_write_verdict(FILE *html, const sgc_report *report)
{
    sgc_report_counts tally = report->tally;
    const char *style = "passed", *word = "Passed";
    if (tally.failed || count_findings(report, SGC_WEIGHT_FAULT)) {
        style = "failed";
        word = tally.failed ? "FAILED" : "FAULTY";
    } else if (!tally.passed) {
        style = "undecided";
        word = "Not checked";
    }
    fprintf(html, "<p class=\"overall %s\"><b>%s:</b> %zu check%s passed, %zu failed, %zu skipped.", style, word,
            tally.passed, tally.passed == 1 ? "" : "s", tally.failed, tally.skipped);
    if (count_all_findings(report)) {
        fputs(" <span>Findings: ", html);
        write_counts(html, report, 0);
        fputs(".</span>", html);
    }
    fputs("</p>\n", html);
}

/* Those from `first` up to `end`, counted in the order of their weight. */
static void list_findings(FILE *html, const sgc_report *report, size_t first, size_t end)
{
    size_t place = 0;
    fputs("<ul class=findings>", html);
    for (size_t weight = 0; weight < SGC_WEIGHTS; weight++) {
        for (const sgc_chapter *each = report->chapters; each != report->chapters + report->chapter_count; each++) {
            for (size_t i = 0; i < each->findings[weight].count; i++, place++) {
                if (place < first || place >= end)
                    continue;
                fputs("\n<li>", html);
                sgc_write_badge(html, (sgc_weight)weight);
                fputs("<span>", html);
                if (report->whole || report->subject_count + report->scenario_count != 1 ||
                    each->group > SGC_GROUP_SCENARIOS) {
                    sgc_link_chapter(html, report, each);
                    fputs(": ", html);
                }
                sgc_write_markup_text(html, each->findings[weight].items[i]);
                fputs("</span>", html);
            }
        }
    }
    fputs("</ul>\n", html);
}

static void write_findings(FILE *html, const sgc_report *report)
{
    size_t count = count_all_findings(report);
    fputs("<div><h2>Findings</h2>\n", html);
    if (count)
        list_findings(html, report, 0, MOST_FINDINGS);
    else
        fputs("<p>None.</p>\n", html);
    if (count > MOST_FINDINGS) {
        fputs("<details><summary>More: ", html);
        write_counts(html, report, MOST_FINDINGS);
        fputs("</summary>", html);
        list_findings(html, report, MOST_FINDINGS, count);
        fputs("</details>\n", html);
    }
    fputs("</div>\n", html);
}

static bool has_keys(const sgc_chapter *chapter)
{
    for (size_t key = 0; key < SGC_KEYS; key++)
        if (*chapter->keys[key].value)
            return true;
    return false;
}

static void write_tiles(FILE *html, const sgc_report *report, const sgc_chapter *chapter, bool named)
{
    if (named) {
        fputs("<h3>", html);
        sgc_link_chapter(html, report, chapter);
        fputs("</h3>", html);
    }
    fputs("<dl class=keys>", html);
    for (size_t key = 0; key < SGC_KEYS; key++) {
        if (!*chapter->keys[key].value)
            continue;
        fputs("\n<div>", html);
        sgc_html_element(html, "dt", key_names[key]);
        sgc_html_element(html, "dd", chapter->keys[key].value);
        sgc_html_element(html, "dd class=of", chapter->keys[key].of);
        fputs("</div>", html);
    }
    fputs("</dl>\n", html);
}

/* Of the chapters that have key figures, the one at this place. */
static const sgc_chapter *keyed_chapter(const sgc_report *report, size_t place)
{
    const sgc_chapter *chapter = report->chapters;
    while (!has_keys(chapter) || place-- > 0)
        chapter++;
    return chapter;
}

/* From the place `first` up to `end`. A column that would be empty is left out. */
static void write_key_table(FILE *html, const sgc_report *report, size_t first, size_t end)
{
    static const sgc_key_kind columns[] = {SGC_KEY_CUTOFF, SGC_KEY_SETTLING, SGC_KEY_OVERSHOOT, SGC_KEY_PHASE_MARGIN,
                                           SGC_KEY_ERROR_BOUND};
    bool shown[SGC_COUNT(columns)] = {0};
    char headings[128] = "Subject";
    for (size_t i = 0; i < SGC_COUNT(columns); i++) {
        for (size_t place = first; place < end; place++)
            shown[i] |= *keyed_chapter(report, place)->keys[columns[i]].value != '\0';
        size_t length = strlen(headings);
        if (shown[i])
            snprintf(headings + length, sizeof headings - length, "|>%s", key_names[columns[i]]);
    }
    sgc_html_table(html, headings);
    for (size_t place = first; place < end; place++) {
        const sgc_chapter *chapter = keyed_chapter(report, place);
        fputs("\n<tr><td>", html);
        sgc_link_chapter(html, report, chapter);
        for (size_t i = 0; i < SGC_COUNT(columns); i++) {
            const char *value = chapter->keys[columns[i]].value;
            if (shown[i])
                sgc_html_element(html, "td class=number", *value ? value : "–");
        }
    }
    sgc_html_end_table(html);
}

static void write_key_tables(FILE *html, const sgc_report *report, size_t count)
{
    fputs("<div><h2>Key figures</h2>\n", html);
    write_key_table(html, report, 0, count < MOST_KEY_ROWS ? count : MOST_KEY_ROWS);
    if (count > MOST_KEY_ROWS) {
        fprintf(html, "<details><summary>%zu more</summary>", count - MOST_KEY_ROWS);
        write_key_table(html, report, MOST_KEY_ROWS, count);
        fputs("</details>", html);
    }
    fputs("</div>\n", html);
}

static void write_lead(FILE *html, const sgc_report *report)
{
    fputs("<figure><div class=plot>", html);
    sgc_embed_svg(html, report->lead.svg, report->lead.caption, 0);
    fprintf(html, "</div><figcaption><a href=\"#figure-%zu\">Figure %zu</a>. ", report->lead.number,
            report->lead.number);
    sgc_write_markup_text(html, report->lead.caption);
    fputs("</figcaption></figure>\n", html);
}

void sgc_write_opening(FILE *html, const sgc_report *report)
{
    size_t keyed = 0;
    for (size_t i = 0; i < report->chapter_count; i++)
        keyed += has_keys(&report->chapters[i]);
    for (size_t i = 0; keyed <= MOST_TILED_CHAPTERS && i < report->chapter_count; i++)
        if (has_keys(&report->chapters[i]))
            write_tiles(html, report, &report->chapters[i], report->subject_count + report->scenario_count > 1);
    fputs("<div class=opening>\n", html);
    write_findings(html, report);
    if (keyed > MOST_TILED_CHAPTERS)
        write_key_tables(html, report, keyed);
    else if (report->lead.svg)
        write_lead(html, report);
    fputs("</div>\n", html);
}

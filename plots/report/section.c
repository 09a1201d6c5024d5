#include "report/section.h"

#include "gnuplot.h"
#include "report/html.h"
#include "response_figure.h"
#include "svg.h"

#include "1_base/markup.h"
#include "4_models/model/descriptor.h"

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

enum { LONGEST_REMARK = 2048 };

bool sgc_report_covers(const sgc_report *report, const char *model)
{
    for (size_t i = 0; i < report->subject_count; i++) {
        const sgc_descriptor *subject = report->subjects[i].model->descriptor;
        if (strcmp(subject->info.name, model) == 0 ||
            (subject->kind == SGC_KIND_DEVICE && strcmp(subject->device.core, model) == 0))
            return true;
    }
    return false;
}

void sgc_report_chapter(sgc_report *report, const char *heading)
{
    sgc_error unused;
    long start = ftell(report->body);
    if (start < 0 || !sgc_grow(&report->chapters, report->chapter_count, sizeof *report->chapters, &unused)) {
        report->incomplete = true;
        return;
    }
    sgc_chapter *chapter = &report->chapters[report->chapter_count++];
    *chapter = (sgc_chapter){.group = report->group, .start = (size_t)start};
    snprintf(chapter->heading, sizeof chapter->heading, "%s", heading);
}

/* NULL if there was no memory for any. */
static sgc_chapter *last_chapter(const sgc_report *report)
{
    return report->chapter_count ? &report->chapters[report->chapter_count - 1] : NULL;
}

void sgc_report_part(sgc_report *report, const char *heading)
{
    sgc_chapter *chapter = last_chapter(report);
    if (!chapter)
        return;
    sgc_texts_add(&chapter->parts, "%s", heading);
    report->incomplete |= chapter->parts.failed;
    char tag[64];
    snprintf(tag, sizeof tag, "h3 id=\"part-%zu-%zu\"", report->chapter_count, chapter->parts.count);
    sgc_html_element(report->body, tag, heading);
}

static void add_counts(sgc_report_counts *sum, sgc_report_counts more)
{
    sum->passed += more.passed;
    sum->failed += more.failed;
    sum->skipped += more.skipped;
}

void sgc_report_verdict(sgc_report *report, const char *subject, const char *checked, sgc_report_counts tally)
{
    FILE *html = tally.passed && !tally.failed ? report->passed_rows : report->other_rows;
    sgc_html_row(html, subject);
    if (tally.failed)
        sgc_html_element(html, "td class=failed", "FAILED");
    else
        sgc_html_element(html, tally.passed ? "td class=passed" : "td", tally.passed ? "passed" : "not checked");
    sgc_html_element(html, "td", checked);
    sgc_html_number(html, (double)tally.passed);
    sgc_html_number(html, (double)tally.failed);
    sgc_html_number(html, (double)tally.skipped);
    add_counts(&report->tally, tally);
    if (last_chapter(report))
        add_counts(&last_chapter(report)->tally, tally);
}

void sgc_report_finding(sgc_report *report, sgc_weight weight, const char *format, ...)
{
    sgc_chapter *chapter = last_chapter(report);
    if (!chapter)
        return;
    char sentence[LONGEST_REMARK];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(sentence, sizeof sentence, format, arguments);
    va_end(arguments);
    sgc_texts *findings = &chapter->findings[weight];
    for (size_t i = 0; i < findings->count; i++)
        if (strcmp(findings->items[i], sentence) == 0)
            return;
    sgc_texts_add(findings, "%s", sentence);
    report->incomplete |= findings->failed;
}

void sgc_report_undecided(sgc_report *report, const char *what, const char *why)
{
    char sentence[LONGEST_REMARK];
    size_t length = strlen(why);
    snprintf(sentence, sizeof sentence, "%s: %s%s", what, why, length && strchr(".?", why[length - 1]) ? "" : ".");
    sgc_html_element(report->body, "p class=undecided", sentence);
    sgc_report_finding(report, SGC_WEIGHT_UNDECIDED, "%s", sentence);
}

void sgc_report_key(sgc_report *report, sgc_key_kind key, const char *of, const char *format, ...)
{
    sgc_chapter *chapter = last_chapter(report);
    if (!chapter || *chapter->keys[key].value)
        return;
    sgc_key_figure *figure = &chapter->keys[key];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(figure->value, sizeof figure->value, format, arguments);
    va_end(arguments);
    snprintf(figure->of, sizeof figure->of, "%s", of);
}

void sgc_report_lead_with_next(sgc_report *report, bool shows_failure)
{
    report->lead.wanted |= !report->lead.svg || (shows_failure && !report->lead.shows_failure);
    report->lead.shows_failure |= shows_failure;
}

/* Takes the drawing over. The first screen has room for the caption's first sentence. */
static bool keep_as_lead(sgc_report *report, char *svg, const char *caption, sgc_error *error)
{
    const char *stop = strstr(caption, ". ");
    free(report->lead.svg);
    free(report->lead.caption);
    report->lead.wanted = false;
    report->lead.svg = svg;
    report->lead.number = report->figure_count;
    report->lead.caption = sgc_format_text(error, "%.*s", stop ? (int)(stop - caption + 1) : LONGEST_REMARK, caption);
    return report->lead.caption != NULL;
}

/* Frees the figure. A caption of NULL is a failure that `error` already tells of. */
static bool write_figure(sgc_report *report, sgc_figure *figure, const char *caption, sgc_error *error)
{
    char *svg = caption ? sgc_figure_draw(figure, SGC_SVG, NULL, error) : NULL;
    sgc_figure_free(figure);
    if (!svg)
        return false;
    fprintf(report->body, "<figure id=\"figure-%zu\"><div class=plot>", ++report->figure_count);
    sgc_embed_svg(report->body, svg, caption, report->figure_count);
    fprintf(report->body, "</div><figcaption><b>Figure %zu.</b> ", report->figure_count);
    sgc_write_markup_text(report->body, caption);
    fputs("</figcaption></figure>\n", report->body);
    if (report->lead.wanted)
        return keep_as_lead(report, svg, caption, error);
    free(svg);
    return true;
}

bool sgc_report_figure(sgc_report *report, sgc_figure *figure, sgc_error *error, const char *format, ...)
{
    char caption[LONGEST_REMARK];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(caption, sizeof caption, format, arguments);
    va_end(arguments);
    return write_figure(report, figure, caption, error);
}

/* Frees the caption, and gives a longer one or NULL. */
static char *add_sentence(char *caption, const char *sentence, sgc_error *error)
{
    char *longer = sgc_format_text(error, "%s %s", caption, sentence);
    free(caption);
    return longer;
}

bool sgc_report_bode(sgc_report *report, const sgc_bode *bode, const char *subject, sgc_error *error)
{
    char *caption = sgc_format_text(error, "%s", subject);
    for (size_t i = 0; caption && sgc_bode_note(bode, i); i++)
        caption = add_sentence(caption, sgc_bode_note(bode, i), error);
    sgc_figure figure;
    sgc_bode_figure(&figure, "", bode);
    bool written = write_figure(report, &figure, caption, error);
    free(caption);
    return written;
}

bool sgc_report_step(sgc_report *report, const sgc_step *step, const char *subject, sgc_error *error)
{
    char *caption = sgc_format_text(error, "%s", subject);
    for (size_t i = 0; caption && sgc_step_note(step, i); i++)
        caption = add_sentence(caption, sgc_step_note(step, i), error);
    sgc_figure figure;
    sgc_step_figure(&figure, "", step);
    bool written = write_figure(report, &figure, caption, error);
    free(caption);
    return written;
}

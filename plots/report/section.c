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

static void link_chapter(const sgc_report *report, FILE *html)
{
    fprintf(html, "<a href=\"#chapter-%zu\">", report->chapter_count);
    sgc_write_markup_text(html, report->chapter);
    fputs("</a>", html);
}

void sgc_report_chapter(sgc_report *report, const char *heading)
{
    snprintf(report->chapter, sizeof report->chapter, "%s", heading);
    fprintf(report->body, "\n<h2 id=\"chapter-%zu\">", ++report->chapter_count);
    sgc_write_markup_text(report->body, heading);
    fputs("</h2>\n", report->body);
    link_chapter(report, report->contents);
    fputc('\n', report->contents);
}

void sgc_report_verdict(sgc_report *report, const char *subject, const char *checked, sgc_report_counts tally)
{
    FILE *html = report->verdicts;
    sgc_html_row(html, subject);
    if (tally.failed)
        sgc_html_element(html, "td class=failed", "FAILED");
    else
        sgc_html_element(html, tally.passed ? "td class=passed" : "td", tally.passed ? "passed" : "not checked");
    sgc_html_element(html, "td", checked);
    sgc_html_number(html, (double)tally.passed);
    sgc_html_number(html, (double)tally.failed);
    sgc_html_number(html, (double)tally.skipped);
    report->tally.passed += tally.passed;
    report->tally.failed += tally.failed;
    report->tally.skipped += tally.skipped;
}

void sgc_report_finding(sgc_report *report, const char *format, ...)
{
    char sentence[LONGEST_REMARK];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(sentence, sizeof sentence, format, arguments);
    va_end(arguments);
    fputs("\n<tr><td>", report->findings);
    link_chapter(report, report->findings);
    sgc_html_element(report->findings, "td", sentence);
}

/* Frees the figure. A caption of NULL is a failure that `error` already tells of. */
static bool write_figure(sgc_report *report, sgc_figure *figure, const char *caption, sgc_error *error)
{
    char *svg = caption ? sgc_figure_draw(figure, SGC_SVG, NULL, error) : NULL;
    sgc_figure_free(figure);
    if (!svg)
        return false;
    fputs("<figure>", report->body);
    sgc_embed_svg(report->body, svg, caption, ++report->figure_count);
    fprintf(report->body, "<figcaption><b>Figure %zu.</b> ", report->figure_count);
    sgc_write_markup_text(report->body, caption);
    fputs("</figcaption></figure>\n", report->body);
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

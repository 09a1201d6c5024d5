#include "report/page.h"

#include "report/html.h"
#include "report/opening.h"
#include "report/style.h"
#include "title.h"

#include "1_base/markup.h"

#include <string.h>

static const char *group_name(const sgc_report *report, size_t group)
{
    static const char *const names[SGC_GROUPS] = {"", "Models", "Scenarios", "Comparisons", "Checks and cost"};
    if (report->whole && group == SGC_GROUP_MODELS)
        return "Blocks";
    return report->whole && group == SGC_GROUP_SCENARIOS ? "Example scenarios" : names[group];
}

static void write_title(FILE *html, const sgc_report *report)
{
    if (report->subject_count + report->scenario_count != 1) {
        fputs("Signal chain review", html);
        return;
    }
    fputs("Review: ", html);
    sgc_write_markup_text(html,
                          sgc_title_of(report->subject_count ? report->subjects[0].scenario : report->scenarios[0]));
}

static void write_head(FILE *html, const sgc_report *report, const char *command)
{
    fputs("<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
          "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n<title>",
          html);
    write_title(html, report);
    fputs("</title>\n", html);
    sgc_write_style(html);
    fputs("</head>\n<body>\n<header>\n<h1>", html);
    write_title(html, report);
    fprintf(html, "</h1>\n<p class=quiet>Made by sigchain %s%s", sgc_version(), command ? " with " : "");
    if (command)
        sgc_html_element(html, "code", command);
    fputs("</p>\n", html);
}

/* Notes are too many to be pointed out. */
static void mark_chapter(FILE *html, const sgc_chapter *chapter)
{
    if (sgc_heaviest_in(chapter) >= SGC_WEIGHT_NOTE)
        return;
    fputc(' ', html);
    sgc_write_badge(html, sgc_heaviest_in(chapter));
}

static bool has_chapters(const sgc_report *report, size_t group)
{
    for (size_t i = 0; i < report->chapter_count; i++)
        if (report->chapters[i].group == group)
            return true;
    return false;
}

static void list_parts(FILE *html, const sgc_report *report, const sgc_chapter *chapter)
{
    if (report->whole || !chapter->parts.count)
        return;
    fputs("<ul>", html);
    for (size_t i = 0; i < chapter->parts.count; i++) {
        fprintf(html, "<li><a href=\"#part-%td-%zu\">", chapter - report->chapters + 1, i + 1);
        sgc_write_markup_text(html, chapter->parts.items[i]);
        fputs("</a>", html);
    }
    fputs("</ul>", html);
}

static void write_contents(FILE *html, const sgc_report *report)
{
    fputs("<h2 class=group>Contents</h2>\n<nav>\n", html);
    for (size_t group = SGC_GROUP_MODELS; group < SGC_GROUPS; group++) {
        if (!has_chapters(report, group))
            continue;
        fprintf(html, "<div><h3>%s</h3><ul>", group_name(report, group));
        for (const sgc_chapter *each = report->chapters; each != report->chapters + report->chapter_count; each++) {
            if (each->group != group)
                continue;
            fputs("\n<li>", html);
            sgc_link_chapter(html, report, each);
            mark_chapter(html, each);
            list_parts(html, report, each);
        }
        fputs("</ul></div>\n", html);
    }
    fputs("</nav>\n", html);
}

static void write_verdict_table(FILE *html, const char *rows)
{
    sgc_html_table(html, "Subject|Verdict|What was checked|>Passed|>Failed|>Skipped");
    fputs(rows, html);
    sgc_html_end_table(html);
}

static void write_verdicts(FILE *html, const sgc_page_texts *texts)
{
    if (*texts->other_rows || *texts->passed_rows)
        fputs("<h2 class=group>Verdicts</h2>\n", html);
    if (*texts->other_rows)
        write_verdict_table(html, texts->other_rows);
    if (*texts->passed_rows) {
        fputs("<details><summary>What passed</summary>\n", html);
        write_verdict_table(html, texts->passed_rows);
        fputs("</details>\n", html);
    }
}

static void write_own_findings(FILE *html, const sgc_chapter *chapter)
{
    if (sgc_heaviest_in(chapter) == SGC_WEIGHTS)
        return;
    fputs("<ul class=findings>", html);
    for (size_t weight = 0; weight < SGC_WEIGHTS; weight++) {
        for (size_t i = 0; i < chapter->findings[weight].count; i++) {
            fputs("\n<li>", html);
            sgc_write_badge(html, (sgc_weight)weight);
            sgc_html_element(html, "span", chapter->findings[weight].items[i]);
        }
    }
    fputs("</ul>\n", html);
}

static void write_text(FILE *html, const sgc_report *report, size_t index, const char *body)
{
    size_t start = report->chapters[index].start;
    size_t end = index + 1 < report->chapter_count ? report->chapters[index + 1].start : strlen(body);
    fwrite(body + start, 1, end - start, html);
}

static void write_top(FILE *html, const sgc_report *report, const char *body)
{
    for (size_t i = 0; i < report->chapter_count; i++) {
        if (report->chapters[i].group != SGC_GROUP_TOP)
            continue;
        fprintf(html, "<section id=\"chapter-%zu\">", i + 1);
        sgc_html_element(html, "h2", report->chapters[i].heading);
        write_text(html, report, i, body);
        fputs("</section>\n", html);
    }
}

/* What the user named lies open, and so does what went wrong. */
static void write_chapter(FILE *html, const sgc_report *report, size_t index, const char *body)
{
    const sgc_chapter *chapter = &report->chapters[index];
    bool named = !report->whole && chapter->group <= SGC_GROUP_SCENARIOS;
    bool open = named || sgc_heaviest_in(chapter) <= SGC_WEIGHT_FAULT;
    fprintf(html, "\n<details class=chapter%s><summary>", open ? " open" : "");
    sgc_html_element(html, "h2", chapter->heading);
    mark_chapter(html, chapter);
    if (chapter->tally.passed && !chapter->tally.failed)
        fprintf(html, " <span class=\"badge passed\">%zu passed</span>", chapter->tally.passed);
    fprintf(html, "</summary>\n<div id=\"chapter-%zu\">\n", index + 1);
    /* Those of a lone subject have just opened the page. */
    if (!named || report->subject_count + report->scenario_count > 1)
        write_own_findings(html, chapter);
    write_text(html, report, index, body);
    fputs("</div></details>\n", html);
}

void sgc_write_page(FILE *html, const sgc_report *report, const sgc_page_texts *texts, const char *command)
{
    write_head(html, report, command);
    sgc_write_verdict(html, report);
    write_top(html, report, texts->body);
    sgc_write_opening(html, report);
    fputs("</header>\n<main>\n", html);
    write_contents(html, report);
    write_verdicts(html, texts);
    for (size_t group = SGC_GROUP_MODELS; group < SGC_GROUPS; group++) {
        if (has_chapters(report, group))
            fprintf(html, "<h2 class=group>%s</h2>\n", group_name(report, group));
        for (size_t i = 0; i < report->chapter_count; i++)
            if (report->chapters[i].group == group)
                write_chapter(html, report, i, texts->body);
    }
    fputs("</main>\n</body>\n</html>\n", html);
}

/* The list of sections, and the page around them. */
#include "report/html.h"
#include "report/subjects.h"

#include "1_base/draft.h"
#include "1_base/names.h"
#include "1_base/output.h"

#include <stdlib.h>

static sgc_report_section *const sections[] = {
    sgc_report_checks,           sgc_report_vectors,      sgc_report_blocks,
    sgc_report_lowpass_settings, sgc_report_input_chains, sgc_report_bus_traffic,
    sgc_report_antiwindup,       sgc_report_scenarios,    sgc_report_costs,
};

/* Sections write these side by side, and the page shows them in turn. */
enum { VERDICTS, FINDINGS, CONTENTS, BODY, PARTS };

static const char head[] =
    "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
    "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
    "<title>Signal chain review</title>\n<style>\n"
    "body { font: 15px/1.45 system-ui, sans-serif; color: #1a1a1a; background: #fff; max-width: 900px;\n"
    "       margin: 2em auto; padding: 0 1em }\n"
    "h1 { margin-bottom: .2em } h2 { margin-top: 1.8em; border-bottom: 2px solid #ccc; break-after: avoid }\n"
    "a { color: #005a8f } nav { display: flex; flex-wrap: wrap; gap: .2em 1.2em }\n"
    "code, pre { font-size: 13px; overflow-wrap: anywhere }\n"
    "pre { background: #f4f4f4; padding: .7em; white-space: pre-wrap }\n"
    ".table { overflow-x: auto; margin: 1em 0 } table { border-collapse: collapse; min-width: 100% }\n"
    "th, td { text-align: left; vertical-align: top; padding: .2em .6em; border-bottom: 1px solid #e2e2e2 }\n"
    "th { background: #f4f4f4 } .number { text-align: right; font-variant-numeric: tabular-nums }\n"
    ".passed { color: #005a8f } .failed { color: #a83c00 } .passed, .failed { font-weight: bold }\n"
    ".overall { font-size: 1.2em; padding: .5em .8em; border-left: 6px solid; background: #f4f4f4 }\n"
    "figure { margin: 1.5em 0; break-inside: avoid } svg { display: block; width: 100% }\n"
    "figcaption, .quiet { color: #4d4d4d; font-size: 14px }\n"
    "</style>\n</head>\n<body>\n<h1>Signal chain review</h1>\n";

static const char *overall_verdict(sgc_report_counts tally)
{
    if (tally.failed)
        return "FAILED";
    return tally.passed ? "Passed" : "Not checked";
}

static void write_opening(FILE *html, const char *command, sgc_report_counts tally)
{
    fprintf(html, "%s<p class=quiet>Made by sigchain %s%s", head, sgc_version(), command ? " with " : "");
    if (command)
        sgc_html_element(html, "code", command);
    fprintf(html, "</p>\n<p class=\"overall %s\">%s: %zu checks passed, %zu failed, %zu skipped.</p>\n",
            tally.failed ? "failed" : "passed", overall_verdict(tally), tally.passed, tally.failed, tally.skipped);
}

static void write_page(FILE *html, char *const *parts)
{
    fprintf(html, "<nav>\n%s</nav>\n<h2>Verdicts</h2>\n", parts[CONTENTS]);
    sgc_html_table(html, "Subject|Verdict|What was checked|>Passed|>Failed|>Skipped");
    fputs(parts[VERDICTS], html);
    sgc_html_end_table(html);
    fputs("<h2>Findings</h2>\n", html);
    if (*parts[FINDINGS]) {
        sgc_html_table(html, "Chapter|Finding");
        fputs(parts[FINDINGS], html);
        sgc_html_end_table(html);
    } else {
        fputs("<p>None.</p>\n", html);
    }
    fprintf(html, "%s</body>\n</html>\n", parts[BODY]);
}

/* The caller frees the parts, whatever the result. */
static bool write_sections(sgc_report *report, char **parts, sgc_error *error)
{
    FILE **streams[PARTS] = {&report->verdicts, &report->findings, &report->contents, &report->body};
    sgc_draft drafts[PARTS];
    size_t opened = 0;
    for (; opened < PARTS && sgc_draft_open(&drafts[opened], error); opened++)
        *streams[opened] = drafts[opened].stream;
    bool written = opened == PARTS;
    for (size_t i = 0; written && i < SGC_COUNT(sections); i++)
        written = sections[i](report, error);
    for (size_t i = 0; i < opened; i++) {
        parts[i] = sgc_draft_finish(&drafts[i], error);
        *streams[i] = NULL;
        written = written && parts[i];
    }
    return written;
}

bool sgc_report_save(const sgc_report_options *options, const char *path, sgc_report_counts *counts, sgc_error *error)
{
    static const sgc_report_options usual = {0};
    options = options ? options : &usual;
    if (!path || (options->subject_count && !options->subjects) || (options->vector_count && !options->vectors))
        return SGC_FAIL(error, "a report needs a path, and a list for each count of its options");
    if (!sgc_has_ending(path, ".html") && !sgc_has_ending(path, ".htm"))
        return SGC_FAIL(error, "%s: a report's name ends in .html", path);
    sgc_report report = {0};
    char *parts[PARTS] = {0};
    sgc_output *output = sgc_output_open(path, error);
    bool written = output && sgc_open_subjects(&report, options, error) && write_sections(&report, parts, error);
    if (written) {
        write_opening(sgc_output_stream(output), options->command, report.tally);
        write_page(sgc_output_stream(output), parts);
        written = sgc_output_commit(output, error);
    }
    if (counts)
        *counts = report.tally;
    for (size_t i = 0; i < PARTS; i++)
        free(parts[i]);
    sgc_close_subjects(&report);
    sgc_output_close(output);
    return written;
}

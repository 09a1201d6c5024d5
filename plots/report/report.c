/* The list of sections, and running them. */
#include "report/baseline.h"
#include "report/page.h"
#include "report/subjects.h"

#include "1_base/draft.h"
#include "1_base/names.h"
#include "1_base/output.h"

#include <stdlib.h>

static const struct {
    sgc_report_section *write;
    sgc_report_group group;
} sections[] = {
    {sgc_report_baseline, SGC_GROUP_TOP},
    {sgc_report_blocks, SGC_GROUP_MODELS},
    {sgc_report_scenarios, SGC_GROUP_SCENARIOS},
    {sgc_report_lowpass_settings, SGC_GROUP_COMPARISONS},
    {sgc_report_input_chains, SGC_GROUP_COMPARISONS},
    {sgc_report_bus_traffic, SGC_GROUP_COMPARISONS},
    {sgc_report_antiwindup, SGC_GROUP_COMPARISONS},
    {sgc_report_vectors, SGC_GROUP_EVIDENCE},
    {sgc_report_checks, SGC_GROUP_EVIDENCE},
    {sgc_report_costs, SGC_GROUP_EVIDENCE},
};

/* The caller frees the texts, whatever the result. */
static bool write_sections(sgc_report *report, sgc_page_texts *texts, sgc_error *error)
{
    enum { PARTS = 3 };
    FILE **streams[PARTS] = {&report->body, &report->passed_rows, &report->other_rows};
    char **parts[PARTS] = {&texts->body, &texts->passed_rows, &texts->other_rows};
    sgc_draft drafts[PARTS];
    size_t opened = 0;
    for (; opened < PARTS && sgc_draft_open(&drafts[opened], error); opened++)
        *streams[opened] = drafts[opened].stream;
    bool written = opened == PARTS;
    for (size_t i = 0; written && i < SGC_COUNT(sections); i++) {
        report->group = sections[i].group;
        written = sections[i].write(report, error);
    }
    for (size_t i = 0; i < opened; i++) {
        *parts[i] = sgc_draft_finish(&drafts[i], error);
        *streams[i] = NULL;
        written = written && *parts[i];
    }
    return written && (!report->incomplete || SGC_FAIL_MEMORY(error));
}

static void clear(sgc_report *report, sgc_page_texts *texts)
{
    for (size_t i = 0; i < report->chapter_count; i++) {
        sgc_texts_clear(&report->chapters[i].parts);
        for (size_t weight = 0; weight < SGC_WEIGHTS; weight++)
            sgc_texts_clear(&report->chapters[i].findings[weight]);
    }
    free(report->chapters);
    free(report->lead.svg);
    free(report->lead.caption);
    free(texts->body);
    free(texts->passed_rows);
    free(texts->other_rows);
    sgc_close_subjects(report);
}

bool sgc_report_save_with_changes(const sgc_report_options *options, const sgc_changes *changes, const char *path,
                                  sgc_report_counts *counts, sgc_error *error)
{
    static const sgc_report_options usual = {0};
    options = options ? options : &usual;
    if (!path || (options->subject_count && !options->subjects) || (options->vector_count && !options->vectors))
        return SGC_FAIL(error, "a report needs a path, and a list for each count of its options");
    if (!sgc_has_ending(path, ".html") && !sgc_has_ending(path, ".htm"))
        return SGC_FAIL(error, "%s: a report's name ends in .html", path);
    sgc_report report = {.changes = changes};
    sgc_page_texts texts = {0};
    sgc_output *output = sgc_output_open(path, error);
    bool written = output && sgc_open_subjects(&report, options, error) && write_sections(&report, &texts, error);
    if (written) {
        sgc_write_page(sgc_output_stream(output), &report, &texts, options->command);
        written = sgc_output_commit(output, error);
    }
    if (counts)
        *counts = report.tally;
    clear(&report, &texts);
    sgc_output_close(output);
    return written;
}

bool sgc_report_save(const sgc_report_options *options, const char *path, sgc_report_counts *counts, sgc_error *error)
{
    return sgc_report_save_with_changes(options, NULL, path, counts, error);
}

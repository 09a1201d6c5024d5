/* What a section of the report is given. A new one is a file, a declaration here and an entry in report.c.
 *
 * A section writes its HTML to `body`, and on the way adds the verdicts and findings that open the page. One that
 * writes nothing is left out. Writes need no checks.
 */
#ifndef SGC_REPORT_SECTION_H
#define SGC_REPORT_SECTION_H

#include "figure.h"

#include <sigchain/report.h>
#include <sigchain/response.h>

#include <stdio.h>

typedef struct {
    const sgc_scenario *scenario;
    sgc_model *model;      /* at power-on, with the scenario's settings; run a twin of it */
    sgc_scenario *example; /* the scenario again if the report chose its settings, otherwise NULL */
} sgc_report_subject;

typedef struct {
    sgc_report_subject *subjects; /* models that were opened alone */
    const sgc_scenario **scenarios;
    size_t subject_count, scenario_count;
    const char *const *vectors; /* the user's files */
    size_t vector_count;
    bool whole; /* the user named no subject */
    FILE *body;

    /* For the functions below. */
    FILE *verdicts, *findings, *contents;
    sgc_report_counts tally;
    size_t figure_count, chapter_count;
    char chapter[256]; /* the heading of the last */
} sgc_report;

typedef bool sgc_report_section(sgc_report *report, sgc_error *error);

sgc_report_section sgc_report_checks, sgc_report_vectors, sgc_report_blocks, sgc_report_lowpass_settings,
    sgc_report_antiwindup, sgc_report_input_chains, sgc_report_bus_traffic, sgc_report_scenarios, sgc_report_costs;

/* Whether a model of this name is among the subjects, or is the core of one. */
bool sgc_report_covers(const sgc_report *report, const char *model);

/* Starts a chapter, which the contents list. */
void sgc_report_chapter(sgc_report *report, const char *heading);

/* A row of the table of verdicts. Its counts enter the report's own. */
void sgc_report_verdict(sgc_report *report, const char *subject, const char *checked, sgc_report_counts tally);

/* A sentence of plain text about the current chapter. */
void sgc_report_finding(sgc_report *report, const char *format, ...) SGC_PRINTF(2, 3);

/* These draw a response. The caption is the subject, and then every note. */
bool sgc_report_bode(sgc_report *report, const sgc_bode *bode, const char *subject, sgc_error *error);
bool sgc_report_step(sgc_report *report, const sgc_step *step, const char *subject, sgc_error *error);

/* Draws a figure and frees it. The caption is plain text. */
bool sgc_report_figure(sgc_report *report, sgc_figure *figure, sgc_error *error, const char *format, ...)
    SGC_PRINTF(4, 5);

#endif

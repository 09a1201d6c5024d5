/* What a section of the report is given. A new one is a file, a declaration here and an entry in report.c.
 *
 * A section starts a chapter and writes its HTML to `body`. On the way it adds the verdicts, findings and key figures
 * that open the page. One that starts no chapter is left out. Writes need no checks.
 */
#ifndef SGC_REPORT_SECTION_H
#define SGC_REPORT_SECTION_H

#include "figure.h"

#include "1_base/texts.h"

#include <sigchain/report.h>
#include <sigchain/response.h>

#include <stdio.h>

typedef struct {
    const sgc_scenario *scenario;
    sgc_model *model;      /* at power-on, with the scenario's settings; run a twin of it */
    sgc_scenario *example; /* the scenario again if the report chose its settings, otherwise NULL */
} sgc_report_subject;

/* Where a section's chapters stand, in the order of the page. */
typedef enum {
    SGC_GROUP_TOP, /* directly under the verdict, before all else, and never folded */
    SGC_GROUP_MODELS,
    SGC_GROUP_SCENARIOS,
    SGC_GROUP_COMPARISONS,
    SGC_GROUP_EVIDENCE,
    SGC_GROUPS
} sgc_report_group;

/* The heaviest first. */
typedef enum {
    SGC_WEIGHT_FAILED,    /* tells of a check that sgc_report_verdict counts as failed */
    SGC_WEIGHT_FAULT,     /* wrong whatever the specification: an overflow, instability */
    SGC_WEIGHT_WARNING,   /* likely to be unwanted */
    SGC_WEIGHT_UNDECIDED, /* it could not be established */
    SGC_WEIGHT_NOTE,
    SGC_WEIGHTS
} sgc_weight;

typedef enum {
    SGC_KEY_GAIN,
    SGC_KEY_CUTOFF,
    SGC_KEY_SETTLING,
    SGC_KEY_OVERSHOOT,
    SGC_KEY_PHASE_MARGIN,
    SGC_KEY_GAIN_MARGIN,
    SGC_KEY_ERROR_BOUND,
    SGC_KEY_SAFE_INPUT,
    SGC_KEY_SINAD,
    SGC_KEY_COST,
    SGC_KEYS
} sgc_key_kind;

typedef struct {
    char value[64]; /* with its unit; "" if there is none */
    char of[128];   /* the path or target that it holds for, or "" */
} sgc_key_figure;

typedef struct {
    char heading[256];
    sgc_report_group group;
    size_t start;    /* in the text of `body`; it ends where the next starts */
    sgc_texts parts; /* their headings */
    sgc_texts findings[SGC_WEIGHTS];
    sgc_key_figure keys[SGC_KEYS];
    sgc_report_counts tally;
} sgc_chapter;

typedef struct {
    sgc_report_subject *subjects; /* models that were opened alone */
    const sgc_scenario **scenarios;
    size_t subject_count, scenario_count;
    const char *const *vectors; /* the user's files */
    size_t vector_count;
    bool whole;                        /* the user named no subject */
    const struct sgc_changes *changes; /* since a baseline, or NULL */
    FILE *body;

    /* For the functions below. */
    sgc_report_group group;         /* of the section that is writing */
    FILE *passed_rows, *other_rows; /* of the verdicts */
    sgc_report_counts tally;
    sgc_chapter *chapters;
    size_t figure_count, chapter_count;
    struct {
        char *svg, *caption;
        size_t number;
        bool wanted; /* the next figure */
        bool shows_failure;
    } lead;
    bool incomplete; /* memory ran out */
} sgc_report;

typedef bool sgc_report_section(sgc_report *report, sgc_error *error);

sgc_report_section sgc_report_baseline;
sgc_report_section sgc_report_checks, sgc_report_vectors, sgc_report_blocks, sgc_report_lowpass_settings,
    sgc_report_antiwindup, sgc_report_input_chains, sgc_report_bus_traffic, sgc_report_scenarios, sgc_report_costs;

/* Whether a model of this name is among the subjects, or is the core of one. */
bool sgc_report_covers(const sgc_report *report, const char *model);

/* Starts a chapter, which the contents list. The functions below belong to the last that was started. */
void sgc_report_chapter(sgc_report *report, const char *heading);

/* A heading within it. The contents list those of a subject that the user named. */
void sgc_report_part(sgc_report *report, const char *heading);

/* A row of the table of verdicts. Its counts enter the report's own. */
void sgc_report_verdict(sgc_report *report, const char *subject, const char *checked, sgc_report_counts tally);

/* A sentence of plain text. */
void sgc_report_finding(sgc_report *report, sgc_weight weight, const char *format, ...) SGC_PRINTF(3, 4);

/* What could not be established: it says "WHAT: WHY." in the chapter, and as a finding. */
void sgc_report_undecided(sgc_report *report, const char *what, const char *why);

/* A figure for the first screen. The first that a chapter gives for a key stands. */
void sgc_report_key(sgc_report *report, sgc_key_kind key, const char *of, const char *format, ...) SGC_PRINTF(4, 5);

/* The next figure is also shown on the first screen, unless that has one. One that shows a failure replaces one that
 * does not.
 */
void sgc_report_lead_with_next(sgc_report *report, bool shows_failure);

/* These draw a response. The caption is the subject, and then every note. */
bool sgc_report_bode(sgc_report *report, const sgc_bode *bode, const char *subject, sgc_error *error);
bool sgc_report_step(sgc_report *report, const sgc_step *step, const char *subject, sgc_error *error);

/* Draws a figure and frees it. The caption is plain text. */
bool sgc_report_figure(sgc_report *report, sgc_figure *figure, sgc_error *error, const char *format, ...)
    SGC_PRINTF(4, 5);

#endif

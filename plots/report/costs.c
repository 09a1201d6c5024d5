/* What the subjects cost on each target, from the table that ships, so that a report needs no cross compiler. */
#include "report/html.h"
#include "report/section.h"

#include "1_base/installation.h"
#include "2_files/text/lines.h"
#include "5_scenarios/graph/scenario.h"

#include <stdlib.h>
#include <string.h>

enum { TARGET, MODEL, UNIT, TYPICAL, WORST, CODE, STEP_CODE, STATE, STACK, COMPILER, COLUMNS };

static bool split(char *line, char **cells, sgc_error *error)
{
    char *rest = NULL;
    for (size_t i = 0; i < COLUMNS; i++)
        if (!(cells[i] = strtok_r(i ? NULL : line, ",", &rest)))
            return SGC_FAIL(error, "a row needs %d cells", COLUMNS);
    return true;
}

static void start_table(sgc_report *report, char *const *cells, bool first)
{
    if (first) {
        sgc_report_chapter(report, "Cost on the targets");
        fputs("<p>The median and the worst step over each model's vectors, net of an empty call, and sizes in bytes. "
              "Instructions were counted in QEMU and are not cycles; cycles are simavr's. The figures come from the "
              "table that ships with sigchain: <code>sigchain bench --target</code> measures them anew.</p>\n",
              report->body);
    } else {
        sgc_html_end_table(report->body);
    }
    char caption[256];
    snprintf(caption, sizeof caption, "%s, in %s (%s)", cells[TARGET], cells[UNIT], cells[COMPILER]);
    sgc_html_element(report->body, "h3", caption);
    sgc_html_table(report->body, "Model|>Typical step|>Worst step|>Code|>Code of the step|>State|>Stack");
}

/* A scenario's own blocks are measured in its chapter, but the firmware of its devices is not. */
static bool is_wanted(const sgc_report *report, const char *model)
{
    for (size_t i = 0; i < report->scenario_count; i++) {
        for (size_t k = 0; k < report->scenarios[i]->member_count; k++) {
            const sgc_model *member = report->scenarios[i]->members[k].model;
            if (sgc_is_device(member) && strcmp(member->descriptor->device.core, model) == 0)
                return true;
        }
    }
    return report->whole || sgc_report_covers(report, model);
}

static bool write_rows(sgc_report *report, sgc_lines *lines, sgc_error *error)
{
    char target[32] = "", *line, *cells[COLUMNS];
    sgc_next next;
    while ((next = sgc_lines_next(lines, &line, error)) == SGC_MORE) {
        if (!split(line, cells, error)) {
            sgc_lines_locate(lines, error);
            return false;
        }
        if (sgc_lines_number(lines) == 1 || !is_wanted(report, cells[MODEL]))
            continue;
        if (strcmp(target, cells[TARGET]) != 0)
            start_table(report, cells, !*target);
        snprintf(target, sizeof target, "%s", cells[TARGET]);
        sgc_html_row(report->body, cells[MODEL]);
        for (size_t i = TYPICAL; i <= STACK; i++)
            sgc_html_element(report->body, "td class=number", cells[i]);
    }
    if (*target)
        sgc_html_end_table(report->body);
    return next == SGC_END;
}

bool sgc_report_costs(sgc_report *report, sgc_error *error)
{
    char *path = sgc_data_path("bench/target/costs.csv", error);
    sgc_lines *lines = path ? sgc_lines_open(path, error) : NULL;
    bool written = lines && write_rows(report, lines, error);
    sgc_lines_close(lines);
    free(path);
    return written;
}

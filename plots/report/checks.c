/* The project's vectors and reference checks, for the models under review. */
#include "report/html.h"
#include "report/section.h"

#include "1_base/draft.h"
#include "4_models/model/descriptor.h"
#include "7_analyses/verify/checks.h"
#include "7_analyses/verify/reference.h"
#include "7_analyses/verify/selection.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    sgc_report_counts tally;
    size_t vectors, references; /* that ran */
    uint64_t ticks;             /* of the vectors */
    const sgc_check *closest;   /* the reference check that used most of its bound */
} summary;

static double used(const sgc_check *check)
{
    return check->error > 0 ? check->error / check->bound : 0;
}

static void count(summary *sum, const sgc_check *check)
{
    if (check->verdict == SGC_VERDICT_SKIPPED) {
        sum->tally.skipped++;
        return;
    }
    ++*(check->verdict == SGC_VERDICT_PASSED ? &sum->tally.passed : &sum->tally.failed);
    if (check->kind == SGC_CHECK_VECTOR) {
        sum->vectors++;
        sum->ticks += check->ticks;
    } else if (check->kind == SGC_CHECK_REFERENCE) {
        sum->references++;
        sum->closest = !sum->closest || used(check) > used(sum->closest) ? check : sum->closest;
    }
}

/* False unless the check at `first` is the first of its model. */
static bool summarise(const sgc_verification *verification, size_t first, summary *sum)
{
    const sgc_check *check;
    *sum = (summary){0};
    for (size_t i = 0; (check = sgc_verification_check(verification, i)); i++) {
        if (strcmp(check->model, sgc_verification_check(verification, first)->model) != 0)
            continue;
        if (i < first)
            return false;
        count(sum, check);
    }
    return true;
}

static bool is_wanted(const void *context, const char *model)
{
    const sgc_report *report = context;
    return report->whole || sgc_report_covers(report, model);
}

static void write_model(sgc_report *report, const char *model, const summary *sum)
{
    char checked[128];
    snprintf(checked, sizeof checked, "%zu vectors bit for bit, %zu settings against the reference", sum->vectors,
             sum->references);
    sgc_report_verdict(report, model, checked, sum->tally);
    if (sum->tally.failed)
        sgc_report_finding(report, SGC_WEIGHT_FAILED, "%s failed %zu of its checks.", model, sum->tally.failed);
    if (sum->tally.skipped)
        sgc_report_finding(report, SGC_WEIGHT_UNDECIDED, "%zu of the %zu checks of %s could not be made.",
                           sum->tally.skipped, sum->tally.passed + sum->tally.failed + sum->tally.skipped, model);
    sgc_html_row(report->body, model);
    sgc_html_number(report->body, (double)sum->ticks);
    sgc_html_number(report->body, sum->closest ? sum->closest->error : NAN);
    sgc_html_number(report->body, sum->closest ? sum->closest->bound : NAN);
    sgc_html_element(report->body, "td", sum->closest ? sum->closest->name : "");
}

static void write_exceptions(const sgc_report *report, const sgc_verification *verification, sgc_verdict verdict)
{
    FILE *html = report->body;
    const sgc_check *check;
    bool failed = verdict == SGC_VERDICT_FAILED, any = false;
    for (size_t i = 0; (check = sgc_verification_check(verification, i)); i++) {
        if (check->verdict != verdict || !is_wanted(report, check->model))
            continue;
        if (!any) {
            fputs(failed ? "<h3 class=failed>Failed checks</h3>\n" : "<details><summary>Skipped checks</summary>\n",
                  html);
            sgc_html_table(html, "Model|Check|Why");
        }
        any = true;
        sgc_html_row(html, check->model);
        sgc_html_element(html, "td", check->name);
        fputs("<td>", html);
        sgc_html_element(html, failed ? "pre" : "span", check->message);
    }
    if (any)
        sgc_html_end_table(html);
    fputs(any && !failed ? "</details>\n" : "", html);
}

/* The vectors need not hold the settings under review. */
static bool check_subject(sgc_verification *verification, const sgc_model *model, sgc_error *error)
{
    sgc_check check =
        sgc_new_check(SGC_CHECK_REFERENCE, sgc_model_describe(model)->name, "the settings of its chapter");
    sgc_draft draft;
    if (!sgc_draft_open(&draft, error))
        return false;
    bool judged = sgc_judge_reference(model, model, &check, draft.stream, error);
    char *message = sgc_draft_finish(&draft, error);
    check.message = message;
    bool added = judged && message && sgc_verification_add(verification, &check, error);
    free(message);
    return added;
}

static void write_chapter(sgc_report *report, const sgc_verification *verification)
{
    sgc_report_chapter(report, "Checks");
    write_exceptions(report, verification, SGC_VERDICT_FAILED);
    sgc_html_element(report->body, "p",
                     "A vector must match in every bit. The reference is the formula in floating point with the same "
                     "coefficients, and a model must stay within a bound that is derived from them. For each model, "
                     "this is the check that came closest to its bound.");
    sgc_html_table(report->body, "Model|>Ticks in vectors|>Error (LSB)|>Bound (LSB)|Settings");
    const sgc_check *check;
    summary sum;
    for (size_t i = 0; (check = sgc_verification_check(verification, i)); i++)
        if (is_wanted(report, check->model) && summarise(verification, i, &sum))
            write_model(report, check->model, &sum);
    sgc_html_end_table(report->body);
    write_exceptions(report, verification, SGC_VERDICT_SKIPPED);
}

static bool reviews_firmware(const sgc_report *report)
{
    for (size_t i = 0; i < report->subject_count; i++)
        if (sgc_is_bound(report->subjects[i].model) || sgc_is_device(report->subjects[i].model))
            return true;
    return false;
}

bool sgc_report_checks(sgc_report *report, sgc_error *error)
{
    if (!reviews_firmware(report))
        return true;
    const sgc_selection selection = {is_wanted, report};
    sgc_verification *verification = sgc_verify_selection(&selection, error);
    bool checked = verification != NULL;
    for (size_t i = 0; checked && i < report->subject_count; i++)
        checked =
            !sgc_is_bound(report->subjects[i].model) || check_subject(verification, report->subjects[i].model, error);
    if (checked)
        write_chapter(report, verification);
    sgc_verification_free(verification);
    return checked;
}

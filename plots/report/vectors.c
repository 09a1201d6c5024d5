/* The vector files that the user named, each with its verdict. */
#include "report/html.h"
#include "report/section.h"

#include <sigchain/verify.h>

static void write_vector(sgc_report *report, const sgc_check *check)
{
    bool passed = check->verdict == SGC_VERDICT_PASSED, failed = check->verdict == SGC_VERDICT_FAILED;
    char checked[256];
    snprintf(checked, sizeof checked, "A vector of %s, bit for bit", check->model);
    sgc_report_verdict(report, check->name, checked, (sgc_report_counts){passed, failed, !passed && !failed});
    if (failed)
        sgc_report_finding(report, SGC_WEIGHT_FAILED, "%s failed the vector %s.", check->model, check->name);
    if (!passed && !failed)
        sgc_report_finding(report, SGC_WEIGHT_UNDECIDED, "The vector %s was skipped.", check->name);
    sgc_html_row(report->body, check->name);
    sgc_html_element(report->body, "td", check->model);
    sgc_html_element(report->body, "td", check->origin);
    sgc_html_number(report->body, (double)check->ticks);
    fputs("<td>", report->body);
    sgc_html_element(report->body, passed ? "span class=passed" : "pre", passed ? "passed" : check->message);
}

bool sgc_report_vectors(sgc_report *report, sgc_error *error)
{
    if (!report->vector_count)
        return true;
    sgc_verification *verification = sgc_verify(
        &(sgc_verify_options){.paths = report->vectors, .path_count = report->vector_count, .no_reference = true},
        error);
    if (!verification)
        return false;
    sgc_report_chapter(report, "Your vectors");
    sgc_html_table(report->body, "Vector|Model|Origin|>Ticks|Result");
    const sgc_check *check;
    for (size_t i = 0; (check = sgc_verification_check(verification, i)); i++)
        write_vector(report, check);
    sgc_html_end_table(report->body);
    sgc_verification_free(verification);
    return true;
}

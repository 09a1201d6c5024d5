#include "report/guarantees.h"

#include "report/html.h"

#include "5_scenarios/graph/scenario.h"
#include "7_analyses/prove/proof.h"

static void write_table(FILE *html, sgc_proof_summary summary)
{
    sgc_html_table(html, "Guarantee|Result|Evidence");
    for (size_t i = 0; i < summary.count; i++) {
        sgc_html_row(html, summary.rows[i].name);
        sgc_html_element(html, "td", summary.rows[i].text);
        sgc_html_element(html, "td", sgc_evidence_name(summary.rows[i].evidence));
    }
    sgc_html_end_table(html);
}

static void find_in_proof(sgc_report *report, const sgc_proof *proof)
{
    const sgc_lock_up *lock_up = &proof->pid.lock_up;
    if (*proof->advice)
        sgc_report_finding(report, SGC_WEIGHT_WARNING, "%s", proof->advice);
    if (lock_up->possible)
        sgc_report_finding(report, SGC_WEIGHT_WARNING,
                           "It can lock up: an error of %s then leaves the output at %s for ever.",
                           SGC_NUMBER(lock_up->error), SGC_NUMBER(lock_up->output));
    if (proof->resting.cycle_count > 0)
        sgc_report_finding(
            report, SGC_WEIGHT_WARNING,
            "It has a limit cycle: under a constant input of %s the output can swing by %s LSB for ever.",
            SGC_NUMBER(proof->resting.cycles[0].input), SGC_NUMBER(2 * proof->resting.cycles[0].amplitude));
    if (proof->error_reached > 1)
        sgc_report_finding(report, SGC_WEIGHT_NOTE,
                           "Rounding can put the output %s LSB from its reference; the proven bound is %s LSB.",
                           SGC_NUMBER(proof->error_reached), sgc_format_bound(proof->error_bound).text);
}

/* Of the path that its responses take. Where there is no proof, the reason stands in its place. */
static bool write_of_device(FILE *html, const sgc_model *model, sgc_error *error)
{
    sgc_scenario *scenario = sgc_scenario_new(sgc_model_describe(model)->name, error);
    sgc_model *device = scenario ? sgc_model_twin(model, SGC_FIXED, error) : NULL;
    bool made = device && sgc_scenario_keep_member(scenario, "", device, NULL, error);
    sgc_error reason;
    sgc_chain_proof *proof =
        made ? sgc_prove_chain(scenario, NULL, NULL, &(sgc_prove_options){.effort = 0.1}, &reason) : NULL;
    if (proof)
        write_table(html, sgc_summarise_chain_proof(proof));
    else if (made)
        sgc_html_element(html, "p", reason.message);
    for (size_t i = 0; proof && i < proof->note_count; i++)
        sgc_html_element(html, "p", proof->notes[i]);
    sgc_chain_proof_free(proof);
    sgc_scenario_free(scenario);
    return made;
}

bool sgc_report_guarantees(sgc_report *report, const sgc_model *model, sgc_error *error)
{
    if (sgc_is_device(model))
        return write_of_device(report->body, model, error);
    if (!sgc_is_provable(model->descriptor))
        return true;
    sgc_proof *proof = sgc_prove(model, NULL, error);
    if (!proof)
        return false;
    write_table(report->body, sgc_summarise_proof(proof));
    find_in_proof(report, proof);
    sgc_proof_free(proof);
    return true;
}

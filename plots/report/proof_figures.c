#include "report/proof_figures.h"

#include "budget_figure.h"

#include "7_analyses/prove/proof.h"

#include <math.h>

bool sgc_report_diagram(sgc_report *report, const sgc_scenario *scenario, const char *from, const char *to,
                        sgc_error *error)
{
    if (report->whole)
        return true;
    sgc_chain chain;
    sgc_stages stages = {0};
    sgc_error told_by_the_guarantees;
    bool written = true;
    if (sgc_chain_open(&chain, scenario, from, to, 1, &told_by_the_guarantees) != SGC_BROKEN &&
        sgc_chain_stages(&chain, &stages, &told_by_the_guarantees)) {
        sgc_figure figure;
        sgc_diagram_figure(&figure, "", &stages);
        written = sgc_report_figure(report, &figure, error,
                                    "The stages from %s to %s, each with its rate, width and headroom.",
                                    chain.from.name, chain.to.name);
    }
    sgc_stages_clear(&stages);
    sgc_chain_clear(&chain);
    return written;
}

static bool write_budget(sgc_report *report, const sgc_budget *budget, sgc_error *error)
{
    if (report->whole || budget->count < 2)
        return true;
    sgc_figure figure;
    sgc_budget_figure(&figure, "", budget);
    if (isfinite(budget->limit) && !budget->within)
        sgc_report_lead_with_next(report, true);
    return sgc_report_figure(report, &figure, error, "What each rounding adds to the error bound of %s.", budget->of);
}

bool sgc_report_block_budget(sgc_report *report, const sgc_proof *proof, const sgc_model *model, sgc_error *error)
{
    if (report->whole)
        return true;
    sgc_budget budget;
    sgc_block_budget(model, &budget);
    budget.reached = proof->error_reached;
    return write_budget(report, &budget, error);
}

bool sgc_report_chain_budget(sgc_report *report, const sgc_chain_proof *proof, sgc_error *error)
{
    sgc_stages stages;
    sgc_budget budget;
    bool made = sgc_chain_stages(sgc_chain_of(proof), &stages, error) &&
                sgc_chain_budget(sgc_chain_of(proof), &stages, &budget, error);
    budget.reached = proof->error_reached;
    bool written = made && write_budget(report, &budget, error);
    sgc_stages_clear(&stages);
    return written;
}

bool sgc_report_source_budget(sgc_report *report, const sgc_source_proof *proof, const sgc_model *model,
                              sgc_error *error)
{
    sgc_budget budget;
    return sgc_source_budget(proof, model, &budget, error) && write_budget(report, &budget, error);
}

#include "prove_design.h"

#include "4_models/programs/dut.h"

#include <sigchain/prove.h>

#include <math.h>

bool find_design_verdict(const sgc_model *model, const char *target, design_verdict *verdict, sgc_error *error)
{
    sgc_outcome outcome = sgc_dut_design(model) ? sgc_check_design(model, target, &verdict->check, error)
                                                : SGC_UNDECIDE(error, "it is for the default settings");
    verdict->stated = model->descriptor->linear.has_ideal;
    verdict->decided = outcome == SGC_DECIDED;
    if (!verdict->decided)
        verdict->check = (sgc_design_check){.deviation = NAN, .hz = NAN, .finding = *error};
    return outcome != SGC_BROKEN;
}

/* The responses are compared at many frequencies, not at all. */
void print_design_verdict(const design_verdict *verdict)
{
    if (verdict->stated)
        printf("%-17s%-12s%s\n", "Design", sgc_evidence_name(verdict->decided ? SGC_SEARCHED : SGC_UNDECIDED),
               verdict->check.finding.message);
}

json_t *design_verdict_json(const design_verdict *verdict)
{
    return json_pack("{so so so so}", "design_met", verdict->decided ? json_boolean(verdict->check.met) : json_null(),
                     "design_deviation_pct", json_figure(100 * verdict->check.deviation), "design_deviation_hz",
                     json_figure(verdict->check.hz), "design_finding",
                     verdict->stated ? json_text(verdict->check.finding.message) : json_null());
}

bool design_fails(const design_verdict *verdict, bool strict)
{
    bool fails = verdict->stated && !verdict->check.met && (verdict->decided || strict);
    if (fails)
        fprintf(stderr, "sigchain: the code %s its design: %s\n", verdict->decided ? "misses" : "was not held to",
                verdict->check.finding.message);
    return fails;
}

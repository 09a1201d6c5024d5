#include "report/guarantees.h"

#include "report/html.h"
#include "report/proof_figures.h"

#include "4_models/programs/design_check.h"
#include "4_models/programs/dut.h"
#include "5_scenarios/graph/scenario.h"
#include "7_analyses/prove/proof.h"
#include "7_analyses/response/wiring.h"
#include "7_analyses/source/summary.h"

#include <math.h>

static const char headings[] = "Guarantee|Result|Evidence";

typedef struct {
    sgc_report *report;
    char prefix[160]; /* of each finding: what it is about, where the chapter does not tell */
    const char *name; /* of the last row that had one */
} table;

static void write_row(void *context, const char *name, sgc_evidence evidence, const char *text)
{
    table *self = context;
    FILE *html = self->report->body;
    self->name = *name ? name : self->name;
    sgc_html_row(html, name);
    sgc_html_element(html, "td", text);
    sgc_html_element(html, evidence == SGC_UNDECIDED ? "td class=undecided" : "td", sgc_evidence_name(evidence));
    if (evidence == SGC_UNDECIDED)
        sgc_report_finding(self->report, SGC_WEIGHT_UNDECIDED, "%s%s: %s.", self->prefix, self->name, text);
}

static void write_table(sgc_report *report, sgc_proof_summary summary)
{
    table self = {report, "", ""};
    sgc_html_table(report->body, headings);
    for (size_t i = 0; i < summary.count; i++)
        write_row(&self, summary.rows[i].name, summary.rows[i].evidence, summary.rows[i].text);
    sgc_html_end_table(report->body);
}

static void give_keys(sgc_report *report, const char *of, double bound, const char *unit)
{
    if (!isnan(bound))
        sgc_report_key(report, SGC_KEY_ERROR_BOUND, of, "%s %s", sgc_format_bound(bound).text, unit);
}

/* Whole numbers only: other ends would have to be rounded inward. */
static void give_safe_input(sgc_report *report, const char *of, double low, double high)
{
    if (isfinite(low + high) && ceil(low) <= floor(high))
        sgc_report_key(report, SGC_KEY_SAFE_INPUT, of, "%s..%s", sgc_format_number(ceil(low), 12).text,
                       sgc_format_number(floor(high), 12).text);
}

static void find_limit_cycle(sgc_report *report, const char *prefix, const sgc_resting_proof *resting)
{
    if (resting->cycle_count > 0)
        sgc_report_finding(
            report, SGC_WEIGHT_WARNING,
            "%sIt has a limit cycle: under a constant input of %s the output can swing by %s LSB for ever.", prefix,
            SGC_NUMBER(resting->cycles[0].input), SGC_NUMBER(2 * resting->cycles[0].amplitude));
}

static void find_error(sgc_report *report, const char *prefix, double reached, double bound)
{
    if (reached > 1)
        sgc_report_finding(report, SGC_WEIGHT_NOTE,
                           "%sRounding can put the output %s LSB from its reference; the proven bound is %s LSB.",
                           prefix, SGC_NUMBER(reached), sgc_format_bound(bound).text);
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
    if (!proof->is_pid && !proof->filter.stable)
        sgc_report_finding(report, SGC_WEIGHT_FAULT, "It is unstable: a pole lies on or outside the unit circle.");
    find_limit_cycle(report, "", &proof->resting);
    find_error(report, "", proof->error_reached, proof->error_bound);
    give_keys(report, proof->for_every_input ? "for every input" : "until it saturates", proof->error_bound, "LSB");
    if (!proof->is_pid)
        give_safe_input(report, "cannot saturate", proof->filter.safe_input_min, proof->filter.safe_input_max);
}

static void find_in_chain(sgc_report *report, const sgc_scenario *scenario, const sgc_chain_proof *proof)
{
    char path[sizeof report->chapters->keys->of];
    snprintf(path, sizeof path, "%s to %s", proof->from.name, proof->to.name);
    if (!proof->stable) {
        if (sgc_has_loop(scenario))
            sgc_report_finding(report, SGC_WEIGHT_FAULT, "It is unstable from %s.", path);
        else
            sgc_report_finding(report, SGC_WEIGHT_WARNING,
                               "It is unstable from %s, or it integrates and needs a loop around it.", path);
        return;
    }
    give_keys(report, path, proof->error_bound, sgc_error_unit(proof));
    if (proof->rounding_count > 1 && proof->error_bound > 0)
        sgc_report_finding(report, SGC_WEIGHT_NOTE,
                           "From %s, the error bound is %s %s. Its largest share is that of %s, %s %%.", path,
                           sgc_format_bound(proof->error_bound).text, sgc_error_unit(proof), proof->roundings[0].at,
                           sgc_format_number(100 * proof->roundings[0].share / proof->error_bound, 3).text);
    if (proof->first_limit)
        sgc_report_finding(report, SGC_WEIGHT_NOTE, "A growing input at %s first reaches a limit in %s.",
                           proof->from.name, proof->first_limit);
    if (proof->from.integer && !proof->input_is_added)
        give_safe_input(report, proof->from.name, proof->safe_input_min, proof->safe_input_max);
}

bool sgc_report_chain_guarantees(sgc_report *report, const sgc_scenario *scenario, const char *from, const char *to,
                                 sgc_error *error)
{
    sgc_error why;
    sgc_chain_proof *proof = sgc_prove_chain(scenario, from, to, &(sgc_prove_options){.effort = 0.1}, &why);
    if (!proof) {
        sgc_report_undecided(report, "Nothing could be proven", why.message);
        return true;
    }
    write_table(report, sgc_summarise_chain_proof(proof));
    for (size_t i = 0; i < proof->note_count; i++)
        sgc_html_element(report->body, "p class=quiet", proof->notes[i]);
    find_in_chain(report, scenario, proof);
    bool written = !proof->stable || sgc_report_chain_budget(report, proof, error);
    sgc_chain_proof_free(proof);
    return written;
}

/* Inside a scenario, the wires may never bring the input that overflows. */
static void find_in_source(const table *of, const sgc_source_proof *proof)
{
    sgc_report *report = of->report;
    bool alone = !*of->prefix;
    if (proof->stable == SGC_ANSWER_NO)
        sgc_report_finding(report, alone ? SGC_WEIGHT_FAULT : SGC_WEIGHT_WARNING,
                           "%sIt is unstable: a pole lies outside the unit circle.", of->prefix);
    if (proof->overflow == SGC_ANSWER_YES)
        sgc_report_finding(report, alone ? SGC_WEIGHT_FAULT : SGC_WEIGHT_WARNING,
                           "%sOverflow: %s %s under an input within its declared range.", of->prefix,
                           proof->overflow_at.place, proof->overflow_at.beyond);
    if (proof->branch)
        sgc_report_finding(report, SGC_WEIGHT_UNDECIDED,
                           "%sThe guarantees hold only until an input takes another way at %s.", of->prefix,
                           proof->branch);
    if (proof->resting.dead_band > 1)
        sgc_report_finding(report, SGC_WEIGHT_WARNING,
                           "%sIt has a dead band of %s LSB: an input of %s can leave the output at %s for ever.",
                           of->prefix, SGC_NUMBER(proof->resting.dead_band), SGC_NUMBER(proof->resting.dead_band_input),
                           SGC_NUMBER(proof->resting.dead_band_output));
    find_limit_cycle(report, of->prefix, &proof->resting);
    find_error(report, of->prefix, proof->error_reached, proof->error_bound);
    if (!alone)
        return;
    give_keys(report, proof->for_every_input ? "for every input" : "for safe inputs", proof->error_bound, "LSB");
    give_safe_input(report, "reaches no limit", proof->safe_inputs[proof->from].low,
                    proof->safe_inputs[proof->from].high);
}

static void check_design(const table *of, const sgc_model *model)
{
    sgc_report *report = of->report;
    sgc_design_check check;
    sgc_error why;
    sgc_outcome outcome = sgc_dut_design(model) ? sgc_check_design(model, NULL, &check, &why)
                                                : SGC_UNDECIDE(&why, "that is for its default settings");
    sgc_report_counts tally = {0};
    if (outcome != SGC_DECIDED) {
        tally.skipped = 1;
        sgc_report_finding(report, SGC_WEIGHT_UNDECIDED, "%sIt was not held to its design: %s.", of->prefix,
                           why.message);
    } else if (check.met) {
        tally.passed = 1;
        sgc_report_finding(report, SGC_WEIGHT_NOTE, "%sIt meets its design: %s.", of->prefix, check.finding.message);
    } else {
        tally.failed = 1;
        sgc_report_finding(report, SGC_WEIGHT_FAILED, "%sIt misses its design: %s.", of->prefix, check.finding.message);
    }
    sgc_report_verdict(report, sgc_model_describe(model)->name, "The design that it states", tally);
}

bool sgc_report_source_guarantees(sgc_report *report, const sgc_model *model, const char *member, sgc_error *error)
{
    table self = {report, "", ""};
    if (member)
        snprintf(self.prefix, sizeof self.prefix, "%s: ", member);
    if (model->descriptor->linear.has_ideal)
        check_design(&self, model);
    sgc_source_proof proof;
    sgc_error why;
    bool written = true;
    if (sgc_prove_source(model, &(sgc_source_options){0}, &proof, &why)) {
        const sgc_row_taker rows = {write_row, &self, "the JSON of prove"};
        sgc_html_table(report->body, headings);
        sgc_summarise_source_proof(&proof, model, &rows);
        sgc_html_end_table(report->body);
        for (size_t i = 0; sgc_notes_at(&proof.notes, i); i++)
            sgc_html_element(report->body, "p class=quiet", sgc_notes_at(&proof.notes, i));
        find_in_source(&self, &proof);
        written = sgc_report_source_budget(report, &proof, model, error);
    } else {
        sgc_report_undecided(report, "Nothing could be proven", why.message);
    }
    sgc_source_proof_clear(&proof);
    return written;
}

bool sgc_report_guarantees(sgc_report *report, const sgc_report_subject *subject, sgc_error *error)
{
    const sgc_model *model = subject->model;
    if (sgc_is_program(model))
        return sgc_report_source_guarantees(report, model, NULL, error);
    if (!sgc_is_provable(model->descriptor))
        return report->whole || sgc_report_chain_guarantees(report, subject->scenario, NULL, NULL, error);
    sgc_proof *proof = sgc_prove(model, NULL, error);
    if (!proof)
        return false;
    write_table(report, sgc_summarise_proof(proof));
    find_in_proof(report, proof);
    bool written = sgc_report_block_budget(report, proof, model, error);
    sgc_proof_free(proof);
    return written;
}

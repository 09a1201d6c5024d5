#include "report/findings.h"

#include "report/html.h"
#include "text.h"

#include "1_base/ratio.h"
#include "4_models/model/descriptor.h"
#include "7_analyses/response/step_result.h"

#include <math.h>

/* Smaller figures are not worth a reviewer's time. */
static const double notable_overshoot_pct = 1, notable_departure_db = 0.01;

static void find_dc_gain(sgc_report *report, const sgc_model *model, const sgc_step *step)
{
    sgc_iir filter = sgc_model_iir(model, SGC_REFERENCE);
    if (!sgc_iir_is_stable(&filter)) /* which its guarantees tell */
        return;
    /* Stability makes `rest` positive. */
    double forward = sgc_iir_forward_sum(&filter), rest = sgc_iir_back_sum(&filter);
    double gain = forward / rest, shortfall = step->amplitude * gain - step->metrics.final;
    sgc_ratio exact = sgc_ratio_of((int64_t)fabs(forward), (int64_t)rest);
    if (forward == 0)
        sgc_report_finding(report, SGC_WEIGHT_NOTE, "The gain at DC is 0.");
    else if (forward != rest)
        sgc_report_finding(report, SGC_WEIGHT_NOTE, "The gain at DC is %s/%s = %s, which is %s %% %s 1.",
                           SGC_NUMBER(copysign((double)exact.num, gain)), SGC_NUMBER((double)exact.den),
                           SGC_NUMBER(gain), sgc_format_number(100 * fabs(gain - 1), 2).text,
                           gain < 1 ? "below" : "above");
    if (fabs(shortfall) >= 1 && !step->saturated)
        sgc_report_finding(report, SGC_WEIGHT_NOTE,
                           "After a step of %s, rounding leaves the output %s LSB %s the formula's final value.",
                           SGC_NUMBER(step->amplitude), SGC_BRIEF(fabs(shortfall)), shortfall > 0 ? "below" : "above");
}

/* Up to the cut-off, if there is one. Both curves have the same frequencies. */
static void find_departure(sgc_report *report, const sgc_bode *bode)
{
    double worst = 0, hz = 0;
    for (size_t i = 0; i < bode->ideal.count && !(bode->ideal.points[i].hz > bode->cutoff_hz); i++) {
        double departure = fabs(bode->analytic.points[i].gain_db - bode->ideal.points[i].gain_db);
        if (isfinite(departure) && departure > worst) {
            worst = departure;
            hz = bode->ideal.points[i].hz;
        }
    }
    if (worst >= notable_departure_db)
        sgc_report_finding(report, SGC_WEIGHT_NOTE,
                           "Rounding the coefficients moves the gain by up to %s dB in the passband, at %s Hz.",
                           sgc_format_number(worst, 2).text, sgc_format_number(hz, 3).text);
}

static void find_controller_traits(sgc_report *report, const sgc_model *model, const sgc_response_path *path)
{
    const sgc_descriptor *descriptor = model->descriptor;
    sgc_pid_law law = descriptor->proof.pid(model, SGC_REFERENCE);
    double dead_band = descriptor->linear.region ? descriptor->linear.region(model).dead_band : 0;
    if (law.ki != 0 && law.modes.antiwindup == SGC_ANTIWINDUP_NONE)
        sgc_report_finding(report, SGC_WEIGHT_WARNING, "The integral winds up while the output is at a limit.");
    if (dead_band > 0)
        sgc_report_finding(report, SGC_WEIGHT_NOTE,
                           "An error below %s counts as none, so a loop can rest that far from its setpoint.",
                           sgc_format_amount(dead_band, path->from_unit).text);
}

void sgc_find_in_responses(sgc_report *report, const sgc_model *model, const sgc_bode *bode, const sgc_step *step)
{
    if (model && sgc_proof_method_of(model) == SGC_PROOF_IIR)
        find_dc_gain(report, model, step);
    if (model && sgc_proof_method_of(model) == SGC_PROOF_PID)
        find_controller_traits(report, model, &bode->path);
    find_departure(report, bode);
    /* A block's limit cycle is among its guarantees. */
    if (step->path.method != SGC_OF_BLOCK && step->oscillates)
        sgc_report_finding(report, SGC_WEIGHT_WARNING, "%s", sgc_describe_oscillation(step).text);
    if (step->metrics.overshoot_pct >= notable_overshoot_pct)
        sgc_report_finding(report, SGC_WEIGHT_NOTE, "A step overshoots by %s %%.",
                           sgc_format_number(step->metrics.overshoot_pct, 3).text);
}

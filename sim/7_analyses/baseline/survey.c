#include "7_analyses/baseline/survey.h"

#include "7_analyses/baseline/curves.h"
#include "7_analyses/expectations/evaluate.h"
#include "7_analyses/firmware/model.h"
#include "7_analyses/prove/proof.h"
#include "7_analyses/source/source_proof.h"

#include <stdlib.h>
#include <string.h>

/* The bounds do not depend on it, and the searches' own results are not compared. */
static const sgc_prove_options brief_search = {.effort = 0.1};

static void put(sgc_survey *survey, sgc_merit_name name, double value, const char *unit)
{
    sgc_merit *merit = &survey->merits[name];
    *merit = (sgc_merit){.applies = true, .value = value};
    snprintf(merit->unit, sizeof merit->unit, "%s", unit);
}

static void leave_open(sgc_survey *survey, sgc_merit_name first, sgc_merit_name last)
{
    for (size_t name = first; name <= last; name++)
        put(survey, (sgc_merit_name)name, NAN, "");
}

static void explain(sgc_survey *survey, const char *what, const sgc_error *why)
{
    sgc_note(&survey->notes, "%s could not be established: %s.", what, why->message);
}

static double answer(sgc_answer given)
{
    if (given == SGC_ANSWER_UNKNOWN)
        return NAN;
    return given == SGC_ANSWER_YES;
}

static void put_dead_band(sgc_survey *survey, const sgc_resting_proof *resting)
{
    put(survey, SGC_MERIT_DEAD_BAND, resting->dead_band_evidence >= SGC_EXHAUSTIVE ? resting->dead_band : NAN, "LSB");
}

static void put_safe_input(sgc_survey *survey, double min, double max, const char *unit)
{
    put(survey, SGC_MERIT_SAFE_MIN, min, unit);
    put(survey, SGC_MERIT_SAFE_MAX, max, unit);
}

static bool prove_block(sgc_survey *survey, const sgc_model *model, sgc_error *why)
{
    sgc_proof *proof = sgc_prove(model, NULL, why);
    if (!proof)
        return false;
    put(survey, SGC_MERIT_ERROR_BOUND, proof->error_bound, "LSB");
    if (proof->is_pid) {
        for (const sgc_stored_gain *gain = proof->pid.gains; gain != proof->pid.gains + 3; gain++)
            sgc_inventory_add_numbers(&survey->inventory, "stored ", gain->name, &gain->stored, 1);
    } else {
        put(survey, SGC_MERIT_STABLE, proof->filter.stable, "");
        put_safe_input(survey, proof->filter.safe_input_min, proof->filter.safe_input_max,
                       sgc_model_describe(model)->inputs->unit);
        put_dead_band(survey, &proof->resting);
    }
    sgc_proof_free(proof);
    return true;
}

static void put_source_proof(sgc_survey *survey, const sgc_model *model, const sgc_source_proof *proof)
{
    const sgc_coefficients *found = &proof->coefficients;
    if (found->b && found->a) {
        sgc_inventory_add_numbers(&survey->inventory, "coefficients ", "b", found->b, found->b_count);
        sgc_inventory_add_numbers(&survey->inventory, "coefficients ", "a", found->a, found->a_count);
    }
    put(survey, SGC_MERIT_STABLE, answer(proof->stable), "");
    put(survey, SGC_MERIT_OVERFLOW, answer(proof->overflow), "");
    put(survey, SGC_MERIT_ERROR_BOUND, proof->error_bound, "LSB");
    put_safe_input(survey, proof->safe_inputs[proof->from].low, proof->safe_inputs[proof->from].high,
                   sgc_model_describe(model)->inputs[proof->from].unit);
    put_dead_band(survey, &proof->resting);
    if (proof->overflow == SGC_ANSWER_YES)
        sgc_note(&survey->notes, "%s %s under a declared input.", sgc_file_name_of(proof->overflow_at.place),
                 proof->overflow_at.beyond);
}

static bool prove_source(sgc_survey *survey, const sgc_model *model, const sgc_survey_options *options, sgc_error *why)
{
    const sgc_source_options asked = {.target = options->target, .from = options->from, .to = options->to};
    sgc_source_proof proof;
    bool proven = sgc_prove_source(model, &asked, &proof, why) &&
                  (!proof.branch || SGC_FAIL(why, "%s: it is not linear for all declared inputs", proof.branch));
    if (proven)
        put_source_proof(survey, model, &proof);
    else
        leave_open(survey, SGC_MERIT_OVERFLOW, SGC_MERIT_OVERFLOW);
    sgc_source_proof_clear(&proof);
    return proven;
}

static bool prove_chain(sgc_survey *survey, const sgc_survey_options *options, sgc_error *why)
{
    sgc_chain_proof *proof = sgc_prove_chain(survey->scenario, options->from, options->to, &brief_search, why);
    if (!proof)
        return false;
    put(survey, SGC_MERIT_STABLE, proof->stable, "");
    /* A bound holds only while no limit is reached. */
    put(survey, SGC_MERIT_ERROR_BOUND, isnan(proof->safe_input_max) ? NAN : proof->error_bound, sgc_error_unit(proof));
    put_safe_input(survey, proof->safe_input_min, proof->safe_input_max, proof->from.unit);
    sgc_chain_proof_free(proof);
    return true;
}

static void take_guarantees(sgc_survey *survey, const sgc_survey_options *options)
{
    const sgc_model *alone = sgc_scenario_is_lone(survey->scenario) ? survey->firmware : NULL;
    sgc_error why;
    bool proven;
    if (alone && sgc_is_program(alone))
        proven = prove_source(survey, alone, options, &why);
    else if (alone && sgc_is_provable(alone->descriptor))
        proven = prove_block(survey, alone, &why);
    else
        proven = prove_chain(survey, options, &why);
    if (proven)
        return;
    leave_open(survey, SGC_MERIT_STABLE, SGC_MERIT_STABLE);
    leave_open(survey, SGC_MERIT_ERROR_BOUND, SGC_MERIT_ERROR_BOUND);
    leave_open(survey, SGC_MERIT_SAFE_MIN, SGC_MERIT_SAFE_MAX);
    explain(survey, "The guarantees", &why);
}

static void put_bode(sgc_survey *survey, const sgc_bode *bode)
{
    char unit[sizeof survey->merits->unit] = "";
    const char *from = bode->path.from_unit, *to = bode->path.to_unit;
    if (strcmp(from, to) != 0)
        snprintf(unit, sizeof unit, "%s%s%s", *to ? to : "units", *from ? "/" : "", from);
    put(survey, SGC_MERIT_DC_GAIN, bode->dc_gain, unit);
    put(survey, SGC_MERIT_PEAK_GAIN, sgc_peak_gain_db(bode), "dB");
    /* These two are reckoned from the gain at DC, which a high pass or an integrator lacks. */
    bool passes_dc = sgc_passes_dc(bode);
    if (passes_dc && isnan(bode->cutoff_hz) && sgc_is_computed(bode))
        put(survey, SGC_MERIT_CUTOFF, INFINITY, "Hz");
    else
        put(survey, SGC_MERIT_CUTOFF, passes_dc ? bode->cutoff_hz : NAN, "Hz");
    put(survey, SGC_MERIT_DELAY, passes_dc ? sgc_delay_at_dc(bode) : NAN, "s");
}

static void take_bode(sgc_survey *survey, const sgc_survey_options *options)
{
    sgc_response_options asked = {.from = options->from, .to = options->to, .no_sweep = true, .no_alias_curve = true};
    sgc_error why;
    survey->bode = sgc_bode_measure(survey->scenario, &asked, &why);
    if (survey->bode && !survey->bode->analytic.count) {
        sgc_bode_free(survey->bode);
        asked.no_sweep = false;
        survey->bode = sgc_bode_measure(survey->scenario, &asked, &why);
    }
    if (survey->bode)
        put_bode(survey, survey->bode);
    else
        explain(survey, "The frequency response", &why);
}

static void take_step(sgc_survey *survey, const sgc_survey_options *options)
{
    sgc_response_options asked = {.from = options->from, .to = options->to, .amplitude = options->amplitude};
    sgc_error why;
    survey->step = sgc_step_measure(survey->scenario, &asked, &why);
    if (asked.amplitude && (!survey->step || survey->step->saturated)) {
        sgc_step_free(survey->step);
        asked.amplitude = NULL;
        survey->step = sgc_step_measure(survey->scenario, &asked, &why);
    }
    if (!survey->step) {
        explain(survey, "The step response", &why);
        return;
    }
    for (size_t i = 0; isnan(survey->step->metrics.settling_s) && sgc_step_note(survey->step, i); i++)
        sgc_note(&survey->notes, "%s", sgc_step_note(survey->step, i));
    if (survey->step->saturated) {
        sgc_note(&survey->notes, "The step reaches a limit, so its overshoot and settling are not compared.");
        return;
    }
    put(survey, SGC_MERIT_OVERSHOOT, survey->step->metrics.overshoot_pct, "%");
    put(survey, SGC_MERIT_SETTLING, survey->step->metrics.settling_s, "s");
}

static void take_responses(sgc_survey *survey, const sgc_survey_options *options)
{
    leave_open(survey, SGC_MERIT_DC_GAIN, SGC_MERIT_SETTLING);
    /* Of the others, `stable` is also denied to one that integrates, which has a response. */
    const sgc_merit *stable = &survey->merits[SGC_MERIT_STABLE], *loop = &survey->merits[SGC_MERIT_LOOP_STABLE];
    if ((loop->applies && loop->value == 0) ||
        (stable->applies && stable->value == 0 && sgc_scenario_is_lone(survey->scenario) && survey->firmware)) {
        sgc_note(&survey->notes, "It is unstable, and so has no steady response and no bounds.");
        return;
    }
    take_bode(survey, options);
    take_step(survey, options);
}

static void take_margins(sgc_survey *survey, const char *point)
{
    const sgc_response_options asked = {.loop = point, .no_sweep = true};
    sgc_error why;
    const sgc_bode *loop = survey->loop = sgc_bode_measure(survey->scenario, &asked, &why);
    if (!loop) {
        leave_open(survey, SGC_MERIT_LOOP_STABLE, SGC_MERIT_SENSITIVITY_PEAK);
        explain(survey, "The margins", &why);
        return;
    }
    put(survey, SGC_MERIT_LOOP_STABLE, loop->loop_decided ? (double)loop->closed_loop_stable : NAN, "");
    put(survey, SGC_MERIT_PHASE_MARGIN, loop->phase_margin_deg, "°");
    put(survey, SGC_MERIT_GAIN_MARGIN_UP, 20 * log10(loop->gain_margin_up), "dB");
    put(survey, SGC_MERIT_GAIN_MARGIN_DOWN, -20 * log10(loop->gain_margin_down), "dB");
    put(survey, SGC_MERIT_DELAY_MARGIN, loop->delay_margin_s, "s");
    put(survey, SGC_MERIT_SENSITIVITY_PEAK, loop->sensitivity_peak, "");
}

static void take_readings(sgc_survey *survey)
{
    size_t count = survey->scenario->expectation_count;
    sgc_notes of_the_run = {0};
    sgc_error why;
    survey->readings = count ? sgc_scenario_evaluate(survey->scenario, &of_the_run, NULL, &why) : NULL;
    sgc_notes_clear(&of_the_run);
    if (count && !survey->readings)
        explain(survey, "The expectations", &why);
}

static bool take_firmware(sgc_survey *survey, sgc_error *error)
{
    const sgc_scenario *scenario = survey->scenario;
    sgc_error why;
    if (sgc_scenario_is_lone(scenario) && sgc_is_firmware(scenario->members->model))
        return (survey->firmware = sgc_scenario_model(scenario, SGC_FIXED, error)) != NULL;
    if (!sgc_has_firmware_part(scenario))
        sgc_note(&survey->notes, "It holds no block or C file, so it has no code to run bit for bit or to cost.");
    else if (!(survey->firmware = sgc_scenario_firmware_model(scenario, NULL, &why)))
        explain(survey, "Its code", &why);
    return true;
}

static void take_cost(sgc_survey *survey, sgc_bench *bench)
{
    leave_open(survey, SGC_MERIT_TYPICAL_STEP, SGC_MERIT_STATE);
    sgc_cost cost;
    sgc_error why;
    if (!bench || !survey->firmware)
        return;
    if (!sgc_bench_measure(bench, survey->firmware, &cost, &why)) {
        explain(survey, "The cost", &why);
        return;
    }
    put(survey, SGC_MERIT_TYPICAL_STEP, cost.typical, cost.cycles ? "cycles" : "instructions");
    put(survey, SGC_MERIT_WORST_STEP, cost.worst, cost.cycles ? "cycles" : "instructions");
    put(survey, SGC_MERIT_CODE, cost.code_bytes, "bytes");
    put(survey, SGC_MERIT_STATE, cost.state_bytes, "bytes");
}

bool sgc_survey_take(sgc_survey *survey, const sgc_scenario *scenario, const sgc_survey_options *options,
                     sgc_error *error)
{
    survey->scenario = scenario;
    if (!sgc_inventory_take(&survey->inventory, scenario, error) || !take_firmware(survey, error))
        return false;
    take_guarantees(survey, options);
    if (options->loop)
        take_margins(survey, options->loop);
    take_responses(survey, options);
    take_readings(survey);
    if (survey->firmware || sgc_has_firmware_part(scenario))
        take_cost(survey, options->bench);
    return sgc_inventory_check(&survey->inventory, error);
}

void sgc_survey_clear(sgc_survey *survey)
{
    sgc_inventory_clear(&survey->inventory);
    free(survey->readings);
    sgc_bode_free(survey->bode);
    sgc_bode_free(survey->loop);
    sgc_step_free(survey->step);
    sgc_model_free(survey->firmware);
    sgc_notes_clear(&survey->notes);
}

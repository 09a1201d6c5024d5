/* Skogestad's SIMC rule, and what takes its place where the registers cannot follow it. */
#include "7_analyses/tuning/proposal.h"

static const double least_phase_margin_deg = 45, least_gain_margin = 2;

static double usual_lambda_s(const sgc_lag_plant *plant)
{
    return fmax(plant->dead_time_s, fmax(plant->a1 / 4, sqrt(plant->a2) / 2));
}

double sgc_usual_period_s(const sgc_proposal *proposal, double lambda_s)
{
    const sgc_lag_plant *plant = &proposal->tuning.plant;
    double most = ((lambda_s > 0 ? lambda_s : usual_lambda_s(plant)) + plant->dead_time_s) / 20, lags_s[2];
    if (!sgc_lag_plant_lags(plant, lags_s))
        most = fmin(most, sqrt(plant->a2) / 5);
    /* Down to 1, 2 or 5 times a power of ten. The 1e-9 keeps such a value from falling a step by a rounding. */
    double decade = pow(10, floor(log10(most) + 1e-9)), digit = most / decade + 1e-9;
    sgc_limits range = sgc_pid_reach_of(proposal->registers, proposal->tuning.pid).period;
    double tidy = digit >= 2 ? 2 : 1;
    if (digit >= 5)
        tidy = 5;
    return fmin(fmax(decade * tidy, range.low), range.high);
}

/* For a PI controller. By the half rule, half of the second lag joins the first, and half the dead time. A resonance
 * counts as the dead time that keeps the loop's gain there below a half.
 */
static sgc_lag_plant first_order_of(sgc_lag_plant plant)
{
    double lags_s[2];
    bool real = sgc_lag_plant_lags(&plant, lags_s);
    plant.dead_time_s += real ? lags_s[1] / 2 : plant.a2 / plant.a1;
    plant.a1 -= real ? lags_s[1] / 2 : 0;
    plant.a2 = 0;
    return plant;
}

/* The controller's zeros cancel the plant's poles, except for a lag so long that a disturbance would linger. */
static bool simc(const sgc_lag_plant *plant, double lambda_s, sgc_pid_form *form, sgc_error *error)
{
    double horizon_s = lambda_s + plant->dead_time_s, lags_s[2];
    if (!sgc_lag_plant_lags(plant, lags_s)) {
        *form = (sgc_pid_form){plant->a1 / (plant->gain * horizon_s), plant->a1, plant->a2 / plant->a1};
        return true;
    }
    sgc_pid_form series = {lags_s[0] / (plant->gain * horizon_s), fmin(lags_s[0], 4 * horizon_s), lags_s[1]};
    return sgc_pid_standard_of_series(series, form, error);
}

static bool follow_rule(sgc_tuning *tuning, const sgc_lag_plant *plant, double lambda_s, sgc_error *error)
{
    tuning->lambda_s = lambda_s > 0 ? lambda_s : fmax(usual_lambda_s(plant), 2 * tuning->period_s);
    return simc(plant, tuning->lambda_s, &tuning->wanted, error);
}

static bool needs_derivative(const sgc_lag_plant *plant)
{
    double lags_s[2];
    return !sgc_lag_plant_lags(plant, lags_s) || lags_s[1] > plant->dead_time_s;
}

static bool choose_controller(sgc_proposal *proposal, const sgc_tuning_options *options, const sgc_pid_reach *reach,
                              sgc_error *error)
{
    sgc_tuning *tuning = &proposal->tuning;
    sgc_lag_plant plant = tuning->plant;
    plant.gain = fabs(sgc_scaled_gain(tuning));
    plant.dead_time_s += tuning->period_s / 2; /* the hold's */
    if (options->no_derivative || !needs_derivative(&plant))
        plant = first_order_of(plant);
    if (!follow_rule(tuning, &plant, options->lambda_s, error))
        return false;
    if (tuning->wanted.derivative_time > reach->derivative.high) {
        sgc_note(&proposal->notes,
                 "The rule asks for a derivative time of %s s, and %s reaches %s s. This is a PI tuning.",
                 SGC_ROUGHLY(tuning->wanted.derivative_time), proposal->registers->model,
                 SGC_ROUGHLY(reach->derivative.high));
        plant = first_order_of(plant);
        if (!follow_rule(tuning, &plant, options->lambda_s, error))
            return false;
    }
    double excess = tuning->wanted.gain / reach->gain.high;
    if (excess <= 1)
        return true;
    double slower_s = excess * (tuning->lambda_s + plant.dead_time_s) - plant.dead_time_s;
    sgc_note(&proposal->notes, "The rule asks for a gain of %s, and %s reaches %s. Lambda is %s s in place of %s s.",
             SGC_ROUGHLY(tuning->wanted.gain), proposal->registers->model, SGC_ROUGHLY(reach->gain.high),
             SGC_ROUGHLY(slower_s), SGC_ROUGHLY(tuning->lambda_s));
    return follow_rule(tuning, &plant, slower_s, error);
}

static bool try_controller(sgc_proposal *proposal, sgc_pid_form form, sgc_error *error)
{
    sgc_tuning *tuning = &proposal->tuning;
    tuning->achieved = form;
    return sgc_pid_write(proposal->registers, tuning->pid, &tuning->achieved, sgc_scaled_gain(tuning) < 0, error) &&
           sgc_find_loop_margins(proposal, error);
}

static bool is_robust(const sgc_tuning *tuning)
{
    return !(tuning->gain_margin.value < least_gain_margin) && tuning->phase_margin.value >= least_phase_margin_deg;
}

/* Notes what the registers miss by over a tenth, and tells whether there is any. */
static bool note_misses(sgc_proposal *proposal, const sgc_pid_reach *reach)
{
    const sgc_pid_form *wanted = &proposal->tuning.wanted, *achieved = &proposal->tuning.achieved;
    const char *model = proposal->registers->model;
    bool coarse = fabs(achieved->gain - wanted->gain) > 0.1 * wanted->gain;
    bool hasty = achieved->gain / achieved->integral_time > 1.1 * wanted->gain / wanted->integral_time &&
                 achieved->integral_time > 0.99 * reach->integral.high;
    if (wanted->integral_time < reach->integral.low && coarse)
        sgc_note(&proposal->notes,
                 "The rule asks for an integral time of %s s, and %s starts at %s s. The gain makes up.",
                 SGC_ROUGHLY(wanted->integral_time), model, SGC_ROUGHLY(reach->integral.low));
    else if (coarse)
        sgc_note(&proposal->notes, "The rule asks for a gain of %s, and that of %s comes in steps of %s.",
                 SGC_ROUGHLY(wanted->gain), model, SGC_ROUGHLY(reach->gain.low));
    if (hasty)
        sgc_note(&proposal->notes, "The rule asks for an integral time of %s s, and %s reaches %s s.",
                 SGC_ROUGHLY(wanted->integral_time * achieved->gain / wanted->gain), model,
                 SGC_ROUGHLY(reach->integral.high));
    return coarse || hasty;
}

/* Lowers the gain; and once that is at its least, lengthens the integral time. */
static bool back_off(sgc_proposal *proposal, const sgc_pid_reach *reach, sgc_error *error)
{
    const sgc_tuning *tuning = &proposal->tuning;
    const sgc_pid_form first = tuning->achieved;
    sgc_pid_form form = first;
    while (!is_robust(tuning) && (form.gain > 1.5 * reach->gain.low || form.integral_time < reach->integral.high)) {
        if (form.gain > 1.5 * reach->gain.low)
            form.gain = fmax(floor(0.95 * form.gain / reach->gain.low), 1) * reach->gain.low;
        else
            form.integral_time *= 1.1;
        if (!try_controller(proposal, form, error))
            return false;
    }
    if (is_robust(tuning) && (form.gain != first.gain || form.integral_time != first.integral_time))
        sgc_note(
            &proposal->notes,
            "The controller is weaker than the rule's, to keep a phase margin of %s degrees and a gain margin of %s.",
            SGC_ROUGHLY(least_phase_margin_deg), SGC_ROUGHLY(least_gain_margin));
    return true;
}

bool sgc_apply_rule(sgc_proposal *proposal, const sgc_tuning_options *options, sgc_error *error)
{
    const sgc_tuning *tuning = &proposal->tuning;
    sgc_pid_reach reach = sgc_pid_reach_of(proposal->registers, tuning->pid);
    if (!choose_controller(proposal, options, &reach, error) || !try_controller(proposal, tuning->wanted, error))
        return false;
    /* A lambda that the user chose and the registers can give stands, whatever its margins. */
    bool stands = !note_misses(proposal, &reach) && tuning->lambda_s == options->lambda_s;
    if (!stands && !back_off(proposal, &reach, error))
        return false;
    if (!is_robust(tuning))
        sgc_note(&proposal->notes, "The phase margin is below %s degrees or the gain margin below %s; %s.",
                 SGC_ROUGHLY(least_phase_margin_deg), SGC_ROUGHLY(least_gain_margin),
                 stands ? "a longer lambda widens them"
                        : "the registers have no lower gain and no longer integral time");
    return true;
}

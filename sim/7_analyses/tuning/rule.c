/* Skogestad's SIMC rule, and what takes its place where the registers cannot follow it. */
#include "7_analyses/tuning/proposal.h"

static const double least_phase_margin_deg = 45, least_gain_margin = 2;

/* Without dead time, this gives the loop a gain of 4 in full scales. An integrator's is the time that it takes to cross
 * the sensor's range under the whole drive.
 */
static double usual_lambda_s(const sgc_tuning *tuning, const sgc_lag_plant *plant)
{
    double lag_s = tuning->integrating ? fmax(1 / fabs(sgc_scaled_gain(tuning)), 2 * plant->a1) : plant->a1;
    return fmax(plant->dead_time_s, fmax(lag_s / 4, sqrt(plant->a2) / 2));
}

double sgc_usual_period_s(const sgc_proposal *proposal, double lambda_s)
{
    const sgc_lag_plant *plant = &proposal->tuning.plant;
    double horizon_s = (lambda_s > 0 ? lambda_s : usual_lambda_s(&proposal->tuning, plant)) + plant->dead_time_s;
    double most = horizon_s / 20, lags_s[2];
    if (!sgc_lag_plant_lags(plant, lags_s))
        most = fmin(most, sqrt(plant->a2) / 5);
    /* Down to 1, 2 or 5 times a power of ten. The 1e-9 keeps such a value from falling a step by a rounding. */
    double decade = pow(10, floor(log10(most) + 1e-9)), digit = most / decade + 1e-9;
    sgc_limits range = sgc_pid_reach_of(&proposal->registers, proposal->tuning.pid).period;
    double tidy = digit >= 2 ? 2 : 1;
    if (digit >= 5)
        tidy = 5;
    return fmin(fmax(decade * tidy, range.low), range.high);
}

/* For a PI controller. By the half rule, half of the second lag joins the first, and half the dead time. A resonance
 * counts as the dead time that keeps the loop's gain there below a half. An integrator's lag is all dead time.
 */
static sgc_lag_plant first_order_of(sgc_lag_plant plant, bool integrating)
{
    if (integrating)
        return (sgc_lag_plant){.gain = plant.gain, .dead_time_s = plant.dead_time_s + plant.a1};
    double lags_s[2];
    bool real = sgc_lag_plant_lags(&plant, lags_s);
    plant.dead_time_s += real ? lags_s[1] / 2 : plant.a2 / plant.a1;
    plant.a1 -= real ? lags_s[1] / 2 : 0;
    plant.a2 = 0;
    return plant;
}

/* The controller's zeros cancel the plant's poles, except for a lag so long that a disturbance would linger. */
bool sgc_follow_rule(sgc_proposal *proposal, double lambda_s, double stretch, sgc_error *error)
{
    sgc_tuning *tuning = &proposal->tuning;
    const sgc_lag_plant *plant = &proposal->ruled;
    tuning->lambda_s = lambda_s > 0 ? lambda_s : fmax(usual_lambda_s(tuning, plant), 2 * tuning->period_s);
    double horizon_s = tuning->lambda_s + plant->dead_time_s, integral_s = 4 * stretch * horizon_s, lags_s[2];
    if (!sgc_lag_plant_lags(plant, lags_s)) {
        tuning->wanted = (sgc_pid_form){plant->a1 / (plant->gain * horizon_s), plant->a1, plant->a2 / plant->a1};
        return true;
    }
    sgc_pid_form series = {lags_s[0] / (plant->gain * horizon_s), fmin(lags_s[0], integral_s), lags_s[1]};
    if (tuning->integrating)
        series = (sgc_pid_form){1 / (plant->gain * horizon_s), integral_s, plant->a1};
    return sgc_pid_standard_of_series(series, &tuning->wanted, error);
}

static bool needs_derivative(const sgc_lag_plant *plant, bool integrating)
{
    double lags_s[2];
    return !sgc_lag_plant_lags(plant, lags_s) || lags_s[integrating ? 0 : 1] > plant->dead_time_s;
}

static bool drop_long_derivative(sgc_proposal *proposal, double lambda_s, const sgc_pid_reach *reach, sgc_error *error)
{
    const sgc_tuning *tuning = &proposal->tuning;
    if (tuning->wanted.derivative_time <= reach->derivative.high)
        return true;
    sgc_note(&proposal->notes, "The rule asks for a derivative time of %s s, and %s reaches %s s. This is a PI tuning.",
             SGC_ROUGHLY(tuning->wanted.derivative_time), proposal->registers.model,
             SGC_ROUGHLY(reach->derivative.high));
    proposal->outgrown = true;
    proposal->ruled = first_order_of(proposal->ruled, tuning->integrating);
    return sgc_follow_rule(proposal, lambda_s, 1, error);
}

/* Around an integrator too short an integral time makes a slow swing, which only a higher gain damps. */
static bool hasten_for_the_integral(sgc_proposal *proposal, const sgc_pid_reach *reach, sgc_error *error)
{
    const sgc_tuning *tuning = &proposal->tuning;
    double dead_time_s = proposal->ruled.dead_time_s;
    double faster_s = fmax((reach->integral.high - proposal->ruled.a1) / 4 - dead_time_s, dead_time_s);
    faster_s = fmax(faster_s, 2 * tuning->period_s);
    if (!tuning->integrating || faster_s >= tuning->lambda_s)
        return true;
    sgc_note(&proposal->notes,
             "The rule asks for an integral time of %s s, and %s reaches %s s. Lambda is %s s in place of %s s.",
             SGC_ROUGHLY(tuning->wanted.integral_time), proposal->registers.model, SGC_ROUGHLY(reach->integral.high),
             SGC_ROUGHLY(faster_s), SGC_ROUGHLY(tuning->lambda_s));
    proposal->outgrown = true;
    return sgc_follow_rule(proposal, faster_s, 1, error);
}

static bool slow_for_the_gain(sgc_proposal *proposal, const sgc_pid_reach *reach, sgc_error *error)
{
    const sgc_tuning *tuning = &proposal->tuning;
    double excess = tuning->wanted.gain / reach->gain.high, dead_time_s = proposal->ruled.dead_time_s;
    if (excess <= 1)
        return true;
    double slower_s = excess * (tuning->lambda_s + dead_time_s) - dead_time_s;
    sgc_note(&proposal->notes, "The rule asks for a gain of %s, and %s reaches %s. Lambda is %s s in place of %s s.",
             SGC_ROUGHLY(tuning->wanted.gain), proposal->registers.model, SGC_ROUGHLY(reach->gain.high),
             SGC_ROUGHLY(slower_s), SGC_ROUGHLY(tuning->lambda_s));
    proposal->outgrown = true;
    return sgc_follow_rule(proposal, slower_s, 1, error);
}

bool sgc_choose_controller(sgc_proposal *proposal, const sgc_tuning_options *options, sgc_error *error)
{
    const sgc_tuning *tuning = &proposal->tuning;
    sgc_pid_reach reach = sgc_pid_reach_of(&proposal->registers, tuning->pid);
    sgc_lag_plant *plant = &proposal->ruled;
    *plant = tuning->plant;
    plant->gain = fabs(sgc_scaled_gain(tuning));
    plant->dead_time_s += tuning->period_s / 2; /* the hold's */
    if (options->no_derivative || !needs_derivative(plant, tuning->integrating))
        *plant = first_order_of(*plant, tuning->integrating);
    return sgc_follow_rule(proposal, options->lambda_s, 1, error) &&
           drop_long_derivative(proposal, options->lambda_s, &reach, error) &&
           (options->lambda_s > 0 || hasten_for_the_integral(proposal, &reach, error)) &&
           slow_for_the_gain(proposal, &reach, error);
}

bool sgc_set_controller(sgc_proposal *proposal, sgc_pid_form form, sgc_error *error)
{
    sgc_tuning *tuning = &proposal->tuning;
    tuning->achieved = form;
    return sgc_pid_write(&proposal->registers, tuning->pid, &tuning->achieved, sgc_scaled_gain(tuning) < 0, error);
}

static bool try_controller(sgc_proposal *proposal, sgc_pid_form form, sgc_error *error)
{
    return sgc_set_controller(proposal, form, error) && sgc_find_loop_margins(proposal, error);
}

static bool is_robust(const sgc_tuning *tuning)
{
    return tuning->stable && !(tuning->gain_margin.value < least_gain_margin) &&
           tuning->phase_margin.value >= least_phase_margin_deg;
}

/* Notes what the registers miss by over a tenth, and tells whether there is any. */
static bool note_misses(sgc_proposal *proposal, const sgc_pid_reach *reach)
{
    const sgc_pid_form *wanted = &proposal->tuning.wanted, *achieved = &proposal->tuning.achieved;
    const char *model = proposal->registers.model;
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
    proposal->outgrown = proposal->outgrown || coarse || hasty;
    return coarse || hasty;
}

/* Lowers the gain; and once that is at its least, lengthens the integral time. */
static bool weaken(sgc_proposal *proposal, const sgc_pid_reach *reach, sgc_error *error)
{
    const sgc_tuning *tuning = &proposal->tuning;
    sgc_pid_form form = tuning->achieved;
    while (!is_robust(tuning) && (form.gain > 1.5 * reach->gain.low || form.integral_time < reach->integral.high)) {
        if (form.gain > 1.5 * reach->gain.low)
            form.gain = fmax(floor(0.95 * form.gain / reach->gain.low), 1) * reach->gain.low;
        else
            form.integral_time *= 1.1;
        if (!try_controller(proposal, form, error))
            return false;
    }
    return true;
}

/* Around an integrator a lower gain helps only together with a longer integral time. */
static bool slow_down(sgc_proposal *proposal, const sgc_pid_reach *reach, sgc_error *error)
{
    const sgc_tuning *tuning = &proposal->tuning;
    sgc_pid_form form = tuning->achieved;
    while (!is_robust(tuning) && form.integral_time < reach->integral.high / 1.05) {
        form.gain = fmax(form.gain / 1.05, reach->gain.low);
        form.integral_time *= 1.05;
        if (!try_controller(proposal, form, error))
            return false;
    }
    return true;
}

static void note_thin_margins(sgc_proposal *proposal, const char *remedy)
{
    if (!is_robust(&proposal->tuning))
        sgc_note(&proposal->notes, "The phase margin is below %s degrees or the gain margin below %s; %s.",
                 SGC_ROUGHLY(least_phase_margin_deg), SGC_ROUGHLY(least_gain_margin), remedy);
}

bool sgc_keep_margins(sgc_proposal *proposal, double lambda_s, sgc_error *error)
{
    const sgc_tuning *tuning = &proposal->tuning;
    sgc_pid_reach reach = sgc_pid_reach_of(&proposal->registers, tuning->pid);
    if (!try_controller(proposal, tuning->wanted, error))
        return false;
    /* A lambda that the user chose and the registers can give stands, whatever its margins. */
    if (!note_misses(proposal, &reach) && tuning->lambda_s == lambda_s) {
        note_thin_margins(proposal, "a longer lambda widens them");
        return true;
    }
    if (is_robust(tuning))
        return true;
    if (!(tuning->integrating ? slow_down : weaken)(proposal, &reach, error))
        return false;
    if (is_robust(tuning))
        sgc_note(
            &proposal->notes,
            "The controller is weaker than the rule's, to keep a phase margin of %s degrees and a gain margin of %s.",
            SGC_ROUGHLY(least_phase_margin_deg), SGC_ROUGHLY(least_gain_margin));
    note_thin_margins(proposal, tuning->integrating ? "the registers have no longer integral time"
                                                    : "the registers have no lower gain and no longer integral time");
    return true;
}

void sgc_note_host_margins(sgc_proposal *proposal)
{
    note_thin_margins(proposal, "a target for the sensitivity peak allows for the device's own lag");
}

void sgc_note_controller(sgc_proposal *proposal)
{
    sgc_pid_reach reach = sgc_pid_reach_of(&proposal->registers, proposal->tuning.pid);
    note_misses(proposal, &reach);
    if (proposal->tuning.targets_met)
        note_thin_margins(proposal, "a lower target for the sensitivity peak widens them");
}

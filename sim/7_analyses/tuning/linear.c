/* The loop's figures from its linear model, which is the one that `bode --loop` and `verify` build. */
#include "3_math/curves/step_metrics.h"
#include "3_math/network/loop.h"
#include "6_running/linear/linearise.h"
#include "7_analyses/tuning/loop.h"

#include <stdlib.h>

static const sgc_margin no_margin = {NAN, NAN, NAN};

/* The caller clears the model, whatever the result. */
static bool linearise(const sgc_proposal *proposal, const char *from, const char *to, sgc_linear_model *model,
                      sgc_error *error)
{
    *model = (sgc_linear_model){0};
    sgc_scenario *scenario = (sgc_is_one_sided(proposal) ? sgc_loop_scenario : sgc_resting_loop)(proposal, error);
    bool built = scenario && sgc_linearise(model, scenario, from, to, error) == SGC_DECIDED;
    sgc_scenario_free(scenario);
    return built;
}

static sgc_margin lowest_of(const sgc_margins *margins)
{
    sgc_margin lowest = no_margin;
    for (size_t i = 0; i < margins->count; i++)
        if (!(margins->each[i].value >= lowest.value))
            lowest = margins->each[i];
    return lowest;
}

/* An unstable loop has no margins, but its crossings tell how far it is from having some. */
static void take_crossings(sgc_tuning *tuning, sgc_loop *loop)
{
    /* A phase that has passed -180 degrees by a whole turn is no margin. */
    for (size_t i = 0; i < loop->phase_margins.count; i++)
        loop->phase_margins.each[i].value = 180 + loop->phase_margins.each[i].phase_deg;
    tuning->gain_margin = lowest_of(&loop->gain_margins);
    tuning->phase_margin = lowest_of(&loop->phase_margins);
}

static void take_margins(sgc_tuning *tuning, sgc_loop *loop)
{
    tuning->gain_margin = tuning->phase_margin = no_margin;
    sgc_figure_at gain = loop->gain_up, phase = loop->phase_deg;
    if (isfinite(gain.value))
        tuning->gain_margin = (sgc_margin){gain.hz, gain.value, -180};
    if (isfinite(phase.value))
        tuning->phase_margin = (sgc_margin){phase.hz, phase.value, phase.value - 180};
}

bool sgc_find_loop_margins(sgc_proposal *proposal, sgc_error *error)
{
    sgc_tuning *tuning = &proposal->tuning;
    sgc_loop_points points = sgc_loop_points_of(proposal, proposal->around_host);
    sgc_linear_model model;
    sgc_loop loop = {0};
    bool found = linearise(proposal, points.measurement, points.measurement, &model, error) &&
                 sgc_loop_analyse(&loop, model.network, model.from, error) == SGC_DECIDED;
    if (found) {
        tuning->stable = loop.stable;
        tuning->sensitivity_peak = loop.sensitivity_peak.value;
        (loop.stable ? take_margins : take_crossings)(tuning, &loop);
    }
    sgc_loop_clear(&loop);
    sgc_linear_model_clear(&model);
    return found || SGC_FAIL_AT(error, "the loop's margins");
}

/* The integral takes a stable loop to its setpoint, so the final value is known without waiting for it. */
bool sgc_find_linear_overshoot(sgc_proposal *proposal, size_t ticks, sgc_error *error)
{
    sgc_tuning *tuning = &proposal->tuning;
    sgc_loop_points points = sgc_loop_points_of(proposal, proposal->around_host);
    double *response = sgc_allocate(ticks, sizeof *response, error);
    if (!response)
        return false;
    sgc_linear_model model;
    bool found = linearise(proposal, points.setpoint, SGC_PLANT_OUTPUT, &model, error) &&
                 sgc_network_step(model.network, model.from, model.to, sgc_model_rate(tuning->pid), response, ticks,
                                  error) == SGC_DECIDED;
    if (found)
        tuning->linear_overshoot_pct =
            sgc_step_metrics_of(response, ticks, tuning->period_s, sgc_sensor_step(proposal)).overshoot_pct;
    sgc_linear_model_clear(&model);
    free(response);
    return found || SGC_FAIL_AT(error, "the loop's linear step");
}

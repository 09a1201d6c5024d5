#include "7_analyses/planes/nyquist.h"

#include "5_scenarios/graph/expectation.h"
#include "5_scenarios/graph/scenario.h"

double sgc_allowed_sensitivity(const sgc_scenario *scenario, const char *loop)
{
    sgc_point wanted, point;
    sgc_error unused;
    double allowed = NAN;
    if (!sgc_scenario_point(scenario, loop, &wanted, &unused))
        return NAN;
    for (size_t i = 0; i < scenario->expectation_count; i++) {
        sgc_expectation each;
        if (sgc_expectation_parse(scenario, scenario->expectations[i].text, &each, &unused) &&
            each.property == SGC_SENSITIVITY_PEAK && isfinite(each.high) &&
            sgc_scenario_point(scenario, each.point, &point, &unused) && sgc_same_point(&point, &wanted))
            allowed = fmin(allowed,
                           each.in_decibels ? pow(10, each.high / 20) : each.high / sgc_expectation_convert(&each, 1));
    }
    return allowed;
}

static bool starts_at_dc(const sgc_bode *bode)
{
    return bode->analytic.count && bode->analytic.points[0].hz > 0 && isfinite(bode->dc_gain) && bode->dc_gain != 0;
}

size_t sgc_nyquist_count(const sgc_bode *bode)
{
    return bode->analytic.count + starts_at_dc(bode);
}

sgc_bode_point sgc_nyquist_point(const sgc_bode *bode, size_t index)
{
    if (index > 0 || !starts_at_dc(bode))
        return bode->analytic.points[index - starts_at_dc(bode)];
    double next_deg = bode->analytic.points[0].phase_deg;
    return (sgc_bode_point){.gain_db = 20 * log10(fabs(bode->dc_gain)),
                            .phase_deg = next_deg + remainder((bode->dc_gain < 0 ? 180 : 0) - next_deg, 360)};
}

double complex sgc_gain_of(sgc_bode_point point)
{
    return pow(10, point.gain_db / 20) * cexp(I * point.phase_deg * M_PI / 180);
}

const char *sgc_loop_verdict(const sgc_bode *bode)
{
    if (!bode->loop_decided)
        return "not established";
    return bode->closed_loop_stable ? "stable" : "unstable";
}

#include "7_analyses/baseline/points.h"

#include "5_scenarios/graph/expectation.h"
#include "5_scenarios/graph/scenario.h"

sgc_review_points sgc_review_points_of(const sgc_scenario *scenario)
{
    sgc_review_points points = {"", ""};
    snprintf(points.loop, sizeof points.loop, "%s", scenario->loop ? scenario->loop : "");
    for (size_t i = 0; i < scenario->expectation_count; i++) {
        sgc_expectation each;
        sgc_error told_by_the_run;
        if (!sgc_expectation_parse(scenario, scenario->expectations[i].text, &each, &told_by_the_run))
            continue;
        if (!*points.stepped && each.property == SGC_OF_A_RUN && sgc_measures_a_step(each.measure))
            snprintf(points.stepped, sizeof points.stepped, "%s", each.point);
        if (!*points.loop && each.property >= SGC_GAIN_MARGIN && each.property <= SGC_SENSITIVITY_PEAK)
            snprintf(points.loop, sizeof points.loop, "%s", each.point);
    }
    return points;
}

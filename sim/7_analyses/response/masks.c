#include "7_analyses/response/masks.h"

#include "1_base/ratio.h"

#include <string.h>

/* An object has several spellings. */
static bool name_one_point(const sgc_scenario *scenario, const char *one, const char *other)
{
    sgc_point a, b;
    sgc_error unused;
    return sgc_scenario_point(scenario, one, &a, &unused) && sgc_scenario_point(scenario, other, &b, &unused) &&
           sgc_same_point(&a, &b);
}

bool sgc_expectation_on_path(const sgc_scenario *scenario, size_t line, const sgc_response_path *path,
                             sgc_expectation *wanted)
{
    const char *text = scenario->expectations[line].text;
    sgc_error unused; /* whoever verifies the scenario reports it */
    if (!strchr(text, '(') || !sgc_expectation_parse(scenario, text, wanted, &unused) ||
        wanted->property == SGC_OF_A_RUN || wanted->property == SGC_ERROR_BOUND ||
        !name_one_point(scenario, wanted->point, path->from))
        return false;
    if (path->method == SGC_OF_OPEN_LOOP)
        return wanted->property != SGC_GAIN_IN_BAND;
    return wanted->property == SGC_GAIN_IN_BAND && name_one_point(scenario, wanted->to_point, path->to);
}

sgc_band sgc_include_masks(const sgc_scenario *scenario, const sgc_response_path *path, sgc_band range)
{
    for (size_t line = 0; line < scenario->expectation_count; line++) {
        sgc_expectation wanted;
        if (!sgc_expectation_on_path(scenario, line, path, &wanted))
            continue;
        const sgc_ratio edges[] = {wanted.at, wanted.from, wanted.to};
        for (size_t i = 0; i < SGC_COUNT(edges); i++) {
            double hz = edges[i].den ? sgc_ratio_value(edges[i]) : 0;
            range = sgc_including(sgc_including(range, hz / 1.5), hz > range.high ? 1.5 * hz : hz);
        }
    }
    return range;
}

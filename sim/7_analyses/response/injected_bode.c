/* The frequency response between two points of a device or scenario, or around a loop. */
#include "7_analyses/response/injected_bode.h"

#include "7_analyses/response/stated_response.h"

#include <string.h>

bool sgc_could_be_closed(const sgc_injection *bench, const sgc_response_path *path)
{
    return !sgc_has_loop(bench->scenario) && strcmp(path->from_unit, path->to_unit) == 0;
}

static bool respond(sgc_injection *bench, const sgc_response_options *options, sgc_bode *bode, sgc_error *error)
{
    sgc_outcome outcome = bench->linearised ? sgc_exact_bode(bench, options, bode, &bench->obstacle) : SGC_NOT_DECIDED;
    if (outcome == SGC_BROKEN)
        return SGC_FAIL(error, "%s", bench->obstacle.message);
    if (outcome == SGC_NOT_DECIDED && !sgc_measured_bode(bench, options, bode, error))
        return false;
    sgc_note_points(bode, SGC_SATURATED_POINTS,
                    "the response is not linear; a smaller amplitude may stay clear of the limits");
    sgc_note_points(bode, SGC_POINTS_AT_FLOOR,
                    "the signal is at the quantisation floor or in a dead band, so gain and phase are uncertain");
    sgc_note_points(bode, SGC_UNSETTLED_POINTS, "the output does not become a steady sine");
    return sgc_add_stated_bode(bench, bode, error);
}

bool sgc_injected_bode(const sgc_scenario *scenario, const sgc_response_options *options, sgc_bode *bode,
                       sgc_error *error)
{
    sgc_injection bench;
    bool done = sgc_injection_open(&bench, scenario, options, true, &bode->path, error) &&
                respond(&bench, options, bode, error);
    sgc_injection_close(&bench);
    return done;
}

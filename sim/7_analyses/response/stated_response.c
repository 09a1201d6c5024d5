#include "7_analyses/response/stated_response.h"

#include "1_base/ratio.h"
#include "4_models/programs/dut.h"

#include <stdlib.h>

/* The design lasts as long as the scenario. */
static bool find_design(const sgc_injection *bench, const sgc_stated_design **design, sgc_error *error)
{
    const sgc_model *member = bench->scenario->members[0].model;
    *design = NULL;
    if (!sgc_is_program(member) || !member->descriptor->linear.has_ideal || !sgc_scenario_is_lone(bench->scenario) ||
        sgc_has_wires(bench->scenario) || bench->to.point.kind != SGC_POINT_OUTPUT || bench->to.point.index != 0)
        return true;
    sgc_model *model = sgc_model_twin(member, SGC_IDEAL, error);
    bool made = model != NULL;
    if (made)
        *design = sgc_dut_design(model);
    sgc_model_free(model);
    return made;
}

/* The phase starts within half a turn of the analytic curve's, and keeps that distance continuous. */
bool sgc_add_stated_bode(const sgc_injection *bench, sgc_bode *bode, sgc_error *error)
{
    const sgc_stated_design *design;
    bool added = find_design(bench, &design, error);
    double apart_deg = 0;
    for (size_t i = 0; added && design && i < bode->analytic.count; i++) {
        sgc_bode_point point = bode->analytic.points[i];
        double complex gain =
            sgc_stated_design_at(design, bench->from.point.index, point.hz / sgc_ratio_value(bench->clock));
        double turn_deg = remainder(carg(gain) * 180 / M_PI - point.phase_deg - apart_deg, 360);
        apart_deg += isfinite(turn_deg) ? turn_deg : 0;
        point.gain_db = sgc_decibels(gain);
        point.phase_deg += apart_deg;
        added = sgc_append_point(&bode->ideal, point, error);
    }
    return added;
}

/* A run without the step is subtracted, since a model that is a design may have an offset. */
bool sgc_add_stated_step(const sgc_injection *bench, sgc_step *step, sgc_error *error)
{
    const sgc_stated_design *design;
    if (!find_design(bench, &design, error))
        return false;
    if (!design || !step->reference || fabs(step->interval_s * sgc_ratio_value(bench->clock) - 1) > 1e-9)
        return true;
    const double rest[SGC_MOST_PORTS] = {0};
    double in[SGC_MOST_PORTS] = {0}, moved = 0, resting = 0;
    in[bench->from.point.index] = step->amplitude;
    sgc_design_run runs[2] = {{0}};
    step->ideal = sgc_allocate(step->count, sizeof *step->ideal, error);
    bool added = step->ideal != NULL;
    for (size_t i = 0; added && i < step->count; i++) {
        added = sgc_design_run_step(&runs[0], design, in, &moved, error) &&
                sgc_design_run_step(&runs[1], design, rest, &resting, error);
        step->ideal[i] = moved - resting;
    }
    sgc_design_run_clear(&runs[0]);
    sgc_design_run_clear(&runs[1]);
    return added;
}

/* The margins of a loop, from its linear model. */
#include "3_math/network/loop.h"
#include "6_running/linear/linearise.h"
#include "7_analyses/response/response.h"
#include "7_analyses/response/wiring.h"

static void take_margins(const sgc_loop *loop, sgc_bode *bode)
{
    bode->exact = bode->loop_decided = true;
    bode->closed_loop_stable = loop->stable;
    bode->gain_margin_up = loop->gain_up.value;
    bode->gain_margin_down = loop->gain_down.value;
    bode->phase_margin_deg = loop->phase_deg.value;
    bode->delay_margin_s = loop->delay_s.value;
    bode->sensitivity_peak = loop->sensitivity_peak.value;
    bode->gain_margins = loop->gain_margins;
    bode->phase_margins = loop->phase_margins;
    bode->dc_gain = loop->open.dc_gain;
    bode->cutoff_hz = NAN;
    bode->nyquist_hz = loop->open.nyquist_hz;
}

static bool draw(const sgc_locus *locus, sgc_bode_curve *curve, sgc_error *error)
{
    curve->points = sgc_allocate(locus->count, sizeof *curve->points, error);
    for (const sgc_locus_point *at = locus->points; curve->points && curve->count < locus->count; at++)
        curve->points[curve->count++] =
            (sgc_bode_point){.hz = at->hz, .gain_db = sgc_decibels(at->gain), .phase_deg = at->phase_deg};
    return curve->points != NULL;
}

static sgc_outcome analyse(const sgc_linear_model *model, const char *name, sgc_bode *bode, sgc_error *error)
{
    bool found;
    if (!sgc_network_has_loop(model->network, model->from, &found, error))
        return SGC_BROKEN;
    if (!found)
        return sgc_outcome_of(
            SGC_FAIL(error, "%s lies in no loop; name an input that a wire of the loop drives", name));
    sgc_loop loop;
    sgc_outcome outcome = sgc_loop_analyse(&loop, model->network, model->from, error);
    if (outcome == SGC_DECIDED) {
        bode->path.method = SGC_OF_OPEN_LOOP;
        sgc_path_name(&bode->path, name, model->from_point.port.unit, name, model->from_point.port.unit);
        take_margins(&loop, bode);
        outcome = sgc_outcome_of(draw(&loop.locus, &bode->analytic, error));
        for (size_t i = 0; sgc_notes_at(&model->notes, i); i++)
            sgc_path_note(&bode->path, "%s", sgc_notes_at(&model->notes, i));
    }
    sgc_loop_clear(&loop);
    return outcome;
}

sgc_outcome sgc_exact_bode(const sgc_scenario *scenario, const sgc_response_options *options, sgc_bode *bode,
                           sgc_error *error)
{
    sgc_named_point at;
    if (!sgc_choose_from(scenario, options->loop, &at, error))
        return SGC_BROKEN;
    sgc_linear_model model;
    sgc_outcome outcome = sgc_linearise(&model, scenario, at.name, at.name, error);
    if (outcome == SGC_DECIDED)
        outcome = analyse(&model, at.name, bode, error);
    sgc_linear_model_clear(&model);
    return outcome;
}

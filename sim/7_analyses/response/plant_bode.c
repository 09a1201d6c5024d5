/* The frequency response of a linear plant, from its transfer function. */
#include "3_math/curves/crossings.h"
#include "7_analyses/response/linear_plant.h"

/* In unknowns. The search for margins takes thousands of frequencies, which up to here cost under a second. */
enum { LARGE_PLANT = 500 };

/* Whole decades around the corners and the crossovers. */
static sgc_band usual_band(const sgc_linear_plant *plant, const sgc_bode *bode)
{
    sgc_band crossovers = sgc_including((sgc_band){INFINITY, 0}, bode->cutoff_hz);
    for (size_t i = 0; i < bode->phase_margins.count; i++)
        crossovers = sgc_including(crossovers, bode->phase_margins.each[i].hz);
    if (bode->gain_margins.count)
        crossovers = sgc_including(crossovers, bode->gain_margins.each->hz);
    sgc_band range = {pow(10, floor(log10(fmin(plant->corners.low, crossovers.low) / 5))),
                      pow(10, ceil(log10(fmax(plant->corners.high, crossovers.high) * 5)))};
    /* The phase of a dead time soon dwarfs all else. */
    if (plant->model->dead_time_s > 0)
        range.high = fmin(range.high, fmax(2 / plant->model->dead_time_s, 2 * crossovers.high));
    if (plant->locus.count)
        range.high = fmin(range.high, plant->locus.points[plant->locus.count - 1].hz);
    range.high = fmin(range.high, plant->nyquist_hz);
    return (sgc_band){fmin(range.low, range.high / 100), range.high};
}

static bool append(sgc_bode_curve *curve, sgc_locus_point at, sgc_error *error)
{
    return sgc_append_point(curve, sgc_computed_point(at), error);
}

static bool append_at(sgc_linear_plant *plant, sgc_bode_curve *curve, double hz, sgc_error *error)
{
    double complex gain = sgc_linear_plant_at(plant, hz);
    return append(curve, (sgc_locus_point){hz, gain, sgc_locus_phase(&plant->locus, hz, gain)}, error);
}

/* The locus has the resonances that an even grid would miss. A pole on the axis is drawn no nearer than 0.01 %. */
static bool draw(sgc_linear_plant *plant, sgc_band range, sgc_bode_curve *curve, sgc_error *error)
{
    bool drawn = append_at(plant, curve, range.low, error);
    for (size_t i = 0; drawn && i < plant->locus.count; i++) {
        sgc_locus_point at = plant->locus.points[i];
        if (at.hz > curve->points[curve->count - 1].hz * 1.0001 && at.hz < range.high)
            drawn = append(curve, at, error);
    }
    return drawn && append_at(plant, curve, range.high, error);
}

static bool compute(sgc_linear_plant *plant, const sgc_response_options *options, sgc_bode *bode, sgc_error *error)
{
    bode->exact = true;
    bode->dc_gain = plant->locus.dc;
    bode->cutoff_hz = sgc_find_cutoff(&plant->locus);
    sgc_find_margins(&plant->locus, bode);
    sgc_band sweep = usual_band(plant, bode), range = sweep;
    size_t count = sgc_points_to_measure(options);
    for (size_t i = 0; i < count; i++) {
        double hz = options->hz_count ? options->hz[i] : sgc_spaced(sweep, i, count);
        if (!sgc_check_frequency(hz, plant->nyquist_hz, error) || !append_at(plant, &bode->measured, hz, error))
            return false;
        range = sgc_including(range, hz);
    }
    size_t unstable = 0;
    for (size_t i = 0; i < plant->poles; i++)
        unstable += creal(plant->roots[i]) > 1e-7 * cabs(plant->roots[i]);
    if (unstable)
        sgc_path_note(&bode->path,
                      "The plant has %zu unstable pole%s, so margins alone do not tell if its loop is stable.",
                      unstable, unstable == 1 ? "" : "s");
    return draw(plant, range, &bode->analytic, error);
}

bool sgc_plant_bode(const sgc_scenario *scenario, const sgc_response_options *options, sgc_bode *bode, sgc_error *error)
{
    sgc_band asked = {INFINITY, 0};
    if (!sgc_include_asked(options, INFINITY, &asked, error))
        return false;
    sgc_linear_plant plant;
    bool computed = sgc_linear_plant_open(&plant, scenario, &bode->path, error);
    if (computed && plant.model->unknowns > LARGE_PLANT)
        computed = sgc_large_plant_bode(&plant, options, bode, error);
    else if (computed)
        computed = sgc_linear_plant_survey(&plant, asked.high, error) && compute(&plant, options, bode, error);
    sgc_linear_plant_close(&plant);
    return computed;
}

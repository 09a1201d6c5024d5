#include "7_analyses/response/linear_plant.h"

#include "1_base/ratio.h"
#include "5_scenarios/graph/scenario.h"

#include <gsl/gsl_sort.h>
#include <stdlib.h>

/* A gain this far below that at the corners may be nothing but rounding. */
static const double depth = 1e-12;

double complex sgc_linear_plant_at(void *context, double hz)
{
    sgc_linear_plant *plant = context;
    double complex gain;
    if (plant->model->descriptor->linear.transfer(plant->model, hz, &gain, &plant->failure))
        return gain;
    plant->failed = true;
    return NAN;
}

static double magnitude(sgc_linear_plant *plant, double hz)
{
    return cabs(sgc_linear_plant_at(plant, hz));
}

static void add_pole(sgc_linear_plant *plant, double complex pole)
{
    if (plant->poles < SGC_COUNT(plant->roots))
        plant->roots[plant->poles++] = pole;
}

/* From 1 nHz to 1 THz, for the first and the last place where the response is no whole power of the frequency. */
static void scan_for_corners(sgc_linear_plant *plant)
{
    enum { STEPS = 4 * 21 };
    const sgc_band all = {1e-9, 1e12};
    const double stride = M_LN10 / 4;
    double complex gains[STEPS + 1];
    double peak = 0;
    size_t count = 0;
    for (; count <= STEPS; count++) {
        gains[count] = sgc_linear_plant_at(plant, sgc_spaced(all, count, STEPS + 1));
        peak = fmax(peak, cabs(gains[count]));
    }
    sgc_band bends = {INFINITY, 0};
    double slope_before = NAN, level = 0;
    for (size_t i = 0; i < STEPS; i++) {
        double complex slope = clog(gains[i + 1] / gains[i]) / stride;
        /* An integrator's gain says nothing about the depth, so that is counted from the first bend. */
        if (!(cabs(gains[i + 1]) > depth * level) || !isfinite(cabs(slope)) ||
            (!level && cabs(gains[i]) < depth * peak && creal(slope) > -0.5))
            continue;
        if (cabs(slope - round(creal(slope))) > 0.1 || fabs(creal(slope) - slope_before) > 0.5) {
            bends = (sgc_band){fmin(bends.low, sgc_spaced(all, i, STEPS + 1)), sgc_spaced(all, i + 1, STEPS + 1)};
            level = fmax(level, cabs(gains[i]));
        }
        slope_before = creal(slope);
    }
    /* A single pole bends the response over a decade on either side. */
    double middle = sqrt(bends.low * bends.high);
    if (bends.high > 0) {
        add_pole(plant, -2 * M_PI * fmin(10 * bends.low, middle));
        add_pole(plant, -2 * M_PI * fmax(bends.high / 10, middle));
    }
    plant->failed = plant->failed && peak == 0;
}

static double group_delay(const sgc_locus_point *at)
{
    return (at[0].phase_deg - at[1].phase_deg) / 360 / (at[1].hz - at[0].hz);
}

/* A resonance is a peak of the group delay, whose height is the time constant of its decay. */
static void add_resonances(sgc_linear_plant *plant)
{
    for (size_t i = 1; i + 2 < plant->locus.count; i++) {
        const sgc_locus_point *at = &plant->locus.points[i];
        double delay = group_delay(at), omega = 2 * M_PI * at->hz;
        if (delay * omega > 2 && delay > group_delay(at - 1) && delay >= group_delay(at + 1) &&
            cabs(at->gain) > plant->locus.floor)
            add_pole(plant, (delay * omega > 1e7 ? 0 : -1 / delay) + I * omega);
    }
}

static void find_corners(sgc_linear_plant *plant)
{
    double fastest = 0, dead_time_s = plant->model->dead_time_s;
    for (size_t i = 0; i < plant->poles + plant->zeros; i++)
        fastest = fmax(fastest, cabs(plant->roots[i]));
    /* Rounding moves a root at s = 0 or z = 1 a little, and a double one far more. */
    double least = isfinite(plant->nyquist_hz) ? 2e-7 * plant->nyquist_hz : 1e-14 * fastest;
    sgc_band corners = {INFINITY, 0};
    for (size_t i = 0; i < plant->poles + plant->zeros; i++) {
        double hz = fmin(cabs(plant->roots[i]) / (2 * M_PI), plant->nyquist_hz);
        if (cabs(plant->roots[i]) <= least)
            plant->roots[i] = 0;
        else
            corners = (sgc_band){fmin(corners.low, hz), fmax(corners.high, hz)};
    }
    if (plant->model->span_s > 0)
        corners = (sgc_band){fmin(corners.low, 1 / plant->model->span_s), plant->nyquist_hz};
    if (corners.high == 0) {
        double hz =
            isfinite(plant->nyquist_hz) ? plant->nyquist_hz / 5 : 1 / (2 * M_PI * (dead_time_s > 0 ? dead_time_s : 1));
        corners = (sgc_band){hz, hz};
    }
    plant->corners = corners;
}

/* Beyond the corners the gain is a power of the frequency. This goes on along it until a gain of 1 is passed. */
static double past_unity(sgc_linear_plant *plant, double hz, double factor)
{
    double here = log(magnitude(plant, hz)), change = log(magnitude(plant, hz * factor)) - here;
    return fabs(change) > 0.3 && -here / change > -1 ? hz * pow(factor, fmin(-here / change, 200) + 2) : hz;
}

static sgc_band whole_band(sgc_linear_plant *plant)
{
    double dead_time_s = plant->model->dead_time_s, high = 2 * plant->corners.high;
    double low = fmin(plant->corners.low, dead_time_s > 0 ? 0.1 / dead_time_s : INFINITY);
    low = past_unity(plant, low / (isfinite(plant->nyquist_hz) ? 200 : 1000), 0.5);
    if (isfinite(plant->nyquist_hz))
        return (sgc_band){low, plant->nyquist_hz};
    while (high < 1000 * plant->corners.high && magnitude(plant, high) > plant->locus.floor)
        high *= 2;
    /* Far enough for a full list of gain margins, however much the zeros lead. */
    return (sgc_band){low, fmax(past_unity(plant, high, 2), dead_time_s > 0 ? 2 * SGC_MOST_MARGINS / dead_time_s : 0)};
}

/* Taps have no roots to stop at. Their phase turns at most once in the inverse of their span. */
static bool follow(sgc_linear_plant *plant, sgc_phase_walk *walk, double to_hz, sgc_error *error)
{
    double stride = plant->model->span_s > 0 ? 0.25 / plant->model->span_s : INFINITY, from_hz = walk->hz;
    for (size_t i = 1; from_hz + (double)i * stride < to_hz; i++)
        if (!sgc_locus_follow(&plant->locus, walk, from_hz + (double)i * stride, error))
            return false;
    return sgc_locus_follow(&plant->locus, walk, to_hz, error);
}

/* The walk must not stride over a resonance, and its phase must start on the side that an unstable pole gives it. */
static bool trace(sgc_linear_plant *plant, sgc_band range, sgc_error *error)
{
    double stops[3 * SGC_COUNT(plant->roots)];
    size_t count = 0, unstable = 0;
    for (size_t i = 0; i < plant->poles + plant->zeros; i++) {
        double hz = cimag(plant->roots[i]) / (2 * M_PI), width = fabs(creal(plant->roots[i])) / (2 * M_PI);
        unstable += i < plant->poles && creal(plant->roots[i]) > 0 && hz == 0;
        for (int side = -1; side <= 1 && hz > 0; side++)
            if (side != 0 || width > 1e-7 * hz)
                stops[count++] = fmin(hz + side * fmax(width, 1e-7 * hz), range.high);
    }
    gsl_sort(stops, 1, count);
    sgc_phase_walk walk = sgc_phase_start(sgc_linear_plant_at, plant, range.low);
    walk.dead_time_s = plant->model->dead_time_s;
    walk.follows_gain = true;
    double slope = round(log2(cabs(walk.gain) / magnitude(plant, range.low / 2)));
    if (unstable % 2 && walk.phase_deg > 90 * slope + 90)
        walk.phase_deg -= 360;
    for (size_t i = 0; i < count; i++)
        if (!follow(plant, &walk, stops[i], error))
            return false;
    return follow(plant, &walk, range.high, error);
}

bool sgc_linear_plant_open(sgc_linear_plant *plant, const sgc_scenario *scenario, sgc_response_path *path,
                           sgc_error *error)
{
    *plant = (sgc_linear_plant){.model = sgc_scenario_model(scenario, SGC_FIXED, error)};
    const sgc_model *model = plant->model;
    if (!model || (model->descriptor->behaviour.check && !model->descriptor->behaviour.check(model, error)))
        return false;
    sgc_port from = sgc_model_port(model, 0), to = sgc_model_port(model, model->descriptor->info.input_count);
    sgc_path_name(path, from.name, from.unit, to.name, to.unit);
    path->method = SGC_OF_PLANT;
    plant->nyquist_hz = sgc_is_continuous(model) ? INFINITY : sgc_ratio_value(sgc_model_rate(model)) / 2;
    return true;
}

bool sgc_linear_plant_survey(sgc_linear_plant *plant, double hz, sgc_error *error)
{
    const sgc_model *model = plant->model;
    const sgc_descriptor *descriptor = model->descriptor;
    bool sampled = !sgc_is_continuous(model);
    if (!descriptor->linear.roots)
        scan_for_corners(plant);
    else if (!descriptor->linear.roots(model, plant->roots, &plant->poles, &plant->zeros, error))
        return false;
    if (plant->failed) {
        *error = plant->failure;
        return false;
    }
    find_corners(plant);

    double complex dc = sgc_linear_plant_at(plant, 0);
    /* A little off the corner, where a zero may lie on the axis. */
    plant->locus = (sgc_locus){.response = sgc_linear_plant_at,
                               .context = plant,
                               .precision = 1e-9,
                               .floor = depth * magnitude(plant, 0.37 * plant->corners.low),
                               .dc = isfinite(cabs(dc)) ? creal(dc) : NAN,
                               .nyquist_hz = sampled ? plant->nyquist_hz : 0};
    sgc_band range = whole_band(plant);
    range.high = fmin(fmax(range.high, hz), plant->nyquist_hz);
    if (!trace(plant, range, error))
        return false;
    if (!descriptor->linear.roots)
        add_resonances(plant);
    return sgc_locus_add_extremes(&plant->locus, error);
}

void sgc_linear_plant_close(sgc_linear_plant *plant)
{
    sgc_model_free(plant->model);
    free(plant->locus.points);
}

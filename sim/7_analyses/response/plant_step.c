/* The step response of a linear plant, simulated at rates that suit its poles. */
#include "1_base/names.h"
#include "1_base/number.h"
#include "1_base/units.h"
#include "5_scenarios/graph/scenario.h"
#include "7_analyses/response/linear_plant.h"
#include "7_analyses/response/step_result.h"

#include <sigchain/simulation.h>

#include <stdlib.h>

/* In time constants. A mode is then down to 6 parts in 10^6, and need not be resolved; or to 1, and is over. */
static const double resolved_for = 12, recorded_for = 14;

/* A pole that is damped less than this is on the axis, as far as a double root can be found: sqrt(epsilon) is 1.5e-8.
 */
static const double least_damping = 1e-7;

/* Of the final value. It moves an overshoot by 0.01 %, and lies far inside the band of the settling time. */
static const double settled_within = 1e-4;

enum { LEAST_ROWS = 4000, MOST_ROWS = 1 << 21, SHOWN_ROWS = 1000, MOST_DOUBLINGS = 10 };

typedef struct {
    sgc_linear_plant plant;
    sgc_scenario *stepped; /* from t = 0 */
    double shift_s;        /* the dead time that is left out of it, which would only cost rows */
    size_t delay;          /* the index of its setting */
    bool sampled;
    double final;
} step_test;

typedef struct {
    double *t, *y;
    size_t count;
} record;

static void clear(record *kept)
{
    free(kept->t);
    free(kept->y);
    *kept = (record){0};
}

/* Up to 1, 2 or 5 times a power of ten, which is a ratio of small numbers. */
static double tidy_rate(double hz)
{
    double decade = pow(10, floor(log10(hz))), first = hz / decade;
    if (first <= 2)
        return decade * (first <= 1 ? 1 : 2);
    return decade * (first <= 5 ? 5 : 10);
}

static bool read_rows(sgc_simulation *simulation, double after_s, size_t rows, record *kept, sgc_error *error)
{
    for (size_t i = 0; i < rows; i++) {
        double t;
        const double *row;
        if (sgc_simulation_next(simulation, &t, &row, error) != SGC_MORE)
            return false;
        if (!(fabs(*row) < 1e100))
            break;
        if (t <= after_s)
            continue;
        if (!sgc_grow(&kept->t, kept->count, sizeof t, error) || !sgc_grow(&kept->y, kept->count, sizeof t, error))
            return false;
        kept->t[kept->count] = t;
        kept->y[kept->count++] = *row;
    }
    return true;
}

/* Appends the rows that come after those that are kept already. A sampled plant has its own rate. */
static bool simulate(step_test *on, double rate_hz, size_t rows, record *kept, sgc_error *error)
{
    if (!on->sampled && !sgc_scenario_set_rate(on->stepped, sgc_format_number(rate_hz, 6).text, error))
        return SGC_FAIL_AT(error, "the plant is too fast or too slow to be simulated");
    const char *output = on->plant.model->descriptor->info.outputs->name;
    sgc_simulation *simulation =
        sgc_simulation_new(on->stepped, &(sgc_simulation_options){.probes = &output, .probe_count = 1}, error);
    bool read = simulation && read_rows(simulation, kept->count ? kept->t[kept->count - 1] : -1, rows, kept, error);
    sgc_simulation_free(simulation);
    return read;
}

/* In rad/s, of the poles whose modes have not died away by this time. */
static double fastest_alive(const sgc_linear_plant *plant, double t)
{
    double fastest = 0;
    for (size_t i = 0; i < plant->poles; i++)
        if (-creal(plant->roots[i]) * t < resolved_for)
            fastest = fmax(fastest, cabs(plant->roots[i]));
    return fastest;
}

/* A run for each decade of time, so that a stiff plant's fast start and its slow end both have enough rows. */
static bool simulate_decades(step_test *on, double length_s, record *kept, sgc_error *error)
{
    int decades = (int)fmax(ceil(log10(length_s * fastest_alive(&on->plant, 0) / 20)), 0);
    for (int i = decades; i >= 0; i--) {
        double span_s = length_s / pow(10, i), omega = fastest_alive(&on->plant, i == decades ? 0 : span_s / 10);
        double rate_hz = tidy_rate(fmin(fmax(LEAST_ROWS / span_s, 50 * omega), MOST_ROWS / span_s));
        if (!simulate(on, rate_hz, (size_t)(span_s * rate_hz) + 1, kept, error))
            return false;
    }
    return true;
}

/* Whether the last quarter is too near the final value to matter to any figure. */
static bool has_settled(const record *kept, double final)
{
    double peak = 0, tail = 0;
    for (size_t i = 0; i < kept->count; i++) {
        peak = fmax(peak, fabs(kept->y[i]));
        if (kept->t[i] >= 0.75 * kept->t[kept->count - 1])
            tail = fmax(tail, fabs(kept->y[i] - final));
    }
    return tail <= settled_within * (final != 0 ? fabs(final) : peak) && peak < 1e90;
}

/* The slowest decay in 1/s, which is 0 or less if the plant never settles. A zero may cancel an integrator. */
static double slowest_decay(const step_test *on)
{
    double slowest = isfinite(on->final) ? INFINITY : 0;
    for (size_t i = 0; i < on->plant.poles; i++) {
        double complex pole = on->plant.roots[i];
        if (pole != 0)
            slowest = fmin(slowest, fabs(creal(pole)) > least_damping * cabs(pole) ? -creal(pole) : 0);
    }
    return slowest;
}

/* Leaves the record empty if the response does not settle. */
static bool record_whole(step_test *on, record *kept, sgc_error *error)
{
    double rate_hz = 2 * on->plant.nyquist_hz, length_s = recorded_for / slowest_decay(on);
    if (on->sampled)
        length_s += 2 * (on->plant.model->dead_time_s + on->plant.model->span_s + (SGC_MOST_ORDER + 1) / rate_hz);
    else if (length_s == 0)
        length_s = 1;
    for (int round = 0; round < MOST_DOUBLINGS; round++) {
        size_t rows = (size_t)fmin(length_s * rate_hz, SGC_MOST_STEP_SAMPLES);
        if (!(on->sampled ? simulate(on, rate_hz, rows, kept, error) : simulate_decades(on, length_s, kept, error)))
            return false;
        if (has_settled(kept, on->final))
            return true;
        bool hopeless = kept->count == 0 || kept->count / 2 > MOST_ROWS || fabs(kept->y[kept->count - 1]) > 1e50;
        clear(kept);
        if (hopeless)
            break;
        length_s *= 2;
    }
    return true;
}

/* Twice the time that it takes to come within 2 % of its peak from where it ends. */
static double time_to_show(const step_test *on, const record *kept)
{
    double peak = 0, moving_s = 0;
    for (size_t i = 0; i < kept->count; i++)
        peak = fmax(peak, fabs(kept->y[i]));
    for (size_t i = 0; i < kept->count; i++)
        if (fabs(kept->y[i] - on->final) > 0.02 * (on->final != 0 ? fabs(on->final) : peak))
            moving_s = kept->t[i];
    if (moving_s > 0)
        return 2 * moving_s;
    double decay = slowest_decay(on);
    return decay < 0 ? -4 / decay : 3 / on->plant.corners.low;
}

static const char *why_it_never_rests(double decay, double final)
{
    if (decay < 0)
        return "is unstable";
    if (!isfinite(final))
        return "integrates";
    return decay == 0 ? "is undamped" : "does not settle in the time that can be simulated";
}

static bool judge(step_test *on, sgc_step *step, double *shown_s, sgc_error *error)
{
    record kept = {0};
    double decay = slowest_decay(on);
    bool recorded = decay <= 0 || record_whole(on, &kept, error);
    double final = kept.count ? on->final : NAN;
    step->metrics = on->sampled ? sgc_step_metrics_of(kept.y, kept.count, 0.5 / on->plant.nyquist_hz, final)
                                : sgc_step_metrics_at(kept.t, kept.y, kept.count, final);
    sgc_find_peak(step, kept.t, kept.y, kept.count);
    step->metrics.settling_s += on->shift_s;
    step->peak_time_s += on->shift_s;
    step->recovery_s += on->shift_s;
    /* Less than this is the rounding of the simulation. */
    if (step->metrics.overshoot_pct < 1e-6)
        step->metrics.overshoot_pct = 0;
    if (step->metrics.undershoot_pct < 1e-6)
        step->metrics.undershoot_pct = 0;
    *shown_s = time_to_show(on, &kept) + on->shift_s * 1.25;
    if (!kept.count)
        sgc_path_note(&step->path, "The plant %s, so its output has no final value.",
                      why_it_never_rests(decay, on->final));
    clear(&kept);
    return recorded;
}

/* On an even grid, with the dead time back in place. */
static bool show(step_test *on, const char *duration, double shown_s, sgc_step *step, sgc_error *error)
{
    if (duration && !sgc_parse_quantity(duration, "s", &shown_s, error))
        return SGC_FAIL_AT(error, "duration");
    if (!(shown_s > 0))
        return SGC_FAIL(error, "duration %s: it must be above 0", duration);
    double ringing = 0;
    for (size_t i = 0; i < on->plant.poles; i++)
        ringing = fmax(ringing, cimag(on->plant.roots[i]));
    double rate_hz = on->sampled ? 2 * on->plant.nyquist_hz
                                 : tidy_rate(fmin(fmax(SHOWN_ROWS / shown_s, 4 * ringing), 50 * SHOWN_ROWS / shown_s));
    size_t rows;
    if (!sgc_read_duration(duration, rate_hz, &rows, error))
        return false;
    rows = rows ? rows : (size_t)fmin(fmax(shown_s * rate_hz, SGC_LEAST_STEP_SAMPLES), SGC_MOST_STEP_SAMPLES);
    record kept = {0};
    bool shown =
        (on->shift_s == 0 || sgc_scenario_set(on->stepped, "delay", sgc_text(on->plant.model, on->delay), error)) &&
        simulate(on, rate_hz, rows, &kept, error);
    step->interval_s = 1 / rate_hz;
    step->count = kept.count;
    step->measured = kept.y;
    free(kept.t);
    return shown;
}

static bool prepare(step_test *on, const sgc_scenario *scenario, const char *amplitude, sgc_step *step,
                    sgc_error *error)
{
    const sgc_model *model = on->plant.model;
    const sgc_model_info *info = &model->descriptor->info;
    step->exact = step->computed = true;
    step->amplitude = 1;
    const sgc_port input = sgc_model_port(model, 0);
    if (amplitude && !sgc_read_amplitude(amplitude, &input, 0, false, &step->amplitude, error))
        return false;
    step->continuous = sgc_is_continuous(model);
    on->sampled = !step->continuous;
    on->final = fabs(on->plant.locus.dc) <= on->plant.locus.floor ? 0 : on->plant.locus.dc * step->amplitude;
    on->delay = sgc_name_index(SGC_NAMES(info->settings, info->setting_count), "delay");
    on->shift_s = !on->sampled && on->delay < info->setting_count ? model->dead_time_s : 0;
    on->stepped = sgc_scenario_copy(scenario, error);
    if (!on->stepped)
        return false;
    on->stepped->duration = on->stepped->rate = (sgc_ratio){0, 0};
    return sgc_scenario_drive(on->stepped, info->inputs->name, sgc_format_number(step->amplitude, 17).text, error) &&
           (on->shift_s == 0 || sgc_scenario_set(on->stepped, "delay", "0", error));
}

bool sgc_plant_step(const sgc_scenario *scenario, const sgc_response_options *options, sgc_step *step, sgc_error *error)
{
    step_test on = {0};
    double shown_s;
    bool measured = sgc_linear_plant_open(&on.plant, scenario, &step->path, error) &&
                    sgc_linear_plant_survey(&on.plant, 0, error) &&
                    prepare(&on, scenario, options->amplitude, step, error) && judge(&on, step, &shown_s, error) &&
                    show(&on, options->duration, shown_s, step, error);
    sgc_scenario_free(on.stepped);
    sgc_linear_plant_close(&on.plant);
    return measured;
}

/* Injection, as `bode --loop` does it, needs a stable loop and many runs. These are the same margins from the formula.
 */
#include "3_math/curves/crossings.h"
#include "4_models/model/descriptor.h"
#include "7_analyses/tuning/loop.h"

#include <stdlib.h>

typedef struct {
    sgc_model *plant;
    sgc_system pid;
    double period_s, counts; /* of the measurement for one of the PID's output, were the plant's gain 1 */
    sgc_error *error;
    bool failed;
} open_loop;

static double complex gain_at(void *context, double hz)
{
    open_loop *loop = context;
    double complex plant = NAN, pid = NAN, z = cexp(2 * M_PI * I * hz * loop->period_s);
    loop->failed = loop->failed || !loop->plant->descriptor->linear.transfer(loop->plant, hz, &plant, loop->error) ||
                   !sgc_system_at(&loop->pid, 1, 0, z, &pid, loop->error);
    return -loop->counts * plant * pid;
}

static sgc_model *sampled_plant(const sgc_tuning *tuning, sgc_error *error)
{
    sgc_plant_settings texts = sgc_plant_settings_of(&tuning->plant);
    sgc_model *plant = sgc_model_new("tf", SGC_FIXED, error);
    if (plant && sgc_model_set(plant, "num", texts.num, error) && sgc_model_set(plant, "den", texts.den, error) &&
        sgc_model_set(plant, "delay", texts.delay, error) &&
        sgc_model_set(plant, "hold", SGC_NUMBER(tuning->period_s), error) && sgc_model_apply(plant, error))
        return plant;
    sgc_model_free(plant);
    return NULL;
}

/* From where the integral alone counts, to a few turns of the dead time beyond any resonance. */
static bool trace(const sgc_tuning *tuning, open_loop *loop, sgc_locus *locus, sgc_error *error)
{
    const sgc_lag_plant *plant = &tuning->plant;
    const sgc_pid_form *form = &tuning->achieved;
    double slowest_s = plant->a1 + sqrt(plant->a2) + plant->dead_time_s + tuning->period_s +
                       form->integral_time * (1 + 1 / fabs(form->gain * sgc_scaled_gain(tuning)));
    double lags_s[2], resonance_hz = sgc_lag_plant_lags(plant, lags_s) ? 0 : 1 / (2 * M_PI * sqrt(plant->a2));
    double nyquist_hz = 0.5 / tuning->period_s, high_hz = 2 * resonance_hz + 8 / plant->dead_time_s;
    sgc_phase_walk walk = sgc_phase_start(gain_at, loop, 1e-3 / slowest_s);
    walk.dead_time_s = plant->dead_time_s;
    walk.follows_gain = true;
    *locus = (sgc_locus){
        .response = gain_at, .context = loop, .precision = 1e-9, .floor = 1e-12, .dc = NAN, .nyquist_hz = nyquist_hz};
    return sgc_locus_follow(locus, &walk, fmin(resonance_hz, nyquist_hz), error) &&
           sgc_locus_follow(locus, &walk, fmin(high_hz, nyquist_hz), error) && sgc_locus_add_extremes(locus, error) &&
           !loop->failed;
}

/* Not the least margin, which is the nearest to instability: one far on the unstable side must fail the tuning. */
static sgc_margin lowest_of(const sgc_margins *margins)
{
    sgc_margin lowest = {NAN, NAN, NAN};
    for (size_t i = 0; i < margins->count; i++)
        if (!(margins->each[i].value >= lowest.value))
            lowest = margins->each[i];
    return lowest;
}

bool sgc_find_loop_margins(sgc_proposal *proposal, sgc_error *error)
{
    sgc_tuning *tuning = &proposal->tuning;
    open_loop loop = {.plant = sampled_plant(tuning, error),
                      .period_s = tuning->period_s,
                      .counts = sgc_drive_step(proposal) / sgc_sensor_step(proposal),
                      .error = error};
    sgc_locus locus = {0};
    sgc_margins gains = {0}, phases = {0};
    bool traced = loop.plant && tuning->pid->descriptor->linear.system(tuning->pid, SGC_REFERENCE, &loop.pid, error) &&
                  trace(tuning, &loop, &locus, error);
    if (traced) {
        sgc_find_gain_margins(&locus, &gains);
        sgc_find_phase_margins(&locus, &phases);
    }
    /* A phase that has passed -180 degrees by a whole turn is no margin. */
    for (size_t i = 0; i < phases.count; i++)
        phases.each[i].value = 180 + phases.each[i].phase_deg;
    tuning->gain_margin = lowest_of(&gains);
    tuning->phase_margin = lowest_of(&phases);
    free(locus.points);
    sgc_system_clear(&loop.pid);
    sgc_model_free(loop.plant);
    return traced && !loop.failed;
}

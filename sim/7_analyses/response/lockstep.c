/* The runs of an injection. */
#include "7_analyses/response/injection.h"

#include "1_base/number.h"
#include "1_base/ratio.h"
#include "6_running/engine/simulation.h"

#define EXACT(value) (sgc_format_number((value), 17).text)

static bool hold(sgc_scenario *scenario, sgc_ratio clock, const char *source, sgc_error *error)
{
    return sgc_scenario_add(scenario, "sigchain_stimulus", "ztf", error) &&
           sgc_model_set_rate(scenario->members[scenario->member_count - 1].model, clock, error) &&
           sgc_scenario_drive(scenario, "sigchain_stimulus.x", source, error);
}

static bool add_fault(sgc_scenario *scenario, const sgc_injection *bench, int64_t row, const char *fault,
                      sgc_error *error)
{
    sgc_ratio when;
    if (!sgc_ratio_multiply((sgc_ratio){row, 1}, sgc_ratio_inverse(scenario->rate), &when))
        return SGC_FAIL(error, "the operating point is reached too late to be timed exactly");
    char time[48];
    snprintf(time, sizeof time, "%lld/%lld", (long long)when.num, (long long)when.den);
    return sgc_scenario_fault(scenario, time, bench->from.name, fault, error);
}

int64_t sgc_first_row(const sgc_injection *bench, sgc_ratio rate)
{
    return (int64_t)ceil(bench->start_s * sgc_ratio_value(rate) - 1e-6);
}

/* The stimulus lasts for so many rows, or with 0 for ever. */
static bool start_run(sgc_lockstep *runs, const sgc_injection *bench, sgc_variant variant, const char *source,
                      int64_t rows, sgc_ratio rate, sgc_error *error)
{
    sgc_scenario *scenario = runs->scenarios[runs->count] = sgc_scenario_copy(bench->scenario, error);
    sgc_simulation **run = &runs->runs[runs->count++];
    if (!scenario)
        return false;
    runs->stimulus = scenario->action_count;
    scenario->rate = rate;
    char fault[SGC_LONGEST_BURST + 8];
    snprintf(fault, sizeof fault, "add(%s)", bench->held ? "1*sigchain_stimulus.y" : source);
    const char *probe = bench->to.name;
    int64_t first = sgc_first_row(bench, rate);
    return (!bench->held || hold(scenario, bench->clock, source, error)) &&
           add_fault(scenario, bench, first, fault, error) &&
           (!rows || add_fault(scenario, bench, first + rows, "none", error)) &&
           (*run = sgc_simulation_new(scenario,
                                      &(sgc_simulation_options){.probes = &probe, .probe_count = 1, .variant = variant},
                                      error)) != NULL;
}

static bool run_up(sgc_lockstep *runs, const sgc_injection *bench, sgc_ratio rate, sgc_error *error)
{
    double complex change;
    for (int64_t row = sgc_first_row(bench, rate); row > 0; row--)
        if (!sgc_lockstep_next(runs, &change, error))
            return false;
    return true;
}

bool sgc_lockstep_start(sgc_lockstep *runs, const sgc_injection *bench, sgc_variant variant, double amplitude,
                        double hz, sgc_ratio rate, sgc_error *error)
{
    *runs = (sgc_lockstep){.hz = hz};
    bool going = start_run(runs, bench, variant, "0", 0, rate, error) &&
                 (hz > 0 || start_run(runs, bench, variant, EXACT(amplitude), 0, rate, error));
    for (int degrees = 90; going && hz > 0 && degrees >= 0; degrees -= 90) {
        char sine[128];
        snprintf(sine, sizeof sine, "sine(%s,%s,0,%d)", EXACT(amplitude), EXACT(hz), degrees);
        going = start_run(runs, bench, variant, sine, 0, rate, error);
    }
    return going && run_up(runs, bench, rate, error);
}

bool sgc_lockstep_start_burst(sgc_lockstep *runs, const sgc_injection *bench, const char *source, int64_t rows,
                              sgc_ratio rate, sgc_error *error)
{
    *runs = (sgc_lockstep){0};
    return start_run(runs, bench, SGC_REFERENCE, "0", 0, rate, error) &&
           start_run(runs, bench, SGC_REFERENCE, source, rows, rate, error) && run_up(runs, bench, rate, error);
}

bool sgc_lockstep_retune(sgc_lockstep *runs, double amplitude, double hz, sgc_error *error)
{
    runs->turns = fmod(runs->turns + (runs->hz - hz) * runs->t, 1);
    runs->hz = hz;
    return sgc_simulation_retune(runs->runs[1], runs->stimulus, (sgc_tone){amplitude, hz, runs->turns + 0.25}, error) &&
           sgc_simulation_retune(runs->runs[2], runs->stimulus, (sgc_tone){amplitude, hz, runs->turns}, error);
}

bool sgc_lockstep_next(sgc_lockstep *runs, double complex *change, sgc_error *error)
{
    double values[3] = {0};
    for (size_t i = 0; i < runs->count; i++) {
        const double *row;
        if (sgc_simulation_next(runs->runs[i], &runs->t, &row, error) != SGC_MORE)
            return false;
        values[i] = *row;
    }
    runs->resting = values[0];
    *change = values[1] - values[0] + I * (runs->count == 3 ? values[2] - values[0] : 0);
    return true;
}

void sgc_lockstep_end(sgc_lockstep *runs)
{
    for (size_t i = 0; i < runs->count; i++) {
        sgc_simulation_free(runs->runs[i]);
        sgc_scenario_free(runs->scenarios[i]);
    }
    runs->count = 0;
}

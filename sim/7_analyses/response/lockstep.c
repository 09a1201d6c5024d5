/* The runs of an injection. */
#include "7_analyses/response/injection.h"

#include "1_base/ratio.h"
#include "6_running/engine/simulation.h"

enum { AT_REST, COSINE, SINE };

static double time_of(const sgc_lockstep *runs, double row)
{
    return row * (double)runs->rate.den / (double)runs->rate.num;
}

static bool advance_all(sgc_lockstep *runs, double t, sgc_error *error)
{
    for (size_t i = 0; i < runs->count; i++)
        if (sgc_simulation_advance(runs->runs[i], t, NULL, error) != SGC_MORE)
            return false;
    return true;
}

static bool set_level(sgc_lockstep *runs, size_t run, double level, sgc_error *error)
{
    return sgc_simulation_set_input(runs->runs[run], 0, runs->bench->model.inputs.values[0] + level, error);
}

/* Those of a held stimulus are set row by row instead. */
static bool set_tones(sgc_lockstep *runs, sgc_error *error)
{
    sgc_tone sine = {runs->amplitude, runs->hz, runs->turns}, cosine = {sine.amplitude, sine.hz, sine.turns + 0.25};
    return runs->bench->held || (sgc_simulation_set_tone(runs->runs[COSINE], 0, cosine, error) &&
                                 sgc_simulation_set_tone(runs->runs[SINE], 0, sine, error));
}

static bool hold_next_sample(sgc_lockstep *runs, sgc_error *error)
{
    double t = time_of(runs, (double)runs->row), angle = 2 * M_PI * fmod(runs->hz * t + runs->turns, 1);
    for (size_t i = COSINE; i <= SINE; i++)
        if (sgc_simulation_advance(runs->runs[i], t, NULL, error) != SGC_MORE ||
            !set_level(runs, i, runs->amplitude * (i == COSINE ? cos(angle) : sin(angle)), error))
            return false;
    return true;
}

bool sgc_lockstep_start(sgc_lockstep *runs, const sgc_injection *bench, sgc_variant variant, double amplitude,
                        double hz, sgc_ratio rate, sgc_error *error)
{
    int64_t first = sgc_first_row(bench, rate);
    *runs = (sgc_lockstep){.bench = bench, .rate = rate, .row = first, .amplitude = amplitude, .hz = hz};
    const char *probes[1 + SGC_CONTROLLER_SIGNALS] = {bench->to.name};
    sgc_simulation_options options = {.probes = probes, .probe_count = 1, .variant = variant};
    for (size_t i = 0; bench->watched && i < SGC_CONTROLLER_SIGNALS; i++)
        if (bench->watched->signals[i].values)
            probes[options.probe_count++] = bench->watched->signals[i].name;
    for (size_t count = hz > 0 ? 3 : 2; runs->count < count; runs->count++) {
        runs->runs[runs->count] = sgc_injection_run(bench, options, rate, error);
        if (!runs->runs[runs->count])
            return false;
    }
    runs->t = time_of(runs, (double)first);
    if (!advance_all(runs, runs->t, error))
        return false;
    if (hz > 0)
        return set_tones(runs, error);
    return set_level(runs, AT_REST, 0, error) && set_level(runs, COSINE, amplitude, error);
}

bool sgc_lockstep_retune(sgc_lockstep *runs, double amplitude, double hz, sgc_error *error)
{
    runs->turns = fmod(runs->turns + (runs->hz - hz) * runs->t, 1);
    runs->amplitude = amplitude;
    runs->hz = hz;
    return set_tones(runs, error);
}

bool sgc_lockstep_next(sgc_lockstep *runs, double complex *change, sgc_error *error)
{
    if (runs->bench->held && runs->hz > 0 && !hold_next_sample(runs, error))
        return false;
    double values[3] = {0};
    for (size_t i = 0; i < runs->count; i++) {
        const double *row;
        if (sgc_simulation_next(runs->runs[i], &runs->t, &row, error) != SGC_MORE)
            return false;
        values[i] = *row;
        if (i == COSINE)
            runs->stimulated = row;
    }
    runs->row++;
    runs->resting = values[AT_REST];
    *change = values[COSINE] - runs->resting + I * (runs->hz > 0 ? values[SINE] - runs->resting : 0);
    return true;
}

void sgc_lockstep_end(sgc_lockstep *runs)
{
    for (size_t i = 0; i < runs->count; i++)
        sgc_simulation_free(runs->runs[i]);
    runs->count = 0;
}

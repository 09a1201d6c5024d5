#include "7_analyses/response/block_setup.h"

#include "1_base/names.h"
#include "1_base/number.h"
#include "1_base/ratio.h"
#include "1_base/units.h"
#include "4_models/model/descriptor.h"
#include "5_scenarios/graph/scenario.h"
#include "7_analyses/response/response.h"

#include <math.h>
#include <stdlib.h>

/* In ticks: what every measurement waits, how long a filter that runs away is watched, and an integral at most. */
enum { LEAST_MEMORY = 8, MEMORY_OF_UNSTABLE = 400, MEMORY_OF_INTEGRAL = 40000 };

struct sgc_block_setup_run {
    sgc_model *fixed, *running;
    sgc_system stored, ideal; /* empty if the block gives a transfer instead */
    size_t from, to;
    bool preset;
    double rest[SGC_MOST_PORTS];
    sgc_stimulus stimulus;
    uint64_t tick;
};

static bool find_port(const sgc_port *ports, size_t count, const char *what, const char *name, size_t *index,
                      sgc_error *error)
{
    return !name || sgc_find_name(SGC_NAMES(ports, count), what, name, index, error);
}

static bool find_rest(sgc_block_setup *setup, const sgc_scenario *scenario, double usual, sgc_error *error)
{
    const sgc_model_info *info = sgc_model_describe(setup->run->fixed);
    for (size_t i = 0; i < info->input_count; i++) {
        const sgc_port *port = &info->inputs[i];
        const sgc_action *driver = sgc_scenario_driver(scenario, &(sgc_point){.index = (uint32_t)i});
        const char *source = driver ? driver->value : NULL;
        double *rest = &setup->run->rest[i];
        *rest = usual;
        if (source &&
            !(sgc_parse_quantity(source, port->unit, rest, error) && *rest >= port->min && *rest <= port->max))
            return SGC_FAIL(error, "%s=%.200s: a response is measured with each input resting at a constant in %s..%s",
                            port->name, source, SGC_NUMBER(port->min), SGC_NUMBER(port->max));
        *rest = round(*rest);
    }
    return true;
}

static void find_memory(sgc_block_setup *setup)
{
    static const double impulse[SGC_MOST_IIR_TAPS] = {1};
    const sgc_model *model = setup->run->fixed;
    const sgc_descriptor *descriptor = model->descriptor;
    setup->memory = LEAST_MEMORY;
    if (descriptor->proof.method == SGC_PROOF_IIR) {
        sgc_iir filter = sgc_model_iir(model, SGC_REFERENCE);
        sgc_impulse_sums sums;
        setup->unstable = !sgc_iir_is_stable(&filter) || !sgc_iir_impulse_sums(&filter, impulse, &sums) ||
                          sums.ticks > SGC_LONGEST_SUM;
        /* Two thirds of the way to a part in 10^12 is a part in 10^8. */
        setup->memory += setup->unstable ? MEMORY_OF_UNSTABLE : sums.ticks * 2 / 3;
    } else if (descriptor->proof.method == SGC_PROOF_PID) {
        sgc_pid_law law = descriptor->proof.pid(model, SGC_REFERENCE);
        /* Four integral times, unless that is hours: an integral has no transient. A filter's falls to 10^-8. */
        double integral = law.ki != 0 ? fmin(4 * law.kp / law.ki, MEMORY_OF_INTEGRAL) : 0;
        setup->memory += (uint64_t)fmax(integral, 19 * law.decay / (1 - law.decay));
    } else if (descriptor->proof.method == SGC_PROOF_CASCADE) {
        sgc_cascade cascade = descriptor->proof.cascade(model);
        sgc_cascade_sums sums = sgc_cascade_sums_of(&cascade);
        setup->unstable = !sums.summed || sums.ticks > SGC_LONGEST_SUM;
        setup->memory += setup->unstable ? MEMORY_OF_UNSTABLE : (uint64_t)sums.ticks;
    } else if (descriptor->proof.method == SGC_PROOF_WEIGHTED_SUM) {
        sgc_weighted_sum sum = descriptor->proof.weighted_sum(model);
        setup->memory += sum.length + sum.decimate;
        setup->least_ticks = 16 * sum.decimate;
    } else if (descriptor->proof.method == SGC_PROOF_MEAN) {
        setup->memory += 2 * descriptor->proof.window(model);
        setup->least_ticks = 16 * descriptor->proof.window(model);
    }
    if (setup->unstable)
        sgc_path_note(setup->path, "The filter is unstable, or all but: what was measured is no steady response.");
}

bool sgc_block_setup_open(sgc_block_setup *setup, const sgc_scenario *scenario, const sgc_response_options *options,
                          sgc_response_path *path, sgc_error *error)
{
    *setup = (sgc_block_setup){.path = path, .run = sgc_allocate(1, sizeof *setup->run, error)};
    sgc_block_setup_run *run = setup->run;
    if (run)
        run->fixed = sgc_scenario_model(scenario, SGC_FIXED, error);
    if (!run || !run->fixed)
        return false;
    const sgc_descriptor *descriptor = run->fixed->descriptor;
    const sgc_model_info *info = sgc_model_describe(run->fixed);
    if (!find_port(info->inputs, info->input_count, "input", options->from, &run->from, error) ||
        !find_port(info->outputs, info->output_count, "output", options->to, &run->to, error))
        return SGC_FAIL_AT(error, "%s", info->name);
    const sgc_port *from = &info->inputs[run->from], *to = &info->outputs[run->to];
    sgc_linear_region region = descriptor->linear.region ? descriptor->linear.region(run->fixed)
                                                         : (sgc_linear_region){.low = to->min, .high = to->max};
    if (!find_rest(setup, scenario, region.rest, error))
        return false;

    sgc_path_name(setup->path, from->name, from->unit, to->name, to->unit);
    run->preset = region.preset;
    setup->rate_hz = sgc_ratio_value(sgc_model_rate(run->fixed));
    setup->swing = fmin(from->max - run->rest[run->from], run->rest[run->from] - from->min);
    setup->swing = region.swing != 0 ? fmin(setup->swing, region.swing) : setup->swing;
    setup->input_step = 1;
    setup->dead_band = region.dead_band;
    setup->low = region.low;
    setup->high = region.high;
    setup->floor = fmax(4, sgc_model_error_bound(run->fixed, 1).error);
    setup->has_formula = sgc_is_linear_block(descriptor);
    setup->has_ideal = descriptor->linear.has_ideal;
    if (descriptor->linear.system && !(descriptor->linear.system(run->fixed, SGC_REFERENCE, &run->stored, error) &&
                                       descriptor->linear.system(run->fixed, SGC_IDEAL, &run->ideal, error)))
        return false;
    find_memory(setup);
    if (setup->swing < 1)
        return SGC_FAIL(error, "%s rests at the end of its range, where it cannot be moved both ways", from->name);
    return !options->amplitude ||
           sgc_read_amplitude(options->amplitude, from, run->rest[run->from], true, &setup->amplitude, error);
}

void sgc_block_setup_close(sgc_block_setup *setup)
{
    if (!setup->run)
        return;
    sgc_model_free(setup->run->fixed);
    sgc_model_free(setup->run->running);
    sgc_system_clear(&setup->run->stored);
    sgc_system_clear(&setup->run->ideal);
    free(setup->run);
}

bool sgc_block_setup_start(sgc_block_setup *setup, sgc_variant variant, sgc_stimulus stimulus, sgc_error *error)
{
    sgc_block_setup_run *run = setup->run;
    sgc_model_free(run->running);
    run->running = sgc_model_twin(run->fixed, variant, error);
    run->stimulus = stimulus;
    run->tick = 0;
    if (!run->running || !run->preset)
        return run->running != NULL;
    size_t inputs = sgc_model_describe(run->fixed)->input_count;
    int32_t arguments[1 + SGC_MOST_PORTS] = {(int32_t)((setup->low + setup->high) / 2)};
    for (size_t i = 0; i < inputs; i++)
        arguments[1 + i] = (int32_t)run->rest[i];
    return sgc_model_call(run->running, "preset", arguments, 1 + inputs, NULL, error);
}

bool sgc_block_setup_next(sgc_block_setup *setup, double *x, double *y, sgc_error *error)
{
    (void)error;
    sgc_block_setup_run *run = setup->run;
    sgc_stimulus stimulus = run->stimulus;
    double out[SGC_MOST_PORTS], rest = run->rest[run->from], cycles = stimulus.hz * (double)run->tick / setup->rate_hz;
    /* A sine from its zero would vanish at the Nyquist frequency. */
    double shape = stimulus.hz == 0 ? run->tick >= stimulus.start : cos(2 * M_PI * (cycles - floor(cycles)));
    *x = round(stimulus.amplitude * shape);
    run->rest[run->from] += *x;
    sgc_model_step(run->running, run->rest, out);
    run->rest[run->from] = rest;
    run->tick++;
    *y = out[run->to];
    return true;
}

double complex sgc_block_setup_formula(const sgc_block_setup *setup, sgc_variant variant, double hz)
{
    const sgc_block_setup_run *run = setup->run;
    const sgc_linear_part *linear = &run->fixed->descriptor->linear;
    double complex gain, z = cexp(2 * M_PI * I * hz / setup->rate_hz);
    sgc_error unused;
    if (!linear->system)
        return linear->transfer(run->fixed, hz, &gain, &unused) ? gain : NAN;
    const sgc_system *system = variant == SGC_IDEAL ? &run->ideal : &run->stored;
    return sgc_system_at(system, run->from, run->to, z, &gain, &unused) ? gain : NAN;
}

double sgc_block_setup_first_amplitude(const sgc_block_setup *setup, double gain)
{
    if (setup->amplitude != 0)
        return setup->amplitude;
    /* Half of each range, which leaves room for an overshoot and for an integrator's offset. */
    return sgc_tidy_amplitude(setup->input_step, fmin(setup->swing / 2, (setup->high - setup->low) / 4 /
                                                                            (gain > 0 && isfinite(gain) ? gain : 1)));
}

bool sgc_block_setup_shrink(const sgc_block_setup *setup, double *amplitude)
{
    if (setup->amplitude != 0 || setup->unstable || *amplitude <= fmax(setup->input_step, 1e-6 * setup->swing))
        return false;
    *amplitude = sgc_tidy_amplitude(setup->input_step, *amplitude * 0.6);
    return true;
}

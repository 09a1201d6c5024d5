/* The AIO22's linear model. */
#include "4_models/devices/aio22.h"
#include "model_names.h"

/* What drives an output, and at which ticks. */
typedef struct {
    sgc_aio22_source source;
    sgc_clock clock;
    int16_t value; /* of the core at such a tick */
} route;

/* A copy of the core shows this by running until it has driven the output twice. */
static route find_route(const sgc_linear_device *self, size_t n)
{
    enum { LONGEST_CYCLE_MS = 1000 };
    sgc_aio22 core = *(const sgc_aio22 *)sgc_shell_core(self->model);
    const sgc_aio22_output *out = &core.channel[n].out;
    int32_t in[SGC_AIO22_INPUTS] = {[SGC_AIO22_SUPPLY_PIN] = sgc_aio22_supply_is_faulty(self->model)},
            codes[SGC_AIO22_CHANNELS];
    sgc_clock millisecond = self->site->clocks[1];
    for (int ms = 0, first = -1; ms <= 2 * LONGEST_CYCLE_MS; ms++) {
        sgc_shell_device(self->model)->step(&core, SGC_AIO22_MILLISECOND, in, codes);
        if (out->source == SGC_AIO22_HELD || (out->source == SGC_AIO22_PID && !out->pid.stepped))
            continue;
        if (first >= 0)
            return (route){out->source, sgc_network_divide_clock(self->network, millisecond, ms - first, first),
                           out->value};
        first = ms;
    }
    return (route){SGC_AIO22_HELD, millisecond, out->value};
}

static sgc_cell add_input(sgc_linear_device *self, size_t n, const sgc_aio22_channel *channel)
{
    sgc_clock clock = self->site->clocks[0];
    uint8_t sub = (uint8_t)(n + 1);
    sgc_cell code = sgc_linear_adc(self, clock, n, sgc_aio22_converter(channel));
    sgc_cell balanced =
        sgc_linear_block(self, clock, sgc_aio22_block(n, SGC_AIO22_BALANCE_BLOCK), &code, "balance.%d", sub);
    sgc_cell input =
        sgc_linear_block(self, clock, sgc_aio22_block(n, SGC_AIO22_LOWPASS_BLOCK), &balanced, "filter.%d", sub);
    sgc_linear_publish(self, 0x5F00, sub, code);
    sgc_linear_publish(self, 0x6401, sub, input);
    return input;
}

/* The twin takes the core's own generator, so this block serves the model alone. It is played up to the core's place.
 */
static bool tune_generator(sgc_model *model, size_t number, const sgc_aio22_generator *generator, sgc_error *error)
{
    const sgc_generator_config *config = &generator->config;
    bool tuned = sgc_twin_tune(model, number, &sgc_generator_descriptor, error, "interval=%d count=%d pause=%d",
                               config->interval, config->count, config->pause);
    for (size_t k = 0; tuned && k < config->count; k++)
        tuned = sgc_twin_tune(model, number, &sgc_generator_descriptor, error, "value%zu=%d", k, generator->values[k]);
    if (!tuned)
        return false;
    sgc_generator_state at = generator->state;
    int played = at.position * config->interval + (at.elapsed < config->interval ? at.elapsed : config->interval - 1);
    double running[] = {1, 0}, out = 0;
    sgc_twin_restart(model, number);
    for (int tick = 0; tick < played && at.position < config->count + config->pause; tick++)
        sgc_model_step(sgc_twin_block(model, number), running, &out);
    sgc_model_operate_at(sgc_twin_block(model, number), running, &out);
    return true;
}

static sgc_cell add_generator(sgc_linear_device *self, size_t n, const sgc_aio22_generator *generator, route way,
                              sgc_cell setpoint)
{
    if (generator->config.count > 0 && generator->config.interval == 0)
        return sgc_linear_constant(self, way.clock, way.value);
    size_t number = sgc_aio22_block(n, SGC_AIO22_GENERATOR_BLOCK);
    self->failed = self->failed || !tune_generator(self->model, number, generator, self->error);
    return sgc_linear_block(self, way.clock, number, (const sgc_cell[]){SGC_ONE, setpoint}, "generator.%zu", n + 1);
}

static sgc_cell add_source(sgc_linear_device *self, size_t n, const sgc_aio22_output *out, route way, sgc_cell input)
{
    uint8_t sub = (uint8_t)(n + 1);
    sgc_cell setpoint = sgc_linear_setting(self, way.clock, 0x6411, sub, out->setpoint);
    if (way.source == SGC_AIO22_PID) {
        sgc_cell y = sgc_linear_block(self, way.clock, sgc_aio22_block(n, SGC_AIO22_PID_BLOCK),
                                      (const sgc_cell[]){setpoint, input}, "pid.%d", sub);
        sgc_linear_publish(self, 0x4709, sub, y);
        return y;
    }
    if (way.source == SGC_AIO22_GENERATOR)
        return add_generator(self, n, &out->generator, way, setpoint);
    if (way.source == SGC_AIO22_HELD)
        return sgc_linear_frozen(self, way.clock, sgc_aio22_twin_output(self->model, n), "out%d", sub);
    return way.source == SGC_AIO22_SETPOINT ? setpoint : sgc_linear_constant(self, way.clock, way.value);
}

void sgc_aio22_linearise(sgc_linear_device *self)
{
    const sgc_aio22 *core = sgc_shell_core(self->model);
    for (size_t n = 0; n < SGC_AIO22_CHANNELS; n++) {
        const sgc_aio22_channel *channel = &core->channel[n];
        sgc_cell input = add_input(self, n, channel);
        route way = find_route(self, n);
        sgc_linear_dac(self, way.clock, n, add_source(self, n, &channel->out, way, input),
                       sgc_aio22_converter(channel));
    }
}

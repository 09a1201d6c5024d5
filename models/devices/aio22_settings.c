/* How the AIO22 takes a write. A block's refusal is ignored where the dictionary's range has ruled it out. */
#include "aio22_parts.h"

#include "../blocks/pid_core.h"

static sgc_abort refuse(sgc_change *change, sgc_abort code, sgc_refusal reason)
{
    change->reason = reason;
    return code;
}

/* Where a reference point is admissible, from the table in 6.5: [bipolar][upper]. */
static const struct {
    int16_t low, high;
    sgc_refusal otherwise;
} windows[2][2] = {{{0, 256, "this reference point is admissible from 0 to 256"},
                    {31488, 32512, "this reference point is admissible from 31488 to 32512"}},
                   {{-32512, -31488, "this reference point is admissible from -32512 to -31488"},
                    {30976, INT16_MAX, "this reference point is admissible from 30976 to 32767"}}};

static bool is_admissible(const sgc_aio22_input *in, size_t bipolar, size_t upper)
{
    int16_t point = in->points[bipolar][upper];
    return point >= windows[bipolar][upper].low && point <= windows[bipolar][upper].high;
}

static void use_points(sgc_aio22_channel *channel, int16_t lower, int16_t upper)
{
    const sgc_balance_settings points = {lower, upper, (int16_t)(is_bipolar(channel) ? -SGC_AIO22_FULL_SCALE : 0),
                                         SGC_AIO22_FULL_SCALE};
    channel->in.in_use = points;
    (void)sgc_balance_configure(&channel->in.balance, &points);
}

/* Takes up the points of the present range, or reports that they are not admissible. */
static void rebalance(sgc_aio22 *core, uint8_t sub)
{
    sgc_aio22_channel *channel = &core->channel[sub - 1];
    size_t bipolar = is_bipolar(channel);
    bool admissible = is_admissible(&channel->in, bipolar, 0) && is_admissible(&channel->in, bipolar, 1);
    if (admissible)
        use_points(channel, channel->in.points[bipolar][0], channel->in.points[bipolar][1]);
    sgc_aio22_report(core, (uint8_t)(1U << sub), (uint16_t)(SGC_AIO22_BALANCE_ERROR + sub), !admissible);
}

static sgc_abort change_point(sgc_aio22 *core, sgc_change *change)
{
    sgc_aio22_channel *channel = &core->channel[change->sub - 1];
    size_t bipolar = change->index >= BIPOLAR_LOWER_POINT, upper = change->index & 1U;
    if (change->stored && !is_admissible(&channel->in, bipolar, upper))
        return refuse(change, SGC_ABORT_VALUE, windows[bipolar][upper].otherwise);
    if (!change->stored && bipolar != (size_t)is_bipolar(channel))
        return refuse(change, SGC_ABORT_STATE, "this reference point cannot be measured in the present range (2430h)");
    if (!change->stored)
        channel->in.points[bipolar][upper] = channel->in.code;
    rebalance(core, change->sub);
    return 0;
}

static void configure_trigger(sgc_aio22_channel *channel)
{
    uint32_t counts = channel->in.delta * (uint32_t)lsb_of(channel);
    const sgc_trigger_settings settings = {
        SGC_TRIGGER_DELTA, 0, 0, (uint16_t)(counts < UINT16_MAX ? counts : UINT16_MAX), 0, 0};
    (void)sgc_trigger_configure(&channel->in.trigger, &settings);
}

/* The other range's correction is of no use, so the nominal one serves if this range's points are not admissible. */
static void configure_range(sgc_aio22 *core, uint8_t sub)
{
    sgc_aio22_channel *channel = &core->channel[sub - 1];
    use_points(channel, (int16_t)(is_bipolar(channel) ? -SGC_AIO22_FULL_SCALE : 0), SGC_AIO22_FULL_SCALE);
    rebalance(core, sub);
    configure_trigger(channel);
}

static void configure_filter(sgc_aio22_input *in)
{
    const sgc_lowpass2_settings settings = {in->filter, 0, 0};
    (void)sgc_lowpass2_configure(&in->lowpass, &settings);
    sgc_lowpass2_restart(&in->lowpass, &in->lowpass_state);
}

/* A table is kept twice: as the bus carries it, and as the words that a block reads. */
static void unpack(int16_t *words, const uint8_t *bytes, size_t count)
{
    for (size_t k = 0; k < count; k++)
        words[k] = (int16_t)(((int32_t)(bytes[2 * k + 1] ^ 0x80) - 0x80) * 256 + bytes[2 * k]);
}

static void pack(uint8_t *bytes, const int16_t *words, size_t count)
{
    for (size_t k = 0; k < count; k++) {
        bytes[2 * k] = (uint8_t)words[k];
        bytes[2 * k + 1] = (uint8_t)((uint16_t)words[k] >> 8);
    }
}

static void pack_tables(sgc_aio22 *core)
{
    for (size_t n = 0; n < SGC_AIO22_CHANNELS; n++) {
        sgc_aio22_channel *channel = &core->channel[n];
        pack(channel->in.threshold_bytes, channel->in.thresholds.level, SGC_THRESHOLD_COUNT);
        pack(channel->out.generator.bytes, channel->out.generator.values, SGC_GENERATOR_VALUES);
    }
}

static sgc_refusal configure_generator(sgc_aio22_generator *generator)
{
    const sgc_generator_settings settings = {generator->interval_ms, (uint8_t)generator->counts,
                                             (uint8_t)(generator->counts >> 8)};
    return sgc_generator_configure(&generator->config, &settings);
}

static sgc_refusal configure_pid(sgc_aio22_pid *pid)
{
    pid->settings.modes.antiwindup = (sgc_antiwindup)pid->antiwindup;
    pid->settings.retune = SGC_RETUNE_SUM;
    return sgc_pid_standard_configure(&pid->config, &pid->settings);
}

static void restart_generator(sgc_aio22_generator *generator)
{
    const sgc_aio22_generator fresh = {generator->enabled, 0, DEFAULT_COUNTS, {0, 0, 0}, {0, 0}, {0}, {0}};
    *generator = fresh;
    (void)configure_generator(generator);
}

static void restart_pid(sgc_aio22_pid *pid)
{
    const sgc_pid_standard_settings defaults = {DEFAULT_GAIN,        DEFAULT_TN_MS, 0, DEFAULT_TS_MS, 0, INT16_MAX,
                                                pid->settings.modes, SGC_RETUNE_SUM};
    const sgc_pid_state at_rest = SGC_PID_AT_POWER_ON;
    pid->settings = defaults;
    pid->state = at_rest;
    pid->wait_ms = 0;
    pid->output = 0;
    (void)configure_pid(pid);
}

static sgc_abort retune(sgc_aio22_pid *pid, sgc_change *change)
{
    if (pid->settings.min > pid->settings.max)
        return refuse(change, SGC_ABORT_MAX_BELOW_MIN, "pid.max (4707h) would lie below pid.min (4708h)");
    if (configure_pid(pid))
        return refuse(change, SGC_ABORT_TOO_LOW, "the integral time is 5 to 50000 ms, or 0 for none");
    if (pid->wait_ms >= pid->settings.ts_ms)
        pid->wait_ms = (uint16_t)(pid->settings.ts_ms - 1);
    return 0;
}

/* For an object whose sub-index is a channel. */
static sgc_abort change_channel(sgc_aio22 *core, sgc_change *change)
{
    sgc_aio22_channel *channel = &core->channel[change->sub - 1];
    sgc_aio22_generator *generator = &channel->out.generator;
    /* At power-on an enable resets nothing, so the settings may come in any order. */
    bool differs = change->value != change->previous, enables = change->value != 0 && !change->stored;
    switch (change->index) {
    case FILTER:
        if (differs)
            configure_filter(&channel->in);
        return 0;
    case RANGE:
        if (differs)
            configure_range(core, change->sub);
        return 0;
    case LOWER_POINT:
    case UPPER_POINT:
    case BIPOLAR_LOWER_POINT:
    case BIPOLAR_UPPER_POINT:
        return change_point(core, change);
    case DELTA:
        configure_trigger(channel);
        return 0;
    case THRESHOLD_TABLE:
        unpack(channel->in.thresholds.level, channel->in.threshold_bytes, SGC_THRESHOLD_COUNT);
        return 0;
    case GENERATOR_TABLE:
        unpack(generator->values, generator->bytes, SGC_GENERATOR_VALUES);
        return 0;
    case GENERATOR_ENABLE:
        if (enables)
            restart_generator(generator);
        return 0;
    case GENERATOR_INTERVAL:
        if (change->value == 0)
            return refuse(change, SGC_ABORT_TOO_LOW, "the interval is 1 to 100 ms");
        (void)configure_generator(generator);
        return 0;
    case GENERATOR_COUNTS:
        return configure_generator(generator) ? refuse(change, SGC_ABORT_VALUE, "each of its two bytes is 0 to 32") : 0;
    case PID_ENABLE:
        if (enables)
            restart_pid(&channel->out.pid);
        return 0;
    case PID_GAIN:
    case PID_TN:
    case PID_TV:
    case PID_TS:
    case PID_MAX:
    case PID_MIN:
    case PID_ANTIWINDUP:
        return retune(&channel->out.pid, change);
    default:
        return 0;
    }
}

sgc_abort sgc_aio22_changed(void *core, sgc_change *change)
{
    if (change->index < THRESHOLDS_1 || change->index > GENERATOR_VALUES_2)
        return change->sub == 0 ? 0 : change_channel((sgc_aio22 *)core, change);
    pack_tables((sgc_aio22 *)core);
    return 0;
}

void sgc_aio22_derive(void *core)
{
    for (uint8_t sub = 1; sub <= (uint8_t)SGC_AIO22_CHANNELS; sub++) {
        sgc_aio22_channel *channel = &((sgc_aio22 *)core)->channel[sub - 1];
        configure_range((sgc_aio22 *)core, sub);
        configure_filter(&channel->in);
        (void)configure_generator(&channel->out.generator);
        (void)configure_pid(&channel->out.pid);
    }
}

#include <sigchain/ai08dp.h>

#include "../blocks/arithmetic.h"

#include "core.h"

/* The objects that the core reacts to or announces. */
enum {
    TYPE = 0x2001,
    MODE = 0x200C,
    INPUT = 0x6401,
    SELECT = 0x6421,
    SOURCE = 0x6422,
    EVENTS = 0x6423,
    UPPER = 0x6424,
    LOWER = 0x6425,
    DELTA = 0x6426,
    FALL = 0x6427,
    RISE = 0x6428
};

enum { ERROR_REGISTER = 0x21, DEFAULT_NODE_ID = 127, DEFAULT_BIT_RATE = 6 /* 500 kbit/s */ };

#define ONE(member) SGC_MEMBER(sgc_ai08dp, member)
#define EACH(member) SGC_EACH(sgc_ai08dp, channel, member)
#define LIMIT(index, name, member)                                                                                     \
    SGC_ENTRY(index, 1, name, SGC_I32, SGC_SETTING, INT32_MIN, INT32_MAX, 0, "", EACH(member))
#define CHANGE(index, name, member)                                                                                    \
    SGC_ENTRY(index, 1, name, SGC_U32, SGC_SETTING, 0, UINT32_MAX, 0, "counts", EACH(member))
#define OWN (SGC_RW | SGC_OFF_BUS) /* a setting that is no object of the vendor's */

/* 2001h and 200Ch take any byte while running, since the manual answers a bad one with an emergency. */
static const sgc_entry entries[] = {
    SGC_ENTRY(0x2000, 0, "terminal_temperature", SGC_I16, SGC_READ, INT16_MIN, INT16_MAX, 0, "", ONE(temperature)),
    SGC_ENTRY(TYPE, 1, "range", SGC_U8, SGC_SETTING, 0, UINT8_MAX, SGC_AI08DP_10_VOLTS, "", EACH(type)),
    SGC_ENTRY(MODE, 0, "mode", SGC_U8, SGC_SETTING, 0, UINT8_MAX, SGC_AI08DP_RUN, "", ONE(mode)),
    SGC_ENTRY(0x3000, 0, "node_id", SGC_U8, SGC_READ, 1, 127, DEFAULT_NODE_ID, "", ONE(node_id)),
    SGC_ENTRY(0x3001, 0, "bit_rate", SGC_U8, SGC_READ, 1, 8, DEFAULT_BIT_RATE, "", ONE(bit_rate)),
    SGC_ENTRY(0x5F00, 1, "calibrated", SGC_BOOLEAN, OWN, 0, 1, 1, "", EACH(calibrated)),
    SGC_ENTRY(0x5F01, 1, "sent", SGC_I16, SGC_READ | SGC_OFF_BUS, INT16_MIN, INT16_MAX, 0, "counts",
              EACH(trigger_state.sent)),
    SGC_ENTRY(0x5F02, 0, "error", SGC_U8, SGC_READ | SGC_OFF_BUS, 0, SGC_AI08DP_WRONG_ASSIGNMENT, 0, "", ONE(error)),
    SGC_ENTRY(0x5F03, 0, "switch.node_id", SGC_U8, OWN, 1, 127, DEFAULT_NODE_ID, "", ONE(node_id)),
    SGC_ENTRY(0x5F04, 0, "switch.bit_rate", SGC_U8, OWN, 1, 8, DEFAULT_BIT_RATE, "", ONE(bit_rate)),
    SGC_ENTRY(INPUT, 1, "input", SGC_I16, SGC_READ | SGC_PDO, INT16_MIN, INT16_MAX, 0, "counts", EACH(value)),
    SGC_ENTRY(SELECT, 1, "trigger", SGC_U8, SGC_SETTING, 0, 31, 7, "", EACH(select)),
    SGC_ENTRY(SOURCE, 1, "source", SGC_U32, SGC_READ | SGC_PDO, 0, UINT8_MAX, 0, "", ONE(source)),
    SGC_ENTRY(EVENTS, 0, "events", SGC_BOOLEAN, SGC_SETTING, 0, 1, 0, "", ONE(events_enabled)),
    LIMIT(UPPER, "upper", upper),
    LIMIT(LOWER, "lower", lower),
    CHANGE(DELTA, "delta", delta),
    CHANGE(FALL, "fall", fall),
    CHANGE(RISE, "rise", rise),
};

static void report(sgc_ai08dp *core, uint8_t sub, uint8_t error)
{
    const sgc_emergency begun = {(uint16_t)(SGC_AI08DP_EMERGENCY + sub), ERROR_REGISTER, {0, 0, 0, 0, error}};
    const sgc_emergency over = {0, 0, {0}};
    core->error = error;
    core->mode = error ? SGC_AI08DP_ERROR : SGC_AI08DP_READY;
    sgc_node_raise(&core->node, error ? &begun : &over);
}

static void check_channels(sgc_ai08dp *core)
{
    for (uint8_t sub = 1; sub <= (uint8_t)SGC_AI08DP_CHANNELS; sub++) {
        if (core->channel[sub - 1].type > SGC_AI08DP_5_VOLTS)
            report(core, sub, SGC_AI08DP_NO_CONFIGURATION);
        else if (!core->channel[sub - 1].calibrated)
            report(core, sub, SGC_AI08DP_NO_CALIBRATION);
    }
}

static void command(sgc_ai08dp *core, uint8_t from, uint8_t to)
{
    if (to > SGC_AI08DP_RUN)
        report(core, 0, SGC_AI08DP_NO_COMMAND);
    else if (from == SGC_AI08DP_ERROR)
        report(core, 0, to == SGC_AI08DP_RUN ? SGC_AI08DP_WRONG_COMMAND : SGC_AI08DP_NO_ERROR);
    else if (from == SGC_AI08DP_READY && to == SGC_AI08DP_RUN)
        check_channels(core);
}

static void assign_type(sgc_ai08dp *core, uint8_t sub, uint8_t previous)
{
    if (core->mode == SGC_AI08DP_ERROR) {
        core->channel[sub - 1].type = previous;
        report(core, sub, SGC_AI08DP_WRONG_ASSIGNMENT);
    } else {
        core->mode = SGC_AI08DP_READY;
    }
}

static uint16_t narrow_delta(uint32_t counts)
{
    return (uint16_t)(counts < UINT16_MAX ? counts : UINT16_MAX);
}

static void configure_trigger(sgc_ai08dp_channel *channel)
{
    const sgc_trigger_settings settings = {channel->select,
                                           (int16_t)(channel->upper >> 16),
                                           (int16_t)(channel->lower >> 16),
                                           narrow_delta(channel->delta),
                                           narrow_delta(channel->fall),
                                           narrow_delta(channel->rise)};
    (void)sgc_trigger_configure(&channel->trigger, &settings); /* 6421h has the block's range */
}

/* So that an input which is beyond a limit already fires at once. */
static void rearm_limits(sgc_ai08dp *core)
{
    for (size_t n = 0; n < SGC_AI08DP_CHANNELS; n++)
        core->channel[n].trigger_state.beyond = 0;
}

static sgc_abort check_stored(sgc_change *change)
{
    if (change->value <= 1)
        return 0;
    change->reason = change->index == TYPE ? "the range is 0 for -10..10 V or 1 for -5..5 V"
                                           : "the mode at power-on is 0 for ready or 1 for run";
    return SGC_ABORT_VALUE;
}

static sgc_abort changed(void *memory, sgc_change *change)
{
    sgc_ai08dp *core = (sgc_ai08dp *)memory;
    uint16_t index = change->index;
    if (change->stored && (index == TYPE || index == MODE))
        return check_stored(change);
    if (index == TYPE)
        assign_type(core, change->sub, (uint8_t)change->previous);
    else if (index == MODE)
        command(core, (uint8_t)change->previous, core->mode);
    else if (index == EVENTS && !change->previous)
        rearm_limits(core);
    else if (index == SELECT || index >= UPPER)
        configure_trigger(&core->channel[change->sub - 1]);
    return 0;
}

static void configure_triggers(void *core)
{
    for (size_t n = 0; n < SGC_AI08DP_CHANNELS; n++)
        configure_trigger(&((sgc_ai08dp *)core)->channel[n]);
}

static void start(void *memory)
{
    sgc_ai08dp *core = (sgc_ai08dp *)memory;
    configure_triggers(core);
    /* A store in the error state has kept FFh, which is no command. */
    if (core->mode == SGC_AI08DP_RUN)
        check_channels(core);
    else
        core->mode = SGC_AI08DP_READY;
}

static void sent(void *memory, uint16_t index, uint8_t sub)
{
    sgc_ai08dp *core = (sgc_ai08dp *)memory;
    if (index == INPUT && sub)
        sgc_trigger_sent(&core->channel[sub - 1].trigger_state, core->channel[sub - 1].value);
    else if (index == SOURCE && sub)
        core->source = 0;
}

static void convert(sgc_ai08dp *core, uint8_t sub, int32_t code)
{
    sgc_ai08dp_channel *channel = &core->channel[sub - 1];
    channel->value = saturate(code);
    if (!core->events_enabled || !sgc_trigger_step(&channel->trigger, &channel->trigger_state, channel->value))
        return;
    core->source = (uint8_t)(core->source | 1U << (sub - 1));
    if (core->node.state == SGC_OPERATIONAL) {
        sgc_node_announce(&core->node, INPUT, sub);
        sgc_node_announce(&core->node, SOURCE, 1);
    }
}

void sgc_ai08dp_core_step(void *core, unsigned due, const int32_t *in, int32_t *out)
{
    sgc_ai08dp *module = (sgc_ai08dp *)core;
    bool converting = due & SGC_AI08DP_CONVERSION;
    if (converting)
        module->temperature = saturate(in[SGC_AI08DP_TEMPERATURE]);
    for (uint8_t n = 0; n < (uint8_t)SGC_AI08DP_CHANNELS; n++) {
        if (converting && module->mode == SGC_AI08DP_RUN)
            convert(module, (uint8_t)(n + 1), in[n]);
        out[n] = module->channel[n].value;
    }
}

const sgc_device sgc_ai08dp_device = {
    SGC_DICTIONARY(entries), sizeof(sgc_ai08dp), sgc_ai08dp_core_step, configure_triggers, changed, start, NULL, sent};

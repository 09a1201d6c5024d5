/* The CAN-AI8, from sections 5.3 and 7 of its manual. */
#include <sigchain/canai8.h>

#include "../blocks/arithmetic.h"

#include "codings.h"
#include "core.h"

enum { SELECTION = 0x6421, UPPER = 0x6424, LOWER = 0x6425, DELTA = 0x6426 };
enum { FRAMES = SGC_CANAI8_CHANNELS / SGC_CANAI8_PER_FRAME, TOP_VALUE = 0x7FE0, CYCLE_GRID_MS = 20 };

#define ONE(member) SGC_MEMBER(sgc_canai8, member)
#define EACH(member) SGC_EACH(sgc_canai8, channel, member)
#define OWN (SGC_RW | SGC_OFF_BUS)
#define SHOWN (SGC_READ | SGC_OFF_BUS)

static const sgc_entry entries[] = {
    SGC_ENTRY(SGC_CANAI8_FIRMWARE, 0, "firmware", SGC_U8, OWN, 0, SGC_CANAI8_GENERIC, 0, "", ONE(firmware)),
    SGC_ENTRY(SGC_CANAI8_RANGE, 1, "range", SGC_U8, OWN, 0, SGC_CANAI8_TEMPERATURE, 0, "", EACH(range)),
    SGC_ENTRY(SGC_CANAI8_AVERAGE, 0, "average", SGC_U16, OWN, 0, UINT16_MAX, 0, "", ONE(averaged)),
    SGC_ENTRY(SGC_CANAI8_CYCLE, 0, "cycle", SGC_U16, OWN, 0, UINT16_MAX, 0, "ms", ONE(cycle_ms)),
    SGC_ENTRY(SGC_CANAI8_INHIBIT, 0, "inhibit", SGC_U16, OWN, 0, 6553, 50, "ms", ONE(inhibit_ms)),
    SGC_ENTRY(0x5F05, 1, "code", SGC_I16, SHOWN, INT16_MIN, INT16_MAX, 0, "counts", EACH(code)),
    SGC_ENTRY(0x5F06, 1, "sent", SGC_I16, SHOWN, INT16_MIN, INT16_MAX, 0, "counts", EACH(trigger_state.sent)),
    SGC_ENTRY(0x5F07, 1, "frames", SGC_U32, SHOWN, 0, UINT32_MAX, 0, "", SGC_EACH(sgc_canai8, frame, count)),
    SGC_ENTRY(0x5F08, 0, "switches", SGC_U8, OWN, 0, UINT8_MAX, 0, "", ONE(switches)),
    SGC_ENTRY(SGC_CANAI8_INPUT, 1, "input", SGC_I16, SGC_READ | SGC_PDO, INT16_MIN, INT16_MAX, 0, "counts",
              EACH(value)),
    SGC_ENTRY(SELECTION, 1, "trigger", SGC_U8, SGC_RW, 0, UINT8_MAX, 0, "", EACH(selection)),
    SGC_ENTRY(UPPER, 1, "upper", SGC_I32, SGC_RW, INT16_MIN, TOP_VALUE, 0, "counts", ONE(upper)),
    SGC_ENTRY(LOWER, 1, "lower", SGC_I32, SGC_RW, INT16_MIN, TOP_VALUE, 0, "counts", ONE(lower)),
    SGC_ENTRY(DELTA, 1, "delta", SGC_U32, SGC_RW, 0, TOP_VALUE, 0, "counts", ONE(delta)),
};

static void configure_triggers(sgc_canai8 *core)
{
    for (size_t n = 0; n < SGC_CANAI8_CHANNELS; n++) {
        sgc_canai8_channel *channel = &core->channel[n];
        int selection = channel->selection == SGC_CANAI8_EVERY_VALUE ? 0 : channel->selection;
        int select = ((selection & SGC_CANAI8_LIMITS) ? SGC_TRIGGER_UPPER | SGC_TRIGGER_LOWER : 0) |
                     ((selection & SGC_CANAI8_DELTA) ? SGC_TRIGGER_DELTA : 0);
        const sgc_trigger_settings settings = {(uint8_t)select, core->upper, core->lower, core->delta, 0, 0};
        (void)sgc_trigger_configure(&channel->trigger, &settings);
    }
}

static void restart_averages(sgc_canai8 *core)
{
    const sgc_block_average_settings settings = {(uint16_t)(core->averaged ? core->averaged : 1U), SGC_ROUND_ZERO};
    (void)sgc_block_average_configure(&core->average, &settings);
    for (size_t n = 0; n < SGC_CANAI8_CHANNELS; n++)
        sgc_block_average_restart(&core->average, &core->channel[n].average);
}

static void restart_cycle(sgc_canai8 *core)
{
    uint32_t grid_steps = ((uint32_t)core->cycle_ms + CYCLE_GRID_MS - 1U) / CYCLE_GRID_MS;
    core->cycle_us = grid_steps * CYCLE_GRID_MS * 1000U;
    core->in_cycle_us = 0;
}

static void factory(void *core)
{
    configure_triggers((sgc_canai8 *)core);
    restart_averages((sgc_canai8 *)core);
}

static sgc_abort refuse(sgc_change *change, sgc_abort code, sgc_refusal reason)
{
    change->reason = reason;
    return code;
}

static sgc_abort changed(void *instance, sgc_change *change)
{
    sgc_canai8 *core = (sgc_canai8 *)instance;
    if (change->value == change->previous)
        return 0;
    switch (change->index) {
    case SGC_CANAI8_FIRMWARE:
    case SGC_CANAI8_RANGE:
        return change->stored ? 0 : refuse(change, SGC_ABORT_STATE, "it is built in, and cannot change while running");
    case SGC_CANAI8_AVERAGE:
        restart_averages(core);
        return 0;
    case SGC_CANAI8_CYCLE:
        restart_cycle(core);
        return 0;
    case SELECTION:
        if (change->value > (SGC_CANAI8_LIMITS | SGC_CANAI8_DELTA) && change->value != SGC_CANAI8_EVERY_VALUE)
            return refuse(change, SGC_ABORT_VALUE, "it is 0 (none), 1 (limits), 2 (delta), 3 (both) or 255 (all)");
        configure_triggers(core);
        return 0;
    case UPPER:
    case LOWER:
    case DELTA:
        configure_triggers(core);
        return 0;
    default:
        return 0;
    }
}

static void note_sent(sgc_canai8_channel *channel)
{
    sgc_trigger_sent(&channel->trigger_state, channel->value);
    channel->waiting = false;
}

static void notify(void *core, sgc_event event)
{
    for (size_t n = 0; event == SGC_OPERATIONAL && n < SGC_CANAI8_CHANNELS; n++)
        note_sent(&((sgc_canai8 *)core)->channel[n]);
}

/* A channel that is waiting stays so: whoever polled it need not be the one who listens for it. */
static void sent(void *core, uint16_t index, uint8_t sub)
{
    if (index != SGC_CANAI8_INPUT || sub == 0)
        return;
    sgc_canai8_channel *channel = &((sgc_canai8 *)core)->channel[sub - 1];
    sgc_trigger_sent(&channel->trigger_state, channel->value);
}

sgc_canai8_coding sgc_canai8_coding_of(const sgc_canai8 *core, size_t channel)
{
    const sgc_canai8_coding plain = {0, 1}, unipolar = {0, 32}, bipolar = {512, 64};
    uint8_t range = core->channel[channel].range;
    if (core->firmware == SGC_CANAI8_GENERIC || range == SGC_CANAI8_TEMPERATURE)
        return plain;
    return range == SGC_CANAI8_BIPOLAR ? bipolar : unipolar;
}

/* Whether the channel has a new value. */
static bool convert(sgc_canai8 *core, size_t n, int32_t code)
{
    sgc_canai8_channel *channel = &core->channel[n];
    channel->code = saturate(channel->range == SGC_CANAI8_TEMPERATURE ? code : clamp32(code, 0, SGC_CANAI8_LAST_CODE));
    int16_t mean = sgc_block_average_step(&core->average, &channel->average, channel->code);
    if (channel->average.count != 0)
        return false;
    sgc_canai8_coding coding = sgc_canai8_coding_of(core, n);
    channel->value = (int16_t)((mean - coding.zero) * coding.weight);
    return true;
}

/* The trigger takes a value that fires for sent, but here it may have to wait. */
static bool fires(sgc_canai8_channel *channel)
{
    int16_t last_sent = channel->trigger_state.sent;
    bool fired = sgc_trigger_step(&channel->trigger, &channel->trigger_state, channel->value) != 0;
    sgc_trigger_sent(&channel->trigger_state, last_sent);
    return fired || channel->selection == SGC_CANAI8_EVERY_VALUE;
}

/* Announces the channels of a frame that are waiting. The others travel with them. */
static bool release(sgc_canai8 *core, size_t frame)
{
    size_t first = frame * SGC_CANAI8_PER_FRAME, end = first + SGC_CANAI8_PER_FRAME;
    bool any = false;
    for (size_t n = first; n < end; n++)
        if (core->channel[n].waiting) {
            sgc_node_announce(&core->node, SGC_CANAI8_INPUT, (uint8_t)(n + 1));
            any = true;
        }
    for (size_t n = first; any && n < end; n++)
        note_sent(&core->channel[n]);
    core->frame[frame].count += any;
    return any;
}

static void send_events(sgc_canai8 *core)
{
    for (size_t k = 0; k < FRAMES; k++) {
        uint32_t *left_us = &core->frame[k].inhibited_us;
        *left_us = *left_us > SGC_CANAI8_SCAN_US ? *left_us - SGC_CANAI8_SCAN_US : 0;
        if (*left_us == 0 && core->node.state == SGC_OPERATIONAL && release(core, k) && !core->bus_inhibits)
            *left_us = core->inhibit_ms * UINT32_C(1000);
    }
}

/* The remainder is carried, so that the cycle does not drift by the fraction of a scan. */
static void send_cyclically(sgc_canai8 *core)
{
    if (core->cycle_us == 0 || (core->in_cycle_us += SGC_CANAI8_SCAN_US) < core->cycle_us)
        return;
    core->in_cycle_us -= core->cycle_us;
    for (size_t n = 0; n < SGC_CANAI8_CHANNELS; n++)
        core->channel[n].waiting = true;
    for (size_t k = 0; k < FRAMES; k++)
        (void)release(core, k);
}

static void scan(sgc_canai8 *core, const int32_t *codes)
{
    bool canopen = core->firmware == SGC_CANAI8_CANOPEN, watching = canopen && core->node.state == SGC_OPERATIONAL;
    for (size_t n = 0; n < SGC_CANAI8_CHANNELS; n++)
        if (convert(core, n, codes[n]) && watching && fires(&core->channel[n]))
            core->channel[n].waiting = true;
    if (canopen)
        send_events(core);
    else
        send_cyclically(core);
}

void sgc_canai8_core_step(void *core, unsigned due, const int32_t *in, int32_t *out)
{
    if (due & SGC_CANAI8_SCAN)
        scan((sgc_canai8 *)core, in);
    for (size_t n = 0; n < SGC_CANAI8_CHANNELS; n++)
        out[n] = ((const sgc_canai8 *)core)->channel[n].value;
}

const sgc_device sgc_canai8_device = {
    SGC_DICTIONARY(entries), sizeof(sgc_canai8), sgc_canai8_core_step, factory, changed, NULL, notify, sent};

#include "support/toy_core.h"

#include "../../models/devices/core.h"

static const int32_t trims[11] = {-1, -2, -3, 0, 0, 0, 0, 0, 0, 0, 11};
static const uint8_t table[16] = {1, 0, 3};

static const sgc_entry entries[] = {
    SGC_ENTRY(0x2000, 0, "enable", SGC_BOOLEAN, SGC_SETTING | SGC_FIRST, 0, 1, 0, "", SGC_MEMBER(toy_core, enable)),
    SGC_ENTRY(0x2001, 1, "low", SGC_I16, SGC_SETTING, INT16_MIN, INT16_MAX, -1000, "mV", SGC_MEMBER(toy_core, low)),
    SGC_ENTRY(0x2001, 2, "high", SGC_I16, SGC_SETTING, INT16_MIN, INT16_MAX, 1000, "mV", SGC_MEMBER(toy_core, high)),
    SGC_ENTRY(0x2001, 4, "scale", SGC_F32, SGC_SETTING, 0xC0000000, 0x40000000, 0x3F800000, "",
              SGC_MEMBER(toy_core, scale)),
    SGC_ENTRY(0x2002, 0, "key", SGC_U32, SGC_WRITE, 0, UINT32_MAX, 0, "", SGC_MEMBER(toy_core, key)),
    SGC_TABLE(0x2003, 0, "table", SGC_BYTES, SGC_SETTING, table, SGC_MEMBER(toy_core, table)),
    SGC_TABLE(0x2004, 0, "label", SGC_STRING, SGC_SETTING, "toy", SGC_MEMBER(toy_core, label)),
    SGC_FIXED_STRING(0x2005, 0, "version", "1.0"),
    SGC_FIXED_NUMBER(0x2006, 0, "maker", SGC_U32, 0x87654321),
    SGC_VARIED(0x20A0, 1, "trim", SGC_I8, SGC_SETTING, -100, 100, trims, "", SGC_ALL(toy_core, trim)),
    SGC_ENTRY(0x2420, 1, "filter", SGC_U16, SGC_SETTING, 1, 1000, 1, "", SGC_EACH(toy_core, channel, n)),
    SGC_ENTRY(0x5F00, 0, "spare", SGC_BOOLEAN, SGC_SETTING | SGC_OFF_BUS, 0, 1, 0, "", SGC_MEMBER(toy_core, spare)),
    SGC_ENTRY(0x6401, 1, "input", SGC_I16, SGC_READ | SGC_PDO, INT16_MIN, INT16_MAX, 0, "mV", SGC_ALL(toy_core, input)),
};

static void configure(void *core)
{
    toy_core *toy = core;
    for (int i = 0; i < 2; i++) {
        sgc_moving_average_settings settings = {toy->channel[i].n, SGC_ROUND_NEAREST};
        (void)sgc_moving_average_configure(&toy->channel[i].config, &settings);
    }
}

static sgc_abort changed(void *core, sgc_change *change)
{
    toy_core *toy = core;
    if (toy->low > toy->high) {
        change->reason = "low exceeds high";
        return SGC_ABORT_MAX_BELOW_MIN;
    }
    if (toy->table[0] == 0xFF)
        return SGC_ABORT_VALUE;
    if (change->index == 0x2000 && change->value && !change->previous)
        toy->high = 1000;
    toy->stored = change->stored;
    configure(toy);
    return 0;
}

static void notify(void *core, sgc_event event)
{
    if (event == SGC_BUS_FAULT)
        sgc_node_raise(core, &(sgc_emergency){0x8130, 0x11, {0}});
}

void sgc_toy_step(void *core, unsigned due, const int32_t *in, int32_t *out)
{
    toy_core *toy = core;
    for (uint8_t i = 0; i < 2 && (due & 1); i++) {
        toy->input[i] = sgc_moving_average_step(&toy->channel[i].config, &toy->channel[i].state, (int16_t)in[i]);
        if (toy->input[i] > toy->high)
            sgc_node_announce(&toy->node, 0x6401, i + 1);
    }
    if (due & 2)
        toy->output = toy->input[0];
    out[0] = toy->node.state == SGC_OPERATIONAL && !toy->node.bus_fault ? toy->output : 0;
}

const sgc_device toy_device = {
    SGC_DICTIONARY(entries), sizeof(toy_core), sgc_toy_step, configure, changed, NULL, notify, NULL};

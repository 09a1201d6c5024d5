/* Parts, both binary: a byte that picks a device and then actions, of which most are frames; and power-on settings. */
#include "4_models/catalogue/catalogue.h"
#include "4_models/devices/shell.h"
#include "harness.h"

#include <stdlib.h>
#include <string.h>

enum { STORAGE = 16384, MOST_PROFILES = 32, MOST_STORES = 3 /* they are slow */ };

typedef struct {
    const uint8_t *at, *end;
} stream;

typedef struct {
    const sgc_shell *shell;
    sgc_slave slave;
    stream settings;
    unsigned replies, stores;
    uint8_t storage[STORAGE];
} rig;

/* Past the end, bytes are zero. */
static uint32_t next(stream *from, int bytes)
{
    uint32_t value = 0;
    for (int k = 0; k < bytes && from->at < from->end; k++)
        value |= (uint32_t)*from->at++ << 8 * k;
    return value;
}

static const sgc_shell *pick_device(stream *from)
{
    static const sgc_shell *shells[MOST_PROFILES];
    static size_t count;
    for (size_t n = 0, known = count; !known && sgc_catalogue_name(n); n++) {
        const sgc_shell *shell = sgc_catalogue_find(sgc_catalogue_name(n), &error)->device.shell;
        REQUIRE(count < MOST_PROFILES);
        if (shell && shell->profile)
            shells[count++] = shell;
    }
    REQUIRE(count > 0);
    return shells[next(from, 1) % count];
}

/* Random bytes would seldom name an object, or lie in its range. */
static sgc_slot pick_object(stream *from, const sgc_dictionary *table, uint32_t *value)
{
    const sgc_entry *entry = &table->entries[next(from, 2) % table->count];
    const sgc_slot slot = {entry, (uint8_t)(entry->first + next(from, 1) % entry->count)};
    uint32_t kind = next(from, 1) % 8, some = next(from, kind == 0 ? 4 : kind == 1 ? 2 : 1);
    const uint32_t origins[] = {0, 0, 0, 0, entry->min, entry->max - 255, entry->initial - 128, SGC_ID_UNUSED};
    *value = origins[kind] + some;
    return slot;
}

static void send(void *context, const sgc_frame *frame)
{
    rig *on = context;
    REQUIRE(frame->id <= 0x7FF && frame->length <= 8 && !frame->remote && !frame->extended);
    on->replies += frame->id == 0x580U + on->slave.node;
}

static bool read_storage(void *context, uint32_t offset, uint8_t *bytes, uint8_t count)
{
    REQUIRE(offset + count <= STORAGE);
    memcpy(bytes, ((const rig *)context)->storage + offset, count);
    return true;
}

static bool write_storage(void *context, uint32_t offset, const uint8_t *bytes, uint8_t count)
{
    REQUIRE(offset + count <= STORAGE);
    memcpy(((rig *)context)->storage + offset, bytes, count);
    return true;
}

static void prepare_core(void *context, sgc_slave *slave)
{
    const sgc_device *device = slave->profile->device;
    sgc_device_reset(device, slave->core);
    for (stream from = ((const rig *)context)->settings; from.at < from.end;) {
        uint32_t value;
        sgc_slot slot = pick_object(&from, &device->dictionary, &value);
        (void)sgc_device_write(device, slave->core, slot.entry->index, slot.sub,
                               sgc_type_value(sgc_slot_type(slot), value), NULL);
    }
    REQUIRE(sgc_slave_load(slave, SGC_AREAS_OF_CORE));
}

static void receive(rig *on, const sgc_frame *frame)
{
    sgc_slave *slave = &on->slave;
    bool asks = frame->id == 0x600U + slave->node && frame->length == 8 && !frame->remote && !frame->extended &&
                frame->data[0] >> 5 != 4 && ((const sgc_node *)slave->core)->state != SGC_STOPPED;
    on->replies = 0;
    sgc_slave_receive(slave, frame);
    REQUIRE(on->replies == asks || (on->replies == 0 && slave->profile->take_over));
    REQUIRE(slave->node >= 1 && slave->node <= 127);
    sgc_slave_advance(slave, 0);
}

static void write_object(rig *on, stream *from, const sgc_dictionary *table)
{
    uint32_t value;
    sgc_slot slot = pick_object(from, table, &value);
    sgc_frame frame = {0x600U + on->slave.node,
                       8,
                       false,
                       false,
                       {0x22, (uint8_t)slot.entry->index, (uint8_t)(slot.entry->index >> 8), slot.sub}};
    for (int k = 0; k < 4; k++)
        frame.data[4 + k] = (uint8_t)(value >> 8 * k);
    receive(on, &frame);
}

static void send_any_frame(rig *on, stream *from)
{
    const sgc_slave *slave = &on->slave;
    uint32_t kind = next(from, 1), some = next(from, 2);
    const uint32_t ids[] = {some,
                            0x600U + slave->node,
                            slave->rpdos[some % SGC_RPDOS].id,
                            slave->tpdos[some % SGC_TPDOS].id,
                            0x7E5,
                            0x700U + slave->node,
                            slave->sync_id,
                            0x700U + some % 128};
    sgc_frame frame = {
        ids[kind % 8] & 0xFFF, (uint8_t)(kind & 8 ? next(from, 1) % 10 : 8), kind & 16, kind >= 0xF0, {0}};
    for (uint8_t k = 0; !frame.remote && k < frame.length && k < 8; k++)
        frame.data[k] = (uint8_t)next(from, 1);
    receive(on, &frame);
}

static void pass_time(rig *on, stream *from)
{
    static const uint32_t spans_us[] = {1, 999, 1000, 1000, 5000, 100000, 1000000, 60000000};
    int32_t in[SGC_MOST_PORTS], out[SGC_MOST_PORTS];
    uint32_t kind = next(from, 1), level = next(from, 2);
    for (size_t k = 0; k < on->shell->code_inputs; k++)
        in[k] = (int16_t)(level >> k % 4 * 4);
    unsigned due = 0;
    for (unsigned k = 0; k < SGC_MOST_CLOCKS && on->shell->clocks[k].num; k++)
        due |= 1U << k;
    for (uint32_t n = 0; n <= kind / 8 % 4; n++) {
        on->shell->device->step(on->slave.core, due, in, out);
        sgc_slave_advance(&on->slave, spans_us[kind % 8]);
    }
}

/* One area alone comes back beside the defaults of another, which no sequence of writes need allow. */
static void store_and_reset(rig *on, stream *from)
{
    uint8_t areas = (uint8_t)next(from, 1);
    if (on->stores++ >= MOST_STORES)
        return;
    REQUIRE(areas & 16 ? sgc_slave_drop(&on->slave, areas & 15) : sgc_slave_store(&on->slave, areas & 15));
    receive(on, &(sgc_frame){0, 2, false, false, {0x81}});
}

static void act(rig *on, stream *from)
{
    static const uint8_t commands[] = {1, 1, 2, 0x80};
    uint32_t action = next(from, 1);
    if (action % 8 < 3)
        write_object(on, from, action % 8 ? &on->shell->device->dictionary : &on->shell->profile->communication);
    else if (action % 8 < 5)
        send_any_frame(on, from);
    else if (action % 8 == 5)
        pass_time(on, from);
    else if (action % 8 == 6)
        receive(on, &(sgc_frame){0, 2, false, false, {action > 0xF0 ? 0x82 : commands[action / 8 % 4]}});
    else
        store_and_reset(on, from);
}

static stream stream_of(part whole)
{
    return (stream){(const uint8_t *)whole.text, (const uint8_t *)whole.text + whole.size};
}

bool fuzz(const part *parts)
{
    stream from = stream_of(parts[0]);
    rig on = {.shell = pick_device(&from), .settings = stream_of(parts[1])};
    const sgc_board board = {.send = send,
                             .prepare_core = prepare_core,
                             .context = &on,
                             .storage = {STORAGE, read_storage, write_storage, &on}};
    void *core = sgc_allocate(1, on.shell->device->size, &error);
    REQUIRE(core);
    sgc_slave_power_on(&on.slave, on.shell->profile, core, &board, on.shell->profile->usual_node);
    while (from.at < from.end)
        act(&on, &from);
    free(core);
    return true;
}

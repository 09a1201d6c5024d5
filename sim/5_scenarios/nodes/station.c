#include "5_scenarios/nodes/station.h"

#include "4_models/devices/parts.h"

#include <string.h>

static void send(void *context, const sgc_frame *frame)
{
    sgc_station *station = context;
    station->lost += !sgc_outbox_add(&station->outbox, (sgc_waiting_frame){station->now_ns, *frame, 0});
}

static bool read_storage(void *context, uint32_t offset, uint8_t *bytes, uint8_t count)
{
    memcpy(bytes, ((const sgc_station *)context)->storage + offset, count);
    return true;
}

static bool write_storage(void *context, uint32_t offset, const uint8_t *bytes, uint8_t count)
{
    sgc_station *station = context;
    memcpy(station->storage + offset, bytes, count);
    station->unsaved = true;
    return true;
}

/* The scenario's settings count as stored before power-on. They go over what the storage held then, and under what a
 * master has stored since.
 */
static void prepare_core(void *context, sgc_slave *slave)
{
    sgc_station *station = context;
    sgc_model *model = station->model;
    uint8_t newer = slave->stored_areas & SGC_AREAS_OF_CORE;
    sgc_shell_power_off(model);
    bool prepared = sgc_shell_store(model, model->writes, station->write_count, true, &station->failure) &&
                    sgc_slave_load(slave, SGC_AREAS_OF_CORE & ~newer) &&
                    sgc_shell_store(model, model->writes, station->write_count, false, &station->failure) &&
                    sgc_slave_load(slave, newer);
    station->failed = station->failed || !prepared;
}

static bool write_own(sgc_station *station, const sgc_bus_write *write)
{
    sgc_slot slot;
    uint32_t value = write->value + (write->plus_node ? station->slave.node : 0U);
    const uint8_t bytes[] = {(uint8_t)value, (uint8_t)(value >> 8), (uint8_t)(value >> 16), (uint8_t)(value >> 24)};
    sgc_abort refused = sgc_slave_find(&station->slave, write->index, write->sub, &slot);
    refused =
        refused ? refused : sgc_slave_write(&station->slave, write->index, write->sub, bytes, sgc_slot_length(slot));
    return !refused || SGC_FAIL(&station->failure, "%s refuses %04X.%X=0x%X (abort code %08Xh)",
                                station->model->descriptor->info.name, write->index, write->sub, (unsigned)value,
                                (unsigned)refused);
}

static void prepare_communication(void *context, sgc_slave *slave)
{
    sgc_station *station = context;
    uint8_t newer = slave->stored_areas & SGC_AREA_COMMUNICATION;
    bool prepared = sgc_slave_load(slave, SGC_AREA_COMMUNICATION & ~newer);
    for (size_t i = 0; prepared && i < station->member->bus_write_count; i++)
        prepared = write_own(station, &station->member->bus_writes[i]);
    station->failed = station->failed || !prepared || !sgc_slave_load(slave, newer);
}

static void written(void *context, uint16_t index, uint8_t sub)
{
    sgc_station *station = context;
    if (!station->failed && (index == 0 || index >= 0x2000))
        station->failed = !sgc_shell_written(station->model, index, sub, &station->failure);
}

static bool is_sound(const sgc_station *station, sgc_error *error)
{
    if (station->failed)
        *error = station->failure;
    return !station->failed;
}

bool sgc_station_start(sgc_station *station, const sgc_member *member, sgc_model *model, sgc_error *error)
{
    station->member = member;
    station->model = model;
    sgc_parts_of(model)->slave = &station->slave;
    station->write_count = model->write_count;
    station->outbox = (sgc_outbox){.frames = station->frames, .room = SGC_STATION_OUTBOX};
    station->board = (sgc_board){send,    prepare_core, prepare_communication,
                                 written, station,      {SGC_STATION_STORAGE, read_storage, write_storage, station}};
    if (member->eeprom && !sgc_eeprom_read(member->eeprom, &station->board.storage, station->storage, error))
        return false;
    sgc_slave_power_on(&station->slave, model->descriptor->device.shell->profile, sgc_shell_core(model),
                       &station->board, member->node);
    return is_sound(station, error);
}

static bool save(sgc_station *station, sgc_error *error)
{
    bool due = station->unsaved && station->eeprom;
    station->unsaved = false;
    return !due || sgc_eeprom_store(station->eeprom, station->storage, sizeof station->storage, error);
}

bool sgc_station_run(sgc_station *station, int64_t ns, const sgc_frame *frame, sgc_error *error)
{
    station->now_ns = ns;
    sgc_slave_advance(&station->slave, (uint32_t)(ns / 1000 - station->advanced_us));
    station->advanced_us = ns / 1000;
    if (frame) {
        sgc_slave_receive(&station->slave, frame);
        sgc_slave_advance(&station->slave, 0);
    }
    return is_sound(station, error) && save(station, error);
}

/* The SDO server: expedited and segmented transfers. */
#include "parts.h"

/* The top three bits of a request. */
enum { DOWNLOAD_SEGMENT, START_DOWNLOAD, START_UPLOAD, UPLOAD_SEGMENT, ABORT };
enum { IDLE, DOWNLOADING, UPLOADING };
enum { SIZED = 1, LAST_SEGMENT = 1, EXPEDITED = 2, TOGGLE = 0x10, SEGMENT_BYTES = 7, PATIENCE_MS = 1000 };
enum { INTERRUPT_SOURCE = 0x6422 };

static void reply(const sgc_slave *slave, const uint8_t *data)
{
    sgc_slave_send(slave, (uint32_t)SDO_REPLY + slave->node, data, 8);
}

static void reply_for_object(const sgc_slave *slave, unsigned command, uint32_t value)
{
    uint8_t data[8] = {(uint8_t)command, (uint8_t)slave->sdo.index, (uint8_t)(slave->sdo.index >> 8), slave->sdo.sub};
    put_little_endian(data + 4, value, 4);
    reply(slave, data);
}

static void abort_transfer(sgc_slave *slave, sgc_abort code)
{
    slave->sdo.phase = IDLE;
    reply_for_object(slave, 0x80, code);
}

static sgc_abort start_download(sgc_slave *slave, const uint8_t *request)
{
    sgc_slot slot;
    sgc_abort refused = sgc_slave_find(slave, slave->sdo.index, slave->sdo.sub, &slot);
    if (refused || !(sgc_slot_flags(slot) & SGC_WRITE))
        return refused ? refused : SGC_ABORT_READ_ONLY;
    uint8_t size = sgc_slot_length(slot);
    slave->sdo.sized = request[0] & SIZED;
    if (request[0] & EXPEDITED) {
        /* Without a size, as many of the four bytes count as the object has. */
        uint8_t length = (uint8_t)(slave->sdo.sized ? 4 - (request[0] >> 2 & 3) : size < 4 ? size : 4);
        refused = sgc_slave_write(slave, slave->sdo.index, slave->sdo.sub, request + 4, length);
    } else if (slave->sdo.sized && little_endian(request + 4, 4) > size) {
        refused = SGC_ABORT_TOO_LONG;
    } else {
        slave->sdo.length = slave->sdo.sized ? request[4] : size;
        slave->sdo.phase = DOWNLOADING;
    }
    if (refused)
        return refused;
    reply_for_object(slave, 0x60, 0);
    if (request[0] & EXPEDITED)
        sgc_slave_after_write(slave, slave->sdo.index, slave->sdo.sub);
    return 0;
}

static sgc_abort download_segment(sgc_slave *slave, const uint8_t *request)
{
    uint8_t count = (uint8_t)(SEGMENT_BYTES - (request[0] >> 1 & 7)), data[8] = {(uint8_t)(0x20 | slave->sdo.toggle)};
    if (count > slave->sdo.length - slave->sdo.done)
        return SGC_ABORT_TOO_LONG;
    copy_bytes(slave->sdo.bytes + slave->sdo.done, request + 1, count);
    slave->sdo.done = (uint8_t)(slave->sdo.done + count);
    if (request[0] & LAST_SEGMENT) {
        slave->sdo.phase = IDLE;
        sgc_abort refused =
            slave->sdo.sized && slave->sdo.done < slave->sdo.length
                ? SGC_ABORT_TOO_SHORT
                : sgc_slave_write(slave, slave->sdo.index, slave->sdo.sub, slave->sdo.bytes, slave->sdo.done);
        if (refused)
            return refused;
    }
    reply(slave, data);
    if (request[0] & LAST_SEGMENT)
        sgc_slave_after_write(slave, slave->sdo.index, slave->sdo.sub);
    return 0;
}

static sgc_abort start_upload(sgc_slave *slave)
{
    sgc_abort refused = sgc_slave_read(slave, slave->sdo.index, slave->sdo.sub, slave->sdo.bytes, &slave->sdo.length);
    uint8_t length = slave->sdo.length;
    if (refused)
        return refused;
    /* A poll is no transmission: whoever listens for a PDO has not seen the value. CiA 401 makes this one exception. */
    if (slave->sdo.index == INTERRUPT_SOURCE)
        sgc_device_sent(slave->profile->device, slave->core, slave->sdo.index, slave->sdo.sub);
    if (length >= 1 && length <= 4) {
        reply_for_object(slave, 0x43U | (4U - length) << 2, little_endian(slave->sdo.bytes, length));
    } else {
        slave->sdo.phase = UPLOADING;
        reply_for_object(slave, 0x41, length);
    }
    return 0;
}

static void upload_segment(sgc_slave *slave)
{
    uint8_t left = (uint8_t)(slave->sdo.length - slave->sdo.done),
            count = left < SEGMENT_BYTES ? left : (uint8_t)SEGMENT_BYTES;
    uint8_t data[8] = {(uint8_t)(slave->sdo.toggle | (SEGMENT_BYTES - count) << 1 | (count == left))};
    copy_bytes(data + 1, slave->sdo.bytes + slave->sdo.done, count);
    slave->sdo.done = (uint8_t)(slave->sdo.done + count);
    slave->sdo.phase = count == left ? IDLE : UPLOADING;
    reply(slave, data);
}

static sgc_abort go_on(sgc_slave *slave, const uint8_t *request, uint8_t phase)
{
    if (slave->sdo.phase != phase)
        return SGC_ABORT_COMMAND;
    slave->sdo.toggle ^= TOGGLE;
    if ((request[0] & TOGGLE) != slave->sdo.toggle)
        return SGC_ABORT_TOGGLE;
    if (phase == DOWNLOADING)
        return download_segment(slave, request);
    upload_segment(slave);
    return 0;
}

/* A new request takes the place of a transfer that is under way. */
static sgc_abort serve(sgc_slave *slave, const uint8_t *request)
{
    int command = request[0] >> 5;
    if (command == DOWNLOAD_SEGMENT || command == UPLOAD_SEGMENT)
        return go_on(slave, request, command == DOWNLOAD_SEGMENT ? DOWNLOADING : UPLOADING);
    slave->sdo.index = (uint16_t)little_endian(request + 1, 2);
    slave->sdo.sub = request[3];
    slave->sdo.phase = IDLE;
    slave->sdo.done = 0;
    slave->sdo.toggle = TOGGLE;
    if (command == START_DOWNLOAD)
        return start_download(slave, request);
    if (command == START_UPLOAD)
        return start_upload(slave);
    return command == ABORT ? 0 : SGC_ABORT_COMMAND;
}

void sgc_sdo_receive(sgc_slave *slave, const sgc_frame *frame)
{
    if (frame->length != 8)
        return;
    slave->sdo.idle_ms = 0;
    sgc_abort refused = serve(slave, frame->data);
    if (refused)
        abort_transfer(slave, refused);
}

void sgc_sdo_advance(sgc_slave *slave, uint16_t ms)
{
    slave->sdo.idle_ms = later(slave->sdo.idle_ms, ms);
    if (slave->sdo.phase != IDLE && slave->sdo.idle_ms > PATIENCE_MS)
        abort_transfer(slave, SGC_ABORT_TIMEOUT);
}

/* Process data while the node is operational. */
#include "parts.h"

enum { LAST_CYCLIC = 240, SAMPLED_BY_SYNC = 252, ON_REQUEST, FIRST_BY_EVENT };
#define LENGTH_ERROR 0x8210U

static uint16_t index_of(uint32_t mapped)
{
    return (uint16_t)(mapped >> 16);
}

static uint8_t sub_of(uint32_t mapped)
{
    return (uint8_t)(mapped >> 8);
}

static uint8_t bytes_of(uint32_t mapped)
{
    return (uint8_t)((uint8_t)mapped / 8U);
}

/* A stored image may hold any mapping, so this trusts neither the lengths nor the objects. */
static void sample(sgc_slave *slave, sgc_pdo *pdo)
{
    pdo->length = 0;
    for (uint8_t k = 0; k < pdo->count; k++) {
        uint8_t bytes[SGC_MOST_BYTES], length;
        uint32_t mapped = pdo->map[k];
        if (sgc_slave_read(slave, index_of(mapped), sub_of(mapped), bytes, &length) || length > 8 - pdo->length)
            return;
        copy_bytes(pdo->data + pdo->length, bytes, length);
        pdo->length = (uint8_t)(pdo->length + length);
        sgc_device_sent(slave->profile->device, slave->core, index_of(mapped), sub_of(mapped));
    }
}

static void transmit(sgc_slave *slave, sgc_pdo *pdo)
{
    sample(slave, pdo);
    sgc_slave_send(slave, pdo->id, pdo->data, pdo->length);
    pdo->due = false;
    pdo->syncs = 0;
    pdo->waited_ms = 0;
    pdo->inhibited_us = pdo->inhibit * UINT32_C(100);
}

static void apply(sgc_slave *slave, sgc_pdo *pdo)
{
    uint8_t at = 0;
    for (uint8_t k = 0; k < pdo->count && bytes_of(pdo->map[k]) <= pdo->length - at; k++) {
        /* A PDO has no reply, so a value that is refused is left out. */
        (void)sgc_slave_write(slave, index_of(pdo->map[k]), sub_of(pdo->map[k]), pdo->data + at, bytes_of(pdo->map[k]));
        at = (uint8_t)(at + bytes_of(pdo->map[k]));
    }
    pdo->length = 0;
}

void sgc_pdo_start(sgc_slave *slave)
{
    for (int n = 0; n < SGC_TPDOS; n++) {
        sgc_pdo *pdo = &slave->tpdos[n], *received = &slave->rpdos[n % SGC_RPDOS];
        pdo->due = pdo->timer_ms || !(slave->profile->traits & SGC_TIMED_TPDOS);
        pdo->syncs = pdo->length = received->length = 0;
        pdo->waited_ms = received->waited_ms = 0;
    }
}

void sgc_pdo_set_too_short(sgc_slave *slave, uint8_t n, bool too_short)
{
    unsigned bit = 1U << n;
    if (too_short == ((slave->short_rpdos & bit) != 0))
        return;
    slave->short_rpdos = (uint8_t)(slave->short_rpdos ^ bit);
    sgc_errors_report(slave, too_short ? LENGTH_ERROR : 0, (uint8_t)(n + 1), 1);
}

static void take(sgc_slave *slave, uint8_t n, const sgc_frame *frame)
{
    sgc_pdo *pdo = &slave->rpdos[n];
    unsigned needed = 0;
    for (uint8_t k = 0; k < pdo->count; k++)
        needed += bytes_of(pdo->map[k]);
    bool too_short = frame->length < needed;
    sgc_pdo_set_too_short(slave, n, too_short);
    if (too_short)
        return;
    pdo->waited_ms = 0;
    sgc_errors_set_fault(slave, (uint8_t)(FIRST_RPDO + n), false);
    copy_bytes(pdo->data, frame->data, pdo->length = frame->length);
    if (pdo->type > LAST_CYCLIC)
        apply(slave, pdo);
}

static void answer(sgc_slave *slave, sgc_pdo *pdo)
{
    if (pdo->type >= FIRST_BY_EVENT)
        pdo->due = true;
    else if (pdo->type != SAMPLED_BY_SYNC)
        transmit(slave, pdo);
    else if (pdo->length > 0)
        sgc_slave_send(slave, pdo->id, pdo->data, pdo->length);
}

void sgc_pdo_receive(sgc_slave *slave, const sgc_frame *frame)
{
    for (uint8_t n = 0; !frame->remote && n < (uint8_t)SGC_RPDOS; n++)
        if (is_in_use(&slave->rpdos[n]) && (slave->rpdos[n].id & ID_BITS) == frame->id)
            take(slave, n, frame);
    for (sgc_pdo *pdo = slave->tpdos; frame->remote && pdo != slave->tpdos + SGC_TPDOS; pdo++)
        if (is_in_use(pdo) && (pdo->id & (SGC_ID_NO_RTR | ID_BITS)) == frame->id)
            answer(slave, pdo);
}

void sgc_pdo_sync(sgc_slave *slave)
{
    for (sgc_pdo *pdo = slave->tpdos; pdo != slave->tpdos + SGC_TPDOS; pdo++) {
        if (is_in_use(pdo) && pdo->type == SAMPLED_BY_SYNC)
            sample(slave, pdo);
        else if (is_in_use(pdo) && pdo->type <= LAST_CYCLIC && (pdo->type ? ++pdo->syncs >= pdo->type : pdo->due))
            transmit(slave, pdo);
    }
    for (sgc_pdo *pdo = slave->rpdos; pdo != slave->rpdos + SGC_RPDOS; pdo++)
        if (is_in_use(pdo) && pdo->length > 0)
            apply(slave, pdo);
}

static bool maps_an_announced_value(const sgc_node *node, const sgc_pdo *pdo)
{
    for (uint8_t i = 0; i < node->due_count; i++)
        for (uint8_t k = 0; k < pdo->count; k++)
            if (node->due[i] == pdo->map[k] >> 8)
                return true;
    return false;
}

static void advance_tpdo(sgc_slave *slave, sgc_pdo *pdo, uint16_t ms)
{
    pdo->waited_ms = later(pdo->waited_ms, ms);
    pdo->due = pdo->due || maps_an_announced_value(node_of(slave), pdo);
    if (pdo->type >= FIRST_BY_EVENT && pdo->inhibited_us == 0 &&
        (pdo->due || (pdo->timer_ms && pdo->waited_ms >= pdo->timer_ms)))
        transmit(slave, pdo);
}

void sgc_pdo_advance(sgc_slave *slave, uint32_t us, uint16_t ms)
{
    sgc_node *node = node_of(slave);
    for (sgc_pdo *pdo = slave->tpdos; pdo != slave->tpdos + SGC_TPDOS; pdo++) {
        pdo->inhibited_us -= pdo->inhibited_us < us ? pdo->inhibited_us : us;
        if (node->state == SGC_OPERATIONAL && is_in_use(pdo))
            advance_tpdo(slave, pdo, ms);
    }
    node->due_count = 0;
    for (uint8_t n = 0; ms > 0 && node->state == SGC_OPERATIONAL && n < (uint8_t)SGC_RPDOS; n++) {
        sgc_pdo *pdo = &slave->rpdos[n];
        if (is_in_use(pdo) && pdo->timer_ms && pdo->waited_ms >= pdo->timer_ms)
            sgc_errors_set_fault(slave, (uint8_t)(FIRST_RPDO + n), true);
        pdo->waited_ms = later(pdo->waited_ms, ms);
    }
}

/* What CiA 301 allows of a PDO's communication and mapping objects. */
#include "parts.h"

enum { ID = 1, TYPE, EVENT_TIMER = 5 };

static bool transmits(uint16_t index)
{
    return index >= TPDO_SETTINGS;
}

static bool is_restricted(uint32_t id)
{
    static const uint16_t ranges[][2] = {{0, 0x7F},      {0x101, 0x180}, {0x581, 0x5FF},
                                         {0x601, 0x67F}, {0x6E0, 0x6FF}, {0x701, 0x7FF}};
    for (size_t i = 0; i < sizeof ranges / sizeof *ranges; i++)
        if (id >= ranges[i][0] && id <= ranges[i][1])
            return true;
    return false;
}

/* The identifier of a PDO in use cannot change. Masters set the inhibit time of one in use, as these manuals allow. */
static sgc_abort check_setting(const sgc_pdo *pdo, bool sent, uint8_t sub, uint32_t value)
{
    if (sub == TYPE)
        return value > 240 && value < (sent ? 252U : 254U) ? SGC_ABORT_VALUE : 0;
    if (sub != ID)
        return 0;
    bool moves = !(pdo->id & SGC_ID_UNUSED) && ((pdo->id ^ value) & ID_BITS);
    bool refused =
        (value & UINT32_C(0x3FFFF800)) || (!(value & SGC_ID_UNUSED) && (moves || is_restricted(value & ID_BITS)));
    return refused ? SGC_ABORT_VALUE : 0;
}

static sgc_abort check_mapped(const sgc_slave *slave, bool sent, uint32_t mapped)
{
    sgc_slot slot;
    uint8_t needed = (uint8_t)(SGC_PDO | (sent ? SGC_READ : SGC_WRITE));
    if (sgc_slave_find(slave, (uint16_t)(mapped >> 16), (uint8_t)(mapped >> 8), &slot))
        return SGC_ABORT_NO_OBJECT;
    return (sgc_slot_flags(slot) & needed) == needed && (uint8_t)mapped == 8 * sgc_slot_length(slot)
               ? 0
               : SGC_ABORT_NOT_MAPPABLE;
}

static sgc_abort check_count(const sgc_slave *slave, const sgc_pdo *pdo, bool sent, uint32_t count)
{
    unsigned bits = 0;
    for (uint32_t k = 0; k < count && k < SGC_MOST_MAPPED; k++) {
        sgc_abort refused = check_mapped(slave, sent, pdo->map[k]);
        if (refused)
            return refused;
        bits += (uint8_t)pdo->map[k];
    }
    return bits > 64 || count > SGC_MOST_MAPPED ? SGC_ABORT_PDO_TOO_LONG : 0;
}

/* Writing what is there already is always allowed, as a configuration tool does with a whole file. */
sgc_abort sgc_pdo_check(const sgc_slave *slave, uint16_t index, uint8_t sub, uint32_t value)
{
    bool sent = transmits(index);
    const sgc_pdo *pdo = &(sent ? slave->tpdos : slave->rpdos)[(uint8_t)index];
    if (index < (sent ? TPDO_MAPPING : RPDO_MAPPING))
        return check_setting(pdo, sent, sub, value);
    if (value == (sub ? pdo->map[sub - 1] : pdo->count))
        return 0;
    if (sub == 0)
        return check_count(slave, pdo, sent, value);
    if (pdo->count != 0)
        return SGC_ABORT_ACCESS;
    return value ? check_mapped(slave, sent, value) : 0;
}

void sgc_pdo_changed(sgc_slave *slave, uint16_t index, uint8_t sub)
{
    uint8_t n = (uint8_t)index;
    sgc_pdo *pdo = &(transmits(index) ? slave->tpdos : slave->rpdos)[n];
    pdo->length = pdo->syncs = 0;
    pdo->waited_ms = 0;
    if (index - n == TPDO_SETTINGS && sub == EVENT_TIMER && !pdo->timer_ms &&
        (slave->profile->traits & SGC_TIMED_TPDOS))
        pdo->due = false;
    if (transmits(index))
        return;
    /* No frame could end the errors of an RPDO that is out of use. */
    if (!is_in_use(pdo))
        sgc_pdo_set_too_short(slave, n, false);
    if (!is_in_use(pdo) || (index - n == RPDO_SETTINGS && (sub == ID || sub == EVENT_TIMER)))
        sgc_errors_set_fault(slave, (uint8_t)(FIRST_RPDO + n), false);
}

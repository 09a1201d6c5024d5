/* The AIO22 on the bus: sections 6.6, 6.7.1 and 8.4.1 of its manual. */
#include "entries.h"

#include <sigchain/aio22.h>

static const int32_t releases[] = {0x46000108, 0x46000208}, outputs[] = {0x64110110, 0x64110210};
static const int32_t thresholds[] = {0x44000108, 0x44000208},
                     inputs[] = {0x64010110, 0x64010210, 0x47090110, 0x47090210};

#define FIXED_PDO(kind, n, base, inhibit_flags)                                                                        \
    PDO_ID(kind, n, SGC_READ, base), PDO_TYPE(kind, n, SGC_READ, 0xFF), PDO_INHIBIT(kind, n, inhibit_flags, 2550, 0),  \
        PDO_RESERVED(kind, n, SGC_READ, 3)

/* clang-format off */
#define ENTRIES(name) {                                                                                                \
    DEVICE_TYPE_AND_REGISTER(0x000C0191),                                                                              \
    ERROR_HISTORY(4),                                                                                                  \
    SGC_FIXED_NUMBER(0x1004, 0, "pdos", SGC_U32, 0x00010001),                                                          \
    SGC_FIXED_NUMBER(0x1004, 1, "synchronous_pdos", SGC_U32, 0),                                                       \
    SGC_FIXED_NUMBER(0x1004, 2, "asynchronous_pdos", SGC_U32, 0x00010001),                                             \
    SGC_FIXED_STRING(0x1008, 0, "device_name", name),                                                                  \
    SGC_FIXED_STRING(0x1009, 0, "hardware_version", "V00h ID00 "),                                                     \
    SGC_FIXED_STRING(0x100A, 0, "software_version", "V1.04 "),                                                         \
    OF_NODE(0x100B, 0, "node_id", 0),                                                                                  \
    GUARDING_TIMES,                                                                                                    \
    OF_NODE(0x100E, 0, "guarding_id", HEARTBEAT),                                                                      \
    SGC_FIXED_NUMBER(STORE, 1, "store_all", SGC_U32, 0), COMMANDS(STORE, 2, "store", 2),                               \
    SGC_FIXED_NUMBER(RESTORE, 1, "restore_all", SGC_U32, 0), COMMANDS(RESTORE, 2, "restore", 2),                       \
    SGC_FIXED_NUMBER(0x1012, 0, "time_stamp_id", SGC_U32, 0x80000100),                                                 \
    EMERGENCY_IDENTIFIER(0x40000080),                                                                                  \
    PRODUCER_TIME,                                                                                                     \
    SDO_IDENTIFIERS,                                                                                                   \
    FIXED_PDO(r, 1, 0x200, SGC_READ), FIXED_PDO(r, 2, 0x300, SGC_READ),                                                \
    PDO_MAPPING(r, 1, SGC_READ, 0, 2, releases), PDO_MAPPING(r, 2, SGC_READ, 2, 2, outputs),                           \
    FIXED_PDO(t, 1, 0x180, SGC_SETTING), FIXED_PDO(t, 2, 0x280, SGC_SETTING),                                          \
    PDO_MAPPING(t, 1, SGC_READ, 0, 2, thresholds), PDO_MAPPING(t, 2, SGC_READ, 2, 4, inputs),                          \
}
/* clang-format on */

static const sgc_entry aio22u_entries[] = ENTRIES("EST FBM-AIO22U ");
static const sgc_entry aio22i_entries[] = ENTRIES("EST FBM-AIO22I ");

/* 6423h disables the inputs' PDO, so also the frame that entering operational makes due. A request is still answered.
 */
static void withhold_first_inputs(sgc_slave *slave)
{
    const sgc_aio22 *core = (const sgc_aio22 *)slave->core;
    uint32_t *was_operational = &slave->spare[0];
    if (!*was_operational && !core->events_enabled)
        slave->tpdos[1].due = false;
    *was_operational = core->node.state == SGC_OPERATIONAL;
}

/* Switching a function on, for either channel, maps its objects. */
static void arrange(sgc_slave *slave, bool reset)
{
    const sgc_aio22_channel *one = ((const sgc_aio22 *)slave->core)->channel, *two = one + 1;
    bool controls = one->out.pid.enabled || two->out.pid.enabled;
    (void)reset;
    slave->rpdos[0].count = controls || one->out.generator.enabled || two->out.generator.enabled ? 2 : 0;
    slave->tpdos[0].count = one->in.monitored || two->in.monitored ? 2 : 0;
    slave->tpdos[1].count = controls ? 4 : 2;
    withhold_first_inputs(slave);
}

static uint8_t reaction(const sgc_slave *slave, uint16_t code)
{
    return code == 0x8130 ? ((const sgc_aio22 *)slave->core)->error_behaviour : (uint8_t)SGC_STAY;
}

const sgc_profile sgc_aio22u_profile = {
    &sgc_aio22u_device, SGC_DICTIONARY(aio22u_entries), 0x30, SGC_LOADS_STORED, arrange, reaction, NULL, NULL};
const sgc_profile sgc_aio22i_profile = {
    &sgc_aio22i_device, SGC_DICTIONARY(aio22i_entries), 0x30, SGC_LOADS_STORED, arrange, reaction, NULL, NULL};

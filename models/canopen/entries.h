/* The communication objects of CiA 301, as rows for a profile's dictionary. `flags` is SGC_READ or SGC_SETTING. */
#ifndef SGC_CANOPEN_ENTRIES_H
#define SGC_CANOPEN_ENTRIES_H

#include "parts.h"

#define OWN(member) SGC_MEMBER(sgc_slave, member)
#define NUMBER(index, sub, name, type, flags, max, initial, unit, member)                                              \
    SGC_ENTRY(index, sub, name, type, flags, 0, max, initial, unit, OWN(member))
/* A constant to which the node's number is added. */
#define OF_NODE(index, sub, name, base)                                                                                \
    SGC_ENTRY(index, sub, name, SGC_U32, SGC_READ | SGC_CONSTANT | SGC_PLUS_NODE, 0, UINT32_MAX, base, "", 1, 4, 0, 0)

#define ERROR_REGISTER NUMBER(0x1001, 0, "error_register", SGC_U8, SGC_READ, UINT8_MAX, 0, "", error_register)
#define DEVICE_TYPE_AND_REGISTER(type) SGC_FIXED_NUMBER(0x1000, 0, "device_type", SGC_U32, type), ERROR_REGISTER

#define ERROR_HISTORY(count)                                                                                           \
    NUMBER(ERROR_FIELD, 0, "error_count", SGC_U8, SGC_RW, count, 0, "", error_count),                                  \
        SGC_ENTRY(ERROR_FIELD, 1, "error_field", SGC_U32, SGC_READ, 0, UINT32_MAX, 0, "",                              \
                  SGC_SOME(sgc_slave, errors[0], count, 4))

#define SYNC_IDENTIFIER NUMBER(SYNC_ID, 0, "sync_id", SGC_U32, SGC_SETTING, UINT32_MAX, 0x80, "", sync_id)

#define GUARDING_TIMES                                                                                                 \
    NUMBER(GUARD_TIME, 0, "guard_time", SGC_U16, SGC_SETTING, UINT16_MAX, 0, "ms", guard_ms),                          \
        NUMBER(LIFE_FACTOR, 0, "life_time_factor", SGC_U8, SGC_SETTING, UINT8_MAX, 0, "", life_factor)

/* `count` sub-indices of STORE or RESTORE, which take a signature and read 1. */
#define COMMANDS(index, first, name, count)                                                                            \
    SGC_ENTRY(index, first, name, SGC_U32, SGC_RW | SGC_CONSTANT, 0, UINT32_MAX, 1, "", count, 4, 0, 0)

#define EMERGENCY_IDENTIFIER(base)                                                                                     \
    NUMBER(0x1014, 0, "emergency_id", SGC_U32, SGC_READ | SGC_PLUS_NODE, UINT32_MAX, base, "", emergency_id)

#define PRODUCER_TIME                                                                                                  \
    NUMBER(HEARTBEAT_TIME, 0, "heartbeat_time", SGC_U16, SGC_SETTING, UINT16_MAX, 0, "ms", heartbeat_ms)

#define IDENTITY_OF(vendor, product, revision)                                                                         \
    SGC_FIXED_NUMBER(IDENTITY, 1, "vendor_id", SGC_U32, vendor),                                                       \
        SGC_FIXED_NUMBER(IDENTITY, 2, "product_code", SGC_U32, product),                                               \
        SGC_FIXED_NUMBER(IDENTITY, 3, "revision", SGC_U32, revision),                                                  \
        SGC_FIXED_NUMBER(IDENTITY, 4, "serial_number", SGC_U32, 0)

#define SDO_IDENTIFIERS OF_NODE(0x1200, 1, "sdo.request_id", SDO_REQUEST), OF_NODE(0x1200, 2, "sdo.reply_id", SDO_REPLY)

/* `kind` is r or t, and n counts from 1. */
#define SETTINGS_OF_r RPDO_SETTINGS
#define SETTINGS_OF_t TPDO_SETTINGS
#define PDO_VALUE(kind, n, sub, name, type, flags, max, initial, unit, member)                                         \
    NUMBER(SETTINGS_OF_##kind + (n)-1, sub, #kind "pdo" #n "." name, type, flags, max, initial, unit,                  \
           kind##pdos[(n)-1].member)
#define PDO_ID(kind, n, flags, base)                                                                                   \
    PDO_VALUE(kind, n, 1, "id", SGC_U32, (flags) | SGC_PLUS_NODE, UINT32_MAX, base, "", id)
#define PDO_TYPE(kind, n, flags, initial) PDO_VALUE(kind, n, 2, "type", SGC_U8, flags, UINT8_MAX, initial, "", type)
#define PDO_INHIBIT(kind, n, flags, max, initial)                                                                      \
    PDO_VALUE(kind, n, 3, "inhibit", SGC_U16, flags, max, initial, "0.1 ms", inhibit)
#define PDO_RESERVED(kind, n, flags, initial)                                                                          \
    PDO_VALUE(kind, n, 4, "reserved", SGC_U8, flags, UINT8_MAX, initial, "", reserved)
#define PDO_TIMER(kind, n, flags, initial)                                                                             \
    PDO_VALUE(kind, n, 5, "timer", SGC_U16, flags, UINT16_MAX, initial, "ms", timer_ms)

#define USUAL_TPDO(n, base, type, inhibit)                                                                             \
    PDO_ID(t, n, SGC_SETTING, base), PDO_TYPE(t, n, SGC_SETTING, type),                                                \
        PDO_INHIBIT(t, n, SGC_SETTING, UINT16_MAX, inhibit), PDO_TIMER(t, n, SGC_SETTING, 0)

/* `mapped` is an array of `room` int32_t, of which the first `used` are in effect. */
#define PDO_MAPPING(kind, n, flags, used, room, mapped)                                                                \
    NUMBER(SETTINGS_OF_##kind + 0x200 + (n)-1, 0, #kind "pdo" #n ".count", SGC_U8, flags, room, used, "",              \
           kind##pdos[(n)-1].count),                                                                                   \
        SGC_VARIED(SETTINGS_OF_##kind + 0x200 + (n)-1, 1, #kind "pdo" #n ".map", SGC_U32, flags, 0, UINT32_MAX,        \
                   mapped, "", SGC_SOME(sgc_slave, kind##pdos[(n)-1].map[0], room, 4))

/* CiA 401's device type for analog inputs alone, and its mapping of their second and third TPDO. */
#define ANALOG_INPUTS_OF_401 0x00040191
#define EIGHT_INPUTS                                                                                                   \
    {                                                                                                                  \
        0x64010110, 0x64010210, 0x64010310, 0x64010410, 0x64010510, 0x64010610, 0x64010710, 0x64010810                 \
    }

/* The last rows of a profile with SGC_HAS_LSS. */
#define LSS_VALUES(usual_rate)                                                                                         \
    SGC_ENTRY(LSS_SETTINGS, 1, "lss.node", SGC_U8, SGC_SETTING | SGC_OFF_BUS, 1, 127, 127, "", OWN(lss.node)),         \
        NUMBER(LSS_SETTINGS, 2, "lss.bit_rate", SGC_U8, SGC_SETTING | SGC_OFF_BUS, 8, usual_rate, "", lss.bit_rate)

#endif

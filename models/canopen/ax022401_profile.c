/* The AX022401 on the bus: sections 3.1 and 3.2 of its manual. */
#include "entries.h"

#include <sigchain/ax022401.h>

/* The places in `behaviour` of 1029h's sub-indices 1, 3 and 5. */
enum { BUS_FAULT = 0, INPUT_FAULT = 2, OUTPUT_FAULT = 4 };
enum { ROOM = 4, USUAL_BIT_RATE = 4 /* 125 kbit/s */ };

static const int32_t received[][ROOM] = {{0x73000110, 0x73000210},
                                         {0x25000110, 0x25000210},
                                         {0x25000310, 0x25000410, 0x25000510, 0x25000610},
                                         {0x62200108, 0x62200208}};
static const int32_t sent[][ROOM] = {{0x71000110, 0x71000210, 0x23700110, 0x23700210},
                                     {0x73300110, 0x73300210},
                                     {0x24600110, 0x24600210},
                                     {0x50200020, 0x50300020}};

/* Only the first of each kind is in use. */
#define PDO(kind, n, base, type, ms)                                                                                   \
    PDO_ID(kind, n, SGC_SETTING, ((n) > 1 ? SGC_ID_UNUSED : 0) | SGC_ID_NO_RTR | (base)),                              \
        PDO_TYPE(kind, n, SGC_READ, type), PDO_INHIBIT(kind, n, SGC_SETTING, UINT16_MAX, 0),                           \
        PDO_RESERVED(kind, n, SGC_SETTING, 0), PDO_TIMER(kind, n, SGC_SETTING, ms)

static const sgc_entry entries[] = {
    DEVICE_TYPE_AND_REGISTER(0xE01F0194),
    SGC_FIXED_NUMBER(0x1002, 0, "manufacturer_status", SGC_U32, 0),
    ERROR_HISTORY(5),
    GUARDING_TIMES,
    COMMANDS(STORE, 1, "store", 4),
    COMMANDS(RESTORE, 1, "restore", 4),
    SGC_ENTRY(CONSUMER_TIME, 1, "consumer_time", SGC_U32, SGC_SETTING, 0, UINT32_MAX, 0, "",
              SGC_ALL(sgc_slave, consumers)),
    PRODUCER_TIME,
    IDENTITY_OF(0x55, 0xAA022401, 0x00030202),
    SGC_FIXED_NUMBER(0x1020, 1, "configuration_date", SGC_U32, 0),
    SGC_FIXED_NUMBER(0x1020, 2, "configuration_time", SGC_U32, 0),
    SGC_ENTRY(0x1029, 1, "error_behaviour", SGC_U8, SGC_SETTING, 0, SGC_TO_STOPPED, SGC_STAY, "",
              SGC_ALL(sgc_slave, behaviour)),
    PDO(r, 1, 0x200, 255, 0),
    PDO(r, 2, 0x300, 255, 0),
    PDO(r, 3, 0x400, 255, 0),
    PDO(r, 4, 0x500, 255, 0),
    PDO_MAPPING(r, 1, SGC_SETTING, 2, ROOM, received[0]),
    PDO_MAPPING(r, 2, SGC_SETTING, 2, ROOM, received[1]),
    PDO_MAPPING(r, 3, SGC_SETTING, 4, ROOM, received[2]),
    PDO_MAPPING(r, 4, SGC_SETTING, 2, ROOM, received[3]),
    PDO(t, 1, 0x180, 254, 100),
    PDO(t, 2, 0x280, 254, 0),
    PDO(t, 3, 0x380, 254, 0),
    PDO(t, 4, 0x480, 254, 0),
    PDO_MAPPING(t, 1, SGC_SETTING, 4, ROOM, sent[0]),
    PDO_MAPPING(t, 2, SGC_SETTING, 2, ROOM, sent[1]),
    PDO_MAPPING(t, 3, SGC_SETTING, 2, ROOM, sent[2]),
    PDO_MAPPING(t, 4, SGC_SETTING, 2, ROOM, sent[3]),
    LSS_VALUES(USUAL_BIT_RATE),
};

/* The codes of table 34. */
static uint8_t reaction(const sgc_slave *slave, uint16_t code)
{
    return slave->behaviour[code == 0xF001 ? INPUT_FAULT : code == 0xF002 || code == 0x2310 ? OUTPUT_FAULT : BUS_FAULT];
}

const sgc_profile sgc_ax022401_profile = {&sgc_ax022401_device,
                                          SGC_DICTIONARY(entries),
                                          127,
                                          SGC_HAS_LSS | SGC_FORGETS_ERRORS | SGC_ONE_ERROR_BIT | SGC_TIMED_TPDOS |
                                              SGC_SPLIT_STORE,
                                          NULL,
                                          reaction,
                                          NULL,
                                          NULL};

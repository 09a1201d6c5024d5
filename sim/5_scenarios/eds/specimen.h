/* A device that has been powered on alone, to be read and tried. */
#ifndef SGC_EDS_SPECIMEN_H
#define SGC_EDS_SPECIMEN_H

#include "5_scenarios/nodes/station.h"

enum {
    SGC_FIRST_RPDO = 0x1400,
    SGC_FIRST_RPDO_MAP = 0x1600,
    SGC_FIRST_TPDO = 0x1800,
    SGC_FIRST_TPDO_MAP = 0x1A00,
    SGC_FIRST_OF_CORE = 0x2000
};

typedef struct {
    sgc_member member;
    sgc_station station;
} sgc_specimen;

/* A value as the bus carries it. */
typedef struct {
    uint8_t bytes[SGC_MOST_BYTES], length;
} sgc_datum;

/* The scenario's only CANopen device, or among several the one with this node number. `advice` tells how to choose. */
bool sgc_find_device(const sgc_scenario *scenario, uint8_t node, const char *advice, size_t *member, sgc_error *error);

/* The member must outlive it. From the `factory`, it has only the settings that say what it is built of. */
sgc_specimen *sgc_specimen_new(const sgc_member *member, uint8_t node, bool factory, sgc_error *error);
void sgc_specimen_free(sgc_specimen *specimen);

bool sgc_specimen_read(const sgc_specimen *specimen, sgc_slot slot, sgc_datum *datum);

/* Of the communication objects that can be written, those that are not stored are commands. */
static inline bool sgc_is_setting(sgc_slot slot)
{
    return sgc_slot_flags(slot) & (slot.entry->index < SGC_FIRST_OF_CORE ? SGC_STORED : SGC_WRITE);
}

uint32_t sgc_datum_bits(const sgc_datum *datum);
int64_t sgc_datum_number(sgc_type type, const sgc_datum *datum); /* of a whole type */
sgc_datum sgc_datum_of(uint32_t bits, uint8_t length);
bool sgc_same_datum(const sgc_datum *a, const sgc_datum *b);

#endif

/* A simulated device on the bus: its slave, and the board that the slave runs on. */
#ifndef SGC_NODES_STATION_H
#define SGC_NODES_STATION_H

#include "5_scenarios/graph/scenario.h"
#include "5_scenarios/nodes/eeprom.h"
#include "5_scenarios/nodes/outbox.h"

#include "../../../models/canopen/profile.h"

enum {
    SGC_STATION_OUTBOX = 64,    /* frames that may wait for the bus */
    SGC_STATION_STORAGE = 16384 /* bytes of its EEPROM */
};

typedef struct {
    const sgc_member *member;
    sgc_model *model;
    size_t write_count; /* the model's settings of power-on */
    sgc_slave slave;
    sgc_board board;
    int64_t now_ns, advanced_us;
    sgc_outbox outbox;
    sgc_waiting_frame frames[SGC_STATION_OUTBOX];
    uint64_t lost; /* frames for which the outbox had no room */
    uint8_t storage[SGC_STATION_STORAGE];
    sgc_eeprom *eeprom; /* where it is saved, or NULL. The station's owner locks and unlocks it */
    bool unsaved;       /* it has changed since its file was written */
    bool failed;        /* in a hook of the board, which cannot say so */
    sgc_error failure;
} sgc_station;

/* Powers the model on anew, under its slave. The station is all zero but for `eeprom`, and must not move afterwards. */
bool sgc_station_start(sgc_station *station, const sgc_member *member, sgc_model *model, sgc_error *error);

/* Brings the slave to a time, and then gives it the frame, if there is one. */
bool sgc_station_run(sgc_station *station, int64_t ns, const sgc_frame *frame, sgc_error *error);

#endif

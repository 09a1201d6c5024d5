/* The devices that have a PID, and how a loop is closed around each. */
#ifndef SGC_TUNING_HOST_H
#define SGC_TUNING_HOST_H

#include "7_analyses/tuning/registers.h"

/* An object of the channel. */
typedef struct {
    const char *object;
    int value;
    bool plus_channel; /* the channel's number is added to the value */
} sgc_route;

typedef struct {
    const char *device, *pid;
    sgc_tuning_span input, output;  /* the terminals, while the PID reads or gives 0 and full scale */
    double input_step, output_step; /* of the converters, in the PID's counts */
    const char *setpoint, *drive;   /* objects, each without its channel */
    const sgc_route *routing;       /* up to one without an object */
    sgc_route bipolar;              /* what lets the output go below 0, if anything does */
} sgc_pid_host;

/* `where` is a device and perhaps a channel: "aio22u.2". */
const sgc_pid_host *sgc_pid_host_of(const char *where, int *channel, sgc_error *error);

#endif

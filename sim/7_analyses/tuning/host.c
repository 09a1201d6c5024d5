#include "7_analyses/tuning/host.h"

#include "1_base/error.h"
#include "1_base/names.h"
#include "1_base/number.h"

#include <stdio.h>
#include <string.h>

static const sgc_route no_routing[] = {{0}};

/* The target is a received value in 0.01 %, and the feedback the channel's input. The output is a duty, without ramps,
 * so that the plant holds all of the actuator.
 */
static const sgc_route ax022401_routing[] = {
    {"ai.detect", 0, false},          {"ao.type", 40, false},
    {"ao.source", 4, false},          {"ao.number", 0, true},
    {"ao.pv_digits", 1, false},       {"ao.pv1", 0, false},
    {"ao.pv2", 1000, false},          {"ao.fv1", 0, false},
    {"ao.fv2", 1000, false},          {"ao.ramp_up", 0, false},
    {"ao.ramp_down", 0, false},       {"pid.feedback.source", 2, false},
    {"pid.feedback.number", 0, true}, {"pid.target.source", 1, false},
    {"pid.target.number", 2, true},   {"extra.digits", 2, false},
    {"extra.pv2", 10000, false},      {0},
};

static const sgc_pid_host hosts[] = {
    {"aio22u", "pid_standard", {0, 10}, {0, 10}, 8, 8, "setpoint", "pid.output", no_routing, {"range", 2, false}},
    {"aio22i", "pid_standard", {0, 20}, {0, 20}, 8, 8, "setpoint", "pid.output", no_routing, {0}},
    {"ax022401", "pid_percent", {0.5, 4.5}, {0, 100}, 4, 1, "extra.pv", "pid.fv", ax022401_routing, {0}},
};

const sgc_pid_host *sgc_pid_host_of(const char *where, int *channel, sgc_error *error)
{
    char device[64];
    size_t length = strcspn(where, "."), index;
    snprintf(device, sizeof device, "%.*s", (int)length, where);
    int64_t number = 1;
    bool found = sgc_find_name(SGC_NAMES(hosts, SGC_COUNT(hosts)), "device with a PID", device, &index, error) &&
                 (!where[length] || sgc_parse_integer(where + length + 1, 1, 2, &number, error) ||
                  SGC_FAIL_AT(error, "the channel"));
    *channel = (int)number;
    return found ? &hosts[index] : NULL;
}

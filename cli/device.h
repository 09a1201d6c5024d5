/* --device: a design's result as the objects of a device. */
#ifndef CLI_DEVICE_H
#define CLI_DEVICE_H

#include "verb.h"

#include "7_analyses/design/objects.h"

#include <jansson.h>

extern const option device_option;

/* Without the option, `placement->device` is NULL. */
bool read_placement(const arguments *given, const sgc_model *block, double rate_hz, sgc_placement *placement,
                    sgc_error *error);

/* One line of --set options. */
void print_placement(const sgc_placement *placement);

/* Puts the device in place of a result's "model" and "set". */
json_t *with_placement(json_t *result, const sgc_placement *placement);

#endif

/* What the files of the shell share. */
#ifndef SGC_DEVICES_PARTS_H
#define SGC_DEVICES_PARTS_H

#include "4_models/devices/shell.h"
#include "4_models/plants/converter.h"

enum { SGC_LONGEST_TUNING = 512 }; /* bytes of the settings that sgc_twin_tune formats */

typedef struct {
    sgc_model *model;
    char settings[SGC_LONGEST_TUNING];
} sgc_tuned_block;

typedef struct sgc_shell_parts {
    void *core, *state;
    const sgc_slave *slave;                       /* while the device is on a bus */
    sgc_converter converters[2 * SGC_MOST_PORTS]; /* of the inputs and then the outputs, for their errors alone */
    double sampled[SGC_MOST_PORTS];               /* the inputs with their errors */
    double ideal[SGC_MOST_PORTS];                 /* the outputs without */
    sgc_tuned_block blocks[SGC_MOST_TWIN_BLOCKS];
} sgc_shell_parts;

static inline sgc_shell_parts *sgc_parts_of(const sgc_model *model)
{
    return *(sgc_shell_parts **)model->state;
}

/* The value of an input's setting NAME.N, or an output's out_NAME.N. NULL if the device has no such setting. */
const sgc_value *sgc_port_setting(const sgc_model *model, size_t port, const char *name);

/* A communication object, for the shell's `read` once the device is on a bus. SGC_END: the name is of another kind. */
sgc_next sgc_shell_find_communication(const sgc_model *model, const char *name, sgc_object *object, sgc_error *error);

/* Whether the handle of an sgc_object stands for this object of the core. */
bool sgc_shell_is_object(const sgc_model *model, uint32_t handle, uint16_t index, uint8_t sub);

/* Fails if a running device's settings change a port's filter. */
bool sgc_filters_stay(const sgc_model *model, sgc_error *error);

/* Puts the core, the device's state and the twin back to the factory's state. */
void sgc_shell_power_off(sgc_model *model);

/* Writes, of the settings of power-on, either those marked SGC_FIRST or the others. */
bool sgc_shell_store(sgc_model *model, const sgc_write *writes, size_t count, bool first, sgc_error *error);

void sgc_twin_free_blocks(sgc_shell_parts *parts);

#endif

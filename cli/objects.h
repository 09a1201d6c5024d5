/* A device's objects, for `list`. */
#ifndef CLI_OBJECTS_H
#define CLI_OBJECTS_H

#include <sigchain/model.h>

#include <jansson.h>

/* Prints nothing for a model that is no device. */
void print_objects(const sgc_model *model);

/* An item for each sub-index. */
json_t *objects_json(const sgc_model *model);
json_t *communication_json(const sgc_model *model); /* 1000h to 1FFFh */

#endif

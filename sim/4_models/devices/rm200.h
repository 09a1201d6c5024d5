/* What the RM 200's shell and its descriptors share. */
#ifndef SGC_DEVICES_RM200_H
#define SGC_DEVICES_RM200_H

#include "4_models/devices/shell.h"

#include "../../../models/devices/codings.h"

#include <sigchain/rm200.h>

/* The settings that every model of the family starts with. Those of an input module go on with each sensor's state. */
enum { SGC_RM_SET_TERMINALS, SGC_RM_SET_SENSORS, SGC_RM_SET_FIRST_SENSOR };
enum { SGC_RM_CONNECTED, SGC_RM_OPEN, SGC_RM_SHORT, SGC_RM_LEAD };

typedef struct {
    double codes[2], value;
    bool has_codes, has_value;
} sgc_rm_twin_input;

void sgc_rm_encode(sgc_model *model, const double *terminals, double *codes);
void sgc_rm_decode(sgc_model *model, const double *codes, double *terminals);
const char *sgc_rm_port_unit(const sgc_model *model, size_t port);
sgc_input_channel sgc_rm_input_channel(const sgc_model *model, size_t n);
bool sgc_rm_has_filter(const sgc_model *model, size_t port, const char *setting);

bool sgc_rm_twin_configure(sgc_model *model, uint16_t index, uint8_t sub, sgc_error *error);
void sgc_rm_twin_step(sgc_model *model, unsigned due, const double *in, double *out);
bool sgc_rm_twin_read(const sgc_model *model, uint16_t index, uint8_t sub, double *value);

#endif

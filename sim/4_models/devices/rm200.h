/* What the RM 200's shell and its descriptors share. */
#ifndef SGC_DEVICES_RM200_H
#define SGC_DEVICES_RM200_H

#include "4_models/devices/linear.h"

#include "../../../models/devices/codings.h"

#include <sigchain/rm200.h>

/* The settings that every model of the family starts with. Those of an input module go on with each sensor's state. */
enum { SGC_RM_SET_TERMINALS, SGC_RM_SET_SENSORS, SGC_RM_SET_FIRST_SENSOR };
enum { SGC_RM_CONNECTED, SGC_RM_OPEN, SGC_RM_SHORT, SGC_RM_LEAD };

typedef struct {
    double codes[2], value;
    bool has_codes, has_value;
    double terminal; /* the last sample, about which a sensor's curve is linearised */
} sgc_rm_twin_input;

/* The numbers of the twin's blocks start here, and each input has one of each. */
enum { SGC_RM_PT100_BLOCKS = 0, SGC_RM_COUPLE_BLOCKS = SGC_RM_CHANNELS, SGC_RM_AVERAGE_BLOCKS = 2 * SGC_RM_CHANNELS };

static inline sgc_rm_twin_input *sgc_rm_twin_of(const sgc_model *model, size_t n)
{
    return (sgc_rm_twin_input *)sgc_shell_state(model) + n;
}

static inline size_t sgc_rm_curve_block(const sgc_rm_input *input, size_t n)
{
    return n + (input->range == SGC_RM_PT100 ? SGC_RM_PT100_BLOCKS : SGC_RM_COUPLE_BLOCKS);
}

bool sgc_rm_takes_celsius(const sgc_model *model, const sgc_rm_input *input);
bool sgc_rm_follows_terminal(const sgc_model *model, size_t n);           /* which a sensor that is broken does not */
double sgc_rm_code_at(const sgc_model *model, size_t n, double terminal); /* neither rounded nor limited */

void sgc_rm_encode(sgc_model *model, const double *terminals, double *codes);
void sgc_rm_decode(sgc_model *model, const double *codes, double *terminals);
const char *sgc_rm_port_unit(const sgc_model *model, size_t port);
sgc_input_channel sgc_rm_input_channel(const sgc_model *model, size_t n);
bool sgc_rm_has_filter(const sgc_model *model, size_t port, const char *setting);

bool sgc_rm_twin_configure(sgc_model *model, uint16_t index, uint8_t sub, sgc_error *error);
void sgc_rm_twin_step(sgc_model *model, unsigned due, const double *in, double *out);
bool sgc_rm_twin_read(const sgc_model *model, uint16_t index, uint8_t sub, double *value);

void sgc_rm_linearise(sgc_linear_device *self);

#endif

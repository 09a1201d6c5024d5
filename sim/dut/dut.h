/* A user's C file or shared object as a model. */
#ifndef SGC_DUT_DUT_H
#define SGC_DUT_DUT_H

#include "model/descriptor.h"

bool sgc_names_a_program(const char *name);

/* The file is built once, and again when it or what it includes has changed. Its models share the descriptor. It lasts
 * until each use of it has been released. */
const sgc_descriptor *sgc_dut_open(const char *path, sgc_error *error);

/* Both do nothing for a descriptor from the catalogue. */
void sgc_dut_retain(const sgc_descriptor *descriptor);
void sgc_dut_release(const sgc_descriptor *descriptor);

extern const sgc_behaviour sgc_dut_behaviour;

/* The seconds that these ticks take inside the code's own process. */
bool sgc_dut_time(sgc_model *model, const int32_t *in, size_t ticks, double *seconds, sgc_error *error);

#endif

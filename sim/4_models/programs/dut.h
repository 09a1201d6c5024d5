/* A user's C file or shared object as a model. */
#ifndef SGC_PROGRAMS_DUT_H
#define SGC_PROGRAMS_DUT_H

#include "4_models/model/descriptor.h"

bool sgc_names_a_program(const char *name);

/* The file is built once, and again when it or what it includes has changed. Its models share the descriptor. The
 * caller counts as one of its users. */
const sgc_descriptor *sgc_dut_open(const char *path, sgc_error *error);

extern const sgc_behaviour sgc_dut_behaviour;

/* The seconds that these ticks take inside the code's own process. */
bool sgc_dut_time(sgc_model *model, const int32_t *in, size_t ticks, double *seconds, sgc_error *error);

#endif

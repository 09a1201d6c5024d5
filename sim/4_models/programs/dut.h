/* A user's C file or shared object as a model. */
#ifndef SGC_PROGRAMS_DUT_H
#define SGC_PROGRAMS_DUT_H

#include "4_models/programs/stated_design.h"

bool sgc_names_a_program(const char *name);

/* The file is built once, and again when it or what it includes has changed. Its models share the descriptor. The
 * caller counts as one of its users. `find` gives the model that a design names. */
const sgc_descriptor *sgc_dut_open(const char *path, sgc_model_finder *find, sgc_error *error);

/* For code that was written into a scratch folder: the descriptor takes the folder over, also when it fails, and from
 * now on bears this name.
 */
bool sgc_dut_adopt(const sgc_descriptor *descriptor, char *folder, const char *name, sgc_error *error);

/* The design that the file states, which is that of its default settings. NULL without one, and for other settings. */
const sgc_stated_design *sgc_dut_design(const sgc_model *model);

bool sgc_dut_has_defaults(const sgc_model *model);

extern const sgc_behaviour sgc_dut_behaviour;

/* The seconds that these ticks take inside the code's own process. */
bool sgc_dut_time(sgc_model *model, const int32_t *in, size_t ticks, double *seconds, sgc_error *error);

#endif

/* One circuit at a time, which need not be freed. */
#ifndef TESTS_SUPPORT_CIRCUIT_H
#define TESTS_SUPPORT_CIRCUIT_H

#include "4_models/model/descriptor.h"
#include "support/support.h"

extern sgc_model *circuit;

/* With the output at the node "out". */
bool load_file(const char *path);

/* The same from "a.cir", in which these statements begin on line 2. */
bool load(const char *statements);

bool change(const char *key, const char *value);
double complex response_at(double hz);

#endif

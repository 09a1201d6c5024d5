/* The part of `prove FILE` that holds the code to the design that it states. */
#ifndef CLI_PROVE_DESIGN_H
#define CLI_PROVE_DESIGN_H

#include "json.h"

#include "4_models/programs/design_check.h"

typedef struct {
    bool stated, decided;
    sgc_design_check check; /* if it is not decided, its finding says why */
} design_verdict;

bool find_design_verdict(const sgc_model *model, const char *target, design_verdict *verdict, sgc_error *error);
void print_design_verdict(const design_verdict *verdict);
json_t *design_verdict_json(const design_verdict *verdict);

/* If so, it says why on standard error. With `strict`, a design that was not checked fails too. */
bool design_fails(const design_verdict *verdict, bool strict);

#endif

/* What a block's settings can hold. */
#ifndef SGC_DESIGN_REGISTERS_H
#define SGC_DESIGN_REGISTERS_H

#include "3_math/systems/iir.h"

#include <sigchain/design.h>

typedef struct {
    const char *block;
    double rate_hz;
    unsigned order;
    bool tied;       /* lowpass2: the numerator is g*(1, 2, 1), and a2 follows from g and a1. The rest does not apply */
    double min, max; /* of a coefficient */
    int most_shift;
    sgc_rounding rounding;
    const char *rounding_name;
} sgc_registers;

/* A NULL rounding is the block's default. */
bool sgc_registers_of(const char *block, const char *rounding, sgc_registers *registers, sgc_error *error);

/* Plain rounding of a filter whose divisor is 1, at the largest shift that fits. */
sgc_iir sgc_registers_round(const sgc_registers *registers, const sgc_iir *ideal);

/* Whether the block takes these whole coefficients. */
bool sgc_registers_accept(const sgc_registers *registers, const sgc_iir *filter);

/* Fills in design->set. */
void sgc_registers_write(const sgc_registers *registers, const sgc_iir *filter, sgc_design *design);

#endif

/* The user's code as <sigchain/dut.h> has it: its ports, its power-on and its step. */
#ifndef SGC_READER_INTERFACE_H
#define SGC_READER_INTERFACE_H

#include "globals.h"

typedef struct {
    LIST(interval) inputs, outputs;
    value step;
    place where; /* of the step function */
    object *in, *out;
} interface;

/* Runs the constructors, the reset and the configuration. */
interface power_on(LLVMModuleRef module, const int32_t *settings, size_t setting_count);

/* Records a step, from its inputs to its outputs, in a tick that has just begun. */
void run_step(const interface *code);

#endif

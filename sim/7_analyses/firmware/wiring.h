/* The wires of a firmware part whose stages are known. */
#ifndef SGC_FIRMWARE_WIRING_H
#define SGC_FIRMWARE_WIRING_H

#include "7_analyses/firmware/part.h"

/* Gives each stage its operands and results, and the part its inputs and outputs. */
bool sgc_firmware_wire(sgc_firmware *firmware, sgc_error *error);

/* One output, without a gain. */
static inline bool sgc_is_plain_wire(const sgc_sum *sum)
{
    return sum->count == 1 && !sum->each[0].source && sum->each[0].gain == 1 &&
           sum->each[0].start.kind == SGC_POINT_OUTPUT;
}

#endif

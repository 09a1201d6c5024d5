/* What the AX022401's shell needs to know of an output's range. codings.h has the inputs'. */
#ifndef SGC_DEVICES_AX022401_RANGES_H
#define SGC_DEVICES_AX022401_RANGES_H

#include <sigchain/ax022401.h>

/* The top of table 14's range, in the counts of 7330h. */
int32_t sgc_ax_output_top(const sgc_ax_output *output);

#endif

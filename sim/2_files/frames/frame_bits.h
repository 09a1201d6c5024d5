/* What a frame is on the wire. */
#ifndef SGC_FRAMES_FRAME_BITS_H
#define SGC_FRAMES_FRAME_BITS_H

#include <sigchain/canopen.h>

/* From its start to the end of the gap after it, with its stuff bits. */
unsigned sgc_frame_bits(const sgc_frame *frame);

/* Of two frames that start together, the one with the lower rank goes on. */
uint32_t sgc_frame_rank(const sgc_frame *frame);

#endif

#include "2_files/frames/frame_bits.h"

/* The delimiters, the acknowledgement, the end of the frame and the gap, none of which is stuffed. */
enum { TAIL_BITS = 13, CRC_BITS = 15, CRC_POLYNOMIAL = 0x4599, LONGEST_RUN = 5 };

typedef struct {
    unsigned count, run, level, crc;
} bit_stream;

static void shift_out(bit_stream *line, uint32_t bits, int count)
{
    while (count-- > 0) {
        unsigned bit = bits >> count & 1;
        line->crc = (line->crc << 1 & 0x7FFF) ^ ((line->crc >> (CRC_BITS - 1) & 1) != bit ? CRC_POLYNOMIAL : 0);
        line->run = bit == line->level ? line->run + 1 : 1;
        line->level = bit;
        line->count++;
        if (line->run == LONGEST_RUN)
            *line = (bit_stream){line->count + 1, 1, !bit, line->crc};
    }
}

/* The bits of the arbitration, from the first on: the base identifier, RTR or SRR, IDE, the extension, and its RTR. */
uint32_t sgc_frame_rank(const sgc_frame *frame)
{
    if (!frame->extended)
        return frame->id << 21 | (uint32_t)frame->remote << 20;
    return frame->id >> 18 << 21 | 3U << 19 | (frame->id & 0x3FFFF) << 1 | frame->remote;
}

unsigned sgc_frame_bits(const sgc_frame *frame)
{
    bit_stream line = {.level = 1};
    shift_out(&line, 0, 1);
    int arbitration_bits = frame->extended ? 32 : 12;
    shift_out(&line, sgc_frame_rank(frame) >> (32 - arbitration_bits), arbitration_bits);
    shift_out(&line, frame->length, 6);
    for (int i = 0; !frame->remote && i < frame->length; i++)
        shift_out(&line, frame->data[i], 8);
    shift_out(&line, line.crc, CRC_BITS);
    return line.count + TAIL_BITS;
}

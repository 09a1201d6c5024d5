/* The adapter's side of slcan, Lawicel's text protocol for CAN over a serial line. */
#ifndef SGC_SERVE_SLCAN_H
#define SGC_SERVE_SLCAN_H

#include <sigchain/canopen.h>

/* An extended frame of eight bytes, without its carriage return. */
enum { SGC_SLCAN_LONGEST = 26 };

typedef enum { SGC_SLCAN_CLOSED, SGC_SLCAN_LISTENING, SGC_SLCAN_OPEN } sgc_slcan_mode;

/* All zero at the start. */
typedef struct {
    sgc_slcan_mode mode;
    char line[SGC_SLCAN_LONGEST + 1]; /* one that fills it is too long for any command, and its rest is dropped */
    size_t length;
} sgc_slcan;

typedef struct {
    const char *reply; /* NULL until a command is complete */
    bool sends;
    sgc_frame frame;
} sgc_slcan_result;

sgc_slcan_result sgc_slcan_take(sgc_slcan *adapter, char byte);

/* Returns the length, with the carriage return. There is no NUL, and never a line feed: python-can would lose the frame
 * after it.
 */
size_t sgc_slcan_format(const sgc_frame *frame, char text[SGC_SLCAN_LONGEST + 1]);

#endif

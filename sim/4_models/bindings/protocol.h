/* What the host and the runner on a target say to each other. Freestanding.
 *
 * In:  a journal in flash. Each entry is an operation, a count and that many numbers. A number is folded, so that small
 *      ones of either sign are short, and stored seven bits to a byte, the lowest first.
 * Out: lines of folded numbers in hexadecimal between "<" and ">"; an emulator may print what it likes around them.
 *      Each reply is its kind and the numbers named below.
 */
#ifndef SGC_BINDINGS_PROTOCOL_H
#define SGC_BINDINGS_PROTOCOL_H

#include "binding.h"

/* The usual room for a piece of a journal. An AVR reads it with 16-bit addresses. */
#define SGC_JOURNAL_ROOM 49152

enum { SGC_MOST_OPERANDS = 72, SGC_CALIBRATION_ROUNDS = 10000 };

/* Only settings with lists exceed SGC_MOST_OPERANDS. */
enum { SGC_MOST_SETTING_OPERANDS = SGC_MOST_OPERANDS + SGC_MOST_LIST_ELEMENTS };

typedef enum {
    SGC_OP_END,       /* SGC_REPLY_END */
    SGC_OP_MEASURE,   /* SGC_REPLY_CLOCK, and from here on steps are timed */
    SGC_OP_RESET,     /* zeroes the instance */
    SGC_OP_LOAD,      /* size, and behind the entry so many plain bytes: the memory that the piece before saved */
    SGC_OP_SAVE,      /* SGC_REPLY_MEMORY */
    SGC_OP_CONFIGURE, /* settings. SGC_REPLY_REFUSED if they are */
    SGC_OP_CALL,      /* index, arguments. SGC_REPLY_RESULT */
    SGC_OP_STEP       /* repeat, number of outputs, inputs. SGC_REPLY_TICKS until all are done */
} sgc_operation;

typedef enum {
    SGC_REPLY_END,    /* bytes of the instance, bytes of the heap */
    SGC_REPLY_MEMORY, /* size, and each byte of the variables and the heap */
    SGC_REPLY_CLOCK,  /* whether it counts cycles, its reading for the calibration rounds, and for an empty call: time,
                         stack */
    SGC_REPLY_RESULT, /* value */
    SGC_REPLY_TICKS,  /* how many ticks equal the one before, and then for one more: time, stack, outputs */
    SGC_REPLY_REFUSED,
    SGC_REPLY_FAULT
} sgc_reply;

static inline uint32_t sgc_fold(int32_t number)
{
    return number < 0 ? ~((uint32_t)number << 1) : (uint32_t)number << 1;
}

static inline int32_t sgc_unfold(uint32_t folded)
{
    return folded & 1U ? -(int32_t)(folded >> 1) - 1 : (int32_t)(folded >> 1);
}

#endif

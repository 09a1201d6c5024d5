/* What a register or a variable of the user's code holds. */
#ifndef SGC_READER_VALUE_H
#define SGC_READER_VALUE_H

#include "node.h"

typedef enum {
    VALUE_UNSET,
    VALUE_NUMBER,  /* `raw` has its bits. A null pointer is one */
    VALUE_POINTER, /* `raw` bytes into the object `to` */
    VALUE_SIGNAL,  /* the node `raw`; if it is not `real`, only that node's low bits */
    VALUE_STORED,  /* what the cell `raw` held at the start of the tick. It exists only in memory */
    VALUE_CHOICE,  /* `to` is a choice between two values */
    VALUE_BYTES    /* `to` is a copy of memory that holds several values, such as a struct that is returned */
} value_kind;

typedef struct {
    uint8_t kind;
    bool real;
    bool never_negative; /* of a counter's number */
    uint16_t counter;    /* that a number differs from by a constant, or 0: counter.h */
    uint32_t bits;
    place where; /* the last operation in which a signal may have lost its upper bits */
    uint64_t raw;
    void *to;
} value;

static inline uint64_t low_bits(uint64_t raw, unsigned bits)
{
    return bits < 64 ? raw & ((UINT64_C(1) << bits) - 1) : raw;
}

static inline value number(uint64_t raw, unsigned bits)
{
    return (value){.kind = VALUE_NUMBER, .bits = bits, .raw = low_bits(raw, bits)};
}

static inline int64_t signed_number(value of)
{
    bool negative = of.bits > 0 && of.raw >> (of.bits - 1) & 1;
    return negative ? -(int64_t)low_bits(~of.raw, of.bits) - 1 : (int64_t)of.raw;
}

static inline value signal_value(node_id id, unsigned bits, bool real)
{
    return (value){.kind = VALUE_SIGNAL, .real = real, .bits = bits, .where = here, .raw = id};
}

static inline bool same_value(value a, value b)
{
    return a.kind == b.kind && a.bits == b.bits && a.raw == b.raw && a.to == b.to && a.real == b.real &&
           a.counter == b.counter;
}

/* A number of 32 or 64 bits as floating point, and back. */
double real_number(value of);
value number_of_real(double real, unsigned bits);

/* A number as a multiple of the constant node, or a signal as one of its own. Anything else is refused. An integer's
 * term has the right low bits.
 */
term integer_term(value of);
term real_term(value of);

/* An integer's very value, which a signal has only within a limit. */
term exact_term(value of, bool is_signed);

#endif

/* The IR's integer operations, on numbers and on signals. Opcodes and predicates are LLVM's. */
#ifndef SGC_READER_INTEGERS_H
#define SGC_READER_INTEGERS_H

#include "value.h"

typedef struct {
    int opcode, predicate;
    unsigned bits; /* of the result */
    bool checked;  /* a signed overflow is undefined */
    bool modular;  /* only low bits of the result are used, which need no more than the operand's low bits */
    /* Of a test for equality and the widening of its operand, as in (int16_t)v != v: that widening's opcode, or 0. The
     * widening leaves a signal as it is, for the test to see.
     */
    int deferred;
} arithmetic;

/* Each is an `operation` whose context is an `arithmetic`. */
value integer_operation(const void *context, const value *operands);
value integer_comparison(const void *context, const value *operands);
value integer_conversion(const void *context, const value *operands);

#endif

#include "counter.h"

#include <llvm-c/Core.h>

enum { LARGEST_MODULUS = 1 << 20 };

typedef struct {
    unsigned bits;
    uint64_t modulus; /* 0: it is seen whole */
    bool must_not_wrap;
    uint64_t largest; /* that was formed from it where a wrap matters */
    place where;
} counter;

static LIST(counter) counters;

uint16_t new_counter(unsigned bits)
{
    if (counters.count == UINT16_MAX)
        return 0;
    return (uint16_t)(APPEND(counters, (counter){.bits = bits, .modulus = 1}) + 1);
}

void see_counter(uint16_t id)
{
    counters.each[id - 1].modulus = 0;
}

static void see_modulo(counter *of, uint64_t modulus)
{
    if (of->modulus == 0 || modulus == 0 || modulus > LARGEST_MODULUS) {
        of->modulus = 0;
        return;
    }
    uint64_t divisor = of->modulus;
    for (uint64_t other = modulus, rest; other; other = rest) {
        rest = divisor % other;
        divisor = other;
    }
    of->modulus = of->modulus / divisor * modulus;
    if (of->modulus > LARGEST_MODULUS || low_bits(of->modulus, of->bits) != of->modulus)
        of->modulus = 0;
}

static void forbid_wrap(counter *of, value formed)
{
    of->must_not_wrap = true;
    of->where = here;
    of->largest = formed.raw > of->largest ? formed.raw : of->largest;
    if (signed_number(formed) < 0)
        of->modulus = 0;
}

static uint64_t modulus_of_mask(uint64_t mask)
{
    uint64_t modulus = 1;
    while (modulus && modulus <= mask)
        modulus <<= 1;
    return modulus;
}

/* A wrap of the counter goes unseen only by a power of two, and only if the operand cannot turn negative. A counter of
 * under 32 bits wraps too soon to leave that out.
 */
static void see_remainder(counter *of, value operand, uint64_t divisor, bool is_signed)
{
    see_modulo(of, divisor);
    if ((divisor & (divisor - 1)) == 0 && (!is_signed || operand.never_negative))
        return;
    forbid_wrap(of, operand);
    if (of->bits < 32)
        of->modulus = 0;
}

value counted(int opcode, bool checked, value a, value b, value result)
{
    if (!a.counter && (opcode == LLVMAdd || opcode == LLVMAnd) && b.counter)
        return counted(opcode, checked, b, a, result);
    seen_whole(b);
    if (!a.counter)
        return result;
    counter *of = &counters.each[a.counter - 1];
    if (opcode == LLVMAdd || opcode == LLVMSub) {
        result.counter = a.counter;
        int64_t step = signed_number(b);
        bool small = step > -LARGEST_MODULUS && step < LARGEST_MODULUS;
        result.never_negative = a.never_negative && opcode == LLVMAdd && step >= 0 && small;
        if (checked && (a.bits <= of->bits || !small))
            forbid_wrap(of, signed_number(result) < 0 ? a : result);
    } else if (opcode == LLVMZExt || opcode == LLVMSExt || (opcode == LLVMTrunc && result.bits >= of->bits)) {
        result.counter = a.counter;
        result.never_negative = opcode == LLVMZExt && result.bits >= a.bits + 16;
    } else if (opcode == LLVMTrunc || opcode == LLVMAnd) {
        see_modulo(of, modulus_of_mask(opcode == LLVMAnd ? b.raw : low_bits(UINT64_MAX, result.bits)));
    } else if (opcode == LLVMURem || opcode == LLVMSRem) {
        see_remainder(of, a, b.raw, opcode == LLVMSRem);
    } else {
        of->modulus = 0;
    }
    return result;
}

bool counts_alike(uint16_t id, uint64_t before, uint64_t after)
{
    const counter *of = &counters.each[id - 1];
    if (before == after || of->modulus == 0)
        return before == after;
    return (after > before || !of->must_not_wrap) && before % of->modulus == after % of->modulus;
}

uint64_t periods_until_wrap(uint16_t id, uint64_t before, uint64_t after, place *where)
{
    const counter *of = &counters.each[id - 1];
    if (before == after || !of->must_not_wrap)
        return UINT64_MAX;
    uint64_t most = low_bits(UINT64_MAX, of->bits - 1), reached = of->largest > after ? of->largest : after;
    *where = of->where;
    return 1 + (reached < most ? (most - reached) / (after - before) : 0);
}

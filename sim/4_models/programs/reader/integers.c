#include "integers.h"

#include "choice.h"
#include "counter.h"
#include "form.h"
#include "rounding.h"

#include <llvm-c/Core.h>

static bool overflows(int opcode, int64_t a, int64_t b, value result)
{
    int64_t exact;
    bool beyond_64 = opcode == LLVMAdd   ? __builtin_add_overflow(a, b, &exact)
                     : opcode == LLVMSub ? __builtin_sub_overflow(a, b, &exact)
                                         : __builtin_mul_overflow(a, b, &exact);
    return beyond_64 || exact != signed_number(result);
}

static bool is_undefined(int opcode, value a, value b)
{
    if (opcode == LLVMShl || opcode == LLVMLShr || opcode == LLVMAShr)
        return b.raw >= a.bits;
    if (opcode == LLVMUDiv || opcode == LLVMURem)
        return b.raw == 0;
    if (opcode != LLVMSDiv && opcode != LLVMSRem)
        return false;
    bool lowest = a.kind == VALUE_NUMBER && a.raw != 0 && low_bits(a.raw << 1, a.bits) == 0;
    return b.raw == 0 || (lowest && signed_number(b) == -1);
}

static uint64_t result_bits(int opcode, value a, value b)
{
    switch (opcode) {
    case LLVMAdd:
        return a.raw + b.raw;
    case LLVMSub:
        return a.raw - b.raw;
    case LLVMMul:
        return a.raw * b.raw;
    case LLVMUDiv:
        return a.raw / b.raw;
    case LLVMURem:
        return a.raw % b.raw;
    case LLVMSDiv:
        return (uint64_t)(signed_number(a) / signed_number(b));
    case LLVMSRem:
        return (uint64_t)(signed_number(a) % signed_number(b));
    case LLVMShl:
        return a.raw << b.raw;
    case LLVMLShr:
        return a.raw >> b.raw;
    case LLVMAShr:
        return signed_number(a) < 0 ? ~(~(uint64_t)signed_number(a) >> b.raw) : a.raw >> b.raw;
    case LLVMAnd:
        return a.raw & b.raw;
    case LLVMOr:
        return a.raw | b.raw;
    default:
        return a.raw ^ b.raw;
    }
}

static value on_numbers(const arithmetic *what, value a, value b)
{
    value result = number(result_bits(what->opcode, a, b), what->bits);
    if (what->checked && overflows(what->opcode, signed_number(a), signed_number(b), result))
        refuse(UNDECIDED, "signed arithmetic overflows here, whatever the input");
    return counted(what->opcode, what->checked, a, b, result);
}

static value on_pointers(const arithmetic *what, value a, value b)
{
    if (what->opcode == LLVMSub && a.kind == b.kind && a.to == b.to)
        return number(a.raw - b.raw, what->bits);
    if ((what->opcode != LLVMAdd && what->opcode != LLVMSub) || b.kind != VALUE_NUMBER)
        refuse(NONLINEAR, "it computes with an address");
    a.raw += what->opcode == LLVMAdd ? (uint64_t)signed_number(b) : 0 - (uint64_t)signed_number(b);
    return a;
}

static value ring_operation(const arithmetic *what, value a, value b)
{
    bool checked = what->checked && !what->modular;
    term first = checked ? exact_term(a, true) : integer_term(a),
         second = checked ? exact_term(b, true) : integer_term(b);
    node_id made;
    if (what->opcode != LLVMMul) {
        second.weight *= what->opcode == LLVMSub ? -1 : 1;
        made = sum_node(first, second);
    } else if (a.kind == VALUE_NUMBER || b.kind == VALUE_NUMBER) {
        if (first.weight == 0 || second.weight == 0)
            return number(0, what->bits);
        made = scaled_node((term){first.weight * second.weight, a.kind == VALUE_NUMBER ? second.node : first.node});
    } else {
        refuse(NONLINEAR, "it multiplies two signals");
        return a;
    }
    if (checked && !lies_within(bounds_of(made), range_of_bits(what->bits, true))) {
        tighten(made);
        require(made, range_of_bits(what->bits, true), BEYOND_OVERFLOWS, here);
    }
    return signal_value(made, what->bits, false);
}

/* Each run of ones from bit i up to bit j keeps floor(v/2^i)·2^i - floor(v/2^j)·2^j. */
static value masked(value of, uint64_t mask)
{
    node_id id = integer_term(of).node;
    unsigned first = mask ? (unsigned)__builtin_ctzll(mask) : 0;
    uint64_t run = mask >> first;
    if (mask == 0)
        return number(0, of.bits);
    if (run & (run + 1))
        refuse(NONLINEAR, "it picks scattered bits of a signal");
    unsigned end = first + (unsigned)__builtin_popcountll(run);
    double step = ldexp(1, (int)first);
    if (run == 1 && end < of.bits)
        return signal_value(scaled_node((term){step, bit_node(id, step)}), of.bits, false);
    if (first > 0)
        id = quotient_node(id, step, ROUND_DOWN);
    if (end < of.bits)
        id = remainder_node(id, ldexp(1, (int)(end - first)), ROUND_DOWN);
    return signal_value(scaled_node((term){step, id}), of.bits, false);
}

static value shifted_right(const arithmetic *what, value of, unsigned count)
{
    bool is_signed = what->opcode == LLVMAShr;
    if (count == of.bits - 1)
        return selected(is_above((term){0, ONE_NODE}, exact_term(of, true)),
                        number(is_signed ? UINT64_MAX : 1, of.bits), number(0, of.bits));
    node_id id = what->modular ? integer_term(of).node : exact_term(of, is_signed).node;
    return signal_value(quotient_node(id, ldexp(1, (int)count), ROUND_DOWN), of.bits, false);
}

static value divided(int opcode, value of, value by)
{
    if (opcode == LLVMURem && (by.raw & (by.raw - 1)) == 0)
        return masked(of, by.raw - 1);
    bool is_signed = opcode == LLVMSDiv || opcode == LLVMSRem;
    node_id id = exact_term(of, is_signed).node;
    double divisor = exact_term(by, is_signed).weight;
    direction mode = is_signed ? ROUND_TO_ZERO : ROUND_DOWN;
    if (divisor == -1)
        require(id, interval_times(range_of_bits(of.bits, true), -1), BEYOND_OVERFLOWS, here);
    if (refused())
        return of;
    if (opcode == LLVMSRem || opcode == LLVMURem)
        return signal_value(remainder_node(id, fabs(divisor), mode), of.bits, false);
    return signal_value(scaled_node((term){copysign(1, divisor), quotient_node(id, fabs(divisor), mode)}), of.bits,
                        false);
}

static value bitwise(int opcode, value of, value constant)
{
    bool all_ones = signed_number(constant) == -1;
    if (opcode == LLVMAnd)
        return masked(of, constant.raw);
    if (constant.raw == 0)
        return of;
    if (opcode == LLVMOr && all_ones)
        return constant;
    if (opcode == LLVMXor && all_ones)
        return signal_value(sum_node((term){-1, integer_term(of).node}, (term){-1, ONE_NODE}), of.bits, false);
    if (opcode == LLVMXor && low_bits(constant.raw << 1, of.bits) == 0)
        return signal_value(sum_node(integer_term(of), integer_term(constant)), of.bits, false);
    refuse(NONLINEAR, "it sets or flips bits of a signal");
    return of;
}

/* With no bit in common, a | b is a + b. */
static bool lies_above(value upper, value lower)
{
    interval range = bounds_of((node_id)lower.raw);
    if (range.low < 0 || !(range.high < 0x1p53))
        return false;
    int bits;
    frexp(range.high, &bits);
    return is_multiple((node_id)upper.raw, ldexp(1, bits));
}

static value on_signals(const arithmetic *what, value a, value b)
{
    int opcode = what->opcode;
    bool commutes = opcode == LLVMAnd || opcode == LLVMOr || opcode == LLVMXor;
    if (opcode == LLVMAdd || opcode == LLVMSub || opcode == LLVMMul)
        return ring_operation(what, a, b);
    if (commutes && a.kind == VALUE_NUMBER)
        return bitwise(opcode, b, a);
    integer_term(a);
    integer_term(b.kind == VALUE_NUMBER ? a : b);
    if (!refused() && opcode == LLVMOr && b.kind == VALUE_SIGNAL && (lies_above(a, b) || lies_above(b, a)))
        return ring_operation(&(arithmetic){.opcode = LLVMAdd, .bits = a.bits}, a, b);
    if (b.kind != VALUE_NUMBER)
        refuse(NONLINEAR, commutes ? "it combines the bits of two signals" : "it divides or shifts by a signal");
    if (refused())
        return a;
    if (commutes)
        return bitwise(opcode, a, b);
    if (opcode == LLVMShl)
        return signal_value(scaled_node((term){ldexp(1, (int)b.raw), (node_id)a.raw}), a.bits, false);
    if (opcode == LLVMLShr || opcode == LLVMAShr)
        return shifted_right(what, a, (unsigned)b.raw);
    return divided(opcode, a, b);
}

value integer_operation(const void *context, const value *operands)
{
    const arithmetic *what = context;
    value a = operands[0], b = operands[1];
    if (b.kind == VALUE_NUMBER && is_undefined(what->opcode, a, b)) {
        refuse(NONLINEAR, "it divides by 0, or shifts by the whole width");
        return a;
    }
    if (a.kind == VALUE_NUMBER && b.kind == VALUE_NUMBER)
        return on_numbers(what, a, b);
    a = seen_whole(a);
    b = seen_whole(b);
    return a.kind == VALUE_POINTER ? on_pointers(what, a, b) : on_signals(what, a, b);
}

static bool is_signed_predicate(int predicate)
{
    return predicate == LLVMIntSGT || predicate == LLVMIntSGE || predicate == LLVMIntSLT || predicate == LLVMIntSLE;
}

static bool wraps_below_zero(value signal, value constant)
{
    if (signal.kind != VALUE_SIGNAL || constant.kind != VALUE_NUMBER || signed_number(constant) < 0)
        return false;
    interval bounds = bounds_of((node_id)signal.raw);
    return bounds.low < 0 && lies_within(bounds, range_of_bits(signal.bits, true));
}

static value exceeds(value a, value b, bool is_signed)
{
    if (a.kind == VALUE_NUMBER && b.kind == VALUE_NUMBER)
        return number(is_signed ? signed_number(a) > signed_number(b) : a.raw > b.raw, 1);
    if (a.kind == VALUE_POINTER && b.kind == VALUE_POINTER && a.to == b.to)
        return number((int64_t)a.raw > (int64_t)b.raw, 1);
    /* (uint32_t)(v + 100) > 200 tests both ends at once. */
    if (!is_signed && (wraps_below_zero(a, b) || wraps_below_zero(b, a))) {
        value negative = exceeds(number(0, a.bits), a.kind == VALUE_SIGNAL ? a : b, true);
        return selected(negative, number(a.kind == VALUE_SIGNAL, 1), exceeds(a, b, true));
    }
    term first = exact_term(a, is_signed), second = exact_term(b, is_signed);
    return refused() ? number(0, 1) : is_above(first, second);
}

static bool fits_signed(value of)
{
    return of.kind != VALUE_SIGNAL || !lies_within(bounds_of((node_id)of.raw), range_of_bits(of.bits, false));
}

static value differs(value a, value b)
{
    bool addresses = (a.kind == VALUE_POINTER || b.kind == VALUE_POINTER) &&
                     (a.kind == b.kind || a.kind == VALUE_NUMBER || b.kind == VALUE_NUMBER);
    if (addresses)
        return number(a.to != b.to || a.raw != b.raw, 1);
    bool is_signed = fits_signed(a) && fits_signed(b);
    value below = exceeds(b, a, is_signed);
    return selected(exceeds(a, b, is_signed), number(1, 1), below);
}

static value differs_when_widened(int opcode, value narrow, value wide)
{
    if (wide.kind != VALUE_SIGNAL || wide.raw != narrow.raw)
        return differs(integer_conversion(&(arithmetic){.opcode = opcode, .bits = wide.bits}, &narrow), wide);
    interval fits = range_of_bits(narrow.bits, opcode == LLVMSExt);
    term whole = exact_term(wide, fits_signed(wide));
    value below = is_above((term){fits.low, ONE_NODE}, whole);
    return selected(is_above(whole, (term){fits.high, ONE_NODE}), number(1, 1), below);
}

static value negated(value truth)
{
    return selected(truth, number(0, 1), number(1, 1));
}

value integer_comparison(const void *context, const value *operands)
{
    int predicate = ((const arithmetic *)context)->predicate;
    value a = seen_whole(operands[0]), b = seen_whole(operands[1]);
    bool is_signed = is_signed_predicate(predicate);
    if (predicate == LLVMIntEQ || predicate == LLVMIntNE) {
        int deferred = ((const arithmetic *)context)->deferred;
        value narrow = a.bits < b.bits ? a : b, wide = a.bits < b.bits ? b : a;
        bool waits = deferred && narrow.kind == VALUE_SIGNAL && narrow.bits < wide.bits;
        value unequal = waits ? differs_when_widened(deferred, narrow, wide) : differs(a, b);
        return predicate == LLVMIntNE ? unequal : negated(unequal);
    }
    if (predicate == LLVMIntSGT || predicate == LLVMIntUGT)
        return exceeds(a, b, is_signed);
    if (predicate == LLVMIntSLT || predicate == LLVMIntULT)
        return exceeds(b, a, is_signed);
    bool at_most = predicate == LLVMIntSLE || predicate == LLVMIntULE;
    return negated(at_most ? exceeds(a, b, is_signed) : exceeds(b, a, is_signed));
}

value integer_conversion(const void *context, const value *operands)
{
    const arithmetic *what = context;
    value of = operands[0];
    if (of.kind == VALUE_NUMBER) {
        value result = number(what->opcode == LLVMSExt ? (uint64_t)signed_number(of) : of.raw, what->bits);
        return counted(what->opcode, false, of, (value){0}, result);
    }
    if (what->deferred && of.kind == VALUE_SIGNAL)
        return of;
    if (what->bits == 1)
        refuse(NONLINEAR, "it decides by a bit of a signal");
    if (what->opcode == LLVMTrunc)
        return signal_value(integer_term(of).node, what->bits, false);
    term wide = what->modular ? integer_term(of) : exact_term(of, what->opcode == LLVMSExt);
    return signal_value(wide.node, what->bits, false);
}

#include "reals.h"

#include "choice.h"
#include "counter.h"
#include "rounding.h"

#include <float.h>
#include <llvm-c/Core.h>

/* A denormal's error is no longer relative, and only factors beyond this could bring it up to where it shows. */
static const double LARGEST_FACTOR = 0x1p64;

static int digits_of(unsigned bits)
{
    return bits == 32 ? FLT_MANT_DIG : DBL_MANT_DIG;
}

/* A double has over twice a float's digits, so rounding its result once more gives the float's. */
static double result_of(int opcode, double a, double b)
{
    switch (opcode) {
    case LLVMFAdd:
        return a + b;
    case LLVMFSub:
        return a - b;
    case LLVMFMul:
        return a * b;
    case LLVMFDiv:
        return a / b;
    default:
        return fmod(a, b);
    }
}

static value scaled_real(term of, double factor, double divisor, unsigned bits)
{
    if (factor == 0)
        return number_of_real(0, bits);
    if (divisor == 0 || fabs(factor / divisor) > LARGEST_FACTOR)
        refuse(NONLINEAR, "it divides a signal by 0, or multiplies it by more than 2^64");
    if (refused())
        return (value){0};
    of.weight = divisor < 0 ? -factor : factor;
    return signal_value(float_node(&of, 1, fabs(divisor), digits_of(bits)), bits, true);
}

value real_operation(const void *context, const value *operands)
{
    const arithmetic *what = context;
    value a = seen_whole(operands[0]), b = seen_whole(operands[1]);
    if (a.kind == VALUE_NUMBER && b.kind == VALUE_NUMBER)
        return number_of_real(result_of(what->opcode, real_number(a), real_number(b)), what->bits);
    term terms[] = {real_term(a), real_term(b)};
    if (what->opcode == LLVMFAdd || what->opcode == LLVMFSub) {
        terms[1].weight *= what->opcode == LLVMFSub ? -1 : 1;
        if (terms[0].weight == 0 || terms[1].weight == 0)
            return signal_value(sum_node(terms[0], terms[1]), what->bits, true);
        return signal_value(float_node(terms, 2, 1, digits_of(what->bits)), what->bits, true);
    }
    if (what->opcode == LLVMFMul && (a.kind == VALUE_NUMBER || b.kind == VALUE_NUMBER))
        return scaled_real(terms[a.kind == VALUE_NUMBER], terms[a.kind != VALUE_NUMBER].weight, 1, what->bits);
    if (what->opcode == LLVMFDiv && b.kind == VALUE_NUMBER)
        return scaled_real(terms[0], 1, terms[1].weight, what->bits);
    refuse(NONLINEAR,
           what->opcode == LLVMFMul ? "it multiplies two signals" : "it divides by a signal, or takes its fmod");
    return a;
}

value real_negation(const void *context, const value *operands)
{
    (void)context;
    value of = seen_whole(operands[0]);
    if (of.kind == VALUE_NUMBER)
        return number(of.raw ^ UINT64_C(1) << (of.bits == 32 ? 31 : 63), of.bits);
    return signal_value(scaled_node((term){-1, real_term(of).node}), of.bits, true);
}

/* A predicate has a bit for each outcome that makes it true. */
enum { IF_EQUAL = 1, IF_GREATER = 2, IF_LESS = 4, IF_UNORDERED = 8 };

static int outcome_of(double a, double b)
{
    if (isnan(a) || isnan(b))
        return IF_UNORDERED;
    if (a == b)
        return IF_EQUAL;
    return a > b ? IF_GREATER : IF_LESS;
}

static bool is_finite(value of)
{
    return of.kind != VALUE_NUMBER || isfinite(real_number(of));
}

value real_comparison(const void *context, const value *operands)
{
    int predicate = ((const arithmetic *)context)->predicate;
    value a = seen_whole(operands[0]), b = seen_whole(operands[1]);
    /* A signal is finite while the limits hold, so beside itself or an infinity, 0 can stand for it. */
    if ((a.kind == VALUE_NUMBER && b.kind == VALUE_NUMBER) || !is_finite(a) || !is_finite(b) ||
        (a.kind == VALUE_SIGNAL && same_value(a, b))) {
        int outcome =
            outcome_of(a.kind == VALUE_NUMBER ? real_number(a) : 0, b.kind == VALUE_NUMBER ? real_number(b) : 0);
        return number((predicate & outcome) != 0, 1);
    }
    term first = real_term(a), second = real_term(b);
    if (refused())
        return a;
    value if_equal = number((predicate & IF_EQUAL) != 0, 1);
    value not_above = selected(is_above(second, first), number((predicate & IF_LESS) != 0, 1), if_equal);
    if (!(predicate & IF_GREATER) == !(predicate & IF_EQUAL))
        return not_above;
    return selected(is_above(first, second), number((predicate & IF_GREATER) != 0, 1), not_above);
}

static value real_of_integer(value of, bool is_signed, unsigned bits)
{
    if (of.kind != VALUE_NUMBER) {
        term exact = exact_term(of, is_signed);
        double most = ldexp(1, digits_of(bits));
        bool fits = lies_within(bounds_of(exact.node), (interval){-most, most});
        return signal_value(fits ? exact.node : float_node(&exact, 1, 1, digits_of(bits)), bits, true);
    }
    if (bits == 32)
        return number_of_real(is_signed ? (float)signed_number(of) : (float)of.raw, bits);
    return number_of_real(is_signed ? (double)signed_number(of) : (double)of.raw, bits);
}

static value integer_of_real(value of, bool is_signed, unsigned bits)
{
    interval range = range_of_bits(bits, is_signed);
    if (of.kind != VALUE_NUMBER) {
        node_id whole = whole_node(real_term(of).node, ROUND_TO_ZERO);
        require(whole, range, BEYOND_OVERFLOWS, here);
        return signal_value(whole, bits, false);
    }
    double whole = trunc(real_number(of));
    if (lies_within(point_at(whole), range))
        return number(whole < 0 ? (uint64_t)(int64_t)whole : (uint64_t)whole, bits);
    refuse(UNDECIDED, "%g does not fit the integer that it is converted to", whole);
    return of;
}

value real_conversion(const void *context, const value *operands)
{
    const arithmetic *what = context;
    value of = seen_whole(operands[0]);
    if (what->opcode == LLVMSIToFP || what->opcode == LLVMUIToFP)
        return real_of_integer(of, what->opcode == LLVMSIToFP, what->bits);
    if (what->opcode == LLVMFPToSI || what->opcode == LLVMFPToUI)
        return integer_of_real(of, what->opcode == LLVMFPToSI, what->bits);
    if (of.kind == VALUE_NUMBER)
        return number_of_real(real_number(of), what->bits);
    term same = real_term(of);
    return signal_value(what->bits > of.bits ? same.node : float_node(&same, 1, 1, digits_of(what->bits)), what->bits,
                        true);
}

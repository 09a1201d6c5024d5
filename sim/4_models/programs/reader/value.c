#include "value.h"

#include "form.h"
#include "rounding.h"

typedef union {
    uint32_t bits;
    float real;
} single;

typedef union {
    uint64_t bits;
    double real;
} twofold;

double real_number(value of)
{
    const single narrow = {.bits = (uint32_t)of.raw};
    const twofold wide = {.bits = of.raw};
    return of.bits == 32 ? narrow.real : wide.real;
}

value number_of_real(double real, unsigned bits)
{
    const single narrow = {.real = (float)real};
    const twofold wide = {.real = real};
    return number(bits == 32 ? narrow.bits : wide.bits, bits);
}

static term signal_term(value of, bool real)
{
    if (of.kind == VALUE_SIGNAL && of.real == real)
        return (term){1, (node_id)of.raw};
    if (of.kind == VALUE_UNSET)
        refuse(NONLINEAR, "it uses a value that was never set");
    else if (of.kind == VALUE_POINTER)
        refuse(NONLINEAR, "it computes with an address");
    else
        refuse(NONLINEAR, "it takes a signal's bits for those of another type");
    return (term){0, ONE_NODE};
}

static term constant_term(uint64_t magnitude, bool negative)
{
    double weight = (double)magnitude;
    if (weight >= 0x1p64 || (uint64_t)weight != magnitude)
        refuse(UNDECIDED, "a signal meets a constant of more than 53 significant bits");
    return (term){negative ? -weight : weight, ONE_NODE};
}

term integer_term(value of)
{
    if (of.kind != VALUE_NUMBER)
        return signal_term(of, false);
    int64_t whole = signed_number(of);
    return constant_term(whole < 0 ? 0 - (uint64_t)whole : (uint64_t)whole, whole < 0);
}

term real_term(value of)
{
    if (of.kind != VALUE_NUMBER)
        return signal_term(of, true);
    if (isfinite(real_number(of)))
        return (term){real_number(of), ONE_NODE};
    refuse(NONLINEAR, "a signal meets an infinity or a NaN");
    return (term){0, ONE_NODE};
}

/* A signal that lies wholly beyond the type's range has wrapped the same way every time, as x - 0x8000 does. */
static node_id unwrapped(node_id id, unsigned bits, interval range)
{
    interval bounds = bounds_of(id);
    double modulus = ldexp(1, (int)bits), shift = -floor((bounds.low - range.low) / modulus) * modulus;
    if (!isfinite(shift) || !lies_within(interval_plus(bounds, point_at(shift)), range))
        return id;
    return sum_node((term){1, id}, (term){shift, ONE_NODE});
}

term exact_term(value of, bool is_signed)
{
    if (of.kind == VALUE_NUMBER)
        return is_signed ? integer_term(of) : constant_term(of.raw, false);
    term found = signal_term(of, false);
    interval range = range_of_bits(of.bits, is_signed);
    node_at(found.node)->read_unsigned |= !is_signed;
    if (lies_within(bounds_of(found.node), range))
        return found;
    found.node = meant_node(found.node, of.bits, is_signed);
    tighten(found.node);
    found.node = unwrapped(found.node, of.bits, range);
    /* Code that has taken the upper word too is about to ask whether the lower one holds it all. */
    bool looks = has_quotient(found.node, ldexp(1, (int)of.bits));
    require(found.node, range, looks ? BEYOND_BRANCHES : BEYOND_WRAPS, of.where);
    return found;
}

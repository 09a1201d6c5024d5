#include "library.h"

#include "counter.h"
#include "globals.h"
#include "reals.h"
#include "rounding.h"

#include <float.h>
#include <stdio.h>
#include <string.h>

typedef struct {
    const char *name;
    unsigned bits;
} call;

static bool is(const call *to, const char *name)
{
    return strcmp(to->name, name) == 0;
}

static value integer(int opcode, value a, value b, bool checked)
{
    return lifted(integer_operation, &(arithmetic){.opcode = opcode, .bits = a.bits, .checked = checked},
                  (const value[]){a, b}, 2);
}

static value real(int opcode, value a, value b)
{
    return lifted(real_operation, &(arithmetic){.opcode = opcode, .bits = a.bits}, (const value[]){a, b}, 2);
}

static value compared(operation *compare, int predicate, value a, value b)
{
    return lifted(compare, &(arithmetic){.predicate = predicate}, (const value[]){a, b}, 2);
}

static size_t size_from(value count)
{
    count = forced(count);
    if (count.kind != VALUE_NUMBER)
        refuse(NONLINEAR, "a size depends on a signal");
    return refused() ? 0 : (size_t)count.raw;
}

static value copy_bytes(const call *to, const value *arguments)
{
    (void)to;
    copy_memory(arguments[0], arguments[1], size_from(arguments[2]));
    return arguments[0];
}

static value set_bytes(const call *to, const value *arguments)
{
    (void)to;
    value address = forced(arguments[0]), content = number(size_from(arguments[1]), 8);
    for (size_t i = 0, count = size_from(arguments[2]); i < count && !refused(); i++, address.raw++)
        store_to(address, content, 1);
    return arguments[0];
}

static value take_memory(const call *to, const value *arguments)
{
    if (watch.on)
        refuse(UNDECIDED, "it takes memory from the heap in a step");
    size_t size = size_from(arguments[0]) * (is(to, "calloc") ? size_from(arguments[1]) : 1);
    object *made = new_object(size, true, text_of("the memory taken at %s", place_text(here)));
    if (is(to, "calloc"))
        fill_object(made, number(0, 8));
    return pointer_to(made, to->bits);
}

/* C++ finds an array's size so. The result is a struct of the product and a flag. */
static value checked_product(const call *to, const value *arguments)
{
    uint64_t product;
    bool beyond_64 = __builtin_mul_overflow(size_from(arguments[0]), size_from(arguments[1]), &product);
    size_t size = arguments[0].bits / 8;
    byte *pair = zeroed(2 * size + to->bits / 8, sizeof *pair);
    spread_over(pair, number(product, arguments[0].bits), size);
    spread_over(pair + size, number(beyond_64 || low_bits(product, arguments[0].bits) != product, 8), 1);
    return (value){.kind = VALUE_BYTES, .bits = to->bits, .to = pair};
}

static value do_nothing(const call *to, const value *arguments)
{
    (void)arguments;
    return number(is(to, "__cxa_guard_acquire"), to->bits);
}

static value release_guard(const call *to, const value *arguments)
{
    store_to(arguments[0], number(1, 8), 1);
    return number(0, to->bits);
}

static value first_argument(const call *to, const value *arguments)
{
    (void)to;
    return arguments[0];
}

static value integer_magnitude(const call *to, const value *arguments)
{
    value zero = number(0, to->bits), of = arguments[0];
    value negative = compared(integer_comparison, LLVMIntSLT, of, zero);
    return selected(negative, integer(LLVMSub, zero, of, true), of);
}

static value real_magnitude(const call *to, const value *arguments)
{
    value negative = compared(real_comparison, LLVMRealOLT, arguments[0], number_of_real(0, to->bits));
    return selected(negative, lifted(real_negation, NULL, arguments, 1), arguments[0]);
}

static value extreme(const call *to, const value *arguments)
{
    bool is_integer = *to->name == 's' || *to->name == 'u';
    int predicate = *to->name == 'u' ? LLVMIntUGT : LLVMIntSGT;
    value a = arguments[0], b = arguments[1];
    value above =
        is_integer ? compared(integer_comparison, predicate, a, b) : compared(real_comparison, LLVMRealOGT, a, b);
    return strstr(to->name, "max") ? selected(above, a, b) : selected(above, b, a);
}

/* Arm's SSAT and USAT. */
static value saturated(const call *to, const value *arguments)
{
    bool is_signed = is(to, "ssat");
    uint64_t most = low_bits(UINT64_MAX, (unsigned)size_from(arguments[1]) - is_signed);
    value below = extreme(&(call){"smin", to->bits}, (const value[]){arguments[0], number(most, to->bits)});
    return extreme(&(call){"smax", to->bits}, (const value[]){below, number(is_signed ? ~most : 0, to->bits)});
}

/* Two roundings cover the one of a fused operation. */
static value multiply_add(const call *to, const value *arguments)
{
    (void)to;
    return real(LLVMFAdd, real(LLVMFMul, arguments[0], arguments[1]), arguments[2]);
}

static value rounded_real(const void *context, const value *operands)
{
    static const struct {
        const char *part_of_name;
        double (*on_number)(double);
        direction mode;
    } ways[] = {{"floor", floor, ROUND_DOWN},
                {"ceil", ceil, ROUND_UP},
                {"trunc", trunc, ROUND_TO_ZERO},
                {"round", round, ROUND_SOMEHOW},
                {"int", rint, ROUND_SOMEHOW}};
    size_t i = 0;
    while (i + 1 < COUNT(ways) && !strstr(((const call *)context)->name, ways[i].part_of_name))
        i++;
    value of = operands[0];
    if (of.kind == VALUE_NUMBER)
        return number_of_real(ways[i].on_number(real_number(of)), of.bits);
    return signal_value(whole_node(real_term(of).node, ways[i].mode), of.bits, true);
}

static value whole_number(const call *to, const value *arguments)
{
    value whole = lifted(rounded_real, to, arguments, 1);
    if (*to->name != 'l')
        return whole;
    return lifted(real_conversion, &(arithmetic){.opcode = LLVMFPToSI, .bits = to->bits}, &whole, 1);
}

/* llvm.is.fpclass, which later versions of clang make of isfinite() and its kin. Its mask has a bit for each class. */
static value is_of_class(const void *context, const value *operands)
{
    enum { NANS = 3, FIRST_POSITIVE = 6, FIRST_NEGATIVE = 5, FINITE = 0x1f8 };
    size_t mask = *(const size_t *)context;
    value of = seen_whole(operands[0]);
    if ((mask & NANS) != 0 && (mask & NANS) != NANS)
        refuse(UNDECIDED, "it tells a quiet NaN from a signalling one");
    if (of.kind != VALUE_NUMBER) {
        /* A signal is finite while the limits hold. */
        if (of.kind != VALUE_SIGNAL || ((mask & FINITE) != 0 && (mask & FINITE) != FINITE))
            refuse(NONLINEAR, "it asks for the floating-point class of a signal");
        return number((mask & FINITE) != 0, 1);
    }
    double given = real_number(of);
    if (isnan(given))
        return number((mask & NANS) != 0, 1);
    int rank = (given != 0) + (fabs(given) >= (of.bits == 32 ? FLT_MIN : DBL_MIN)) + (isinf(given) != 0);
    return number(mask >> (signbit(given) ? FIRST_NEGATIVE - rank : FIRST_POSITIVE + rank), 1);
}

static value test_class(const call *to, const value *arguments)
{
    (void)to;
    size_t mask = size_from(arguments[1]);
    return lifted(is_of_class, &mask, arguments, 1);
}

static const struct {
    const char *names; /* between spaces */
    size_t argument_count;
    value (*run)(const call *to, const value *arguments);
} known[] = {
    {" memcpy memmove ", 3, copy_bytes},
    {" memset ", 3, set_bytes},
    {" malloc _Znwm _Znam _Znwj _Znaj ", 1, take_memory},
    {" calloc ", 2, take_memory},
    {" free _ZdlPv _ZdaPv lifetime invariant assume __cxa_guard_acquire ", 0, do_nothing},
    {" atexit __cxa_atexit __aeabi_atexit ", 0, do_nothing},
    {" __cxa_guard_release ", 1, release_guard},
    {" expect threadlocal ", 1, first_argument},
    {" fpclass ", 2, test_class},
    {" abs labs llabs ", 1, integer_magnitude},
    {" fabs ", 1, real_magnitude},
    {" smin smax umin umax fmin fmax minnum maxnum ", 2, extreme},
    {" ssat usat ", 2, saturated},
    {" fmuladd fma ", 3, multiply_add},
    {" floor ceil trunc round rint nearbyint lround llround lrint llrint ", 1, whole_number},
};

#define BOTH_WIDTHS(name) #name, name, name##f

static const struct {
    const char *name;
    double (*twofold)(double);
    float (*single)(float);
} of_one[] = {{BOTH_WIDTHS(sin)},  {BOTH_WIDTHS(cos)},   {BOTH_WIDTHS(tan)},   {BOTH_WIDTHS(asin)},
              {BOTH_WIDTHS(acos)}, {BOTH_WIDTHS(atan)},  {BOTH_WIDTHS(sinh)},  {BOTH_WIDTHS(cosh)},
              {BOTH_WIDTHS(tanh)}, {BOTH_WIDTHS(asinh)}, {BOTH_WIDTHS(acosh)}, {BOTH_WIDTHS(atanh)},
              {BOTH_WIDTHS(exp)},  {BOTH_WIDTHS(exp2)},  {BOTH_WIDTHS(expm1)}, {BOTH_WIDTHS(log)},
              {BOTH_WIDTHS(log2)}, {BOTH_WIDTHS(log10)}, {BOTH_WIDTHS(log1p)}, {BOTH_WIDTHS(sqrt)},
              {BOTH_WIDTHS(cbrt)}, {BOTH_WIDTHS(fabs)}};

static const struct {
    const char *name;
    double (*twofold)(double, double);
    float (*single)(float, float);
} of_two[] = {{BOTH_WIDTHS(pow)},   {BOTH_WIDTHS(atan2)},    {BOTH_WIDTHS(fmod)},
              {BOTH_WIDTHS(hypot)}, {BOTH_WIDTHS(copysign)}, {BOTH_WIDTHS(fmin)},
              {BOTH_WIDTHS(fmax)},  {"minnum", fmin, fminf}, {"maxnum", fmax, fmaxf}};

/* libm, on plain numbers. */
static bool call_libm(const call *to, const value *arguments, size_t count, value *result)
{
    if (count == 0 || arguments[0].kind != VALUE_NUMBER || arguments[count - 1].kind != VALUE_NUMBER)
        return false;
    double a = real_number(arguments[0]), b = real_number(arguments[count - 1]);
    bool single = to->bits == 32;
    for (size_t i = 0; count == 1 && i < COUNT(of_one); i++)
        if (is(to, of_one[i].name))
            *result = number_of_real(single ? of_one[i].single((float)a) : of_one[i].twofold(a), to->bits);
    for (size_t i = 0; count == 2 && i < COUNT(of_two); i++)
        if (is(to, of_two[i].name))
            *result = number_of_real(single ? of_two[i].single((float)a, (float)b) : of_two[i].twofold(a, b), to->bits);
    if (count == 2 && is(to, "ldexp"))
        *result = number_of_real(ldexp(a, (int)signed_number(arguments[1])), to->bits);
    if (count == 3 && is(to, "fma") && arguments[1].kind == VALUE_NUMBER) {
        double by = real_number(arguments[1]);
        *result = number_of_real(single ? fmaf((float)a, (float)by, (float)b) : fma(a, by, b), to->bits);
    }
    return result->kind == VALUE_NUMBER;
}

static bool call_by_name(const call *to, const char *spaced, const value *arguments, size_t count, value *result)
{
    if (call_libm(to, arguments, count, result))
        return true;
    for (size_t i = 0; i < COUNT(known); i++)
        if (count >= known[i].argument_count && strstr(known[i].names, spaced)) {
            *result = known[i].run(to, arguments);
            return true;
        }
    return false;
}

static bool is_libm(const char *name)
{
    for (size_t i = 0; i < COUNT(of_one) + COUNT(of_two); i++)
        if (strcmp(name, i < COUNT(of_one) ? of_one[i].name : of_two[i - COUNT(of_one)].name) == 0)
            return true;
    return false;
}

/* "llvm.floor.f32" and "floorf" are both "floor". */
value call_library(const char *name, const value *arguments, size_t count, unsigned bits)
{
    if (strncmp(name, "llvm.umul.with.overflow.", strlen("llvm.umul.with.overflow.")) == 0 && count == 2)
        return checked_product(&(call){name, bits}, arguments);
    const char *stem = name;
    stem += strncmp(stem, "llvm.", strlen("llvm.")) == 0 ? strlen("llvm.") : 0;
    stem += strncmp(stem, "arm.", strlen("arm.")) == 0 ? strlen("arm.") : 0;
    stem += strncmp(stem, "is.", strlen("is.")) == 0 ? strlen("is.") : 0;
    int length = (int)strcspn(stem, ".");
    char plain[64], spaced[66];
    value result = {0};
    const int suffix = length > 1 && stem[length - 1] == 'f' ? 1 : 0;
    for (int cut = 0; cut <= suffix; cut++) {
        snprintf(plain, sizeof plain, "%.*s", length - cut, stem);
        snprintf(spaced, sizeof spaced, " %s ", plain);
        if (call_by_name(&(call){plain, bits}, spaced, arguments, count, &result))
            return result;
        if (is_libm(plain))
            refuse(NONLINEAR, "it takes %s of a signal", plain);
    }
    refuse(NONLINEAR, "it calls %s, which has no source", name);
    return result;
}

#include "3_math/systems/cascade.h"

#include "1_base/error.h"
#include "1_base/ratio.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

sgc_cascade sgc_cascade_of(const int32_t *coefficients, size_t sections, int shift)
{
    sgc_cascade cascade = {.count = sections, .shift = shift, .width = 32};
    for (size_t j = 0; j < sections; j++) {
        const int32_t *c = coefficients + 5 * j;
        cascade.sections[j] = (sgc_cascade_section){c[0], c[1], c[2], c[3], c[4]};
    }
    return cascade;
}

bool sgc_cascade_section_is_stable(const sgc_cascade *cascade, size_t section)
{
    int64_t d = INT64_C(1) << cascade->shift, a1 = cascade->sections[section].a1, a2 = cascade->sections[section].a2;
    return -a2 < d && llabs(a1) < d - a2;
}

bool sgc_cascade_is_stable(const sgc_cascade *cascade)
{
    for (size_t j = 0; j < cascade->count; j++)
        if (!sgc_cascade_section_is_stable(cascade, j))
            return false;
    return true;
}

/* The first section's inputs are multiples of 2^fraction. */
double sgc_cascade_fractions(const sgc_cascade *cascade, size_t section)
{
    const sgc_cascade_section *s = &cascade->sections[section];
    int64_t d = INT64_C(1) << cascade->shift, unit = INT64_C(1) << (section ? 0 : cascade->fraction), common = d;
    const int64_t terms[] = {s->b0 * unit, s->b1 * unit, s->b2 * unit, s->a1, s->a2};
    for (size_t k = 0; k < SGC_COUNT(terms); k++)
        common = sgc_gcd(common, llabs(terms[k]));
    return (double)d / (double)common;
}

sgc_interval sgc_rounding_interval(sgc_rounding rounding, double fractions)
{
    double m = fractions, most = (m - 1) / m;
    if (rounding == SGC_ROUND_NEAREST)
        return (sgc_interval){-floor((m - 1) / 2) / m, floor(m / 2) / m};
    return (sgc_interval){-most, rounding == SGC_ROUND_ZERO ? most : 0};
}

/* Of a section whose input and output keep within these magnitudes. */
static double largest_sum(const sgc_cascade_section *s, double in, double out)
{
    return (fabs((double)s->b0) + fabs((double)s->b1) + fabs((double)s->b2)) * in +
           (fabs((double)s->a1) + fabs((double)s->a2)) * out;
}

sgc_interval sgc_cascade_widest_sum(const sgc_cascade *cascade)
{
    double widest = 0, input = ldexp(1, cascade->width - 1 + cascade->fraction);
    for (size_t j = 0; j < cascade->count; j++)
        widest = fmax(widest, largest_sum(&cascade->sections[j], j ? 0x1p31 : input, 0x1p31));
    return (sgc_interval){-widest, widest};
}

bool sgc_cascade_is_exact(const sgc_cascade *cascade)
{
    bool exact = cascade->fraction == 0 && ldexp(sgc_cascade_widest_sum(cascade).max, -LDBL_MANT_DIG) < 1;
    for (size_t j = 0; j < cascade->count; j++)
        exact = exact && sgc_cascade_fractions(cascade, j) == 1;
    return exact;
}

/* Where a signal in this interval can take the path's output. */
static sgc_interval reach_of(sgc_cascade_path path, sgc_interval signal)
{
    double middle = path.dc * (signal.max + signal.min) / 2, swing = path.absolute * (signal.max - signal.min) / 2;
    return (sgc_interval){middle - swing, middle + swing};
}

/* The reference computes in long double: five products and their sum, of signals that are at most `peak`. */
static double rounding_of_reference(const sgc_cascade *cascade, const sgc_cascade_sums *sums, size_t k)
{
    double full = ldexp(1, cascade->width - 1 + cascade->fraction);
    double in = fmin(0x1p31, full * (k ? sums->input[k - 1].absolute : 1));
    double out = fmin(0x1p31, full * sums->input[k].absolute);
    double peak = largest_sum(&cascade->sections[k], in, out);
    bool whole = ldexp(peak, -LDBL_MANT_DIG) < 1;
    for (size_t j = 0; j <= k; j++)
        whole = whole && sgc_cascade_fractions(cascade, j) == 1;
    return whole ? 0 : 3 * (double)LDBL_EPSILON * ldexp(peak, -cascade->shift);
}

/* What the rounding of section k does to the output of section j, in its last bit. */
static sgc_interval error_from(const sgc_cascade *cascade, const sgc_cascade_sums *sums, size_t k, size_t j)
{
    sgc_interval added = sgc_rounding_interval(cascade->rounding, sgc_cascade_fractions(cascade, k));
    bool carries = cascade->rounding == SGC_ROUND_CARRY;
    sgc_interval moved = reach_of(carries ? sums->carried[k][j] : sums->rounding[k][j], added);
    double of_reference = rounding_of_reference(cascade, sums, k) * sums->rounding[k][j].absolute;
    return (sgc_interval){moved.min - of_reference, moved.max + of_reference};
}

/* Of a section's output from the reference's, in its last bit. */
static sgc_interval error_at(const sgc_cascade *cascade, const sgc_cascade_sums *sums, size_t j)
{
    sgc_interval error = {0, 0};
    for (size_t k = 0; k <= j; k++) {
        sgc_interval moved = error_from(cascade, sums, k, j);
        error.min += moved.min;
        error.max += moved.max;
    }
    return error;
}

/* A whole number that lies less than 1 past the end of its range is within it, so an exact path needs no margin. */
static double limit_of(sgc_cascade_path path, double unit, sgc_interval error, double largest, int width)
{
    double full = ldexp(1, width - 1), margin = sgc_interval_reach(error) == 0 ? 0.5 : 0;
    sgc_interval reach = reach_of(path, (sgc_interval){-full * unit, (full - 1) * unit});
    if (reach.max + error.max <= largest + margin && reach.min + error.min >= -largest - 1 - margin)
        return INFINITY;
    double room = fmin(largest - error.max, largest + 1 + error.min) + margin;
    return room > 0 ? fmin(floor(room / (path.absolute * unit)), full - 1) : 0;
}

sgc_cascade_bound sgc_cascade_bound_of(const sgc_cascade *cascade, const sgc_cascade_sums *sums)
{
    const sgc_cascade_path whole = sums->input[cascade->count - 1];
    sgc_cascade_bound bound = {.dc_gain = whole.dc, .peak_gain = whole.absolute, .section_limit = INFINITY};
    double unit = ldexp(1, cascade->fraction), largest = ldexp(1, cascade->width - 1) - 1;
    sgc_interval error = {0, 0};
    for (size_t j = 0; j < cascade->count; j++) {
        error = error_at(cascade, sums, j);
        double limit = limit_of(sums->input[j], unit, error, INT32_MAX, cascade->width);
        if (limit < bound.section_limit) {
            bound.section_limit = limit;
            bound.first_section = j;
        }
    }
    sgc_interval last = sgc_rounding_interval(SGC_ROUND_NEAREST, unit);
    error = (sgc_interval){error.min / unit + last.min, error.max / unit + last.max};
    /* The reference's output is a double. */
    double of_output = sgc_interval_reach(error) == 0 ? 0 : DBL_EPSILON / 2 * largest;
    bound.up = error.max + of_output;
    bound.down = of_output - error.min;
    bound.error = fmax(bound.up, bound.down);
    bool upward = bound.up >= bound.down;
    for (size_t k = 0; k < cascade->count; k++) {
        sgc_interval moved = error_from(cascade, sums, k, cascade->count - 1);
        bound.shares[k] = (upward ? moved.max : -moved.min) / unit;
    }
    bound.shares[cascade->count] = (upward ? last.max : -last.min) + of_output;
    bound.input_limit = fmin(bound.section_limit, limit_of(whole, 1, error, largest, cascade->width));
    return bound;
}

#include "3_math/filters/pairing.h"

#include "1_base/number.h"

#include <math.h>
#include <stdlib.h>

/* Of the peak gain: how far the sections may lie from the b and a that they were found from. */
static const double most_mismatch = 1e-4;

/* Conjugate, or both real. A root at 0 is no factor. */
typedef struct {
    double complex first, second;
} root_pair;

static int by_real_part(const void *a, const void *b)
{
    double x = creal(*(const double complex *)a), y = creal(*(const double complex *)b);
    return (x > y) - (x < y);
}

/* Pairs beyond those of the roots stay at 0. */
static void gather_pairs(const sgc_roots *roots, sgc_pairing pairing, root_pair *pairs)
{
    double complex real[SGC_MOST_FILTER_ORDER] = {0};
    size_t count = 0;
    for (size_t i = 0; i < roots->count; i++) {
        if (cimag(roots->at[i]) == 0)
            real[count++] = roots->at[i];
        else
            *pairs++ = (root_pair){roots->at[i], conj(roots->at[i])};
    }
    count += count % 2;
    qsort(real, count, sizeof *real, by_real_part);
    for (size_t i = 0; i < count / 2; i++) {
        pairs[i].first = real[pairing == SGC_PAIR_NEIGHBOURS ? 2 * i : i];
        pairs[i].second = real[pairing == SGC_PAIR_NEIGHBOURS ? 2 * i + 1 : count - 1 - i];
    }
}

static bool is_single(root_pair pair)
{
    return (pair.first == 0) != (pair.second == 0);
}

/* A single pole chooses first, so that it gets the single zero. */
static int by_urgency(const void *a, const void *b)
{
    const root_pair *pairs[] = {a, b};
    double urgency[2];
    for (size_t i = 0; i < 2; i++)
        urgency[i] = is_single(*pairs[i]) ? INFINITY : fmax(cabs(pairs[i]->first), cabs(pairs[i]->second));
    return (urgency[0] < urgency[1]) - (urgency[0] > urgency[1]);
}

static double distance(root_pair poles, root_pair zeros)
{
    if (is_single(poles) && is_single(zeros))
        return 0;
    return cabs(poles.first - zeros.first) + cabs(poles.second - zeros.second);
}

static void multiply_out(root_pair pair, double p[3])
{
    bool first_delays = isinf(creal(pair.first)), second_delays = isinf(creal(pair.second));
    double complex f0 = !first_delays, f1 = first_delays ? 1 : -pair.first;
    double complex s0 = !second_delays, s1 = second_delays ? 1 : -pair.second;
    p[0] = creal(f0 * s0);
    p[1] = creal(f0 * s1 + f1 * s0);
    p[2] = creal(f1 * s1);
}

sgc_sos_matrix sgc_pair_roots(const sgc_roots *zeros, const sgc_roots *poles, sgc_pairing pairing)
{
    root_pair zero_pairs[SGC_MOST_SOS_ROWS] = {0}, pole_pairs[SGC_MOST_SOS_ROWS] = {0};
    gather_pairs(zeros, pairing, zero_pairs);
    gather_pairs(poles, SGC_PAIR_OPPOSITES, pole_pairs); /* two slow poles together would lose precision */
    size_t order =
        sgc_roots_degree(zeros) > sgc_roots_degree(poles) ? sgc_roots_degree(zeros) : sgc_roots_degree(poles);
    sgc_sos_matrix filter = {.count = order ? (order + 1) / 2 : 1};
    qsort(pole_pairs, filter.count, sizeof *pole_pairs, by_urgency);
    for (size_t k = 0; k < filter.count; k++) {
        size_t nearest = k;
        for (size_t i = k + 1; i < filter.count; i++)
            if (distance(pole_pairs[k], zero_pairs[i]) < distance(pole_pairs[k], zero_pairs[nearest]))
                nearest = i;
        multiply_out(pole_pairs[k], filter.rows[k].a);
        multiply_out(zero_pairs[nearest], filter.rows[k].b);
        zero_pairs[nearest] = zero_pairs[k];
    }
    return filter;
}

typedef struct {
    const double *c; /* neither the first nor the last is 0 */
    size_t degree, delay;
} trimmed;

static trimmed trim(const double *c, size_t count)
{
    size_t delay = 0;
    while (delay + 1 < count && c[delay] == 0)
        delay++;
    while (count > delay + 1 && c[count - 1] == 0)
        count--;
    return (trimmed){c + delay, count - delay - 1, delay};
}

static long double complex value_at(trimmed p, long double complex z, long double complex *slope)
{
    long double complex value = *slope = 0;
    for (size_t i = 0; i <= p.degree; i++) {
        *slope = *slope * z + value;
        value = value * z + p.c[i];
    }
    return value;
}

/* Newton's method in long double. It helps crowded roots, and harms multiple ones. */
static sgc_roots polished(trimmed p, sgc_roots roots)
{
    for (size_t i = 0; i < roots.count; i++) {
        long double complex z = roots.at[i], slope;
        for (int step = 0; step < 8; step++) {
            long double complex value = value_at(p, z, &slope);
            z -= slope == 0 ? 0 : value / slope;
        }
        if ((cimagl(z) == 0) == (cimag(roots.at[i]) == 0) && isfinite(cabsl(z)))
            roots.at[i] = (double complex)z;
    }
    return roots;
}

static bool find_mismatch(trimmed b, trimmed a, const sgc_sos_matrix *filter, double *mismatch, sgc_error *error)
{
    size_t count;
    double *angles = sgc_sos_matrix_grid(filter, NULL, &count, error), peak = 0, largest = 0;
    if (!angles)
        return false;
    for (size_t i = 0; i < count; i++) {
        long double complex z = cexpl(I * (long double)angles[i]), unused;
        double gain = (double)(cabsl(value_at(b, z, &unused)) / cabsl(value_at(a, z, &unused)));
        peak = fmax(peak, gain);
        largest = fmax(largest, fabs(gain - sgc_sos_matrix_gain(filter, angles[i])));
    }
    free(angles);
    *mismatch = largest / peak;
    return true;
}

static bool check_quotient(trimmed b, trimmed a, sgc_error *error)
{
    size_t order = b.degree + b.delay > a.degree ? b.degree + b.delay : a.degree;
    if (a.delay || a.c[0] == 0)
        return SGC_FAIL(error, "the first number of a is 0, and all is divided by it");
    if (b.c[0] == 0)
        return SGC_FAIL(error, "b is all 0, so the filter is silent; if it was printed so, print more digits");
    return order <= SGC_MOST_FILTER_ORDER ||
           SGC_FAIL(error, "b and a have order %zu, and the %d sections of an sos hold order %d%s", order,
                    SGC_MOST_SOS_ROWS, SGC_MOST_FILTER_ORDER, a.degree ? "" : "; without feedback, design a fir");
}

bool sgc_sos_matrix_of_quotient(const double *b, size_t b_count, const double *a, size_t a_count, sgc_pairing pairing,
                                sgc_sos_matrix *filter, sgc_error *error)
{
    static const char mend[] = "b and a lose crowded poles even to their last digit: give all 17 digits, or sections";
    trimmed numerator = trim(b, b_count), denominator = trim(a, a_count);
    sgc_roots zeros, poles;
    if (!check_quotient(numerator, denominator, error) || !sgc_roots_of(numerator.c, numerator.degree, &zeros, error) ||
        !sgc_roots_of(denominator.c, denominator.degree, &poles, error))
        return false;
    const sgc_roots zero_sets[] = {zeros, polished(numerator, zeros)},
                    pole_sets[] = {poles, polished(denominator, poles)};
    double least = INFINITY, radius = 0;
    for (size_t set = 0; set < 4 && least > 1e-9; set++) {
        zeros = zero_sets[set / 2];
        for (size_t i = 0; i < numerator.delay; i++)
            sgc_roots_add(&zeros, INFINITY);
        sgc_sos_matrix found = sgc_pair_roots(&zeros, &pole_sets[set % 2], pairing);
        sgc_sos_row_scale(found.rows, numerator.c[0] / denominator.c[0]);
        double mismatch;
        if (!find_mismatch(numerator, denominator, &found, &mismatch, error))
            return false;
        if (set == 0 || mismatch < least) {
            least = mismatch;
            *filter = found;
        }
    }
    for (size_t k = 0; k < filter->count; k++)
        radius = fmax(radius, cabs(sgc_sos_row_pole(&filter->rows[k])));
    if (radius >= 1)
        return SGC_FAIL(error,
                        "the filter is unstable: a has a root of magnitude %s. It is 1 a1 a2 ..., with the "
                        "feedback subtracted; and %s",
                        sgc_format_number(radius, 9).text, mend);
    return least <= most_mismatch || SGC_FAIL(error, "the roots cannot be found well enough; %s", mend);
}

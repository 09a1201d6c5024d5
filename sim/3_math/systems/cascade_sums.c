/* The absolute sums of a cascade's impulse responses. */
#include "3_math/systems/cascade.h"

#include <complex.h>
#include <float.h>
#include <math.h>

enum { MOST = SGC_MOST_CASCADE_SECTIONS, TICKS_BETWEEN_LOOKS = 128 };

/* Steps of one section, over all responses: about half a second. */
static const double most_steps = 2e8;

/* A response is cut off once the rest adds this share of its sum, which takes at least that many time constants. */
static const double negligible = 1e-9, time_constants = 21;

/* States below this are dropped, since arithmetic on subnormal numbers is slow. */
static const double vanished = 1e-200;

/* Divided by 2^shift, which is exact. `near` is the pole nearer to the unit circle. */
typedef struct {
    double b0, b1, b2, a1, a2;
    double complex near, far;
} stage;

static stage section_of(const sgc_cascade *cascade, size_t index)
{
    const sgc_cascade_section *whole = &cascade->sections[index];
    double d = ldexp(1, cascade->shift);
    stage s = {whole->b0 / d, whole->b1 / d, whole->b2 / d, whole->a1 / d, whole->a2 / d, 0, 0};
    /* With one rounding, since the two terms all but cancel in a narrow filter. */
    double complex root = csqrt(fma(s.a1, s.a1, 4 * s.a2));
    s.near = (s.a1 + (s.a1 < 0 ? -root : root)) / 2;
    s.far = s.a1 - s.near;
    return s;
}

/* The sum of |pole|^n. Whole coefficients keep a stable pole 2^-33 inside the circle, far more than its rounding. */
static double mode_sum(double complex pole)
{
    return 1 / (1 - cabs(pole) - 8 * DBL_EPSILON);
}

/* A bound on the absolute sum of (c0 + c1/z)/A, which is c0/(1 - far/z) + (c1 + c0 near)/(z A). That of 1/A is at most
 * the product of its two modes' sums, and at most what its partial fractions give.
 */
static double free_sum(const stage *s, double c0, double c1)
{
    double near = mode_sum(s->near), far = mode_sum(s->far), apart = cabs(s->near - s->far) - 8 * DBL_EPSILON;
    double of_feedback = apart > 0 ? fmin(near * far, (near + far) / apart) : near * far;
    double rest = cabs(c1 + c0 * s->near) + 8 * DBL_EPSILON * (fabs(c0) + fabs(c1));
    return fmin(fabs(c0) * far + rest * of_feedback, (fabs(c0) + fabs(c1)) * of_feedback);
}

/* B/A is b0 and a free response. */
static double section_sum(const stage *s)
{
    return fabs(s->b0) + free_sum(s, fma(s->b0, s->a1, s->b1), fma(s->b0, s->a2, s->b2));
}

/* The sum of a product is at most the product of the sums. */
static void multiply_out(const stage *sections, size_t first, size_t count, double initial, sgc_cascade_path *paths)
{
    paths[first].absolute = initial;
    for (size_t j = first + 1; j < count; j++)
        paths[j].absolute = paths[j - 1].absolute * section_sum(&sections[j]);
}

static void bound_in_closed_form(const stage *sections, size_t count, sgc_cascade_sums *sums)
{
    multiply_out(sections, 0, count, section_sum(&sections[0]), sums->input);
    for (size_t k = 0; k < count; k++) {
        multiply_out(sections, k, count, free_sum(&sections[k], 1, 0), sums->rounding[k]);
        multiply_out(sections, k, count, free_sum(&sections[k], 1, -1), sums->carried[k]);
    }
}

/* One impulse on its way through the sections from `first` on, in the transposed direct form II. */
typedef struct {
    stage sections[MOST];
    size_t first, count;
    double s1[MOST], s2[MOST], last[MOST];
    double sum[MOST], sum_of_changes[MOST];
    double ticks;
} response;

static response start(const sgc_cascade *cascade, size_t first, size_t count, bool of_rounding)
{
    response self = {.first = first, .count = count};
    for (size_t j = first; j < count; j++)
        self.sections[j] = section_of(cascade, j);
    stage *entry = &self.sections[first];
    if (of_rounding)
        *entry = (stage){.b0 = 1, .a1 = entry->a1, .a2 = entry->a2};
    return self;
}

static void advance(response *self, int ticks)
{
    for (int tick = 0; tick < ticks; tick++) {
        double u = self->ticks == 0 && tick == 0;
        for (size_t j = self->first; j < self->count; j++) {
            const stage *s = &self->sections[j];
            double v = s->b0 * u + self->s1[j];
            self->s1[j] = s->b1 * u + self->s2[j] + s->a1 * v;
            self->s2[j] = s->b2 * u + s->a2 * v;
            self->sum[j] += fabs(v);
            self->sum_of_changes[j] += fabs(v - self->last[j]);
            u = self->last[j] = v;
        }
    }
    self->ticks += ticks;
    for (size_t j = self->first; j < self->count; j++)
        if (fabs(self->s1[j]) + fabs(self->s2[j]) < vanished)
            self->s1[j] = self->s2[j] = 0;
}

/* The computed response misses each section's recursion by the states that were cut off, and by its own roundings.
 * Both enter where the section's rounding does.
 */
static double cut_off(const response *self, size_t m)
{
    return fabs(self->s1[m]) + fabs(self->s2[m]);
}

static double rounded_off(const response *self, size_t m)
{
    const stage *s = &self->sections[m];
    double input = m == self->first ? 1 : self->sum[m - 1];
    return 4 * DBL_EPSILON *
           ((fabs(s->b0) + fabs(s->b1) + fabs(s->b2)) * input + (1 + fabs(s->a1) + fabs(s->a2)) * self->sum[m]);
}

/* The bound that is known so far on the way from m to j. For its own way, a response has its own sum. */
static double way(const response *self, const sgc_cascade_sums *sums, bool of_rounding, size_t m, size_t j)
{
    return of_rounding && m == self->first ? self->sum[j] : sums->rounding[m][j].absolute;
}

static bool has_died_down(const response *self, const sgc_cascade_sums *sums, bool of_rounding)
{
    for (size_t j = self->first; j < self->count; j++) {
        double rest = 0;
        for (size_t m = self->first; m <= j; m++)
            rest += cut_off(self, m) * way(self, sums, of_rounding, m, j);
        if (rest > negligible * self->sum[j] || (of_rounding && cut_off(self, self->first) > negligible))
            return false;
    }
    return true;
}

static response follow(const sgc_cascade *cascade, size_t first, bool of_rounding, double most_ticks,
                       const sgc_cascade_sums *sums)
{
    response self = start(cascade, first, cascade->count, of_rounding);
    do
        advance(&self, TICKS_BETWEEN_LOOKS);
    while (self.ticks < most_ticks && !has_died_down(&self, sums, of_rounding));
    return self;
}

/* What the misses of the sections from `from` on add to the sum at section j, through these ways. */
static double slack(const response *self, sgc_cascade_path (*ways)[MOST], size_t from, size_t j)
{
    double added = 0;
    for (size_t m = from; m <= j; m++)
        added += (cut_off(self, m) + rounded_off(self, m)) * ways[m][j].absolute;
    return added;
}

/* Adding up rounds too. */
static void tighten(sgc_cascade_path *path, const response *self, double absolute)
{
    path->absolute = fmin(path->absolute, absolute * (1 + (self->ticks + 32) * DBL_EPSILON));
}

/* The first section's miss passes the very way that is being summed, so it divides. */
static void sum_rounding(const response *self, sgc_cascade_sums *sums)
{
    size_t k = self->first;
    double own = cut_off(self, k) + rounded_off(self, k);
    for (size_t j = k; own < 0.5 && j < self->count; j++) {
        double changes = self->sum_of_changes[j] + fabs(self->last[j]);
        tighten(&sums->rounding[k][j], self, (self->sum[j] + slack(self, sums->rounding, k + 1, j)) / (1 - own));
        tighten(&sums->carried[k][j], self, (changes + slack(self, sums->carried, k + 1, j)) / (1 - own));
    }
}

/* From the last section back, since each response's slack needs the sums of those behind it. */
static void sum_terms(const sgc_cascade *cascade, double most_ticks, sgc_cascade_sums *sums)
{
    double longest = 0;
    size_t count = cascade->count;
    for (size_t k = count; k-- > 0;) {
        response self = follow(cascade, k, true, most_ticks, sums);
        sum_rounding(&self, sums);
        longest = fmax(longest, self.ticks);
    }
    response self = follow(cascade, 0, false, most_ticks, sums);
    for (size_t j = 0; j < count; j++)
        tighten(&sums->input[j], &self, self.sum[j] + slack(&self, sums->rounding, 0, j));
    sums->ticks = fmax(longest, self.ticks);
}

static void add_dc_gains(const stage *sections, size_t count, sgc_cascade_sums *sums)
{
    for (size_t j = 0; j < count; j++) {
        const stage *s = &sections[j];
        double back = 1 - s->a1 - s->a2, gain = (s->b0 + s->b1 + s->b2) / back;
        sums->input[j].dc = gain * (j ? sums->input[j - 1].dc : 1);
        sums->rounding[j][j].dc = 1 / back;
        for (size_t k = 0; k < j; k++)
            sums->rounding[k][j].dc = gain * sums->rounding[k][j - 1].dc;
    }
}

sgc_cascade_sums sgc_cascade_sums_of(const sgc_cascade *cascade)
{
    sgc_cascade_sums sums = {.stable = sgc_cascade_is_stable(cascade)};
    if (!sums.stable)
        return sums;
    stage sections[MOST] = {0};
    size_t count = cascade->count;
    for (size_t j = 0; j < count; j++) {
        sections[j] = section_of(cascade, j);
        sums.ticks = fmax(sums.ticks, time_constants * mode_sum(sections[j].near));
    }
    add_dc_gains(sections, count, &sums);
    bound_in_closed_form(sections, count, &sums);
    double most_ticks = 2 * most_steps / (double)(count * (count + 3));
    sums.summed = sums.ticks < most_ticks;
    if (sums.summed)
        sum_terms(cascade, most_ticks, &sums);
    return sums;
}

static void list_terms(response self, double *terms, size_t count)
{
    for (size_t n = 0; n < count; n++) {
        advance(&self, 1);
        terms[n] = self.last[self.count - 1];
    }
}

void sgc_cascade_input_response(const sgc_cascade *cascade, size_t section, double *terms, size_t count)
{
    list_terms(start(cascade, 0, section + 1, false), terms, count);
}

void sgc_cascade_rounding_response(const sgc_cascade *cascade, size_t section, double *terms, size_t count)
{
    list_terms(start(cascade, section, cascade->count, true), terms, count);
}

#include "7_analyses/design/sos_integers.h"

#include <math.h>

/* A pole near DC depends on the denominator's sum, so that is what is rounded, to a multiple of `step`. Likewise the
 * alternating sum near half the rate.
 */
static void round_denominator(const double a[3], double one, double step, double rounded[3])
{
    rounded[0] = one;
    rounded[2] = round(a[2] * one);
    if (a[1] > 0 && step == 1)
        rounded[1] = one + rounded[2] - round((1 - a[1] + a[2]) * one);
    else
        rounded[1] = step * round((1 + a[1] + a[2]) * one / step) - one - rounded[2];
}

/* The middle one takes what is left of the sum. Equal ends keep the zeros on the unit circle. */
static void round_numerator(const double b[3], double one, double sum, double rounded[3])
{
    rounded[0] = round(b[0] * one);
    rounded[2] = round(b[2] * one);
    if (fabs(fabs(b[0]) - fabs(b[2])) <= 1e-12 * fabs(b[0]))
        rounded[2] = copysign(rounded[0], b[2]);
    rounded[1] = 0;
    rounded[b[1] == 0 && b[2] == 0 ? 0 : 1] += sum - rounded[0] - rounded[2];
}

static sgc_sos_row round_row(const sgc_sos_row *row, double one, bool passes_dc, bool unit_dc_gain)
{
    sgc_sos_row whole = {{0}, {0}};
    double dc_gain = sgc_sos_row_dc_gain(row);
    if (unit_dc_gain)
        dc_gain = copysign(exp2(round(log2(fabs(dc_gain)))), dc_gain);
    round_denominator(row->a, one, unit_dc_gain ? fmax(1, 1 / fabs(dc_gain)) : 1, whole.a);
    double sum =
        passes_dc ? dc_gain * (whole.a[0] + whole.a[1] + whole.a[2]) : (row->b[0] + row->b[1] + row->b[2]) * one;
    round_numerator(row->b, one, round(sum), whole.b);
    return whole;
}

bool sgc_sos_quantise(const sgc_sos_matrix *ideal, const sgc_arrangement *arrangement, int shift,
                      sgc_sos_integers *integers)
{
    double one = exp2(shift);
    bool passes_dc = arrangement->unit_dc_gain || fabs(sgc_sos_matrix_dc_gain(ideal)) > 0.5 * arrangement->sine_gain;
    *integers = (sgc_sos_integers){.stored.count = ideal->count, .shift = shift, .fast = true, .stable = true};
    for (size_t k = 0; k < ideal->count; k++) {
        sgc_sos_row whole = round_row(&ideal->rows[k], one, passes_dc, arrangement->unit_dc_gain);
        const double section[SGC_SOS_SECTION_LENGTH] = {whole.b[0], whole.b[1], whole.b[2], -whole.a[1], -whole.a[2]};
        double weight = 0;
        for (size_t i = 0; i < SGC_SOS_SECTION_LENGTH; i++) {
            if (!(section[i] >= INT32_MIN && section[i] <= INT32_MAX))
                return false;
            integers->coefficients[k * SGC_SOS_SECTION_LENGTH + i] = (int32_t)section[i];
            weight += fabs(section[i]);
        }
        for (size_t i = 0; i < 3; i++) {
            integers->stored.rows[k].b[i] = whole.b[i] / one;
            integers->stored.rows[k].a[i] = whole.a[i] / one;
        }
        integers->fast = integers->fast && weight < 0x1p32;
        integers->stable = integers->stable && sgc_sos_row_is_stable(&integers->stored.rows[k]);
    }
    return true;
}

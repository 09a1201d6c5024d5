#include "3_math/filters/arrange.h"

#include <math.h>
#include <stdlib.h>

enum { SETS = 1 << SGC_MOST_SOS_ROWS, LONGEST_RESPONSE = 2000000 };

/* Largest gains over frequency. A set of sections has a bit for each. */
typedef struct {
    double signal[SETS];                   /* through a set */
    double noise[SETS][SGC_MOST_SOS_ROWS]; /* through one section's feedback, and then a set */
} gain_table;

static void add_frequency(const sgc_sos_matrix *filter, double angle, gain_table *largest)
{
    double gain[SETS] = {1}, feedback[SGC_MOST_SOS_ROWS] = {0};
    for (size_t k = 0; k < filter->count; k++) {
        feedback[k] = 1 / sgc_quadratic_gain(filter->rows[k].a, angle);
        double own = sgc_quadratic_gain(filter->rows[k].b, angle) * feedback[k];
        for (unsigned set = 0; set < 1U << k; set++)
            gain[set | 1U << k] = gain[set] * own;
    }
    for (unsigned set = 0; set < 1U << filter->count; set++) {
        if (gain[set] > largest->signal[set])
            largest->signal[set] = gain[set];
        for (size_t k = 0; k < filter->count; k++)
            if (gain[set] * feedback[k] > largest->noise[set][k])
                largest->noise[set][k] = gain[set] * feedback[k];
    }
}

static bool has_unit_dc_gain(const sgc_sos_matrix *filter)
{
    return fabs(fabs(sgc_sos_matrix_dc_gain(filter)) - 1) < 1e-6;
}

/* Of section k as the last of a set: its rounding's gain to the output, and what its scale does to the coefficients.
 * A numerator above 2 takes bits from the shift of all sections, and so moves the most sensitive poles. An exact gain
 * at DC of 1/n needs a denominator whose sum is a multiple of n, which moves the section's own.
 */
static double cost_of(const sgc_sos_matrix *filter, const gain_table *largest, unsigned set, size_t k)
{
    unsigned all = (1U << filter->count) - 1;
    const sgc_sos_row *row = &filter->rows[k];
    double factor = largest->signal[set ^ 1U << k] / largest->signal[set], sensitivity = 0;
    double numerator = factor * fmax(fabs(row->b[0]), fmax(fabs(row->b[1]), fabs(row->b[2])));
    double multiple = has_unit_dc_gain(filter) ? 1 / fabs(factor * sgc_sos_row_dc_gain(row)) : 1;
    for (size_t i = 0; i < filter->count; i++)
        sensitivity = fmax(sensitivity, largest->noise[0][i]);
    return largest->signal[set] / largest->signal[all] * largest->noise[all ^ set][k] +
           sensitivity * fmax(0, numerator / 2 - 1) + largest->noise[0][k] * fmax(0, multiple / 2 - 1);
}

/* What a section costs depends on which sections precede it, but not on their order. So the best order of each set
 * follows from those of the smaller sets. `sine_gains` are those up to each section's output.
 */
static double put_in_order(sgc_sos_matrix *filter, const gain_table *largest, double *sine_gains)
{
    unsigned all = (1U << filter->count) - 1;
    double least[SETS] = {0};
    size_t last[SETS] = {0};
    for (unsigned set = 1; set <= all; set++) {
        for (size_t k = 0, tried = 0; k < filter->count; k++) {
            if (!(set >> k & 1))
                continue;
            double cost = least[set ^ 1U << k] + cost_of(filter, largest, set, k);
            if (!tried++ || cost < least[set]) {
                least[set] = cost;
                last[set] = k;
            }
        }
    }
    sgc_sos_matrix given = *filter;
    for (unsigned set = all, place = (unsigned)filter->count; place-- > 0; set ^= 1U << last[set]) {
        filter->rows[place] = given.rows[last[set]];
        sine_gains[place] = largest->signal[set];
    }
    return least[all];
}

/* Up to each section's output. */
static void sum_impulse_responses(const sgc_sos_matrix *filter, double *sums)
{
    double radius = 0.5, state[SGC_MOST_SOS_ROWS][2] = {{0}};
    for (size_t k = 0; k < filter->count; k++)
        radius = fmax(radius, cabs(sgc_sos_row_pole(&filter->rows[k])));
    size_t ticks = (size_t)fmin(64 + 20 / (1 - radius), LONGEST_RESPONSE);
    for (size_t tick = 0; tick < ticks; tick++) {
        double x = tick == 0 ? 1 : 1e-100; /* keeps the states from subnormal numbers, which are slow */
        for (size_t k = 0; k < filter->count; k++) {
            const sgc_sos_row *row = &filter->rows[k];
            double y = row->b[0] * x + state[k][0];
            state[k][0] = row->b[1] * x - row->a[1] * y + state[k][1];
            state[k][1] = row->b[2] * x - row->a[2] * y + 1e-100;
            sums[k] += fabs(y);
            x = y;
        }
    }
}

static void scale(sgc_sos_matrix *filter, const double *sine_gains, sgc_arrangement *result)
{
    double peak_gains[SGC_MOST_SOS_ROWS] = {0}, before = 1, dc_gain = 1;
    size_t last = filter->count - 1;
    sum_impulse_responses(filter, peak_gains);
    result->sine_gain = sine_gains[last];
    result->peak_gain = fmax(peak_gains[last], sine_gains[last]);
    result->unit_dc_gain = has_unit_dc_gain(filter);
    for (size_t k = 0; k <= last; k++) {
        double factor = fmin(fmax(result->sine_gain, 1) / sine_gains[k], fmax(result->peak_gain, 1) / peak_gains[k]);
        dc_gain *= fabs(sgc_sos_row_dc_gain(&filter->rows[k]));
        if (result->unit_dc_gain)
            factor = (k == last ? 1 : exp2(floor(log2(factor * dc_gain) + 1e-5))) / dc_gain;
        else
            factor = k == last ? 1 : 0.99 * factor; /* with room for the rounding of the coefficients */
        sgc_sos_row_scale(&filter->rows[k], factor / before);
        before = factor;
    }
}

bool sgc_arrange_sections(sgc_sos_matrix *filter, sgc_arrangement *result, sgc_error *error)
{
    size_t count = 0;
    double *angles = sgc_sos_matrix_grid(filter, NULL, &count, error), sine_gains[SGC_MOST_SOS_ROWS] = {0};
    gain_table *largest = angles ? sgc_allocate(1, sizeof *largest, error) : NULL;
    bool allocated = largest;
    if (allocated) {
        for (size_t i = 0; i < count; i++)
            add_frequency(filter, angles[i], largest);
        result->cost = put_in_order(filter, largest, sine_gains);
        scale(filter, sine_gains, result);
    }
    free(largest);
    free(angles);
    return allocated;
}

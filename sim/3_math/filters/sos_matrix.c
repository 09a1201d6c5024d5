#include "3_math/filters/sos_matrix.h"

#include <math.h>
#include <stdlib.h>

enum { EVEN_POINTS = 512, SIDE_POINTS = 160, POINTS_OF_ROW = 2 * (2 * SIDE_POINTS + 1) + 1 };

/* Expanded about DC, where the terms would otherwise cancel. */
double sgc_quadratic_gain(const double p[3], double angle)
{
    double half = sin(angle / 2);
    return hypot(p[0] + p[1] + p[2] - 2 * (p[0] + p[2]) * half * half, (p[0] - p[2]) * sin(angle));
}

double sgc_sos_matrix_gain(const sgc_sos_matrix *filter, double angle)
{
    double gain = 1;
    for (size_t k = 0; k < filter->count; k++)
        gain *= sgc_quadratic_gain(filter->rows[k].b, angle) / sgc_quadratic_gain(filter->rows[k].a, angle);
    return gain;
}

double sgc_sos_row_dc_gain(const sgc_sos_row *row)
{
    return (row->b[0] + row->b[1] + row->b[2]) / (1 + row->a[1] + row->a[2]);
}

double sgc_sos_matrix_dc_gain(const sgc_sos_matrix *filter)
{
    double gain = 1;
    for (size_t k = 0; k < filter->count; k++)
        gain *= sgc_sos_row_dc_gain(&filter->rows[k]);
    return gain;
}

void sgc_sos_row_scale(sgc_sos_row *row, double factor)
{
    for (size_t i = 0; i < 3; i++)
        row->b[i] *= factor;
}

bool sgc_sos_row_is_stable(const sgc_sos_row *row)
{
    return row->a[2] < 1 && fabs(row->a[1]) < 1 + row->a[2];
}

double complex sgc_sos_row_pole(const sgc_sos_row *row)
{
    double middle = -row->a[1] / 2, square = middle * middle - row->a[2];
    return square < 0 ? middle + I * sqrt(-square) : middle + copysign(sqrt(square), middle);
}

/* On both sides of it, in steps that grow from a part of its distance to the unit circle. */
static size_t add_resonance(double complex pole, double *angles, size_t count)
{
    double width = fmax(1 - cabs(pole), 1e-12), reach = asinh(M_PI / width);
    for (int i = -SIDE_POINTS; i <= SIDE_POINTS; i++)
        angles[count++] = fabs(carg(pole)) + width * sinh(reach * i / SIDE_POINTS);
    return count;
}

static size_t add_points(const sgc_sos_matrix *filter, double *angles, size_t count)
{
    for (const sgc_sos_row *row = filter->rows; row != filter->rows + filter->count; row++) {
        double complex pole = sgc_sos_row_pole(row);
        count = add_resonance(pole, angles, count);
        if (cimag(pole) == 0 && row->a[2] != 0)
            count = add_resonance(row->a[2] / creal(pole), angles, count);
        angles[count++] = acos(-row->b[1] / (row->b[0] + row->b[2]));
    }
    return count;
}

static int compare(const void *a, const void *b)
{
    double x = *(const double *)a, y = *(const double *)b;
    return (x > y) - (x < y);
}

double *sgc_sos_matrix_grid(const sgc_sos_matrix *filter, const sgc_sos_matrix *other, size_t *count, sgc_error *error)
{
    double *angles = sgc_allocate(EVEN_POINTS + 1 + 2 * SGC_MOST_SOS_ROWS * POINTS_OF_ROW, sizeof *angles, error);
    if (!angles)
        return NULL;
    for (size_t i = 0; i <= EVEN_POINTS; i++)
        angles[i] = M_PI * (double)i / EVEN_POINTS;
    size_t all = add_points(filter, angles, EVEN_POINTS + 1);
    if (other)
        all = add_points(other, angles, all);
    *count = 0;
    for (size_t i = 0; i < all; i++)
        if (angles[i] >= 0 && angles[i] <= M_PI)
            angles[(*count)++] = angles[i];
    qsort(angles, *count, sizeof *angles, compare);
    return angles;
}

#include "3_math/numerics/sine_fit.h"

#include "3_math/numerics/gsl.h"

#include <gsl/gsl_linalg.h>
#include <math.h>

/* What input and output are fitted with. An integrator adds the last two to a sine. */
enum { COSINE, SINE, LEVEL, DRIFT, TERMS };
_Static_assert((int)TERMS == (int)SGC_SINE_FIT_TERMS, "the sums have room for each term");

void sgc_sine_fit_add(sgc_sine_fit *sums, double angle, double progress, double x, double y)
{
    const double term[TERMS] = {cos(angle), sin(angle), 1, 2 * progress - 1};
    /* Tapering keeps out what is not at this frequency, such as the images of a held output. */
    double taper = progress * (1 - progress);
    for (size_t i = 0; i < TERMS; i++) {
        double weighted = taper * taper * term[i];
        for (size_t j = 0; j < TERMS; j++)
            sums->normal[i * TERMS + j] += weighted * term[j];
        sums->x[i] += weighted * x;
        sums->y[i] += weighted * y;
    }
}

/* By singular values, because at the Nyquist frequency the sine's samples are all 0. */
bool sgc_sine_fit_solve(sgc_sine_fit *sums, double complex *x, double complex *y, sgc_error *error)
{
    double right[TERMS * TERMS], singular[TERMS], solution[TERMS];
    gsl_matrix_view u = gsl_matrix_view_array(sums->normal, TERMS, TERMS);
    gsl_matrix_view v = gsl_matrix_view_array(right, TERMS, TERMS);
    gsl_vector_view s = gsl_vector_view_array(singular, TERMS), solved = gsl_vector_view_array(solution, TERMS);
    sgc_gsl_prepare();
    int status = gsl_linalg_SV_decomp_jacobi(&u.matrix, &v.matrix, &s.vector);
    double largest = gsl_vector_max(&s.vector);
    /* At the Nyquist frequency the sine is 0 but for the rounding of its sums, and its term must drop out. */
    for (size_t i = 0; i < TERMS; i++)
        singular[i] = singular[i] > 1e-10 * largest ? singular[i] : 0;
    for (size_t side = 0; side < 2 && status == 0; side++) {
        gsl_vector_view known = gsl_vector_view_array(side ? sums->y : sums->x, TERMS);
        status = gsl_linalg_SV_solve(&u.matrix, &v.matrix, &s.vector, &known.vector, &solved.vector);
        *(side ? y : x) = solution[COSINE] - I * solution[SINE];
    }
    return status == 0 || SGC_FAIL(error, "no sine could be fitted to the output: %s", gsl_strerror(status));
}

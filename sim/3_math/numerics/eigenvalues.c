#include "3_math/numerics/eigenvalues.h"

#include "3_math/numerics/gsl.h"
#include "3_math/numerics/vector.h"

#include <gsl/gsl_eigen.h>

bool sgc_eigenvalues(size_t n, double *matrix, double complex *values, sgc_error *error)
{
    if (n == 0)
        return true;
    sgc_gsl_prepare();
    gsl_eigen_nonsymm_workspace *workspace = gsl_eigen_nonsymm_alloc(n);
    if (!workspace)
        return SGC_FAIL_MEMORY(error);
    gsl_matrix_view a = gsl_matrix_view_array(matrix, n, n);
    gsl_vector_complex_view view = gsl_vector_complex_view_array((double *)values, n);
    gsl_eigen_nonsymm_params(0, 1, workspace);
    bool found = sgc_all_finite(matrix, n * n) && gsl_eigen_nonsymm(&a.matrix, &view.vector, workspace) == GSL_SUCCESS;
    gsl_eigen_nonsymm_free(workspace);
    return found || SGC_FAIL(error, "the poles and zeros could not be found");
}

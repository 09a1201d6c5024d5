#include "7_analyses/compare/tally.h"

#include <math.h>

double sgc_side_error(double a, double b)
{
    return isnan(b - a) ? INFINITY : b - a;
}

size_t sgc_differing_output(const double *a, const double *b, size_t count, double tolerance)
{
    size_t output = 0;
    while (output < count && fabs(sgc_side_error(a[output], b[output])) <= tolerance)
        output++;
    return output;
}

bool sgc_count(sgc_counter *counter, uint64_t index, const double *a, const double *b)
{
    sgc_comparison_errors *errors = &counter->errors;
    for (size_t i = 0; i < counter->output_count; i++) {
        double error = sgc_side_error(a[i], b[i]);
        counter->sum += error;
        counter->squares += error * error;
        errors->max_error = fmax(errors->max_error, fabs(error));
    }
    errors->samples++;
    size_t output = sgc_differing_output(a, b, counter->output_count, counter->tolerance);
    if (output == counter->output_count || errors->differing++ > 0)
        return false;
    errors->first_difference = index;
    errors->output = output;
    errors->values[0] = a[output];
    errors->values[1] = b[output];
    return true;
}

sgc_comparison_errors sgc_counted(const sgc_counter *counter)
{
    sgc_comparison_errors errors = counter->errors;
    double count = (double)errors.samples * (double)counter->output_count;
    errors.mean_error = counter->sum / count;
    errors.rms_error = sqrt(counter->squares / count);
    return errors;
}

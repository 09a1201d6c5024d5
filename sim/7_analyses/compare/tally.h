/* Counting the errors between two sides. */
#ifndef SGC_COMPARE_TALLY_H
#define SGC_COMPARE_TALLY_H

#include <sigchain/compare.h>

typedef struct {
    double tolerance;
    size_t output_count;
    sgc_comparison_errors errors; /* without its means */
    double sum, squares;
} sgc_counter;

/* b - a. An unstable model in floating point ends with values that are no numbers, whose error is infinite. */
double sgc_side_error(double a, double b);

/* The first output whose error is beyond the tolerance, or their count. */
size_t sgc_differing_output(const double *a, const double *b, size_t count, double tolerance);

/* One tick. True if it is the first that differs. */
bool sgc_count(sgc_counter *counter, uint64_t index, const double *a, const double *b);

sgc_comparison_errors sgc_counted(const sgc_counter *counter);

#endif

/* Coefficients as people type them: "1 3 2", "1, 3, 2", "[0 1; -2 -3]". */
#ifndef SGC_PLANTS_COEFFICIENTS_H
#define SGC_PLANTS_COEFFICIENTS_H

#include "4_models/model/descriptor.h"

typedef struct {
    size_t rows, columns;
    double at[SGC_MOST_ORDER * SGC_MOST_ORDER]; /* by rows */
} sgc_coefficients;

/* Reads a text setting: at least one number, in rows of equal length. An error quotes the setting. */
bool sgc_coefficients_read(const sgc_model *model, size_t setting, sgc_coefficients *read, sgc_error *error);

/* The same for one row, of at most this order. In descending powers, leading zeros are dropped. */
bool sgc_polynomial_read(const sgc_model *model, size_t setting, bool descending, size_t most_order,
                         sgc_coefficients *read, sgc_error *error);

/* Rows of this length, as SciPy and MATLAB print them: each may have its own brackets, and needs no ";". */
bool sgc_rows_read(const sgc_model *model, size_t setting, size_t columns, sgc_coefficients *read, sgc_error *error);

/* Of the settings `num` and `den` in descending powers, with these orders and this first coefficient below. */
bool sgc_check_proper(const sgc_model *model, size_t num, size_t above, size_t den, size_t below, double leading,
                      sgc_error *error);

/* Puts "KEY=VALUE" before the error's message. */
void sgc_locate_setting(const sgc_model *model, size_t setting, sgc_error *error);

/* The same, and false. It is inline for static analysers to see that. */
static inline bool sgc_blame_setting(const sgc_model *model, size_t setting, sgc_error *error)
{
    sgc_locate_setting(model, setting, error);
    return false;
}

#endif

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

/* Puts "KEY=VALUE" before the error's message. */
void sgc_locate_setting(const sgc_model *model, size_t setting, sgc_error *error);

/* The same, and false. It is inline for static analysers to see that. */
static inline bool sgc_blame_setting(const sgc_model *model, size_t setting, sgc_error *error)
{
    sgc_locate_setting(model, setting, error);
    return false;
}

#endif

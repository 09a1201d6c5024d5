/* The functions that a netlist's expressions may call, by their names in any case. */
#ifndef SGC_CIRCUIT_FUNCTIONS_H
#define SGC_CIRCUIT_FUNCTIONS_H

#include "1_base/error.h"

enum { SGC_MOST_ARGUMENTS = 41 }; /* a table of 20 points */

/* Refuses a name that is no function. */
bool sgc_spice_function_check(const char *name, sgc_error *error);

/* For a name that has passed the check. The value need not be finite. */
bool sgc_spice_function(const char *name, const double *arguments, size_t count, double *value, sgc_error *error);

#endif

/* Quantities with units: an SI prefix and a symbol, or a step such as "0.01 %". */
#ifndef SGC_BASE_UNITS_H
#define SGC_BASE_UNITS_H

#include <sigchain/base.h>

/* What a value in one unit is multiplied by to be in another. A missing unit on either side means that the value is
 * taken as it is. Fails if they measure different things.
 */
bool sgc_unit_factor(const char *from, const char *to, double *factor, sgc_error *error);

/* The size of an SI prefix that stands alone, such as "k"; 0 if the text is none. */
double sgc_prefix_size(const char *text);

/* "12mA" or "0.5" as a value in `unit`. */
bool sgc_parse_quantity(const char *text, const char *unit, double *value, sgc_error *error);

/* The same without rounding, for times and rates, which are never negative. "1/3" and "1/205s" are allowed too. */
bool sgc_parse_exact(const char *text, const char *unit, sgc_ratio *value, sgc_error *error);

#endif

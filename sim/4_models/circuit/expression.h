/* The arithmetic of a netlist. docs/circuits.md has the operators and functions. */
#ifndef SGC_CIRCUIT_EXPRESSION_H
#define SGC_CIRCUIT_EXPRESSION_H

#include "1_base/error.h"

/* Parentheses and parameters that name one another, all counted together. */
enum { SGC_DEEPEST_EXPRESSION = 256 };

/* Gives the value of a name. It passes `depth` on to an expression that it evaluates in turn. */
typedef bool sgc_name_reader(const void *context, const char *name, int depth, double *value, sgc_error *error);

/* The value is finite. `depth` is 0 unless a name reader calls. */
bool sgc_expression_value(const char *text, sgc_name_reader *read_name, const void *context, int depth, double *value,
                          sgc_error *error);

#endif

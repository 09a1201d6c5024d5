/* A designed sos, fir or cic as text, for people and for other programs. */
#ifndef CLI_DESIGN_FORMS_H
#define CLI_DESIGN_FORMS_H

#include "7_analyses/design/wide.h"

typedef struct {
    const sgc_wide_design *design;
    const char *list;   /* its coefficients or taps as a setting, or NULL */
    const char *name;   /* an identifier, for C and for a scenario */
    const char *source; /* what drives it in a scenario, or NULL */
} design_listing;

/* The table of its figures, and then the form "set". */
void print_design_table(const design_listing *listing);

/* It prints nothing if it fails. */
bool print_design_form(const design_listing *listing, const char *form, sgc_error *error);

#endif

/* What a user's code is meant to be, as its "// sigchain: design" comments state it: its ideal variant. */
#ifndef SGC_PROGRAMS_STATED_DESIGN_H
#define SGC_PROGRAMS_STATED_DESIGN_H

#include "4_models/model/descriptor.h"

/* Coefficients of z^0, z^-1 and so on, as SciPy has them: those of `a` are subtracted. */
typedef struct {
    double *b, *a;
    size_t b_count, a_count;
} sgc_design_section;

/* Sections in a row, or a model. It gives the first output from all inputs. */
typedef struct {
    sgc_design_section *sections;
    size_t section_count;
    sgc_model *model;
    sgc_system system; /* the model's, if it has no transfer function */
    double gain;       /* on the output */
    double tolerance;  /* of the response, as a share of the design's gain */
} sgc_stated_design;

typedef const sgc_descriptor *sgc_model_finder(const char *name, sgc_error *error);

/* From the words after "design", for the program with this descriptor. The caller clears it, whatever the result. */
bool sgc_stated_design_parse(sgc_stated_design *design, const char *text, const sgc_descriptor *program,
                             sgc_model_finder *find, sgc_error *error);
void sgc_stated_design_clear(sgc_stated_design *design);

/* At a frequency in cycles a tick. Not finite at a pole. */
double complex sgc_stated_design_at(const sgc_stated_design *design, size_t input, double cycles);

/* All zero at power-on. */
typedef struct {
    double *state;
    sgc_model *model;
    double out[SGC_MOST_PORTS];
} sgc_design_run;

bool sgc_design_run_step(sgc_design_run *run, const sgc_stated_design *design, const double *in, double *y,
                         sgc_error *error);
void sgc_design_run_clear(sgc_design_run *run);

#endif

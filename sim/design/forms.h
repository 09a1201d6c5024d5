/* A design as text, for people and for other programs. */
#ifndef SGC_DESIGN_FORMS_H
#define SGC_DESIGN_FORMS_H

#include <sigchain/design.h>

#include <stdio.h>

typedef struct {
    char text[256];
} sgc_design_title;

/* A design's request in words: "biquad as a notch at 50 Hz with Q = 2, sampled at 205 Hz". */
sgc_design_title sgc_design_title_of(const sgc_design *design);

/* If the request is not met: a line for each note, between `before` and `after`. The caller checks the stream. */
void sgc_design_warn(FILE *text, const sgc_design *design, const char *before, const char *after);

/* The design as text in the form "set", "c", "scipy" or "cmsis". The caller frees it. */
char *sgc_design_format(const sgc_design *design, const char *form, sgc_error *error);

#endif

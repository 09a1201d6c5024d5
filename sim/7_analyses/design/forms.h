/* A design as text, for people and for other programs. */
#ifndef SGC_DESIGN_FORMS_H
#define SGC_DESIGN_FORMS_H

#include <sigchain/design.h>

#include <stdio.h>

/* 1 % of full scale: no more may separate the output from a constant input. */
#define SGC_DESIGN_MOST_REST_LSB (0.01 * 32768)

typedef struct {
    char text[256];
} sgc_design_title;

/* A design's request in words: "biquad as a notch at 50 Hz with Q = 2, sampled at 205 Hz". */
sgc_design_title sgc_design_title_of(const sgc_design *design);

/* Lines between `before` and `after`: the notes of a request that is not met, and `hazard` unless it is NULL. The
 * caller checks the stream. */
void sgc_design_warn(FILE *text, const sgc_design *design, const char *hazard, const char *before, const char *after);

/* The design as text in the form "set", "c", "scipy" or "cmsis", under its warnings. The caller frees it. */
char *sgc_design_format(const sgc_design *design, const char *hazard, const char *form, sgc_error *error);

#endif

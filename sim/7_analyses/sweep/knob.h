/* What a sweep can turn: a setting, an object, an input, a part of a netlist, or one number of a list. */
#ifndef SGC_SWEEP_KNOB_H
#define SGC_SWEEP_KNOB_H

#include "5_scenarios/graph/scenario.h"

typedef enum { SGC_KNOB_SETTING, SGC_KNOB_INPUT, SGC_KNOB_PART, SGC_KNOB_COEFFICIENT } sgc_knob_kind;

typedef struct {
    sgc_knob_kind kind;
    char *name;        /* "io.circuit_param.1:R1" */
    char *key;         /* before the colon, as typed */
    char identity[64]; /* of the key, the same however it is spelt */
    const char *whole; /* of a part or coefficient: the setting's text, which the scenario owns */
    const char *part;  /* within `name` */
    size_t place;      /* of a coefficient, from 0 */
    const char *unit;
    bool numeric, integer;
    double nominal; /* NAN if it has none */
} sgc_knob;

typedef struct {
    sgc_knob *each;
    size_t count;
} sgc_knobs;

/* Adds what a name stands for: one knob, or for "param:R*" several. The scenario must outlive them. */
bool sgc_knobs_add(sgc_knobs *knobs, const sgc_scenario *scenario, const char *name, sgc_error *error);
void sgc_knobs_clear(sgc_knobs *knobs);

/* A number in the knob's unit. A part's is written as in SPICE. */
bool sgc_knob_number(const sgc_knob *knob, const char *text, double *number, sgc_error *error);

/* The text that the key is set to, given the one that it had. The caller frees it. */
char *sgc_knob_turn(const sgc_knob *knob, const char *before, const char *value, sgc_error *error);

#endif

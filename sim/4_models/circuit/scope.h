/* Names and parameters within an instance of a subcircuit. R2 within X1 has the full name "X1.R2". */
#ifndef SGC_CIRCUIT_SCOPE_H
#define SGC_CIRCUIT_SCOPE_H

#include "4_models/circuit/card.h"
#include "4_models/circuit/symbols.h"

typedef struct {
    char text[512];
} sgc_full_name;

/* Values that take the place of those in the file, by full name. */
typedef struct {
    sgc_card card;      /* NAME = VALUE ... */
    sgc_symbols places; /* of the values in the card */
    bool *taken;        /* by place */
} sgc_overrides;

typedef struct sgc_scope sgc_scope;

typedef struct {
    const char *word;
    const sgc_scope *scope;        /* in which the word is read */
    const sgc_card *card;          /* that has the word */
    bool overridden, passed, used; /* by the setting param; by the instance; for a value */
    enum { SGC_VALUE_UNKNOWN, SGC_VALUE_PENDING, SGC_VALUE_KNOWN } stage;
    double value;
} sgc_parameter;

struct sgc_scope {
    const sgc_scope *caller; /* NULL for the circuit itself */
    const char *path;        /* the instance's full name */
    sgc_overrides *overrides;
    sgc_symbols names;
    sgc_parameter *parameters;
};

/* "R1=2k rf=10k" */
bool sgc_overrides_parse(sgc_overrides *overrides, const char *text, sgc_error *error);

/* The word that overrides a name, or NULL. Each is given once, so a parameter hides an element of the same name. */
const char *sgc_overrides_take(sgc_overrides *overrides, const char *full_name);

bool sgc_overrides_all_taken(const sgc_overrides *overrides, sgc_error *error);
void sgc_overrides_clear(sgc_overrides *overrides);

bool sgc_scope_name(const sgc_scope *scope, const char *name, sgc_full_name *full, sgc_error *error);

/* Defines the parameters that a card lists from word `at` on. */
bool sgc_scope_define(sgc_scope *scope, const sgc_card *card, size_t at, sgc_error *error);

/* Gives parameters the values that an instance lists, which are read in its caller. */
bool sgc_scope_pass(sgc_scope *scope, const sgc_card *instance, sgc_error *error);

/* Applies ".step NAME VALUE", unless the parameter is overridden. */
bool sgc_scope_step(sgc_scope *scope, const sgc_card *step, bool *applied, sgc_error *error);

/* A number, a parameter or an expression. Each parameter is evaluated once, when it is first needed. */
bool sgc_scope_value(const sgc_scope *scope, const char *word, double *value, sgc_error *error);

void sgc_scope_clear(sgc_scope *scope);

#endif

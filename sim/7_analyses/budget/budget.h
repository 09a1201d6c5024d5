/* An error bound as what each rounding and converter adds to it, in the order of the signal. It owns no memory. */
#ifndef SGC_BUDGET_BUDGET_H
#define SGC_BUDGET_BUDGET_H

#include "7_analyses/budget/stages.h"
#include "7_analyses/source/source_proof.h"

/* Of more places than this, the smallest are gathered into the last bar. */
enum { SGC_MOST_BARS = 16 };

typedef struct {
    char at[256];
    double share;
} sgc_budget_bar;

typedef struct {
    char of[272], unit[32]; /* the signal that errs */
    double bound;           /* NaN if there is none. Then there are no bars */
    const char *condition;  /* under which it holds: "for every input" and so on */
    bool founded;           /* that condition is sure for some input, so that the bound can meet a limit */
    sgc_budget_bar bars[SGC_MOST_BARS];
    size_t count;

    double reached;         /* NaN until the caller puts a witness's error here */
    double limit;           /* infinite if there is none */
    const char *limit_name; /* where it was stated */
    bool within;
} sgc_budget;

/* None of these searches for a witness. */

/* Of a block that `prove` takes. */
void sgc_block_budget(const sgc_model *model, sgc_budget *budget);

/* For a chain that was opened as decided. Its limit is the least that the scenario expects between the same points. */
bool sgc_chain_budget(const sgc_chain *chain, const sgc_stages *stages, sgc_budget *budget, sgc_error *error);

/* This one takes over what the proof has reached. */
bool sgc_source_budget(const sgc_source_proof *proof, const sgc_model *model, sgc_budget *budget, sgc_error *error);

/* Replaces the limit, and judges the bound as --max-error does. */
void sgc_budget_hold_to(sgc_budget *budget, double limit, const char *name);

#endif

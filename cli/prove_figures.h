/* The error budget and the diagram of `prove`, as figures, tables and JSON. */
#ifndef CLI_PROVE_FIGURES_H
#define CLI_PROVE_FIGURES_H

#include "verb.h"

#include "7_analyses/budget/budget.h"

#include <jansson.h>

extern const option budget_option, diagram_option, stages_option;

/* What was asked for. Each function below draws its part, prints its table, or with --json adds its keys to `json`. */
typedef struct {
    const arguments *given;
    const sgc_scenario *scenario;
    double max_error, effort;
    json_t *json; /* NULL until there is a key. Whoever started this releases it */
} proof_figures;

/* Before the work: the files' endings, and that gnuplot runs. */
bool check_figures(const arguments *given, sgc_error *error);

bool present_block_figures(proof_figures *figures, const sgc_proof *proof, const sgc_model *model, sgc_error *error);
bool present_chain_figures(proof_figures *figures, const sgc_chain_proof *proof, sgc_error *error);
bool present_source_figures(proof_figures *figures, const sgc_source_proof *proof, const sgc_model *model,
                            sgc_error *error);

/* Submits a proof's object, with the keys of the figures. */
bool submit_with_figures(json_t *object, const proof_figures *figures, sgc_error *error);

#endif

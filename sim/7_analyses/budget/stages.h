/* A chain as its stages and the wires between them. docs/verification.md defines the headroom.
 *
 *   sgc_chain chain;     sgc_chain_open(&chain, scenario, from, to, 1, error);    which searches for no witness
 *   sgc_stages stages;   sgc_chain_stages(&chain, &stages, error);
 */
#ifndef SGC_BUDGET_STAGES_H
#define SGC_BUDGET_STAGES_H

#include "7_analyses/prove/chain.h"

typedef struct {
    const char *name, *type;
    double rate_hz, output_rate_hz; /* they differ if it decimates, and are 0 if it is continuous */
    int bits;                       /* 0 if its signal is no whole number */
    double headroom_db;             /* infinite if nothing takes it toward a limit, and NaN if that is unknown */
    const char *limit;              /* the place of the limit that leaves so much, or NULL */
    bool limits_first;
} sgc_stage;

/* Between two stages, by their indices. It is a feedback if it leads to an earlier one. */
typedef struct {
    size_t from, to;
} sgc_stage_wire;

/* Its texts last as long as the chain. */
typedef struct {
    sgc_stage *each; /* in the order of the signal. The first is the chain's input, and the last its output */
    size_t count;
    sgc_stage_wire *wires;
    size_t wire_count;
    size_t *of_cell; /* the stage of each cell of the network, or SIZE_MAX */

    double input_min, input_max; /* for which the headrooms hold: the safe input. NaN if there is none */
    bool input_is_added;
    const char *input_unit;
} sgc_stages;

/* For a chain that was opened, even if it is unstable or undecided. It fails if that came to no linear model. The
 * caller clears the stages, whatever the result.
 */
bool sgc_chain_stages(const sgc_chain *chain, sgc_stages *stages, sgc_error *error);
void sgc_stages_clear(sgc_stages *stages);

static inline bool sgc_is_end_of_chain(const sgc_stages *stages, size_t index)
{
    return index == 0 || index + 1 == stages->count;
}

/* A stage in words. */
typedef struct {
    char rate[64], width[16], headroom[32];
} sgc_stage_words;

sgc_stage_words sgc_word_stage(const sgc_stage *stage);

/* One sentence on the inputs for which the headrooms hold. */
typedef struct {
    char text[320];
} sgc_headroom_condition;

sgc_headroom_condition sgc_word_headroom_condition(const sgc_stages *stages);

#endif

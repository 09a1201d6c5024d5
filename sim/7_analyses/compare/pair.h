/* The two sides of a comparison, set up and with their ports matched. */
#ifndef SGC_COMPARE_PAIR_H
#define SGC_COMPARE_PAIR_H

#include "1_base/notes.h"
#include "1_base/texts.h"
#include "5_scenarios/graph/scenario.h"
#include "7_analyses/compare/capture.h"

#include <sigchain/compare.h>

/* An output that only a simulation can read: a device's object. */
#define SGC_NO_PORT SIZE_MAX

/* A model or a capture. */
typedef struct {
    sgc_scenario *scenario;
    sgc_model *model; /* with the scenario's settings */
    sgc_capture *capture;
    bool differs_from_file; /* it is a scenario's firmware, with settings that no vector can state */
    /* For each of the pair's inputs and outputs, the side's own port or channel. */
    size_t inputs[SGC_MOST_PORTS], outputs[SGC_MOST_PORTS];
    sgc_port ports[SGC_MOST_PORTS]; /* the outputs */
    sgc_texts names;                /* theirs */
} sgc_pair_side;

typedef struct {
    sgc_pair_side sides[2];
    size_t lead;                     /* the model whose clock counts, if there is one */
    sgc_ratio rate;                  /* of the ticks; 0 between recordings, unless it was given */
    sgc_port inputs[SGC_MOST_PORTS]; /* the lead's, narrowed to what both sides take */
    size_t input_count, output_count;
    sgc_notes notes;
} sgc_pair;

/* Fills a pair that is all zero. The caller clears it, whatever the result. */
bool sgc_pair_open(sgc_pair *pair, const sgc_compare_options *options, sgc_error *error);
void sgc_pair_clear(sgc_pair *pair);

/* The last part of opening: matches the ports, and gives the models' inputs their sources. */
bool sgc_pair_connect(sgc_pair *pair, const sgc_compare_options *options, sgc_error *error);

const char *sgc_side_name(const sgc_pair_side *side);

/* Whether it is a model that can be run on a table of inputs, without a simulation. */
bool sgc_side_steps(const sgc_pair_side *side);

/* The cells in a row of the inputs, the outputs of a and those of b. */
static inline size_t sgc_pair_width(const sgc_pair *pair)
{
    return pair->input_count + 2 * pair->output_count;
}

static inline size_t sgc_pair_column(const sgc_pair *pair, size_t side)
{
    return pair->input_count + side * pair->output_count;
}

/* Rows of `width` cells that start with the pair's inputs. */
typedef struct {
    double *cells;
    size_t ticks, width;
} sgc_pair_rows;

/* Steps a side's model, or a twin of it, through the rows, and puts its outputs from `column` on. */
bool sgc_pair_step(const sgc_pair *pair, size_t side, sgc_model *model, sgc_pair_rows rows, size_t column,
                   sgc_error *error);

/* Steps both sides, after a power-on if `afresh`, through rows of the pair's width. */
bool sgc_pair_run(const sgc_pair *pair, bool afresh, double *cells, size_t ticks, sgc_error *error);

/* Cuts "KEY=VALUE" in two. The caller frees the key, which holds the value too. `value` is NULL without a "=". */
char *sgc_split_assignment(const char *text, const char **value, sgc_error *error);

#endif

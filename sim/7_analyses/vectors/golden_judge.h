/* Comparing a model's outputs with golden data, a tick at a time and in constant memory. */
#ifndef SGC_VECTORS_GOLDEN_JUDGE_H
#define SGC_VECTORS_GOLDEN_JUDGE_H

#include "7_analyses/vectors/golden_data.h"

typedef struct {
    const sgc_golden_data *data;
    FILE *description;
    sgc_golden_cell *rows; /* rings of the last few ticks */
    double *outputs;
    uint64_t tick_count, differing_count;
    uint64_t first_tick; /* of the first difference, like the next */
    size_t first_port;
    double worst;
    bool fits_late, fits_early; /* the data would fit if it were a tick behind the model, or ahead */
} sgc_golden_judge;

/* The caller closes the judge, whatever the result. */
bool sgc_golden_judge_open(sgc_golden_judge *judge, const sgc_golden_data *data, FILE *description, sgc_error *error);
void sgc_golden_judge_close(sgc_golden_judge *judge);

/* The next row of the data, and every output that the model gave for it. */
void sgc_golden_judge_tick(sgc_golden_judge *judge, const sgc_golden_cell *row, const double *outputs);

/* After the last tick: whether all agreed. If not, the description is complete, without a final line end. */
bool sgc_golden_judge_finish(const sgc_golden_judge *judge);

#endif

/* Executing a vector's items. Whatever executes them answers in one batch, and knows nothing of what is expected. */
#ifndef SGC_VECTORS_EXECUTE_H
#define SGC_VECTORS_EXECUTE_H

#include "4_models/model/journal.h"
#include "7_analyses/vectors/vector.h"

typedef struct {
    int32_t *outputs; /* every output of the model, for each tick */
    int32_t *results; /* one for each call */
} sgc_answers;

/* Makes room for a vector's answers. The caller frees them, whatever the result. */
bool sgc_answers_allocate(const sgc_vector *vector, sgc_answers *answers, sgc_error *error);
void sgc_answers_free(sgc_answers *answers);

/* Fills in the answers of the code in this library. A set or a call that the model refuses is an error at its line.
 * A journal, which may be NULL, gains what a target needs to do the same.
 */
bool sgc_execute_on_host(const sgc_vector *vector, const sgc_answers *answers, sgc_journal *journal, sgc_error *error);

#endif

/* Parts: a vector. */
#include "1_base/draft.h"
#include "7_analyses/vectors/judge.h"
#include "harness.h"

#include <stdlib.h>

enum { MOST_TICKS = 2000 /* longer ones are only read */ };

static void judge(const sgc_vector *vector, const sgc_answers *answers)
{
    sgc_draft draft;
    REQUIRE(sgc_draft_open(&draft, &error));
    bool agrees = sgc_judge_answers(vector, answers, draft.stream);
    char *description = sgc_draft_finish(&draft, &error);
    REQUIRE(description && agrees == !*description);
    free(description);
}

static bool execute(const sgc_vector *vector)
{
    sgc_answers answers;
    bool executed =
        sgc_answers_allocate(vector, &answers, &error) && sgc_execute_on_host(vector, &answers, NULL, &error);
    if (executed)
        judge(vector, &answers);
    sgc_answers_free(&answers);
    return executed;
}

bool fuzz(const part *parts)
{
    sgc_vector *vector = sgc_vector_read(as_file("vector.vec", parts[0]), &error);
    REQUIRE(!vector || (vector->tick_count > 0 && vector->tick_count <= SGC_VECTOR_MOST_TICKS));
    bool sound = vector && (vector->tick_count > MOST_TICKS || execute(vector));
    sgc_vector_free(vector);
    return sound;
}

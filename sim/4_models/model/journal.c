#include "4_models/model/journal.h"

#include "1_base/error.h"

#include <stdlib.h>
#include <string.h>

static void append(sgc_journal *journal, const int32_t *words, size_t count)
{
    sgc_error unused;
    for (size_t i = 0; i < count && !journal->out_of_memory; i++) {
        journal->out_of_memory = !sgc_grow(&journal->words, journal->length, sizeof *words, &unused);
        if (!journal->out_of_memory)
            journal->words[journal->length++] = words[i];
    }
}

void sgc_journal_note(sgc_journal *journal, sgc_operation operation, const int32_t *head, size_t head_count,
                      const int32_t *tail, size_t tail_count)
{
    if (!journal)
        return;
    journal->last_entry = journal->length;
    journal->call_count += operation == SGC_OP_CALL;
    append(journal, (const int32_t[]){(int32_t)operation, (int32_t)(head_count + tail_count)}, 2);
    append(journal, head, head_count);
    append(journal, tail, tail_count);
}

void sgc_journal_step(sgc_journal *journal, const int32_t *in, size_t input_count, size_t output_count)
{
    enum { OPERATION, COUNT, REPEAT, WIDTH, INPUTS };
    int32_t *last = journal->length && !journal->out_of_memory ? journal->words + journal->last_entry : NULL;
    journal->tick_count++;
    if (last && last[OPERATION] == SGC_OP_STEP && last[REPEAT] < INT32_MAX &&
        memcmp(last + INPUTS, in, input_count * sizeof *in) == 0)
        last[REPEAT]++;
    else
        sgc_journal_note(journal, SGC_OP_STEP, (const int32_t[]){1, (int32_t)output_count}, 2, in, input_count);
}

void sgc_journal_clear(sgc_journal *journal)
{
    free(journal->words);
    *journal = (sgc_journal){0};
}

/* All that a binding was told, so that it can be told the same on a target. */
#ifndef SGC_MODEL_JOURNAL_H
#define SGC_MODEL_JOURNAL_H

#include "4_models/bindings/protocol.h"

#include <sigchain/base.h>

/* All zero is an empty one. */
typedef struct {
    int32_t *words; /* for each entry: the operation, a count, and that many operands */
    size_t length, last_entry;
    size_t tick_count, call_count;
    bool out_of_memory; /* noting cannot fail, because a step cannot */
} sgc_journal;

/* Adds an entry whose operands are `head` and then `tail`. Does nothing without a journal. */
void sgc_journal_note(sgc_journal *journal, sgc_operation operation, const int32_t *head, size_t head_count,
                      const int32_t *tail, size_t tail_count);

void sgc_journal_step(sgc_journal *journal, const int32_t *in, size_t input_count, size_t output_count);

void sgc_journal_clear(sgc_journal *journal);

#endif

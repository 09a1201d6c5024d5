/* The proof of a user's source in words, as the rows of a table. */
#ifndef SGC_SOURCE_SUMMARY_H
#define SGC_SOURCE_SUMMARY_H

#include "7_analyses/source/source_proof.h"

/* A row without a name continues the one before. */
typedef struct {
    void (*take)(void *context, const char *name, sgc_evidence evidence, const char *text);
    void *context;
    const char *full_list; /* what gives a list that is too long for a row */
} sgc_row_taker;

void sgc_summarise_source_proof(const sgc_source_proof *proof, const sgc_model *model, const sgc_row_taker *rows);

#endif

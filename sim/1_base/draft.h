/* Text composed in memory. */
#ifndef SGC_BASE_DRAFT_H
#define SGC_BASE_DRAFT_H

#include <sigchain/base.h>

#include <stdio.h>

/* A text that is being written. It must stay where it is until it is finished. */
typedef struct {
    FILE *stream;
    char *text;
    size_t length;
} sgc_draft;

bool sgc_draft_open(sgc_draft *draft, sgc_error *error);

/* The text, which the caller frees, or NULL if a write failed. */
char *sgc_draft_finish(sgc_draft *draft, sgc_error *error);

#endif

/* A private folder under $TMPDIR for the files that other programs need. */
#ifndef SGC_BASE_SCRATCH_H
#define SGC_BASE_SCRATCH_H

#include <sigchain/base.h>

/* Its absolute path. */
char *sgc_scratch_open(sgc_error *error);

/* Removes the folder with the files in it, and frees the path. */
void sgc_scratch_close(char *folder);

#endif

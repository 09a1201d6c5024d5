/* The vectors and reference checks that ship, for some of the models. */
#ifndef SGC_VERIFY_SELECTION_H
#define SGC_VERIFY_SELECTION_H

#include <sigchain/verify.h>

/* It is asked of blocks and cores. A core brings the checks of each device around it. */
typedef struct {
    bool (*takes)(const void *context, const char *model);
    const void *context;
} sgc_selection;

sgc_verification *sgc_verify_selection(const sgc_selection *selection, sgc_error *error);

#endif

/* The words that head a comparison of two versions. */
#ifndef SGC_BASELINE_WORDING_H
#define SGC_BASELINE_WORDING_H

#include "7_analyses/baseline/changes.h"

/* Fills `names`: "old/filter.c" and "new/filter.c", or "v1/…/filter.c" where the folder that differs lies higher. */
void sgc_name_versions(sgc_changes *changes);

/* Fills `summary`, from the figures in their order. */
bool sgc_summarise_changes(sgc_changes *changes, sgc_error *error);

#endif

/* What changed between two versions of a subject. docs/report.md tells what is compared, and how. */
#ifndef SGC_BASELINE_CHANGES_H
#define SGC_BASELINE_CHANGES_H

#include "7_analyses/baseline/change.h"
#include "7_analyses/baseline/curves.h"

#include <sigchain/compare.h>

/* An item of the inventories that differs. A value is NULL where that version lacks the item. */
typedef struct {
    const char *name, *values[SGC_VERSIONS];
} sgc_edit;

typedef struct sgc_changes {
    sgc_survey versions[SGC_VERSIONS];
    char names[SGC_VERSIONS][128]; /* with no more of their folders than tells them apart */
    const char *target;            /* of the costs */

    sgc_figure_change *figures; /* by their trend, and within one the reversed first */
    size_t figure_count, counts[SGC_TRENDS];
    sgc_edit *edits;
    size_t edit_count;

    bool alike;                     /* both have a response, between the same units */
    sgc_gain_difference difference; /* of those */
    sgc_trend bits;                 /* on the hostile inputs: unchanged, changed or not compared */
    sgc_comparison_errors errors;   /* if they were compared */
    size_t sequences;

    char *summary;   /* ends a sentence that has named the versions */
    sgc_notes notes; /* what limits the comparison, and why a figure is missing */
} sgc_changes;

typedef struct {
    const char *from, *to; /* NULL: as the later version's expectations tell, or else as a response chooses them */
    const char *target;    /* NULL: a Cortex-M3 */
} sgc_changes_options;

/* What cannot be measured is a result, and so is a missing cross compiler. The scenarios and the options' texts must
 * outlive it.
 */
sgc_changes *sgc_changes_find(const sgc_scenario *before, const sgc_scenario *after, const sgc_changes_options *options,
                              sgc_error *error);
void sgc_changes_free(sgc_changes *changes);

#endif

/* A report that opens with what changed since a baseline. */
#ifndef SGC_REPORT_BASELINE_H
#define SGC_REPORT_BASELINE_H

#include "7_analyses/baseline/changes.h"

#include <sigchain/report.h>

/* As sgc_report_save. `changes` may be NULL, and adds nothing to the counts. */
bool sgc_report_save_with_changes(const sgc_report_options *options, const sgc_changes *changes, const char *path,
                                  sgc_report_counts *counts, sgc_error *error);

#endif

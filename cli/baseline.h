/* The options of `report` that name an earlier version, and what it prints of the changes. */
#ifndef CLI_BASELINE_H
#define CLI_BASELINE_H

#include "json.h"
#include "verb.h"

#include "7_analyses/baseline/changes.h"

extern const option baseline_option, baseline_set_option, baseline_dcf_option, baseline_rate_option,
    changes_from_option, changes_to_option, changes_target_option;

#define BASELINE_DETAILS                                                                                               \
    &baseline_set_option, &baseline_dcf_option, &baseline_rate_option, &changes_from_option, &changes_to_option,       \
        &changes_target_option

/* Refuses these options where they have no effect. */
bool check_baseline_options(const arguments *given, size_t subject_count, sgc_error *error);

sgc_scenario *open_baseline(const arguments *given, sgc_error *error);

sgc_changes *find_changes(const arguments *given, const sgc_scenario *baseline, const sgc_scenario *subject,
                          sgc_error *error);

json_t *changes_json(const sgc_changes *changes);

#endif

/* Running a scenario against its expectations. */
#ifndef SGC_EXPECTATIONS_EVALUATE_H
#define SGC_EXPECTATIONS_EVALUATE_H

#include "1_base/notes.h"
#include "7_analyses/expectations/gauge.h"

/* A reading for each expectation, in their order, which the caller frees. One that is not met is a result. One whose
 * window the run does not cover is an error. The run's notes are added to `notes`, and those that tell of a part of the
 * scenario that was not exercised also to `unexercised`, unless that is NULL.
 */
sgc_reading *sgc_scenario_evaluate(const sgc_scenario *scenario, sgc_notes *notes, sgc_notes *unexercised,
                                   sgc_error *error);

/* Finds the rows of a gauge's window, for a caller that makes the run itself. An open window ends at UINT64_MAX. */
bool sgc_place_gauge(sgc_gauge *gauge, const sgc_scenario *scenario, sgc_ratio rate, sgc_error *error);

/* The same without the lines about the linear model, whose readings stay all zero, and without notes. */
sgc_reading *sgc_scenario_evaluate_run(const sgc_scenario *scenario, sgc_error *error);

#endif

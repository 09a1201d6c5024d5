/* A scenario's expectations, held against a run that cannot be repeated and may stop at any row. */
#ifndef SGC_SERVE_JUDGE_H
#define SGC_SERVE_JUDGE_H

#include "1_base/texts.h"
#include "7_analyses/expectations/gauge.h"

#include <sigchain/simulation.h>
#include <sigchain/verify.h>

/* A step's levels are known only at its end, so its rows are kept: this many for all steps together, in 32 MiB. */
enum { SGC_MOST_STEP_ROWS = 1 << 22 };

/* With a reference twin, each probe has three columns: its value, the reference and the error. */
enum { SGC_TWIN_COLUMNS = 3 };

typedef struct sgc_judge sgc_judge;

/* Adds the points that it needs to `probes`. The scenario has the rate of the rows, and must outlive the judge. */
sgc_judge *sgc_judge_new(const sgc_scenario *scenario, sgc_texts *probes, sgc_error *error);
void sgc_judge_free(sgc_judge *judge);

bool sgc_judge_needs_reference(const sgc_judge *judge);

/* Every row from row 0 on, of a simulation with those probes, and with a reference if one is needed. */
void sgc_judge_add_row(sgc_judge *judge, double t, const double *row);

/* Adds a check for each expectation; one that the rows do not settle is skipped. Unless the run is `complete`, a window
 * without an end has not been covered. `readings` gets those that were judged, each at its line.
 */
bool sgc_judge_conclude(const sgc_judge *judge, const sgc_simulation *simulation, bool complete,
                        sgc_verification *verification, sgc_reading *readings, sgc_error *error);

#endif

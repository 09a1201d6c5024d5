/* What the analyses may ask of a simulation beyond <sigchain/simulation.h>. */
#ifndef SGC_ENGINE_SIMULATION_H
#define SGC_ENGINE_SIMULATION_H

#include "1_base/notes.h"
#include "1_base/texts.h"
#include "6_running/sources/waveform.h"

#include <sigchain/simulation.h>

/* Adds the points that a run records: those given, or else the scenario's probes, or else every output. */
void sgc_name_probes(const sgc_scenario *scenario, const char *const *given, size_t count, sgc_texts *names);

/* Adds a sine to an input, beside its level and in place of the last one. Its phase counts from time 0. Behind a dead
 * time it changes at once too, so what follows is exact only once the transient has passed.
 */
bool sgc_simulation_set_tone(sgc_simulation *simulation, size_t index, sgc_tone tone, sgc_error *error);

/* Ends a simulation that will not be run, with the notes on what would come too late for its duration. */
void sgc_simulation_forgo(sgc_simulation *simulation);

struct sgc_graph *sgc_simulation_graph(sgc_simulation *simulation);

/* In a run with a reference: what a probe depends on that has none, or NULL. Its two further columns are then NaN. */
const char *sgc_simulation_lacks_reference(const sgc_simulation *simulation, size_t index);

/* If that is a program, the cause; or NULL. A program may lose its reference in any row. */
const char *sgc_simulation_why_unreferenced(const sgc_simulation *simulation, size_t index);

/* Before the first row: every variant of a program runs its code. */
void sgc_simulation_run_own_code(sgc_simulation *simulation);

/* The notes are the remarks and then, once the run has ended, a sentence for each kind of thing that the scenario asks
 * for and the run never did. Those start with their place.
 */
const char *sgc_simulation_remark(sgc_simulation *simulation, size_t index);
const sgc_notes *sgc_simulation_unexercised(const sgc_simulation *simulation);

#endif

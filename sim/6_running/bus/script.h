/* The frames that a scenario itself puts on the bus: those that it sends, and those of a log that it replays. */
#ifndef SGC_BUS_SCRIPT_H
#define SGC_BUS_SCRIPT_H

#include "1_base/notes.h"
#include "6_running/bus/bus.h"

typedef struct sgc_script sgc_script;

/* The scenario must outlive it. */
sgc_script *sgc_script_new(const sgc_scenario *scenario, sgc_error *error);
void sgc_script_free(sgc_script *script);

/* The next frame whose time is not past `until_s`. Those of a log that a node on the bus would send itself are left
 * out. */
sgc_next sgc_script_next(sgc_script *script, const sgc_bus *bus, double until_s, double *t, sgc_frame *frame,
                         sgc_error *error);

void sgc_script_notes(const sgc_script *script, sgc_notes *notes);

#endif

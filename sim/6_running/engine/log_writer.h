/* A simulation's bus as a log of candump -l. The file appears whole or not at all. */
#ifndef SGC_ENGINE_LOG_WRITER_H
#define SGC_ENGINE_LOG_WRITER_H

#include <sigchain/simulation.h>

typedef struct sgc_bus_log sgc_bus_log;

/* Becomes the simulation's listener. The simulation must have a bus, and outlive the log. */
sgc_bus_log *sgc_bus_log_open(sgc_simulation *simulation, const char *path, sgc_error *error);

/* Checks every write, and puts the file in place. */
bool sgc_bus_log_commit(sgc_bus_log *log, sgc_error *error);

/* Leaves no file behind unless it was committed. */
void sgc_bus_log_close(sgc_bus_log *log);

#endif

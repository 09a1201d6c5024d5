
#include "6_running/engine/log_writer.h"
#include "1_base/output.h"
#include "2_files/frames/log.h"

#include <sigchain/bus.h>

#include <stdlib.h>

struct sgc_bus_log {
    sgc_simulation *simulation;
    sgc_output *output;
};

static void write_frame(void *log, const sgc_passed_frame *passed)
{
    sgc_log_write(sgc_output_stream(((sgc_bus_log *)log)->output), passed->t, &passed->frame);
}

sgc_bus_log *sgc_bus_log_open(sgc_simulation *simulation, const char *path, sgc_error *error)
{
    if (!sgc_simulation_describe(simulation)->has_bus) {
        sgc_error_set(error, "%s: no device has a node number, so there is no bus to log", path);
        return NULL;
    }
    sgc_bus_log *log = sgc_allocate(1, sizeof *log, error);
    if (!log || !(log->output = sgc_output_open(path, error))) {
        free(log);
        return NULL;
    }
    log->simulation = simulation;
    sgc_simulation_listen(simulation, write_frame, log);
    return log;
}

bool sgc_bus_log_commit(sgc_bus_log *log, sgc_error *error)
{
    sgc_simulation_listen(log->simulation, NULL, NULL);
    return sgc_output_commit(log->output, error);
}

void sgc_bus_log_close(sgc_bus_log *log)
{
    if (!log)
        return;
    sgc_simulation_listen(log->simulation, NULL, NULL);
    sgc_output_close(log->output);
    free(log);
}

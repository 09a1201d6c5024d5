/* A scenario running, one row at a time. */
#ifndef SIGCHAIN_SIMULATION_H
#define SIGCHAIN_SIMULATION_H

#include <sigchain/scenario.h>

SGC_BEGIN_DECLS

typedef struct sgc_simulation sgc_simulation;

typedef struct {
    const char *const *probes; /* the points to record, inputs, outputs or objects; without any, the scenario's */
    size_t probe_count;
    sgc_variant variant;
    /* Follow each probe NAME with NAME_ref, from a floating-point twin, and NAME_error. Both are NaN, with a note,
     * where the probe depends on a model that has no reference.
     */
    bool reference;
    bool sparse; /* without a rate or a recording, a device that ticks very fast may give fewer rows than ticks */
    const char *const *inputs; /* the inputs and objects that sgc_simulation_set_input will set; they need no source */
    size_t input_count;
    uint64_t reserved[8 - 2 * sizeof(void *) / sizeof(uint64_t)]; /* what is left of an sgc_reserved */
} sgc_simulation_options;

typedef struct {
    const sgc_port *columns;
    size_t column_count;
    sgc_ratio rate;    /* of the rows */
    double duration_s; /* 0 if none was given */
    bool endless;      /* neither a duration nor a recording ends it */
    bool has_bus;      /* a device has a node number: <sigchain/bus.h> */
} sgc_simulation_info;

/* The scenario must outlive the simulation. `options` may be NULL. */
sgc_simulation *sgc_simulation_new(const sgc_scenario *scenario, const sgc_simulation_options *options,
                                   sgc_error *error);
void sgc_simulation_free(sgc_simulation *simulation);

const sgc_simulation_info *sgc_simulation_describe(const sgc_simulation *simulation);

/* Runs to the next row: its time in seconds from 0, and its columns, which are valid until the next call. */
sgc_next sgc_simulation_next(sgc_simulation *simulation, double *t, const double **row, sgc_error *error);

/* Runs to a time in seconds, and stops just before its changes and ticks, so that those see what is set now. The rows
 * before it are passed over. `row`, unless it is NULL, gets the columns as they then are. It ends past the duration.
 */
sgc_next sgc_simulation_advance(sgc_simulation *simulation, double t, const double **row, sgc_error *error);

/* From now on, adds a value to whatever the scenario drives options->inputs[index] with, in place of the last one.
 * An object that nothing drives starts from the value that it has. A sum that does not fit saturates, with a note.
 */
bool sgc_simulation_set_input(sgc_simulation *simulation, size_t index, double value, sgc_error *error);

/* What the user should know of the run so far, one sentence for each index, and NULL past the last. */
const char *sgc_simulation_note(sgc_simulation *simulation, size_t index);

SGC_END_DECLS

#endif

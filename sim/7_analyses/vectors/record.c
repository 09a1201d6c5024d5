#include "7_analyses/vectors/record.h"

#include "1_base/error.h"
#include "5_scenarios/graph/scenario.h"
#include "7_analyses/vectors/vector.h"
#include "7_analyses/vectors/writer.h"

#include <sigchain/simulation.h>

#include <stdlib.h>

static sgc_simulation *probe_every_port(const sgc_scenario *scenario, const sgc_model_info *info, sgc_error *error)
{
    size_t count = sgc_vector_port_count(info);
    const char **probes = sgc_allocate(count, sizeof *probes, error);
    if (!probes)
        return NULL;
    for (size_t i = 0; i < count; i++)
        probes[i] = sgc_vector_port(info, i)->name;
    const sgc_simulation_options options = {.probes = probes, .probe_count = count, .variant = SGC_FIXED};
    sgc_simulation *simulation = sgc_simulation_new(scenario, &options, error);
    free(probes);
    return simulation;
}

static sgc_next next_row(void *simulation, const double **row, sgc_error *error)
{
    double t;
    return sgc_simulation_next(simulation, &t, row, error);
}

static bool write_vector(const sgc_model *model, sgc_simulation *simulation, const sgc_record_request *request,
                         sgc_error *error)
{
    const sgc_simulation_info *info = sgc_simulation_describe(simulation);
    const sgc_vector_content content = {model,    request->about, info->columns, info->column_count,
                                        next_row, simulation,     NULL};
    return sgc_vector_write(request->path, &content, error);
}

bool sgc_record_vector(const sgc_scenario *scenario, const sgc_record_request *request, sgc_error *error)
{
    sgc_model *model = sgc_scenario_model(scenario, SGC_FIXED, error);
    bool suits = model && sgc_vector_suits(sgc_model_describe(model), error);
    sgc_simulation *simulation = suits ? probe_every_port(scenario, sgc_model_describe(model), error) : NULL;
    bool recorded = simulation && write_vector(model, simulation, request, error);
    for (size_t i = 0; recorded && sgc_simulation_note(simulation, i); i++)
        request->warn(sgc_simulation_note(simulation, i));
    sgc_simulation_free(simulation);
    sgc_model_free(model);
    return recorded;
}

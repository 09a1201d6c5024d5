/* Parts: a scenario, and the recording data.csv and the netlist filter.cir for it to name. */
#include "5_scenarios/graph/expectation.h"
#include "5_scenarios/graph/scenario.h"
#include "harness.h"

#include <sigchain/simulation.h>

static bool parse_expectations(const sgc_scenario *scenario)
{
    for (size_t i = 0; i < scenario->expectation_count; i++) {
        sgc_expectation expectation;
        if (!sgc_expectation_parse(scenario, scenario->expectations[i].text, &expectation, &error))
            return false;
    }
    return true;
}

/* Only to the first row: a sound scenario may ask for any amount of work before its second. */
static bool start(const sgc_scenario *scenario)
{
    const double *row;
    double t;
    sgc_simulation *simulation = sgc_simulation_new(scenario, NULL, &error);
    bool started = simulation && sgc_simulation_next(simulation, &t, &row, &error) != SGC_FAILED;
    sgc_simulation_free(simulation);
    return started;
}

bool fuzz(const part *parts)
{
    as_file("data.csv", parts[1]);
    as_file("filter.cir", parts[2]);
    sgc_scenario *scenario = sgc_scenario_load(as_file("scenario.ini", parts[0]), &error);
    if (!scenario)
        return false;
    sgc_scenario *copy = sgc_scenario_copy(scenario, &error);
    sgc_scenario_free(scenario);
    bool sound = copy && parse_expectations(copy) && start(copy);
    sgc_scenario_free(copy);
    return sound;
}

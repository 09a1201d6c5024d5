/* A test bench whose plant is its own code: a tank that drains through a hole, under the firmware's PID.
 *
 *   cc test_bench.c $(pkg-config --cflags --libs sigchain) -lm && ./a.out
 */
#include <sigchain/simulation.h>

#include <math.h>
#include <stdio.h>

static bool hold_level(sgc_simulation *simulation, sgc_error *error)
{
    const double step_s = 0.01;
    double level = 0;
    const double *row = NULL;
    for (int tick = 0; tick < 3000; tick++) {
        if (sgc_simulation_advance(simulation, tick * step_s, &row, error) != SGC_MORE)
            return false;
        level = fmax(0, level + step_s * (row[0] - 100 * sqrt(level)));
        if (!sgc_simulation_set_input(simulation, 0, level, error))
            return false;
    }
    printf("level %.0f, valve %.0f\n", level, row[0]);
    return true;
}

int main(void)
{
    static const char *const inputs[] = {"x"};
    const sgc_simulation_options options = {.inputs = inputs, .input_count = 1};
    sgc_error error;
    sgc_simulation *simulation = NULL;
    sgc_scenario *scenario = sgc_scenario_load("pid_standard", &error);
    if (scenario && sgc_scenario_set(scenario, "tn", "1000", &error) &&
        sgc_scenario_drive(scenario, "w", "10000", &error))
        simulation = sgc_simulation_new(scenario, &options, &error);

    bool done = simulation && hold_level(simulation, &error);
    if (!done)
        fprintf(stderr, "%s\n", error.message);
    sgc_simulation_free(simulation);
    sgc_scenario_free(scenario);
    return done ? 0 : 1;
}

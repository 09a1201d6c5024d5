/* The settings of a point, which follow from its number alone. */
#include "5_scenarios/graph/files.h"
#include "7_analyses/sweep/sweep.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

/* One step of SplitMix64. GSL's generators give a stream, and a shard must reach any draw without those before it. */
static uint64_t mix(uint64_t state)
{
    state += UINT64_C(0x9E3779B97F4A7C15);
    state = (state ^ state >> 30) * UINT64_C(0xBF58476D1CE4E5B9);
    state = (state ^ state >> 27) * UINT64_C(0x94D049BB133111EB);
    return state ^ state >> 31;
}

/* Between 0 and 1. It goes by the axis's name, so that another axis leaves it as it is. */
static double random_share(uint32_t seed, uint64_t sample, const char *name)
{
    uint64_t state = mix(mix(seed) ^ sample);
    for (; *name; name++)
        state = mix(state ^ (unsigned char)*name);
    return ((double)(state >> 12) + 0.5) * 0x1p-52;
}

const char *sgc_sweep_setting(const sgc_sweep *sweep, uint64_t point, size_t axis, sgc_sweep_value *value)
{
    const sgc_spread *spread = &sweep->spreads[axis];
    if (spread->count)
        return sgc_spread_level(spread, (size_t)((point - 1) / sweep->strides[axis] % spread->count), value);
    return sgc_spread_draw(spread, random_share(sweep->info.seed, (point - 1) / sweep->grid, sweep->axes[axis].name),
                           value);
}

/* The parts of one setting share a change. `owners` has the knob that began each. */
static bool add_change(sgc_sweep_change *changes, const sgc_knob **owners, const sgc_knob *knob, const char *value,
                       sgc_error *error)
{
    size_t at = 0;
    while (owners[at] && strcmp(owners[at]->identity, knob->identity) != 0)
        at++;
    sgc_sweep_change *change = &changes[at];
    if (!owners[at] && !sgc_replace_text(&change->key, knob->key, error))
        return false;
    char *turned = sgc_knob_turn(knob, owners[at] ? change->value : knob->whole, value, error);
    owners[at] = knob;
    free(change->value);
    change->value = turned;
    change->drives = knob->kind == SGC_KNOB_INPUT;
    return turned != NULL;
}

sgc_sweep_change *sgc_sweep_changes(const sgc_sweep *sweep, uint64_t point, sgc_error *error)
{
    const sgc_knob *owners[SGC_SWEEP_MOST_AXES] = {0};
    sgc_sweep_change *changes = sgc_allocate(sweep->knobs.count + 1, sizeof *changes, error);
    for (size_t i = 0; changes && i < sweep->knobs.count; i++) {
        sgc_sweep_value value;
        if (!add_change(changes, owners, &sweep->knobs.each[i], sgc_sweep_setting(sweep, point, i, &value), error)) {
            sgc_sweep_changes_free(changes);
            return NULL;
        }
    }
    return changes;
}

void sgc_sweep_changes_free(sgc_sweep_change *changes)
{
    for (sgc_sweep_change *each = changes; each && each->key; each++) {
        free(each->key);
        free(each->value);
    }
    free(changes);
}

/* Threads that shared a pipe would each get some of its bytes. A missing file is left to its reader. */
static bool check_file(const char *path, sgc_error *error)
{
    struct stat status;
    bool stream = strcmp(path, "-") == 0 || (stat(path, &status) == 0 && !S_ISREG(status.st_mode));
    return !stream || SGC_FAIL(error, "\"%s\" is not a file that each point can read anew; save it as one", path);
}

sgc_scenario *sgc_sweep_scenario(const sgc_sweep *sweep, uint64_t point, sgc_error *error)
{
    sgc_sweep_change *changes = sgc_sweep_changes(sweep, point, error);
    sgc_scenario *scenario = changes ? sgc_scenario_as_pending(sweep->scenario, error) : NULL;
    bool accepted = scenario != NULL;
    for (const sgc_sweep_change *each = changes; accepted && each->key; each++)
        accepted = (each->drives ? sgc_scenario_drive : sgc_scenario_set)(scenario, each->key, each->value, error);
    sgc_sweep_changes_free(changes);
    if (accepted && sgc_scenario_visit_files(scenario, check_file, error) && sgc_scenario_apply(scenario, error))
        return scenario;
    sgc_scenario_free(scenario);
    return NULL;
}

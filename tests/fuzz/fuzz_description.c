/* Parts: an EDS or a DCF, and the model to apply it to. */
#include "harness.h"

#include "5_scenarios/eds/eds.h"

#include <string.h>

static bool is_read_in_order(const char *path)
{
    sgc_eds *eds = sgc_eds_read(path, &error);
    if (!eds)
        return false;
    const sgc_eds_info *info = sgc_eds_describe(eds);
    for (size_t i = 1; i < info->entry_count; i++) {
        const sgc_eds_entry *entry = &info->entries[i];
        REQUIRE(entry[-1].index * 256 + entry[-1].sub < entry->index * 256 + entry->sub);
    }
    sgc_eds_free(eds);
    return true;
}

bool fuzz(const part *parts)
{
    const char *path = as_file("device.dcf", parts[0]);
    if (!is_read_in_order(path))
        return false;
    sgc_scenario *scenario = sgc_scenario_load(strstr(parts[1].text, "ax") ? "ax022401" : "aio22u", &error);
    REQUIRE(scenario);
    bool applied = sgc_scenario_apply_dcf(scenario, NULL, path, &error);
    sgc_error unused;
    sgc_scenario *copy = sgc_scenario_copy(scenario, &unused);
    REQUIRE(copy);
    sgc_scenario_free(copy);
    sgc_scenario_free(scenario);
    return applied;
}

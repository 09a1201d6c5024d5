#include "device.h"

#include "json.h"

#include "1_base/error.h"

#include <stdio.h>

const option device_option = {"--device", "NAME[.CHANNEL]", "give the result as this device's objects", 0};

bool read_placement(const arguments *given, const sgc_model *block, double rate_hz, sgc_placement *placement,
                    sgc_error *error)
{
    const char *where = option_value(given, &device_option);
    *placement = (sgc_placement){0};
    return !where || sgc_place_block(block, rate_hz, where, placement, error) ||
           SGC_FAIL_AT(error, "%s", device_option.name);
}

void print_placement(const sgc_placement *placement)
{
    for (size_t i = 0; i < placement->count; i++)
        printf("%s--set %s=%d", i ? " " : "", placement->objects[i].name, (int)placement->objects[i].value);
    putchar('\n');
}

json_t *with_placement(json_t *result, const sgc_placement *placement)
{
    if (!placement->device)
        return result;
    json_t *set = json_object();
    for (size_t i = 0; i < placement->count; i++)
        set = json_merge(set, json_pack("{si}", placement->objects[i].name, (int)placement->objects[i].value));
    return json_merge(result, json_pack("{ss so}", "model", placement->device, "set", set));
}

#include "support/scenario.h"

#include "5_scenarios/graph/scenario.h"

#include <stdarg.h>
#include <stdio.h>

sgc_scenario *scenario_of(const char *format, ...)
{
    char line[1024], *rest;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);

    sgc_scenario *scenario = sgc_scenario_load(strtok_r(line, " ", &rest), &error);
    ASSERT_OK(scenario);
    keep_until_the_end(scenario);
    for (char *key = strtok_r(NULL, " ", &rest); key; key = strtok_r(NULL, " ", &rest)) {
        char *mark = key + strcspn(key, "=<"), kind = *mark;
        *mark = '\0';
        for (char *space = strchr(mark + 1, '~'); space; space = strchr(space, '~'))
            *space = ' ';
        ASSERT_OK((kind == '=' ? sgc_scenario_set : sgc_scenario_drive)(scenario, key, mark + 1, &error));
    }
    return scenario;
}

sgc_model *model_of(const char *line, sgc_variant variant)
{
    sgc_model *model = sgc_scenario_model(scenario_of("%s", line), variant, &error);
    ASSERT_OK(model);
    return model;
}

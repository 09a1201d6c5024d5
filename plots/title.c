#include "title.h"

#include "5_scenarios/graph/scenario.h"

#include <string.h>

const char *sgc_title_of(const sgc_scenario *scenario)
{
    return scenario->title && *scenario->title ? scenario->title : sgc_title_of_path(scenario->name);
}

const char *sgc_title_of_path(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash && slash[1] ? slash + 1 : path;
}

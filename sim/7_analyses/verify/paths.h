/* The signal paths of the devices that verify holds against their twins. */
#ifndef SGC_VERIFY_PATHS_H
#define SGC_VERIFY_PATHS_H

#include <sigchain/scenario.h>

/* `name` tells the points and the settings. The scenario is the device alone, and lasts for the call. */
typedef bool sgc_path_visitor(void *context, const sgc_scenario *scenario, const char *from, const char *to,
                              const char *name, sgc_error *error);

/* Each of a device's paths, at each filter and range. One that is not listed has the path that a response takes. */
bool sgc_visit_paths(const char *device, sgc_path_visitor *visit, void *context, sgc_error *error);

#endif

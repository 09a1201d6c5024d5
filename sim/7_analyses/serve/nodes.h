/* Which devices are served, and under which numbers. */
#ifndef SGC_SERVE_NODES_H
#define SGC_SERVE_NODES_H

#include <sigchain/scenario.h>

/* `nodes` are those of sgc_server_options. */
bool sgc_number_nodes(sgc_scenario *scenario, const char *const *nodes, size_t count, sgc_error *error);

#endif

/* The cheapest settings of an sos that meet a request. docs/design.md has the order in which they are tried. */
#ifndef SGC_DESIGN_SOS_DESIGN_H
#define SGC_DESIGN_SOS_DESIGN_H

#include "7_analyses/design/sos_source.h"

/* A request that cannot be met is a result: the nearest design, with its failures. */
bool sgc_design_sos(const sgc_sos_source *source, const sgc_wide_request *request, sgc_wide_design *design,
                    sgc_error *error);

#endif

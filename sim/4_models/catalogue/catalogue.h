/* Every model that has a name. */
#ifndef SGC_CATALOGUE_CATALOGUE_H
#define SGC_CATALOGUE_CATALOGUE_H

#include "4_models/model/descriptor.h"

const sgc_descriptor *sgc_catalogue_find(const char *name, sgc_error *error);

#endif

/* What the source calls a cell, from the debug information. */
#ifndef SGC_READER_NAMES_H
#define SGC_READER_NAMES_H

#include "state.h"

/* "filter.past" for each element of that array. Sets *is_unsigned if the declaration says so. The caller frees it. */
char *name_of_cell(const cell *of, bool *is_unsigned);

#endif

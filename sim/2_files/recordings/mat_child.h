/* The part of reading a MATLAB file that runs matio, in a process of its own. */
#ifndef SGC_RECORDINGS_MAT_CHILD_H
#define SGC_RECORDINGS_MAT_CHILD_H

#include "2_files/recordings/arrays.h"

/* Fills the list and its open spool. It changes the process for good: its limits, signals and libraries. */
bool sgc_mat_convert(sgc_arrays *arrays, uint64_t file_size, sgc_error *error);

#endif

/* For a caller that would refuse a file's name before the work is done. */
#ifndef SGC_COMPARE_SAVE_H
#define SGC_COMPARE_SAVE_H

#include <sigchain/compare.h>

/* Whether a witness of a comparison with these options could be saved under this name. */
bool sgc_comparison_can_save(const sgc_compare_options *options, const char *path, sgc_error *error);

#endif

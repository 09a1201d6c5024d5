/* Two columns of a recording of any length, in bounded memory. */
#ifndef SGC_TUNING_SAMPLES_H
#define SGC_TUNING_SAMPLES_H

#include "1_base/notes.h"

#include <sigchain/tuning.h>

/* Fills in the fit's columns, rows and samples, which the caller frees whatever the result. Where there are more rows
 * than samples, neighbours are averaged.
 */
bool sgc_read_plant_samples(const char *path, const sgc_plant_fit_options *options, sgc_plant_fit *fit,
                            sgc_notes *notes, sgc_error *error);

#endif

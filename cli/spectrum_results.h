/* The figures of one spectrum for each subject of a list, as text and as JSON. */
#ifndef CLI_SPECTRUM_RESULTS_H
#define CLI_SPECTRUM_RESULTS_H

#include "json.h"
#include "subjects.h"

#include "spectrum_figure.h"

void print_spectra(const subject_list *list, const sgc_labelled_spectrum *spectra);
json_t *spectra_json(const subject_list *list, const sgc_labelled_spectrum *spectra);

#endif

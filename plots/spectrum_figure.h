/* Spectra as figures and tables. */
#ifndef SGC_PLOTS_SPECTRUM_FIGURE_H
#define SGC_PLOTS_SPECTRUM_FIGURE_H

#include "figure.h"

#include "7_analyses/spectrum/spectrum.h"

typedef struct {
    const sgc_spectrum *spectrum;
    const char *label; /* needed only beside others */
} sgc_labelled_spectrum;

/* Both start the figure, which the caller frees. Of several, only the mean of the noise and the lines are drawn. */
void sgc_spectrum_figure(sgc_figure *figure, const char *title, const sgc_spectrum *spectrum);
void sgc_spectra_figure(sgc_figure *figure, const char *title, const sgc_labelled_spectrum *spectra, size_t count);

/* By the file's ending, which may be .csv; or with a NULL path as text on standard output. */
bool sgc_spectra_save(const sgc_labelled_spectrum *spectra, size_t count, const char *title, const char *path,
                      sgc_error *error);

#endif

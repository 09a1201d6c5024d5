/* The ideal filter of an sos: from a specification, or from the user's coefficients. */
#ifndef SGC_DESIGN_SOS_SOURCE_H
#define SGC_DESIGN_SOS_SOURCE_H

#include "2_files/text/pasted.h"
#include "3_math/filters/arrange.h"
#include "7_analyses/design/wide.h"

typedef struct {
    enum { SGC_FROM_BAND, SGC_FROM_NOTCH, SGC_FROM_ROWS, SGC_FROM_QUOTIENT } kind;
    sgc_band_request band; /* a notch has its frequency in hz[0] */
    sgc_analog_low_pass prototype;
    double notch_width_hz;
    const sgc_pasted *rows, *b, *a;
    double gain; /* a factor on the whole */
} sgc_sos_source;

bool sgc_find_family(const char *name, sgc_family *family, sgc_error *error);

/* Paired, ordered and scaled. */
bool sgc_sos_ideal(const sgc_sos_source *source, sgc_ratio rate, sgc_sos_matrix *ideal, sgc_arrangement *arrangement,
                   sgc_error *error);

void sgc_sos_title(const sgc_sos_source *source, sgc_ratio rate, char *title, size_t size);

#endif

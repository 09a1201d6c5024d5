/* A vector or matrix of real numbers, as MATLAB, Octave, Python and NumPy print or save one. */
#ifndef SGC_TEXT_PASTED_H
#define SGC_TEXT_PASTED_H

#include "1_base/error.h"

enum { SGC_MOST_PASTED = 1024 };

typedef struct {
    double values[SGC_MOST_PASTED]; /* row after row */
    size_t count;                   /* at least 1 */
    size_t narrowest, widest;       /* of its rows */
} sgc_pasted;

/* From the text itself, or from the file FILE if the text is @FILE. */
bool sgc_read_pasted(const char *text, sgc_pasted *numbers, sgc_error *error);

#endif

/* Units that are not known, such as the lbs of 0.51lbs. They show by standing behind the numbers of most rows. */
#ifndef SGC_RECORDINGS_OWN_UNITS_H
#define SGC_RECORDINGS_OWN_UNITS_H

#include "2_files/recordings/labels.h"
#include "2_files/recordings/serial_log.h"

typedef struct {
    sgc_unit_text each[16];
    size_t count;
} sgc_own_units;

void sgc_own_units_learn(sgc_own_units *units, const sgc_row *rows, size_t count);
bool sgc_own_units_have(const sgc_own_units *units, const char *spelling);

/* As sgc_cell_marks, for a number with one of these units. */
unsigned sgc_own_units_marks(const sgc_own_units *units, const char *cell);

#endif

/* Expectations about a scenario's linear model: margins, masks and bounds. */
#ifndef SGC_EXPECTATIONS_PROPERTY_H
#define SGC_EXPECTATIONS_PROPERTY_H

#include "1_base/notes.h"
#include "7_analyses/expectations/gauge.h"

#include <sigchain/response.h>

/* It starts as all zero but for the first two. Lines about one loop share its analysis, if they follow each other. */
typedef struct {
    const sgc_scenario *scenario;
    sgc_notes *notes;
    sgc_bode *loop;
    const sgc_bode *known; /* if it is not NULL, the loop that every margin is about, as the caller has analysed it */
} sgc_property_reader;

/* A figure that could not be established is a reading without a value, which is not met. */
bool sgc_property_read(sgc_property_reader *reader, const sgc_expectation *wanted, sgc_reading *reading,
                       sgc_error *error);
sgc_reading sgc_undecided_reading(const char *why);
void sgc_property_reader_clear(sgc_property_reader *reader);

/* The factor of 1 or more, up or down, by which the gain of a loop may change. NAN if it was not established. */
double sgc_gain_margin_either_way(const sgc_bode *loop);

#endif

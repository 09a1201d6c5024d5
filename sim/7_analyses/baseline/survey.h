/* The figures of one version of a block, a C file, a device or a scenario. changes.h compares two of them. */
#ifndef SGC_BASELINE_SURVEY_H
#define SGC_BASELINE_SURVEY_H

#include "7_analyses/baseline/inventory.h"
#include "7_analyses/expectations/gauge.h"

#include <sigchain/response.h>
#include <sigchain/target.h>

typedef enum {
    SGC_MERIT_STABLE,
    SGC_MERIT_OVERFLOW,
    SGC_MERIT_ERROR_BOUND,
    SGC_MERIT_DEAD_BAND,
    SGC_MERIT_SAFE_MIN,
    SGC_MERIT_SAFE_MAX,
    SGC_MERIT_LOOP_STABLE,
    SGC_MERIT_PHASE_MARGIN,
    SGC_MERIT_GAIN_MARGIN_UP,
    SGC_MERIT_GAIN_MARGIN_DOWN,
    SGC_MERIT_DELAY_MARGIN,
    SGC_MERIT_SENSITIVITY_PEAK,
    SGC_MERIT_DC_GAIN,
    SGC_MERIT_CUTOFF,
    SGC_MERIT_PEAK_GAIN,
    SGC_MERIT_DELAY,
    SGC_MERIT_OVERSHOOT,
    SGC_MERIT_SETTLING,
    SGC_MERIT_TYPICAL_STEP,
    SGC_MERIT_WORST_STEP,
    SGC_MERIT_CODE,
    SGC_MERIT_STATE,
    SGC_MERITS
} sgc_merit_name;

/* A figure of merit. An answer is 1 for yes and 0 for no. */
typedef struct {
    bool applies; /* to this kind of subject */
    double value; /* NaN if it was not established; infinite if it is known to have no limit */
    char unit[72];
} sgc_merit;

typedef struct {
    const sgc_scenario *scenario;
    sgc_merit merits[SGC_MERITS];
    sgc_inventory inventory;
    sgc_reading *readings; /* one for each expectation */
    /* Each of these is NULL if there is none, or if it could not be had, which a note then explains. */
    sgc_bode *bode, *loop;
    sgc_step *step;
    sgc_model *firmware; /* a block, a C file, or a scenario's exported blocks */
    sgc_notes notes;
} sgc_survey;

typedef struct {
    const char *from, *to;     /* NULL: as a response chooses them */
    const char *loop;          /* where it is broken for the margins, or NULL */
    const char *amplitude;     /* of the step, if it fits; or NULL */
    sgc_target_options target; /* whose types a C file is proven with */
    sgc_bench *bench;          /* NULL: the cost is not established */
} sgc_survey_options;

/* Fills a survey that is all zero. What cannot be measured is a result. The scenario must outlive the survey, which the
 * caller clears whatever the result.
 */
bool sgc_survey_take(sgc_survey *survey, const sgc_scenario *scenario, const sgc_survey_options *options,
                     sgc_error *error);
void sgc_survey_clear(sgc_survey *survey);

#endif

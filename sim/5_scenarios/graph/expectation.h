/* An expectation, parsed:
 *
 *   POINT[.MEASURE]            [at TIME | from TIME to TIME]  RELATION VALUE [+- TOLERANCE]     of a run
 *   PROPERTY(POINT[, POINT])   [at HZ | from HZ to HZ]        RELATION VALUE [+- TOLERANCE]     of the linear model
 */
#ifndef SGC_GRAPH_EXPECTATION_H
#define SGC_GRAPH_EXPECTATION_H

#include <sigchain/scenario.h>

#include <math.h>

typedef enum {
    SGC_MEASURE_FINAL,
    SGC_MEASURE_MIN,
    SGC_MEASURE_MAX,
    SGC_MEASURE_MEAN,
    SGC_MEASURE_SWING,
    SGC_MEASURE_OVERSHOOT,
    SGC_MEASURE_SETTLING,
    SGC_MEASURE_RISE,
    SGC_MEASURE_MAX_ERROR,
    SGC_MEASURE_RMS_ERROR,
    SGC_MEASURE_EVERY_ROW /* none was named */
} sgc_measure;

typedef enum {
    SGC_OF_A_RUN,
    SGC_GAIN_MARGIN,
    SGC_PHASE_MARGIN,
    SGC_DELAY_MARGIN,
    SGC_SENSITIVITY_PEAK,
    SGC_GAIN_IN_BAND,
    SGC_ERROR_BOUND
} sgc_property;

typedef struct {
    char name[256]; /* what is measured, and when: the text without its limits */
    char point[256];
    sgc_measure measure;
    sgc_property property;
    char to_point[256]; /* of a property with two */
    bool in_decibels;   /* a property's unit is that of its limit: dB, or else this many of its own */
    double unit_factor;
    char unit[32];          /* of the measure */
    sgc_ratio at, from, to; /* the den of each is 0 if none was given */
    double low, high;       /* what is allowed; infinite on a side without a limit */
    bool strict;            /* the limit itself is not allowed */
} sgc_expectation;

/* The limits may be left out. */
bool sgc_expectation_parse(const sgc_scenario *scenario, const char *text, sgc_expectation *expectation,
                           sgc_error *error);

/* The same for a figure of a response: FIGURE [at HZ] [RELATION VALUE [+- TOLERANCE]]. Its name becomes `point`. */
bool sgc_expectation_parse_figure(const char *text, const char *unit, sgc_expectation *expectation, sgc_error *error);

/* A property's value in the expectation's unit. */
double sgc_expectation_convert(const sgc_expectation *expectation, double value);

/* "%" is a share of the value, unless the value is itself in per cent. */
bool sgc_parse_tolerance(const char *text, const char *unit, double value, double *tolerance, sgc_error *error);

static inline bool sgc_expectation_has_limit(const sgc_expectation *expectation)
{
    return isfinite(expectation->low) || isfinite(expectation->high);
}

/* How far a number lies inside the limits. */
double sgc_expectation_margin(const sgc_expectation *expectation, double value);

bool sgc_expectation_allows(const sgc_expectation *expectation, double value);

static inline bool sgc_measures_a_step(sgc_measure measure)
{
    return measure == SGC_MEASURE_OVERSHOOT || measure == SGC_MEASURE_SETTLING || measure == SGC_MEASURE_RISE;
}

static inline bool sgc_measures_the_error(sgc_measure measure)
{
    return measure == SGC_MEASURE_MAX_ERROR || measure == SGC_MEASURE_RMS_ERROR;
}

#endif

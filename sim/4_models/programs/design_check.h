/* Holds the response of a user's code to the design that its file states. */
#ifndef SGC_PROGRAMS_DESIGN_CHECK_H
#define SGC_PROGRAMS_DESIGN_CHECK_H

#include "3_math/network/period.h"

#include <sigchain/model.h>

/* The error of the coefficients: the largest distance between the two complex responses, as a share of the design's
 * peak gain. Where the design integrates, it is a share of the gain at that frequency.
 */
typedef struct {
    double deviation, tolerance;
    double hz; /* where it lies */
    bool met;
    sgc_error finding; /* in a clause; if it is not met, with the likely cause */
} sgc_design_check;

/* For a model that sgc_dut_design() has a design of, on a target or with NULL on the host. It is undecided if the
 * source cannot be read as linear.
 */
sgc_outcome sgc_check_design(const sgc_model *model, const char *target, sgc_design_check *check, sgc_error *error);

#endif

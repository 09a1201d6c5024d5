#include "support/support.h"

#include "3_math/curves/step_metrics.h"

#include <math.h>

/* From 10 down to 0, as shares of the step: 0, -0.1, 0.5, 1.2, 1, 1. */
START_TEST(a_falling_step_has_the_figures_of_its_straight_pieces)
{
    const double values[] = {10, 11, 5, -2, 0, 0};
    sgc_step_tracker tracker = sgc_step_tracker_start(10, 0);
    for (int i = 0; i < 6; i++)
        sgc_step_tracker_add(&tracker, (sgc_sample){values[i], i});
    sgc_step_metrics found = sgc_step_tracker_metrics(&tracker, true);
    ASSERT_NEAR(found.final, -10, 0);
    ASSERT_NEAR(found.rise_s, (2 + 4.0 / 7) - (1 + 2.0 / 6), 1e-12);
    ASSERT_NEAR(found.settling_s, 3.9, 1e-12);
    ASSERT_NEAR(found.overshoot_pct, 20, 1e-12);
    ASSERT_NEAR(found.undershoot_pct, 10, 1e-12);
    ASSERT_NEAR(tracker.peak.t, 3, 0);
    ASSERT_NEAR(sgc_step_tracker_metrics(&tracker, false).settling_s, 4, 0);
}

START_TEST(a_response_that_leaves_the_band_at_its_end_has_not_settled)
{
    const double values[] = {0, 1, 1, 1.03};
    ck_assert(isnan(sgc_step_metrics_of(values, 4, 1, 1).settling_s));
}

SUITE(a_falling_step_has_the_figures_of_its_straight_pieces, a_response_that_leaves_the_band_at_its_end_has_not_settled)

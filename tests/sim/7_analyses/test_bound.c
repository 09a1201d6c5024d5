#include "support/scenario.h"

#include "1_base/number.h"
#include "4_models/model/descriptor.h"

#include <gsl/gsl_poly.h>
#include <stdio.h>

enum { TICKS = 1500 };

static sgc_error_bound bound_of(const char *line)
{
    sgc_model *model = model_of(line, SGC_FIXED);
    sgc_error_bound bound = sgc_model_error_bound(model, TICKS);
    sgc_model_free(model);
    return bound;
}

/* The worst distance from the reference, over inputs that jump and rest by turns. */
static double worst_error(sgc_model *model, double input_limit)
{
    sgc_model *reference = sgc_model_twin(model, SGC_REFERENCE, &error);
    ASSERT_OK(reference);
    const sgc_model_info *info = sgc_model_describe(model);
    double worst = 0, in[SGC_MOST_PORTS] = {0}, have, want;
    for (int tick = 0; tick < TICKS; tick++) {
        int32_t i = random_between(0, (int32_t)info->input_count - 1);
        if (tick / 100 % 2 == 0)
            in[i] = random_hostile((int32_t)fmax(info->inputs[i].min, -input_limit),
                                   (int32_t)fmin(info->inputs[i].max, input_limit));
        sgc_model_step(model, in, &have);
        sgc_model_step(reference, in, &want);
        worst = fmax(worst, fabs(have - want));
    }
    sgc_model_free(reference);
    return worst;
}

START_TEST(lowpass2_is_within_0_51_lsb_at_every_setting)
{
    for (int setting = 0; setting <= 6; setting++) {
        char line[64];
        snprintf(line, sizeof line, "lowpass2 setting=%d", setting);
        sgc_model *model = model_of(line, SGC_FIXED);
        sgc_error_bound bound = sgc_model_error_bound(model, TICKS);
        ck_assert(bound.error < 0.51 && isinf(bound.input_limit));
        ck_assert_double_le(worst_error(model, INFINITY), bound.error);
        sgc_model_free(model);
    }
}

START_TEST(the_bounds_of_an_average_are_its_closed_forms)
{
    ASSERT_NEAR(bound_of("moving_average n=128 rounding=floor").error, 127, 1e-4);
    ASSERT_NEAR(bound_of("moving_average n=128 rounding=nearest").error, 64, 1e-4);
    ASSERT_NEAR(bound_of("moving_average n=128 rounding=carry").error, 127.0 / 128, 1e-4);
}

START_TEST(an_unstable_filter_has_no_bound)
{
    ASSERT_CONTAINS(bound_of("biquad a1=16384").missing, "unstable");
    ASSERT_CONTAINS(bound_of("biquad a2=-16384").missing, "unstable");
    ck_assert_ptr_null(bound_of("biquad b0=1 a1=16383").missing);
}

START_TEST(stability_agrees_with_the_roots)
{
    int stable = 0;
    for (int trial = 0; trial < 20000; trial++) {
        sgc_iir filter = {.order = 3, .a = {1024}};
        for (size_t k = 1; k <= filter.order; k++)
            filter.a[k] = random_between(-1500, 1500);
        gsl_complex z[3];
        gsl_poly_complex_solve_cubic(filter.a[1] / 1024, filter.a[2] / 1024, filter.a[3] / 1024, z, z + 1, z + 2);
        double radius = 0;
        for (size_t k = 0; k < 3; k++)
            radius = fmax(radius, hypot(GSL_REAL(z[k]), GSL_IMAG(z[k])));
        ASSERT_QUIETLY(fabs(radius - 1) < 1e-9 || sgc_iir_is_stable(&filter) == (radius < 1), "radius %g", radius);
        stable += radius < 1;
    }
    ck_assert_int_gt(stable, 1000);
}

/* With w = ff = 1 and x = -1, the sum reaches 3 + 3 + 1, and 2 more by the integral in 100 ticks. */
START_TEST(a_general_pid_is_kept_off_the_limits_at_which_its_bound_ends)
{
    sgc_pid_law law = {.general = true, .kp = 3, .kb = 3, .ki = 0.01, .min = -1000, .max = 1000};
    law.modes.antiwindup = SGC_ANTIWINDUP_CONDITIONAL;
    ASSERT_NEAR(sgc_pid_law_bound(&law, 100).input_limit, floor(999.5 / 9), 0);

    /* Without that end the sums reach 2^26, where each tick of the reference rounds by 2^-27. */
    law.modes.antiwindup = SGC_ANTIWINDUP_NONE;
    sgc_error_bound bound = sgc_pid_law_bound(&law, 100);
    ck_assert(bound.error > 0.5 + 100 * 0x1p-27 && bound.error < 0.5001);
}

static bool set_at_random(sgc_model *model)
{
    const sgc_model_info *info = sgc_model_describe(model);
    for (size_t i = 0; i < info->setting_count; i++) {
        const sgc_setting *setting = &info->settings[i];
        int32_t choices = 0;
        while (setting->choices && setting->choices[choices])
            choices++;
        double drawn = random_hostile((int32_t)setting->min, (int32_t)setting->max);
        sgc_number_text number = sgc_format_number(fmax(drawn, setting->min), 9);
        const char *value = choices ? setting->choices[random_between(0, choices - 1)] : number.text;
        char five[5 * 12] = "";
        if (setting->kind == SGC_INTEGER_LIST) {
            for (int k = 0, used = 0; k < 5; k++)
                used += snprintf(five + used, sizeof five - (size_t)used, " %d", random_hostile(-(1 << 29), 1 << 29));
            value = five;
        }
        ASSERT_QUIETLY(sgc_model_set(model, setting->name, random_between(0, 3) ? value : setting->initial, &error),
                       "%s", error.message);
    }
    return sgc_model_apply(model, &error);
}

START_TEST(no_block_exceeds_its_bound_at_random_settings)
{
    for (size_t i = 0; sgc_catalogue_name(i); i++) {
        sgc_model *model = model_of(sgc_catalogue_name(i), SGC_FIXED);
        if (!model->descriptor->proof.bound && sgc_proof_method_of(model) == SGC_PROOF_NONE) {
            sgc_model_free(model);
            continue;
        }
        int checked = 0;
        for (int trial = 0; trial < 3000 && checked < 60; trial++) {
            sgc_error_bound bound =
                set_at_random(model) ? sgc_model_error_bound(model, TICKS) : (sgc_error_bound){"", 0, 0};
            if (bound.missing)
                continue;
            ASSERT_OK(sgc_model_reset(model, &error));
            double worst = worst_error(model, bound.input_limit);
            ASSERT_QUIETLY(worst <= bound.error, "%s: %g exceeds %g", sgc_catalogue_name(i), worst, bound.error);
            checked++;
        }
        ck_assert_msg(checked == 60, "%s: only %d settings had a bound", sgc_catalogue_name(i), checked);
        sgc_model_free(model);
    }
}

START_TEST(a_valve_block_stays_with_its_reference_through_changes)
{
    static const struct {
        const char *model, *changes[4][2];
    } cases[] = {
        {"ramp span=3 up=7 down=2", {{"up", "0"}, {"up", "11"}, {"span", "5"}, {"span", "1"}}},
        {"boxcar", {{"n", "1"}, {"n", "7"}, {"n", "99"}, {"n", "100"}}},
        {"dither", {{"hz", "37"}, {"hz", "500"}, {"hz", "333"}, {"amplitude", "7"}}},
        {"polarity blink=3", {{"mode", "blink"}, {"mode", "latch"}, {"blink", "0"}, {"blink", "4"}}},
        {"hotshot", {{"time", "0"}, {"time", "3"}, {"time", "30"}, {"hold", "1"}}},
        {"span_monitor low=-2 high=9", {{"delay", "0"}, {"delay", "9"}, {"hysteresis", "0"}, {"hysteresis", "5"}}},
        {"lookup y2=77", {{"axis", "time"}, {"axis", "data"}, {"response3", "ignore"}, {"response3", "jump"}}},
        {"current_loop", {{"ti", "0"}, {"ti", "7"}, {"kp", "30000"}, {"kp", "333"}}},
    };
    for (size_t i = 0; i < SGC_COUNT(cases); i++) {
        sgc_model *models[] = {model_of(cases[i].model, SGC_FIXED), model_of(cases[i].model, SGC_REFERENCE)};
        const sgc_port *port = sgc_model_describe(models[0])->inputs;
        double in[2] = {0}, y[2];
        for (int tick = 0; tick < 10 * TICKS; tick++) {
            const char *const *change = random_between(0, 20) ? NULL : cases[i].changes[random_between(0, 3)];
            if (random_between(0, 5) == 0)
                in[random_between(0, 1)] = fmin(fmax(random_hostile(-30, 30), port->min), port->max);
            for (size_t k = 0; k < SGC_COUNT(models); k++) {
                ASSERT_QUIETLY(!change || (sgc_model_set(models[k], change[0], change[1], &error) &&
                                           sgc_model_apply(models[k], &error)),
                               "%s", error.message);
                sgc_model_step(models[k], in, &y[k]);
            }
            ASSERT_QUIETLY(fabs(y[0] - y[1]) <= sgc_model_error_bound(models[0], TICKS).error,
                           "%s: %g against %g at tick %d", cases[i].model, y[0], y[1], tick);
        }
        sgc_model_free(models[0]);
        sgc_model_free(models[1]);
    }
}

SUITE(lowpass2_is_within_0_51_lsb_at_every_setting, the_bounds_of_an_average_are_its_closed_forms,
      an_unstable_filter_has_no_bound, stability_agrees_with_the_roots,
      a_general_pid_is_kept_off_the_limits_at_which_its_bound_ends, no_block_exceeds_its_bound_at_random_settings,
      a_valve_block_stays_with_its_reference_through_changes)

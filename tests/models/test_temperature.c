/* The reference functions against printed tables, and the blocks against those functions over every input. */
#include "support/support.h"

#include "../../models/blocks/thermocouple_tables.h"
#include "4_models/blocks/temperature.h"

#include <sigchain/pt100.h>

#include <stdio.h>

/* The next that has a table. */
static sgc_thermocouple_type after(sgc_thermocouple_type type)
{
    return type == SGC_THERMOCOUPLE_K ? SGC_THERMOCOUPLE_N : type + 1;
}

static sgc_thermocouple_config configured(sgc_thermocouple_type type)
{
    sgc_thermocouple_config config;
    ASSERT_QUIETLY(!sgc_thermocouple_configure(&config, &(sgc_thermocouple_settings){type}), "it was refused");
    return config;
}

/* A point in each piece of each function, and the ends. */
START_TEST(the_reference_functions_round_to_the_printed_tables)
{
    static const struct {
        double celsius, uv;
    } printed[][5] = {
        [SGC_THERMOCOUPLE_B] = {{250, 291}, {400, 787}, {700, 2431}, {1200, 6786}, {1820, 13820}},
        [SGC_THERMOCOUPLE_E] = {{-270, -9835}, {-200, -8825}, {100, 6319}, {700, 53112}, {1000, 76373}},
        [SGC_THERMOCOUPLE_J] = {{-210, -8095}, {100, 5269}, {500, 27393}, {760, 42919}, {1200, 69553}},
        [SGC_THERMOCOUPLE_K] = {{-270, -6458}, {-100, -3554}, {100, 4096}, {300, 12209}, {1372, 54886}},
        [SGC_THERMOCOUPLE_N] = {{-270, -4345}, {-200, -3990}, {600, 20613}, {900, 32371}, {1300, 47513}},
        [SGC_THERMOCOUPLE_R] = {{-50, -226}, {250, 1923}, {1064, 11361}, {1600, 18849}, {1768, 21101}},
        [SGC_THERMOCOUPLE_S] = {{-50, -236}, {250, 1874}, {1064, 10332}, {1400, 14373}, {1768, 18693}},
        [SGC_THERMOCOUPLE_T] = {{-270, -6258}, {-250, -6180}, {-150, -4648}, {-50, -1819}, {400, 20872}},
    };
    for (sgc_thermocouple_type type = 0; type <= SGC_THERMOCOUPLE_W; type = after(type)) {
        for (size_t i = 0; type < SGC_COUNT(printed) && i < SGC_COUNT(printed[0]); i++)
            ASSERT_NEAR(sgc_thermocouple_uv(type, printed[type][i].celsius), printed[type][i].uv, 0.5);
    }
    ASSERT_NEAR(sgc_pt100_ohms(-200), 18.52, 0.005);
    ASSERT_NEAR(sgc_pt100_ohms(100), 138.51, 0.005);
    ASSERT_NEAR(sgc_pt100_ohms(850), 390.48, 0.005);
}
END_TEST

/* Omega's older fit over degF is a check of its own, on another temperature scale. The RM 224 allows 1 K. */
START_TEST(the_pieces_of_type_w_meet_and_follow_an_older_fit)
{
    const double joint = 630.615, step = 1e-3;
    double at = sgc_thermocouple_uv(SGC_THERMOCOUPLE_W, joint);
    ASSERT_NEAR(sgc_thermocouple_uv(SGC_THERMOCOUPLE_W, joint + step) - at,
                at - sgc_thermocouple_uv(SGC_THERMOCOUPLE_W, joint - step), 1e-3);
    double worst = 0;
    for (int celsius = 1; celsius < 2315; celsius++) {
        double f = 1.8 * celsius + 32;
        double mv =
            -0.234471 +
            f * (0.7190027e-2 + f * (0.3956443e-5 + f * (-0.1842722e-8 + f * (0.3471851e-12 - f * 0.2616792e-16))));
        worst = fmax(worst, fabs(sgc_thermocouple_celsius(SGC_THERMOCOUPLE_W, 1000 * mv) - celsius));
    }
    printf("W: within %.3f K of Omega's fit\n", worst);
    ck_assert_double_le(worst, 1);
}
END_TEST

/* The step is the sum of these two, and never falls, so this covers every pair of uv and cj. */
START_TEST(every_cold_junction_and_every_step_of_y_lies_within_50_nv)
{
    for (sgc_thermocouple_type type = 0; type <= SGC_THERMOCOUPLE_W; type = after(type)) {
        const sgc_sensor_curve *curve = &curves[type];
        ck_assert_uint_le((curve->last + 1U) * sizeof *curve->segments, 1024);
        for (int cj = INT16_MIN; cj <= INT16_MAX; cj++) {
            double off = sgc_sensor_signal_at(curve, (int16_t)cj) / 256.0 - sgc_thermocouple_uv(type, cj / 10.0);
            ASSERT_QUIETLY(fabs(off) <= 0.05, "type %d is %g uV off at %d", type, off, cj);
        }
        sgc_temperature_range range = sgc_thermocouple_range(type);
        for (int y = (int)lround(10 * range.low); y < lround(10 * range.high); y++) {
            double uv = sgc_thermocouple_uv(type, (y + 0.5) / 10);
            ASSERT_QUIETLY(sgc_sensor_temperature(curve, (int32_t)ceil(256 * (uv - 0.05)) - 1) <= y &&
                               sgc_sensor_temperature(curve, (int32_t)floor(256 * (uv + 0.05))) > y,
                           "type %d leaves %d elsewhere", type, y);
        }
    }
}
END_TEST

typedef struct {
    double sensitive, specified, anywhere;
} worst_errors;

static void try_every_voltage(sgc_thermocouple_type type, int16_t cj, worst_errors *worst)
{
    const sgc_thermocouple_config config = configured(type);
    sgc_temperature_range range = sgc_thermocouple_range(type);
    double junction = sgc_thermocouple_uv(type, cj / 10.0);
    double specified_from = type == SGC_THERMOCOUPLE_B ? 400 : type == SGC_THERMOCOUPLE_N ? -196 : range.low;
    int32_t last = (int32_t)(sgc_thermocouple_uv(type, range.high) - junction) + 100;
    int before = INT16_MIN;
    for (int32_t uv = (int32_t)(sgc_thermocouple_uv(type, range.low) - junction) - 100; uv <= last; uv++) {
        int y = sgc_thermocouple_step(&config, uv, cj);
        double exact = sgc_thermocouple_celsius(type, uv + junction), off = fabs(y / 10.0 - exact);
        double centre = fmin(fmax(exact, range.low + 0.05), range.high - 0.05);
        if (sgc_thermocouple_uv(type, centre + 0.05) - sgc_thermocouple_uv(type, centre - 0.05) >= 1)
            worst->sensitive = fmax(worst->sensitive, off);
        if (exact >= specified_from)
            worst->specified = fmax(worst->specified, off);
        worst->anywhere = fmax(worst->anywhere, off);
        ASSERT_QUIETLY(y >= before, "type %d falls at %d uV", type, uv);
        before = y;
    }
}

/* It prints the errors of docs/temperature.md. */
START_TEST(every_voltage_is_within_60_mk_at_10_uv_a_kelvin_and_within_the_rm_224s_error_elsewhere)
{
    for (sgc_thermocouple_type type = 0; type <= SGC_THERMOCOUPLE_W; type = after(type)) {
        worst_errors worst = {0};
        try_every_voltage(type, 250, &worst);
        printf("%s: %.3f K at 10 uV/K or more, %.3f K where specified, %.3f K anywhere\n",
               sgc_thermocouple_type_names[type], worst.sensitive, worst.specified, worst.anywhere);
        ck_assert(worst.sensitive > 0 && worst.sensitive <= 0.06 && worst.specified <= 1);
    }
}
END_TEST

START_TEST(no_voltage_reads_the_cold_junction)
{
    for (sgc_thermocouple_type type = 0; type <= SGC_THERMOCOUPLE_W; type = after(type)) {
        const sgc_thermocouple_config config = configured(type);
        sgc_temperature_range range = sgc_thermocouple_range(type);
        for (int cj = type == SGC_THERMOCOUPLE_B ? 300 : (int)lround(10 * range.low); cj <= lround(10 * range.high);
             cj++)
            ASSERT_QUIETLY(sgc_thermocouple_step(&config, 0, (int16_t)cj) == cj, "type %d at %d", type, cj);
    }
}
END_TEST

START_TEST(past_the_range_y_is_held_and_the_excess_tells_how_far)
{
    for (sgc_thermocouple_type type = 0; type <= SGC_THERMOCOUPLE_W; type = after(type)) {
        const sgc_thermocouple_config config = configured(type);
        sgc_temperature_range range = sgc_thermocouple_range(type);
        double low = sgc_thermocouple_uv(type, range.low), high = sgc_thermocouple_uv(type, range.high);
        for (int i = 0; i < 20000; i++) {
            int32_t uv = i % 2 ? random_hostile(INT32_MIN, INT32_MAX) : random_between(-20000, 90000);
            int16_t cj = (int16_t)(i % 3 ? random_between(-400, 1000) : random_hostile(INT16_MIN, INT16_MAX));
            double sum = uv + sgc_thermocouple_uv(type, cj / 10.0);
            double want = fmin(fmax(sum - fmin(fmax(sum, low), high), INT32_MIN), INT32_MAX);
            int32_t excess = sgc_thermocouple_excess(&config, uv, cj);
            ASSERT_QUIETLY(fabs(excess - want) <= 0.6, "type %d: %d, not %g, at %d, %d", type, excess, want, uv, cj);
            long end = lround(10 * (excess < 0 ? range.low : range.high));
            ASSERT_QUIETLY(!excess || sgc_thermocouple_step(&config, uv, cj) == end, "not held at %d, %d", uv, cj);
        }
    }
}
END_TEST

START_TEST(a_segment_starts_at_its_own_value)
{
    for (sgc_thermocouple_type type = 0; type <= SGC_THERMOCOUPLE_W; type = after(type)) {
        const sgc_sensor_curve *curve = &curves[type];
        for (size_t k = 0; k <= curve->last; k++) {
            const sgc_sensor_segment *segment = &curve->segments[k];
            ck_assert_int_eq(sgc_sensor_signal_at(curve, segment->start), segment->value);
            if (k > curve->rising)
                ck_assert_int_eq(sgc_sensor_temperature(curve, segment->value), segment->start);
        }
    }
}
END_TEST

START_TEST(the_excess_counts_from_the_rounded_ends_and_never_wraps)
{
    for (sgc_thermocouple_type type = 0; type <= SGC_THERMOCOUPLE_W; type = after(type)) {
        const sgc_thermocouple_config config = configured(type);
        const sgc_sensor_curve *curve = &curves[type];
        for (int16_t cj = curve->segments[0].start; cj <= curve->segments[curve->last].start; cj++) {
            double junction = sgc_sensor_signal_at(curve, cj);
            double low = floor((curve->segments[curve->rising].value - junction) / 256 + 0.5);
            double high = floor((curve->segments[curve->last].value - junction) / 256 + 0.5);
            ASSERT_QUIETLY(sgc_thermocouple_excess(&config, INT32_MIN, cj) == INT32_MIN - low &&
                               sgc_thermocouple_excess(&config, INT32_MAX, cj) == INT32_MAX - high,
                           "type %d at %d", type, cj);
        }
    }
}
END_TEST

START_TEST(every_resistance_is_within_52_mk)
{
    int before = INT16_MIN;
    for (int32_t mohm = 18000; mohm <= 391000; mohm++) {
        int y = sgc_pt100_step(mohm);
        ASSERT_QUIETLY(y >= before && fabs(y / 10.0 - sgc_pt100_celsius(mohm / 1000.0)) <= 0.052, "%d at %d", y, mohm);
        before = y;
    }
    ck_assert_int_eq(sgc_pt100_step(INT32_MIN), -2000);
    ck_assert_int_eq(sgc_pt100_step(INT32_MAX), 8500);
}
END_TEST

/* The half-way points are found with the Pt100, whose every milliohm the test above holds to the standard. */
START_TEST(another_r0_reads_as_the_pt100_of_the_same_ratio)
{
    static const uint16_t sensors[] = {10, 25, 100, 200, 500, 1000, 9999, 10000};
    for (size_t i = 0; i < SGC_COUNT(sensors); i++) {
        sgc_pt100_config config;
        const int32_t r0 = sensors[i];
        ck_assert_ptr_null(sgc_pt100_configure(&config, &(sgc_pt100_settings){sensors[i]}));
        for (int32_t mohm = 180 * r0; mohm <= 4010 * r0; mohm += 1 + r0 / 7) {
            int y = sgc_pt100_scaled_step(&config, mohm);
            int32_t below = (int32_t)(INT64_C(100) * mohm / r0), above = below + (INT64_C(100) * mohm % r0 != 0);
            ASSERT_QUIETLY(y >= sgc_pt100_step(below) && y <= sgc_pt100_step(above), "%d at %d of %d", y, mohm, r0);
        }
        ck_assert_int_eq(sgc_pt100_scaled_step(&config, INT32_MIN), -2000);
        ck_assert_int_eq(sgc_pt100_scaled_step(&config, -1), -2000);
        ck_assert_int_eq(sgc_pt100_scaled_step(&config, INT32_MAX), 8500);
    }
    /* The standard's table has 92.16 ohms at -20 degC. */
    ck_assert_int_eq(sgc_pt100_scaled_step(&(sgc_pt100_config){1000}, 921600), -200);
    ASSERT_NAMED(pt100, "r0", 9);
    ASSERT_NAMED(pt100, "r0", 10001);
}
END_TEST

START_TEST(a_type_without_a_table_is_refused)
{
    ASSERT_NAMED(thermocouple, "type", SGC_THERMOCOUPLE_L);
    ASSERT_NAMED(thermocouple, "type", SGC_THERMOCOUPLE_W + 1);
    outcome run = sigchain("run thermocouple --set type=L --duration 1ms");
    ASSERT_STATUS(run, 2);
    ASSERT_CONTAINS(run.err, "type L has no table");
    ck_assert(isnan(sgc_thermocouple_uv(SGC_THERMOCOUPLE_L, 100)) &&
              isnan(sgc_thermocouple_celsius(SGC_THERMOCOUPLE_L, 100)));
}
END_TEST

SUITE(the_reference_functions_round_to_the_printed_tables, the_pieces_of_type_w_meet_and_follow_an_older_fit,
      every_cold_junction_and_every_step_of_y_lies_within_50_nv,
      every_voltage_is_within_60_mk_at_10_uv_a_kelvin_and_within_the_rm_224s_error_elsewhere,
      no_voltage_reads_the_cold_junction, past_the_range_y_is_held_and_the_excess_tells_how_far,
      a_segment_starts_at_its_own_value, the_excess_counts_from_the_rounded_ends_and_never_wraps,
      every_resistance_is_within_52_mk, another_r0_reads_as_the_pt100_of_the_same_ratio,
      a_type_without_a_table_is_refused)

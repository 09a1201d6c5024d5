#include "support/support.h"

#define SCIPY_SIGNS "biquad --set b0=329 --set b1=658 --set b2=329 --set a1=-25576 --set a2=10508"

static double last_cell(const char *table)
{
    return strtod(strrchr(table, ',') + 1, NULL);
}

START_TEST(run_gives_the_reached_error_on_the_witness)
{
    static const char *const models[] = {
        "iir3",          "iir3 --set rounding=zero --rate 3", "lowpass2 --set setting=1",
        "block_average", "balance --set ref_max=31999",       "pid_percent"};
    for (size_t i = 0; i < SGC_COUNT(models); i++) {
        outcome proved = sigchain("prove %s --effort 0.01 --json --witness w.csv", models[i]);
        ASSERT_STATUS(proved, 0);
        outcome replayed = sigchain("run %s --input w.csv --reference", models[i]);
        ASSERT_STATUS(replayed, 0);
        ASSERT_NEAR(fabs(last_cell(replayed.out)), json_at(proved, "error_reached_lsb"), 1e-8);
        ck_assert_double_ge(json_at(proved, "error_reached_lsb"), 0.49);
    }
}

START_TEST(each_result_says_what_it_rests_on)
{
    outcome run = sigchain("prove iir3 --effort 0.01");
    ASSERT_CONTAINS(run.out, "Error bound      proven      2.12468 LSB, for every input that does not saturate\n");
    ASSERT_CONTAINS(run.out, "Error reached    searched    2.12");
    ASSERT_CONTAINS(sigchain("prove balance --json").out, "\"error_reached_evidence\": \"exhaustive\"");
}

START_TEST(an_unstable_filter_fails_and_has_no_witness)
{
    outcome run = sigchain("prove " SCIPY_SIGNS " --json --witness w.csv");
    ASSERT_STATUS(run, 1);
    ASSERT_CONTAINS(run.err, "opposite feedback sign");
    ASSERT_CONTAINS(run.err, "w.csv is not written");
    ck_assert(json_at(run, "stable") == 0 && isnan(json_at(run, "error_bound_lsb")) && count_files() == 0);
}

START_TEST(the_bound_is_held_to_the_largest_error_allowed)
{
    ASSERT_STATUS(sigchain("prove moving_average --set rounding=floor --effort 0.01 --max-error 9"), 0);
    outcome run = sigchain("prove moving_average --set rounding=floor --effort 0.01 --max-error 8.99");
    ASSERT_STATUS(run, 1);
    ASSERT_CONTAINS(run.err, "9 LSB is past --max-error 8.99; so is the error reached");
    ASSERT_STATUS(sigchain("prove biquad --effort 0.01 --max-error 0"), 0);
}

START_TEST(a_lock_up_is_a_finding_with_a_witness)
{
    outcome run = sigchain("prove pid_standard --set min=6400 --json --lock-up-witness w.csv");
    ASSERT_STATUS(run, 0);
    ck_assert(json_at(run, "lock_up") == 1 && json_at(run, "gains/ki/stored") == 0.3125);
    ck_assert(last_cell(sigchain("run pid_standard --set min=6400 --input w.csv").out) == 6400);
    run = sigchain("prove pid_standard --set kpm=1 --set tn=50000 --set tv=10 --set min=-32768 --effort 0.01 --json");
    ck_assert(isnan(json_at(run, "lock_up")));
}

START_TEST(run_ends_in_the_limit_cycle_on_its_witness)
{
    static const char resonator[] = "biquad --set b0=1000 --set a1=20000 --set a2=-15500 --set rounding=nearest";
    for (int number = 1; number <= 3; number++) {
        outcome proved = sigchain("prove %s --effort 0.05 --json --cycle %d --cycle-witness w.csv", resonator, number);
        ASSERT_STATUS(proved, 0);
        ck_assert(json_at(proved, "limit_cycle") == 1);
        static const char *const keys[] = {"onset_ticks", "period_ticks", "min", "max"};
        double cycle[SGC_COUNT(keys)], y[2000] = {0}, low = INFINITY, high = -INFINITY;
        for (size_t k = 0; k < SGC_COUNT(keys); k++) {
            char path[32];
            snprintf(path, sizeof path, "cycles/%d/%s", number - 1, keys[k]);
            cycle[k] = json_at(proved, path);
        }
        size_t rows = 0, onset = (size_t)cycle[0], period = (size_t)cycle[1];
        const char *row = strchr(sigchain("run %s --input w.csv", resonator).out, '\n');
        while (rows < SGC_COUNT(y) && (row = strchr(row, ',')))
            y[rows++] = strtod(++row, NULL);
        ck_assert_uint_eq(rows, onset + 2 * period);
        for (size_t tick = onset; tick + period < rows; tick++) {
            ck_assert(y[tick] == y[tick + period]);
            low = fmin(low, y[tick]);
            high = fmax(high, y[tick]);
        }
        ck_assert(low == cycle[2] && high == cycle[3] && low < high);
    }
}

START_TEST(what_was_not_found_is_said_so)
{
    outcome run =
        sigchain("prove biquad --set b0=0 --set a1=-14746 --set rounding=nearest --effort 0.01 --cycle-witness w.csv");
    ASSERT_CONTAINS(run.out, "no input found that leads there");
    ASSERT_CONTAINS(run.err, "w.csv is not written");
    ck_assert_uint_eq(count_files(), 0);
    static const char narrow[] =
        "biquad --set b0=63 --set a1=31708 --set a2=-15387 --set rounding=carry --effort 0.001";
    ASSERT_CONTAINS(sigchain("prove %s", narrow).out,
                    "undecided   neither ruled out nor found; an effort of 1 exhausts");
    ASSERT_CONTAINS(sigchain("prove %s --json", narrow).out, "\"limit_cycle\": null");
}

START_TEST(bad_input_is_refused_with_its_cause)
{
    static const char *const cases[][2] = {
        {"aio22u_core", "aio22u_core: no proof is known for this; prove takes lowpass2, biquad"},
        {"trigger", "no proof is known"},
        {"iir3 --max-error -1", "--max-error: -1 is below 0"},
        {"iir3 --max-error nan", "--max-error"},
        {"iir3 --effort 1000", "outside 0..100"},
        {"iir3 --cycle 1.5 --cycle-witness w.csv", "--cycle: 1.5 is not a whole number"},
        {"iir3 --cycle 1", "--cycle needs --cycle-witness"},
        {"lowpass2 --set g=1 --set a1=-5", "unstable"},
        {"balance --witness nowhere/w.csv", "nowhere/w.csv"},
    };
    for (size_t i = 0; i < SGC_COUNT(cases); i++) {
        outcome run = sigchain("prove %s", cases[i][0]);
        ASSERT_STATUS(run, 2);
        ASSERT_CONTAINS(run.err, cases[i][1]);
        ck_assert_str_eq(run.out, "");
    }
}

SUITE(run_gives_the_reached_error_on_the_witness, each_result_says_what_it_rests_on,
      an_unstable_filter_fails_and_has_no_witness, the_bound_is_held_to_the_largest_error_allowed,
      a_lock_up_is_a_finding_with_a_witness, run_ends_in_the_limit_cycle_on_its_witness, what_was_not_found_is_said_so,
      bad_input_is_refused_with_its_cause)

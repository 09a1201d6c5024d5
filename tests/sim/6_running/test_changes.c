/* Many timed changes and many windows, against sums that are formed here. */
#include "support/scenario.h"

#include "1_base/number.h"
#include "7_analyses/expectations/windows.h"

#include <sigchain/simulation.h>

enum { CHANGES = 500, ROWS_A_CHANGE = 10 };

/* level + slope * min(t, 100) + amplitude * sin(2 pi hz t) */
typedef struct {
    double level, slope, amplitude, hz;
} course;

static course random_course(char *text, size_t size)
{
    course c = {random_between(-9, 9), 0, 0, 1};
    int kind = random_between(0, 3);
    if (kind & 1)
        c.slope = random_between(1, 5);
    if (kind & 2)
        c = (course){c.level, c.slope, random_between(1, 9), random_between(1, 40)};
    int length = kind & 1 ? snprintf(text, size, "ramp(%g,%g,100)", c.level, c.level + 100 * c.slope)
                          : snprintf(text, size, "%g", c.level);
    if (kind & 2)
        snprintf(text + length, size - (size_t)length, " + 1*sine(%g,%g)", c.amplitude, c.hz);
    return c;
}

static double integral_of(course c, double t)
{
    return c.level * t + c.slope * t * t / 2 - c.amplitude * cos(2 * M_PI * c.hz * t) / (2 * M_PI * c.hz);
}

/* Odd changes are faults, which add to the wiring before them. */
static void schedule(sgc_scenario *scenario, course *courses)
{
    for (int i = 0; i < CHANGES; i++) {
        char source[96], fault[128];
        courses[i] = random_course(source, sizeof source);
        snprintf(fault, sizeof fault, "add(%s)", source);
        ASSERT_OK(i % 2 ? sgc_scenario_fault(scenario, SGC_NUMBER(i / 100.0), "x", fault, &error)
                        : sgc_scenario_change(scenario, SGC_NUMBER(i / 100.0), "x", source, &error));
    }
}

START_TEST(an_integrator_sums_hundreds_of_waveforms_and_faults_in_both_copies)
{
    static course courses[CHANGES];
    sgc_scenario *scenario = scenario_of("tf den=1~0");
    schedule(scenario, courses);
    sgc_simulation *run = sgc_simulation_new(scenario, &(sgc_simulation_options){.reference = true}, &error);
    ASSERT_OK(run);
    double sum = 0, t;
    const double *row;
    for (int k = 0; k < CHANGES * ROWS_A_CHANGE; k++) {
        ASSERT_QUIETLY(sgc_simulation_next(run, &t, &row, &error) == SGC_MORE, "%s", error.message);
        ASSERT_QUIETLY(fabs(row[0] - sum) < 1e-8 && row[1] == row[0], "at %g s: %.12g, not %.12g", t, row[0], sum);
        for (int i = k / ROWS_A_CHANGE; i >= 0 && i >= k / ROWS_A_CHANGE - 1; i--)
            sum += integral_of(courses[i], t + 1e-3) - integral_of(courses[i], t);
    }
    sgc_simulation_free(run);
}
END_TEST

START_TEST(an_analog_input_may_go_back_to_a_recording_any_number_of_times)
{
    write_text("a.csv", "t,x\n0,0\n10,10\n");
    sgc_scenario *scenario = scenario_of("tf den=1");
    for (int i = 0; i < 2 * CHANGES; i++)
        ASSERT_OK(sgc_scenario_change(scenario, SGC_NUMBER(i / 1000.0), "x", i % 2 ? "-1" : "@a.csv", &error));
    sgc_simulation *run = sgc_simulation_new(scenario, NULL, &error);
    ASSERT_OK(run);
    double t;
    const double *row;
    for (int k = 0; k < 2 * CHANGES; k++) {
        ASSERT_QUIETLY(sgc_simulation_next(run, &t, &row, &error) == SGC_MORE, "%s", error.message);
        ASSERT_QUIETLY(fabs(*row - (k % 2 ? -1 : t)) < 1e-9, "at %g s: %.12g", t, *row);
    }
    sgc_simulation_free(run);
}
END_TEST

static void check_window(const sgc_windows *windows, const double *values, int first, int end)
{
    sgc_summary summary = sgc_windows_summary(windows, (uint64_t)first, (uint64_t)end);
    int lowest = first, highest = first;
    double sum = 0;
    for (int i = first; i < end; i++) {
        sum += values[i];
        lowest = values[i] < values[lowest] ? i : lowest;
        highest = values[i] > values[highest] ? i : highest;
    }
    ASSERT_QUIETLY(summary.rows == (uint64_t)(end - first) && summary.sum == sum && summary.last.t == end - 1 &&
                       summary.lowest.t == lowest && summary.highest.t == highest,
                   "rows %d to %d", first, end);
}

START_TEST(a_window_is_the_sum_of_its_rows_however_the_others_cut_it)
{
    enum { ROWS = 200, MOST = 40 };
    for (int count = 1; count <= MOST; count++) {
        sgc_windows windows = {0};
        int first[MOST], end[MOST];
        double values[ROWS];
        for (int i = 0; i < count; i++) {
            first[i] = random_between(0, ROWS - 1);
            end[i] = random_between(first[i] + 1, ROWS);
            ASSERT_OK(sgc_windows_add_edge(&windows, (uint64_t)first[i], &error) &&
                      sgc_windows_add_edge(&windows, (uint64_t)end[i], &error));
        }
        ASSERT_OK(sgc_windows_start(&windows, &error));
        for (int row = 0; row < ROWS; row++) {
            values[row] = random_between(-5, 5);
            sgc_windows_add_row(&windows, (uint64_t)row, (sgc_sample){values[row], row});
        }
        sgc_windows_finish(&windows);
        for (int i = 0; i < count; i++)
            check_window(&windows, values, first[i], end[i]);
        sgc_windows_clear(&windows);
    }
}
END_TEST

SUITE(an_integrator_sums_hundreds_of_waveforms_and_faults_in_both_copies,
      an_analog_input_may_go_back_to_a_recording_any_number_of_times,
      a_window_is_the_sum_of_its_rows_however_the_others_cut_it)

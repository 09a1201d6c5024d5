/* What the AX022401 says of a value that its manual forbids, or that looks like a slip. */
#include "support/support.h"

START_TEST(a_refusal_names_the_object_the_reason_and_the_range)
{
    static const char *const cases[][4] = {
        {"--set 7120.1=100", "7120h", "from 7148h to 7122h", "200..4500"},
        {"--set 6110.1=50 --set 7149.1=23000", "7149h", "110 % of the range", "20000..22000"},
        {"--set ao.fv2.2=3001", "7323h", "the output's type", "0..3000"},
        {"--set 2340.1=5 --set 2341.1=7", "2341h", "no such number", "1..6"},
        {"--set table1.x.2=500", "3015h", "last point first", "0..20"},
        {"--set 61A1.1=1001", "61A1h", "outside the range", "1..1000"},
    };
    for (size_t i = 0; i < SGC_COUNT(cases); i++) {
        outcome run = sigchain("run ax022401 %s --duration 1ms", cases[i][0]);
        ASSERT_STATUS(run, 2);
        for (size_t k = 1; k < 4; k++)
            ASSERT_CONTAINS(run.err, cases[i][k]);
    }
}

START_TEST(a_constant_outside_the_other_operands_range_gets_a_note)
{
#define CONDITION(source) "--set 4000.1=1 --set 4111.1=" source " --set 4111.2=1 --set 4111.3=3 --set 4111.4=3"
#define TARGET "--set 2453.2=3 --set 2454.2=3 "
    static const struct {
        const char *settings, *inside, *outside, *note;
    } rows[] = {
        {"--set 6110.1=50 " CONDITION("2"), "2", "14200", "5010.3 is 14200, outside the range 0..21 "},
        {CONDITION("8"), "100", "3001", "0..3000 that it meets in logic block 1"},
        {"--set 6310.1=40 " CONDITION("7"), "100", "500", "0..100 "},
        {CONDITION("10"), "-50", "850", "-50..150 "},
        {"--set 4000.2=1 --set 4233.1=3 --set 4233.2=3 --set 4233.3=9", "70", "240", "logic block 2"},
        {TARGET "--set 6110.1=50 --set 2455.2=2 --set 2456.2=1", "14.2", "14200", "4..20 that it meets in PID 2"},
        {"--set 2340.1=3 --set 2341.1=3", "4.5", "2500", "0.5..4.5 that it meets in output 1"},
        {"--set 3020=3 --set 3021=3 --set 3022=1 --set 3024.6=0", "4", "5", "0..4 that it meets in table 2"}};
    for (size_t i = 0; i < SGC_COUNT(rows); i++) {
        outcome quiet = sigchain("run ax022401 %s --set 5010.3=%s --duration 1ms", rows[i].settings, rows[i].inside);
        ASSERT_STATUS(quiet, 0);
        ck_assert_str_eq(quiet.err, "");
        outcome noted = sigchain("run ax022401 %s --set 5010.3=%s --duration 1ms", rows[i].settings, rows[i].outside);
        ASSERT_STATUS(noted, 0);
        ASSERT_CONTAINS(noted.err, rows[i].note);
    }
}

SUITE(a_refusal_names_the_object_the_reason_and_the_range, a_constant_outside_the_other_operands_range_gets_a_note)

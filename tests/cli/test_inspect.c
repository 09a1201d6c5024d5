#include "support/support.h"

static const char logged[] =
    "Nr;Zeit;Kanal A;Ort\n;(ms);(mV);\n1;0,0;1,5;a\n2;0,5;-4;b\n3;1,0;;c\n4;3,0;9;d\n5;3,5;2;e\n";

START_TEST(json_has_the_median_interval_and_the_channels)
{
    write_text("a.csv", logged);
    outcome run = sigchain("inspect a.csv --json");
    ASSERT_STATUS(run, 0);
    ck_assert(json_at(run, "samples") == 4 && json_at(run, "gaps") == 1 && json_at(run, "rows_left_out") == 1);
    ASSERT_NEAR(json_at(run, "interval_s"), 0.0005, 1e-12);
    ck_assert(json_at(run, "channels/0/first") == 1.5 && json_at(run, "channels/0/last") == 2);
    ck_assert(json_at(run, "channels/0/min") == -4 && json_at(run, "channels/0/max") == 9);
    ASSERT_CONTAINS(run.out, "\"name\": \"Kanal A\"");
    ASSERT_CONTAINS(run.out, "\"unit\": \"mV\"");
    ASSERT_CONTAINS(run.err, "a.csv: 1 row without a whole sample was left out, on line 5.");
}

START_TEST(the_text_shows_the_layout)
{
    write_text("a.csv", logged);
    outcome run = sigchain("inspect a.csv");
    ASSERT_CONTAINS(run.out, "semicolons between cells, decimal commas\n");
    ASSERT_CONTAINS(run.out, "names on 1, units on 2, samples from 3\n");
    ASSERT_CONTAINS(run.out, "column 2, in units of 0.001 s\n");
    ASSERT_CONTAINS(run.out, "column 1 (a counter), 4 (text)\n");
    ASSERT_CONTAINS(run.out, "the longest before line 6\n");
}

START_TEST(a_hint_settles_what_was_refused)
{
    write_text("a.csv", "x\n1,234\n");
    outcome run = sigchain("inspect a.csv --json");
    ASSERT_STATUS(run, 2);
    ck_assert_str_eq(run.out, "");
    ASSERT_CONTAINS(run.err, "--read decimal=comma");
    run = sigchain("inspect a.csv --json --read decimal=comma");
    ck_assert(json_at(run, "channels/0/first") == 1.234 && isnan(json_at(run, "interval_s")));
}

SUITE(json_has_the_median_interval_and_the_channels, the_text_shows_the_layout, a_hint_settles_what_was_refused)

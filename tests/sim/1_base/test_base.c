#include "support/support.h"

#include "1_base/names.h"
#include "1_base/number.h"
#include "1_base/output.h"
#include "1_base/units.h"
#include "1_base/wording.h"

#include <sigchain/recording.h>

#include <errno.h>
#include <sys/stat.h>
#include <unistd.h>

START_TEST(numbers_are_decimal_unless_they_start_with_0x)
{
    int64_t value;
    ck_assert(sgc_parse_integer(" 010 ", 0, 99, &value, &error) && value == 10);
    ck_assert(sgc_parse_integer("0x1F", 0, 99, &value, &error) && value == 31);
    ck_assert(sgc_parse_integer("-1e1", -99, 99, &value, &error) && value == -10);
    ASSERT_REFUSED(sgc_parse_integer("1.5", 0, 99, &value, &error), "whole");
    ASSERT_REFUSED(sgc_parse_integer("100", 0, 99, &value, &error), "0..99");
    double number;
    const char *const bad[] = {"", "nan", "inf", "1e999", "0x", "0x1p3", "1.2.3", "1,5", "- 1", "."};
    for (size_t i = 0; i < SGC_COUNT(bad); i++)
        ASSERT_REFUSED(sgc_parse_number(bad[i], &number, &error), "not a number");
}

START_TEST(quantities_are_converted_to_the_unit_asked_for)
{
    const struct {
        const char *text, *unit;
        double value;
    } cases[] = {{"12mA", "mA", 12},    {"2500 mV", "V", 2.5},  {"0.012A", "mA", 12}, {"5", "V", 5},
                 {"3µs", "s", 3e-6},    {"2min", "s", 120},     {"1khz", "Hz", 1000}, {"50%", "0.01 %", 5000},
                 {"1Mohm", "ohm", 1e6}, {"1mohm", "ohm", 1e-3}, {"2h", "s", 7200},    {"2mH", "H", 2e-3}};
    double value;
    for (size_t i = 0; i < SGC_COUNT(cases); i++) {
        ASSERT_OK(sgc_parse_quantity(cases[i].text, cases[i].unit, &value, &error));
        ASSERT_NEAR(value, cases[i].value, 1e-15 * cases[i].value);
    }
    ASSERT_REFUSED(sgc_parse_quantity("12mA", "V", &value, &error), "cannot be converted to V");
    ASSERT_REFUSED(sgc_parse_quantity("1,5V", "V", &value, &error), "decimal point");
    ASSERT_REFUSED(sgc_parse_quantity("3x", "", &value, &error), "plain number");
}

START_TEST(times_and_rates_are_exact)
{
    const struct {
        const char *text, *unit;
        int64_t num, den;
    } cases[] = {{"0.1s", "s", 1, 10},   {"150ms", "s", 3, 20},       {"1/205s", "s", 1, 205},
                 {"24h", "s", 86400, 1}, {"44.1kHz", "Hz", 44100, 1}, {"11us", "s", 11, 1000000},
                 {"0", "s", 0, 1},       {"33.33", "Hz", 3333, 100}};
    sgc_ratio value;
    for (size_t i = 0; i < SGC_COUNT(cases); i++) {
        ASSERT_OK(sgc_parse_exact(cases[i].text, cases[i].unit, &value, &error));
        ck_assert_msg(value.num == cases[i].num && value.den == cases[i].den, "%s", cases[i].text);
    }
    ASSERT_REFUSED(sgc_parse_exact("-1s", "s", &value, &error), "negative");
    ASSERT_REFUSED(sgc_parse_exact("1/0", "s", &value, &error), "not a number");
    ASSERT_REFUSED(sgc_parse_exact("1e30", "s", &value, &error), "too many digits");
}

START_TEST(a_misspelt_name_gets_the_nearest_and_a_wild_one_the_list)
{
    const char *const names[] = {"setting", "shift", "n"};
    size_t index;
    ck_assert(sgc_find_name(SGC_NAMES(names, 3), "key", "SHIFT", &index, &error) && index == 1);
    ASSERT_REFUSED(sgc_find_name(SGC_NAMES(names, 3), "key", "seting", &index, &error), "did you mean \"setting\"?");
    ASSERT_REFUSED(sgc_find_name(SGC_NAMES(names, 3), "key", "gain", &index, &error), "setting, shift, n");
}

START_TEST(an_unfinished_output_leaves_the_earlier_file)
{
    write_text("a.txt", "old");
    sgc_output *output = sgc_output_open("a.txt", &error);
    ASSERT_OK(output);
    fputs("new", sgc_output_stream(output));
    sgc_output_close(output);
    ck_assert_str_eq(read_text("a.txt"), "old");
    ck_assert_uint_eq(count_files(), 1);
}

START_TEST(an_output_keeps_a_link_and_the_mode_of_what_it_replaces)
{
    struct stat status;
    write_text("a.txt", "old");
    ck_assert(chmod("a.txt", 0600) == 0 && symlink("a.txt", "link") == 0);
    ASSERT_OK(sgc_write_file("link", "new", 3, &error));
    ck_assert_str_eq(read_text("a.txt"), "new");
    ck_assert(stat("a.txt", &status) == 0 && (status.st_mode & 0777) == 0600);
}

START_TEST(a_failed_write_is_an_error)
{
    ASSERT_REFUSED(sgc_write_file("/dev/full", "x", 1, &error), "/dev/full: cannot write: No space");
    ASSERT_REFUSED(sgc_write_file("nowhere/a.txt", "x", 1, &error), "nowhere/a.txt: cannot write: No such");
}

START_TEST(an_error_tells_a_failed_system_call_from_bad_input)
{
    double number;
    ck_assert(!sgc_write_file("/dev/full", "x", 1, &error));
    sgc_error_locate(&error, "%2000s", "a place that fills the message");
    sgc_error_append(&error, "; and more");
    ck_assert_int_eq(sgc_error_errno(&error), ENOSPC);
    ck_assert_uint_eq(strlen(error.message), 1022);
    ck_assert(!sgc_parse_number("x", &number, &error));
    ck_assert_int_eq(sgc_error_errno(&error), 0);
    ck_assert(!sgc_recording_open("missing.csv", NULL, &error));
    ck_assert_int_eq(sgc_error_errno(&error), ENOENT);
    char *array = NULL;
    ck_assert(!sgc_grow(&array, 1, SIZE_MAX, &error));
    ck_assert_int_eq(sgc_error_errno(&error), ENOMEM);
}

START_TEST(an_error_is_what_released_programs_take_it_for)
{
    sgc_error own = {"text"};
    ck_assert_uint_eq(sizeof own, 1024);
    ck_assert_uint_eq(sizeof own.message, 1024);
    ck_assert_int_eq(sgc_error_errno(&own), 0);
}

START_TEST(a_supplied_flag_replaces_a_name_in_the_format_only)
{
    static const sgc_option_flag flags[] = {{"`rate`", "--rate"}};
    sgc_error_set(&error, "%s: give `rate`", "a.csv");
    ck_assert_str_eq(error.message, "a.csv: give `rate`");
    sgc_supply_flags(flags, SGC_COUNT(flags));
    sgc_error_set(&error, "%s: give `rate`, not `rate_hz`", "`rate`.csv");
    sgc_supply_flags(NULL, 0);
    ck_assert_str_eq(error.message, "`rate`.csv: give --rate, not `rate_hz`");
}

SUITE(numbers_are_decimal_unless_they_start_with_0x, quantities_are_converted_to_the_unit_asked_for,
      times_and_rates_are_exact, a_misspelt_name_gets_the_nearest_and_a_wild_one_the_list,
      an_unfinished_output_leaves_the_earlier_file, an_output_keeps_a_link_and_the_mode_of_what_it_replaces,
      a_failed_write_is_an_error, an_error_tells_a_failed_system_call_from_bad_input,
      an_error_is_what_released_programs_take_it_for, a_supplied_flag_replaces_a_name_in_the_format_only)

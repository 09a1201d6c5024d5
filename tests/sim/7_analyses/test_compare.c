#include "support/support.h"

#include <sigchain/compare.h>

#include <stdio.h>

#define TEXTS(...) ((const char *const[]){__VA_ARGS__})
#define LIST(kind, ...) .kind##s = TEXTS(__VA_ARGS__), .kind##_count = sizeof TEXTS(__VA_ARGS__) / sizeof(char *)

enum { FLOOR, ZERO, NEAREST, CARRY };
static const char *const modes[] = {"floor", "zero", "nearest", "carry"};

/* moving_average, from docs/arithmetic.md. */
typedef struct {
    int n, mode;
    double y, rest;
} average;

static double step(average *filter, double x)
{
    double sum = x - filter->y + filter->rest, exact = sum / filter->n;
    double change = filter->mode == ZERO ? trunc(exact) : filter->mode == NEAREST ? floor(exact + 0.5) : floor(exact);
    filter->rest = filter->mode == CARRY ? sum - change * filter->n : 0;
    return filter->y += change;
}

typedef struct {
    average filter;
    int ticks, delay; /* a negative delay: the log starts late */
    int quiet;        /* ticks before the input moves */
    int offset, noise, glitch_at;
    int lost_every;     /* rows */
    double hz;          /* 0: no time column */
    const char *header; /* by default x,y */
} module;

static void write_log(module real)
{
    size_t count = (size_t)real.ticks + (size_t)abs(real.delay);
    double *x = keep_until_the_end(calloc(count, sizeof *x)), *y = keep_until_the_end(calloc(count, sizeof *y));
    FILE *file = fopen("log.csv", "w");
    ck_assert(x && y && file);
    for (size_t i = 0; i < count; i++) {
        x[i] = i < (size_t)real.quiet ? 0 : i % 5 && i ? x[i - 1] : random_between(-3000, 3000);
        y[i] = step(&real.filter, x[i]);
    }
    fprintf(file, "%s%s\n", real.hz > 0 ? "t," : "", real.header ? real.header : "x,y");
    for (int i = 0; i < real.ticks; i++) {
        if (real.lost_every && i % real.lost_every == 2)
            continue;
        if (real.hz > 0)
            fprintf(file, "%.6f,", i / real.hz);
        fprintf(file, "%.0f,%.0f\n", x[i],
                (i < real.delay ? 0 : y[i - real.delay]) + real.offset + random_between(-real.noise, real.noise) +
                    (i && i == real.glitch_at));
    }
    ck_assert(fclose(file) == 0);
}

static sgc_comparison *last;

/* Valid until the next call. */
static const sgc_comparison_info *compare(sgc_compare_options options)
{
    sgc_comparison_free(last);
    ASSERT_OK(last = sgc_compare(&options, &error));
    return sgc_comparison_describe(last);
}

#define LOG_AND_AVERAGE .sides = {"log.csv", "moving_average"}

START_TEST(the_delay_and_the_rounding_of_any_module_are_found)
{
    for (int trial = 0; trial < 40; trial++) {
        module real = {
            {2 * random_between(2, 20), trial % 4, 0, 0}, 1500, random_between(-40, 300), .hz = trial % 3 ? 0 : 1000};
        char n[16];
        snprintf(n, sizeof n, "n=%d", real.filter.n);
        write_log(real);
        const sgc_comparison_info *result = compare((sgc_compare_options){LOG_AND_AVERAGE, LIST(setting, n)});
        ck_assert_int_eq(result->delay, real.delay);
        ck_assert_str_eq(result->roundings[0].mode, modes[real.filter.mode]);
        ck_assert(result->roundings[0].errors.max_error == 0 && result->roundings[1].errors.max_error > 0);
        ck_assert((result->errors.differing == 0) == (real.filter.mode == CARRY));
        ck_assert_uint_eq(result->errors.samples, (unsigned)(real.ticks - abs(real.delay)));
    }
}

START_TEST(noise_and_an_offset_are_reported_and_do_not_move_the_delay)
{
    write_log((module){{10, CARRY, 0, 0}, 5000, 7, .offset = 500, .noise = 3});
    const sgc_comparison_info *result = compare((sgc_compare_options){.sides = {"moving_average", "log.csv"}});
    ck_assert(result->delay == 7 && result->errors.max_error == 503);
    ASSERT_NEAR(result->delay_s, 0.007, 1e-12);
    ASSERT_NEAR(result->errors.mean_error, 500, 0.1);
    ASSERT_NEAR(result->errors.rms_error, hypot(500, 2), 0.1);
}

START_TEST(one_wrong_count_is_found_beyond_what_memory_holds_after_a_quiet_start)
{
    write_log((module){{10, CARRY, 0, 0}, 270000, 4, .quiet = 100000, .glitch_at = 269999});
    const sgc_comparison_info *result = compare((sgc_compare_options){LOG_AND_AVERAGE});
    ck_assert(result->delay == 4 && result->errors.differing == 1 && result->errors.first_difference == 269999);
}

START_TEST(a_delay_cannot_hide_a_difference)
{
    write_text("log.csv", "x,y\n0,9\n0,-4\n0,0\n0,0\n0,0\n0,0\n0,0\n0,3\n");
    const sgc_comparison_info *result = compare((sgc_compare_options){LOG_AND_AVERAGE});
    ck_assert(result->delay == 0 && result->errors.differing == 3);
    ASSERT_CONTAINS(sgc_comparison_note(last, 0), "No delay");
    ck_assert(compare((sgc_compare_options){LOG_AND_AVERAGE, .skip = 2})->errors.first_difference == 7);
    ck_assert(compare((sgc_compare_options){LOG_AND_AVERAGE, .delay_given = true, .delay = 1})->errors.differing == 2);
}

static bool has_note(const char *part)
{
    for (size_t i = 0; sgc_comparison_note(last, i); i++)
        if (strstr(sgc_comparison_note(last, i), part))
            return true;
    return false;
}

/* A digit for each tick. With n=1 the model gives its input, and so does the capture "want.csv". */
static const sgc_comparison_info *compare_digits(const char *x, const char *y, const char *first_side)
{
    FILE *log = fopen("log.csv", "w"), *want = fopen("want.csv", "w");
    ck_assert(log && want && strlen(x) == strlen(y) && fputs("x,y\n", log) >= 0 && fputs("y\n", want) >= 0);
    for (; *x; x++, y++)
        ck_assert(fprintf(log, "%c,%c\n", *x, *y) > 0 && fprintf(want, "%c\n", *x) > 0);
    ck_assert(fclose(log) == 0 && fclose(want) == 0);
    sgc_compare_options options = {.sides = {first_side, "log.csv"}, LIST(probe, "y"), LIST(setting, "n=1")};
    options.setting_count = strchr(first_side, '.') ? 0 : 1;
    return compare(options);
}

START_TEST(a_delay_cannot_discard_the_response)
{
    static const struct {
        const char *x, *y;
        int delay;
        unsigned differing;
        const char *note;
    } cases[] = {
        {"000000000000999999", "000000000000000000", 0, 6, "No delay"},        /* dead */
        {"000099999999999999", "999999999999999999", 0, 4, "No delay"},        /* stuck */
        {"090000000000000000", "000000000000000000", 0, 1, "No delay"},        /* deaf to a pulse */
        {"001000000000009090", "000000100000000000", 0, 4, "`delay` 4 takes"}, /* a blip fits by chance */
        {"009000090000900000", "009000090000000000", 0, 1, "repeats"},         /* dies before the last pulse */
        {"00900009000090000900", "00000009000090000900", 0, 1, "repeats"},     /* misses the first */
        {"00900009000090000900", "00090000900009000000", 1, 1, "repeats"},     /* a tick late, and dies */
        {"01230123012301239999", "01230123012301230123", 0, 4, "delay"},       /* follows the ripple alone */
        {"0900900900000000", "0900900000000000", 0, 1, "repeats"},             /* and a long rest follows */
        {"000000999999999999", "000000000999999999", 3, 0, "With a delay of 3 ticks, log.csv"},
        {"999999999999999999", "000999999999999999", 3, 0, "With a delay of 3"},
        {"000000090000000000", "000000000000000900", 8, 0, "With a delay of 8"},
        {"0090500000123456789", "0000000905000001234", 5, 0, "With a delay of 5"}, /* a slope is no repeat */
        {"0123456789", "0001234567", 2, 0, "With a delay of 2"},
    };
    for (size_t i = 0; i < 2 * SGC_COUNT(cases); i++) {
        const sgc_comparison_info *result =
            compare_digits(cases[i / 2].x, cases[i / 2].y, i % 2 ? "want.csv" : "moving_average");
        ck_assert_msg(result->delay == cases[i / 2].delay && result->errors.differing == cases[i / 2].differing &&
                          has_note(cases[i / 2].note),
                      "%s: delay %d, %d differ", cases[i / 2].y, (int)result->delay, (int)result->errors.differing);
    }
}

START_TEST(a_given_delay_that_discards_the_response_is_told)
{
    write_text("log.csv", "x,y\n0,0\n0,0\n0,0\n9,0\n");
    sgc_compare_options options = {LOG_AND_AVERAGE, LIST(setting, "n=1"), .delay_given = true, .delay = 1};
    ck_assert(compare(options)->errors.differing == 0 && has_note("leaves out most of the response of moving_average"));
    options.delay = INT64_MIN;
    ASSERT_REFUSED(sgc_compare(&options, &error), "a delay is at most");
}

START_TEST(a_verdict_on_a_small_part_of_a_side_is_told)
{
    write_text("log.csv", "y\n5\n5\n5\n5\n5\n");
    sgc_compare_options options = {LOG_AND_AVERAGE, LIST(setting, "n=1"), LIST(source, "x=5")};
    ck_assert(compare(options)->errors.samples == 5 && !sgc_comparison_note(last, 0));
    options.duration = "0.1s";
    ck_assert(compare(options)->errors.samples == 5 && has_note("only 5 of the 100 ticks of moving_average"));
    options.duration = NULL;
    options.skip = 3;
    ck_assert(compare(options)->errors.samples == 2 && has_note("only 2 of the 5 ticks of log.csv"));
}

START_TEST(what_is_null_is_refused)
{
    sgc_compare_options options = {.sides = {"iir3", NULL}};
    ASSERT_REFUSED(sgc_compare(NULL, &error), "two sides");
    ASSERT_REFUSED(sgc_compare(&options, &error), "sides[1]");
    options = (sgc_compare_options){.sides = {"iir3", "iir3"}, .setting_count = 1};
    ASSERT_REFUSED(sgc_compare(&options, &error), "settings[0]");
    options = (sgc_compare_options){.sides = {"iir3", "iir3"}, LIST(source, "x=1", NULL)};
    ASSERT_REFUSED(sgc_compare(&options, &error), "sources[1]");
    options = (sgc_compare_options){.sides = {"iir3", "iir3"}, .probe_count = 1};
    ASSERT_REFUSED(sgc_compare(&options, &error), "probes[0]");
    ck_assert(!sgc_comparison_describe(NULL) && !sgc_comparison_note(NULL, 0));
    ASSERT_REFUSED(sgc_comparison_save_witness(NULL, "w.csv", &error), "no witness");
    compare((sgc_compare_options){.sides = {"iir3", "biquad"}, LIST(source, "x=900"), .duration = "1s"});
    ASSERT_REFUSED(sgc_comparison_save_witness(last, NULL, &error), "name of a file");
}

START_TEST(only_the_channels_in_use_must_be_filled)
{
    const sgc_compare_options options = {LOG_AND_AVERAGE, LIST(setting, "n=1")};
    write_text("log.csv", "x,spare,y\n1,7,1\n5,,5\n2,8,2\n");
    const sgc_comparison_info *result = compare(options);
    ck_assert(result->errors.samples == 3 && result->errors.differing == 0);
    write_text("log.csv", "x,spare,y\n1,7,1\n5,7,\n2,8,2\n");
    ASSERT_REFUSED(sgc_compare(&options, &error), "log.csv:3: no value in column 3");
    write_text("log.csv", "x,spare,y\n1,7,1\n,7,5\n2,8,2\n");
    ASSERT_REFUSED(sgc_compare(&options, &error), "log.csv:3: no value in column 1");
}

START_TEST(lost_rows_are_left_out_and_another_rate_is_told)
{
    /* The input holds for five ticks, so that interpolation mends it. */
    write_log((module){{10, CARRY, 0, 0}, 1000, 2, .hz = 205, .lost_every = 10});
    const sgc_comparison_info *result = compare((sgc_compare_options){LOG_AND_AVERAGE, .rate = "205"});
    ck_assert(result->delay == 2 && result->errors.differing == 0 && result->errors.samples == 898);
    write_log((module){{10, CARRY, 0, 0}, 1000, 2, .hz = 205});
    ck_assert(compare((sgc_compare_options){LOG_AND_AVERAGE})->errors.differing > 0);
    ASSERT_CONTAINS(sgc_comparison_note(last, 1), "at 205 Hz on average");
    ck_assert(compare((sgc_compare_options){LOG_AND_AVERAGE, .hints = "time=none"})->errors.differing == 0);
}

START_TEST(columns_go_by_name_by_order_or_as_told)
{
    write_log((module){{10, CARRY, 0, 0}, 200, .header = "CH1,CH2"});
    ck_assert(compare((sgc_compare_options){LOG_AND_AVERAGE})->errors.differing == 0);
    ASSERT_CONTAINS(sgc_comparison_note(last, 0), "\"CH1\" is taken for input x");
    ASSERT_CONTAINS(sgc_comparison_note(last, 1), "\"CH2\" is taken for output y");
    write_log((module){{10, CARRY, 0, 0}, 200, .header = "y,x"});
    ck_assert(compare((sgc_compare_options){LOG_AND_AVERAGE})->errors.differing > 0);
    const sgc_compare_options told = {LOG_AND_AVERAGE, LIST(source, "x=@log.csv#y"), LIST(probe, "x=y")};
    ck_assert(compare(told)->errors.differing == 0);
}

START_TEST(a_channel_that_is_a_source_drives_no_other_terminal)
{
    write_text("scope.csv", "CH1,other\n5,0\n5,0\n5,0\n5,0\n5,0\n5,0\n");
    const sgc_compare_options second_input = {
        .sides = {"aio22u", "scope.csv"}, LIST(source, "in1=@scope.csv#CH1"), LIST(probe, "6401.2=other")};
    ck_assert(compare(second_input)->errors.max_error == 0 && !sgc_comparison_note(last, 0));
}

START_TEST(two_captures_are_aligned_in_one_unit_and_a_rest_is_told)
{
    write_text("a.csv", "u (V)\n1\n5\n2\n7\n3\n3\n");
    write_text("b.csv", "u (mV)\n0\n1000\n5000\n2000\n7250\n3000\n3000\n3000\n3000\n");
    const sgc_comparison_info *result = compare((sgc_compare_options){.sides = {"a.csv", "b.csv"}});
    ck_assert(result->delay == 1 && result->errors.first_difference == 4 && isnan(result->delay_s));
    ASSERT_NEAR(result->errors.max_error, 0.25, 1e-12);
    ASSERT_CONTAINS(sgc_comparison_note(last, 0), "b.csv goes on");
}

START_TEST(a_witness_differs_at_its_last_tick_and_no_earlier)
{
    for (int trial = 0; trial < 8; trial++) {
        int n = 2 * random_between(4, 50), mode = trial % 3, tolerance = random_between(0, n / 4);
        char length[16], rounding[32];
        snprintf(length, sizeof length, "n=%d", n);
        snprintf(rounding, sizeof rounding, "b.rounding=%s", modes[mode]);
        const sgc_comparison_witness witness =
            compare((sgc_compare_options){.sides = {"moving_average", "moving_average"},
                                          LIST(setting, length, rounding),
                                          .tolerance = tolerance})
                ->witness;
        ck_assert(witness.ticks > 0 && witness.ticks <= witness.origin_ticks);
        average a = {n, CARRY, 0, 0}, b = {n, mode, 0, 0};
        for (size_t tick = 0; tick < witness.ticks; tick++) {
            const double *row = witness.rows + 3 * tick;
            ASSERT_QUIETLY(row[1] == step(&a, row[0]) && row[2] == step(&b, row[0]), "tick %zu", tick);
            ASSERT_QUIETLY((fabs(a.y - b.y) > tolerance) == (tick + 1 == witness.ticks), "tick %zu", tick);
        }
    }
}

SUITE(the_delay_and_the_rounding_of_any_module_are_found, noise_and_an_offset_are_reported_and_do_not_move_the_delay,
      one_wrong_count_is_found_beyond_what_memory_holds_after_a_quiet_start, a_delay_cannot_hide_a_difference,
      a_delay_cannot_discard_the_response, a_given_delay_that_discards_the_response_is_told,
      a_verdict_on_a_small_part_of_a_side_is_told, what_is_null_is_refused, only_the_channels_in_use_must_be_filled,
      lost_rows_are_left_out_and_another_rate_is_told, columns_go_by_name_by_order_or_as_told,
      a_channel_that_is_a_source_drives_no_other_terminal, two_captures_are_aligned_in_one_unit_and_a_rest_is_told,
      a_witness_differs_at_its_last_tick_and_no_earlier)

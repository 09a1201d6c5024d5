#include "7_analyses/sweep/control.h"
#include "support/scenario.h"

#include <sigchain/sweep.h>

#include <gsl/gsl_cdf.h>

#define TEXTS(...) ((const char *const[]){__VA_ARGS__})
#define VARY(...) .vary = TEXTS(__VA_ARGS__), .vary_count = SGC_COUNT(TEXTS(__VA_ARGS__))
#define METRICS(...) .metrics = TEXTS(__VA_ARGS__), .metric_count = SGC_COUNT(TEXTS(__VA_ARGS__))
#define OPTIONS(...) (&(sgc_sweep_options){__VA_ARGS__})

static sgc_sweep *planned(const sgc_scenario *scenario, const sgc_sweep_options *options)
{
    sgc_sweep *sweep = sgc_sweep_new(scenario, options, &error);
    ASSERT_OK(sweep != NULL);
    return keep_until_the_end(sweep);
}

static sgc_sweep *swept(const sgc_scenario *scenario, const sgc_sweep_options *options, unsigned threads)
{
    sgc_sweep *sweep = planned(scenario, options);
    ASSERT_OK(sgc_sweep_run(sweep, threads, &error));
    return sweep;
}

static const sgc_sweep_info *results(const sgc_scenario *scenario, const sgc_sweep_options *options)
{
    return sgc_sweep_describe(swept(scenario, options, 2));
}

static double number_at(const sgc_sweep *sweep, uint64_t point, size_t axis)
{
    sgc_sweep_value value;
    (void)sgc_sweep_setting(sweep, point, axis, &value);
    return value.number;
}

/* What each point sets, with "|" between the points. */
static void assert_changes(const char *model, const sgc_sweep_options *options, const char *wanted)
{
    sgc_sweep *sweep = planned(scenario_of("%s", model), options);
    sgc_error all = {""};
    for (uint64_t point = 1; point <= sgc_sweep_describe(sweep)->points; point++) {
        sgc_sweep_change *changes = sgc_sweep_changes(sweep, point, &error);
        for (const sgc_sweep_change *each = changes; each->key; each++)
            sgc_error_append(&all, "%s%s", each != changes ? "&" : point > 1 ? "|" : "", each->value);
        sgc_sweep_changes_free(changes);
    }
    ck_assert_str_eq(all.message, wanted);
}

static const char *table_of(const sgc_sweep *sweep)
{
    ASSERT_OK(sgc_sweep_save_table(sweep, "table.csv", &error));
    return read_text("table.csv");
}

static void write_rc(void)
{
    write_text("rc.cir", "RC\nV1 in 0\nR1 in out 1k\nC1 out 0 1u\n");
}

START_TEST(each_form_of_values_gives_its_levels)
{
    static const struct {
        const char *model, *vary, *levels;
    } cases[] = {
        {"lowpass2", "setting=2..5", "2|3|4|5"},
        {"lowpass2", "setting = 0 .. 5 : 2", "0|2|4"},
        {"lowpass2", "setting=1..3/10", "1|2|3"},
        {"lowpass2", "setting=3, 0x1 ,9", "3|0x1|9"},
        {"lowpass2", "rate=10..1kHz/3log", "10|100|1000"},
        {"lowpass2", "x=step(0,5),-1", "step(0,5)|-1"},
        {"lowpass2 x<100", "x=+-2.5%", "98|100|102"},
        {"pid_standard tn=200", "tn=+-10%", "180|200|220"},
        {"pid_standard", "tn=1s±50ms/2", "950|1050"},
        {"tf", "delay=0..0.3:100ms", "0|0.1|0.2|0.3"},
        {"tf", "num:1=-0.3..0.1:0.1", "-0.3|-0.2|-0.1|0|0.1"},
        {"tf", "num:1=-0.1..0.2/4", "-0.1|0|0.1|0.2"},
        {"tf", "num:1=+-0.00001%", "0.9999999|1|1.0000001"},
        {"tf den=[2,~3~4]", "den:2=+/-1/2", "[2, 2 4]|[2, 4 4]"},
        {"tf", "den=[1,2],3 4", "[1,2]|3 4"},
        {"aio22u", "gain_error.1=+-0.5%", "-0.5|0|0.5"},
        {"aio22u", "2443.1=+-1%", "31680|32000|32320"},
        {"aio22u pid.tn.1=500", "pid.tn.1=+-20%/2", "400|600"},
        {"aio22u", "circuit.1=../a.cir", "../a.cir"},
    };
    for (size_t i = 0; i < SGC_COUNT(cases); i++)
        assert_changes(cases[i].model, OPTIONS(VARY(cases[i].vary)), cases[i].levels);
    assert_changes("tf den=5~6", OPTIONS(VARY("den:2=1,2", "num=7", "den:1=30,40")), "30 1&7|40 1&7|30 2&7|40 2&7");
}
END_TEST

START_TEST(a_part_varies_about_the_value_that_is_in_effect)
{
    write_text("n.cir", "title\n.param r=2k twice={2*r} unused={2*missing}\n.subckt half a b rr=7\nR1 a b {rr}\n.ends\n"
                        "V1 in 0\nR1 in a {r}\nR2 a out 100 m=2\nX1 out 0 half rr=50\nC1 out 0 4n7\n");
    static const char *const plain = "circuit file=n.cir out=out";
    assert_changes(plain, OPTIONS(VARY("param:r=+-10%/2")), "r=1800|r=2200");
    assert_changes(plain, OPTIONS(VARY("param:twice=+-1%/2")), "twice=3960|twice=4040");
    assert_changes(plain, OPTIONS(VARY("param:x1.RR=+-1/2")), "X1.rr=49|X1.rr=51");
    assert_changes(plain, OPTIONS(VARY("param:X1.R*=+-2%/2")), "X1.R1=49|X1.R1=51");
    assert_changes(plain, OPTIONS(VARY("param:C1=+-0.3n/2")), "C1=4.4e-09|C1=5e-09");
    assert_changes(plain, OPTIONS(VARY("param:R*=+-1%/2")),
                   "R1=1980 R2=99|R1=1980 R2=101|R1=2020 R2=99|R1=2020 R2=101");
    assert_changes("aio22u circuit.2=n.cir circuit_out.2=out circuit_param.2=r=1k",
                   OPTIONS(VARY("circuit_param.2:R1=+-5%/2")), "r=1k R1=950|r=1k R1=1050");
    ASSERT_REFUSED(sgc_sweep_new(scenario_of("%s", plain), OPTIONS(VARY("param:unused=+-1%")), &error),
                   "no value of its own");
}
END_TEST

START_TEST(mistakes_are_refused_before_anything_runs)
{
    static const struct {
        const char *model, *vary, *metric, *message;
    } cases[] = {
        {"lowpass2", "setting", "y.max", "write KEY=VALUES"},
        {"lowpass2", "seting=1", "y.max", "did you mean \"setting\""},
        {"lowpass2", "setting=", "y.max", "a value is missing"},
        {"lowpass2", "setting=1,3..5", "y.max", "a list holds single values"},
        {"lowpass2", "setting=3..1", "y.max", "must rise"},
        {"lowpass2", "setting=1..3:0.5", "y.max", "a whole number above 0"},
        {"lowpass2", "setting=1..3/1", "y.max", "a count of 2 or more"},
        {"lowpass2", "setting=0..3/4log", "y.max", "above 0"},
        {"lowpass2", "setting=3+-1%", "y.max", "not two whole numbers"},
        {"lowpass2", "setting=1..3/3sigma", "y.max", "give a number of samples"},
        {"lowpass2", "setting=0..1e15", "y.max", "at most 1000000"},
        {"lowpass2", "setting:1=2", "y.max", "has no parts"},
        {"lowpass2", "y=1", "y.max", "an output"},
        {"tf", "delay=0..1", "y.max", "add a step"},
        {"tf", "delay=+-5%", "y.max", "no room to vary"},
        {"tf", "den=1..2", "y.max", "not one number"},
        {"tf", "den:3=1", "y.max", "no number in place 3"},
        {"tf", "den:1=1 2", "y.max", "not a number"},
        {"tf", "den:1=-1e308..1e308/3", "y.max", "too wide"},
        {"circuit", "param:R1=1", "y.max", "no netlist"},
        {"circuit file=rc.cir", "param:L*=+-1%", "y.max", "unknown part or parameter \"L*\""},
        {"circuit file=rc.cir", "param:R1=1 C1=2", "y.max", "not a number"},
        {"aio22u", "slope.1=1", "out1.max", "read-only"},
        {"tf", "num=1", "y", "add a measure"},
        {"tf", "num=1", "y.maxx", "did you mean \"max\""},
        {"tf", "num=1", "bode.cutof_hz", "did you mean \"bode.cutoff_hz\""},
        {"tf", "num=1", "bode.gain_db < 3", "give a frequency"},
        {"tf", "num=1", "bode.cutoff_hz 3", "come \"at\" and a limit"},
        {"tf", "num=1", "step.rise_s at 1Hz", "takes no \"at\""},
        {"tf", "num=1", "step.rise_s from 1s", "no window"},
        {"tf", "num=1", "step.rise_s < 1V", "cannot be converted"},
    };
    write_rc();
    for (size_t i = 0; i < SGC_COUNT(cases); i++)
        ASSERT_REFUSED(sgc_sweep_new(scenario_of("%s", cases[i].model),
                                     OPTIONS(VARY(cases[i].vary), METRICS(cases[i].metric)), &error),
                       cases[i].message);
    const sgc_scenario *tf = scenario_of("tf");
    ASSERT_REFUSED(sgc_sweep_new(scenario_of("aio22u"), OPTIONS(VARY("filter.1=1", "2420.1=2")), &error),
                   "varied already");
    ASSERT_REFUSED(sgc_sweep_new(tf, OPTIONS(VARY("den=1", "den:1=2")), &error), "varied already");
    ASSERT_REFUSED(sgc_sweep_new(tf, OPTIONS(VARY("num=1,2"), .samples = 5), &error), "nothing to draw");
    ASSERT_REFUSED(sgc_sweep_new(tf, OPTIONS(METRICS("y.max", "y.max")), &error), "given twice");
    ASSERT_REFUSED(sgc_sweep_new(tf, OPTIONS(METRICS("y.max"), .loop = "x"), &error), "no metric of bode");
    ASSERT_REFUSED(sgc_sweep_new(tf, OPTIONS(.shard = 3, .shards = 2), &error), "counted from 1");
}
END_TEST

START_TEST(the_size_is_limited_for_each_shard_and_cannot_wrap)
{
    const sgc_scenario *biquad = scenario_of("biquad");
    ck_assert_uint_eq(sgc_sweep_describe(planned(biquad, OPTIONS(VARY("b0=1..1000", "b1=1..1000"))))->row_count,
                      1000000);
    ASSERT_REFUSED(sgc_sweep_new(biquad, OPTIONS(VARY("b0=1..1000", "b1=1..1001")), &error), "2 shards or more");
    sgc_sweep *half = planned(biquad, OPTIONS(VARY("b0=1..1000", "b1=1..1001"), .shard = 2, .shards = 2));
    ck_assert_uint_eq(sgc_sweep_describe(half)->row_count, 500500);
    ASSERT_REFUSED(
        sgc_sweep_new(biquad, OPTIONS(VARY("b0=1..65536", "b1=1..65536", "b2=1..65536", "a1=1..65536")), &error),
        "1.84467e+19 points");
    ASSERT_REFUSED(sgc_sweep_new(biquad, OPTIONS(VARY("b0=1..9"), .samples = UINT64_MAX), &error), "at most 1000000");
}
END_TEST

START_TEST(the_corners_of_an_rc_filter_have_their_closed_forms)
{
    write_rc();
    sgc_sweep *sweep = swept(scenario_of("circuit file=rc.cir out=out"),
                             OPTIONS(VARY("param:R1=+-1%", "param:C1=+-10%"),
                                     METRICS("bode.cutoff_hz = 160Hz +- 10%", "bode.gain_db at 1kHz",
                                             "bode.phase_deg at 50", "step.rise_s < 3ms")),
                             2);
    const sgc_sweep_info *info = sgc_sweep_describe(sweep);
    ck_assert_uint_eq(info->row_count, 9);
    for (const sgc_sweep_row *row = info->rows; row != info->rows + 9; row++) {
        double tau = number_at(sweep, row->point, 0) * number_at(sweep, row->point, 1), hz = 1 / (2 * M_PI * tau);
        ASSERT_NEAR(row->values[0], hz, 0.01);
        ASSERT_NEAR(row->values[1], -10 * log10(1 + pow(1000 / hz, 2)), 1e-6);
        ASSERT_NEAR(row->values[2], -atan(50 / hz) * 180 / M_PI, 1e-6);
        ASSERT_NEAR(row->values[3], tau * log(9), 2e-3 * tau);
        ck_assert_int_eq(row->verdict, hz > 176 || hz < 144 ? SGC_SWEEP_FAILED : SGC_SWEEP_PASSED);
    }
    ck_assert_uint_eq(info->worst, 0);
    ASSERT_NEAR(info->rows[0].margin, (176 - 1 / (2 * M_PI * 990 * 0.9e-6)) / 16, 1e-3);
    ck_assert_uint_eq(info->metrics[0].highest, 0);
    ck_assert_uint_eq(info->metrics[0].lowest, 8);
    ck_assert_uint_eq(info->metrics[0].failed, 3);
}
END_TEST

/* k/(s (s + 1) (s + 2)) has a gain margin of 6/k, and k/(s + 1) none. */
START_TEST(the_least_margin_is_the_worst)
{
    const sgc_sweep_info *info =
        results(scenario_of("tf den=1~3~2~0"), OPTIONS(VARY("num=1,3,2"), METRICS("bode.gain_margin")));
    ASSERT_NEAR(info->rows[0].values[0], 6, 1e-6);
    ASSERT_NEAR(info->rows[1].values[0], 2, 1e-6);
    ck_assert_uint_eq(info->worst, 1);
    info = results(scenario_of("tf"),
                   OPTIONS(VARY("num=2,0.5"), METRICS("bode.gain_margin > 2", "bode.phase_margin_deg > 45")));
    ck_assert_int_eq(info->rows[0].verdict, SGC_SWEEP_PASSED);
    ASSERT_NEAR(info->rows[0].values[1], 120, 1e-4);
    ck_assert_str_eq(info->rows[1].message, "expected bode.phase_margin_deg > 45, measured none");
    ck_assert_uint_eq(info->worst, 1);
}
END_TEST

START_TEST(every_point_is_a_row_with_its_reason)
{
    sgc_scenario *scenario = scenario_of("lowpass2");
    ASSERT_OK(sgc_scenario_set_duration(scenario, "0.1s", &error) &&
              sgc_scenario_expect(scenario, "y.final < 6", &error));
    const sgc_sweep_info *info = results(scenario, OPTIONS(VARY("setting=0,7", "x=5,6,@missing.csv,@-")));
    static const sgc_sweep_verdict wanted[] = {SGC_SWEEP_PASSED, SGC_SWEEP_FAILED, SGC_SWEEP_ERROR, SGC_SWEEP_REFUSED,
                                               SGC_SWEEP_REFUSED};
    static const char *const reasons[] = {"", "expected y.final < 6, measured 6 counts", "missing.csv", "read anew",
                                          "setting=7"};
    for (size_t i = 0; i < SGC_COUNT(wanted); i++) {
        ck_assert_int_eq(info->rows[i].verdict, wanted[i]);
        ASSERT_CONTAINS(info->rows[i].message, reasons[i]);
    }
    ck_assert_uint_eq(info->counts[SGC_SWEEP_REFUSED], 5);
    ck_assert_uint_eq(info->worst, 2);
    info = results(scenario, OPTIONS(VARY("x=6"), METRICS("y.max"), .no_expectations = true));
    ck_assert_uint_eq(info->metric_count, 1);
    ck_assert_uint_eq(info->counts[SGC_SWEEP_PASSED], 1);
}
END_TEST

START_TEST(a_point_can_resolve_a_conflict_of_the_settings_before_it)
{
    const sgc_sweep_info *info =
        results(scenario_of("tf num=1~0~0"), OPTIONS(VARY("den=1 1,1 2 1"), METRICS("bode.gain_db at 1MHz")));
    ck_assert_int_eq(info->rows[0].verdict, SGC_SWEEP_REFUSED);
    ASSERT_NEAR(info->rows[1].values[0], 0, 1e-6);
}
END_TEST

static int by_size(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

/* Kolmogorov and Smirnov's bound for a level of 0.1 %, and 3.3 standard errors for the rest. */
START_TEST(draws_follow_their_distributions_and_are_independent)
{
    enum { N = 4000 };
    static double shares[3][N];
    sgc_sweep *sweep =
        planned(scenario_of("tf den=1~1~1"),
                OPTIONS(VARY("den:1=2..6", "den:2=1..100/log", "den:3=10+-20%/2sigma"), .samples = N, .seed = 1));
    sgc_sweep *dice = planned(scenario_of("lowpass2"), OPTIONS(VARY("setting=1..4"), .samples = N));
    double product = 0, faces[4] = {0}, tail = gsl_cdf_ugaussian_Q(2);
    for (size_t i = 0; i < N; i++) {
        shares[0][i] = (number_at(sweep, i + 1, 0) - 2) / 4;
        shares[1][i] = log10(number_at(sweep, i + 1, 1)) / 2;
        shares[2][i] = (gsl_cdf_ugaussian_P(number_at(sweep, i + 1, 2) - 10) - tail) / (1 - 2 * tail);
        product += 12 * (shares[0][i] - 0.5) * (shares[1][i] - 0.5) / N;
        faces[(size_t)number_at(dice, i + 1, 0) - 1]++;
    }
    ASSERT_NEAR(product, 0, 3.3 / sqrt(N));
    for (size_t face = 0; face < 4; face++)
        ASSERT_NEAR(faces[face], N / 4.0, 3.3 * sqrt(N * 3 / 16.0));
    for (size_t k = 0; k < 3; k++) {
        qsort(shares[k], N, sizeof(double), by_size);
        ck_assert(shares[k][0] >= 0 && shares[k][N - 1] <= 1);
        for (size_t i = 0; i < N; i++)
            ASSERT_QUIETLY(fabs(shares[k][i] - (i + 0.5) / N) < 1.95 / sqrt(N), "axis %zu, draw %zu", k, i);
    }
}
END_TEST

START_TEST(a_draw_depends_on_seed_sample_and_name_alone)
{
    const sgc_scenario *tf = scenario_of("tf");
    sgc_sweep *alone = planned(tf, OPTIONS(VARY("den:1=1..2"), .samples = 5, .seed = 7));
    sgc_sweep *among = planned(tf, OPTIONS(VARY("delay=0..1", "den:1=1..2", "num=1,2"), .samples = 50, .seed = 7));
    sgc_sweep *other = planned(tf, OPTIONS(VARY("den:1=1..2"), .samples = 5, .seed = 8));
    for (uint64_t sample = 1; sample <= 5; sample++) {
        ck_assert_double_eq(number_at(among, 2 * sample - 1, 1), number_at(alone, sample, 0));
        ck_assert_double_eq(number_at(among, 2 * sample, 1), number_at(alone, sample, 0));
        ck_assert_double_ne(number_at(other, sample, 0), number_at(alone, sample, 0));
    }
}
END_TEST

/* A device, a netlist and noise, with points that pass, fail and are refused. */
static sgc_sweep *mixed(unsigned threads, uint64_t shard, uint64_t shards)
{
    write_rc();
    sgc_scenario *scenario = scenario_of("aio22u circuit.1=rc.cir circuit_out.1=out noise.1=0.01 in1<5+sine(4,200)");
    ASSERT_OK(sgc_scenario_set_duration(scenario, "50ms", &error));
    return swept(scenario,
                 OPTIONS(VARY("filter.1=0,1,7", "circuit_param.1:C1=+-50%", "seed=1..1000"),
                         METRICS("input.1.swing < 11500", "input.1.max_error"), .samples = 7, .shard = shard,
                         .shards = shards),
                 threads);
}

START_TEST(any_number_of_threads_gives_the_same_bytes)
{
    const char *alone = table_of(mixed(1, 0, 0));
    ASSERT_CONTAINS(alone, ",passed,");
    ASSERT_CONTAINS(alone, ",failed,");
    ASSERT_CONTAINS(alone, ",refused,");
    for (unsigned threads = 2; threads <= 32; threads *= 4)
        ASSERT_QUIETLY(strcmp(table_of(mixed(threads, 0, 0)), alone) == 0, "%u threads differ", threads);
}
END_TEST

START_TEST(the_shards_together_are_the_whole)
{
    const char *whole = table_of(mixed(2, 0, 0));
    for (uint64_t shards = 2; shards <= 32; shards *= 4) {
        const char *next[32];
        size_t rows = 0;
        for (uint64_t i = 0; i < shards; i++) {
            next[i] = strchr(table_of(mixed(2, i + 1, shards)), '\n') + 1;
            rows += count_lines(next[i]);
        }
        ck_assert_uint_eq(rows, 21);
        const char *line = strchr(whole, '\n') + 1;
        for (size_t i = 0, length; i < rows; i++, line += length) {
            length = strcspn(line, "\n") + 1;
            ck_assert_mem_eq(next[i % shards], line, length);
            next[i % shards] += length;
        }
    }
}
END_TEST

static void count_on(void *context, size_t done)
{
    size_t *calls = context;
    *calls += done == *calls + 1;
}

START_TEST(progress_counts_each_row_once)
{
    size_t calls = 0;
    sgc_sweep *sweep =
        sgc_sweep_new(scenario_of("tf"), OPTIONS(VARY("num:1=1..50:1"), METRICS("bode.dc_gain")), &error);
    ASSERT_REFUSED(sgc_sweep_save_table(sweep, "early.csv", &error), "has not been run");
    ASSERT_OK(sgc_sweep_run_watched(sweep, 4, count_on, &calls, &error));
    ck_assert_uint_eq(calls, 50);
    ASSERT_REFUSED(sgc_sweep_run(sweep, 4, &error), "run once");
    sgc_sweep_free(sweep);
}
END_TEST

SUITE(each_form_of_values_gives_its_levels, a_part_varies_about_the_value_that_is_in_effect,
      mistakes_are_refused_before_anything_runs, the_size_is_limited_for_each_shard_and_cannot_wrap,
      the_corners_of_an_rc_filter_have_their_closed_forms, the_least_margin_is_the_worst,
      every_point_is_a_row_with_its_reason, a_point_can_resolve_a_conflict_of_the_settings_before_it,
      draws_follow_their_distributions_and_are_independent, a_draw_depends_on_seed_sample_and_name_alone,
      any_number_of_threads_gives_the_same_bytes, the_shards_together_are_the_whole, progress_counts_each_row_once)

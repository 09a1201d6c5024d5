#include "support/support.h"

#include <sigchain/tuning.h>

#include <complex.h>

/* From the partial fractions, and so not for equal lags. */
static double step_response(const sgc_lag_plant *plant, double t)
{
    if (t <= 0)
        return 0;
    if (plant->a2 == 0)
        return 1 - exp(-t / plant->a1);
    double complex root = csqrt(plant->a1 * plant->a1 - 4 * plant->a2);
    double complex p = (root - plant->a1) / (2 * plant->a2), q = (-root - plant->a1) / (2 * plant->a2);
    return creal(1 + (q * cexp(p * t) - p * cexp(q * t)) / (p - q));
}

static double uniform(double low, double high)
{
    return low + (high - low) * random_between(0, 1000000) / 1e6;
}

static double one_step(double t)
{
    return t < 10 ? 20 : 60;
}

static double square(double t)
{
    return fmod(t, 24) < 12 ? 20 : 60;
}

static double bits(double t)
{
    return fmod(pow(floor(t / 3), 2), 11) < 4 ? 20 : 60;
}

static double chirp(double t)
{
    return 20 + 30 * sin(t * t / 150);
}

typedef struct {
    double (*input)(double t);
    size_t rows; /* in about 100 s */
    bool uneven;
    double noise; /* the largest, of a uniform one */
} experiment;

/* Adds up a step response for each change of the input. */
static const char *record(sgc_lag_plant plant, experiment how)
{
    struct {
        double t, size;
    } *steps = keep_until_the_end(calloc(how.rows, sizeof *steps));
    FILE *file = fopen("plant.csv", "w");
    ck_assert(file && steps);
    fputs("time,valve (%),level (m)\n", file);
    double t = 0, before = how.input(0);
    for (size_t row = 0, count = 0; row < how.rows; row++) {
        double input = how.input(t), output = plant.offset + plant.gain * how.input(0) + uniform(-how.noise, how.noise);
        if (input != before) {
            steps[count].t = t;
            steps[count++].size = input - before;
        }
        for (size_t i = 0; i < count; i++)
            output += plant.gain * steps[i].size * step_response(&plant, t - steps[i].t - plant.dead_time_s);
        fprintf(file, "%.12g,%.12g,%.12g\n", t, input, output);
        before = input;
        t += 100.0 / (double)how.rows * (how.uneven ? uniform(0.2, 1.8) : 1);
    }
    ck_assert_int_eq(fclose(file), 0);
    return "plant.csv";
}

static sgc_plant_fit *fit_of(const char *path, sgc_plant_fit_options options)
{
    sgc_plant_fit *fit = sgc_plant_fit_new(path, &options, &error);
    ASSERT_OK(fit);
    return keep_until_the_end(fit);
}

static void assert_plant(const sgc_lag_plant *have, const sgc_lag_plant *want, double share)
{
    ASSERT_NEAR(have->gain, want->gain, share * fabs(want->gain));
    ASSERT_NEAR(have->offset, want->offset, share * 40 * fabs(want->gain));
    ASSERT_NEAR(have->a1, want->a1, share * want->a1);
    ASSERT_NEAR(have->a2, want->a2, share * want->a2);
    ASSERT_NEAR(have->dead_time_s, want->dead_time_s, share * want->a1);
}

static const sgc_lag_plant tank = {.gain = 0.05, .offset = 1, .a1 = 8, .dead_time_s = 2.3};

START_TEST(random_plants_are_found_from_any_input_and_uneven_steps)
{
    double (*const inputs[])(double) = {one_step, square, bits, chirp};
    for (int i = 0; i < 48; i++) {
        double t = uniform(0.7, 5), damping = i % 3 == 1 ? uniform(1.05, 2) : uniform(0.05, 0.95);
        sgc_lag_plant plant = {.gain = pow(10, uniform(-4, 4)) * (random_between(0, 1) ? 1 : -1),
                               .a1 = i % 3 ? 2 * damping * t : 2 * t,
                               .a2 = i % 3 ? t * t : 0,
                               .dead_time_s = i % 5 ? uniform(0, 20) : 0};
        plant.offset = plant.gain * uniform(-100, 100);
        const char *path = record(plant, (experiment){inputs[i % 4], 300, true, 0});
        assert_plant(&fit_of(path, (sgc_plant_fit_options){0})->plant, &plant, 1e-5);
    }
}
END_TEST

START_TEST(the_standard_errors_are_the_scatter_of_repeated_fits)
{
    enum { FITS = 40 };
    double squares[4] = {0};
    for (int i = 0; i < FITS; i++) {
        const sgc_plant_fit *fit =
            fit_of(record(tank, (experiment){square, 200, true, 0.1}), (sgc_plant_fit_options){0});
        ASSERT_NEAR(fit->plant.a2, 0, 0);
        ASSERT_NEAR(fit->rms_error, 0.1 / sqrt(3), 0.008);
        squares[0] += pow((fit->plant.gain - tank.gain) / fit->uncertainty.gain, 2);
        squares[1] += pow((fit->plant.offset - tank.offset) / fit->uncertainty.offset, 2);
        squares[2] += pow((fit->plant.a1 - tank.a1) / fit->uncertainty.a1, 2);
        squares[3] += pow((fit->plant.dead_time_s - tank.dead_time_s) / fit->uncertainty.dead_time_s, 2);
    }
    /* Three standard deviations of a chi distribution. */
    for (size_t k = 0; k < SGC_COUNT(squares); k++)
        ASSERT_NEAR(sqrt(squares[k] / FITS), 1, 3 / sqrt(2 * FITS));
}
END_TEST

START_TEST(a_long_recording_is_averaged)
{
    const sgc_plant_fit *fit =
        fit_of(record(tank, (experiment){square, 40001, true, 0.02}), (sgc_plant_fit_options){.order = 1});
    ck_assert_uint_eq(fit->rows, 40001);
    ck_assert_uint_eq(fit->count, 5001);
    ASSERT_CONTAINS(sgc_plant_fit_note(fit, 0), "means of 8 rows");
    assert_plant(&fit->plant, &tank, 1e-3);
}
END_TEST

START_TEST(the_order_and_the_columns_can_be_chosen)
{
    sgc_lag_plant plant = {.gain = 2, .a1 = 9, .a2 = 18};
    const char *path = record(plant, (experiment){one_step, 200, false, 0});
    const sgc_plant_fit *fit = fit_of(path, (sgc_plant_fit_options){.output = "Level", .order = 1});
    ck_assert_str_eq(fit->input.name, "valve");
    ck_assert_str_eq(fit->output.unit, "m");
    ASSERT_NEAR(fit->plant.a2, 0, 0);
    /* From SciPy's least_squares, which also has a shallower minimum at 7.288 and 2.067. */
    ASSERT_NEAR(fit->plant.a1, 7.4398865, 1e-4);
    ASSERT_NEAR(fit->plant.dead_time_s, 1.8987144, 1e-4);
    double lags_s[2];
    ck_assert(sgc_lag_plant_lags(&fit_of(path, (sgc_plant_fit_options){0})->plant, lags_s));
    ASSERT_NEAR(lags_s[0], 6, 1e-4);
    ASSERT_NEAR(lags_s[1], 3, 1e-4);
    ASSERT_REFUSED(sgc_plant_fit_new(path, &(sgc_plant_fit_options){.input = "level", .output = "2"}, &error), "both");
    ASSERT_REFUSED(sgc_plant_fit_new(path, &(sgc_plant_fit_options){.input = "flow"}, &error), "valve");
    ASSERT_REFUSED(sgc_plant_fit_new(path, &(sgc_plant_fit_options){.rate_hz = 1}, &error), "its own times");
    ASSERT_REFUSED(sgc_plant_fit_new(path, &(sgc_plant_fit_options){.order = 3}, &error), "1 or 2");
}
END_TEST

START_TEST(rows_without_times_need_a_rate)
{
    FILE *file = fopen("rows.csv", "w");
    ck_assert(file);
    fputs("u,y\n", file);
    for (int i = 0; i < 60; i++)
        fprintf(file, "%d,%.9f\n", i >= 5, i > 5 ? 1 - exp((5 - i) / 8.0) : 0);
    ck_assert_int_eq(fclose(file), 0);
    ASSERT_REFUSED(sgc_plant_fit_new("rows.csv", NULL, &error), "`rate_hz`");
    ASSERT_NEAR(fit_of("rows.csv", (sgc_plant_fit_options){.rate_hz = 100})->plant.a1, 0.08, 1e-6);
}
END_TEST

static double constant(double t)
{
    (void)t;
    return 20;
}

static void assert_unfounded(sgc_lag_plant plant, experiment how, const char *why)
{
    ASSERT_REFUSED(sgc_plant_fit_new(record(plant, how), NULL, &error), why);
    ASSERT_CONTAINS(error.message, "plant.csv: ");
}

START_TEST(a_recording_that_tells_nothing_is_refused)
{
    assert_unfounded(tank, (experiment){constant, 100, false, 0.1}, "\"valve\" is 20 throughout");
    assert_unfounded(tank, (experiment){square, 15, false, 0}, "needs 16 rows");
    assert_unfounded((sgc_lag_plant){.a1 = 1, .offset = 3}, (experiment){square, 100, false, 0}, "is 3 throughout");
    for (int i = 0; i < 10; i++)
        assert_unfounded((sgc_lag_plant){.a1 = 1}, (experiment){bits, 100, true, 1}, "does not follow");
    assert_unfounded((sgc_lag_plant){.gain = 4, .a1 = 400}, (experiment){one_step, 100, false, 0.001}, "level off");
    assert_unfounded((sgc_lag_plant){.gain = 1e200, .a1 = 5}, (experiment){one_step, 100, false, 0}, "scale it");
    write_text("one.csv", "t,y\n0,1\n1,2\n");
    ASSERT_REFUSED(sgc_plant_fit_new("one.csv", NULL, &error), "two columns");
}
END_TEST

static const char *first_note(sgc_lag_plant plant, experiment how)
{
    const char *note = sgc_plant_fit_note(fit_of(record(plant, how), (sgc_plant_fit_options){0}), 0);
    return note ? note : "none";
}

START_TEST(a_weak_recording_gets_a_note)
{
    ck_assert_str_eq(first_note(tank, (experiment){square, 200, false, 0.01}), "none");
    ASSERT_CONTAINS(first_note(tank, (experiment){square, 400, false, 0.4}), "explains only");
    ASSERT_CONTAINS(first_note((sgc_lag_plant){.gain = 1, .a1 = 50}, (experiment){one_step, 100, false, 0.01}),
                    "extrapolated");
    ASSERT_CONTAINS(first_note((sgc_lag_plant){.gain = 1, .a1 = 0.01}, (experiment){square, 100, false, 0.01}),
                    "faster than the samples");
}
END_TEST

SUITE(random_plants_are_found_from_any_input_and_uneven_steps, the_standard_errors_are_the_scatter_of_repeated_fits,
      a_long_recording_is_averaged, the_order_and_the_columns_can_be_chosen, rows_without_times_need_a_rate,
      a_recording_that_tells_nothing_is_refused, a_weak_recording_gets_a_note)

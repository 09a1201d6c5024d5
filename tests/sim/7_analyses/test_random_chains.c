/* Hostile inputs within the safe range must never take a chain's fixed-point code past its bound. */
#include "support/support.h"

#include "7_analyses/prove/chain.h"

#include <math.h>
#include <stdio.h>

enum { CHAINS = 60, HOSTILE_TICKS = 2000 };

#define ONE_OF(...) ((const char *[]){__VA_ARGS__}[random_between(0, SGC_COUNT(((const char *[]){__VA_ARGS__})) - 1)])

static const char *any_rounding(void)
{
    return ONE_OF("floor", "zero", "nearest", "carry");
}

static const char *any_rate(void)
{
    return ONE_OF("50", "100", "100", "200", "250");
}

static void write_biquad(FILE *file)
{
    double radius = random_between(30, 93) / 100.0, angle = random_between(10, 250) / 100.0;
    int a1 = (int)(2 * radius * cos(angle) * 16384), a2 = (int)(-radius * radius * 16384);
    int b = random_between(50, 4000), zero = random_between(-2, 2);
    fprintf(file, "type = biquad\nb0 = %d\nb1 = %d\nb2 = %d\na1 = %d\na2 = %d\n", b, zero * b, b, a1, a2);
    fprintf(file, "rounding = %s\n", any_rounding());
}

static void write_block(FILE *file)
{
    int kind = random_between(0, 6), n = random_between(2, 9);
    if (kind == 0)
        fprintf(file, "type = lowpass2\nsetting = %d\n", random_between(1, 6));
    else if (kind == 1)
        write_biquad(file);
    else if (kind == 2)
        fprintf(file, "type = iir3\nrounding = %s\n", any_rounding());
    else if (kind == 3 || kind == 4)
        fprintf(file, "type = %s_average\nn = %d\nrounding = %s\n", kind == 3 ? "moving" : "block", n, any_rounding());
    else if (kind == 5)
        fprintf(file, "type = boxcar\nn = %d\n", n);
    else
        fprintf(file, "type = balance\nref_max = %d\n", random_between(30000, 32767));
    fprintf(file, "rate = %s\n", any_rate());
}

static void write_plant(FILE *file)
{
    const char *den = ONE_OF("0.05 1", "0.2 1", "0.001 0.02 1");
    fprintf(file, "type = tf\nden = %s\ndelay = %s\n", den, ONE_OF("0", "0", "10ms", "23ms"));
}

/* Each stage is named sN, takes counts at x and gives about as many at y. */
static void write_device(FILE *file, int stage, const char *source)
{
    int kind = random_between(0, 3);
    fprintf(file, "[model v%d]\ntype = tf\nnum = 0.0003\nx = %s\n", stage, source);
    fprintf(file, "[model d%d]\n%s = v%d.y\n", stage, kind == 3 ? "x" : "in1", stage);
    if (kind == 0)
        fprintf(file, "type = aio22u\nrange.1 = 2\nfilter.1 = %d\n", random_between(0, 6));
    else if (kind == 1)
        fputs("type = ai08dp\n", file);
    else if (kind == 2)
        fprintf(file, "type = rm221\nslot.1 = rm221-1\nrange.1 = bipolar\naverage.1 = %d\n", random_between(1, 4));
    else
        fprintf(file, "type = adc\nbits = %d\nlow = -10\ncoding = signed\nrate = 100\n", random_between(8, 16));
    fprintf(file, "[model s%d]\ntype = tf\nx = d%d.%s\n", stage, stage, kind == 3 ? "y" : "6401.1");
}

static void write_loop(FILE *file, int stage, const char *source)
{
    fprintf(file, "[model c%d]\ntype = pid_standard\nmin = -32768\nw = %s\nx = f%d.y\n", stage, source, stage);
    fprintf(file, "kpm = %d\n", random_between(100, 600));
    fprintf(file, "tn = %d\n", random_between(150, 500));
    fprintf(file, "ts = %s\n[model s%d]\nx = c%d.y\n", ONE_OF("5", "10", "20"), stage, stage);
    write_plant(file);
    fprintf(file, "[model f%d]\nx = s%d.y\n", stage, stage);
    write_block(file);
}

static void write_stage(FILE *file, int stage)
{
    char source[64];
    int length = snprintf(source, sizeof source, "%ss%d.y", ONE_OF("", "", "0.7*", "-1*", "1.5*"), stage - 1);
    if (random_between(0, 3) == 0)
        snprintf(source + length, sizeof source - (size_t)length, " - 0.25*s%d.y + 100", random_between(0, stage - 1));
    int kind = random_between(0, 7);
    if (kind < 2) {
        (kind ? write_device : write_loop)(file, stage, source);
        return;
    }
    fprintf(file, "[model s%d]\nx = %s\n", stage, source);
    (kind == 2 ? write_plant : write_block)(file);
}

static sgc_scenario *random_chain(int stages)
{
    FILE *file = fopen("chain.ini", "w");
    ck_assert_ptr_nonnull(file);
    fprintf(file, "[run]\nduration = 1s\nrate = 100\n[model s0]\nx = %d\n", random_between(-500, 500));
    write_block(file);
    for (int stage = 1; stage < stages; stage++)
        write_stage(file, stage);
    ck_assert_int_eq(fclose(file), 0);
    sgc_scenario *scenario = sgc_scenario_load("chain.ini", &error);
    ck_assert_msg(scenario, "%s\n%s", error.message, read_text("chain.ini"));
    return scenario;
}

/* The ends of the range, values near rest and any others, each held for a short time or a long one. */
static sgc_outcome make_hostile(const sgc_witness_request *request, sgc_input_sequence *sequence, sgc_error *failure)
{
    *sequence =
        (sgc_input_sequence){request->wait, sgc_allocate(HOSTILE_TICKS, sizeof(double), failure), HOSTILE_TICKS};
    for (size_t i = 0; sequence->values && i < HOSTILE_TICKS;) {
        double value = random_hostile((int32_t)request->input.low, (int32_t)request->input.high);
        for (int held = random_between(0, 9) ? 1 : random_between(2, 60); held > 0 && i < HOSTILE_TICKS; held--)
            sequence->values[i++] = value;
    }
    return sgc_outcome_of(sequence->values != NULL);
}

/* The share of the bound that was reached. */
static double try_inputs(const sgc_chain *chain, sgc_witness_request *request)
{
    typedef sgc_outcome maker(const sgc_witness_request *, sgc_input_sequence *, sgc_error *);
    maker *const makers[] = {make_hostile, sgc_network_follow_signs, sgc_network_steer_roundings};
    double reached = 0;
    for (size_t i = 0; i < 2 * SGC_COUNT(makers); i++) {
        sgc_input_sequence sequence;
        sgc_chain_departure worst;
        request->sign = i % 2 ? 1 : -1;
        ASSERT_OK(makers[i / 2](request, &sequence, &error) == SGC_DECIDED);
        ASSERT_OK(sgc_chain_replay(chain, &request->input, &sequence, &worst, &error) == SGC_DECIDED);
        ASSERT_QUIETLY(worst.error <= chain->bound.error + 1e-6, "input %zu: %.9g is past %.9g in\n%s", i, worst.error,
                       chain->bound.error, read_text("chain.ini"));
        reached = fmax(reached, worst.error);
        free(sequence.values);
    }
    return chain->bound.error > 0 ? reached / chain->bound.error : 1;
}

START_TEST(no_input_within_the_safe_range_passes_the_bound)
{
    size_t tried = 0, close = 0;
    for (int i = 0; i < CHAINS; i++) {
        int stages = random_between(2, 4);
        sgc_scenario *scenario = random_chain(stages);
        char to[16];
        snprintf(to, sizeof to, "s%d.y", stages - 1);
        sgc_chain chain;
        sgc_witness_request request;
        sgc_outcome opened = sgc_chain_open(&chain, scenario, "s0.x", to, 1, &error);
        ASSERT_QUIETLY(opened != SGC_BROKEN, "%s in\n%s", error.message, read_text("chain.ini"));
        if (opened == SGC_DECIDED && chain.bound.stable &&
            sgc_chain_request(&chain, 0.01, &request, &error) == SGC_DECIDED) {
            tried++;
            close += try_inputs(&chain, &request) > 0.7;
        }
        sgc_chain_clear(&chain);
        sgc_scenario_free(scenario);
    }
    /* Refusals, or bounds far above all that is reached, would pass the above as well. */
    ck_assert_uint_gt(tried, CHAINS * 8 / 10);
    ck_assert_uint_gt(close, tried / 3);
}

SUITE(no_input_within_the_safe_range_passes_the_bound)

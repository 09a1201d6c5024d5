/* Which circuits are refused as unstable, against the conditions that textbooks give. */
#include "support/circuit.h"

#include <stdio.h>

#define OPAMP ".subckt amp p m o\nG1 0 x p m 0.1\nR1 x 0 1Meg\nC1 x 0 15.9n\nE1 o 0 x 0 1\n.ends\n"
#define SALLEN_KEY "V1 in 0 AC 1\nR1 in a 10k\nR2 a b 10k\nC1 a out 100n\nC2 b 0 100n\n"
#define SWAPPED SALLEN_KEY "X1 out b out amp\n" OPAMP

static bool is_runnable(void)
{
    return circuit->descriptor->behaviour.check(circuit, &error);
}

static size_t count_notes(void)
{
    sgc_notes notes = {0};
    ASSERT_OK(sgc_model_notes(circuit, &notes, &error));
    size_t count = notes.count;
    sgc_notes_clear(&notes);
    return count;
}

START_TEST(what_does_not_grow_is_accepted)
{
    static const char *const texts[] = {
        SALLEN_KEY "X1 b out out amp\n" OPAMP,
        SALLEN_KEY "E1 out 0 b 0 3\n",                                            /* poles on the axis */
        "V1 in 0\nL1 in a 1m\nC1 a 0 1u\nE1 out 0 a 0 2\n",                       /* lossless */
        "I1 0 out 0\nG1 0 a out 0 1m\nG2 out 0 a 0 1m\nC1 a 0 1u\nC2 out 0 1n\n", /* the same by a gyrator */
        "V1 in 0\nG1 0 a in 0 1\nC1 a 0 1u\nG2 0 out a 0 1\nC2 out 0 1u\n",       /* two integrators */
        "V1 in 0\nR1 in m 1k\nC1 m out 1u\nE1 out 0 0 m 1e12\n",
        "V1 in 0\nR1 in p 3.3k\nR2 out p 3.3k\nC1 p 0 1n\nE1 out 0 p 0 2\n", /* Deboo's integrator */
        "V1 in 0\nC1 in m 1u\nC2 m out 1n\nE1 out 0 0 m 1e6\n",              /* a charge amplifier */
        "V1 in 0\nC1 in m 1u\nR1 m out 1k\nX1 0 m out amp\n" OPAMP,          /* a differentiator */
        "V1 in 0\nR1 in out 1k\nR2 out 0 -2k\nC1 out 0 1u\n",
        "V1 in 0\nR1 in out 1k\nG1 0 a out 0 1m\nR2 a 0 -1k\nC1 a 0 1u\n", /* the output does not see it */
    };
    for (size_t i = 0; i < SGC_COUNT(texts); i++)
        ck_assert_msg(load(texts[i]) && is_runnable() && !count_notes(), "%s%s", texts[i], error.message);
}

START_TEST(what_grows_is_refused_with_its_pole)
{
    static const char *const cases[][2] = {
        {SWAPPED, "unstable around X1.G1: any offset"},
        /* s^2 + (3 - K) w s + w^2, with w = 1000/s */
        {SALLEN_KEY "E1 out 0 b 0 3.02\n",
         "a.cir:7: the circuit is unstable around E1: an oscillation of 159.1 Hz grows "
         "with a time constant of 0.1 s"},
        {"V1 in 0\nR1 in a 1k\nR2 a 0 -500\nC1 a 0 1u\nE1 out 0 a 0 1\n", "R2: any offset grows with a time constant "
                                                                          "of 0.001 s"},
        {"V1 in 0\nR1 in out 1k\nL1 out 0 -1\n", "time constant of 0.001 s"},
        {"V1 in 0\nR1 in m 1k\nC1 m out 1u\nE1 out 0 m 0 1e6\n", "time constant of 1000 s"},
    };
    for (size_t i = 0; i < SGC_COUNT(cases); i++) {
        ASSERT_OK(load(cases[i][0]));
        ASSERT_REFUSED(is_runnable(), cases[i][1]);
    }
}

/* A loop of n equal lags has poles at ((-K)^(1/n) - 1)/RC, so it is stable up to K = 1/cos(pi/n)^n. */
static void load_ring(int lags, double share_of_limit, double ohms, double farads)
{
    FILE *file = fopen("ring.cir", "w");
    ck_assert(file && fprintf(file, "Ring\nV1 in 0\nE0 n0 0 in out %.17g\nE out 0 n%d 0 1\n",
                              share_of_limit / pow(cos(M_PI / lags), lags), lags) > 0);
    for (int i = 1; i <= lags; i++)
        (void)fprintf(file, "R%d n%d c%d %g\nC%d c%d 0 %g\nE%d n%d 0 c%d 0 1\n", i, i - 1, i, ohms, i, i, farads, i, i,
                      i);
    ck_assert(fclose(file) == 0);
    ASSERT_OK(load_file("ring.cir"));
}

START_TEST(the_limit_of_a_loops_gain_is_found_on_any_scale)
{
    for (int round = 0; round < 200; round++) {
        int lags = random_between(3, 12);
        double ohms = pow(10, random_between(10, 70) / 10.0), farads = pow(10, random_between(-120, -40) / 10.0);
        load_ring(lags, round % 2 ? 1.001 : 0.999, ohms, farads);
        ck_assert_msg(is_runnable() == !(round % 2) && !count_notes(), "%d of %g ohm, %g F", lags, ohms, farads);
    }
}

/* A uniform RC line that is open at its end inverts with a gain of 1/cosh(pi) = 1/11.6. */
static void load_line(int sections, const char *amplifier)
{
    FILE *file = fopen("line.cir", "w");
    ck_assert(file && fprintf(file, "Line\nV1 in 0\nE1 n0 0 %s\nE2 out 0 n%d 0 1\n", amplifier, sections) > 0);
    for (int i = 1; i <= sections; i++)
        (void)fprintf(file, "R%d n%d n%d 10\nC%d n%d 0 1n\n", i, i - 1, i, i, i);
    ck_assert(fclose(file) == 0);
    ASSERT_OK(load_file("line.cir"));
}

START_TEST(a_large_loop_is_searched_and_a_large_passive_part_needs_no_search)
{
    load_line(3000, "in out 12");
    ASSERT_REFUSED(is_runnable(), "an oscillation");
    load_line(3000, "in out 11");
    ck_assert(is_runnable() && count_notes() == 1);
    load_line(3000, "in 0 1000");
    ck_assert(is_runnable() && count_notes() == 0);
}

START_TEST(every_use_refuses_it)
{
    static const char *const uses[] = {
        "run circuit --set file=a.cir --set out=out --in x=1 --duration 1ms",
        "bode circuit --set file=a.cir --set out=out",
        "step circuit --set file=a.cir --set out=out",
        "run aio22u --set circuit.1=a.cir --set circuit_out.1=out --in in1=1 --duration 10ms",
        "bode aio22u --set circuit.1=a.cir --set circuit_out.1=out --at 10",
        "run later.ini",
    };
    ASSERT_OK(load(SWAPPED));
    write_text("b.cir", "Stable at first\n" SALLEN_KEY "E1 out 0 b 0 1\n");
    write_text("later.ini", "[run]\nduration = 5ms\n[model c]\ntype = circuit\nfile = b.cir\nout = out\nx = 1\n"
                            "[at 1ms]\nc.param = E1=4\n");
    for (size_t i = 0; i < SGC_COUNT(uses); i++) {
        outcome run = sigchain("%s", uses[i]);
        ASSERT_STATUS(run, 2);
        ASSERT_CONTAINS(run.err, "the circuit is unstable");
    }
}

SUITE(what_does_not_grow_is_accepted, what_grows_is_refused_with_its_pole,
      the_limit_of_a_loops_gain_is_found_on_any_scale,
      a_large_loop_is_searched_and_a_large_passive_part_needs_no_search, every_use_refuses_it)

/* F, H, K and the ideal amplifier, against closed forms. */
#include "support/circuit.h"

#define COILS "V1 in 0 0\nR1 in a 10\nL1 a 0 1\nL2 out 0 4\nL3 b 0 9\nR2 out 0 1k\nR3 b 0 1k\n" /* to line 8 */

static bool is_runnable(const char *statements)
{
    ASSERT_OK(load(statements));
    return circuit->descriptor->behaviour.check(circuit, &error);
}

static double output_after(double seconds, double x)
{
    double y;
    ASSERT_OK(circuit->descriptor->behaviour.advance(circuit, &x, &x, seconds, &y, &error));
    return y;
}

START_TEST(perfect_coupling_is_an_ideal_transformer_across_its_inductance)
{
    ASSERT_OK(is_runnable(COILS "K1 L1 L2 L3 1"));
    double conductance = 0.1 + 4e-3 + 9e-3, peak = 2 * 0.1 / conductance;
    ASSERT_NEAR(cabs(response_at(3) - 0.2 / (conductance + 1 / (6 * M_PI * I))), 0, 1e-12);
    ASSERT_NEAR(cabs(response_at(0)), 0, 0);
    ASSERT_NEAR(output_after(0.1, 1), peak * exp(-0.1 / conductance), 1e-7);
    ASSERT_OK(load("V1 in 0 0\nL1 in 0 1m\nL2 out 0 9m\nK1 L1 L2 -1\nR1 out 0 50"));
    ASSERT_NEAR(cabs(response_at(50) + 3), 0, 1e-12);
    ASSERT_NEAR(output_after(1e-3, 1), -3, 1e-9);
    ASSERT_OK(load("V1 in 0 0\nL1 in 0 1m\nL2 out 0 9m\nK1 L1 L2 1"));
    ASSERT_OK(change("param", "K1=0.5"));
    ASSERT_NEAR(cabs(response_at(50) - 1.5), 0, 1e-12);
}

/* Equal coils and loads: the sum of the currents decays with L + M, and their difference with L - M. */
START_TEST(an_initial_current_has_flux_in_both_coils)
{
    ASSERT_OK(load("V1 in 0 0\nL1 a 0 1 IC=1\nL2 out 0 1\nK1 L1 L2 0.5\nR1 a in 10\nR2 out 0 10"));
    ASSERT_NEAR(output_after(0.1, 0), -5 * (exp(-1 / 1.5) - exp(-1 / 0.5)), 1e-6);
}

START_TEST(the_ideal_amplifier_holds_its_inputs_equal)
{
    ASSERT_OK(is_runnable("V1 in 0 0\nR1 1 0 1k\nR2 out 1 9k\nE1 out 0 OPAMP in 1"));
    ASSERT_NEAR(cabs(response_at(1e6) - 10), 0, 1e-12);
    ASSERT_OK(is_runnable("V1 in 0 0\nR1 in m 1k\nC1 m out 1u\nE1 out 0 opamp 0 m"));
    ASSERT_NEAR(output_after(2e-3, 1), -2, 1e-9);
    ASSERT_OK(load("V1 opamp 0 0\nE1 out 0 opamp 0 5"));
    ASSERT_NEAR(creal(response_at(1)), 5, 1e-12);
}

START_TEST(feedback_through_them_is_tested_for_stability)
{
#define SENSED "V1 in 0 0\nR1 in a 1k\nVs a out 0\n"
    ASSERT_OK(is_runnable(SENSED "C1 out 0 1u\nF1 out 0 Vs 0.5"));
    ASSERT_REFUSED(is_runnable(SENSED "C1 out 0 1u\nF1 out 0 Vs 2"),
                   "around F1: any offset grows with a time constant of 0.001 s");
    ASSERT_OK(is_runnable(SENSED "L1 out b 1\nH1 b 0 Vs -900"));
    ASSERT_REFUSED(is_runnable(SENSED "L1 out b 1\nH1 b 0 Vs -1100"),
                   "around H1: any offset grows with a time constant of 0.01 s");
    ASSERT_REFUSED(is_runnable("V1 in 0 0\nR1 in m 1k\nR2 m out 1k\nX1 0 m out opamp"),
                   "a.cir:5: the circuit is unstable around X1");
    ASSERT_CONTAINS(error.message, "with the inverting input first");
    /* The feedback is a passive all-pass, whose zero at 1/RC becomes a pole. */
    ASSERT_REFUSED(is_runnable("V1 in p 0\nR1 out p 1k\nR2 p 0 1k\nR3 out m 1k\nC1 m 0 1u\nE1 out 0 opamp in m"),
                   "time constant of 0.001 s");
    /* The sense of the winding decides. */
#define TICKLER "I1 0 out 0\nL1 out 0 1m\nC1 out 0 1u\nR1 out 0 1k\nG1 0 b out 0 10m\nL2 b 0 1m\nR2 b 0 1k\nK1 L1 L2 "
    ASSERT_OK(is_runnable(TICKLER "-0.5"));
    ASSERT_REFUSED(is_runnable(TICKLER "0.5"), "an oscillation of");
}

START_TEST(what_cannot_be_built_is_refused)
{
    static const char *const cases[][2] = {
        {COILS "K1 L1 L2 1.01", "a.cir:9: K1: the coefficient must be from -1 to 1"},
        {COILS "K1 L1 L2", "2 to 64 inductors and a coefficient"},
        {COILS "K1 L1 R2 1", "there is no inductor R2"},
        {COILS "K1 L1 l1 1", "l1 is named twice"},
        {COILS "L4 b 0 -1\nK1 L1 L4 1", "L4 is negative"},
        {COILS "K1 L1 L2 1\nK2 L1 L3 1", "no real inductors have this coupling"},
        {COILS "K1 L1 L2 L3 -0.6", "a.cir:9: K1: no real inductors"},
        {COILS "F1 a 0 R1 1", "a.cir:9: F1: there is no voltage source R1"},
        {COILS "H1 c 0 V1", "a V source and a gain are needed"},
        {COILS "F1 a 0 POLY(1) V1 0 1", "POLY is not supported"},
        {COILS "F1 c 0 V1 1", "node c floats"},
        {COILS "E1 in 0 opamp a b", "E1 closes a loop"},
    };
    for (size_t i = 0; i < SGC_COUNT(cases); i++)
        ASSERT_REFUSED(load(cases[i][0]), cases[i][1]);
    write_text("bare.cir", "K1 L1 L2 1\n" COILS);
    ASSERT_REFUSED(load_file("bare.cir"), "the first line is the title");
}

SUITE(perfect_coupling_is_an_ideal_transformer_across_its_inductance, an_initial_current_has_flux_in_both_coils,
      the_ideal_amplifier_holds_its_inputs_equal, feedback_through_them_is_tested_for_stability,
      what_cannot_be_built_is_refused)

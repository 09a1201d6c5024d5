/* Random networks of R, L and C, with their capacitor islands and inductor loops, against dense nodal analysis. */
#include "support/circuit.h"

#include <gsl/gsl_linalg.h>
#include <stdio.h>

enum { GROUND, IN, OUT, NODES = 8, PARTS = 13 };

static const char *const names[NODES] = {"0", "in", "out", "a", "b", "c", "d", "e"};

static struct {
    char kind;
    int ends[2];
    double value;
} parts[PARTS];

/* The first parts make a tree. Around 1000 rad/s each has about 1 kOhm. */
static void draw_network(void)
{
    static const double typical[] = {1e3, 1, 1e-6};
    char text[PARTS * 50] = "V1 in 0 0\n";
    for (int i = 0; i < PARTS; i++) {
        int kind = random_between(0, 2), end = i < NODES - 1 ? i + 1 : random_between(1, NODES - 1);
        parts[i].kind = "RLC"[kind];
        parts[i].ends[0] = end;
        parts[i].ends[1] = random_between(end > IN ? IN : GROUND, end - 1);
        if (i >= PARTS - 2)
            parts[i].ends[1] = GROUND;
        parts[i].value = typical[kind] * random_between(300, 3000) / 1000;
        size_t length = strlen(text);
        (void)snprintf(text + length, sizeof text - length, "%c%d %s %s %.17g\n", parts[i].kind, i, names[end],
                       names[parts[i].ends[1]], parts[i].value);
    }
    ASSERT_OK(load(text));
}

static double complex nodal_response(double complex s)
{
    double complex y[NODES][NODES] = {{0}}, v[NODES] = {[IN] = 1};
    y[GROUND][GROUND] = y[IN][IN] = 1;
    for (int i = 0; i < PARTS; i++) {
        double value = parts[i].value;
        double complex admittance = parts[i].kind == 'C' ? s * value : 1 / (parts[i].kind == 'L' ? s * value : value);
        for (int k = 0; k < 2; k++) {
            int row = parts[i].ends[k];
            if (row > IN) {
                y[row][row] += admittance;
                y[row][parts[i].ends[1 - k]] -= admittance;
            }
        }
    }
    gsl_matrix_complex_view matrix = gsl_matrix_complex_view_array((double *)y, NODES, NODES);
    gsl_vector_complex_view side = gsl_vector_complex_view_array((double *)v, NODES);
    gsl_permutation order = {NODES, (size_t[NODES]){0}};
    ck_assert(!gsl_linalg_complex_LU_decomp(&matrix.matrix, &order, &(int){0}) &&
              !gsl_linalg_complex_LU_svx(&matrix.matrix, &order, &side.vector));
    return v[OUT];
}

START_TEST(the_frequency_response_is_that_of_nodal_analysis)
{
    for (int round = 0; round < 300; round++) {
        draw_network();
        double hz = pow(10, random_between(100, 400) / 100.0);
        ASSERT_NEAR(cabs(response_at(hz) - nodal_response(2 * M_PI * hz * I)), 0, 1e-9);
    }
}

/* The real part is even in the frequency, so at 0.1 rad/s it is within about 1e-8 of the limit. */
START_TEST(the_dc_gain_is_the_limit_of_slow_signals)
{
    for (int round = 0; round < 300; round++) {
        draw_network();
        ASSERT_NEAR(creal(response_at(0)), creal(nodal_response(0.1 * I)), 1e-4);
    }
}

/* The input exp(s t) outgrows whatever rings in a passive network, and leaves the output H(s) exp(s t). */
START_TEST(a_growing_input_shows_the_response_in_time)
{
    const double s = 1000, dt = 1e-5;
    for (int round = 0; round < 100; round++) {
        draw_network();
        double from = 0, y = NAN;
        for (int k = -2000; k <= 0; k++) {
            double to = exp(s * k * dt);
            ASSERT_QUIETLY(circuit->descriptor->behaviour.advance(circuit, &from, &to, dt, &y, &error), "%s",
                           error.message);
            from = to;
        }
        ASSERT_NEAR(y, creal(nodal_response(s)), 2e-5);
    }
}

SUITE(the_frequency_response_is_that_of_nodal_analysis, the_dc_gain_is_the_limit_of_slow_signals,
      a_growing_input_shows_the_response_in_time)

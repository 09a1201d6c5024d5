#include "4_models/model/descriptor.h"
#include "support/scenario.h"

/* The default spool creeps in by its slower pole, at 422.65 rad/s, and sticks at 0.001 mm/s. */
static const double short_of_rest_mm = 0.001 / 422.65;

static double ramp(sgc_model *model, double from, double to, double dt)
{
    double y;
    ASSERT_QUIETLY(model->descriptor->behaviour.advance(model, &from, &to, dt, &y, &error), "%s", error.message);
    return y;
}

static double hold(sgc_model *model, double x, double dt)
{
    return ramp(model, x, x, dt);
}

START_TEST(a_coil_follows_its_time_constant)
{
    sgc_model *coil = model_of("coil resistance=10ohm inductance=50mH", SGC_FIXED);
    ck_assert(hold(coil, -12, 0) == 0);
    for (int ms = 1; ms < 20; ms++)
        ASSERT_NEAR(hold(coil, -12, 1e-3), -1200 * (1 - exp(-ms / 5.0)), 1e-6);
    ASSERT_OK(sgc_model_reset(coil, &error));
    ASSERT_NEAR(ramp(coil, 0, 10, 0.01), 1000 - 500 * (1 - exp(-2)), 1e-6);
    sgc_model_free(coil);
}

/* From solve_ivp of SciPy 1.10.1, by DOP853 with rtol 1e-13. */
START_TEST(a_saturating_coil_agrees_with_scipy)
{
    sgc_model *coil = model_of("coil saturation=0.8A", SGC_FIXED);
    ASSERT_NEAR(hold(coil, 24, 1e-3), 1337.1091834783837, 1e-6);
    sgc_model_free(coil);
}

START_TEST(a_switched_coil_freewheels_to_zero_and_stays_there)
{
    sgc_model *coil = model_of("coil drive=duty resistance=10 inductance=0.05 supply=20 freewheel=4", SGC_FIXED);
    ASSERT_NEAR(hold(coil, 150, 0.2), 2000, 1e-6);
    ASSERT_NEAR(hold(coil, 50, 0.2), 800, 1e-6);
    ASSERT_NEAR(hold(coil, 0, 0.005), 1200 * exp(-1) - 400, 1e-6);
    ck_assert(hold(coil, 0, 0.005) == 0);
    /* The mean voltage passes 0 after 2 ms, and reaches 20 V after 10 more. */
    ASSERT_NEAR(ramp(coil, 0, 100, 0.012), 2000 - 1000 * (1 - exp(-2)), 1e-6);
    sgc_model_free(coil);
}

START_TEST(a_spool_without_friction_is_of_second_order)
{
    sgc_model *spool = model_of("spool friction=0 stiction=0 mass=20g damping=8", SGC_FIXED);
    double decay = 200, turning = sqrt(1e6 - decay * decay);
    for (int k = 1; k < 200; k++) {
        double t = k * 2e-4, ringing = cos(turning * t) + decay / turning * sin(turning * t);
        ASSERT_NEAR(hold(spool, 600, 2e-4), 1 - exp(-decay * t) * ringing, 1e-8);
    }
    sgc_model_free(spool);
}

/* Each half swing about 1 mm loses 2*friction/spring: 0, 1.8, 0.4, 1.4, 0.8, where 4 N no longer free it. */
START_TEST(coulomb_friction_takes_the_same_from_each_swing_until_it_sticks)
{
    static const double turns[] = {1.8, 0.4, 1.4, 0.8, 0.8, 0.8};
    sgc_model *spool = model_of("spool mass=20g damping=0 stiction=5", SGC_FIXED);
    for (size_t i = 0; i < SGC_COUNT(turns); i++)
        ASSERT_NEAR(hold(spool, 600, M_PI / 1000), turns[i], 1e-8);
    sgc_model_free(spool);
}

/* The force rises by 1 N a ms, so it passes the stiction 3 ms in, with 1 N to spare over the friction. */
START_TEST(a_spool_breaks_away_within_an_interval)
{
    sgc_model *spool = model_of("spool spring=0 damping=0 mass=1kg", SGC_FIXED);
    ck_assert(hold(spool, 259.9, 1) == 0);
    double t = 0.007;
    ASSERT_NEAR(ramp(spool, 200, 400, 0.01), 1000 * (t * t / 2 + 1000 * t * t * t / 6), 1e-9);
    sgc_model_free(spool);
}

START_TEST(an_end_stop_holds_the_spool_and_lets_it_go)
{
    sgc_model *spool = model_of("spool", SGC_FIXED);
    ck_assert(hold(spool, 3000, 0.1) == 2.5);
    ck_assert(hold(spool, 1141, 0.1) == 2.5);
    ASSERT_NEAR(hold(spool, 600, 0.1), 1.1 + short_of_rest_mm, 1e-8);
    ck_assert(hold(spool, 0, 0.1) == 0);
    sgc_model_free(spool);
}

/* The mean position over the last 20 of 500 ms. */
static double dithered(sgc_model *spool, double ma, double dither_ma, double hz)
{
    double mean = 0, turn = 2 * M_PI * hz * 1e-4;
    for (int k = 0; k < 5000; k++) {
        double y = ramp(spool, ma + dither_ma * sin(turn * k), ma + dither_ma * sin(turn * (k + 1)), 1e-4);
        mean += k >= 4800 ? y / 200 : 0;
    }
    return mean;
}

START_TEST(dither_frees_the_sticking_spool)
{
    sgc_model *spool = model_of("spool", SGC_FIXED);
    ASSERT_NEAR(dithered(spool, 600, 0, 0), 0.9 - short_of_rest_mm, 1e-8);
    ASSERT_NEAR(dithered(spool, 615, 0, 0), 0.9 - short_of_rest_mm, 1e-8);
    for (int hz = 50; hz <= 400; hz *= 2) {
        ASSERT_NEAR(dithered(spool, 600, 100, hz), 1, 1e-3);
        ASSERT_NEAR(dithered(spool, 610, 100, hz), 1.025, 1e-3);
    }
    sgc_model_free(spool);
}

START_TEST(the_spool_does_not_depend_on_how_time_is_cut)
{
    static const char *const lines[] = {"spool", "spool stiction=2", "spool damping=5", "spool friction=0 stiction=0"};
    for (size_t i = 0; i < SGC_COUNT(lines); i++) {
        sgc_model *coarse = model_of(lines[i], SGC_FIXED), *fine = model_of(lines[i], SGC_FIXED);
        double from = 0, y = 0;
        for (int k = 0; k < 300; k++) {
            double to = random_between(-100, 1500), rise = (to - from) / 30;
            for (int part = 0; part < 30; part++)
                y = ramp(fine, from + part * rise, from + (part + 1) * rise, 1e-4);
            ASSERT_NEAR(ramp(coarse, from, to, 3e-3), y, 1e-6);
            from = to;
        }
        sgc_model_free(coarse);
        sgc_model_free(fine);
    }
}

START_TEST(what_cannot_be_simulated_is_refused)
{
    sgc_model *spool = model_of("spool", SGC_FIXED), *coil = model_of("coil resistance=1e6 inductance=1uH", SGC_FIXED);
    ASSERT_OK(sgc_model_set(spool, "friction", "4", &error));
    ASSERT_REFUSED(sgc_model_apply(spool, &error), "stiction=3 must be at least friction=4");
    double x = NAN, y;
    ASSERT_REFUSED(spool->descriptor->behaviour.advance(spool, &x, &x, 1e-4, &y, &error), "not a finite number");
    x = 24;
    ASSERT_REFUSED(coil->descriptor->behaviour.advance(coil, &x, &x, 1e-4, &y, &error), "too fast");
    sgc_model_free(spool);
    sgc_model_free(coil);
}

SUITE(a_coil_follows_its_time_constant, a_saturating_coil_agrees_with_scipy,
      a_switched_coil_freewheels_to_zero_and_stays_there, a_spool_without_friction_is_of_second_order,
      coulomb_friction_takes_the_same_from_each_swing_until_it_sticks, a_spool_breaks_away_within_an_interval,
      an_end_stop_holds_the_spool_and_lets_it_go, dither_frees_the_sticking_spool,
      the_spool_does_not_depend_on_how_time_is_cut, what_cannot_be_simulated_is_refused)

/* Random loops. The floating-point twin must decay at 0.98 of the gain margin that is reported, and grow at 1.02. */
#include "support/support.h"

#include <sigchain/response.h>
#include <sigchain/simulation.h>

enum { WINDOWS = 6, CYCLES_A_WINDOW = 40 };

/* The plant is p, and its output is wired to `point`. The loop rests with that at `rest` by `settled_s`. */
typedef struct {
    char text[2048];
    const char *point;
    double rest, settled_s;
} loop;

static double between(double low, double high)
{
    return low * pow(high / low, random_between(0, 1000) / 1000.0);
}

static int one_of(int count, const int *values)
{
    return values[random_between(0, count - 1)];
}
#define ONE_OF(...) one_of(SGC_COUNT(((const int[]){__VA_ARGS__})), (const int[]){__VA_ARGS__})

#define ADD(self, ...)                                                                                                 \
    snprintf((self)->text + strlen((self)->text), sizeof(self)->text - strlen((self)->text), __VA_ARGS__)

/* A lag of about `seconds`, perhaps unstable, perhaps with a resonance, perhaps behind a dead time. */
static void add_plant(loop *self, double gain, double seconds, bool may_be_unstable, const char *input)
{
    double lag = between(seconds / 2, 2 * seconds), sign = may_be_unstable && random_between(0, 3) == 0 ? -1 : 1;
    double omega = between(8, 60) / seconds, damping = between(0.01, 0.3);
    ADD(self, "[model p]\ntype = tf\nnum = %g\nx = %s\n", gain, input);
    if (random_between(0, 2) == 0)
        ADD(self, "den = %.9g %.9g %.9g %g\n", lag / omega / omega, (2 * damping * lag + sign / omega) / omega,
            lag + sign * 2 * damping / omega, sign);
    else
        ADD(self, "den = %g %g\n", lag, sign);
    if (random_between(0, 1))
        ADD(self, "delay = %dms\n", (int)between(1, 400 * seconds));
}

static loop loop_of_blocks(void)
{
    loop self = {.point = "f.x"};
    if (random_between(0, 1))
        ADD(&self, "[model f]\ntype = lowpass2\nsetting = %d\nx = p.y\n", random_between(0, 6));
    else
        ADD(&self, "[model f]\ntype = biquad\nrate = %d\nb0 = 8192\na1 = 8192\nx = p.y\n", ONE_OF(30, 64, 250, 1000));
    ADD(&self, "[model c]\ntype = pid_standard\nmin = -32768\nw = 0\nx = f.y\nkpm = %d\ntn = %d\ntv = %d\nts = %d\n",
        (int)between(500, 4000), ONE_OF(0, 1500, 4000), ONE_OF(0, 0, 30), ONE_OF(5, 7, 10, 25, 60, 100));
    add_plant(&self, 1, 0.5, true, "c.y");
    return self;
}

static loop loop_of_aio22(bool current)
{
    loop self = {.point = "io.in1", .rest = current ? 10 : 5, .settled_s = 40};
    ADD(&self,
        "[model io]\ntype = aio22%c\nfilter.1 = %d\npid.enable.1 = 1\npid.kpm.1 = %d\npid.tn.1 = 1000\npid.ts.1 = %d\n"
        "release.1 = 1\nsetpoint.1 = 16000\nin1 = p.y\n",
        current ? 'i' : 'u', random_between(0, 6), (int)between(400, 1500), ONE_OF(10, 30, 50, 100, 200));
    add_plant(&self, 1, 0.5, false, "io.out1");
    return self;
}

/* 750 mA, half the output's range, hold the input at the middle of its own. */
static loop loop_of_ax022401(void)
{
    loop self = {.point = "io.in1", .rest = 2.5, .settled_s = 20};
    ADD(&self,
        "[model io]\ntype = ax022401\nin1 = p.y\npid.target.source.1 = 1\npid.target.number.1 = 3\nextra.pv.1 = 500\n"
        "pid.feedback.source.1 = 2\npid.feedback.number.1 = 1\npid.g.1 = %d\npid.ti.1 = 400\npid.td.1 = 0\n"
        "pid.tolerance.1 = 0\npid.antiwindup.1 = 2\nao.source.1 = 4\nao.pv_digits.1 = 1\nao.pv1.1 = 0\nao.pv2.1 = "
        "1000\n"
        "ao.fv1.1 = 0\nao.ramp_up.1 = 0\nao.ramp_down.1 = 0\n",
        random_between(4, 10));
    add_plant(&self, 2.5 / 750, 0.2, false, "io.out1");
    return self;
}

static sgc_scenario *load(const loop *self, const char *more)
{
    char text[sizeof self->text + 256];
    snprintf(text, sizeof text, "%s%s", self->text, more);
    write_text("loop.ini", text);
    sgc_scenario *scenario = sgc_scenario_load("loop.ini", &error);
    ASSERT_OK(scenario);
    return scenario;
}

/* How far p.y swings in each window, once the gain has changed about the resting value and the loop was nudged. */
static void watch(const loop *self, double factor, double window_s, double *swings)
{
    char change[256];
    snprintf(change, sizeof change, "[at %g]\n%s = %.12g*p.y + %.12g\n", self->settled_s + 0.5, self->point, factor,
             (1 - factor) * self->rest + 1e-6 * factor);
    sgc_scenario *scenario = load(self, change);
    const sgc_simulation_options options = {
        .probes = (const char *[]){"p.y"}, .probe_count = 1, .variant = SGC_REFERENCE};
    sgc_simulation *run = sgc_simulation_new(scenario, &options, &error);
    ASSERT_OK(run && sgc_simulation_advance(run, self->settled_s, NULL, &error) == SGC_MORE);
    double t = 0;
    for (int i = 0; i < WINDOWS; i++) {
        double low = INFINITY, high = -INFINITY;
        for (const double *row; t < self->settled_s + (i + 1) * window_s && !(high - low > 1e6);) {
            ASSERT_QUIETLY(sgc_simulation_next(run, &t, &row, &error) == SGC_MORE, "%s", error.message);
            low = fmin(low, *row);
            high = fmax(high, *row);
        }
        swings[i] = i > 0 && swings[i - 1] > 1e6 ? swings[i - 1] : high - low;
        t = swings[i] > 1e6 ? INFINITY : t;
    }
    sgc_simulation_free(run);
    sgc_scenario_free(scenario);
}

/* Growth may have ended at a limit, and decay at the noise of a double. */
static bool grows(const loop *self, double factor, double window_s)
{
    double swings[WINDOWS];
    watch(self, factor, window_s, swings);
    double last = swings[WINDOWS - 1], most = 0;
    for (int i = 1; i < WINDOWS; i++)
        most = fmax(most, swings[i]);
    return most > 100 * swings[0] || most > 0.1 || (last > 1e-10 && last > swings[WINDOWS - 2]);
}

static double window_for(const sgc_bode *bode, double margin)
{
    for (size_t i = 0; i < bode->gain_margins.count; i++)
        if (bode->gain_margins.each[i].value == margin && bode->gain_margins.each[i].hz > 0.5)
            return fmax(CYCLES_A_WINDOW / bode->gain_margins.each[i].hz, 10);
    return 2 * CYCLES_A_WINDOW;
}

/* How many margins were checked. A loop that starts from a limit must be well damped to be at rest in time. */
static int check(const loop *self)
{
    sgc_scenario *scenario = load(self, "");
    sgc_bode *bode = sgc_bode_measure(scenario, &(sgc_response_options){.loop = self->point, .no_sweep = true}, &error);
    ck_assert_msg(bode && bode->exact && bode->loop_decided, "%s\n%s", self->text, bode ? "undecided" : error.message);
    const double margins[] = {bode->gain_margin_up, bode->gain_margin_down};
    int checked = 0;
    if (!bode->closed_loop_stable && self->settled_s == 0)
        ck_assert_msg(grows(self, 1, 40), "it is said to be unstable:\n%s", self->text);
    for (int down = 0; down < 2 && bode->closed_loop_stable; down++) {
        double margin = margins[down], window_s = window_for(bode, margin);
        if (margin == 0 || (self->settled_s > 0 && bode->sensitivity_peak > 3))
            continue;
        ck_assert_msg(!grows(self, margin * (down ? 1.02 : 0.98), window_s), "it grows within %g:\n%s", margin,
                      self->text);
        ck_assert_msg(grows(self, margin * (down ? 0.98 : 1.02), window_s), "it decays beyond %g:\n%s", margin,
                      self->text);
        checked++;
    }
    sgc_bode_free(bode);
    sgc_scenario_free(scenario);
    return checked;
}

START_TEST(loops_of_blocks_at_several_rates)
{
    int checked = 0;
    for (int i = 0; i < 60; i++) {
        loop self = loop_of_blocks();
        checked += check(&self);
    }
    ck_assert_int_ge(checked, 40);
}

START_TEST(loops_through_both_aio22)
{
    int checked = 0;
    for (int i = 0; i < 20; i++) {
        loop self = loop_of_aio22(i % 2);
        checked += check(&self);
    }
    ck_assert_int_ge(checked, 12);
}

START_TEST(loops_through_the_ax022401)
{
    int checked = 0;
    for (int i = 0; i < 5; i++) {
        loop self = loop_of_ax022401();
        checked += check(&self);
    }
    ck_assert_int_ge(checked, 3);
}

SUITE(loops_through_the_ax022401, loops_of_blocks_at_several_rates, loops_through_both_aio22)

#include "6_running/sources/shapes.h"

#include "1_base/error.h"

#include <gsl/gsl_randist.h>
#include <math.h>

/* The whole periods in a count of them. An edge that falls on a tick must not slip to the next by a rounding. */
static double whole(double periods)
{
    return floor(periods + 1e-9 + 1e-15 * fabs(periods));
}

static double constant(sgc_term *term, double t)
{
    (void)t;
    return term->argument[0];
}

static double step(sgc_term *term, double t)
{
    return term->argument[t >= term->argument[2]];
}

static double impulse(sgc_term *term, double t)
{
    return whole((t - term->argument[1]) / term->tick_s) == 0 ? term->argument[0] : 0;
}

static double ramp(sgc_term *term, double t)
{
    const double *a = term->argument;
    return a[0] + (a[1] - a[0]) * fmin(fmax((t - a[3]) / a[2], 0), 1);
}

static double turn(double cycles)
{
    return sin(2 * M_PI * (cycles - floor(cycles)));
}

static double sine(sgc_term *term, double t)
{
    const double *a = term->argument;
    return a[2] + a[0] * turn(a[1] * t + a[3] / 360);
}

static double square(sgc_term *term, double t)
{
    const double *a = term->argument;
    return a[whole(a[2] * t) != whole(a[2] * t - a[3] / 100)];
}

static double chirp(sgc_term *term, double t)
{
    const double *a = term->argument;
    double sweeping = fmin(t, a[3]);
    return a[0] * turn(sweeping * (a[1] + (a[2] - a[1]) * sweeping / (2 * a[3])) + a[2] * (t - sweeping));
}

/* PRBS-15: x^15 + x^14 + 1, which repeats after 32767 bits. */
static double prbs(sgc_term *term, double t)
{
    if (term->drawn == 0)
        term->shift_register = (uint32_t)fmod(term->argument[3] * 12345, 32767) + 1;
    double bits = whole(t / term->argument[2]) + 1;
    for (int due = (int)fmod(bits - term->drawn, 32767); due > 0; due--) {
        uint32_t bit = (term->shift_register >> 14 ^ term->shift_register >> 13) & 1;
        term->shift_register = (term->shift_register << 1 | bit) & 0x7FFF;
    }
    term->drawn = bits;
    return term->argument[term->shift_register & 1];
}

static double noise(sgc_term *term, double t)
{
    double ticks = whole(t / term->tick_s);
    while (term->drawn <= ticks) {
        term->value = term->argument[0] * gsl_ran_ugaussian(term->random);
        term->drawn++;
    }
    return term->value;
}

static double never(const sgc_term *term, double t)
{
    (void)term;
    (void)t;
    return INFINITY;
}

static double step_until(const sgc_term *term, double t)
{
    return t < term->argument[2] ? term->argument[2] : INFINITY;
}

static double impulse_until(const sgc_term *term, double t)
{
    double start = term->argument[1], ticks = whole((t - start) / term->tick_s);
    return ticks < 0 ? start : ticks == 0 ? start + term->tick_s : INFINITY;
}

static double ramp_until(const sgc_term *term, double t)
{
    const double *a = term->argument;
    return t < a[3] ? a[3] : t < a[3] + a[2] ? a[3] + a[2] : INFINITY;
}

static double square_until(const sgc_term *term, double t)
{
    const double *a = term->argument;
    return fmin(whole(a[2] * t) + 1, whole(a[2] * t - a[3] / 100) + 1 + a[3] / 100) / a[2];
}

/* With 256 chords to the shortest period, the sweep is off by less than 1e-4 of its amplitude. */
static double chirp_until(const sgc_term *term, double t)
{
    return t + 1 / (256 * fmax(term->argument[1], term->argument[2]));
}

static double prbs_until(const sgc_term *term, double t)
{
    return (whole(t / term->argument[2]) + 1) * term->argument[2];
}

static double noise_until(const sgc_term *term, double t)
{
    return (whole(t / term->tick_s) + 1) * term->tick_s;
}

static double zero_mean(const sgc_term *term)
{
    (void)term;
    return 0;
}

static double sine_mean(const sgc_term *term)
{
    return term->argument[2];
}

static double square_mean(const sgc_term *term)
{
    const double *a = term->argument;
    return a[0] + (a[1] - a[0]) * a[3] / 100;
}

static double prbs_mean(const sgc_term *term)
{
    return (term->argument[0] + term->argument[1]) / 2;
}

/* A bare number is the first of these. */
const sgc_shape sgc_shapes[] = {
    {"constant", "constant(LEVEL)", "L", 1, {0}, constant, never, NULL, false},
    {"step", "step(BEFORE, AFTER[, TIME])", "LLT", 2, {0}, step, step_until, NULL, false},
    {"impulse", "impulse(HEIGHT[, TIME])", "LT", 1, {0}, impulse, impulse_until, NULL, false},
    {"ramp", "ramp(FROM, TO, DURATION[, START])", "LLPT", 3, {0}, ramp, ramp_until, NULL, true},
    {"sine", "sine(AMPLITUDE, HZ[, OFFSET[, DEGREES]])", "LFLA", 2, {0}, sine, NULL, sine_mean, false},
    {"square", "square(LOW, HIGH, HZ[, PERCENT])", "LLFD", 3, {0, 0, 0, 50}, square, square_until, square_mean, false},
    {"chirp", "chirp(AMPLITUDE, FIRST_HZ, LAST_HZ, DURATION)", "LFFP", 4, {0}, chirp, chirp_until, zero_mean, true},
    {"prbs", "prbs(LOW, HIGH, BIT_TIME[, SEED])", "LLPS", 3, {0, 0, 0, 1}, prbs, prbs_until, prbs_mean, false},
    {"noise", "noise(RMS[, SEED])", "LS", 1, {0, 1}, noise, noise_until, zero_mean, false},
};

const size_t sgc_shape_count = SGC_COUNT(sgc_shapes);

/* The responses to a cosine and to a sine make up that to a rotating phasor, which is the gain times the phasor at
 * every instant. So a linear path needs no whole cycle, and no frequency is blind: not 0 Hz, half the rate or the rate
 * itself.
 */
#include "7_analyses/response/injected_tone.h"

#include "1_base/number.h"
#include "1_base/ratio.h"

/* The least that a window spans. */
enum {
    LEAST_TICKS = 200, /* of the slowest clock, which averages uncorrelated roundings down to a tenth */
    LEAST_ROWS = 32,   /* two cycles at 16 rows each, where there is no clock */
    LEAST_CYCLES = 16  /* of the slowest clock within a device, which keeps the images of its hold away */
};

enum {
    SLOW_TICKS = 1000,       /* a transient that costs five windows is worth sharing among sines */
    DEAR_INSTANTS = 1 << 15, /* in one settling time */
    MOST_INSTANTS = 1 << 26  /* the budget for one run */
};

double sgc_alias_hz(const sgc_injection *bench, double hz)
{
    return bench->sampler_hz > 0 && hz > bench->sampler_hz / 2 ? remainder(hz, bench->sampler_hz) : hz;
}

/* Rows of a held signal drift through the clocks' periods, or its images would be taken for the signal. */
sgc_ratio sgc_tone_row_rate(const sgc_injection *bench, double hz)
{
    if (bench->sampled)
        return bench->clock;
    /* Under a slow controller, the faster clocks have only faint images. */
    double clocked_hz = fmin(4 * bench->slowest_hz, 32 / bench->cycle_s);
    sgc_ratio rate =
        sgc_injection_rate(bench, bench->slowest_hz > 0 ? clocked_hz : fmax(16 * hz, 4 / bench->settling_s));
    sgc_ratio drifting;
    return bench->slowest_hz > 0 && sgc_ratio_multiply(rate, (sgc_ratio){127, 128}, &drifting) ? drifting : rate;
}

/* A Hann window of two or more whole cycles is blind to the offset that an integrator keeps, and to harmonics. */
static double window_s(const sgc_injection *bench, sgc_injected_sine sine, double rate_hz)
{
    double least = fmax(bench->slowest_hz > 0 ? LEAST_TICKS / bench->slowest_hz : 0, LEAST_ROWS / rate_hz);
    least = fmax(least, LEAST_CYCLES * bench->cycle_s);
    double hz = fabs(sgc_alias_hz(bench, sine.hz));
    bool slow = hz * least < 2;
    if (hz == 0 || (slow && ((sine.linear && bench->settles) || hz < sine.hz)))
        return least;
    return fmax(2, ceil(least * hz)) / hz;
}

/* A hold adds images at multiples of its rate from the signal. A window of whole cycles is blind to them. */
static double in_whole_cycles(const sgc_injection *bench, double seconds)
{
    return bench->cycle_s * bench->slowest_hz > 1.5 ? ceil(seconds / bench->cycle_s - 1e-9) * bench->cycle_s : seconds;
}

static bool average(sgc_lockstep *runs, double hz, uint64_t rows, double complex *mean, sgc_error *error)
{
    double complex sum = 0, change;
    for (uint64_t row = 0; row < rows; row++) {
        if (!sgc_lockstep_next(runs, &change, error))
            return false;
        double taper = 1 - cos(2 * M_PI * ((double)row + 0.5) / (double)rows);
        sum += taper * change * cexp(-2 * M_PI * I * fmod(hz * runs->t + runs->turns, 1));
    }
    *mean = rows ? sum / (double)rows : 0;
    return true;
}

static bool pass(sgc_lockstep *runs, double rows, sgc_error *error)
{
    double complex change;
    for (int64_t row = (int64_t)ceil(rows); row > 0; row--)
        if (!sgc_lockstep_next(runs, &change, error))
            return false;
    return true;
}

static double span_s(const sgc_injection *bench, sgc_injected_sine sine, double rate_hz)
{
    return in_whole_cycles(bench, window_s(bench, sine, rate_hz));
}

static bool check_pace(const sgc_injection *bench, sgc_injected_sine sine, double rate_hz, sgc_error *error)
{
    double instants_hz = fmax(rate_hz, bench->fastest_hz);
    double allowed = fmax(MOST_INSTANTS, 8 * (bench->start_s + 2 * bench->settling_s) * bench->fastest_hz);
    return (bench->start_s + 2 * bench->settling_s + 2 * span_s(bench, sine, rate_hz)) * instants_hz < allowed ||
           SGC_FAIL(error, "%s Hz lies too far from the pace of this simulation to be measured", SGC_NUMBER(sine.hz));
}

/* Waits for what is left of the transient, and then takes two spans. */
static bool measure_after(const sgc_injection *bench, sgc_lockstep *runs, sgc_injected_sine sine, double wait_s,
                          sgc_injected_tone *tone, sgc_error *error)
{
    double rate_hz = sgc_ratio_value(sgc_tone_row_rate(bench, sine.hz)), hz = sgc_alias_hz(bench, sine.hz);
    uint64_t rows = (uint64_t)round(span_s(bench, sine, rate_hz) * rate_hz);
    double complex first = 0, second = 0;
    bool measured = pass(runs, wait_s * rate_hz, error) && average(runs, hz, rows, &first, error) &&
                    average(runs, hz, rows, &second, error);
    tone->gain = second / sine.amplitude;
    tone->drift = cabs((second - first) / sine.amplitude);
    return measured;
}

bool sgc_inject_tone(const sgc_injection *bench, sgc_injected_sine sine, sgc_injected_tone *tone, sgc_error *error)
{
    sgc_ratio rate = sgc_tone_row_rate(bench, sine.hz);
    sgc_lockstep runs = {0};
    *tone = (sgc_injected_tone){0};
    bool measured = check_pace(bench, sine, sgc_ratio_value(rate), error) &&
                    sgc_lockstep_start(&runs, bench, sine.variant, sine.amplitude, sine.hz, rate, error) &&
                    measure_after(bench, &runs, sine, 2 * bench->settling_s, tone, error);
    sgc_lockstep_end(&runs);
    return measured;
}

bool sgc_is_dear(const sgc_injection *bench)
{
    return isfinite(bench->settling_s) && bench->settling_s * bench->fastest_hz > DEAR_INSTANTS;
}

/* By the settling time a transient is down to 1e-4. Where time is dear, 1e-3 must do. */
static double timed_wait_s(const sgc_injection *bench)
{
    return bench->settling_s * (sgc_is_dear(bench) ? 0.75 : 1.5);
}

double sgc_tone_instants(const sgc_injection *bench, sgc_injected_sine sine, bool afresh)
{
    double rate_hz = sgc_ratio_value(sgc_tone_row_rate(bench, sine.hz));
    double seconds = (afresh ? bench->start_s : 0) + timed_wait_s(bench) + 2 * span_s(bench, sine, rate_hz);
    return 3 * seconds * (bench->fastest_hz + (bench->sampled ? 0 : rate_hz));
}

bool sgc_tone_goes_on(const sgc_injection *bench, double hz)
{
    return hz > 0 && bench->slowest_hz > 0;
}

static bool start_or_retune(const sgc_injection *bench, sgc_lockstep *runs, sgc_injected_sine sine, sgc_error *error)
{
    if (runs->count && runs->hz > 0 && sgc_tone_goes_on(bench, sine.hz))
        return sgc_lockstep_retune(runs, sine.amplitude, sine.hz, error);
    sgc_lockstep_end(runs);
    return sgc_lockstep_start(runs, bench, sine.variant, sine.amplitude, sine.hz, sgc_tone_row_rate(bench, sine.hz),
                              error);
}

bool sgc_inject_timed_tone(const sgc_injection *bench, sgc_lockstep *runs, sgc_injected_sine sine,
                           sgc_injected_tone *tone, sgc_error *error)
{
    *tone = (sgc_injected_tone){0};
    return start_or_retune(bench, runs, sine, error) &&
           measure_after(bench, runs, sine, timed_wait_s(bench), tone, error);
}

double sgc_gain_scale(const sgc_injection *bench, double complex gain)
{
    return cabs(gain) * (bench->loop ? cabs(1 - gain) : 1);
}

bool sgc_is_slow(const sgc_injection *bench)
{
    return bench->settles && (bench->start_s + 2 * bench->settling_s) * bench->slowest_hz > SLOW_TICKS;
}

/* The slowest mode falls by a tenth or more in a 64th of the settling time. So spans of that length which agree to
 * 5e-5 leave less than 5e-4 of it, even where it rings at the sine's own frequency. Far from there, the window is blind
 * to it long before it has died down.
 */
bool sgc_inject_next_tone(const sgc_injection *bench, sgc_lockstep *runs, sgc_injected_sine sine, int spans,
                          sgc_injected_tone *tone, sgc_error *error)
{
    sgc_ratio rate = sgc_tone_row_rate(bench, sine.hz);
    double rate_hz = sgc_ratio_value(rate), hz = sgc_alias_hz(bench, sine.hz);
    *tone = (sgc_injected_tone){0};
    if (!check_pace(bench, sine, rate_hz, error) || !start_or_retune(bench, runs, sine, error) ||
        !pass(runs, bench->dead_time_s * rate_hz, error))
        return false;
    double seconds = span_s(bench, (sgc_injected_sine){.hz = sine.hz}, rate_hz);
    double left_s = 2 * bench->settling_s - bench->dead_time_s;
    seconds *= ceil(bench->settling_s / 64 / seconds);
    /* The first span holds the start of the transient, so the third is the first that can agree. */
    for (bool worth = 3 * seconds < left_s; worth && seconds < left_s;) {
        double complex mean;
        if (!average(runs, hz, (uint64_t)round(seconds * rate_hz), &mean, error))
            return false;
        *tone = (sgc_injected_tone){mean / sine.amplitude, cabs(mean / sine.amplitude - tone->gain), tone->spans + 1};
        bool agreed = tone->spans > 1 && tone->drift <= 5e-5 * sgc_gain_scale(bench, tone->gain) + 1e-7 * bench->loop;
        if (spans ? tone->spans == spans : agreed)
            return true;
        left_s -= seconds;
        seconds *= tone->spans % 3 ? 1 : 2;
    }
    tone->spans++;
    return measure_after(bench, runs, sine, left_s, tone, error);
}

#include "7_analyses/response/tone.h"

#include "1_base/number.h"
#include "3_math/numerics/sine_fit.h"

#include <math.h>

enum { LEAST_TICKS = 2048, MOST_TICKS = 1 << 25 };

/* In cycles a tick. It keeps a record at the very edge of the Nyquist frequency to 20,000 ticks. */
static const double slowest_beat = 1e-4;

/* Whole cycles, at least two of them. Near the Nyquist frequency they are those of the beat with it. */
static double ticks_to_record(const sgc_block_setup *setup, double hz)
{
    double turn = fabs(remainder(hz / setup->rate_hz, 1)), beat = fmax(1 - 2 * turn, slowest_beat);
    double cycle = 1 / fmin(turn, turn < 0.5 ? beat : 1);
    return round(cycle * fmax(2, ceil(fmax(LEAST_TICKS, (double)setup->least_ticks) / cycle)));
}

static bool measure_sine(sgc_block_setup *setup, double hz, sgc_measured_tone *tone, sgc_error *error)
{
    double ticks = ticks_to_record(setup, hz), x, y;
    if (!(ticks <= MOST_TICKS))
        return SGC_FAIL(error, "%s Hz is too slow to measure at %s ticks a second", SGC_NUMBER(hz),
                        SGC_NUMBER(setup->rate_hz));
    if (!sgc_block_setup_start(setup, SGC_FIXED, (sgc_stimulus){tone->amplitude, hz, 0}, error))
        return false;
    sgc_sine_fit sums = {0};
    for (int64_t n = -(int64_t)setup->memory; n < (int64_t)ticks; n++) {
        if (!sgc_block_setup_next(setup, &x, &y, error))
            return false;
        if (n < 0)
            continue;
        sgc_sine_fit_add(&sums, 2 * M_PI * hz * (double)n / setup->rate_hz, ((double)n + 0.5) / ticks, x, y);
        tone->saturated = tone->saturated || sgc_block_setup_clips(setup, y);
    }
    double complex in, out;
    if (!sgc_sine_fit_solve(&sums, &in, &out, error))
        return false;
    /* A constant output leaves only the fit's own rounding. */
    tone->gain = cabs(out) > 1e-9 * setup->floor ? out / in : 0;
    return true;
}

static bool measure_constants(sgc_block_setup *setup, sgc_measured_tone *tone, sgc_error *error)
{
    uint64_t ticks = setup->least_ticks + LEAST_TICKS;
    double x, y, x_sum = 0, y_sum = 0;
    for (int sign = -1; sign <= 1; sign += 2) {
        if (!sgc_block_setup_start(setup, SGC_FIXED, (sgc_stimulus){sign * tone->amplitude, 0, 0}, error))
            return false;
        for (uint64_t n = 0; n < setup->memory + ticks; n++) {
            if (!sgc_block_setup_next(setup, &x, &y, error))
                return false;
            if (n < setup->memory)
                continue;
            x_sum += sign * x;
            y_sum += sign * y;
            tone->saturated = tone->saturated || sgc_block_setup_clips(setup, y);
        }
    }
    tone->gain = y_sum / x_sum;
    return true;
}

bool sgc_tone_measure(sgc_block_setup *setup, double hz, sgc_measured_tone *tone, sgc_error *error)
{
    double expected = setup->has_formula ? cabs(sgc_block_setup_formula(setup, SGC_REFERENCE, hz)) : 1;
    tone->amplitude = fabs(sgc_block_setup_first_amplitude(setup, expected));
    do {
        tone->saturated = false;
        if (!(hz == 0 ? measure_constants(setup, tone, error) : measure_sine(setup, hz, tone, error)))
            return false;
    } while (tone->saturated && sgc_block_setup_shrink(setup, &tone->amplitude));
    tone->at_floor = !tone->saturated &&
                     (cabs(tone->gain) * tone->amplitude < setup->floor || tone->amplitude < 4 * setup->dead_band);
    return true;
}

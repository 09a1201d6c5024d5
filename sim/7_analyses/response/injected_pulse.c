/* The pulse is half a cycle of a sine to the eighth power. Above 5/width its spectrum is under 3e-4 and falls with the
 * ninth power, so that no sampler has anything to fold.
 */
#include "7_analyses/response/injected_pulse.h"

#include "1_base/ratio.h"
#include "7_analyses/response/injected_tone.h"

enum { INTERVALS_IN_A_PULSE = 512 };

/* The pulse is a staircase of at least so many stairs, each centred on its value, and one on each row. Its steepest
 * slope is 5.6 heights in a width, so between the rows it is off by under 2e-4 of its height, and as often up as down.
 */
enum { LEAST_STAIRS = 1 << 14 };

static double pulse_at(double row, double rows)
{
    return row < rows ? pow(sin(M_PI * row / rows), 8) : 0;
}

/* From the last row to this one. */
static bool climb(sgc_lockstep *runs, double height, double row, double rows, sgc_error *error)
{
    const sgc_injection *bench = runs->bench;
    if (bench->held)
        return sgc_lockstep_set_level(runs, 0, height * pulse_at(row, rows), error);
    int stairs = (int)ceil(LEAST_STAIRS / rows);
    for (int left = stairs - 1; left >= 0; left--)
        if (!sgc_lockstep_set_level(runs, (left + 0.5) / stairs, height * pulse_at(row - (double)left / stairs, rows),
                                    error))
            return false;
    return true;
}

bool sgc_inject_pulse(const sgc_injection *bench, double width_s, sgc_pulse *pulse, sgc_error *error)
{
    sgc_ratio rate = sgc_tone_row_rate(bench, 0);
    double rate_hz = sgc_ratio_value(rate), rows = ceil(width_s * rate_hz);
    size_t summed = (size_t)ceil(rows / INTERVALS_IN_A_PULSE);
    *pulse = (sgc_pulse){.count = (size_t)ceil((rows + 2 * bench->settling_s * rate_hz) / (double)summed),
                         .interval_s = (double)summed / rate_hz,
                         .top_hz = 2.5 * rate_hz / rows};
    if (!(pulse->stimulus = sgc_allocate(2 * pulse->count, sizeof *pulse->stimulus, error)))
        return false;
    pulse->change = pulse->stimulus + pulse->count;
    sgc_lockstep runs;
    bool going = sgc_lockstep_start(&runs, bench, SGC_REFERENCE, 0, 0, rate, error);
    for (size_t row = 0; going && row < pulse->count * summed; row++) {
        double complex change = 0;
        bool within = row > 0 && (double)row <= rows;
        going = (!within || climb(&runs, bench->small, (double)row, rows, error)) &&
                sgc_lockstep_next(&runs, &change, error);
        pulse->change[row / summed] += creal(change);
        pulse->stimulus[row / summed] += bench->small * pulse_at((double)row, rows);
    }
    sgc_lockstep_end(&runs);
    return going;
}

double complex sgc_pulse_gain(const sgc_pulse *pulse, double hz)
{
    double complex delay = cexp(-2 * M_PI * I * hz * pulse->interval_s), in = 0, out = 0;
    for (size_t i = pulse->count; i-- > 0;) {
        in = in * delay + pulse->stimulus[i];
        out = out * delay + pulse->change[i];
    }
    return out / in;
}

/* The pulse is half a cycle of a sine to the eighth power. Above 5/width its spectrum is under 3e-4 and falls with the
 * ninth power, so that no sampler has anything to fold.
 */
#include "7_analyses/response/injected_pulse.h"

#include "1_base/number.h"
#include "1_base/ratio.h"
#include "7_analyses/response/injected_tone.h"

#include <string.h>

#define EXACT(value) (sgc_format_number((value), 17).text)

enum { INTERVALS_IN_A_PULSE = 512 };

static void write_source(char *text, double amplitude, double start_s, double width_s)
{
    static const double cosines[] = {35, -56, 28, -8, 1};
    snprintf(text, SGC_LONGEST_BURST, "%s", EXACT(amplitude * cosines[0] / 128));
    for (size_t k = 1; k < SGC_COUNT(cosines); k++) {
        double hz = (double)k / width_s;
        size_t length = strlen(text);
        snprintf(text + length, SGC_LONGEST_BURST - length, " + sine(%s,%s,0,%s)", EXACT(amplitude * cosines[k] / 128),
                 EXACT(hz), EXACT(450 - 360 * fmod(hz * start_s, 1)));
    }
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
    char source[SGC_LONGEST_BURST];
    write_source(source, bench->small, (double)sgc_first_row(bench, rate) / rate_hz, rows / rate_hz);
    sgc_lockstep runs;
    bool going = sgc_lockstep_start_burst(&runs, bench, source, (int64_t)rows, rate, error);
    for (size_t row = 0; going && row < pulse->count * summed; row++) {
        double complex change = 0;
        going = sgc_lockstep_next(&runs, &change, error);
        pulse->change[row / summed] += creal(change);
        if ((double)row < rows)
            pulse->stimulus[row / summed] += bench->small * pow(sin(M_PI * (double)row / rows), 8);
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

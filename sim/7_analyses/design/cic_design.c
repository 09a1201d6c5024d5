#include "7_analyses/design/cic_design.h"

#include "1_base/number.h"
#include "1_base/ratio.h"
#include "7_analyses/design/fidelity.h"
#include "7_analyses/design/fir_design.h"

#include <math.h>

/* The response is drawn up to so many times the output's rate. */
enum { LOBES = 8, POINTS = 2048 };

/* Relative to that at DC. */
static double gain_at(const sgc_wide_design *design, double angle)
{
    double run = design->set[SGC_WIDE_DECIMATE];
    return angle == 0 ? 1 : pow(fabs(sin(run * angle / 2) / (run * sin(angle / 2))), design->set[SGC_WIDE_ORDER]);
}

static bool add_magnitudes(sgc_wide_design *design, double dc_gain, sgc_error *error)
{
    sgc_magnitudes *magnitudes = &design->magnitudes;
    if (!sgc_magnitudes_start_evenly(magnitudes, POINTS, error))
        return false;
    for (size_t i = 0; i < magnitudes->count; i++) {
        magnitudes->angles[i] *= fmin(1, 2.0 * LOBES / design->set[SGC_WIDE_DECIMATE]);
        magnitudes->ideal[i] = gain_at(design, magnitudes->angles[i]);
        magnitudes->stored[i] = dc_gain * magnitudes->ideal[i];
    }
    return true;
}

static void add_figures(sgc_wide_design *design, double dc_gain, int growth)
{
    double rate_hz = sgc_ratio_value(design->rate), run = design->set[SGC_WIDE_DECIMATE];
    double passed = gain_at(design, 2 * M_PI * design->marks_hz[0] / rate_hz);
    double aliased = gain_at(design, 2 * M_PI * design->marks_hz[1] / rate_hz);
    const sgc_design_figure figures[] = {
        {"output_rate_hz", "Output rate, Hz", NAN, rate_hz / run, 9},
        {"dc_gain", "Gain at DC", NAN, dc_gain, 9},
        {"bit_growth", "Bit growth", NAN, growth, 2},
        {"delay_s", "Delay, s", NAN, design->set[SGC_WIDE_ORDER] * (run - 1) / 2 / rate_hz, 6},
        {"pass_hz", "Pass band to, Hz", NAN, design->marks_hz[0], 6},
        {"droop_db", "Droop there, dB", NAN, -20 * log10(passed), 4},
        {"alias_rejection_db", "Alias rejection there, dB", NAN, 20 * log10(passed / aliased), 4},
    };
    for (size_t i = 0; i < SGC_COUNT(figures); i++)
        sgc_wide_add_figure(design, figures[i]);
}

bool sgc_design_cic(double pass_hz, const sgc_wide_request *request, sgc_wide_design *design, sgc_error *error)
{
    sgc_wide_design_start(design, "cic", NULL, request);
    int *set = design->set, decimate = set[SGC_WIDE_DECIMATE];
    int order = set[SGC_WIDE_ORDER] = sgc_set_or(set[SGC_WIDE_ORDER], 3);
    int width = set[SGC_WIDE_WIDTH] = sgc_set_or(set[SGC_WIDE_WIDTH], 16);
    double sum = pow(decimate, order), rate_hz = sgc_ratio_value(request->rate), output_hz = rate_hz / decimate;
    int growth = (int)ceil(log2(sum)), shift = set[SGC_WIDE_SHIFT] = sgc_set_or(set[SGC_WIDE_SHIFT], growth);
    if (growth > 62 || sum + exp2(shift - width + 1) > exp2(64 - width))
        return SGC_FAIL(error,
                        "order %d and a decimation by %d add %d bits to width=%d, which leaves no room in a sum of 64 "
                        "bits with shift=%d: "
                        "lower the order, or decimate in two stages",
                        order, decimate, growth, width, shift);
    if (pass_hz > output_hz / 2)
        return SGC_FAIL(error, "the pass band, %s Hz, ends above half the output's rate, %s Hz", SGC_NUMBER(pass_hz),
                        SGC_NUMBER(output_hz / 2));
    design->marks_hz[0] = pass_hz ? pass_hz : output_hz / 10;
    design->marks_hz[1] = output_hz - design->marks_hz[0];
    snprintf(design->title, sizeof design->title, "cic of order %d from %s Hz to %s Hz", order,
             sgc_format_number(rate_hz, 9).text, sgc_format_number(output_hz, 9).text);
    double dc_gain = ldexp(sum, -shift);
    add_figures(design, dc_gain, growth);
    if (dc_gain != 1 && shift == growth)
        sgc_note(&design->notes, "A gain of %s is left. A calibrate with gain=%s and shift=30 takes it out.",
                 SGC_NUMBER(dc_gain), SGC_NUMBER(fmin(round(0x1p30 / dc_gain), INT32_MAX)));
    return add_magnitudes(design, dc_gain, error) && sgc_choose_one_rounding(request, SGC_ROUND_FLOOR, design, error);
}

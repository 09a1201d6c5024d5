/* The frequency response of one block. */
#include "1_base/number.h"
#include "3_math/curves/crossings.h"
#include "7_analyses/response/response.h"
#include "7_analyses/response/tone.h"

#include <math.h>
#include <stdlib.h>

/* As parts of the rate. A sweep starts no lower than where its two cycles take 10^7 ticks, which a measurement can
 * still span. The formula is followed from over a decade below that.
 */
static const double lowest_part = 1e-8, lowest_swept_part = 2e-7;

/* The search for a corner takes steps of 0.22 %, so the bracket about it starts as wide. */
enum { CORNER_POINTS = 8000, MOST_BRACKET_ROUNDS = 40 };
static const double first_stride = 1.002, cutoff_precision = 2e-5;

/* One of the block's analytic curves. */
typedef struct {
    const sgc_block_setup *setup;
    sgc_variant variant;
} formula;

static double complex formula_at(void *context, double hz)
{
    const formula *curve = context;
    return sgc_block_setup_formula(curve->setup, curve->variant, hz);
}

static sgc_phase_walk start_walk(formula *curve)
{
    return sgc_phase_start(formula_at, curve, lowest_part * curve->setup->rate_hz);
}

/* The first frequency at which the formula lies 3 dB from its gain at DC, or, under an integrator, from its gain at
 * the Nyquist frequency. NAN if there is none.
 */
static double find_corner(const sgc_block_setup *setup, bool downward_only)
{
    double dc = cabs(sgc_block_setup_formula(setup, SGC_REFERENCE, 0));
    sgc_band all = {lowest_part * setup->rate_hz, setup->rate_hz / 2};
    double flat = isfinite(dc) && dc > 0 ? dc : cabs(sgc_block_setup_formula(setup, SGC_REFERENCE, all.high));
    for (size_t i = 0, count = CORNER_POINTS; i < count; i++) {
        double hz = sgc_spaced(all, i, count), ratio = cabs(sgc_block_setup_formula(setup, SGC_REFERENCE, hz)) / flat;
        bool away = ratio < M_SQRT1_2 || (ratio > M_SQRT2 && !downward_only);
        if (away == (flat == dc))
            return hz;
    }
    return NAN;
}

/* From a decade or so below the first corner to just short of the Nyquist frequency. */
static sgc_band usual_band(const sgc_block_setup *setup)
{
    double corner = fmin(find_corner(setup, false), setup->rate_hz / 10);
    return (sgc_band){fmax(pow(10, floor(log10(corner / 5))), lowest_swept_part * setup->rate_hz),
                      0.49 * setup->rate_hz};
}

static bool draw_formula(const sgc_block_setup *setup, sgc_variant variant, sgc_band range, sgc_bode_curve *curve,
                         sgc_error *error)
{
    curve->points = sgc_allocate(SGC_DENSE_POINTS, sizeof *curve->points, error);
    if (!curve->points)
        return false;
    formula which = {setup, variant};
    sgc_phase_walk walk = start_walk(&which);
    for (; curve->count < SGC_DENSE_POINTS; curve->count++) {
        sgc_phase_move(&walk, sgc_spaced(range, curve->count, SGC_DENSE_POINTS));
        curve->points[curve->count] =
            (sgc_bode_point){.hz = walk.hz, .gain_db = sgc_decibels(walk.gain), .phase_deg = walk.phase_deg};
    }
    return true;
}

static bool measure_points(sgc_block_setup *setup, const sgc_response_options *options, sgc_band *range,
                           sgc_bode_curve *curve, sgc_error *error)
{
    size_t count = sgc_points_to_measure(options);
    curve->points = sgc_allocate(count, sizeof *curve->points, error);
    if (!curve->points)
        return false;
    formula reference = {setup, SGC_REFERENCE};
    sgc_phase_walk walk = start_walk(&reference);
    for (sgc_band sweep = *range; curve->count < count; curve->count++) {
        double hz = options->hz_count ? options->hz[curve->count] : sgc_spaced(sweep, curve->count, count);
        if (!sgc_check_frequency(hz, setup->rate_hz / 2, error))
            return false;
        sgc_measured_tone tone;
        if (!sgc_tone_measure(setup, hz, &tone, error))
            return false;
        sgc_phase_move(&walk, fmax(hz, lowest_part * setup->rate_hz));
        double phase = tone.gain != 0 ? sgc_phase_near(tone.gain, walk.phase_deg) : NAN;
        curve->points[curve->count] = (sgc_bode_point){.hz = hz,
                                                       .gain_db = sgc_decibels(tone.gain),
                                                       .phase_deg = phase,
                                                       .amplitude = tone.amplitude,
                                                       .at_floor = tone.at_floor,
                                                       .saturated = tone.saturated};
        *range = (sgc_band){hz > 0 ? fmin(range->low, hz) : range->low, fmax(range->high, hz)};
    }
    return true;
}

/* Widens a bracket about the formula's cut-off until the measured one lies in it, then halves it. */
static bool measure_cutoff(sgc_block_setup *setup, sgc_bode *bode, sgc_error *error)
{
    double level = fabs(bode->dc_gain) * M_SQRT1_2, hz = find_corner(setup, true), stride = first_stride;
    sgc_band bracket = {NAN, NAN};
    for (int round = 0; round < MOST_BRACKET_ROUNDS && level > 0 && isfinite(hz); round++) {
        sgc_measured_tone tone;
        if (!sgc_tone_measure(setup, hz, &tone, error))
            return false;
        *(cabs(tone.gain) > level ? &bracket.low : &bracket.high) = hz;
        if (bracket.high < bracket.low * (1 + cutoff_precision)) {
            bode->cutoff_hz = hz;
            break;
        }
        if (isfinite(bracket.low + bracket.high))
            hz = sqrt(bracket.low * bracket.high);
        else if (hz >= setup->rate_hz / 2 || stride > 10)
            break;
        else
            hz = isnan(bracket.low) ? hz / stride : fmin(hz * stride, setup->rate_hz / 2);
        stride *= stride;
    }
    return true;
}

static bool measure_dc(sgc_block_setup *setup, sgc_bode *bode, sgc_error *error)
{
    bode->dc_gain = bode->cutoff_hz = NAN;
    if (setup->unstable || !isfinite(cabs(sgc_block_setup_formula(setup, SGC_REFERENCE, 0))))
        return true;
    sgc_measured_tone tone;
    if (!sgc_tone_measure(setup, 0, &tone, error))
        return false;
    bode->dc_gain = creal(tone.gain);
    if (tone.saturated)
        sgc_path_note(setup->path, "The output saturates under a constant input of %s, so the gain at DC is too low.",
                      SGC_NUMBER(tone.amplitude));
    return cabs(sgc_block_setup_formula(setup, SGC_REFERENCE, 0)) == 0 || measure_cutoff(setup, bode, error);
}

static bool find_margins(sgc_block_setup *setup, sgc_bode *bode, sgc_error *error)
{
    formula reference = {setup, SGC_REFERENCE};
    sgc_phase_walk walk = start_walk(&reference);
    sgc_locus locus = {.response = formula_at,
                       .context = &reference,
                       .precision = 1e-9,
                       .floor = 1e-9,
                       .dc = creal(formula_at(&reference, 0)),
                       .nyquist_hz = setup->rate_hz / 2};
    bool found = sgc_locus_follow(&locus, &walk, locus.nyquist_hz, error) && sgc_locus_add_extremes(&locus, error);
    if (found)
        sgc_find_margins(&locus, bode);
    free(locus.points);
    return found;
}

static bool measure(sgc_block_setup *setup, const sgc_response_options *options, sgc_bode *bode, sgc_error *error)
{
    sgc_band range = usual_band(setup);
    if (!measure_points(setup, options, &range, &bode->measured, error) || !measure_dc(setup, bode, error) ||
        !draw_formula(setup, SGC_REFERENCE, range, &bode->analytic, error) ||
        (setup->has_ideal && !draw_formula(setup, SGC_IDEAL, range, &bode->ideal, error)))
        return false;
    sgc_note_points(bode, SGC_SATURATED_POINTS,
                    setup->unstable ? "the output saturates" : "the output saturates; try a smaller amplitude");
    sgc_note_points(
        bode, SGC_POINTS_AT_FLOOR,
        setup->dead_band > 0
            ? "the measurement is at the floor that the tolerance sets; tolerance=0 shows the linear response"
            : "the output is at the quantisation floor, so gain and phase are uncertain");
    return find_margins(setup, bode, error);
}

bool sgc_block_bode(const sgc_scenario *scenario, const sgc_response_options *options, sgc_bode *bode, sgc_error *error)
{
    sgc_block_setup setup;
    bool measured =
        sgc_block_setup_open(&setup, scenario, options, &bode->path, error) && measure(&setup, options, bode, error);
    sgc_block_setup_close(&setup);
    return measured;
}

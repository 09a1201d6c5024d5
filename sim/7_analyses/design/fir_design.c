#include "7_analyses/design/fir_design.h"

#include "1_base/number.h"
#include "1_base/ratio.h"
#include "3_math/filters/window.h"
#include "7_analyses/design/fidelity.h"

#include <math.h>
#include <string.h>

enum { POINTS_A_TAP = 16, LEAST_POINTS = 2048 };

typedef struct {
    double values[SGC_FIR_MOST_TAPS];
    size_t count;
} real_taps;

static bool choose_window(const sgc_fir_source *source, sgc_window *window, sgc_error *error)
{
    bool as_kaiser = source->beta || source->stop_db;
    const char *usual = as_kaiser ? "kaiser" : "hamming";
    if (!sgc_find_window(source->window ? source->window : usual, window, error))
        return false;
    if (window->shape != SGC_KAISER)
        return !as_kaiser || SGC_FAIL(error, "`beta` and `stop_db` shape the kaiser window, not %s", window->name);
    if (!source->beta == !source->stop_db)
        return SGC_FAIL(error, "the kaiser window needs either `beta` or `stop_db`");
    window->beta = source->beta ? source->beta : sgc_kaiser_beta(source->stop_db);
    return window->beta <= 50 ||
           SGC_FAIL(error, "a beta of %s is more than 50, which no 32 bits can show", SGC_NUMBER(window->beta));
}

static bool choose_count(const sgc_fir_source *source, sgc_ratio rate, size_t *count, sgc_error *error)
{
    double transition;
    *count = source->count;
    if (!source->count == !source->transition_hz || (source->transition_hz && !source->stop_db))
        return SGC_FAIL(error, "a window needs either `taps`, or `transition_hz` with `stop_db`");
    if (source->count)
        return true;
    if (!sgc_angle_of("transition", source->transition_hz, rate, &transition, error))
        return false;
    double length = sgc_kaiser_length(source->stop_db, transition);
    if (fmod(length, 2) == 0 && (source->band.kind == SGC_BAND_HIGH || source->band.kind == SGC_BAND_STOP))
        length++;
    if (length > SGC_FIR_MOST_TAPS)
        return SGC_FAIL(error,
                        "that takes %s taps, and a fir has %d: widen the transition, or lower the rate with a cic",
                        SGC_NUMBER(length), SGC_FIR_MOST_TAPS);
    *count = (size_t)length;
    return true;
}

static bool by_window(const sgc_fir_source *source, sgc_wide_design *design, real_taps *ideal, sgc_error *error)
{
    sgc_window window;
    sgc_band band;
    if (!choose_window(source, &window, error) || !sgc_band_of(&source->band, design->rate, &band, error) ||
        !choose_count(source, design->rate, &ideal->count, error) ||
        !sgc_windowed_taps(&band, &window, ideal->count, ideal->values, error))
        return false;
    sgc_band_words words = sgc_band_in_words(&source->band);
    char beta[64] = "";
    if (window.shape == SGC_KAISER)
        snprintf(beta, sizeof beta, " with beta = %s", SGC_NUMBER(window.beta));
    snprintf(design->title, sizeof design->title, "fir as a %s %s, by a %s window%s, sampled at %s Hz", words.kind,
             words.edges, window.name, beta, sgc_format_number(sgc_ratio_value(design->rate), 9).text);
    memcpy(design->marks_hz, source->band.hz, sizeof design->marks_hz);
    return true;
}

/* Whole taps are the integers themselves, and so count in units of 2^-shift. */
static bool from_given(const sgc_fir_source *source, sgc_wide_design *design, real_taps *ideal, sgc_error *error)
{
    const sgc_pasted *taps = source->taps;
    bool whole = !source->gain;
    double factor = whole ? 1 : source->gain, peak = 0;
    ideal->count = taps->count;
    for (size_t k = 0; k < taps->count; k++)
        whole = whole && taps->values[k] == round(taps->values[k]);
    for (int point = 0; point <= LEAST_POINTS; point++)
        peak = fmax(peak, sgc_taps_gain(taps->values, taps->count, M_PI * point / LEAST_POINTS));
    if (!(peak * fabs(factor) > 1e-9))
        return SGC_FAIL(error, "the taps are all 0, or nearly, so the filter is silent");
    if (whole && design->set[SGC_WIDE_SHIFT] == SGC_UNSET) {
        design->set[SGC_WIDE_SHIFT] = (int)fmax(fmin(round(log2(peak)), 31), 0);
        sgc_note(&design->notes,
                 "Whole taps are stored as they are, and shift=%d makes their largest gain %s. With a `gain` they "
                 "count as real numbers.",
                 design->set[SGC_WIDE_SHIFT], SGC_NUMBER(ldexp(peak, -design->set[SGC_WIDE_SHIFT])));
    }
    for (size_t k = 0; k < taps->count; k++)
        ideal->values[k] = whole ? ldexp(taps->values[k], -design->set[SGC_WIDE_SHIFT]) : factor * taps->values[k];
    snprintf(design->title, sizeof design->title, "fir from given taps, sampled at %s Hz",
             sgc_format_number(sgc_ratio_value(design->rate), 9).text);
    return true;
}

static double sum_of(const real_taps *taps)
{
    double sum = 0;
    for (size_t k = 0; k < taps->count; k++)
        sum += taps->values[k];
    return sum;
}

static bool is_symmetric(const real_taps *taps, double one)
{
    for (size_t k = 0; k < taps->count / 2; k++)
        if (fabs(taps->values[k] - taps->values[taps->count - 1 - k]) * one > 1e-3)
            return false;
    return true;
}

/* Rounds each tap, and then moves those that came nearest to going the other way until the sum is the rounded ideal.
 * Symmetric taps move in pairs, which keeps the phase linear.
 */
static real_taps round_taps(const real_taps *ideal, int shift)
{
    double one = exp2(shift);
    bool symmetric = is_symmetric(ideal, one);
    size_t count = ideal->count, movable = symmetric ? count / 2 : count;
    real_taps whole = {.count = count};
    for (size_t k = 0; k < count; k++)
        whole.values[k] = round(one * ideal->values[symmetric && k >= movable ? count - 1 - k : k]);
    double step = symmetric ? 2 : 1, missing = round(one * sum_of(ideal)) - sum_of(&whole), sign = missing < 0 ? -1 : 1;
    for (size_t moves = 0; moves < movable && sign * missing >= step; moves++) {
        size_t best = 0;
        for (size_t k = 1; k < movable; k++)
            if (sign * (one * ideal->values[k] - whole.values[k]) >=
                sign * (one * ideal->values[best] - whole.values[best]))
                best = k;
        whole.values[best] += sign;
        if (symmetric)
            whole.values[count - 1 - best] += sign;
        missing -= sign * step;
    }
    if (count % 2)
        whole.values[count / 2] += missing;
    return whole;
}

/* Whether the block takes them, and if they are to be `narrow`, whether it sums any eight in a row in 32 bits. */
static bool fits(const real_taps *whole, int shift, int width, bool narrow)
{
    double weight = 0, run = 0;
    for (size_t k = 0; k < whole->count; k++) {
        double tap = whole->values[k];
        weight += fabs(tap);
        run += fabs(tap) - (k >= 8 ? fabs(whole->values[k - 8]) : 0);
        if (!(tap >= INT32_MIN && tap <= INT32_MAX) || (narrow && run >= exp2(32 - width)))
            return false;
    }
    return weight + exp2(shift - width + 1) <= exp2(64 - width);
}

/* From `shift` down; -1 if there is none. */
static int largest_shift(const real_taps *ideal, int shift, int width, bool narrow)
{
    for (; shift >= 0; shift--) {
        real_taps whole = round_taps(ideal, shift);
        if (fits(&whole, shift, width, narrow))
            break;
    }
    return shift;
}

static real_taps store(const real_taps *ideal, int shift, sgc_wide_design *design)
{
    real_taps stored = round_taps(ideal, shift);
    design->set[SGC_WIDE_SHIFT] = shift;
    design->list_length = stored.count;
    for (size_t k = 0; k < stored.count; k++) {
        design->list[k] = (int32_t)stored.values[k];
        stored.values[k] = ldexp(stored.values[k], -shift);
    }
    for (size_t i = 0; i < design->magnitudes.count; i++)
        design->magnitudes.stored[i] = sgc_taps_gain(stored.values, stored.count, design->magnitudes.angles[i]);
    return stored;
}

/* Q15 if that does, else the largest shift whose sums are narrow, else the largest. */
static bool choose_shift(const real_taps *ideal, double max_deviation, sgc_wide_design *design, real_taps *stored,
                         sgc_error *error)
{
    int fixed = design->set[SGC_WIDE_SHIFT], width = design->set[SGC_WIDE_WIDTH];
    int largest = largest_shift(ideal, sgc_set_or(fixed, 31), width, false);
    if (largest < 0)
        return SGC_FAIL(error, "the taps are too large for a fir of width=%d at any shift", width);
    if (fixed != SGC_UNSET && largest != fixed)
        return SGC_FAIL(error, "with shift=%d the taps are too large for a fir of width=%d", fixed, width);
    int narrow = fixed == SGC_UNSET && width <= 16 ? largest_shift(ideal, largest, width, true) : -1;
    const int shifts[] = {narrow > 15 ? 15 : -1, narrow, largest};
    for (size_t i = 0; i < SGC_COUNT(shifts); i++) {
        if (shifts[i] < 0)
            continue;
        *stored = store(ideal, shifts[i], design);
        if (sgc_is_faithful(sgc_fidelity_of(&design->magnitudes), max_deviation, SGC_SLIGHT_STOP_LOSS_DB))
            break;
    }
    return true;
}

bool sgc_choose_one_rounding(const sgc_wide_request *request, sgc_rounding usual, sgc_wide_design *design,
                             sgc_error *error)
{
    bool demanded = !isnan(request->max_error), fixed = request->fixed[SGC_WIDE_ROUNDING] != SGC_UNSET;
    double max_error = demanded ? request->max_error : INFINITY;
    design->set[SGC_WIDE_ROUNDING] =
        sgc_set_or(request->fixed[SGC_WIDE_ROUNDING], demanded ? SGC_ROUND_FLOOR : (int)usual);
    if (!sgc_wide_design_prove(design, error))
        return false;
    if (!fixed && !sgc_wide_is_within(design, max_error)) {
        design->set[SGC_WIDE_ROUNDING] = SGC_ROUND_NEAREST;
        if (!sgc_wide_design_prove(design, error))
            return false;
    }
    sgc_wide_add_proof_figures(design, request);
    if (!sgc_wide_is_within(design, INFINITY))
        sgc_note(&design->failures, "No input is sure not to saturate it; lower its gain.");
    else if (!sgc_wide_is_within(design, max_error))
        sgc_note(&design->failures,
                 "With rounding=%s the error is up to %s LSB, more than %s. The least is that of nearest, 0.5 LSB.",
                 sgc_wide_rounding_name(design->set[SGC_WIDE_ROUNDING]), SGC_NUMBER(design->error_bound),
                 SGC_NUMBER(max_error));
    return true;
}

static void add_figures(const real_taps *ideal, const real_taps *stored, sgc_wide_design *design)
{
    double ideal_gains[2], stored_gains[2], rate_hz = sgc_ratio_value(design->rate), dc_gain = sum_of(ideal);
    for (size_t i = 0; i < 2; i++) {
        ideal_gains[i] = sgc_taps_gain(ideal->values, ideal->count, 2 * M_PI * design->marks_hz[i] / rate_hz);
        stored_gains[i] = sgc_taps_gain(stored->values, stored->count, 2 * M_PI * design->marks_hz[i] / rate_hz);
    }
    double delay_s = is_symmetric(stored, exp2(31)) ? (double)(stored->count - 1) / 2 / rate_hz : NAN;
    sgc_wide_add_figure(design, (sgc_design_figure){"taps", "Taps", NAN, (double)stored->count, 4});
    sgc_wide_add_figure(design, (sgc_design_figure){"delay_s", "Delay, s", NAN, delay_s, 6});
    sgc_wide_add_figure(
        design, (sgc_design_figure){"dc_gain", "Gain at DC", fabs(dc_gain) < 1e-14 ? 0 : dc_gain, sum_of(stored), 6});
    sgc_add_edge_figures(design, ideal_gains, stored_gains);
}

/* What passes above half the output's rate comes back below it. */
static void add_aliasing(sgc_wide_design *design)
{
    const sgc_magnitudes *m = &design->magnitudes;
    int decimate = design->set[SGC_WIDE_DECIMATE];
    size_t first = (m->count - 1) / (size_t)decimate;
    double output_hz = sgc_ratio_value(design->rate) / decimate;
    double db = decimate > 1
                    ? 20 * log10(sgc_largest(m->stored, m->count) / sgc_largest(m->stored + first, m->count - first))
                    : NAN;
    sgc_wide_add_figure(design, (sgc_design_figure){"output_rate_hz", "Output rate, Hz", NAN, output_hz, 9});
    sgc_wide_add_figure(design, (sgc_design_figure){"alias_rejection_db", "Alias rejection, dB", NAN, db, 4});
    if (db < 5)
        sgc_note(&design->notes, "It passes frequencies above %s Hz, half the output's rate, and they will alias.",
                 SGC_NUMBER(output_hz / 2));
}

/* Kaiser's formulas are estimates, and too few taps leave no room for a stop band. */
static void judge_stop_band(double asked_db, double stored_db, sgc_wide_design *design)
{
    if (!asked_db || stored_db >= asked_db - 0.1)
        return;
    sgc_notes *list = stored_db >= asked_db - SGC_MOST_STOP_LOSS_DB ? &design->notes : &design->failures;
    if (isnan(stored_db))
        sgc_note(list, "These taps are too few to form a stop band; take more.");
    else
        sgc_note(list, "The stop band is %s dB down, not %s; ask for a deeper one, or take more taps.",
                 SGC_ROUGHLY(stored_db), SGC_NUMBER(asked_db));
}

bool sgc_design_fir(const sgc_fir_source *source, const sgc_wide_request *request, sgc_wide_design *design,
                    sgc_error *error)
{
    sgc_wide_design_start(design, "fir", "taps", request);
    design->set[SGC_WIDE_WIDTH] = sgc_set_or(design->set[SGC_WIDE_WIDTH], 16);
    design->set[SGC_WIDE_DECIMATE] = sgc_set_or(design->set[SGC_WIDE_DECIMATE], 1);
    real_taps ideal = {.count = 0}, stored = {.count = 0};
    sgc_magnitudes *magnitudes = &design->magnitudes;
    if (!(source->taps ? from_given : by_window)(source, design, &ideal, error) ||
        !sgc_magnitudes_start_evenly(magnitudes, LEAST_POINTS + POINTS_A_TAP * ideal.count, error))
        return false;
    for (size_t i = 0; i < magnitudes->count; i++)
        magnitudes->ideal[i] = sgc_taps_gain(ideal.values, ideal.count, magnitudes->angles[i]);
    if (!choose_shift(&ideal, request->max_deviation, design, &stored, error))
        return false;
    add_figures(&ideal, &stored, design);
    sgc_fidelity fidelity = sgc_fidelity_of(magnitudes);
    if (sgc_judge_fidelity(design, fidelity, request))
        judge_stop_band(source->stop_db, fidelity.stop_db, design);
    else if (request->fixed[SGC_WIDE_SHIFT] != SGC_UNSET)
        sgc_note(&design->failures, "Leave the shift to the design, or give a larger one.");
    add_aliasing(design);
    return sgc_choose_one_rounding(request, SGC_ROUND_NEAREST, design, error);
}

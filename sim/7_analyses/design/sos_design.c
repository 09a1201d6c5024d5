#include "7_analyses/design/sos_design.h"

#include "1_base/number.h"
#include "1_base/ratio.h"
#include "3_math/systems/cascade.h"
#include "7_analyses/design/fidelity.h"
#include "7_analyses/design/sos_integers.h"

#include <math.h>
#include <string.h>

/* In LSB, where none is demanded. */
static const double usual_error = 1;

/* Integers and their response. The search has the fast path's first, then those with the largest shift. */
typedef struct {
    sgc_sos_integers integers;
    sgc_fidelity fidelity;
} candidate;

typedef struct {
    sgc_wide_request request;
    sgc_sos_matrix ideal;
    sgc_arrangement arrangement;
    candidate chosen;
    sgc_wide_design *design; /* has the settings of the chosen one, and their proof */
} search;

/* Settings and their proof. */
typedef struct {
    const candidate *integers;
    int rounding, fraction;
    double error_bound, safe_input;
} arithmetic;

static double target_of(const sgc_wide_request *request)
{
    return isnan(request->max_error) ? usual_error : request->max_error;
}

static bool compare_responses(const search *s, candidate *each, sgc_error *error)
{
    sgc_magnitudes *magnitudes = &s->design->magnitudes;
    size_t count = 0;
    double *angles = sgc_sos_matrix_grid(&s->ideal, &each->integers.stored, &count, error);
    if (!sgc_magnitudes_start(magnitudes, angles, count, error))
        return false;
    for (size_t i = 0; i < count; i++) {
        magnitudes->ideal[i] = sgc_sos_matrix_gain(&s->ideal, angles[i]);
        magnitudes->stored[i] = sgc_sos_matrix_gain(&each->integers.stored, angles[i]);
    }
    each->fidelity = sgc_fidelity_of(magnitudes);
    return true;
}

/* The largest shift up to `shift` whose integers fit, and take the fast path if they are to; or -1. */
static int quantise_from(const search *s, int shift, bool fast, candidate *found)
{
    while (shift >= 0 &&
           !(sgc_sos_quantise(&s->ideal, &s->arrangement, shift, &found->integers) && (found->integers.fast || !fast)))
        shift--;
    return shift;
}

static bool is_usable(const search *s, const candidate *each, double most_stop_loss_db)
{
    return each->integers.stable && sgc_is_faithful(each->fidelity, s->request.max_deviation, most_stop_loss_db);
}

static bool find_candidates(const search *s, candidate found[2], size_t *count, sgc_error *error)
{
    int fixed = s->request.fixed[SGC_WIDE_SHIFT], shift = quantise_from(s, sgc_set_or(fixed, 31), false, &found[0]);
    if (shift < 0)
        return SGC_FAIL(error, "its coefficients do not fit 32 bits at any shift");
    if (fixed != SGC_UNSET && shift != fixed)
        return SGC_FAIL(error, "with shift=%d its coefficients do not fit 32 bits; they do with shift=%d", fixed,
                        shift);
    *count = 1;
    if (!compare_responses(s, &found[0], error))
        return false;
    candidate fast;
    if (fixed != SGC_UNSET || found[0].integers.fast || quantise_from(s, shift, true, &fast) < 0)
        return true;
    if (!compare_responses(s, &fast, error))
        return false;
    if (!is_usable(s, &fast,
                   is_usable(s, &found[0], SGC_SLIGHT_STOP_LOSS_DB) ? SGC_SLIGHT_STOP_LOSS_DB : SGC_MOST_STOP_LOSS_DB))
        return true;
    found[1] = found[0];
    found[0] = fast;
    *count = is_usable(s, &found[1], SGC_MOST_STOP_LOSS_DB) ? 2 : 1;
    return true;
}

static void take(search *s, const arithmetic *choice)
{
    sgc_wide_design *design = s->design;
    s->chosen = *choice->integers;
    design->list_length = s->ideal.count * SGC_SOS_SECTION_LENGTH;
    memcpy(design->list, s->chosen.integers.coefficients, design->list_length * sizeof *design->list);
    design->set[SGC_WIDE_SHIFT] = s->chosen.integers.shift;
    design->set[SGC_WIDE_ROUNDING] = choice->rounding;
    design->set[SGC_WIDE_FRACTION] = choice->fraction;
    design->error_bound = choice->error_bound;
    design->safe_input = choice->safe_input;
}

static bool is_on_target(const search *s)
{
    return sgc_wide_is_within(s->design, target_of(&s->request));
}

/* No fraction bits are cheapest. All others cost the same, so next come as many as leave the sections room for every
 * input, and then those that give that room up. Stops at the first that is on target.
 */
static bool try_fractions(search *s, const candidate *each, sgc_cascade cascade, const sgc_cascade_sums *sums,
                          arithmetic *best)
{
    int fixed = s->request.fixed[SGC_WIDE_FRACTION], most = sgc_set_or(fixed, 32 - cascade.width);
    int roomy = most - (int)ceil(log2(fmax(s->arrangement.peak_gain, 1) * 1.01));
    for (int fraction = sgc_set_or(fixed, 0); fraction <= most; fraction = fraction < roomy ? roomy : fraction + 1) {
        cascade.fraction = fraction;
        sgc_cascade_bound bound = sgc_cascade_bound_of(&cascade, sums);
        arithmetic trial = {each, (int)cascade.rounding, fraction, bound.error,
                            fmin(bound.input_limit, exp2(cascade.width - 1) - 1)};
        take(s, &trial);
        if (is_on_target(s))
            return true;
        if (!(trial.error_bound >= 0.99 * best->error_bound)) /* what costs more must be clearly better */
            *best = trial;
    }
    return false;
}

/* `zero` is the dearest and has no lower bound than `floor`, so it is only taken if it is fixed. */
static void choose(search *s, const candidate *candidates, size_t count)
{
    static const int roundings[] = {SGC_ROUND_FLOOR, SGC_ROUND_NEAREST, SGC_ROUND_CARRY};
    const int *fixed = s->request.fixed;
    arithmetic best = {candidates, sgc_set_or(fixed[SGC_WIDE_ROUNDING], SGC_ROUND_FLOOR),
                       sgc_set_or(fixed[SGC_WIDE_FRACTION], 0), NAN, NAN};
    for (const candidate *each = candidates; each != candidates + count; each++) {
        sgc_cascade cascade = sgc_cascade_of(each->integers.coefficients, s->ideal.count, each->integers.shift);
        sgc_cascade_sums sums = sgc_cascade_sums_of(&cascade);
        cascade.width = s->design->set[SGC_WIDE_WIDTH];
        for (size_t r = 0; sums.stable && r < SGC_COUNT(roundings); r++) {
            cascade.rounding = (sgc_rounding)sgc_set_or(fixed[SGC_WIDE_ROUNDING], roundings[r]);
            if (try_fractions(s, each, cascade, &sums, &best))
                return;
        }
    }
    take(s, &best);
}

static bool run_search(search *s, const sgc_sos_source *source, sgc_error *error)
{
    sgc_wide_design *design = s->design;
    sgc_wide_design_start(design, "sos", "coefficients", &s->request);
    int width = design->set[SGC_WIDE_WIDTH] = sgc_set_or(design->set[SGC_WIDE_WIDTH], 32);
    if (design->set[SGC_WIDE_FRACTION] > 32 - width)
        return SGC_FAIL(error, "width=%d leaves %d fraction bits, not fraction=%d", width, 32 - width,
                        design->set[SGC_WIDE_FRACTION]);
    candidate candidates[2];
    size_t count;
    if (!sgc_sos_ideal(source, s->request.rate, &s->ideal, &s->arrangement, error) ||
        !find_candidates(s, candidates, &count, error))
        return false;
    choose(s, candidates, count);
    return true;
}

static bool is_met(const search *s)
{
    return is_usable(s, &s->chosen, SGC_MOST_STOP_LOSS_DB) &&
           sgc_wide_is_within(s->design, isnan(s->request.max_error) ? INFINITY : s->request.max_error);
}

/* Whether another request gives a usable response within the target. One that is refused does not. */
static bool would_do(const sgc_sos_source *source, const sgc_wide_request *request, bool needs_target,
                     int set[SGC_WIDE_SETTINGS])
{
    sgc_wide_design design = {0};
    search s = {.request = *request, .design = &design};
    sgc_error unused;
    bool does = run_search(&s, source, &unused) && is_met(&s) && (!needs_target || is_on_target(&s));
    memcpy(set, design.set, sizeof design.set);
    sgc_wide_design_clear(&design);
    return does;
}

/* Each mend is designed and proven before it is offered. They count from the request as it stands. */

static void advise_on_settings(const search *s, const sgc_sos_source *source, bool needs_target, sgc_notes *advice)
{
    sgc_wide_request freed = s->request;
    int set[SGC_WIDE_SETTINGS];
    freed.fixed[SGC_WIDE_SHIFT] = freed.fixed[SGC_WIDE_FRACTION] = freed.fixed[SGC_WIDE_ROUNDING] = SGC_UNSET;
    if (memcmp(freed.fixed, s->request.fixed, sizeof freed.fixed) != 0 && would_do(source, &freed, needs_target, set))
        sgc_note(advice, "It would do with shift=%d, fraction=%d and rounding=%s in place of what was fixed.",
                 set[SGC_WIDE_SHIFT], set[SGC_WIDE_FRACTION], sgc_wide_rounding_name(set[SGC_WIDE_ROUNDING]));
}

static void advise_on_width(const search *s, const sgc_sos_source *source, sgc_notes *advice)
{
    const sgc_wide_design *design = s->design;
    double last_rounding = design->set[SGC_WIDE_FRACTION] ? 0.5 : 0;
    double bits = ceil(log2((design->error_bound - last_rounding) / (target_of(&s->request) - 0.5)));
    if (!(bits < 31) || s->request.fixed[SGC_WIDE_FRACTION] != SGC_UNSET)
        return;
    sgc_wide_request narrower = s->request;
    int set[SGC_WIDE_SETTINGS], *width = &narrower.fixed[SGC_WIDE_WIDTH];
    *width = design->set[SGC_WIDE_WIDTH] - (int)fmax(bits, 1);
    for (int tries = 2; tries > 0 && *width >= 2; tries--, --*width) {
        if (would_do(source, &narrower, true, set)) {
            sgc_note(advice, "It would do with width=%d or less, which leaves more bits for the fraction.", *width);
            return;
        }
    }
}

static void advise_on_rate(const search *s, const sgc_sos_source *source, bool needs_target, sgc_notes *advice)
{
    sgc_wide_request slower = s->request;
    int set[SGC_WIDE_SETTINGS];
    double highest_hz = fmax(source->band.hz[0], source->band.hz[1]);
    for (int decimate = 2; highest_hz > 0 && decimate <= 4096; decimate *= 2) {
        if (!sgc_ratio_multiply(s->request.rate, (sgc_ratio){1, decimate}, &slower.rate) ||
            sgc_ratio_value(slower.rate) < 4 * highest_hz)
            return;
        if (would_do(source, &slower, needs_target, set)) {
            sgc_note(advice, "It would do at a rate of %s Hz, after a cic that decimates by %d.",
                     sgc_format_number(sgc_ratio_value(slower.rate), 9).text, decimate);
            return;
        }
    }
}

static void advise(const search *s, const sgc_sos_source *source, bool needs_target, sgc_notes *advice)
{
    size_t before = advice->count;
    advise_on_settings(s, source, needs_target, advice);
    if (needs_target && is_usable(s, &s->chosen, SGC_MOST_STOP_LOSS_DB))
        advise_on_width(s, source, advice);
    advise_on_rate(s, source, needs_target, advice);
    if (advice->count > before)
        return;
    if (s->design->safe_input < 1 && s->design->error_bound < 1)
        sgc_note(advice, "Lower its gain, or widen the signals.");
    else if (needs_target && target_of(&s->request) <= 0.5)
        sgc_note(advice, "The rounding of the output alone takes 0.5 LSB, so ask for more than that.");
    else
        sgc_note(advice, "Try poles farther from the unit circle: a lower order, a wider band, or a rate nearer to "
                         "four times the edge.");
}

static void add_figures(const search *s)
{
    sgc_wide_design *design = s->design;
    const sgc_sos_matrix *stored = &s->chosen.integers.stored;
    double ideal_gains[2], stored_gains[2], ideal_dc = sgc_sos_matrix_dc_gain(&s->ideal);
    for (size_t i = 0; i < 2; i++) {
        double angle = 2 * M_PI * design->marks_hz[i] / sgc_ratio_value(design->rate);
        ideal_gains[i] = sgc_sos_matrix_gain(&s->ideal, angle);
        stored_gains[i] = sgc_sos_matrix_gain(stored, angle);
    }
    sgc_wide_add_figure(design, (sgc_design_figure){"sections", "Sections", NAN, (double)stored->count, 2});
    sgc_wide_add_figure(design,
                        (sgc_design_figure){"dc_gain", "Gain at DC", ideal_dc, sgc_sos_matrix_dc_gain(stored), 6});
    sgc_add_edge_figures(design, ideal_gains, stored_gains);
}

static void judge(const search *s, const sgc_sos_source *source)
{
    sgc_wide_design *design = s->design;
    bool demanded = !isnan(s->request.max_error);
    if (!s->chosen.integers.stable)
        sgc_note(&design->failures, "With shift=%d the stored filter is unstable.", s->chosen.integers.shift);
    sgc_judge_fidelity(design, s->chosen.fidelity, &s->request);
    sgc_wide_add_proof_figures(design, &s->request);
    if (isnan(design->error_bound))
        sgc_note(&design->failures, "No bound on its error could be proven.");
    else if (!(design->safe_input >= 1))
        sgc_note(&design->failures, "No input is sure not to saturate it.");
    else if (!is_on_target(s))
        sgc_note(demanded ? &design->failures : &design->notes,
                 "No settings keep the error within %s LSB; the least that is proven at width=%d is %s LSB.",
                 SGC_NUMBER(target_of(&s->request)), design->set[SGC_WIDE_WIDTH],
                 sgc_format_number(design->error_bound, 4).text);
    if (!is_met(s))
        advise(s, source, demanded, &design->failures);
    else if (!is_on_target(s))
        advise(s, source, true, &design->notes);
    if (!s->chosen.integers.fast && is_met(s))
        sgc_note(&design->notes, "With shift=%d a section's sum exceeds 64 bits, which is much slower.",
                 s->chosen.integers.shift);
    if (s->arrangement.sine_gain > 100 && source->kind == SGC_FROM_ROWS)
        sgc_note(&design->notes, "Its largest gain is %s. If MATLAB gave a factor g with the rows, give it as `gain`.",
                 SGC_ROUGHLY(s->arrangement.sine_gain));
}

bool sgc_design_sos(const sgc_sos_source *source, const sgc_wide_request *request, sgc_wide_design *design,
                    sgc_error *error)
{
    search s = {.request = *request, .design = design};
    if (!run_search(&s, source, error) || !compare_responses(&s, &s.chosen, error))
        return false;
    sgc_sos_title(source, request->rate, design->title, sizeof design->title);
    memcpy(design->marks_hz, source->band.hz, sizeof design->marks_hz);
    add_figures(&s);
    judge(&s, source);
    return true;
}

#include "4_models/programs/design_check.h"

#include "1_base/number.h"
#include "1_base/ratio.h"
#include "3_math/network/transfer.h"
#include "4_models/programs/dut.h"
#include "4_models/programs/flow_network.h"
#include "4_models/programs/reading.h"

#include <math.h>
#include <stdlib.h>

/* Frequencies are in cycles a tick. */
static const double lowest = 1e-7;

enum { EVEN_POINTS = 509, LOG_POINTS = 280, LONGEST_DELAY = 4, LARGEST_SHIFT = 2 };

typedef struct {
    double cycles;
    double complex code, design;
} sample;

/* Both responses from one input. */
typedef struct {
    const sgc_stated_design *design;
    sample *samples;
    size_t count;
    bool integrates, unstable; /* the design does; the code is */
    double level;              /* a gain of the design below this counts as this */
} responses;

static bool sample_responses(responses *both, sgc_transfer *code, size_t input, sgc_error *error)
{
    double *sharp = NULL;
    size_t sharp_count = 0;
    if (code->connected && !sgc_transfer_resonances(code, lowest, 0.5, &sharp, &sharp_count, error))
        return false;
    both->samples = sgc_allocate(EVEN_POINTS + LOG_POINTS + sharp_count, sizeof *both->samples, error);
    for (size_t i = 0; both->samples && i < EVEN_POINTS + LOG_POINTS + sharp_count; i++) {
        double cycles = 0.5 * ((double)(i - sharp_count - LOG_POINTS) + 0.5) / EVEN_POINTS;
        if (i < sharp_count)
            cycles = sharp[i];
        else if (i < sharp_count + LOG_POINTS)
            cycles = lowest * pow(0.5 / lowest, (double)(i - sharp_count) / LOG_POINTS);
        sample at = {cycles, code->connected ? sgc_transfer_at(code, cycles) : 0,
                     sgc_stated_design_at(both->design, input, cycles)};
        if (isfinite(cabs(at.design)))
            both->samples[both->count++] = at;
    }
    free(sharp);
    return both->samples != NULL;
}

static void find_level(responses *both, size_t input)
{
    double low = cabs(sgc_stated_design_at(both->design, input, lowest));
    both->integrates = !(low <= 5 * cabs(sgc_stated_design_at(both->design, input, 10 * lowest)));
    both->level = both->integrates ? cabs(sgc_stated_design_at(both->design, input, 0.125)) : 0;
    for (size_t i = 0; !both->integrates && i < both->count; i++)
        both->level = fmax(both->level, cabs(both->samples[i].design));
}

static double weight_of(const responses *both, const sample *at)
{
    return 1 / fmax(fmax(cabs(at->design), both->level), 1e-100);
}

/* A way to get the design wrong. */
typedef struct {
    double gain;     /* on the output */
    double feedback; /* on a[1], a[2] and so on of each section */
    double forward;  /* on b of each section */
    bool reversed;   /* b is */
    int delay;       /* in ticks */
} mistake;

static const mistake none = {1, 1, 1, false, 0};

static double complex mistaken_section(const sgc_design_section *section, mistake made, double complex delay)
{
    double complex b = 0, a = 0;
    for (size_t k = section->b_count; k-- > 0;)
        b = b * delay + section->b[made.reversed ? section->b_count - 1 - k : k];
    for (size_t k = section->a_count; k-- > 0;)
        a = a * delay + section->a[k] * (k ? made.feedback : 1);
    return made.forward * b / a;
}

static double complex mistaken_response(const responses *both, mistake made, const sample *at)
{
    const sgc_stated_design *design = both->design;
    double complex gain = design->model ? at->design : design->gain, delay = cexp(-2 * M_PI * I * at->cycles);
    for (size_t i = 0; i < design->section_count; i++)
        gain *= mistaken_section(&design->sections[i], made, delay);
    return gain * made.gain * cexp(-2 * M_PI * I * at->cycles * made.delay);
}

static double distance_at(const responses *both, const sample *at)
{
    double distance = cabs(at->code - at->design) * weight_of(both, at);
    return isnan(distance) ? INFINITY : distance;
}

/* A mistake changes the gain, so this distance is a share of the mistaken design's. */
static bool explains(const responses *both, mistake made)
{
    double level = 0, tolerance = fmax(both->design->tolerance, 0.05);
    for (const sample *at = both->samples; at != both->samples + both->count; at++)
        if (!both->integrates || at->cycles > 0.125)
            level = fmax(level, cabs(mistaken_response(both, made, at)));
    for (const sample *at = both->samples; at != both->samples + both->count; at++) {
        double complex wrong = mistaken_response(both, made, at);
        if (!(cabs(at->code - wrong) <= tolerance * fmax(cabs(wrong), level)))
            return false;
    }
    return true;
}

/* By least squares. */
static double best_gain(const responses *both)
{
    double along = 0, size = 0;
    for (const sample *at = both->samples; at != both->samples + both->count; at++) {
        double complex design = at->design * weight_of(both, at);
        along += creal(at->code * weight_of(both, at) * conj(design));
        size += creal(design * conj(design));
    }
    return along / size;
}

static bool blame_gain(const responses *both, sgc_error *finding)
{
    mistake made = none;
    made.gain = best_gain(both);
    if (made.gain == 0 || fabs(made.gain - 1) < both->design->tolerance / 2 || !explains(both, made))
        return false;
    double bits = round(log2(fabs(made.gain)));
    bool is_shift = fabs(ldexp(fabs(made.gain), -(int)bits) - 1) < 0.03;
    if (is_shift && bits == 0 && made.gain < 0)
        sgc_error_append(finding, "; the output has the wrong sign");
    else
        sgc_error_append(finding, "; the scale is wrong: the code's gain is %s times the design's",
                         SGC_ROUGHLY(made.gain));
    if (is_shift && bits != 0)
        sgc_error_append(finding, ", as from a shift that is off by %.0f bit%s", fabs(bits),
                         fabs(bits) == 1 ? "" : "s");
    return true;
}

static bool blame_coefficients(const responses *both, sgc_error *finding)
{
    if (explains(both, (mistake){1, -1, 1, false, 0})) {
        sgc_error_append(finding, "; the signs of the feedback terms are swapped: a design subtracts a[1], a[2] and "
                                  "so on, as SciPy and MATLAB do, where CMSIS-DSP adds them");
        return true;
    }
    if (explains(both, (mistake){1, 1, 1, true, 0})) {
        sgc_error_append(finding, "; the coefficients of b are in reverse order");
        return true;
    }
    for (int bits = -LARGEST_SHIFT; bits <= LARGEST_SHIFT; bits++)
        if (bits != 0 && explains(both, (mistake){1, ldexp(1, bits), ldexp(1, bits), false, 0})) {
            sgc_error_append(finding,
                             "; the scale is wrong: every coefficient is %s times the design's, as from a "
                             "shift that is off by %d bit%s",
                             SGC_NUMBER(ldexp(1, bits)), abs(bits), abs(bits) == 1 ? "" : "s");
            return true;
        }
    return false;
}

static bool blame_delay(const responses *both, sgc_error *finding)
{
    for (int ticks = -LONGEST_DELAY; ticks <= LONGEST_DELAY; ticks++)
        if (ticks != 0 && explains(both, (mistake){1, 1, 1, false, ticks})) {
            sgc_error_append(finding, "; the output comes %d tick%s %s than the design's", abs(ticks),
                             abs(ticks) == 1 ? "" : "s", ticks > 0 ? "later" : "earlier");
            return true;
        }
    return false;
}

static void name_cause(const responses *both, sgc_error *finding)
{
    if (blame_gain(both, finding) || blame_delay(both, finding) ||
        (!both->design->model && blame_coefficients(both, finding)))
        return;
    if (both->unstable && !both->integrates)
        sgc_error_append(finding, "; the code is unstable, as it is where the feedback terms have swapped signs or "
                                  "too large a scale");
    else
        sgc_error_append(finding, "; neither a sign, a scale nor a delay explains that, so a coefficient is wrong or "
                                  "has too few bits");
}

static void judge(const responses *both, const sgc_model *model, size_t input, sgc_design_check *check)
{
    const sample *worst = both->samples;
    for (const sample *at = both->samples; at != both->samples + both->count; at++)
        worst = distance_at(both, at) > distance_at(both, worst) ? at : worst;
    if (input > 0 && distance_at(both, worst) <= check->deviation)
        return;
    const sgc_model_info *info = sgc_model_describe(model);
    check->deviation = distance_at(both, worst);
    check->hz = worst->cycles > 10 * lowest ? worst->cycles * sgc_ratio_value(sgc_model_rate(model)) : 0;
    check->met = check->deviation <= check->tolerance;
    sgc_error_set(&check->finding, "the response%s%s lies %s %% from the design's at %s Hz, %s the %s %% allowed",
                  info->input_count > 1 ? " to " : "", info->input_count > 1 ? info->inputs[input].name : "",
                  SGC_ROUGHLY(check->deviation < 1e-11 ? 0 : 100 * check->deviation), SGC_ROUGHLY(check->hz),
                  check->met ? "within" : "beyond", SGC_NUMBER(100 * check->tolerance));
    if (!check->met)
        name_cause(both, &check->finding);
}

static sgc_outcome check_input(const sgc_model *model, const sgc_linear_site *site, size_t input,
                               sgc_design_check *check, sgc_error *error)
{
    sgc_transfer code;
    responses both = {.design = sgc_dut_design(model)};
    sgc_outcome outcome = sgc_transfer_open(&code, site->network, site->in[input], site->out[0], error);
    if (outcome == SGC_DECIDED)
        outcome = sgc_outcome_of(sample_responses(&both, &code, input, error));
    if (outcome == SGC_DECIDED && both.count == 0)
        outcome = SGC_UNDECIDE(error, "the design's response cannot be computed");
    if (outcome == SGC_DECIDED) {
        both.unstable = code.connected && !code.modes.stable;
        find_level(&both, input);
        judge(&both, model, input, check);
    }
    free(both.samples);
    sgc_transfer_clear(&code);
    return outcome;
}

static sgc_outcome check_flow(const sgc_model *model, const sgc_flow *flow, sgc_design_check *check, sgc_error *error)
{
    const sgc_clock clock = {{1, 1}, {0, 1}};
    sgc_cell in[SGC_MOST_PORTS], out[SGC_MOST_PORTS];
    const sgc_linear_site site = {sgc_network_new(error), model->descriptor->info.name, &clock, in, out, NULL, 0};
    if (!site.network)
        return SGC_BROKEN;
    for (size_t i = 0; i < flow->input_count; i++)
        in[i] = sgc_network_sum(site.network, clock, SGC_FORM({0, SGC_ONE}));
    sgc_outcome outcome = sgc_outcome_of(sgc_flow_add_response(flow, &site, error));
    for (size_t i = 0; outcome == SGC_DECIDED && i < flow->input_count; i++)
        outcome = check_input(model, &site, i, check, error);
    sgc_network_free(site.network);
    return outcome;
}

sgc_outcome sgc_check_design(const sgc_model *model, const char *target, sgc_design_check *check, sgc_error *error)
{
    *check = (sgc_design_check){.tolerance = sgc_dut_design(model)->tolerance};
    sgc_flow flow;
    sgc_outcome outcome =
        sgc_program_read(model, target, &flow, error) ? check_flow(model, &flow, check, error) : SGC_NOT_DECIDED;
    sgc_flow_clear(&flow);
    return outcome;
}

#include "prove_source.h"

#include "7_analyses/prove/proof.h"

#include <math.h>
#include <stdarg.h>

/* Longer lists are left to --json. */
enum { MOST_ROOTS = 8, MOST_COEFFICIENTS = 12, MOST_SECTIONS = 16, MOST_SHARES = 10 };

static void start_row(const char *name, sgc_evidence evidence)
{
    printf("%-17s%-12s", name, sgc_evidence_name(evidence));
}

SGC_PRINTF(3, 4)
static void print_row(const char *name, sgc_evidence evidence, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    start_row(name, evidence);
    vprintf(format, values);
    putchar('\n');
    va_end(values);
}

static void print_roots(const char *name, const double complex *roots, size_t count)
{
    size_t shown = 0;
    for (size_t i = 0; i < count; i++)
        shown += roots[i] != 0 && cimag(roots[i]) >= 0;
    if (shown > MOST_ROOTS)
        print_row(name, SGC_PROVEN, "%zu, which --json lists", count);
    if (shown == 0 || shown > MOST_ROOTS)
        return;
    start_row(name, SGC_PROVEN);
    for (size_t i = 0; i < count; i++) {
        if (roots[i] == 0 || cimag(roots[i]) < 0)
            continue;
        fputs(sgc_format_number(fabs(creal(roots[i])) < 1e-12 * cimag(roots[i]) ? 0 : creal(roots[i]), 7).text, stdout);
        if (cimag(roots[i]) > 0)
            printf(" +- %sj", sgc_format_number(cimag(roots[i]), 7).text);
        fputs(--shown ? ", " : "\n", stdout);
    }
}

static void print_numbers(const char *name, const double *numbers, size_t count)
{
    if (count > MOST_COEFFICIENTS) {
        print_row(name, SGC_PROVEN, "%zu coefficients, which --json lists", count);
        return;
    }
    start_row(name, SGC_PROVEN);
    for (size_t i = 0; i < count; i++)
        printf("%s%s", i ? ", " : "[", sgc_format_number(numbers[i], 14).text);
    puts("]");
}

static void print_coefficients(const sgc_coefficients *forms)
{
    if (forms->decimation > 1)
        print_row("Decimates", SGC_PROVEN, "by %zu, after this filter", forms->decimation);
    print_roots("Poles", forms->poles, forms->pole_count);
    print_roots("Zeros", forms->zeros, forms->zero_count);
    if (forms->b && (forms->a_count <= 3 || !forms->sos)) {
        print_numbers("b", forms->b, forms->b_count);
        print_numbers("a", forms->a, forms->a_count);
    } else if (forms->section_count > MOST_SECTIONS) {
        print_row("sos", SGC_PROVEN, "%zu sections, which --json lists", forms->section_count);
    } else if (forms->sos) {
        for (size_t i = 0; i < forms->section_count; i++)
            print_numbers(i ? "" : "sos", forms->sos[i], 6);
    } else {
        print_row("Coefficients", SGC_UNDECIDED, "%s",
                  forms->decimation ? "none were found that give its response back"
                                    : "its response differs from tick to tick");
    }
}

static void print_response(const sgc_source_proof *proof, const sgc_model_info *info)
{
    if (info->input_count > 1 || info->output_count > 1)
        printf("From %s to %s\n", info->inputs[proof->from].name, info->outputs[proof->to].name);
    if (proof->stable != SGC_ANSWER_UNKNOWN)
        print_row("Stable", SGC_PROVEN, "%s",
                  proof->stable == SGC_ANSWER_YES ? "yes" : "no: a pole lies outside the unit circle");
    else
        print_row("Stable", SGC_UNDECIDED, "%s",
                  proof->integrates ? "a pole lies on the unit circle, as an integrator's does, so that is for its loop"
                                    : "neither shown nor ruled out");
    print_coefficients(&proof->coefficients);
    if (!isnan(proof->dc_gain))
        print_row("DC gain", SGC_PROVEN, "%s", SGC_NUMBER(proof->dc_gain));
    if (!isnan(proof->peak_gain))
        print_row("Peak gain", SGC_PROVEN, "at most %s", sgc_format_bound(proof->peak_gain).text);
    for (size_t i = 0; i < info->input_count; i++)
        if (!isnan(proof->gains[i].kp))
            print_row("Gains a tick", SGC_PROVEN, "from %s: Kp %s, Ki %s, Kd %s", info->inputs[i].name,
                      SGC_NUMBER(proof->gains[i].kp), SGC_NUMBER(proof->gains[i].ki), SGC_NUMBER(proof->gains[i].kd));
}

static void print_limits(const sgc_source_proof *proof, const sgc_model_info *info)
{
    const sgc_named_limit first = proof->first_limit, at = proof->overflow_at;
    if (proof->overflow == SGC_ANSWER_YES)
        print_row("Overflow", SGC_SEARCHED, "yes: %s %s at tick %zu of a witness", at.place, at.beyond,
                  proof->overflow_tick);
    else if (proof->overflow == SGC_ANSWER_NO)
        print_row("Overflow", SGC_PROVEN, "never");
    else if (at.place)
        print_row("Overflow", SGC_UNDECIDED, "it was neither ruled out nor shown that %s %s", at.place, at.beyond);
    else
        print_row("Overflow", SGC_UNDECIDED, "not all of its ticks are known");
    bool has_safe = !isnan(proof->safe_inputs[0].low);
    for (size_t i = 0; has_safe && i < info->input_count; i++)
        print_row(i ? "" : "Safe input", SGC_PROVEN, "%s in %s..%s%s", info->inputs[i].name,
                  SGC_NUMBER(proof->safe_inputs[i].low), SGC_NUMBER(proof->safe_inputs[i].high),
                  first.place ? "" : ", which is all");
    if (has_safe && first.place)
        print_row("First limit", SGC_PROVEN, "where %s %s", first.place, first.beyond);
    else if (first.place && !proof->integrates)
        print_row("Safe input", SGC_UNDECIDED, "for the least movement, it may be that %s %s", first.place,
                  first.beyond);
}

static void print_variable(const char *name, const sgc_variable_need *need)
{
    const sgc_flow_variable *variable = need->variable;
    if (need->wraps_by_design)
        print_row(name, SGC_PROVEN, "%s has %d bits, and its wraps cancel", variable->name, variable->bits);
    else if (!isfinite(need->range.high - need->range.low))
        print_row(name, SGC_UNDECIDED, "%s has %d bits, and no bound was found", variable->name, variable->bits);
    else if (isnan(need->bits_needed))
        print_row(name, SGC_PROVEN, "%s is a float within %s..%s", variable->name, SGC_NUMBER(floor(need->range.low)),
                  SGC_NUMBER(ceil(need->range.high)));
    else
        print_row(name, SGC_PROVEN, "%s needs %s of its %d bits, for %s..%s", variable->name,
                  SGC_NUMBER(need->bits_needed), variable->bits, SGC_NUMBER(need->range.low),
                  SGC_NUMBER(need->range.high));
}

static void print_error(const sgc_source_proof *proof, const sgc_model_info *info)
{
    if (isnan(proof->error_bound)) {
        print_row("Error bound", SGC_UNDECIDED, "none was found");
        return;
    }
    const char *where = isnan(proof->safe_inputs[0].low) ? "while no limit is passed" : "for safe inputs";
    print_row("Error bound", SGC_PROVEN, "%s LSB of %s, %s", sgc_format_bound(proof->error_bound).text,
              info->outputs[proof->error_output].name, proof->for_every_input ? "for every input" : where);
    for (size_t i = 0; i < proof->rounding_count && i < MOST_SHARES; i++)
        print_row(i ? "" : "Of that", SGC_PROVEN, "%s from %s", SGC_NUMBER(proof->roundings[i].share),
                  proof->roundings[i].at);
    if (proof->rounding_count > MOST_SHARES)
        print_row("", SGC_PROVEN, "the rest from %zu more lines", proof->rounding_count - MOST_SHARES);
    if (!isnan(proof->error_reached))
        print_row("Error reached", SGC_SEARCHED, "%s LSB, at tick %zu of a witness", SGC_NUMBER(proof->error_reached),
                  proof->error_witness.ticks - 1);
}

static void print_rest(const sgc_source_proof *proof)
{
    const sgc_resting_proof *resting = &proof->resting;
    const sgc_limit_cycle *cycle = &resting->cycles[0];
    if (isnan(resting->dead_band))
        print_row("Dead band", SGC_UNDECIDED, "no output at rest was found");
    else if (resting->dead_band_evidence == SGC_PROVEN && resting->dead_band == 0)
        print_row("Dead band", SGC_PROVEN, "0 LSB: an output at rest is exact");
    else
        print_row("Dead band", resting->dead_band_evidence, "%s LSB: x = %s can leave y at %s",
                  SGC_NUMBER(resting->dead_band), SGC_NUMBER(resting->dead_band_input),
                  SGC_NUMBER(resting->dead_band_output));
    if (resting->dead_band_evidence != SGC_PROVEN && !isnan(proof->dead_band_bound))
        print_row("", SGC_PROVEN, "at most %s LSB", sgc_format_bound(proof->dead_band_bound).text);
    if (resting->cycle_count > 0)
        print_row("Limit cycles", SGC_SEARCHED, "yes: y in %s..%s with a period of %zu at x = %s",
                  SGC_NUMBER(cycle->min), SGC_NUMBER(cycle->max), cycle->period, SGC_NUMBER(cycle->input));
    else if (resting->cycle_evidence == SGC_PROVEN)
        print_row("Limit cycles", SGC_PROVEN, "none%s", resting->covers_saturation ? "" : " for safe inputs");
    else
        print_row("Limit cycles", SGC_UNDECIDED, "neither ruled out nor found");
}

void print_source_proof(const sgc_source_proof *proof, const sgc_model *model)
{
    const sgc_model_info *info = sgc_model_describe(model);
    print_response(proof, info);
    print_limits(proof, info);
    for (size_t i = 0; i < proof->flow.variable_count; i++)
        print_variable(i ? "" : "Variables", &proof->variables[i]);
    print_error(proof, info);
    if (proof->stable == SGC_ANSWER_YES && info->input_count == 1 && info->output_count == 1)
        print_rest(proof);
}

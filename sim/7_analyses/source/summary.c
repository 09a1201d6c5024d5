#include "7_analyses/source/summary.h"

#include "7_analyses/prove/proof.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

/* Longer lists are only counted. */
enum { MOST_ROOTS = 8, MOST_COEFFICIENTS = 12, MOST_SECTIONS = 16, MOST_SHARES = 10 };

/* Room for a path, and for the longest list. */
typedef struct {
    char text[4608];
} row_text;

SGC_PRINTF(4, 5)
static void add_row(const sgc_row_taker *rows, const char *name, sgc_evidence evidence, const char *format, ...)
{
    row_text row;
    va_list values;
    va_start(values, format);
    vsnprintf(row.text, sizeof row.text, format, values);
    va_end(values);
    rows->take(rows->context, name, evidence, row.text);
}

static void append(row_text *row, const char *before, sgc_number_text number, const char *after)
{
    size_t length = strlen(row->text);
    snprintf(row->text + length, sizeof row->text - length, "%s%s%s", before, number.text, after);
}

static void add_roots(const sgc_row_taker *rows, const char *name, const double complex *roots, size_t count)
{
    size_t shown = 0;
    for (size_t i = 0; i < count; i++)
        shown += roots[i] != 0 && cimag(roots[i]) >= 0;
    if (shown > MOST_ROOTS)
        add_row(rows, name, SGC_PROVEN, "%zu, which %s lists", count, rows->full_list);
    if (shown == 0 || shown > MOST_ROOTS)
        return;
    row_text row = {""};
    for (size_t i = 0; i < count; i++) {
        if (roots[i] == 0 || cimag(roots[i]) < 0)
            continue;
        double real = fabs(creal(roots[i])) < 1e-12 * cimag(roots[i]) ? 0 : creal(roots[i]);
        append(&row, *row.text ? ", " : "", sgc_format_number(real, 7), "");
        if (cimag(roots[i]) > 0)
            append(&row, " +- ", sgc_format_number(cimag(roots[i]), 7), "j");
    }
    add_row(rows, name, SGC_PROVEN, "%s", row.text);
}

static void add_numbers(const sgc_row_taker *rows, const char *name, const double *numbers, size_t count)
{
    if (count > MOST_COEFFICIENTS) {
        add_row(rows, name, SGC_PROVEN, "%zu coefficients, which %s lists", count, rows->full_list);
        return;
    }
    row_text row = {""};
    for (size_t i = 0; i < count; i++)
        append(&row, i ? ", " : "", sgc_format_number(numbers[i], 14), "");
    add_row(rows, name, SGC_PROVEN, "[%s]", row.text);
}

static void add_coefficients(const sgc_row_taker *rows, const sgc_coefficients *forms)
{
    if (forms->decimation > 1)
        add_row(rows, "Decimates", SGC_PROVEN, "by %zu, after this filter", forms->decimation);
    add_roots(rows, "Poles", forms->poles, forms->pole_count);
    add_roots(rows, "Zeros", forms->zeros, forms->zero_count);
    if (forms->b && (forms->a_count <= 3 || !forms->sos)) {
        add_numbers(rows, "b", forms->b, forms->b_count);
        add_numbers(rows, "a", forms->a, forms->a_count);
    } else if (forms->section_count > MOST_SECTIONS) {
        add_row(rows, "sos", SGC_PROVEN, "%zu sections, which %s lists", forms->section_count, rows->full_list);
    } else if (forms->sos) {
        for (size_t i = 0; i < forms->section_count; i++)
            add_numbers(rows, i ? "" : "sos", forms->sos[i], 6);
    } else {
        add_row(rows, "Coefficients", SGC_UNDECIDED, "%s",
                forms->decimation ? "none were found that give its response back"
                                  : "its response differs from tick to tick");
    }
}

static void add_response(const sgc_row_taker *rows, const sgc_source_proof *proof, const sgc_model_info *info)
{
    if (proof->stable != SGC_ANSWER_UNKNOWN)
        add_row(rows, "Stable", SGC_PROVEN, "%s",
                proof->stable == SGC_ANSWER_YES ? "yes" : "no: a pole lies outside the unit circle");
    else
        add_row(rows, "Stable", SGC_UNDECIDED, "%s",
                proof->integrates ? "a pole lies on the unit circle, as an integrator's does, so that is for its loop"
                                  : "neither shown nor ruled out");
    add_coefficients(rows, &proof->coefficients);
    if (!isnan(proof->dc_gain))
        add_row(rows, "DC gain", SGC_PROVEN, "%s", SGC_NUMBER(proof->dc_gain));
    if (!isnan(proof->peak_gain))
        add_row(rows, "Peak gain", SGC_PROVEN, "at most %s", sgc_format_bound(proof->peak_gain).text);
    for (size_t i = 0; i < info->input_count; i++)
        if (!isnan(proof->gains[i].kp))
            add_row(rows, "Gains a tick", SGC_PROVEN, "from %s: Kp %s, Ki %s, Kd %s", info->inputs[i].name,
                    SGC_NUMBER(proof->gains[i].kp), SGC_NUMBER(proof->gains[i].ki), SGC_NUMBER(proof->gains[i].kd));
}

static void add_limits(const sgc_row_taker *rows, const sgc_source_proof *proof, const sgc_model_info *info)
{
    const sgc_named_limit first = proof->first_limit, at = proof->overflow_at;
    if (proof->overflow == SGC_ANSWER_YES)
        add_row(rows, "Overflow", SGC_SEARCHED, "yes: %s %s at tick %zu of a witness", at.place, at.beyond,
                proof->overflow_tick);
    else if (proof->overflow == SGC_ANSWER_NO)
        add_row(rows, "Overflow", SGC_PROVEN, "never");
    else if (at.place)
        add_row(rows, "Overflow", SGC_UNDECIDED, "it was neither ruled out nor shown that %s %s", at.place, at.beyond);
    else
        add_row(rows, "Overflow", SGC_UNDECIDED, "not all of its ticks are known");
    bool has_safe = !isnan(proof->safe_inputs[0].low);
    for (size_t i = 0; has_safe && i < info->input_count; i++)
        add_row(rows, i ? "" : "Safe input", SGC_PROVEN, "%s in %s..%s%s", info->inputs[i].name,
                SGC_NUMBER(proof->safe_inputs[i].low), SGC_NUMBER(proof->safe_inputs[i].high),
                first.place ? "" : ", which is all");
    if (has_safe && first.place)
        add_row(rows, "First limit", SGC_PROVEN, "where %s %s", first.place, first.beyond);
    else if (first.place && !proof->integrates)
        add_row(rows, "Safe input", SGC_UNDECIDED, "for the least movement, it may be that %s %s", first.place,
                first.beyond);
}

static void add_variable(const sgc_row_taker *rows, const char *name, const sgc_variable_need *need)
{
    const sgc_flow_variable *variable = need->variable;
    if (need->wraps_by_design)
        add_row(rows, name, SGC_PROVEN, "%s has %d bits, and its wraps cancel", variable->name, variable->bits);
    else if (!isfinite(need->range.high - need->range.low))
        add_row(rows, name, SGC_UNDECIDED, "%s has %d bits, and no bound was found", variable->name, variable->bits);
    else if (isnan(need->bits_needed))
        add_row(rows, name, SGC_PROVEN, "%s is a float within %s..%s", variable->name,
                SGC_NUMBER(floor(need->range.low)), SGC_NUMBER(ceil(need->range.high)));
    else
        add_row(rows, name, SGC_PROVEN, "%s needs %s of its %d bits, for %s..%s", variable->name,
                SGC_NUMBER(need->bits_needed), variable->bits, SGC_NUMBER(need->range.low),
                SGC_NUMBER(need->range.high));
}

static void add_error(const sgc_row_taker *rows, const sgc_source_proof *proof, const sgc_model_info *info)
{
    if (isnan(proof->error_bound)) {
        add_row(rows, "Error bound", SGC_UNDECIDED, "none was found");
        return;
    }
    const char *where = isnan(proof->safe_inputs[0].low) ? "while no limit is passed" : "for safe inputs";
    add_row(rows, "Error bound", SGC_PROVEN, "%s LSB of %s, %s", sgc_format_bound(proof->error_bound).text,
            info->outputs[proof->error_output].name, proof->for_every_input ? "for every input" : where);
    for (size_t i = 0; i < proof->rounding_count && i < MOST_SHARES; i++)
        add_row(rows, i ? "" : "Of that", SGC_PROVEN, "%s from %s", SGC_NUMBER(proof->roundings[i].share),
                proof->roundings[i].at);
    if (proof->rounding_count > MOST_SHARES)
        add_row(rows, "", SGC_PROVEN, "the rest from %zu more lines", proof->rounding_count - MOST_SHARES);
    if (!isnan(proof->error_reached))
        add_row(rows, "Error reached", SGC_SEARCHED, "%s LSB, at tick %zu of a witness",
                SGC_NUMBER(proof->error_reached), proof->error_witness.ticks - 1);
}

static void add_rest(const sgc_row_taker *rows, const sgc_source_proof *proof)
{
    const sgc_resting_proof *resting = &proof->resting;
    const sgc_limit_cycle *cycle = &resting->cycles[0];
    if (isnan(resting->dead_band))
        add_row(rows, "Dead band", SGC_UNDECIDED, "no output at rest was found");
    else if (resting->dead_band_evidence == SGC_PROVEN && resting->dead_band == 0)
        add_row(rows, "Dead band", SGC_PROVEN, "0 LSB: an output at rest is exact");
    else
        add_row(rows, "Dead band", resting->dead_band_evidence, "%s LSB: x = %s can leave y at %s",
                SGC_NUMBER(resting->dead_band), SGC_NUMBER(resting->dead_band_input),
                SGC_NUMBER(resting->dead_band_output));
    if (resting->dead_band_evidence != SGC_PROVEN && !isnan(proof->dead_band_bound))
        add_row(rows, "", SGC_PROVEN, "at most %s LSB", sgc_format_bound(proof->dead_band_bound).text);
    if (resting->cycle_count > 0)
        add_row(rows, "Limit cycles", SGC_SEARCHED, "yes: y in %s..%s with a period of %zu at x = %s",
                SGC_NUMBER(cycle->min), SGC_NUMBER(cycle->max), cycle->period, SGC_NUMBER(cycle->input));
    else if (resting->cycle_evidence == SGC_PROVEN)
        add_row(rows, "Limit cycles", SGC_PROVEN, "none%s", resting->covers_saturation ? "" : " for safe inputs");
    else
        add_row(rows, "Limit cycles", SGC_UNDECIDED, "neither ruled out nor found");
}

void sgc_summarise_source_proof(const sgc_source_proof *proof, const sgc_model *model, const sgc_row_taker *rows)
{
    const sgc_model_info *info = sgc_model_describe(model);
    add_response(rows, proof, info);
    add_limits(rows, proof, info);
    for (size_t i = 0; i < proof->flow.variable_count; i++)
        add_variable(rows, i ? "" : "Variables", &proof->variables[i]);
    add_error(rows, proof, info);
    if (proof->stable == SGC_ANSWER_YES && info->input_count == 1 && info->output_count == 1)
        add_rest(rows, proof);
}

#include "7_analyses/prove/proof.h"

#include <math.h>
#include <stdarg.h>

SGC_PRINTF(4, 5)
static void add_row(sgc_proof_summary *summary, const char *name, sgc_evidence evidence, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    vsnprintf(summary->rows[summary->count].text, sizeof summary->rows->text, format, values);
    va_end(values);
    summary->rows[summary->count].name = name;
    summary->rows[summary->count++].evidence = evidence;
}

sgc_number_text sgc_format_bound(double bound)
{
    double last_digit = pow(10, floor(log10(fmax(bound, 0.1))) - 5);
    double rounded = ceil((bound - SGC_NEGLIGIBLE_LSB / 2) / last_digit) * last_digit;
    return sgc_format_number(bound < 0.1 ? bound : rounded, 6);
}

static const char *plural(size_t count)
{
    return count == 1 ? "" : "s";
}

/* With all its digits. */
static sgc_number_text format_whole(double value)
{
    return sgc_format_number(value, 12);
}

static void summarise_sections(const sgc_section_proof *sections, sgc_proof_summary *summary)
{
    if (isinf(sections->safe_input)) {
        add_row(summary, "Sections", SGC_PROVEN, "none can saturate, whatever the input");
        return;
    }
    add_row(summary, "Sections", SGC_PROVEN, "none saturates for inputs within %s; section %zu has least room",
            format_whole(sections->safe_input).text, sections->first);
    add_row(summary, "", sections->evidence, "%s",
            sections->possible ? "a larger input does saturate one" : "no larger input was found that saturates one");
}

static void summarise_filter(const sgc_whole_proof *whole, sgc_proof_summary *summary)
{
    const sgc_filter_proof *filter = &whole->proof.filter;
    add_row(summary, "Stable", SGC_PROVEN, "%s",
            filter->stable ? "yes" : "no: a pole lies on or outside the unit circle");
    if (filter->stable)
        add_row(summary, "DC gain", SGC_PROVEN, "%s", SGC_NUMBER(filter->dc_gain));
    if (!isnan(filter->peak_gain)) {
        bool all = filter->safe_input_min == whole->input.min && filter->safe_input_max == whole->input.max;
        add_row(summary, "Peak gain", SGC_PROVEN, "at most %s", sgc_format_bound(filter->peak_gain).text);
        if (isnan(filter->safe_input_max))
            add_row(summary, "Saturates", SGC_PROVEN, "even at an input of 0");
        else
            add_row(summary, "Cannot saturate", SGC_PROVEN, "for inputs in %s..%s%s",
                    format_whole(filter->safe_input_min).text, format_whole(filter->safe_input_max).text,
                    all ? ", which is all" : "");
    }
    if (whole->method == SGC_PROOF_CASCADE && filter->stable)
        summarise_sections(&whole->sections, summary);
    add_row(summary, "Accumulator", SGC_PROVEN, "%d bits hold every sum", filter->accumulator_bits);
}

static void summarise_lock_up(const sgc_lock_up *lock_up, sgc_proof_summary *summary)
{
    size_t ticks = lock_up->witness.ticks;
    if (lock_up->possible)
        add_row(summary, "Locks up", lock_up->evidence,
                "yes: after an input of %zu tick%s, w - x = %s leaves y at %s for ever", ticks, plural(ticks),
                SGC_NUMBER(lock_up->error), SGC_NUMBER(lock_up->output));
    else
        add_row(summary, "Locks up", lock_up->evidence, "%s",
                lock_up->evidence == SGC_UNDECIDED ? "neither ruled out nor found" : "never");
}

static void summarise_pid(const sgc_pid_proof *pid, sgc_proof_summary *summary)
{
    static const char *const gains[] = {"Stored Kp", "Stored Ki", "Stored Kd"};
    static const char *const sums[] = {"Kp*e", "Kd*d", "I + Ki*e", "Their sum"};
    for (size_t i = 0; i < SGC_COUNT(gains); i++) {
        sgc_stored_gain gain = pid->gains[i];
        if (gain.stored == gain.ideal)
            add_row(summary, gains[i], SGC_PROVEN, "%s, exact", sgc_format_number(gain.stored, 9).text);
        else
            add_row(summary, gains[i], SGC_PROVEN, "%s, off by %s ppm", sgc_format_number(gain.stored, 9).text,
                    sgc_format_number(1e6 * (gain.stored / gain.ideal - 1), 2).text);
    }
    for (size_t i = 0; i < SGC_COUNT(sums); i++)
        add_row(summary, sums[i], SGC_PROVEN, "within %s LSB, which takes %d bit%s",
                SGC_NUMBER(ceil(pid->sums[i].bound)), pid->sums[i].bits, plural((size_t)pid->sums[i].bits));
    summarise_lock_up(&pid->lock_up, summary);
}

static void summarise_error(const sgc_proof *proof, sgc_proof_summary *summary)
{
    size_t ticks = proof->error_witness.ticks;
    if (isnan(proof->error_bound)) {
        if (proof->filter.stable)
            add_row(summary, "Error bound", SGC_UNDECIDED, "the impulse response dies down too slowly to be summed");
        return;
    }
    add_row(summary, "Error bound", SGC_PROVEN, "%s LSB, for every input%s", sgc_format_bound(proof->error_bound).text,
            proof->for_every_input ? "" : " that does not saturate");
    add_row(summary, "Error reached", proof->error_reached_evidence, "%s LSB, by an input of %zu tick%s",
            SGC_NUMBER(proof->error_reached), ticks, plural(ticks));
}

static void summarise_dead_band(const sgc_resting_proof *resting, sgc_proof_summary *summary)
{
    if (resting->dead_band_evidence == SGC_UNDECIDED) {
        add_row(summary, "Dead band", SGC_UNDECIDED, "no rest was found; the error bound holds for one");
        return;
    }
    if (resting->dead_band == 0 && resting->dead_band_evidence == SGC_SEARCHED) {
        add_row(summary, "Dead band", SGC_SEARCHED, "0 LSB in each rest that was found");
        return;
    }
    if (resting->dead_band == 0) {
        add_row(summary, "Dead band", resting->dead_band_evidence, "0 LSB: an output at rest is exact");
        return;
    }
    add_row(summary, "Dead band", resting->dead_band_evidence, "%s LSB: x = %s can leave y at %s for ever",
            SGC_NUMBER(resting->dead_band), format_whole(resting->dead_band_input).text,
            format_whole(resting->dead_band_output).text);
    if (resting->dead_band_reached < resting->dead_band)
        add_row(summary, "From power-on", SGC_SEARCHED, "a constant input leaves y %s LSB off",
                SGC_NUMBER(resting->dead_band_reached));
}

static void summarise_cycle(const sgc_limit_cycle *cycle, size_t number, sgc_evidence evidence,
                            sgc_proof_summary *summary)
{
    static const char *const names[SGC_MOST_CYCLES] = {"Cycle 1", "Cycle 2", "Cycle 3", "Cycle 4",
                                                       "Cycle 5", "Cycle 6", "Cycle 7", "Cycle 8"};
    char way[64] = "no input found that leads there";
    if (cycle->witness.ticks > 0)
        snprintf(way, sizeof way, "reached after %zu tick%s", cycle->onset, plural(cycle->onset));
    add_row(summary, names[number], evidence, "amplitude %s LSB, period %zu: y in %s..%s at x = %s; %s",
            SGC_NUMBER(cycle->amplitude), cycle->period, format_whole(cycle->min).text, format_whole(cycle->max).text,
            format_whole(cycle->input).text, way);
}

static void summarise_cycles(const sgc_resting_proof *resting, sgc_proof_summary *summary)
{
    const sgc_evidence evidence = resting->cycle_evidence;
    const size_t count = resting->cycle_count;
    char rest[80] = "";
    if (resting->effort_needed > SGC_MOST_EFFORT)
        snprintf(rest, sizeof rest, "; the states are too many to exhaust");
    else if (resting->effort_needed > 0)
        snprintf(rest, sizeof rest, "; an effort of %s exhausts the states", SGC_NUMBER(ceil(resting->effort_needed)));
    else if (evidence == SGC_SEARCHED)
        snprintf(rest, sizeof rest, "; some saturate");
    if (count > 0)
        add_row(summary, "Limit cycles", evidence, "yes, of %s%zu kind%s%s", resting->more_cycles ? "more than " : "",
                count, plural(count), rest);
    else if (evidence == SGC_UNDECIDED)
        add_row(summary, "Limit cycles", evidence, "neither ruled out nor found%s", rest);
    else
        add_row(summary, "Limit cycles", evidence, "none%s",
                resting->covers_saturation ? "" : " without saturation, and a search found none with it");
    for (size_t i = 0; i < count; i++)
        summarise_cycle(&resting->cycles[i], i, evidence, summary);
}

sgc_proof_summary sgc_summarise_proof(const sgc_proof *proof)
{
    sgc_proof_summary summary = {0};
    if (proof->is_pid)
        summarise_pid(&proof->pid, &summary);
    else
        summarise_filter(sgc_whole_proof_of(proof), &summary);
    summarise_error(proof, &summary);
    if (!proof->is_pid && proof->filter.stable) {
        summarise_dead_band(&proof->resting, &summary);
        summarise_cycles(&proof->resting, &summary);
        if (sgc_whole_proof_of(proof)->method == SGC_PROOF_CASCADE && proof->resting.cycle_evidence != SGC_PROVEN)
            add_row(&summary, "Their size", SGC_PROVEN, "within the error bound, while no section saturates");
    }
    return summary;
}

const char *sgc_error_unit(const sgc_chain_proof *proof)
{
    if (proof->to.integer)
        return "LSB";
    return *proof->to.unit ? proof->to.unit : "units";
}

sgc_number_text sgc_format_safe_end(double end, double way)
{
    double last_digit = pow(10, floor(log10(fabs(end))) - 5);
    return sgc_format_number(end == floor(end) ? end : way * ceil(way * end / last_digit) * last_digit, 6);
}

static void summarise_safe_input(const sgc_chain_proof *proof, sgc_proof_summary *summary)
{
    const char *unit = proof->from.integer ? "" : proof->from.unit;
    if (isnan(proof->safe_input_max))
        add_row(summary, "Safe input", SGC_UNDECIDED, "even at rest, the roundings may reach a limit");
    else if (isinf(proof->safe_input_min) && isinf(proof->safe_input_max))
        add_row(summary, "Safe input", SGC_PROVEN, "any");
    else
        add_row(summary, "Safe input", SGC_PROVEN, "%s..%s%s%s%s", sgc_format_safe_end(proof->safe_input_min, 1).text,
                sgc_format_safe_end(proof->safe_input_max, -1).text, *unit ? " " : "", unit,
                proof->input_is_added ? ", added to what drives it" : "");
    if (proof->first_limit)
        add_row(summary, "First limit", SGC_PROVEN, "in %s", proof->first_limit);
}

static void summarise_roundings(const sgc_chain_proof *proof, sgc_proof_summary *summary)
{
    enum { MOST_SHOWN = 10 };
    double others = 0;
    for (size_t i = 0; i < proof->rounding_count; i++) {
        if (i < MOST_SHOWN)
            add_row(summary, i ? "" : "Of that", SGC_PROVEN, "%s from %s", SGC_NUMBER(proof->roundings[i].share),
                    proof->roundings[i].at);
        else
            others += proof->roundings[i].share;
    }
    if (proof->rounding_count > MOST_SHOWN)
        add_row(summary, "", SGC_PROVEN, "%s from %zu more", SGC_NUMBER(others), proof->rounding_count - MOST_SHOWN);
}

sgc_proof_summary sgc_summarise_chain_proof(const sgc_chain_proof *proof)
{
    sgc_proof_summary summary = {0};
    add_row(&summary, "Stable", SGC_PROVEN, "%s, from %s to %s", proof->stable ? "yes" : "no", proof->from.name,
            proof->to.name);
    if (!proof->stable)
        return summary;
    add_row(&summary, "DC gain", SGC_PROVEN, "%s",
            SGC_NUMBER(fabs(proof->dc_gain) < 1e-9 * proof->peak_gain ? 0 : proof->dc_gain));
    add_row(&summary, "Peak gain", SGC_PROVEN, "at most %s", sgc_format_bound(proof->peak_gain).text);
    summarise_safe_input(proof, &summary);
    add_row(&summary, "Error bound", SGC_PROVEN, "%s %s, while no limit is reached",
            sgc_format_bound(proof->error_bound).text, sgc_error_unit(proof));
    summarise_roundings(proof, &summary);
    size_t ticks = proof->error_witness.ticks;
    if (isnan(proof->error_reached))
        add_row(&summary, "Error reached", SGC_UNDECIDED, "no input was tried");
    else
        add_row(&summary, "Error reached", SGC_SEARCHED, "%s %s, by an input of %zu tick%s",
                SGC_NUMBER(proof->error_reached), sgc_error_unit(proof), ticks, plural(ticks));
    return summary;
}

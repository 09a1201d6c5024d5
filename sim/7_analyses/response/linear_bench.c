#include "7_analyses/response/linear_bench.h"

#include "1_base/ratio.h"
#include "3_math/network/bound.h"

#include <stdlib.h>

/* In time constants of the slowest mode. By then even six equal poles are down to 1e-5. */
static const double watched_for = 24;

/* A transient is over at this share of its peak. */
static const double flatness = 1e-4;

/* The linear model is run for at most so many products to find that time. */
static const double most_work = 3e8;

/* Of the safe input. The rest is left for an operating point that has not quite been reached. */
static const double safe_share = 0.9;

enum { WATCHED_ROWS = 2048, LEAST_TICKS = 32, LEAST_BUDGET = 1500000, PLAIN_RUNS = 6 };

/* The time from `now` to the next multiple of a period. */
static bool wait_for_tick(sgc_ratio now, sgc_ratio period, sgc_ratio *wait)
{
    sgc_ratio ticks;
    return sgc_ratio_multiply(now, sgc_ratio_inverse(period), &ticks) &&
           sgc_ratio_multiply(sgc_ratio_of((ticks.den - ticks.num % ticks.den) % ticks.den, ticks.den), period, wait);
}

/* A copy of the network whose time 0 is this time of the simulation. The caller frees it, whatever the result. */
static sgc_outcome network_from(const sgc_injection *bench, sgc_ratio time, sgc_network **network, sgc_error *error)
{
    *network = sgc_network_copy(bench->model.network, error);
    for (size_t i = 0; *network && i < (*network)->assignment_count; i++) {
        sgc_clock *clock = &(*network)->assignments[i].clock;
        sgc_ratio wait;
        if (!wait_for_tick(time, clock->period, &wait) || !sgc_ratio_add(clock->offset, wait, &clock->offset) ||
            !sgc_ratio_add(clock->offset, bench->model.start_s, &clock->offset))
            return SGC_UNDECIDE(error, "its times have too many digits");
    }
    return sgc_outcome_of(*network != NULL);
}

/* Where a smooth stimulus must be added to have the effect of the bench's. A held one is set before all else. */
static sgc_cell add_entry(const sgc_injection *bench, sgc_network *network, sgc_clock rows)
{
    if (!bench->held)
        return bench->model.from;
    sgc_cell smooth = sgc_network_analog(network);
    sgc_network_define(network, smooth, SGC_FORM({0, SGC_ONE}));
    sgc_cell held = sgc_network_sum(network, rows, SGC_FORM({1, smooth}));
    if (!network->failed) {
        sgc_network_move_last_assignment(network, 0);
        (void)sgc_network_inject(network, bench->model.from, 1, held);
    }
    return smooth;
}

sgc_outcome sgc_linear_bench_transfer(const sgc_injection *bench, sgc_transfer *seen, sgc_error *error)
{
    sgc_network *network;
    *seen = (sgc_transfer){0};
    sgc_outcome outcome = network_from(bench, (sgc_ratio){0, 1}, &network, error);
    if (outcome == SGC_DECIDED) {
        sgc_form value = SGC_FORM({1, bench->model.to});
        sgc_clock rows = {sgc_ratio_inverse(bench->clock), {0, 1}};
        sgc_cell entry = add_entry(bench, network, rows);
        sgc_cell shown = bench->sampled ? sgc_network_sum(network, rows, value) : sgc_network_analog(network);
        if (!bench->sampled)
            sgc_network_define(network, shown, value);
        outcome =
            sgc_network_check(network, error) ? sgc_transfer_open(seen, network, entry, shown, error) : SGC_BROKEN;
    }
    sgc_network_free(network);
    return outcome == SGC_DECIDED && !seen->connected ? sgc_outcome_of(sgc_injection_refuse_silence(bench, error))
                                                      : outcome;
}

sgc_outcome sgc_linear_bench_step(const sgc_injection *bench, const sgc_record *record, sgc_error *error)
{
    sgc_network *network = NULL;
    sgc_ratio start;
    if (!sgc_ratio_multiply((sgc_ratio){sgc_first_row(bench, record->rate), 1}, sgc_ratio_inverse(record->rate),
                            &start))
        return SGC_UNDECIDE(error, "its times have too many digits");
    sgc_outcome outcome = network_from(bench, start, &network, error);
    if (outcome == SGC_DECIDED)
        outcome = sgc_network_step(network, bench->model.from, bench->model.to, record->rate, record->change,
                                   record->count, error);
    sgc_network_free(network);
    return outcome;
}

double sgc_slowest_decay(const sgc_transfer *seen)
{
    const sgc_period *period = &seen->period;
    double least_omega = period->clocked ? 1e-7 / sgc_period_seconds(period, period->length) : 0, decay = INFINITY;
    if (seen->modes.stable || seen->modes.counted)
        return seen->modes.stable ? seen->modes.decay : 0;
    for (const double complex *pole = seen->modes.poles; pole != seen->modes.poles + seen->modes.count; pole++)
        if (cabs(*pole) > least_omega)
            decay = fmin(decay, -creal(*pole) > 1e-7 * cabs(*pole) ? -creal(*pole) : 0);
    return decay;
}

/* How long a response can go on without any mode: through every tap and every dead time. */
static double memory_s(const sgc_injection *bench, const sgc_period *period)
{
    double periods = 1;
    for (size_t i = 0; i < period->carry_count; i++)
        periods += (double)period->carries[i].lag;
    return bench->dead_time_s + (period->clocked ? periods * sgc_period_seconds(period, period->length) : 0);
}

static double products_in_a_second(const sgc_period *period)
{
    return period->clocked ? (double)period->work / sgc_period_seconds(period, period->length) : 0;
}

/* A slow mode may hardly show, as where a controller's zero cancels it, so the step response has the last word. */
static sgc_outcome watch_settling(sgc_injection *bench, double seconds, sgc_error *error)
{
    double wanted_hz = WATCHED_ROWS / seconds;
    sgc_record record = {
        .rate = sgc_injection_rate(bench, bench->slowest_hz > 0 ? fmin(wanted_hz, 4 * bench->slowest_hz) : wanted_hz)};
    record.count = (size_t)fmin(ceil(seconds * sgc_ratio_value(record.rate)) + 1, 4 * WATCHED_ROWS);
    record.change = sgc_allocate(record.count, sizeof *record.change, error);
    sgc_outcome outcome = record.change ? sgc_linear_bench_step(bench, &record, error) : SGC_BROKEN;
    if (outcome == SGC_DECIDED) {
        bench->peak_gain = sgc_record_peak(&record);
        size_t moving = record.count;
        while (moving > 0 &&
               fabs(record.change[moving - 1] - record.change[record.count - 1]) <= flatness * bench->peak_gain)
            moving--;
        /* A response that lies between the rows has not been seen. */
        if (bench->peak_gain > 0)
            bench->settling_s = (double)(moving + 1) / sgc_ratio_value(record.rate);
    }
    free(record.change);
    return outcome;
}

sgc_outcome sgc_linear_bench_time(sgc_injection *bench, const sgc_transfer *seen, sgc_error *error)
{
    double decay = sgc_slowest_decay(seen), memory = memory_s(bench, &seen->period);
    double least_s = bench->slowest_hz > 0 ? fmax(LEAST_TICKS / bench->slowest_hz, 2 * bench->cycle_s) : 1e-5;
    bench->settles = seen->modes.stable;
    bench->settling_s = decay > 0 ? memory + watched_for / 2 / decay : INFINITY;
    double seconds = fmax(memory + watched_for / decay, least_s);
    sgc_outcome outcome = SGC_DECIDED;
    if (bench->settles && seconds * products_in_a_second(&seen->period) < most_work)
        outcome = watch_settling(bench, seconds, error);
    bench->settling_s = fmax(bench->settling_s, least_s);
    return outcome;
}

/* The safe range may be lopsided, at the cost of its narrower side. Less room then makes it more even. */
static bool find_safe_amplitude(sgc_injection *bench, double room, bool both_ways, sgc_error *error)
{
    enum { MOST_TRIES = 3 };
    const sgc_linear_model *model = &bench->model;
    bool up = both_ways || bench->amplitude > 0, down = both_ways || bench->amplitude < 0;
    for (int i = 0; i < MOST_TRIES; i++) {
        sgc_safe_range safe = {.down = down ? room : 0, .up = up ? room : 0};
        sgc_outcome outcome = sgc_network_safe_range(model->network, model->from, model->to, false, &safe, error);
        if (outcome != SGC_DECIDED || isnan(safe.up + safe.down))
            return outcome != SGC_BROKEN;
        double narrow = fmin(up ? safe.up : INFINITY, down ? safe.down : INFINITY), wide = fmax(safe.up, safe.down);
        bench->safe = fmax(bench->safe, narrow);
        if (narrow >= wide / 4 || !isfinite(wide))
            break;
        room = wide / 3;
    }
    return true;
}

static bool compute_rest(sgc_injection *bench, sgc_error *error)
{
    sgc_resting_value rest;
    bool found = sgc_network_rest(bench->model.network, SGC_NO_CELL, bench->model.from, &rest, error) != SGC_BROKEN;
    bench->rest = isfinite(rest.mean) ? rest.mean : 0;
    return found;
}

bool sgc_linear_bench_amplitude(sgc_injection *bench, const char *text, bool both_ways, sgc_error *error)
{
    if ((!bench->rested && !compute_rest(bench, error)) ||
        !sgc_injection_choose_amplitude(bench, text, both_ways, error))
        return false;
    double room = bench->unbounded ? INFINITY : 1.001 * fabs(bench->amplitude) / safe_share;
    if (bench->settles && !find_safe_amplitude(bench, room, both_ways, error))
        return false;
    double step = bench->from.point.port.integer, allowed = safe_share * bench->safe;
    if (!bench->chosen && isfinite(allowed) && allowed > fmax(16 * step, 1e-6 * bench->amplitude))
        bench->amplitude = sgc_tidy_amplitude(
            step, fmin(allowed, bench->unbounded ? SGC_LARGEST_USUAL_AMPLITUDE : bench->amplitude * (1 + 1e-12)));
    bench->small = fabs(bench->amplitude) / 64;
    return true;
}

sgc_outcome sgc_linear_bench_notes(const sgc_injection *bench, bool rests, sgc_response_path *path, sgc_error *error)
{
    const sgc_linear_model *model = &bench->model;
    const char *place = NULL;
    for (size_t i = 0; sgc_notes_at(&model->notes, i); i++)
        sgc_path_note(path, "%s", sgc_notes_at(&model->notes, i));
    sgc_outcome outcome = rests ? sgc_network_limit_at_rest(model->network, model->to, &place, error) : SGC_DECIDED;
    if (outcome == SGC_NOT_DECIDED)
        sgc_path_note(path, "The linear model may not hold, since %s.", error->message);
    if (place)
        sgc_path_note(path,
                      "The operating point lies beyond a limit of %s, where the linear model does not hold; move it "
                      "with `sgc_scenario_set`.",
                      place);
    return place ? SGC_NOT_DECIDED : outcome;
}

double sgc_linear_bench_budget(const sgc_injection *bench)
{
    return fmax(LEAST_BUDGET, PLAIN_RUNS * bench->duration_s * bench->fastest_hz);
}

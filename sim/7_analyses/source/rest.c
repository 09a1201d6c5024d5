/* What a stable filter with one input does under a constant safe input: its dead band, and its limit cycles. */
#include "7_analyses/source/beside.h"
#include "7_analyses/source/stimuli.h"

#include <stdlib.h>

/* A level is held until its response has died down, and then watched. A cycle must fit that window four times. */
enum { WATCHED_TICKS = 256, MOST_LEVELS = 48 };
static const double most_work = 2e7;

/* While the output rests, it departs by each error's mean times that error's DC gain. */
static double bound_dead_band(const sgc_study *study)
{
    const uint32_t vertex = sgc_output_vertex(study, 0, study->proof->error_output);
    sgc_flow_interval sum = {0, 0};
    for (size_t i = 0; i < study->ranges.linear.count; i++) {
        const sgc_flow_gain *gain = &study->ranges.linear.gains[i];
        sgc_flow_interval error = study->safe.ranges[gain->source].error;
        double dc_gain = gain->vertex == vertex ? gain->positive - gain->negative : 0;
        if (dc_gain != 0) {
            sum.low += fmin(dc_gain * error.low, dc_gain * error.high);
            sum.high += fmax(dc_gain * error.low, dc_gain * error.high);
        }
    }
    return sgc_magnitude(sum) < 1e-9 ? 0 : sgc_magnitude(sum);
}

/* Without a loop the output follows its last inputs alone. And once the reference rests, an error whose interval is
 * narrower than 1 leaves room for one whole output only.
 */
static bool cannot_cycle(const sgc_study *study)
{
    bool loops = study->flow->period > 1;
    for (size_t part = 0; part < study->ranges.parts.count; part++)
        loops = loops || study->ranges.parts.loops[part];
    sgc_flow_interval all = {0, 0};
    for (size_t phase = 0; phase < study->flow->period; phase++) {
        sgc_flow_interval error = study->safe.departures[sgc_output_vertex(study, phase, study->proof->error_output)];
        all = (sgc_flow_interval){fmin(all.low, error.low), fmax(all.high, error.high)};
    }
    bool has_constants = false;
    for (size_t i = 0; study->flow->period > 1 && i < study->ranges.graph.edge_count; i++)
        has_constants = has_constants || study->ranges.graph.edges[i].node == 0;
    return !loops || (all.high - all.low < 1 - 1e-7 && !has_constants);
}

/* The one loop of a flow without a period, if no rounding outside it reaches it; or the count of the parts. */
static size_t lone_loop(const sgc_study *study)
{
    const sgc_flow_parts *parts = &study->ranges.parts;
    size_t loop = parts->count, count = 0;
    for (size_t part = 0; part < parts->count; part++) {
        count += parts->loops[part];
        loop = parts->loops[part] ? part : loop;
    }
    for (size_t i = 0; i < study->ranges.linear.count; i++) {
        const sgc_flow_gain *gain = &study->ranges.linear.gains[i];
        if (parts->part_of[gain->vertex] == loop && parts->part_of[gain->source] != loop && gain->source != 1)
            return parts->count;
    }
    return count == 1 && study->flow->period == 1 ? loop : parts->count;
}

/* Take a loop with one whole state and a pole p of 0 or more, whose roundings add an interval of width w to the next
 * state. If w < 1 + p, a greater state never has a lesser successor. So the states go one way only, and come to rest.
 */
static bool goes_one_way(const sgc_study *study, bool *does)
{
    const sgc_flow_parts *parts = &study->ranges.parts;
    const size_t loop = lone_loop(study);
    sgc_flow_modes modes = {0};
    bool found = loop == parts->count || sgc_flow_loop_modes(&study->ranges.graph, parts, loop, &modes, study->error);
    double pole = modes.count == 1 ? creal(modes.poles[0]) : -1;
    free(modes.poles);
    *does = pole >= 0;
    for (size_t i = 0; *does && i < study->ranges.graph.count; i++) {
        const sgc_flow_vertex *vertex = &study->ranges.graph.vertices[i];
        sgc_flow_interval error = study->safe.departures[i];
        if (parts->part_of[i] == loop && vertex->depth > 0)
            *does = vertex->whole && (error.high - error.low) * (1 - pole) < 1 + pole - 1e-9;
    }
    return found;
}

/* The shortest period of the outputs in a window, or 0. */
static size_t period_of(const double *outputs)
{
    for (size_t period = 1; period <= WATCHED_TICKS / 4; period++) {
        size_t tick = period;
        while (tick < WATCHED_TICKS && outputs[tick] == outputs[tick - period])
            tick++;
        if (tick == WATCHED_TICKS)
            return period;
    }
    return 0;
}

/* Of the window that starts at a tick. Only the largest cycle is kept. */
static void watch(sgc_resting_proof *resting, const sgc_witness *input, const double *outputs, const double *errors,
                  size_t start)
{
    sgc_limit_cycle cycle = {input->inputs[start], INFINITY, -INFINITY, 0, period_of(outputs + start), start, {0}};
    for (size_t tick = start; tick < start + WATCHED_TICKS; tick++) {
        cycle.min = fmin(cycle.min, outputs[tick]);
        cycle.max = fmax(cycle.max, outputs[tick]);
    }
    cycle.amplitude = (cycle.max - cycle.min) / 2;
    double distance = round(1e6 * fabs(errors[start + WATCHED_TICKS - 1])) / 1e6;
    if (cycle.period == 1 && !(distance <= resting->dead_band)) {
        resting->dead_band = resting->dead_band_reached = distance;
        resting->dead_band_input = cycle.input;
        resting->dead_band_output = cycle.min;
    } else if (cycle.period > 1 && cycle.amplitude > resting->cycles[0].amplitude) {
        resting->cycles[0] = cycle;
        resting->cycle_count = 1;
    }
}

static bool hold_levels(const sgc_study *study, size_t levels, size_t length)
{
    sgc_resting_proof *resting = &study->proof->resting;
    const sgc_flow_interval range = study->safe.inputs[0];
    const double first_levels[] = {range.high, sgc_middle_of(range, 0).low, range.low, sgc_middle_of(range, 0).low};
    sgc_witness input = {sgc_allocate(levels * length, sizeof *input.inputs, study->error), levels * length};
    uint64_t seed = 2;
    for (size_t i = 0; input.inputs && i < levels; i++) {
        double level = i < SGC_COUNT(first_levels) ? first_levels[i] : sgc_draw_within(range, &seed);
        for (size_t tick = 0; tick < length; tick++)
            input.inputs[i * length + tick] = level;
    }
    sgc_comparison found;
    double *errors = input.inputs ? sgc_allocate(input.ticks, sizeof *errors, study->error) : NULL;
    double *outputs = errors ? sgc_compiled_run(&study->code, &input, study->error) : NULL;
    bool held = outputs && sgc_hold_beside(study, &study->safe, &input, outputs, 0, &found, errors) &&
                sgc_accept_comparison(study, &found, 0) && sgc_keep_if_worst(study, &input, &found);
    for (size_t i = 1; held && i <= levels; i++)
        watch(resting, &input, outputs, errors, i * length - WATCHED_TICKS);
    if (resting->cycle_count > 0)
        resting->cycles[0].witness =
            (sgc_witness){input.inputs, resting->cycles[0].onset + 2 * resting->cycles[0].period};
    else
        free(input.inputs);
    free(errors);
    free(outputs);
    return held;
}

bool sgc_study_rest(sgc_study *study)
{
    sgc_source_proof *proof = study->proof;
    sgc_resting_proof *resting = &proof->resting;
    const sgc_flow *flow = study->flow;
    const sgc_flow_graph *graph = &study->ranges.graph;
    if (proof->stable != SGC_ANSWER_YES || !study->safe.ranges || isnan(proof->error_bound) || isnan(proof->dc_gain) ||
        flow->input_count != 1 || flow->output_count != 1 || flow->horizon.ticks)
        return true;
    size_t length = (size_t)study->ranges.linear.ticks + flow->period + WATCHED_TICKS;
    double ticks = study->effort * most_work * (double)flow->period / (double)(graph->edge_count + 4 * graph->count);
    size_t levels = sgc_fewer(sgc_fewer((size_t)ticks, study->most_ticks) / length, MOST_LEVELS);
    bool one_way;
    if ((levels > 0 && !hold_levels(study, levels, length)) || !goes_one_way(study, &one_way))
        return false;
    proof->dead_band_bound = bound_dead_band(study);
    if (!isnan(resting->dead_band))
        resting->dead_band_evidence = resting->dead_band > proof->dead_band_bound - 1e-5 ? SGC_PROVEN : SGC_SEARCHED;
    if (resting->cycle_count > 0)
        resting->cycle_evidence = SGC_SEARCHED;
    else if (one_way || cannot_cycle(study))
        resting->cycle_evidence = SGC_PROVEN;
    resting->covers_saturation = resting->cycle_evidence == SGC_PROVEN && !proof->first_limit.place;
    return true;
}

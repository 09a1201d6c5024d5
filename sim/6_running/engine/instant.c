/* What happens at an instant, and in what order. */
#include "1_base/number.h"
#include "6_running/engine/graph.h"

static unsigned take_ticks(const sgc_graph *graph, sgc_part *part)
{
    unsigned due = 0;
    part->next = SGC_NEVER;
    for (size_t k = 0; k < part->clock_count; k++) {
        if (part->tick[k] == graph->now) {
            due |= 1U << k;
            part->tick[k] += part->period[k];
        }
        part->next = part->tick[k] < part->next ? part->tick[k] : part->next;
    }
    return due;
}

static sgc_next sample_ports(sgc_graph *graph, const sgc_part *part, double *in, sgc_error *error)
{
    for (size_t i = 0; i < part->model->descriptor->info.input_count; i++) {
        sgc_junction *junction = part->inputs.at[i];
        sgc_next next = junction->addend_count ? sgc_junction_sample(graph, junction, error) : SGC_MORE;
        if (next != SGC_MORE)
            return next;
        in[i] = junction->value;
    }
    return SGC_MORE;
}

static sgc_next fail_in(const sgc_graph *graph, const sgc_part *part, sgc_error *error)
{
    sgc_error_locate(error, "%s at t = %s s", sgc_member_label(graph, part->key.member),
                     SGC_NUMBER(sgc_seconds(graph, graph->now)));
    return SGC_FAILED;
}

/* Those who read the flow follow the straight line to its new output. Queues get such a line at its own ticks only, or
 * each instant that a queue causes would cause another.
 */
static sgc_next advance_flow(sgc_graph *graph, sgc_part *part, sgc_error *error)
{
    double to[SGC_MOST_PORTS], dt = sgc_seconds(graph, graph->now - part->advanced);
    if (sample_ports(graph, part, to, error) != SGC_MORE)
        return SGC_FAILED;
    if (!part->model->descriptor->behaviour.advance(part->model, part->in, to, dt, part->out, error))
        return fail_in(graph, part, error);
    bool ticks = part->next == graph->now && take_ticks(graph, part);
    for (size_t i = 0; i < part->outputs.count; i++) {
        sgc_signal *signal = part->outputs.at[i];
        signal->slope = dt > 0 ? (part->out[i] - signal->level) / dt : 0;
        sgc_signal_set(graph, signal, part->out[i], 0);
        if (ticks && graph->now > 0 && signal->queues.count) {
            double slope = (signal->level - signal->queued_level) / sgc_seconds(graph, graph->now - part->ticked);
            sgc_signal_queue(graph, signal, (sgc_queued){part->ticked, signal->queued_level, slope});
        }
        signal->queued_level = ticks ? signal->level : signal->queued_level;
    }
    part->advanced = graph->now;
    part->ticked = ticks ? graph->now : part->ticked;
    return SGC_MORE;
}

static inline void publish(sgc_graph *graph, sgc_signal *signal, double level)
{
    if (signal->level == level)
        return;
    sgc_signal_set(graph, signal, level, 0);
    sgc_signal_queue(graph, signal, (sgc_queued){graph->now, level, 0});
}

static void announce(sgc_graph *graph, sgc_part *part)
{
    part->model->descriptor->behaviour.announce(part->model, part->out);
    for (size_t i = 0; i < part->model->descriptor->info.output_count; i++)
        publish(graph, part->outputs.at[i], part->out[i]);
}

/* An object is written when its value changes, since a write may do more than store it. */
static sgc_next write_object(sgc_graph *graph, const sgc_part *part, sgc_junction *junction, sgc_error *error)
{
    double before = junction->value;
    if (!junction->wiring && !junction->fault && !junction->set_by_caller)
        return SGC_MORE;
    sgc_next next = sgc_junction_sample(graph, junction, error);
    if (next != SGC_MORE || (junction->written && junction->value == before))
        return next;
    junction->written = true;
    return part->model->descriptor->device.objects->write(part->model, junction->point.index, junction->value, error)
               ? SGC_MORE
               : fail_in(graph, part, error);
}

static sgc_next step(sgc_graph *graph, sgc_part *part, sgc_error *error)
{
    sgc_model *model = part->model;
    const sgc_descriptor *descriptor = model->descriptor;
    sgc_next next = SGC_MORE;
    if (!descriptor->device.sampling_clocks || model->due & descriptor->device.sampling_clocks)
        next = sample_ports(graph, part, part->in, error);
    for (size_t i = descriptor->info.input_count; next == SGC_MORE && i < part->inputs.count; i++)
        next = write_object(graph, part, part->inputs.at[i], error);
    if (next != SGC_MORE)
        return next;
    if (!descriptor->behaviour.run)
        sgc_model_step(model, part->in, part->out);
    else if (!descriptor->behaviour.run(model, part->in, part->out, 1, error))
        return sgc_scenario_is_lone(graph->scenario) ? SGC_FAILED : fail_in(graph, part, error);
    for (size_t i = model->delayed ? descriptor->info.output_count : 0; i < part->outputs.count; i++) {
        sgc_signal *signal = part->outputs.at[i];
        publish(graph, signal,
                signal->is_object ? descriptor->device.objects->read(model, signal->handle) : part->out[i]);
    }
    return SGC_MORE;
}

static sgc_next tick_clocked_parts(sgc_graph *graph, sgc_error *error)
{
    sgc_next next = SGC_MORE;
    for (size_t i = 0; i < graph->clocked.count; i++) {
        sgc_part *part = graph->clocked.at[i];
        part->model->due = part->next == graph->now ? take_ticks(graph, part) : 0;
        if (part->model->due && part->model->delayed)
            announce(graph, part);
    }
    for (size_t i = 0; next == SGC_MORE && i < graph->clocked.count; i++)
        if (graph->clocked.at[i]->model->due)
            next = step(graph, graph->clocked.at[i], error);
    return next;
}

static sgc_time next_event(const sgc_graph *graph)
{
    return graph->next_event < graph->event_count ? graph->events[graph->next_event].time : SGC_NEVER;
}

sgc_next sgc_graph_sample_flows(sgc_graph *graph, sgc_error *error)
{
    sgc_next next = SGC_MORE;
    for (size_t i = 0; next == SGC_MORE && i < graph->flows.count; i++)
        next = sample_ports(graph, graph->flows.at[i], graph->flows.at[i]->in, error);
    return next;
}

static inline sgc_next begin_instant(sgc_graph *graph, sgc_error *error)
{
    sgc_next next = !graph->buses[0] || sgc_graph_run_buses(graph, error) ? SGC_MORE : SGC_FAILED;
    for (size_t i = 0; next == SGC_MORE && i < graph->flows.count; i++)
        next = advance_flow(graph, graph->flows.at[i], error);
    return next;
}

static inline sgc_next finish_instant(sgc_graph *graph, sgc_error *error)
{
    sgc_next next = SGC_MORE;
    if (graph->now == 0 || next_event(graph) == graph->now)
        next = sgc_graph_apply_events(graph, error);
    for (size_t i = 0; next == SGC_MORE && i < graph->timed.count; i++)
        if (graph->timed.at[i]->next == graph->now)
            next = sgc_timed_part_run(graph, graph->timed.at[i], error);
    if (next == SGC_MORE)
        next = tick_clocked_parts(graph, error);
    if (next == SGC_MORE && graph->flows.count)
        next = sgc_graph_sample_flows(graph, error);
    return next == SGC_MORE && graph->buses[0] && !sgc_graph_poll_buses(graph, error) ? SGC_FAILED : next;
}

static inline sgc_time earliest(sgc_part *const *parts, size_t count, sgc_time time)
{
    for (size_t i = 0; i < count; i++)
        time = parts[i]->next < time ? parts[i]->next : time;
    return time;
}

static sgc_next run(sgc_graph *graph, sgc_time time, bool pause, sgc_error *error)
{
    sgc_next next = SGC_MORE;
    while (next == SGC_MORE && (graph->now < time || (graph->paused && !pause))) {
        if (!graph->paused) {
            sgc_time due = next_event(graph) < time ? next_event(graph) : time;
            due = earliest(graph->clocked.at, graph->clocked.count, due);
            due = earliest(graph->timed.at, graph->timed.count, due);
            graph->now = earliest(graph->flows.at, graph->flows.count, due);
            next = begin_instant(graph, error);
        }
        graph->paused = pause && graph->now == time;
        if (next == SGC_MORE && !graph->paused)
            next = finish_instant(graph, error);
    }
    if (graph->out_of_memory) {
        sgc_error_set_no_memory(error);
        return SGC_FAILED;
    }
    return next;
}

sgc_next sgc_graph_run_until(sgc_graph *graph, sgc_time time, sgc_error *error)
{
    return run(graph, time, false, error);
}

sgc_next sgc_graph_pause_at(sgc_graph *graph, sgc_time time, sgc_error *error)
{
    return run(graph, time, true, error);
}

static void skip_ticks(sgc_graph *graph, sgc_time time)
{
    for (size_t i = 0; i < graph->parts.count; i++) {
        sgc_part *part = graph->parts.at[i];
        for (size_t k = 0; k < part->clock_count; k++)
            if (part->tick[k] < time)
                part->tick[k] += (time - part->tick[k] + part->period[k] - 1) / part->period[k] * part->period[k];
    }
    graph->now = time;
}

sgc_next sgc_graph_skip_to(sgc_graph *graph, sgc_time time, sgc_error *error)
{
    sgc_next next = SGC_MORE;
    if (graph->now <= 0) {
        skip_ticks(graph, 0);
        next = sgc_graph_apply_events(graph, error);
    }
    while (next == SGC_MORE && next_event(graph) < time) {
        skip_ticks(graph, next_event(graph));
        next = sgc_graph_apply_events(graph, error);
    }
    skip_ticks(graph, time);
    return next;
}

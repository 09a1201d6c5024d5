#include "1_base/number.h"
#include "6_running/engine/graph.h"

#include <math.h>
#include <stdlib.h>

void sgc_tone_phasor(const sgc_graph *graph, const sgc_part *source, size_t tone, sgc_time time,
                     double *sine_and_cosine)
{
    const sgc_tone *which = &source->tones[tone];
    sine_and_cosine[0] = sine_and_cosine[1] = 0;
    if (which->amplitude == 0)
        return;
    double turns = which->hz * sgc_seconds(graph, time - source->shift) + which->turns;
    double angle = 2 * M_PI * (turns - floor(turns));
    sine_and_cosine[0] = which->amplitude * sin(angle);
    sine_and_cosine[1] = which->amplitude * cos(angle);
}

double sgc_signal_value(const sgc_graph *graph, const sgc_signal *signal)
{
    if (signal->row)
        return sgc_island_value(graph, signal->owner->island, signal->row);
    double value = signal->level, phasor[2];
    if (signal->sloped)
        value += signal->slope * sgc_seconds(graph, graph->now - signal->since);
    for (size_t tone = 0; signal->owner && tone < signal->owner->tone_count; tone++) {
        sgc_tone_phasor(graph, signal->owner, tone, graph->now, phasor);
        value += phasor[0];
    }
    return value;
}

/* Only a clock that has become faster while running fills a queue. */
static bool grow_queue(sgc_part *queue)
{
    sgc_queued *larger = calloc(2 * queue->queue_room, sizeof *larger);
    if (!larger)
        return false;
    for (size_t i = 0; i < queue->queue_count; i++)
        larger[i] = queue->queue[(queue->queue_first + i) % queue->queue_room];
    free(queue->queue);
    queue->queue = larger;
    queue->queue_first = 0;
    queue->queue_room *= 2;
    return true;
}

void sgc_signal_queue(sgc_graph *graph, const sgc_signal *signal, sgc_queued piece)
{
    for (size_t i = 0; i < signal->queues.count; i++) {
        sgc_part *queue = signal->queues.at[i];
        if (queue->queue_count == queue->queue_room && !grow_queue(queue)) {
            graph->out_of_memory = true;
            return;
        }
        sgc_queued *last = &queue->queue[(queue->queue_first + queue->queue_count++) % queue->queue_room];
        *last = (sgc_queued){piece.time + queue->shift, piece.level, piece.slope};
        if (queue->queue_count == 1)
            queue->next = last->time > graph->now ? last->time : graph->now;
    }
}

void sgc_signal_set(sgc_graph *graph, sgc_signal *signal, double level, double slope)
{
    for (size_t i = 0; i < signal->listeners.count; i++)
        sgc_island_advance(graph, signal->listeners.at[i]);
    signal->level = level;
    signal->slope = slope;
    signal->since = graph->now;
}

/* A flow tells its last piece only when that is over, so a delay shorter than its step takes the piece up midway. */
static void run_queue(sgc_graph *graph, sgc_part *queue)
{
    while (queue->next <= graph->now) {
        sgc_queued due = queue->queue[queue->queue_first];
        sgc_signal_set(graph, queue->outputs.at[0], due.level + due.slope * sgc_seconds(graph, graph->now - due.time),
                       due.slope);
        queue->queue_first = (queue->queue_first + 1) % queue->queue_room;
        queue->next = --queue->queue_count ? queue->queue[queue->queue_first].time : SGC_NEVER;
    }
}

/* An edge lies on the nearest unit of time, so the piece is looked up just past that. */
static sgc_next run_source(sgc_graph *graph, sgc_part *source, sgc_error *error)
{
    sgc_piece piece;
    double ahead_s = 0.75 / (double)graph->base;
    sgc_next next = sgc_source_piece(&graph->sources, source->source,
                                     sgc_seconds(graph, graph->now - source->shift) + ahead_s, &piece, error);
    if (next != SGC_MORE)
        return next;
    sgc_signal_set(graph, source->outputs.at[0], piece.level - piece.slope * ahead_s, piece.slope);
    double until = piece.until * (double)graph->base;
    source->next = until < (double)(SGC_NEVER >> 1) ? llround(until) + source->shift : SGC_NEVER;
    source->next = source->next > graph->now ? source->next : graph->now + 1;
    return SGC_MORE;
}

sgc_next sgc_timed_part_run(sgc_graph *graph, sgc_part *part, sgc_error *error)
{
    if (part->kind == SGC_SOURCE)
        return run_source(graph, part, error);
    run_queue(graph, part);
    return SGC_MORE;
}

sgc_next sgc_junction_sample(sgc_graph *graph, sgc_junction *junction, sgc_error *error)
{
    const sgc_port *port = &junction->point.port;
    double sum = junction->rest * junction->factor;
    for (size_t i = 0; i < junction->addend_count; i++) {
        const sgc_addend *addend = &junction->addends[i];
        double value;
        sgc_next next;
        if (addend->weight == 0)
            continue;
        if (addend->signal)
            value = sgc_signal_value(graph, addend->signal);
        else if ((next = sgc_source_value(&graph->sources, addend->source, sgc_seconds(graph, graph->now), &value,
                                          error)) != SGC_MORE)
            return next;
        sum += addend->weight * value;
    }
    if (!isfinite(sum)) {
        sgc_error_set(
            error, "%s: what drives %s has grown past all bounds at t = %s s; is a plant or the loop unstable?",
            sgc_member_label(graph, junction->key.member), port->name, SGC_NUMBER(sgc_seconds(graph, graph->now)));
        return SGC_FAILED;
    }
    sum = junction->rounds ? round(sum) : sum;
    junction->value = sum < port->min ? port->min : sum > port->max ? port->max : sum;
    junction->clipped += junction->value != sum;
    return SGC_MORE;
}

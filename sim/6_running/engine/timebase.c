#include "1_base/number.h"
#include "1_base/ratio.h"
#include "6_running/engine/graph.h"

#include <stdlib.h>

enum { LONGEST_QUEUE = 1 << 24 };

static bool divide_by(sgc_graph *graph, int64_t parts)
{
    return !__builtin_mul_overflow(graph->base, parts / sgc_gcd(graph->base, parts), &graph->base);
}

static bool has_clocks(const sgc_part *part)
{
    return part->kind == SGC_CLOCKED || part->kind == SGC_FLOW;
}

/* Milliseconds are in it for a period that changes while running. It is refined to a nanosecond or less for the edges
 * of waveforms and the rows of recordings, which are put on the nearest unit.
 */
static bool choose_base(sgc_graph *graph, sgc_ratio row_rate)
{
    graph->base = 1000;
    bool fits = divide_by(graph, row_rate.num);
    for (size_t i = 0; fits && i < graph->parts.count; i++) {
        const sgc_part *part = graph->parts.at[i];
        sgc_ratio hz[SGC_MOST_CLOCKS];
        for (size_t k = has_clocks(part) ? sgc_model_clocks(part->model, hz) : 0; fits && k-- > 0;)
            fits = divide_by(graph, hz[k].num);
        fits = fits && divide_by(graph, part->key.shift.den);
    }
    for (size_t i = 0; fits && i < graph->event_count; i++)
        fits = divide_by(graph, graph->events[i].when.den);
    while (fits && graph->base < 1000000000)
        graph->base *= 10;
    return fits;
}

bool sgc_time_of(const sgc_graph *graph, sgc_ratio seconds, sgc_time *time, sgc_error *error)
{
    __extension__ __int128 units = ((__int128)seconds.num * graph->base + seconds.den - 1) / seconds.den;
    if (units >= SGC_NEVER / 2)
        return SGC_FAIL(error, "%s s is too long: with these clocks, exact time ends after %s s",
                        SGC_NUMBER(sgc_ratio_value(seconds)), SGC_NUMBER(sgc_seconds(graph, SGC_NEVER / 2)));
    *time = (sgc_time)units;
    return true;
}

/* A new period counts from the last tick, and a tick that it puts in the past comes at once. */
bool sgc_part_set_clocks(const sgc_graph *graph, sgc_part *part, sgc_error *error)
{
    sgc_ratio hz[SGC_MOST_CLOCKS];
    part->clock_count = has_clocks(part) ? sgc_model_clocks(part->model, hz) : 0;
    part->next = SGC_NEVER;
    for (size_t k = 0; k < part->clock_count; k++) {
        sgc_time period;
        if (graph->base % hz[k].num != 0)
            return SGC_FAIL(error, "%s: a clock of %s Hz cannot begin while running",
                            sgc_member_label(graph, part->key.member), SGC_NUMBER(sgc_ratio_value(hz[k])));
        if (!sgc_time_of(graph, sgc_ratio_inverse(hz[k]), &period, error))
            return false;
        sgc_time tick = part->tick[k] ? part->tick[k] - part->period[k] + period : 0;
        part->tick[k] = tick > graph->now ? tick : graph->now > 0 ? graph->now : 0;
        part->period[k] = period;
        part->next = part->tick[k] < part->next ? part->tick[k] : part->next;
    }
    return true;
}

/* Each queue gets room for every tick within its delay, so that it need not grow. */
static bool size_queues(const sgc_graph *graph, const sgc_signal *signal, sgc_error *error)
{
    for (size_t i = 0; i < signal->queues.count; i++) {
        sgc_part *queue = signal->queues.at[i];
        int64_t room = 2;
        for (size_t k = 0; k < signal->owner->clock_count && room <= LONGEST_QUEUE; k++)
            room += queue->shift / signal->owner->period[k] + 1;
        if (room > LONGEST_QUEUE)
            return SGC_FAIL(error, "a dead time of %s s holds more than %d ticks of %s",
                            SGC_NUMBER(sgc_seconds(graph, queue->shift)), LONGEST_QUEUE,
                            sgc_member_label(graph, signal->owner->key.member));
        queue->queue_room = (size_t)room;
        if (!(queue->queue = sgc_allocate(queue->queue_room, sizeof *queue->queue, error)))
            return false;
    }
    return true;
}

static int by_time(const void *left, const void *right)
{
    const sgc_timed_event *a = left, *b = right;
    if (a->time != b->time)
        return a->time < b->time ? -1 : 1;
    if (a->action != b->action)
        return a->action < b->action ? -1 : 1;
    return (a->junction != NULL) - (b->junction != NULL);
}

bool sgc_graph_set_time(sgc_graph *graph, sgc_ratio row_rate, sgc_error *error)
{
    if (!choose_base(graph, row_rate))
        return SGC_FAIL(error, "the rates and times have no common unit that 64 bits can count; round some of them");
    graph->now = -1;
    bool set = sgc_time_of(graph, sgc_ratio_inverse(row_rate), &graph->row_period, error);
    for (size_t i = 0; set && i < graph->parts.count; i++) {
        sgc_part *part = graph->parts.at[i];
        set = sgc_time_of(graph, part->key.shift, &part->shift, error) && sgc_part_set_clocks(graph, part, error);
        if (part->kind == SGC_SOURCE && part->source != SGC_NO_SOURCE)
            part->next = part->shift;
    }
    for (size_t i = 0; set && i < graph->signals.count; i++)
        set = size_queues(graph, graph->signals.at[i], error);
    for (size_t i = 0; set && i < graph->event_count; i++) {
        sgc_timed_event *event = &graph->events[i];
        set = sgc_time_of(graph, event->when, &event->time, error) || SGC_FAIL_AT_PLACE(error, event->action->place);
    }
    if (set && graph->event_count)
        qsort(graph->events, graph->event_count, sizeof *graph->events, by_time);
    return set;
}

/* From rows and their clocks to the events of one common period. */
#include "3_math/network/lower.h"

#include "1_base/ratio.h"
#include "3_math/network/flow.h"

#include <stdlib.h>

/* Every frequency of a response runs all events twice, so a longer period would take minutes. A ring for a dead time
 * takes 64 bytes a sample.
 */
enum { MOST_EVENTS = 1 << 19, MOST_DELAYED_SAMPLES = 1 << 22 };

/* Within an instant. A task's rank is RANK_TASKS plus its index, and samples leave after all of them. */
enum { RANK_ARRIVAL, RANK_TASKS };

typedef struct {
    sgc_period_event event;
    size_t rank;
} ranked_event;

typedef struct {
    sgc_period *period;
    const sgc_tasks *program;
    ranked_event *events;
    size_t count;
    sgc_error *error;
} schedule;

static bool include_in_multiple(int64_t *multiple, int64_t factor)
{
    return !__builtin_mul_overflow(*multiple, factor / sgc_gcd(*multiple, factor), multiple);
}

static bool units_of(const sgc_period *period, sgc_ratio seconds, int64_t *units)
{
    return !__builtin_mul_overflow(seconds.num, period->base / seconds.den, units) && *units < INT64_MAX / 4;
}

/* Without any clock the period is a millisecond, which only the search for the resting values uses. */
static bool choose_period(sgc_period *period, const sgc_tasks *program)
{
    period->clocked = program->task_count > 0;
    period->base = period->clocked ? 1 : 1000;
    period->length = 1;
    bool fits = true;
    for (size_t i = 0; fits && i < program->task_count; i++)
        fits = include_in_multiple(&period->base, program->tasks[i].clock.period.den) &&
               include_in_multiple(&period->base, program->tasks[i].clock.offset.den);
    for (size_t i = 0; fits && i < program->queue_count; i++)
        fits = include_in_multiple(&period->base, program->queues[i].delay.den);
    int64_t units;
    for (size_t i = 0; fits && i < program->task_count; i++)
        fits = units_of(period, program->tasks[i].clock.offset, &units) &&
               units_of(period, program->tasks[i].clock.period, &units) && include_in_multiple(&period->length, units);
    for (size_t i = 0; fits && i < program->queue_count; i++)
        fits = units_of(period, program->queues[i].delay, &units);
    return fits && period->length < INT64_MAX / 4;
}

/* After choose_period, which has seen that it fits. */
static int64_t time_of(const sgc_period *period, sgc_ratio seconds)
{
    return seconds.num * (period->base / seconds.den);
}

static int64_t first_tick(const sgc_period *period, sgc_clock clock)
{
    return time_of(period, clock.offset) % time_of(period, clock.period);
}

static bool is_small_enough(const sgc_period *period, const sgc_tasks *program)
{
    double events = 0, samples = 0;
    for (size_t i = 0; i < program->task_count; i++)
        events += (double)period->length / (double)time_of(period, program->tasks[i].clock.period);
    for (const sgc_queue *queue = program->queues; queue != program->queues + program->queue_count; queue++) {
        events += 2 * (double)period->length / (double)time_of(period, queue->clock.period);
        samples += sgc_ratio_value(queue->delay) / sgc_ratio_value(queue->clock.period);
    }
    return events <= MOST_EVENTS && samples <= MOST_DELAYED_SAMPLES;
}

static bool add_event(schedule *self, sgc_period_event event, size_t rank)
{
    if (!sgc_grow(&self->events, self->count, sizeof *self->events, self->error))
        return false;
    self->events[self->count++] = (ranked_event){event, rank};
    return true;
}

static bool is_stimulus(const sgc_period *period, uint32_t slot)
{
    for (size_t i = 0; i < period->stimulus_count; i++)
        if (period->stimuli[i].slot == slot)
            return true;
    return false;
}

static bool add_task(schedule *self, size_t index)
{
    const sgc_period *period = self->period;
    const sgc_task *task = &self->program->tasks[index];
    sgc_period_event event = {.time = first_tick(period, task->clock), .first = task->first, .count = task->count};
    for (const sgc_period_row *row = period->rows + task->first; row != period->rows + task->first + task->count;
         row++) {
        event.gives_output = event.gives_output || row->slot == period->output;
        for (size_t i = row->first; i < row->first + row->count; i++)
            event.reads_stimulus = event.reads_stimulus || is_stimulus(period, period->entries[i].slot);
    }
    for (; event.time < period->length; event.time += time_of(period, task->clock.period))
        if (!add_event(self, event, RANK_TASKS + index))
            return false;
    return true;
}

static bool add_move(schedule *self, uint32_t from, uint32_t to, int64_t time, size_t rank)
{
    sgc_period *period = self->period;
    return sgc_period_add_entry(period, 1, from, self->error) &&
           sgc_period_add_row(period, to, period->entry_count - 1, self->error) &&
           add_event(self, (sgc_period_event){.time = time, .first = period->row_count - 1, .count = 1}, rank);
}

static bool add_carry(sgc_period *period, sgc_carry carry, sgc_error *error)
{
    if (!sgc_grow(&period->carries, period->carry_count, sizeof carry, error))
        return false;
    period->carries[period->carry_count++] = carry;
    return true;
}

/* Each sample of the period has a slot in which it leaves, and another if it arrives in a later period. */
static bool add_queue(schedule *self, const sgc_queue *queue)
{
    sgc_period *period = self->period;
    int64_t step = time_of(period, queue->clock.period), delay = time_of(period, queue->delay);
    for (int64_t time = first_tick(period, queue->clock); time < period->length; time += step) {
        uint64_t lag = (uint64_t)((time + delay) / period->length);
        uint32_t leaving = (uint32_t)period->slot_count++, arriving = lag ? (uint32_t)period->slot_count++ : leaving;
        if (!add_move(self, queue->from, leaving, time, RANK_TASKS + self->program->task_count) ||
            !add_move(self, arriving, queue->to, (time + delay) % period->length, RANK_ARRIVAL) ||
            (lag && !add_carry(period, (sgc_carry){arriving, leaving, lag}, self->error)))
            return false;
    }
    return true;
}

static int by_time_and_rank(const void *left, const void *right)
{
    const ranked_event *a = left, *b = right;
    if (a->event.time != b->event.time)
        return a->event.time < b->event.time ? -1 : 1;
    if (a->rank != b->rank)
        return a->rank < b->rank ? -1 : 1;
    return (a->event.first > b->event.first) - (a->event.first < b->event.first);
}

static bool append_event(sgc_period *period, sgc_period_event event, sgc_error *error)
{
    if (!sgc_grow(&period->events, period->event_count, sizeof event, error))
        return false;
    period->events[period->event_count++] = event;
    period->output_count += event.gives_output;
    for (size_t i = event.first; i < event.first + event.count; i++)
        period->work += period->rows[i].count + 1;
    return true;
}

/* Puts the time that passes between the instants. */
static bool interleave_flows(schedule *self)
{
    sgc_period *period = self->period;
    sgc_flows flows;
    bool added = sgc_flows_open(&flows, period, self->error);
    int64_t now = 0;
    for (size_t i = 0; added && i <= self->count; i++) {
        int64_t next = i < self->count ? self->events[i].event.time : period->length;
        sgc_period_event flow = {.time = now, .interval = next - now};
        if (next > now)
            added = sgc_flows_find_rows(&flows, period, &flow, self->error) && append_event(period, flow, self->error);
        added = added && (i == self->count || append_event(period, self->events[i].event, self->error));
        now = next;
    }
    sgc_flows_clear(&flows);
    return added;
}

/* A slot is carried into the next period if that reads it before it assigns it. */
static bool find_carries(sgc_period *period, sgc_error *error)
{
    bool *settled = sgc_allocate(period->slot_count, sizeof *settled, error), found = settled != NULL;
    if (!found)
        return false;
    settled[0] = true;
    for (size_t i = 0; i < period->stimulus_count; i++)
        settled[period->stimuli[i].slot] = true;
    for (size_t i = 0; i < period->carry_count; i++)
        settled[period->carries[i].to] = true;
    for (const sgc_period_event *event = period->events; event != period->events + period->event_count; event++) {
        /* A continuous output is read at all times. */
        size_t count = event->count + (event->interval > 0 && period->connected && period->output == SGC_NO_INDEX);
        for (size_t k = 0; k < count; k++) {
            const sgc_period_row *row = &period->rows[k < event->count ? event->first + k : period->output_row];
            for (size_t i = row->first; found && i < row->first + row->count; i++) {
                uint32_t slot = period->entries[i].slot;
                found = settled[slot] || add_carry(period, (sgc_carry){slot, slot, 1}, error);
                settled[slot] = true;
            }
            if (row->slot != SGC_NO_INDEX)
                settled[row->slot] = true;
        }
    }
    free(settled);
    return found;
}

sgc_outcome sgc_schedule(sgc_period *period, const sgc_tasks *program, sgc_error *error)
{
    if (!choose_period(period, program) || !is_small_enough(period, program))
        return SGC_UNDECIDE(error, "its clocks repeat only after more than %d ticks, or a dead time holds over %d",
                            MOST_EVENTS, MOST_DELAYED_SAMPLES);
    schedule self = {.period = period, .program = program, .error = error};
    bool added = true;
    for (size_t i = 0; added && i < program->task_count; i++)
        added = add_task(&self, i);
    for (size_t i = 0; added && i < program->queue_count; i++)
        added = add_queue(&self, &program->queues[i]);
    if (added && self.count)
        qsort(self.events, self.count, sizeof *self.events, by_time_and_rank);
    added = added && interleave_flows(&self) && find_carries(period, error);
    free(self.events);
    return sgc_outcome_of(added);
}

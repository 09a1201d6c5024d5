#include "3_math/network/witness.h"

#include "1_base/progress.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* A whole operand that double has computed a little low must not be rounded down. */
static const double operand_slack = 1e-7;

/* The weights get at most this share of the budget, which leaves each tick at least a few dozen candidates. */
static const double share_of_weights = 1.0 / 32;
enum { LEAST_CANDIDATES = 4, MOST_CANDIDATES = 1 << 14 };

/* The network running with its roundings, as the fixed-point code does. It stands just before a tick of the input. */
typedef struct {
    double *values;
    sgc_carried carried;
    size_t event;
    size_t roundings; /* that are still to run before the last moment */
    double error;     /* what those since the last copy have added to it */
    double operands;  /* their weighted sum, which tells whether two inputs have made a difference yet */
} prediction;

typedef struct {
    const sgc_witness_request *request;
    sgc_influence influence;
    prediction now, trial, other;
    double steps; /* spent */
} search;

static double error_of(sgc_rounding_error rounding, double operand)
{
    if (!(rounding.step > 0))
        return 0;
    double steps = operand / rounding.step;
    if (rounding.mode == SGC_ROUND_ZERO)
        return trunc(steps + copysign(operand_slack, steps)) * rounding.step - operand;
    return floor(steps + operand_slack + (rounding.mode == SGC_ROUND_NEAREST ? 0.5 : 0)) * rounding.step - operand;
}

static void run_row(const sgc_influence *influence, const sgc_period_row *row, prediction *run)
{
    const sgc_coefficient_at *entries = influence->period.entries + row->first;
    double sum = 0;
    for (size_t i = 0; i < row->count; i++)
        sum += entries[i].weight * run->values[entries[i].slot];
    if (row->rounding == SGC_NO_INDEX) {
        run->values[row->slot] = sum;
        return;
    }
    double weight = run->roundings > 0 ? influence->roundings[--run->roundings] : 0;
    run->values[row->slot] = error_of(influence->network->assignments[row->rounding].error, sum);
    run->error += weight * run->values[row->slot];
    run->operands += fabs(weight) * sum;
}

static void run_tick(search *self, prediction *run, double input)
{
    const sgc_period *period = &self->influence.period;
    run->values[period->stimuli[0].slot] = input;
    do {
        const sgc_period_event *event = &period->events[run->event];
        for (size_t i = event->first; i < event->first + event->count; i++) {
            run_row(&self->influence, &period->rows[i], run);
            self->steps += (double)period->rows[i].count + 1;
        }
        run->event = (run->event + 1) % period->event_count;
        if (run->event == 0)
            sgc_carry_forward(&run->carried, period, run->values);
    } while (!period->events[run->event].reads_stimulus);
}

static void start_from_now(search *self, prediction *run)
{
    const prediction *now = &self->now;
    size_t slots = self->influence.period.slot_count;
    memcpy(run->values, now->values, slots * sizeof *run->values);
    memcpy(run->carried.rings, now->carried.rings, now->carried.size * sizeof *run->values);
    run->carried.turn = now->carried.turn;
    *run = (prediction){run->values, run->carried, now->event, now->roundings, 0, 0};
    self->steps += (double)(slots + now->carried.size) / 4;
}

/* How many ticks it takes until the input reaches a rounding that counts; 0 if it does not within the budget. */
static size_t look_ahead(search *self, double steps)
{
    double until = self->steps + steps;
    start_from_now(self, &self->trial);
    start_from_now(self, &self->other);
    for (size_t ticks = 1; self->trial.roundings > 0 && (ticks <= 2 || self->steps < until); ticks++) {
        run_tick(self, &self->trial, self->request->input.low);
        run_tick(self, &self->other, self->request->input.high);
        if (self->trial.operands != self->other.operands)
            return ticks;
    }
    return 0;
}

/* Multiples of the golden ratio spread evenly however many are taken, and fall on no rounding's grid. */
static double candidate(const sgc_held_input *input, size_t tick, size_t number)
{
    double width = input->high - input->low;
    if (input->whole && width < MOST_CANDIDATES && (double)number > 2 * width)
        return NAN;
    double share = fmod(0.6180339887498949 * (double)number + 0.4142135623730951 * (double)tick, 1);
    return input->low + (input->whole ? floor(share * (width + 1)) : share * width);
}

static double choose_value(search *self, size_t tick, double steps)
{
    double until = self->steps + steps, best = 0, most = -INFINITY;
    size_t ticks = look_ahead(self, steps / LEAST_CANDIDATES);
    for (size_t i = 0; ticks > 0 && i < MOST_CANDIDATES && (i < LEAST_CANDIDATES || self->steps < until); i++) {
        double value = candidate(&self->request->input, tick, i);
        if (isnan(value))
            break;
        start_from_now(self, &self->trial);
        for (size_t k = 0; k < ticks; k++)
            run_tick(self, &self->trial, value);
        if (self->request->sign * self->trial.error > most) {
            most = self->request->sign * self->trial.error;
            best = value;
        }
    }
    return best;
}

/* The input's clock ticks at power-on, so the period's base can count the time since then. */
static size_t event_at_power_on(const sgc_period *period, sgc_ratio start_s)
{
    int64_t units = period->base / start_s.den;
    double before = fmod((double)start_s.num * (double)units, (double)period->length);
    int64_t time = (period->length - (int64_t)before) % period->length;
    size_t index = 0;
    for (size_t i = 0; i < period->event_count; i++)
        if (period->events[i].reads_stimulus && period->events[i].time <= time)
            index = i;
    return index;
}

static bool new_prediction(prediction *run, const sgc_period *period, sgc_error *error)
{
    run->values = sgc_allocate(period->slot_count, sizeof *run->values, error);
    if (run->values)
        run->values[0] = 1;
    return run->values && sgc_carried_new(&run->carried, period, 1, error);
}

/* Runs from power-on to the tick at which the sequence starts. */
static sgc_outcome start(search *self, sgc_input_sequence *sequence, sgc_error *error)
{
    const sgc_witness_request *request = self->request;
    const sgc_influence *influence = &self->influence;
    *sequence = (sgc_input_sequence){0};
    sgc_outcome outcome = sgc_influence_open(&self->influence, request->network, &request->input, request->to,
                                             request->bound, request->steps * share_of_weights, error);
    if (outcome != SGC_DECIDED)
        return outcome;
    sequence->values = sgc_allocate(influence->tick_count, sizeof *sequence->values, error);
    if (!sequence->values || !new_prediction(&self->now, &influence->period, error) ||
        !new_prediction(&self->trial, &influence->period, error) ||
        !new_prediction(&self->other, &influence->period, error))
        return SGC_BROKEN;
    sequence->count = influence->tick_count;
    const sgc_input_tick *first = &influence->ticks[influence->tick_count - 1];
    self->now.event = event_at_power_on(&influence->period, request->input.start_s);
    for (; sequence->first_tick < request->wait || self->now.event != first->event; sequence->first_tick++)
        run_tick(self, &self->now, 0);
    self->now.roundings = first->roundings;
    return SGC_DECIDED;
}

static void finish(search *self)
{
    prediction *runs[] = {&self->now, &self->trial, &self->other};
    for (size_t i = 0; i < SGC_COUNT(runs); i++) {
        free(runs[i]->values);
        free(runs[i]->carried.rings);
    }
    sgc_influence_clear(&self->influence);
}

sgc_outcome sgc_network_follow_signs(const sgc_witness_request *request, sgc_input_sequence *sequence, sgc_error *error)
{
    search self = {.request = request};
    sgc_outcome outcome = start(&self, sequence, error);
    for (size_t i = 0; i < sequence->count; i++) {
        double weight = request->sign * self.influence.ticks[sequence->count - 1 - i].weight;
        sequence->values[i] = weight > 0 ? request->input.high : request->input.low;
    }
    finish(&self);
    return outcome;
}

sgc_outcome sgc_network_steer_roundings(const sgc_witness_request *request, sgc_input_sequence *sequence,
                                        sgc_error *error)
{
    search self = {.request = request};
    sgc_outcome outcome = start(&self, sequence, error);
    for (size_t i = 0; i < sequence->count; i++) {
        sequence->values[i] = choose_value(&self, i, request->steps / (double)sequence->count);
        run_tick(&self, &self.now, sequence->values[i]);
        if (i % 64 == 0)
            sgc_progress_tell("Searching for the worst input", (double)i / (double)sequence->count);
    }
    finish(&self);
    return outcome;
}

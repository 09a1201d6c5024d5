#include "3_math/network/influence.h"

#include "1_base/ratio.h"
#include "3_math/network/reach.h"

#include <math.h>
#include <stdlib.h>

/* The earliest ticks are dropped while together they hold less than this share of the weights. */
static const double negligible_share = 1e-5;

static bool reads_any(const sgc_network *network, sgc_products operands, const bool *marks)
{
    for (size_t i = operands.first; i < operands.first + operands.count; i++)
        if (marks[network->products[i].cell])
            return true;
    return false;
}

/* What follows the marked cells without being sampled. */
static void mark_continuous(const sgc_network *network, bool *marks)
{
    for (bool grown = true; grown;) {
        grown = false;
        for (sgc_cell cell = 0; cell < network->cell_count; cell++)
            if (!marks[cell] && reads_any(network, network->cells[cell].definition, marks))
                grown = marks[cell] = true;
    }
}

sgc_outcome sgc_sampling_period(const sgc_network *network, sgc_cell from, sgc_cell to, sgc_ratio *period_s,
                                sgc_error *error)
{
    bool *cone = sgc_network_cone(network, to, error);
    bool *follows = sgc_allocate(network->cell_count, sizeof *follows, error);
    bool ready = cone && follows, found = false;
    if (ready) {
        follows[from] = true;
        mark_continuous(network, follows);
    }
    for (size_t i = 0; ready && i < network->assignment_count; i++) {
        const sgc_assignment *each = &network->assignments[i];
        bool samples = each->cell == from || (cone[each->cell] && reads_any(network, each->operands, follows));
        if (samples && (!found || sgc_ratio_value(each->clock.period) < sgc_ratio_value(*period_s)))
            *period_s = each->clock.period;
        found = found || samples;
    }
    free(cone);
    free(follows);
    return !ready || found ? sgc_outcome_of(ready) : SGC_UNDECIDE(error, "no clock samples the input");
}

static bool find_clock(const sgc_held_input *input, sgc_clock *clock)
{
    int64_t period, start, base;
    if (__builtin_mul_overflow(input->period_s.num, input->start_s.den, &period) ||
        __builtin_mul_overflow(input->start_s.num, input->period_s.den, &start) ||
        __builtin_mul_overflow(input->period_s.den, input->start_s.den, &base))
        return false;
    *clock = (sgc_clock){input->period_s, sgc_ratio_of((period - start % period) % period, base)};
    return true;
}

/* The input takes its value before anything else in the instant runs. */
static sgc_outcome compile(sgc_influence *self, const sgc_held_input *input, sgc_cell to, sgc_error *error)
{
    sgc_clock clock;
    if (!find_clock(input, &clock))
        return SGC_UNDECIDE(error, "its times have too many digits");
    sgc_cell stimulus = sgc_network_cell(self->network, SGC_SIGNAL_STIMULUS);
    sgc_cell held = sgc_network_sum(self->network, clock, SGC_FORM({1, stimulus}));
    if (!sgc_network_check(self->network, error))
        return SGC_BROKEN;
    sgc_network_move_last_assignment(self->network, 0);
    (void)sgc_network_inject(self->network, input->from, 1, held);
    sgc_period_request request = {.source = stimulus, .roundings = true, .constants = true, .output = to};
    sgc_outcome outcome = sgc_period_compile(&self->period, self->network, request, error);
    if (outcome == SGC_DECIDED && self->period.stimulus_count == 0)
        return SGC_UNDECIDE(error, "the input does not reach the signal");
    return outcome;
}

static bool run_event_backward(sgc_influence *self, size_t index, double *values, sgc_error *error)
{
    const sgc_period *period = &self->period;
    const sgc_period_event *event = &period->events[index];
    for (size_t i = event->first + event->count; i-- > event->first;) {
        double weight;
        sgc_row_run_backward(period, &period->rows[i], values, &weight, 1);
        if (period->rows[i].rounding == SGC_NO_INDEX)
            continue;
        if (!sgc_grow(&self->roundings, self->rounding_count, sizeof weight, error))
            return false;
        self->roundings[self->rounding_count++] = weight;
    }
    if (!event->reads_stimulus)
        return true;
    if (!sgc_grow(&self->ticks, self->tick_count, sizeof *self->ticks, error))
        return false;
    double *input = &values[period->stimuli[0].slot];
    self->ticks[self->tick_count++] = (sgc_input_tick){*input, index, self->rounding_count};
    *input = 0;
    return true;
}

static size_t event_of_phase(const sgc_period *period, size_t phase)
{
    size_t index = 0;
    for (size_t left = phase % period->output_count; !period->events[index].gives_output || left > 0; index++)
        left -= period->events[index].gives_output;
    return index;
}

static bool run_backward(sgc_influence *self, size_t phase, uint64_t periods, sgc_error *error)
{
    const sgc_period *period = &self->period;
    sgc_carried carried = {0};
    double *values = sgc_allocate(period->slot_count, sizeof *values, error);
    bool run = values && sgc_carried_new(&carried, period, 1, error);
    size_t events = event_of_phase(period, phase) + 1;
    if (run)
        values[period->output] = 1;
    for (uint64_t i = 0; run && i <= periods; i++, events = period->event_count) {
        while (run && events > 0)
            run = run_event_backward(self, --events, values, error);
        sgc_carry_backward(&carried, period, values);
    }
    free(values);
    free(carried.rings);
    return run;
}

static void drop_negligible_ticks(sgc_influence *self)
{
    double of_input = 0, of_roundings = 0;
    for (size_t i = 0; i < self->tick_count; i++)
        of_input += negligible_share * fabs(self->ticks[i].weight);
    for (size_t i = 0; i < self->rounding_count; i++)
        of_roundings += negligible_share * fabs(self->roundings[i]);
    for (; self->tick_count > 1; self->tick_count--) {
        const sgc_input_tick *earliest = &self->ticks[self->tick_count - 1];
        of_input -= fabs(earliest->weight);
        for (size_t i = earliest[-1].roundings; i < earliest->roundings; i++)
            of_roundings -= fabs(self->roundings[i]);
        if (of_input < 0 || of_roundings < 0)
            return;
    }
}

sgc_outcome sgc_influence_open(sgc_influence *influence, const sgc_network *network, const sgc_held_input *input,
                               sgc_cell to, const sgc_signal_bound *bound, double steps, sgc_error *error)
{
    *influence = (sgc_influence){.network = sgc_network_copy(network, error)};
    sgc_outcome outcome = influence->network ? compile(influence, input, to, error) : SGC_BROKEN;
    if (outcome != SGC_DECIDED)
        return outcome;
    double periods = fmin((double)bound->periods, ceil(steps / (double)influence->period.work));
    if (!run_backward(influence, bound->phase, (uint64_t)fmax(periods, 1), error))
        return SGC_BROKEN;
    drop_negligible_ticks(influence);
    return SGC_DECIDED;
}

void sgc_influence_clear(sgc_influence *influence)
{
    sgc_period_clear(&influence->period);
    sgc_network_free(influence->network);
    free(influence->ticks);
    free(influence->roundings);
    *influence = (sgc_influence){0};
}

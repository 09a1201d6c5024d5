#include "3_math/network/steady.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const sgc_period_row *slope_of(const sgc_period *period, size_t state)
{
    return &period->rows[period->first_slope + state];
}

static bool has_continuous_output(const sgc_period *period)
{
    return period->connected && period->output == SGC_NO_INDEX;
}

/* Lists the held slots that a row reads. Until then, `harmonics` is 1 for a state and 2 for a stimulus. */
static void list_held(sgc_steady *steady, const sgc_period_row *row, bool is_slope)
{
    for (size_t i = row->first; i < row->first + row->count; i++) {
        uint32_t slot = steady->period->entries[i].slot;
        steady->drives_states = steady->drives_states || (is_slope && steady->harmonics[slot] == 2);
        if (steady->harmonics[slot] == 0) {
            steady->held[steady->held_count++] = slot;
            steady->harmonics[slot] = 1;
        }
    }
}

static bool open_pencil(sgc_pencil *pencil, cs_di *matrix, sgc_error *error)
{
    bool opened = matrix && sgc_pencil_open(pencil, matrix, error);
    cs_di_spfree(matrix);
    return opened;
}

bool sgc_steady_open(sgc_steady *steady, const sgc_period *period, sgc_error *error)
{
    *steady = (sgc_steady){.period = period,
                           .values = sgc_allocate(period->slot_count, sizeof(double complex), error),
                           .harmonics = sgc_allocate(period->slot_count, sizeof(double complex), error),
                           .particular = sgc_allocate(period->state_count, sizeof(double complex), error),
                           .held = sgc_allocate(period->slot_count, sizeof(uint32_t), error)};
    if (!steady->values || !steady->harmonics || !steady->particular || !steady->held)
        return false;
    for (size_t i = 0; i < period->state_count; i++)
        steady->harmonics[slope_of(period, i)->slot] = 1;
    for (size_t i = 0; i < period->stimulus_count; i++)
        steady->harmonics[period->stimuli[i].slot] = 2;
    for (size_t i = 0; i < period->state_count; i++)
        list_held(steady, slope_of(period, i), true);
    if (has_continuous_output(period))
        list_held(steady, &period->rows[period->output_row], false);
    return open_pencil(&steady->carries, sgc_period_matrix(period, error), error) &&
           open_pencil(&steady->states, sgc_state_matrix(period, error), error);
}

void sgc_steady_clear(sgc_steady *steady)
{
    sgc_pencil_clear(&steady->carries);
    sgc_pencil_clear(&steady->states);
    free(steady->values);
    free(steady->harmonics);
    free(steady->particular);
    free(steady->held);
    *steady = (sgc_steady){0};
}

static double complex phasor(double hz, double seconds)
{
    double turns = hz * seconds, angle = 2 * M_PI * (turns - rint(turns));
    return cos(angle) + I * sin(angle);
}

static double complex row_value(const sgc_period *period, const sgc_period_row *row, const double complex *values)
{
    double complex sum = 0;
    for (size_t i = row->first; i < row->first + row->count; i++)
        sum += period->entries[i].weight * values[period->entries[i].slot];
    return sum;
}

/* From the harmonics of the stimulus and the held slots, with those of the states 0, to those of the states. */
static void solve_states(const sgc_steady *steady)
{
    const sgc_period *period = steady->period;
    for (size_t i = 0; i < period->state_count; i++)
        steady->states.vector[i] = row_value(period, slope_of(period, i), steady->harmonics);
    sgc_pencil_solve(&steady->states);
}

static bool prepare_states(sgc_steady *steady, double hz)
{
    const sgc_period *period = steady->period;
    memset(steady->harmonics, 0, period->slot_count * sizeof *steady->harmonics);
    for (size_t i = 0; i < period->stimulus_count; i++)
        steady->harmonics[period->stimuli[i].slot] = phasor(hz, -period->stimuli[i].delay_s);
    if (!steady->drives_states && !has_continuous_output(period))
        return true;
    for (size_t i = 0; i < period->state_count; i++)
        steady->states.diagonal[i] = I * 2 * M_PI * hz;
    if (!sgc_pencil_factor(&steady->states))
        return false;
    solve_states(steady);
    memcpy(steady->particular, steady->states.vector, period->state_count * sizeof *steady->particular);
    return true;
}

static void add_particular(const sgc_steady *steady, double complex factor)
{
    for (size_t i = 0; i < steady->period->state_count; i++)
        steady->values[slope_of(steady->period, i)->slot] += factor * steady->particular[i];
}

/* The part of each held slot's harmonic that lies in the interval of a flow. */
static void gather_harmonics(const sgc_steady *steady, const sgc_period_event *flow, double hz)
{
    const sgc_period *period = steady->period;
    double seconds = sgc_period_seconds(period, flow->interval), half_angle = M_PI * hz * seconds;
    double complex weight =
        phasor(-hz, sgc_period_seconds(period, flow->time) + seconds / 2) *
        ((half_angle == 0 ? 1 : sin(half_angle) / half_angle) * (double)flow->interval / (double)period->length);
    for (size_t i = 0; i < steady->held_count; i++)
        steady->harmonics[steady->held[i]] += weight * steady->values[steady->held[i]];
}

/* A flow's rows leave the stimulus out, so they move only what differs from its particular solution. */
static double complex run_period(const sgc_steady *steady, double hz, bool gathers)
{
    const sgc_period *period = steady->period;
    double complex sum = 0, now = 1;
    int64_t time_of_now = 0;
    for (const sgc_period_event *event = period->events; event != period->events + period->event_count; event++) {
        bool moves_particular = event->interval > 0 && steady->drives_states;
        if (!steady->drives_states && (event->reads_stimulus || event->gives_output) && event->time != time_of_now) {
            time_of_now = event->time;
            now = phasor(hz, sgc_period_seconds(period, event->time));
        }
        for (size_t i = 0; event->reads_stimulus && i < period->stimulus_count; i++)
            steady->values[period->stimuli[i].slot] = now * steady->harmonics[period->stimuli[i].slot];
        if (gathers && event->interval > 0)
            gather_harmonics(steady, event, hz);
        if (moves_particular)
            add_particular(steady, -now);
        sgc_run_event(period, event, (double *)steady->values, 2);
        if (moves_particular) {
            now = phasor(hz, sgc_period_seconds(period, event->time + event->interval));
            add_particular(steady, now);
        }
        if (event->gives_output)
            sum += steady->values[period->output] * conj(now);
    }
    return sum;
}

static void start_period(const sgc_steady *steady)
{
    memset(steady->values, 0, steady->period->slot_count * sizeof *steady->values);
    steady->values[0] = 1;
}

/* A run from nothing shows what the sources leave in the carries. The start that the period repeats follows from that.
 */
static bool find_start(sgc_steady *steady, double hz)
{
    const sgc_period *period = steady->period;
    start_period(steady);
    (void)run_period(steady, hz, false);
    for (size_t i = 0; i < period->carry_count; i++) {
        const sgc_carry *carry = &period->carries[i];
        steady->carries.vector[i] = steady->values[carry->from];
        steady->carries.diagonal[i] = i > 0 && carry->lag == carry[-1].lag
                                          ? steady->carries.diagonal[i - 1]
                                          : phasor(hz, (double)carry->lag * sgc_period_seconds(period, period->length));
    }
    if (!sgc_pencil_solve_once(&steady->carries))
        return false;
    start_period(steady);
    for (size_t i = 0; i < period->carry_count; i++)
        steady->values[period->carries[i].to] = steady->carries.vector[i];
    return true;
}

double complex sgc_steady_response(sgc_steady *steady, double hz)
{
    const sgc_period *period = steady->period;
    if (!period->connected)
        return 0;
    if (!prepare_states(steady, hz) || (period->clocked && !find_start(steady, hz)))
        return INFINITY;
    if (!has_continuous_output(period))
        return run_period(steady, hz, false) / (double)period->output_count;
    if (period->clocked)
        (void)run_period(steady, hz, true);
    solve_states(steady);
    for (size_t i = 0; i < period->state_count; i++)
        steady->harmonics[slope_of(period, i)->slot] = steady->states.vector[i];
    return row_value(period, &period->rows[period->output_row], steady->harmonics);
}

/* A continuous signal is read at every instant. */
static sgc_resting_value watch_rest(const sgc_steady *steady)
{
    const sgc_period *period = steady->period;
    sgc_resting_value rest = {0, INFINITY, -INFINITY};
    bool continuous = has_continuous_output(period);
    for (const sgc_period_event *event = period->events; event != period->events + period->event_count; event++) {
        sgc_run_event(period, event, (double *)steady->values, 2);
        if (continuous ? event->interval == 0 : !event->gives_output)
            continue;
        double value = creal(continuous ? row_value(period, &period->rows[period->output_row], steady->values)
                                        : steady->values[period->output]);
        rest.mean += continuous ? value * (double)event->interval / (double)period->length
                                : value / (double)period->output_count;
        rest.low = fmin(rest.low, value);
        rest.high = fmax(rest.high, value);
    }
    return rest;
}

/* Rounding may leave an integrator's factor a little off 1, and so give it a resting value that means nothing. A mode
 * that loses as little as this is taken for one.
 */
static bool has_integrator(const sgc_period *period, const sgc_modes *modes)
{
    for (size_t i = 0; i < modes->count; i++)
        if (!modes->stable && cabs(modes->poles[i]) * sgc_period_seconds(period, period->length) < 1e-7)
            return true;
    return false;
}

static sgc_outcome find_rest(const sgc_period *period, sgc_resting_value *rest, sgc_error *error)
{
    sgc_steady steady = {0};
    sgc_modes modes;
    sgc_outcome outcome = sgc_period_modes(period, &modes, error);
    if (outcome == SGC_DECIDED)
        outcome = sgc_outcome_of(sgc_steady_open(&steady, period, error));
    if (outcome == SGC_DECIDED && !has_integrator(period, &modes) && find_start(&steady, 0))
        *rest = period->connected ? watch_rest(&steady) : (sgc_resting_value){0};
    sgc_steady_clear(&steady);
    free(modes.poles);
    return outcome;
}

sgc_outcome sgc_network_rest(const sgc_network *network, sgc_cell from, sgc_cell cell, sgc_resting_value *rest,
                             sgc_error *error)
{
    *rest = (sgc_resting_value){NAN, NAN, NAN};
    sgc_network *copy = sgc_network_copy(network, error);
    if (!copy)
        return SGC_BROKEN;
    sgc_period_request request = {.source = SGC_NO_CELL, .constants = from == SGC_NO_CELL, .output = cell};
    if (from != SGC_NO_CELL) {
        request.source = sgc_network_cell(copy, SGC_SIGNAL_CONSTANT);
        (void)sgc_network_inject(copy, from, 1, request.source);
    }
    sgc_period period;
    sgc_outcome outcome = sgc_period_compile(&period, copy, request, error);
    if (outcome == SGC_DECIDED)
        outcome = find_rest(&period, rest, error);
    sgc_period_clear(&period);
    sgc_network_free(copy);
    return outcome;
}

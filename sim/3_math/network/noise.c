/* Each tick of each source in the common period gets an impulse response of its own, so aliases and images count. */
#include "3_math/network/noise.h"

#include "3_math/network/modes.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* A response is followed in stretches of two time constants, until one adds under `negligible` of its energy. */
static const double stretch_decay = 2, negligible = 1e-7;
enum { MOST_STRETCHES = 24 };

/* In products: a few seconds. */
static const double most_work = 2e9;

typedef struct {
    sgc_period period;
    uint64_t stretch; /* in periods */
    double work;
    double *values;
    sgc_carried carried;
    double *response; /* wrapped around, which leaves its transform exact at the density's points */
    size_t length, tick;
    double energy;
} impulse_run;

void sgc_network_add_noise(sgc_network *network, sgc_cell cell, double rms)
{
    if (network->failed || !sgc_only_assignment(network, cell))
        return;
    sgc_assignment *sum = &network->assignments[network->cells[cell].assignment];
    if (sum->kind == SGC_ASSIGN_SUM)
        sum->value = hypot(sum->value, rms);
}

/* An error that takes n values in a step has (1 - 1/n^2) step^2/12. Rounding toward zero has those values on either
 * side, and the side follows the signal's sign, which is distortion. An interval without ends marks a horizon.
 */
static double variance_of(sgc_rounding_error error)
{
    double width = error.high - error.low;
    if (!isfinite(width))
        return 0;
    if (error.step == 0)
        return width * width / 12;
    width = fmin(error.mode == SGC_ROUND_ZERO ? width / 2 : width, error.step);
    return width * (2 * error.step - width) / 12;
}

/* As an error of the same variance, which is drawn before all else in its instant. */
static void add_noise_as_errors(sgc_network *copy, const sgc_network *network)
{
    for (size_t i = 0; i < network->assignment_count && !copy->failed; i++) {
        const sgc_assignment *sum = &network->assignments[i];
        if (sum->kind != SGC_ASSIGN_SUM || sum->value == 0)
            continue;
        sgc_rounding_error interval = {.low = -sqrt(3) * sum->value, .high = sqrt(3) * sum->value};
        sgc_cell noise = sgc_network_error(copy, sum->clock, SGC_ONE, interval, "noise");
        if (!copy->failed)
            sgc_network_move_last_assignment(copy, 0);
        (void)sgc_network_inject(copy, sum->cell, 1, noise);
    }
}

/* Runs the rows of an event from one on, and takes the output if the event gives it. */
static void finish_event(impulse_run *run, const sgc_period_event *event, size_t first_row)
{
    sgc_period_event rest = {.first = first_row, .count = event->first + event->count - first_row};
    sgc_run_event(&run->period, &rest, run->values, 1);
    if (!event->gives_output)
        return;
    double output = run->values[run->period.output];
    run->response[run->tick++ % run->length] += output;
    run->energy += output * output;
}

static void finish_period(impulse_run *run, size_t first_event)
{
    const sgc_period *period = &run->period;
    for (size_t i = first_event; i < period->event_count; i++)
        finish_event(run, &period->events[i], period->events[i].first);
    sgc_carry_forward(&run->carried, period, run->values);
    run->work += (double)(period->work + period->event_count + period->carry_count);
}

static void respond(impulse_run *run, size_t event, size_t row)
{
    memset(run->values, 0, run->period.slot_count * sizeof *run->values);
    memset(run->carried.rings, 0, run->carried.size * sizeof *run->carried.rings);
    memset(run->response, 0, run->length * sizeof *run->response);
    run->energy = 0;
    run->values[run->period.rows[row].slot] = 1;
    finish_event(run, &run->period.events[event], row + 1);
    finish_period(run, event + 1);
    for (int i = 0; i < MOST_STRETCHES; i++) {
        double before = run->energy;
        for (uint64_t k = 0; k < run->stretch && run->work <= most_work; k++)
            finish_period(run, 0);
        if (run->energy - before <= negligible * run->energy)
            return;
    }
}

static sgc_outcome find_stretch(impulse_run *run, sgc_error *error)
{
    const sgc_period *period = &run->period;
    sgc_modes modes = {0};
    sgc_outcome outcome = sgc_period_modes(period, &modes, error);
    free(modes.poles);
    if (outcome != SGC_DECIDED)
        return outcome;
    if (!modes.stable)
        return SGC_UNDECIDE(error, "its linear model is unstable or integrates, so the noise has no steady level");
    double periods = 1 + stretch_decay / (modes.decay * sgc_period_seconds(period, period->length));
    for (size_t i = 0; i < period->carry_count; i++)
        periods += (double)period->carries[i].lag;
    run->stretch = (uint64_t)fmin(periods, most_work);
    return SGC_DECIDED;
}

static sgc_outcome add_responses(impulse_run *run, const sgc_network *network, sgc_noise *noise, sgc_error *error)
{
    const sgc_period *period = &run->period;
    run->length = noise->density.length;
    run->values = sgc_allocate(period->slot_count, sizeof *run->values, error);
    run->response = sgc_allocate(run->length, sizeof *run->response, error);
    if (!run->values || !run->response || !sgc_carried_new(&run->carried, period, 1, error))
        return SGC_BROKEN;
    for (size_t event = 0; event < period->event_count; event++) {
        for (size_t row = period->events[event].first, end = row + period->events[event].count; row < end; row++) {
            if (period->rows[row].rounding == SGC_NO_INDEX)
                continue;
            double weight =
                variance_of(network->assignments[period->rows[row].rounding].error) / (double)period->output_count;
            respond(run, event, row);
            noise->power += weight * run->energy;
            if (run->energy > 0) {
                sgc_periodogram_add(&noise->density, run->response, weight);
                run->work += (double)run->length * log2((double)run->length);
            }
            if (run->work > most_work)
                return SGC_UNDECIDE(error, "the responses to its roundings are too many or too long to be summed");
        }
    }
    return SGC_DECIDED;
}

sgc_outcome sgc_network_noise(const sgc_network *network, sgc_cell cell, sgc_clock clock, sgc_noise *noise,
                              sgc_error *error)
{
    sgc_network *copy = sgc_network_copy(network, error);
    if (!copy)
        return SGC_BROKEN;
    add_noise_as_errors(copy, network);
    sgc_period_request request = {.source = SGC_NO_CELL, .roundings = true};
    request.output = sgc_network_sum(copy, clock, SGC_FORM({1, cell}));
    impulse_run run = {0};
    sgc_outcome outcome =
        sgc_network_check(copy, error) ? sgc_period_compile(&run.period, copy, request, error) : SGC_BROKEN;
    if (outcome == SGC_DECIDED && run.period.connected)
        outcome = find_stretch(&run, error);
    if (outcome == SGC_DECIDED && run.period.connected)
        outcome = add_responses(&run, copy, noise, error);
    free(run.values);
    free(run.response);
    free(run.carried.rings);
    sgc_period_clear(&run.period);
    sgc_network_free(copy);
    return outcome;
}

#include "3_math/network/sums.h"

#include "1_base/progress.h"
#include "3_math/network/quadrature.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* A run goes on in stretches in which the slowest mode falls to e^-5, for at least four of them and until one adds less
 * than `negligible` of every sum. All later ones together add less than that again, and `slack` covers it a
 * hundredfold.
 */
static const double stretch_decay = 5, negligible = 1e-9, slack = 1e-7;
enum { LEAST_STRETCHES = 4 };

/* A period may be far longer than a response. So a run also ends as soon as all its weights are below `vanished`, which
 * it looks for after every so many events, and one more for each weight in a lane.
 */
static const double vanished = 1e-60;
enum { EVENTS_BETWEEN_LOOKS = 64 };

typedef struct {
    double positive[SGC_LANES], negative[SGC_LANES];
} lane_sums;

typedef struct {
    const sgc_period *period;
    sgc_sums *result;
    sgc_quadrature quadrature;
    uint32_t *source_of_row;
    size_t *event_of_tick; /* of the output */
    double *values;
    lane_sums *sums, *before; /* of each source: so far, and at the start of the stretch */
    sgc_carried carried;
    uint64_t stretch; /* in periods */
    bool ends;        /* every response does, within one stretch */
    double most_work, work_of_event;
    double least_work; /* of one run, as far as it is known beforehand */
    size_t runs_done, run_count;
} adjoint;

static inline void add_terms(lane_sums *sums, const double *weights)
{
    for (size_t lane = 0; lane < SGC_LANES; lane++) {
        sums->positive[lane] += weights[lane] > 0 ? weights[lane] : 0;
        sums->negative[lane] += weights[lane] < 0 ? -weights[lane] : 0;
    }
}

/* All that read the stimulus in one instant read the same value. */
static void take_stimulus(adjoint *self)
{
    for (size_t i = 0; i < self->period->stimulus_count; i++) {
        double *weights = self->values + (size_t)self->period->stimuli[i].slot * SGC_LANES;
        add_terms(&self->sums[self->result->rounding_count], weights);
        memset(weights, 0, SGC_LANES * sizeof *weights);
    }
}

static void note_peak(double *peak, const double *weights)
{
    for (size_t lane = 0; lane < SGC_LANES; lane++)
        *peak = fabs(weights[lane]) > *peak ? fabs(weights[lane]) : *peak;
}

static void run_event(adjoint *self, const sgc_period_event *event)
{
    lane_sums *of_stimulus = &self->sums[self->result->rounding_count];
    if (event->interval > 0) {
        take_stimulus(self);
        sgc_quadrature_add(&self->quadrature, event, self->values, of_stimulus->positive, of_stimulus->negative);
    }
    for (size_t i = event->first + event->count; i-- > event->first;) {
        double weights[SGC_LANES];
        sgc_row_run_backward(self->period, &self->period->rows[i], self->values, weights, SGC_LANES);
        if (self->period->rows[i].rounding != SGC_NO_INDEX)
            add_terms(&self->sums[self->source_of_row[i]], weights);
        if (self->period->rows[i].adds_once)
            note_peak(&self->result->peaks[self->source_of_row[i]], weights);
    }
}

static bool are_vanished(const double *weights, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (!(fabs(weights[i]) < vanished))
            return false;
    return true;
}

static bool has_vanished(const adjoint *self)
{
    return are_vanished(self->values, self->period->slot_count * SGC_LANES) &&
           are_vanished(self->carried.rings, self->carried.size);
}

/* From before the event `end` back to `first`. False once nothing is left to add. */
static bool run_events(adjoint *self, size_t first, size_t end)
{
    const size_t between_looks = EVENTS_BETWEEN_LOOKS + self->period->slot_count + self->carried.size / SGC_LANES;
    for (size_t i = end; i-- > first;) {
        run_event(self, &self->period->events[i]);
        self->result->work += self->work_of_event;
        if ((end - i) % between_looks == 0 && has_vanished(self))
            return false;
    }
    return true;
}

/* To the start of the period, and into the one before. */
static bool finish_period(adjoint *self, size_t end)
{
    if (!run_events(self, 0, end))
        return false;
    take_stimulus(self);
    sgc_carry_backward(&self->carried, self->period, self->values);
    return true;
}

/* Each lane starts at the output's tick of its number. They rise from lane to lane, and some may lie past the last. */
static bool run_first_period(adjoint *self, const size_t *ticks)
{
    size_t end = 0;
    for (size_t lane = SGC_LANES; lane-- > 0;) {
        if (ticks[lane] >= self->period->output_count)
            continue;
        size_t start = self->event_of_tick[ticks[lane]] + 1;
        (void)run_events(self, start, end);
        self->values[(size_t)self->period->output * SGC_LANES + lane] += 1;
        end = start;
    }
    return finish_period(self, end);
}

static bool has_settled(const adjoint *self)
{
    for (size_t i = 0; i <= self->result->rounding_count; i++) {
        for (size_t lane = 0; lane < SGC_LANES; lane++) {
            double now = self->sums[i].positive[lane] + self->sums[i].negative[lane];
            /* A source that cancels leaves only the noise of this arithmetic, which need not die down. */
            if (!(now - self->before[i].positive[lane] - self->before[i].negative[lane] <= negligible * now + 1e-15))
                return false;
        }
    }
    return true;
}

static sgc_outcome give_up(const adjoint *self, sgc_error *error)
{
    if (self->run_count > 1)
        return SGC_UNDECIDE(error,
                            "summing its impulse responses at each of the %zu ticks of its clocks' common period takes "
                            "more than the effort allows",
                            self->period->output_count);
    return SGC_UNDECIDE(error, "its impulse responses %s to be summed",
                        self->ends ? "are too long" : "die down too slowly");
}

static void tell_progress(const adjoint *self, double work_of_run)
{
    double of_run = fmin(1, work_of_run / (1 + self->least_work));
    sgc_progress_tell("Summing impulse responses", ((double)self->runs_done + of_run) / (double)self->run_count);
}

static sgc_outcome run_lanes(adjoint *self, const size_t *ticks, sgc_error *error)
{
    sgc_sums *result = self->result;
    const size_t bytes = (result->rounding_count + 1) * sizeof *self->sums;
    const double work_before = result->work;
    memset(self->sums, 0, bytes);
    memset(self->values, 0, self->period->slot_count * SGC_LANES * sizeof *self->values);
    memset(self->carried.rings, 0, self->carried.size * sizeof *self->carried.rings);
    bool going = run_first_period(self, ticks);
    uint64_t periods = 1;
    for (uint64_t stretches = 1; going; stretches++) {
        memcpy(self->before, self->sums, bytes);
        for (uint64_t i = 0; going && i < self->stretch; i++, periods++) {
            if (result->work > self->most_work)
                return give_up(self, error);
            going = finish_period(self, self->period->event_count);
            if (i % 64 == 0)
                tell_progress(self, result->work - work_before);
        }
        going = going && !self->ends && !(stretches >= LEAST_STRETCHES && has_settled(self));
    }
    if (result->periods < periods)
        result->periods = periods;
    return SGC_DECIDED;
}

static void store_lanes(const adjoint *self, size_t first_phase)
{
    sgc_sums *result = self->result;
    double factor = 1 + (self->ends ? 0 : slack);
    for (size_t lane = 0; lane < SGC_LANES && first_phase + lane < result->phase_count; lane++)
        for (size_t i = 0; i <= result->rounding_count; i++)
            result->sums[(first_phase + lane) * (result->rounding_count + 1) + i] =
                (sgc_signed_sums){factor * self->sums[i].positive[lane], factor * self->sums[i].negative[lane]};
}

static sgc_outcome run_phases(adjoint *self, sgc_error *error)
{
    size_t phases = self->result->phase_count;
    sgc_outcome outcome = SGC_DECIDED;
    for (size_t first = 0; outcome == SGC_DECIDED && first < phases; first += SGC_LANES) {
        size_t ticks[SGC_LANES];
        for (size_t lane = 0; lane < SGC_LANES; lane++)
            ticks[lane] = (first + lane) * self->period->output_count / phases;
        outcome = run_lanes(self, ticks, error);
        store_lanes(self, first);
        self->runs_done++;
        tell_progress(self, 0);
        /* The runs that are left cost about what these did. */
        double expected = self->result->work * (double)self->run_count / (double)self->runs_done;
        if (outcome == SGC_DECIDED && self->runs_done < self->run_count && expected > self->most_work)
            outcome = give_up(self, error);
    }
    return outcome;
}

/* Without any mode, a response lasts at most until it has passed every carry. With one, a stretch takes that long too.
 */
static sgc_outcome plan(adjoint *self, const sgc_modes *modes, sgc_error *error)
{
    const sgc_period *period = self->period;
    double periods = 0;
    for (size_t i = 0; i < period->carry_count; i++) {
        const sgc_carry *carry = &period->carries[i];
        /* The samples of one dead time travel side by side, and their carries follow one another. */
        bool beside = i > 0 && carry->to != carry->from && carry->to == carry[-1].to + 2 && carry->lag == carry[-1].lag;
        periods += beside && !isinf(modes->decay) ? 0 : (double)carry->lag;
    }
    self->ends = isinf(modes->decay);
    double work = (double)(period->work + self->quadrature.work);
    double of_decay = stretch_decay / (modes->decay * sgc_period_seconds(period, period->length));
    self->work_of_event = work / fmax((double)period->event_count, 1);
    self->least_work = work * of_decay * LEAST_STRETCHES;
    self->run_count = (self->result->phase_count + SGC_LANES - 1) / SGC_LANES;
    if (!(self->least_work < self->most_work))
        return SGC_UNDECIDE(error, "its impulse responses die down too slowly to be summed");
    if (self->least_work * (double)self->run_count > self->most_work)
        return give_up(self, error);
    self->stretch = (uint64_t)(periods + ceil(of_decay));
    return SGC_DECIDED;
}

/* All rows of one rounding have the same interval, so they share their sums. */
static void list_sources(adjoint *self)
{
    sgc_sums *result = self->result;
    for (size_t i = 0; i < self->period->row_count; i++) {
        uint32_t rounding = self->period->rows[i].rounding, source = 0;
        if (rounding == SGC_NO_INDEX)
            continue;
        while (source < result->rounding_count && result->roundings[source] != rounding)
            source++;
        result->rounding_count += source == result->rounding_count;
        result->roundings[source] = rounding;
        self->source_of_row[i] = source;
    }
}

static bool allocate(adjoint *self, sgc_error *error)
{
    const sgc_period *period = self->period;
    sgc_sums *result = self->result;
    self->source_of_row = sgc_allocate(period->row_count, sizeof *self->source_of_row, error);
    result->roundings = sgc_allocate(period->row_count, sizeof *result->roundings, error);
    self->event_of_tick = sgc_allocate(period->output_count, sizeof *self->event_of_tick, error);
    if (!self->source_of_row || !result->roundings || !self->event_of_tick)
        return false;
    list_sources(self);
    for (size_t i = 0, tick = 0; i < period->event_count; i++)
        if (period->events[i].gives_output)
            self->event_of_tick[tick++] = i;
    size_t sources = result->rounding_count + 1;
    result->sums = sgc_allocate(result->phase_count * sources, sizeof *result->sums, error);
    result->peaks = sgc_allocate(sources, sizeof *result->peaks, error);
    self->sums = sgc_allocate(sources, sizeof *self->sums, error);
    self->before = sgc_allocate(sources, sizeof *self->before, error);
    self->values = sgc_allocate(period->slot_count * SGC_LANES, sizeof *self->values, error);
    return result->sums && result->peaks && self->sums && self->before && self->values &&
           sgc_carried_new(&self->carried, period, SGC_LANES, error);
}

sgc_outcome sgc_period_sums(const sgc_period *period, const sgc_modes *modes, bool every_phase, double most_work,
                            sgc_sums *sums, sgc_error *error)
{
    *sums =
        (sgc_sums){.phase_count = every_phase || period->output_count < SGC_LANES ? period->output_count : SGC_LANES};
    adjoint self = {.period = period, .result = sums, .most_work = most_work};
    sgc_outcome outcome = sgc_quadrature_open(&self.quadrature, period, error);
    if (outcome == SGC_DECIDED)
        outcome = plan(&self, modes, error);
    if (outcome == SGC_DECIDED)
        outcome = allocate(&self, error) ? run_phases(&self, error) : SGC_BROKEN;
    sgc_quadrature_clear(&self.quadrature);
    free(self.source_of_row);
    free(self.event_of_tick);
    free(self.values);
    free(self.sums);
    free(self.before);
    free(self.carried.rings);
    return outcome;
}

void sgc_sums_clear(sgc_sums *sums)
{
    free(sums->roundings);
    free(sums->sums);
    free(sums->peaks);
    *sums = (sgc_sums){0};
}

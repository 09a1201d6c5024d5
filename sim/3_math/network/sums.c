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

/* So many products in all lanes are about half a minute. */
static const double most_work = 1e10;

typedef struct {
    double positive[SGC_LANES], negative[SGC_LANES];
} lane_sums;

typedef struct {
    const sgc_period *period;
    sgc_sums *result;
    sgc_quadrature quadrature;
    uint32_t *source_of_row;
    double *values;
    lane_sums *sums, *before; /* of each source: so far, and at the start of the stretch */
    sgc_carried carried;
    uint64_t stretch; /* in periods */
    bool ends;        /* every response does, within one stretch */
    double work_left, work_planned;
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
    }
}

/* In the first period, each lane starts at the output's tick of its number. */
static void run_period(adjoint *self, const size_t *ticks)
{
    const sgc_period *period = self->period;
    size_t tick = period->output_count;
    for (const sgc_period_event *event = period->events + period->event_count; event-- != period->events;) {
        tick -= event->gives_output;
        for (size_t lane = 0; ticks && event->gives_output && lane < SGC_LANES; lane++)
            self->values[(size_t)period->output * SGC_LANES + lane] += ticks[lane] == tick;
        run_event(self, event);
    }
    take_stimulus(self);
    sgc_carry_backward(&self->carried, period, self->values);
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

static sgc_outcome run_lanes(adjoint *self, const size_t *ticks, sgc_error *error)
{
    size_t bytes = (self->result->rounding_count + 1) * sizeof *self->sums;
    double work = (double)(self->period->work + self->quadrature.work);
    memset(self->sums, 0, bytes);
    memset(self->values, 0, self->period->slot_count * SGC_LANES * sizeof *self->values);
    memset(self->carried.rings, 0, self->carried.size * sizeof *self->carried.rings);
    run_period(self, ticks);
    for (uint64_t stretches = 1;; stretches++) {
        memcpy(self->before, self->sums, bytes);
        for (uint64_t i = 0; i < self->stretch; i++) {
            run_period(self, NULL);
            self->work_left -= work;
            if (i % 64 == 0)
                sgc_progress_tell("Summing impulse responses",
                                  fmin(1, (most_work - self->work_left) / self->work_planned));
        }
        if (self->result->periods < stretches * self->stretch + 1)
            self->result->periods = stretches * self->stretch + 1;
        if (self->ends || (stretches >= LEAST_STRETCHES && has_settled(self)))
            return SGC_DECIDED;
        if (self->work_left < 0)
            return SGC_UNDECIDE(error, "its impulse responses die down too slowly to be summed");
    }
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
    periods += ceil(stretch_decay / (modes->decay * sgc_period_seconds(period, period->length)));
    self->work_left = most_work;
    self->work_planned = 1 + (double)(period->work + self->quadrature.work) * periods *
                                 (self->ends ? 1 : LEAST_STRETCHES + 1) *
                                 ceil((double)self->result->phase_count / SGC_LANES);
    if (!(self->work_planned < most_work))
        return SGC_UNDECIDE(error, "its impulse responses die down too slowly to be summed");
    self->stretch = (uint64_t)periods;
    return SGC_DECIDED;
}

static bool allocate(adjoint *self, sgc_error *error)
{
    const sgc_period *period = self->period;
    sgc_sums *result = self->result;
    self->source_of_row = sgc_allocate(period->row_count, sizeof *self->source_of_row, error);
    result->roundings = sgc_allocate(period->row_count, sizeof *result->roundings, error);
    if (!self->source_of_row || !result->roundings)
        return false;
    for (size_t i = 0; i < period->row_count; i++) {
        self->source_of_row[i] = (uint32_t)result->rounding_count;
        if (period->rows[i].rounding != SGC_NO_INDEX)
            result->roundings[result->rounding_count++] = period->rows[i].rounding;
    }
    size_t sources = result->rounding_count + 1;
    result->sums = sgc_allocate(result->phase_count * sources, sizeof *result->sums, error);
    self->sums = sgc_allocate(sources, sizeof *self->sums, error);
    self->before = sgc_allocate(sources, sizeof *self->before, error);
    self->values = sgc_allocate(period->slot_count * SGC_LANES, sizeof *self->values, error);
    return result->sums && self->sums && self->before && self->values &&
           sgc_carried_new(&self->carried, period, SGC_LANES, error);
}

sgc_outcome sgc_period_sums(const sgc_period *period, const sgc_modes *modes, bool every_phase, sgc_sums *sums,
                            sgc_error *error)
{
    *sums =
        (sgc_sums){.phase_count = every_phase || period->output_count < SGC_LANES ? period->output_count : SGC_LANES};
    adjoint self = {.period = period, .result = sums};
    sgc_outcome outcome = sgc_quadrature_open(&self.quadrature, period, error);
    if (outcome == SGC_DECIDED)
        outcome = plan(&self, modes, error);
    if (outcome == SGC_DECIDED)
        outcome = allocate(&self, error) ? run_phases(&self, error) : SGC_BROKEN;
    sgc_quadrature_clear(&self.quadrature);
    free(self.source_of_row);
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
    *sums = (sgc_sums){0};
}

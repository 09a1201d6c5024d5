#include "7_analyses/prove/steer.h"

#include "3_math/numerics/gsl.h"
#include "4_models/model/descriptor.h"
#include "7_analyses/prove/plan.h"
#include "7_analyses/prove/remainders.h"

#include <gsl/gsl_sort_double.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_WIDTH = 64, LEAST_CHOICES = 4, MOST_CHOICES = 64, SEED = 1 };

/* How a run came by its last input. */
typedef struct {
    int16_t x;
    uint8_t parent;
} link;

/* The last tick of a run. */
typedef struct {
    int32_t y; /* as it is fed back */
    int64_t carried;
    link from;
} last_tick;

/* A kept run's inputs and outputs, the newest first. */
typedef struct {
    int32_t x[SGC_MOST_IIR_ORDER], y[SGC_MOST_IIR_ORDER];
} run_history;

typedef struct {
    last_tick *last;
    double *scores;  /* the part of the last tick's error that is already certain */
    char *instances; /* the binding's */
    size_t count;
} generation;

typedef struct {
    const sgc_descriptor *descriptor;
    sgc_iir filter;
    int64_t b[SGC_MOST_IIR_TAPS], a[SGC_MOST_IIR_TAPS], divisor; /* for a sum in the state's last bit */
    sgc_plan plan;
    size_t width, choices;    /* runs that are kept, and inputs that each tries */
    sgc_remainders tables[3]; /* of the negative inputs, of all, and of the positive */
    generation kept, tried;
    run_history histories[2][MOST_WIDTH]; /* before the even ticks, and before the odd */
    link *links;                          /* `width` for each tick */
    gsl_rng *random;
} beam;

static void *instance_of(const beam *self, const generation *runs, size_t index)
{
    return runs->instances + index * self->descriptor->firmware.binding->size;
}

/* The next sum of a kept run, but for the next input. */
static int64_t sum_of_past(const beam *self, size_t tick, size_t run)
{
    const run_history *past = &self->histories[tick % 2][run];
    int64_t sum = self->kept.last[run].carried;
    for (size_t k = 1; k <= self->filter.order; k++)
        sum += self->b[k] * past->x[k - 1] - self->a[k] * past->y[k - 1];
    return sum;
}

/* The rounding errs farthest up where sum + offset has the smallest remainder, and farthest down at the largest. */
static int64_t rounding_offset(const beam *self, bool up)
{
    if (self->filter.rounding == SGC_ROUND_NEAREST)
        return self->divisor / 2;
    return self->filter.rounding == SGC_ROUND_ZERO && up ? self->divisor - 1 : 0;
}

/* Adds a run that goes on from a kept one with the input x, unless that may have saturated it. */
static void try_input(beam *self, size_t tick, size_t parent, int64_t past, int32_t x)
{
    const sgc_descriptor *descriptor = self->descriptor;
    generation *tried = &self->tried;
    void *instance = instance_of(self, tried, tried->count);
    int32_t y;
    memcpy(instance, instance_of(self, &self->kept, parent), descriptor->firmware.binding->size);
    descriptor->firmware.binding->step(instance, &x, &y);
    if (y <= self->filter.output.min || y >= self->filter.output.max)
        return;
    int32_t state = descriptor->proof.fed_back ? descriptor->proof.fed_back(instance) : y;
    int64_t dropped = past + self->b[0] * x - self->divisor * state;
    double gain = -self->plan.aims[tick].weight * (double)dropped;
    if (tick + 1 == self->plan.ticks) /* The output's own rounding counts only here. */
        gain += self->plan.sign * self->filter.a[0] * (ldexp(y, self->filter.fraction_bits) - state);

    tried->scores[tried->count] = self->kept.scores[parent] + gain;
    tried->last[tried->count++] = (last_tick){.y = state,
                                              .carried = self->filter.rounding == SGC_ROUND_CARRY ? dropped : 0,
                                              .from = {(int16_t)x, (uint8_t)parent}};
}

/* The runs take turns, so that each has its share of the survivors if their scores tie. The first choice lies just past
 * the best remainder, which is the best that rounding toward zero offers while the sum has the wrong sign.
 */
static void branch(beam *self, size_t tick)
{
    sgc_aim aim = self->plan.aims[tick];
    const sgc_remainders *table = &self->tables[aim.side + 1];
    bool up = aim.weight > 0;
    int64_t past[MOST_WIDTH] = {0};
    int32_t lowest[MOST_WIDTH] = {0};
    for (size_t run = 0; run < self->kept.count; run++) {
        past[run] = sum_of_past(self, tick, run);
        lowest[run] = sgc_remainders_lowest(table, past[run] + rounding_offset(self, up));
    }
    self->tried.count = 0;
    for (int32_t choice = 0; choice < (int32_t)self->choices; choice++)
        for (size_t run = 0; run < self->kept.count; run++)
            try_input(self, tick, run, past[run],
                      sgc_remainders_draw(table, lowest[run] + (up ? choice - 1 : -choice), self->random));
}

static void extend_history(beam *self, size_t tick, size_t run)
{
    const last_tick *last = &self->kept.last[run];
    const run_history *before = &self->histories[tick % 2][last->from.parent];
    run_history *after = &self->histories[(tick + 1) % 2][run];
    after->x[0] = last->from.x;
    after->y[0] = last->y;
    memcpy(after->x + 1, before->x, sizeof after->x - sizeof *after->x);
    memcpy(after->y + 1, before->y, sizeof after->y - sizeof *after->y);
}

/* The best comes first. */
static void keep_best(beam *self, size_t tick)
{
    const generation *tried = &self->tried;
    size_t best[MOST_WIDTH], count = tried->count < self->width ? tried->count : self->width;
    (void)gsl_sort_largest_index(best, count, tried->scores, 1, tried->count);
    for (size_t i = 0; i < count; i++) {
        self->kept.last[i] = tried->last[best[i]];
        self->kept.scores[i] = tried->scores[best[i]];
        memcpy(instance_of(self, &self->kept, i), instance_of(self, tried, best[i]),
               self->descriptor->firmware.binding->size);
        self->links[tick * self->width + i] = tried->last[best[i]].from;
        extend_history(self, tick, i);
    }
    self->kept.count = count;
}

static bool search(beam *self, sgc_witness *found, sgc_error *error)
{
    size_t ticks = 0;
    for (; ticks < self->plan.ticks; ticks++) {
        branch(self, ticks);
        if (self->tried.count == 0)
            break;
        keep_best(self, ticks);
    }
    *found = (sgc_witness){sgc_allocate(ticks, sizeof *found->inputs, error), ticks};
    for (size_t run = 0; found->inputs && ticks-- > 0;) {
        link from = self->links[ticks * self->width + run];
        found->inputs[ticks] = from.x;
        run = from.parent;
    }
    return found->inputs != NULL;
}

static bool allocate_generation(const beam *self, generation *runs, size_t room, sgc_error *error)
{
    runs->last = sgc_allocate(room, sizeof *runs->last, error);
    runs->scores = sgc_allocate(room, sizeof *runs->scores, error);
    runs->instances = sgc_allocate(room, self->descriptor->firmware.binding->size, error);
    return runs->last && runs->scores && runs->instances;
}

static void free_generation(generation *runs)
{
    free(runs->last);
    free(runs->scores);
    free(runs->instances);
}

static bool prepare(beam *self, int32_t limit, double steps, sgc_error *error)
{
    const sgc_iir *filter = &self->filter;
    self->divisor = (int64_t)filter->a[0];
    for (size_t k = 0; k <= filter->order; k++) {
        self->b[k] = (int64_t)ldexp(filter->b[k], filter->fraction_bits);
        self->a[k] = (int64_t)filter->a[k];
    }
    if (!sgc_plan_worst_case(filter, (size_t)(steps / LEAST_CHOICES), &self->plan, error))
        return false;
    double each_tick = steps / (double)self->plan.ticks;
    self->choices = (size_t)fmax(LEAST_CHOICES, fmin(sqrt(each_tick), MOST_CHOICES));
    self->width = (size_t)fmax(1, fmin(each_tick / (double)self->choices, MOST_WIDTH));
    for (int side = -1; side <= 1; side++)
        if (!sgc_remainders_init(&self->tables[side + 1], self->b[0], self->divisor, side > 0 ? 0 : -limit,
                                 side < 0 ? 0 : limit, error))
            return false;
    self->links = sgc_allocate(self->plan.ticks, self->width * sizeof *self->links, error);
    self->random = sgc_random_new(SEED, error);
    return self->links && self->random && allocate_generation(self, &self->kept, self->width, error) &&
           allocate_generation(self, &self->tried, self->width * self->choices, error);
}

static bool power_on(beam *self, const sgc_model *model, sgc_error *error)
{
    sgc_model *fresh = sgc_model_twin(model, SGC_FIXED, error);
    if (!fresh)
        return false;
    memcpy(self->kept.instances, fresh->instance, self->descriptor->firmware.binding->size);
    self->kept.count = 1;
    sgc_model_free(fresh);
    return true;
}

bool sgc_steer(const sgc_model *model, int32_t limit, double steps, sgc_witness *found, sgc_error *error)
{
    beam self = {.descriptor = model->descriptor, .filter = sgc_model_iir(model, SGC_REFERENCE)};
    bool done = prepare(&self, limit, steps, error) && power_on(&self, model, error) && search(&self, found, error);
    free(self.plan.aims);
    for (size_t i = 0; i < SGC_COUNT(self.tables); i++)
        sgc_remainders_free(&self.tables[i]);
    free_generation(&self.kept);
    free_generation(&self.tried);
    free(self.links);
    gsl_rng_free(self.random);
    return done;
}

#include "7_analyses/prove/wide_search.h"

#include "1_base/error.h"

#include <math.h>
#include <stdlib.h>

/* Runs that survive each tick, and the inputs that are tried on them all together. */
enum { BEAM = 8, FEWEST_TRIES = 4 * BEAM, MOST_TRIES = 1 << 14 };

int32_t sgc_draw_input(uint64_t *seed, double limit)
{
    *seed = *seed * UINT64_C(6364136223846793005) + UINT64_C(1442695040888963407);
    return (int32_t)((int64_t)(((*seed >> 32) * (2 * (uint64_t)limit + 1)) >> 32) - (int64_t)limit);
}

void sgc_cascade_code_open(sgc_cascade_code *code, const sgc_cascade *cascade)
{
    int32_t *next = code->coefficients;
    for (const sgc_cascade_section *s = cascade->sections; s != cascade->sections + cascade->count; s++) {
        const int32_t five[] = {s->b0, s->b1, s->b2, s->a1, s->a2};
        for (size_t k = 0; k < SGC_COUNT(five); k++)
            *next++ = five[k];
    }
    const sgc_sos_settings settings = {code->coefficients,      (uint8_t)cascade->count,    (uint8_t)cascade->shift,
                                       (uint8_t)cascade->width, (uint8_t)cascade->fraction, cascade->rounding};
    (void)sgc_sos_configure(&code->config, &settings); /* They are a model's, and have been accepted. */
}

/* What section j divided in the step between two states, times 2^shift. It only guides a search. */
static double sum_of(const sgc_cascade *cascade, size_t j, const sgc_cascade_state *before,
                     const sgc_cascade_state *after)
{
    const sgc_cascade_section *s = &cascade->sections[j];
    const sgc_sos_state *u = &before->of[j], *v = &before->of[j + 1];
    return (double)s->b0 * after->of[j].v1 + (double)s->b1 * u->v1 + (double)s->b2 * u->v2 + (double)s->a1 * v->v1 +
           (double)s->a2 * v->v2;
}

typedef struct {
    sgc_cascade_state state;
    double score;
    int32_t x;
    uint8_t parent;
} run;

typedef struct {
    int32_t x[BEAM];
    uint8_t parent[BEAM];
} choice;

typedef struct {
    const sgc_cascade *cascade;
    sgc_cascade_code code;
    double limit, sign, unit;
    size_t ticks, tries;
    double *weights; /* of each section's rounding in the last tick's error, by age */
    choice *choices; /* of each tick */
    run runs[BEAM];  /* the best first */
    uint64_t seed;
} beam;

static double gain_of(const beam *self, size_t age, const sgc_cascade_state *before, const sgc_cascade_state *after)
{
    double gain = 0;
    for (size_t j = 0; j < self->cascade->count; j++) {
        const double *weight = &self->weights[j * self->ticks + age];
        if (self->cascade->rounding == SGC_ROUND_CARRY)
            gain -= (weight[0] - (age ? weight[-1] : 0)) * after->of[j + 1].remainder * self->unit;
        else
            gain += *weight * (after->of[j + 1].v1 - sum_of(self->cascade, j, before, after) * self->unit);
    }
    return gain;
}

static void keep_if_better(run *runs, const run *tried)
{
    size_t place = BEAM;
    while (place > 0 && tried->score > runs[place - 1].score)
        place--;
    if (place == BEAM || (place > 0 && tried->score == runs[place - 1].score && tried->x == runs[place - 1].x))
        return;
    for (size_t i = BEAM - 1; i > place; i--)
        runs[i] = runs[i - 1];
    runs[place] = *tried;
}

static void advance(beam *self, size_t tick)
{
    run next[BEAM];
    size_t age = self->ticks - 1 - tick;
    for (size_t i = 0; i < BEAM; i++)
        next[i] = (run){.score = -INFINITY};
    for (size_t i = 0; i < self->tries; i++) {
        const run *parent = &self->runs[i % BEAM];
        run tried = {parent->state, parent->score, sgc_draw_input(&self->seed, self->limit), (uint8_t)(i % BEAM)};
        double y = sgc_sos_step(&self->code.config, tried.state.of, tried.x);
        double gain = gain_of(self, age, &parent->state, &tried.state);
        if (age == 0)
            gain += ldexp(y, self->cascade->fraction) - tried.state.of[self->cascade->count].v1;
        tried.score += self->sign * gain;
        keep_if_better(next, &tried);
    }
    for (size_t i = 0; i < BEAM; i++) {
        self->runs[i] = next[i];
        self->choices[tick].x[i] = next[i].x;
        self->choices[tick].parent[i] = next[i].parent;
    }
}

static void search(beam *self, double *inputs)
{
    const sgc_cascade *cascade = self->cascade;
    sgc_cascade_code_open(&self->code, cascade);
    for (size_t j = 0; j < cascade->count; j++)
        sgc_cascade_rounding_response(cascade, j, self->weights + j * self->ticks, self->ticks);
    for (size_t tick = 0; tick < self->ticks; tick++)
        advance(self, tick);
    for (size_t tick = self->ticks, best = 0; tick-- > 0; best = self->choices[tick].parent[best])
        inputs[tick] = self->choices[tick].x[best];
}

bool sgc_steer_cascade(const sgc_cascade *cascade, double budget, sgc_witness *witness, sgc_error *error)
{
    sgc_cascade_sums sums = sgc_cascade_sums_of(cascade);
    sgc_cascade_bound bound = sgc_cascade_bound_of(cascade, &sums);
    double steps = 2 * budget / (double)(cascade->count + 1);
    /* By a third of that time, the responses are down to a part in 1,000. */
    size_t ticks = (size_t)fmax(1, fmin(sums.ticks / 3, steps / FEWEST_TRIES));
    beam self = {.cascade = cascade,
                 .limit = fmin(bound.input_limit, ldexp(1, cascade->width - 1) - 1),
                 .sign = bound.up > bound.down ? 1 : -1,
                 .unit = ldexp(1, -cascade->shift),
                 .ticks = ticks,
                 .tries = (size_t)fmin(fmax(steps / (double)ticks, FEWEST_TRIES), MOST_TRIES),
                 .weights = sgc_allocate(ticks * cascade->count, sizeof(double), error),
                 .choices = sgc_allocate(ticks, sizeof(choice), error)};
    double *inputs = self.weights && self.choices ? sgc_allocate(ticks, sizeof *inputs, error) : NULL;
    if (inputs)
        search(&self, inputs);
    free(self.weights);
    free(self.choices);
    *witness = (sgc_witness){inputs, ticks};
    return inputs != NULL;
}

/* A quotient this far past the end is so however the estimate of its sum has rounded. */
static bool has_saturated(const sgc_cascade *cascade, const sgc_cascade_state *before, const sgc_cascade_state *after)
{
    double past = 0x1p31 + 1 + ldexp(1, 14 - cascade->shift);
    for (size_t j = 0; j < cascade->count; j++)
        if (ldexp(fabs(sum_of(cascade, j, before, after)), -cascade->shift) > past)
            return true;
    return false;
}

bool sgc_saturate_section(const sgc_cascade *cascade, size_t section, size_t ticks, bool *saturates, sgc_error *error)
{
    double *response = sgc_allocate(ticks, sizeof *response, error), full = ldexp(1, cascade->width - 1);
    if (!response)
        return false;
    sgc_cascade_input_response(cascade, section, response, ticks);
    sgc_cascade_code code = {0};
    sgc_cascade_code_open(&code, cascade);
    sgc_cascade_state state = {0};
    *saturates = false;
    for (size_t age = ticks; age-- > 0 && !*saturates;) {
        sgc_cascade_state before = state;
        (void)sgc_sos_step(&code.config, state.of, (int32_t)(response[age] > 0 ? -full : full - 1));
        *saturates = has_saturated(cascade, &before, &state);
    }
    free(response);
    return true;
}

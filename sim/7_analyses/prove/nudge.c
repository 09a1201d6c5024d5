#include "7_analyses/prove/nudge.h"

#include "3_math/numerics/gsl.h"

#include <gsl/gsl_linalg.h>
#include <math.h>

enum { SHORTEST = 4, LENGTHS = 5, LONGEST = SHORTEST << (LENGTHS - 1), SEED = 1 };

typedef struct {
    const sgc_stepper *code;
    int16_t x;
    int64_t budget;
    size_t tail;                                    /* ticks until the filter has forgotten an input */
    double response[LONGEST + SGC_MOST_LEVELS + 1]; /* of the level to an input of 1 */
    uint64_t settled_ticks;
    sgc_lane settled, on_cycle;
    double plan[LONGEST];
    size_t length;
    sgc_lane after; /* the plan */
} nudge;

static void find_response(nudge *self)
{
    const sgc_iir *filter = &self->code->filter;
    for (size_t n = 0; n < SGC_COUNT(self->response); n++) {
        double sum = n <= filter->order ? ldexp(filter->b[n], filter->fraction_bits) : 0;
        if (sum != 0)
            self->tail = n;
        for (size_t k = 1; k <= filter->order && k <= n; k++)
            sum -= filter->a[k] * self->response[n - k];
        self->response[n] = sum / filter->a[0];
    }
}

static int16_t input_at(const nudge *self, size_t tick)
{
    if (tick >= self->length)
        return self->x;
    return (int16_t)lround(fmin(fmax(self->plan[tick], INT16_MIN), INT16_MAX));
}

static void step_levels(const nudge *self, sgc_lane *state, int16_t x, double *levels)
{
    sgc_stepper_step(self->code, state, x);
    levels[2] = levels[1];
    levels[1] = levels[0];
    levels[0] = state->word[SGC_LANE_LEVEL];
}

/* What the input at `tick` does to the level of this age at the end of the tail. */
static double sway(const nudge *self, size_t tick, size_t age)
{
    size_t end = self->length + self->tail - 1;
    return tick + age <= end ? self->response[end - age - tick] : 0;
}

/* The least change to the plan from `first` on that would move the last levels by `miss`, which it overwrites. The
 * ridge keeps the equations solvable when fewer inputs are left than there are levels.
 */
static void correct(nudge *self, size_t first, double *miss)
{
    const size_t order = self->code->order;
    double gram[SGC_MOST_LEVELS * SGC_MOST_LEVELS] = {0};
    for (size_t tick = first; tick < self->length; tick++)
        for (size_t i = 0; i < order; i++)
            for (size_t j = 0; j < order; j++)
                gram[i * order + j] += sway(self, tick, i) * sway(self, tick, j);
    /* The levels of a narrow filter move almost alike. This keeps the matrix regular, well above its rounding. */
    const double ridge = 1e-11 * gram[0] + 1e-14;
    for (size_t i = 0; i < order; i++)
        gram[i * order + i] += ridge;
    gsl_matrix_view matrix = gsl_matrix_view_array(gram, order, order);
    gsl_vector_view vector = gsl_vector_view_array(miss, order);
    if (gsl_linalg_cholesky_decomp1(&matrix.matrix) != 0 ||
        gsl_linalg_cholesky_svx(&matrix.matrix, &vector.vector) != 0)
        return;
    for (size_t tick = first; tick < self->length; tick++)
        for (size_t i = 0; i < order; i++)
            self->plan[tick] += miss[i] * sway(self, tick, i);
}

/* Before each tick, the firmware's code shows where the rest of the plan ends, and the plan is corrected. */
static void aim(nudge *self, const double *target)
{
    self->after = self->settled;
    for (size_t first = 0; first < self->length; first++) {
        sgc_lane state = self->after;
        double miss[SGC_MOST_LEVELS] = {0};
        for (size_t tick = first; tick < self->length + self->tail; tick++)
            step_levels(self, &state, input_at(self, tick), miss);
        for (size_t i = 0; i < SGC_MOST_LEVELS; i++)
            miss[i] = target[i] - miss[i];
        correct(self, first, miss);
        sgc_stepper_step(self->code, &self->after, input_at(self, first));
        /* With the algebra, counted as the steps that take as long. */
        self->budget -= 4 * (int64_t)(self->length - first) + 32;
    }
}

/* The trials differ in their length, in the state that they aim at, and in the noise that the plan starts as. */
static bool try_nudges(nudge *self, const sgc_orbit *wanted, gsl_rng *random, sgc_orbit *reached)
{
    find_response(self);
    for (size_t trial = 0; self->budget > 0; trial++) {
        double target[SGC_MOST_LEVELS] = {0}, noise = exp2(15 * gsl_rng_uniform(random));
        for (size_t k = 0; k < SGC_MOST_LEVELS + trial % 2; k++)
            step_levels(self, &self->on_cycle, self->x, target);
        self->length = (size_t)SHORTEST << gsl_rng_uniform_int(random, trial % 8 == 7 ? LENGTHS : 2);
        for (size_t tick = 0; tick < self->length; tick++)
            self->plan[tick] = self->x + noise * (2 * gsl_rng_uniform(random) - 1);
        aim(self, target);
        if (sgc_orbit_after(self->code, self->after, self->x, &self->budget, reached) &&
            sgc_orbits_are_alike(reached, wanted))
            return true;
    }
    return false;
}

static bool search(nudge *self, const sgc_orbit *wanted, gsl_rng *random, sgc_orbit *reached)
{
    int64_t known_to_end = INT64_MAX;
    if (!sgc_orbit_after(self->code, self->settled, self->x, wanted->from_power_on ? &known_to_end : &self->budget,
                         reached))
        return false;
    if (sgc_orbits_are_alike(reached, wanted))
        return true;
    self->settled_ticks = sgc_orbit_onset(self->code, self->settled, self->x, reached->period);
    for (uint64_t tick = 0; tick < self->settled_ticks; tick++)
        sgc_stepper_step(self->code, &self->settled, self->x);
    return try_nudges(self, wanted, random, reached);
}

static bool write_witness(const nudge *self, sgc_limit_cycle *cycle, sgc_error *error)
{
    cycle->onset =
        self->settled_ticks + self->length + sgc_orbit_onset(self->code, self->after, self->x, cycle->period);
    size_t ticks = cycle->onset + 2 * cycle->period;
    double *inputs = sgc_allocate(ticks, sizeof *inputs, error);
    if (!inputs)
        return false;
    for (size_t tick = 0; tick < ticks; tick++)
        inputs[tick] = tick < self->settled_ticks ? self->x : input_at(self, tick - self->settled_ticks);
    cycle->witness = (sgc_witness){inputs, ticks};
    return true;
}

static sgc_limit_cycle describe(const sgc_orbit *orbit)
{
    return (sgc_limit_cycle){.input = orbit->x,
                             .min = orbit->low,
                             .max = orbit->high,
                             .amplitude = (orbit->high - orbit->low) / 2.0,
                             .period = orbit->period};
}

bool sgc_reach_cycle(const sgc_stepper *code, const sgc_orbit *wanted, int64_t budget, sgc_limit_cycle *cycle,
                     sgc_error *error)
{
    gsl_rng *random = sgc_random_new(SEED, error);
    if (!random)
        return false;
    nudge self = {.code = code, .x = wanted->x, .budget = budget, .on_cycle = wanted->state};
    sgc_orbit reached;
    bool found = search(&self, wanted, random, &reached);
    gsl_rng_free(random);
    *cycle = describe(found ? &reached : wanted);
    return !found || write_witness(&self, cycle, error);
}

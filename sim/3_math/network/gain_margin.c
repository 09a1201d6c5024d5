#include "3_math/network/gain_margin.h"

#include "1_base/progress.h"

#include <math.h>
#include <stdlib.h>

/* All of these are logarithms of a factor. A crossing is the margin if the loop changes within `nearby` of it; much
 * nearer, a slow mode would move by less than the test can tell. Without a crossing, the search goes as far as 120 dB
 * up and 60 dB down, where a loop around an integrator is still told from the integrator itself.
 */
static const double nearby = 1e-5, farthest_up = 13.8, farthest_down = 6.9;

/* Between the crossings the gain is tried in steps, since images may make a loop unstable where its locus does not. */
static const double fine_step = 0.05, dear_step = 0.4, safety_step = 2;

static sgc_outcome compile(sgc_gain_trial *trial)
{
    sgc_period_clear(&trial->period);
    return sgc_period_compile(&trial->period, trial->network, trial->request, trial->error);
}

static double *find_gain_weight(const sgc_gain_trial *trial)
{
    const sgc_period *period = &trial->period;
    for (size_t i = 0; period->output != SGC_NO_INDEX && i < period->row_count; i++)
        if (period->rows[i].slot == period->output)
            return &period->entries[period->rows[i].first].weight;
    return NULL;
}

sgc_outcome sgc_gain_trial_open(sgc_gain_trial *trial, const sgc_network *network, sgc_cell cut, sgc_error *error)
{
    *trial = (sgc_gain_trial){.network = sgc_network_copy(network, error), .cut = cut, .error = error};
    if (!trial->network)
        return SGC_BROKEN;
    trial->request =
        (sgc_period_request){.source = sgc_network_cell(trial->network, SGC_SIGNAL_STIMULUS), .output = cut};
    trial->gain_product = trial->network->product_count;
    (void)sgc_network_inject(trial->network, cut, 1, trial->request.source);
    sgc_outcome outcome = compile(trial);
    if (outcome == SGC_DECIDED)
        trial->gain_weight = find_gain_weight(trial);
    trial->dear = !trial->gain_weight;
    return outcome;
}

void sgc_gain_trial_clear(sgc_gain_trial *trial)
{
    sgc_period_clear(&trial->period);
    sgc_network_free(trial->network);
}

sgc_outcome sgc_gain_trial_test(sgc_gain_trial *trial, double factor, bool *stable)
{
    sgc_outcome outcome = SGC_DECIDED;
    if (trial->gain_weight) {
        *trial->gain_weight = factor;
    } else {
        trial->network->products[trial->gain_product].weight = factor;
        outcome = compile(trial);
    }
    sgc_modes modes = {0};
    if (outcome == SGC_DECIDED)
        outcome = sgc_period_stability(&trial->period, &modes, trial->error);
    *stable = modes.stable;
    trial->dear = trial->dear || modes.counted;
    return outcome;
}

/* Distances are logarithms, counted in the direction of the search. */
typedef struct {
    sgc_gain_trial *trial;
    double sign, step;
    double stable, unstable; /* the farthest that is known to be so, and the nearest */
} search;

static sgc_outcome try_at(search *self, double distance)
{
    bool stable;
    sgc_outcome outcome = sgc_gain_trial_test(self->trial, exp(self->sign * distance), &stable);
    *(stable ? &self->stable : &self->unstable) = distance;
    return outcome;
}

static sgc_outcome walk_to(search *self, double distance)
{
    sgc_outcome outcome = SGC_DECIDED;
    while (outcome == SGC_DECIDED && isinf(self->unstable) && self->stable < distance) {
        outcome = try_at(self, fmin(self->stable + self->step, distance));
        sgc_progress_tell("Searching the gain margin", self->stable / distance);
    }
    return outcome;
}

static double nearest_hz(const sgc_figure_at *crossings, size_t count, double factor)
{
    sgc_figure_at nearest = {INFINITY, NAN};
    for (size_t i = 0; i < count; i++)
        if (fabs(log(crossings[i].value / factor)) < nearest.value)
            nearest = (sgc_figure_at){fabs(log(crossings[i].value / factor)), crossings[i].hz};
    return nearest.value < M_LN2 ? nearest.hz : NAN;
}

sgc_outcome sgc_find_gain_margin(sgc_gain_trial *trial, const sgc_figure_at *crossings, size_t count, bool exact,
                                 bool up, sgc_figure_at *margin)
{
    double step = trial->dear ? dear_step : fine_step;
    search self = {trial, up ? 1 : -1, exact ? safety_step : step, 0, INFINITY};
    sgc_outcome outcome = SGC_DECIDED;
    for (size_t i = 0; outcome == SGC_DECIDED && isinf(self.unstable) && i < count; i++) {
        *margin = crossings[up ? i : count - 1 - i];
        double distance = self.sign * log(margin->value);
        if (distance <= self.stable)
            continue;
        outcome = walk_to(&self, distance - nearby);
        if (outcome == SGC_DECIDED)
            outcome = walk_to(&self, distance + nearby);
        if (self.unstable == distance + nearby && self.stable >= distance - nearby)
            return outcome;
    }
    if (outcome == SGC_DECIDED)
        outcome = walk_to(&self, up ? farthest_up : farthest_down);
    while (outcome == SGC_DECIDED && isfinite(self.unstable) && self.unstable - self.stable > nearby / 10)
        outcome = try_at(&self, (self.stable + self.unstable) / 2);
    double factor = exp(self.sign * (isinf(self.unstable) ? INFINITY : self.stable));
    *margin = (sgc_figure_at){factor, isinf(self.unstable) ? NAN : nearest_hz(crossings, count, factor)};
    return outcome;
}

#include "7_analyses/prove/witness.h"

#include "1_base/ratio.h"
#include "4_models/model/descriptor.h"
#include "7_analyses/prove/steer.h"

#include <sigchain/trace.h>

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const double steps_of_a_search = 3e6, near_enough = 1 - 1e-5;

typedef struct {
    sgc_model *fixed, *reference;
    sgc_error_bound bound;
    sgc_worst_input *worst;
} hunt;

/* NaN from where the bound no longer applies. */
static double step_both(const hunt *self, const double *in)
{
    double have, want;
    sgc_model_step(self->fixed, in, &have);
    sgc_model_step(self->reference, in, &want);
    bool at_an_end = fmax(have, want) >= INT16_MAX || fmin(have, want) <= INT16_MIN;
    return at_an_end && isfinite(self->bound.input_limit) ? NAN : fabs(have - want);
}

static bool restart(const hunt *self, sgc_error *error)
{
    return sgc_model_reset(self->fixed, error) && sgc_model_reset(self->reference, error);
}

/* Replays a candidate, and keeps it up to its worst tick if that beats the best so far. Takes over its memory. */
static bool consider(const hunt *self, sgc_witness candidate, sgc_error *error)
{
    size_t ports = sgc_model_describe(self->fixed)->input_count, ticks = 0;
    bool ready = restart(self, error);
    for (size_t tick = 0; ready && tick < candidate.ticks; tick++) {
        double distance = step_both(self, candidate.inputs + tick * ports);
        if (isnan(distance))
            break;
        if (distance > self->worst->error) {
            self->worst->error = distance;
            ticks = tick + 1;
        }
    }
    free(ticks ? self->worst->witness.inputs : candidate.inputs);
    if (ticks)
        self->worst->witness = (sgc_witness){candidate.inputs, ticks};
    return ready;
}

static bool is_done(const hunt *self)
{
    return self->worst->error >= near_enough * self->bound.error;
}

/* Small inputs make a plain witness. Larger ones give more choice, and those past the safe limit seldom saturate. */
static bool steer(const hunt *self, double effort, sgc_error *error)
{
    const sgc_model *model = self->fixed;
    sgc_recursion filter = model->descriptor->linear.recursion(model, SGC_REFERENCE);
    double safe = sgc_recursion_safe_input(&filter, self->bound.error), before = 0;
    double every_remainder = filter.divisor / (double)sgc_gcd((int64_t)filter.divisor, (int64_t)fabs(filter.b[0]));
    const double limits[] = {fmin(every_remainder, safe), safe, 8 * (safe + 1), 256 * (safe + 1)};
    bool going = true;
    for (size_t i = 0; going && i < SGC_COUNT(limits) && !is_done(self); i++) {
        double limit = fmin(limits[i], INT16_MAX);
        sgc_witness candidate;
        if (limit > before)
            going = sgc_steer(model, (int32_t)limit, effort * steps_of_a_search, &candidate, error) &&
                    consider(self, candidate, error);
        before = fmax(before, limit);
    }
    return going;
}

/* Leaves in `in` the value of the first port that does most on the next tick; the smallest of those that tie. */
static bool choose_next_input(const hunt *self, double *in, sgc_error *error)
{
    const sgc_descriptor *descriptor = self->fixed->descriptor;
    size_t fixed_size = descriptor->firmware.binding->size, reference_size = descriptor->behaviour.size;
    char *saved = sgc_allocate(1, fixed_size + reference_size, error);
    if (!saved)
        return false;
    memcpy(saved, self->fixed->instance, fixed_size);
    memcpy(saved + fixed_size, self->reference->state, reference_size);
    double best = 0, farthest = 0;
    for (int32_t i = 0; i <= UINT16_MAX; i++) {
        int32_t value = i % 2 ? -(i + 1) / 2 : i / 2;
        in[0] = value;
        memcpy(self->fixed->instance, saved, fixed_size);
        memcpy(self->reference->state, saved + fixed_size, reference_size);
        double distance = step_both(self, in);
        if (distance > farthest) {
            farthest = distance;
            best = value;
        }
    }
    in[0] = best;
    free(saved);
    return true;
}

/* Where no rounding is fed back: `lead` ticks of 1 on the first port, and then the best of all its values. */
static bool try_every_ending(const hunt *self, size_t lead, sgc_error *error)
{
    size_t ports = sgc_model_describe(self->fixed)->input_count;
    double *inputs = sgc_allocate(lead + 1, ports * sizeof *inputs, error);
    bool ready = inputs && restart(self, error);
    for (size_t tick = 0; ready && tick < lead; tick++) {
        inputs[tick * ports] = 1;
        (void)step_both(self, inputs + tick * ports);
    }
    if (ready && choose_next_input(self, inputs + lead * ports, error))
        return consider(self, (sgc_witness){inputs, lead + 1}, error);
    free(inputs);
    return false;
}

static bool search(const hunt *self, double effort, sgc_error *error)
{
    const sgc_descriptor *descriptor = self->fixed->descriptor;
    if (descriptor->linear.recursion)
        return steer(self, effort, error);
    if (descriptor->linear.pid)
        return try_every_ending(self, 0, error) && try_every_ending(self, 1, error);
    if (descriptor->linear.memory)
        return try_every_ending(self, descriptor->linear.memory(self->fixed) - 1, error);
    self->worst->evidence = SGC_EXHAUSTIVE; /* It has no state. */
    return try_every_ending(self, 0, error);
}

bool sgc_find_worst_input(const sgc_model *model, double effort, sgc_worst_input *worst, sgc_error *error)
{
    double *silence = sgc_allocate(sgc_model_describe(model)->input_count, sizeof *silence, error);
    *worst = (sgc_worst_input){.witness = {silence, 1}, .evidence = SGC_SEARCHED};
    hunt self = {sgc_model_twin(model, SGC_FIXED, error), sgc_model_twin(model, SGC_REFERENCE, error),
                 sgc_unsaturated_error_bound(model, 0), worst};
    bool searched = silence && self.fixed && self.reference && search(&self, effort, error);
    sgc_model_free(self.fixed);
    sgc_model_free(self.reference);
    return searched;
}

bool sgc_witness_save(const sgc_witness *witness, const sgc_model *model, const char *path, sgc_error *error)
{
    const sgc_model_info *info = sgc_model_describe(model);
    sgc_ratio rate = sgc_model_rate(model);
    sgc_trace *trace = sgc_trace_open(path, info->inputs, info->input_count, rate, error);
    bool saved = trace != NULL;
    for (size_t tick = 0; saved && tick < witness->ticks; tick++)
        saved = sgc_trace_write(trace, (double)tick / sgc_ratio_value(rate), witness->inputs + tick * info->input_count,
                                error);
    saved = saved && sgc_trace_commit(trace, error);
    sgc_trace_close(trace);
    return saved;
}

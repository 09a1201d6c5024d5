#include "7_analyses/prove/witness.h"

#include "1_base/ratio.h"
#include "4_models/model/descriptor.h"
#include "7_analyses/prove/steer.h"
#include "7_analyses/prove/wide_search.h"

#include <sigchain/trace.h>

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* No search goes to larger inputs, since its time and its tables grow with them. */
enum { WIDEST_INPUT = 1 << 15 };

/* At an effort of 1, a fraction of a second. A witness this near the bound agrees with it to five digits. */
static const double steps_of_a_search = 3e6, near_enough = 1 - 1e-5;

typedef struct {
    sgc_model *fixed, *reference;
    sgc_error_bound bound;
    sgc_worst_input *worst;
} witness_search;

/* NaN from where the bound no longer applies. */
static double step_both(const witness_search *self, const double *in)
{
    double have, want;
    sgc_model_step(self->fixed, in, &have);
    sgc_model_step(self->reference, in, &want);
    const sgc_descriptor *descriptor = self->fixed->descriptor;
    const sgc_port *output = sgc_model_describe(self->fixed)->outputs;
    sgc_interval ends = {output->min, output->max};
    bool saturation_counts = isfinite(self->bound.input_limit);
    if (descriptor->proof.method == SGC_PROOF_PID) {
        sgc_pid_law law = descriptor->proof.pid(self->fixed, SGC_REFERENCE);
        ends = (sgc_interval){law.min, law.max};
        saturation_counts = sgc_pid_law_parts_at_limit(&law);
    }
    bool at_an_end = fmax(have, want) >= ends.max || fmin(have, want) <= ends.min;
    return at_an_end && saturation_counts ? NAN : fabs(have - want);
}

static bool restart(const witness_search *self, sgc_error *error)
{
    return sgc_model_reset(self->fixed, error) && sgc_model_reset(self->reference, error);
}

/* Replays a candidate, and keeps it up to its worst tick if that beats the best so far. Takes over its memory. */
static bool consider(const witness_search *self, sgc_witness candidate, sgc_error *error)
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

static bool is_done(const witness_search *self)
{
    return self->worst->error >= near_enough * self->bound.error;
}

/* Small inputs make a plain witness. Larger ones give more choice, and those past the safe limit seldom saturate. */
static bool steer(const witness_search *self, double effort, sgc_error *error)
{
    const sgc_model *model = self->fixed;
    sgc_iir filter = sgc_model_iir(model, SGC_REFERENCE);
    double safe = sgc_iir_safe_input(&filter, self->bound.error), before = 0;
    double every_remainder = filter.a[0] / (double)sgc_gcd((int64_t)filter.a[0], (int64_t)fabs(filter.b[0]));
    const double limits[] = {fmin(every_remainder, safe), safe, 8 * (safe + 1), 256 * (safe + 1)};
    double widest = fmin(fmin(filter.input.max, -filter.input.min), WIDEST_INPUT - 1);
    bool going = true;
    for (size_t i = 0; going && i < SGC_COUNT(limits) && !is_done(self); i++) {
        double limit = fmin(limits[i], widest);
        sgc_witness candidate;
        if (limit > before)
            going = sgc_steer(model, (int32_t)limit, effort * steps_of_a_search, &candidate, error) &&
                    consider(self, candidate, error);
        before = fmax(before, limit);
    }
    return going;
}

/* Leaves in `in` the value of the first port that does most on the next tick; the smallest of those that tie. */
static bool choose_next_input(const witness_search *self, double *in, sgc_error *error)
{
    const sgc_descriptor *descriptor = self->fixed->descriptor;
    size_t fixed_size = descriptor->firmware.binding->size, reference_size = descriptor->behaviour.size;
    char *saved = sgc_allocate(1, fixed_size + reference_size, error);
    if (!saved)
        return false;
    memcpy(saved, self->fixed->instance, fixed_size);
    memcpy(saved + fixed_size, self->reference->state, reference_size);
    double best = 0, farthest = 0;
    for (int32_t i = 0; i <= 2 * WIDEST_INPUT; i++) {
        int32_t value = i % 2 ? -(i + 1) / 2 : i / 2;
        if (value < descriptor->info.inputs->min || value > descriptor->info.inputs->max)
            continue;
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
static bool try_every_ending(const witness_search *self, size_t lead, sgc_error *error)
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

static bool steer_cascade(const witness_search *self, double effort, sgc_error *error)
{
    sgc_cascade cascade = self->fixed->descriptor->proof.cascade(self->fixed);
    sgc_witness candidate;
    return is_done(self) || (sgc_steer_cascade(&cascade, effort * steps_of_a_search, &candidate, error) &&
                             consider(self, candidate, error));
}

/* One rounding has only to meet its worst fraction. Small inputs serve where the quotient stays near 0. */
static bool try_at_random(const witness_search *self, double effort, sgc_error *error)
{
    enum { OUTPUTS = 64, TAPS_A_STEP = 32 };
    sgc_weighted_sum sum = self->fixed->descriptor->proof.weighted_sum(self->fixed);
    size_t ticks = sum.length + OUTPUTS * sum.decimate;
    double steps =
        (double)ticks * (2 + (double)sum.length / (double)sum.decimate / TAPS_A_STEP) + SGC_MOST_LIST_ELEMENTS;
    double safe = fmax(sgc_model_range(self->fixed).safe_input.max, 1);
    uint64_t seed = 0;
    bool going = true;
    for (int trial = 0; going && (trial < 2 || trial * steps < effort * steps_of_a_search) && !is_done(self); trial++) {
        double limit = trial % 4 == 1 ? fmin(safe, ldexp(1, trial / 4 % 32)) : safe;
        double *inputs = sgc_allocate(ticks, sizeof *inputs, error);
        for (size_t tick = 0; inputs && tick < ticks; tick++)
            inputs[tick] = sgc_draw_input(&seed, limit);
        going = inputs && consider(self, (sgc_witness){inputs, ticks}, error);
    }
    return going;
}

static bool can_try_every_input(const sgc_model_info *info)
{
    return info->input_count == 1 && info->output_count == 1 && info->inputs->min >= -WIDEST_INPUT &&
           info->inputs->max <= WIDEST_INPUT;
}

static bool search(const witness_search *self, double effort, sgc_error *error)
{
    const sgc_descriptor *descriptor = self->fixed->descriptor;
    switch (descriptor->proof.method) {
    case SGC_PROOF_IIR:
        return steer(self, effort, error);
    case SGC_PROOF_CASCADE:
        return steer_cascade(self, effort, error);
    case SGC_PROOF_WEIGHTED_SUM:
        return try_at_random(self, effort, error);
    case SGC_PROOF_PID:
        return try_every_ending(self, 0, error) && try_every_ending(self, 1, error);
    case SGC_PROOF_MEAN:
        return try_every_ending(self, descriptor->proof.window(self->fixed) - 1, error);
    case SGC_PROOF_STATELESS:
        if (can_try_every_input(&descriptor->info))
            self->worst->evidence = SGC_EXHAUSTIVE;
        return try_every_ending(self, 0, error);
    default:
        return try_every_ending(self, 0, error);
    }
}

bool sgc_find_worst_input(const sgc_model *model, double effort, sgc_worst_input *worst, sgc_error *error)
{
    double *silence = sgc_allocate(sgc_model_describe(model)->input_count, sizeof *silence, error);
    *worst = (sgc_worst_input){.witness = {silence, 1}, .evidence = SGC_SEARCHED};
    witness_search self = {sgc_model_twin(model, SGC_FIXED, error), sgc_model_twin(model, SGC_REFERENCE, error),
                           sgc_unsaturated_error_bound(model, 0), worst};
    bool searched = silence && self.fixed && self.reference && search(&self, effort, error);
    sgc_model_free(self.fixed);
    sgc_model_free(self.reference);
    return searched;
}

bool sgc_save_inputs(const sgc_witness *witness, const sgc_port *ports, size_t count, sgc_ratio rate, const char *path,
                     sgc_error *error)
{
    sgc_trace *trace = sgc_trace_open(path, ports, count, rate, error);
    bool saved = trace != NULL;
    for (size_t tick = 0; saved && tick < witness->ticks; tick++)
        saved = sgc_trace_write(trace, (double)tick / sgc_ratio_value(rate), witness->inputs + tick * count, error);
    saved = saved && sgc_trace_commit(trace, error);
    sgc_trace_close(trace);
    return saved;
}

bool sgc_witness_save(const sgc_witness *witness, const sgc_model *model, const char *path, sgc_error *error)
{
    const sgc_model_info *info = sgc_model_describe(model);
    return sgc_save_inputs(witness, info->inputs, info->input_count, sgc_model_rate(model), path, error);
}

#include "7_analyses/prove/exhaust.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    const sgc_region_axes *frame;
    sgc_cycle_list *list;
    double left, needed;   /* steps */
    int64_t forward, back; /* the DC gain is their quotient */
    bool *covered;         /* for each remainder of a forward sum by `back` */
    uint32_t *successors;
    size_t room; /* of those */
    sgc_lanes before, after;
} exhaustion;

/* In a corner of a clipped region an older level may lie outside int16. No cycle leads there, so its step is harmless.
 */
static void step_all(exhaustion *self, const sgc_region *region)
{
    const sgc_stepper *code = self->frame->code;
    for (uint32_t first = 0, states = (uint32_t)region->states; first < states; first += SGC_LANES) {
        size_t count = states - first < SGC_LANES ? states - first : SGC_LANES;
        sgc_region_fill(region, first, count, &self->after);
        for (size_t k = 0; k + 1 < SGC_MOST_LEVELS; k++)
            memcpy(self->before.word[k], self->after.word[k], count * sizeof(int32_t));
        code->kernel->place(code->config, &self->after, count);
        code->run(code->config, &self->after, count, 1);
        sgc_region_successors(region, &self->before, &self->after, count, self->successors + first);
    }
}

static void note_cycle(exhaustion *self, const sgc_region *region, uint32_t number)
{
    const sgc_stepper *code = self->frame->code;
    sgc_region_fill(region, number, 1, &self->after);
    code->kernel->place(code->config, &self->after, 1);
    sgc_lane state = sgc_lane_of(&self->after, 0);
    /* The firmware may keep more levels than matter, and those must be the cycle's too. */
    for (size_t k = 0; k < SGC_MOST_LEVELS; k++)
        sgc_stepper_step(code, &state, region->x);
    sgc_orbit orbit = sgc_orbit_through(code, state, region->x);
    sgc_cycle_list_add(self->list, &orbit);
}

/* Each walk overwrites the successors on its way with its own mark. One that meets that mark has closed a cycle. */
static void walk_all(exhaustion *self, const sgc_region *region)
{
    uint32_t *successors = self->successors;
    for (uint32_t start = 0, states = (uint32_t)region->states; start < states; start++) {
        const uint32_t mark = SGC_NO_STATE + 1 + start;
        uint32_t at = start, last = start;
        while (successors[at] < SGC_NO_STATE) {
            last = at;
            at = successors[last];
            successors[last] = mark;
        }
        if (successors[at] == mark && at != last)
            note_cycle(self, region, at);
    }
}

static bool exhaust_region(exhaustion *self, const sgc_region *region, sgc_error *error)
{
    self->needed += region->states < SGC_NO_STATE ? region->states : INFINITY;
    if (region->states >= SGC_NO_STATE || region->states > self->left)
        return true;
    self->left -= region->states;
    if (!self->successors || region->states > (double)self->room) {
        free(self->successors);
        self->room = (size_t)region->states;
        self->successors = sgc_allocate(self->room, sizeof *self->successors, error);
        if (!self->successors)
            return false;
    }
    step_all(self, region);
    walk_all(self, region);
    return true;
}

/* Adding `back` to the forward sum adds 1 to every level and changes nothing else, so one input stands for all that
 * leave the same remainder. It cannot if its region is clipped, or if rounding is toward zero and the region holds
 * zero. Such inputs stand for themselves, and come in a second round as they are many.
 */
static bool exhaust_input(exhaustion *self, int16_t x, bool second_round, sgc_error *error)
{
    sgc_region region = sgc_region_at(self->frame, x);
    bool toward_zero = self->frame->code->filter.rounding == SGC_ROUND_ZERO;
    bool holds_zero = toward_zero && region.sign == 0, alone = region.clipped || holds_zero;
    /* Rounding toward zero also makes -x the mirror image of x. */
    int64_t sum = self->forward * (toward_zero && region.sign < 0 ? -x : x);
    bool mirrored = holds_zero && x < 0 && x != INT16_MIN && !region.clipped;
    bool *covered = &self->covered[(sum % self->back + self->back) % self->back];
    if (alone != second_round || mirrored || (*covered && !holds_zero))
        return true;
    *covered = *covered || !alone;
    return exhaust_region(self, &region, error);
}

/* The inputs come as 0, -1, 1, -2, ... One is enough if none reaches the levels, or if a level cannot saturate and
 * follows the input exactly.
 */
static bool exhaust_inputs(exhaustion *self, sgc_error *error)
{
    bool all_alike = self->forward == 0 || (self->frame->code->filter.fraction_bits && self->forward % self->back == 0);
    for (int round = 0; round < 2; round++)
        for (int32_t i = 0; i < (all_alike ? 1 : 1 << 16); i++)
            if (!exhaust_input(self, (int16_t)(i % 2 ? -i / 2 - 1 : i / 2), round == 1, error))
                return false;
    return true;
}

bool sgc_exhaust(const sgc_region_axes *frame, double budget, sgc_cycle_list *list, double *needed, sgc_error *error)
{
    const sgc_iir *filter = &frame->code->filter;
    exhaustion self = {.frame = frame,
                       .list = list,
                       .left = budget,
                       .forward = (int64_t)ldexp(sgc_iir_forward_sum(filter), filter->fraction_bits),
                       .back = (int64_t)sgc_iir_back_sum(filter)};
    self.covered = sgc_allocate((size_t)self.back, sizeof *self.covered, error);
    bool done = self.covered && exhaust_inputs(&self, error);
    *needed = self.needed;
    free(self.covered);
    free(self.successors);
    return done;
}

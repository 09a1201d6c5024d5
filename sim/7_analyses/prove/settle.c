#include "7_analyses/prove/settle.h"

#include <math.h>
#include <string.h>

enum { BATCHES = (1 << 16) / SGC_LANES, LEAST_BATCHES = 8 };

typedef struct {
    const sgc_stepper *code;
    sgc_cycle_list *list;
    uint64_t ticks;
    int64_t steps; /* left for following single lanes */
    sgc_rest farthest;
    sgc_lanes lanes;
} settling;

/* Whether each lane's output stays as it is for longer than the filter remembers. Where a remainder or a fraction may
 * still move behind it, it must also have arrived.
 */
static void watch(settling *self, bool *still)
{
    const sgc_stepper *code = self->code;
    const sgc_lanes *lanes = &self->lanes;
    const bool hidden = code->carries || code->filter.fraction_bits;
    int16_t first[SGC_LANES];
    memcpy(first, lanes->y, sizeof first);
    for (size_t i = 0; i < SGC_LANES; i++)
        still[i] = !hidden || sgc_distance_at_rest(code, lanes->x[i], first[i]) == 0;
    for (size_t tick = 0; tick < SGC_MOST_LEVELS; tick++) {
        code->run(code->config, &self->lanes, SGC_LANES, 1);
        for (size_t i = 0; i < SGC_LANES; i++)
            still[i] = still[i] && lanes->y[i] == first[i];
    }
}

static void note_rest(settling *self, int16_t x, int16_t y)
{
    double distance = sgc_distance_at_rest(self->code, x, y);
    if (!(distance <= self->farthest.distance))
        self->farthest = (sgc_rest){.distance = distance, .x = x, .y = y};
}

static void run_batch(settling *self, bool from_power_on)
{
    const sgc_stepper *code = self->code;
    const sgc_lanes *lanes = &self->lanes;
    bool still[SGC_LANES];
    code->run(code->config, &self->lanes, SGC_LANES, self->ticks);
    watch(self, still);
    for (size_t i = 0; i < SGC_LANES; i++) {
        sgc_orbit orbit = {.low = lanes->y[i], .high = lanes->y[i]};
        if (!still[i] && !sgc_orbit_after(code, sgc_lane_of(lanes, i), lanes->x[i], &self->steps, &orbit))
            continue;
        orbit.from_power_on = from_power_on;
        sgc_cycle_list_add(self->list, &orbit);
        if (from_power_on && orbit.low == orbit.high)
            note_rest(self, lanes->x[i], orbit.low);
    }
}

/* The first batch lies around zero, and an odd stride spreads the others over the range. */
static void start_at_power_on(settling *self, uint32_t batch)
{
    memset(self->lanes.word, 0, sizeof self->lanes.word);
    for (uint32_t i = 0; i < SGC_LANES; i++)
        self->lanes.x[i] = (int16_t)(uint16_t)(batch * 159 * SGC_LANES + (i % 2 ? ~(i / 2) : i / 2));
}

/* An oscillation that lives on saturation needs a large start. */
static void start_in_corners(settling *self)
{
    const sgc_stepper *code = self->code;
    memset(self->lanes.word, 0, sizeof self->lanes.word);
    for (uint32_t i = 0; i < SGC_LANES; i++) {
        for (size_t k = 0; k < code->order; k++)
            self->lanes.word[k][i] = i >> k & 1 ? INT16_MAX : INT16_MIN;
        /* 2^16 over the golden ratio, whose multiples spread evenly over the inputs. */
        self->lanes.x[i] = (int16_t)(uint16_t)((i >> code->order) * 40503);
    }
    code->kernel->place(code->config, &self->lanes, SGC_LANES);
}

sgc_rest sgc_settle(const sgc_region_axes *frame, double budget, sgc_cycle_list *list)
{
    /* Two thirds of the ticks take a transient down to a part in 10^8. */
    double ticks = fmin((double)frame->axes[0].path.ticks * 2 / 3, budget / SGC_LANES / LEAST_BATCHES) +
                   (double)sgc_iir_taps(&frame->code->filter);
    settling self = {.code = frame->code,
                     .list = list,
                     .ticks = (uint64_t)ticks,
                     .steps = (int64_t)(budget / 8),
                     .farthest = {.distance = NAN}};
    double batches = fmin(budget / SGC_LANES / ticks, BATCHES);
    for (uint32_t batch = 0; batch < batches; batch++) {
        start_at_power_on(&self, batch);
        run_batch(&self, true);
    }
    if (!frame->code->filter.fraction_bits) {
        self.steps = (int64_t)(budget / 16);
        start_in_corners(&self);
        run_batch(&self, false);
    }
    return self.farthest;
}

#include "7_analyses/prove/orbit.h"

#include <math.h>
#include <string.h>

sgc_stepper sgc_stepper_of(const sgc_model *model)
{
    const sgc_descriptor *descriptor = model->descriptor;
    sgc_stepper code = {.kernel = descriptor->proof.lanes,
                        .config = model->instance,
                        .run = descriptor->proof.lanes->run[sgc_lanes_widest()],
                        .filter = sgc_model_iir(model, SGC_REFERENCE),
                        .order = SGC_MOST_LEVELS};
    while (code.order > 1 && code.filter.a[code.order] == 0)
        code.order--;
    code.carries = code.filter.rounding == SGC_ROUND_CARRY;
    return code;
}

/* The sums are whole numbers that a double holds, so that equal distances compare equal. */
double sgc_distance_at_rest(const sgc_stepper *code, int16_t x, int16_t y)
{
    double forward = sgc_iir_forward_sum(&code->filter), back = sgc_iir_back_sum(&code->filter);
    return fabs(fmin(fmax(forward * x, back * INT16_MIN), back * INT16_MAX) - back * y) / back;
}

static bool same(const sgc_lane *a, const sgc_lane *b)
{
    for (size_t k = 0; k < SGC_LANE_WORDS; k++)
        if (a->word[k] != b->word[k])
            return false;
    return true;
}

sgc_orbit sgc_orbit_through(const sgc_stepper *code, sgc_lane state, int16_t x)
{
    sgc_orbit orbit = {.state = state, .x = x, .low = INT16_MAX, .high = INT16_MIN};
    do {
        int16_t y = sgc_stepper_step(code, &state, x);
        if (y < orbit.low)
            orbit.low = y;
        if (y > orbit.high)
            orbit.high = y;
        orbit.period++;
    } while (!same(&state, &orbit.state));
    return orbit;
}

/* Brent's method: the state is compared with a mark, which moves up at each power of two. */
bool sgc_orbit_after(const sgc_stepper *code, sgc_lane state, int16_t x, int64_t *budget, sgc_orbit *orbit)
{
    sgc_lane mark = state;
    for (uint64_t ticks = 1; (*budget)-- > 0; ticks++) {
        sgc_stepper_step(code, &state, x);
        if (same(&state, &mark)) {
            *orbit = sgc_orbit_through(code, state, x);
            *budget -= (int64_t)orbit->period;
            return true;
        }
        if ((ticks & (ticks - 1)) == 0)
            mark = state;
    }
    return false;
}

uint64_t sgc_orbit_onset(const sgc_stepper *code, sgc_lane state, int16_t x, uint64_t period)
{
    sgc_lane ahead = state;
    for (uint64_t tick = 0; tick < period; tick++)
        sgc_stepper_step(code, &ahead, x);
    uint64_t onset = 0;
    for (; !same(&state, &ahead); onset++) {
        sgc_stepper_step(code, &state, x);
        sgc_stepper_step(code, &ahead, x);
    }
    return onset;
}

static int swing(const sgc_orbit *orbit)
{
    return orbit->high - orbit->low;
}

bool sgc_orbits_are_alike(const sgc_orbit *a, const sgc_orbit *b)
{
    return swing(a) == swing(b) && a->period == b->period;
}

static bool comes_before(const sgc_orbit *a, const sgc_orbit *b)
{
    return swing(a) != swing(b) ? swing(a) > swing(b) : a->period < b->period;
}

void sgc_cycle_list_add(sgc_cycle_list *list, const sgc_orbit *orbit)
{
    if (swing(orbit) == 0)
        return;
    size_t at = 0;
    while (at < list->count && comes_before(&list->cycles[at], orbit))
        at++;
    if (at < list->count && sgc_orbits_are_alike(&list->cycles[at], orbit)) {
        if (orbit->from_power_on && !list->cycles[at].from_power_on)
            list->cycles[at] = *orbit;
        return;
    }
    if (list->count == SGC_MOST_CYCLES)
        list->more = true;
    else
        list->count++;
    if (at < list->count) {
        memmove(&list->cycles[at + 1], &list->cycles[at], (list->count - at - 1) * sizeof *orbit);
        list->cycles[at] = *orbit;
    }
}

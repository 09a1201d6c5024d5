#include "pid_core.h"

#include "arithmetic.h"

#define ONE (INT64_C(1) << 30)
#define INTEGRAL_LIMIT (INT64_C(1) << 61)

static sgc_pid_words stored(sgc_pid_gain gain)
{
    int64_t value = gain.den != 0 ? sgc_divide_nearest(gain.num * ONE, gain.den) : 0;
    sgc_pid_words words;
    words.low = (int32_t)(uint32_t)value;
    words.high = (uint32_t)((value - words.low) >> 32);
    return words;
}

sgc_refusal sgc_pid_configure(sgc_pid_config *config, const sgc_pid_gain *gains, int16_t min, int16_t max,
                              const sgc_pid_modes *modes, sgc_retune retune)
{
    if (min > max)
        return "min > max";
    if ((unsigned)modes->antiwindup > (unsigned)SGC_ANTIWINDUP_TRACK)
        return "antiwindup";
    if ((unsigned)modes->derivative > (unsigned)SGC_DERIVATIVE_MEASUREMENT)
        return "derivative";
    if (modes->track_shift > 15)
        return "track_shift";
    if ((unsigned)retune > (unsigned)SGC_RETUNE_SUM)
        return "retune";
    config->kp = stored(gains[0]);
    config->ki = stored(gains[1]);
    config->kd = stored(gains[2]);
    config->low = min * ONE;
    config->high = max * ONE;
    config->modes = *modes;
    config->keeps_sum = retune == SGC_RETUNE_SUM;
    config->sums_at_limit = modes->antiwindup == SGC_ANTIWINDUP_NONE;
    if (config->ki.low == 0 && config->ki.high == 0)
        config->modes.antiwindup = SGC_ANTIWINDUP_NONE;
    return NULL;
}

static void remember(sgc_pid_state *state, int32_t e, int16_t x)
{
    state->e1 = e;
    state->x1 = x;
    state->started = 1;
}

/* sum + gain*value. The upper word's product is taken modulo 2^32, which is exact because the result fits. */
static inline int64_t accumulate(int64_t sum, const sgc_pid_words *gain, int32_t value)
{
    uint64_t lower = (uint64_t)(sum + (int64_t)gain->low * value);
    uint32_t upper = (uint32_t)(lower >> 32) + gain->high * (uint32_t)value;
    return (int64_t)((uint64_t)upper << 32 | (uint32_t)lower);
}

/* The integral after a step whose u lay past a limit by `excess`, before the integral's own limit was applied. */
static int64_t integral_at_limit(const sgc_pid_modes *modes, int64_t before, int64_t summed, int64_t excess)
{
    int64_t limited = clamp64(summed, -INTEGRAL_LIMIT, INTEGRAL_LIMIT);
    if (modes->antiwindup == SGC_ANTIWINDUP_CONDITIONAL)
        return (excess > 0) == (limited > before) ? before : limited;
    if (modes->antiwindup == SGC_ANTIWINDUP_TRACK)
        return limited + ((summed - limited - excess) >> modes->track_shift);
    return limited;
}

static inline int32_t difference(const sgc_pid_config *config, const sgc_pid_state *state, int32_t e, int16_t x)
{
    if (config->modes.derivative == SGC_DERIVATIVE_MEASUREMENT)
        return state->started ? (int32_t)state->x1 - x : 0;
    return e - state->e1;
}

int16_t sgc_pid_step(const sgc_pid_config *config, sgc_pid_state *state, int32_t e, int16_t x)
{
    int32_t d = difference(config, state, e, x);
    remember(state, e, x);
    int64_t u = accumulate(accumulate(0, &config->kd, d), &config->kp, e);

    /* Those two terms stay below 2^60, so an integral at 2^61 has u past a limit, and only then needs clamping. */
    int64_t summed = accumulate(state->integral, &config->ki, e);
    if (config->modes.antiwindup == SGC_ANTIWINDUP_CLAMP)
        summed = clamp64(summed, config->low, config->high);
    u += summed;
    if (u >= config->low && u <= config->high) {
        state->integral = summed;
        return (int16_t)((u + ONE / 2) >> 30);
    }
    int64_t limit = u < config->low ? config->low : config->high;
    if (config->modes.antiwindup != SGC_ANTIWINDUP_FREEZE)
        state->integral = integral_at_limit(&config->modes, state->integral, summed, u - limit);
    return (int16_t)(limit >> 30);
}

static int64_t value_of(const sgc_pid_words *gain)
{
    return (int64_t)((uint64_t)gain->high << 32) + gain->low;
}

/* Puts the sum of errors under another gain. Both gains are made positive, the sign going to the other operand. */
static void change_gain(sgc_pid_state *state, int64_t from, int64_t to)
{
    if (from != 0)
        state->sum = from < 0 ? sgc_divide_nearest(-state->integral, -from) : sgc_divide_nearest(state->integral, from);
    state->integral = 0;
    if (to == 0)
        return;
    int64_t sum = to < 0 ? -state->sum : state->sum, gain = to < 0 ? -to : to;
    /* Any larger sum passes the limit too, and its product might not fit. */
    int64_t largest = sgc_divide_nearest(INTEGRAL_LIMIT, gain) + 1;
    state->integral = clamp64(gain * clamp64(sum, -largest, largest), -INTEGRAL_LIMIT, INTEGRAL_LIMIT);
}

/* While Ki is 0 the integral cannot hold the sum of errors. */
static void add_to_sum(const sgc_pid_config *config, sgc_pid_state *state, int32_t e, int16_t x)
{
    int64_t u = accumulate(accumulate(state->integral, &config->kd, difference(config, state, e, x)), &config->kp, e);
    if (config->sums_at_limit || (u >= config->low && u <= config->high))
        state->sum = clamp64(state->sum + e, -INTEGRAL_LIMIT, INTEGRAL_LIMIT);
}

int16_t sgc_pid_step_keeping_sum(const sgc_pid_config *config, sgc_pid_state *state, int32_t e, int16_t x)
{
    int64_t ki = value_of(&config->ki), before = value_of(&state->ki);
    if (ki != before) {
        change_gain(state, before, ki);
        state->ki = config->ki;
    }
    if (ki == 0)
        add_to_sum(config, state, e, x);
    return sgc_pid_step(config, state, e, x);
}

void sgc_pid_preset(const sgc_pid_config *config, sgc_pid_state *state, int16_t output, int32_t e, int16_t x)
{
    state->integral = accumulate(clamp64(output * ONE, config->low, config->high), &config->kp, -e);
    adopt_gain(config, state);
    remember(state, e, x);
}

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

sgc_refusal sgc_pid_core_configure(sgc_pid_config *config, const sgc_pid_gain *gains, int16_t min, int16_t max,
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

static void remember(const sgc_pid_config *config, sgc_pid_state *state, int32_t e, int16_t x)
{
    state->e1 = e;
    state->x1 = x;
    state->started = 1;
    adopt_gain(config, state);
}

/* sum + gain*value. The upper word's product is taken modulo 2^32, which is exact because the result fits. */
static inline int64_t accumulate(int64_t sum, const sgc_pid_words *gain, int32_t value)
{
    uint64_t lower = (uint64_t)(sum + (int64_t)gain->low * value);
    uint32_t upper = (uint32_t)(lower >> 32) + gain->high * (uint32_t)value;
    return (int64_t)((uint64_t)upper << 32 | (uint32_t)lower);
}

static int64_t within_limit(int64_t value)
{
    return clamp64(value, -INTEGRAL_LIMIT, INTEGRAL_LIMIT);
}

/* The integral after a step whose u lay past a limit by `excess`, before the integral's own limit was applied. */
static int64_t integral_at_limit(const sgc_pid_modes *modes, int64_t before, int64_t summed, int64_t excess)
{
    int64_t limited = within_limit(summed);
    if (modes->antiwindup == SGC_ANTIWINDUP_CONDITIONAL)
        return (excess > 0) == (limited > before) ? before : limited;
    if (modes->antiwindup == SGC_ANTIWINDUP_TRACK)
        return limited + ((summed - limited - excess) >> modes->track_shift);
    return limited;
}

/* Kp*e + Kd*d */
static inline int64_t direct_terms(const sgc_pid_config *config, const sgc_pid_state *state, int32_t e, int16_t x)
{
    int32_t d = e - state->e1;
    if (config->modes.derivative == SGC_DERIVATIVE_MEASUREMENT)
        d = ((int32_t)state->x1 - x) * state->started;
    return accumulate(accumulate(0, &config->kd, d), &config->kp, e);
}

int16_t sgc_pid_core_step(const sgc_pid_config *config, sgc_pid_state *state, int32_t e, int16_t x)
{
    int64_t u = direct_terms(config, state, e, x);
    remember(config, state, e, x);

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

/* clamp(a*b) to the integral's limit, for |b| <= 2^61. Long multiplication, a bit of `a` at a time: all its terms have
 * one sign, so what has reached the limit stays there.
 */
static int64_t limited_product(int64_t a, int64_t b)
{
    int64_t result = 0, term = a < 0 ? -b : b;
    for (int64_t bits = a < 0 ? -a : a; bits != 0; bits >>= 1) {
        if (bits & 1)
            result = within_limit(result + term);
        term = within_limit(term + term);
    }
    return result;
}

/* While Ki is 0, no mode can judge an error by its effect on the integral, so all but one hold the sum at a limit. */
static int lets_error_in(const sgc_pid_config *config, const sgc_pid_state *state, int32_t e, int16_t x)
{
    int64_t u = direct_terms(config, state, e, x) + state->integral;
    return config->sums_at_limit || (u >= config->low && u <= config->high);
}

int16_t sgc_pid_core_step_keeping_sum(const sgc_pid_config *config, sgc_pid_state *state, int32_t e, int16_t x)
{
    int64_t ki = value_of(&config->ki), before = value_of(&state->ki);
    if (!state->has_sum)
        state->sum = 0;
    if (ki != before) {
        if (before != 0)
            state->sum =
                sgc_divide_nearest(before < 0 ? -state->integral : state->integral, before < 0 ? -before : before);
        state->integral = limited_product(state->sum, ki);
    }
    if (ki == 0 && lets_error_in(config, state, e, x))
        state->sum = within_limit(state->sum + e);
    int16_t y = sgc_pid_core_step(config, state, e, x);
    state->has_sum = 1;
    return y;
}

void sgc_pid_core_preset(const sgc_pid_config *config, sgc_pid_state *state, int16_t output, int32_t e, int16_t x)
{
    state->integral = accumulate(clamp64(output * ONE, config->low, config->high), &config->kp, -e);
    remember(config, state, e, x);
}

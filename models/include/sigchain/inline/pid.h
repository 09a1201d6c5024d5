/* The arithmetic of sgc_pid_step. With a `static const` configuration, shifts and modes fold to constants. */
#ifndef SIGCHAIN_INLINE_PID_H
#define SIGCHAIN_INLINE_PID_H

#include <sigchain/inline/wide.h>
#include <sigchain/pid32.h>

#define SGC_PID_ONE (INT64_C(1) << 24)  /* a count of the output */
#define SGC_PID_MOST (INT64_C(1) << 60) /* of a term */

SGC_INLINE int64_t sgc_pid_within(int64_t value, int64_t low, int64_t high)
{
    if (value < low)
        return low;
    return value > high ? high : value;
}

/* A sum of products with mantissas, as a term. It is below 2^60, so only a gain of 8 or more can saturate it. */
SGC_INLINE int64_t sgc_pid_term(int64_t products, int8_t shift)
{
    if (shift >= 0)
        return products >> shift;
    int64_t most = SGC_PID_MOST >> -shift;
    return (int64_t)((uint64_t)sgc_pid_within(products, -most, most) << -shift);
}

SGC_INLINE int64_t sgc_pid_proportional(const sgc_pid32_config *config, int32_t w, int32_t x)
{
    return sgc_pid_term(SGC_LONG_PRODUCT(config->kb, w) - SGC_LONG_PRODUCT(config->kp, x), config->p_shift);
}

SGC_INLINE int64_t sgc_pid_derivative(const sgc_pid32_config *config, const sgc_pid32_state *state, int32_t w,
                                      int32_t x)
{
    int64_t products = config->kc * ((int64_t)w - state->w1) - config->kd * ((int64_t)x - state->x1);
    int64_t kept = (state->derivative >> 32) * config->decay +
                   (int64_t)(((uint64_t)(uint32_t)state->derivative * config->decay) >> 32);
    return sgc_pid_within(kept + sgc_pid_term(products, config->d_shift), -SGC_PID_MOST, SGC_PID_MOST);
}

/* Adds a product with a mantissa, with the bits that its term loses. */
SGC_INLINE void sgc_pid_integrate(sgc_pid32_integral *integral, int64_t product, int8_t shift)
{
    integral->upper += sgc_pid_term(product, shift);
    if (shift > 0) {
        uint64_t lost = (uint64_t)product << (64 - shift);
        integral->lower += lost;
        integral->upper += integral->lower < lost;
    }
}

SGC_INLINE void sgc_pid_confine(sgc_pid32_integral *integral, int64_t low, int64_t high)
{
    if (integral->upper < low || integral->upper >= high) {
        integral->upper = integral->upper < low ? low : high;
        integral->lower = 0;
    }
}

SGC_INLINE void sgc_pid_saturate(sgc_pid32_integral *integral)
{
    sgc_pid_confine(integral, -SGC_PID_MOST, SGC_PID_MOST);
}

/* Whether the integral stays as it was, while the sum is below its range or above it. */
SGC_INLINE int sgc_pid_holds(const sgc_pid32_config *config, int below, int64_t rise)
{
    if (config->antiwindup == SGC_ANTIWINDUP_CONDITIONAL)
        return below == (rise < 0);
    return config->antiwindup == SGC_ANTIWINDUP_FREEZE;
}

SGC_INLINE int32_t sgc_pid_take_over(const sgc_pid32_config *config, sgc_pid32_state *state, int32_t output, int32_t w,
                                     int32_t x, int32_t ff)
{
    int64_t y = sgc_pid_within(output * SGC_PID_ONE, config->low, config->high);
    state->proportional = sgc_pid_proportional(config, w, x);
    state->derivative = 0;
    state->integral.upper = y - state->proportional - ff * SGC_PID_ONE;
    state->integral.lower = 0;
    sgc_pid_saturate(&state->integral);
    state->w1 = w;
    state->x1 = x;
    return (int32_t)(y >> 24);
}

SGC_INLINE int32_t sgc_pid_control(const sgc_pid32_config *config, sgc_pid32_state *state, int32_t w, int32_t x,
                                   int32_t ff)
{
    state->proportional = sgc_pid_proportional(config, w, x);
    /* A PI controller is spared four multiplications. */
    state->derivative = config->kd || config->decay ? sgc_pid_derivative(config, state, w, x) : 0;
    state->w1 = w;
    state->x1 = x;

    int64_t forward = ff * SGC_PID_ONE, rise = config->ki * ((int64_t)w - x);
    sgc_pid32_integral next = {state->integral.upper, state->integral.lower};
    sgc_pid_integrate(&next, rise, config->i_shift);
    if (config->antiwindup == SGC_ANTIWINDUP_CLAMP) {
        int64_t at_rest = sgc_pid_term((int64_t)(config->kb - config->kp) * w, config->p_shift) + forward;
        sgc_pid_confine(&next, config->low - at_rest, config->high - at_rest);
    }
    sgc_pid_saturate(&next);

    int64_t u = state->proportional + next.upper + state->derivative + forward;
    int64_t y = sgc_pid_within(u, config->low, config->high);
    if (u != y && config->antiwindup == SGC_ANTIWINDUP_TRACK) {
        next.upper += (y - u) >> config->track_shift;
        sgc_pid_saturate(&next);
    }
    if (u == y || !sgc_pid_holds(config, u < y, rise)) {
        state->integral.upper = next.upper;
        state->integral.lower = next.lower;
    }
    return (int32_t)((y + SGC_PID_ONE / 2) >> 24);
}

SGC_INLINE int32_t sgc_pid_step_inline(const sgc_pid32_config *config, sgc_pid32_state *state, int32_t w, int32_t x,
                                       int32_t ff)
{
    if (config->mode == SGC_PID_MANUAL)
        return sgc_pid_take_over(config, state, config->manual, w, x, ff);
    return sgc_pid_control(config, state, w, x, ff);
}

#endif

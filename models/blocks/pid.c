#include <sigchain/inline/pid.h>

#include "arithmetic.h"

enum { MANTISSA_BITS = 27, LEAST_EXPONENT = -86, MOST_EXPONENT = -3 };

/* mantissa * 2^exponent, for gains from 2^-60 up to 2^24 between those exponents. Zero has the least. */
typedef struct {
    uint32_t mantissa;
    int exponent;
} real;

/* num/den * 2^exponent, rounded down. Both are below 2^62. */
static real cut(uint64_t num, uint64_t den, int exponent)
{
    real value = {0, LEAST_EXPONENT};
    if (num == 0 || den == 0)
        return value;
    for (; num >= den; exponent++)
        den *= 2;
    for (; value.mantissa >> (MANTISSA_BITS - 1) == 0; exponent--) {
        num *= 2;
        value.mantissa *= 2;
        if (num >= den) {
            num -= den;
            value.mantissa++;
        }
    }
    value.exponent = exponent;
    return value;
}

/* Of two times; 0 if the second is. */
static real ratio(const sgc_fraction *a, const sgc_fraction *b)
{
    return cut((uint64_t)a->num * (uint64_t)b->den, (uint64_t)a->den * (uint64_t)b->num, 0);
}

static real times(real a, uint64_t mantissa, int exponent)
{
    return cut(a.mantissa * mantissa, 1, a.exponent + exponent);
}

static int64_t divide_down(int64_t n, int64_t d)
{
    return sgc_divide_nearest(2 * n - d, 2 * d);
}

/* n/(n + td/ts), with 32 fraction bits: the share of the derivative that its filter gives up in a tick. */
static uint64_t filter_share(real td_in_ticks, uint16_t n)
{
    if (n == 0)
        return UINT64_C(1) << 32;
    int64_t ticks = (int64_t)td_in_ticks.mantissa << (16 + MOST_EXPONENT); /* 16 fraction bits */
    for (int exponent = td_in_ticks.exponent; exponent < MOST_EXPONENT; exponent++)
        ticks >>= 1;
    return (uint64_t)divide_down((int64_t)n << 48, ticks + ((int64_t)n << 16));
}

static int32_t weigh(real gain, const sgc_fraction *weight)
{
    return (int32_t)divide_down((int64_t)gain.mantissa * weight->num, weight->den);
}

static int is_gain(real gain)
{
    return gain.exponent >= LEAST_EXPONENT && gain.exponent <= MOST_EXPONENT;
}

static int8_t shift_of(real gain)
{
    return (int8_t)(-24 - gain.exponent);
}

static int is_between(const sgc_fraction *value, int64_t least, int64_t most)
{
    return value->den > 0 && value->num >= least * value->den && value->num <= most * value->den;
}

static sgc_refusal check_fractions(const sgc_pid32_settings *settings)
{
    if (!is_between(&settings->kp, -10000000, 10000000))
        return "kp";
    if (!is_between(&settings->ti, 0, 10000000))
        return "ti";
    if (!is_between(&settings->td, 0, 1000000))
        return "td";
    if (!is_between(&settings->ts, 0, 3600) || settings->ts.num * INT64_C(1000000) < settings->ts.den)
        return "ts";
    if (!is_between(&settings->b, 0, 1))
        return "b";
    return is_between(&settings->c, 0, 1) ? NULL : "c";
}

static sgc_refusal check(const sgc_pid32_settings *settings)
{
    if (settings->n > 1000)
        return "n";
    if (settings->min > settings->max)
        return "min > max";
    if ((unsigned)settings->antiwindup > (unsigned)SGC_ANTIWINDUP_TRACK)
        return "antiwindup";
    if (settings->track_shift > 24)
        return "track_shift";
    if ((unsigned)settings->mode > (unsigned)SGC_PID_MANUAL)
        return "mode";
    return check_fractions(settings);
}

sgc_refusal sgc_pid_configure(sgc_pid32_config *config, const sgc_pid32_settings *settings)
{
    sgc_refusal refusal = check(settings);
    if (refusal)
        return refusal;
    real kp = cut(magnitude32(settings->kp.num), (uint64_t)settings->kp.den, 0);
    real per_tick = ratio(&settings->ts, &settings->ti), td_in_ticks = ratio(&settings->td, &settings->ts);
    real ki = times(kp, per_tick.mantissa, per_tick.exponent);
    if (!is_gain(ki))
        return "kp*ts/ti is outside 2^-60..2^24";
    if (td_in_ticks.exponent > MOST_EXPONENT)
        return "td/ts is 2^24 or more";
    uint64_t share = filter_share(td_in_ticks, settings->n);
    real kd = times(times(kp, td_in_ticks.mantissa, td_in_ticks.exponent), share, -32);
    if (!is_gain(kd))
        return "kp*td/(ts + td/n) is outside 2^-60..2^24";

    int32_t sign = settings->kp.num < 0 ? -1 : 1;
    config->low = settings->min * SGC_PID_ONE;
    config->high = settings->max * SGC_PID_ONE;
    config->kp = sign * (int32_t)kp.mantissa;
    config->kb = sign * weigh(kp, &settings->b);
    config->ki = sign * (int32_t)ki.mantissa;
    config->kd = sign * (int32_t)kd.mantissa;
    config->kc = sign * weigh(kd, &settings->c);
    config->decay = (uint32_t)(0 - share);
    config->manual = settings->manual;
    config->p_shift = shift_of(kp);
    config->i_shift = shift_of(ki);
    config->d_shift = shift_of(kd);
    config->antiwindup = (uint8_t)(ki.mantissa ? settings->antiwindup : SGC_ANTIWINDUP_NONE);
    config->track_shift = settings->track_shift;
    config->mode = (uint8_t)settings->mode;
    return NULL;
}

int32_t sgc_pid_step(const sgc_pid32_config *config, sgc_pid32_state *state, int32_t w, int32_t x, int32_t ff)
{
    return sgc_pid_step_inline(config, state, w, x, ff);
}

void sgc_pid_preset(const sgc_pid32_config *config, sgc_pid32_state *state, int32_t output, int32_t w, int32_t x,
                    int32_t ff)
{
    (void)sgc_pid_take_over(config, state, output, w, x, ff);
}

void sgc_pid_retune(const sgc_pid32_config *config, sgc_pid32_state *state)
{
    int64_t proportional = sgc_pid_proportional(config, state->w1, state->x1);
    state->integral.upper += state->proportional - proportional;
    sgc_pid_saturate(&state->integral);
    state->proportional = proportional;
}

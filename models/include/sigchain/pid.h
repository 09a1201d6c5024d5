/* What the two PID formulations share: one step over gains with 30 fraction bits.
 *
 *   J = clamp(I + Ki*e, -2^61, 2^61)
 *   u = Kp*e + J + Kd*d
 *   y = clamp(nearest(u / 2^30), min, max)
 *
 * e takes 17 bits, d 18 and the gains 45; no sum passes 2^62. The integral keeps its fraction, so errors that move
 * the output by less than an LSB in a step still add up.
 * To retune while running, configure again and keep the state; sgc_retune says what a new Ki does to the integral.
 */
#ifndef SIGCHAIN_PID_H
#define SIGCHAIN_PID_H

#include <sigchain/block.h>

SGC_BEGIN_DECLS

/* What becomes of the integral while u is outside the limits. Without an integral gain all act as the first. */
typedef enum {
    SGC_ANTIWINDUP_NONE,
    SGC_ANTIWINDUP_FREEZE,      /* it stands still. With min above 0 or a derivative, this can lock up */
    SGC_ANTIWINDUP_CONDITIONAL, /* it stands still unless it moves u toward the limits */
    SGC_ANTIWINDUP_CLAMP,       /* it is itself kept inside the limits */
    SGC_ANTIWINDUP_TRACK        /* it gives back the excess of u, divided by 2^track_shift */
} sgc_antiwindup;

typedef enum {
    SGC_DERIVATIVE_ERROR,      /* d = e[n] - e[n-1] */
    SGC_DERIVATIVE_MEASUREMENT /* d = x[n-1] - x[n], so that a new setpoint gives no kick */
} sgc_derivative;

/* What is kept when Ki changes. Until then both give the same outputs. */
typedef enum {
    SGC_RETUNE_INTEGRAL, /* the integral, so that it makes no bump */
    SGC_RETUNE_SUM       /* the sum of errors, all of which the new Ki multiplies. It goes on while Ki is 0.
                          * The step that meets a new Ki also takes a long division */
} sgc_retune;

typedef struct {
    sgc_antiwindup antiwindup;
    sgc_derivative derivative;
    uint8_t track_shift; /* 0..15 */
} sgc_pid_modes;

/* A gain of high*2^32 + low. With a signed lower word, a 32-bit processor needs two multiplications and no more. */
typedef struct {
    int32_t low;
    uint32_t high;
} sgc_pid_words;

/* Derived by a formulation's configure. Its members are private. */
typedef struct {
    sgc_pid_words kp, ki, kd;
    int64_t low, high;
    sgc_pid_modes modes;
    uint8_t keeps_sum, sums_at_limit;
} sgc_pid_config;

typedef struct {
    int64_t integral; /* 30 fraction bits */
    int32_t e1;
    int16_t x1;
    uint8_t started; /* 0 or 1 */
    /* Private: the gain that the integral belongs to, and the sum of errors while that is 0. Without has_sum it is 0.
     */
    uint8_t has_sum;
    sgc_pid_words ki;
    int64_t sum;
} sgc_pid_state;

SGC_END_DECLS

#endif

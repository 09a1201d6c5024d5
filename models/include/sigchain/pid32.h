/* The general PID, `pid`: y = kp*((b*w - x) + (w - x)/(ti*s) + (c*w - x)*td*s/(1 + s*td/n)) + ff, s = (1 - 1/z)/ts.
 *
 * w, x, ff, y  int32. Differences take 33 bits, and are exact.
 * Gains        27 significant bits, from 2^-60 to 2^24.
 * Terms        24 fraction bits, and each saturates at 2^36 counts; no sum passes 2^62. The integral keeps every bit of
 *              Ki*(w - x), so an error of one count adds up however long ti is.
 * Error        half an LSB, and about 2^-23 * td/(n*ts) more.
 *
 * docs/pid.md has the bits. The types are named pid32, as sigchain/pid.h has those of the 16-bit controllers.
 */
#ifndef SIGCHAIN_PID32_H
#define SIGCHAIN_PID32_H

#include <sigchain/pid.h>

SGC_BEGIN_DECLS

typedef struct {
    int32_t num, den; /* den is above 0 */
} sgc_fraction;

typedef enum {
    SGC_PID_AUTO,
    SGC_PID_MANUAL /* the output is `manual`, and the integral follows it */
} sgc_pid_mode;

typedef struct {
    sgc_fraction kp; /* -10^7..10^7 */
    sgc_fraction ti; /* 0..10^7 s; 0: no integral */
    sgc_fraction td; /* 0..10^6 s */
    sgc_fraction ts; /* 10^-6..3600 s */
    sgc_fraction b;  /* 0..1 */
    sgc_fraction c;  /* 0..1 */
    uint16_t n;      /* 0..1000; 0: no filter */
    int32_t min, max;
    sgc_antiwindup antiwindup;
    uint8_t track_shift; /* 0..24 */
    sgc_pid_mode mode;
    int32_t manual;
} sgc_pid32_settings;

/* A gain is its mantissa divided by 2^(24 + shift). */
typedef struct {
    int64_t low, high;                /* min and max, with 24 fraction bits */
    int32_t kp, kb, ki, kd, kc;       /* mantissas */
    uint32_t decay;                   /* what the derivative keeps in a tick, with 32 fraction bits */
    int32_t manual;                   /* as in the settings */
    int8_t p_shift, i_shift, d_shift; /* of kp and kb, of ki, and of kd and kc */
    uint8_t antiwindup, track_shift, mode;
} sgc_pid32_config;

typedef struct {
    int64_t upper;  /* 24 fraction bits */
    uint64_t lower; /* the next 64 */
} sgc_pid32_integral;

typedef struct {
    sgc_pid32_integral integral;
    int64_t proportional, derivative; /* 24 fraction bits */
    int32_t w1, x1;
} sgc_pid32_state;

sgc_refusal sgc_pid_configure(sgc_pid32_config *config, const sgc_pid32_settings *settings);

/* The first step differentiates against inputs of 0. A preset before it avoids that kick. */
int32_t sgc_pid_step(const sgc_pid32_config *config, sgc_pid32_state *state, int32_t w, int32_t x, int32_t ff);

/* Goes on as if the last step had seen these inputs at rest, and given this output. Call it in place of the step for as
 * long as something else drives the actuator.
 */
void sgc_pid_preset(const sgc_pid32_config *config, sgc_pid32_state *state, int32_t output, int32_t w, int32_t x,
                    int32_t ff);

/* After configuring a running controller: the integral takes up what a new kp or b would make the output jump by. */
void sgc_pid_retune(const sgc_pid32_config *config, sgc_pid32_state *state);

SGC_END_DECLS

#endif

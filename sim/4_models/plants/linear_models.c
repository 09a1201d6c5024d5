/* tf, ss and ztf: three ways to write down a linear plant. */
#include "1_base/ratio.h"
#include "4_models/plants/coefficients.h"
#include "4_models/plants/linear.h"

#include <math.h>
#include <string.h>

enum { NUM, DEN, DELAY, HOLD, DELAY_TICKS = HOLD };
enum { SS_A, SS_B, SS_C, SS_D, SS_DELAY, SS_HOLD };

#define DELAY_SETTING "delay", SGC_DURATION, 0, 1e6, "0", "s", "dead time", NULL
#define HOLD_SETTING "hold", SGC_DURATION, 0, 1e6, "0", "s", "the period of a zero-order hold; 0: continuous", NULL

static const sgc_setting tf_settings[] = {
    [NUM] = {"num", SGC_TEXT, 0, 0, "1", "", "numerator, in descending powers of s", NULL},
    [DEN] = {"den", SGC_TEXT, 0, 0, "1 1", "", "denominator, in descending powers of s", NULL},
    [DELAY] = {DELAY_SETTING},
    [HOLD] = {HOLD_SETTING},
};

static const sgc_setting ss_settings[] = {
    [SS_A] = {"a", SGC_TEXT, 0, 0, "-1", "", "state matrix, with \";\" between its rows", NULL},
    [SS_B] = {"b", SGC_TEXT, 0, 0, "1", "", "from the input to each state", NULL},
    [SS_C] = {"c", SGC_TEXT, 0, 0, "1", "", "from each state to the output", NULL},
    [SS_D] = {"d", SGC_TEXT, 0, 0, "0", "", "feedthrough", NULL},
    [SS_DELAY] = {DELAY_SETTING},
    [SS_HOLD] = {HOLD_SETTING},
};

static const sgc_setting ztf_settings[] = {
    [NUM] = {"num", SGC_TEXT, 0, 0, "1", "", "numerator, in descending powers of z", NULL},
    [DEN] = {"den", SGC_TEXT, 0, 0, "1", "", "denominator, in descending powers of z", NULL},
    [DELAY] = {"delay", SGC_DURATION, 0, 1e6, "0", "s", "dead time, which must come to whole ticks", NULL},
    [DELAY_TICKS] = {"delay_ticks", SGC_INTEGER, 0, 1e7, "0", "", "dead time in ticks, in place of delay", NULL},
};

static bool read_polynomial(const sgc_model *model, size_t setting, sgc_polynomial *polynomial, sgc_error *error)
{
    sgc_coefficients read;
    if (!sgc_coefficients_read(model, setting, &read, error))
        return false;
    size_t first = 0;
    while (first + 1 < read.columns && read.at[first] == 0)
        first++;
    polynomial->degree = read.columns - first - 1;
    if (read.rows > 1) {
        sgc_error_set(error, "a polynomial is one row of numbers");
    } else if (polynomial->degree > SGC_MOST_ORDER) {
        sgc_error_set(error, "the order is %zu, and the limit is %d", polynomial->degree, SGC_MOST_ORDER);
    } else {
        memcpy(polynomial->c, &read.at[first], (polynomial->degree + 1) * sizeof *read.at);
        return true;
    }
    return sgc_blame_setting(model, setting, error);
}

static bool read_ratio(const sgc_model *model, sgc_system *system, sgc_error *error)
{
    sgc_polynomial num, den;
    if (!read_polynomial(model, NUM, &num, error) || !read_polynomial(model, DEN, &den, error))
        return false;
    if (den.c[0] == 0) {
        sgc_error_set(error, "the denominator is zero");
        return sgc_blame_setting(model, DEN, error);
    }
    if (num.degree > den.degree) {
        sgc_error_set(error, "improper: its order of %zu is above the %zu of den=%.80s", num.degree, den.degree,
                      sgc_text(model, DEN));
        return sgc_blame_setting(model, NUM, error);
    }
    double padded[SGC_MOST_ORDER + 1] = {0};
    memcpy(&padded[den.degree - num.degree], num.c, (num.degree + 1) * sizeof *num.c);
    return sgc_system_of_polynomials(system, den.degree, 1, padded, den.c, error);
}

static bool prepare_tf(sgc_model *model, sgc_error *error)
{
    sgc_system system = {0};
    if (!read_ratio(model, &system, error))
        return false;
    system.delay = model->values[DELAY].exact;
    return sgc_linear_prepare(model, &system, model->values[HOLD].exact, error);
}

static bool prepare_ztf(sgc_model *model, sgc_error *error)
{
    sgc_ratio delay = model->values[DELAY].exact, ticks = {(int64_t)sgc_number(model, DELAY_TICKS), 1};
    if (ticks.num && delay.num)
        return SGC_FAIL(error, "give delay or delay_ticks, not both");
    if (ticks.num && !sgc_ratio_multiply(ticks, sgc_ratio_inverse(model->pending_rate), &delay))
        return SGC_FAIL(error, "delay_ticks is too long for this clock");
    sgc_system system = {0};
    if (!read_ratio(model, &system, error))
        return false;
    system.rate = model->pending_rate;
    system.delay = delay;
    return sgc_linear_prepare(model, &system, (sgc_ratio){0, 1}, error);
}

static bool read_square(const sgc_model *model, sgc_system *system, sgc_error *error)
{
    sgc_coefficients read;
    if (!sgc_coefficients_read(model, SS_A, &read, error))
        return false;
    if (read.rows != read.columns) {
        sgc_error_set(error, "it is %zu by %zu, and must be square with \";\" between its rows", read.rows,
                      read.columns);
        return sgc_blame_setting(model, SS_A, error);
    }
    if (!sgc_system_new(system, read.rows, 1, 1, error))
        return false;
    memcpy(system->a, read.at, read.rows * read.rows * sizeof *read.at);
    return true;
}

/* A row or a column. */
static bool read_vector(const sgc_model *model, size_t setting, size_t count, double *vector, sgc_error *error)
{
    sgc_coefficients read;
    if (!sgc_coefficients_read(model, setting, &read, error))
        return false;
    if (read.rows * read.columns != count || (read.rows > 1 && read.columns > 1)) {
        sgc_error_set(error,
                      "it is %zu by %zu, and must be a row or column of %zu for this a, one input and one output",
                      read.rows, read.columns, count);
        return sgc_blame_setting(model, setting, error);
    }
    memcpy(vector, read.at, count * sizeof *vector);
    return true;
}

static bool prepare_ss(sgc_model *model, sgc_error *error)
{
    sgc_system system = {0};
    if (!read_square(model, &system, error) || !read_vector(model, SS_B, system.states, system.b, error) ||
        !read_vector(model, SS_C, system.states, system.c, error) || !read_vector(model, SS_D, 1, system.d, error)) {
        sgc_system_clear(&system);
        return false;
    }
    system.delay = model->values[SS_DELAY].exact;
    return sgc_linear_prepare(model, &system, model->values[SS_HOLD].exact, error);
}

static const sgc_port inputs[] = {{"x", "", false, -INFINITY, INFINITY}};
static const sgc_port outputs[] = {{"y", "", false, -INFINITY, INFINITY}};
static const char *const timing_settings[] = {"delay", "delay_ticks", "hold", NULL};

#define LINEAR_PLANT(name, summary)                                                                                    \
    const sgc_descriptor sgc_##name##_descriptor = {                                                                   \
        .info = {#name, summary, SGC_SETTINGS(name##_settings), SGC_INPUTS(inputs), SGC_OUTPUTS(outputs)},             \
        .kind = SGC_KIND_PLANT,                                                                                        \
        .behaviour = {.size = sizeof(sgc_linear_state),                                                                \
                      .prepare = prepare_##name,                                                                       \
                      .release = sgc_linear_release,                                                                   \
                      .step = sgc_linear_step,                                                                         \
                      .announce = sgc_linear_announce},                                                                \
        .rate_hz = 1000,                                                                                               \
        .power_on_only = timing_settings,                                                                              \
        .linear.linearise = sgc_linear_linearise,                                                                      \
        .linear.system = sgc_linear_system,                                                                            \
        .linear.transfer = sgc_linear_transfer,                                                                        \
        .linear.roots = sgc_linear_roots,                                                                              \
    }

LINEAR_PLANT(tf, "a transfer function in s, with dead time");
LINEAR_PLANT(ss, "a continuous state-space plant, with dead time");
LINEAR_PLANT(ztf, "a transfer function in z, with dead time");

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

static sgc_linear_design design_in_s(sgc_ratio delay, sgc_ratio hold)
{
    if (hold.num == 0)
        return (sgc_linear_design){.timing = SGC_CONTINUOUS, .delay = delay};
    return (sgc_linear_design){.timing = SGC_HELD, .rate = sgc_ratio_inverse(hold), .delay = delay};
}

static bool prepare_ratio(sgc_model *model, sgc_linear_design *design, sgc_error *error)
{
    if (!sgc_rational_read(model, NUM, DEN, &design->ratio, error))
        return false;
    design->has_ratio = true;
    sgc_rational_realise(&design->ratio, &design->system);
    return sgc_linear_prepare(model, design, error);
}

static bool prepare_tf(sgc_model *model, sgc_error *error)
{
    sgc_linear_design design = design_in_s(model->values[DELAY].exact, model->values[HOLD].exact);
    return prepare_ratio(model, &design, error);
}

static bool prepare_ztf(sgc_model *model, sgc_error *error)
{
    sgc_linear_design design = {
        .timing = SGC_DISCRETE, .rate = model->pending_rate, .delay = model->values[DELAY].exact};
    sgc_ratio ticks = {(int64_t)sgc_number(model, DELAY_TICKS), 1};
    if (ticks.num && design.delay.num)
        return SGC_FAIL(error, "give delay or delay_ticks, not both");
    if (ticks.num && !sgc_ratio_multiply(ticks, sgc_ratio_inverse(design.rate), &design.delay))
        return SGC_FAIL(error, "delay_ticks is too long for this clock");
    return prepare_ratio(model, &design, error);
}

static bool read_square(const sgc_model *model, sgc_state_space *system, sgc_error *error)
{
    sgc_coefficients read;
    if (!sgc_coefficients_read(model, SS_A, &read, error))
        return false;
    if (read.rows != read.columns) {
        sgc_error_set(error, "it is %zu by %zu, and must be square with \";\" between its rows", read.rows,
                      read.columns);
        return sgc_blame_setting(model, SS_A, error);
    }
    system->order = read.rows;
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
    sgc_linear_design design = design_in_s(model->values[SS_DELAY].exact, model->values[SS_HOLD].exact);
    sgc_state_space *system = &design.system;
    return read_square(model, system, error) && read_vector(model, SS_B, system->order, system->b, error) &&
           read_vector(model, SS_C, system->order, system->c, error) &&
           read_vector(model, SS_D, 1, &system->d, error) && sgc_linear_prepare(model, &design, error);
}

static const sgc_port inputs[] = {{"x", "", false, -INFINITY, INFINITY}};
static const sgc_port outputs[] = {{"y", "", false, -INFINITY, INFINITY}};
static const char *const timing_settings[] = {"delay", "delay_ticks", "hold", NULL};

#define LINEAR_PLANT(name, summary)                                                                                    \
    const sgc_descriptor sgc_##name##_descriptor = {                                                                   \
        .info = {#name, summary, SGC_SETTINGS(name##_settings), SGC_INPUTS(inputs), SGC_OUTPUTS(outputs)},             \
        .kind = SGC_KIND_PLANT,                                                                                        \
        .behaviour = {.size = sizeof(sgc_linear_plant),                                                                \
                      .prepare = prepare_##name,                                                                       \
                      .release = sgc_linear_release,                                                                   \
                      .step = sgc_linear_step,                                                                         \
                      .announce = sgc_linear_announce},                                                                \
        .rate_hz = 1000,                                                                                               \
        .power_on_only = timing_settings,                                                                              \
        .linear.transfer = sgc_linear_transfer,                                                                        \
        .linear.roots = sgc_linear_roots,                                                                              \
    }

LINEAR_PLANT(tf, "a transfer function in s, with dead time");
LINEAR_PLANT(ss, "a continuous state-space plant, with dead time");
LINEAR_PLANT(ztf, "a transfer function in z, with dead time");

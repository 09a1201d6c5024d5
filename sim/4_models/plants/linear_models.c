/* tf and ss: two ways to write down a continuous linear plant. */
#include "4_models/plants/coefficients.h"
#include "4_models/plants/linear.h"
#include "4_models/plants/port_units.h"

#include <math.h>
#include <string.h>

enum { NUM, DEN, DELAY, HOLD, X_UNIT, Y_UNIT };
enum { SS_A, SS_B, SS_C, SS_D, SS_DELAY, SS_HOLD, SS_X_UNIT, SS_Y_UNIT };

#define DELAY_SETTING "delay", SGC_DURATION, 0, 1e6, "0", "s", "dead time", NULL
#define HOLD_SETTING "hold", SGC_DURATION, 0, 1e6, "0", "s", "the period of a zero-order hold; 0: continuous", NULL

static const sgc_setting tf_settings[] = {
    [NUM] = {"num", SGC_TEXT, 0, 0, "1", "", "numerator, in descending powers of s", NULL},
    [DEN] = {"den", SGC_TEXT, 0, 0, "1 1", "", "denominator, in descending powers of s", NULL},
    [DELAY] = {DELAY_SETTING},
    [HOLD] = {HOLD_SETTING},
    [X_UNIT] = {SGC_X_UNIT_SETTING},
    [Y_UNIT] = {SGC_Y_UNIT_SETTING},
};

static const sgc_setting ss_settings[] = {
    [SS_A] = {"a", SGC_TEXT, 0, 0, "-1", "", "state matrix, with \";\" between its rows", NULL},
    [SS_B] = {"b", SGC_TEXT, 0, 0, "1", "", "from the input to each state", NULL},
    [SS_C] = {"c", SGC_TEXT, 0, 0, "1", "", "from each state to the output", NULL},
    [SS_D] = {"d", SGC_TEXT, 0, 0, "0", "", "feedthrough", NULL},
    [SS_DELAY] = {DELAY_SETTING},
    [SS_HOLD] = {HOLD_SETTING},
    [SS_X_UNIT] = {SGC_X_UNIT_SETTING},
    [SS_Y_UNIT] = {SGC_Y_UNIT_SETTING},
};

static bool read_ratio(const sgc_model *model, sgc_system *system, sgc_error *error)
{
    sgc_coefficients num, den;
    if (!sgc_polynomial_read(model, NUM, true, SGC_MOST_ORDER, &num, error) ||
        !sgc_polynomial_read(model, DEN, true, SGC_MOST_ORDER, &den, error) ||
        !sgc_check_proper(model, NUM, num.columns - 1, DEN, den.columns - 1, den.at[0], error))
        return false;
    double padded[SGC_MOST_ORDER + 1] = {0};
    memcpy(&padded[den.columns - num.columns], num.at, num.columns * sizeof *num.at);
    return sgc_system_of_polynomials(system, den.columns - 1, 1, padded, den.at, error);
}

static bool prepare_tf(sgc_model *model, sgc_error *error)
{
    sgc_system system = {0};
    if (!sgc_check_port_units(model, error) || !read_ratio(model, &system, error))
        return false;
    system.delay = model->values[DELAY].exact;
    return sgc_linear_prepare(model, &system, model->values[HOLD].exact, error);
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
    if (!sgc_check_port_units(model, error) || !read_square(model, &system, error) ||
        !read_vector(model, SS_B, system.states, system.b, error) ||
        !read_vector(model, SS_C, system.states, system.c, error) || !read_vector(model, SS_D, 1, system.d, error)) {
        sgc_system_clear(&system);
        return false;
    }
    system.delay = model->values[SS_DELAY].exact;
    return sgc_linear_prepare(model, &system, model->values[SS_HOLD].exact, error);
}

const sgc_port sgc_linear_x[1] = {{"x", "", false, -INFINITY, INFINITY}};
const sgc_port sgc_linear_y[1] = {{"y", "", false, -INFINITY, INFINITY}};
const char *const sgc_linear_timing_settings[] = {"delay", "delay_ticks", "hold", "x_unit", "y_unit", NULL};

#define LINEAR_PLANT(name, summary)                                                                                    \
    const sgc_descriptor sgc_##name##_descriptor = {                                                                   \
        .info = {#name, summary, SGC_SETTINGS(name##_settings), SGC_LINEAR_PORTS},                                     \
        .kind = SGC_KIND_PLANT,                                                                                        \
        .behaviour = {.size = sizeof(sgc_linear_state),                                                                \
                      .prepare = prepare_##name,                                                                       \
                      .release = sgc_linear_release,                                                                   \
                      .step = sgc_linear_step,                                                                         \
                      .announce = sgc_linear_announce},                                                                \
        .device.port_unit = sgc_plant_port_unit,                                                                       \
        .rate_hz = 1000,                                                                                               \
        .power_on_only = sgc_linear_timing_settings,                                                                   \
        .linear.linearise = sgc_linear_linearise,                                                                      \
        .linear.system = sgc_linear_system,                                                                            \
        .linear.transfer = sgc_linear_transfer,                                                                        \
        .linear.roots = sgc_linear_roots,                                                                              \
    }

LINEAR_PLANT(tf, "a transfer function in s, with dead time");
LINEAR_PLANT(ss, "a continuous state-space plant, with dead time");

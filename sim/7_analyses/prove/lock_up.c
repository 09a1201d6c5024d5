#include "7_analyses/prove/lock_up.h"

#include "4_models/blocks/pid_reference.h"
#include "7_analyses/prove/controller.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const double ticks_of_a_search = 2e5;

/* One limit, mirrored so that it is the upper one and a positive error raises the sum. */
typedef struct {
    sgc_controller pid;
    int64_t limit, other_limit;
    int side;      /* 1 for the upper limit, -1 for the lower */
    int direction; /* the sign of w - x for such an error */
} trap;

static trap trap_at(const sgc_controller *pid, int side)
{
    return (trap){*pid, side > 0 ? pid->high : -pid->low, side > 0 ? pid->low : -pid->high, side,
                  pid->law.ki > 0 ? side : -side};
}

/* With an integral above this, the smallest error downward leaves the sum past the limit. */
static int64_t threshold(const trap *at)
{
    return at->limit + (at->pid.kp + at->pid.ki) * at->pid.least_error;
}

/* The integral starts at 0, and rises only while the sum is within the limit. */
static bool is_out_of_reach(const trap *at)
{
    const sgc_controller *pid = &at->pid;
    int64_t highest = at->limit - pid->kp * pid->least_error + pid->kd * pid->span;
    return 0 <= threshold(at) && highest <= threshold(at);
}

/* The setpoint stays at one end and the measurement makes the error, so both kinds of derivative see the same. */
static bool append(const trap *at, sgc_witness *input, int64_t e, sgc_error *error)
{
    if (!sgc_grow(&input->inputs, input->ticks, 2 * sizeof *input->inputs, error))
        return false;
    int64_t difference = at->direction * e;
    int64_t w = at->pid.least_input + (difference > 0 ? at->pid.span : 0);
    input->inputs[2 * input->ticks] = (double)w;
    input->inputs[2 * input->ticks++ + 1] = (double)(w - difference);
    return true;
}

/* An error of e + fall and then one of e, whose derivative holds the sum within the limits while the integral rises. */
typedef struct {
    int64_t e, fall;
} stroke;

/* The one with the largest e, which is 0 if there is none. */
static stroke next_stroke(const trap *at, int64_t integral)
{
    const sgc_controller *pid = &at->pid;
    int64_t gain = pid->kp + pid->ki, e = (pid->kd * pid->span + at->limit - integral) / (gain + pid->kd);
    for (e = e < pid->span ? e : pid->span; e >= pid->least_error; e--) {
        int64_t sum = integral + gain * e, fall = sum > at->limit ? (sum - at->limit - 1) / pid->kd + 1 : 0;
        if (e + fall <= pid->span && sum - pid->kd * fall >= at->other_limit)
            return (stroke){e, fall};
    }
    return (stroke){0};
}

/* The reference tells where the integral stands. */
static bool pump(const trap *at, sgc_model *reference, size_t most_ticks, sgc_witness *input, sgc_error *error)
{
    const sgc_pid_reference *state = reference->state;
    /* The first error downward may still be integrated. */
    int64_t goal = threshold(at) + at->pid.ki * at->pid.least_error, before = INT64_MIN;
    while (input->ticks < most_ticks) {
        int64_t integral = (int64_t)ldexp(at->side * state->integral, 30);
        stroke next = next_stroke(at, integral);
        if (integral > goal || integral <= before || next.e == 0)
            break;
        if (!append(at, input, next.e + next.fall, error) || !append(at, input, next.e, error))
            return false;
        double y[2];
        if (!sgc_model_run(reference, input->inputs + 2 * (input->ticks - 2), y, 2, error))
            return false;
        before = integral;
    }
    return true;
}

/* Whether the firmware's state no longer changes at the end of the input, with its output at the limit. */
static bool replay(const trap *at, sgc_model *fixed, sgc_lock_up *result, sgc_error *error)
{
    size_t size = fixed->descriptor->firmware.binding->size;
    void *before = sgc_allocate(1, size, error);
    if (!before)
        return false;
    for (size_t tick = 0; tick < result->witness.ticks; tick++) {
        memcpy(before, fixed->instance, size);
        sgc_model_step(fixed, result->witness.inputs + 2 * tick, &result->output);
    }
    const sgc_pid_law *law = &at->pid.law;
    double limit = (law->inverted ? -1 : 1) * (at->side > 0 ? law->max : law->min);
    result->possible = memcmp(before, fixed->instance, size) == 0 &&
                       result->output == fmax(limit, sgc_model_describe(fixed)->outputs[0].min);
    result->error = (double)(-at->direction * at->pid.least_error);
    free(before);
    return true;
}

static bool spring(const trap *at, const sgc_model *model, double effort, sgc_lock_up *result, sgc_error *error)
{
    sgc_model *fixed = sgc_model_twin(model, SGC_FIXED, error);
    sgc_model *reference = sgc_model_twin(model, SGC_REFERENCE, error);
    bool going = fixed && reference;
    if (going && at->pid.kd != 0)
        going = pump(at, reference, (size_t)(effort * ticks_of_a_search), &result->witness, error);
    for (int tick = 0; going && tick < 3; tick++)
        going = append(at, &result->witness, -at->pid.least_error, error);
    going = going && replay(at, fixed, result, error);
    sgc_model_free(fixed);
    sgc_model_free(reference);
    return going;
}

/* Repeats one row of the general PID's inputs from power-on, until the firmware's state no longer changes. */
static bool hold(sgc_model *fixed, const double *row, size_t most_ticks, sgc_lock_up *result, sgc_error *error)
{
    size_t size = fixed->descriptor->firmware.binding->size, row_size = 3 * sizeof *row;
    void *before = sgc_allocate(1, size, error);
    bool going = before && sgc_model_reset(fixed, error);
    while (going && !result->possible && result->witness.ticks < most_ticks) {
        going = sgc_grow(&result->witness.inputs, result->witness.ticks, row_size, error);
        if (!going)
            break;
        memcpy(result->witness.inputs + 3 * result->witness.ticks++, row, row_size);
        memcpy(before, fixed->instance, size);
        sgc_model_step(fixed, row, &result->output);
        result->possible = memcmp(before, fixed->instance, size) == 0;
    }
    result->error = row[0] - row[1];
    free(before);
    return going;
}

/* Tries constant inputs with an error of one count: at 0, with a large setpoint, and with a large feed-forward. */
static bool try_constants(const sgc_pid_law *law, sgc_model *fixed, double effort, sgc_lock_up *result,
                          sgc_error *error)
{
    const double far = INT32_MAX - 1, sign = law->ki > 0 ? 1 : -1;
    const double setpoints[] = {0, -sign * far, 0}, forwards[] = {0, 0, far};
    for (size_t i = 0; i < 2 * SGC_COUNT(setpoints); i++) {
        double side = i % 2 ? 1 : -1, w = side * setpoints[i / 2];
        const double row[] = {w, w + side * sign, side * forwards[i / 2]};
        result->possible = false;
        result->witness.ticks = 0;
        if (!hold(fixed, row, (size_t)(effort * ticks_of_a_search), result, error))
            return false;
        if (result->possible && result->output == (side > 0 ? law->max : law->min))
            return true;
    }
    free(result->witness.inputs);
    *result = (sgc_lock_up){.evidence = SGC_UNDECIDED, .error = NAN, .output = NAN};
    return true;
}

/* An integral that moves gets the output off a limit, if it has the range to outweigh the other terms at rest. */
static bool find_general_lock_up(const sgc_model *model, const sgc_pid_law *law, double effort, sgc_lock_up *result,
                                 sgc_error *error)
{
    bool has_range =
        (fabs(law->kp - law->kb) + 3) * 0x1p31 <= SGC_TERM_LIMIT && SGC_TERM_STEP / (1 - law->decay) < 0.25;
    bool moves = law->modes.antiwindup != SGC_ANTIWINDUP_FREEZE;
    if (law->manual || law->ki == 0 || law->min == law->max || (moves && has_range))
        return true;
    sgc_model *fixed = sgc_model_twin(model, SGC_FIXED, error);
    bool tried = fixed && try_constants(law, fixed, effort, result, error);
    sgc_model_free(fixed);
    return tried;
}

bool sgc_find_lock_up(const sgc_model *model, double effort, sgc_lock_up *result, sgc_error *error)
{
    *result = (sgc_lock_up){.evidence = SGC_PROVEN, .error = NAN, .output = NAN};
    sgc_pid_law law = model->descriptor->proof.pid(model, SGC_REFERENCE);
    if (law.general)
        return find_general_lock_up(model, &law, effort, result, error);
    sgc_controller pid = sgc_controller_of(model);
    if (pid.law.modes.antiwindup != SGC_ANTIWINDUP_FREEZE || pid.ki == 0 || pid.low == pid.high)
        return true;
    int nearer = pid.high < -pid.low ? 1 : -1;
    const trap traps[] = {trap_at(&pid, nearer), trap_at(&pid, -nearer)};
    for (size_t i = 0; i < SGC_COUNT(traps); i++) {
        if (is_out_of_reach(&traps[i]))
            continue;
        if (!spring(&traps[i], model, effort, result, error))
            return false;
        if (result->possible) {
            result->evidence = SGC_PROVEN;
            return true;
        }
        free(result->witness.inputs);
        *result = (sgc_lock_up){.evidence = SGC_UNDECIDED, .error = NAN, .output = NAN};
    }
    return true;
}

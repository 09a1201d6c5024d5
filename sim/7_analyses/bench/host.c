#include "7_analyses/bench/host.h"

#include "4_models/programs/dut.h"
#include "7_analyses/vectors/stimulus.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

/* The best of 25 short runs is likely to be one that nothing interrupted. */
enum { TICKS = SGC_STIMULUS_TICKS, RUNS = 25 };

typedef struct {
    sgc_model *model;
    int32_t *in, *out; /* every port for each tick */
    int16_t *x, *y;    /* the same for a buffer call on 16 bits */
    int32_t *wide_y;   /* and the outputs of one on 32 */
} host_workload;

static bool put_to_work(sgc_model *model, sgc_error *error)
{
    for (const char *const *pair = model->descriptor->firmware.bench_settings; pair && *pair; pair += 2)
        if (!sgc_model_set(model, pair[0], pair[1], error))
            return false;
    return sgc_model_apply(model, error);
}

static bool has_buffer(const sgc_model *model)
{
    const sgc_binding *binding = model->descriptor->firmware.binding;
    return sgc_is_bound(model) && (binding->buffer || binding->wide_buffer);
}

static bool make_signal(host_workload *work, sgc_error *error)
{
    const sgc_model_info *info = sgc_model_describe(work->model);
    work->in = sgc_allocate(TICKS * info->input_count, sizeof *work->in, error);
    work->out = sgc_allocate(TICKS * info->output_count, sizeof *work->out, error);
    work->x = sgc_allocate(TICKS, sizeof *work->x, error);
    work->y = sgc_allocate(TICKS, sizeof *work->y, error);
    work->wide_y = sgc_allocate(TICKS, sizeof *work->wide_y, error);
    if (!work->in || !work->out || !work->x || !work->y || !work->wide_y)
        return false;
    double *stimulus = sgc_model_stimulus(work->model, NULL, error);
    if (!stimulus)
        return false;
    for (size_t i = 0; i < TICKS * info->input_count; i++)
        work->in[i] = (int32_t)stimulus[i];
    for (size_t i = 0; has_buffer(work->model) && i < TICKS; i++)
        work->x[i] = (int16_t)stimulus[i];
    free(stimulus);
    return true;
}

static void run_steps(const host_workload *work)
{
    const sgc_descriptor *descriptor = work->model->descriptor;
    void (*step)(void *, const int32_t *, int32_t *) = descriptor->firmware.binding->step;
    void *instance = work->model->instance;
    size_t inputs = descriptor->info.input_count, outputs = descriptor->info.output_count;
    for (size_t tick = 0; tick < TICKS; tick++)
        step(instance, work->in + tick * inputs, work->out + tick * outputs);
}

static void run_buffer(const host_workload *work)
{
    const sgc_binding *binding = work->model->descriptor->firmware.binding;
    if (binding->buffer)
        binding->buffer(work->model->instance, work->x, work->y, TICKS);
    else
        binding->wide_buffer(work->model->instance, work->in, work->wide_y, TICKS);
}

/* Other work on the machine only ever adds time, so the least is the nearest to the code's own. */
static bool time_best(void (*run)(const host_workload *), const host_workload *work, double *ns, sgc_error *error)
{
    *ns = INFINITY;
    for (int i = 0; i < RUNS; i++) {
        struct timespec start, end;
        if (!sgc_model_reset(work->model, error))
            return false;
        bool started = clock_gettime(CLOCK_MONOTONIC, &start) == 0;
        run(work);
        if (!started || clock_gettime(CLOCK_MONOTONIC, &end) != 0)
            return SGC_FAIL_SYSTEM(error, errno, "this system has no monotonic clock");
        *ns = fmin(*ns, ((double)(end.tv_sec - start.tv_sec) * 1e9 + (double)(end.tv_nsec - start.tv_nsec)) / TICKS);
    }
    return true;
}

static bool time_program(const host_workload *work, double *ns, sgc_error *error)
{
    *ns = INFINITY;
    for (int i = 0; i < RUNS; i++) {
        double seconds;
        if (!sgc_model_reset(work->model, error) || !sgc_dut_time(work->model, work->in, TICKS, &seconds, error))
            return false;
        *ns = fmin(*ns, seconds * 1e9 / TICKS);
    }
    return true;
}

static bool check_it_worked(const host_workload *work, sgc_error *error)
{
    const sgc_model_info *info = sgc_model_describe(work->model);
    if (info->input_count == info->output_count &&
        memcmp(work->in, work->out, TICKS * info->input_count * sizeof *work->in) == 0)
        return SGC_FAIL(error, "%s passes its input through; its descriptor needs bench_settings", info->name);
    return true;
}

static bool check_buffer_agrees(const host_workload *work, sgc_error *error)
{
    for (size_t tick = 0; tick < TICKS; tick++) {
        long y = work->model->descriptor->firmware.binding->buffer ? work->y[tick] : work->wide_y[tick];
        if (y != work->out[tick])
            return SGC_FAIL(error, "%s: the buffer call gives %ld at tick %zu, and the step %ld",
                            sgc_model_describe(work->model)->name, y, tick, (long)work->out[tick]);
    }
    return true;
}

bool sgc_bench_host(const sgc_model *model, bool as_set, double *step_ns, double *buffer_ns, sgc_error *error)
{
    *step_ns = *buffer_ns = NAN;
    host_workload work = {.model = sgc_model_twin(model, SGC_FIXED, error)};
    bool timed = work.model && (as_set || put_to_work(work.model, error)) && make_signal(&work, error);
    if (sgc_is_program(model))
        timed = timed && time_program(&work, step_ns, error);
    else
        timed = timed && time_best(run_steps, &work, step_ns, error) && (as_set || check_it_worked(&work, error));
    if (timed && has_buffer(model))
        timed = time_best(run_buffer, &work, buffer_ns, error) && check_buffer_agrees(&work, error);
    free(work.in);
    free(work.out);
    free(work.x);
    free(work.y);
    free(work.wide_y);
    sgc_model_free(work.model);
    return timed;
}

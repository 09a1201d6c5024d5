/* What a model costs: over which ticks it is measured, and how they are summed up. */
#include "1_base/identity.h"
#include "1_base/installation.h"
#include "1_base/names.h"
#include "1_base/search.h"
#include "4_models/model/descriptor.h"
#include "4_models/programs/program.h"
#include "7_analyses/bench/flags.h"
#include "7_analyses/bench/host.h"
#include "7_analyses/target/batch.h"
#include "7_analyses/vectors/stimulus.h"

#include <gsl/gsl_sort_int.h>

#include <math.h>
#include <stdlib.h>

/* Every 16th tick of the stimulus has each of its parts, and fits one image. */
enum { STIMULUS_STRIDE = 16 };

struct sgc_bench {
    sgc_bench_options options;
    sgc_target_build *build; /* NULL on the host */
};

typedef struct {
    const sgc_model *model;
    sgc_batch batch;
} target_workload;

sgc_bench *sgc_bench_open(const sgc_bench_options *options, sgc_error *error)
{
    sgc_bench *bench = sgc_allocate(1, sizeof *bench, error);
    if (!bench || !options)
        return bench;
    bench->options = *options;
    if (!sgc_names_a_target(&options->target) || (bench->build = sgc_target_build_open(&options->target, error)))
        return bench;
    free(bench);
    return NULL;
}

void sgc_bench_close(sgc_bench *bench)
{
    if (bench)
        sgc_target_build_close(bench->build);
    free(bench);
}

bool sgc_bench_takes(const sgc_bench *bench, const sgc_model *model)
{
    return bench->build ? sgc_target_build_takes(bench->build, model) : sgc_is_firmware(model);
}

static bool is_vector(const char *path)
{
    return sgc_has_ending(path, SGC_VECTOR_ENDING);
}

/* A scenario's firmware is exported anew for each use. */
static bool is_same_code(const sgc_model *a, const sgc_model *b)
{
    return a->descriptor == b->descriptor || (sgc_is_program(a) && sgc_is_program(b) &&
                                              sgc_same_file(sgc_model_describe(a)->name, sgc_model_describe(b)->name));
}

static bool add_vector(void *context, const char *path, sgc_error *error)
{
    target_workload *work = context;
    sgc_vector *vector = sgc_vector_read(path, error);
    if (!vector)
        return false;
    if (is_same_code(vector->model, work->model))
        return sgc_batch_add(&work->batch, vector, error);
    sgc_vector_free(vector);
    return true;
}

static bool add_vectors(target_workload *work, const char *named, sgc_error *error)
{
    char *path = named ? sgc_copy_text(named, error) : sgc_data_path(SGC_OWN_VECTORS, error);
    bool added = path && sgc_search_path(&(sgc_search){is_vector, add_vector, work}, path, error);
    free(path);
    return added && (!named || work->batch.journal.tick_count > 0 ||
                     SGC_FAIL(error, "%s: holds no vector of %s", named, work->model->descriptor->info.name));
}

static bool add_stimulus(target_workload *work, sgc_error *error)
{
    const sgc_model_info *info = sgc_model_describe(work->model);
    sgc_model *twin = sgc_model_twin(work->model, SGC_FIXED, error);
    double *in = twin ? sgc_model_stimulus(twin, NULL, error) : NULL, out[SGC_MOST_PORTS];
    bool added = in && sgc_model_keep_journal(twin, &work->batch.journal, error);
    for (size_t tick = 0; added && tick < SGC_STIMULUS_TICKS; tick += STIMULUS_STRIDE)
        added = sgc_model_run(twin, in + tick * info->input_count, out, 1, error);
    free(in);
    sgc_model_free(twin);
    return added;
}

static bool replay(sgc_bench *bench, target_workload *work, sgc_error *error)
{
    sgc_batch *batch = &work->batch;
    bool has_vectors = bench->options.vectors || !work->model->descriptor->firmware.program;
    if (has_vectors && !bench->options.as_set && !add_vectors(work, bench->options.vectors, error))
        return false;
    if (batch->journal.tick_count > 0)
        return sgc_batch_replay(batch, bench->build, true, error);
    return add_stimulus(work, error) &&
           (sgc_replay_run(bench->build, work->model, &batch->journal, true, &batch->replay, error) ||
            SGC_FAIL_AT(error, "%s: on %s, from tick %zu on", work->model->descriptor->info.name,
                        sgc_target_build_target(bench->build), batch->replay.tick_count));
}

static bool measure_on_target(sgc_bench *bench, const sgc_model *model, sgc_cost *cost, sgc_error *error)
{
    target_workload work = {.model = model};
    bool measured = replay(bench, &work, error) && sgc_target_build_weigh(bench->build, cost, error);
    if (measured) {
        const sgc_replay *ticks = &work.batch.replay;
        size_t middle = ticks->tick_count / 2;
        gsl_sort_int(ticks->costs, 1, ticks->tick_count);
        cost->typical = ticks->costs[middle];
        cost->worst = ticks->costs[ticks->tick_count - 1];
        cost->cycles = ticks->cycles;
        cost->state_bytes = sgc_is_program(model) ? cost->state_bytes + ticks->heap_bytes : ticks->instance_bytes;
        cost->stack_bytes = ticks->stack_bytes;
        cost->ticks = (double)ticks->tick_count;
    }
    sgc_batch_clear(&work.batch);
    return measured;
}

static const char *why_not_taken(const sgc_model *model)
{
    if (model->descriptor->firmware.binding)
        return "needs a 32-bit target";
    if (sgc_is_program(model))
        return "was compiled for the host; name its source file";
    return "has no firmware to time";
}

bool sgc_bench_measure(sgc_bench *bench, const sgc_model *model, sgc_cost *cost, sgc_error *error)
{
    *cost = (sgc_cost){NAN, NAN, NAN, NAN, false, NAN, NAN, NAN, NAN, NAN, "", "", {{0}}};
    const sgc_binding *binding = model->descriptor->firmware.binding;
    if (!sgc_bench_takes(bench, model))
        return SGC_FAIL(error, "%s %s", model->descriptor->info.name, why_not_taken(model));
    if (bench->build)
        return measure_on_target(bench, model, cost, error);
    cost->state_bytes = binding ? (double)binding->size : NAN;
    return sgc_bench_host(model, bench->options.as_set, &cost->ns, &cost->buffer_ns, error);
}

void sgc_bench_add_flags(const sgc_bench *bench, const sgc_model *model, sgc_texts *flags)
{
    if (bench->build)
        sgc_target_build_add_flags(bench->build, flags);
    else if (sgc_is_program(model))
        sgc_program_add_flags(model->descriptor->firmware.program, flags);
}

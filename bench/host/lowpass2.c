/* Times lowpass2 beside liquid-dsp's iirfilt_rrrf, for lowpass2.py.
 *
 * Usage: lowpass2 INPUT OUTPUT. INPUT holds SAMPLES of int16. OUTPUT receives every entrant's result in turn, as float.
 */
#include "harness.h"
#include "liquid_lowpass2.h"

#include <stdlib.h>
#include <string.h>

enum { SAMPLES = 1 << 16, ROUNDS = 10 };
enum { BUFFER, STEPS, FIXED_ENTRANTS };
enum { DIRECT_BLOCK, SECTION_BLOCK, DIRECT_STEPS, SECTION_STEPS, FLOAT_ENTRANTS };

/* Each side gets the samples in its own type, so that no conversion is timed. */
typedef struct {
    sgc_lowpass2_config config;
    iirfilt_rrrf direct, section;
    int16_t x[SAMPLES], y[FIXED_ENTRANTS][SAMPLES];
    float float_x[SAMPLES], float_y[FLOAT_ENTRANTS][SAMPLES];
} workload;

static bool run_buffer(void *context)
{
    workload *work = context;
    sgc_lowpass2_state state = {0};
    sgc_lowpass2_buffer(&work->config, &state, work->x, work->y[BUFFER], SAMPLES);
    return true;
}

static bool run_steps(void *context)
{
    workload *work = context;
    sgc_lowpass2_state state = {0};
    for (size_t i = 0; i < SAMPLES; i++)
        work->y[STEPS][i] = sgc_lowpass2_step(&work->config, &state, work->x[i]);
    return true;
}

static bool liquid_block(iirfilt_rrrf filter, float *x, float *y)
{
    return iirfilt_rrrf_reset(filter) == LIQUID_OK && iirfilt_rrrf_execute_block(filter, x, SAMPLES, y) == LIQUID_OK;
}

static bool liquid_steps(iirfilt_rrrf filter, const float *x, float *y)
{
    int status = iirfilt_rrrf_reset(filter);
    for (size_t i = 0; i < SAMPLES && status == LIQUID_OK; i++)
        status = iirfilt_rrrf_execute(filter, x[i], &y[i]);
    return status == LIQUID_OK;
}

static bool run_direct_block(void *context)
{
    workload *work = context;
    return liquid_block(work->direct, work->float_x, work->float_y[DIRECT_BLOCK]);
}

static bool run_section_block(void *context)
{
    workload *work = context;
    return liquid_block(work->section, work->float_x, work->float_y[SECTION_BLOCK]);
}

static bool run_direct_steps(void *context)
{
    workload *work = context;
    return liquid_steps(work->direct, work->float_x, work->float_y[DIRECT_STEPS]);
}

static bool run_section_steps(void *context)
{
    workload *work = context;
    return liquid_steps(work->section, work->float_x, work->float_y[SECTION_STEPS]);
}

static bool make_filters(workload *work)
{
    work->direct = bench_liquid_lowpass2(&work->config, false);
    work->section = bench_liquid_lowpass2(&work->config, true);
    return work->direct && work->section;
}

static bool read_input(workload *work, const char *path)
{
    bool whole = bench_read(path, work->x, sizeof work->x);
    for (size_t i = 0; i < SAMPLES; i++)
        work->float_x[i] = work->x[i];
    return whole;
}

static bool write_outputs(const workload *work, const char *path)
{
    static float y[FIXED_ENTRANTS + FLOAT_ENTRANTS][SAMPLES];
    for (size_t entrant = 0; entrant < FIXED_ENTRANTS; entrant++)
        for (size_t i = 0; i < SAMPLES; i++)
            y[entrant][i] = work->y[entrant][i];
    memcpy(y + FIXED_ENTRANTS, work->float_y, sizeof work->float_y);
    return bench_write(path, y, sizeof y);
}

int main(int argc, char **argv)
{
    if (argc != 3) {
        fputs("Usage: lowpass2 INPUT OUTPUT\n", stderr);
        return 2;
    }
    static workload work;
    bench_entrant entrants[] = {
        {.name = "lowpass2, buffer", .run = run_buffer},
        {.name = "lowpass2, steps", .run = run_steps},
        {.name = "liquid-dsp, direct form, block", .run = run_direct_block},
        {.name = "liquid-dsp, one section, block", .run = run_section_block},
        {.name = "liquid-dsp, direct form, steps", .run = run_direct_steps},
        {.name = "liquid-dsp, one section, steps", .run = run_section_steps},
    };
    bool done = read_input(&work, argv[1]) && make_filters(&work) &&
                bench_race(entrants, sizeof entrants / sizeof *entrants, ROUNDS, &work) &&
                write_outputs(&work, argv[2]);
    if (work.direct)
        iirfilt_rrrf_destroy(work.direct);
    if (work.section)
        iirfilt_rrrf_destroy(work.section);
    return done ? EXIT_SUCCESS : EXIT_FAILURE;
}

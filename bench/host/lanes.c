/* Times every constant input through lowpass2 in vector lanes, beside liquid-dsp's iirfilt_rrrf, for lanes.py.
 *
 * Usage: lanes TICKS OUTPUT. OUTPUT receives each entrant's last output for every input in turn, as float.
 */
#include "harness.h"
#include "liquid_lowpass2.h"

#include "4_models/lanes/lanes.h"

#include <stdlib.h>

enum { INPUTS = 1 << 16, MOST_TICKS = 1024, ROUNDS = 3 };
enum { LIQUID, BUFFER, BASELINE, WIDEST, ENTRANTS };

typedef struct {
    sgc_lowpass2_config config;
    iirfilt_rrrf section;
    unsigned ticks;
    float last[ENTRANTS][INPUTS];
} workload;

static bool run_liquid(void *context)
{
    workload *work = context;
    float x[MOST_TICKS], y[MOST_TICKS];
    for (int32_t input = 0; input < INPUTS; input++) {
        for (size_t tick = 0; tick < work->ticks; tick++)
            x[tick] = (float)(INT16_MIN + input);
        if (iirfilt_rrrf_reset(work->section) != LIQUID_OK ||
            iirfilt_rrrf_execute_block(work->section, x, work->ticks, y) != LIQUID_OK)
            return false;
        work->last[LIQUID][input] = y[work->ticks - 1];
    }
    return true;
}

static bool run_buffer(void *context)
{
    workload *work = context;
    int16_t signal[MOST_TICKS] = {0};
    for (int32_t input = 0; input < INPUTS; input++) {
        for (size_t tick = 0; tick < work->ticks; tick++)
            signal[tick] = (int16_t)(INT16_MIN + input);
        sgc_lowpass2_buffer(&work->config, &(sgc_lowpass2_state){0}, signal, signal, work->ticks);
        work->last[BUFFER][input] = signal[work->ticks - 1];
    }
    return true;
}

static bool run_lanes(workload *work, sgc_lane_set set, float *last)
{
    for (int32_t first = 0; first < INPUTS; first += SGC_LANES) {
        sgc_lanes lanes = {0};
        for (int32_t i = 0; i < SGC_LANES; i++)
            lanes.x[i] = (int16_t)(INT16_MIN + first + i);
        sgc_lowpass2_lanes.run[set](&work->config, &lanes, SGC_LANES, work->ticks);
        for (int32_t i = 0; i < SGC_LANES; i++)
            last[first + i] = lanes.y[i];
    }
    return true;
}

static bool run_baseline(void *context)
{
    workload *work = context;
    return run_lanes(work, SGC_LANES_BASELINE, work->last[BASELINE]);
}

static bool run_widest(void *context)
{
    workload *work = context;
    return run_lanes(work, sgc_lanes_widest(), work->last[WIDEST]);
}

static bool write_outputs(const workload *work, const char *path)
{
    FILE *file = fopen(path, "wb");
    bool written = file && fwrite(work->last, sizeof work->last, 1, file) == 1;
    written = file && fclose(file) == 0 && written;
    if (!written)
        perror(path);
    return written;
}

int main(int argc, char **argv)
{
    static workload work;
    long ticks = argc == 3 ? strtol(argv[1], NULL, 10) : 0;
    if (ticks < 1 || ticks > MOST_TICKS) {
        fprintf(stderr, "Usage: lanes TICKS OUTPUT, with up to %d ticks\n", MOST_TICKS);
        return 2;
    }
    work.ticks = (unsigned)ticks;
    work.section = bench_liquid_lowpass2(&work.config, true);
    if (!work.section)
        return EXIT_FAILURE;
    char widest[64];
    snprintf(widest, sizeof widest, "lanes, as chosen: %s", sgc_lane_set_name(sgc_lanes_widest()));
    bench_entrant entrants[ENTRANTS] = {[LIQUID] = {.name = "liquid-dsp, one section, block", .run = run_liquid},
                                        [BUFFER] = {.name = "lowpass2, buffer", .run = run_buffer},
                                        [BASELINE] = {.name = "lanes, baseline", .run = run_baseline},
                                        [WIDEST] = {.name = widest, .run = run_widest}};
    bool done = bench_race(entrants, ENTRANTS, ROUNDS, &work) && write_outputs(&work, argv[2]);
    iirfilt_rrrf_destroy(work.section);
    return done ? EXIT_SUCCESS : EXIT_FAILURE;
}

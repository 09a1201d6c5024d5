/* Times the buffer calls of sos and fir beside liquid-dsp, for wide.py.
 *
 * Usage: wide INPUT OUTPUT. INPUT holds int32: the sections at shift 30, the taps at shift 15, and SAMPLES of 16 bits.
 * OUTPUT receives every entrant's result in turn, as float.
 */
#include "harness.h"

#include <sigchain/fir.h>
#include <sigchain/sos.h>

#include <liquid/liquid.h>
#include <stdlib.h>

enum { SAMPLES = 1 << 16, ROUNDS = 10, SECTIONS = 2, TAPS = 32 };
enum { SOS, FIR, KINDS };

/* Each side gets the samples in its own type, so that no conversion is timed. */
typedef struct {
    struct {
        int32_t sections[SECTIONS][SGC_SOS_SECTION_LENGTH], taps[TAPS], x[SAMPLES];
    } given;
    sgc_sos_config sos;
    sgc_fir_config fir;
    iirfilt_rrrf liquid_sos;
    firfilt_rrrf liquid_fir;
    int32_t y[KINDS][SAMPLES];
    float float_x[SAMPLES], float_y[KINDS][SAMPLES];
} workload;

static bool run_sos(void *context)
{
    workload *work = context;
    sgc_sos_state states[SGC_SOS_STATES(SECTIONS)] = {{0}};
    sgc_sos_buffer(&work->sos, states, work->given.x, work->y[SOS], SAMPLES);
    return true;
}

static bool run_fir(void *context)
{
    workload *work = context;
    sgc_fir_state state = {0};
    int32_t history[SGC_FIR_HISTORY(TAPS)] = {0};
    sgc_fir_buffer(&work->fir, &state, history, work->given.x, work->y[FIR], SAMPLES);
    return true;
}

static bool run_liquid_sos(void *context)
{
    workload *work = context;
    return iirfilt_rrrf_reset(work->liquid_sos) == LIQUID_OK &&
           iirfilt_rrrf_execute_block(work->liquid_sos, work->float_x, SAMPLES, work->float_y[SOS]) == LIQUID_OK;
}

static bool run_liquid_fir(void *context)
{
    workload *work = context;
    return firfilt_rrrf_reset(work->liquid_fir) == LIQUID_OK &&
           firfilt_rrrf_execute_block(work->liquid_fir, work->float_x, SAMPLES, work->float_y[FIR]) == LIQUID_OK;
}

static bool make_filters(workload *work)
{
    float b[SECTIONS][3], a[SECTIONS][3], taps[TAPS];
    for (size_t i = 0; i < SECTIONS; i++) {
        for (size_t k = 0; k < 3; k++) {
            b[i][k] = (float)ldexp(work->given.sections[i][k], -30);
            a[i][k] = k ? (float)-ldexp(work->given.sections[i][2 + k], -30) : 1;
        }
    }
    for (size_t k = 0; k < TAPS; k++)
        taps[k] = (float)ldexp(work->given.taps[k], -15);
    work->liquid_sos = iirfilt_rrrf_create_sos(b[0], a[0], SECTIONS);
    work->liquid_fir = firfilt_rrrf_create(taps, TAPS);
    const sgc_sos_settings sos = {work->given.sections[0], SECTIONS, 30, 24, 6, SGC_ROUND_FLOOR};
    const sgc_fir_settings fir = {work->given.taps, TAPS, 15, 16, 1, SGC_ROUND_NEAREST};
    return work->liquid_sos && work->liquid_fir && !sgc_sos_configure(&work->sos, &sos) &&
           !sgc_fir_configure(&work->fir, &fir);
}

static bool write_outputs(const workload *work, const char *path)
{
    static float y[2][KINDS][SAMPLES];
    for (size_t kind = 0; kind < KINDS; kind++) {
        for (size_t i = 0; i < SAMPLES; i++) {
            y[0][kind][i] = (float)work->y[kind][i];
            y[1][kind][i] = work->float_y[kind][i];
        }
    }
    return bench_write(path, y, sizeof y);
}

int main(int argc, char **argv)
{
    if (argc != 3) {
        fputs("Usage: wide INPUT OUTPUT\n", stderr);
        return 2;
    }
    static workload work;
    bench_entrant entrants[] = {
        {.name = "sos, buffer", .run = run_sos},
        {.name = "fir, buffer", .run = run_fir},
        {.name = "liquid-dsp iirfilt_rrrf", .run = run_liquid_sos},
        {.name = "liquid-dsp firfilt_rrrf", .run = run_liquid_fir},
    };
    bool done = bench_read(argv[1], &work.given, sizeof work.given) && make_filters(&work);
    for (size_t i = 0; i < SAMPLES; i++)
        work.float_x[i] = (float)work.given.x[i];
    done = done && bench_race(entrants, sizeof entrants / sizeof *entrants, ROUNDS, &work) &&
           write_outputs(&work, argv[2]);
    if (work.liquid_sos)
        iirfilt_rrrf_destroy(work.liquid_sos);
    if (work.liquid_fir)
        firfilt_rrrf_destroy(work.liquid_fir);
    return done ? EXIT_SUCCESS : EXIT_FAILURE;
}

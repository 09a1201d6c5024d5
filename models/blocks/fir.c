#define SGC_KEEP_LOOPS
#include <sigchain/inline/fir.h>

#include "wide_settings.h"

/* `gain` is the sum of the taps' magnitudes, which has been accepted. */
static sgc_fir_path path_for(const sgc_fir_settings *settings, uint64_t gain)
{
    if ((gain << (settings->width - 1)) + ones(settings->shift) <= INT32_MAX)
        return SGC_FIR_SHORT;
    for (size_t first = 0; first < settings->count; first++) {
        size_t left = settings->count - first;
        uint64_t group = sum_of_magnitudes(settings->taps + first, left < SGC_FIR_GROUP ? left : (size_t)SGC_FIR_GROUP);
        if (group >> (32 - settings->width))
            return SGC_FIR_LONG;
    }
    return SGC_FIR_GROUPED;
}

sgc_refusal sgc_fir_configure(sgc_fir_config *config, const sgc_fir_settings *settings)
{
    if (!settings->taps)
        return "taps";
    if (settings->count < 1 || settings->count > SGC_FIR_MOST_TAPS)
        return "count";
    if (settings->decimate < 1 || settings->decimate > 256)
        return "decimate";
    sgc_refusal refusal = check_format(settings->shift, 31, settings->width, settings->rounding);
    if (refusal)
        return refusal;
    uint64_t gain = sum_of_magnitudes(settings->taps, settings->count);
    if (gain > most_gain(settings->width, settings->shift))
        return "taps and width make a sum of over 64 bits";
    config->taps = settings->taps;
    config->largest = largest_of(settings->width);
    config->mask = ones(settings->shift);
    config->scale = scale_of(settings->shift);
    config->count = settings->count;
    config->decimate = settings->decimate;
    config->shift = settings->shift;
    config->path = path_for(settings, gain);
    config->rounding = settings->rounding;
    return NULL;
}

SGC_INLINE int is_usual(const sgc_fir_config *config)
{
    return config->path == SGC_FIR_SHORT && config->count <= SGC_FIR_MOST_DOUBLED;
}

/* Apart, so that the usual case keeps its registers. */
SGC_OUT_OF_LINE int32_t dearer_step(const sgc_fir_config *config, sgc_fir_state *state, int32_t *history, int32_t x)
{
    return sgc_fir_step_inline(config, state, history, x);
}

int32_t sgc_fir_step(const sgc_fir_config *config, sgc_fir_state *state, int32_t *history, int32_t x)
{
    if (!is_usual(config))
        return dearer_step(config, state, history, x);
    return sgc_fir_run(config, SGC_FIR_SHORT, 1, state, history, x);
}

void sgc_fir_buffer(const sgc_fir_config *config, sgc_fir_state *state, int32_t *history, const int32_t *x, int32_t *y,
                    size_t count)
{
    /* Copies, which the stores to y cannot change, stay in registers. */
    const sgc_fir_config kept = *config;
    sgc_fir_state now = *state;
    if (is_usual(config)) {
        for (size_t i = 0; i < count; i++)
            y[i] = sgc_fir_run(&kept, SGC_FIR_SHORT, 1, &now, history, x[i]);
        *state = now;
        return;
    }
    for (size_t i = 0; i < count; i++)
        y[i] = dearer_step(config, state, history, x[i]);
}

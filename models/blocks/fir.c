#include <sigchain/inline/fir.h>

#include "wide_settings.h"

static uint8_t is_narrow(const sgc_fir_settings *settings)
{
    for (size_t first = 0; first < settings->count; first++) {
        size_t left = settings->count - first;
        uint64_t gain = sum_of_magnitudes(settings->taps + first, left < SGC_FIR_GROUP ? left : SGC_FIR_GROUP);
        if (gain >> (32 - settings->width))
            return 0;
    }
    return 1;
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
    if (sum_of_magnitudes(settings->taps, settings->count) > most_gain(settings->width, settings->shift))
        return "taps and width make a sum of over 64 bits";
    config->taps = settings->taps;
    config->largest = largest_of(settings->width);
    config->mask = ones(settings->shift);
    config->count = settings->count;
    config->decimate = settings->decimate;
    config->shift = settings->shift;
    config->narrow = is_narrow(settings);
    config->rounding = settings->rounding;
    return NULL;
}

int32_t sgc_fir_step(const sgc_fir_config *config, sgc_fir_state *state, int32_t *history, int32_t x)
{
    return sgc_fir_step_inline(config, state, history, x);
}

void sgc_fir_buffer(const sgc_fir_config *config, sgc_fir_state *state, int32_t *history, const int32_t *x, int32_t *y,
                    size_t count)
{
    for (size_t i = 0; i < count; i++)
        y[i] = sgc_fir_step(config, state, history, x[i]);
}

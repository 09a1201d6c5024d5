#include <sigchain/inline/calibrate.h>

#include "wide_settings.h"

sgc_refusal sgc_calibrate_configure(sgc_calibrate_config *config, const sgc_calibrate_settings *settings)
{
    sgc_refusal refusal = check_format(settings->shift, 31, settings->width, settings->rounding);
    if (refusal)
        return refusal;
    config->offset = settings->offset * (INT64_C(1) << settings->shift);
    config->gain = settings->gain;
    config->largest = largest_of(settings->width);
    config->mask = ones(settings->shift);
    config->scale = scale_of(settings->shift);
    config->shift = settings->shift;
    config->rounding = settings->rounding;
    return NULL;
}

int32_t sgc_calibrate_step(const sgc_calibrate_config *config, sgc_calibrate_state *state, int32_t x)
{
    return sgc_calibrate_step_inline(config, state, x);
}

void sgc_calibrate_buffer(const sgc_calibrate_config *config, sgc_calibrate_state *state, const int32_t *x, int32_t *y,
                          size_t count)
{
    for (size_t i = 0; i < count; i++)
        y[i] = sgc_calibrate_step(config, state, x[i]);
}

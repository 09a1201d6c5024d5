#define SGC_KEEP_LOOPS
#include <sigchain/inline/cic.h>

#include "wide_settings.h"

/* decimate^(order - 1) takes at most 61 bits, and the last factor is added up to spare a wider product. */
static int gain_fits(const sgc_cic_settings *settings)
{
    uint64_t power = 1, room = most_gain(settings->width, settings->shift);
    for (uint8_t i = 1; i < settings->order; i++)
        power *= settings->decimate;
    for (uint16_t i = 0; i < settings->decimate; i++) {
        if (power > room)
            return 0;
        room -= power;
    }
    return 1;
}

sgc_refusal sgc_cic_configure(sgc_cic_config *config, const sgc_cic_settings *settings)
{
    if (settings->order < 1 || settings->order > SGC_CIC_MOST_ORDER)
        return "order";
    if (settings->decimate < 2 || settings->decimate > 4096)
        return "decimate";
    sgc_refusal refusal = check_format(settings->shift, 62, settings->width, settings->rounding);
    if (refusal)
        return refusal;
    if (!gain_fits(settings))
        return "order, decimate, width and shift make a sum of over 64 bits";
    config->mask = (INT64_C(1) << settings->shift) - 1;
    config->largest = largest_of(settings->width);
    config->decimate = settings->decimate;
    config->order = settings->order;
    config->shift = settings->shift;
    config->rounding = settings->rounding;
    return NULL;
}

int32_t sgc_cic_step(const sgc_cic_config *config, sgc_cic_state *state, int32_t x)
{
    return sgc_cic_step_inline(config, state, x);
}

void sgc_cic_buffer(const sgc_cic_config *config, sgc_cic_state *state, const int32_t *x, int32_t *y, size_t count)
{
    for (size_t i = 0; i < count; i++)
        y[i] = sgc_cic_step(config, state, x[i]);
}

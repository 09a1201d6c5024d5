#include <sigchain/inline/sos.h>

#include "wide_settings.h"

/* With its bias a sum is under (sum of magnitudes + 1) * 2^31, and one that fits is within 2^(31 + shift) of zero. */
static uint8_t may_alias(const sgc_sos_settings *settings)
{
    const int32_t *section = settings->coefficients;
    for (uint8_t i = 0; i < settings->sections; i++, section += SGC_SOS_SECTION_LENGTH)
        if (sum_of_magnitudes(section, SGC_SOS_SECTION_LENGTH) + ones(settings->shift) >= (UINT64_C(1) << 33) - 1U)
            return 1;
    return 0;
}

sgc_refusal sgc_sos_configure(sgc_sos_config *config, const sgc_sos_settings *settings)
{
    if (!settings->coefficients)
        return "coefficients";
    if (settings->sections < 1 || settings->sections > SGC_SOS_MOST_SECTIONS)
        return "sections";
    sgc_refusal refusal = check_format(settings->shift, 31, settings->width, settings->rounding);
    if (refusal)
        return refusal;
    if (settings->fraction > 32 - settings->width)
        return "width + fraction > 32";
    config->coefficients = settings->coefficients;
    config->largest = largest_of(settings->width);
    config->mask = ones(settings->shift);
    config->half = (UINT32_C(1) << settings->fraction) >> 1;
    config->sections = settings->sections;
    config->shift = settings->shift;
    config->fraction = settings->fraction;
    config->may_alias = may_alias(settings);
    config->rounding = settings->rounding;
    return NULL;
}

int32_t sgc_sos_step(const sgc_sos_config *config, sgc_sos_state *states, int32_t x)
{
    return sgc_sos_step_inline(config, states, x);
}

void sgc_sos_buffer(const sgc_sos_config *config, sgc_sos_state *states, const int32_t *x, int32_t *y, size_t count)
{
    for (size_t i = 0; i < count; i++)
        y[i] = sgc_sos_step(config, states, x[i]);
}

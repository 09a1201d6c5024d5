#define SGC_KEEP_LOOPS
#include <sigchain/inline/sos.h>

#include "wide_settings.h"

/* Coefficients that sum to under 2^32 leave 2^31 of room in 64 bits, which any bias fits. */
static uint8_t has_long_sums(const sgc_sos_settings *settings)
{
    const int32_t *section = settings->coefficients;
    for (uint8_t i = 0; i < settings->sections; i++, section += SGC_SOS_SECTION_LENGTH)
        if (sum_of_magnitudes(section, SGC_SOS_SECTION_LENGTH) > UINT32_MAX)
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
    config->scale = scale_of(settings->shift);
    config->length = (uint8_t)(settings->sections * SGC_SOS_SECTION_LENGTH);
    config->shift = settings->shift;
    config->fraction = settings->fraction;
    config->long_sums = has_long_sums(settings);
    config->rounding = settings->rounding;
    return NULL;
}

/* Apart, so that the usual path keeps its registers. */
SGC_OUT_OF_LINE int32_t dearer_step(const sgc_sos_config *config, sgc_sos_state *states, int32_t x)
{
    if (config->long_sums)
        return sgc_sos_cascade(config, 1, config->rounding, states, x);
    return sgc_sos_cascade(config, 0, config->rounding, states, x);
}

int32_t sgc_sos_step(const sgc_sos_config *config, sgc_sos_state *states, int32_t x)
{
    if (config->long_sums || config->rounding != SGC_ROUND_FLOOR)
        return dearer_step(config, states, x);
    return sgc_sos_cascade(config, 0, SGC_ROUND_FLOOR, states, x);
}

#include <sigchain/pt100.h>

#include "pt100_table.h"

sgc_refusal sgc_pt100_configure(sgc_pt100_config *config, const sgc_pt100_settings *settings)
{
    if (settings->r0 < 10 || settings->r0 > 10000)
        return "r0";
    *config = *settings;
    return NULL;
}

/* 25600 mohm / r0, in two parts. Four times r0 lies past the curve's end. */
int16_t sgc_pt100_scaled_step(const sgc_pt100_config *config, int32_t mohm)
{
    const uint32_t r0 = config->r0, held = (uint32_t)clamp32(mohm, 0, (int32_t)(4000 * r0));
    return sgc_sensor_temperature(&curve, (int32_t)(held / r0 * 25600 + held % r0 * 25600 / r0));
}

int16_t sgc_pt100_step(int32_t mohm)
{
    return sgc_sensor_temperature(&curve, sensor_signal(mohm));
}

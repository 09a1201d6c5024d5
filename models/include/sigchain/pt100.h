/* The temperature of a Pt100, or another platinum sensor, by IEC 60751. docs/temperature.md has the formula and bits.
 *
 * mohm      int32, the resistance in milliohms. Any value is safe; no product passes 32 bits.
 * y         int16, in 0.1 degC, held at -200 and 850 degC.
 * Rounding  to nearest, and a tie up. y never falls as mohm rises.
 * Error     0.05 K of rounding, and what 0.5 milliohms of a Pt100 are worth: 0.052 K in all.
 */
#ifndef SIGCHAIN_PT100_H
#define SIGCHAIN_PT100_H

#include <sigchain/block.h>

SGC_BEGIN_DECLS

typedef struct {
    uint16_t r0; /* 10..10000, the resistance at 0 degC in ohms */
} sgc_pt100_settings;

typedef sgc_pt100_settings sgc_pt100_config;

sgc_refusal sgc_pt100_configure(sgc_pt100_config *config, const sgc_pt100_settings *settings);

/* For any r0. It divides twice in 32 bits. */
int16_t sgc_pt100_scaled_step(const sgc_pt100_config *config, int32_t mohm);

/* The same for r0 = 100, without a division. */
int16_t sgc_pt100_step(int32_t mohm);

SGC_END_DECLS

#endif

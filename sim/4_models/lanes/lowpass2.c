/* The firmware's source is compiled again here, under private names that do not clash with the library's. */
#undef SGC_BUILDING_SHARED
#define sgc_lowpass2_configure sgc_lanes_lowpass2_configure
#define sgc_lowpass2_restart sgc_lanes_lowpass2_restart
#define sgc_lowpass2_step sgc_lanes_lowpass2_step
#define sgc_lowpass2_buffer sgc_lanes_lowpass2_buffer
#include "../../../models/blocks/lowpass2.c" /* NOLINT(bugprone-suspicious-include) */

#include "4_models/lanes/lanes.h"

typedef sgc_lowpass2_config configuration;
enum { V = SGC_LANE_LEVEL, NEXT, LATER, LATER_FRACTION, WORDS };
enum { CASES = 2 };

static inline int case_of(const configuration *config)
{
    return config->g == 0;
}

static inline int16_t step_lane(const configuration *config, int32_t *word, int16_t x)
{
    sgc_lowpass2_state state = {word[V], (uint32_t)word[NEXT], (uint32_t)word[LATER], word[LATER_FRACTION]};
    int16_t y = sgc_lowpass2_step(config, &state, x);
    word[V] = state.v;
    word[NEXT] = (int32_t)state.next;
    word[LATER] = (int32_t)state.later;
    word[LATER_FRACTION] = state.later_fraction;
    return y;
}

/* A step makes v of `next` and g*x, so two steps with a chosen `next` leave the state that follows those two levels. */
static inline void place_lane(const configuration *config, int32_t *word, int16_t x)
{
    const int32_t levels[] = {word[1], word[0]};
    word[LATER_FRACTION] = 0;
    for (size_t k = 0; k < 2; k++) {
        word[NEXT] = (int32_t)((uint32_t)levels[k] - (uint32_t)(config->g * x));
        step_lane(config, word, x);
    }
}

#include "4_models/lanes/kernel.h"

const sgc_lane_kernel sgc_lowpass2_lanes = SGC_LANE_KERNEL;

/* The firmware's source is compiled again here, under private names that do not clash with the library's. */
#undef SGC_BUILDING_SHARED
#define sgc_biquad_configure sgc_lanes_biquad_configure
#define sgc_biquad_restart sgc_lanes_biquad_restart
#define sgc_biquad_step sgc_lanes_biquad_step
#define sgc_biquad_buffer sgc_lanes_biquad_buffer
#include "../../../models/blocks/biquad.c" /* NOLINT(bugprone-suspicious-include) */

#include "4_models/lanes/lanes.h"

typedef sgc_biquad_config configuration;
enum { Y1 = SGC_LANE_LEVEL, Y2, X1, REMAINDER = SGC_LANE_REMAINDER, X2, WORDS };
enum { CASES = SGC_ROUND_CARRY + 1 };

static inline int case_of(const configuration *config)
{
    return (int)config->rounding;
}

static inline int16_t step_lane(const configuration *config, int32_t *word, int16_t x)
{
    sgc_biquad_state state = {(int16_t)word[X1], (int16_t)word[X2], (int16_t)word[Y1], (int16_t)word[Y2],
                              (uint16_t)word[REMAINDER]};
    int16_t y = sgc_biquad_step(config, &state, x);
    word[X1] = state.x1;
    word[X2] = state.x2;
    word[Y1] = state.y1;
    word[Y2] = state.y2;
    word[REMAINDER] = state.remainder;
    return y;
}

static inline void place_lane(const configuration *config, int32_t *word, int16_t x)
{
    (void)config;
    word[X1] = word[X2] = x;
}

#include "4_models/lanes/kernel.h"

const sgc_lane_kernel sgc_biquad_lanes = SGC_LANE_KERNEL;

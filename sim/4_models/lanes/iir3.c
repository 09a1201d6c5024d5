/* The firmware's source is compiled again here, under private names that do not clash with the library's. */
#undef SGC_BUILDING_SHARED
#define sgc_iir3_configure sgc_lanes_iir3_configure
#define sgc_iir3_restart sgc_lanes_iir3_restart
#define sgc_iir3_step sgc_lanes_iir3_step
#define sgc_iir3_buffer sgc_lanes_iir3_buffer
#include "../../../models/blocks/iir3.c" /* NOLINT(bugprone-suspicious-include) */

#include "4_models/lanes/lanes.h"

typedef sgc_iir3_config configuration;
enum { Y1 = SGC_LANE_LEVEL, Y2, Y3, REMAINDER = SGC_LANE_REMAINDER, X1, X2, X3, WORDS };
enum { CASES = SGC_ROUND_CARRY + 1 };

static inline int case_of(const configuration *config)
{
    return (int)config->rounding;
}

static inline int16_t step_lane(const configuration *config, int32_t *word, int16_t x)
{
    sgc_iir3_state state = {(int16_t)word[X1], (int16_t)word[X2], (int16_t)word[X3],        (int16_t)word[Y1],
                            (int16_t)word[Y2], (int16_t)word[Y3], (uint16_t)word[REMAINDER]};
    int16_t y = sgc_iir3_step(config, &state, x);
    word[X1] = state.x1;
    word[X2] = state.x2;
    word[X3] = state.x3;
    word[Y1] = state.y1;
    word[Y2] = state.y2;
    word[Y3] = state.y3;
    word[REMAINDER] = state.remainder;
    return y;
}

static inline void place_lane(const configuration *config, int32_t *word, int16_t x)
{
    (void)config;
    word[X1] = word[X2] = word[X3] = x;
}

#include "4_models/lanes/kernel.h"

const sgc_lane_kernel sgc_iir3_lanes = SGC_LANE_KERNEL;

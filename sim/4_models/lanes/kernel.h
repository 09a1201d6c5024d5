/* The loops of a lane kernel. The file that includes this has first defined:
 *
 *   configuration   the block's type
 *   WORDS           how many words its state takes
 *   CASES, case_of  the ways, at most four, in which the step branches on its configuration
 *   step_lane       one step of the firmware on those words
 *   place_lane      see sgc_lane_kernel
 *
 * SGC_LANE_KERNEL then initialises its sgc_lane_kernel.
 */
#ifndef SGC_LANES_KERNEL_H
#define SGC_LANES_KERNEL_H

#include "4_models/lanes/lanes.h"

#define SGC_INLINE static inline __attribute__((always_inline))

SGC_INLINE void load(const sgc_lanes *lanes, size_t lane, int32_t *word)
{
    for (size_t k = 0; k < WORDS; k++)
        word[k] = lanes->word[k][lane];
}

SGC_INLINE void store(sgc_lanes *lanes, size_t lane, const int32_t *word)
{
    for (size_t k = 0; k < WORDS; k++)
        lanes->word[k][lane] = word[k];
}

/* The inner loop is the one that is vectorised. */
SGC_INLINE void run_case(const configuration *config, sgc_lanes *lanes, size_t count, uint64_t ticks)
{
    for (uint64_t tick = 0; tick < ticks; tick++) {
        for (size_t lane = 0; lane < count; lane++) {
            int32_t word[WORDS];
            load(lanes, lane, word);
            lanes->y[lane] = step_lane(config, word, lanes->x[lane]);
            store(lanes, lane, word);
        }
    }
}

SGC_INLINE void run(const configuration *config, sgc_lanes *lanes, size_t count, uint64_t ticks)
{
    const configuration copy = *config; /* which no store to a lane can change */
    /* Unrolled, this gives each case a loop of its own, without the step's branch on it. */
#pragma GCC unroll 4
    for (int known = 0; known < CASES; known++)
        if (case_of(&copy) == known)
            run_case(&copy, lanes, count, ticks);
}

#define SGC_LANES_RUN(name, ...)                                                                                       \
    __attribute__((__VA_ARGS__)) static void name(const void *config, sgc_lanes *lanes, size_t count, uint64_t ticks)  \
    {                                                                                                                  \
        run(config, lanes, count, ticks);                                                                              \
    }

SGC_LANES_RUN(run_baseline, flatten)
#ifdef __x86_64__
SGC_LANES_RUN(run_avx2, flatten, target("avx2"))
SGC_LANES_RUN(run_avx512, flatten, target("avx512bw,avx512vl"))
#define SGC_RUNS run_baseline, run_avx2, run_avx512
#else
#define SGC_RUNS run_baseline
#endif

static void place_all(const void *config, sgc_lanes *lanes, size_t count)
{
    for (size_t lane = 0; lane < count; lane++) {
        int32_t word[WORDS];
        load(lanes, lane, word);
        place_lane(config, word, lanes->x[lane]);
        store(lanes, lane, word);
    }
}

__attribute__((flatten)) static int16_t step_one(const void *config, sgc_lane *lane, int16_t x)
{
    return step_lane(config, lane->word, x);
}

#define SGC_LANE_KERNEL                                                                                                \
    {                                                                                                                  \
        {SGC_RUNS}, place_all, step_one                                                                                \
    }

#endif

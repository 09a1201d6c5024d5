/* Many copies of one filter, stepped side by side in the processor's vector lanes.
 *
 * Each kernel includes the firmware's own source, so the compiler vectorises the very step that a target runs.
 */
#ifndef SGC_LANES_LANES_H
#define SGC_LANES_LANES_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { SGC_LANES = 256, SGC_LANE_WORDS = 7 };

/* Two words mean the same in every kernel: the newest value that is fed back, and a carried remainder. */
enum { SGC_LANE_LEVEL = 0, SGC_LANE_REMAINDER = 3 };

/* A filter's state, a word for each member. All zero is power-on. */
typedef struct {
    int32_t word[SGC_LANE_WORDS];
} sgc_lane;

typedef struct {
    _Alignas(64) int32_t word[SGC_LANE_WORDS][SGC_LANES];
    int16_t x[SGC_LANES], y[SGC_LANES];
} sgc_lanes;

/* The instruction sets that a kernel is compiled for. The first runs on every processor. */
typedef enum { SGC_LANES_BASELINE, SGC_LANES_AVX2, SGC_LANES_AVX512, SGC_LANE_SETS } sgc_lane_set;

/* Steps the first `count` lanes `ticks` times, each with its own constant x. y receives the outputs. */
typedef void sgc_lanes_run(const void *config, sgc_lanes *lanes, size_t count, uint64_t ticks);

/* `config` is the block's configuration, with which a binding's instance starts. */
typedef struct sgc_lane_kernel {
    sgc_lanes_run *run[SGC_LANE_SETS];
    /* Takes the last levels from words 0 to 2, newest first, and the remainder from its word. Makes of them the state
     * of a filter whose input has been x all along.
     */
    void (*place)(const void *config, sgc_lanes *lanes, size_t count);
    int16_t (*step)(const void *config, sgc_lane *lane, int16_t x);
} sgc_lane_kernel;

extern const sgc_lane_kernel sgc_lowpass2_lanes, sgc_biquad_lanes, sgc_iir3_lanes;

/* The widest set that this processor runs. It runs those before it too. */
sgc_lane_set sgc_lanes_widest(void);

const char *sgc_lane_set_name(sgc_lane_set set);

sgc_lane sgc_lane_of(const sgc_lanes *lanes, size_t index);

#endif

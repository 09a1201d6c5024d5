#include "4_models/lanes/lanes.h"

sgc_lane_set sgc_lanes_widest(void)
{
#ifdef __x86_64__
    if (__builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512vl"))
        return SGC_LANES_AVX512;
    if (__builtin_cpu_supports("avx2"))
        return SGC_LANES_AVX2;
#endif
    return SGC_LANES_BASELINE;
}

const char *sgc_lane_set_name(sgc_lane_set set)
{
    static const char *const names[SGC_LANE_SETS] = {"baseline", "AVX2", "AVX-512"};
    return names[set];
}

sgc_lane sgc_lane_of(const sgc_lanes *lanes, size_t index)
{
    sgc_lane lane;
    for (size_t k = 0; k < SGC_LANE_WORDS; k++)
        lane.word[k] = lanes->word[k][index];
    return lane;
}

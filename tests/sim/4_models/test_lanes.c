#include "support/scenario.h"

#include "4_models/lanes/lanes.h"
#include "4_models/model/descriptor.h"

#include <stdio.h>

/* Any accepted setting, stable or not, so that the sums reach their ends. */
static sgc_model *random_model(const char *name)
{
    sgc_model *model = model_of(name, SGC_FIXED);
    const sgc_model_info *info = sgc_model_describe(model);
    do {
        bool built_in = random_between(0, 1);
        for (const sgc_setting *setting = info->settings; setting != info->settings + info->setting_count; setting++) {
            bool unused = strcmp(name, "lowpass2") == 0 && built_in != (setting == info->settings);
            char text[16];
            snprintf(text, sizeof text, "%d",
                     unused ? 0 : random_hostile((int32_t)setting->min, (int32_t)setting->max));
            ASSERT_OK(sgc_model_set(model, setting->name,
                                    setting->choices ? setting->choices[random_between(0, 3)] : text, &error));
        }
    } while (!sgc_model_apply(model, &error));
    return model;
}

/* Each lane gets a new input for each spell, and is followed by the library's own build of the firmware. */
static void compare_with_single_steps(sgc_model *model, sgc_lane_set set)
{
    enum { SPELLS = 6 };
    const sgc_lane_kernel *kernel = model->descriptor->proof.lanes;
    const size_t count = random_between(0, 1) ? SGC_LANES : (size_t)random_between(1, SGC_LANES);
    int16_t x[SPELLS][SGC_LANES], y[SPELLS][SGC_LANES];
    int32_t ticks[SPELLS];
    sgc_lanes lanes = {0};
    for (size_t spell = 0; spell < SPELLS; spell++) {
        for (size_t i = 0; i < SGC_LANES; i++)
            x[spell][i] = lanes.x[i] = (int16_t)random_hostile(INT16_MIN, INT16_MAX);
        ticks[spell] = random_between(1, 5);
        kernel->run[set](model->instance, &lanes, count, (uint64_t)ticks[spell]);
        memcpy(y[spell], lanes.y, sizeof lanes.y);
    }
    for (size_t i = 0; i < count; i++) {
        ASSERT_QUIETLY(sgc_model_reset(model, &error), "%s", error.message);
        sgc_lane alone = {0};
        for (size_t spell = 0; spell < SPELLS; spell++) {
            double in = x[spell][i], out = NAN;
            for (int32_t tick = 0; tick < ticks[spell]; tick++) {
                sgc_model_step(model, &in, &out);
                ASSERT_QUIETLY(kernel->step(model->instance, &alone, x[spell][i]) == out, "a lone lane differs");
            }
            ASSERT_QUIETLY(y[spell][i] == out, "%s, %s, lane %zu: %d for %g", model->descriptor->info.name,
                           sgc_lane_set_name(set), i, y[spell][i], out);
        }
        sgc_lane ended = sgc_lane_of(&lanes, i);
        ASSERT_QUIETLY(memcmp(&ended, &alone, sizeof alone) == 0, "the state of lane %zu differs", i);
    }
    for (size_t i = count; i < SGC_LANES; i++)
        ASSERT_QUIETLY(lanes.word[SGC_LANE_LEVEL][i] == 0 && lanes.y[i] == 0, "lane %zu of %zu ran", i, count);
}

START_TEST(lanes_equal_single_steps_in_each_set_that_this_processor_has)
{
    static const char *const names[] = {"lowpass2", "biquad", "iir3"};
    for (size_t trial = 0; trial < 150; trial++) {
        sgc_model *model = random_model(names[trial % SGC_COUNT(names)]);
        for (int set = 0; set <= (int)sgc_lanes_widest(); set++)
            compare_with_single_steps(model, (sgc_lane_set)set);
        sgc_model_free(model);
    }
}

START_TEST(a_placed_state_is_the_one_that_followed_those_levels)
{
    static const char *const lines[] = {"lowpass2 setting=6", "lowpass2 g=9000 a1=-15000",
                                        "iir3 b3=9 a3=50 rounding=carry",
                                        "biquad b1=-700 b2=33 a1=30000 a2=-16000 rounding=carry"};
    for (size_t i = 0; i < 100; i++) {
        sgc_model *model = model_of(lines[i % SGC_COUNT(lines)], SGC_FIXED);
        const sgc_lane_kernel *kernel = model->descriptor->proof.lanes;
        sgc_lanes lanes = {.x = {(int16_t)random_hostile(INT16_MIN, INT16_MAX)}};
        sgc_lane state = {0};
        for (size_t age = 5; age-- > 0;) {
            kernel->step(model->instance, &state, lanes.x[0]);
            lanes.word[age][0] = state.word[SGC_LANE_LEVEL];
        }
        lanes.word[SGC_LANE_REMAINDER][0] = state.word[SGC_LANE_REMAINDER];
        lanes.word[4][0] = 0;
        kernel->place(model->instance, &lanes, 1);
        sgc_lane placed = sgc_lane_of(&lanes, 0);
        ck_assert_mem_eq(&placed, &state, sizeof state);
        sgc_model_free(model);
    }
}

SUITE(lanes_equal_single_steps_in_each_set_that_this_processor_has,
      a_placed_state_is_the_one_that_followed_those_levels)

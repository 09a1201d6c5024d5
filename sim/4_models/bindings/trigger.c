#include "blocks.h"

#include <sigchain/trigger.h>

typedef struct {
    sgc_trigger_config config;
    sgc_trigger_state state;
} trigger;

static sgc_refusal configure(void *instance, const int32_t *v)
{
    const sgc_trigger_settings settings = {(uint8_t)v[0],  (int16_t)v[1],  (int16_t)v[2],
                                           (uint16_t)v[3], (uint16_t)v[4], (uint16_t)v[5]};
    return sgc_trigger_configure(&((trigger *)instance)->config, &settings);
}

static void step(void *instance, const int32_t *in, int32_t *out)
{
    trigger *block = instance;
    out[0] = sgc_trigger_step(&block->config, &block->state, (int16_t)in[0]);
}

static int32_t sent(void *instance, const int32_t *v)
{
    sgc_trigger_sent(&((trigger *)instance)->state, (int16_t)v[0]);
    return 0;
}

static const sgc_binding_call calls[] = {{"sent", 1, INT16_MIN, INT16_MAX, sent}};

const sgc_binding sgc_trigger_binding = {
    .size = sizeof(trigger), .configure = configure, .step = step, .calls = calls, .call_count = 1};

/* The bindings of blocks with the usual functions. NAME.c in this folder defines sgc_NAME_binding. */
#ifndef SGC_BINDINGS_BLOCKS_H
#define SGC_BINDINGS_BLOCKS_H

#include "binding.h"

/* Defines sgc_NAME_binding for a filter with the usual configure, restart, step and buffer. The rest of the arguments
 * initialise its settings from the array `v`.
 */
#define SGC_BIND_FILTER(name, ...)                                                                                     \
    typedef struct {                                                                                                   \
        sgc_##name##_config config;                                                                                    \
        sgc_##name##_state state;                                                                                      \
    } filter;                                                                                                          \
                                                                                                                       \
    static sgc_refusal configure(void *instance, const int32_t *v)                                                     \
    {                                                                                                                  \
        filter *block = instance;                                                                                      \
        const sgc_##name##_settings settings = {__VA_ARGS__};                                                          \
        sgc_refusal refusal = sgc_##name##_configure(&block->config, &settings);                                       \
        if (!refusal)                                                                                                  \
            sgc_##name##_restart(&block->config, &block->state);                                                       \
        return refusal;                                                                                                \
    }                                                                                                                  \
                                                                                                                       \
    static void step(void *instance, const int32_t *in, int32_t *out)                                                  \
    {                                                                                                                  \
        filter *block = instance;                                                                                      \
        out[0] = sgc_##name##_step(&block->config, &block->state, (int16_t)in[0]);                                     \
    }                                                                                                                  \
                                                                                                                       \
    static void buffer(void *instance, const int16_t *x, int16_t *y, size_t count)                                     \
    {                                                                                                                  \
        filter *block = instance;                                                                                      \
        sgc_##name##_buffer(&block->config, &block->state, x, y, count);                                               \
    }                                                                                                                  \
                                                                                                                       \
    const sgc_binding sgc_##name##_binding = {                                                                         \
        .size = sizeof(filter), .configure = configure, .step = step, .buffer = buffer}

/* The same for a block with one input of this type, which has no buffer and keeps its state through a change. */
#define SGC_BIND_BLOCK(name, input_type, ...)                                                                          \
    typedef struct {                                                                                                   \
        sgc_##name##_config config;                                                                                    \
        sgc_##name##_state state;                                                                                      \
    } block;                                                                                                           \
                                                                                                                       \
    static sgc_refusal configure(void *instance, const int32_t *v)                                                     \
    {                                                                                                                  \
        const sgc_##name##_settings settings = {__VA_ARGS__};                                                          \
        return sgc_##name##_configure(&((block *)instance)->config, &settings);                                        \
    }                                                                                                                  \
                                                                                                                       \
    static void step(void *instance, const int32_t *in, int32_t *out)                                                  \
    {                                                                                                                  \
        block *self = instance;                                                                                        \
        out[0] = sgc_##name##_step(&self->config, &self->state, (input_type)in[0]);                                    \
    }                                                                                                                  \
                                                                                                                       \
    const sgc_binding sgc_##name##_binding = {.size = sizeof(block), .configure = configure, .step = step}

/* The same for a PID, which keeps its state when it is retuned and can be preset. */
#define SGC_BIND_PID(name, ...)                                                                                        \
    typedef struct {                                                                                                   \
        sgc_##name##_config config;                                                                                    \
        sgc_pid_state state;                                                                                           \
    } controller;                                                                                                      \
                                                                                                                       \
    static sgc_refusal configure(void *instance, const int32_t *v)                                                     \
    {                                                                                                                  \
        const sgc_##name##_settings settings = {__VA_ARGS__};                                                          \
        return sgc_##name##_configure(&((controller *)instance)->config, &settings);                                   \
    }                                                                                                                  \
                                                                                                                       \
    static void step(void *instance, const int32_t *in, int32_t *out)                                                  \
    {                                                                                                                  \
        controller *block = instance;                                                                                  \
        out[0] = sgc_##name##_step(&block->config, &block->state, (int16_t)in[0], (int16_t)in[1]);                     \
    }                                                                                                                  \
                                                                                                                       \
    static int32_t preset(void *instance, const int32_t *v)                                                            \
    {                                                                                                                  \
        controller *block = instance;                                                                                  \
        sgc_##name##_preset(&block->config, &block->state, (int16_t)v[0], (int16_t)v[1], (int16_t)v[2]);               \
        return 0;                                                                                                      \
    }                                                                                                                  \
                                                                                                                       \
    static const sgc_binding_call calls[] = {{"preset", 3, INT16_MIN, INT16_MAX, preset}};                             \
    const sgc_binding sgc_##name##_binding = {                                                                         \
        .size = sizeof(controller), .configure = configure, .step = step, .calls = calls, .call_count = 1}

#endif

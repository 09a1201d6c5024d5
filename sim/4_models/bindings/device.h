/* The binding of a device's core. sim/4_models/bindings/NAME.c needs only the core's header and
 *
 *   SGC_BIND_DEVICE(NAME, sgc_NAME_device, the core's type);
 *
 * The first input is the mask of the clocks that are due, and the core's own follow. It has no settings, and powers on
 * operational with the factory's. docs/adding-a-device.md explains the calls.
 */
#ifndef SGC_BINDINGS_DEVICE_H
#define SGC_BINDINGS_DEVICE_H

#include "binding.h"

#include <sigchain/device.h>

/* The functions are here because a target's image takes just one source from this folder. */

static inline int32_t sgc_bound_bits(int64_t value)
{
    return (int32_t)sgc_type_value(SGC_I32, (uint32_t)value);
}

/* v starts with an index and a sub-index. */
static inline sgc_abort sgc_bound_find(const sgc_device *device, const int32_t *v, sgc_slot *slot)
{
    if ((uint32_t)v[0] > UINT16_MAX)
        return SGC_ABORT_NO_OBJECT;
    if ((uint32_t)v[1] > UINT8_MAX)
        return SGC_ABORT_NO_SUB_INDEX;
    return sgc_dictionary_find(&device->dictionary, (uint16_t)v[0], (uint8_t)v[1], slot);
}

static inline int32_t sgc_bound_write(const sgc_device *device, void *core, const int32_t *v)
{
    sgc_slot slot;
    sgc_abort refused = sgc_bound_find(device, v, &slot);
    if (refused)
        return (int32_t)refused;
    int64_t value = sgc_slot_type(slot) >= SGC_U32 ? (int64_t)(uint32_t)v[2] : v[2];
    return (int32_t)sgc_device_write(device, core, slot.entry->index, slot.sub, value, NULL);
}

static inline int32_t sgc_bound_read(const sgc_device *device, void *core, const int32_t *v)
{
    sgc_slot slot;
    int64_t value = 0;
    sgc_abort refused = sgc_bound_find(device, v, &slot);
    if (!refused)
        refused = sgc_slot_read(slot, core, &value);
    return refused ? (int32_t)refused : sgc_bound_bits(value);
}

static inline int32_t sgc_bound_write_byte(const sgc_device *device, void *core, const int32_t *v)
{
    sgc_slot slot;
    uint8_t bytes[SGC_MOST_BYTES];
    sgc_abort refused = sgc_bound_find(device, v, &slot);
    if (refused || (refused = sgc_slot_read_bytes(slot, core, bytes)))
        return (int32_t)refused;
    if ((uint32_t)v[2] >= sgc_slot_length(slot))
        return (int32_t)SGC_ABORT_TOO_LONG;
    if ((uint32_t)v[3] > UINT8_MAX)
        return (int32_t)SGC_ABORT_VALUE;
    bytes[v[2]] = (uint8_t)v[3];
    return (int32_t)sgc_device_write_bytes(device, core, slot.entry->index, slot.sub, bytes, sgc_slot_length(slot),
                                           NULL);
}

static inline void sgc_bound_power_off(const sgc_device *device, void *core)
{
    if (((const sgc_node *)core)->state != SGC_INITIALISING)
        sgc_device_reset(device, core);
}

static inline int32_t sgc_bound_store(const sgc_device *device, void *core, const int32_t *v)
{
    sgc_bound_power_off(device, core);
    return sgc_bound_write(device, core, v);
}

static inline int32_t sgc_bound_start(const sgc_device *device, void *core, const int32_t *v)
{
    (void)v;
    sgc_bound_power_off(device, core);
    sgc_device_start(device, core);
    sgc_device_notify(device, core, SGC_OPERATIONAL);
    return 0;
}

static inline int32_t sgc_bound_notify(const sgc_device *device, void *core, const int32_t *v)
{
    sgc_device_notify(device, core, (sgc_event)v[0]);
    return 0;
}

static inline int32_t sgc_bound_emergency(const sgc_device *device, void *core, const int32_t *v)
{
    (void)device, (void)v;
    sgc_emergency emergency;
    return sgc_node_take_emergency(core, &emergency) ? (int32_t)emergency.code : -1;
}

static inline int32_t sgc_bound_due(const sgc_device *device, void *core, const int32_t *v)
{
    sgc_slot slot;
    return !sgc_bound_find(device, v, &slot) && sgc_node_take_due(core, slot.entry->index, slot.sub);
}

static inline int32_t sgc_bound_sent(const sgc_device *device, void *core, const int32_t *v)
{
    if (v[1] <= UINT8_MAX)
        sgc_device_sent(device, core, (uint16_t)v[0], (uint8_t)v[1]);
    return 0;
}

#define SGC_DEVICE_CALLS(X, device)                                                                                    \
    X(device, write, 3, INT32_MIN, INT32_MAX)                                                                          \
    X(device, read, 2, 0, UINT16_MAX)                                                                                  \
    X(device, write_byte, 4, 0, UINT16_MAX)                                                                            \
    X(device, store, 3, INT32_MIN, INT32_MAX)                                                                          \
    X(device, start, 0, 0, 0)                                                                                          \
    X(device, notify, 1, SGC_PRE_OPERATIONAL, SGC_BUS_RESTORED)                                                        \
    X(device, emergency, 0, 0, 0)                                                                                      \
    X(device, due, 2, 0, UINT16_MAX)                                                                                   \
    X(device, sent, 2, 0, UINT16_MAX)

#define SGC_DEFINE_CALL(device, name, count, min, max)                                                                 \
    static int32_t call_##name(void *core, const int32_t *v)                                                           \
    {                                                                                                                  \
        return sgc_bound_##name(&(device), core, v);                                                                   \
    }

#define SGC_LIST_CALL(device, name, count, min, max) {#name, count, min, max, call_##name},

#define SGC_BIND_DEVICE(name, device, type)                                                                            \
    SGC_DEVICE_CALLS(SGC_DEFINE_CALL, device)                                                                          \
                                                                                                                       \
    static sgc_refusal bound_configure(void *core, const int32_t *v)                                                   \
    {                                                                                                                  \
        sgc_device_reset(&(device), core);                                                                             \
        (void)call_start(core, v);                                                                                     \
        return NULL;                                                                                                   \
    }                                                                                                                  \
                                                                                                                       \
    static void bound_step(void *core, const int32_t *in, int32_t *out)                                                \
    {                                                                                                                  \
        sgc_##name##_step(core, (unsigned)in[0], in + 1, out);                                                         \
    }                                                                                                                  \
                                                                                                                       \
    static const sgc_binding_call bound_calls[] = {SGC_DEVICE_CALLS(SGC_LIST_CALL, device)};                           \
    const sgc_binding sgc_##name##_binding = {.size = sizeof(type),                                                    \
                                              .configure = bound_configure,                                            \
                                              .step = bound_step,                                                      \
                                              .calls = bound_calls,                                                    \
                                              .call_count = sizeof bound_calls / sizeof *bound_calls}

#endif

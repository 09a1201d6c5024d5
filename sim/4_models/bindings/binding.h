/* A piece of firmware behind one signature: settings and calls in, outputs out, all as int32.
 *
 * This folder is freestanding like models/, so that the same adapters serve the host and a cross-compiled replay.
 */
#ifndef SGC_BINDINGS_BINDING_H
#define SGC_BINDINGS_BINDING_H

#include <sigchain/block.h>

enum { SGC_MOST_LIST_ELEMENTS = 1024 }; /* in all the lists of one model's settings */

typedef struct {
    const char *name;
    uint8_t argument_count;
    int32_t min, max; /* of each argument */
    int32_t (*run)(void *instance, const int32_t *arguments);
} sgc_binding_call;

typedef struct {
    size_t size; /* of an instance, which starts with its configuration and is all zero at first */
    /* At power-on and for a change while running. Settings come in the order of the model's table, each inside its
     * range. A list stands there as its length, and a real number as its numerator. Elements and denominators follow
     * the last setting, in the same order. They last only for the call. A refusal changes nothing.
     */
    sgc_refusal (*configure)(void *instance, const int32_t *settings);
    void (*step)(void *instance, const int32_t *in, int32_t *out);
    /* `count` steps in one call, of a block with one int16 input and output. NULL if it has no such call. */
    void (*buffer)(void *instance, const int16_t *x, int16_t *y, size_t count);
    void (*wide_buffer)(void *instance, const int32_t *x, int32_t *y, size_t count); /* the same for int32 */
    const sgc_binding_call *calls;
    size_t call_count;
} sgc_binding;

#endif

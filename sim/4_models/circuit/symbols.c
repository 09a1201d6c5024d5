#include "4_models/circuit/symbols.h"

#include "1_base/names.h"

#include <stdlib.h>

/* FNV-1a, blind to the bit that tells the case of a letter. */
static uint32_t hash_of(const char *name)
{
    uint32_t hash = 2166136261U;
    for (; *name; name++)
        hash = (hash ^ ((unsigned char)*name | 0x20U)) * 16777619U;
    return hash ^ (hash >> 16);
}

/* The name's slot, or the empty one where it belongs. */
static sgc_symbol *slot_of(const sgc_symbols *symbols, const char *name, uint32_t hash)
{
    for (size_t i = hash;; i++) {
        sgc_symbol *slot = &symbols->slots[i & (symbols->capacity - 1)];
        if (!slot->name || (slot->hash == hash && sgc_same_name(slot->name, name)))
            return slot;
    }
}

int sgc_symbols_find(const sgc_symbols *symbols, const char *name)
{
    const sgc_symbol *slot = symbols->count ? slot_of(symbols, name, hash_of(name)) : NULL;
    return slot && slot->name ? slot->value : -1;
}

static bool enlarge(sgc_symbols *symbols, sgc_error *error)
{
    sgc_symbols larger = {.capacity = symbols->capacity ? 2 * symbols->capacity : 16, .count = symbols->count};
    larger.slots = sgc_allocate(larger.capacity, sizeof *larger.slots, error);
    if (!larger.slots)
        return false;
    for (size_t i = 0; i < symbols->capacity; i++)
        if (symbols->slots[i].name)
            *slot_of(&larger, symbols->slots[i].name, symbols->slots[i].hash) = symbols->slots[i];
    free(symbols->slots);
    *symbols = larger;
    return true;
}

const char *sgc_symbols_put(sgc_symbols *symbols, const char *name, int value, sgc_error *error)
{
    if (2 * symbols->count >= symbols->capacity && !enlarge(symbols, error))
        return NULL;
    uint32_t hash = hash_of(name);
    sgc_symbol *slot = slot_of(symbols, name, hash);
    if (!slot->name) {
        slot->name = sgc_copy_text(name, error);
        slot->hash = hash;
        symbols->count += slot->name != NULL;
    }
    slot->value = value;
    return slot->name;
}

void sgc_symbols_clear(sgc_symbols *symbols)
{
    for (size_t i = 0; i < symbols->capacity; i++)
        free(symbols->slots[i].name);
    free(symbols->slots);
    *symbols = (sgc_symbols){0};
}

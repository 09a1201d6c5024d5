/* A hash table from names, in any case, to numbers. All zero is an empty table. */
#ifndef SGC_CIRCUIT_SYMBOLS_H
#define SGC_CIRCUIT_SYMBOLS_H

#include "1_base/error.h"

typedef struct {
    char *name;
    uint32_t hash;
    int value;
} sgc_symbol;

typedef struct {
    sgc_symbol *slots;
    size_t capacity, count;
} sgc_symbols;

/* The name's value, or -1. */
int sgc_symbols_find(const sgc_symbols *symbols, const char *name);

/* Adds a name or gives it another value. Returns the table's copy of it, which lasts until the table is cleared. */
const char *sgc_symbols_put(sgc_symbols *symbols, const char *name, int value, sgc_error *error);

void sgc_symbols_clear(sgc_symbols *symbols);

#endif

/* A golden vector in memory, and its reader. docs/vectors.md describes the file. */
#ifndef SGC_VECTORS_VECTOR_H
#define SGC_VECTORS_VECTOR_H

#include <sigchain/model.h>

#define SGC_VECTOR_MARK "sigchain-vector"
#define SGC_VECTOR_ENDING ".vec"
#define SGC_OWN_VECTORS "golden/vectors" /* for sgc_data_path */

enum { SGC_VECTOR_VERSION = 1, SGC_VECTOR_MOST_TICKS = 4000000 };

typedef enum { SGC_ITEM_SET, SGC_ITEM_CALL, SGC_ITEM_ROW } sgc_item_kind;

typedef struct {
    char *key, *value;
} sgc_vector_pair;

/* One line after `columns`. */
typedef struct {
    sgc_item_kind kind;
    uint64_t line;
    size_t tick; /* how many ticks come before it */
    /* Its part of the vector's `pairs` for a set, and of its `values` otherwise: a call's arguments, or a row's inputs
     * and then its outputs, one for each port and in the model's order.
     */
    size_t first, count;
    size_t repeat; /* of a row */
    char *name;    /* of a call */
    bool has_result;
    int32_t result;
} sgc_vector_item;

typedef struct {
    char *path;
    const char *origin; /* its first word, a constant text */
    sgc_model *model;   /* holds the power-on settings, and is never stepped */
    bool *named;        /* for each input and then each output: whether it has a column */
    sgc_vector_item *items;
    sgc_vector_pair *pairs;
    int32_t *values;
    size_t item_count, pair_count, value_count, call_count, tick_count;
} sgc_vector;

/* Checks all but the set and call items, which only a running model can judge. */
sgc_vector *sgc_vector_read(const char *path, sgc_error *error);
void sgc_vector_free(sgc_vector *vector);

/* The model's inputs and then its outputs, as one list. */
size_t sgc_vector_port_count(const sgc_model_info *info);
const sgc_port *sgc_vector_port(const sgc_model_info *info, size_t index);

/* Fails unless every port carries whole numbers of 32 bits. */
bool sgc_vector_suits(const sgc_model_info *info, sgc_error *error);

/* Whether `model "PATH"` would be read back as this path. */
bool sgc_vector_can_name(const char *path, sgc_error *error);

#endif

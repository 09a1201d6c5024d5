/* A network from the inside. */
#ifndef SGC_NETWORK_PARTS_H
#define SGC_NETWORK_PARTS_H

#include "3_math/network/network.h"

/* Consecutive products of the network's. */
typedef struct {
    size_t first, count;
} sgc_products;

typedef enum {
    SGC_SIGNAL_CONSTANT, /* 1 */
    SGC_SIGNAL_HELD,
    SGC_SIGNAL_STATE,
    SGC_SIGNAL_ANALOG,
    SGC_SIGNAL_DELAYED,
    SGC_SIGNAL_STIMULUS /* any function of time */
} sgc_signal_kind;

typedef struct {
    sgc_signal_kind kind;
    sgc_products definition; /* of a continuous or a delayed cell */
    sgc_ratio delay;
    size_t assignment_count, assignment; /* of a held cell: how many it has, and the last */
} sgc_cell_entry;

typedef enum { SGC_ASSIGN_SUM, SGC_ASSIGN_ERROR, SGC_ASSIGN_OPAQUE } sgc_assignment_kind;

typedef struct {
    sgc_assignment_kind kind;
    sgc_clock clock;
    sgc_cell cell;
    sgc_products operands;
    sgc_rounding_error error;
    double value;     /* of an opaque one; of a sum, the rms of the noise that noise.h adds */
    size_t text;      /* the place of an error, or the reason of an opaque one */
    sgc_product once; /* what an error's first tick adds, unless its weight is 0 */
} sgc_assignment;

typedef struct {
    sgc_cell guarded, cell;
    sgc_limit limit;
    size_t place;
} sgc_limit_entry;

typedef struct {
    sgc_cell cell;
    size_t sentence;
} sgc_omission;

typedef struct {
    sgc_cell cell;
    double *value;
} sgc_operating_value;

/* The cells from `first` up to `end` are those of one part of the chain. A span comes before any that holds it. */
typedef struct {
    sgc_cell first, end;
    size_t name, type; /* texts */
    int bits;
    bool holds_stages;
} sgc_span;

struct sgc_network {
    sgc_cell_entry *cells;
    sgc_product *products;
    sgc_assignment *assignments;
    sgc_limit_entry *limits;
    sgc_omission *omissions;
    sgc_operating_value *operating;
    sgc_span *spans;
    size_t span_count;
    char *texts; /* one after another, each with its 0. The indices above point here */
    size_t cell_count, product_count, assignment_count, limit_count, omission_count, operating_count, text_size;
    double most_summing; /* products, for one bound or one safe range */
    bool failed;
    sgc_error failure;
};

static inline const char *sgc_network_text(const sgc_network *network, size_t at)
{
    return network->texts + at;
}

/* NULL unless the cell is held and has exactly one. */
static inline const sgc_assignment *sgc_only_assignment(const sgc_network *network, sgc_cell cell)
{
    const sgc_cell_entry *entry = &network->cells[cell];
    return entry->kind == SGC_SIGNAL_HELD && entry->assignment_count == 1 ? &network->assignments[entry->assignment]
                                                                          : NULL;
}

sgc_cell sgc_network_cell(sgc_network *network, sgc_signal_kind kind);

/* A part of the chain, as a diagram shows it. */
typedef struct {
    const char *name, *type;
    int bits;          /* of its output; 0 if that is no whole number */
    bool holds_stages; /* it is a device, whose own cells are the wires between its parts */
} sgc_stage_label;

/* Names the cells from `first` on. No analysis depends on it. */
void sgc_network_name_cells(sgc_network *network, sgc_cell first, sgc_stage_label label);

/* The width that holds every step from low to high; 0 if there is no end to them. */
int sgc_bits_between(double low, double high, double step);

/* To an earlier place in their order. */
void sgc_network_move_last_assignment(sgc_network *network, size_t to);

/* Makes a cell `gain` times what it was plus the stimulus, and gives a cell that has what it was. The cell is analog,
 * or has one assignment.
 */
sgc_cell sgc_network_inject(sgc_network *network, sgc_cell cell, double gain, sgc_cell stimulus);

#endif

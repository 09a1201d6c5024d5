/* What a subject is made of, as named texts: its models, settings, wiring, timed changes and coefficients. */
#ifndef SGC_BASELINE_INVENTORY_H
#define SGC_BASELINE_INVENTORY_H

#include "1_base/texts.h"
#include "5_scenarios/graph/scenario.h"

/* All zero is an empty one. Of two items with one name, the later holds. */
typedef struct {
    sgc_texts names, values;
} sgc_inventory;

/* A file stands by its name and a checksum of its bytes, so that its folder makes no difference. */
bool sgc_inventory_take(sgc_inventory *inventory, const sgc_scenario *scenario, sgc_error *error);

/* A lack of memory is remembered for sgc_inventory_check. */
void sgc_inventory_add_numbers(sgc_inventory *inventory, const char *kind, const char *name, const double *numbers,
                               size_t count);
bool sgc_inventory_check(const sgc_inventory *inventory, sgc_error *error);

/* NULL if there is no such item. */
const char *sgc_inventory_value(const sgc_inventory *inventory, const char *name);

void sgc_inventory_clear(sgc_inventory *inventory);

/* A path, or a place in a file, without its folders. */
const char *sgc_file_name_of(const char *path);

#endif

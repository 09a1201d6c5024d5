/* Which column of golden data serves which port. */
#ifndef SGC_VECTORS_GOLDEN_COLUMNS_H
#define SGC_VECTORS_GOLDEN_COLUMNS_H

#include "7_analyses/vectors/golden_data.h"

/* Gives a port the column of this name. With NULL, that of its own name, or the file's only one. */
bool sgc_golden_take_column(sgc_golden_data *data, size_t port, const sgc_golden_file *file, const char *name,
                            sgc_error *error);

/* Gives a table's columns to the ports that have none: by name, or else by position where that is unambiguous. */
bool sgc_golden_take_table(sgc_golden_data *data, const sgc_golden_file *table, sgc_error *error);

/* Fails unless every input and at least one output has values. Other outputs are listed as unchecked. */
bool sgc_golden_check_ports(sgc_golden_data *data, sgc_error *error);

#endif

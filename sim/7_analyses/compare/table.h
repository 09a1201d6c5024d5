/* Every compared tick as a row of CSV. The file appears whole or not at all. */
#ifndef SGC_COMPARE_TABLE_H
#define SGC_COMPARE_TABLE_H

#include "1_base/output.h"
#include "7_analyses/compare/watch.h"

/* The caller opens, commits and closes the output. The rest starts as zero. */
typedef struct {
    sgc_output *output;
    const sgc_pair *pair;
    double hz; /* 0 without a column of times */
} sgc_compare_table;

sgc_compare_watcher sgc_compare_table_watcher(sgc_compare_table *table);

#endif

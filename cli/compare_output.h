/* The file of compare -o: a figure or a table. */
#ifndef CLI_COMPARE_OUTPUT_H
#define CLI_COMPARE_OUTPUT_H

#include "compare_record.h"

#include "7_analyses/compare/table.h"

/* The path may be NULL, and the rest starts as zero. */
typedef struct {
    const char *path;
    const sgc_compare_options *options;
    sgc_compare_watcher watcher; /* to be given to the comparison */
    sgc_compare_table table;
    sgc_compare_record record;
} compare_output;

bool open_compare_output(compare_output *output, const sgc_compare_options *options, sgc_error *error);
bool commit_compare_output(compare_output *output, const sgc_comparison *comparison, sgc_error *error);
void close_compare_output(compare_output *output);

#endif

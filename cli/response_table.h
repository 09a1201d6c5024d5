/* The figures of several subjects in one table, with a row for each subject. */
#ifndef CLI_RESPONSE_TABLE_H
#define CLI_RESPONSE_TABLE_H

#include "response_set.h"

void print_response_table(const sgc_response_set *set);

/* As CSV, under the keys of the JSON. */
bool save_response_table(const sgc_response_set *set, const char *path, sgc_error *error);

#endif

/* The rules for the files that a command writes. */
#ifndef CLI_OUTPUTS_H
#define CLI_OUTPUTS_H

#include "verb.h"

extern const option force_option;

/* Declares the command line's files to the guard. Fails if two of them clash, or if an output cannot be written or
 * would break into the JSON.
 */
bool declare_files(const arguments *given, sgc_error *error);

/* For a vector or scenario, which its owner may have edited: fails if it exists, unless --force was given. */
bool may_replace(const char *path, const arguments *given, sgc_error *error);

/* Checks the ending, and gnuplot. NULL passes. */
bool check_figure_path(const char *path, sgc_error *error);

#endif

/* Which file .include or .lib means, and whether it may be read. */
#ifndef SGC_CIRCUIT_INCLUDE_H
#define SGC_CIRCUIT_INCLUDE_H

#include "1_base/limit.h"
#include "4_models/circuit/symbols.h"

enum {
    SGC_DEEPEST_INCLUDE = 16,
    SGC_MOST_INCLUDES = SGC_LIMIT(1000, 20),
    SGC_MOST_INCLUDED_BYTES = 64 << 20,
};

typedef struct {
    const char *written; /* the path, with "/" for each backslash */
    const char *section; /* or NULL */
    char *path;          /* where the file is, or else where it would be; the caller frees it */
    bool found;
    bool by_name; /* it was found beside the including file, and not in the folder that is written */
} sgc_include;

/* Takes apart what follows the keyword, which it changes and points into. */
bool sgc_include_parse(sgc_include *include, char *text, bool library, sgc_error *error);

/* Looks for the file from the one that names it. Finding none is no failure. */
bool sgc_include_find(sgc_include *include, const char *from, sgc_error *error);

/* The last part of the path. */
const char *sgc_include_name(const sgc_include *include);

/* What has been included. All zero at first; the caller clears `files`. */
typedef struct {
    sgc_symbols files; /* by device, inode and section */
    const char *open[SGC_DEEPEST_INCLUDE];
    size_t depth, count;
    uint64_t bytes;
} sgc_includes;

/* Takes note of the netlist itself, which counts towards no limit. */
bool sgc_includes_begin(sgc_includes *includes, const char *path, sgc_error *error);

/* Refuses a cycle, and what passes a limit. `fresh` is false if the subcircuit has had the file already. If it is true,
 * the caller reads the file and then leaves it.
 */
bool sgc_includes_enter(sgc_includes *includes, const sgc_include *include, int subcircuit, bool *fresh,
                        sgc_error *error);
bool sgc_includes_leave(sgc_includes *includes, int subcircuit, sgc_error *error);

#endif

/* A design review in one self-contained HTML file. docs/report.md describes it. */
#ifndef SIGCHAIN_REPORT_H
#define SIGCHAIN_REPORT_H

#include <sigchain/scenario.h>

SGC_BEGIN_DECLS

typedef struct {
    const sgc_scenario *const *subjects; /* what is reviewed; without any, every block, and the example scenarios */
    size_t subject_count;
    const char *const *vectors; /* files of vectors, which are replayed and count as subjects */
    size_t vector_count;
    const char *command; /* that made the report, for its heading; may be NULL */
    sgc_reserved reserved;
} sgc_report_options;

typedef struct {
    size_t passed, failed, skipped;
} sgc_report_counts;

/* Checks, measures and writes. A check that fails is a result, and is counted in `counts`. It needs gnuplot.
 * The file appears whole or not at all. `options` and `counts` may be NULL.
 */
bool sgc_report_save(const sgc_report_options *options, const char *path, sgc_report_counts *counts, sgc_error *error);

SGC_END_DECLS

#endif

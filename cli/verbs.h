/* The verbs, each defined in the file of its name, in the order of the help. */
#ifndef CLI_VERBS_H
#define CLI_VERBS_H

#include "verb.h"

// clang-format off
#define VERBS(X) \
    X(list) X(run) X(verify) X(prove) X(design) X(record) X(bode) X(step) X(nyquist) \
    X(poles) X(spectrum) X(sweep) X(report) X(bench) X(serve) X(compare) X(inspect) X(export)
// clang-format on

#define DECLARE_VERB(name) extern const verb name##_verb;
VERBS(DECLARE_VERB)
DECLARE_VERB(design_sos)
DECLARE_VERB(design_fir)
DECLARE_VERB(design_cic)
DECLARE_VERB(design_pid)

#endif

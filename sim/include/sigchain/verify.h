/* Checks models against golden vectors, with no tolerance, and against their floating-point references, within a
 * derived bound. docs/vectors.md describes both, and the format of a vector. Checks scenarios against their
 * expectations, which docs/scenarios.md describes.
 */
#ifndef SIGCHAIN_VERIFY_H
#define SIGCHAIN_VERIFY_H

#include <sigchain/scenario.h>
#include <sigchain/target.h>

SGC_BEGIN_DECLS

typedef struct sgc_verification sgc_verification;

typedef enum { SGC_CHECK_VECTOR, SGC_CHECK_REFERENCE, SGC_CHECK_SCENARIO, SGC_CHECK_DESIGN } sgc_check_kind;
typedef enum { SGC_VERDICT_PASSED, SGC_VERDICT_FAILED, SGC_VERDICT_SKIPPED } sgc_verdict;

typedef struct {
    sgc_check_kind kind;
    sgc_verdict verdict;
    const char *model; /* or a scenario's name */
    /* A vector's path; an expectation; for a reference, the settings that differ from the defaults, or "defaults",
     * and for a device its two points too. */
    const char *name;
    const char *message; /* why it failed or was skipped, perhaps in several lines; "" if it passed */
    const char *origin;  /* of a vector: "oracle", "manual" or "recording"; otherwise "" */
    uint64_t ticks;      /* that were compared */
    double error,
        bound; /* of a reference check that ran: the worst error and its bound, in LSB or a terminal's unit; or NaN */
    double measured; /* of an expectation, in the unit of what it is about; of a design, the deviation in %; or NaN */
} sgc_check;

typedef struct {
    const char *const *paths; /* files, and folders to search for vectors and scenarios */
    size_t path_count;
    const sgc_scenario *const *scenarios; /* without these and paths, what ships with the library is checked */
    size_t scenario_count;
    bool no_examples;  /* of what ships, leave out the example scenarios */
    bool no_reference; /* leave out the reference checks */
    /* With a name, the vectors and each scenario's exported firmware run there, and nothing else is checked. "all" is
     * each target in turn. */
    sgc_target_options target;
    /* A check that would be skipped fails. So does a part of a scenario that its run did not reach. */
    bool strict;
    uint64_t reserved[7]; /* what is left of an sgc_reserved */
} sgc_verify_options;

/* Runs every check. A check that fails is a result; a malformed file, or a path that holds none, is an error.
 * `options` may be NULL.
 */
sgc_verification *sgc_verify(const sgc_verify_options *options, sgc_error *error);
void sgc_verification_free(sgc_verification *verification);

/* The checks, those against references last, and NULL past the last. */
const sgc_check *sgc_verification_check(const sgc_verification *verification, size_t index);

size_t sgc_verification_count(const sgc_verification *verification, sgc_verdict verdict);

/* What the runs warned of, and what was not exercised, one sentence for each index, and NULL past the last. */
const char *sgc_verification_note(const sgc_verification *verification, size_t index);

/* Writes the checks as JUnit XML. The file appears whole or not at all. */
bool sgc_verification_save_junit(const sgc_verification *verification, const char *path, sgc_error *error);

SGC_END_DECLS

#endif

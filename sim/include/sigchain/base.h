/* What every part of the host library shares.
 *
 * A function that can fail takes an sgc_error last, returns false or NULL, and leaves a message there.
 * The library neither prints nor exits. An object belongs to its caller until the matching _free or _close, which
 * accept NULL. Distinct objects may be used from distinct threads; one object may not.
 */
#ifndef SIGCHAIN_BASE_H
#define SIGCHAIN_BASE_H

#include <sigchain/block.h>

#include <stdbool.h>

SGC_BEGIN_DECLS

/* The place (FILE:LINE where there is one), the cause, and the mend if one is known. */
typedef struct {
    char message[1024];
} sgc_error;

/* After a failure: 0 for bad input, or the errno of the system call that failed, which is ENOMEM for an allocation.
 * It is kept behind the message's NUL, so copy an error whole.
 */
int sgc_error_errno(const sgc_error *error);

/* Ends each struct that a caller allocates and a later release may extend. New members take their place from it, so
 * that the struct keeps its size. Leave it zero.
 */
typedef struct {
    uint64_t words[8];
} sgc_reserved;

/* The answer of whatever yields one item at a time. */
typedef enum { SGC_FAILED = -1, SGC_END = 0, SGC_MORE = 1 } sgc_next;

/* An exact time in seconds or rate in hertz: num/den in lowest terms, with den > 0. */
typedef struct {
    int64_t num, den;
} sgc_ratio;

/* An input or output of a model, or a column of a trace. */
typedef struct {
    const char *name;
    const char *unit; /* "counts", "V", "mA", "0.01 %"; "" if there is none */
    bool integer;     /* it carries whole numbers only */
    double min, max;  /* what it can carry; infinite if there is no limit */
} sgc_port;

/* "MAJOR.MINOR.PATCH" */
const char *sgc_version(void);

SGC_END_DECLS

#endif

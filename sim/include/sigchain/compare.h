/* Holds two models against each other, or a model against a capture from a real module. docs/compare.md tells how. */
#ifndef SIGCHAIN_COMPARE_H
#define SIGCHAIN_COMPARE_H

#include <sigchain/base.h>

SGC_BEGIN_DECLS

typedef struct sgc_comparison sgc_comparison;

/* Texts as on the command line. All but the sides may be left zero. */
typedef struct {
    const char *sides[2];        /* a and b: each a model, a user's C file or shared object, or a capture */
    const char *dcf;             /* for each side that is a CANopen device, before the settings; or NULL */
    const char *const *settings; /* "KEY=VALUE" for each side that has the setting; "a.KEY=VALUE" for one */
    size_t setting_count;
    const char *const *sources; /* "PORT=SOURCE", by either side's name for the port */
    size_t source_count;
    const char *const *probes; /* what to compare in place of the outputs: "NAME", or "NAME_IN_A=NAME_IN_B" */
    size_t probe_count;
    const char *input, *hints, *rate, *duration;
    double scale;
    double tolerance; /* the largest error that is no difference, in the outputs' unit */
    uint32_t seed;    /* of the noise among the hostile inputs */
    uint64_t skip;    /* ticks at the start of a capture that are left out */
    bool delay_given; /* otherwise a capture's delay is searched */
    int64_t delay;
    bool safe;            /* keep the hostile inputs where neither side saturates or overflows */
    uint64_t reserved[7]; /* what is left of an sgc_reserved */
} sgc_compare_options;

/* An error is b's value less a's. The figures are taken over all compared outputs together. */
typedef struct {
    uint64_t samples, differing; /* ticks; and those with an error beyond the tolerance */
    double max_error, mean_error, rms_error;
    /* Where `differing` is not 0: */
    uint64_t first_difference; /* from 0: a tick of the capture, or of all the inputs one after another */
    size_t output;             /* the first that differs there */
    double values[2];          /* its value on each side */
} sgc_comparison_errors;

/* An input from power-on, at whose last tick, and no earlier, the two sides differ. */
typedef struct {
    size_t ticks;       /* 0 if there is none */
    const double *rows; /* for each tick: the inputs, the outputs of a, and those of b */
    const char *origin; /* the input that it was shrunk from: "largest steps" */
    size_t origin_ticks;
} sgc_comparison_witness;

/* How the model does against the capture with one of its rounding modes. */
typedef struct {
    const char *mode;
    sgc_comparison_errors errors;
} sgc_rounding_fit;

typedef enum { SGC_ON_HOSTILE_INPUTS, SGC_ON_GIVEN_INPUTS, SGC_ON_CAPTURE } sgc_comparison_kind;

typedef struct {
    sgc_comparison_kind kind;
    const char *const *inputs, *const *outputs[2]; /* names; those of the outputs as each side has them */
    size_t input_count, output_count;
    sgc_comparison_errors errors;
    size_t sequences; /* hostile inputs, each from power-on */
    sgc_comparison_witness witness;

    int64_t delay;                     /* ticks by which the capture lags the model, or b lags a if both are captures */
    double delay_s;                    /* NaN if no clock is known */
    const sgc_rounding_fit *roundings; /* the least RMS error first. None if the model has no such setting */
    size_t rounding_count;
} sgc_comparison_info;

/* A difference is a result. A side that cannot be run, or a user's code that crashes, is an error. */
sgc_comparison *sgc_compare(const sgc_compare_options *options, sgc_error *error);
void sgc_comparison_free(sgc_comparison *comparison);

/* Valid until the comparison is freed. NULL for NULL. */
const sgc_comparison_info *sgc_comparison_describe(const sgc_comparison *comparison);

/* What the user should know, one sentence for each index, and NULL past the last. */
const char *sgc_comparison_note(const sgc_comparison *comparison, size_t index);

/* Writes the witness, whole or not at all. A .csv holds its rows. A .vec holds the side under test to the outputs of
 * the other; under test is a, unless only b is a user's code.
 */
bool sgc_comparison_save_witness(const sgc_comparison *comparison, const char *path, sgc_error *error);

SGC_END_DECLS

#endif

/* One model from the catalogue, stepped by its caller. <sigchain/simulation.h> adds sources and time. */
#ifndef SIGCHAIN_MODEL_H
#define SIGCHAIN_MODEL_H

#include <sigchain/base.h>

SGC_BEGIN_DECLS

typedef struct sgc_model sgc_model;

/* Which arithmetic a model runs. The first two differ by the error of the arithmetic, the last two by that of the
 * coefficients.
 */
typedef enum {
    SGC_FIXED,     /* the firmware's own code */
    SGC_REFERENCE, /* the formula in double, with the coefficients that the firmware stores */
    SGC_IDEAL      /* the formula in double, with the coefficients of the design before rounding */
} sgc_variant;

typedef enum {
    SGC_INTEGER,
    SGC_CHOICE,
    SGC_REAL,
    SGC_DURATION, /* an exact time in seconds */
    SGC_TEXT,
    SGC_PATH,        /* in a scenario file, relative to that file */
    SGC_INTEGER_LIST /* whole numbers of 32 bits with spaces between them: "1 2 1" */
} sgc_setting_kind;

typedef struct {
    const char *name;
    sgc_setting_kind kind;
    double min, max;            /* of a number, or of each in a list */
    const char *initial;        /* the default, as a user would type it */
    const char *unit;           /* "" if there is none */
    const char *help;           /* one line */
    const char *const *choices; /* of a choice; ends with NULL */
} sgc_setting;

/* What a model is. */
typedef struct {
    const char *name;
    const char *summary; /* one line */
    const sgc_setting *settings;
    size_t setting_count;
    const sgc_port *inputs;
    size_t input_count;
    const sgc_port *outputs;
    size_t output_count;
} sgc_model_info;

/* The name of each model in the catalogue, and NULL past the last. */
const char *sgc_catalogue_name(size_t index);

/* A model at power-on with its default settings. A name that ends in .c, .cpp, .cc, .cxx or .so is the path of a user's
 * own firmware, which is compiled and then run in a child process. Its other variants come from reading its source, and
 * run the code where that gives none.
 */
sgc_model *sgc_model_new(const char *name, sgc_variant variant, sgc_error *error);

/* A model at power-on with the settings and rate of another. */
sgc_model *sgc_model_twin(const sgc_model *model, sgc_variant variant, sgc_error *error);

void sgc_model_free(sgc_model *model);

/* The ports of a block with a `width` follow the one that was last set, and its description ends with the model. */
const sgc_model_info *sgc_model_describe(const sgc_model *model);

/* Checks one setting's range and notes it. It takes effect with the next sgc_model_apply.
 * A device also takes its objects, by name or as INDEX.SUB, which are written in the order given.
 */
bool sgc_model_set(sgc_model *model, const char *key, const char *value, sgc_error *error);

/* Sets the clock of a model whose settings do not. It takes effect with the next sgc_model_apply. */
bool sgc_model_set_rate(sgc_model *model, sgc_ratio hz, sgc_error *error);

/* Puts the pending settings into effect together: at power-on before the first step or call, and afterwards as a change
 * while running. If they are refused, the model goes on with those it had.
 */
bool sgc_model_apply(sgc_model *model, sgc_error *error);

/* The value in effect of info->settings[index], as a user would type it. Valid until the next sgc_model_apply. */
const char *sgc_model_setting(const sgc_model *model, size_t index);

/* Ticks a second. */
sgc_ratio sgc_model_rate(const sgc_model *model);

/* Back to power-on. The settings stay. */
bool sgc_model_reset(sgc_model *model, sgc_error *error);

/* One tick. The caller keeps each input to what its port can carry.
 * A continuous model or a device needs the time of a simulation; here its outputs are NaN.
 */
void sgc_model_step(sgc_model *model, const double *in, double *out);

/* Many ticks, with a row of `in` and one of `out` for each. Where a step gives NaN, this fails and tells why: the model
 * needs a simulation, has grown past all bounds, or is a user's own code that has failed. It refuses an input that
 * does not fit its port.
 */
bool sgc_model_run(sgc_model *model, const double *in, double *out, size_t ticks, sgc_error *error);

/* Calls one of the model's other functions, such as a PID's "preset". `result` is 0 if it returns nothing, and may be
 * NULL. */
bool sgc_model_call(sgc_model *model, const char *name, const int32_t *arguments, size_t count, int32_t *result,
                    sgc_error *error);

SGC_END_DECLS

#endif

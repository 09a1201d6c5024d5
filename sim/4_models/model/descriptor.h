/* The one interface through which the simulator sees every model. docs/adding-a-block.md walks through it. */
#ifndef SGC_MODEL_DESCRIPTOR_H
#define SGC_MODEL_DESCRIPTOR_H

#include "1_base/error.h"
#include "1_base/notes.h"
#include "3_math/systems/cascade.h"
#include "3_math/systems/iir.h"
#include "3_math/systems/polynomial.h"
#include "3_math/systems/system.h"
#include "4_models/bindings/binding.h"
#include "4_models/model/bound.h"
#include "4_models/model/journal.h"
#include "4_models/model/linearise.h"
#include "4_models/model/pid_law.h"
#include "4_models/model/range.h"
#include "4_models/model/weighted_sum.h"

#include <sigchain/model.h>

#include <complex.h>

enum { SGC_MOST_PORTS = 64, SGC_MOST_BOUND_SETTINGS = 64, SGC_MOST_CLOCKS = 4 };

/* A model's behaviour in double, on model->state. For a block this is its reference. Each function may be missing. */
typedef struct {
    size_t size; /* of the state, which is all zero before it is first configured */
    /* At power-on and for a change while running, with settings that the firmware has accepted. */
    void (*configure)(sgc_model *model);
    /* The same for a model without a binding, which may refuse and then stays as it was. It must accept its defaults.
     */
    bool (*prepare)(sgc_model *model, sgc_error *error);
    void (*release)(sgc_model *model); /* frees what the state holds */
    /* Before a run: fails if a setting that has no useful default is still missing. */
    bool (*check)(const sgc_model *model, sgc_error *error);
    /* Adds what the user should know of a model that is ready to run, in whole sentences. */
    void (*notes)(const sgc_model *model, sgc_notes *notes);

    /* At each tick of any of its clocks, which model->due tells. `out` still holds the outputs of the tick before. */
    void (*step)(sgc_model *model, const double *in, double *out);
    /* In place of a step, for a model that can fail. */
    bool (*run)(sgc_model *model, const double *in, double *out, size_t ticks, sgc_error *error);
    void (*call)(sgc_model *model, size_t call, const int32_t *arguments); /* numbered as in the binding */
    /* For a model whose prepare has set `delayed`: the outputs of the tick that is due, before its step. */
    void (*announce)(sgc_model *model, double *out);
    /* In place of a step, for a continuous model that is not `linear`: moves on by dt seconds, in which each input goes
     * in a straight line from `from` to `to`. It is called at every instant of the simulation, so at least at each tick
     * of its own clocks, and first with dt = 0. Equal intervals give the very same dt.
     */
    bool (*advance)(sgc_model *model, const double *from, const double *to, double dt, double *out, sgc_error *error);
} sgc_behaviour;

/* A value in a device's dictionary. */
typedef struct {
    uint32_t handle;
    sgc_port port; /* with a constant name, or none */
    bool writable;
} sgc_object;

typedef struct {
    char *key, *value;
} sgc_write;

typedef struct {
    /* By name or as INDEX.SUB. The error may suggest one of the model's settings or ports too. */
    bool (*takes)(const sgc_model *model, const char *name, sgc_error *error);
    /* The same for a number, which can be probed. */
    bool (*find)(const sgc_model *model, const char *name, sgc_object *object, sgc_error *error);
    double (*read)(const sgc_model *model, uint32_t handle);
    /* Whether the floating-point twin has its own value of it, or needs none since it is a setting. */
    bool (*has_reference)(const sgc_model *twin, uint32_t handle);
    /* For an object that a source or a wire drives. The value lies in its port's range. */
    bool (*write)(sgc_model *model, uint32_t handle, double value, sgc_error *error);
    /* After prepare: starts from the factory's state with these settings stored. An error quotes the one refused. */
    bool (*power_on)(sgc_model *model, const sgc_write *writes, size_t count, sgc_error *error);
    bool (*change)(sgc_model *model, const sgc_write *write, sgc_error *error); /* while running */
} sgc_objects;

/* Where a model is linear, so that its response can be measured there. */
typedef struct {
    double rest;      /* every input rests here */
    double swing;     /* and may move this far from there; 0: as far as its port allows */
    double low, high; /* the output is clipped at these */
    bool preset;      /* a "preset" call puts the output midway between them first */
    double dead_band; /* inputs nearer to rest than this are ignored */
} sgc_linear_region;

/* An output at rest under a constant input, and its distance from the real-valued one. */
typedef struct {
    double distance;
    int32_t x, y;
    bool exhaustive; /* it was found by trying every input, and not by a formula */
} sgc_rest;

/* What a device makes of an input terminal, as it is set. */
typedef struct {
    const char *value; /* the object that holds its process value: "6401.1" */
    double low, high;  /* the measuring range, in the terminal's unit */
} sgc_input_channel;

typedef enum {
    SGC_KIND_BLOCK = 1, /* firmware from models/blocks, with a reference */
    SGC_KIND_CORE,      /* the firmware of a device, alone */
    SGC_KIND_PROGRAM,   /* a user's own firmware */
    SGC_KIND_DEVICE,    /* a core between its converters and filters */
    SGC_KIND_PLANT      /* what exists in floating point only: a process, a converter or a circuit */
} sgc_kind;

struct sgc_descriptor;

/* Of a block, a core and a program. */
typedef struct {
    const sgc_binding *binding;        /* of a block or a core: sgc_NAME_binding, which calls sgc_NAME_step */
    const char *step_name;             /* if it calls another function than that */
    const struct sgc_program *program; /* of a program: programs/program.h */
    /* A program's descriptor lasts while a model uses it. */
    void (*count_user)(const struct sgc_descriptor *descriptor, bool one_more);
    bool needs_32_bits; /* it is too large for an 8-bit target */
    /* For timing a model whose defaults pass the input through: key, value, key, value, ..., NULL. */
    const char *const *bench_settings;
} sgc_firmware_part;

/* Of a device. */
typedef struct {
    const sgc_objects *objects;
    const struct sgc_shell *shell; /* devices/shell.h */
    const char *core;              /* the model that is its firmware */
    int64_t row_rate_hz;           /* of a sparse run, if a row for each tick is too many; or 0 */
    unsigned sampling_clocks; /* a bit for each clock at whose ticks the inputs are read; 0: all. They hold between */
    /* Makes a continuous model with one input and output, which stands between a terminal and the step's `in` or `out`.
     * `port` counts the inputs and then the outputs. The caller frees the filter, which stays NULL if there is none.
     */
    bool (*port_filter)(const sgc_model *model, size_t port, sgc_model **filter, sgc_error *error);
    /* For terminals whose quantity depends on the objects. `port` counts likewise. */
    const char *(*port_unit)(const sgc_model *model, size_t port);
    /* By default a response is measured from the terminal to this value, about the middle of this range. */
    sgc_input_channel (*input_channel)(const sgc_model *model, size_t input);
} sgc_device_part;

/* What a model knows of its own response. A missing function means that this is not known. */
typedef struct {
    bool (*linearise)(sgc_model *model, const sgc_linear_site *site, sgc_error *error); /* linearise.h */
    /* That depends on where its signals have come to, as for a table, so a scenario is first run to its end. */
    bool follows_signals;

    /* The model between its limits, from every input to every output, on its clock. The caller clears the system. */
    bool (*system)(const sgc_model *model, sgc_variant variant, sgc_system *system, sgc_error *error);
    bool has_ideal;                                      /* the stored coefficients are rounded from a design */
    sgc_linear_region (*region)(const sgc_model *model); /* by default around 0, and the port's range */

    /* For every linear plant, and for a mean, which is too long for a system: the response from the first input to the
     * first output, dead time included. At 0 Hz it may be infinite. False if it cannot be computed.
     */
    bool (*transfer)(const sgc_model *model, double hz, double complex *response, sgc_error *error);
    /* A plant's poles and then its zeros in rad/s, as log(z)/period if it is sampled, without those at z = 0. There is
     * room for 2 * SGC_MOST_ORDER + 2. Those of a held plant's system would have lost its fastest poles.
     */
    bool (*roots)(const sgc_model *model, double complex *roots, size_t *poles, size_t *zeros, sgc_error *error);
} sgc_linear_part;

/* What a block declares itself to be, and so how `prove` argues. Each needs the functions that are named. */
typedef enum {
    SGC_PROOF_NONE,
    SGC_PROOF_IIR,         /* iir */
    SGC_PROOF_PID,         /* pid, and the linear part's region */
    SGC_PROOF_MEAN,        /* window, bound and range. It feeds no output back, and so is stable */
    SGC_PROOF_STATELESS,   /* bound and range. Its output depends on this tick's input alone */
    SGC_PROOF_CASCADE,     /* cascade, bound and range */
    SGC_PROOF_WEIGHTED_SUM /* weighted_sum, bound and range */
} sgc_proof_method;

/* What a block knows of its own arithmetic. A missing function means that this is not known. */
typedef struct {
    sgc_proof_method method;
    sgc_iir (*iir)(const sgc_model *model, sgc_variant variant); /* sgc_model_iir adds the ports' ranges */
    sgc_pid_law (*pid)(const sgc_model *model, sgc_variant variant);
    sgc_cascade (*cascade)(const sgc_model *model);
    sgc_weighted_sum (*weighted_sum)(const sgc_model *model);
    uint64_t (*window)(const sgc_model *model); /* how many inputs a mean takes */
    sgc_error_bound (*bound)(const sgc_model *model, uint64_t ticks);
    sgc_range (*range)(const sgc_model *model); /* also of an IIR filter that forms another sum than its formula's */
    /* The last output before it was rounded, of an IIR filter with fraction bits, from the binding's instance. */
    int32_t (*fed_back)(const void *instance);
    const struct sgc_lane_kernel *lanes; /* of an IIR filter that may have limit cycles: lanes/lanes.h */
    /* The farthest rest of a filter that can have none. Its input leads there from power-on. */
    sgc_rest (*rest)(const sgc_model *model);
} sgc_proof_part;

/* How many elements a list takes. */
typedef struct {
    size_t fewest, most;
} sgc_list_length;

typedef struct sgc_descriptor {
    sgc_model_info info;
    sgc_kind kind;
    sgc_behaviour behaviour;
    int64_t rate_hz;                     /* the default clock, or 0 if period_setting gives it */
    const char *period_setting;          /* the name of a setting: whole ms, or a real number of s */
    size_t optional_inputs;              /* so many of the last inputs are 0 unless something drives them */
    const char *const *power_on_only;    /* settings that cannot change while running; ends with NULL */
    const sgc_list_length *list_lengths; /* by the setting's index; NULL: each list takes 1..SGC_MOST_LIST_ELEMENTS */
    /* Points `info` to other constant ports of the same names, for the value of the setting `width`. */
    void (*fit_ports)(sgc_model_info *info, int width);

    /* The kind tells which of the first two it has. A part that it lacks is all zero. */
    sgc_firmware_part firmware;
    sgc_device_part device;
    sgc_linear_part linear;
    sgc_proof_part proof;
} sgc_descriptor;

/* A setting's value: a choice is its index. */
typedef struct {
    double number;
    sgc_ratio exact;   /* of a duration */
    int32_t *elements; /* of a list */
    size_t length;
    char *text;  /* in its usual spelling */
    char *typed; /* "KEY=VALUE" as the user wrote it, or NULL for a default */
} sgc_value;

struct sgc_model {
    const sgc_descriptor *descriptor;
    sgc_model_info fitted; /* what sgc_model_describe gives, if the descriptor has `fit_ports` */
    sgc_variant variant;
    sgc_value *values, *pending; /* in effect, and waiting for sgc_model_apply, where `text` is not NULL */
    sgc_ratio rate, pending_rate;
    sgc_write *writes; /* to objects: those of power-on, and after them those that wait for sgc_model_apply */
    size_t write_count, applied_count;
    void *instance; /* the binding's. Every variant configures it, so that all refuse the same settings */
    void *state;    /* the behaviour's */
    /* Its inputs and then its outputs at the last step of a floating-point variant: where it is linearised. */
    double *operating;
    sgc_journal *journal; /* if not NULL, it notes all that the binding is told */

    /* The behaviour's prepare may set these. */
    sgc_ratio
        clocks[SGC_MOST_CLOCKS]; /* in Hz, up to the first with a num of 0. A first one takes the place of `rate` */
    const sgc_system *linear;    /* it is continuous and linear, with one input and output, and is never stepped */
    double dead_time_s;          /* that its transfer includes */
    double span_s;               /* how far its taps reach back, if they are too many for their roots to be known */
    size_t unknowns;             /* that its transfer solves for at each frequency, if they can be many */
    bool delayed;                /* its outputs do not depend on the inputs of the same tick */

    /* A simulation sets these. */
    bool running; /* a change of settings is no longer one of power-on */
    unsigned due; /* a bit for each clock that ticks now */
};

static inline double sgc_number(const sgc_model *model, size_t setting)
{
    return model->values[setting].number;
}

static inline const char *sgc_text(const sgc_model *model, size_t setting)
{
    return model->values[setting].text;
}

static inline sgc_kind sgc_kind_of(const sgc_model *model)
{
    return model->descriptor->kind;
}

static inline bool sgc_is_device(const sgc_model *model)
{
    return sgc_kind_of(model) == SGC_KIND_DEVICE;
}

static inline bool sgc_is_program(const sgc_model *model)
{
    return sgc_kind_of(model) == SGC_KIND_PROGRAM;
}

/* Firmware that this library links, and calls through a binding. */
static inline bool sgc_is_bound(const sgc_model *model)
{
    return sgc_kind_of(model) == SGC_KIND_BLOCK || sgc_kind_of(model) == SGC_KIND_CORE;
}

static inline bool sgc_is_firmware(const sgc_model *model)
{
    return sgc_is_bound(model) || sgc_is_program(model);
}

/* Whatever its settings. A program's depends on its source: programs/twin.h. */
static inline bool sgc_has_reference(const sgc_model *model)
{
    return sgc_kind_of(model) != SGC_KIND_CORE && !sgc_is_program(model);
}

static inline sgc_proof_method sgc_proof_method_of(const sgc_model *model)
{
    return model->descriptor->proof.method;
}

/* A block whose response is known without measuring it. */
static inline bool sgc_is_linear_block(const sgc_descriptor *descriptor)
{
    return descriptor->kind == SGC_KIND_BLOCK && (descriptor->linear.system || descriptor->linear.transfer);
}

static inline bool sgc_is_continuous(const sgc_model *model)
{
    return model->linear || model->descriptor->behaviour.advance;
}

/* Its clocks in Hz, of which the first is its rate, and how many there are. */
size_t sgc_model_clocks(const sgc_model *model, sgc_ratio *hz);

sgc_model *sgc_model_of(const sgc_descriptor *descriptor, sgc_variant variant, sgc_error *error);

/* A twin whose settings still wait for sgc_model_apply. */
sgc_model *sgc_model_as_pending(const sgc_model *model, sgc_variant variant, sgc_error *error);

/* An input, or after those an output, in the unit that it has once the pending settings are in effect. */
sgc_port sgc_model_port(const sgc_model *model, size_t port);

void sgc_model_operate_at(sgc_model *model, const double *in, const double *out);

/* Adds the notes of a model and of the filters at its ports. */
bool sgc_model_notes(const sgc_model *model, sgc_notes *notes, sgc_error *error);

/* Puts the model back to power-on, and notes that and all that follows in the journal. */
bool sgc_model_keep_journal(sgc_model *model, sgc_journal *journal, sgc_error *error);

/* Fills the members of an sgc_model_info from an array. */
#define SGC_SETTINGS(array) .settings = (array), .setting_count = SGC_COUNT(array)
#define SGC_INPUTS(array) .inputs = (array), .input_count = SGC_COUNT(array)
#define SGC_OUTPUTS(array) .outputs = (array), .output_count = SGC_COUNT(array)

#endif

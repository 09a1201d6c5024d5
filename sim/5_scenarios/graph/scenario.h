/* A scenario from the inside. */
#ifndef SGC_GRAPH_SCENARIO_H
#define SGC_GRAPH_SCENARIO_H

#include "1_base/notes.h"
#include "4_models/model/descriptor.h"

#include <sigchain/canopen.h>
#include <sigchain/scenario.h>

enum { SGC_MOST_MODELS = 1024 };

/* A setting among a device's communication objects. */
typedef struct {
    uint16_t index;
    uint8_t sub;
    uint32_t value;
    bool plus_node; /* the node's number is added to it */
    bool optional;  /* a DCF gave it, which also serves a device that is not on the bus */
} sgc_bus_write;

/* Each `place` below is the FILE:LINE that the item came from, or NULL. */

typedef struct {
    char *name;       /* "" for a model that was opened alone */
    sgc_model *model; /* never stepped. Its settings are pending, and simulations run twins of it */
    char *place;
    uint8_t node;              /* 0: it is not on the bus */
    uint8_t commissioned_node; /* the number in its DCF, or 0. It does not put it on the bus */
    sgc_bus_write *bus_writes; /* in the order given */
    size_t bus_write_count;
    char *eeprom; /* the file of its storage, or NULL */
} sgc_member;

typedef enum { SGC_POINT_INPUT, SGC_POINT_OUTPUT, SGC_POINT_OBJECT } sgc_point_kind;

typedef struct {
    size_t member;
    sgc_point_kind kind;
    uint32_t index; /* among the inputs or the outputs, or an object's handle */
    sgc_port port;
    bool drivable;
} sgc_point;

/* One term of what drives a point. */
typedef struct {
    double gain;
    bool scaled;     /* the gain was written out */
    char *source;    /* a constant, a waveform or @FILE, which each simulation plays on its own; or NULL for a wire */
    sgc_point start; /* of the wire */
} sgc_summand;

static inline bool sgc_is_recording(const sgc_summand *summand)
{
    return summand->source && *summand->source == '@';
}

typedef struct {
    sgc_summand *each;
    size_t count;
} sgc_sum;

typedef enum { SGC_ACT_DRIVE, SGC_ACT_SET, SGC_ACT_FAULT } sgc_action_kind;
typedef enum { SGC_FAULT_NONE, SGC_FAULT_OPEN, SGC_FAULT_STUCK, SGC_FAULT_GAIN, SGC_FAULT_ADD } sgc_fault;

/* What drives an input from the start is an action at time 0. */
typedef struct {
    sgc_action_kind kind;
    sgc_ratio time;
    size_t member;
    char *key, *value; /* as they were written, the key without the model's name */
    char *place;

    bool on_point; /* all but a change of a setting that is no object */
    sgc_point point;
    sgc_fault fault;
    double factor; /* by which a fault multiplies the wiring */
    sgc_sum sum;   /* of a drive, or what a fault adds */
    /* Why the value is not understood, or NULL. A model that is added later may settle it, so only a run fails by it.
     */
    char *problem;
} sgc_action;

typedef struct {
    char *text, *place;
} sgc_statement;

typedef struct {
    double t, every_s, until_s; /* an every_s of 0: once */
    sgc_frame frame;
    char *place;
} sgc_sent_frame;

struct sgc_scenario {
    char *name;
    sgc_member *members;
    sgc_action *actions; /* in the order given */
    sgc_statement *probes, *expectations;
    size_t member_count, action_count, probe_count, expectation_count;
    char *title; /* one line for a report, or NULL */
    char *loop;  /* the point at which a report breaks the loop, or NULL */
    sgc_sent_frame *frames;
    size_t frame_count;
    sgc_notes notes;
    char *feed, *feed_place, *hints, *replay;
    double scale;             /* 0 if none was given */
    double bit_rate;          /* likewise */
    sgc_ratio duration, rate; /* the den of each is 0 if none was given */

    /* A file's reader sets these while it reads, and owns them. */
    const char *place;  /* of what is added now */
    const char *folder; /* that relative paths start from, with its final "/" */
};

/* The two halves of sgc_scenario_copy. Between them, further settings can still resolve a conflict. */
sgc_scenario *sgc_scenario_as_pending(const sgc_scenario *scenario, sgc_error *error);
bool sgc_scenario_apply(sgc_scenario *scenario, sgc_error *error);

/* Makes a lone model into `count` of them, copy1 and so on, each with its settings and sources. */
bool sgc_scenario_repeat(sgc_scenario *scenario, size_t count, sgc_error *error);

/* Splits "MODEL.NAME". */
bool sgc_scenario_member(const sgc_scenario *scenario, const char *name, size_t *member, const char **rest,
                         sgc_error *error);

bool sgc_scenario_point(const sgc_scenario *scenario, const char *name, sgc_point *point, sgc_error *error);
bool sgc_member_point(const sgc_scenario *scenario, size_t member, const char *name, sgc_point *point,
                      sgc_error *error);

/* As sgc_scenario_point, but it takes "frames(PATTERN)" too, and then gives only the port. */
bool sgc_scenario_probed_point(const sgc_scenario *scenario, const char *name, sgc_point *point, sgc_error *error);

/* The port of a point in the unit that it has now, which a later setting may have changed. */
sgc_port sgc_point_port(const sgc_scenario *scenario, const sgc_point *point);

static inline bool sgc_same_point(const sgc_point *a, const sgc_point *b)
{
    return a->member == b->member && a->kind == b->kind && a->index == b->index;
}

static inline bool sgc_action_is_on(const sgc_action *action, const sgc_point *point)
{
    return action->on_point && sgc_same_point(&action->point, point);
}

/* The action that drives a point from the start, or NULL. */
const sgc_action *sgc_scenario_driver(const sgc_scenario *scenario, const sgc_point *point);

/* These store what their caller has checked. The first takes the model over, also when it fails. */
bool sgc_scenario_keep_member(sgc_scenario *scenario, const char *name, sgc_model *model, const char *place,
                              sgc_error *error);
bool sgc_scenario_keep_action(sgc_scenario *scenario, const sgc_action *action, sgc_error *error); /* a copy of it */
bool sgc_scenario_keep_probe(sgc_scenario *scenario, const char *text, sgc_error *error);
bool sgc_member_add_bus_write(sgc_member *member, sgc_bus_write write, sgc_error *error);
bool sgc_scenario_keep_frame(sgc_scenario *scenario, sgc_sent_frame frame, const char *place, sgc_error *error);
bool sgc_scenario_keep_expectation(sgc_scenario *scenario, const char *text, sgc_error *error);

static inline bool sgc_scenario_is_lone(const sgc_scenario *scenario)
{
    return scenario->member_count == 1 && !*scenario->members[0].name;
}

/* The scenario's only model at power-on. The caller frees it. */
sgc_model *sgc_scenario_model(const sgc_scenario *scenario, sgc_variant variant, sgc_error *error);

/* Puts a place before an error's message, if there is one. False, so that a function can end with it. */
#define SGC_FAIL_AT_PLACE(error, place) ((place) && SGC_FAIL_AT((error), "%s", (place)))

#endif

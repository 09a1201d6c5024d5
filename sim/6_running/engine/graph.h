/* A scenario as it runs: parts that give signals, and junctions that sum them into inputs. docs/engine.md explains it.
 *
 * Dead time is a `shift`: a part, junction or source with one lives that much behind the simulation. What a clocked
 * part gives is delayed by a queue. What a linear part gives comes from a copy of it whose inputs are delayed in turn,
 * which keeps it exact.
 */
#ifndef SGC_ENGINE_GRAPH_H
#define SGC_ENGINE_GRAPH_H

#include "5_scenarios/graph/scenario.h"
#include "6_running/sources/sources.h"

#include <sigchain/canopen.h>

/* In units of the graph's timebase. */
typedef int64_t sgc_time;
#define SGC_NEVER (INT64_C(1) << 62)

typedef struct sgc_part sgc_part;
typedef struct sgc_island sgc_island;

/* Pointers, in an array that sgc_grow sizes. */
#define SGC_LIST(type)                                                                                                 \
    struct {                                                                                                           \
        type **at;                                                                                                     \
        size_t count;                                                                                                  \
    }
#define SGC_APPEND(list, item, error)                                                                                  \
    (sgc_grow(&(list).at, (list).count, sizeof(void *), (error)) && ((list).at[(list).count++] = (item), true))

/* A straight line from `since` on, plus its owner's tones; or, from a linear part, a row over its island's state. */
typedef struct {
    sgc_part *owner; /* NULL for the value that a stuck input keeps */
    double level, slope;
    sgc_time since;
    bool sloped, is_object;
    bool whole;      /* the fixed-point code gives whole numbers */
    uint32_t handle; /* of an object */
    double *row;
    SGC_LIST(sgc_island) listeners;
    SGC_LIST(sgc_part) queues;
    double queued_level; /* of a flow, at its last tick */
} sgc_signal;

#define SGC_NO_SOURCE SIZE_MAX

/* Waveforms take turns in a few slots, so a junction's size does not grow with the number of its changes. */
typedef enum {
    SGC_WIRE,
    SGC_RECORDING,
    SGC_STUCK_VALUE,
    SGC_FROM_CALLER,
    SGC_WIRING_SLOT,
    SGC_FAULT_SLOT
} sgc_addend_kind;

typedef struct {
    sgc_addend_kind kind;
    sgc_signal *signal; /* or else a source that is sampled at ticks: */
    size_t source;      /* its index */
    double weight;      /* in effect now */
} sgc_addend;

/* One term of an action's sum: the addend that carries it, and for a slot the source that goes into it. */
typedef struct {
    size_t addend, source;
    double gain;
} sgc_connection;

/* Consecutive connections of a junction. */
typedef struct {
    size_t first, count;
} sgc_connections;

/* Which instance of a member of the scenario. */
typedef struct {
    size_t copy; /* 1 is the floating-point twin */
    size_t member;
    sgc_ratio shift;
} sgc_key;

typedef struct sgc_junction {
    sgc_key key;
    sgc_point point;
    bool named;      /* it is that point, and not the link between a device and its filter */
    bool continuous; /* it is read between ticks too */
    bool rounds;
    sgc_port loose; /* the port without its limits, for a source that is one addend of several */
    sgc_addend *addends;
    size_t addend_count;
    sgc_connection *connections; /* of all its actions */
    size_t connection_count;
    const struct sgc_junction *twin; /* in the other copy, whose sources it shares, so that each may be a pipe */
    bool fed;                        /* it starts with a column of the scenario's file */
    sgc_part *reader;

    const sgc_action *wiring, *fault; /* in effect */
    sgc_connections wired, faulted;   /* and what they connect */
    double factor;                    /* by which the fault multiplies the wiring */
    double rest;                      /* of an object without wiring: its value before the fault */
    double value;                     /* as last sampled */
    bool set_by_caller;
    bool written; /* an object has been given that value */
    uint64_t clipped;
} sgc_junction;

typedef enum {
    SGC_CLOCKED,
    SGC_LINEAR,
    SGC_FLOW,   /* a continuous model that advances itself */
    SGC_SOURCE, /* a waveform or recording as a chain of straight pieces, plus sines */
    SGC_QUEUE   /* another signal, later */
} sgc_part_kind;

typedef struct {
    sgc_time time;
    double level, slope;
} sgc_queued;

struct sgc_part {
    sgc_part_kind kind;
    sgc_time next; /* when it is due */
    sgc_model *model;
    SGC_LIST(sgc_junction) inputs; /* the model's ports, and then the objects that are driven */
    SGC_LIST(sgc_signal) outputs;  /* likewise, with the objects that are wired from */
    double *in, *out;
    size_t clock_count;
    sgc_time period[SGC_MOST_CLOCKS], tick[SGC_MOST_CLOCKS]; /* the next of each clock */

    sgc_key key;
    size_t filtered; /* 0 for the member itself, else 1 + the port that it is the filter of */
    sgc_time shift;
    enum { SGC_UNSEEN, SGC_OPEN, SGC_DONE } mark; /* for a search through the graph */
    const sgc_action *changed_by;                 /* settings wait to be applied */

    sgc_island *island; /* of a linear part, with the place and the number of its states there */
    size_t first_state, order;
    sgc_time advanced, ticked; /* of a flow: how far it has come, and its last tick */
    size_t source;             /* of a source: its index, and its sines. An idle slot has SGC_NO_SOURCE */
    sgc_tone tones[SGC_MOST_TERMS];
    size_t tone_count;
    const sgc_signal *delays; /* of a queue */
    sgc_queued *queue;        /* of a queue: a ring */
    size_t queue_room, queue_first, queue_count;
};

typedef struct {
    sgc_ratio when;
    sgc_time time;
    const sgc_action *action;
    sgc_part *part;         /* whose setting changes, or else */
    sgc_junction *junction; /* whose wiring or fault does */
    sgc_connections connections;
    sgc_signal *stuck;
} sgc_timed_event;

/* What the caller adds to a point. Behind a dead time the level comes through a queue, and the sine has a copy. */
typedef struct {
    sgc_point point;
    sgc_signal *level;
    SGC_LIST(sgc_signal) tones;
    SGC_LIST(sgc_junction) junctions;
} sgc_caller_input;

typedef struct sgc_graph {
    const sgc_scenario *scenario;
    sgc_caller_input *caller_inputs;
    size_t caller_input_count;
    bool paused; /* the continuous parts have arrived at `now`, and the rest of that instant is still to come */
    sgc_variant variants[2];
    size_t copies;
    int64_t base;             /* units of time in a second */
    sgc_time now, row_period; /* now is -1 before the first instant */
    sgc_sources sources;
    SGC_LIST(sgc_part) parts, clocked, flows, linear, timed; /* all; three kinds in order; sources and queues */
    SGC_LIST(sgc_junction) junctions;
    SGC_LIST(sgc_signal) signals;
    SGC_LIST(sgc_island) islands;
    struct sgc_bus *buses[2];  /* of each copy, or NULL */
    struct sgc_script *script; /* if there is a bus */
    sgc_timed_event *events;
    size_t event_count, next_event;
    bool out_of_memory; /* a queue could not grow */
    bool located;       /* the error that ends the building has its place */
} sgc_graph;

static inline double sgc_seconds(const sgc_graph *graph, sgc_time time)
{
    return (double)time / (double)graph->base;
}

/* parts.c: what the graph is made of. Each belongs to the graph at once. */
sgc_part *sgc_part_new(sgc_graph *graph, sgc_part_kind kind, sgc_key key, sgc_error *error);
sgc_part *sgc_part_of_model(sgc_graph *graph, sgc_model *model, sgc_key key, size_t filtered, sgc_error *error);
sgc_signal *sgc_signal_new(sgc_graph *graph, sgc_part *owner, sgc_error *error);
sgc_junction *sgc_junction_new(sgc_graph *graph, sgc_key key, sgc_error *error);
bool sgc_junction_add(sgc_junction *junction, sgc_addend addend, sgc_error *error);
bool sgc_graph_schedule(sgc_graph *graph, sgc_timed_event event, sgc_ratio shift, sgc_error *error);
void sgc_graph_clear(sgc_graph *graph);
const char *sgc_member_label(const sgc_graph *graph, size_t member);

/* build.c: the members and their wires. The first `copies` times `member_count` parts are the members, in order. */
bool sgc_graph_build(sgc_graph *graph, sgc_error *error);
bool sgc_graph_wire(sgc_graph *graph, sgc_error *error); /* the parts that the next two have added */
sgc_signal *sgc_graph_delayed(sgc_graph *graph, sgc_signal *signal, sgc_key key, sgc_error *error);
sgc_signal *sgc_graph_signal(sgc_graph *graph, sgc_key key, const sgc_point *point, sgc_error *error);
sgc_junction *sgc_graph_junction(sgc_graph *graph, sgc_key key, const sgc_point *point, sgc_error *error);

static inline sgc_part *sgc_graph_member(const sgc_graph *graph, sgc_key key)
{
    return graph->parts.at[key.copy * graph->scenario->member_count + key.member];
}

/* junction.c: gives a junction every addend that it will ever have, and the events that switch them. */
bool sgc_junction_wire(sgc_graph *graph, sgc_junction *junction, sgc_error *error);

/* caller_inputs.c: points that the caller sets while the graph runs. They are added before the graph is built. */
bool sgc_graph_add_caller_input(sgc_graph *graph, const char *name, sgc_error *error);
sgc_caller_input *sgc_graph_caller_input(const sgc_graph *graph, const sgc_point *point); /* or NULL */
bool sgc_caller_input_connect(sgc_graph *graph, sgc_caller_input *input, sgc_junction *junction, sgc_error *error);
bool sgc_caller_input_set(sgc_graph *graph, const sgc_caller_input *input, double level, sgc_error *error);
bool sgc_caller_input_set_tone(sgc_graph *graph, const sgc_caller_input *input, sgc_tone tone, sgc_error *error);

/* timebase.c: chooses a unit of which every period and time is a whole number, and converts them. */
bool sgc_graph_set_time(sgc_graph *graph, sgc_ratio row_rate, sgc_error *error);
bool sgc_part_set_clocks(const sgc_graph *graph, sgc_part *part, sgc_error *error);
bool sgc_time_of(const sgc_graph *graph, sgc_ratio seconds, sgc_time *time, sgc_error *error); /* rounded up */

/* order.c: lists the parts by kind, each after those that it depends on. Refuses an algebraic loop. */
bool sgc_graph_order(sgc_graph *graph, sgc_error *error);
/* Whether a signal, which may be NULL, can change within an instant because its owner's inputs do. */
bool sgc_signal_is_immediate(const sgc_signal *signal);

/* islands.c: linear parts that are wired to each other, solved as one. */
bool sgc_graph_form_islands(sgc_graph *graph, sgc_error *error);
bool sgc_island_shape(const sgc_graph *graph, sgc_island *island, sgc_error *error); /* if it was marked */
void sgc_island_mark(const sgc_graph *graph, sgc_island *island); /* before its wiring or coefficients change */
void sgc_island_advance(const sgc_graph *graph, sgc_island *island);
double sgc_island_value(const sgc_graph *graph, sgc_island *island, const double *row);
void sgc_island_free(sgc_island *island);

/* signals.c: values, now. */
double sgc_signal_value(const sgc_graph *graph, const sgc_signal *signal);
void sgc_signal_set(sgc_graph *graph, sgc_signal *signal, double level, double slope);
void sgc_signal_queue(sgc_graph *graph, const sgc_signal *signal, sgc_queued piece);
void sgc_tone_phasor(const sgc_graph *graph, const sgc_part *source, size_t tone, sgc_time time,
                     double *sine_and_cosine);
sgc_next sgc_junction_sample(sgc_graph *graph, sgc_junction *junction, sgc_error *error);
sgc_next sgc_timed_part_run(sgc_graph *graph, sgc_part *part, sgc_error *error);

/* network.c: the CAN bus. If there is one, it runs before each instant and is polled after it. */
bool sgc_graph_connect(sgc_graph *graph, sgc_error *error);
bool sgc_graph_run_buses(sgc_graph *graph, sgc_error *error);
bool sgc_graph_poll_buses(sgc_graph *graph, sgc_error *error);
sgc_next sgc_graph_send(sgc_graph *graph, double t, const sgc_frame *frame, int sender, sgc_error *error);
void sgc_graph_bus_notes(const sgc_graph *graph, sgc_notes *notes);

/* unexercised.c: for a run whose last row was at that time. */
void sgc_graph_note_unexercised(const sgc_graph *graph, double last_s, sgc_notes *notes);

/* events.c and instant.c: time passes. */
sgc_next sgc_graph_apply_events(sgc_graph *graph, sgc_error *error);
bool sgc_graph_shape_islands(const sgc_graph *graph, sgc_error *error);
sgc_next sgc_graph_sample_flows(sgc_graph *graph, sgc_error *error); /* after their inputs have jumped */
/* Applies the changes before a time and counts the ticks, but runs nothing. Then no signal means anything. */
sgc_next sgc_graph_skip_to(sgc_graph *graph, sgc_time time, sgc_error *error);
sgc_next sgc_graph_run_until(sgc_graph *graph, sgc_time time, sgc_error *error);
sgc_next sgc_graph_pause_at(sgc_graph *graph, sgc_time time, sgc_error *error); /* before its changes and ticks */

#endif

#include "link.h"

#include "names.h"

#include <stdlib.h>
#include <string.h>

enum { NO_VARIABLE = -1, MOST_WORK = 200 * 1000 * 1000 };

/* Where a cell's content comes from: a node of some tick, or power-on. */
typedef struct {
    bool known;
    size_t at;
    node_id node;
    place where;
    double at_power_on;
} origin;

typedef struct {
    const recording *ticks;
    graph *made;
    origin *contents; /* of each cell */
    origin **read;    /* for each phase and node: what a state held when it was last read */
    size_t **read_at;
    int *variables; /* of each cell */
} linker;

static void add_real_edge(vertex *to, node_id from, size_t delay, double weight, double divisor)
{
    mpq_t exact, by;
    mpq_inits(exact, by, NULL);
    mpq_set_d(exact, weight);
    mpq_set_d(by, divisor);
    mpq_div(exact, exact, by);
    add_edge(&to->edges, from, (uint32_t)delay, exact);
    mpq_clears(exact, by, NULL);
}

static const char *mode_of(const node *rounding, interval error)
{
    static const char down[] = "floor", zero[] = "zero", nearest[] = "nearest", other[] = "other";
    if (rounding->bias == 0 && rounding->mode != ROUND_SOMEHOW)
        return rounding->mode == ROUND_DOWN ? down : zero;
    return lies_within(error, (interval){-0.5, 0.5}) ? nearest : other;
}

static vertex vertex_of(const tick *in, const node *of)
{
    vertex made = {.kind = of->kind == NODE_STATE ? NODE_SUM : of->kind, .by = of->by, .digits = of->digits};
    made.where = of->term_count ? of->where : 0;
    for (size_t i = 0; i < of->term_count; i++)
        add_real_edge(&made, term_at(in, of, i).node, 0, term_at(in, of, i).weight, of->divisor);
    if (of->kind != NODE_ROUND)
        return made;
    add_real_edge(&made, ONE_NODE, 0, -of->bias, of->divisor);
    made.by = interval_plus(of->by, interval_over(point_at(of->bias), of->divisor));
    made.only_masks = of->only_masks;
    made.mode = mode_of(of, made.by);
    return made;
}

static int variable_for(graph *in, const cell *of)
{
    bool is_unsigned;
    variable found = {name_of_cell(of, &is_unsigned), 8 * of->size, is_unsigned ? "unsigned" : "signed"};
    found.type = of->real ? "float" : found.type;
    for (size_t i = 0; i < in->variables.count; i++)
        if (in->variables.each[i].bits == found.bits && strcmp(in->variables.each[i].name, found.name) == 0) {
            free(found.name);
            return (int)i;
        }
    return (int)APPEND(in->variables, found);
}

/* Returns whether all that the tick reads was computed since power-on. A value of power-on enters as a pulse. */
static bool read_cells(const linker *with, size_t at)
{
    const tick *in = steady_tick(with->ticks, at);
    size_t own = at % with->made->period;
    bool known = true;
    for (size_t i = 0; i < in->nodes.count; i++) {
        if (in->nodes.each[i].kind != NODE_STATE)
            continue;
        origin held = with->read[own][i] = with->contents[in->nodes.each[i].cell];
        with->read_at[own][i] = at;
        here = held.known ? here : in->nodes.each[i].where;
        known = known && held.known;
        if (!held.known && held.at_power_on != 0) {
            add_real_edge(&with->made->phases[own].vertices.each[i], ONE_NODE, at, held.at_power_on, 1);
            add_real_edge(&with->made->phases[own].vertices.each[i], ONE_NODE, at + 1, -held.at_power_on, 1);
        }
    }
    return known;
}

static void hold(const linker *with, uint32_t index, origin content)
{
    if (!content.known || with->variables[index] == NO_VARIABLE)
        return;
    phase *in = &with->made->phases[content.at % with->made->period];
    holding fresh = {(uint32_t)with->variables[index], content.node};
    for (size_t i = 0; i < in->holdings.count; i++)
        if (in->holdings.each[i].variable == fresh.variable && in->holdings.each[i].node == fresh.node)
            return;
    APPEND(in->holdings, fresh);
}

static void write_cells(const linker *with, size_t at)
{
    const tick *in = steady_tick(with->ticks, at);
    origin *fresh = zeroed(in->updates.count, sizeof *fresh);
    for (size_t i = 0; i < in->updates.count; i++) {
        update each = in->updates.each[i];
        const node *source = each.is_copy ? NULL : &in->nodes.each[each.source];
        if (source && source->kind != NODE_STATE)
            fresh[i] = (origin){true, at, each.source, each.where, 0};
        else
            fresh[i] = with->contents[source ? source->cell : each.source];
    }
    for (size_t i = 0; i < in->updates.count; i++) {
        with->contents[in->updates.each[i].cell] = fresh[i];
        hold(with, in->updates.each[i].cell, fresh[i]);
    }
    free(fresh);
}

/* A value of power-on can pass through each cell once. */
static void trace_origins(const linker *with)
{
    size_t period = with->made->period, work = 0;
    for (size_t round = 0; round < cells.count + 2 && work < MOST_WORK; round++) {
        bool known = true;
        for (size_t at = round * period; at < (round + 1) * period; at++) {
            known = read_cells(with, at) && known;
            write_cells(with, at);
            work += steady_tick(with->ticks, at)->nodes.count + steady_tick(with->ticks, at)->updates.count;
        }
        if (known)
            return;
    }
    refuse(UNDECIDED, "it reads a signal that it stored only while it started, as a tare is");
}

static void add_limit(phase *to, limit fresh)
{
    for (size_t i = 0; i < to->limits.count; i++)
        if (to->limits.each[i].node == fresh.node && lies_within(to->limits.each[i].range, fresh.range))
            return;
    APPEND(to->limits, fresh);
}

/* A cell that does not fit its type went wrong where it was stored, and often is seen to fit there. */
static void place_limit(const linker *with, size_t at, limit each)
{
    const node *limited = &steady_tick(with->ticks, at)->nodes.each[each.node];
    phase *in = &with->made->phases[at];
    if (limited->kind == NODE_STATE && each.then == BEYOND_WRAPS) {
        origin from = with->read[at][each.node];
        each.where = from.where;
        if (in->vertices.each[each.node].edges.count == 1 && lies_within(point_at(0), each.range)) {
            if (lies_within(steady_tick(with->ticks, from.at)->nodes.each[from.node].range, each.range))
                return;
            each.node = from.node;
            in = &with->made->phases[from.at % with->made->period];
        }
    }
    add_limit(in, each);
}

static int by_holding(const void *one, const void *other)
{
    const holding *a = one, *b = other;
    if (a->variable != b->variable)
        return a->variable < b->variable ? -1 : 1;
    return (a->node > b->node) - (a->node < b->node);
}

static void finish_phase(const linker *with, size_t at)
{
    const tick *in = steady_tick(with->ticks, at);
    phase *made = &with->made->phases[at];
    for (size_t i = 0; i < in->nodes.count; i++) {
        origin from = with->read[at][i];
        if (in->nodes.each[i].kind == NODE_STATE)
            add_real_edge(&made->vertices.each[i], from.node, with->read_at[at][i] - from.at, 1, 1);
        tidy_edges(&made->vertices.each[i].edges);
    }
    for (size_t i = 0; i < in->outputs.count; i++)
        APPEND(made->outputs, in->outputs.each[i]);
    if (made->holdings.count)
        qsort(made->holdings.each, made->holdings.count, sizeof(holding), by_holding);
}

/* Those that move to another phase go last, so that phases which are alike list theirs alike. */
static void place_limits(const linker *with, bool of_states)
{
    for (size_t at = 0; at < with->made->period; at++) {
        const tick *in = steady_tick(with->ticks, at);
        for (const limit *each = in->limits.each; each != in->limits.each + in->limits.count; each++)
            if ((in->nodes.each[each->node].kind == NODE_STATE && each->then == BEYOND_WRAPS) == of_states)
                place_limit(with, at, *each);
    }
}

static linker begin_linking(const recording *ticks, const object *unnamed, graph *made)
{
    linker with = {ticks,
                   made,
                   zeroed(cells.count, sizeof(origin)),
                   zeroed(made->period, sizeof(origin *)),
                   zeroed(made->period, sizeof(size_t *)),
                   zeroed(cells.count, sizeof(int))};
    for (size_t i = 0; i < cells.count; i++) {
        with.contents[i].at_power_on = cells.each[i].at_power_on;
        with.variables[i] = cells.each[i].in == unnamed ? NO_VARIABLE : variable_for(made, &cells.each[i]);
    }
    for (size_t at = 0; at < made->period; at++) {
        const tick *in = steady_tick(ticks, at);
        with.read[at] = zeroed(in->nodes.count, sizeof(origin));
        with.read_at[at] = zeroed(in->nodes.count, sizeof(size_t));
        for (size_t i = 0; i < in->nodes.count; i++)
            APPEND(made->phases[at].vertices, vertex_of(in, &in->nodes.each[i]));
    }
    return with;
}

static void end_linking(linker *with)
{
    for (size_t at = 0; at < with->made->period; at++) {
        free(with->read[at]);
        free(with->read_at[at]);
    }
    free(with->read);
    free(with->read_at);
    free(with->contents);
    free(with->variables);
}

graph link_ticks(const recording *ticks, const object *unnamed)
{
    graph made = {zeroed(ticks->period, sizeof(phase)), ticks->period, .startup = ticks->startup,
                  .horizon = ticks->horizon};
    linker with = begin_linking(ticks, unnamed, &made);
    trace_origins(&with);
    if (!refused()) {
        for (size_t at = 0; at < made.period; at++)
            finish_phase(&with, at);
        place_limits(&with, false);
        place_limits(&with, true);
    }
    end_linking(&with);
    return made;
}

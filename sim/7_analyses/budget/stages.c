#include "7_analyses/budget/stages.h"

#include "1_base/ratio.h"
#include "3_math/network/reach.h"
#include "7_analyses/budget/order.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Of a cell that only passes a signal on, or that the output does not depend on. */
#define NO_STAGE SIZE_MAX

typedef struct {
    const sgc_chain *chain;
    const sgc_network *network;
    sgc_stages *stages;
    bool *cone; /* the cells that the output depends on */
    sgc_error *error;
} survey;

static bool add_stage(const survey *self, const char *name, const char *type, int bits)
{
    sgc_stages *stages = self->stages;
    if (!sgc_grow(&stages->each, stages->count, sizeof *stages->each, self->error))
        return false;
    stages->each[stages->count++] = (sgc_stage){.name = name, .type = type, .bits = bits, .headroom_db = INFINITY};
    return true;
}

/* Gives a cell that has no stage yet to the one of that name, which is added if it is new. */
static bool claim(const survey *self, sgc_cell cell, const char *name, const char *type, int bits)
{
    sgc_stages *stages = self->stages;
    if (cell == SGC_ONE || !self->cone[cell] || stages->of_cell[cell] != NO_STAGE)
        return true;
    size_t at = 1;
    while (at < stages->count && strcmp(stages->each[at].name, name) != 0)
        at++;
    stages->of_cell[cell] = at;
    return at < stages->count || add_stage(self, name, type, bits);
}

static bool claim_spans(const survey *self)
{
    const sgc_network *network = self->network;
    for (const sgc_span *span = network->spans; span != network->spans + network->span_count; span++)
        for (sgc_cell cell = span->first; !span->holds_stages && cell < span->end; cell++)
            if (!claim(self, cell, sgc_network_text(network, span->name), sgc_network_text(network, span->type),
                       span->bits))
                return false;
    return true;
}

/* The range of the port that is driven bounds the input itself, and says nothing of the stage behind it. */
static bool is_range_of_input(const survey *self, const sgc_limit_entry *entry)
{
    const sgc_assignment *sample = sgc_only_assignment(self->network, entry->cell);
    const sgc_port *port = &self->chain->from.point.port;
    return !self->chain->added && sample && sample->operands.count > 0 &&
           self->network->products[sample->operands.first].cell == self->chain->model.from &&
           entry->limit.low == port->min && entry->limit.high == port->max;
}

/* What a device limits or rounds between its blocks is a stage too. A rounded value is the cell behind its error. */
static bool claim_places(const survey *self)
{
    const sgc_network *network = self->network;
    for (const sgc_limit_entry *each = network->limits; each != network->limits + network->limit_count; each++)
        if (!is_range_of_input(self, each) && !claim(self, each->cell, sgc_network_text(network, each->place),
                                                     "scaling", sgc_bits_between(each->limit.low, each->limit.high, 1)))
            return false;
    for (size_t i = 0; i < network->assignment_count; i++) {
        const sgc_assignment *each = &network->assignments[i];
        if (each->kind != SGC_ASSIGN_ERROR || self->stages->of_cell[each->cell] != NO_STAGE)
            continue;
        const char *place = sgc_network_text(network, each->text);
        if (!claim(self, each->cell, place, "scaling", 0) || !claim(self, each->cell + 1, place, "scaling", 0))
            return false;
    }
    return true;
}

static bool add_wire(const survey *self, size_t from, size_t to)
{
    sgc_stages *stages = self->stages;
    for (size_t i = 0; i < stages->wire_count; i++)
        if (stages->wires[i].from == from && stages->wires[i].to == to)
            return true;
    if (from == to)
        return true;
    if (!sgc_grow(&stages->wires, stages->wire_count, sizeof *stages->wires, self->error))
        return false;
    stages->wires[stages->wire_count++] = (sgc_stage_wire){from, to};
    return true;
}

static double rate_of(const sgc_assignment *assignment)
{
    return 1 / sgc_ratio_value(assignment->clock.period);
}

/* A cell that another stage reads is an output. A decimator copies its last result there at each of its ticks. */
static void note_output(const survey *self, sgc_cell cell)
{
    const sgc_assignment *only = sgc_only_assignment(self->network, cell);
    sgc_stage *stage = &self->stages->each[self->stages->of_cell[cell]];
    if (!only)
        return;
    double rate_hz = rate_of(only);
    sgc_cell copied = only->operands.count == 1 ? self->network->products[only->operands.first].cell : SGC_ONE;
    const sgc_assignment *result = sgc_only_assignment(self->network, copied);
    if (result && self->stages->of_cell[copied] == self->stages->of_cell[cell])
        rate_hz = fmin(rate_hz, rate_of(result));
    stage->output_rate_hz = fmax(stage->output_rate_hz, rate_hz);
}

/* Follows a cell upstream, through those of no stage, to the stages that feed it. `seen` holds the stage for which each
 * cell was last visited.
 */
static bool find_feeders(const survey *self, const sgc_reach *reach, size_t *seen, sgc_cell start, size_t stage)
{
    size_t depth = 0;
    if (seen[start] != stage)
        reach->stack[depth++] = start;
    seen[start] = stage;
    while (depth > 0) {
        sgc_cell cell = reach->stack[--depth];
        size_t owner = self->stages->of_cell[cell];
        if (owner != NO_STAGE && owner != stage) {
            note_output(self, cell);
            if (!add_wire(self, owner, stage))
                return false;
            continue;
        }
        if (cell == self->chain->model.from && !add_wire(self, 0, stage))
            return false;
        for (size_t i = reach->first[SGC_UPSTREAM][cell]; i < reach->first[SGC_UPSTREAM][cell + 1]; i++) {
            sgc_cell next = reach->neighbours[SGC_UPSTREAM][i];
            if (seen[next] != stage)
                reach->stack[depth++] = next;
            seen[next] = stage;
        }
    }
    return true;
}

static bool find_wires(const survey *self)
{
    const size_t cells = self->network->cell_count, output = self->stages->count - 1;
    sgc_reach reach;
    size_t *seen = sgc_allocate(cells, sizeof *seen, self->error);
    bool found = sgc_reach_open(&reach, self->network, SGC_THROUGH_OPAQUE | SGC_THROUGH_ERRORS, self->error) && seen;
    for (sgc_cell cell = 0; found && cell < cells; cell++)
        if (self->stages->of_cell[cell] != NO_STAGE)
            found = find_feeders(self, &reach, seen, cell, self->stages->of_cell[cell]);
    found = found && find_feeders(self, &reach, seen, self->chain->model.sampled_to, output);
    sgc_reach_clear(&reach);
    free(seen);
    return found;
}

/* A continuous stage may be compared with its limits at the rows, which gives it no rate. */
static void find_rates(const survey *self)
{
    for (size_t i = 0; i < self->network->assignment_count; i++) {
        const sgc_assignment *each = &self->network->assignments[i];
        size_t owner = self->stages->of_cell[each->cell];
        if (owner != NO_STAGE && self->stages->each[owner].output_rate_hz > 0)
            self->stages->each[owner].rate_hz = fmax(self->stages->each[owner].rate_hz, rate_of(each));
    }
}

/* An input without an end does not move a signal that it does not reach. */
static double moved_by(double gain, double swing)
{
    return gain > 0 ? gain * swing : 0;
}

/* `room` is what the roundings leave of the way from rest to the limit. */
static double headroom_toward(double room, double by_roundings, double by_input)
{
    if (isinf(room) || by_roundings + by_input == 0)
        return INFINITY;
    return fmax(0, 20 * log10((room + by_roundings) / (by_roundings + by_input)));
}

static double headroom_of(const sgc_safe_range *safe, size_t limit)
{
    if (isnan(safe->up) || !safe->loads || !safe->loads[limit].known)
        return NAN;
    const sgc_limit_load *load = &safe->loads[limit];
    double up = moved_by(load->gain.positive, safe->up) + moved_by(load->gain.negative, safe->down);
    double down = moved_by(load->gain.negative, safe->up) + moved_by(load->gain.positive, safe->down);
    return fmin(headroom_toward(load->above, load->up, up), headroom_toward(load->below, load->down, down));
}

static void find_headrooms(const survey *self)
{
    const sgc_safe_range *safe = &self->chain->safe;
    sgc_stage *first = NULL;
    for (size_t i = 0; i < self->network->limit_count; i++) {
        const sgc_limit_entry *entry = &self->network->limits[i];
        size_t owner = self->stages->of_cell[entry->cell];
        if (!self->cone[entry->guarded] || owner == NO_STAGE || is_range_of_input(self, entry))
            continue;
        sgc_stage *stage = &self->stages->each[owner];
        const char *place = sgc_network_text(self->network, entry->place);
        double headroom = headroom_of(safe, i);
        if (isnan(headroom) || headroom < stage->headroom_db) {
            stage->headroom_db = headroom;
            stage->limit = isnan(headroom) ? NULL : place;
        }
        if (place == safe->place)
            first = stage;
    }
    if (first)
        first->limits_first = true;
}

/* What is not linear has no limits in the network, whatever it has in fact. */
static void doubt_opaque_stages(const survey *self)
{
    for (size_t i = 0; i < self->network->assignment_count; i++) {
        const sgc_assignment *each = &self->network->assignments[i];
        size_t owner = self->stages->of_cell[each->cell];
        if (each->kind == SGC_ASSIGN_OPAQUE && owner != NO_STAGE) {
            self->stages->each[owner].headroom_db = NAN;
            self->stages->each[owner].limit = NULL;
        }
    }
}

bool sgc_chain_stages(const sgc_chain *chain, sgc_stages *stages, sgc_error *error)
{
    const sgc_network *network = chain->model.network;
    *stages = (sgc_stages){.input_min = chain->rest - chain->safe.down,
                           .input_max = chain->rest + chain->safe.up,
                           .input_is_added = chain->added,
                           .input_unit = chain->from.point.port.integer ? "" : chain->from.point.port.unit};
    if (!network || network->failed || chain->model.sampled_to == SGC_ONE)
        return SGC_FAIL(error, "the stages of %s are not known, as it has no linear model", chain->scenario->name);
    const survey self = {chain, network, stages, sgc_network_cone(network, chain->model.sampled_to, error), error};
    stages->of_cell = sgc_allocate(network->cell_count, sizeof *stages->of_cell, error);
    for (size_t i = 0; stages->of_cell && i < network->cell_count; i++)
        stages->of_cell[i] = NO_STAGE;
    bool found = self.cone && stages->of_cell && add_stage(&self, chain->from.name, "input", 0) && claim_spans(&self) &&
                 claim_places(&self) && add_stage(&self, chain->to.name, "output", 0) && find_wires(&self);
    if (found) {
        find_rates(&self);
        find_headrooms(&self);
        doubt_opaque_stages(&self);
    }
    free(self.cone);
    return found && sgc_order_stages(stages, network->cell_count, error);
}

void sgc_stages_clear(sgc_stages *stages)
{
    free(stages->each);
    free(stages->wires);
    free(stages->of_cell);
    *stages = (sgc_stages){0};
}

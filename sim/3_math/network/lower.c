/* From a network's cells to rows over slots.
 *
 * Analog cells are written out. A dead time is moved upstream through the continuous states, which are copied for it,
 * until it meets a held cell or the stimulus.
 */
#include "3_math/network/lower.h"

#include "1_base/ratio.h"
#include "3_math/network/reach.h"

#include <stdlib.h>

/* The exponential of the states' matrix is dense, and takes their number cubed for each distinct interval. */
enum { MOST_STATES = 400 };

/* Analog cells that depend on each other in a circle would be written out for ever. */
enum { DEEPEST_ANALOG = 4096, MOST_ENTRIES = 1 << 24 };

/* A state, a held cell or the stimulus at some delay. */
typedef struct {
    sgc_cell cell;
    sgc_ratio delay;
    uint32_t slot;
} copy;

typedef struct {
    const sgc_network *network;
    sgc_period_request request;
    sgc_period *period;
    sgc_tasks *program;
    bool *kept;
    copy *copies;
    size_t copy_count, state_count;
    sgc_error *error;
} lowering;

static const sgc_ratio no_delay = {0, 1};

static void mark_from(const sgc_reach *reach, sgc_cell cell, sgc_direction direction, bool *marks)
{
    marks[cell] = true;
    sgc_reach_mark(reach, cell, direction, marks);
}

static void mark_moving(const lowering *self, const sgc_reach *reach, bool *marks)
{
    if (self->request.source != SGC_NO_CELL)
        mark_from(reach, self->request.source, SGC_DOWNSTREAM, marks);
    for (size_t i = 0; self->request.roundings && i < self->network->assignment_count; i++)
        if (self->network->assignments[i].kind == SGC_ASSIGN_ERROR)
            mark_from(reach, self->network->assignments[i].cell, SGC_DOWNSTREAM, marks);
}

static void mark_constants(const lowering *self, const sgc_reach *reach, bool *marks)
{
    mark_from(reach, SGC_ONE, SGC_DOWNSTREAM, marks);
    for (size_t i = 0; i < self->network->assignment_count; i++)
        if (self->network->assignments[i].kind == SGC_ASSIGN_OPAQUE)
            mark_from(reach, self->network->assignments[i].cell, SGC_DOWNSTREAM, marks);
}

/* Keeps what a source reaches and the output sees. An opaque function must not lie on the way of one that moves. */
static sgc_outcome choose_cells(lowering *self, const sgc_reach *reach, bool *seen)
{
    const sgc_network *network = self->network;
    mark_moving(self, reach, self->kept);
    mark_from(reach, self->request.output, SGC_UPSTREAM, seen);
    for (const sgc_assignment *each = network->assignments; each != network->assignments + network->assignment_count;
         each++)
        if (each->kind == SGC_ASSIGN_OPAQUE && self->kept[each->cell] && seen[each->cell])
            return SGC_UNDECIDE(self->error, "%s", sgc_network_text(network, each->text));
    if (self->request.constants)
        mark_constants(self, reach, self->kept);
    for (size_t i = 0; i < network->cell_count; i++)
        self->kept[i] = self->kept[i] && seen[i];
    return SGC_DECIDED;
}

static sgc_outcome prune(lowering *self)
{
    sgc_period_request request = self->request;
    bool moves = request.source != SGC_NO_CELL || request.roundings;
    unsigned through =
        (moves ? SGC_THROUGH_OPAQUE : 0U) | (request.roundings && request.constants ? SGC_THROUGH_ERRORS : 0U);
    sgc_reach reach;
    bool *seen = sgc_allocate(self->network->cell_count, sizeof *seen, self->error);
    sgc_outcome outcome = sgc_outcome_of(sgc_reach_open(&reach, self->network, through, self->error) && seen);
    if (outcome == SGC_DECIDED)
        outcome = choose_cells(self, &reach, seen);
    sgc_reach_clear(&reach);
    free(seen);
    return outcome;
}

static sgc_outcome add_queue(lowering *self, copy later)
{
    sgc_tasks *program = self->program;
    const sgc_assignment *assignment = sgc_only_assignment(self->network, later.cell);
    if (!assignment)
        return SGC_UNDECIDE(self->error, "a signal that is assigned in several places cannot be delayed");
    if (!sgc_grow(&program->queues, program->queue_count, sizeof *program->queues, self->error))
        return SGC_BROKEN;
    program->queues[program->queue_count++] =
        (sgc_queue){self->period->slot_of[later.cell], later.slot, assignment->clock, later.delay};
    return SGC_DECIDED;
}

static sgc_outcome add_stimulus(lowering *self, copy later)
{
    sgc_period *period = self->period;
    if (!sgc_grow(&period->stimuli, period->stimulus_count, sizeof *period->stimuli, self->error))
        return SGC_BROKEN;
    period->stimuli[period->stimulus_count++] = (sgc_stimulus_slot){later.slot, sgc_ratio_value(later.delay)};
    return SGC_DECIDED;
}

static sgc_outcome find_copy(lowering *self, sgc_cell cell, sgc_ratio delay, uint32_t *slot)
{
    for (size_t i = 0; i < self->copy_count; i++) {
        *slot = self->copies[i].slot;
        if (self->copies[i].cell == cell && sgc_ratio_equal(self->copies[i].delay, delay))
            return SGC_DECIDED;
    }
    if (!sgc_grow(&self->copies, self->copy_count, sizeof *self->copies, self->error))
        return SGC_BROKEN;
    *slot = (uint32_t)self->period->slot_count++;
    copy added = self->copies[self->copy_count++] = (copy){cell, delay, *slot};
    sgc_signal_kind kind = self->network->cells[cell].kind;
    if (kind == SGC_SIGNAL_HELD)
        return add_queue(self, added);
    if (kind == SGC_SIGNAL_STIMULUS)
        return add_stimulus(self, added);
    if (++self->state_count > MOST_STATES)
        return SGC_UNDECIDE(self->error,
                            "it has over %d continuous states, or a loop with dead time in which nothing is sampled",
                            MOST_STATES);
    return SGC_DECIDED;
}

static sgc_outcome write_out(lowering *self, sgc_products products, double factor, sgc_ratio delay, size_t depth);

static sgc_outcome write_cell(lowering *self, sgc_product product, sgc_ratio delay, size_t depth)
{
    const sgc_cell_entry *cell = &self->network->cells[product.cell];
    if (!self->kept[product.cell])
        return SGC_DECIDED;
    if (cell->kind == SGC_SIGNAL_DELAYED && !sgc_ratio_add(delay, cell->delay, &delay))
        return SGC_UNDECIDE(self->error, "the dead times have too many digits to be added exactly");
    if (cell->kind == SGC_SIGNAL_DELAYED || cell->kind == SGC_SIGNAL_ANALOG)
        return write_out(self, cell->definition, product.weight, delay, depth + 1);
    uint32_t slot = cell->kind == SGC_SIGNAL_HELD ? self->period->slot_of[product.cell] : 0;
    sgc_outcome outcome = SGC_DECIDED;
    if (cell->kind != SGC_SIGNAL_CONSTANT && (cell->kind != SGC_SIGNAL_HELD || delay.num != 0))
        outcome = find_copy(self, product.cell, delay, &slot);
    return outcome == SGC_DECIDED
               ? sgc_outcome_of(sgc_period_add_entry(self->period, product.weight, slot, self->error))
               : outcome;
}

static sgc_outcome write_out(lowering *self, sgc_products products, double factor, sgc_ratio delay, size_t depth)
{
    if (depth > DEEPEST_ANALOG || self->period->entry_count > MOST_ENTRIES)
        return SGC_UNDECIDE(self->error, "its continuous signals form an algebraic loop, or too many paths");
    sgc_outcome outcome = SGC_DECIDED;
    for (size_t i = products.first; outcome == SGC_DECIDED && i < products.first + products.count; i++) {
        sgc_product product = self->network->products[i];
        product.weight *= factor;
        outcome = write_cell(self, product, delay, depth);
    }
    return outcome;
}

static sgc_outcome add_row(lowering *self, uint32_t slot, sgc_products products, sgc_ratio delay)
{
    size_t first = self->period->entry_count;
    sgc_outcome outcome = write_out(self, products, 1, delay, 0);
    return outcome == SGC_DECIDED ? sgc_outcome_of(sgc_period_add_row(self->period, slot, first, self->error))
                                  : outcome;
}

/* For the row that comes next. */
static bool extend_task(lowering *self, sgc_clock clock)
{
    sgc_tasks *program = self->program;
    sgc_task *last = program->task_count ? &program->tasks[program->task_count - 1] : NULL;
    if (last && sgc_ratio_equal(last->clock.period, clock.period) &&
        sgc_ratio_equal(last->clock.offset, clock.offset)) {
        last->count++;
        return true;
    }
    if (!sgc_grow(&program->tasks, program->task_count, sizeof *program->tasks, self->error))
        return false;
    program->tasks[program->task_count++] = (sgc_task){clock, self->period->row_count, 1};
    return true;
}

static sgc_outcome add_assignment(lowering *self, size_t index)
{
    sgc_period *period = self->period;
    const sgc_assignment *assignment = &self->network->assignments[index];
    uint32_t slot = period->slot_of[assignment->cell];
    if (!extend_task(self, assignment->clock))
        return SGC_BROKEN;
    if (assignment->kind == SGC_ASSIGN_OPAQUE)
        return sgc_outcome_of(sgc_period_add_entry(period, assignment->value, 0, self->error) &&
                              sgc_period_add_row(period, slot, period->entry_count - 1, self->error));
    bool is_error = assignment->kind == SGC_ASSIGN_ERROR;
    sgc_products operands = {0};
    if (!is_error || self->request.constants)
        operands = assignment->operands;
    sgc_outcome outcome = add_row(self, slot, operands, no_delay);
    if (outcome == SGC_DECIDED && is_error) {
        period->rows[period->row_count - 1].rounding = (uint32_t)index;
        period->rows[period->row_count - 1].adds_once = assignment->once.weight != 0;
    }
    return outcome;
}

static sgc_outcome add_output(lowering *self)
{
    sgc_period *period = self->period;
    sgc_cell output = self->request.output;
    if (sgc_only_assignment(self->network, output)) {
        period->output = period->slot_of[output];
        return SGC_DECIDED;
    }
    if (self->network->cells[output].kind == SGC_SIGNAL_HELD)
        return SGC_UNDECIDE(self->error, "a signal that is assigned in several places cannot be read");
    size_t first = period->entry_count;
    sgc_outcome outcome = write_cell(self, (sgc_product){1, output}, no_delay, 0);
    period->output_row = period->row_count;
    return outcome == SGC_DECIDED ? sgc_outcome_of(sgc_period_add_row(period, SGC_NO_INDEX, first, self->error))
                                  : outcome;
}

/* A slope may name further states, which join the list while it is gone through. */
static sgc_outcome add_slopes(lowering *self)
{
    sgc_outcome outcome = SGC_DECIDED;
    self->period->first_slope = self->period->row_count;
    for (size_t i = 0; outcome == SGC_DECIDED && i < self->copy_count; i++) {
        copy state = self->copies[i];
        if (self->network->cells[state.cell].kind == SGC_SIGNAL_STATE)
            outcome = add_row(self, state.slot, self->network->cells[state.cell].definition, state.delay);
    }
    self->period->state_count = self->state_count;
    return outcome;
}

static sgc_outcome add_rows(lowering *self)
{
    const sgc_network *network = self->network;
    sgc_period *period = self->period;
    for (size_t i = 0; i < network->cell_count; i++) {
        bool held = self->kept[i] && network->cells[i].kind == SGC_SIGNAL_HELD;
        period->slot_of[i] = held ? (uint32_t)period->slot_count++ : SGC_NO_INDEX;
    }
    period->connected = self->kept[self->request.output];
    sgc_outcome outcome = SGC_DECIDED;
    for (size_t i = 0; outcome == SGC_DECIDED && i < network->assignment_count; i++)
        if (self->kept[network->assignments[i].cell])
            outcome = add_assignment(self, i);
    if (outcome == SGC_DECIDED && period->connected)
        outcome = add_output(self);
    return outcome == SGC_DECIDED ? add_slopes(self) : outcome;
}

sgc_outcome sgc_lower(sgc_period *period, sgc_tasks *program, const sgc_network *network, sgc_period_request request,
                      sgc_error *error)
{
    lowering self = {.network = network, .request = request, .period = period, .program = program, .error = error};
    self.kept = sgc_allocate(network->cell_count, sizeof *self.kept, error);
    period->slot_of = sgc_allocate(network->cell_count, sizeof *period->slot_of, error);
    sgc_outcome outcome = self.kept && period->slot_of ? prune(&self) : SGC_BROKEN;
    if (outcome == SGC_DECIDED)
        outcome = add_rows(&self);
    free(self.kept);
    free(self.copies);
    return outcome;
}

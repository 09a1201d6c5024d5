/* What the input reaches goes in the reverse of the order in which a depth-first search leaves it. A branch that it
 * does not reach goes just before the stage that it joins.
 */
#include "7_analyses/budget/order.h"

#include <stdlib.h>

typedef struct {
    bool taken;
    size_t position;
} placing;

typedef struct {
    const sgc_stages *stages;
    placing *places;
    size_t *left; /* the stages that the search has left */
    size_t left_count, placed_count;
} ordering;

/* Backward through the wires, so that the first branch is left last, and comes first. */
static void follow(ordering *self, size_t stage) /* NOLINT(misc-no-recursion): once for each stage */
{
    self->places[stage].taken = true;
    for (size_t i = self->stages->wire_count; i-- > 0;) {
        const sgc_stage_wire *wire = &self->stages->wires[i];
        if (wire->from == stage && !self->places[wire->to].taken)
            follow(self, wire->to);
    }
    self->left[self->left_count++] = stage;
}

static void place(ordering *self, size_t stage) /* NOLINT(misc-no-recursion): once for each stage */
{
    self->places[stage].taken = true;
    for (size_t i = 0; i < self->stages->wire_count; i++) {
        const sgc_stage_wire *wire = &self->stages->wires[i];
        if (wire->to == stage && !self->places[wire->from].taken)
            place(self, wire->from);
    }
    self->places[stage].position = self->placed_count++;
}

static void find_positions(ordering *self)
{
    const size_t output = self->stages->count - 1;
    self->places[output].taken = true;
    follow(self, 0);
    while (self->left_count > 0)
        place(self, self->left[--self->left_count]);
    for (size_t i = 0; i < output; i++)
        if (!self->places[i].taken)
            place(self, i);
    place(self, output);
}

static int by_ends(const void *left, const void *right)
{
    const sgc_stage_wire *a = left, *b = right;
    return a->from != b->from ? (a->from > b->from) - (a->from < b->from) : (a->to > b->to) - (a->to < b->to);
}

bool sgc_order_stages(sgc_stages *stages, size_t cell_count, sgc_error *error)
{
    ordering self = {.stages = stages,
                     .places = sgc_allocate(stages->count, sizeof *self.places, error),
                     .left = sgc_allocate(stages->count, sizeof *self.left, error)};
    sgc_stage *ordered = self.places && self.left ? sgc_allocate(stages->count, sizeof *ordered, error) : NULL;
    if (ordered) {
        find_positions(&self);
        for (size_t i = 0; i < stages->count; i++)
            ordered[self.places[i].position] = stages->each[i];
        free(stages->each);
        stages->each = ordered;
        for (sgc_stage_wire *wire = stages->wires; wire != stages->wires + stages->wire_count; wire++)
            *wire = (sgc_stage_wire){self.places[wire->from].position, self.places[wire->to].position};
        if (stages->wire_count > 1)
            qsort(stages->wires, stages->wire_count, sizeof *stages->wires, by_ends);
        for (size_t *stage = stages->of_cell; stage != stages->of_cell + cell_count; stage++)
            *stage = *stage == SIZE_MAX ? SIZE_MAX : self.places[*stage].position;
    }
    free(self.places);
    free(self.left);
    return ordered != NULL;
}

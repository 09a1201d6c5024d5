#include "3_math/network/reach.h"

#include <stdlib.h>
#include <string.h>

typedef void edge_visitor(sgc_reach *reach, sgc_direction direction, sgc_cell from, sgc_cell to);

static void visit_operands(sgc_reach *reach, const sgc_network *network, sgc_cell cell, sgc_products operands,
                           edge_visitor *visit)
{
    for (size_t i = operands.first; i < operands.first + operands.count; i++) {
        visit(reach, SGC_DOWNSTREAM, network->products[i].cell, cell);
        visit(reach, SGC_UPSTREAM, cell, network->products[i].cell);
    }
}

static void visit_edges(sgc_reach *reach, const sgc_network *network, unsigned through, edge_visitor *visit)
{
    for (sgc_cell cell = 0; cell < network->cell_count; cell++)
        visit_operands(reach, network, cell, network->cells[cell].definition, visit);
    for (size_t i = 0; i < network->assignment_count; i++) {
        const sgc_assignment *each = &network->assignments[i];
        unsigned needs = each->kind == SGC_ASSIGN_OPAQUE ? SGC_THROUGH_OPAQUE : SGC_THROUGH_ERRORS;
        if (each->kind == SGC_ASSIGN_SUM || through & needs)
            visit_operands(reach, network, each->cell, each->operands, visit);
    }
}

static void count_edge(sgc_reach *reach, sgc_direction direction, sgc_cell from, sgc_cell to)
{
    (void)to;
    reach->first[direction][from]++;
}

/* `first` holds the end of each list, and comes down to its start. */
static void place_edge(sgc_reach *reach, sgc_direction direction, sgc_cell from, sgc_cell to)
{
    reach->neighbours[direction][--reach->first[direction][from]] = to;
}

bool sgc_reach_open(sgc_reach *reach, const sgc_network *network, unsigned through, sgc_error *error)
{
    size_t count = network->cell_count;
    *reach = (sgc_reach){.count = count, .stack = sgc_allocate(count + 1, sizeof(sgc_cell), error)};
    for (size_t way = 0; way < 2; way++) {
        reach->first[way] = sgc_allocate(count + 1, sizeof(size_t), error);
        reach->neighbours[way] = sgc_allocate(network->product_count, sizeof(sgc_cell), error);
        if (!reach->stack || !reach->first[way] || !reach->neighbours[way])
            return false;
    }
    visit_edges(reach, network, through, count_edge);
    for (size_t way = 0; way < 2; way++)
        for (size_t i = 1; i <= count; i++)
            reach->first[way][i] += reach->first[way][i - 1];
    visit_edges(reach, network, through, place_edge);
    return true;
}

void sgc_reach_clear(sgc_reach *reach)
{
    for (size_t way = 0; way < 2; way++) {
        free(reach->first[way]);
        free(reach->neighbours[way]);
    }
    free(reach->stack);
}

void sgc_reach_mark(const sgc_reach *reach, sgc_cell start, sgc_direction direction, bool *marks)
{
    size_t depth = 1;
    reach->stack[0] = start;
    while (depth > 0) {
        sgc_cell cell = reach->stack[--depth];
        for (size_t i = reach->first[direction][cell]; i < reach->first[direction][cell + 1]; i++) {
            sgc_cell next = reach->neighbours[direction][i];
            if (!marks[next])
                reach->stack[depth++] = next;
            marks[next] = true;
        }
    }
}

/* A condition says nothing unless the model of the cell that it compares holds too. */
static void mark_compared(const sgc_reach *reach, const sgc_network *network, bool *marks)
{
    for (bool more = true; more;) {
        more = false;
        for (const sgc_limit_entry *each = network->limits; each != network->limits + network->limit_count; each++) {
            if (marks[each->guarded] && !marks[each->cell]) {
                more = marks[each->cell] = true;
                sgc_reach_mark(reach, each->cell, SGC_UPSTREAM, marks);
            }
        }
    }
}

bool *sgc_network_cone(const sgc_network *network, sgc_cell cell, sgc_error *error)
{
    sgc_reach reach;
    bool *marks = sgc_reach_open(&reach, network, SGC_THROUGH_OPAQUE, error)
                      ? sgc_allocate(network->cell_count, sizeof *marks, error)
                      : NULL;
    if (marks) {
        marks[cell] = true;
        sgc_reach_mark(&reach, cell, SGC_UPSTREAM, marks);
        mark_compared(&reach, network, marks);
    }
    sgc_reach_clear(&reach);
    return marks;
}

/* The poles are the roots of det(G + s C). In block triangular form that is the product of the diagonal blocks'
 * determinants, so each block is judged alone. One that the circuit has also without its gains is stable, which leaves
 * the feedback loops.
 */
#include "4_models/circuit/stability.h"

#include "4_models/circuit/poles.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    const cs_ci *pencil;
    cs_ci *passive;
    bool comparable; /* with the passive circuit */
    cs_cid *blocks;
    int *row_place, *block_of; /* in the permuted matrix, for each row; and for each column */
    bool *seen;                /* for each permuted row: the output depends on its block */
    double complex *column;    /* all zero between uses */
} partition;

static bool is_active(const sgc_element *element)
{
    return strchr("EFGHO", element->kind) ? element->value != 0 : strchr("RLC", element->kind) && element->value < 0;
}

static bool lies_in(const partition *parts, int block, int row)
{
    return parts->row_place[row] >= parts->blocks->r[block] && parts->row_place[row] < parts->blocks->r[block + 1];
}

/* A block's unknowns enter only the equations of those before it, which have been marked already. */
static bool mark_if_seen(const partition *parts, int block, const int *out)
{
    const cs_cid *blocks = parts->blocks;
    bool seen = false;
    for (int place = blocks->s[block]; place < blocks->s[block + 1]; place++) {
        int column = blocks->q[place];
        seen = seen || column == out[0] || column == out[1];
        for (int k = parts->pencil->p[column]; k < parts->pencil->p[column + 1]; k++)
            seen = seen || parts->seen[parts->row_place[parts->pencil->i[k]]];
    }
    for (int place = blocks->r[block]; place < blocks->r[block + 1]; place++)
        parts->seen[place] = seen;
    return seen;
}

/* Takes a column's difference back out of parts->column, and tells whether it had one within the block. */
static bool clear_column(const partition *parts, const cs_ci *matrix, int block, int column)
{
    bool differs = false;
    for (int k = matrix->p[column]; k < matrix->p[column + 1]; k++) {
        differs = differs || (parts->column[matrix->i[k]] != 0 && lies_in(parts, block, matrix->i[k]));
        parts->column[matrix->i[k]] = 0;
    }
    return differs;
}

static bool is_passive(const partition *parts, int block)
{
    const cs_ci *pencil = parts->pencil, *passive = parts->passive;
    for (int place = parts->blocks->s[block]; place < parts->blocks->s[block + 1]; place++) {
        int column = parts->blocks->q[place];
        for (int k = pencil->p[column]; k < pencil->p[column + 1]; k++)
            parts->column[pencil->i[k]] = pencil->x[k];
        for (int k = passive->p[column]; k < passive->p[column + 1]; k++)
            parts->column[passive->i[k]] -= passive->x[k];
        bool differs = clear_column(parts, pencil, block, column);
        if (clear_column(parts, passive, block, column) || differs)
            return false;
    }
    return true;
}

static cs_ci *pencil_of(const partition *parts, int block)
{
    const cs_ci *whole = parts->pencil;
    int first = parts->blocks->s[block], size = parts->blocks->s[block + 1] - first;
    cs_ci *entries = cs_ci_spalloc(size, size, 4 * size, 1, 1);
    bool entered = entries != NULL;
    for (int j = 0; entered && j < size; j++) {
        int column = parts->blocks->q[first + j];
        for (int k = whole->p[column]; entered && k < whole->p[column + 1]; k++)
            entered = !lies_in(parts, block, whole->i[k]) ||
                      cs_ci_entry(entries, parts->row_place[whole->i[k]] - first, j, whole->x[k]);
    }
    cs_ci *pencil = entered ? cs_ci_compress(entries) : NULL;
    cs_ci_spfree(entries);
    return pencil;
}

static bool judge_block(const partition *parts, int block, sgc_stability *found, sgc_error *error)
{
    sgc_equations own = {.pencil = pencil_of(parts, block)};
    bool judged = (own.pencil || SGC_FAIL_MEMORY(error)) && sgc_equations_analyse(&own, error) &&
                  sgc_find_growing_pole(&own, found, error);
    sgc_equations_clear(&own);
    return judged;
}

/* The first active element that senses a voltage of the block; or else the first of all. */
static const sgc_element *element_in(const sgc_netlist *netlist, const partition *parts, int block)
{
    const sgc_element *first = NULL;
    for (const sgc_element *e = netlist->elements; e != netlist->elements + netlist->element_count; e++) {
        if (!is_active(e))
            continue;
        const int *sensed = e->nodes + (strchr("EGO", e->kind) ? 2 : 0);
        for (int i = 0; i < 2; i++)
            if (sensed[i] && parts->block_of[sensed[i] - 1] == block)
                return e;
        first = first ? first : e;
    }
    return first;
}

static bool judge_blocks(const sgc_netlist *netlist, const partition *parts, const int *out, sgc_stability *stability,
                         sgc_error *error)
{
    const cs_cid *blocks = parts->blocks;
    for (int block = 0; block < blocks->nb; block++) {
        for (int place = blocks->s[block]; place < blocks->s[block + 1]; place++) {
            parts->row_place[blocks->p[place]] = place;
            parts->block_of[blocks->q[place]] = block;
        }
    }
    for (int block = 0; block < blocks->nb && stability->verdict != SGC_CIRCUIT_UNSTABLE; block++) {
        sgc_stability found;
        if (!mark_if_seen(parts, block, out) || (parts->comparable && is_passive(parts, block)))
            continue;
        if (!judge_block(parts, block, &found, error))
            return false;
        if (found.verdict > stability->verdict) {
            *stability = found;
            stability->element = element_in(netlist, parts, block);
        }
    }
    return true;
}

/* An ideal amplifier, or an H in a loop of sources, leaves a passive circuit that has no solution. A block of passive
 * entries may then have the zeros of a feedback network for its poles, and those can lie anywhere.
 */
static bool is_comparable(const sgc_netlist *netlist, const cs_ci *passive)
{
    bool suspect = false;
    for (size_t i = 0; i < netlist->element_count; i++)
        suspect = suspect || strchr("HO", netlist->elements[i].kind);
    if (!suspect)
        return true;
    cs_cid *blocks = cs_ci_dmperm(passive, 0);
    bool regular = blocks && blocks->cc[2] == 0 && blocks->cc[3] == passive->n;
    cs_ci_dfree(blocks);
    return regular;
}

bool sgc_stability_of(const sgc_netlist *netlist, const sgc_equations *equations, sgc_stability *stability,
                      sgc_error *error)
{
    *stability = (sgc_stability){.verdict = SGC_CIRCUIT_STABLE};
    bool active = false;
    for (size_t i = 0; i < netlist->element_count; i++)
        active = active || is_active(&netlist->elements[i]);
    if (!active || !equations->size)
        return true;
    size_t size = (size_t)equations->size;
    cs_ci *passive = sgc_passive_pencil(netlist, error);
    const partition parts = {.pencil = equations->pencil,
                             .passive = passive,
                             .comparable = is_comparable(netlist, passive),
                             .blocks = cs_ci_dmperm(equations->pencil, 0),
                             .row_place = sgc_allocate(size, sizeof(int), error),
                             .block_of = sgc_allocate(size, sizeof(int), error),
                             .seen = sgc_allocate(size, sizeof(bool), error),
                             .column = sgc_allocate(size, sizeof(double complex), error)};
    bool judged = (parts.passive && parts.blocks && parts.row_place && parts.block_of && parts.seen && parts.column) ||
                  SGC_FAIL_MEMORY(error);
    /* Blocks that are not square mean that there is no single solution, which solving tells. */
    if (judged && parts.blocks->cc[2] == 0 && parts.blocks->cc[3] == equations->size)
        judged = judge_blocks(netlist, &parts, equations->out, stability, error);
    cs_ci_spfree(parts.passive);
    cs_ci_dfree(parts.blocks);
    free(parts.row_place);
    free(parts.block_of);
    free(parts.seen);
    free(parts.column);
    return judged;
}

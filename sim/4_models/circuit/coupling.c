#include "4_models/circuit/coupling.h"

#include <stdlib.h>
#include <suitesparse/cs.h>

/* Lifts the pivots that perfect coupling makes 0 above their rounding errors. */
static const double slack = 1e-12;

/* `rows` has one more than the row of each coupled inductor, by element. */
static cs_di *coefficients(const sgc_netlist *netlist, int *rows)
{
    cs_di *entries = cs_di_spalloc(0, 0, 16, 1, 1);
    bool entered = entries != NULL;
    int count = 0;
    for (const sgc_element *e = netlist->elements; e != netlist->elements + netlist->element_count; e++) {
        if (e->kind != 'K')
            continue;
        for (int i = 0; i < 2; i++) {
            if (rows[e->sensed[i]])
                continue;
            entered = entered && cs_di_entry(entries, count, count, 1 + slack);
            rows[e->sensed[i]] = ++count;
        }
        int a = rows[e->sensed[0]] - 1, b = rows[e->sensed[1]] - 1;
        entered = entered && cs_di_entry(entries, a, b, e->value) && cs_di_entry(entries, b, a, e->value);
    }
    cs_di *matrix = entered ? cs_di_compress(entries) : NULL;
    cs_di_spfree(entries);
    return matrix && cs_di_dupl(matrix) ? matrix : cs_di_spfree(matrix);
}

/* Blames the last coupling of the inductor in a row. */
static bool refuse(const sgc_netlist *netlist, const int *rows, int row, sgc_error *error)
{
    const sgc_element *e = netlist->elements + netlist->element_count - 1;
    while (e->kind != 'K' || (rows[e->sensed[0]] != row + 1 && rows[e->sensed[1]] != row + 1))
        e--;
    return SGC_FAIL(error,
                    "%s:%lu: %.100s: no real inductors have this coupling together with the others; one K can name all "
                    "windings of a transformer",
                    e->file, e->line, e->name);
}

bool sgc_coupling_check(const sgc_netlist *netlist, sgc_error *error)
{
    size_t first = 0;
    while (first < netlist->element_count && netlist->elements[first].kind != 'K')
        first++;
    if (first == netlist->element_count)
        return true;
    int *rows = sgc_allocate(netlist->element_count, sizeof *rows, error);
    cs_di *matrix = rows ? coefficients(netlist, rows) : NULL;
    cs_dis *order = cs_di_sqr(1, matrix, 0);
    cs_din *lu = cs_di_lu(matrix, order, 0); /* with a tolerance of 0, every pivot is on the diagonal */
    bool sound = (matrix && lu) || SGC_FAIL_MEMORY(error);
    for (int k = 0; sound && k < matrix->n; k++)
        sound = lu->U->x[lu->U->p[k + 1] - 1] > 0 || refuse(netlist, rows, order->q[k], error);
    cs_di_nfree(lu);
    cs_di_sfree(order);
    cs_di_spfree(matrix);
    free(rows);
    return sound;
}

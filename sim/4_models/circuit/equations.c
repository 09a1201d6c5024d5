#include "4_models/circuit/equations.h"

#include "4_models/circuit/topology.h"

#include <float.h>
#include <string.h>

/* A matrix being entered. Row or column -1 is ground's, and is left out. */
typedef struct {
    cs_ci *entries;
    bool failed;
} sheet;

/* The right-hand sides are further columns, so that they share what is done to the rows. */
enum { DRIVE, BIAS, CHARGE, SIDES };

static sheet new_sheet(int rows, int columns)
{
    cs_ci *entries = cs_ci_spalloc(rows, columns, 4 * columns, 1, 1);
    return (sheet){entries, !entries};
}

static void enter(sheet *s, int row, int column, double complex value)
{
    if (row >= 0 && column >= 0 && !s->failed)
        s->failed = !cs_ci_entry(s->entries, row, column, value);
}

/* Adds value (x[columns[0]] - x[columns[1]]) to one row, and takes it from another. */
static void stamp(sheet *s, const int *rows, const int *columns, double complex value)
{
    if (rows[0] == rows[1] || columns[0] == columns[1])
        return;
    for (int i = 0; i < 2; i++)
        for (int k = 0; k < 2; k++)
            enter(s, rows[i], columns[k], i == k ? value : -value);
}

static cs_ci *compress(sheet *s)
{
    cs_ci *matrix = s->failed ? NULL : cs_ci_compress(s->entries);
    cs_ci_spfree(s->entries);
    return matrix && cs_ci_dupl(matrix) ? matrix : cs_ci_spfree(matrix);
}

/* Each inductor's flux gains the mutual inductance times the other's current. */
static void stamp_coupling(sheet *s, const sgc_netlist *netlist, const sgc_element *e, const int *branches, int size)
{
    const sgc_element *coils[] = {&netlist->elements[e->sensed[0]], &netlist->elements[e->sensed[1]]};
    double mutual = e->value * sqrt(coils[0]->value) * sqrt(coils[1]->value);
    for (int i = 0; i < 2; i++) {
        int row = branches[e->sensed[1 - i]];
        enter(s, row, branches[e->sensed[i]], -I * mutual);
        if (!isnan(coils[i]->initial))
            enter(s, row, size + CHARGE, -mutual * coils[i]->initial);
    }
}

static void stamp_element(sheet *s, const sgc_element *e, int branch, int sensed_branch, int size, bool driven)
{
    const int ends[] = {e->nodes[0] - 1, e->nodes[1] - 1}, control[] = {e->nodes[2] - 1, e->nodes[3] - 1};
    const int current[] = {branch, -1}, side[] = {size + (driven ? DRIVE : BIAS), -1}, charge[] = {size + CHARGE, -1};
    const int sensed[] = {sensed_branch, -1};
    double level = driven ? 1 : e->value;
    double stored = isnan(e->initial) ? 0 : e->value * e->initial;
    stamp(s, ends, current, 1);
    if (e->kind != 'O')
        stamp(s, current, ends, 1);
    switch (e->kind) {
    case 'R':
        stamp(s, ends, ends, 1 / e->value);
        break;
    case 'C':
        stamp(s, ends, ends, I * e->value);
        stamp(s, ends, charge, stored);
        break;
    case 'L':
        stamp(s, current, current, -I * e->value);
        stamp(s, current, charge, -stored);
        break;
    case 'V':
        stamp(s, current, side, level);
        break;
    case 'I':
        stamp(s, ends, side, -level);
        break;
    case 'E':
    case 'O': /* whose equation is only that its inputs are equal */
        stamp(s, current, control, -e->value);
        break;
    case 'G':
        stamp(s, ends, control, e->value);
        break;
    case 'F':
        stamp(s, ends, sensed, e->value);
        break;
    case 'H':
        stamp(s, current, sensed, -e->value);
        break;
    default:
        break;
    }
}

/* Adds to the equation of an element that closes a loop those of the others in it, so that the voltages cancel. */
static void sum_loop(sheet *s, const sgc_netlist *netlist, const sgc_tree_node *forest, const int *branches,
                     int closing)
{
    int at[] = {netlist->elements[closing].nodes[0], netlist->elements[closing].nodes[1]};
    while (at[0] != at[1]) {
        int end = forest[at[1]].depth > forest[at[0]].depth;
        const sgc_tree_node *up = &forest[at[end]];
        bool along = netlist->elements[up->element].nodes[0] == at[end];
        enter(s, branches[closing], branches[up->element], along == (end == 1) ? 1 : -1);
        at[end] = up->parent;
    }
}

/* G is singular where only capacitors tie some nodes to the rest, and where inductors close a loop. Near 0 Hz, what
 * decides there would drown in rounding. So one equation of each such island or loop gives way to the sum of them all,
 * which states its charge or flux. This is the matrix that does so.
 */
static cs_ci *row_sums(const sgc_netlist *netlist, const int *branches, int size, sgc_error *error)
{
    sgc_tree_node *islands = sgc_topology_forest(netlist, "RLVESHO", error);
    sgc_tree_node *loops = sgc_topology_forest(netlist, "LVESH", error);
    sheet s = new_sheet(size, size);
    s.failed = s.failed || !islands || !loops;
    for (int row = 0; row < size; row++)
        enter(&s, row, row, 1);
    for (int node = 1; !s.failed && node < (int)netlist->node_count; node++)
        if (islands[node].depth)
            enter(&s, islands[node].root - 1, node - 1, 1);
    for (int i = 0; !s.failed && i < (int)netlist->element_count; i++) {
        const int *nodes = netlist->elements[i].nodes;
        if (branches[i] >= 0 && netlist->elements[i].kind != 'O' && loops[nodes[0]].element != i &&
            loops[nodes[1]].element != i)
            sum_loop(&s, netlist, loops, branches, i);
    }
    free(islands);
    free(loops);
    return compress(&s);
}

static void take_magnitudes(cs_ci *matrix)
{
    for (int k = 0; k < matrix->p[matrix->n]; k++)
        matrix->x[k] = CMPLX(fabs(creal(matrix->x[k])), fabs(cimag(matrix->x[k])));
}

static double without_residue(double sum, double magnitudes)
{
    return fabs(sum) > 32 * DBL_EPSILON * magnitudes ? sum : 0;
}

/* a b, with exact zeros where terms cancel. It spoils both. */
static cs_ci *clean_product(cs_ci *a, cs_ci *b)
{
    cs_ci *product = cs_ci_multiply(a, b);
    if (!product)
        return NULL;
    take_magnitudes(a);
    take_magnitudes(b);
    cs_ci *bound = cs_ci_multiply(a, b);
    if (!bound)
        return cs_ci_spfree(product);
    for (int k = 0; k < product->p[product->n]; k++)
        product->x[k] = CMPLX(without_residue(creal(product->x[k]), creal(bound->x[k])),
                              without_residue(cimag(product->x[k]), cimag(bound->x[k])));
    cs_ci_spfree(bound);
    return cs_ci_dropzeros(product) < 0 ? cs_ci_spfree(product) : product;
}

/* What is left of an element once it can give no energy. */
static sgc_element passive_part(sgc_element element)
{
    if (element.kind != 'K')
        element.value = strchr("EFGHO", element.kind) ? 0 : fabs(element.value);
    return element;
}

static cs_ci *assemble(const sgc_netlist *netlist, size_t source, bool passive, sgc_error *error)
{
    int *branches = sgc_allocate(netlist->element_count, sizeof *branches, error);
    if (!branches)
        return NULL;
    int size = (int)netlist->node_count - 1;
    for (size_t i = 0; i < netlist->element_count; i++)
        branches[i] = strchr("LVESHO", netlist->elements[i].kind) ? size++ : -1;
    sheet s = new_sheet(size, size + SIDES);
    for (size_t i = 0; i < netlist->element_count; i++) {
        sgc_element element = passive ? passive_part(netlist->elements[i]) : netlist->elements[i];
        if (element.kind == 'K')
            stamp_coupling(&s, netlist, &element, branches, size);
        else
            stamp_element(&s, &element, branches[i], branches[element.sensed[0]], size, i == source);
    }
    cs_ci *plain = compress(&s), *sums = row_sums(netlist, branches, size, error);
    cs_ci *summed = clean_product(sums, plain);
    cs_ci_spfree(plain);
    cs_ci_spfree(sums);
    free(branches);
    return summed;
}

static double *side_of(const cs_ci *matrix, int side, sgc_error *error)
{
    double *values = sgc_allocate((size_t)matrix->m, sizeof *values, error);
    for (int k = matrix->p[matrix->m + side]; values && k < matrix->p[matrix->m + side + 1]; k++)
        values[matrix->i[k]] = creal(matrix->x[k]);
    return values;
}

bool sgc_equations_build(sgc_equations *equations, const sgc_netlist *netlist, size_t source, const int *out_nodes,
                         sgc_error *error)
{
    cs_ci *pencil = assemble(netlist, source, false, error);
    *equations = (sgc_equations){.pencil = pencil, .out = {out_nodes[0] - 1, out_nodes[1] - 1}};
    if (!pencil)
        return SGC_FAIL_MEMORY(error);
    bool preset = false;
    for (size_t i = 0; i < netlist->element_count; i++)
        preset = preset || !isnan(netlist->elements[i].initial);
    equations->drive = side_of(pencil, DRIVE, error);
    equations->bias = side_of(pencil, BIAS, error);
    equations->charge = preset ? side_of(pencil, CHARGE, error) : NULL;
    pencil->n = pencil->m;
    return equations->drive && equations->bias && (equations->charge || !preset) &&
           sgc_equations_analyse(equations, error);
}

bool sgc_equations_analyse(sgc_equations *equations, sgc_error *error)
{
    equations->size = equations->pencil->n;
    equations->c = cs_i_real(equations->pencil, 0);
    equations->order = cs_di_sqr(1, equations->c, 0); /* while c still has the whole pattern */
    return (equations->order && cs_di_dropzeros(equations->c) >= 0) || SGC_FAIL_MEMORY(error);
}

cs_ci *sgc_passive_pencil(const sgc_netlist *netlist, sgc_error *error)
{
    cs_ci *pencil = assemble(netlist, SIZE_MAX, true, error);
    if (pencil)
        pencil->n = pencil->m;
    else
        sgc_error_set_no_memory(error);
    return pencil;
}

void sgc_equations_clear(sgc_equations *equations)
{
    cs_ci_spfree(equations->pencil);
    cs_di_spfree(equations->c);
    cs_di_sfree(equations->order);
    free(equations->bias);
    free(equations->drive);
    free(equations->charge);
    *equations = (sgc_equations){0};
}

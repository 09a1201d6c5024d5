#include "print.h"

#include <inttypes.h>

/* GMP cuts a rational off, where a quotient of two exact doubles is rounded to the nearest. */
static double nearest_double(const mpq_t weight)
{
    bool small = mpz_sizeinbase(mpq_numref(weight), 2) <= 53 && mpz_sizeinbase(mpq_denref(weight), 2) <= 53;
    return small ? mpz_get_d(mpq_numref(weight)) / mpz_get_d(mpq_denref(weight)) : mpq_get_d(weight);
}

static void print_vertex(FILE *to, const vertex *of)
{
    if (of->kind == NODE_ONE || of->kind == NODE_INPUT) {
        fputs(of->kind == NODE_ONE ? "one\n" : "input\n", to);
        return;
    }
    if (of->kind == NODE_ROUND)
        fprintf(to, "round %.17g %.17g %s %" PRIu32, of->by.low + 0.0, of->by.high + 0.0, of->mode, of->where);
    else if (of->kind == NODE_FLOAT)
        fprintf(to, "float %d %" PRIu32, of->digits, of->where);
    else if (of->kind == NODE_CLAMP)
        fprintf(to, "clamp %.17g %.17g %" PRIu32, of->by.low, of->by.high, of->where);
    else
        fputs("sum", to);
    fprintf(to, " %zu", of->edges.count);
    for (const edge *each = of->edges.each; each != of->edges.each + of->edges.count; each++)
        fprintf(to, " %.17g %" PRIu32 " %" PRIu32, nearest_double(each->weight), each->node, each->delay);
    fputc('\n', to);
}

static void print_phase(FILE *to, const phase *of)
{
    static const char *const beyond_words[] = {"overflows", "wraps", "exceeds", "branches"};
    fputs("phase\n", to);
    for (size_t i = 0; i < of->vertices.count; i++)
        print_vertex(to, &of->vertices.each[i]);
    for (const limit *each = of->limits.each; each != of->limits.each + of->limits.count; each++)
        fprintf(to, "limit %" PRIu32 " %.17g %.17g %s %" PRIu32 "\n", each->node, each->range.low, each->range.high,
                beyond_words[each->then], each->where);
    for (size_t i = 0; i < of->outputs.count; i++)
        fprintf(to, "output %" PRIu32 "\n", of->outputs.each[i]);
    for (size_t i = 0; i < of->holdings.count; i++)
        fprintf(to, "holds %" PRIu32 " %" PRIu32 "\n", of->holdings.each[i].variable, of->holdings.each[i].node);
}

static void print_span(FILE *to, const char *name, span of)
{
    if (of.ticks)
        fprintf(to, "%s %" PRIu64 " %" PRIu32 "\n", name, of.ticks, of.where);
}

void print_graph(FILE *to, const graph *of)
{
    for (place i = 0; i < place_count(); i++)
        fprintf(to, "place %s\n", place_text(i));
    for (const variable *each = of->variables.each; each != of->variables.each + of->variables.count; each++)
        fprintf(to, "variable %zu %s %s\n", each->bits, each->type, each->name);
    print_span(to, "startup", of->startup);
    print_span(to, "horizon", of->horizon);
    if (of->uncancelled)
        fputs("uncancelled\n", to);
    for (size_t at = 0; at < of->period; at++)
        print_phase(to, &of->phases[at]);
    fputs("end\n", to);
}

#include "form.h"

#include <stdlib.h>
#include <string.h>

enum { LARGEST_TIGHTENED = 200 };

static void remove_share(form *sum, size_t index)
{
    memmove(sum->each + index, sum->each + index + 1, (--sum->count - index) * sizeof(share));
}

void form_add(form *sum, node_id id, const mpq_t weight)
{
    size_t at = sum->count;
    while (at > 0 && sum->each[at - 1].node >= id)
        at--;
    if (at == sum->count || sum->each[at].node != id) {
        APPEND(*sum, (share){0});
        memmove(sum->each + at + 1, sum->each + at, (sum->count - 1 - at) * sizeof(share));
        sum->each[at].node = id;
        mpq_init(sum->each[at].weight);
    }
    mpq_add(sum->each[at].weight, sum->each[at].weight, weight);
    if (mpq_sgn(sum->each[at].weight) == 0) {
        mpq_clear(sum->each[at].weight);
        remove_share(sum, at);
    }
}

void form_clear(form *sum)
{
    for (size_t i = 0; i < sum->count; i++)
        mpq_clear(sum->each[i].weight);
    free(sum->each);
    *sum = (form){0};
}

static void substitute(form *sum, size_t index)
{
    share taken = sum->each[index];
    const node *opened = node_at(taken.node);
    remove_share(sum, index);
    mpq_t weight;
    mpq_init(weight);
    mpq_set_d(weight, opened->divisor);
    mpq_div(taken.weight, taken.weight, weight);
    for (size_t i = 0; i < opened->term_count; i++) {
        mpq_set_d(weight, term_at(&now, opened, i).weight);
        mpq_mul(weight, weight, taken.weight);
        form_add(sum, term_at(&now, opened, i).node, weight);
    }
    mpq_clears(weight, taken.weight, NULL);
}

/* From the latest node down, so that each is opened once. */
static void open_sums(form *sum)
{
    for (size_t kept = 0; kept < sum->count;) {
        size_t index = sum->count - 1 - kept;
        if (node_at(sum->each[index].node)->kind == NODE_SUM)
            substitute(sum, index);
        else
            kept++;
    }
}

form form_of(node_id id)
{
    form sum = {0};
    mpq_t one;
    mpq_init(one);
    mpq_set_ui(one, 1, 1);
    form_add(&sum, id, one);
    mpq_clear(one);
    open_sums(&sum);
    return sum;
}

void form_open(form *sum, size_t index)
{
    substitute(sum, index);
    open_sums(sum);
}

void form_constant(const form *sum, mpq_t constant)
{
    if (sum->count && sum->each[0].node == ONE_NODE)
        mpq_set(constant, sum->each[0].weight);
    else
        mpq_set_ui(constant, 0, 1);
}

static bool fits_double(const mpz_t whole)
{
    size_t digits = mpz_sizeinbase(whole, 2);
    return digits < 1000 && digits - mpz_scan1(whole, 0) <= 53;
}

bool form_to_node(const form *sum, node shape, node_id *made)
{
    mpz_t divisor, weight;
    mpz_init_set_ui(divisor, 1);
    mpz_init(weight);
    for (size_t i = 0; i < sum->count; i++)
        mpz_lcm(divisor, divisor, mpq_denref(sum->each[i].weight));
    bool fits = fits_double(divisor);
    term *terms = zeroed(sum->count, sizeof *terms);
    for (size_t i = 0; fits && i < sum->count; i++) {
        mpz_divexact(weight, divisor, mpq_denref(sum->each[i].weight));
        mpz_mul(weight, weight, mpq_numref(sum->each[i].weight));
        fits = fits_double(weight);
        terms[i] = (term){mpz_get_d(weight), sum->each[i].node};
    }
    shape.divisor = mpz_get_d(divisor);
    if (fits)
        *made = add_node(shape, terms, sum->count);
    free(terms);
    mpz_clears(divisor, weight, NULL);
    return fits;
}

void tighten(node_id id)
{
    node *of = node_at(id);
    if (!of->after_rounding || of->size > LARGEST_TIGHTENED)
        return;
    form sum = form_of(id);
    interval range = point_at(0);
    while (sum.count) {
        share *last = &sum.each[sum.count - 1];
        const node *atom = node_at(last->node);
        bool rounds = atom->kind == NODE_ROUND;
        range = interval_plus(range, interval_times_rational(rounds ? atom->by : atom->range, last->weight));
        if (rounds)
            form_open(&sum, sum.count - 1);
        else
            mpq_clear(sum.each[--sum.count].weight);
    }
    form_clear(&sum);
    of->range = overlap(of->range, of->whole ? whole_numbers_in(range) : range);
}

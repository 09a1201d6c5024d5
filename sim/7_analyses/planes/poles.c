#include "7_analyses/planes/poles.h"

#include <math.h>
#include <stdlib.h>

/* As in the linear model, a mode that loses or gains less in a tick lasts. */
static const double least_loss = 1e-11;

static int compare(double a, double b)
{
    return (a > b) - (a < b);
}

static double complex place_of(const void *root)
{
    return ((const sgc_root *)root)->at;
}

static int by_falling_radius(const void *a, const void *b)
{
    return compare(cabs(place_of(b)), cabs(place_of(a)));
}

static int by_falling_real_part(const void *a, const void *b)
{
    return compare(creal(place_of(b)), creal(place_of(a)));
}

static int by_radius(const void *a, const void *b)
{
    return by_falling_radius(b, a);
}

static int by_angle(const void *a, const void *b)
{
    int order = compare(carg(place_of(a)), carg(place_of(b)));
    return order ? order : by_falling_radius(a, b);
}

static void arrange(sgc_root_set *set, bool sampled, int (*order)(const void *, const void *))
{
    size_t kept = 0;
    for (size_t i = 0; i < set->count; i++)
        if (!sampled || set->each[i].at != 0)
            set->each[kept++] = set->each[i];
    set->count = kept;
    if (kept)
        qsort(set->each, kept, sizeof *set->each, order);
}

typedef struct {
    double distance;
    size_t stored, ideal;
} pairing;

static int by_distance(const void *a, const void *b)
{
    return compare(((const pairing *)a)->distance, ((const pairing *)b)->distance);
}

/* The nearest pairs first, and each root only as often as it is repeated. `taken` counts that, the stored ones first.
 */
static void pair_off(const sgc_root_set *stored, const sgc_root_set *ideal, pairing *pairs, size_t *taken,
                     sgc_root_move *moves)
{
    size_t count = 0;
    for (size_t i = 0; i < stored->count; i++) {
        moves[i] = (sgc_root_move){NAN + NAN * I, NAN};
        for (size_t j = 0; j < ideal->count; j++)
            pairs[count++] = (pairing){cabs(stored->each[i].at - ideal->each[j].at), i, j};
    }
    qsort(pairs, count, sizeof *pairs, by_distance);
    for (const pairing *at = pairs; at != pairs + count; at++) {
        size_t *mine = &taken[at->stored], *theirs = &taken[stored->count + at->ideal];
        while (*mine < sgc_root_degree(stored->each[at->stored]) && *theirs < sgc_root_degree(ideal->each[at->ideal])) {
            moves[at->stored] = (sgc_root_move){ideal->each[at->ideal].at, at->distance};
            ++*mine;
            ++*theirs;
        }
    }
}

static bool find_moves(const sgc_root_set *stored, const sgc_root_set *ideal, sgc_root_move **moves, sgc_error *error)
{
    pairing *pairs = sgc_allocate(stored->count * ideal->count + 1, sizeof *pairs, error);
    size_t *taken = sgc_allocate(stored->count + ideal->count + 1, sizeof *taken, error);
    *moves = sgc_allocate(stored->count + 1, sizeof **moves, error);
    bool allocated = pairs && taken && *moves;
    if (allocated)
        pair_off(stored, ideal, pairs, taken, *moves);
    free(pairs);
    free(taken);
    return allocated;
}

bool sgc_poles_finish(sgc_poles *result, sgc_error *error)
{
    bool sampled = result->rate_hz > 0;
    sgc_pole_zero_set *sets[] = {&result->stored, &result->ideal};
    for (size_t i = 0; i < SGC_COUNT(sets); i++) {
        arrange(&sets[i]->poles, sampled, sampled ? by_falling_radius : by_falling_real_part);
        arrange(&sets[i]->zeros, sampled, sampled ? by_angle : by_radius);
    }
    return find_moves(&result->stored.poles, &result->ideal.poles, &result->pole_moves, error) &&
           find_moves(&result->stored.zeros, &result->ideal.zeros, &result->zero_moves, error);
}

void sgc_poles_clear(sgc_poles *result)
{
    free(result->stored.poles.each);
    free(result->stored.zeros.each);
    free(result->ideal.poles.each);
    free(result->ideal.zeros.each);
    free(result->pole_moves);
    free(result->zero_moves);
    sgc_notes_clear(&result->notes);
    *result = (sgc_poles){0};
}

sgc_pole_stability sgc_poles_stability(const sgc_poles *result)
{
    sgc_pole_stability worst = SGC_POLES_STABLE;
    for (size_t i = 0; i < result->stored.poles.count; i++) {
        double complex pole = result->stored.poles.each[i].at;
        double growth = result->rate_hz > 0 ? cabs(pole) - 1 : creal(pole), slight = least_loss * cabs(pole);
        if (growth > slight)
            return SGC_POLES_UNSTABLE;
        if (growth >= -slight)
            worst = SGC_POLES_MARGINAL;
    }
    return worst;
}

const char *sgc_poles_verdict(const sgc_poles *result)
{
    static const char *const verdicts[][2] = {
        [SGC_POLES_STABLE] = {"stable", "stable"},
        [SGC_POLES_MARGINAL] = {"a pole on the imaginary axis", "a pole on the unit circle"},
        [SGC_POLES_UNSTABLE] = {"unstable: a pole in the right half plane",
                                "unstable: a pole outside the unit circle"}};
    return verdicts[sgc_poles_stability(result)][result->rate_hz > 0];
}

sgc_root_figures sgc_root_figures_of(const sgc_poles *result, double complex root)
{
    double complex s = result->rate_hz > 0 ? clog(root) * result->rate_hz : root;
    double damping = -creal(s) / cabs(s);
    return (sgc_root_figures){cabs(s) / (2 * M_PI), fabs(cimag(s)) / (2 * M_PI), fabs(damping) < 1e-12 ? 0 : damping};
}

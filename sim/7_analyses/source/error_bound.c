/* How far the roundings can take each vertex from the reference. A clamp passes on between none and all of that. */
#include "7_analyses/source/study.h"

#include <stdlib.h>
#include <string.h>

/* A departure that still grows after so many turns is taken to be as wide as it can be. */
enum { MOST_TURNS = 32 };

typedef struct {
    const sgc_flow_sums *sums;
    const sgc_flow_range *ranges;
    sgc_flow_interval *departures;
} bounds;

/* The reference has no error at all, so 0 always counts. */
static sgc_flow_interval own_error(const bounds *self, uint32_t vertex)
{
    return (sgc_flow_interval){fmin(self->ranges[vertex].error.low, 0), fmax(self->ranges[vertex].error.high, 0)};
}

static sgc_flow_interval moved_by(const bounds *self, const sgc_flow_gain *gain)
{
    return sgc_flow_gain_apply(gain, self->sums->cut[gain->source] ? self->departures[gain->source]
                                                                   : own_error(self, gain->source));
}

/* Returns whether the departure of a vertex that is cut had to grow. It then takes a little more, so as to stop. */
static bool take_sum(const bounds *self, uint32_t vertex, sgc_flow_interval sum, bool for_good)
{
    const sgc_flow_node *node = self->sums->graph->vertices[vertex].node;
    sgc_flow_interval *departure = &self->departures[vertex], own = own_error(self, vertex);
    if (!self->sums->cut[vertex]) {
        *departure = sum;
        return false;
    }
    double widest = node->kind == SGC_FLOW_CLAMP ? node->high - node->low : INFINITY;
    sum = (sgc_flow_interval){fmax(sum.low + own.low, -widest), fmin(sum.high + own.high, widest)};
    if (sgc_flow_within(sum, departure->low, departure->high))
        return false;
    *departure = (sgc_flow_interval){fmin(departure->low, for_good ? -widest : fmax(sum.low * (1 + 1e-8), -widest)),
                                     fmax(departure->high, for_good ? widest : fmin(sum.high * (1 + 1e-8), widest))};
    return true;
}

/* Those of the vertices that are cut grow from what they are, until they hold. */
static bool find_departures(const bounds *self, sgc_error *error)
{
    size_t count = self->sums->graph->count;
    sgc_flow_interval *sums = sgc_allocate(count, sizeof *sums, error);
    for (int turn = 0, grew = 1; sums && grew; turn++) {
        memset(sums, 0, count * sizeof *sums);
        for (size_t i = 0; i < self->sums->count; i++) {
            sgc_flow_interval moved = moved_by(self, &self->sums->gains[i]);
            sums[self->sums->gains[i].vertex].low += moved.low;
            sums[self->sums->gains[i].vertex].high += moved.high;
        }
        grew = 0;
        for (uint32_t i = 0; i < count; i++)
            grew |= take_sum(self, i, sums[i], turn >= MOST_TURNS);
    }
    free(sums);
    return sums != NULL;
}

static bool find_idle_departures(const sgc_study *study, sgc_regime *regime)
{
    regime->departures = sgc_allocate(study->ranges.graph.count, sizeof *regime->departures, study->error);
    return regime->departures &&
           find_departures(&(bounds){&study->ranges.linear, regime->ranges, regime->departures}, study->error);
}

typedef struct {
    double bound;
    uint32_t vertex;
    size_t port;
} worst_output;

static worst_output find_worst(const sgc_study *study, const sgc_flow_interval *departures)
{
    worst_output worst = {-1, 0, 0};
    for (size_t port = 0; port < study->flow->output_count; port++) {
        for (size_t phase = 0; (study->every_output || port == study->proof->to) && phase < study->flow->period;
             phase++) {
            uint32_t vertex = sgc_output_vertex(study, phase, port);
            if (sgc_magnitude(departures[vertex]) > worst.bound)
                worst = (worst_output){sgc_magnitude(departures[vertex]), vertex, port};
        }
    }
    return worst;
}

static int by_falling_share(const void *left, const void *right)
{
    const sgc_rounding_share *a = left, *b = right;
    return a->share != b->share ? (a->share < b->share) - (a->share > b->share) : strcmp(a->at, b->at);
}

/* What has come through a vertex that is cut is put down to that. */
static bool list_shares(const sgc_study *study, const bounds *self, worst_output worst)
{
    sgc_source_proof *proof = study->proof;
    const sgc_texts *places = &study->flow->places;
    const sgc_flow_vertex *vertices = study->ranges.graph.vertices;
    sgc_rounding_share *shares = proof->roundings = sgc_allocate(places->count, sizeof *shares, study->error);
    if (!shares)
        return false;
    bool upward = self->departures[worst.vertex].high >= -self->departures[worst.vertex].low;
    for (size_t i = 0; i < self->sums->count; i++) {
        const sgc_flow_gain *gain = &self->sums->gains[i];
        const sgc_flow_node *source = vertices[gain->source].node;
        if (gain->vertex == worst.vertex && source->kind != SGC_FLOW_INPUT && source->kind != SGC_FLOW_SUM)
            shares[source->place].share += upward ? moved_by(self, gain).high : -moved_by(self, gain).low;
    }
    for (size_t i = 0; i < places->count; i++)
        if (shares[i].share > 0)
            shares[proof->rounding_count++] = (sgc_rounding_share){places->items[i], shares[i].share};
    qsort(shares, proof->rounding_count, sizeof *shares, by_falling_share);
    return true;
}

static bool take_bound(const sgc_study *study, const bounds *self, bool for_every_input)
{
    sgc_source_proof *proof = study->proof;
    worst_output worst = find_worst(study, self->departures);
    if (!isfinite(worst.bound))
        return true;
    proof->error_output = worst.port;
    proof->error_bound = worst.bound;
    proof->for_every_input = for_every_input;
    return list_shares(study, self, worst);
}

/* With clamps that act. That is the bound if no input is safe, or if it is no worse than that of the safe ones. */
static bool try_acting_clamps(const sgc_study *study, const bounds *idle)
{
    const sgc_flow_graph *graph = &study->ranges.graph;
    sgc_flow_sums sums = {0};
    bounds acting = {&sums, study->declared.ranges,
                     sgc_allocate(graph->count, sizeof *acting.departures, study->error)};
    bool *clamps = sgc_allocate(graph->count, sizeof *clamps, study->error), done = clamps && acting.departures;
    for (size_t i = 0; done && i < graph->count; i++) {
        clamps[i] = graph->vertices[i].node->kind == SGC_FLOW_CLAMP;
        if (clamps[i])
            acting.departures[i] = idle->departures[i];
    }
    done = done && sgc_flow_sums_find(&sums, graph, clamps, study->error) && find_departures(&acting, study->error);
    if (done) {
        double bound = find_worst(study, acting.departures).bound;
        double idle_bound = find_worst(study, idle->departures).bound;
        bool no_worse = isfinite(idle_bound) && bound <= idle_bound * (1 + 1e-7);
        bool is_idle = no_worse || (study->safe.ranges && isfinite(idle_bound));
        done = take_bound(study, is_idle ? idle : &acting, study->declared.keeps_limits && (no_worse || !is_idle));
        if (no_worse)
            study->proof->error_bound = fmax(study->proof->error_bound, bound);
    }
    sgc_flow_sums_clear(&sums);
    free(acting.departures);
    free(clamps);
    return done;
}

bool sgc_study_error_bound(sgc_study *study)
{
    if (!find_idle_departures(study, &study->declared) ||
        (study->safe.ranges && !find_idle_departures(study, &study->safe)))
        return false;
    if (study->flow->startup.ticks || study->proof->stable == SGC_ANSWER_NO)
        return true;
    const sgc_regime *regime = study->safe.ranges ? &study->safe : &study->declared;
    const bounds idle = {&study->ranges.linear, regime->ranges, regime->departures};
    if (study->safe.ranges && (!study->proof->first_limit.place || !study->declared.keeps_limits))
        return take_bound(study, &idle, !study->proof->first_limit.place);
    return try_acting_clamps(study, &idle);
}

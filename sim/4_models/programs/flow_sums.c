#include "4_models/programs/flow_sums.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* A run ends when every value that is yet to be read is below this share of its vertex's sum. */
static const double negligible = 1e-15;

/* So many products are about ten seconds. */
static const double most_work = 5e9;

typedef struct {
    double positive, negative;
} tally;

typedef struct {
    const sgc_flow_sums *sums;
    double *past; /* a row of nodes for each of the last mask + 1 ticks */
    size_t mask;
    tally *tallies;
    uint32_t *reached; /* the vertices whose tally is not 0 */
    size_t reached_count;
    const double *drive;         /* of each vertex, in the first period of a run */
    sgc_flow_interval *extremes; /* of each vertex's running total, or NULL */
    uint64_t start, end;         /* the run's first tick, and the last at which it is known to go on */
    const uint32_t *part_of;     /* of each vertex, or NULL */
    uint32_t first_part;         /* that the run can reach */
    double work;
} runner;

/* Covers the tail and this arithmetic's own roundings. One slow pole amplifies those by the length of the response, and
 * two in one loop by its square.
 */
static double slack_after(const sgc_flow_sums *sums, uint64_t ticks)
{
    return 1e-11 + (double)ticks * (1e-15 + (sums->resonant ? 1e-17 * (double)ticks : 0));
}

static bool open_runner(runner *self, const sgc_flow_sums *sums, sgc_error *error)
{
    const sgc_flow_graph *graph = sums->graph;
    *self = (runner){.sums = sums};
    while (self->mask < graph->depth)
        self->mask = 2 * self->mask + 1;
    self->past = sgc_allocate((self->mask + 1) * graph->width, sizeof *self->past, error);
    self->tallies = sgc_allocate(graph->count, sizeof *self->tallies, error);
    self->reached = sgc_allocate(graph->count, sizeof *self->reached, error);
    return self->past && self->tallies && self->reached;
}

static void close_runner(runner *self)
{
    free(self->past);
    free(self->tallies);
    free(self->reached);
}

static void count_term(runner *self, uint32_t index, double term)
{
    tally *sum = &self->tallies[index];
    if (sum->positive == 0 && sum->negative == 0)
        self->reached[self->reached_count++] = index;
    sum->positive += (fabs(term) + term) / 2;
    sum->negative += (fabs(term) - term) / 2;
}

static double read_operand(const runner *self, const sgc_flow_vertex *vertex, uint64_t tick)
{
    size_t width = self->sums->graph->width;
    double sum = 0;
    for (const sgc_flow_edge *edge = vertex->edges; edge != vertex->edges + vertex->edge_count; edge++)
        if (edge->delay <= tick - self->start)
            sum += edge->weight * self->past[((tick - edge->delay) & self->mask) * width + edge->node];
    /* Subnormal numbers take a processor a hundred times as long. */
    return fabs(sum) < 1e-150 ? 0 : sum;
}

static void run_tick(runner *self, uint64_t tick, size_t phase)
{
    const sgc_flow_graph *graph = self->sums->graph;
    double *now = self->past + (tick & self->mask) * graph->width;
    for (uint32_t i = graph->first[phase]; i < graph->first[phase + 1]; i++, now++) {
        const sgc_flow_vertex *vertex = &graph->vertices[i];
        const tally *sum = &self->tallies[i];
        if (self->part_of && self->part_of[i] < self->first_part) {
            *now = 0;
            continue;
        }
        double operand = read_operand(self, vertex, tick), drive = tick < graph->flow->period ? self->drive[i] : 0;
        *now = self->sums->cut[i] ? drive : operand + drive;
        double term = self->sums->cut[i] ? operand : *now;
        if (term != 0)
            count_term(self, i, term);
        if (self->extremes) {
            self->extremes[i].low = fmin(self->extremes[i].low, sum->positive - sum->negative);
            self->extremes[i].high = fmax(self->extremes[i].high, sum->positive - sum->negative);
        }
        bool counts = *now != 0 && (self->sums->cut[i] || fabs(*now) > negligible * (sum->positive + sum->negative));
        if (counts && self->end < tick + vertex->depth)
            self->end = tick + vertex->depth;
        self->work += (double)vertex->edge_count + 2;
    }
}

static bool run(runner *self, uint64_t start, uint64_t end, sgc_error *error)
{
    size_t period = self->sums->graph->flow->period, phase = (size_t)start;
    self->start = start;
    self->end = end;
    for (uint64_t tick = start; tick <= self->end; tick++) {
        run_tick(self, tick, phase);
        phase = phase + 1 == period ? 0 : phase + 1;
        if (self->work > most_work)
            return SGC_FAIL(error, "its impulse responses die down too slowly to be summed");
    }
    return true;
}

static bool add_gains(sgc_flow_sums *sums, runner *self, uint32_t source, uint64_t ticks, sgc_error *error)
{
    double factor = 1 + slack_after(sums, ticks);
    sums->ticks = ticks > sums->ticks ? ticks : sums->ticks;
    while (self->reached_count > 0) {
        uint32_t vertex = self->reached[--self->reached_count];
        tally sum = self->tallies[vertex];
        if (!isfinite(sum.positive + sum.negative))
            return SGC_FAIL(error, "its impulse responses are too large to be summed");
        if (!sgc_grow(&sums->gains, sums->count, sizeof *sums->gains, error))
            return false;
        sums->gains[sums->count++] = (sgc_flow_gain){source, vertex, factor * sum.positive, factor * sum.negative};
        self->tallies[vertex] = (tally){0, 0};
    }
    return true;
}

/* `drive` is all 0, before and after. An input strikes once in each phase. */
static bool add_source(sgc_flow_sums *sums, runner *self, double *drive, uint32_t source, sgc_error *error)
{
    const sgc_flow_graph *graph = sums->graph;
    bool is_input = graph->vertices[source].node->kind == SGC_FLOW_INPUT, done = true;
    uint64_t ticks = 0;
    for (size_t i = 0; done && i < (is_input ? graph->flow->period : 1); i++) {
        uint32_t struck = graph->first[i] + source, phase = graph->vertices[struck].phase;
        drive[struck] = 1;
        self->first_part = self->part_of[struck];
        done = run(self, phase, phase, error);
        drive[struck] = 0;
        ticks = self->end - phase + 1 > ticks ? self->end - phase + 1 : ticks;
    }
    return done && add_gains(sums, self, source, ticks, error);
}

static bool is_source(const sgc_flow_sums *sums, uint32_t index)
{
    const sgc_flow_vertex *vertex = &sums->graph->vertices[index];
    sgc_flow_kind kind = vertex->node->kind;
    return sums->cut[index] || kind == SGC_FLOW_ROUND || kind == SGC_FLOW_FLOAT ||
           (kind == SGC_FLOW_INPUT && vertex->phase == 0);
}

static bool is_resonant(const sgc_flow_modes *modes)
{
    size_t slow = 0;
    for (size_t i = 0; i < modes->count; i++)
        slow += cabs(modes->poles[i]) > 0.5;
    return slow > 1;
}

static bool cut_lasting_loops(sgc_flow_sums *sums, sgc_error *error)
{
    sgc_flow_parts parts;
    bool done = sgc_flow_parts_find(&parts, sums->graph, sums->cut, error);
    for (size_t part = 0; done && part < parts.count; part++) {
        sgc_flow_modes modes = {0};
        done = !parts.loops[part] || sgc_flow_loop_modes(sums->graph, &parts, part, &modes, error);
        for (size_t i = parts.first[part]; !sgc_flow_dies_down(modes.radius) && i < parts.first[part + 1]; i++)
            sums->cut[parts.members[i]] = true;
        sums->resonant = sums->resonant || is_resonant(&modes);
        free(modes.poles);
    }
    sgc_flow_parts_clear(&parts);
    return done;
}

bool sgc_flow_sums_find(sgc_flow_sums *sums, const sgc_flow_graph *graph, const bool *clamps, sgc_error *error)
{
    *sums = (sgc_flow_sums){.graph = graph, .cut = sgc_allocate(graph->count, sizeof *sums->cut, error)};
    if (!sums->cut)
        return false;
    if (clamps)
        memcpy(sums->cut, clamps, graph->count * sizeof *clamps);
    runner self;
    sgc_flow_parts parts = {0};
    double *drive = sgc_allocate(graph->count, sizeof *drive, error);
    bool done = open_runner(&self, sums, error) && drive && cut_lasting_loops(sums, error) &&
                sgc_flow_parts_find(&parts, graph, NULL, error);
    self.drive = drive;
    self.part_of = parts.part_of;
    for (uint32_t i = 0; done && i < graph->count; i++)
        done = !is_source(sums, i) || add_source(sums, &self, drive, i, error);
    close_runner(&self);
    sgc_flow_parts_clear(&parts);
    free(drive);
    return done;
}

void sgc_flow_sums_clear(sgc_flow_sums *sums)
{
    free(sums->cut);
    free(sums->gains);
    *sums = (sgc_flow_sums){0};
}

/* The response to a lasting drive is the running total of the response to its first period. */
bool sgc_flow_sums_drive(const sgc_flow_sums *sums, const double *drive, sgc_flow_interval *extremes, sgc_error *error)
{
    const sgc_flow_graph *graph = sums->graph;
    for (size_t i = 0; i < graph->count; i++)
        extremes[i] = (sgc_flow_interval){INFINITY, -INFINITY};
    runner self;
    bool done = open_runner(&self, sums, error);
    self.drive = drive;
    self.extremes = extremes;
    done = done && run(&self, 0, graph->flow->period - 1, error);
    for (size_t i = 0; done && i < graph->count; i++) {
        double slack = slack_after(sums, self.end) * (self.tallies[i].positive + self.tallies[i].negative);
        extremes[i] = (sgc_flow_interval){extremes[i].low - slack, extremes[i].high + slack};
    }
    close_runner(&self);
    return done;
}

static double times(double sum, double end)
{
    return sum == 0 ? 0 : sum * end;
}

sgc_flow_interval sgc_flow_gain_apply(const sgc_flow_gain *gain, sgc_flow_interval source)
{
    return (sgc_flow_interval){times(gain->positive, source.low) - times(gain->negative, source.high),
                               times(gain->positive, source.high) - times(gain->negative, source.low)};
}

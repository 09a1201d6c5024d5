/* Whether the modes that the outputs see die down, and the gains of a flow in which they do. */
#include "7_analyses/source/study.h"

#include <float.h>
#include <stdlib.h>

/* Rounding splits m poles that lie together by the mth root of the precision. */
static double uncertainty_of(const sgc_flow_modes *modes)
{
    size_t largest = 0, cluster = 0;
    for (size_t i = 0; i < modes->count; i++)
        largest = cabs(modes->poles[i]) > cabs(modes->poles[largest]) ? i : largest;
    for (size_t i = 0; i < modes->count; i++)
        cluster += cabs(modes->poles[i] - modes->poles[largest]) < 0.1;
    return 1e-11 + 10 * pow(DBL_EPSILON, 1 / fmax(1, (double)cluster));
}

static void mark_seen_parts(const sgc_study *study, bool *seen)
{
    const sgc_flow_parts *parts = &study->ranges.parts;
    for (size_t phase = 0; phase < study->flow->period; phase++)
        for (size_t port = 0; port < study->flow->output_count; port++)
            seen[parts->part_of[sgc_output_vertex(study, phase, port)]] = true;
    for (size_t i = study->ranges.graph.count; i-- > 0;) {
        const sgc_flow_vertex *vertex = &study->ranges.graph.vertices[parts->members[i]];
        for (size_t k = 0; seen[parts->part_of[parts->members[i]]] && k < vertex->edge_count; k++)
            seen[parts->part_of[vertex->edges[k].from]] = true;
    }
}

static bool judge_lasting_loop(const sgc_study *study, size_t part)
{
    sgc_source_proof *proof = study->proof;
    sgc_flow_modes modes;
    bool found = sgc_flow_loop_modes(&study->ranges.graph, &study->ranges.parts, part, &modes, study->error);
    if (modes.radius > 1 + uncertainty_of(&modes))
        proof->stable = SGC_ANSWER_NO;
    else if (proof->stable == SGC_ANSWER_YES)
        proof->stable = SGC_ANSWER_UNKNOWN;
    if (isnan(modes.radius))
        sgc_note(&proof->notes, "A loop has too many states for its poles to be found.");
    else if (study->flow->uncancelled)
        sgc_note(&proof->notes, "It may have running sums that cancel, and that could not be shown.");
    else
        proof->integrates = proof->integrates || fabs(modes.radius - 1) < 1e-4;
    free(modes.poles);
    return found;
}

static bool find_gains(const sgc_study *study)
{
    const sgc_flow_graph *graph = &study->ranges.graph;
    sgc_source_proof *proof = study->proof;
    sgc_flow_interval *sums = sgc_allocate(study->flow->period, sizeof *sums, study->error);
    if (!sums)
        return false;
    for (size_t i = 0; i < study->ranges.linear.count; i++) {
        const sgc_flow_gain *gain = &study->ranges.linear.gains[i];
        size_t phase = graph->vertices[gain->vertex].phase;
        if (gain->source == proof->from + 1 && gain->vertex == sgc_output_vertex(study, phase, proof->to))
            sums[phase] = (sgc_flow_interval){-gain->negative, gain->positive};
    }
    proof->peak_gain = 0;
    proof->dc_gain = sums[0].high + sums[0].low;
    for (size_t phase = 0; phase < study->flow->period; phase++) {
        proof->peak_gain = fmax(proof->peak_gain, sums[phase].high - sums[phase].low);
        if (fabs(sums[phase].high + sums[phase].low - proof->dc_gain) > 1e-9 * proof->peak_gain)
            proof->dc_gain = NAN;
    }
    free(sums);
    return true;
}

bool sgc_study_stability(sgc_study *study)
{
    const sgc_flow_parts *parts = &study->ranges.parts;
    sgc_source_proof *proof = study->proof;
    bool *seen = sgc_allocate(parts->count, sizeof *seen, study->error), done = seen != NULL;
    if (done)
        mark_seen_parts(study, seen);
    proof->stable = SGC_ANSWER_YES;
    for (size_t part = 0; done && part < parts->count; part++)
        if (seen[part] && study->ranges.linear.cut[parts->members[parts->first[part]]])
            done = judge_lasting_loop(study, part);
    free(seen);
    proof->integrates = proof->integrates && proof->stable == SGC_ANSWER_UNKNOWN;
    return done && (proof->stable != SGC_ANSWER_YES || find_gains(study));
}

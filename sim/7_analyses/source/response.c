/* The transfer function of a flow, stage by stage, and the gains of a controller. */
#include "7_analyses/source/factors.h"
#include "7_analyses/source/study.h"
#include "7_analyses/source/weights.h"

#include <stdlib.h>

/* Of a response that does not die down, and of one that does. A period gives each pole so many candidates at most. */
enum { LASTING_TICKS = 512, MOST_TICKS = 1 << 17, MOST_CANDIDATES = 1024 };

/* From a node to a vertex. The caller frees it. */
static bool find_response(const sgc_study *study, uint32_t node, uint32_t vertex, size_t ticks, sgc_series *response)
{
    sgc_weights weights;
    uint32_t origin = study->flow->period == 1 ? node : SGC_NO_VERTEX;
    bool found = sgc_weights_find(&weights, &study->ranges.graph, vertex, origin, ticks, study->error);
    for (size_t lag = 0; found && lag < weights.ticks; lag++)
        weights.values[lag] = sgc_weights_at(&weights, lag)[node];
    *response = (sgc_series){weights.values, weights.ticks};
    return found;
}

static size_t length_of_response(const sgc_study *study)
{
    size_t lasting = study->proof->stable == SGC_ANSWER_YES ? 0 : LASTING_TICKS + 4 * study->ranges.graph.depth;
    return sgc_fewer((size_t)study->ranges.linear.ticks + lasting + 2 * study->flow->period + 2, MOST_TICKS);
}

static double absolute_sum(sgc_series response)
{
    double sum = 0;
    for (size_t k = 0; k < response.count; k++)
        sum += fabs(response.each[k]);
    return sum;
}

static bool is_delayed(sgc_series later, sgc_series earlier, size_t delay)
{
    double difference = 0;
    for (size_t k = 0; k < sgc_fewer(later.count, earlier.count); k++)
        difference += fabs(later.each[k] - (k < delay ? 0 : earlier.each[k - delay]));
    return difference <= 1e-10 * absolute_sum(earlier);
}

/* A decimator holds its output from one fresh phase to the next, and those are evenly spaced and all alike. */
static bool find_decimation(const sgc_study *study, sgc_series *response)
{
    const sgc_source_proof *proof = study->proof;
    const size_t period = study->flow->period, ticks = length_of_response(study);
    size_t fresh_count = 0, last_fresh = 0, spacing = period;
    sgc_series before;
    bool regular = true, done = find_response(study, (uint32_t)proof->from + 1,
                                              sgc_output_vertex(study, period - 1, proof->to), ticks, &before);
    for (size_t phase = 0; done && regular && phase < period; phase++) {
        sgc_series now;
        done = find_response(study, (uint32_t)proof->from + 1, sgc_output_vertex(study, phase, proof->to), ticks, &now);
        bool fresh = done && (is_delayed(now, before, 0) || !is_delayed(now, before, 1));
        if (fresh) {
            spacing = fresh_count == 1 ? phase - last_fresh : spacing;
            regular = fresh_count++ == 0 || (phase - last_fresh == spacing && is_delayed(now, *response, 0));
            last_fresh = phase;
        }
        if (before.each != response->each)
            free(before.each);
        if (fresh && !response->each)
            *response = now;
        before = now;
    }
    if (before.each != response->each)
        free(before.each);
    study->proof->coefficients.decimation = regular && fresh_count * spacing == period ? spacing : 0;
    return done;
}

/* The parts that the input reaches and the output sees. */
static bool *mark_path(const sgc_study *study)
{
    const sgc_flow_graph *graph = &study->ranges.graph;
    const sgc_flow_parts *parts = &study->ranges.parts;
    bool *reached = sgc_allocate(parts->count, sizeof *reached, study->error);
    bool *on_path = reached ? sgc_allocate(parts->count, sizeof *on_path, study->error) : NULL;
    for (size_t phase = 0; on_path && phase < study->flow->period; phase++)
        reached[parts->part_of[graph->first[phase] + study->proof->from + 1]] = true;
    for (size_t i = 0; on_path && i < graph->count; i++)
        for (size_t k = 0; k < graph->vertices[parts->members[i]].edge_count; k++)
            reached[parts->part_of[parts->members[i]]] |=
                reached[parts->part_of[graph->vertices[parts->members[i]].edges[k].from]];
    for (size_t phase = 0; on_path && phase < study->flow->period; phase++) {
        uint32_t part = parts->part_of[sgc_output_vertex(study, phase, study->proof->to)];
        on_path[part] = reached[part];
    }
    for (size_t i = graph->count; on_path && i-- > 0;) {
        const sgc_flow_vertex *vertex = &graph->vertices[parts->members[i]];
        for (size_t k = 0; on_path[parts->part_of[parts->members[i]]] && k < vertex->edge_count; k++)
            on_path[parts->part_of[vertex->edges[k].from]] = reached[parts->part_of[vertex->edges[k].from]];
    }
    free(reached);
    return on_path;
}

/* The one vertex up to a part through which the path goes on to the output, or SGC_NO_VERTEX if there are more. */
static uint32_t junction_after(const sgc_study *study, const bool *on_path, size_t part)
{
    const sgc_flow_parts *parts = &study->ranges.parts;
    uint32_t output = sgc_output_vertex(study, 0, study->proof->to), junction = SGC_NO_VERTEX;
    if (parts->part_of[output] == part)
        return output;
    for (size_t i = parts->first[part + 1]; i < study->ranges.graph.count; i++) {
        const sgc_flow_vertex *vertex = &study->ranges.graph.vertices[parts->members[i]];
        for (size_t k = 0; on_path[parts->part_of[parts->members[i]]] && k < vertex->edge_count; k++) {
            uint32_t from = vertex->edges[k].from;
            if (parts->part_of[from] > part || !on_path[parts->part_of[from]] || from == junction)
                continue;
            if (junction != SGC_NO_VERTEX)
                return SGC_NO_VERTEX;
            junction = from;
        }
    }
    return junction;
}

/* The parts since the last junction. */
typedef struct {
    sgc_roots poles; /* over a period */
    size_t delays;   /* no way through it takes more */
} stage;

static bool add_part(const sgc_study *study, size_t part, stage *self)
{
    const sgc_flow_parts *parts = &study->ranges.parts;
    for (size_t i = parts->first[part]; i < parts->first[part + 1]; i++) {
        const sgc_flow_vertex *vertex = &study->ranges.graph.vertices[parts->members[i]];
        uint32_t longest = 0;
        for (size_t k = 0; k < vertex->edge_count; k++)
            longest = vertex->edges[k].delay > longest ? vertex->edges[k].delay : longest;
        self->delays += longest;
    }
    sgc_flow_modes modes = {0};
    bool done = !parts->loops[part] || sgc_flow_loop_modes(&study->ranges.graph, parts, part, &modes, study->error);
    for (size_t i = 0; done && i < modes.count; i++)
        done = cabs(modes.poles[i]) < 1e-13 || sgc_roots_add(&self->poles, modes.poles[i], study->error);
    free(modes.poles);
    return done;
}

static bool append_stage(const sgc_study *study, sgc_series response, sgc_roots poles, size_t longest,
                         sgc_factored *factors)
{
    sgc_series numerator;
    bool done = sgc_numerator_of(response, poles, 1, longest, &numerator, study->error) &&
                sgc_factored_append(factors, numerator, poles, study->error);
    free(numerator.each);
    return done;
}

/* A cascade is taken apart at its junctions, since multiplying a narrow one out would lose its zeros. */
static bool factor_stages(const sgc_study *study, const bool *on_path, sgc_factored *factors)
{
    stage self = {0};
    uint32_t start = (uint32_t)study->proof->from + 1;
    bool done = true;
    for (size_t part = 0; done && part < study->ranges.parts.count; part++) {
        if (!on_path[part])
            continue;
        done = add_part(study, part, &self);
        uint32_t end = junction_after(study, on_path, part);
        if (!done || end == SGC_NO_VERTEX || end == start)
            continue;
        sgc_series response;
        done = find_response(study, start, end, self.delays + 1, &response) &&
               append_stage(study, response, self.poles, self.delays + 1, factors);
        free(response.each);
        free(self.poles.each);
        self = (stage){0};
        start = end;
    }
    free(self.poles.each);
    return done;
}

/* Whether a polynomial in 1/z is 0 at a point, as far as its coefficients can tell. */
static bool vanishes_at(sgc_series numerator, double complex z)
{
    double complex value = 0;
    double size = 0;
    for (size_t k = 0; k < numerator.count; k++) {
        value = value * z + numerator.each[k];
        size = size * cabs(z) + fabs(numerator.each[k]);
    }
    return cabs(value) <= 1e-9 * size;
}

/* Each root of a mode over the period may be a pole. With all of them in the denominator, the numerator is 0 at those
 * that are not.
 */
static bool find_poles(const sgc_study *study, sgc_series response, const stage *whole, sgc_roots *poles)
{
    const size_t period = study->flow->period;
    sgc_series numerator;
    bool done = sgc_numerator_of(response, whole->poles, period, response.count, &numerator, study->error);
    for (size_t i = 0; done && i < whole->poles.count * period; i++) {
        double complex root =
            cexp((clog(whole->poles.each[i / period]) + 2 * M_PI * I * (double)(i % period)) / (double)period);
        root = fabs(cimag(root)) < 1e-12 ? creal(root) : root;
        done = vanishes_at(numerator, root) || sgc_roots_add(poles, root, study->error);
    }
    free(numerator.each);
    return done;
}

static bool factor_period(const sgc_study *study, const bool *on_path, sgc_series response, sgc_factored *factors)
{
    stage whole = {0};
    sgc_roots poles = {0};
    bool done = true;
    for (size_t part = 0; done && part < study->ranges.parts.count; part++)
        done = !on_path[part] || add_part(study, part, &whole);
    if (whole.poles.count * study->flow->period <= MOST_CANDIDATES)
        done = done && find_poles(study, response, &whole, &poles) &&
               append_stage(study, response, poles, whole.delays + 1, factors);
    free(whole.poles.each);
    free(poles.each);
    return done;
}

static bool find_coefficients(const sgc_study *study, sgc_series response)
{
    sgc_factored factors = {.gain = 1};
    bool *on_path = mark_path(study);
    bool done = on_path && (study->flow->period == 1 ? factor_stages(study, on_path, &factors)
                                                     : factor_period(study, on_path, response, &factors));
    if (done && !factors.numerator.each && study->flow->period == 1)
        done = append_stage(study, response, (sgc_roots){0}, 1, &factors);
    done = done && (!factors.numerator.each ||
                    sgc_factored_export(&factors, response, &study->proof->coefficients, study->error));
    sgc_factored_clear(&factors);
    free(on_path);
    return done;
}

/* A PID's impulse response is kp + ki + kd, ki - kd, and ki ever after. */
static bool find_pid_gains(const sgc_study *study, size_t port)
{
    sgc_series response;
    if (!find_response(study, (uint32_t)port + 1, sgc_output_vertex(study, 0, study->proof->to),
                       length_of_response(study), &response))
        return false;
    const double *h = response.each;
    bool is_pid = response.count > 3;
    for (size_t k = 3; is_pid && k < response.count; k++)
        is_pid = fabs(h[k] - h[2]) <= 1e-10 * fabs(h[2]);
    if (is_pid)
        study->proof->gains[port] = (sgc_pid_gains){h[0] + h[1] - 2 * h[2], h[2], h[2] - h[1]};
    free(response.each);
    return true;
}

/* The sums have a margin, which a whole response has not. */
static void refine_dc_gain(const sgc_study *study, sgc_series response)
{
    sgc_source_proof *proof = study->proof;
    if (isnan(proof->dc_gain) || response.count < study->ranges.linear.ticks)
        return;
    double sum = 0;
    for (size_t k = 0; k < response.count; k++)
        sum += response.each[k];
    proof->dc_gain = fabs(sum) < 1e-11 * proof->peak_gain ? 0 : sum;
}

bool sgc_study_response(sgc_study *study)
{
    const sgc_source_proof *proof = study->proof;
    sgc_series response = {0};
    bool done = find_decimation(study, &response);
    if (done && proof->coefficients.decimation) {
        refine_dc_gain(study, response);
        done = find_coefficients(study, response);
    }
    free(response.each);
    bool controls = proof->coefficients.decimation == 1 && (proof->integrates || study->flow->input_count > 1);
    for (size_t port = 0; done && controls && port < study->flow->input_count; port++)
        done = find_pid_gains(study, port);
    return done;
}

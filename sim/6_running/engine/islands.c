/* An island's state z holds its parts' states, and then each signal that drives it from outside: its level, its slope
 * if it has one, and a sine and a cosine for each tone. So dz/dt = M z until one of those signals changes its course.
 * An island moves only when that happens or when it is read.
 */
#include "6_running/engine/graph.h"
#include "6_running/engine/propagator.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { LARGEST = 320 };

struct sgc_island {
    sgc_time time;
    double *z;
    size_t order, size;
    SGC_LIST(const sgc_signal) drives;
    sgc_propagator *propagator;
    SGC_LIST(sgc_part) parts;
    double *rows; /* each part's output */
    bool marked;
};

static size_t tones_of(const sgc_signal *signal)
{
    return signal->owner ? signal->owner->tone_count : 0;
}

static size_t width_of(const sgc_signal *signal)
{
    return 1 + signal->sloped + 2 * tones_of(signal);
}

static bool is_linear(const sgc_signal *signal)
{
    return signal->owner && signal->owner->kind == SGC_LINEAR;
}

/* The island's size if the signal does not drive it. */
static size_t place_of(const sgc_island *island, const sgc_signal *signal)
{
    size_t at = island->order;
    for (size_t i = 0; i < island->drives.count && island->drives.at[i] != signal; i++)
        at += width_of(island->drives.at[i]);
    return at;
}

static bool reads(const sgc_part *reader, const sgc_part *owner)
{
    const sgc_junction *input = reader->inputs.at[0];
    for (size_t k = 0; k < input->addend_count; k++)
        if (input->addends[k].signal->owner == owner)
            return true;
    return false;
}

static bool gather_parts(const sgc_graph *graph, sgc_island *island, sgc_part *first, sgc_error *error)
{
    first->island = island;
    bool gathered = SGC_APPEND(island->parts, first, error);
    for (size_t i = 0; gathered && i < island->parts.count; i++) {
        sgc_part *part = island->parts.at[i];
        part->first_state = island->order;
        island->order += part->order;
        for (size_t k = 0; gathered && k < graph->linear.count; k++) {
            sgc_part *other = graph->linear.at[k];
            if (other->island || !(reads(part, other) || reads(other, part)))
                continue;
            other->island = island;
            gathered = SGC_APPEND(island->parts, other, error);
        }
    }
    return gathered;
}

static bool gather_drives(sgc_island *island, sgc_error *error)
{
    island->size = island->order;
    for (size_t i = 0; i < island->parts.count; i++) {
        const sgc_junction *input = island->parts.at[i]->inputs.at[0];
        for (size_t k = 0; k < input->addend_count; k++) {
            sgc_signal *signal = input->addends[k].signal;
            if (is_linear(signal) || place_of(island, signal) < island->size)
                continue;
            if (!SGC_APPEND(island->drives, signal, error) || !SGC_APPEND(signal->listeners, island, error))
                return false;
            island->size += width_of(signal);
        }
    }
    return true;
}

static bool form_island(sgc_graph *graph, sgc_part *first, sgc_error *error)
{
    sgc_island *island = sgc_allocate(1, sizeof *island, error);
    if (!island || !SGC_APPEND(graph->islands, island, error)) {
        free(island);
        return false;
    }
    if (!gather_parts(graph, island, first, error) || !gather_drives(island, error))
        return false;
    if (island->size > LARGEST)
        return SGC_FAIL(error, "%s and the linear models wired to it have %zu states and inputs, and the limit is %d",
                        sgc_member_label(graph, first->key.member), island->size, LARGEST);
    island->marked = true;
    island->z = sgc_allocate(island->size, sizeof *island->z, error);
    island->rows = sgc_allocate(island->parts.count * island->size, sizeof *island->rows, error);
    for (size_t i = 0; island->rows && i < island->parts.count; i++)
        island->parts.at[i]->outputs.at[0]->row = island->rows + i * island->size;
    island->propagator = sgc_propagator_new(island->size, island->order, graph->row_period, error);
    return island->z && island->rows && island->propagator;
}

bool sgc_graph_form_islands(sgc_graph *graph, sgc_error *error)
{
    for (size_t i = 0; i < graph->linear.count; i++)
        if (!graph->linear.at[i]->island && !form_island(graph, graph->linear.at[i], error))
            return false;
    return true;
}

void sgc_island_free(sgc_island *island)
{
    sgc_propagator_free(island->propagator);
    free(island->drives.at);
    free(island->parts.at);
    free(island->rows);
    free(island->z);
    free(island);
}

/* row += factor * the part's input */
static void add_input(const sgc_island *island, const sgc_part *part, double factor, double *row)
{
    const sgc_junction *input = part->inputs.at[0];
    for (size_t k = 0; factor != 0 && k < input->addend_count; k++) {
        const sgc_signal *signal = input->addends[k].signal;
        double weight = factor * input->addends[k].weight;
        if (is_linear(signal)) {
            for (size_t j = 0; j < island->size; j++)
                row[j] += weight * signal->row[j];
            continue;
        }
        double *drive = row + place_of(island, signal);
        drive[0] += weight;
        for (size_t tone = 0; tone < tones_of(signal); tone++)
            drive[1 + signal->sloped + 2 * tone] += weight;
    }
}

/* The states come first, so that an output without feedthrough is complete wherever the order has put it. */
static void shape_outputs(const sgc_graph *graph, sgc_island *island)
{
    memset(island->rows, 0, island->parts.count * island->size * sizeof *island->rows);
    for (size_t i = 0; i < island->parts.count; i++) {
        const sgc_part *part = island->parts.at[i];
        for (size_t j = 0; j < part->order; j++)
            part->outputs.at[0]->row[part->first_state + j] = part->model->linear->c[j];
    }
    for (size_t i = 0; i < graph->linear.count; i++) {
        const sgc_part *part = graph->linear.at[i];
        if (part->island == island)
            add_input(island, part, part->model->linear->d[0], part->outputs.at[0]->row);
    }
}

static void shape_dynamics(const sgc_island *island, double *m)
{
    size_t size = island->size;
    for (size_t p = 0; p < island->parts.count; p++) {
        const sgc_part *part = island->parts.at[p];
        const sgc_system *linear = part->model->linear;
        for (size_t i = 0; i < part->order; i++) {
            double *row = m + (part->first_state + i) * size;
            memcpy(row + part->first_state, linear->a + i * part->order, part->order * sizeof *row);
            add_input(island, part, linear->b[i], row);
        }
    }
    for (size_t i = 0; i < island->drives.count; i++) {
        const sgc_signal *signal = island->drives.at[i];
        size_t at = place_of(island, signal);
        if (signal->sloped)
            m[at * size + at + 1] = 1;
        for (size_t tone = 0; tone < tones_of(signal); tone++) {
            size_t sine = at + 1 + signal->sloped + 2 * tone;
            m[sine * size + sine + 1] = 2 * M_PI * signal->owner->tones[tone].hz;
            m[(sine + 1) * size + sine] = -m[sine * size + sine + 1];
        }
    }
}

void sgc_island_mark(const sgc_graph *graph, sgc_island *island)
{
    sgc_island_advance(graph, island);
    island->marked = true;
}

bool sgc_island_shape(const sgc_graph *graph, sgc_island *island, sgc_error *error)
{
    if (!island->marked)
        return true;
    island->marked = false;
    double *m = sgc_allocate(island->size * island->size, sizeof *m, error);
    if (!m)
        return false;
    shape_outputs(graph, island);
    shape_dynamics(island, m);
    bool shaped = island->order == 0 || sgc_propagator_set(island->propagator, m, graph->base, error) ||
                  SGC_FAIL_AT(error, "%s", sgc_member_label(graph, island->parts.at[0]->key.member));
    free(m);
    return shaped;
}

static inline void load_drives(const sgc_graph *graph, sgc_island *island)
{
    double *z = island->z + island->order;
    for (size_t i = 0; i < island->drives.count; i++) {
        const sgc_signal *signal = island->drives.at[i];
        *z++ = signal->level;
        if (signal->sloped) {
            z[-1] += signal->slope * sgc_seconds(graph, island->time - signal->since);
            *z++ = signal->slope;
        }
        for (size_t tone = 0; tone < tones_of(signal); tone++, z += 2)
            sgc_tone_phasor(graph, signal->owner, tone, island->time, z);
    }
}

void sgc_island_advance(const sgc_graph *graph, sgc_island *island)
{
    if (island->time == graph->now)
        return;
    if (island->order > 0) {
        load_drives(graph, island);
        sgc_propagate(island->propagator, island->z, graph->now - island->time);
    }
    island->time = graph->now;
}

double sgc_island_value(const sgc_graph *graph, sgc_island *island, const double *row)
{
    sgc_island_advance(graph, island);
    double sum = 0;
    bool fed_through = false;
    for (size_t j = 0; j < island->order; j++)
        sum += row[j] * island->z[j];
    for (size_t j = island->order; j < island->size; j++)
        fed_through = fed_through || row[j] != 0;
    if (fed_through)
        load_drives(graph, island);
    for (size_t j = island->order; fed_through && j < island->size; j++)
        sum += row[j] * island->z[j];
    return sum;
}

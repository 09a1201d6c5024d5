#include "3_math/network/quadrature.h"

#include "3_math/numerics/exponential.h"

#include <math.h>
#include <stdlib.h>

enum { MOST_PIECES = 4096 };

/* Pieces start at a quarter of the shortest time constant and double, since fast modes are soon gone. One that rings
 * gets twelve pieces to a turn.
 */
static sgc_outcome choose_lengths(sgc_quadrature *self, sgc_error *error)
{
    sgc_modes modes;
    sgc_outcome outcome = sgc_continuous_modes(self->period, &modes, error);
    self->first_s = self->longest_s = INFINITY;
    for (size_t i = 0; i < modes.count; i++) {
        double ringing = fabs(cimag(modes.poles[i]));
        self->first_s = fmin(self->first_s, 0.25 / cabs(modes.poles[i]));
        if (ringing > fabs(creal(modes.poles[i])) / 4)
            self->longest_s = fmin(self->longest_s, 0.5 / ringing);
    }
    free(modes.poles);
    return outcome;
}

static bool cut_interval(const sgc_quadrature *self, sgc_pieces *pieces, double interval_s, sgc_error *error)
{
    double longest_s = fmin(self->longest_s, interval_s / 2), length_s = fmin(self->first_s, longest_s);
    for (double left_s = interval_s; left_s > 1e-12 * interval_s && pieces->piece_count <= MOST_PIECES;) {
        if (!sgc_grow(&pieces->lengths_s, pieces->piece_count, sizeof length_s, error))
            return false;
        left_s -= pieces->lengths_s[pieces->piece_count++] = fmin(length_s, left_s);
        length_s = fmin(2 * length_s, longest_s);
    }
    return true;
}

/* The exponential's column of a stimulus is the integral from 0, and the slopes times that column is the value. */
static void store_piece(const sgc_quadrature *self, const double *exponential, const double *before, size_t column,
                        double *integral)
{
    size_t size = self->slopes.size, states = self->period->state_count;
    for (size_t i = 0; i < states; i++) {
        integral[i] = exponential[i * size + column] - before[i * size + column];
        for (size_t k = 0; k < size; k++)
            integral[states + i] += exponential[i * size + k] * self->slopes.m[k * size + column];
    }
}

static bool fill_vectors(const sgc_quadrature *self, sgc_pieces *pieces, sgc_error *error)
{
    size_t size = self->slopes.size, states = self->period->state_count,
           stride = (2 * pieces->piece_count + 1) * states;
    pieces->vectors = sgc_allocate(self->column_count * stride, sizeof(double), error);
    double *room = sgc_allocate(2 * size * size, sizeof *room, error), tau = 0;
    bool filled = pieces->vectors && room;
    for (size_t k = 0; filled && k < self->column_count; k++)
        for (size_t i = 0; i < states; i++)
            pieces->vectors[k * stride + i] = self->slopes.m[i * size + self->columns[k]];
    for (size_t piece = 0; filled && piece < pieces->piece_count; piece++) {
        double *exponential = room + piece % 2 * size * size, *before = room + (piece + 1) % 2 * size * size;
        tau += pieces->lengths_s[piece];
        filled = sgc_matrix_exponential(size, self->slopes.m, tau, exponential, error);
        for (size_t k = 0; filled && k < self->column_count; k++)
            store_piece(self, exponential, before, self->columns[k],
                        pieces->vectors + k * stride + (2 * piece + 1) * states);
    }
    free(room);
    return filled;
}

static int by_first_row(const void *left, const void *right)
{
    size_t a = ((const sgc_pieces *)left)->first_row, b = ((const sgc_pieces *)right)->first_row;
    return (a > b) - (a < b);
}

static const sgc_pieces *pieces_of(const sgc_quadrature *self, const sgc_period_event *flow)
{
    const sgc_pieces key = {.first_row = flow->first};
    return self->interval_count ? bsearch(&key, self->intervals, self->interval_count, sizeof key, by_first_row) : NULL;
}

/* Each new interval got the next rows, so they come in rising order. */
static sgc_outcome add_interval(sgc_quadrature *self, const sgc_period_event *flow, sgc_error *error)
{
    if (!sgc_grow(&self->intervals, self->interval_count, sizeof *self->intervals, error))
        return SGC_BROKEN;
    sgc_pieces *pieces = &self->intervals[self->interval_count++];
    pieces->first_row = flow->first;
    if (!cut_interval(self, pieces, sgc_period_seconds(self->period, flow->interval), error))
        return SGC_BROKEN;
    if (pieces->piece_count > MOST_PIECES)
        return SGC_UNDECIDE(error, "a continuous part rings too often between two ticks");
    return sgc_outcome_of(fill_vectors(self, pieces, error));
}

static bool find_columns(sgc_quadrature *self, sgc_error *error)
{
    const sgc_period *period = self->period;
    self->columns = sgc_allocate(period->stimulus_count, sizeof *self->columns, error);
    if (!self->columns || !sgc_slope_matrix_of(&self->slopes, period, true, error))
        return false;
    for (size_t column = period->state_count; column < self->slopes.size; column++)
        for (size_t i = 0; i < period->stimulus_count; i++)
            if (self->slopes.slots[column] == period->stimuli[i].slot)
                self->columns[self->column_count++] = column;
    return true;
}

sgc_outcome sgc_quadrature_open(sgc_quadrature *quadrature, const sgc_period *period, sgc_error *error)
{
    *quadrature = (sgc_quadrature){.period = period};
    if (!find_columns(quadrature, error))
        return SGC_BROKEN;
    if (quadrature->column_count == 0)
        return SGC_DECIDED;
    sgc_outcome outcome = choose_lengths(quadrature, error);
    for (size_t i = 0; outcome == SGC_DECIDED && i < period->event_count; i++) {
        const sgc_period_event *flow = &period->events[i];
        if (flow->interval > 0 && !pieces_of(quadrature, flow))
            outcome = add_interval(quadrature, flow, error);
        if (flow->interval > 0 && outcome == SGC_DECIDED)
            quadrature->work += 2 * pieces_of(quadrature, flow)->piece_count * (period->state_count + 2);
    }
    return outcome;
}

void sgc_quadrature_clear(sgc_quadrature *quadrature)
{
    for (size_t i = 0; i < quadrature->interval_count; i++) {
        free(quadrature->intervals[i].lengths_s);
        free(quadrature->intervals[i].vectors);
    }
    free(quadrature->intervals);
    free(quadrature->columns);
    sgc_slope_matrix_clear(&quadrature->slopes);
}

static void weigh(const sgc_quadrature *self, const double *vector, const double *values, double *restrict result)
{
    for (size_t lane = 0; lane < SGC_LANES; lane++)
        result[lane] = 0;
    for (size_t i = 0; i < self->period->state_count; i++)
        for (size_t lane = 0; lane < SGC_LANES; lane++)
            result[lane] += vector[i] * values[(size_t)self->slopes.slots[i] * SGC_LANES + lane];
}

/* Where the sign changes, the smaller side's area is at most its end's value over the whole piece. */
void sgc_quadrature_add(const sgc_quadrature *quadrature, const sgc_period_event *flow, const double *values,
                        double *positive, double *negative)
{
    const sgc_pieces *pieces = pieces_of(quadrature, flow);
    size_t states = quadrature->period->state_count;
    const double *vector = pieces ? pieces->vectors : NULL;
    for (size_t k = 0; pieces && k < quadrature->column_count; k++, vector += states) {
        double start[SGC_LANES], area[SGC_LANES], end[SGC_LANES];
        weigh(quadrature, vector, values, start);
        for (size_t piece = 0; piece < pieces->piece_count; piece++) {
            weigh(quadrature, vector += states, values, area);
            weigh(quadrature, vector += states, values, end);
            for (size_t lane = 0; lane < SGC_LANES; lane++) {
                double sign = area[lane] < 0 ? 1 : -1, against = sign * start[lane], also = sign * end[lane];
                against = also > against ? also : against;
                double cancelled = against > 0 ? against * pieces->lengths_s[piece] : 0;
                positive[lane] += (area[lane] > 0 ? area[lane] : 0) + cancelled;
                negative[lane] += (area[lane] < 0 ? -area[lane] : 0) + cancelled;
                start[lane] = end[lane];
            }
        }
    }
}

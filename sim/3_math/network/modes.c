/* The matrix falls apart into blocks that feed each other one way only. Each has its own modes, and taking them one by
 * one keeps the sections of a narrow filter apart.
 */
#include "3_math/network/modes.h"

#include "3_math/network/winding.h"
#include "3_math/numerics/eigenvalues.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* A mode must lose this much in a period to count as dying down. Rounding moves an integrator's by far less, and a time
 * constant of a year at 1 kHz loses three times as much.
 */
static const double least_loss = 1e-11;

/* Up to here eigenvalues are quicker than a count. Beyond, they are taken only where dead time adds little to the
 * order. */
enum { SMALL_ORDER = 48, LARGEST_ORDER = 400 };

typedef struct {
    double period_s; /* 0: the matrix holds slopes */
    bool wants_poles;
    sgc_modes *modes;
    sgc_error *error;
} mode_search;

typedef struct {
    cs_di *matrix;
    uint64_t *lags;
    size_t size;
    uint64_t order;
} block;

static bool add_pole(const mode_search *self, double complex pole)
{
    sgc_modes *modes = self->modes;
    if (!self->wants_poles)
        return true;
    if (!sgc_grow(&modes->poles, modes->count, sizeof pole, self->error))
        return false;
    modes->poles[modes->count++] = pole;
    return true;
}

/* A slope's eigenvalue is known only relative to the block's largest. */
static bool add_eigenvalue(const mode_search *self, double complex value, double largest)
{
    if (self->period_s > 0 && value == 0)
        return true;
    double complex pole = self->period_s > 0 ? clog(value) / self->period_s : value;
    double least_decay = self->period_s > 0 ? least_loss / self->period_s : 1e-14 * largest;
    self->modes->stable = self->modes->stable && -creal(pole) > least_decay;
    self->modes->decay = fmin(self->modes->decay, -creal(pole));
    return add_pole(self, pole);
}

/* Each lag beyond 1 becomes a state that passes its value on. */
static void spread(const block *part, double *dense)
{
    const cs_di *m = part->matrix;
    size_t order = (size_t)part->order, spare = part->size, bytes = order * sizeof *dense;
    for (int column = 0; column < m->n; column++)
        for (int k = m->p[column]; k < m->p[column + 1]; k++)
            dense[(size_t)m->i[k] * order + (size_t)column] = m->x[k];
    for (size_t i = 0; i < part->size; i++) {
        for (uint64_t lag = 1; lag < part->lags[i]; lag++, spare++) {
            memcpy(dense + spare * order, dense + i * order, bytes);
            memset(dense + i * order, 0, bytes);
            dense[i * order + spare] = 1;
        }
    }
}

static sgc_outcome add_eigenvalues(const mode_search *self, const block *part)
{
    size_t order = (size_t)part->order;
    double *dense = sgc_allocate(order * order, sizeof *dense, self->error), largest = 0;
    double complex *values = sgc_allocate(order, sizeof *values, self->error);
    sgc_outcome outcome = sgc_outcome_of(dense && values);
    if (outcome == SGC_DECIDED) {
        spread(part, dense);
        outcome = sgc_eigenvalues(order, dense, values, self->error) ? SGC_DECIDED : SGC_NOT_DECIDED;
    }
    for (size_t i = 0; outcome == SGC_DECIDED && i < order; i++)
        largest = fmax(largest, cabs(values[i]));
    for (size_t i = 0; outcome == SGC_DECIDED && i < order; i++)
        outcome = sgc_outcome_of(add_eigenvalue(self, values[i], largest));
    free(dense);
    free(values);
    return outcome;
}

/* The largest depth, to a factor of 2, at which a count still finds every mode inside. */
static bool find_decay(const mode_search *self, sgc_winding *winding, uint64_t order)
{
    double depth = fmin(winding->nearest, 30.0 * (double)winding->pencil.size / (double)order);
    bool inside = false;
    while (!inside && (depth /= 2) > least_loss)
        if (!sgc_winding_count(winding, depth, &inside, self->error))
            return false;
    self->modes->decay = fmin(self->modes->decay, fmax(depth, least_loss) / self->period_s);
    return true;
}

static bool add_counted(const mode_search *self, const block *part)
{
    sgc_winding winding;
    bool inside = false;
    bool added = sgc_winding_open(&winding, part->matrix, part->lags, self->error) &&
                 sgc_winding_count(&winding, least_loss, &inside, self->error);
    for (size_t i = 0; added && i < winding.dip_count; i++)
        added = add_pole(self, (-winding.dips[i].width + I * winding.dips[i].angle) / self->period_s);
    added = added && (!inside || !self->wants_poles || find_decay(self, &winding, part->order));
    self->modes->stable = self->modes->stable && inside;
    self->modes->counted = true;
    sgc_winding_clear(&winding);
    return added;
}

static sgc_outcome add_block(const mode_search *self, const block *part)
{
    const cs_di *m = part->matrix;
    for (int k = 0; k < m->p[m->n]; k++)
        if (!(fabs(m->x[k]) < 1e100))
            return SGC_UNDECIDE(self->error, "it grows past all bounds within one period of its clocks");
    if (part->size == 1 && (m->p[1] == 0 || part->order == 1))
        return sgc_outcome_of(add_eigenvalue(self, m->p[1] ? m->x[0] : 0, 0));
    if (part->order <= SMALL_ORDER || (part->order <= LARGEST_ORDER && part->order <= 2 * part->size))
        return add_eigenvalues(self, part);
    return sgc_outcome_of(add_counted(self, part));
}

/* The rows and columns from `first` up to `end` of a matrix. */
static cs_di *cut_block(const cs_di *m, int first, int end)
{
    cs_di *part = cs_di_spalloc(end - first, end - first, m->p[end] - m->p[first], 1, 0);
    int used = 0;
    for (int column = first; part && column < end; column++) {
        part->p[column - first] = used;
        for (int k = m->p[column]; k < m->p[column + 1]; k++) {
            if (m->i[k] >= first && m->i[k] < end) {
                part->i[used] = m->i[k] - first;
                part->x[used++] = m->x[k];
            }
        }
    }
    if (part)
        part->p[end - first] = used;
    return part;
}

static sgc_outcome add_blocks(const mode_search *self, const cs_di *sorted, const cs_did *blocks, uint64_t *lags)
{
    sgc_outcome outcome = SGC_DECIDED;
    for (int k = 0; outcome == SGC_DECIDED && k < blocks->nb; k++) {
        int first = blocks->r[k], end = blocks->r[k + 1];
        block part = {cut_block(sorted, first, end), NULL, (size_t)(end - first), 0};
        part.lags = lags + first;
        for (size_t i = 0; i < part.size; i++)
            part.order += part.lags[i];
        outcome = part.matrix ? add_block(self, &part) : sgc_outcome_of(SGC_FAIL_MEMORY(self->error));
        cs_di_spfree(part.matrix);
    }
    return outcome;
}

/* Takes the matrix over. Without carries, every lag is 1. */
static sgc_outcome take_survey(const mode_search *self, cs_di *m, const sgc_carry *carries)
{
    *self->modes = (sgc_modes){.stable = true, .decay = INFINITY};
    if (!m || m->n == 0) {
        cs_di_spfree(m);
        return sgc_outcome_of(m != NULL);
    }
    cs_did *blocks = cs_di_scc(m);
    int *inverse = blocks ? cs_di_pinv(blocks->p, m->n) : NULL;
    cs_di *sorted = inverse ? cs_di_permute(m, inverse, blocks->p, 1) : NULL;
    uint64_t *lags = sorted ? calloc((size_t)m->n, sizeof *lags) : NULL;
    for (int i = 0; lags && i < m->n; i++)
        lags[i] = carries ? carries[blocks->p[i]].lag : 1;
    sgc_outcome outcome = lags ? add_blocks(self, sorted, blocks, lags) : sgc_outcome_of(SGC_FAIL_MEMORY(self->error));
    free(lags);
    cs_di_spfree(sorted);
    cs_di_free(inverse);
    cs_di_dfree(blocks);
    cs_di_spfree(m);
    return outcome;
}

static sgc_outcome survey_period(const sgc_period *period, bool wants_poles, sgc_modes *modes, sgc_error *error)
{
    if (!period->clocked)
        return take_survey(&(mode_search){0, wants_poles, modes, error}, sgc_state_matrix(period, error), NULL);
    const mode_search self = {sgc_period_seconds(period, period->length), wants_poles, modes, error};
    return take_survey(&self, sgc_period_matrix(period, error), period->carries);
}

sgc_outcome sgc_period_modes(const sgc_period *period, sgc_modes *modes, sgc_error *error)
{
    return survey_period(period, true, modes, error);
}

sgc_outcome sgc_period_stability(const sgc_period *period, sgc_modes *modes, sgc_error *error)
{
    return survey_period(period, false, modes, error);
}

sgc_outcome sgc_continuous_modes(const sgc_period *period, sgc_modes *modes, sgc_error *error)
{
    return take_survey(&(mode_search){0, true, modes, error}, sgc_state_matrix(period, error), NULL);
}

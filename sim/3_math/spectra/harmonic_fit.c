/* Gauss and Newton's method. Time counts from the middle of the record, where cosines and sines are orthogonal. */
#include "3_math/spectra/harmonic_fit.h"

#include <math.h>
#include <stdbool.h>

/* The lines are the harmonics and the spur, each with a cosine and a sine. A slope is a derivative by frequency. */
enum { SPUR = SGC_MOST_HARMONICS, LINES };
enum { OFFSET, TONE_SLOPE, FIRST_LINE, SPUR_SLOPE = FIRST_LINE + 2 * LINES, COLUMNS };
enum { MOST_STEPS = 24 };

/* A column is distinct, or at least usable, if the earlier ones leave this share of a sine's energy in it. */
static const double distinct = 0.1, usable = 1e-5;

/* The coarse part has 30 bits, so that its products with the times are exact and long records keep their phase. */
typedef struct {
    double coarse, fine;
} split_frequency;

typedef struct {
    split_frequency tone, spur;
    double weights[COLUMNS];
} estimate;

/* The normal equations. The last column is their right side. */
typedef struct {
    double at[COLUMNS][COLUMNS + 1];
    bool solved[COLUMNS];
} equations;

typedef struct {
    const double *samples;
    double *residual;
    size_t count, harmonics;
    bool has_spur;
} record;

static size_t cosine_of(size_t line)
{
    return FIRST_LINE + 2 * line;
}

static split_frequency split(double frequency)
{
    double coarse = ldexp(round(ldexp(frequency, 30)), -30);
    return (split_frequency){coarse, frequency - coarse};
}

static double angle_at(split_frequency frequency, double t)
{
    double turns = frequency.coarse * t;
    return 2 * M_PI * (turns - rint(turns) + frequency.fine * t);
}

static double amplitude_of(const estimate *guess, size_t line)
{
    return hypot(guess->weights[cosine_of(line)], guess->weights[cosine_of(line) + 1]);
}

static double value_of(const estimate *guess, const double *columns, size_t line)
{
    size_t k = cosine_of(line);
    return guess->weights[k] * columns[k] + guess->weights[k + 1] * columns[k + 1];
}

static double slope_of(const estimate *guess, const double *columns, size_t line)
{
    size_t k = cosine_of(line);
    return guess->weights[k + 1] * columns[k] - guess->weights[k] * columns[k + 1];
}

/* What makes a line's slope about as large as a sine. */
static double slope_scale(const record *data, const estimate *guess, size_t line)
{
    double amplitude = amplitude_of(guess, line);
    return amplitude > 0 ? 4 / (amplitude * (double)data->count) : 0;
}

/* The columns at a time, with slopes that are yet to be scaled. Gives the offset, the tone and the harmonics. */
static double fill_columns(const record *data, const estimate *guess, double t, double *columns)
{
    double angle = angle_at(guess->tone, t), turn_cos = cos(angle), turn_sin = sin(angle);
    double c = turn_cos, s = turn_sin, value = 0, slope = 0;
    for (size_t line = 0; line < data->harmonics; line++) {
        columns[cosine_of(line)] = c;
        columns[cosine_of(line) + 1] = s;
        value += value_of(guess, columns, line);
        slope += (double)(line + 1) * slope_of(guess, columns, line);
        double next = c * turn_cos - s * turn_sin;
        s = s * turn_cos + c * turn_sin;
        c = next;
    }
    columns[TONE_SLOPE] = t * slope;
    if (data->has_spur) {
        columns[cosine_of(SPUR)] = cos(angle_at(guess->spur, t));
        columns[cosine_of(SPUR) + 1] = sin(angle_at(guess->spur, t));
        columns[SPUR_SLOPE] = t * slope_of(guess, columns, SPUR);
    }
    return value;
}

/* Dirichlet's kernel: the sum of a cosine over the record. */
static double cosine_sum(double frequency, size_t count)
{
    double whole = rint(frequency), angle = M_PI * (frequency - whole);
    double sign = count % 2 == 0 && fmod(whole, 2) != 0 ? -1 : 1;
    return sign * (angle == 0 ? (double)count : sin(angle * (double)count) / sin(angle));
}

static bool is_fitted(const record *data, size_t line)
{
    return line == SPUR ? data->has_spur : line < data->harmonics;
}

static double frequency_of(const estimate *guess, size_t line)
{
    if (line == SPUR)
        return guess->spur.coarse + guess->spur.fine;
    return (double)(line + 1) * (guess->tone.coarse + guess->tone.fine);
}

/* The products of the offset and the lines with each other have a closed form. */
static void start_equations(const record *data, const estimate *guess, equations *normal)
{
    *normal = (equations){0};
    normal->at[OFFSET][OFFSET] = (double)data->count;
    for (size_t i = 0; i < LINES; i++) {
        if (!is_fitted(data, i))
            continue;
        double one = frequency_of(guess, i);
        normal->at[OFFSET][cosine_of(i)] = normal->at[cosine_of(i)][OFFSET] = cosine_sum(one, data->count);
        for (size_t k = 0; k < LINES; k++) {
            if (!is_fitted(data, k))
                continue;
            double below = cosine_sum(one - frequency_of(guess, k), data->count);
            double above = cosine_sum(one + frequency_of(guess, k), data->count);
            normal->at[cosine_of(i)][cosine_of(k)] = (below + above) / 2;
            normal->at[cosine_of(i) + 1][cosine_of(k) + 1] = (below - above) / 2;
        }
    }
}

/* Writes the residual and the equations of the next step. Gives the sum of squares that is being minimised. */
static double evaluate(const record *data, const estimate *guess, equations *normal)
{
    double columns[COLUMNS] = {[OFFSET] = 1}, by_miss[COLUMNS] = {0}, by_tone[COLUMNS] = {0}, by_spur[COLUMNS] = {0};
    double tone_scale = slope_scale(data, guess, 0), spur_scale = slope_scale(data, guess, SPUR), squares = 0;
    for (size_t i = 0; i < data->count; i++) {
        double value = fill_columns(data, guess, (double)i - (double)(data->count - 1) / 2, columns);
        data->residual[i] = data->samples[i] - guess->weights[OFFSET] - value;
        double miss = data->residual[i] - value_of(guess, columns, SPUR);
        double tone_slope = columns[TONE_SLOPE] *= tone_scale, spur_slope = columns[SPUR_SLOPE] *= spur_scale;
        squares += miss * miss;
        for (size_t k = 0; k < COLUMNS; k++) {
            by_miss[k] += miss * columns[k];
            by_tone[k] += tone_slope * columns[k];
            by_spur[k] += spur_slope * columns[k];
        }
    }
    start_equations(data, guess, normal);
    for (size_t k = 0; k < COLUMNS; k++) {
        normal->at[k][COLUMNS] = by_miss[k];
        normal->at[k][TONE_SLOPE] = normal->at[TONE_SLOPE][k] = by_tone[k];
        normal->at[k][SPUR_SLOPE] = normal->at[SPUR_SLOPE][k] = by_spur[k];
    }
    return squares;
}

/* A step of Gauss and Jordan's elimination, unless the pivot is too small. Gives the squares that the column explains.
 */
static double eliminate(equations *normal, size_t column, double least_pivot)
{
    double *row = normal->at[column], pivot = row[column];
    if (normal->solved[column] || !(pivot > least_pivot))
        return 0;
    normal->solved[column] = true;
    for (size_t k = 0; k <= COLUMNS; k++)
        row[k] /= pivot;
    for (size_t i = 0; i < COLUMNS; i++) {
        double factor = i == column ? 0 : normal->at[i][column];
        for (size_t k = 0; k <= COLUMNS; k++)
            normal->at[i][k] -= factor * row[k];
    }
    return row[COLUMNS] * row[COLUMNS] * pivot;
}

static double solution(const equations *normal, size_t column)
{
    return normal->solved[column] ? normal->at[column][COLUMNS] : 0;
}

/* By at most a quarter of a bin, within which the slope holds. */
static double frequency_step(const record *data, const estimate *guess, size_t line, double weight)
{
    double most = 0.25 / (double)data->count;
    return fmin(fmax(weight * slope_scale(data, guess, line) / (2 * M_PI), -most), most);
}

/* Gives the squares that the step is expected to remove. */
static double take_step(const record *data, equations *normal, estimate *guess)
{
    double energy = (double)data->count / 2, explained = 0;
    for (size_t k = 0; k < COLUMNS; k++)
        explained += eliminate(normal, k, distinct * energy);
    for (size_t k = 0; k < COLUMNS; k++)
        explained += eliminate(normal, k, usable * energy);
    guess->tone.fine += frequency_step(data, guess, 0, solution(normal, TONE_SLOPE));
    guess->spur.fine += frequency_step(data, guess, SPUR, solution(normal, SPUR_SLOPE));
    for (size_t k = 0; k < COLUMNS; k++)
        guess->weights[k] += k == TONE_SLOPE || k == SPUR_SLOPE ? 0 : solution(normal, k);
    return explained;
}

/* Leaves the residual of the estimate. It ends once a step would remove a small part of one sample's square. */
static void converge(const record *data, estimate *guess)
{
    equations normal;
    estimate before = *guess;
    double squares_before = INFINITY;
    for (int step = 0;; step++) {
        double squares = evaluate(data, guess, &normal);
        if (!(squares < squares_before)) {
            *guess = before;
            (void)evaluate(data, guess, &normal);
            return;
        }
        before = *guess;
        squares_before = squares;
        if (step == MOST_STEPS || take_step(data, &normal, guess) < 0.01 * squares / (double)data->count) {
            *guess = before;
            return;
        }
    }
}

/* A distinct line has the power of its amplitude. One that is not has only what it adds to the others in this record.
 */
static void share_out(const record *data, const estimate *guess, sgc_harmonic_fit *fit)
{
    equations normal;
    double energy = (double)data->count / 2, own[COLUMNS];
    start_equations(data, guess, &normal);
    for (size_t i = 0; i < COLUMNS; i++) {
        own[i] = normal.at[i][i] / (double)data->count;
        for (size_t k = 0; k < COLUMNS; k++)
            normal.at[i][COLUMNS] += normal.at[i][k] * guess->weights[k];
    }
    for (size_t k = 0; k < COLUMNS; k++)
        (void)eliminate(&normal, k, distinct * energy);
    fit->offset = solution(&normal, OFFSET);
    for (size_t line = 0; line < SGC_MOST_HARMONICS; line++) {
        size_t k = cosine_of(line);
        bool both = normal.solved[k] && normal.solved[k + 1];
        fit->power[line] = 0;
        for (size_t i = k; i <= k + 1; i++)
            fit->power[line] += solution(&normal, i) * solution(&normal, i) * (both ? 0.5 : own[i]);
    }
    fit->parameters = 2;
    for (size_t k = FIRST_LINE; k < cosine_of(data->harmonics); k++) {
        fit->power[(k - FIRST_LINE) / 2] += eliminate(&normal, k, usable * energy) / (double)data->count;
        fit->parameters += normal.solved[k];
    }
}

void sgc_fit_harmonics(sgc_harmonic_fit *fit, const double *samples, size_t count, double *residual)
{
    estimate guess = {split(fit->frequency), split(fit->spur), {[OFFSET] = samples[0]}};
    record data = {samples, residual, count, 1, false};
    /* The harmonics are in their places only once the tone is. */
    converge(&data, &guess);
    data.harmonics = fit->harmonics;
    data.has_spur = fit->spur > 0;
    converge(&data, &guess);
    share_out(&data, &guess, fit);
    fit->frequency = frequency_of(&guess, 0);
    fit->squares = 0;
    for (size_t i = 0; i < count; i++)
        fit->squares += residual[i] * residual[i];
}

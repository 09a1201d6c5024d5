/* The poles are the modes. The numerator is their polynomial times the impulse response, which then ends. */
#include "7_analyses/planes/path_roots.h"

#include "1_base/number.h"
#include "1_base/ratio.h"
#include "3_math/network/transfer.h"
#include "7_analyses/planes/model_roots.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

enum { LONGEST_NUMERATOR = 1100, TRIED_FREQUENCIES = 40 };

/* Relative: how far the gain that the roots give may lie from the linear model's. */
static const double agreement = 1e-4;

/* A smaller mode in z is the rounding of a delay. */
static const double least_mode = 1e-7;

static bool add_poles(sgc_poles *result, const sgc_modes *modes, sgc_error *error)
{
    bool added = true;
    for (size_t i = 0; added && i < modes->count; i++) {
        double complex pole = result->rate_hz > 0 ? cexp(modes->poles[i] / result->rate_hz) : modes->poles[i];
        added = (result->rate_hz > 0 && cabs(pole) < least_mode) ||
                sgc_root_set_add(&result->stored.poles, (sgc_root){pole, 1}, SGC_SAME_EIGENVALUE, error);
    }
    return added;
}

/* Multiplies a series in 1/z by 1 - root/z. `sizes` holds what each term would be if nothing cancelled. */
static void multiply(double complex *terms, double *sizes, size_t count, double complex root)
{
    for (size_t k = count; k-- > 1;) {
        terms[k] -= root * terms[k - 1];
        sizes[k] += cabs(root) * sizes[k - 1];
    }
}

/* Turns a step response into the numerator, and gives its relative precision. NAN if memory runs out. */
static double find_numerator(const sgc_transfer *path, double rate_hz, double *series, size_t count, sgc_error *error)
{
    double complex *terms = sgc_allocate(count, sizeof *terms, error);
    double *sizes = sgc_allocate(count, sizeof *sizes, error), total = DBL_MIN, doubt = 0;
    bool allocated = terms && sizes;
    for (size_t k = 0; allocated && k < count; k++) {
        terms[k] = series[k];
        sizes[k] = fabs(series[k]);
    }
    for (size_t i = 0; allocated && i <= path->modes.count; i++)
        multiply(terms, sizes, count, i ? cexp(path->modes.poles[i - 1] / rate_hz) : 1);
    for (size_t k = 0; allocated && k < count; k++) {
        series[k] = fabs(creal(terms[k])) > 64 * DBL_EPSILON * sizes[k] ? creal(terms[k]) : 0;
        total += fabs(series[k]);
        doubt += series[k] != 0 ? 4 * DBL_EPSILON * sizes[k] : 0;
    }
    free(terms);
    free(sizes);
    return allocated ? doubt / total : NAN;
}

static double log_distance(const sgc_root_set *set, double complex z)
{
    double sum = 0;
    for (size_t i = 0; i < set->count; i++) {
        sgc_root root = set->each[i];
        sum += (double)sgc_root_degree(root) * log(cabs(z - root.at) * cabs(z - conj(root.at))) / 2;
    }
    return sum;
}

/* At frequencies in equal ratios, down to a millionth of the rate, and in equal steps. */
static bool roots_give_gain(const sgc_poles *result, sgc_transfer *path, double first_term)
{
    double peak = 0, worst = 0;
    for (int i = 0; i < 2 * TRIED_FREQUENCIES; i++) {
        double share = (i + 0.382) / TRIED_FREQUENCIES, turns = share < 1 ? 0.5 * pow(2e-6, share) : (share - 1) / 2;
        double complex z = cexp(2 * M_PI * I * turns);
        double gain = cabs(sgc_transfer_at(path, turns * result->rate_hz));
        double factored =
            fabs(first_term) * exp(log_distance(&result->stored.zeros, z) - log_distance(&result->stored.poles, z));
        if (!isfinite(gain + factored))
            return false;
        /* From high to low, so that an integrator's gain excuses nothing above it. */
        peak = fmax(peak, gain);
        worst = fmax(worst, fabs(factored - gain) / fmax(gain, 1e-3 * peak));
    }
    return worst < agreement;
}

static sgc_outcome add_zeros(sgc_poles *result, const sgc_linear_model *model, sgc_transfer *path, sgc_error *error)
{
    const sgc_period *period = &path->period;
    uint64_t count = 3;
    for (size_t i = 0; i < period->carry_count; i++)
        count += period->carries[i].lag;
    if (!period->clocked || period->output_count != 1 || count > LONGEST_NUMERATOR)
        return SGC_NOT_DECIDED;
    double *series = sgc_allocate(count, sizeof *series, error);
    sgc_outcome outcome = series ? sgc_network_step(model->network, model->from, model->to,
                                                    sgc_ratio_of(period->base, period->length), series, count, error)
                                 : SGC_BROKEN;
    if (outcome == SGC_DECIDED) {
        double precision = find_numerator(path, result->rate_hz, series, count, error);
        size_t first = 0;
        while (first + 1 < count && series[first] == 0)
            first++;
        bool found = precision < agreement / 100 &&
                     sgc_root_set_solve(&result->stored.zeros, series, count, precision, error) &&
                     roots_give_gain(result, path, series[first]);
        outcome = found ? SGC_DECIDED : SGC_NOT_DECIDED;
    }
    free(series);
    return outcome;
}

static sgc_outcome add_roots(sgc_poles *result, const sgc_linear_model *model, sgc_transfer *path, bool wants_zeros,
                             sgc_error *error)
{
    const sgc_period *period = &path->period;
    if (!path->connected)
        return SGC_UNDECIDE(error, "no signal leads from the one to the other");
    if (path->modes.counted)
        return SGC_UNDECIDE(error, "a loop around so long a dead time has too many; nyquist judges its stability");
    result->rate_hz = period->clocked ? 1 / sgc_period_seconds(period, period->length) : 0;
    if (period->clocked && period->output_count != 1)
        sgc_note(&result->notes, "z has the rate of %s Hz, at which all clocks repeat. Faster modes are folded.",
                 SGC_NUMBER(result->rate_hz));
    if (!add_poles(result, &path->modes, error))
        return SGC_BROKEN;
    if (!path->modes.stable && sgc_poles_stability(result) == SGC_POLES_STABLE)
        return SGC_UNDECIDE(error, "they lie too near the limit of stability to be told apart");
    sgc_outcome outcome = wants_zeros ? add_zeros(result, model, path, error) : SGC_NOT_DECIDED;
    result->zeros_unknown = outcome != SGC_DECIDED;
    if (result->zeros_unknown)
        result->stored.zeros.count = 0;
    if (result->zeros_unknown && wants_zeros)
        sgc_note(&result->notes, "The zeros of this path are not established. That takes one clock from end to end, "
                                 "and a numerator that keeps its digits. Each block alone has its own.");
    return sgc_outcome_of(outcome != SGC_BROKEN);
}

sgc_outcome sgc_add_path_roots(sgc_poles *result, const sgc_linear_model *model, bool wants_zeros, sgc_error *error)
{
    sgc_transfer path;
    sgc_outcome outcome = sgc_transfer_open(&path, model->network, model->from, model->to, error);
    if (outcome == SGC_DECIDED)
        outcome = add_roots(result, model, &path, wants_zeros, error);
    sgc_transfer_clear(&path);
    return outcome;
}

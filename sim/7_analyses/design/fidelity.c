#include "7_analyses/design/fidelity.h"

#include "1_base/number.h"

#include <math.h>
#include <stdlib.h>

/* A lobe is at least 12 dB down, which takes in those of a plain mean. */
static const double highest_lobe = 0.25;

/* No more depth than this is demanded: lobes below it are often only the rounding of given coefficients. */
static const double deepest_stop_db = 150;

bool sgc_magnitudes_start(sgc_magnitudes *magnitudes, double *angles, size_t count, sgc_error *error)
{
    free(magnitudes->angles);
    free(magnitudes->ideal);
    free(magnitudes->stored);
    *magnitudes = (sgc_magnitudes){.angles = angles, .count = count};
    magnitudes->ideal = angles ? sgc_allocate(count, sizeof(double), error) : NULL;
    magnitudes->stored = magnitudes->ideal ? sgc_allocate(count, sizeof(double), error) : NULL;
    return magnitudes->stored != NULL;
}

bool sgc_magnitudes_start_evenly(sgc_magnitudes *magnitudes, size_t count, sgc_error *error)
{
    double *angles = sgc_allocate(count + 1, sizeof *angles, error);
    for (size_t i = 0; angles && i <= count; i++)
        angles[i] = M_PI * (double)i / (double)count;
    return sgc_magnitudes_start(magnitudes, angles, count + 1, error);
}

double sgc_largest(const double *values, size_t count)
{
    double largest = 0;
    for (size_t i = 0; i < count; i++)
        largest = fmax(largest, values[i]);
    return largest;
}

/* The highest gain that a dip parts from each pass band, or 0. */
static double highest_lobe_of(const double *gains, size_t count, double pass_level)
{
    static const double rise = 1.01;      /* more than rounding gives a flat curve */
    double highest = 0, top = 0, dip = 0; /* since the last pass band; the ends of the axis count as dips */
    for (size_t i = 0; i < count; i++) {
        if (gains[i] > pass_level) {
            top = 0;
            dip = INFINITY;
            continue;
        }
        dip = fmin(dip, gains[i]);
        if (gains[i] > rise * dip)
            top = fmax(top, gains[i]);
        if (top > rise * gains[i] || i + 1 == count)
            highest = fmax(highest, top);
    }
    return highest;
}

sgc_fidelity sgc_fidelity_of(const sgc_magnitudes *magnitudes)
{
    const double *ideal = magnitudes->ideal, *stored = magnitudes->stored;
    double peak = sgc_largest(ideal, magnitudes->count), deviation = 0, leak = 0;
    double lobe = highest_lobe_of(ideal, magnitudes->count, highest_lobe * peak);
    for (size_t i = 0; i < magnitudes->count; i++) {
        deviation = fmax(deviation, isnan(stored[i]) ? INFINITY : fabs(stored[i] - ideal[i]));
        leak = fmax(leak, ideal[i] <= lobe ? stored[i] : 0);
    }
    if (lobe < 1e-12 * peak)
        return (sgc_fidelity){deviation / peak, NAN, NAN};
    return (sgc_fidelity){deviation / peak, 20 * log10(peak / lobe), 20 * log10(peak / leak)};
}

bool sgc_is_faithful(sgc_fidelity fidelity, double max_deviation, double most_stop_loss_db)
{
    return fidelity.deviation <= max_deviation &&
           (isnan(fidelity.stop_db) ||
            fidelity.stop_db >= fmin(fidelity.ideal_stop_db - most_stop_loss_db, deepest_stop_db));
}

bool sgc_judge_fidelity(sgc_wide_design *design, sgc_fidelity fidelity, const sgc_wide_request *request)
{
    sgc_wide_add_figure(
        design, (sgc_design_figure){"stop_db", "Stop band, dB down", fidelity.ideal_stop_db, fidelity.stop_db, 4});
    sgc_wide_add_figure(design, (sgc_design_figure){"deviation", "Deviation in magnitude", request->max_deviation,
                                                    fidelity.deviation, 3});
    if (sgc_is_faithful(fidelity, request->max_deviation, SGC_MOST_STOP_LOSS_DB))
        return true;
    if (fidelity.deviation > request->max_deviation)
        sgc_note(&design->failures,
                 "The stored response deviates from the ideal by %s, more than the `max_deviation` of %s.",
                 SGC_ROUGHLY(fidelity.deviation), SGC_NUMBER(request->max_deviation));
    else
        sgc_note(&design->failures, "The stored stop band is only %s dB down, where the ideal is %s dB.",
                 SGC_ROUGHLY(fidelity.stop_db), SGC_ROUGHLY(fidelity.ideal_stop_db));
    return false;
}

void sgc_add_edge_figures(sgc_wide_design *design, const double ideal[2], const double stored[2])
{
    const char *const keys[] = {"gain_db", "upper_gain_db"};
    const char *const labels[] = {design->marks_hz[1] ? "Gain at the lower edge, dB" : "Gain at that frequency, dB",
                                  "Gain at the upper edge, dB"};
    for (size_t i = 0; i < 2; i++) {
        sgc_design_figure figure = {keys[i], labels[i], NAN, NAN, 4};
        if (design->marks_hz[i]) {
            figure.asked = ideal[i] < 1e-10 ? -INFINITY : 20 * log10(ideal[i]);
            figure.achieved = 20 * log10(stored[i]);
        }
        sgc_wide_add_figure(design, figure);
    }
}

#include "7_analyses/tuning/search.h"

#include "1_base/error.h"

#include <math.h>

enum { STARTS = 3 };

static const sgc_estimate no_estimate = {.squares = INFINITY};

static sgc_estimate better(sgc_estimate a, sgc_estimate b)
{
    return b.squares < a.squares ? b : a;
}

/* From 0 to three quarters of the recording: half a sample apart at first, and later by a share of their size. */
static sgc_estimate scan_dead_times(const sgc_fit_data *data, double a1, double a2, double share)
{
    sgc_estimate best = no_estimate;
    double dead_time_s = 0;
    while (dead_time_s < 0.75 * data->duration_s) {
        best = better(best, sgc_estimate_at(data, a1, a2, dead_time_s));
        dead_time_s += fmax(share * dead_time_s, fmax(data->duration_s / (double)data->count / 2, a1 / 4));
    }
    return best;
}

static bool try_start(const sgc_fit_data *data, sgc_estimate start, sgc_estimate *best, sgc_error *error)
{
    if (isinf(start.squares))
        return true;
    if (!sgc_estimate_refine(data, &start, error))
        return false;
    *best = better(*best, start);
    return true;
}

/* The time constants that a grid tries, in equal ratios from half a sample to the whole recording. */
static double grid_time(const sgc_fit_data *data, double ratio, int index)
{
    double seconds = data->duration_s / (double)data->count / 2 * pow(ratio, index);
    return seconds < data->duration_s ? seconds : 0;
}

static bool search_one_lag(const sgc_fit_data *data, sgc_estimate *best, sgc_error *error)
{
    sgc_estimate starts[STARTS] = {no_estimate, no_estimate, no_estimate};
    double lag_s;
    for (int i = 0; (lag_s = grid_time(data, 3, i)) > 0; i++)
        starts[i % STARTS] = better(starts[i % STARTS], scan_dead_times(data, lag_s, 0, 0.03));
    *best = no_estimate;
    for (size_t i = 0; i < STARTS; i++)
        if (!try_start(data, starts[i], best, error))
            return false;
    return true;
}

/* A first order takes the rise of a plant that rings for dead time, so the true one is shorter. */
static sgc_estimate scan_resonances(const sgc_fit_data *data, const sgc_lag_plant *first, double damping)
{
    sgc_estimate best = no_estimate;
    double t;
    for (int i = 0; (t = grid_time(data, 1 + damping, i)) > 0; i++) {
        best = better(best, sgc_estimate_at(data, 2 * damping * t, t * t, fmax(first->dead_time_s - t, 0)));
        best = better(best, sgc_estimate_at(data, 2 * damping * t, t * t, 0));
    }
    return isinf(best.squares) ? best : better(best, scan_dead_times(data, best.plant.a1, best.plant.a2, 0.03));
}

static bool search_two_lags(const sgc_fit_data *data, const sgc_lag_plant *first, sgc_estimate *best, sgc_error *error)
{
    /* It takes a short second lag for dead time too. */
    double second_s = fmin(fmax(first->dead_time_s / 2, first->a1 / 20), first->a1 / 2);
    const sgc_estimate starts[] = {
        sgc_estimate_at(data, first->a1 + second_s, first->a1 * second_s, fmax(first->dead_time_s - second_s, 0)),
        scan_resonances(data, first, 0.5), scan_resonances(data, first, 0.1)};
    *best = no_estimate;
    for (size_t i = 0; i < SGC_COUNT(starts); i++)
        if (!try_start(data, starts[i], best, error))
            return false;
    return true;
}

static bool search_integrator(const sgc_fit_data *data, sgc_estimate *best, sgc_error *error)
{
    *best = no_estimate;
    return try_start(data, scan_dead_times(data, 0, 0, 0.03), best, error);
}

/* The integrator alone takes the lag for dead time. */
static bool search_integrator_with_lag(const sgc_fit_data *data, const sgc_lag_plant *first, sgc_estimate *best,
                                       sgc_error *error)
{
    static const double shares[] = {0.3, 0.9};
    double late_s = fmax(first->dead_time_s, data->duration_s / (double)data->count);
    *best = no_estimate;
    for (size_t i = 0; i < SGC_COUNT(shares); i++)
        if (!try_start(data, sgc_estimate_at(data, shares[i] * late_s, 0, (1 - shares[i]) * late_s), best, error))
            return false;
    return true;
}

/* Errors of a ten-thousandth are the file's last digit. */
double sgc_evidence_for(const sgc_fit_data *data, const sgc_estimate *first, const sgc_estimate *second)
{
    return first->squares > 1e-8 * (double)data->count ? second->freedom * log(first->squares / second->squares) : 0;
}

/* A likelihood ratio that chance gives once in 600 times. */
bool sgc_is_significant(const sgc_fit_data *data, const sgc_estimate *first, const sgc_estimate *second)
{
    return sgc_evidence_for(data, first, second) > 10;
}

bool sgc_search_plant(const sgc_fit_data *data, int order, sgc_estimate *best, sgc_error *error)
{
    bool integrating = data->premise.integrating;
    if (!(integrating ? search_integrator : search_one_lag)(data, best, error))
        return false;
    if (order == 1 || isinf(best->squares))
        return true;
    sgc_estimate second = no_estimate;
    if (!(integrating ? search_integrator_with_lag : search_two_lags)(data, &best->plant, &second, error))
        return false;
    if (isfinite(second.squares) && (order == 2 || sgc_is_significant(data, best, &second)))
        *best = second;
    return true;
}

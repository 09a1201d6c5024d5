/* A linear plant in frequency. */
#include "1_base/ratio.h"
#include "4_models/plants/linear.h"

#include <float.h>
#include <math.h>

double complex sgc_turn(double turns)
{
    double halves = round(2 * turns);
    if (fabs(2 * turns - halves) <= 4 * DBL_EPSILON * fabs(halves))
        return fmod(halves, 2) == 0 ? 1 : -1;
    return cexp(I * (2 * M_PI * remainder(turns, 1)));
}

static bool sampled_at(const sgc_linear_state *plant, double complex z, double complex *value, sgc_error *error)
{
    /* A hold passes a constant as it is. */
    if (z == 1 && sgc_system_is_continuous(&plant->given))
        return sgc_system_at(&plant->given, 0, 0, 0, value, error);
    return sgc_system_at(&plant->sampled, 0, 0, z, value, error);
}

bool sgc_linear_transfer(const sgc_model *model, double hz, double complex *response, sgc_error *error)
{
    const sgc_linear_state *plant = model->state;
    double delay_turns;
    bool computed;
    if (model->linear) {
        computed = sgc_system_at(model->linear, 0, 0, I * (2 * M_PI * hz), response, error);
        delay_turns = hz * model->dead_time_s;
    } else {
        double turns_a_tick = hz / sgc_ratio_value(plant->sampled.rate);
        computed = sampled_at(plant, sgc_turn(turns_a_tick), response, error);
        delay_turns = turns_a_tick * (double)plant->delay_ticks;
    }
    if (computed && isfinite(cabs(*response)))
        *response *= sgc_turn(-delay_turns);
    return computed;
}

size_t sgc_take_logarithms(const double complex *from, size_t count, double hz, double complex *to)
{
    size_t kept = 0;
    for (size_t i = 0; i < count; i++)
        if (from[i] != 0)
            to[kept++] = clog(from[i]) * hz;
    return kept;
}

bool sgc_linear_roots(const sgc_model *model, double complex *roots, size_t *poles, size_t *zeros, sgc_error *error)
{
    const sgc_linear_state *plant = model->state;
    *poles = plant->given.states;
    double complex *found_zeros = roots + *poles;
    /* Sampling only aliases the poles, but it moves the zeros and adds some. */
    if (!sgc_system_poles(&plant->given, roots, error) ||
        !sgc_system_zeros(model->linear ? model->linear : &plant->sampled, 0, 0, found_zeros, zeros, error))
        return false;
    if (model->linear)
        return true;
    double hz = sgc_ratio_value(plant->sampled.rate);
    if (sgc_system_is_continuous(&plant->given)) {
        for (size_t i = 0; i < *poles; i++)
            roots[i] = creal(roots[i]) + I * remainder(cimag(roots[i]), 2 * M_PI * hz);
    } else {
        *poles = sgc_take_logarithms(roots, *poles, hz, roots);
    }
    *zeros = sgc_take_logarithms(found_zeros, *zeros, hz, roots + *poles);
    return true;
}

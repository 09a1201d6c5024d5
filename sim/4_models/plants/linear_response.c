/* A linear plant in frequency. */
#include "1_base/ratio.h"
#include "4_models/plants/linear.h"

#include <float.h>
#include <math.h>

/* exp(2 pi i turns), and exactly 1 or -1 where only the rounding of `turns` would say otherwise. */
static double complex turn(double turns)
{
    double halves = round(2 * turns);
    if (fabs(2 * turns - halves) <= 4 * DBL_EPSILON * fabs(halves))
        return fmod(halves, 2) == 0 ? 1 : -1;
    return cexp(I * (2 * M_PI * remainder(turns, 1)));
}

static bool design_at(const sgc_linear_design *design, double complex p, double complex *value, sgc_error *error)
{
    if (!design->has_ratio)
        return sgc_state_space_at(&design->system, p, value, error);
    *value = sgc_rational_at(&design->ratio, p);
    return true;
}

static bool sampled_at(const sgc_linear_plant *plant, double complex z, double complex *value, sgc_error *error)
{
    if (plant->design.timing == SGC_DISCRETE)
        return design_at(&plant->design, z, value, error);
    /* A hold passes a constant as it is. */
    return z == 1 ? design_at(&plant->design, 0, value, error) : sgc_state_space_at(&plant->sampled, z, value, error);
}

bool sgc_linear_transfer(const sgc_model *model, double hz, double complex *response, sgc_error *error)
{
    const sgc_linear_plant *plant = model->state;
    bool continuous = plant->design.timing == SGC_CONTINUOUS;
    double turns_a_tick = continuous ? 0 : hz / sgc_ratio_value(plant->design.rate);
    if (continuous ? !design_at(&plant->design, I * (2 * M_PI * hz), response, error)
                   : !sampled_at(plant, turn(turns_a_tick), response, error))
        return false;
    if (isfinite(cabs(*response)))
        *response *= turn(continuous ? -hz * model->dead_time_s : -turns_a_tick * (double)plant->delay_ticks);
    return true;
}

static bool design_roots(const sgc_linear_design *design, double complex *roots, size_t *poles, size_t *zeros,
                         sgc_error *error)
{
    if (design->has_ratio)
        return sgc_rational_roots(&design->ratio, roots, poles, zeros, error);
    *poles = design->system.order;
    return sgc_state_space_poles(&design->system, roots, error) &&
           sgc_state_space_zeros(&design->system, roots + *poles, zeros, error);
}

/* From z to rad/s, without the roots at z = 0. `to` may lie at or before `from`. */
static size_t take_logarithms(const double complex *from, size_t count, double hz, double complex *to)
{
    size_t kept = 0;
    for (size_t i = 0; i < count; i++)
        if (from[i] != 0)
            to[kept++] = clog(from[i]) * hz;
    return kept;
}

bool sgc_linear_roots(const sgc_model *model, double complex *roots, size_t *poles, size_t *zeros, sgc_error *error)
{
    const sgc_linear_plant *plant = model->state;
    if (!design_roots(&plant->design, roots, poles, zeros, error))
        return false;
    if (plant->design.timing == SGC_CONTINUOUS)
        return true;
    double hz = sgc_ratio_value(plant->design.rate);
    double complex *zeros_in_z = roots + *poles;
    if (plant->design.timing == SGC_DISCRETE) {
        *poles = take_logarithms(roots, *poles, hz, roots);
    } else {
        /* Sampling only aliases the poles, but it moves the zeros and adds some. */
        for (size_t i = 0; i < *poles; i++)
            roots[i] = creal(roots[i]) + I * remainder(cimag(roots[i]), 2 * M_PI * hz);
        if (!sgc_state_space_zeros(&plant->sampled, zeros_in_z, zeros, error))
            return false;
    }
    *zeros = take_logarithms(zeros_in_z, *zeros, hz, roots + *poles);
    return true;
}

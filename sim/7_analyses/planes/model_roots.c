#include "7_analyses/planes/model_roots.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

/* A mean of more inputs has too many zeros to list. */
enum { LONGEST_MEAN = 8192 };

static bool add_quotient(sgc_pole_zero_set *set, const double *b, size_t b_count, const double *a, size_t a_count,
                         sgc_error *error)
{
    return sgc_root_set_solve(&set->zeros, b, b_count, DBL_EPSILON, error) &&
           sgc_root_set_solve(&set->poles, a, a_count, DBL_EPSILON, error);
}

bool sgc_add_cascade_roots(sgc_pole_zero_set *set, const sgc_cascade *cascade, sgc_error *error)
{
    bool added = true;
    for (const sgc_cascade_section *at = cascade->sections; added && at != cascade->sections + cascade->count; at++) {
        const double b[] = {at->b0, at->b1, at->b2}, a[] = {-ldexp(1, cascade->shift), at->a1, at->a2};
        added = add_quotient(set, b, 3, a, 3, error);
    }
    return added;
}

bool sgc_add_sos_matrix_roots(sgc_pole_zero_set *set, const sgc_sos_matrix *filter, sgc_error *error)
{
    bool added = true;
    for (size_t i = 0; added && i < filter->count; i++)
        added = add_quotient(set, filter->rows[i].b, 3, filter->rows[i].a, 3, error);
    return added;
}

/* So many means in a row have their zeros at the roots of unity other than 1. */
static bool add_means(sgc_pole_zero_set *set, uint64_t length, size_t count, sgc_error *error)
{
    bool added =
        length <= LONGEST_MEAN ||
        SGC_FAIL(error, "a mean of over %d inputs has too many zeros to list; they lie evenly on the unit circle",
                 LONGEST_MEAN);
    for (uint64_t k = 1; added && 2 * k <= length; k++) {
        double complex zero = 2 * k == length ? -1 : cexp(2 * M_PI * I * (double)k / (double)length);
        added = sgc_root_set_add(&set->zeros, (sgc_root){zero, count}, 0, error);
    }
    return added;
}

/* The taps are a setting, or else those of means in a row. */
static bool add_weighted_sum(sgc_pole_zero_set *set, const sgc_model *model, sgc_error *error)
{
    const sgc_value *list = &model->values[0];
    if (!list->elements) {
        sgc_weighted_sum sum = model->descriptor->proof.weighted_sum(model);
        return sum.length < 2 || add_means(set, sum.decimate, (sum.length - 1) / (sum.decimate - 1), error);
    }
    double *taps = sgc_allocate(list->length, sizeof *taps, error);
    for (size_t i = 0; taps && i < list->length; i++)
        taps[i] = list->elements[i];
    bool added = taps && sgc_root_set_solve(&set->zeros, taps, list->length, DBL_EPSILON, error);
    free(taps);
    return added;
}

static bool add_eigenvalues(sgc_root_set *set, const double complex *values, size_t count, double zero_below,
                            sgc_error *error)
{
    bool added = true;
    for (size_t i = 0; added && i < count; i++)
        added = sgc_root_set_add(set, (sgc_root){cabs(values[i]) < zero_below ? 0 : values[i], 1}, SGC_SAME_EIGENVALUE,
                                 error);
    return added;
}

static bool add_system(sgc_pole_zero_set *set, const sgc_system *system, size_t input, sgc_error *error)
{
    size_t order = system->states, zeros = 0;
    if (system->denominator)
        return add_quotient(set, system->numerators + input * (order + 1), order + 1, system->denominator, order + 1,
                            error);
    double complex *values = sgc_allocate(order + 1, sizeof *values, error);
    bool added = values && sgc_system_poles(system, values, error);
    double largest = 0;
    for (size_t i = 0; added && i < order; i++)
        largest = fmax(largest, cabs(values[i]));
    added = added && add_eigenvalues(&set->poles, values, order, 1e-14 * largest, error) &&
            sgc_system_zeros(system, input, 0, values, &zeros, error) &&
            add_eigenvalues(&set->zeros, values, zeros, 1e-14 * largest, error);
    free(values);
    return added;
}

sgc_outcome sgc_add_model_roots(sgc_pole_zero_set *set, const sgc_model *model, size_t input, sgc_error *error)
{
    const sgc_descriptor *descriptor = model->descriptor;
    if (model->linear)
        return sgc_outcome_of(add_system(set, model->linear, 0, error));
    if (descriptor->linear.system) {
        sgc_system system;
        if (!descriptor->linear.system(model, model->variant, &system, error))
            return SGC_NOT_DECIDED;
        bool added = input < system.inputs && add_system(set, &system, input, error);
        sgc_outcome outcome = input < system.inputs ? sgc_outcome_of(added) : SGC_NOT_DECIDED;
        sgc_system_clear(&system);
        return outcome;
    }
    if (descriptor->proof.cascade) {
        sgc_cascade cascade = descriptor->proof.cascade(model);
        return sgc_outcome_of(sgc_add_cascade_roots(set, &cascade, error));
    }
    if (descriptor->proof.weighted_sum)
        return sgc_outcome_of(add_weighted_sum(set, model, error));
    if (descriptor->proof.window)
        return sgc_outcome_of(add_means(set, descriptor->proof.window(model), 1, error));
    return SGC_NOT_DECIDED;
}

sgc_outcome sgc_add_design_roots(sgc_pole_zero_set *set, const sgc_stated_design *design, size_t input,
                                 sgc_error *error)
{
    for (size_t i = 0; i < design->section_count; i++) {
        const sgc_design_section *at = &design->sections[i];
        if (!add_quotient(set, at->b, at->b_count, at->a, at->a_count, error))
            return SGC_BROKEN;
    }
    if (design->model && sgc_is_continuous(design->model))
        return SGC_NOT_DECIDED;
    return design->model ? sgc_add_model_roots(set, design->model, input, error) : SGC_DECIDED;
}

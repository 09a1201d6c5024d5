#include "7_analyses/design/sos_source.h"

#include "1_base/names.h"
#include "1_base/number.h"
#include "1_base/ratio.h"
#include "3_math/filters/bilinear.h"

#include <math.h>

enum { ROW_LENGTH = 6 };

static const struct {
    const char *name, *title;
    bool has_ripple, has_stop;
} families[] = {
    [SGC_BUTTERWORTH] = {"butterworth", "a Butterworth", false, false},
    [SGC_BESSEL] = {"bessel", "a Bessel", false, false},
    [SGC_CHEBYSHEV1] = {"chebyshev1", "a Chebyshev I", true, false},
    [SGC_CHEBYSHEV2] = {"chebyshev2", "a Chebyshev II", false, true},
    [SGC_ELLIPTIC] = {"elliptic", "an elliptic", true, true},
};

bool sgc_find_family(const char *name, sgc_family *family, sgc_error *error)
{
    size_t index;
    if (!sgc_find_name(SGC_NAMES(families, SGC_COUNT(families)), "family", name, &index, error))
        return false;
    *family = (sgc_family)index;
    return true;
}

static bool check_prototype(const sgc_analog_low_pass *prototype, sgc_band_kind kind, sgc_error *error)
{
    const char *name = families[prototype->family].name;
    bool has_ripple = families[prototype->family].has_ripple, has_stop = families[prototype->family].has_stop;
    double ripple = prototype->ripple_db, stop = prototype->stop_db;
    size_t most = sgc_has_two_edges(kind) ? SGC_MOST_SOS_ROWS : SGC_MOST_FILTER_ORDER;
    if (prototype->order > most)
        return SGC_FAIL(error, "order %zu takes %zu sections%s, and an sos has %d: the highest order is %zu",
                        prototype->order, sgc_has_two_edges(kind) ? prototype->order : (prototype->order + 1) / 2,
                        sgc_has_two_edges(kind) ? ", since a band doubles the order as in SciPy" : "",
                        SGC_MOST_SOS_ROWS, most);
    if (has_ripple != (ripple != 0))
        return SGC_FAIL(error, "%s %s `ripple_db`, the ripple of the pass band", name,
                        has_ripple ? "needs" : "takes no");
    if (has_stop != (stop != 0))
        return SGC_FAIL(error, "%s %s `stop_db`, the depth of the stop band", name, has_stop ? "needs" : "takes no");
    if ((has_ripple && (ripple < 1e-6 || ripple > 100)) || (has_stop && (stop < 0.1 || stop > 300)))
        return SGC_FAIL(error, "`ripple_db` may be 1e-6 to 100 dB, and `stop_db` 0.1 to 300 dB");
    return !has_stop || ripple < stop || SGC_FAIL(error, "`ripple_db` must be less than `stop_db`");
}

static bool read_row(const double *values, sgc_sos_row *row, sgc_error *error)
{
    if (values[3] == 0)
        return SGC_FAIL(error, "a0 is 0, and all is divided by it");
    if (values[0] == 0 && values[1] == 0 && values[2] == 0)
        return SGC_FAIL(error, "b0, b1 and b2 are 0, so the filter is silent; if it was printed so, print more digits");
    for (size_t i = 0; i < 3; i++) {
        row->b[i] = values[i] / values[3];
        row->a[i] = values[3 + i] / values[3];
    }
    return sgc_sos_row_is_stable(row) ||
           SGC_FAIL(
               error,
               "it is unstable, with a pole of magnitude %s. A row is b0 b1 b2 a0 a1 a2, with the feedback subtracted",
               sgc_format_number(cabs(sgc_sos_row_pole(row)), 9).text);
}

static bool read_rows(const sgc_pasted *rows, sgc_sos_matrix *filter, sgc_error *error)
{
    bool is_vector = rows->widest == 1 || rows->widest == rows->count;
    if (rows->count % ROW_LENGTH || !(is_vector || (rows->narrowest == ROW_LENGTH && rows->widest == ROW_LENGTH)))
        return SGC_FAIL(error,
                        "each section is a row of six, b0 b1 b2 a0 a1 a2; here are %zu numbers, and a row of %zu",
                        rows->count, rows->widest == ROW_LENGTH ? rows->narrowest : rows->widest);
    filter->count = rows->count / ROW_LENGTH;
    if (filter->count > SGC_MOST_SOS_ROWS)
        return SGC_FAIL(error, "these are %zu sections, and an sos has %d; part them between two blocks", filter->count,
                        SGC_MOST_SOS_ROWS);
    for (size_t k = 0; k < filter->count; k++)
        if (!read_row(rows->values + ROW_LENGTH * k, &filter->rows[k], error))
            return SGC_FAIL_AT(error, "section %zu", k + 1);
    return true;
}

static bool build(const sgc_sos_source *source, sgc_ratio rate, sgc_pairing pairing, sgc_sos_matrix *filter,
                  sgc_error *error)
{
    if (source->kind == SGC_FROM_ROWS)
        return read_rows(source->rows, filter, error);
    if (source->kind == SGC_FROM_QUOTIENT)
        return sgc_sos_matrix_of_quotient(source->b->values, source->b->count, source->a->values, source->a->count,
                                          pairing, filter, error);
    if (source->kind == SGC_FROM_BAND) {
        sgc_band band;
        return check_prototype(&source->prototype, source->band.kind, error) &&
               sgc_band_of(&source->band, rate, &band, error) &&
               sgc_bilinear_filter(&source->prototype, &band, pairing, filter, error);
    }
    double angle, width;
    if (!sgc_angle_of("notch", source->band.hz[0], rate, &angle, error) ||
        !sgc_angle_of("notch's width", source->notch_width_hz, rate, &width, error))
        return false;
    *filter = sgc_bilinear_notch(angle, width);
    return true;
}

static bool arrange(sgc_sos_matrix *filter, double gain, sgc_arrangement *arrangement, sgc_error *error)
{
    for (size_t k = 0; k < filter->count; k++)
        if (!sgc_sos_row_is_stable(&filter->rows[k]))
            return SGC_FAIL(error, "its poles are too near to the unit circle even for floating point");
    sgc_sos_row_scale(filter->rows, gain);
    if (!sgc_arrange_sections(filter, arrangement, error))
        return false;
    return (arrangement->sine_gain > 1e-9 && arrangement->sine_gain < 1e9 && isfinite(arrangement->cost)) ||
           SGC_FAIL(error,
                    "its largest gain lies outside 1e-9 to 1e9, which 32 bits cannot carry; is its `gain` missing?");
}

bool sgc_sos_ideal(const sgc_sos_source *source, sgc_ratio rate, sgc_sos_matrix *ideal, sgc_arrangement *arrangement,
                   sgc_error *error)
{
    if (!build(source, rate, SGC_PAIR_OPPOSITES, ideal, error) || !arrange(ideal, source->gain, arrangement, error))
        return false;
    if (source->kind != SGC_FROM_QUOTIENT && source->band.kind != SGC_BAND_PASS)
        return true;
    sgc_sos_matrix other;
    sgc_arrangement its;
    if (!build(source, rate, SGC_PAIR_NEIGHBOURS, &other, error) || !arrange(&other, source->gain, &its, error))
        return false;
    if (its.cost < 0.5 * arrangement->cost) { /* else opposites, whose numerators are larger and so more exact */
        *ideal = other;
        *arrangement = its;
    }
    return true;
}

void sgc_sos_title(const sgc_sos_source *source, sgc_ratio rate, char *title, size_t size)
{
    const sgc_analog_low_pass *prototype = &source->prototype;
    sgc_band_words band = sgc_band_in_words(&source->band);
    sgc_number_text rate_hz = sgc_format_number(sgc_ratio_value(rate), 9);
    char ripple[64] = "", stop[64] = "";
    if (prototype->ripple_db)
        snprintf(ripple, sizeof ripple, ", ripple %s dB", SGC_NUMBER(prototype->ripple_db));
    if (prototype->stop_db)
        snprintf(stop, sizeof stop, ", stop band %s dB", SGC_NUMBER(prototype->stop_db));
    if (source->kind == SGC_FROM_BAND)
        snprintf(title, size, "sos as %s %s of order %zu %s%s%s, sampled at %s Hz", families[prototype->family].title,
                 band.kind, prototype->order, band.edges, ripple, stop, rate_hz.text);
    else if (source->kind == SGC_FROM_NOTCH)
        snprintf(title, size, "sos as a notch %s with Q = %s, sampled at %s Hz", band.edges,
                 SGC_NUMBER(source->band.hz[0] / source->notch_width_hz), rate_hz.text);
    else
        snprintf(title, size, "sos from given coefficients, sampled at %s Hz", rate_hz.text);
}

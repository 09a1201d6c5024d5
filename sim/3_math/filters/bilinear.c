#include "3_math/filters/bilinear.h"

#include <math.h>

/* A band in the analog frequency tan(angle/2). */
typedef struct {
    double centre, width;
    bool two_edges, inverted;
} warped_band;

static warped_band warp(const sgc_band *band)
{
    double low = tan(band->edges[0] / 2), high = tan(band->edges[1] / 2);
    bool inverted = band->kind == SGC_BAND_HIGH || band->kind == SGC_BAND_STOP;
    if (sgc_has_two_edges(band->kind))
        return (warped_band){sqrt(low * high), high - low, true, inverted};
    return (warped_band){0, low, false, inverted};
}

static void add_digital(sgc_roots *roots, double complex s)
{
    sgc_roots_add(roots, (1 + s) / (1 - s));
}

/* With two edges, the roots of s^2 - scaled*s + centre^2. The smaller comes from their product. */
static void add_images(const warped_band *band, double complex scaled, sgc_roots *roots)
{
    if (!band->two_edges) {
        add_digital(roots, scaled);
        return;
    }
    double complex half = scaled / 2, offset = csqrt(half * half - band->centre * band->centre);
    double complex larger = cabs(half + offset) > cabs(half - offset) ? half + offset : half - offset;
    add_digital(roots, larger);
    bool are_conjugate = cimag(scaled) == 0 && cimag(larger) != 0;
    if (!are_conjugate)
        add_digital(roots, band->centre * band->centre / larger);
}

/* Those that the prototype lacks of its order lie at infinity. */
static sgc_roots transform(const warped_band *band, const sgc_roots *analog, size_t order)
{
    sgc_roots digital = {0};
    for (size_t i = 0; i < analog->count; i++)
        add_images(band, band->inverted ? band->width / analog->at[i] : band->width * analog->at[i], &digital);
    for (size_t i = sgc_roots_degree(analog); i < order; i++) {
        if (band->inverted)
            add_images(band, 0, &digital);
        else
            sgc_roots_add(&digital, -1);
        if (band->two_edges && !band->inverted)
            sgc_roots_add(&digital, 1);
    }
    return digital;
}

bool sgc_bilinear_filter(const sgc_analog_low_pass *prototype, const sgc_band *band, sgc_pairing pairing,
                         sgc_sos_matrix *filter, sgc_error *error)
{
    sgc_roots zeros, poles;
    if (!sgc_analog_roots(prototype, &zeros, &poles, error))
        return false;
    warped_band warped = warp(band);
    zeros = transform(&warped, &zeros, prototype->order);
    poles = transform(&warped, &poles, prototype->order);
    *filter = sgc_pair_roots(&zeros, &poles, pairing);

    /* Where the prototype's DC has gone. */
    const double angles[] = {
        [SGC_BAND_LOW] = 0, [SGC_BAND_HIGH] = M_PI, [SGC_BAND_PASS] = 2 * atan(warped.centre), [SGC_BAND_STOP] = 0};
    sgc_sos_row_scale(filter->rows, sgc_analog_dc_gain(prototype) / sgc_sos_matrix_gain(filter, angles[band->kind]));
    return true;
}

sgc_sos_matrix sgc_bilinear_notch(double angle, double width)
{
    double gain = 1 / (1 + tan(width / 2)), middle = -2 * gain * cos(angle);
    return (sgc_sos_matrix){{{{gain, middle, gain}, {1, middle, 2 * gain - 1}}}, 1};
}

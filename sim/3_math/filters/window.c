#include "3_math/filters/window.h"

#include "1_base/names.h"
#include "3_math/numerics/gsl.h"

#include <gsl/gsl_sf_bessel.h>
#include <math.h>

bool sgc_find_window(const char *name, sgc_window *window, sgc_error *error)
{
    static const sgc_window windows[] = {
        {"hamming", SGC_COSINE_SUM, {0.54, 0.46}, 0},
        {"hann", SGC_COSINE_SUM, {0.5, 0.5}, 0},
        {"blackman", SGC_COSINE_SUM, {0.42, 0.5, 0.08}, 0},
        {"blackmanharris", SGC_COSINE_SUM, {0.35875, 0.48829, 0.14128, 0.01168}, 0},
        {"nuttall", SGC_COSINE_SUM, {0.3635819, 0.4891775, 0.1365995, 0.0106411}, 0},
        {"flattop", SGC_COSINE_SUM, {0.21557895, 0.41663158, 0.277263158, 0.083578947, 0.006947368}, 0},
        {"boxcar", SGC_COSINE_SUM, {1}, 0},
        {"bartlett", SGC_TRIANGLE, {0}, 0},
        {"kaiser", SGC_KAISER, {0}, 0},
    };
    size_t index;
    if (!sgc_find_name(SGC_NAMES(windows, SGC_COUNT(windows)), "window", name, &index, error))
        return false;
    *window = windows[index];
    return true;
}

double sgc_kaiser_beta(double stop_db)
{
    if (stop_db > 50)
        return 0.1102 * (stop_db - 8.7);
    return stop_db > 21 ? 0.5842 * pow(stop_db - 21, 0.4) + 0.07886 * (stop_db - 21) : 0;
}

double sgc_kaiser_length(double stop_db, double transition)
{
    return fmax(ceil((stop_db - 7.95) / (2.285 * transition) + 1), 1);
}

/* `place` is 0 in the middle and 1 at the ends. The scale does not matter. */
static double weight(const sgc_window *window, double place)
{
    if (window->shape == SGC_TRIANGLE)
        return 1 - place;
    if (window->shape == SGC_KAISER) {
        double x = window->beta * sqrt(1 - place * place);
        return gsl_sf_bessel_I0_scaled(x) * exp(x - window->beta);
    }
    double sum = 0;
    for (size_t k = 0; k < SGC_COUNT(window->cosines); k++)
        sum += window->cosines[k] * cos(M_PI * (double)k * place);
    return sum;
}

static double ideal_low_pass(double edge, double time)
{
    return time == 0 ? edge / M_PI : sin(edge * time) / (M_PI * time);
}

bool sgc_windowed_taps(const sgc_band *band, const sgc_window *window, size_t count, double *taps, sgc_error *error)
{
    bool inverted = band->kind == SGC_BAND_HIGH || band->kind == SGC_BAND_STOP;
    if (inverted && count % 2 == 0)
        return SGC_FAIL(error,
                        "%zu symmetric taps have a null at half the rate, which this filter passes; take an odd number",
                        count);
    sgc_gsl_prepare();
    bool two_edges = sgc_has_two_edges(band->kind);
    double low = two_edges ? band->edges[0] : 0, high = band->edges[two_edges], middle = (double)(count - 1) / 2,
           gain = 0;
    const double unity[] = {
        [SGC_BAND_LOW] = 0, [SGC_BAND_HIGH] = M_PI, [SGC_BAND_PASS] = (low + high) / 2, [SGC_BAND_STOP] = 0};
    for (size_t k = 0; k < count; k++) {
        double time = fabs((double)k - middle), between = ideal_low_pass(high, time) - ideal_low_pass(low, time);
        taps[k] = (inverted ? (time == 0) - between : between) * weight(window, time == 0 ? 0 : time / middle);
        gain += taps[k] * cos(unity[band->kind] * time);
    }
    if (!(fabs(gain) > 1e-12))
        return SGC_FAIL(error, "the %s window leaves nothing of %zu taps; take more", window->name, count);
    for (size_t k = 0; k < count; k++)
        taps[k] /= gain;
    return true;
}

/* Horner's rule. */
double sgc_taps_gain(const double *taps, size_t count, double angle)
{
    double c = cos(angle), s = sin(angle), real = 0, imaginary = 0;
    for (size_t k = 0; k < count; k++) {
        double turned = real * c - imaginary * s;
        imaginary = real * s + imaginary * c;
        real = turned + taps[k];
    }
    return hypot(real, imaginary);
}

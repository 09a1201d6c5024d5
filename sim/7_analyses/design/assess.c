#include "7_analyses/design/assess.h"

#include "7_analyses/design/prototype.h"

#include <math.h>

enum { POINTS = 8192 }; /* on either side of the frequency that was asked for */

static double grid(const sgc_design_request *request, int point)
{
    return sgc_design_grid(request, (double)point / POINTS);
}

static double largest_deviation(const sgc_design_request *request, const sgc_prototype *prototype)
{
    sgc_prototype ideal = sgc_prototype_ideal(request);
    double deviation = sgc_prototype_sharp_deviation(prototype, &ideal, POINTS / 4);
    for (int point = -POINTS; point <= POINTS; point++) {
        double t = grid(request, point);
        deviation = fmax(deviation, fabs(sgc_prototype_gain(prototype, t) - sgc_prototype_gain(&ideal, t)));
    }
    return deviation;
}

/* The frequency of half power between a t that passes and one that is stopped. */
static double edge_hz(const sgc_design_request *request, const sgc_prototype *prototype, double passed, double stopped)
{
    double level = sgc_prototype_gain(prototype, 0) * M_SQRT1_2;
    if (!(sgc_prototype_gain(prototype, passed) > level && sgc_prototype_gain(prototype, stopped) <= level))
        return NAN;
    for (int halving = 0; halving < 60; halving++) {
        double middle = sqrt(passed * stopped);
        *(sgc_prototype_gain(prototype, middle) > level ? &passed : &stopped) = middle;
    }
    return sgc_unwarp(passed, request->rate_hz);
}

static double cutoff_hz(const sgc_design_request *request, const sgc_prototype *prototype)
{
    double hz = NAN;
    for (int point = -POINTS; point < POINTS && isnan(hz); point++)
        hz = edge_hz(request, prototype, grid(request, point), grid(request, point + 1));
    return hz;
}

static void measure(const sgc_design_request *request, const sgc_prototype *prototype, sgc_design_filter *result)
{
    result->stable = true;
    result->dc_gain = prototype->numerator[0] / prototype->denominator[0];
    result->gain_db = 20 * log10(sgc_prototype_gain(prototype, sgc_warp(request->hz, request->rate_hz)));
    result->deviation = largest_deviation(request, prototype);
    if (request->shape == SGC_LOW_PASS) {
        result->hz = cutoff_hz(request, prototype);
        return;
    }
    double null = sqrt(prototype->numerator[0] / prototype->numerator[2]);
    result->hz = sgc_unwarp(null, request->rate_hz);
    result->width_hz = edge_hz(request, prototype, grid(request, POINTS), null) -
                       edge_hz(request, prototype, grid(request, -POINTS), null);
}

static sgc_design_filter unmeasured(const sgc_iir *filter)
{
    sgc_design_filter result = {
        .dc_gain = NAN, .hz = NAN, .width_hz = NAN, .gain_db = NAN, .deviation = NAN, .dead_band_lsb = NAN};
    for (size_t k = 0; k < SGC_DESIGN_TAPS; k++) {
        /* Adding zero turns -0 into 0. */
        result.b[k] = filter->b[k] / filter->a[0] + 0.0;
        result.a[k] = filter->a[k] / filter->a[0] + 0.0;
    }
    return result;
}

/* At rest the sum is divisor*y + weight*(x - y), and its second term must round away. */
static double dead_band(const sgc_iir *filter, double weight)
{
    if (filter->rounding == SGC_ROUND_CARRY)
        return 0;
    double lost = filter->rounding == SGC_ROUND_NEAREST ? filter->a[0] / 2 : filter->a[0] - 1;
    return round(ldexp(floor(lost / weight), -filter->fraction_bits));
}

sgc_design_filter sgc_assess_ideal(const sgc_design_request *request)
{
    sgc_prototype prototype = sgc_prototype_ideal(request);
    sgc_iir filter = sgc_prototype_iir(&prototype, request->order);
    sgc_design_filter result = unmeasured(&filter);
    measure(request, &prototype, &result);
    result.dead_band_lsb = 0;
    return result;
}

sgc_design_filter sgc_assess(const sgc_design_request *request, const sgc_iir *filter)
{
    sgc_prototype prototype = sgc_prototype_of(filter, request->order);
    sgc_design_filter result = unmeasured(filter);
    if (sgc_iir_is_stable(filter))
        measure(request, &prototype, &result);
    if (result.dc_gain == 1)
        result.dead_band_lsb = dead_band(filter, prototype.numerator[0]);
    return result;
}

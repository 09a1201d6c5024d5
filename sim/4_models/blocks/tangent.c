#include "4_models/blocks/tangent.h"

#include "4_models/blocks/common.h"
#include "4_models/blocks/linear.h"

/* A tenth of the output's step. A range twice as wide would cost four times as much. */
static const double allowed_kelvin = 0.01;
static const double widest_kelvin = 200, narrowest_kelvin = 1e-3;
enum { SAMPLES = 128 };

static double signal_at(const sgc_sensor *sensor, double celsius)
{
    return sensor->signal_at(sensor->model, celsius);
}

static sgc_temperature_range around(const sgc_sensor *sensor, double celsius, double kelvin)
{
    double middle = sgc_clamp(celsius, sensor->range.low, sensor->range.high);
    return (sgc_temperature_range){fmax(middle - kelvin, sensor->range.low), fmin(middle + kelvin, sensor->range.high)};
}

/* A chord this long is not upset by the small steps at which two pieces of a standard meet. */
double sgc_sensor_slope(const sgc_sensor *sensor, double celsius)
{
    sgc_temperature_range chord = around(sensor, celsius, 0.05);
    return (signal_at(sensor, chord.high) - signal_at(sensor, chord.low)) / (chord.high - chord.low);
}

/* The largest change between two samples is added for what may lie between them. */
static double spread_of(const sgc_sensor *sensor, const sgc_tangent *tangent)
{
    double low = 0, high = 0, last = 0, change = 0;
    for (int i = 0; i <= SAMPLES; i++) {
        double celsius = tangent->range.low + (tangent->range.high - tangent->range.low) * i / SAMPLES;
        double gap = signal_at(sensor, celsius) - tangent->signal - tangent->slope * (celsius - tangent->celsius);
        change = i ? fmax(change, fabs(gap - last)) : 0;
        low = fmin(low, gap);
        high = fmax(high, gap);
        last = gap;
    }
    return high - low + change;
}

sgc_tangent sgc_sensor_tangent(const sgc_sensor *sensor, double celsius, double worth)
{
    double at = sgc_clamp(celsius, sensor->range.low, sensor->range.high), kelvin = widest_kelvin;
    sgc_tangent tangent = {.celsius = at, .signal = signal_at(sensor, at), .slope = sgc_sensor_slope(sensor, at)};
    do {
        tangent.range = around(sensor, at, kelvin);
        tangent.spread = spread_of(sensor, &tangent);
        kelvin *= 0.8;
    } while (tangent.spread > allowed_kelvin * worth && kelvin > narrowest_kelvin);
    return tangent;
}

sgc_cell sgc_sensor_linearise(const sgc_sensor *sensor, const sgc_linear_site *site, sgc_cell signal, double celsius,
                              double table_error)
{
    sgc_tangent tangent = sgc_sensor_tangent(sensor, celsius, sgc_sensor_slope(sensor, celsius));
    const sgc_limit near = {signal_at(sensor, tangent.range.low) + table_error,
                            signal_at(sensor, tangent.range.high) - table_error, SGC_BRANCHES};
    double gain = 10 / tangent.slope, most = 0.5 + gain * (table_error + tangent.spread);
    sgc_cell exact = sgc_site_sum(site, SGC_FORM({gain, sgc_site_limit(site, signal, near)},
                                                 {10 * tangent.celsius - gain * tangent.signal, SGC_ONE}));
    return sgc_network_round(site->network, site->clocks[0], exact,
                             (sgc_rounding_error){-most, most, 1, SGC_ROUND_NEAREST}, site->place);
}

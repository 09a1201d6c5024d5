/* A sensor's curve as its tangent, over the temperatures at which the two stay close. */
#ifndef SGC_BLOCKS_TANGENT_H
#define SGC_BLOCKS_TANGENT_H

#include "4_models/blocks/temperature.h"
#include "4_models/model/descriptor.h"

typedef struct {
    double (*signal_at)(const sgc_model *model, double celsius);
    const sgc_model *model;
    sgc_temperature_range range;
} sgc_sensor;

typedef struct {
    double celsius, signal, slope; /* where it touches, and the signal's change per kelvin there */
    sgc_temperature_range range;
    double spread; /* of the curve less the tangent in that range: what it can add to a difference of two signals */
} sgc_tangent;

/* The slope alone, at the nearest temperature that the sensor has. */
double sgc_sensor_slope(const sgc_sensor *sensor, double celsius);

/* With a spread of at most what 0.01 K is worth at `worth` units of signal per kelvin. */
sgc_tangent sgc_sensor_tangent(const sgc_sensor *sensor, double celsius, double worth);

/* From a signal to tenths of a degree, by a table that is off by at most `table_error`, in the signal's unit. */
sgc_cell sgc_sensor_linearise(const sgc_sensor *sensor, const sgc_linear_site *site, sgc_cell signal, double celsius,
                              double table_error);

#endif

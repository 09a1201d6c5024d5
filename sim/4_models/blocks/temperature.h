/* The standards' reference functions of temperature sensors, and their inverses. docs/temperature.md cites each. */
#ifndef SGC_BLOCKS_TEMPERATURE_H
#define SGC_BLOCKS_TEMPERATURE_H

#include <sigchain/thermocouple.h>

extern const char *const sgc_thermocouple_type_names[];

/* In degC. */
typedef struct {
    double low, high;
} sgc_temperature_range;

/* What a type measures. This and the next two give NaN for a type that the block refuses. */
sgc_temperature_range sgc_thermocouple_range(sgc_thermocouple_type type);

/* Against a junction at 0 degC. The temperature is held at the ends of the standard's range. */
double sgc_thermocouple_uv(sgc_thermocouple_type type, double celsius);

/* The lowest temperature that the standard gives a voltage for, which for B lies below what it measures. */
double sgc_thermocouple_start(sgc_thermocouple_type type);

/* Held at the ends of the measuring range. */
double sgc_thermocouple_celsius(sgc_thermocouple_type type, double uv);

/* Past the standard's -200 and 850 degC its formula goes on, so that a sensor can leave the range. */
double sgc_pt100_ohms(double celsius);

/* Held at -200 and 850 degC. */
double sgc_pt100_celsius(double ohms);

#endif

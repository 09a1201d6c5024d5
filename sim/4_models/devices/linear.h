/* The parts from which a device composes its linear model, in the order in which its core computes:
 *
 *   sgc_cell x = sgc_linear_adc(self, clock, 0, (sgc_linear_converter){3200, 0, 8, 0, 32760});
 *   x = sgc_linear_block(self, clock, LOWPASS, &x, "filter.1");
 *   sgc_linear_publish(self, 0x6401, 1, x);
 *
 * A part's roundings and limits have the place "DEVICE.part". The filters at the terminals are not the device's to add.
 */
#ifndef SGC_DEVICES_LINEAR_H
#define SGC_DEVICES_LINEAR_H

#include "4_models/devices/shell.h"

/* A device that is being added. Its parts cannot fail: the first failure is kept here. */
typedef struct sgc_linear_device {
    sgc_model *model; /* in a floating-point variant */
    const sgc_linear_site *site;
    sgc_network *network;
    sgc_error *error;
    bool failed;
} sgc_linear_device;

typedef struct {
    char text[256];
} sgc_linear_place;

/* "DEVICE.part", with the part formatted as by printf. */
sgc_linear_place sgc_linear_place_of(const sgc_linear_device *self, const char *part, ...) SGC_PRINTF(2, 3);

/* code = gain * terminal + offset. The last three are those of sgc_shell_quantise. */
typedef struct {
    double gain, offset;
    double step, low, high;
} sgc_linear_converter;

/* The sample of an input terminal with its converter's gain and offset errors. Their noise is left out. */
sgc_cell sgc_linear_sample(sgc_linear_device *self, sgc_clock clock, size_t input);

/* The code for any value, which the twin limits and the fixed-point code also rounds. */
sgc_cell sgc_linear_quantise(sgc_linear_device *self, sgc_clock clock, sgc_cell value, sgc_linear_converter converter,
                             const char *place);

/* The code that the core gets for a terminal's sample. The place is "DEVICE.adc.N". */
sgc_cell sgc_linear_adc(sgc_linear_device *self, sgc_clock clock, size_t input, sgc_linear_converter converter);

/* Gives an output terminal this value, with its converter's errors. */
void sgc_linear_drive(sgc_linear_device *self, sgc_clock clock, size_t output, sgc_form ideal);

/* The same for a whole number that goes out as the nearest multiple of a whole step, at "DEVICE.dac.N". */
void sgc_linear_dac(sgc_linear_device *self, sgc_clock clock, size_t output, sgc_cell value,
                    sgc_linear_converter converter);

/* Adds sgc_twin_block(number), with the part formatted as by printf, and gives its first output. A block that depends
 * on its operating point, or may be opaque, has that from sgc_model_operate_at.
 */
sgc_cell sgc_linear_block(sgc_linear_device *self, sgc_clock clock, size_t number, const sgc_cell *in, const char *part,
                          ...) SGC_PRINTF(5, 6);

sgc_cell sgc_linear_constant(sgc_linear_device *self, sgc_clock clock, double value);

/* A value that the device no longer updates. A note names it by this part, formatted as by printf. */
sgc_cell sgc_linear_frozen(sgc_linear_device *self, sgc_clock clock, double value, const char *part, ...)
    SGC_PRINTF(4, 5);

/* As sgc_network_opaque. `why` ends "DEVICE is not linear: ", and is formatted as by printf. */
sgc_cell sgc_linear_opaque(sgc_linear_device *self, sgc_clock clock, const sgc_cell *operands, size_t count,
                           double value, const char *why, ...) SGC_PRINTF(6, 7);

/* An object that the device takes as a signal: what drives it, or else its present value as a constant on this clock.
 * Ask even where the present mode ignores it, for any other object that is driven makes the whole device opaque.
 */
sgc_cell sgc_linear_setting(sgc_linear_device *self, sgc_clock clock, uint16_t index, uint8_t sub, double present);

/* Says that an object reads as this cell. */
void sgc_linear_publish(sgc_linear_device *self, uint16_t index, uint8_t sub, sgc_cell cell);

#endif

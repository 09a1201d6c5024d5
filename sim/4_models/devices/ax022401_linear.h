/* What the files of the AX022401's linear model share. It is composed in the order of the core's cycle, so a block that
 * reads a later one gets the value of the cycle before.
 *
 * Every decision stays as the core last took it. A mode is a cell that is always 0, and carries the conditions under
 * which such decisions stay. Adding it to a signal makes those conditions count wherever the signal does.
 */
#ifndef SGC_DEVICES_AX022401_LINEAR_H
#define SGC_DEVICES_AX022401_LINEAR_H

#include "4_models/devices/ax022401.h"
#include "4_models/devices/linear.h"

/* `mode` keeps the status too, and so concerns only the readers that ask whether the signal is faulty. */
typedef struct {
    sgc_cell value, mode;
} sgc_ax_cells;

typedef struct {
    sgc_linear_device *device;
    const sgc_ax022401 *core;
    sgc_clock clock;
    sgc_cell zero;                               /* also the mode without conditions */
    sgc_cell anything;                           /* moves with every input, and with the roundings */
    sgc_ax_cells signals[SGC_AX_SIGNALS];        /* as the core numbers them, without the physical ones */
    sgc_cell driven_constants[SGC_AX_CONSTANTS]; /* or SGC_NO_CELL */
} sgc_ax_linear;

/* ax022401_linear.c: the cycle, with the inputs and the function blocks. */
void sgc_ax_linearise(sgc_linear_device *device);

/* ax022401_linear_outputs.c */
void sgc_ax_linear_outputs(const sgc_ax_linear *self);

/* ax022401_linear_signals.c */
void sgc_ax_linear_open(sgc_ax_linear *self, sgc_linear_device *device); /* with the messages and constants */
sgc_ax_cells sgc_ax_linear_read(const sgc_ax_linear *self, const sgc_ax_route *route);

/* Gives signal n of a source its value in this cycle, and returns the cell that holds it. */
sgc_cell sgc_ax_linear_offer(const sgc_ax_linear *self, uint8_t source, size_t n, sgc_cell value, sgc_cell mode);

/* One of channel n's blocks, at "DEVICE.part.N". */
sgc_cell sgc_ax_through(const sgc_ax_linear *self, sgc_clock clock, size_t n, size_t block, sgc_cell x,
                        const char *part);

sgc_cell sgc_ax_plus(const sgc_ax_linear *self, sgc_cell a, sgc_cell b);

/* A value that is the same in the core and the twin, and lasts as long as a mode. */
sgc_cell sgc_ax_steady(const sgc_ax_linear *self, double value, sgc_cell mode);

/* nearest(gain * x) for a whole x, saturated at low and high. */
sgc_cell sgc_ax_scaled(const sgc_ax_linear *self, sgc_cell x, double gain, double low, double high,
                       sgc_linear_place place);

/* As sgc_shift_decimals. */
sgc_cell sgc_ax_shifted(const sgc_ax_linear *self, sgc_cell x, int places, sgc_linear_place place);

/* The mode that lasts while x stays within low..high. */
sgc_cell sgc_ax_while(const sgc_ax_linear *self, sgc_cell x, double low, double high, sgc_linear_place place);

/* The mode that lasts while x leaves a `hysteresis` between these levels as it is. */
sgc_cell sgc_ax_while_switched(const sgc_ax_linear *self, sgc_cell x, int low, int high, bool on,
                               sgc_linear_place place);

/* The same for a signal that is read as a switch, with that signal's own mode. */
sgc_cell sgc_ax_linear_switch(const sgc_ax_linear *self, const sgc_ax_route *route, bool on, sgc_linear_place place);

/* The mode of what changes by itself, or depends on the past. No analysis gets through it. The reason is "PART N WHY".
 */
sgc_cell sgc_ax_unsettled(const sgc_ax_linear *self, const char *part, size_t n, const char *why);

/* ax022401.c: the terminals. */
sgc_cell sgc_ax_linear_pin(const sgc_ax_linear *self, size_t n);     /* the mode of a digital input */
sgc_cell sgc_ax_linear_measure(const sgc_ax_linear *self, size_t n); /* what the core gets of an analog one */
bool sgc_ax_is_loaded(const sgc_model *model, size_t n);             /* its coil is connected */
double sgc_ax_supply_tenths(const sgc_model *model);

/* Gives the held cell `amperes` the current at the cycle's end, and returns the cycle's mean in mA. */
sgc_cell sgc_ax_linear_coil(const sgc_ax_linear *self, size_t n, sgc_cell duty, sgc_cell amperes);
void sgc_ax_linear_terminal(const sgc_ax_linear *self, size_t n, sgc_cell duty, sgc_cell ma);

#endif

/* The equations of the `coil` plant, for a device that has a coil built in. */
#ifndef SGC_PLANTS_COIL_H
#define SGC_PLANTS_COIL_H

/* The mean over a period of a switch with a freewheeling diode. The duty saturates at 0 and 1. */
double sgc_switched_voltage(double duty, double supply, double freewheel);

/* Moves on by dt seconds at a constant voltage, in closed form, and gives the mean current of that time. The coil does
 * not saturate, and the diode keeps its current from reversing. Resistance, inductance and dt are above 0.
 */
double sgc_coil_hold(double ohms, double henries, double volts, double dt, double *amperes);

#endif

/* The settings x_unit and y_unit, by which a user names what a plant's ports carry. */
#ifndef SGC_PLANTS_PORT_UNITS_H
#define SGC_PLANTS_PORT_UNITS_H

#include "4_models/model/descriptor.h"

#define SGC_X_UNIT_SETTING "x_unit", SGC_TEXT, 0, 0, "", "", "the unit of x, such as V or l/min", NULL
#define SGC_Y_UNIT_SETTING "y_unit", SGC_TEXT, 0, 0, "", "", "the unit of y, such as bar or rpm", NULL

/* For a descriptor's prepare. */
bool sgc_check_port_units(const sgc_model *model, sgc_error *error);

/* For its port_unit. Like any port's unit, the text lasts as long as the program. */
const char *sgc_plant_port_unit(const sgc_model *model, size_t port);

#endif

/* Where an input of a user's firmware rests while nothing drives it. */
#ifndef SGC_MODEL_REST_H
#define SGC_MODEL_REST_H

#include <sigchain/model.h>

#include <math.h>

/* At 0, unless that is an end of its range or outside it: then in the middle, as a converter's mid-scale code. A flag
 * has no middle.
 */
static inline double sgc_port_rest(const sgc_port *port)
{
    if (port->min < 0 && port->max > 0)
        return 0;
    if (!(port->max - port->min >= 2 && isfinite(port->max - port->min)))
        return fmin(fmax(0, port->min), port->max);
    return ceil((port->min + port->max) / 2);
}

#endif

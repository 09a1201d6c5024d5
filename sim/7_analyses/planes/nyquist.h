/* A loop's frequency response as a curve in the complex plane. It is the curve and the margins of its sgc_bode. */
#ifndef SGC_PLANES_NYQUIST_H
#define SGC_PLANES_NYQUIST_H

#include "1_base/error.h"

#include <sigchain/response.h>

#include <complex.h>

/* The greatest sensitivity peak that the scenario's expectations allow at this point, or NAN if they set none. */
double sgc_allowed_sensitivity(const sgc_scenario *scenario, const char *loop);

/* The curve's points, after that of 0 Hz if the gain is finite there. A point without a phase is NAN. */
size_t sgc_nyquist_count(const sgc_bode *bode);
sgc_bode_point sgc_nyquist_point(const sgc_bode *bode, size_t index);

double complex sgc_gain_of(sgc_bode_point point);

/* "stable", "unstable" or "not established". */
const char *sgc_loop_verdict(const sgc_bode *bode);

#endif

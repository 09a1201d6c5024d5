/* What the blocks' descriptors and references share. None of it is arithmetic of the firmware. */
#ifndef SGC_BLOCKS_COMMON_H
#define SGC_BLOCKS_COMMON_H

#include "4_models/model/descriptor.h"
#include "model_names.h"

#include <math.h>

#define SGC_INT16_PORT(name, unit)                                                                                     \
    {                                                                                                                  \
        (name), (unit), true, INT16_MIN, INT16_MAX                                                                     \
    }

#define SGC_INT32_PORT(name, unit)                                                                                     \
    {                                                                                                                  \
        (name), (unit), true, INT32_MIN, INT32_MAX                                                                     \
    }

extern const sgc_port sgc_port_x[1], sgc_port_y[1];
extern const sgc_port sgc_switch_x[1], sgc_switch_y[1]; /* 0 is off, and 1 on */
#define SGC_FILTER_PORTS SGC_INPUTS(sgc_port_x), SGC_OUTPUTS(sgc_port_y)

extern const char *const sgc_scale_ends_names[], *const sgc_lookup_axis_names[], *const sgc_lookup_response_names[];

extern const char *const sgc_rounding_names[];
#define SGC_ROUNDING_SETTING(initial)                                                                                  \
    {                                                                                                                  \
        "rounding", SGC_CHOICE, 0, 0, (initial), "", "how the quotient is rounded", sgc_rounding_names                 \
    }

/* The spacing of doubles at the largest int16: what a reference's last operation can be off by. */
#define SGC_DOUBLE_LSB 0x1p-37

static inline double sgc_clamp(double value, double low, double high)
{
    if (value < low)
        return low;
    return value > high ? high : value;
}

static inline double sgc_saturate(double value)
{
    return sgc_clamp(value, INT16_MIN, INT16_MAX);
}

/* n/d in an ideal design, and otherwise the whole number nearest to it, as the firmware stores. d is positive. */
double sgc_coefficient(sgc_variant variant, double n, double d);

/* The bound of a block that only compares and counts. */
sgc_error_bound sgc_exact_bound(const sgc_model *model, uint64_t ticks);

/* The bound of a block that rounds one quotient to nearest, and feeds nothing back. */
sgc_error_bound sgc_nearest_bound(const sgc_model *model, uint64_t ticks);

/* The system of a block that only multiplies, and of one that is an IIR filter. */
bool sgc_gain_system(const sgc_model *model, double gain, sgc_system *system, sgc_error *error);
bool sgc_iir_system(const sgc_model *model, sgc_variant variant, sgc_system *system, sgc_error *error);

/* Of the mean of n inputs. */
double complex sgc_mean_response(const sgc_model *model, double n, double hz);
sgc_error_bound sgc_mean_bound(double n, sgc_rounding rounding);
sgc_rest sgc_mean_rest(const sgc_model *model);

/* The reference of any block that is an IIR filter. */
typedef struct {
    sgc_iir filter;
    double x[SGC_MOST_IIR_TAPS], y[SGC_MOST_IIR_TAPS];
} sgc_iir_state;

void sgc_iir_configure(sgc_model *model);
void sgc_iir_rest_at(sgc_model *model, double value); /* every past input and output becomes this */
void sgc_iir_step(sgc_model *model, const double *in, double *out);

#define SGC_IIR_REFERENCE                                                                                              \
    {                                                                                                                  \
        .size = sizeof(sgc_iir_state), .configure = sgc_iir_configure, .step = sgc_iir_step                            \
    }

#endif

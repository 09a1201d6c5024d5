#include "design_wide.h"
#include "values.h"
#include "verbs.h"

#include "1_base/number.h"
#include "1_base/ratio.h"
#include "7_analyses/design/cic_design.h"

#include <sigchain/cic.h>

#include <math.h>

enum { MOST_DECIMATION = 4096 };

static const option order_option = {"--order", "N", "1 to 6; by default 3", 0};
static const option decimate_option = {"--decimate", "N", "inputs for each output", 0};
static const option output_option = {"--output-rate", "HZ", "or outputs a second", 0};
static const option pass_option = {"--pass", "HZ", "the end of the pass band; by default a tenth of the output's rate",
                                   0};

static bool read_decimation(const arguments *given, sgc_wide_request *request, sgc_error *error)
{
    double output_hz = 0, rate_hz = sgc_ratio_value(request->rate);
    if (!read_fixed(given, &decimate_option, SGC_WIDE_DECIMATE, 2, MOST_DECIMATION, request, error) ||
        !read_positive(given, &output_option, "Hz", &output_hz, error))
        return false;
    if ((request->fixed[SGC_WIDE_DECIMATE] == SGC_UNSET) == !output_hz)
        return SGC_FAIL(error, "design cic needs either --decimate N or --output-rate HZ");
    if (!output_hz)
        return true;
    double ratio = rate_hz / output_hz, whole = fmax(2, fmin(round(ratio), MOST_DECIMATION));
    request->fixed[SGC_WIDE_DECIMATE] = (int)whole;
    return fabs(ratio / whole - 1) < 1e-9 ||
           SGC_FAIL(error,
                    "--rate over --output-rate is %s, and a cic decimates by a whole number from 2 to %d; --decimate "
                    "%d gives %s Hz",
                    sgc_format_number(ratio, 10).text, MOST_DECIMATION, (int)whole, SGC_NUMBER(rate_hz / whole));
}

static bool design_cic(const arguments *given, sgc_wide_request *request, sgc_wide_design *design, sgc_error *error)
{
    double pass_hz = 0;
    return read_fixed(given, &order_option, SGC_WIDE_ORDER, 1, SGC_CIC_MOST_ORDER, request, error) &&
           read_decimation(given, request, error) && read_positive(given, &pass_option, "Hz", &pass_hz, error) &&
           sgc_design_cic(pass_hz, request, design, error);
}

static exit_status run(const arguments *given, sgc_error *error)
{
    return design_wide_block(given, "cic", design_cic, error);
}

const verb design_cic_verb = {
    .name = "design cic",
    .operands = "",
    .summary = "Size a CIC decimator: its shift, gain, droop and alias rejection.",
    .options =
        (const option *const[]){&order_option, &decimate_option, &output_option, &pass_option, WIDE_OPTIONS, NULL},
    .example = "sigchain design cic --rate 4000 --output-rate 250 --order 3 --pass 10 --set width=24",
    .run = run,
};

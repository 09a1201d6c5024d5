#include <sigchain/design.h>

#include "1_base/error.h"
#include "1_base/number.h"
#include "7_analyses/design/assess.h"
#include "7_analyses/design/forms.h"
#include "7_analyses/design/lattice.h"
#include "7_analyses/design/prototype.h"

#include <math.h>

static const double most_deviation = 0.02, default_q = 2;

static const double notable_dead_band_lsb = 8;

/* As a part of the rate. It lies far beyond what 16 bits can resolve, and keeps the ideal filter within a double's
 * range. */
static const double least_band = 1e-9;

static void fill_defaults(sgc_design_request *request, const sgc_registers *registers)
{
    request->block = registers->block;
    request->rounding = registers->rounding_name;
    if (request->rate_hz == 0)
        request->rate_hz = registers->rate_hz;
    if (request->order == 0)
        request->order = request->shape == SGC_NOTCH ? 2 : registers->order;
    if (request->q == 0 && request->shape == SGC_NOTCH)
        request->q = default_q;
}

static bool check_band(const char *name, double hz, double rate_hz, sgc_error *error)
{
    double part = hz / rate_hz;
    if (!(part > 0 && part < 0.5))
        return SGC_FAIL(error, "the %s, %s Hz, must lie between 0 and half the rate, %s Hz", name, SGC_NUMBER(hz),
                        SGC_NUMBER(rate_hz / 2));
    return fmin(part, 0.5 - part) >= least_band ||
           SGC_FAIL(error, "the %s, %s Hz, is too near to %s for a rate of %s Hz", name, sgc_format_number(hz, 15).text,
                    part < 0.25 ? "0" : "half the rate", SGC_NUMBER(rate_hz));
}

static bool check_low_pass(const sgc_design_request *request, const sgc_registers *registers, sgc_error *error)
{
    if (request->q != 0)
        return SGC_FAIL(error, "only a notch has a Q; the low pass is a Butterworth");
    if (registers->tied && request->order != registers->order)
        return SGC_FAIL(error, "%s has order %u only; iir3 has 1 to 3", request->block, registers->order);
    if (request->order > registers->order)
        return SGC_FAIL(error, "%s has an order of 1 to %u, not %u", request->block, registers->order, request->order);
    return check_band("cut-off", request->hz, request->rate_hz, error);
}

static bool check_notch(const sgc_design_request *request, const sgc_registers *registers, sgc_error *error)
{
    if (registers->tied)
        return SGC_FAIL(error, "%s is a low pass; biquad can be a notch", request->block);
    if (request->order != 2)
        return SGC_FAIL(error, "a notch has order 2, not %u", request->order);
    return check_band("notch", request->hz, request->rate_hz, error) &&
           check_band("notch's width (its frequency over Q)", request->hz / request->q, request->rate_hz, error);
}

static bool check_request(const sgc_design_request *request, const sgc_registers *registers, sgc_error *error)
{
    if (!(request->rate_hz > 0 && isfinite(request->rate_hz)))
        return SGC_FAIL(error, "the rate must be above 0");
    return (request->shape == SGC_NOTCH ? check_notch : check_low_pass)(request, registers, error);
}

static const char *easier_request(const sgc_design_request *request)
{
    if (request->shape == SGC_NOTCH)
        return "a lower Q, or a rate nearer to four times the notch";
    if (request->hz > request->rate_hz / 4)
        return "a lower cut-off";
    return request->order == 3 ? "a lower rate or order" : "a lower rate";
}

static void add_notes(sgc_design *design)
{
    const sgc_design_request *request = &design->request;
    const sgc_design_filter *found = &design->found;
    if (!(found->deviation <= most_deviation))
        snprintf(
            design->notes[design->note_count++], sizeof *design->notes,
            "Try %s. The registers of %s are too coarse for this filter: the best that was found deviates by %s in "
            "magnitude.",
            easier_request(request), request->block, sgc_format_number(found->deviation, 2).text);
    if (found->dead_band_lsb > notable_dead_band_lsb)
        snprintf(design->notes[design->note_count++], sizeof *design->notes,
                 "Try a lower rate, or rounding=carry, which the AX022401 and CMSIS-DSP lack. With rounding=%s the "
                 "output can rest %s LSB from a constant input%s.",
                 request->rounding, SGC_NUMBER(found->dead_band_lsb),
                 found->dead_band_lsb > SGC_DESIGN_MOST_REST_LSB ? ", which is over 1 % of full scale" : "");
}

bool sgc_design_search(const sgc_design_request *request, sgc_design *design, sgc_error *error)
{
    if (!request || !request->block)
        return SGC_FAIL(error, "a design needs a request that names its block");
    if (!design)
        return SGC_FAIL(error, "a design needs an sgc_design to fill in");
    sgc_registers registers;
    if (!sgc_registers_of(request->block, request->rounding, &registers, error))
        return false;
    sgc_design_request asked = *request;
    fill_defaults(&asked, &registers);
    if (!check_request(&asked, &registers, error))
        return false;
    sgc_iir found;
    if (!sgc_lattice_search(&asked, &registers, &found))
        return SGC_FAIL(error, "%s takes no stable filter near this one; try %s", asked.block, easier_request(&asked));

    sgc_prototype prototype = sgc_prototype_ideal(&asked);
    sgc_iir ideal = sgc_prototype_iir(&prototype, asked.order);
    sgc_iir rounded = sgc_registers_round(&registers, &ideal);
    *design = (sgc_design){.request = asked,
                           .ideal = sgc_assess_ideal(&asked),
                           .rounded = sgc_assess(&asked, &rounded),
                           .found = sgc_assess(&asked, &found)};
    design->met = design->found.deviation <= most_deviation && design->found.dead_band_lsb <= SGC_DESIGN_MOST_REST_LSB;
    sgc_registers_write(&registers, &found, design);
    add_notes(design);
    return true;
}

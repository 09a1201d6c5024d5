#include "7_analyses/compare/safe.h"

#include "1_base/number.h"
#include "4_models/programs/safe_inputs.h"
#include "7_analyses/compare/hostile.h"

#include <math.h>

static bool narrow_to_side(sgc_pair *pair, const sgc_pair_side *side, sgc_error *error)
{
    sgc_safe_inputs safe;
    if (!sgc_find_safe_inputs(side->model, SGC_LONGEST_HOSTILE_INPUT, &safe, error))
        return SGC_FAIL_AT(error, "`safe`: no safe range is known for %s", sgc_side_name(side));
    for (size_t i = 0; i < pair->input_count; i++) {
        sgc_port *port = &pair->inputs[i];
        port->min = fmax(port->min, safe.ports[side->inputs[i]].min);
        port->max = fmin(port->max, safe.ports[side->inputs[i]].max);
        if (port->min >= port->max && safe.narrowed)
            return SGC_FAIL(error, "`safe`: the two sides share no safe range of %s", port->name);
    }
    return true;
}

/* A plant computes in floating point. */
bool sgc_pair_keep_safe(sgc_pair *pair, sgc_error *error)
{
    for (const sgc_pair_side *side = pair->sides; side != pair->sides + 2; side++)
        if (sgc_is_firmware(side->model) && !narrow_to_side(pair, side, error))
            return false;
    for (const sgc_port *port = pair->inputs; port != pair->inputs + pair->input_count; port++)
        sgc_note(&pair->notes, "%s was kept within %s..%s, where neither side saturates or overflows.", port->name,
                 SGC_NUMBER(sgc_fit_port(port, -INFINITY)), SGC_NUMBER(sgc_fit_port(port, INFINITY)));
    return true;
}

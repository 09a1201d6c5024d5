/* Parts: a netlist, and the settings out, param and in of its circuit. The netlist can include the last part, as
 * "parts.lib", which is then not the setting in.
 */
#include "4_models/circuit/netlist.h"
#include "4_models/model/descriptor.h"
#include "harness.h"

#include <math.h>
#include <string.h>

static bool solve(sgc_model *model)
{
    const double from = 0, to = 1;
    double complex response;
    double y;
    if (!model->descriptor->linear.transfer(model, 1000, &response, &error))
        return false;
    REQUIRE(isfinite(creal(response)) && isfinite(cimag(response)));
    return model->descriptor->behaviour.advance(model, &from, &to, 20e-6, &y, &error);
}

static bool list_values(const char *path, const char *overrides)
{
    sgc_named_values values = {0};
    bool listed = sgc_netlist_values(path, overrides, &values, &error);
    sgc_named_values_clear(&values);
    return listed;
}

bool fuzz(const part *parts)
{
    const char *path = as_file("netlist.cir", parts[0]);
    const char *in = strstr(parts[0].text, as_file("parts.lib", parts[3])) ? "" : parts[3].text;
    sgc_model *model = sgc_model_new("circuit", SGC_FIXED, &error);
    REQUIRE(model);
    bool sound = sgc_model_set(model, "file", path, &error) && sgc_model_set(model, "out", parts[1].text, &error) &&
                 sgc_model_set(model, "param", parts[2].text, &error) && sgc_model_set(model, "in", in, &error) &&
                 sgc_model_apply(model, &error) && solve(model) && list_values(path, parts[2].text);
    sgc_model_free(model);
    return sound;
}

#include "4_models/model/descriptor.h"

void sgc_model_opaque(const sgc_model *model, const sgc_linear_site *site, const char *why)
{
    const sgc_model_info *info = &model->descriptor->info;
    sgc_error reason;
    sgc_error_set(&reason, "%s is not linear: %s", site->place, why);
    for (size_t i = 0; i < info->output_count; i++)
        site->out[i] = sgc_network_opaque(site->network, site->clocks[0], site->in, info->input_count,
                                          model->operating[info->input_count + i], reason.message);
}

bool sgc_model_linearise(sgc_model *model, const sgc_linear_site *site, sgc_error *error)
{
    if (model->descriptor->linear.linearise)
        return model->descriptor->linear.linearise(model, site, error);
    sgc_model_opaque(model, site, "no linear model of it is known");
    return true;
}

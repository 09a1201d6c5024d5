#include "4_models/model/width.h"

#include "3_math/network/parts.h"
#include "4_models/model/descriptor.h"

#include <string.h>

static int widest(const sgc_port *ports, size_t count)
{
    int most = 0;
    for (size_t i = 0; i < count; i++) {
        int bits = ports[i].integer ? sgc_bits_between(ports[i].min, ports[i].max, 1) : 0;
        most = bits > most ? bits : most;
    }
    return most;
}

int sgc_model_bits(const sgc_model *model)
{
    const sgc_model_info *info = sgc_model_describe(model);
    for (size_t i = 0; model->descriptor->kind == SGC_KIND_PLANT && i < info->setting_count; i++)
        if (strcmp(info->settings[i].name, "bits") == 0)
            return (int)sgc_number(model, i);
    return widest(info->outputs, info->output_count);
}

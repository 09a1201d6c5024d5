/* The blocks of a device's floating-point twin. */
#include "4_models/devices/parts.h"

#include <stdarg.h>
#include <string.h>

bool sgc_shell_written(sgc_model *model, uint16_t index, uint8_t sub, sgc_error *error)
{
    const sgc_twin *twin = &model->descriptor->device.shell->twin;
    return model->variant == SGC_FIXED || !twin->configure || twin->configure(model, index, sub, error);
}

static bool apply_pairs(sgc_model *block, char *pairs, sgc_error *error)
{
    char *rest = NULL;
    for (char *key = strtok_r(pairs, " ", &rest); key; key = strtok_r(NULL, " ", &rest)) {
        char *equals = strchr(key, '=');
        if (!equals)
            return SGC_FAIL(error, "\"%s\" is not KEY=VALUE", key);
        *equals = '\0';
        if (!sgc_model_set(block, key, equals + 1, error))
            return false;
    }
    return sgc_model_apply(block, error);
}

bool sgc_twin_tune(sgc_model *model, size_t number, const sgc_descriptor *block, sgc_error *error, const char *settings,
                   ...)
{
    char text[SGC_LONGEST_TUNING];
    va_list values;
    va_start(values, settings);
    int length = vsnprintf(text, sizeof text, settings, values);
    va_end(values);
    if (number >= SGC_MOST_TWIN_BLOCKS || length < 0 || length >= SGC_LONGEST_TUNING)
        return SGC_FAIL(error, "the twin has no room for its %s", block->info.name);
    sgc_tuned_block *tuned = &sgc_parts_of(model)->blocks[number];
    if (!tuned->model && !(tuned->model = sgc_model_of(block, model->variant, error)))
        return false;
    if (strcmp(tuned->settings, text) == 0)
        return true;
    memcpy(tuned->settings, text, (size_t)length + 1);
    if (apply_pairs(tuned->model, text, error))
        return true;
    *tuned->settings = '\0';
    return false;
}

sgc_model *sgc_twin_block(const sgc_model *model, size_t number)
{
    return sgc_parts_of(model)->blocks[number].model;
}

void sgc_twin_restart(const sgc_model *model, size_t number)
{
    sgc_error unused; /* a block cannot refuse the settings that it has */
    sgc_model *block = sgc_twin_block(model, number);
    if (block)
        (void)sgc_model_reset(block, &unused);
}

void sgc_twin_free_blocks(sgc_shell_parts *parts)
{
    for (size_t i = 0; i < SGC_COUNT(parts->blocks); i++)
        sgc_model_free(parts->blocks[i].model);
    memset(parts->blocks, 0, sizeof parts->blocks);
}

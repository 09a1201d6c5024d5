#include "4_models/model/writes.h"

#include <stdlib.h>

bool sgc_writes_add(sgc_model *model, const char *key, const char *value, sgc_error *error)
{
    if (!sgc_grow(&model->writes, model->write_count, sizeof *model->writes, error))
        return false;
    sgc_write *added = &model->writes[model->write_count++];
    if (sgc_replace_text(&added->key, key, error) && sgc_replace_text(&added->value, value, error))
        return true;
    sgc_writes_cut(model, model->write_count - 1);
    return false;
}

void sgc_writes_cut(sgc_model *model, size_t count)
{
    while (model->write_count > count) {
        sgc_write *last = &model->writes[--model->write_count];
        free(last->key);
        free(last->value);
    }
}

bool sgc_writes_apply(sgc_model *model, bool prepared, sgc_error *error)
{
    const sgc_objects *objects = model->descriptor->device.objects;
    bool applied = true;
    if (model->running) {
        for (size_t i = model->applied_count; applied && i < model->write_count; i++)
            applied = objects->change(model, &model->writes[i], error);
        sgc_writes_cut(model, model->applied_count);
    } else if (objects && (prepared || model->write_count > model->applied_count)) {
        applied = objects->power_on(model, model->writes, model->write_count, error);
        model->applied_count = applied ? model->write_count : model->applied_count;
    }
    return applied;
}

#include "4_models/plants/port_units.h"

#include "1_base/names.h"

#include <pthread.h>
#include <string.h>

enum { MOST_UNITS = 1024, UNIT_SIZE = 24 };

static const char *const keys[] = {"x_unit", "y_unit"};

/* Ports are copied by value and outlive their model, so each spelling is kept once and for good. NULL if there is no
 * room for it.
 */
static const char *lasting(const char *unit)
{
    static char kept[MOST_UNITS][UNIT_SIZE];
    static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
    size_t size = strlen(unit) + 1, i = 0;
    if (size > UNIT_SIZE)
        return NULL;
    pthread_mutex_lock(&lock);
    while (i < MOST_UNITS && *kept[i] && strcmp(kept[i], unit) != 0)
        i++;
    if (i < MOST_UNITS && !*kept[i])
        memcpy(kept[i], unit, size);
    pthread_mutex_unlock(&lock);
    return i < MOST_UNITS ? kept[i] : NULL;
}

static size_t setting_for(const sgc_model *model, size_t port)
{
    const sgc_model_info *info = &model->descriptor->info;
    return sgc_name_index(SGC_NAMES(info->settings, info->setting_count), keys[port]);
}

/* A unit stands in the heading of a trace's column. */
static bool is_plain(const char *unit)
{
    for (const char *at = unit; *at; at++)
        if ((unsigned char)*at < ' ' || strchr(",;\"[]()", *at))
            return false;
    return true;
}

bool sgc_check_port_units(const sgc_model *model, sgc_error *error)
{
    for (size_t port = 0; port < SGC_COUNT(keys); port++) {
        size_t setting = setting_for(model, port);
        const char *unit = setting < model->descriptor->info.setting_count ? sgc_text(model, setting) : "";
        if (strlen(unit) >= UNIT_SIZE || !is_plain(unit))
            return SGC_FAIL(error, "%s=%.60s: a unit has up to %d bytes, and no comma, semicolon, quote or bracket",
                            keys[port], unit, UNIT_SIZE - 1);
        if (*unit && !lasting(unit))
            return SGC_FAIL(error, "%s=%s: one program can name %d different units", keys[port], unit, MOST_UNITS);
    }
    return true;
}

const char *sgc_plant_port_unit(const sgc_model *model, size_t port)
{
    const sgc_model_info *info = &model->descriptor->info;
    size_t setting = setting_for(model, port);
    if (setting == info->setting_count)
        return (port ? info->outputs : info->inputs)->unit;
    const char *text = model->pending[setting].text ? model->pending[setting].text : sgc_text(model, setting);
    const char *unit = *text ? lasting(text) : NULL;
    return unit ? unit : "";
}

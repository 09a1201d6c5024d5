#include "7_analyses/baseline/inventory.h"

#include "1_base/draft.h"
#include "1_base/number.h"
#include "1_base/ratio.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#define EXACTLY(value) (sgc_format_number((value), 12).text)

const char *sgc_file_name_of(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

static void add(sgc_inventory *inventory, const char *owner, const char *name, const char *value)
{
    sgc_texts_add(&inventory->names, "%s%s%s", owner, *owner ? "." : "", name);
    sgc_texts_add(&inventory->values, "%s", value);
}

static void add_amount(sgc_inventory *inventory, const char *owner, const char *name, double value, const char *unit)
{
    char text[64];
    snprintf(text, sizeof text, "%s%s", EXACTLY(value), unit);
    add(inventory, owner, name, text);
}

/* FNV-1a. A pipe would be used up by reading it. */
static bool checksum(const char *path, uint32_t *sum)
{
    struct stat status;
    FILE *file = stat(path, &status) == 0 && S_ISREG(status.st_mode) ? fopen(path, "rb") : NULL;
    if (!file)
        return false;
    *sum = 2166136261U;
    for (int byte; (byte = getc(file)) != EOF;)
        *sum = (*sum ^ (uint32_t)byte) * 16777619U;
    bool read = !ferror(file);
    return fclose(file) == 0 && read;
}

static void add_file(sgc_inventory *inventory, const char *owner, const char *name, const char *path)
{
    char text[512];
    uint32_t sum;
    if (!checksum(path, &sum)) {
        add(inventory, owner, name, path);
        return;
    }
    snprintf(text, sizeof text, "%s (checksum %08" PRIx32 ")", sgc_file_name_of(path), sum);
    add(inventory, owner, name, text);
}

static void add_bus_settings(sgc_inventory *inventory, const sgc_member *member)
{
    if (member->node)
        add_amount(inventory, member->name, "node", member->node, "");
    for (size_t i = 0; i < member->bus_write_count; i++) {
        const sgc_bus_write *write = &member->bus_writes[i];
        char name[16];
        snprintf(name, sizeof name, "%04X.%X", write->index, write->sub);
        add_amount(inventory, member->name, name, write->value, write->plus_node ? " + node" : "");
    }
}

static void add_member(sgc_inventory *inventory, const sgc_member *member)
{
    const sgc_model *model = member->model;
    const sgc_model_info *info = sgc_model_describe(model);
    if (sgc_is_program(model))
        add_file(inventory, member->name, "file", info->name);
    else
        add(inventory, member->name, "type", info->name);
    if (!sgc_is_continuous(model) && !model->descriptor->period_setting)
        add_amount(inventory, member->name, "rate", sgc_ratio_value(sgc_model_rate(model)), " Hz");
    for (size_t i = 0; i < info->setting_count; i++) {
        if (info->settings[i].kind == SGC_PATH)
            add_file(inventory, member->name, info->settings[i].name, sgc_model_setting(model, i));
        else
            add(inventory, member->name, info->settings[i].name, sgc_model_setting(model, i));
    }
    for (size_t i = 0; i < model->write_count; i++)
        add(inventory, member->name, model->writes[i].key, model->writes[i].value);
    add_bus_settings(inventory, member);
}

static void add_action(sgc_inventory *inventory, const sgc_scenario *scenario, const sgc_action *action)
{
    char name[512], when[64] = "";
    if (action->time.num != 0)
        snprintf(when, sizeof when, " at %s s", EXACTLY(sgc_ratio_value(action->time)));
    snprintf(name, sizeof name, "%s%s%s", action->key, action->kind == SGC_ACT_FAULT ? " fault" : "", when);
    add(inventory, scenario->members[action->member].name, name, action->value);
}

static void add_run(sgc_inventory *inventory, const sgc_scenario *scenario)
{
    if (scenario->duration.den)
        add_amount(inventory, "", "[run] duration", sgc_ratio_value(scenario->duration), " s");
    if (scenario->rate.den && !sgc_scenario_is_lone(scenario))
        add_amount(inventory, "", "[run] rate", sgc_ratio_value(scenario->rate), " Hz");
    if (scenario->loop)
        add(inventory, "", "[run] loop", scenario->loop);
    if (scenario->feed)
        add_file(inventory, "", "[run] input", scenario->feed);
    if (scenario->replay)
        add_file(inventory, "", "[run] replay", scenario->replay);
}

bool sgc_inventory_take(sgc_inventory *inventory, const sgc_scenario *scenario, sgc_error *error)
{
    /* In a copy, the settings are in effect. */
    sgc_scenario *copy = sgc_scenario_copy(scenario, error);
    if (!copy)
        return false;
    for (size_t i = 0; i < copy->member_count; i++)
        add_member(inventory, &copy->members[i]);
    for (size_t i = 0; i < copy->action_count; i++)
        add_action(inventory, copy, &copy->actions[i]);
    add_run(inventory, copy);
    sgc_scenario_free(copy);
    return sgc_inventory_check(inventory, error);
}

void sgc_inventory_add_numbers(sgc_inventory *inventory, const char *kind, const char *name, const double *numbers,
                               size_t count)
{
    sgc_draft draft;
    sgc_error only_memory;
    char *text = NULL;
    if (sgc_draft_open(&draft, &only_memory)) {
        for (size_t i = 0; i < count; i++)
            fprintf(draft.stream, "%s%s", i ? " " : "", EXACTLY(numbers[i]));
        text = sgc_draft_finish(&draft, &only_memory);
    }
    sgc_texts_add(&inventory->names, "%s%s", kind, name);
    sgc_texts_add(&inventory->values, "%s", text ? text : "");
    inventory->values.failed |= !text;
    free(text);
}

bool sgc_inventory_check(const sgc_inventory *inventory, sgc_error *error)
{
    return sgc_texts_check(&inventory->names, error) && sgc_texts_check(&inventory->values, error);
}

const char *sgc_inventory_value(const sgc_inventory *inventory, const char *name)
{
    for (size_t i = inventory->names.count; i-- > 0;)
        if (strcmp(inventory->names.items[i], name) == 0)
            return inventory->values.items[i];
    return NULL;
}

void sgc_inventory_clear(sgc_inventory *inventory)
{
    sgc_texts_clear(&inventory->names);
    sgc_texts_clear(&inventory->values);
}

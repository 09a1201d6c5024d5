/* A scenario's memory: making, copying and freeing it. */
#include "5_scenarios/graph/scenario.h"

#include "5_scenarios/graph/action.h"

#include <stdlib.h>

static bool keep(char **slot, const char *text, sgc_error *error)
{
    return !text || sgc_replace_text(slot, text, error);
}

sgc_scenario *sgc_scenario_new(const char *name, sgc_error *error)
{
    sgc_scenario *scenario = sgc_allocate(1, sizeof *scenario, error);
    if (scenario && keep(&scenario->name, name, error))
        return scenario;
    free(scenario);
    return NULL;
}

bool sgc_scenario_keep_member(sgc_scenario *scenario, const char *name, sgc_model *model, const char *place,
                              sgc_error *error)
{
    if (!model || !sgc_grow(&scenario->members, scenario->member_count, sizeof *scenario->members, error)) {
        sgc_model_free(model);
        return false;
    }
    sgc_member *added = &scenario->members[scenario->member_count++];
    added->model = model;
    return keep(&added->name, name, error) && keep(&added->place, place, error);
}

bool sgc_scenario_keep_action(sgc_scenario *scenario, const sgc_action *action, sgc_error *error)
{
    sgc_action copy;
    if (!sgc_action_copy(&copy, action, error) ||
        !sgc_grow(&scenario->actions, scenario->action_count, sizeof copy, error)) {
        sgc_action_clear(&copy);
        return false;
    }
    scenario->actions[scenario->action_count++] = copy;
    return true;
}

static bool add_statement(sgc_statement **list, size_t *count, const char *text, const char *place, sgc_error *error)
{
    if (!sgc_grow(list, *count, sizeof **list, error))
        return false;
    sgc_statement *added = &(*list)[(*count)++];
    return keep(&added->text, text, error) && keep(&added->place, place, error);
}

bool sgc_scenario_keep_frame(sgc_scenario *scenario, sgc_sent_frame frame, const char *place, sgc_error *error)
{
    if (!sgc_grow(&scenario->frames, scenario->frame_count, sizeof frame, error))
        return false;
    sgc_sent_frame *added = &scenario->frames[scenario->frame_count++];
    *added = frame;
    added->place = NULL;
    return keep(&added->place, place, error);
}

bool sgc_member_add_bus_write(sgc_member *member, sgc_bus_write write, sgc_error *error)
{
    if (!sgc_grow(&member->bus_writes, member->bus_write_count, sizeof write, error))
        return false;
    member->bus_writes[member->bus_write_count++] = write;
    return true;
}

static bool copy_bus_settings(sgc_member *copy, const sgc_member *from, sgc_error *error)
{
    bool copied = !from->eeprom || sgc_replace_text(&copy->eeprom, from->eeprom, error);
    copy->node = from->node;
    copy->commissioned_node = from->commissioned_node;
    for (size_t i = 0; copied && i < from->bus_write_count; i++)
        copied = sgc_member_add_bus_write(copy, from->bus_writes[i], error);
    return copied;
}

static bool copy_into(sgc_scenario *copy, const sgc_scenario *from, sgc_error *error)
{
    copy->scale = from->scale;
    copy->bit_rate = from->bit_rate;
    copy->duration = from->duration;
    copy->rate = from->rate;
    bool copied = keep(&copy->title, from->title, error) && keep(&copy->loop, from->loop, error) &&
                  keep(&copy->feed, from->feed, error) && keep(&copy->feed_place, from->feed_place, error) &&
                  keep(&copy->hints, from->hints, error) && keep(&copy->replay, from->replay, error);
    for (size_t i = 0; copied && i < from->frame_count; i++)
        copied = sgc_scenario_keep_frame(copy, from->frames[i], from->frames[i].place, error);
    for (size_t i = 0; copied && i < from->member_count; i++) {
        const sgc_member *each = &from->members[i];
        copied = sgc_scenario_keep_member(copy, each->name, sgc_model_as_pending(each->model, SGC_FIXED, error),
                                          each->place, error) &&
                 copy_bus_settings(&copy->members[i], each, error);
    }
    for (size_t i = 0; copied && i < from->action_count; i++)
        copied = sgc_scenario_keep_action(copy, &from->actions[i], error);
    for (size_t i = 0; copied && i < from->probe_count; i++)
        copied = add_statement(&copy->probes, &copy->probe_count, from->probes[i].text, from->probes[i].place, error);
    for (size_t i = 0; copied && i < from->expectation_count; i++)
        copied = add_statement(&copy->expectations, &copy->expectation_count, from->expectations[i].text,
                               from->expectations[i].place, error);
    return copied;
}

sgc_scenario *sgc_scenario_as_pending(const sgc_scenario *scenario, sgc_error *error)
{
    sgc_scenario *copy = sgc_scenario_new(scenario->name, error);
    if (copy && copy_into(copy, scenario, error))
        return copy;
    sgc_scenario_free(copy);
    return NULL;
}

bool sgc_scenario_apply(sgc_scenario *scenario, sgc_error *error)
{
    for (const sgc_member *each = scenario->members; each != scenario->members + scenario->member_count; each++)
        if (!sgc_model_apply(each->model, error))
            return SGC_FAIL_AT_PLACE(error, each->place);
    return true;
}

sgc_scenario *sgc_scenario_copy(const sgc_scenario *scenario, sgc_error *error)
{
    sgc_scenario *copy = sgc_scenario_as_pending(scenario, error);
    if (copy && sgc_scenario_apply(copy, error))
        return copy;
    sgc_scenario_free(copy);
    return NULL;
}

static bool repeat_action(sgc_scenario *scenario, size_t index, size_t member, sgc_error *error)
{
    if (!sgc_scenario_keep_action(scenario, &scenario->actions[index], error))
        return false;
    sgc_action *added = &scenario->actions[scenario->action_count - 1];
    added->member = added->point.member = member;
    for (size_t i = 0; i < added->sum.count; i++)
        added->sum.each[i].start.member = member;
    return true;
}

bool sgc_scenario_repeat(sgc_scenario *scenario, size_t count, sgc_error *error)
{
    size_t action_count = scenario->action_count;
    bool repeated = keep(&scenario->members[0].name, "copy1", error);
    for (size_t i = 1; repeated && i < count; i++) {
        char name[32];
        snprintf(name, sizeof name, "copy%zu", i + 1);
        repeated =
            sgc_scenario_keep_member(scenario, name, sgc_model_as_pending(scenario->members[0].model, SGC_FIXED, error),
                                     NULL, error) &&
            copy_bus_settings(&scenario->members[i], scenario->members, error);
        for (size_t k = 0; repeated && k < action_count; k++)
            repeated = repeat_action(scenario, k, i, error);
    }
    return repeated;
}

static void free_statements(sgc_statement *list, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        free(list[i].text);
        free(list[i].place);
    }
    free(list);
}

void sgc_scenario_free(sgc_scenario *scenario)
{
    if (!scenario)
        return;
    for (size_t i = 0; i < scenario->member_count; i++) {
        free(scenario->members[i].name);
        free(scenario->members[i].place);
        free(scenario->members[i].bus_writes);
        free(scenario->members[i].eeprom);
        sgc_model_free(scenario->members[i].model);
    }
    for (size_t i = 0; i < scenario->action_count; i++)
        sgc_action_clear(&scenario->actions[i]);
    for (size_t i = 0; i < scenario->frame_count; i++)
        free(scenario->frames[i].place);
    free_statements(scenario->probes, scenario->probe_count);
    free_statements(scenario->expectations, scenario->expectation_count);
    free(scenario->members);
    free(scenario->actions);
    free(scenario->name);
    free(scenario->title);
    free(scenario->loop);
    free(scenario->feed);
    free(scenario->feed_place);
    free(scenario->hints);
    free(scenario->replay);
    free(scenario->frames);
    sgc_notes_clear(&scenario->notes);
    free(scenario);
}

const char *sgc_scenario_name(const sgc_scenario *scenario)
{
    return scenario->name;
}

const char *sgc_scenario_note(const sgc_scenario *scenario, size_t index)
{
    return sgc_notes_at(&scenario->notes, index);
}

sgc_model *sgc_scenario_model(const sgc_scenario *scenario, sgc_variant variant, sgc_error *error)
{
    if (scenario->member_count == 1)
        return sgc_model_twin(scenario->members[0].model, variant, error);
    sgc_error_set(error, "%s holds %zu models, and this takes one", scenario->name, scenario->member_count);
    return NULL;
}

bool sgc_scenario_keep_expectation(sgc_scenario *scenario, const char *text, sgc_error *error)
{
    return add_statement(&scenario->expectations, &scenario->expectation_count, text, scenario->place, error);
}

bool sgc_scenario_keep_probe(sgc_scenario *scenario, const char *text, sgc_error *error)
{
    return add_statement(&scenario->probes, &scenario->probe_count, text, scenario->place, error);
}

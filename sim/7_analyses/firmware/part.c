/* Which members of a scenario are its firmware, and on which clocks. */
#include "7_analyses/firmware/part.h"

#include "1_base/number.h"
#include "1_base/ratio.h"
#include "4_models/model/rest.h"
#include "6_running/engine/simulation.h"
#include "7_analyses/firmware/wiring.h"

#include <stdlib.h>
#include <string.h>

static bool is_code(const sgc_model *model)
{
    return sgc_kind_of(model) == SGC_KIND_BLOCK || sgc_is_program(model);
}

bool sgc_has_firmware_part(const sgc_scenario *scenario)
{
    for (size_t i = 0; i < scenario->member_count; i++)
        if (is_code(scenario->members[i].model))
            return true;
    return false;
}

sgc_firmware_stage *sgc_firmware_stage_of(const sgc_firmware *firmware, size_t member)
{
    for (size_t i = 0; i < firmware->stage_count; i++)
        if (firmware->stages[i].member == member)
            return &firmware->stages[i];
    return NULL;
}

char *sgc_point_name(const sgc_scenario *scenario, size_t member, const char *port, sgc_error *error)
{
    const char *name = scenario->members[member].name;
    return sgc_format_text(error, "%s%s%s", name, *name ? "." : "", port);
}

static sgc_ratio fastest_clock(const sgc_scenario *scenario)
{
    sgc_ratio fastest = {0, 1};
    for (size_t i = 0; i < scenario->member_count; i++) {
        const sgc_model *model = scenario->members[i].model;
        if (is_code(model) && sgc_ratio_value(sgc_model_rate(model)) > sgc_ratio_value(fastest))
            fastest = sgc_model_rate(model);
    }
    return fastest;
}

/* 0 unless the model's period is a whole number of steps. */
static uint32_t divider_of(const sgc_firmware *firmware, const sgc_model *model)
{
    sgc_ratio steps;
    bool fits = sgc_ratio_multiply(firmware->rate, sgc_ratio_inverse(sgc_model_rate(model)), &steps);
    return fits && steps.den == 1 && steps.num <= INT32_MAX ? (uint32_t)steps.num : 0;
}

/* A linear system is known by twice as much of its impulse response as it has states. */
static bool is_one_tick_of_delay(const sgc_model *model, bool *is, sgc_error *error)
{
    enum { TICKS = 2 * SGC_MOST_LIST_ELEMENTS + 2 };
    const sgc_descriptor *descriptor = model->descriptor;
    *is = descriptor->kind == SGC_KIND_PLANT && descriptor->linear.transfer && model->delayed &&
          !sgc_is_continuous(model) && descriptor->info.input_count == 1 && descriptor->info.output_count == 1;
    sgc_model *twin = *is ? sgc_model_twin(model, SGC_FIXED, error) : NULL;
    if (!twin)
        return !*is;
    for (size_t tick = 0; *is && tick < TICKS; tick++) {
        double in = tick == 0, out = 0;
        sgc_model_step(twin, &in, &out);
        *is = out == (tick == 1);
    }
    sgc_model_free(twin);
    return true;
}

/* The member whose output is all that ever drives this one, which nothing else acts on; or the count of members. */
static size_t only_source_of(const sgc_scenario *scenario, size_t member)
{
    size_t source = scenario->member_count, count = 0;
    for (const sgc_action *action = scenario->actions; action != scenario->actions + scenario->action_count; action++) {
        if (action->member != member)
            continue;
        count++;
        if (action->kind == SGC_ACT_DRIVE && action->time.num == 0 && sgc_is_plain_wire(&action->sum))
            source = action->sum.each[0].start.member;
    }
    return count == 1 ? source : scenario->member_count;
}

/* Takes in the delays that lead to a member from other code, however many stand in a row. */
static bool take_delays(const sgc_firmware *firmware, size_t member, size_t depth, bool *inside, sgc_error *error)
{
    const sgc_scenario *scenario = firmware->scenario;
    if (inside[member] || depth > scenario->member_count)
        return true;
    const sgc_model *model = scenario->members[member].model;
    size_t source = only_source_of(scenario, member);
    bool is_delay = false;
    if (source < scenario->member_count && divider_of(firmware, model) &&
        !is_one_tick_of_delay(model, &is_delay, error))
        return false;
    if (!is_delay)
        return true;
    bool taken = take_delays(firmware, source, depth + 1, inside, error);
    inside[member] = inside[source];
    return taken;
}

static bool choose_members(const sgc_firmware *firmware, bool *inside, sgc_error *error)
{
    const sgc_scenario *scenario = firmware->scenario;
    for (size_t i = 0; i < scenario->member_count; i++)
        inside[i] = is_code(scenario->members[i].model);
    for (const sgc_action *action = scenario->actions; action != scenario->actions + scenario->action_count; action++)
        for (size_t i = 0; is_code(scenario->members[action->member].model) && i < action->sum.count; i++)
            if (!action->sum.each[i].source &&
                !take_delays(firmware, action->sum.each[i].start.member, 0, inside, error))
                return false;
    return true;
}

static bool add_stage(sgc_firmware *firmware, const sgc_graph *graph, const sgc_part *running, sgc_error *error)
{
    const sgc_member *member = &firmware->scenario->members[running->key.member];
    sgc_firmware_stage *stage = &firmware->stages[firmware->stage_count++];
    *stage = (sgc_firmware_stage){.kind = SGC_STAGE_DELAY,
                                  .member = running->key.member,
                                  .name = sgc_member_label(graph, running->key.member),
                                  .model = member->model,
                                  .running = running,
                                  .divider = divider_of(firmware, member->model)};
    if (is_code(member->model))
        stage->kind = sgc_is_program(member->model) ? SGC_STAGE_PROGRAM : SGC_STAGE_BLOCK;
    if (stage->divider)
        return true;
    sgc_error_set(error,
                  "%s runs at %s Hz, and its period is no whole number of steps at %s Hz, the fastest clock of the "
                  "firmware; give it a rate that divides that one",
                  stage->name, SGC_NUMBER(sgc_ratio_value(sgc_model_rate(member->model))),
                  SGC_NUMBER(sgc_ratio_value(firmware->rate)));
    return SGC_FAIL_AT_PLACE(error, member->place);
}

static bool add_stages(sgc_firmware *firmware, sgc_error *error)
{
    const sgc_graph *graph = sgc_simulation_graph(firmware->simulation);
    bool inside[SGC_MOST_MODELS];
    firmware->stages = sgc_allocate(firmware->scenario->member_count, sizeof *firmware->stages, error);
    bool added = firmware->stages && choose_members(firmware, inside, error);
    for (size_t i = 0; added && i < graph->clocked.count; i++) {
        const sgc_part *part = graph->clocked.at[i];
        if (inside[part->key.member])
            added = add_stage(firmware, graph, part, error);
        else if (sgc_is_device(part->model) || sgc_kind_of(part->model) == SGC_KIND_CORE)
            sgc_note(&firmware->notes, "%s is a device with firmware of its own, and stays outside like a converter.",
                     sgc_member_label(graph, part->key.member));
    }
    return added;
}

static bool check_settings_stay(const sgc_firmware *firmware, sgc_error *error)
{
    const sgc_scenario *scenario = firmware->scenario;
    for (const sgc_action *action = scenario->actions; action != scenario->actions + scenario->action_count; action++) {
        const sgc_firmware_stage *stage = sgc_firmware_stage_of(firmware, action->member);
        if (!stage || action->kind != SGC_ACT_SET)
            continue;
        sgc_error_set(error,
                      "%s.%s changes while running, and the settings of exported code are constants; set it under "
                      "[model %s], and keep the change in a scenario of its own",
                      stage->name, action->key, stage->name);
        return SGC_FAIL_AT_PLACE(error, action->place);
    }
    return true;
}

/* A block that was opened alone needs no sources to be exported. */
static bool rest_lone_inputs(sgc_scenario *scenario, sgc_error *error)
{
    const sgc_model *model = scenario->members[0].model;
    bool driven = true;
    for (uint32_t i = 0; driven && i < sgc_model_describe(model)->input_count; i++) {
        const sgc_point point = {.kind = SGC_POINT_INPUT, .index = i, .port = sgc_model_port(model, i)};
        if (!sgc_scenario_driver(scenario, &point))
            driven = sgc_scenario_drive(scenario, point.port.name, SGC_NUMBER(sgc_port_rest(&point.port)), error);
    }
    return driven;
}

static bool simulate(sgc_firmware *firmware, const sgc_scenario *scenario, sgc_error *error)
{
    sgc_scenario *copy = firmware->scenario = sgc_scenario_copy(scenario, error);
    if (!copy || (sgc_scenario_is_lone(copy) && !copy->feed && !rest_lone_inputs(copy, error)))
        return false;
    copy->rate = firmware->rate = fastest_clock(copy);
    firmware->simulation = sgc_simulation_new(copy, NULL, error);
    return firmware->simulation != NULL;
}

sgc_firmware *sgc_firmware_open(const sgc_scenario *scenario, sgc_error *error)
{
    if (!sgc_has_firmware_part(scenario)) {
        sgc_error_set(error,
                      "%s holds no block, so it has no firmware part; plants, converters and devices stay outside",
                      scenario->name);
        return NULL;
    }
    sgc_firmware *firmware = sgc_allocate(1, sizeof *firmware, error);
    if (firmware && simulate(firmware, scenario, error) && add_stages(firmware, error) &&
        check_settings_stay(firmware, error) && sgc_firmware_wire(firmware, error))
        return firmware;
    sgc_firmware_close(firmware);
    return NULL;
}

void sgc_firmware_warn(const sgc_firmware *firmware, void (*warn)(const char *message))
{
    for (size_t i = 0; sgc_notes_at(&firmware->notes, i); i++)
        warn(sgc_notes_at(&firmware->notes, i));
    for (size_t i = 0; sgc_simulation_note(firmware->simulation, i); i++)
        warn(sgc_simulation_note(firmware->simulation, i));
}

static void clear_stage(sgc_firmware_stage *stage)
{
    for (size_t i = 0; i < stage->operand_count; i++) {
        free(stage->operands[i].point);
        free(stage->operands[i].terms);
    }
    for (size_t i = 0; i < stage->result_count; i++)
        free(stage->results[i].point);
    free(stage->operands);
    free(stage->results);
}

void sgc_firmware_close(sgc_firmware *firmware)
{
    if (!firmware)
        return;
    for (size_t i = 0; i < firmware->stage_count; i++)
        clear_stage(&firmware->stages[i]);
    for (size_t i = 0; i < firmware->input_count; i++)
        free(firmware->inputs[i].point);
    free(firmware->stages);
    sgc_notes_clear(&firmware->notes);
    sgc_simulation_free(firmware->simulation);
    sgc_scenario_free(firmware->scenario);
    free(firmware);
}

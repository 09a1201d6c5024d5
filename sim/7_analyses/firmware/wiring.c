#include "7_analyses/firmware/wiring.h"

#include "1_base/number.h"
#include "6_running/engine/simulation.h"

#include <math.h>
#include <stdlib.h>

/* The engine sums in double, which holds whole numbers up to here. */
#define LARGEST_EXACT_SUM 0x1p53

static sgc_codes range_of(const sgc_port *port)
{
    return (sgc_codes){(int64_t)fmax(port->min, INT32_MIN), (int64_t)fmin(port->max, INT32_MAX)};
}

static const sgc_value_wire *result_named(const sgc_firmware *firmware, const sgc_summand *summand)
{
    const sgc_firmware_stage *stage = summand->source ? NULL : sgc_firmware_stage_of(firmware, summand->start.member);
    return stage ? &stage->results[summand->start.index] : NULL;
}

static bool reads_a_stage(const sgc_firmware *firmware, const sgc_action *action)
{
    for (size_t i = 0; i < action->sum.count; i++)
        if (result_named(firmware, &action->sum.each[i]))
            return true;
    return false;
}

/* The actions on one input. */
typedef struct {
    const sgc_action *other; /* the first that is not its driver, or NULL */
    bool inner;              /* one of them reads a stage */
} history;

static history history_of(const sgc_firmware *firmware, const sgc_operand *operand)
{
    const sgc_scenario *scenario = firmware->scenario;
    history found = {0};
    for (const sgc_action *action = scenario->actions; action != scenario->actions + scenario->action_count; action++) {
        if (!sgc_action_is_on(action, &operand->junction->point))
            continue;
        found.inner = found.inner || reads_a_stage(firmware, action);
        if (!found.other && action != operand->driver)
            found.other = action;
    }
    return found;
}

/* The wire from outside that is all that ever drives an operand, or NULL. */
static const sgc_point *only_wire_of(const sgc_firmware *firmware, const sgc_operand *operand)
{
    bool plain = operand->driver && sgc_is_plain_wire(&operand->driver->sum) &&
                 operand->junction->connections[0].gain == 1 && !history_of(firmware, operand).other;
    return plain ? &operand->driver->sum.each[0].start : NULL;
}

/* The input that another port already takes from this wire, or NULL. Of any two ports that share an input, one holds
 * all values of the other, so that the widest sample of a step serves them all.
 */
static const sgc_value_wire *input_to_share(const sgc_firmware *firmware, const sgc_operand *operand,
                                            const sgc_point *wire)
{
    const sgc_value_wire *shared = NULL;
    for (const sgc_firmware_stage *stage = firmware->stages; stage != firmware->stages + firmware->stage_count;
         stage++) {
        for (const sgc_operand *other = stage->operands; other != stage->operands + stage->operand_count; other++) {
            const sgc_point *its = sgc_operand_input(other) ? only_wire_of(firmware, other) : NULL;
            if (!its || !sgc_same_point(its, wire))
                continue;
            if (!sgc_codes_hold(other->port, operand->port) && !sgc_codes_hold(operand->port, other->port))
                return NULL;
            shared = sgc_operand_input(other);
        }
    }
    return shared;
}

static const sgc_value_wire *new_input(sgc_firmware *firmware, const char *point, sgc_codes range, sgc_error *error)
{
    if (firmware->input_count == SGC_MOST_PORTS) {
        sgc_error_set(error, "%s: the firmware has over %d inputs; divide the scenario", firmware->scenario->name,
                      SGC_MOST_PORTS);
        return NULL;
    }
    sgc_value_wire *input = &firmware->inputs[firmware->input_count++];
    *input = (sgc_value_wire){.point = sgc_copy_text(point, error), .range = range};
    return input->point ? input : NULL;
}

/* Whole numbers enter as their source gives them, and saturate inside. All else has been made to fit the port. */
static bool wire_from_outside(sgc_firmware *firmware, sgc_operand *operand, sgc_error *error)
{
    const sgc_point *wire = only_wire_of(firmware, operand);
    const sgc_port source = wire ? sgc_point_port(firmware->scenario, wire) : (sgc_port){0};
    bool whole = source.integer && source.min >= INT32_MIN && source.max <= INT32_MAX &&
                 sgc_codes_hold(range_of(&source), operand->port);
    const sgc_value_wire *input = wire ? input_to_share(firmware, operand, wire) : NULL;
    if (!input || !sgc_codes_hold(input->range, operand->port))
        input = new_input(firmware, operand->point, whole ? range_of(&source) : operand->port, error);
    operand->terms = input ? sgc_allocate(1, sizeof *operand->terms, error) : NULL;
    if (operand->terms)
        operand->terms[operand->term_count++] = (sgc_whole_term){1, input};
    return operand->terms != NULL;
}

static bool is_whole(double value)
{
    return value == round(value) && fabs(value) <= INT32_MAX;
}

/* `gain` is the engine's, with the conversion of units. */
static bool add_term(const sgc_firmware *firmware, sgc_operand *operand, const sgc_summand *summand, double gain,
                     sgc_error *error)
{
    const sgc_value_wire *wire = result_named(firmware, summand);
    double constant;
    sgc_error unused;
    if (wire && !is_whole(gain))
        return SGC_FAIL(error,
                        "%s takes %s times %s, which the simulation computes in floating point; give the wire a whole "
                        "gain, or scale with a calibrate block",
                        operand->point, wire->point, SGC_NUMBER(gain));
    if (wire)
        operand->terms[operand->term_count++] = (sgc_whole_term){(int64_t)gain, wire};
    else if (summand->source && sgc_parse_number(summand->source, &constant, &unused) && is_whole(gain) &&
             is_whole(constant) && is_whole(gain * constant))
        operand->constant += (int64_t)(gain * constant);
    else
        return SGC_FAIL(error,
                        "%s adds a block's output to what is neither another block's nor a whole number, and the "
                        "simulation does that in floating point; pass that term through a block of its own, such as "
                        "calibrate",
                        operand->point);
    return true;
}

static bool wire_from_inside(const sgc_firmware *firmware, sgc_operand *operand, const sgc_action *other,
                             sgc_error *error)
{
    if (other) {
        sgc_error_set(error,
                      "this changes a wire between blocks while running, at %s, and the wires of exported code are "
                      "fixed; keep the change in a scenario of its own",
                      operand->point);
        return SGC_FAIL_AT_PLACE(error, other->place);
    }
    const sgc_sum *sum = &operand->driver->sum;
    bool wired = (operand->terms = sgc_allocate(sum->count, sizeof *operand->terms, error)) != NULL;
    for (size_t i = 0; wired && i < sum->count; i++)
        wired = add_term(firmware, operand, &sum->each[i], operand->junction->connections[i].gain, error) ||
                SGC_FAIL_AT_PLACE(error, operand->driver->place);
    return wired;
}

static bool wire_stage(sgc_firmware *firmware, sgc_firmware_stage *stage, sgc_error *error)
{
    size_t count = sgc_model_describe(stage->model)->input_count;
    bool wired = (stage->operands = sgc_allocate(count, sizeof *stage->operands, error)) != NULL;
    for (size_t i = 0; wired && i < count; i++) {
        const sgc_junction *junction = stage->running->inputs.at[i];
        sgc_operand *operand = &stage->operands[stage->operand_count++];
        operand->junction = junction;
        operand->driver = sgc_scenario_driver(firmware->scenario, &junction->point);
        operand->port = range_of(&junction->point.port);
        operand->point = sgc_point_name(firmware->scenario, stage->member, junction->point.port.name, error);
        history past = history_of(firmware, operand);
        wired = operand->point != NULL;
        if (wired && past.inner)
            wired = wire_from_inside(firmware, operand, past.other, error);
        else if (wired && junction->addend_count > 0) /* otherwise it is optional, and stays 0 */
            wired = wire_from_outside(firmware, operand, error);
    }
    return wired;
}

static bool add_results(const sgc_firmware *firmware, sgc_firmware_stage *stage, sgc_error *error)
{
    const sgc_model_info *info = sgc_model_describe(stage->model);
    bool added = (stage->results = sgc_allocate(info->output_count, sizeof *stage->results, error)) != NULL;
    for (size_t i = 0; added && i < info->output_count; i++) {
        const sgc_port port = sgc_model_port(stage->model, info->input_count + i);
        char *point = sgc_point_name(firmware->scenario, stage->member, port.name, error);
        stage->results[stage->result_count++] = (sgc_value_wire){stage, i, point, range_of(&port), false};
        added = point != NULL;
    }
    return added;
}

/* A delay gives what it was given, and before that 0. */
static void narrow_delay(sgc_firmware_stage *delay)
{
    const sgc_value_wire *source = &delay->results[0];
    while (source->stage->kind == SGC_STAGE_DELAY)
        source = source->stage->operands[0].terms[0].wire;
    delay->results[0].range =
        (sgc_codes){source->range.min < 0 ? source->range.min : 0, source->range.max > 0 ? source->range.max : 0};
}

static bool bound_sum(sgc_operand *operand, sgc_error *error)
{
    double min = (double)operand->constant, max = min, magnitude = fabs(min);
    for (const sgc_whole_term *term = operand->terms; term != operand->terms + operand->term_count; term++) {
        double one_end = (double)term->gain * (double)term->wire->range.min;
        double other_end = (double)term->gain * (double)term->wire->range.max;
        min += fmin(one_end, other_end);
        max += fmax(one_end, other_end);
        magnitude += fmax(fabs(one_end), fabs(other_end));
    }
    if (magnitude >= LARGEST_EXACT_SUM) {
        sgc_error_set(error, "the sum at %s can pass 2^53, where the simulation rounds it; lower its gains",
                      operand->point);
        return SGC_FAIL_AT_PLACE(error, operand->driver->place);
    }
    operand->sum = (sgc_codes){(int64_t)min, (int64_t)max};
    operand->largest_partial_sum = (int64_t)magnitude;
    return true;
}

/* The stage whose output of this instant reaches a junction, through parts outside alone; or NULL. */
static const sgc_firmware_stage *stage_passed_to(const sgc_firmware *firmware, const sgc_junction *junction)
{
    for (size_t i = 0; i < junction->addend_count; i++) {
        const sgc_signal *signal = junction->addends[i].signal;
        if (!signal || !signal->owner || signal->owner->mark == SGC_OPEN)
            continue;
        sgc_part *part = signal->owner;
        if (!sgc_signal_is_immediate(signal))
            continue;
        const sgc_firmware_stage *stage = sgc_firmware_stage_of(firmware, part->key.member);
        for (size_t k = 0; !stage && k < part->inputs.count; k++)
            stage = stage_passed_to(firmware, part->inputs.at[k]);
        if (stage)
            return stage;
        part->mark = SGC_OPEN;
    }
    return NULL;
}

/* A step needs all its inputs before it gives an output. */
static bool check_input_comes_first(const sgc_firmware *firmware, const sgc_operand *operand, sgc_error *error)
{
    const sgc_firmware_stage *early = sgc_operand_input(operand) ? stage_passed_to(firmware, operand->junction) : NULL;
    if (!early)
        return true;
    sgc_error_set(error,
                  "%s depends on the output of %s at the same instant, through what is no firmware, so one step cannot "
                  "hold both; make that path of blocks, or put a lag or a tick of delay into it",
                  operand->point, early->name);
    return SGC_FAIL_AT_PLACE(error, operand->driver ? operand->driver->place : NULL);
}

static bool is_probed(const sgc_scenario *scenario, const sgc_point *point)
{
    for (size_t i = 0; i < scenario->probe_count; i++) {
        sgc_point probed;
        sgc_error unused; /* a count of frames is no point */
        if (sgc_scenario_point(scenario, scenario->probes[i].text, &probed, &unused) && sgc_same_point(&probed, point))
            return true;
    }
    return false;
}

static bool leaves(const sgc_firmware *firmware, const sgc_value_wire *result)
{
    const sgc_scenario *scenario = firmware->scenario;
    const sgc_point point = {
        .member = result->stage->member, .kind = SGC_POINT_OUTPUT, .index = (uint32_t)result->port};
    bool read_inside = false;
    for (const sgc_action *action = scenario->actions; action != scenario->actions + scenario->action_count; action++) {
        for (size_t i = 0; i < action->sum.count; i++) {
            if (result_named(firmware, &action->sum.each[i]) != result)
                continue;
            if (!sgc_firmware_stage_of(firmware, action->member))
                return true;
            read_inside = true;
        }
    }
    return !read_inside || is_probed(scenario, &point);
}

/* In the order of the scenario's models. */
static bool list_outputs(sgc_firmware *firmware, bool every_block, sgc_error *error)
{
    for (size_t member = 0; member < firmware->scenario->member_count; member++) {
        sgc_firmware_stage *stage = sgc_firmware_stage_of(firmware, member);
        for (size_t i = 0; stage && i < stage->result_count; i++) {
            sgc_value_wire *result = &stage->results[i];
            result->leaves = every_block ? stage->kind != SGC_STAGE_DELAY : leaves(firmware, result);
            if (result->leaves && firmware->output_count == SGC_MOST_PORTS)
                return SGC_FAIL(error, "%s: the firmware has over %d outputs; probe fewer, or divide the scenario",
                                firmware->scenario->name, SGC_MOST_PORTS);
            if (result->leaves)
                firmware->outputs[firmware->output_count++] = result;
        }
    }
    return true;
}

static void clear_marks(const sgc_firmware *firmware)
{
    const sgc_graph *graph = sgc_simulation_graph(firmware->simulation);
    for (size_t i = 0; i < graph->parts.count; i++)
        graph->parts.at[i]->mark = SGC_UNSEEN;
}

bool sgc_firmware_wire(sgc_firmware *firmware, sgc_error *error)
{
    sgc_firmware_stage *end = firmware->stages + firmware->stage_count;
    bool wired = true;
    for (sgc_firmware_stage *stage = firmware->stages; wired && stage != end; stage++)
        wired = add_results(firmware, stage, error);
    for (sgc_firmware_stage *stage = firmware->stages; wired && stage != end; stage++)
        wired = wire_stage(firmware, stage, error);
    for (sgc_firmware_stage *stage = firmware->stages; wired && stage != end; stage++)
        if (stage->kind == SGC_STAGE_DELAY)
            narrow_delay(stage);
    clear_marks(firmware);
    for (sgc_firmware_stage *stage = firmware->stages; wired && stage != end; stage++)
        for (size_t i = 0; wired && i < stage->operand_count; i++)
            wired =
                bound_sum(&stage->operands[i], error) && check_input_comes_first(firmware, &stage->operands[i], error);
    /* A loop that nothing reads shows all that it computes. */
    return wired && list_outputs(firmware, false, error) &&
           (firmware->output_count > 0 || list_outputs(firmware, true, error)) &&
           (firmware->input_count > 0 ||
            SGC_FAIL(error, "%s: nothing enters the firmware; give a block a source", firmware->scenario->name));
}

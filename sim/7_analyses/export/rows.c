#include "7_analyses/export/rows.h"

#include "6_running/engine/simulation.h"
#include "7_analyses/vectors/stimulus.h"

#include <math.h>
#include <stdlib.h>

/* A target takes about a second for each 10,000 ticks. */
enum { MOST_OWN_TICKS = 1 << 15, ENDLESS_TICKS = 1 << 12, FAST_POINTS = 1 << 12, SLOW_POINTS = 1 << 9 };
enum { MOST_HELD_TICKS = 1 << 15, FEWEST_SLOW_POINTS = 1 << 5 };

/* Points from all parts of the stimulus, each held for some steps. */
typedef struct {
    size_t points, hold;
    bool beyond_ports; /* it spans all that an input takes, and not just what the ports behind it do */
} pass;

struct sgc_firmware_rows {
    sgc_firmware *firmware;
    uint64_t own_ticks_left;
    double row[2 * SGC_MOST_PORTS];

    /* The part without the rest of the scenario, which gets the same inputs and then the hostile ones. */
    sgc_scenario *alone;
    sgc_simulation *simulation;
    const char **readers; /* the ports that read an input */
    size_t *read_inputs, reader_count;
    pass passes[3];
    size_t pass_count, pass, tick;
    double *stimulus;
};

static bool copy_stages(sgc_firmware_rows *rows, sgc_error *error)
{
    const sgc_firmware *firmware = rows->firmware;
    const sgc_firmware_stage *end = firmware->stages + firmware->stage_count;
    bool copied = true;
    for (const sgc_firmware_stage *stage = firmware->stages; copied && stage != end; stage++)
        copied = sgc_scenario_keep_member(rows->alone, firmware->scenario->members[stage->member].name,
                                          sgc_model_twin(stage->model, SGC_FIXED, error), NULL, error);
    for (const sgc_firmware_stage *stage = firmware->stages; copied && stage != end; stage++)
        for (const sgc_operand *each = stage->operands; copied && each != stage->operands + stage->operand_count;
             each++)
            copied = sgc_operand_input(each) || !each->driver ||
                     sgc_scenario_drive(rows->alone, each->point, each->driver->value, error);
    rows->alone->rate = firmware->rate;
    return copied;
}

static bool list_readers(sgc_firmware_rows *rows, sgc_error *error)
{
    const sgc_firmware *firmware = rows->firmware;
    for (const sgc_firmware_stage *stage = firmware->stages; stage != firmware->stages + firmware->stage_count;
         stage++) {
        for (size_t i = 0; i < stage->operand_count; i++) {
            const sgc_value_wire *input = sgc_operand_input(&stage->operands[i]);
            if (!input)
                continue;
            if (!sgc_grow(&rows->readers, rows->reader_count, sizeof *rows->readers, error) ||
                !sgc_grow(&rows->read_inputs, rows->reader_count, sizeof *rows->read_inputs, error))
                return false;
            rows->readers[rows->reader_count] = stage->operands[i].point;
            rows->read_inputs[rows->reader_count++] = (size_t)(input - firmware->inputs);
        }
    }
    return true;
}

static bool isolate(sgc_firmware_rows *rows, sgc_error *error)
{
    const sgc_firmware *firmware = rows->firmware;
    const char *probes[SGC_MOST_PORTS];
    for (size_t i = 0; i < firmware->output_count; i++)
        probes[i] = firmware->outputs[i]->point;
    rows->alone = sgc_scenario_new(firmware->scenario->name, error);
    if (!rows->alone || !copy_stages(rows, error) || !list_readers(rows, error))
        return false;
    const sgc_simulation_options options = {.probes = probes,
                                            .probe_count = firmware->output_count,
                                            .inputs = rows->readers,
                                            .input_count = rows->reader_count};
    rows->simulation = sgc_simulation_new(rows->alone, &options, error);
    return rows->simulation != NULL;
}

/* Of those that read an input, and with `due` of those that have just done so. NULL if there is none. */
static const sgc_operand *widest_reader(const sgc_firmware *firmware, size_t input, bool due)
{
    const sgc_operand *widest = NULL;
    for (const sgc_firmware_stage *stage = firmware->stages; stage != firmware->stages + firmware->stage_count; stage++)
        for (const sgc_operand *each = stage->operands; each != stage->operands + stage->operand_count; each++)
            if (sgc_operand_input(each) == &firmware->inputs[input] && (!due || stage->running->model->due) &&
                (!widest || sgc_codes_hold(each->port, widest->port)))
                widest = each;
    return widest;
}

/* A slower stage sees only a mean or a sample of what changes at every step, so the stimulus comes at its pace too. */
static void plan_passes(sgc_firmware_rows *rows)
{
    const sgc_firmware *firmware = rows->firmware;
    size_t hold = 1, points = SLOW_POINTS;
    bool saturates = false;
    for (size_t i = 0; i < firmware->stage_count; i++)
        hold = firmware->stages[i].divider > hold ? firmware->stages[i].divider : hold;
    for (size_t i = 0; i < firmware->input_count; i++)
        saturates = saturates || !sgc_codes_hold(widest_reader(firmware, i, false)->port, firmware->inputs[i].range);
    while (points > FEWEST_SLOW_POINTS && points * hold > MOST_HELD_TICKS)
        points /= 2;
    hold = points * hold > MOST_HELD_TICKS ? MOST_HELD_TICKS / points : hold;
    if (hold > 1)
        rows->passes[rows->pass_count++] = (pass){points, hold, false};
    rows->passes[rows->pass_count++] = (pass){FAST_POINTS, 1, false};
    if (saturates)
        rows->passes[rows->pass_count++] = (pass){SLOW_POINTS, 1, true};
}

sgc_firmware_rows *sgc_firmware_rows_open(sgc_firmware *firmware, sgc_rows_extent extent, sgc_error *error)
{
    sgc_firmware_rows *rows = sgc_allocate(1, sizeof *rows, error);
    if (!rows)
        return NULL;
    rows->firmware = firmware;
    rows->own_ticks_left = UINT64_MAX;
    if (extent == SGC_WHOLE_RUN)
        return rows;
    rows->own_ticks_left = sgc_simulation_describe(firmware->simulation)->endless ? ENDLESS_TICKS : MOST_OWN_TICKS;
    plan_passes(rows);
    if (isolate(rows, error))
        return rows;
    sgc_firmware_rows_close(rows);
    return NULL;
}

void sgc_firmware_rows_close(sgc_firmware_rows *rows)
{
    if (!rows)
        return;
    sgc_simulation_free(rows->simulation);
    sgc_scenario_free(rows->alone);
    free(rows->readers);
    free(rows->read_inputs);
    free(rows->stimulus);
    free(rows);
}

/* An input that no stage has read at this step keeps its value. */
static sgc_next take_own_row(sgc_firmware_rows *rows, sgc_error *error)
{
    const sgc_firmware *firmware = rows->firmware;
    const double *unused;
    double t;
    sgc_next next = sgc_simulation_next(firmware->simulation, &t, &unused, error);
    for (size_t i = 0; next == SGC_MORE && i < firmware->input_count; i++) {
        const sgc_operand *reader = widest_reader(firmware, i, true);
        if (reader)
            rows->row[i] = reader->junction->value;
    }
    for (size_t i = 0; next == SGC_MORE && i < firmware->output_count; i++) {
        const sgc_value_wire *output = firmware->outputs[i];
        rows->row[firmware->input_count + i] = output->stage->running->outputs.at[output->port]->level;
    }
    return next;
}

static bool start_pass(sgc_firmware_rows *rows, sgc_error *error)
{
    const sgc_firmware *firmware = rows->firmware;
    sgc_port ports[SGC_MOST_PORTS];
    for (size_t i = 0; i < firmware->input_count; i++) {
        sgc_codes range =
            rows->passes[rows->pass].beyond_ports ? firmware->inputs[i].range : widest_reader(firmware, i, false)->port;
        ports[i] = (sgc_port){"", "", true, (double)range.min, (double)range.max};
    }
    free(rows->stimulus);
    rows->stimulus =
        sgc_stimulus(&(sgc_model_info){.inputs = ports, .input_count = firmware->input_count}, INFINITY, error);
    return rows->stimulus != NULL;
}

static sgc_next take_hostile_inputs(sgc_firmware_rows *rows, sgc_error *error)
{
    if (rows->pass == rows->pass_count)
        return SGC_END;
    if (rows->tick == 0 && !start_pass(rows, error))
        return SGC_FAILED;
    pass now = rows->passes[rows->pass];
    size_t count = rows->firmware->input_count, point = rows->tick / now.hold * (SGC_STIMULUS_TICKS / now.points);
    for (size_t i = 0; i < count; i++)
        rows->row[i] = rows->stimulus[point * count + i];
    if (++rows->tick == now.points * now.hold) {
        rows->tick = 0;
        rows->pass++;
    }
    return SGC_MORE;
}

/* With `known`, the row has the whole scenario's outputs, which the part alone must give too. */
static bool step_alone(sgc_firmware_rows *rows, bool known, sgc_error *error)
{
    const sgc_firmware *firmware = rows->firmware;
    for (size_t i = 0; i < rows->reader_count; i++)
        if (!sgc_simulation_set_input(rows->simulation, i, rows->row[rows->read_inputs[i]], error))
            return false;
    const double *given;
    double t, *outputs = rows->row + firmware->input_count;
    if (sgc_simulation_next(rows->simulation, &t, &given, error) != SGC_MORE)
        return SGC_FAIL_AT(error, "%s, on hostile inputs", firmware->scenario->name);
    for (size_t i = 0; i < firmware->output_count; i++) {
        if (known && outputs[i] != given[i])
            return SGC_FAIL(error, "%s: with the same inputs, the firmware alone gives another %s than in the scenario",
                            firmware->scenario->name, firmware->outputs[i]->point);
        outputs[i] = given[i];
    }
    return true;
}

sgc_next sgc_firmware_rows_next(void *source, const double **row, sgc_error *error)
{
    sgc_firmware_rows *rows = source;
    sgc_next next = rows->own_ticks_left ? take_own_row(rows, error) : SGC_END;
    bool own = next == SGC_MORE;
    rows->own_ticks_left = own ? rows->own_ticks_left - 1 : 0;
    *row = rows->row;
    if (next == SGC_END)
        next = take_hostile_inputs(rows, error);
    if (next == SGC_MORE && rows->simulation && !step_alone(rows, own, error))
        return SGC_FAILED;
    return next;
}

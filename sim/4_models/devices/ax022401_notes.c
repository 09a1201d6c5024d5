/* Notes on the AX022401's constants. We take them as physical values, and its manual can be read as asking for counts.
 */
#include "1_base/number.h"
#include "4_models/devices/ax022401.h"
#include "4_models/devices/object_text.h"

#include "../../../models/devices/ax022401_ranges.h"

#include <math.h>

enum { FIRST_SETTABLE = 3 };

typedef struct {
    const sgc_ax022401 *core;
    sgc_notes *notes;
} note_context;

/* In counts with `digits` decimals. */
typedef struct {
    double low, high;
    int digits;
} value_range;

static value_range limits_of(const sgc_ax022401 *core, const sgc_ax_route *route)
{
    const sgc_ax_signal *signal = &core->signals[route->signal];
    if (route->source == SGC_AX_FROM_SUPPLY || route->source == SGC_AX_FROM_TEMPERATURE)
        signal -= signal->digits; /* in whole units they do not saturate */
    return (value_range){signal->low, signal->high, signal->digits};
}

/* A condition also sees an input or an output beyond the limits of table 17. */
static value_range values_of(const sgc_ax022401 *core, const sgc_ax_route *route)
{
    value_range range = limits_of(core, route);
    if (route->source == SGC_AX_FROM_INPUT && core->inputs[route->number - 1].mode == SGC_AX_ANALOG) {
        const sgc_ax_input *input = &core->inputs[route->number - 1];
        double top = sgc_ax_range_top(input) * pow(10, range.digits - sgc_ax_range_digits(input));
        return (value_range){0, fmax(fmin(top, INT16_MAX), input->span.high), range.digits};
    }
    if (route->source == SGC_AX_FROM_COMMAND || route->source == SGC_AX_FROM_FEEDBACK)
        return (value_range){0, sgc_ax_output_top(&core->outputs[route->number - 1]), range.digits};
    return range;
}

static bool is_connected(const sgc_ax_route *route)
{
    return route->signal != sgc_ax_signal_index(SGC_AX_NOT_USED, 0);
}

static bool has_range(const sgc_ax_route *route)
{
    return is_connected(route) && route->source != SGC_AX_FROM_CONSTANT;
}

static void note_if_outside(const note_context *context, const sgc_ax_route *route, value_range range,
                            const char *reader, size_t number)
{
    if (route->source != SGC_AX_FROM_CONSTANT || !is_connected(route) || route->number < FIRST_SETTABLE)
        return;
    double constant = sgc_object_number(SGC_F32, context->core->constants[route->number - 1]);
    double per_unit = pow(10, range.digits), counts = round(constant * per_unit);
    if (counts < range.low || counts > range.high)
        sgc_note(context->notes,
                 "The AX022401's constant 5010.%d is %s, outside the range %s..%s that it meets in %s %zu. A "
                 "constant is a physical value, "
                 "not a count: 14.2 for 14.2 mA.",
                 route->number, sgc_format_number(constant, 7).text, SGC_NUMBER(range.low / per_unit),
                 SGC_NUMBER(range.high / per_unit), reader, number + 1);
}

static void note_logic(const note_context *context, size_t k)
{
    const sgc_ax_logic *logic = &context->core->logic[k];
    for (size_t i = 0; logic->enabled && i < SGC_COUNT(logic->conditions); i++) {
        const sgc_ax_route *a = &logic->conditions[i].a, *b = &logic->conditions[i].b;
        if (has_range(a))
            note_if_outside(context, b, values_of(context->core, a), "logic block", k);
        if (has_range(b))
            note_if_outside(context, a, values_of(context->core, b), "logic block", k);
    }
}

static void note_table(const note_context *context, size_t z)
{
    const sgc_ax_table *table = &context->core->tables[z];
    const sgc_lookup_settings *points = &table->settings;
    size_t last = 0;
    while (last + 1 < SGC_LOOKUP_POINTS && points->response[last + 1] != SGC_LOOKUP_IGNORE)
        last++;
    if (points->response[0] == SGC_LOOKUP_DATA)
        note_if_outside(context, &table->input, (value_range){points->x[0], points->x[last], table->x_digits}, "table",
                        z);
}

static void note_channel(const note_context *context, size_t n)
{
    const sgc_ax_pid *pid = &context->core->pids[n];
    const sgc_ax_output *output = &context->core->outputs[n];
    if (has_range(&pid->feedback))
        note_if_outside(context, &pid->target, limits_of(context->core, &pid->feedback), "PID", n);
    if (output->type != SGC_AX_OUTPUT_OFF && output->type < SGC_AX_ON_OFF)
        note_if_outside(context, &output->control,
                        (value_range){output->scaling.x1, output->scaling.x2, output->pv_digits}, "output", n);
}

void sgc_ax_notes(const sgc_model *model, sgc_notes *notes)
{
    const note_context context = {sgc_shell_core(model), notes};
    for (size_t z = 0; z < SGC_AX_TABLES; z++)
        note_table(&context, z);
    for (size_t k = 0; k < SGC_AX_LOGIC_BLOCKS; k++)
        note_logic(&context, k);
    for (size_t n = 0; n < SGC_AX_CHANNELS; n++)
        note_channel(&context, n);
}

/* Which port or channel of one side belongs to which of the other, and what drives the inputs. */
#include "7_analyses/compare/pair.h"

#include "1_base/names.h"
#include "1_base/number.h"
#include "4_models/model/descriptor.h"

#include <math.h>
#include <stdlib.h>

enum { MOST_CHANNELS = 1024 };

/* Ports or channels, of which some are spoken for. */
typedef struct {
    sgc_names names;
    bool taken[MOST_CHANNELS];
} roster;

static const char *name_at(const roster *list, size_t index)
{
    return *(const char *const *)((const char *)list->names.items + index * list->names.stride);
}

static size_t count_free(const roster *list)
{
    size_t count = 0;
    for (size_t i = 0; i < list->names.count; i++)
        count += !list->taken[i];
    return count;
}

static size_t take_first_free(roster *list)
{
    size_t index = 0;
    while (list->taken[index])
        index++;
    list->taken[index] = true;
    return index;
}

/* For each of `ours`, its partner among `theirs`, or SGC_NO_PORT. */
static void match_by_name(roster *ours, roster *theirs, size_t *partners)
{
    for (size_t i = 0; i < ours->names.count; i++) {
        size_t found = sgc_name_index(theirs->names, name_at(ours, i));
        partners[i] = !ours->taken[i] && found < theirs->names.count && !theirs->taken[found] ? found : SGC_NO_PORT;
        if (partners[i] != SGC_NO_PORT)
            ours->taken[i] = theirs->taken[found] = true;
    }
}

static void match_in_order(roster *ours, roster *theirs, size_t *partners)
{
    while (count_free(ours))
        partners[take_first_free(ours)] = take_first_free(theirs);
}

static sgc_names inputs_of(const sgc_pair_side *side)
{
    const sgc_model_info *info = sgc_model_describe(side->model);
    return SGC_NAMES(info->inputs, info->input_count);
}

static sgc_names outputs_of(const sgc_pair_side *side)
{
    if (side->capture) {
        const sgc_recording_info *info = sgc_capture_describe(side->capture);
        return SGC_NAMES(info->channels, info->channel_count);
    }
    const sgc_model_info *info = sgc_model_describe(side->model);
    return SGC_NAMES(info->outputs, info->output_count);
}

static bool narrow_input(sgc_pair *pair, size_t index, const sgc_port *other, sgc_error *error)
{
    sgc_port *port = &pair->inputs[index];
    bool bounded = isfinite(port->max) && isfinite(other->max);
    bool same = port->min == other->min && port->max == other->max;
    port->integer = port->integer || other->integer;
    port->min = fmax(port->min, other->min);
    port->max = fmin(port->max, other->max);
    if (port->min > port->max)
        return SGC_FAIL(error, "the sides take no value of input %s in common", port->name);
    if (bounded && !same)
        sgc_note(&pair->notes, "The sides take different ranges of %s; both take %s..%s.", port->name,
                 SGC_NUMBER(port->min), SGC_NUMBER(port->max));
    return true;
}

static bool match_inputs(sgc_pair *pair, sgc_error *error)
{
    sgc_pair_side *lead = &pair->sides[pair->lead], *other = &pair->sides[!pair->lead];
    pair->input_count = lead->model ? inputs_of(lead).count : 0;
    for (size_t i = 0; i < pair->input_count; i++) {
        lead->inputs[i] = i;
        pair->inputs[i] = sgc_model_port(lead->model, i);
    }
    if (!lead->model || !other->model)
        return true;
    roster ours = {.names = inputs_of(lead)}, theirs = {.names = inputs_of(other)};
    if (ours.names.count != theirs.names.count)
        return SGC_FAIL(error, "the sides need the same number of inputs, and %s has %zu where %s has %zu",
                        sgc_side_name(lead), ours.names.count, sgc_side_name(other), theirs.names.count);
    match_by_name(&ours, &theirs, other->inputs);
    match_in_order(&ours, &theirs, other->inputs);
    for (size_t i = 0; i < pair->input_count; i++)
        if (!narrow_input(pair, i, &sgc_model_describe(other->model)->inputs[other->inputs[i]], error))
            return false;
    return true;
}

static bool drive(sgc_pair_side *side, size_t input, const char *source, sgc_error *error)
{
    return !side->model ||
           sgc_scenario_drive(side->scenario, sgc_model_describe(side->model)->inputs[side->inputs[input]].name, source,
                              error);
}

/* The pair's input that either side calls by this name, or their count. */
static size_t input_named(const sgc_pair *pair, const char *name)
{
    size_t found = sgc_name_index(SGC_NAMES(pair->inputs, pair->input_count), name);
    const sgc_pair_side *other = &pair->sides[!pair->lead];
    for (size_t i = 0; found == pair->input_count && other->model && i < pair->input_count; i++)
        if (other->inputs[i] == sgc_name_index(inputs_of(other), name))
            found = i;
    return found;
}

/* What is no input may be an object of a device; otherwise the scenario says what is wrong. */
static bool drive_named(sgc_pair *pair, const char *name, const char *source, roster *inputs, sgc_error *error)
{
    size_t input = input_named(pair, name);
    if (input < pair->input_count) {
        inputs->taken[input] = true;
        return drive(&pair->sides[0], input, source, error) && drive(&pair->sides[1], input, source, error);
    }
    for (size_t i = 0; i < 2; i++)
        if (pair->sides[i].model && !sgc_scenario_drive(pair->sides[i].scenario, name, source, error))
            return false;
    return true;
}

static bool give_source(sgc_pair *pair, const char *text, roster *inputs, sgc_error *error)
{
    const char *source;
    char *name = sgc_split_assignment(text, &source, error);
    bool given = name && (source ? drive_named(pair, name, source, inputs, error)
                                 : SGC_FAIL(error, "`sources` %s: write PORT=SOURCE", name));
    free(name);
    return given;
}

static bool add_output(sgc_pair_side *side, size_t slot, size_t own, const char *name, sgc_port port, sgc_error *error)
{
    if (slot == SGC_MOST_PORTS)
        return SGC_FAIL(error, "at most %d outputs can be compared; pick them with `probes`", SGC_MOST_PORTS);
    sgc_texts_add(&side->names, "%s", name);
    if (!sgc_texts_check(&side->names, error))
        return false;
    side->outputs[slot] = own;
    side->ports[slot] = port;
    side->ports[slot].name = side->names.items[slot];
    return true;
}

static bool add_own(sgc_pair_side *side, size_t slot, size_t own, sgc_error *error)
{
    const sgc_channel *channel = side->capture ? &sgc_capture_describe(side->capture)->channels[own] : NULL;
    sgc_port port = channel ? (sgc_port){channel->name, channel->unit, false, -INFINITY, INFINITY}
                            : sgc_model_port(side->model, inputs_of(side).count + own);
    return add_output(side, slot, own, port.name, port, error);
}

static bool add_named(sgc_pair *pair, size_t which, const char *name, roster *outputs, sgc_error *error)
{
    sgc_pair_side *side = &pair->sides[which];
    size_t own, slot = pair->output_count;
    if (side->capture) {
        if (!sgc_capture_find(side->capture, name, pair->sides[!which].model, &own, error))
            return false;
    } else {
        sgc_point point;
        if (!sgc_scenario_point(side->scenario, name, &point, error))
            return false;
        if (point.kind == SGC_POINT_INPUT)
            return SGC_FAIL(error, "%s is an input of %s, not an output", name, sgc_side_name(side));
        if (point.kind == SGC_POINT_OBJECT)
            return add_output(side, slot, SGC_NO_PORT, name, point.port, error);
        own = point.index;
    }
    outputs->taken[own] = true;
    return add_own(side, slot, own, error);
}

static bool give_probe(sgc_pair *pair, const char *text, roster outputs[2], sgc_error *error)
{
    const char *second;
    char *first = sgc_split_assignment(text, &second, error);
    bool given = first && add_named(pair, 0, first, &outputs[0], error) &&
                 add_named(pair, 1, second ? second : first, &outputs[1], error);
    pair->output_count += given;
    free(first);
    return given || SGC_FAIL_AT(error, "`probes` %s", text);
}

static void note_unmatched(sgc_pair *pair, const sgc_pair_side *side, const roster *outputs)
{
    sgc_error list = {""};
    for (size_t i = 0; i < outputs->names.count; i++)
        if (!outputs->taken[i])
            sgc_error_append(&list, "%s%s", *list.message ? ", " : "", name_at(outputs, i));
    if (*list.message)
        sgc_note(&pair->notes, "%s: not compared, for want of a partner: %s.", sgc_side_name(side), list.message);
}

/* Inputs that have no source take the capture's channel of their name. If no input has either, and the channels are as
 * many as the model's ports, they take the first.
 */
static bool drive_from_capture(sgc_pair *pair, roster *inputs, roster *channels, size_t outputs_left, sgc_error *error)
{
    const sgc_capture *capture = pair->sides[!pair->lead].capture;
    size_t partners[SGC_MOST_PORTS] = {0};
    match_by_name(inputs, channels, partners);
    bool in_order = count_free(inputs) == pair->input_count && count_free(channels) == pair->input_count + outputs_left;
    if (in_order)
        match_in_order(inputs, channels, partners);
    bool driven = true;
    for (size_t i = 0; driven && i < pair->input_count; i++) {
        if (partners[i] == SGC_NO_PORT)
            continue;
        char *source = sgc_capture_source(capture, partners[i], error);
        driven = source && drive(&pair->sides[pair->lead], i, source, error);
        free(source);
        if (in_order)
            sgc_note(&pair->notes, "Channel \"%s\" is taken for input %s; `sources` %s=@FILE#COLUMN picks another.",
                     name_at(channels, partners[i]), pair->inputs[i].name, pair->inputs[i].name);
    }
    return driven;
}

/* Matches the outputs that have no partner yet, and adds them all in the lead's order. */
static bool add_matched(sgc_pair *pair, roster outputs[2], size_t *partners, sgc_error *error)
{
    roster *ours = &outputs[pair->lead], *theirs = &outputs[!pair->lead];
    if (count_free(ours) == count_free(theirs))
        match_in_order(ours, theirs, partners);
    for (size_t i = 0; i < ours->names.count; i++) {
        if (partners[i] == SGC_NO_PORT)
            continue;
        if (!add_own(&pair->sides[pair->lead], pair->output_count, i, error) ||
            !add_own(&pair->sides[!pair->lead], pair->output_count, partners[i], error))
            return false;
        pair->output_count++;
        if (pair->sides[!pair->lead].capture && !sgc_same_name(name_at(ours, i), name_at(theirs, partners[i])))
            sgc_note(&pair->notes, "Channel \"%s\" is taken for output %s; `probes` picks another.",
                     name_at(theirs, partners[i]), name_at(ours, i));
    }
    for (size_t i = 0; i < 2; i++)
        if (pair->sides[i].model || !pair->sides[!i].model)
            note_unmatched(pair, &pair->sides[i], &outputs[i]);
    return pair->output_count ||
           SGC_FAIL(error,
                    "nothing in %s pairs with output %s of %s, by name or by order; write `probes` NAME_IN_A=NAME_IN_B",
                    sgc_side_name(&pair->sides[!pair->lead]), name_at(ours, 0),
                    sgc_side_name(&pair->sides[pair->lead]));
}

/* A channel with the name of an input is no output, even if that input has another source. */
static void set_inputs_aside(const sgc_pair *pair, roster *channels)
{
    for (size_t i = 0; i < channels->names.count; i++)
        channels->taken[i] = channels->taken[i] || input_named(pair, name_at(channels, i)) < pair->input_count;
}

/* A device's LED or relay pairs only by name, so that a capture of its terminals still goes in order. */
static void set_indicators_aside(const sgc_pair_side *side, roster *outputs)
{
    for (size_t i = 0; side->model && sgc_is_device(side->model) && i < outputs->names.count; i++) {
        const sgc_port *port = &sgc_model_describe(side->model)->outputs[i];
        outputs->taken[i] = outputs->taken[i] || (port->integer && port->max == 1);
    }
}

bool sgc_pair_connect(sgc_pair *pair, const sgc_compare_options *options, sgc_error *error)
{
    if (!match_inputs(pair, error))
        return false;
    roster inputs = {.names = SGC_NAMES(pair->inputs, pair->input_count)};
    roster outputs[2] = {{.names = outputs_of(&pair->sides[0])}, {.names = outputs_of(&pair->sides[1])}};
    roster *ours = &outputs[pair->lead], *theirs = &outputs[!pair->lead];
    size_t partners[MOST_CHANNELS] = {0};
    bool connected = true;
    for (size_t i = 0; connected && i < options->source_count; i++)
        connected = give_source(pair, options->sources[i], &inputs, error);
    for (size_t i = 0; connected && i < options->probe_count; i++)
        connected = give_probe(pair, options->probes[i], outputs, error);
    bool probed = pair->output_count > 0;
    for (size_t i = 0; connected && !probed && i < 2; i++)
        if (sgc_capture_is_log(pair->sides[i].capture))
            return SGC_FAIL(error,
                            "%s is a log of the bus, so say what to compare: `probes` 6401.1 for an object that a "
                            "device maps, or `probes` %s",
                            sgc_side_name(&pair->sides[i]), i ? "NAME=2B0:0:i16" : "2B0:0:i16=NAME");
    if (!probed)
        match_by_name(ours, theirs, partners);
    for (size_t i = 0; i < 2; i++)
        set_indicators_aside(&pair->sides[i], &outputs[i]);
    if (connected && pair->sides[pair->lead].model && pair->sides[!pair->lead].capture) {
        connected = options->input || drive_from_capture(pair, &inputs, theirs, probed ? 0 : count_free(ours), error);
        set_inputs_aside(pair, theirs);
    }
    return connected && (probed || add_matched(pair, outputs, partners, error));
}

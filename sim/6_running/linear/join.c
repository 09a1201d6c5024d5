/* The graph holds copies of a part for each dead time behind it. Here one of them stands for all, since a network has
 * dead times of its own. Every signal is an analog cell first, so that a part can read one that comes after it.
 */
#include "6_running/linear/join.h"

#include "1_base/ratio.h"
#include "3_math/network/parts.h"
#include "4_models/model/width.h"

#include <math.h>
#include <stdlib.h>

typedef struct {
    sgc_linear_model *model;
    sgc_network *network;
    sgc_graph *graph;
    double rest_s;
    size_t *first_cells; /* of each part's signals */
    sgc_error *error;
} joining;

enum { LONGEST_PLACE = 256 };

static size_t index_of(const sgc_graph *graph, const sgc_part *part)
{
    size_t i = 0;
    while (!graph->parts.at[i]->model || graph->parts.at[i]->key.member != part->key.member ||
           graph->parts.at[i]->filtered != part->filtered)
        i++;
    return i;
}

static const sgc_signal *undelayed(const sgc_signal *signal)
{
    return signal->owner && signal->owner->kind == SGC_QUEUE ? signal->owner->delays : signal;
}

static sgc_cell cell_of(const joining *self, const sgc_signal *signal)
{
    size_t output = 0;
    while (signal->owner->outputs.at[output] != signal)
        output++;
    return (sgc_cell)(self->first_cells[index_of(self->graph, signal->owner)] + output);
}

static sgc_clock clock_at(const sgc_graph *graph, sgc_time period, sgc_time tick)
{
    return (sgc_clock){sgc_ratio_of(period, graph->base), sgc_ratio_of(tick - graph->now, graph->base)};
}

static sgc_clock row_clock(const sgc_graph *graph)
{
    sgc_time period = graph->row_period;
    return clock_at(graph, period, (graph->now + period - 1) / period * period);
}

/* A linear part has no clock, so what it compares is looked at in the rows. */
static void find_clocks(const sgc_graph *graph, const sgc_part *part, sgc_clock *clocks)
{
    clocks[0] = row_clock(graph);
    for (size_t k = 0; k < part->clock_count; k++)
        clocks[k] = clock_at(graph, part->period[k], part->tick[k]);
}

static void name_point(const joining *self, const sgc_junction *junction, char *place)
{
    snprintf(place, LONGEST_PLACE, "%s.%s", sgc_member_label(self->graph, junction->key.member),
             junction->point.port.name);
}

/* A recording that has ended counts as 0. */
static bool source_at_rest(const joining *self, const sgc_junction *junction, size_t index, double *value)
{
    sgc_sources *sources = &self->graph->sources;
    const sgc_source *source = &sources->each[index];
    sgc_piece piece = {0};
    bool swings = true;
    if (source->waveform)
        piece.level = sgc_waveform_rest(source->waveform, self->rest_s, &swings);
    else if (sgc_source_piece(sources, index, sgc_seconds(self->graph, self->graph->now), &piece, self->error) ==
             SGC_FAILED)
        return false;
    *value = source->port->integer ? round(piece.level) : piece.level;
    if (swings)
        sgc_note(&self->model->swinging, "%s.%s", sgc_member_label(self->graph, junction->key.member),
                 junction->point.port.name);
    return true;
}

/* A source that drives a port alone is rounded for both twins. One among several is not, and so must be a constant. */
static bool stays_whole(const joining *self, const sgc_addend *addend)
{
    const sgc_source *source = &self->graph->sources.each[addend->source];
    if (source->port->integer)
        return addend->weight == round(addend->weight);
    return source->waveform && sgc_waveform_is_constant(source->waveform);
}

/* The products of a junction, of which the last is its constant. `whole` tells whether their sum needs no rounding. */
static bool find_products(const joining *self, const sgc_junction *junction, sgc_product *products, bool *whole)
{
    double constant = junction->rest * junction->factor;
    *whole = true;
    for (size_t i = 0; i < junction->addend_count; i++) {
        const sgc_addend *addend = &junction->addends[i];
        const sgc_signal *signal = addend->signal ? undelayed(addend->signal) : NULL;
        double value = signal ? signal->level : 0;
        if (addend->weight == 0)
            continue;
        if (signal && addend->kind == SGC_WIRE) {
            products[i] = (sgc_product){addend->weight, cell_of(self, signal)};
            *whole = *whole && signal->whole && addend->weight == round(addend->weight);
            continue;
        }
        if (addend->source != SGC_NO_SOURCE && !source_at_rest(self, junction, addend->source, &value))
            return false;
        constant += addend->weight * value;
        *whole = *whole && (addend->source == SGC_NO_SOURCE || stays_whole(self, addend));
    }
    products[junction->addend_count] = (sgc_product){constant, SGC_ONE};
    *whole = *whole && constant == round(constant);
    return true;
}

static void note_point(const joining *self, const sgc_junction *junction, sgc_cell sum, sgc_cell value)
{
    sgc_linear_model *model = self->model;
    if (junction->named && sgc_same_point(&junction->point, &model->from_point))
        model->from = sum;
    if (junction->named && sgc_same_point(&junction->point, &model->to_point))
        model->to = sgc_same_point(&model->from_point, &model->to_point) ? sum : value;
}

/* Both twins round what they write to an object, so there they may differ by twice a rounding's error. */
static sgc_cell take_sample(const joining *self, const sgc_junction *junction, sgc_clock clock, sgc_cell sum,
                            bool whole)
{
    const sgc_port *port = &junction->point.port;
    char place[LONGEST_PLACE];
    name_point(self, junction, place);
    sgc_rounding_error error = {0};
    if (port->integer && !whole)
        error = junction->point.kind == SGC_POINT_OBJECT ? (sgc_rounding_error){-1, 1, 1, SGC_ROUND_NEAREST}
                                                         : sgc_rounding_of(SGC_ROUND_NEAREST, 0);
    sgc_cell sample = sgc_network_round(self->network, clock, sum, error, place);
    if (isfinite(port->min) || isfinite(port->max))
        sgc_network_limit(self->network, sample, (sgc_limit){port->min, port->max, SGC_SATURATES}, place);
    return sample;
}

/* A device samples its terminals itself, and has its objects written at the ticks of each of its clocks. */
static sgc_cell add_input(const joining *self, const sgc_part *part, const sgc_junction *junction,
                          const sgc_clock *clocks, sgc_form form, bool whole)
{
    bool of_block = part->kind == SGC_CLOCKED && !sgc_is_device(part->model);
    sgc_cell sum = of_block ? sgc_network_sum(self->network, clocks[0], form) : sgc_network_analog(self->network);
    sgc_cell value = of_block ? take_sample(self, junction, clocks[0], sum, whole) : sum;
    if (!of_block)
        sgc_network_define(self->network, sum, form);
    if (junction->point.kind == SGC_POINT_OBJECT) {
        value = sgc_network_held(self->network);
        for (size_t k = 0; k < part->clock_count; k++)
            sgc_network_assign(self->network, clocks[k], value,
                               SGC_FORM({1, take_sample(self, junction, clocks[k], sum, whole)}));
    }
    note_point(self, junction, sum, junction->point.kind == SGC_POINT_OBJECT ? sum : value);
    return value;
}

static bool add_inputs(const joining *self, const sgc_part *part, const sgc_clock *clocks, sgc_cell *in)
{
    for (size_t i = 0; i < part->inputs.count; i++) {
        const sgc_junction *junction = part->inputs.at[i];
        sgc_product *products = sgc_allocate(junction->addend_count + 1, sizeof *products, self->error);
        bool whole, found = products && find_products(self, junction, products, &whole);
        if (found)
            in[i] = add_input(self, part, junction, clocks, (sgc_form){products, junction->addend_count + 1}, whole);
        free(products);
        if (!found)
            return false;
    }
    return true;
}

static sgc_linear_object *object_of(sgc_linear_site *site, uint32_t handle)
{
    for (size_t i = 0; i < site->object_count; i++)
        if (site->objects[i].handle == handle)
            return &site->objects[i];
    site->objects[site->object_count] = (sgc_linear_object){handle, SGC_NO_CELL, false, SGC_NO_CELL};
    return &site->objects[site->object_count++];
}

static void list_objects(const sgc_part *part, sgc_linear_site *site)
{
    const sgc_model_info *info = sgc_model_describe(part->model);
    for (size_t i = info->input_count; i < part->inputs.count; i++)
        object_of(site, part->inputs.at[i]->point.index)->written = site->in[i];
    for (size_t i = info->output_count; i < part->outputs.count; i++)
        (void)object_of(site, part->outputs.at[i]->handle);
}

/* What the device gave no signal for is a setting, or else may depend on anything. */
static sgc_cell read_object(const joining *self, const sgc_part *part, sgc_linear_site *site, uint32_t handle)
{
    const sgc_linear_object *object = object_of(site, handle);
    if (object->read != SGC_NO_CELL || object->written != SGC_NO_CELL)
        return object->read != SGC_NO_CELL ? object->read : object->written;
    sgc_error reason;
    sgc_error_set(&reason, "%s is not linear: the object that is read is none of its signals", site->place);
    return sgc_network_opaque(self->network, site->clocks[0], site->in, part->inputs.count,
                              part->model->descriptor->device.objects->read(part->model, handle), reason.message);
}

/* An object that is driven, and is no signal of the device, changes how the device works. */
static sgc_cell with_driven_settings(const joining *self, const sgc_linear_site *site, sgc_cell cell)
{
    sgc_error reason;
    sgc_error_set(&reason, "%s is not linear: one of its settings is driven by a signal", site->place);
    for (const sgc_linear_object *each = site->objects; each != site->objects + site->object_count; each++) {
        if (each->written == SGC_NO_CELL || each->taken || each->written == cell)
            continue;
        sgc_cell doubt = sgc_network_opaque(self->network, site->clocks[0], &each->written, 1, 0, reason.message);
        const sgc_assignment *only = sgc_only_assignment(self->network, cell);
        cell = sgc_network_sum(self->network, only ? only->clock : site->clocks[0], SGC_FORM({1, cell}, {1, doubt}));
    }
    return cell;
}

static bool is_wanted(const joining *self, const sgc_part *part, size_t output)
{
    const sgc_point *to = &self->model->to_point;
    const sgc_signal *signal = part->outputs.at[output];
    if (part->key.member != to->member || to->kind == SGC_POINT_INPUT || sgc_same_point(to, &self->model->from_point))
        return false;
    if (to->kind == SGC_POINT_OBJECT)
        return signal->is_object && signal->handle == to->index;
    size_t inputs = sgc_model_describe(sgc_graph_member(self->graph, part->key)->model)->input_count;
    return part->filtered ? part->filtered == 1 + inputs + to->index : output == to->index;
}

/* A model without feedthrough shows its outputs before any other steps, so announce() has made their cells already. */
static void add_outputs(const joining *self, const sgc_part *part, sgc_linear_site *site)
{
    size_t first = self->first_cells[index_of(self->graph, part)];
    for (size_t i = 0; i < part->outputs.count; i++) {
        const sgc_signal *signal = part->outputs.at[i];
        sgc_cell cell = with_driven_settings(
            self, site, signal->is_object ? read_object(self, part, site, signal->handle) : site->out[i]);
        if (!self->network->failed && self->network->cells[cell].kind == SGC_SIGNAL_HELD &&
            !sgc_only_assignment(self->network, cell))
            cell = sgc_network_sum(self->network, site->clocks[0], SGC_FORM({1, cell}));
        bool announced = part->kind == SGC_CLOCKED && part->model->delayed;
        sgc_network_define(self->network, (sgc_cell)(first + i + (announced ? part->outputs.count : 0)),
                           SGC_FORM({1, cell}));
        if (is_wanted(self, part, i))
            self->model->to = announced ? (sgc_cell)(first + i) : cell;
    }
}

/* A part of a device that is `filtered` is the analog filter at one of its terminals. */
static void name_part(const joining *self, const sgc_part *part, sgc_cell first)
{
    const sgc_model *model = sgc_graph_member(self->graph, part->key)->model;
    const sgc_model_info *info = sgc_model_describe(model);
    sgc_stage_label label = {sgc_member_label(self->graph, part->key.member), info->name, 0, sgc_is_device(model)};
    if (sgc_is_program(model))
        label.type = "own code";
    char name[LONGEST_PLACE];
    if (part->filtered) {
        size_t port = part->filtered - 1;
        snprintf(name, sizeof name, "%s.%s", label.name,
                 port < info->input_count ? info->inputs[port].name : info->outputs[port - info->input_count].name);
        label = (sgc_stage_label){.name = name, .type = "analog filter"};
    } else {
        label.bits = sgc_model_bits(part->model);
    }
    sgc_network_name_cells(self->network, first, label);
}

static bool add_part(const joining *self, const sgc_part *part)
{
    const sgc_cell first = (sgc_cell)self->network->cell_count;
    sgc_clock clocks[SGC_MOST_CLOCKS];
    sgc_cell out[SGC_MOST_PORTS], *in = sgc_allocate(part->inputs.count, sizeof *in, self->error);
    sgc_linear_site site = {self->network,
                            sgc_member_label(self->graph, part->key.member),
                            clocks,
                            in,
                            out,
                            sgc_allocate(part->inputs.count + part->outputs.count, sizeof *site.objects, self->error),
                            0};
    find_clocks(self->graph, part, clocks);
    bool added = in && site.objects && add_inputs(self, part, clocks, in);
    if (added) {
        list_objects(part, &site);
        added = sgc_model_linearise(part->model, &site, self->error) || SGC_FAIL_AT(self->error, "%s", site.place);
    }
    if (added) {
        add_outputs(self, part, &site);
        name_part(self, part, first);
    }
    free(in);
    free(site.objects);
    return added;
}

/* Its cells are the outputs, which it assigns first in each tick, and then those that it will have at the next. */
static void announce(const joining *self, const sgc_part *part)
{
    sgc_clock clocks[SGC_MOST_CLOCKS];
    find_clocks(self->graph, part, clocks);
    sgc_cell first = (sgc_cell)self->network->cell_count;
    for (size_t i = 0; i < part->outputs.count; i++)
        (void)sgc_network_held(self->network);
    for (size_t i = 0; i < part->outputs.count; i++)
        sgc_network_assign(self->network, clocks[0], first + (sgc_cell)i,
                           SGC_FORM({1, sgc_network_analog(self->network)}));
}

static bool stands_for_its_copies(const sgc_graph *graph, size_t index)
{
    return graph->parts.at[index]->model && index_of(graph, graph->parts.at[index]) == index;
}

static void make_signals(const joining *self)
{
    const sgc_graph *graph = self->graph;
    for (size_t i = 0; i < graph->parts.count; i++) {
        const sgc_part *part = graph->parts.at[i];
        self->first_cells[i] = self->network->cell_count;
        if (part->kind == SGC_CLOCKED && part->model->delayed)
            announce(self, part);
        else
            for (size_t k = 0; stands_for_its_copies(graph, i) && k < part->outputs.count; k++)
                (void)sgc_network_analog(self->network);
    }
}

/* The clocked parts go in the order in which the engine steps them. A terminal's filter comes after its device, and so
 * has the last word on which cell that terminal is.
 */
static bool add_parts(const joining *self)
{
    const sgc_graph *graph = self->graph;
    make_signals(self);
    bool added = sgc_network_check(self->network, self->error);
    for (size_t i = 0; added && i < graph->clocked.count; i++)
        added = add_part(self, graph->clocked.at[i]);
    for (size_t i = 0; added && i < graph->parts.count; i++)
        if (graph->parts.at[i]->kind != SGC_CLOCKED && stands_for_its_copies(graph, i))
            added = add_part(self, graph->parts.at[i]);
    return added && sgc_network_check(self->network, self->error);
}

bool sgc_join_graph(sgc_linear_model *model, sgc_graph *graph, double rest_s, sgc_error *error)
{
    sgc_network_free(model->network);
    model->network = sgc_network_new(error);
    joining self = {model, model->network, graph, rest_s, sgc_allocate(graph->parts.count, sizeof(size_t), error),
                    error};
    bool joined = model->network && self.first_cells && add_parts(&self);
    free(self.first_cells);
    if (!joined)
        return false;
    model->sampled_to = sgc_only_assignment(model->network, model->to)
                            ? model->to
                            : sgc_network_sum(model->network, row_clock(graph), SGC_FORM({1, model->to}));
    return sgc_network_check(model->network, error);
}

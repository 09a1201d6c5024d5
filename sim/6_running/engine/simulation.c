/* A graph's rows: what is probed, and when. */
#include "6_running/engine/simulation.h"

#include "1_base/number.h"
#include "1_base/ratio.h"
#include "2_files/frames/log_hints.h"
#include "4_models/programs/twin.h"
#include "5_scenarios/graph/dependence.h"
#include "6_running/bus/bus.h"
#include "6_running/engine/graph.h"

#include <math.h>
#include <stdlib.h>

/* One of the four. */
typedef struct {
    const sgc_signal *signal;
    sgc_junction *junction;
    const sgc_model *device;
    const sgc_bus *bus;
    uint32_t handle;    /* of the device's object, or the bus's counter */
    char *unreferenced; /* in the twin: what it depends on that has no reference, or NULL */
    const char *cause;  /* why not, if that is a program */
    sgc_point point;
} probe;

struct sgc_simulation {
    sgc_graph graph;
    sgc_simulation_info info;
    probe *probes; /* for each point, one in each copy */
    size_t probe_count;
    sgc_port *columns;
    double *row;
    uint64_t row_count;
    sgc_time row_time, end;
    sgc_wires wires;               /* if there is a twin */
    bool lacking[SGC_MOST_MODELS]; /* the members that have no reference there */
    const char *causes[SGC_MOST_MODELS];
    bool has_program_twin; /* which may lose its reference at any tick */
    bool ended;
    sgc_notes model_notes, unexercised;
    sgc_notes notes;
};

static bool add_column(sgc_simulation *simulation, sgc_port column, const char *suffix, sgc_error *error)
{
    if (!sgc_grow(&simulation->columns, simulation->info.column_count, sizeof column, error))
        return false;
    column.name = sgc_format_text(error, "%s%s", column.name, suffix);
    simulation->columns[simulation->info.column_count++] = column;
    simulation->info.columns = simulation->columns;
    return column.name != NULL;
}

static bool attach_probe(sgc_simulation *simulation, const char *name, sgc_key key, const sgc_point *point,
                         sgc_error *error)
{
    sgc_graph *graph = &simulation->graph;
    if (!sgc_grow(&simulation->probes, simulation->probe_count, sizeof *simulation->probes, error))
        return false;
    probe *added = &simulation->probes[simulation->probe_count++];
    if (sgc_counts_frames(name)) {
        sgc_bus *bus = graph->buses[key.copy];
        *added = (probe){.bus = bus, .handle = bus ? (uint32_t)bus->counter_count : 0};
        return bus ? sgc_bus_count(bus, name, error)
                   : SGC_FAIL(error, "%s: no device has a node number, so there is no bus", name);
    }
    if (point->kind == SGC_POINT_OUTPUT)
        return (added->signal = sgc_graph_signal(graph, key, point, error)) != NULL;
    if (point->kind == SGC_POINT_INPUT)
        return (added->junction = sgc_graph_junction(graph, key, point, error)) != NULL;
    *added = (probe){.device = sgc_graph_member(graph, key)->model, .handle = point->index};
    return true;
}

static char *name_member(const sgc_member *member, sgc_error *error)
{
    const char *type = sgc_model_describe(member->model)->name;
    return *member->name ? sgc_format_text(error, "%s (%s)", member->name, type) : sgc_copy_text(type, error);
}

/* Tells whether there is a new one. */
static bool mark_lacking(sgc_simulation *simulation)
{
    const sgc_graph *graph = &simulation->graph;
    bool found = false;
    simulation->has_program_twin = false;
    for (size_t i = 0; i < graph->parts.count; i++) {
        const sgc_model *model = graph->parts.at[i]->model;
        sgc_key key = graph->parts.at[i]->key;
        if (!model || key.copy != 1 || simulation->lacking[key.member] || sgc_has_reference(model))
            continue;
        simulation->causes[key.member] = sgc_is_program(model) ? sgc_program_lacks_reference(model) : NULL;
        if (sgc_is_program(model) && !simulation->causes[key.member])
            simulation->has_program_twin = true;
        else
            found = simulation->lacking[key.member] = true;
    }
    return found;
}

static bool check_reference(sgc_simulation *simulation, probe *twin, const char *name, sgc_error *error)
{
    const sgc_scenario *scenario = simulation->graph.scenario;
    size_t member =
        sgc_find_unreferenced(scenario, &simulation->wires, twin->bus ? NULL : &twin->point, simulation->lacking);
    const sgc_model *device = twin->device;
    if (member < scenario->member_count) {
        twin->unreferenced = name_member(&scenario->members[member], error);
        twin->cause = simulation->causes[member];
    } else if (device && !device->descriptor->device.objects->has_reference(device, twin->handle)) {
        twin->unreferenced = sgc_format_text(error, "this object of %s", sgc_model_describe(device)->name);
    } else {
        return true;
    }
    if (twin->unreferenced)
        sgc_note(&simulation->model_notes, "There is no reference for %s, since %s has none in floating point%s%s.",
                 name, twin->unreferenced, twin->cause ? ": " : "", twin->cause ? twin->cause : "");
    return twin->unreferenced != NULL;
}

/* A probe and its twin have three columns. */
static bool check_references_again(sgc_simulation *simulation, sgc_error *error)
{
    if (!simulation->has_program_twin || !mark_lacking(simulation))
        return true;
    for (size_t i = 1; i < simulation->probe_count; i += 2)
        if (!simulation->probes[i].unreferenced &&
            !check_reference(simulation, &simulation->probes[i], simulation->columns[i / 2 * 3].name, error))
            return false;
    return true;
}

static bool add_probe(sgc_simulation *simulation, const char *name, sgc_error *error)
{
    const sgc_graph *graph = &simulation->graph;
    sgc_point point;
    if (!sgc_scenario_probed_point(graph->scenario, name, &point, error))
        return false;
    for (size_t copy = 0; copy < graph->copies; copy++)
        if (!attach_probe(simulation, name, (sgc_key){copy, point.member, {0, 1}}, &point, error))
            return false;
    probe *last = &simulation->probes[simulation->probe_count - 1];
    last->point = point;
    if (graph->copies == 2 && !check_reference(simulation, last, name, error))
        return false;
    sgc_port real = {name, point.port.unit, false, -INFINITY, INFINITY};
    point.port.name = name;
    return add_column(simulation, graph->variants[0] == SGC_FIXED ? point.port : real, "", error) &&
           (graph->copies == 1 ||
            (add_column(simulation, real, "_ref", error) && add_column(simulation, real, "_error", error)));
}

/* A device without outputs shows its inputs' values. */
static void name_outputs(const sgc_member *member, sgc_texts *names)
{
    const sgc_model_info *info = sgc_model_describe(member->model);
    const sgc_descriptor *descriptor = member->model->descriptor;
    bool values = !info->output_count && descriptor->device.input_channel;
    for (size_t i = 0; i < (values ? info->input_count : info->output_count); i++) {
        const char *point = values ? descriptor->device.input_channel(member->model, i).value : info->outputs[i].name;
        sgc_texts_add(names, "%s%s%s", member->name, *member->name ? "." : "", point);
    }
}

void sgc_name_probes(const sgc_scenario *scenario, const char *const *given, size_t count, sgc_texts *names)
{
    for (size_t i = 0; i < count; i++)
        sgc_texts_add(names, "%s", given[i]);
    for (size_t i = 0; !count && i < scenario->probe_count; i++)
        sgc_texts_add(names, "%s", scenario->probes[i].text);
    for (size_t i = 0; !count && !scenario->probe_count && i < scenario->member_count; i++)
        name_outputs(&scenario->members[i], names);
}

static bool add_probes(sgc_simulation *simulation, const sgc_simulation_options *options, sgc_error *error)
{
    for (size_t i = 0; i < options->probe_count; i++)
        if (!options->probes[i])
            return SGC_FAIL(error, "the options of a simulation lack probes[%zu]", i);
    sgc_texts names = {0};
    sgc_name_probes(simulation->graph.scenario, options->probes, options->probe_count, &names);
    bool added = sgc_texts_check(&names, error);
    for (size_t i = 0; added && i < names.count; i++)
        added = add_probe(simulation, names.items[i], error);
    sgc_texts_clear(&names);
    return added && (simulation->row = sgc_allocate(simulation->info.column_count, sizeof(double), error));
}

static sgc_ratio rows_of(const sgc_part *part, bool sparse)
{
    int64_t hz = part->model->descriptor->device.row_rate_hz;
    return sparse && hz ? (sgc_ratio){hz, 1} : sgc_model_rate(part->model);
}

/* That of the fastest clocked model, or if all are continuous, of the fastest of those. */
static sgc_ratio row_rate(const sgc_graph *graph, bool sparse)
{
    if (graph->scenario->rate.den)
        return graph->scenario->rate;
    const sgc_part *best = graph->parts.at[0];
    for (size_t i = 1; i < graph->scenario->member_count; i++) {
        const sgc_part *part = graph->parts.at[i];
        int rank = (part->kind == SGC_CLOCKED) - (best->kind == SGC_CLOCKED);
        if (rank > 0 || (rank == 0 && sgc_ratio_value(rows_of(part, sparse)) > sgc_ratio_value(rows_of(best, sparse))))
            best = part;
    }
    return rows_of(best, sparse);
}

static bool check_feed_is_used(const sgc_graph *graph, sgc_error *error)
{
    const char *feed = graph->scenario->feed;
    for (size_t i = 0; feed && i < graph->junctions.count; i++)
        if (graph->junctions.at[i]->fed)
            return true;
    return !feed || SGC_FAIL(error,
                             "%s: no column has the name of an input that lacks a source; pick one with "
                             "`sgc_scenario_set` PORT=@FILE#COLUMN",
                             feed);
}

static void note_models(sgc_simulation *simulation)
{
    const sgc_graph *graph = &simulation->graph;
    for (size_t i = 0; i < graph->parts.count; i++) {
        const sgc_model *model = graph->parts.at[i]->model;
        if (model && model->descriptor->behaviour.notes)
            model->descriptor->behaviour.notes(model, &simulation->model_notes);
    }
}

static bool start(sgc_simulation *simulation, const sgc_simulation_options *options, sgc_error *error)
{
    sgc_graph *graph = &simulation->graph;
    const sgc_scenario *scenario = graph->scenario;
    if (!scenario || (options->probe_count && !options->probes) || (options->input_count && !options->inputs))
        return SGC_FAIL(error, "a simulation needs a scenario, and a list for a count of probes or inputs");
    graph->variants[0] = options->variant;
    graph->variants[1] = SGC_REFERENCE;
    graph->copies = options->reference ? 2 : 1;
    graph->sources.hints = sgc_after_log_hints(scenario->hints);
    graph->sources.scale = scenario->scale;
    for (size_t i = 0; i < options->input_count; i++)
        if (!sgc_graph_add_caller_input(graph, options->inputs[i], error))
            return false;
    if (!sgc_graph_build(graph, error) || !sgc_graph_connect(graph, error) ||
        (options->reference && !sgc_scenario_wires(scenario, &simulation->wires, error)))
        return false;
    (void)mark_lacking(simulation);
    if (!add_probes(simulation, options, error) || !sgc_graph_wire(graph, error) || !check_feed_is_used(graph, error))
        return false;
    note_models(simulation);
    simulation->info.rate = row_rate(graph, options->sparse && !graph->sources.feed_count);
    simulation->info.duration_s = scenario->duration.den ? sgc_ratio_value(scenario->duration) : 0;
    simulation->info.endless = !scenario->duration.den && !graph->sources.feed_count;
    simulation->info.has_bus = graph->buses[0] != NULL;
    simulation->end = SGC_NEVER;
    return sgc_graph_set_time(graph, simulation->info.rate, error) && sgc_graph_order(graph, error) &&
           sgc_graph_form_islands(graph, error) &&
           (!scenario->duration.den || sgc_time_of(graph, scenario->duration, &simulation->end, error));
}

sgc_simulation *sgc_simulation_new(const sgc_scenario *scenario, const sgc_simulation_options *options,
                                   sgc_error *error)
{
    sgc_simulation *simulation = sgc_allocate(1, sizeof *simulation, error);
    if (!simulation)
        return NULL;
    simulation->graph.scenario = scenario;
    if (start(simulation, options ? options : &(sgc_simulation_options){0}, error))
        return simulation;
    sgc_simulation_free(simulation);
    return NULL;
}

void sgc_simulation_free(sgc_simulation *simulation)
{
    if (!simulation)
        return;
    sgc_graph_clear(&simulation->graph);
    for (size_t i = 0; i < simulation->info.column_count; i++)
        free((char *)simulation->columns[i].name);
    for (size_t i = 0; i < simulation->probe_count; i++)
        free(simulation->probes[i].unreferenced);
    sgc_notes_clear(&simulation->notes);
    sgc_notes_clear(&simulation->model_notes);
    sgc_notes_clear(&simulation->unexercised);
    free(simulation->wires.each);
    free(simulation->columns);
    free(simulation->probes);
    free(simulation->row);
    free(simulation);
}

const sgc_simulation_info *sgc_simulation_describe(const sgc_simulation *simulation)
{
    return &simulation->info;
}

sgc_graph *sgc_simulation_graph(sgc_simulation *simulation)
{
    return &simulation->graph;
}

/* An input that is sampled shows its last sample. */
static double read_probe(sgc_graph *graph, const probe *which, sgc_error *error)
{
    if (which->signal)
        return sgc_signal_value(graph, which->signal);
    if (which->bus)
        return which->bus->counters[which->handle].count;
    if (which->device)
        return which->device->descriptor->device.objects->read(which->device, which->handle);
    bool read = !which->junction->continuous || sgc_junction_sample(graph, which->junction, error) == SGC_MORE;
    return read ? which->junction->value : NAN;
}

static bool fill_row(sgc_simulation *simulation, double t, sgc_error *error)
{
    if (!check_references_again(simulation, error))
        return false;
    double *cell = simulation->row;
    for (size_t i = 0; i < simulation->probe_count; i++) {
        *cell = read_probe(&simulation->graph, &simulation->probes[i], error);
        if (!isfinite(*cell))
            return SGC_FAIL(error, "%s has grown past all bounds at t = %s s; is a plant or the loop unstable?",
                            simulation->columns[cell - simulation->row].name, SGC_NUMBER(t));
        if (simulation->probes[i].unreferenced)
            *cell = NAN;
        cell++;
        if (simulation->graph.copies == 2 && i % 2 == 1) {
            *cell = cell[-2] - cell[-1];
            cell++;
        }
    }
    return true;
}

static double time_of_row(const sgc_simulation *simulation, uint64_t row)
{
    return (double)row * (double)simulation->info.rate.den / (double)simulation->info.rate.num;
}

static sgc_next end_run(sgc_simulation *simulation)
{
    if (!simulation->ended) {
        double last_s = time_of_row(simulation, simulation->row_count ? simulation->row_count - 1 : 0);
        sgc_graph_note_unexercised(&simulation->graph, last_s, &simulation->unexercised);
    }
    simulation->ended = true;
    return SGC_END;
}

void sgc_simulation_forgo(sgc_simulation *simulation)
{
    sgc_time period = simulation->graph.row_period;
    simulation->row_count = (uint64_t)((simulation->end + period - 1) / period);
    simulation->row_time = simulation->end = 0;
    (void)end_run(simulation);
}

sgc_next sgc_simulation_next(sgc_simulation *simulation, double *t, const double **row, sgc_error *error)
{
    *t = time_of_row(simulation, simulation->row_count);
    if (simulation->row_time >= simulation->end || simulation->graph.sources.ended)
        return end_run(simulation);
    if (simulation->row_time >= SGC_NEVER / 2) {
        sgc_error_set(error, "with these clocks, exact time ends after %s s", SGC_NUMBER(*t));
        return SGC_FAILED;
    }
    sgc_next next = sgc_graph_run_until(&simulation->graph, simulation->row_time, error);
    if (next != SGC_MORE)
        return next == SGC_END ? end_run(simulation) : next;
    simulation->row_count++;
    simulation->row_time += simulation->graph.row_period;
    *row = simulation->row;
    return fill_row(simulation, *t, error) ? SGC_MORE : SGC_FAILED;
}

/* To the nearest unit, so that a tick's time as a double is that tick. */
static bool find_time(const sgc_graph *graph, double t, sgc_time *time, sgc_error *error)
{
    double units = t * (double)graph->base;
    if (!(units >= 0 && units < (double)(SGC_NEVER >> 1)))
        return SGC_FAIL(error, "%s s is no time that this run can reach", SGC_NUMBER(t));
    *time = llround(units);
    return *time >= graph->now || SGC_FAIL(error, "%s s has passed; the run is at %s s", SGC_NUMBER(t),
                                           SGC_NUMBER(sgc_seconds(graph, graph->now)));
}

sgc_next sgc_simulation_advance(sgc_simulation *simulation, double t, const double **row, sgc_error *error)
{
    sgc_graph *graph = &simulation->graph;
    sgc_time time;
    if (!find_time(graph, t, &time, error))
        return SGC_FAILED;
    sgc_next next = SGC_END;
    if (!graph->sources.ended)
        next = sgc_graph_pause_at(graph, time < simulation->end ? time : simulation->end, error);
    if (simulation->row_time < graph->now) {
        simulation->row_count = (uint64_t)((graph->now + graph->row_period - 1) / graph->row_period);
        simulation->row_time = (sgc_time)simulation->row_count * graph->row_period;
    }
    if (next == SGC_END || (next == SGC_MORE && time > simulation->end))
        return end_run(simulation);
    if (row)
        *row = simulation->row;
    return next == SGC_MORE && (!row || fill_row(simulation, t, error)) ? SGC_MORE : SGC_FAILED;
}

/* Before the first instant there is no time at which anything could be set. */
static const sgc_caller_input *reach_input(sgc_graph *graph, size_t index, sgc_error *error)
{
    if (index >= graph->caller_input_count) {
        sgc_error_set(error, "there is no input %zu; the options named %zu", index, graph->caller_input_count);
        return NULL;
    }
    return graph->now >= 0 || sgc_graph_pause_at(graph, 0, error) == SGC_MORE ? &graph->caller_inputs[index] : NULL;
}

bool sgc_simulation_set_input(sgc_simulation *simulation, size_t index, double value, sgc_error *error)
{
    const sgc_caller_input *input = reach_input(&simulation->graph, index, error);
    return input && sgc_caller_input_set(&simulation->graph, input, value, error);
}

bool sgc_simulation_set_tone(sgc_simulation *simulation, size_t index, sgc_tone tone, sgc_error *error)
{
    const sgc_caller_input *input = reach_input(&simulation->graph, index, error);
    return input && sgc_caller_input_set_tone(&simulation->graph, input, tone, error);
}

void sgc_simulation_listen(sgc_simulation *simulation, sgc_frame_listener listener, void *context)
{
    sgc_bus *bus = simulation->graph.buses[0];
    if (!bus)
        return;
    bus->listener = listener;
    bus->context = context;
}

sgc_next sgc_simulation_send(sgc_simulation *simulation, double t, const sgc_frame *frame, int sender, sgc_error *error)
{
    return sgc_graph_send(&simulation->graph, t, frame, sender, error);
}

static void note_clipping(const sgc_graph *graph, sgc_notes *notes)
{
    for (size_t i = 0; i < graph->junctions.count; i++) {
        const sgc_junction *junction = graph->junctions.at[i];
        const sgc_port *port = &junction->point.port;
        if (junction->clipped && junction->key.copy == 0)
            sgc_note(notes, "%s.%s was driven past %s..%s, and saturated %llu times.",
                     sgc_member_label(graph, junction->key.member), port->name, SGC_NUMBER(port->min),
                     SGC_NUMBER(port->max), (unsigned long long)junction->clipped);
    }
}

const char *sgc_simulation_lacks_reference(const sgc_simulation *simulation, size_t index)
{
    return simulation->graph.copies == 2 ? simulation->probes[2 * index + 1].unreferenced : NULL;
}

const char *sgc_simulation_why_unreferenced(const sgc_simulation *simulation, size_t index)
{
    return simulation->graph.copies == 2 ? simulation->probes[2 * index + 1].cause : NULL;
}

void sgc_simulation_run_own_code(sgc_simulation *simulation)
{
    for (size_t i = 0; i < simulation->graph.parts.count; i++) {
        sgc_model *model = simulation->graph.parts.at[i]->model;
        if (model && sgc_is_program(model))
            sgc_program_forgo_reference(model, "its code is being measured");
    }
}

const char *sgc_simulation_remark(sgc_simulation *simulation, size_t index)
{
    sgc_notes *notes = &simulation->notes;
    sgc_notes_restart(notes);
    sgc_note_all(notes, &simulation->model_notes);
    sgc_sources_notes(&simulation->graph.sources, notes);
    note_clipping(&simulation->graph, notes);
    sgc_graph_bus_notes(&simulation->graph, notes);
    return sgc_notes_at(notes, index);
}

const sgc_notes *sgc_simulation_unexercised(const sgc_simulation *simulation)
{
    return &simulation->unexercised;
}

const char *sgc_simulation_note(sgc_simulation *simulation, size_t index)
{
    const char *remark = sgc_simulation_remark(simulation, index);
    if (remark)
        return remark;
    index -= simulation->notes.count;
    return sgc_notes_at(&simulation->unexercised, index);
}

/* Setting up an injection: its points, its clock, its operating point and its amplitude. */
#include "7_analyses/response/injection.h"

#include "1_base/number.h"
#include "1_base/progress.h"
#include "1_base/ratio.h"
#include "1_base/units.h"
#include "3_math/network/loop.h"
#include "3_math/network/reach.h"
#include "4_models/model/rest.h"
#include "4_models/programs/flow_network.h"
#include "6_running/engine/simulation.h"

#include <stdlib.h>
#include <string.h>

static bool refuse_recording(const char *name, sgc_error *error)
{
    return SGC_FAIL(error,
                    "%s: a response is measured in many runs of its own length, which a recording cannot "
                    "drive; put a constant in its place with `sgc_scenario_set`",
                    name);
}

static bool refuse_recordings(const sgc_scenario *scenario, sgc_error *error)
{
    for (const sgc_action *at = scenario->actions; at != scenario->actions + scenario->action_count; at++)
        if (at->kind != SGC_ACT_SET && strchr(at->value, '@'))
            return refuse_recording(at->key, error) || SGC_FAIL_AT_PLACE(error, at->place);
    return !scenario->feed || refuse_recording(scenario->feed, error);
}

sgc_simulation *sgc_injection_run(const sgc_injection *bench, sgc_simulation_options options, sgc_ratio rate,
                                  sgc_error *error)
{
    const sgc_resting_inputs *inputs = &bench->model.inputs;
    options.inputs = (const char *const *)inputs->names;
    options.input_count = inputs->count;
    bench->scenario->rate = rate; /* a simulation reads it only while it is built */
    sgc_simulation *run = sgc_simulation_new(bench->scenario, &options, error);
    if (run && bench->twinless)
        sgc_simulation_run_own_code(run);
    for (size_t i = 0; run && i < inputs->count; i++) {
        if (!sgc_simulation_set_input(run, i, inputs->values[i], error)) {
            sgc_simulation_free(run);
            return NULL;
        }
    }
    return run;
}

static const sgc_model *owner(const sgc_injection *bench, const sgc_point *point)
{
    return bench->scenario->members[point->member].model;
}

/* A terminal with no filter between it and the converter. */
static bool is_bare(const sgc_model *device, const sgc_point *point)
{
    size_t port = point->index + (point->kind == SGC_POINT_OUTPUT ? device->descriptor->info.input_count : 0);
    sgc_model *filter = NULL;
    sgc_error unused; /* a simulation reports it */
    bool bare = device->descriptor->device.port_filter(device, port, &filter, &unused) && !filter;
    sgc_model_free(filter);
    return bare;
}

/* A port of a clocked block; a device's value of an input, or an input that shows only its last sample. Around a loop
 * also what a device holds from tick to tick, since that hold is no part of what was injected.
 */
static bool is_sampled(const sgc_injection *bench, const sgc_point *point)
{
    const sgc_model *model = owner(bench, point);
    sgc_ratio clocks[SGC_MOST_CLOCKS];
    if (!sgc_is_device(model))
        return !sgc_is_continuous(model);
    if (point->kind == SGC_POINT_INPUT)
        return is_bare(model, point);
    if (point->kind == SGC_POINT_OUTPUT)
        return bench->loop && sgc_model_clocks(model, clocks) == 1 && is_bare(model, point);
    if (bench->loop && point == &bench->to.point)
        return true;
    for (uint32_t i = 0; i < model->descriptor->info.input_count; i++) {
        const char *value = sgc_channel_at(model, &(sgc_point){.index = i}).value;
        sgc_point found;
        sgc_error unused;
        if (value && sgc_member_point(bench->scenario, point->member, value, &found, &unused) &&
            found.index == point->index)
            return true;
    }
    return false;
}

/* At any amplitude, and through all of the scenario's changes. */
static bool keeps_reference(const sgc_scenario *scenario, size_t member)
{
    const sgc_model *model = scenario->members[member].model;
    if (!sgc_is_program(model))
        return sgc_has_reference(model);
    for (const sgc_action *at = scenario->actions; at != scenario->actions + scenario->action_count; at++)
        if (at->kind == SGC_ACT_SET && at->member == member)
            return false;
    sgc_error unused; /* a simulation reports it */
    sgc_model *twin = sgc_model_twin(model, SGC_REFERENCE, &unused);
    bool keeps = twin && sgc_program_follows_reference(twin);
    sgc_model_free(twin);
    return keeps;
}

static void survey_clocks(sgc_injection *bench)
{
    bench->clock = (sgc_ratio){1, 1};
    for (size_t i = 0; i < bench->scenario->member_count; i++) {
        const sgc_model *model = bench->scenario->members[i].model;
        sgc_ratio clocks[SGC_MOST_CLOCKS];
        for (size_t k = model->linear ? 0 : sgc_model_clocks(model, clocks); k-- > 0;)
            bench->fastest_hz = fmax(bench->fastest_hz, sgc_ratio_value(clocks[k]));
        double hz = sgc_ratio_value(sgc_model_rate(model));
        if (!sgc_is_continuous(model) && (bench->slowest_hz == 0 || hz < bench->slowest_hz)) {
            bench->slowest_hz = hz;
            bench->clock = sgc_model_rate(model);
        }
        bench->twinless = bench->twinless || !keeps_reference(bench->scenario, i);
        bench->dead_time_s += model->dead_time_s;
    }
}

static bool find_cycle(sgc_injection *bench, sgc_error *error)
{
    const sgc_network *network = bench->model.network;
    bool *cone = sgc_network_cone(network, bench->model.to, error);
    for (size_t i = 0; cone && i < network->assignment_count && bench->slowest_hz > 0; i++)
        if (cone[network->assignments[i].cell])
            bench->cycle_s = fmax(bench->cycle_s, sgc_ratio_value(network->assignments[i].clock.period));
    free(cone);
    return cone != NULL;
}

/* A loop that is broken behind a clocked block gets a stimulus that is held like the block's output. What is measured
 * is then the sampled loop's own gain, up to the Nyquist frequency.
 */
static void choose_clock(sgc_injection *bench)
{
    bool loop = bench->loop;
    const sgc_point *from = &bench->from.point, *to = &bench->to.point;
    sgc_point start;
    survey_clocks(bench);
    bench->held = loop && sgc_is_continuous(owner(bench, from)) && sgc_wire_into(bench->scenario, from, &start) &&
                  is_sampled(bench, &start);
    bench->sampled = bench->held || is_sampled(bench, to);
    if (bench->sampled) {
        bench->clock = sgc_model_rate(owner(bench, bench->held ? &start : to));
        bench->sampler_hz = sgc_ratio_value(bench->clock);
    } else if (!loop && from->kind == SGC_POINT_INPUT && !sgc_is_continuous(owner(bench, from))) {
        bench->sampler_hz = sgc_ratio_value(sgc_model_rate(owner(bench, from)));
    }
}

sgc_ratio sgc_injection_rate(const sgc_injection *bench, double hz)
{
    double power = fmin(fmax(ceil(log2(hz / sgc_ratio_value(bench->clock))), -24), 30);
    int64_t factor = INT64_C(1) << (int)fabs(power);
    sgc_ratio rate;
    return sgc_ratio_multiply(bench->clock, power < 0 ? (sgc_ratio){1, factor} : (sgc_ratio){factor, 1}, &rate)
               ? rate
               : bench->clock;
}

enum { WATCHED_ROWS = 1024 };

/* The rows until a signal stays within a thousandth of its swing from where it ends. */
static size_t rows_to_rest(const double *values, size_t count)
{
    double swing = 0;
    for (size_t i = 0; i < count; i++)
        swing = fmax(swing, fabs(values[i] - values[count - 1]));
    size_t moving = count;
    while (moving > 0 && fabs(values[moving - 1] - values[count - 1]) <= 1e-3 * swing)
        moving--;
    return moving;
}

static double last_change_s(const sgc_scenario *scenario)
{
    double last_s = 0;
    for (size_t i = 0; i < scenario->action_count; i++)
        last_s = fmax(last_s, sgc_ratio_value(scenario->actions[i].time));
    return last_s;
}

double sgc_injection_resting_s(const sgc_injection *bench)
{
    double last_s = last_change_s(bench->scenario), end_s = bench->duration_s;
    if (end_s <= last_s && (bench->settling_s == 0 || sgc_has_waveforms(bench->scenario)))
        end_s = last_s + fmin(10, 1e5 / fmax(bench->fastest_hz, 1));
    return fmax(end_s, last_s + 1.5 * bench->settling_s);
}

/* Runs the reference for so long, and tells until when either point has moved. */
static bool watch_rest(sgc_injection *bench, double end_s, double *moving_s, sgc_error *error)
{
    double t = 0, watched[2][WATCHED_ROWS] = {{0}};
    sgc_ratio rate = sgc_injection_rate(bench, WATCHED_ROWS / 2.0 / end_s);
    const char *probes[] = {bench->from.name, bench->to.name};
    sgc_simulation_options options = {.probes = probes, .probe_count = 2, .variant = SGC_REFERENCE};
    sgc_simulation *run = sgc_injection_run(bench, options, rate, error);
    size_t count = 0;
    bool running = run != NULL;
    for (const double *row; running && count < WATCHED_ROWS && t < end_s; count++) {
        running = sgc_simulation_next(run, &t, &row, error) == SGC_MORE;
        for (size_t k = 0; running && k < 2; k++)
            watched[k][count] = row[k];
        sgc_progress_tell("Running to the operating point", t / end_s);
    }
    sgc_simulation_free(run);
    *moving_s =
        fmax((double)rows_to_rest(watched[0], count), (double)rows_to_rest(watched[1], count)) / sgc_ratio_value(rate);
    bench->rest = watched[0][count ? count - 1 : 0];
    return running;
}

/* Where the scenario comes to rest after its last change, or else where it ends. One that is known to settle may take
 * longer than its modes tell, as it starts at a limit, so it gets more time.
 */
bool sgc_injection_find_rest(sgc_injection *bench, sgc_response_path *path, sgc_error *error)
{
    enum { MOST_DOUBLINGS = 4 };
    if (!refuse_recordings(bench->scenario, error))
        return false;
    double last_s = last_change_s(bench->scenario), end_s = sgc_injection_resting_s(bench), moving_s;
    bool must_rest = bench->settles && !sgc_notes_at(&bench->model.swinging, 0) && !bench->twinless;
    for (int doublings = 0;; doublings++) {
        if (!watch_rest(bench, end_s, &moving_s, error))
            return false;
        if (!must_rest || moving_s <= end_s - bench->settling_s / 4)
            break;
        if (doublings == MOST_DOUBLINGS) {
            sgc_path_note(path,
                          "After %s s the scenario has not come to rest, so the run may differ from the linear model.",
                          SGC_NUMBER(end_s));
            break;
        }
        end_s += ldexp(bench->settling_s, doublings + 1);
    }
    bench->rested = true;
    double ticks = ceil(fmax(last_s, moving_s) * sgc_ratio_value(bench->clock));
    bench->start_s = (ticks + (bench->slowest_hz > 0)) / sgc_ratio_value(bench->clock);
    return true;
}

/* The room that the point has, or that the wire into it has. */
static double room_of(const sgc_injection *bench, bool both_ways)
{
    const sgc_point *from = &bench->from.point;
    sgc_input_channel channel = sgc_channel_at(owner(bench, from), from);
    sgc_port port = from->port;
    sgc_point start;
    if (channel.value) {
        port.min = channel.low;
        port.max = channel.high;
    } else if (!isfinite(port.max - port.min) && sgc_wire_into(bench->scenario, from, &start)) {
        port = start.port;
    }
    return fmin(port.max - bench->rest, both_ways ? bench->rest - port.min : (port.max - port.min) / 2);
}

/* A user's firmware declares how wide its signals are. All of an int32 may say nothing, and is taken at its word only
 * where a reference would show the limits.
 */
static double largest_usual_amplitude(const sgc_injection *bench)
{
    const sgc_port *port = &bench->from.point.port;
    bool declared = port->max - port->min < UINT32_MAX || !bench->twinless;
    return sgc_is_program(owner(bench, &bench->from.point)) && declared ? INFINITY : SGC_LARGEST_USUAL_AMPLITUDE;
}

/* Half the room; or else a quarter of the point's value, and at least 1. */
bool sgc_injection_choose_amplitude(sgc_injection *bench, const char *text, bool both_ways, sgc_error *error)
{
    sgc_port port = bench->from.point.port;
    port.name = bench->from.name;
    if (text)
        return sgc_read_amplitude(text, &port, bench->rest, both_ways, &bench->amplitude, error);
    double room = room_of(bench, both_ways);
    bench->unbounded = !(isfinite(room) && room > 0);
    bench->amplitude =
        sgc_tidy_amplitude(port.integer, bench->unbounded ? fmax(fabs(bench->rest) / 4, 1)
                                                          : fmin(room / 2, largest_usual_amplitude(bench)));
    return true;
}

void sgc_note_limit_at_rest(const sgc_injection *bench, sgc_response_path *path)
{
    sgc_path_note(path, "%s rests at %s, where a limit cuts off half of each sine; move it with `sgc_scenario_set`.",
                  bench->from.name, SGC_NUMBER(bench->rest));
}

bool sgc_injection_refuse_silence(const sgc_injection *bench, sgc_error *error)
{
    return SGC_FAIL(error,
                    "%s does not move when %s does; is the path switched on and clear of its limits, and is the "
                    "amplitude enough?",
                    bench->to.name, bench->from.name);
}

/* A device's value of an input has no unit of its own where other objects set its scale. */
static const char *unit_of(const sgc_injection *bench, const sgc_point *point)
{
    return !*point->port.unit && point->kind == SGC_POINT_OBJECT && point->port.integer && is_sampled(bench, point)
               ? "counts"
               : point->port.unit;
}

static bool check_in_loop(const sgc_injection *bench, sgc_error *error)
{
    bool found;
    return sgc_network_has_loop(bench->model.network, bench->model.from, &found, error) &&
           (found ||
            SGC_FAIL(error, "%s lies in no loop; name an input that a wire of the loop drives", bench->from.name));
}

static bool linearise(sgc_injection *bench, sgc_error *error)
{
    sgc_outcome outcome =
        sgc_linearise(&bench->model, bench->scenario, bench->from.name, bench->to.name, &bench->obstacle);
    bench->linearised = outcome == SGC_DECIDED;
    if (outcome == SGC_BROKEN)
        return SGC_FAIL(error, "%s", bench->obstacle.message);
    return find_cycle(bench, error) && (!bench->loop || check_in_loop(bench, error));
}

/* A step that does not fit from the middle of an unsigned input starts from the far end of its range. */
static bool make_room_for_step(sgc_injection *bench, const char *text, sgc_error *error)
{
    const sgc_point *from = &bench->from.point;
    double amplitude, rest = sgc_port_rest(&from->port);
    sgc_error unused; /* sgc_read_amplitude reports it */
    bool in_middle = sgc_is_program(owner(bench, from)) && from->kind == SGC_POINT_INPUT && rest != 0 &&
                     !sgc_scenario_driver(bench->scenario, from);
    if (!in_middle || !text || !sgc_parse_quantity(text, from->port.unit, &amplitude, &unused) ||
        (rest + amplitude >= from->port.min && rest + amplitude <= from->port.max))
        return true;
    char end[16];
    snprintf(end, sizeof end, "%.0f", amplitude > 0 ? from->port.min : from->port.max);
    return sgc_scenario_drive(bench->scenario, bench->from.name, end, error);
}

bool sgc_injection_open(sgc_injection *bench, const sgc_scenario *scenario, const sgc_response_options *options,
                        bool both_ways, sgc_response_path *path, sgc_error *error)
{
    const char *loop = options->loop;
    *bench = (sgc_injection){.loop = loop != NULL, .chosen = options->amplitude != NULL};
    if (loop && (options->from || options->to))
        return SGC_FAIL(error, "a loop begins and ends where it is broken, so it takes no other points");
    if (!scenario->member_count)
        return SGC_FAIL(error, "%s: holds no model", scenario->name);
    bool may_run = !loop || sgc_points_to_measure(options) > 0;
    bench->scenario = !may_run || refuse_recordings(scenario, error) ? sgc_scenario_copy(scenario, error) : NULL;
    const sgc_point *from = &bench->from.point;
    if (!bench->scenario || !sgc_choose_from(bench->scenario, loop ? loop : options->from, &bench->from, error) ||
        !sgc_choose_to(bench->scenario, loop ? loop : options->to, from, &bench->to, error))
        return false;
    path->method = loop ? SGC_OF_OPEN_LOOP : SGC_BY_INJECTION;
    sgc_path_name(path, bench->from.name, unit_of(bench, from), bench->to.name, unit_of(bench, &bench->to.point));
    choose_clock(bench);
    if ((!both_ways && !make_room_for_step(bench, options->amplitude, error)) || !linearise(bench, error))
        return false;
    bench->duration_s = scenario->duration.den ? sgc_ratio_value(scenario->duration) : 0;
    bench->scenario->duration = (sgc_ratio){0, 0};
    return true;
}

void sgc_injection_close(sgc_injection *bench)
{
    sgc_linear_model_clear(&bench->model);
    sgc_scenario_free(bench->scenario);
}

bool sgc_injection_shrink(const sgc_injection *bench, double *amplitude)
{
    if (bench->chosen || *amplitude / 2 < fmax(bench->small, bench->from.point.port.integer))
        return false;
    *amplitude = sgc_half_amplitude(bench, *amplitude);
    return true;
}

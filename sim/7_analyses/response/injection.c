/* Setting up an injection: its points, its clock, its operating point and its amplitude. */
#include "7_analyses/response/injection.h"

#include "1_base/ratio.h"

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

static bool rest_at(sgc_injection *bench, const sgc_point *point, const char *name, double level, sgc_error *error)
{
    if (sgc_scenario_driver(bench->scenario, point))
        return true;
    if (level == 0)
        return sgc_scenario_drive(bench->scenario, name, "0", error);
    size_t index = sgc_same_point(point, &bench->from.point) ? 0 : bench->inputs.count++;
    bench->inputs.names[index] = name;
    bench->inputs.levels[index] = level;
    return true;
}

/* The inputs of a lone model rest at 0, and an open terminal that is to be moved in the middle of its range. */
static bool drive_inputs(sgc_injection *bench, sgc_error *error)
{
    const sgc_scenario *scenario = bench->scenario;
    const sgc_point *from = &bench->from.point;
    bench->inputs.names[bench->inputs.count++] = bench->from.name;
    sgc_input_channel channel = sgc_channel_at(scenario->members[from->member].model, from);
    if (channel.value && !rest_at(bench, from, bench->from.name, (channel.low + channel.high) / 2, error))
        return false;
    const sgc_model_info *info = sgc_model_describe(scenario->members[0].model);
    for (uint32_t i = 0; sgc_scenario_is_lone(scenario) && i < info->input_count; i++) {
        const sgc_port *port = &info->inputs[i];
        sgc_point point = {.kind = SGC_POINT_INPUT, .index = i};
        if (channel.value && sgc_same_point(&point, from))
            continue;
        if (!rest_at(bench, &point, port->name, fmin(fmax(0, port->min), port->max), error))
            return false;
    }
    return true;
}

sgc_simulation *sgc_injection_run(const sgc_injection *bench, sgc_simulation_options options, sgc_ratio rate,
                                  bool stimulated, sgc_error *error)
{
    size_t first = stimulated || bench->inputs.levels[0] != 0 ? 0 : 1;
    options.inputs = bench->inputs.names + first;
    options.input_count = bench->inputs.count - first;
    bench->scenario->rate = rate; /* a simulation reads it only while it is built */
    sgc_simulation *run = sgc_simulation_new(bench->scenario, &options, error);
    for (size_t i = first; run && i < bench->inputs.count; i++) {
        double level = bench->inputs.levels[i];
        if (level != 0 && !sgc_simulation_set_input(run, i - first, level, error)) {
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
        if (model->descriptor->device.longest_cycle_s)
            bench->cycle_s = fmax(bench->cycle_s, model->descriptor->device.longest_cycle_s(model));
        bench->twinless = bench->twinless || !sgc_has_reference(model);
        bench->dead_time_s += model->dead_time_s;
    }
}

static double mean_period_s(const sgc_model *model, const sgc_point *from)
{
    const sgc_descriptor *descriptor = model->descriptor;
    unsigned ticks = from->kind == SGC_POINT_INPUT && descriptor->device.ticks_per_value
                         ? descriptor->device.ticks_per_value(model, from->index)
                         : 1;
    return ticks > 1 ? ticks / sgc_ratio_value(sgc_model_rate(model)) : 0;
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
    bench->mean_s = mean_period_s(owner(bench, from), from);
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

/* Where the scenario comes to rest after its last change, or else where it ends. */
static bool find_operating_point(sgc_injection *bench, sgc_error *error)
{
    sgc_scenario *scenario = bench->scenario;
    double last_s = 0, t = 0, watched[2][WATCHED_ROWS] = {{0}};
    for (size_t i = 0; i < scenario->action_count; i++)
        last_s = fmax(last_s, sgc_ratio_value(scenario->actions[i].time));
    double end_s = scenario->duration.den ? sgc_ratio_value(scenario->duration) : 0;
    if (end_s <= last_s)
        end_s = last_s + fmin(10, 1e5 / fmax(bench->fastest_hz, 1));
    scenario->duration = (sgc_ratio){0, 0};
    sgc_ratio rate = sgc_injection_rate(bench, WATCHED_ROWS / 2.0 / end_s);
    const char *probes[] = {bench->from.name, bench->to.name};
    sgc_simulation_options options = {.probes = probes, .probe_count = 2, .variant = SGC_REFERENCE};
    sgc_simulation *run = sgc_injection_run(bench, options, rate, false, error);
    size_t count = 0;
    bool running = run != NULL;
    for (const double *row; running && count < WATCHED_ROWS && t < end_s; count++) {
        running = sgc_simulation_next(run, &t, &row, error) == SGC_MORE;
        for (size_t k = 0; running && k < 2; k++)
            watched[k][count] = row[k];
    }
    sgc_simulation_free(run);
    double moving = fmax((double)rows_to_rest(watched[0], count), (double)rows_to_rest(watched[1], count));
    double ticks = ceil(fmax(last_s, moving / sgc_ratio_value(rate)) * sgc_ratio_value(bench->clock));
    bench->start_s = (ticks + (bench->slowest_hz > 0)) / sgc_ratio_value(bench->clock);
    bench->rest = watched[0][count ? count - 1 : 0];
    return running;
}

/* Half the room that the point has, or that the wire into it has; or else a quarter of its value, and at least 1. */
static double usual_amplitude(const sgc_injection *bench, bool both_ways)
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
    double room = fmin(port.max - bench->rest, both_ways ? bench->rest - port.min : (port.max - port.min) / 2);
    return sgc_tidy_amplitude(from->port.integer,
                              isfinite(room) && room > 0 ? fmin(room / 2, 16384) : fmax(fabs(bench->rest) / 4, 1));
}

/* A device's value of an input has no unit of its own where other objects set its scale. */
static const char *unit_of(const sgc_injection *bench, const sgc_point *point)
{
    return !*point->port.unit && point->kind == SGC_POINT_OBJECT && point->port.integer && is_sampled(bench, point)
               ? "counts"
               : point->port.unit;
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
    bench->scenario = refuse_recordings(scenario, error) ? sgc_scenario_copy(scenario, error) : NULL;
    const sgc_point *from = &bench->from.point;
    if (!bench->scenario || !sgc_choose_from(bench->scenario, loop ? loop : options->from, &bench->from, error) ||
        !sgc_choose_to(bench->scenario, loop ? loop : options->to, from, &bench->to, error))
        return false;
    if (loop && !sgc_check_in_loop(scenario, &bench->from, error))
        return false;
    path->method = loop ? SGC_OF_OPEN_LOOP : SGC_BY_INJECTION;
    sgc_path_name(path, bench->from.name, unit_of(bench, from), bench->to.name, unit_of(bench, &bench->to.point));
    choose_clock(bench);
    if (!drive_inputs(bench, error) || !find_operating_point(bench, error))
        return false;
    bench->amplitude = usual_amplitude(bench, both_ways);
    sgc_port port = from->port;
    port.name = bench->from.name;
    return (!bench->chosen ||
            sgc_read_amplitude(options->amplitude, &port, bench->rest, both_ways, &bench->amplitude, error)) &&
           sgc_injection_explore(bench, path, error);
}

void sgc_injection_close(sgc_injection *bench)
{
    sgc_scenario_free(bench->scenario);
}

bool sgc_injection_shrink(const sgc_injection *bench, double *amplitude)
{
    if (bench->chosen || *amplitude / 2 < fmax(bench->small, bench->from.point.port.integer))
        return false;
    *amplitude = sgc_tidy_amplitude(bench->from.point.port.integer, *amplitude / 2);
    return true;
}

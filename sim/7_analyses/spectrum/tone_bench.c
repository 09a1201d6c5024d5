#include "7_analyses/spectrum/tone_bench.h"

#include "1_base/number.h"
#include "1_base/ratio.h"
#include "3_math/network/bound.h"
#include "4_models/plants/converter.h"
#include "7_analyses/response/explore.h"
#include "7_analyses/response/linear_bench.h"

#include <stdlib.h>
#include <string.h>

/* Of the safe input: about 1 dB below the first limit. */
static const double safe_share = 0.9;

/* Ten harmonics then lie below half the rate. */
static const double samples_a_period = 23.7;

/* How far `from` may move, if the linear model can tell. */
static bool find_safe_range(const sgc_injection *injection, sgc_safe_range *safe, sgc_error *error)
{
    const sgc_linear_model *model = &injection->model;
    *safe = (sgc_safe_range){.down = INFINITY, .up = INFINITY};
    sgc_outcome outcome = injection->linearised
                              ? sgc_network_safe_range(model->network, model->from, model->to, false, safe, error)
                              : SGC_NOT_DECIDED;
    if (outcome != SGC_DECIDED)
        safe->down = safe->up = NAN;
    return outcome != SGC_BROKEN;
}

/* Where the driven point rests, and where it might have more room. */
typedef struct {
    char name[128];
    double room;  /* the safe amplitude, or 0 */
    double other; /* NAN unless it has no source, and rests at or near one end of its range */
} resting_place;

static bool find_resting_place(const sgc_scenario *scenario, const sgc_response_options *points, resting_place *place,
                               sgc_error *error)
{
    sgc_injection injection;
    sgc_response_path path;
    sgc_safe_range safe;
    sgc_resting_value rest = {NAN, NAN, NAN};
    bool found = sgc_injection_open(&injection, scenario, points, true, &path, error) &&
                 find_safe_range(&injection, &safe, error) &&
                 (!injection.linearised || sgc_network_rest(injection.model.network, SGC_NO_CELL, injection.model.from,
                                                            &rest, error) != SGC_BROKEN);
    if (found) {
        const sgc_point *from = &injection.from.point;
        double middle = isnan(safe.up) ? from->port.max / 2 : (safe.up - safe.down) / 2;
        *place = (resting_place){.room = fmax(fmin(safe.up, safe.down), 0), .other = NAN};
        snprintf(place->name, sizeof place->name, "%s", injection.from.name);
        if (rest.mean == 0 && !sgc_scenario_driver(scenario, from) && place->room < fabs(middle) / 8)
            place->other = from->port.integer ? round(middle) : middle;
    }
    sgc_injection_close(&injection);
    return found;
}

/* A copy in which a point without a source, such as a unipolar converter's input, has room on both sides. */
static sgc_scenario *centred_copy(const sgc_scenario *scenario, const sgc_response_options *points, sgc_notes *notes,
                                  sgc_error *error)
{
    resting_place given, moved;
    sgc_scenario *copy =
        find_resting_place(scenario, points, &given, error) ? sgc_scenario_copy(scenario, error) : NULL;
    if (!copy || !isfinite(given.other))
        return copy;
    sgc_response_options same = *points;
    same.from = given.name;
    sgc_error refusal; /* the place is only tried */
    if (sgc_scenario_drive(copy, given.name, SGC_NUMBER(given.other), &refusal) &&
        find_resting_place(copy, &same, &moved, &refusal) && moved.room > given.room) {
        sgc_note(notes, "%s rests at %s, since 0 leaves the tone no room.", given.name, SGC_NUMBER(given.other));
        return copy;
    }
    sgc_scenario_free(copy);
    return sgc_scenario_copy(scenario, error);
}

static sgc_outcome consult_model(sgc_tone_bench *bench, sgc_error *error)
{
    sgc_injection *injection = &bench->injection;
    sgc_transfer seen;
    sgc_outcome outcome = sgc_linear_bench_transfer(injection, &seen, error);
    if (outcome == SGC_DECIDED && !seen.modes.stable)
        outcome = SGC_UNDECIDE(error, "its linear model is unstable or integrates");
    if (outcome == SGC_DECIDED)
        outcome = sgc_linear_bench_time(injection, &seen, error);
    sgc_transfer_clear(&seen);
    const char *place = NULL;
    if (outcome == SGC_DECIDED &&
        sgc_network_limit_at_rest(injection->model.network, injection->model.to, &place, error) == SGC_BROKEN)
        return SGC_BROKEN;
    return place ? SGC_UNDECIDE(error, "the operating point lies beyond a limit of %s", place) : outcome;
}

/* A response takes half of the room. A tone takes what is safe, since its figures grow with it. */
static bool widen_amplitude(sgc_injection *injection, sgc_error *error)
{
    sgc_safe_range safe;
    if (!find_safe_range(injection, &safe, error))
        return false;
    double room = fmin(safe.up, safe.down);
    injection->safe = fmax(injection->safe, room);
    if (isfinite(room) && safe_share * room > injection->amplitude && !injection->chosen)
        injection->amplitude = sgc_tidy_amplitude(injection->from.point.port.integer, safe_share * room);
    return true;
}

/* The earlier notes of the path are about the response. */
static bool find_rest(sgc_tone_bench *bench, sgc_notes *notes, sgc_error *error)
{
    size_t next = 0;
    while (sgc_bode_note(bench->bode, next))
        next++;
    bool found = sgc_injection_find_rest(&bench->injection, &bench->bode->path, error);
    for (; sgc_bode_note(bench->bode, next); next++)
        sgc_note(notes, "%s", sgc_bode_note(bench->bode, next));
    return found;
}

static bool prepare(sgc_tone_bench *bench, const char *amplitude, sgc_notes *notes, sgc_error *error)
{
    sgc_injection *injection = &bench->injection;
    sgc_response_path *path = &bench->bode->path;
    sgc_outcome outcome = injection->linearised ? consult_model(bench, &injection->obstacle) : SGC_NOT_DECIDED;
    if (outcome == SGC_BROKEN)
        return SGC_FAIL(error, "%s", injection->obstacle.message);
    bench->linear = outcome == SGC_DECIDED;
    if (!bench->linear)
        return sgc_injection_explore(injection, amplitude, true, path, error);
    return find_rest(bench, notes, error) && sgc_linear_bench_amplitude(injection, amplitude, true, error) &&
           widen_amplitude(injection, error);
}

bool sgc_tone_bench_open(sgc_tone_bench *bench, const sgc_scenario *scenario, const sgc_spectrum_options *options,
                         sgc_notes *notes, sgc_error *error)
{
    *bench = (sgc_tone_bench){0};
    sgc_response_options points = {.from = options->from, .to = options->to, .no_sweep = true, .no_alias_curve = true};
    sgc_scenario *centred = centred_copy(scenario, &points, notes, error);
    if (centred)
        bench->bode = sgc_bode_measure(centred, &points, error);
    points.amplitude = options->amplitude;
    bool opened = bench->bode &&
                  sgc_injection_open(&bench->injection, centred, &points, true, &bench->bode->path, error) &&
                  prepare(bench, options->amplitude, notes, error);
    sgc_scenario_free(centred);
    if (opened && !bench->injection.settles)
        sgc_note(notes, "%s does not settle after a step, so the record may hold a drift or an oscillation.",
                 bench->injection.to.name);
    if (opened && sgc_has_waveforms(bench->injection.scenario))
        sgc_note(notes,
                 "The subject's own waveforms go on beside the tone. They count as noise, and are not predicted.");
    return opened;
}

void sgc_tone_bench_close(sgc_tone_bench *bench)
{
    sgc_injection_close(&bench->injection);
    sgc_bode_free(bench->bode);
}

/* Marks the cells that the marked ones follow without a clock between them. */
static void mark_continuous_sources(const sgc_network *network, bool *marks)
{
    for (bool grown = true; grown;) {
        grown = false;
        for (size_t cell = network->cell_count; cell-- > 0;) {
            sgc_products definition = network->cells[cell].definition;
            for (size_t i = definition.first; marks[cell] && i < definition.first + definition.count; i++)
                if (!marks[network->products[i].cell])
                    grown = marks[network->products[i].cell] = true;
        }
    }
}

/* Any other clock would beat with the holds that drive a continuous output. */
bool sgc_tone_bench_clock(const sgc_tone_bench *bench, sgc_ratio *rate, sgc_error *error)
{
    const sgc_injection *injection = &bench->injection;
    const sgc_network *network = injection->model.network;
    *rate = injection->clock;
    if (injection->sampled || !injection->linearised)
        return true;
    bool *drives = sgc_allocate(network->cell_count, sizeof *drives, error);
    if (!drives)
        return false;
    drives[injection->model.to] = true;
    mark_continuous_sources(network, drives);
    double longest_s = 0;
    for (const sgc_assignment *at = network->assignments; at != network->assignments + network->assignment_count;
         at++) {
        if (drives[at->cell] && sgc_ratio_value(at->clock.period) > longest_s) {
            longest_s = sgc_ratio_value(at->clock.period);
            *rate = sgc_ratio_inverse(at->clock.period);
        }
    }
    free(drives);
    return true;
}

/* Where the gain is within 3 dB of its peak below a frequency. It is empty, at 0, if there is no curve. */
static sgc_band around_peak(const sgc_bode_curve *curve, double below_hz, double *peak_db)
{
    const sgc_bode_point *points = curve->points;
    size_t count = 0, top = 0;
    for (; count < curve->count && points[count].hz < below_hz; count++)
        top = points[count].gain_db > points[top].gain_db ? count : top;
    *peak_db = count ? points[top].gain_db : -INFINITY;
    if (count == 0)
        return (sgc_band){0, 0};
    size_t first = top, last = top;
    while (first > 0 && points[first - 1].gain_db > *peak_db - 3)
        first--;
    while (last + 1 < count && points[last + 1].gain_db > *peak_db - 3)
        last++;
    return (sgc_band){points[first].hz, points[last].hz};
}

double sgc_tone_bench_frequency(const sgc_tone_bench *bench, double rate_hz)
{
    const sgc_bode *bode = bench->bode;
    double usual_hz = rate_hz / samples_a_period, peak_db, hz = usual_hz;
    sgc_band band = around_peak(&bode->analytic, 0.45 * rate_hz, &peak_db);
    if (sgc_decibels(bode->dc_gain) > peak_db - 12)
        hz = fmin(usual_hz, bode->cutoff_hz / 3);
    else if (isfinite(bode->dc_gain) && band.high > 0)
        hz = fmin(fmax(usual_hz, 3 * band.low), sqrt(band.low * band.high));
    return isfinite(hz) && hz > 0 ? hz : 1;
}

static bool reads_first(const sgc_network *network, const sgc_assignment *assignment, sgc_cell cell)
{
    return assignment->operands.count > 0 && network->products[assignment->operands.first].cell == cell;
}

/* The linear model takes an integer input that rests at a whole number as exact, and the tone is not. */
static void round_tone(sgc_network *network, sgc_cell from)
{
    const sgc_assignment *first = network->assignments, *end = first + network->assignment_count;
    for (const sgc_assignment *at = first; at != end; at++)
        if (at->kind == SGC_ASSIGN_ERROR && reads_first(network, at, from))
            return;
    for (const sgc_assignment *at = first; at != end; at++)
        if (reads_first(network, at, from))
            sgc_network_add_noise(network, at->cell, sqrt(1.0 / 12));
}

/* NULL unless the model is of this type, `adc` or `dac`. */
static const sgc_converter *converter_of(const sgc_model *model, const char *type)
{
    return model->descriptor->kind == SGC_KIND_PLANT && strcmp(sgc_model_describe(model)->name, type) == 0
               ? model->state
               : NULL;
}

/* The range of an object, or all of an int32, tells how a value is stored and not how large it gets. */
double sgc_tone_bench_full_scale(const sgc_tone_bench *bench)
{
    const sgc_point *point = &bench->injection.to.point;
    const sgc_model *model = bench->injection.scenario->members[point->member].model;
    const sgc_converter *adc = converter_of(model, "adc"), *dac = converter_of(model, "dac");
    if (point->kind == SGC_POINT_OUTPUT && adc)
        return adc->last_code + 1;
    if (point->kind == SGC_POINT_OUTPUT && dac)
        return dac->config.high - dac->config.low;
    double span = point->port.max - point->port.min;
    return point->kind != SGC_POINT_OBJECT && point->port.integer && span < INT32_MAX ? span + 1 : 0;
}

sgc_outcome sgc_tone_bench_predict(const sgc_tone_bench *bench, sgc_ratio rate, sgc_noise *noise, sgc_error *error)
{
    const sgc_injection *injection = &bench->injection;
    if (!bench->linear)
        return SGC_UNDECIDE(error, "%s", injection->obstacle.message);
    sgc_network *network = sgc_network_copy(injection->model.network, error);
    if (!network)
        return SGC_BROKEN;
    if (injection->from.point.port.integer)
        round_tone(network, injection->model.from);
    sgc_clock rows = {sgc_ratio_inverse(rate), {0, 1}};
    sgc_outcome outcome = sgc_network_noise(network, injection->model.to, rows, noise, error);
    sgc_network_free(network);
    return outcome;
}

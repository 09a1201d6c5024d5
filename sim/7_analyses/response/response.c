#include "7_analyses/response/response.h"

#include "1_base/notes.h"
#include "1_base/number.h"
#include "1_base/units.h"
#include "1_base/wording.h"
#include "5_scenarios/graph/scenario.h"
#include "7_analyses/response/controller.h"
#include "7_analyses/response/masks.h"
#include "7_analyses/response/step_result.h"
#include "7_analyses/response/wiring.h"

#include <stdarg.h>
#include <stdlib.h>

static const sgc_response_options usual = {0};

/* What is allocated for a result. Both kinds begin with their path, so a pointer to any of the three points to this. */
typedef struct {
    union {
        sgc_bode bode;
        sgc_step step;
    };
    sgc_notes notes;
    sgc_scenario *scenario;    /* of a Bode plot */
    sgc_controller controller; /* of a step */
} result;

_Static_assert(offsetof(sgc_bode, path) == 0 && offsetof(sgc_step, path) == 0, "a path leads to its result");

static sgc_notes *notes_of(sgc_response_path *path)
{
    return &((result *)path)->notes;
}

/* The public path has room for the first few. */
static void copy_first_notes(sgc_response_path *path)
{
    const sgc_notes *notes = notes_of(path);
    for (size_t i = 0; i < SGC_COUNT(path->notes) && sgc_notes_at(notes, i); i++)
        snprintf(path->notes[path->note_count++], sizeof path->notes[i], "%s", sgc_notes_at(notes, i));
}

const char *sgc_bode_note(const sgc_bode *bode, size_t index)
{
    return sgc_notes_at(&((const result *)bode)->notes, index);
}

const char *sgc_step_note(const sgc_step *step, size_t index)
{
    return sgc_notes_at(&((const result *)step)->notes, index);
}

const sgc_scenario *sgc_bode_scenario(const sgc_bode *bode)
{
    return ((const result *)bode)->scenario;
}

const sgc_controller *sgc_step_controller(const sgc_step *step)
{
    return &((const result *)step)->controller;
}

sgc_controller *sgc_step_own_controller(sgc_step *step)
{
    return &((result *)step)->controller;
}

/* Its expectations are judged only if it is drawn. Margins that sines of a chosen size gave are not the expected ones.
 */
static bool keep_scenario(const sgc_scenario *scenario, const sgc_response_options *options, sgc_bode *bode,
                          sgc_error *error)
{
    bool applies = false;
    for (size_t i = 0; !applies && i < scenario->expectation_count; i++) {
        sgc_expectation wanted;
        applies = sgc_expectation_on_path(scenario, i, &bode->path, &wanted);
    }
    if (!applies || (options->loop && options->amplitude && !bode->exact))
        return true;
    ((result *)bode)->scenario = sgc_scenario_copy(scenario, error);
    return sgc_bode_scenario(bode) != NULL;
}

/* Whether a point is left to its default, or is one of the first ports of this kind. */
static bool is_port(const sgc_scenario *scenario, const char *name, sgc_point_kind kind, size_t first)
{
    sgc_point point;
    sgc_error unused;
    return !name || (sgc_scenario_point(scenario, name, &point, &unused) && point.kind == kind && point.index < first);
}

static sgc_response_method method_for(const sgc_scenario *scenario, const sgc_response_options *options)
{
    if (!sgc_scenario_is_lone(scenario) || options->loop || sgc_has_wires(scenario))
        return SGC_BY_INJECTION;
    const sgc_descriptor *descriptor = scenario->members[0].model->descriptor;
    bool is_plant = descriptor->kind == SGC_KIND_PLANT && descriptor->linear.transfer;
    if (!is_port(scenario, options->from, SGC_POINT_INPUT, is_plant ? 1 : SGC_MOST_PORTS) ||
        !is_port(scenario, options->to, SGC_POINT_OUTPUT, 1))
        return SGC_BY_INJECTION;
    if (is_plant)
        return SGC_OF_PLANT;
    return sgc_is_linear_block(descriptor) ? SGC_OF_BLOCK : SGC_BY_INJECTION;
}

/* Adds what the models say of their settings. */
static bool finish_notes(const sgc_scenario *scenario, sgc_response_path *path, sgc_error *error)
{
    bool gathered = true;
    for (size_t i = 0; gathered && i < scenario->member_count; i++) {
        const sgc_descriptor *descriptor = scenario->members[i].model->descriptor;
        if (!descriptor->behaviour.notes && !descriptor->device.port_filter)
            continue;
        sgc_model *model = sgc_model_twin(scenario->members[i].model, SGC_FIXED, error);
        gathered = model && sgc_model_notes(model, notes_of(path), error);
        sgc_model_free(model);
    }
    copy_first_notes(path);
    return gathered;
}

static bool check_arguments(const sgc_scenario *scenario, const sgc_response_options *options, sgc_error *error)
{
    return (scenario && (options->hz || !options->hz_count)) ||
           SGC_FAIL(error, "a response needs a scenario, and a list for a count of frequencies");
}

sgc_bode *sgc_bode_measure(const sgc_scenario *scenario, const sgc_response_options *options, sgc_error *error)
{
    static sgc_bode_method *const methods[] = {sgc_block_bode, sgc_plant_bode, sgc_injected_bode};
    options = options ? options : &usual;
    sgc_bode *bode = check_arguments(scenario, options, error) ? sgc_allocate(1, sizeof(result), error) : NULL;
    if (!bode)
        return NULL;
    bode->gain_margin_up = bode->gain_margin_down = bode->phase_margin_deg = NAN;
    bode->delay_margin_s = bode->sensitivity_peak = NAN;
    if (methods[method_for(scenario, options)](scenario, options, bode, error) &&
        finish_notes(scenario, &bode->path, error) && keep_scenario(scenario, options, bode, error))
        return bode;
    sgc_bode_free(bode);
    return NULL;
}

void sgc_bode_free(sgc_bode *bode)
{
    if (!bode)
        return;
    free(bode->measured.points);
    free(bode->analytic.points);
    free(bode->ideal.points);
    sgc_scenario_free(((result *)bode)->scenario);
    sgc_notes_clear(notes_of(&bode->path));
    free(bode);
}

sgc_step *sgc_step_measure(const sgc_scenario *scenario, const sgc_response_options *options, sgc_error *error)
{
    static sgc_step_method *const methods[] = {sgc_block_step, sgc_plant_step, sgc_injected_step};
    options = options ? options : &usual;
    if (options->loop) {
        sgc_error_set(error, "a step is taken between two points of a closed loop; only bode breaks one");
        return NULL;
    }
    sgc_step *step = check_arguments(scenario, options, error) ? sgc_allocate(1, sizeof(result), error) : NULL;
    if (step)
        step->oscillation_low = step->oscillation_high = step->peak = step->peak_time_s = step->recovery_s = NAN;
    if (step && methods[method_for(scenario, options)](scenario, options, step, error) &&
        finish_notes(scenario, &step->path, error))
        return step;
    sgc_step_free(step);
    return NULL;
}

void sgc_step_free(sgc_step *step)
{
    if (!step)
        return;
    free(step->measured);
    free(step->reference);
    free(step->ideal);
    for (size_t i = 0; i < SGC_CONTROLLER_SIGNALS; i++)
        free(sgc_step_controller(step)->signals[i].values);
    sgc_notes_clear(notes_of(&step->path));
    free(step);
}

void sgc_path_name(sgc_response_path *path, const char *from, const char *from_unit, const char *to,
                   const char *to_unit)
{
    snprintf(path->from, sizeof path->from, "%s", from);
    snprintf(path->from_unit, sizeof path->from_unit, "%s", from_unit);
    snprintf(path->to, sizeof path->to, "%s", to);
    snprintf(path->to_unit, sizeof path->to_unit, "%s", to_unit);
}

void sgc_path_note(sgc_response_path *path, const char *format, ...)
{
    char sentence[2 * sizeof(sgc_error)];
    va_list arguments;
    va_start(arguments, format);
    sgc_format_message(sentence, sizeof sentence, format, arguments);
    va_end(arguments);
    sgc_note(notes_of(path), "%s", sentence);
}

void sgc_note_points(sgc_bode *bode, sgc_doubt doubt, const char *what)
{
    sgc_band range = {INFINITY, 0};
    size_t count = 0;
    for (size_t i = 0; i < bode->measured.count; i++) {
        const sgc_bode_point *point = &bode->measured.points[i];
        const bool doubts[] = {point->saturated, point->at_floor, point->unsettled, point->amplitude == 0};
        if (doubts[doubt]) {
            range = (sgc_band){fmin(range.low, point->hz), fmax(range.high, point->hz)};
            count++;
        }
    }
    if (count == 1)
        sgc_path_note(&bode->path, "At %s Hz %s.", sgc_format_number(range.low, 4).text, what);
    else if (count > 1)
        sgc_path_note(&bode->path, "At %zu points between %s and %s Hz %s.", count,
                      sgc_format_number(range.low, 4).text, sgc_format_number(range.high, 4).text, what);
}

bool sgc_append_point(sgc_bode_curve *curve, sgc_bode_point point, sgc_error *error)
{
    if (!sgc_grow(&curve->points, curve->count, sizeof point, error))
        return false;
    curve->points[curve->count++] = point;
    return true;
}

bool sgc_include_asked(const sgc_response_options *options, double highest, sgc_band *range, sgc_error *error)
{
    for (size_t i = 0; i < options->hz_count; i++) {
        if (!sgc_check_frequency(options->hz[i], highest, error))
            return false;
        *range = sgc_including(*range, options->hz[i]);
    }
    return true;
}

double sgc_highest_asked(const sgc_response_options *options)
{
    double hz = 0;
    for (size_t i = 0; i < options->hz_count; i++)
        hz = fmax(hz, options->hz[i]);
    return hz;
}

void sgc_note_full_list(sgc_bode *bode, const sgc_margins *margins)
{
    sgc_path_note(&bode->path, "Only the first %d %s margins are listed, up to %s Hz.", SGC_MOST_MARGINS,
                  margins == &bode->gain_margins ? "gain" : "phase",
                  sgc_format_number(margins->each[SGC_MOST_MARGINS - 1].hz, 4).text);
}

void sgc_find_margins(const sgc_locus *locus, sgc_bode *bode)
{
    if (!sgc_find_gain_margins(locus, &bode->gain_margins))
        sgc_note_full_list(bode, &bode->gain_margins);
    if (!sgc_find_phase_margins(locus, &bode->phase_margins))
        sgc_note_full_list(bode, &bode->phase_margins);
    if (locus->cut_short && locus->count)
        sgc_path_note(&bode->path,
                      "The phase turns too often to be followed beyond %s Hz, so no margin is sought there.",
                      sgc_format_number(locus->points[locus->count - 1].hz, 4).text);
}

bool sgc_check_frequency(double hz, double nyquist_hz, sgc_error *error)
{
    if (hz >= 0 && hz <= nyquist_hz && isfinite(hz))
        return true;
    if (isinf(nyquist_hz))
        return SGC_FAIL(error, "%s Hz: a frequency is 0 or more", SGC_NUMBER(hz));
    return SGC_FAIL(error, "%s Hz is outside 0..%s Hz, which is half the model's rate", SGC_NUMBER(hz),
                    SGC_NUMBER(nyquist_hz));
}

bool sgc_read_amplitude(const char *text, const sgc_port *port, double rest, bool both_ways, double *amplitude,
                        sgc_error *error)
{
    if (!sgc_parse_quantity(text, port->unit, amplitude, error))
        return SGC_FAIL_AT(error, "amplitude");
    if (*amplitude == 0 || (port->integer && *amplitude != round(*amplitude)))
        return SGC_FAIL(error, "amplitude %s: it must be a %snumber other than 0", text, port->integer ? "whole " : "");
    double there = rest + *amplitude, back = both_ways ? rest - *amplitude : rest;
    if (fmax(there, back) > port->max || fmin(there, back) < port->min)
        return SGC_FAIL(error, "amplitude %s about %s does not fit %s (%s..%s)", text, SGC_NUMBER(rest), port->name,
                        SGC_NUMBER(port->min), SGC_NUMBER(port->max));
    return true;
}

double sgc_tidy_amplitude(double input_step, double amplitude)
{
    double digit = fmax(pow(10, floor(log10(amplitude)) - 1), input_step);
    return fmax(floor(amplitude / digit) * digit, input_step);
}

bool sgc_read_duration(const char *text, double rate_hz, size_t *count, sgc_error *error)
{
    double seconds = 0;
    if (text && !sgc_parse_quantity(text, "s", &seconds, error))
        return SGC_FAIL_AT(error, "duration");
    double asked = ceil(seconds * rate_hz - 1e-9);
    if (text && !(asked >= 2 && asked <= SGC_MOST_STEP_SAMPLES))
        return SGC_FAIL(error, "duration %s: a step response spans 2 to %d ticks", text, SGC_MOST_STEP_SAMPLES);
    *count = text ? (size_t)asked : 0;
    return true;
}

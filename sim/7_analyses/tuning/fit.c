/* A plant from a recording: its kind, what its input was before the first row, and whether the recording bears it out.
 */
#include "1_base/number.h"
#include "7_analyses/tuning/lag.h"
#include "7_analyses/tuning/samples.h"
#include "7_analyses/tuning/search.h"

#include <math.h>
#include <stdlib.h>

enum { LEAST_ROWS = 16 };

/* Shares of the output's variance, and of the gain. */
static const double least_explained = 0.5, well_explained = 0.95, most_uncertain = 0.25, well_known = 0.05;

typedef struct {
    sgc_plant_fit fit;
    sgc_notes notes;
} noted_fit;

/* A plant, with the premise under which it was fitted. */
typedef struct {
    sgc_fit_data data;
    sgc_estimate estimate;
    bool input_moves;   /* after the first row */
    bool rest_is_taken; /* an integrator's, where the recording could hardly have shown a drift */
} candidate;

static bool survey(const sgc_plant_fit *fit, double before, candidate *found, sgc_error *error)
{
    sgc_fit_data *data = &found->data;
    if (fit->count < LEAST_ROWS)
        return SGC_FAIL(error, "a fit needs %d rows, and there are %zu", LEAST_ROWS, fit->count);
    sgc_plant_sample low = *fit->samples, high = low;
    for (const sgc_plant_sample *at = fit->samples; at != fit->samples + fit->count; at++) {
        low = (sgc_plant_sample){.input = fmin(low.input, at->input), .output = fmin(low.output, at->output)};
        high = (sgc_plant_sample){.input = fmax(high.input, at->input), .output = fmax(high.output, at->output)};
    }
    double span = fmax(high.input, before) - fmin(low.input, before);
    *data = (sgc_fit_data){.samples = fit->samples,
                           .count = fit->count,
                           .duration_s = fit->samples[fit->count - 1].output_s,
                           .input_span = span,
                           .output_span = high.output - low.output,
                           .premise = {.input_before = before}};
    found->input_moves = high.input - low.input >= span / 4;
    if (data->input_span == 0)
        return SGC_FAIL(error,
                        "the input \"%s\" is %s throughout; if it was another before the first row, give that with "
                        "`input_before`",
                        fit->input.name, SGC_NUMBER(low.input));
    if (data->output_span == 0)
        return SGC_FAIL(error, "the output \"%s\" is %s throughout", fit->output.name, SGC_NUMBER(low.output));
    if (!(data->duration_s > 0))
        return SGC_FAIL(error, "the time does not advance");
    const double spans[] = {data->duration_s, data->input_span, data->output_span};
    for (size_t i = 0; i < SGC_COUNT(spans); i++)
        if (!(spans[i] > 1e-50 && spans[i] < 1e50))
            return SGC_FAIL(error, "a column spans %s; scale it to between 1e-50 and 1e50", SGC_ROUGHLY(spans[i]));
    return true;
}

/* For how long the output could answer the input's first move, which must be more than its noise. */
static double watched_s(const candidate *found)
{
    const sgc_fit_data *data = &found->data;
    const sgc_plant_sample *moved = data->samples;
    while (fabs(moved->input - data->premise.input_before) < data->input_span / 4)
        moved++;
    return data->duration_s - moved->input_s - found->estimate.plant.dead_time_s;
}

static bool levels_off(const candidate *found)
{
    return found->estimate.plant.a1 <= 2 * watched_s(found);
}

static double doubt_of_gain(const candidate *found)
{
    return found->estimate.uncertainty.gain / fabs(found->estimate.plant.gain);
}

/* A lag that the recording determines stands unless the integrator is better. Any other must itself be better. */
static bool integrates(const candidate *lag, const candidate *integrator)
{
    if (isinf(lag->estimate.squares) || isinf(integrator->estimate.squares))
        return false;
    if (levels_off(lag) && doubt_of_gain(lag) <= most_uncertain)
        return sgc_is_significant(&lag->data, &lag->estimate, &integrator->estimate);
    return !sgc_is_significant(&lag->data, &integrator->estimate, &lag->estimate);
}

/* Errors that are alike from row to row are what another plant or premise could remove; noise is not. */
static bool leaves_a_pattern(const candidate *found)
{
    double count = (double)found->data.count;
    return found->estimate.squares > 1e-8 * count && found->estimate.freedom < 0.6 * count;
}

/* A drift must be twice its standard error. Under one level of the input it cannot be told from the gain at all. */
static bool fit_integrator(candidate *found, int order, sgc_error *error)
{
    found->data.premise.integrating = true;
    found->rest_is_taken = true;
    if (!sgc_search_plant(&found->data, order, &found->estimate, error))
        return false;
    if (!found->input_moves)
        return true;
    candidate drifting = {.data = found->data, .input_moves = true};
    drifting.data.may_drift = true;
    if (!sgc_search_plant(&drifting.data, order, &drifting.estimate, error))
        return false;
    found->rest_is_taken = !(doubt_of_gain(&drifting) <= well_known);
    /* A drift can also take up a slow lag's bend, and then leaves the gain open. */
    bool mimics = leaves_a_pattern(&drifting) && !(doubt_of_gain(&drifting) <= most_uncertain);
    if (!mimics && sgc_evidence_for(&found->data, &found->estimate, &drifting.estimate) > 4)
        *found = drifting;
    return true;
}

static bool fit_from(const sgc_plant_fit *fit, const sgc_plant_fit_options *options, double before, double *room,
                     candidate *found, sgc_error *error)
{
    *found = (candidate){0};
    if (!survey(fit, before, found, error))
        return false;
    found->data.change = room;
    if (options->kind == SGC_PLANT_INTEGRATING)
        return fit_integrator(found, options->order, error);
    candidate integrator = *found;
    if (!sgc_search_plant(&found->data, options->order, &found->estimate, error))
        return false;
    if (options->kind == SGC_PLANT_LAG || (3 * found->estimate.plant.a1 < watched_s(found) && !leaves_a_pattern(found)))
        return true;
    if (!fit_integrator(&integrator, options->order, error))
        return false;
    if (integrates(found, &integrator))
        *found = integrator;
    return true;
}

/* An integrator that was switched on in the first row differs from one that has long been drifting only by its dead
 * time. So where they agree on the gain, the one that starts from rest needs only to be no worse.
 */
static bool was_switched_on(const candidate *steady, const candidate *switched_on)
{
    const sgc_fit_data *data = &steady->data;
    bool agree = fabs(switched_on->estimate.plant.gain / steady->estimate.plant.gain - 1) < 0.2;
    if (data->may_drift && agree && switched_on->data.premise.integrating && !switched_on->data.may_drift)
        return !sgc_is_significant(data, &switched_on->estimate, &steady->estimate);
    return sgc_is_significant(data, &steady->estimate, &switched_on->estimate) &&
           2 * switched_on->estimate.squares < steady->estimate.squares;
}

static bool is_constant(const sgc_plant_fit *fit)
{
    for (size_t i = 1; i < fit->count; i++)
        if (fit->samples[i].input != fit->samples->input)
            return false;
    return true;
}

static bool choose_start(const sgc_plant_fit *fit, const sgc_plant_fit_options *options, double *room, candidate *found,
                         sgc_error *error)
{
    if (options->input_before || is_constant(fit))
        return fit_from(fit, options, options->input_before ? *options->input_before : options->idle_input, room, found,
                        error);
    if (!fit_from(fit, options, fit->samples->input, room, found, error))
        return false;
    if (fit->samples->input == options->idle_input || !(leaves_a_pattern(found) || found->data.may_drift))
        return true;
    candidate switched_on;
    if (!fit_from(fit, options, options->idle_input, room, &switched_on, error))
        return false;
    if (was_switched_on(found, &switched_on))
        *found = switched_on;
    return true;
}

static void adopt(sgc_plant_fit *fit, const sgc_fit_data *data, const sgc_estimate *best)
{
    fit->plant = best->plant;
    fit->uncertainty = best->uncertainty;
    fit->integrating = data->premise.integrating;
    fit->input_before = data->premise.input_before;
    fit->rms_error = data->output_span * sqrt(best->squares / (double)fit->count);
    sgc_fit_predict(data, best);
    double mean = 0, variance = 0;
    for (size_t i = 0; i < fit->count; i++) {
        fit->samples[i].fitted = data->change[i];
        mean += fit->samples[i].output / (double)fit->count;
    }
    for (size_t i = 0; i < fit->count; i++)
        variance += pow(fit->samples[i].output - mean, 2) / (double)fit->count;
    fit->explained = 1 - pow(fit->rms_error, 2) / variance;
}

static bool refuse_the_unfounded(const sgc_plant_fit *fit, const candidate *found, sgc_plant_kind kind,
                                 sgc_error *error)
{
    if (!(fit->explained >= least_explained) && !found->input_moves)
        return SGC_FAIL(error,
                        "the input \"%s\" is %s throughout, and \"%s\" shows no answer to its being switched on in the "
                        "first row; record while the input moves",
                        fit->input.name, SGC_NUMBER(fit->samples->input), fit->output.name);
    if (!(fit->explained >= least_explained))
        return SGC_FAIL(error,
                        "\"%s\" does not follow \"%s\": the best plant explains %.0f %% of its variance; check the "
                        "columns, or move the input further",
                        fit->output.name, fit->input.name, 100 * fmax(fit->explained, 0));
    if (kind == SGC_PLANT_BY_DATA && !fit->integrating && !levels_off(found))
        return SGC_FAIL(error,
                        "\"%s\" bends like a lag of %s s, but does not level off; record for longer, or choose "
                        "`sgc_plant_fit_options.kind` lag to extrapolate that, or integrating to tune on its slope",
                        fit->output.name, SGC_ROUGHLY(fit->plant.a1));
    double doubt = doubt_of_gain(found);
    /* At its bound a lag no longer moves with the solver, and the gain's standard error then leaves it out. */
    if (!fit->integrating && fit->plant.a1 > 100 * found->data.duration_s)
        return SGC_FAIL(error,
                        "\"%s\" does not level off, so gain and lag cannot be told apart; choose "
                        "`sgc_plant_fit_options.kind` integrating",
                        fit->output.name);
    return doubt <= most_uncertain ||
           SGC_FAIL(error,
                    "the gain is uncertain by %s %%; record for longer, or move the input further and more often",
                    SGC_ROUGHLY(100 * doubt));
}

static void note_premises(const sgc_plant_fit *fit, const sgc_plant_fit_options *options, const candidate *found,
                          sgc_notes *notes)
{
    if (!options->input_before && fit->input_before != fit->samples->input)
        sgc_note(notes,
                 "\"%s\" is %s from the first row on. It is taken to have been %s until then, with the plant at "
                 "rest. The gain depends on that; `input_before` gives another value.",
                 fit->input.name, SGC_NUMBER(fit->samples->input), SGC_NUMBER(fit->input_before));
    if (fit->integrating && options->kind == SGC_PLANT_BY_DATA)
        sgc_note(notes,
                 "\"%s\" does not level off, so the plant is taken to integrate. A lag far longer than the "
                 "recording looks the same, and takes the same tuning.",
                 fit->output.name);
    if (found->rest_is_taken)
        sgc_note(notes,
                 "The plant is taken to rest under an input of %s, and its gain depends on that. The recording "
                 "shows too little of a second level of the input to tell.",
                 SGC_NUMBER(fit->input_before));
}

static void note_doubts(const sgc_plant_fit *fit, const candidate *found, sgc_notes *notes)
{
    const sgc_lag_plant *plant = &fit->plant;
    double interval_s = found->data.duration_s / (double)(fit->count - 1), doubt = doubt_of_gain(found);
    if (fit->explained < well_explained)
        sgc_note(notes,
                 "The plant explains only %.0f %% of the output's variance. The rest is noise, a disturbance, a start "
                 "that was not at rest, or a plant of another kind.",
                 100 * fit->explained);
    if (doubt > well_known)
        sgc_note(notes, "The plant's gain is uncertain by %.0f %%.", 100 * doubt);
    if (fit->integrating)
        return;
    if (3 * plant->a1 > watched_s(found))
        sgc_note(notes, "The recording ends before the plant could settle, so its gain is extrapolated.");
    if (sgc_lag_decay_s(plant) < interval_s)
        sgc_note(notes, "The plant is faster than the samples, which are %s s apart, so its times are rough.",
                 SGC_ROUGHLY(interval_s));
}

static bool fit_samples(sgc_plant_fit *fit, const sgc_plant_fit_options *options, candidate *found, sgc_error *error)
{
    double *room = sgc_allocate(fit->count + 1, sizeof *room, error);
    bool fitted =
        room && choose_start(fit, options, room, found, error) &&
        (isfinite(found->estimate.squares) || SGC_FAIL(error, "the input moves too late for the output to answer"));
    if (fitted)
        adopt(fit, &found->data, &found->estimate);
    free(room);
    found->data.change = NULL;
    return fitted;
}

/* With a long dead time, a plant can match a later move of its own input tolerably, and so hide swapped columns. */
static bool refuse_the_swapped(const sgc_plant_fit *fit, sgc_error *error)
{
    if (fit->explained >= well_explained)
        return true;
    sgc_plant_fit swapped = {.samples = sgc_allocate(fit->count, sizeof *fit->samples, error), .count = fit->count};
    if (!swapped.samples)
        return false;
    for (size_t i = 0; i < fit->count; i++) {
        sgc_plant_sample at = fit->samples[i];
        swapped.samples[i] = (sgc_plant_sample){at.input_s, at.output, at.output_s, at.input, 0};
    }
    const sgc_plant_fit_options plain = {.order = 1, .input_before = &swapped.samples->input, .kind = SGC_PLANT_LAG};
    candidate found;
    sgc_error unused;
    bool better = fit_samples(&swapped, &plain, &found, &unused) && 1 - swapped.explained < (1 - fit->explained) / 2;
    free(swapped.samples);
    return !better || SGC_FAIL(error,
                               "\"%s\" follows \"%s\", and not the reverse; swap them with "
                               "`sgc_plant_fit_options.input` and `sgc_plant_fit_options.output`",
                               fit->input.name, fit->output.name);
}

static bool fit_and_judge(noted_fit *noted, const sgc_plant_fit_options *options, sgc_error *error)
{
    candidate found;
    if (!fit_samples(&noted->fit, options, &found, error) || !refuse_the_swapped(&noted->fit, error) ||
        !refuse_the_unfounded(&noted->fit, &found, options->kind, error))
        return false;
    note_premises(&noted->fit, options, &found, &noted->notes);
    note_doubts(&noted->fit, &found, &noted->notes);
    return true;
}

static bool check_options(const sgc_plant_fit_options *options, sgc_error *error)
{
    if (options->order < 0 || options->order > 2)
        return SGC_FAIL(error, "the plant's order is 1 or 2, not %d", options->order);
    if ((unsigned)options->kind > SGC_PLANT_INTEGRATING)
        return SGC_FAIL(error, "there is no kind of plant with the number %d", (int)options->kind);
    return isfinite(options->input_before ? *options->input_before : options->idle_input) ||
           SGC_FAIL(error, "the input before the first row must be finite");
}

sgc_plant_fit *sgc_plant_fit_new(const char *path, const sgc_plant_fit_options *options, sgc_error *error)
{
    sgc_plant_fit_options chosen = options ? *options : (sgc_plant_fit_options){0};
    noted_fit *noted = check_options(&chosen, error) ? sgc_allocate(1, sizeof *noted, error) : NULL;
    if (!noted)
        return NULL;
    if (sgc_read_plant_samples(path, &chosen, &noted->fit, &noted->notes, error) &&
        (fit_and_judge(noted, &chosen, error) || SGC_FAIL_AT(error, "%s", path)))
        return &noted->fit;
    sgc_plant_fit_free(&noted->fit);
    return NULL;
}

void sgc_plant_fit_free(sgc_plant_fit *fit)
{
    if (!fit)
        return;
    sgc_notes_clear(&((noted_fit *)fit)->notes);
    free(fit->samples);
    free(fit);
}

const char *sgc_plant_fit_note(const sgc_plant_fit *fit, size_t index)
{
    const sgc_notes *notes = &((const noted_fit *)fit)->notes;
    return sgc_notes_at(notes, index);
}

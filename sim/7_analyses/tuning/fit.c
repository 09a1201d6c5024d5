/* A plant from a recording: which order it has, and whether the recording bears it out. */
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

static bool survey(const sgc_plant_fit *fit, sgc_fit_data *data, sgc_error *error)
{
    if (fit->count < LEAST_ROWS)
        return SGC_FAIL(error, "a fit needs %d rows, and there are %zu", LEAST_ROWS, fit->count);
    sgc_plant_sample low = *fit->samples, high = low;
    for (const sgc_plant_sample *at = fit->samples; at != fit->samples + fit->count; at++) {
        low = (sgc_plant_sample){.input = fmin(low.input, at->input), .output = fmin(low.output, at->output)};
        high = (sgc_plant_sample){.input = fmax(high.input, at->input), .output = fmax(high.output, at->output)};
    }
    *data = (sgc_fit_data){fit->samples,
                           fit->count,
                           fit->samples[fit->count - 1].output_s,
                           high.input - low.input,
                           high.output - low.output,
                           NULL};
    if (data->input_span == 0)
        return SGC_FAIL(error, "the input \"%s\" is %s throughout; start the recording at rest, before the input moves",
                        fit->input.name, SGC_NUMBER(low.input));
    if (data->output_span == 0)
        return SGC_FAIL(error, "the output \"%s\" is %s throughout", fit->output.name, SGC_NUMBER(low.output));
    if (!(data->duration_s > 0))
        return SGC_FAIL(error, "the time does not advance");
    const double spans[] = {data->duration_s, data->input_span, data->output_span};
    for (size_t i = 0; i < SGC_COUNT(spans); i++)
        if (!(spans[i] > 1e-50 && spans[i] < 1e50))
            return SGC_FAIL(error, "a column spans %s; scale it to between 1e-50 and 1e50", SGC_ROUGHLY(spans[i]));
    data->change = sgc_allocate(fit->count, sizeof *data->change, error);
    return data->change != NULL;
}

/* A likelihood ratio that chance gives once in 600 times. Errors of a ten-thousandth are the file's last digit. */
static bool is_significant(const sgc_fit_data *data, const sgc_estimate *first, const sgc_estimate *second)
{
    return first->squares > 1e-8 * (double)data->count && second->freedom * log(first->squares / second->squares) > 10;
}

static bool estimate(const sgc_fit_data *data, int order, sgc_estimate *best, sgc_error *error)
{
    sgc_estimate second;
    if (!sgc_search_first_order(data, best, error))
        return false;
    if (isinf(best->squares))
        return SGC_FAIL(error, "the input moves too late for the output to answer");
    if (order == 1)
        return true;
    if (!sgc_search_second_order(data, &best->plant, &second, error))
        return false;
    if (isfinite(second.squares) && (order == 2 || is_significant(data, best, &second)))
        *best = second;
    return true;
}

static void adopt(sgc_plant_fit *fit, const sgc_fit_data *data, const sgc_estimate *best)
{
    fit->plant = best->plant;
    fit->uncertainty = best->uncertainty;
    fit->rms_error = data->output_span * sqrt(best->squares / (double)fit->count);
    sgc_fit_predict(data, &fit->plant);
    double mean = 0, variance = 0;
    for (size_t i = 0; i < fit->count; i++) {
        fit->samples[i].fitted = data->change[i];
        mean += fit->samples[i].output / (double)fit->count;
    }
    for (size_t i = 0; i < fit->count; i++)
        variance += pow(fit->samples[i].output - mean, 2) / (double)fit->count;
    fit->explained = 1 - pow(fit->rms_error, 2) / variance;
}

/* For how long the output could answer the input's first move, which must be more than its noise. */
static double watched_s(const sgc_plant_fit *fit, const sgc_fit_data *data)
{
    const sgc_plant_sample *moved = fit->samples;
    while (fabs(moved->input - fit->samples->input) < data->input_span / 4)
        moved++;
    return data->duration_s - moved->input_s - fit->plant.dead_time_s;
}

static bool refuse_the_unfounded(const sgc_plant_fit *fit, const sgc_fit_data *data, sgc_error *error)
{
    if (!(fit->explained >= least_explained))
        return SGC_FAIL(error,
                        "\"%s\" does not follow \"%s\": the best plant explains %.0f %% of its variance; check the "
                        "columns, or move the input further",
                        fit->output.name, fit->input.name, 100 * fmax(fit->explained, 0));
    if (fit->plant.a1 > 2 * watched_s(fit, data))
        return SGC_FAIL(error, "\"%s\" does not level off, so gain and lag cannot be told apart; record for longer",
                        fit->output.name);
    double doubt = fit->uncertainty.gain / fabs(fit->plant.gain);
    return doubt <= most_uncertain ||
           SGC_FAIL(error,
                    "the gain is uncertain by %s %%; record for longer, or move the input further and more often",
                    SGC_ROUGHLY(100 * doubt));
}

static void note_doubts(const sgc_plant_fit *fit, const sgc_fit_data *data, sgc_notes *notes)
{
    const sgc_lag_plant *plant = &fit->plant;
    double interval_s = data->duration_s / (double)(fit->count - 1), doubt = fit->uncertainty.gain / fabs(plant->gain);
    if (fit->explained < well_explained)
        sgc_note(notes,
                 "The plant explains only %.0f %% of the output's variance. The rest is noise, a disturbance, a start "
                 "that was not at rest, or a plant of another kind.",
                 100 * fit->explained);
    if (doubt > well_known)
        sgc_note(notes, "The plant's gain is uncertain by %.0f %%.", 100 * doubt);
    if (3 * plant->a1 > watched_s(fit, data))
        sgc_note(notes, "The recording ends before the plant could settle, so its gain is extrapolated.");
    if (sgc_lag_decay_s(plant) < interval_s)
        sgc_note(notes, "The plant is faster than the samples, which are %s s apart, so its times are rough.",
                 SGC_ROUGHLY(interval_s));
}

static bool fit_samples(sgc_plant_fit *fit, int order, sgc_fit_data *data, sgc_error *error)
{
    sgc_estimate best;
    bool fitted = survey(fit, data, error) && estimate(data, order, &best, error);
    if (fitted)
        adopt(fit, data, &best);
    free(data->change);
    data->change = NULL;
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
    sgc_fit_data data = {0};
    sgc_error unused;
    bool better = fit_samples(&swapped, 1, &data, &unused) && 1 - swapped.explained < (1 - fit->explained) / 2;
    free(swapped.samples);
    return !better || SGC_FAIL(error,
                               "\"%s\" follows \"%s\", and not the reverse; swap them with "
                               "`sgc_plant_fit_options.input` and `sgc_plant_fit_options.output`",
                               fit->input.name, fit->output.name);
}

static bool fit_and_judge(noted_fit *noted, int order, sgc_error *error)
{
    sgc_fit_data data = {0};
    if (!fit_samples(&noted->fit, order, &data, error) || !refuse_the_swapped(&noted->fit, error) ||
        !refuse_the_unfounded(&noted->fit, &data, error))
        return false;
    note_doubts(&noted->fit, &data, &noted->notes);
    return true;
}

sgc_plant_fit *sgc_plant_fit_new(const char *path, const sgc_plant_fit_options *options, sgc_error *error)
{
    sgc_plant_fit_options chosen = options ? *options : (sgc_plant_fit_options){0};
    if (chosen.order < 0 || chosen.order > 2) {
        sgc_error_set(error, "the plant's order is 1 or 2, not %d", chosen.order);
        return NULL;
    }
    noted_fit *noted = sgc_allocate(1, sizeof *noted, error);
    if (!noted)
        return NULL;
    if (sgc_read_plant_samples(path, &chosen, &noted->fit, &noted->notes, error) &&
        (fit_and_judge(noted, chosen.order, error) || SGC_FAIL_AT(error, "%s", path)))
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

/* Two sides along one run: on the sources that were given, or against a capture. */
#include "7_analyses/compare/comparison.h"
#include "7_analyses/compare/delay.h"
#include "7_analyses/compare/tally.h"
#include "7_analyses/compare/track.h"

#include "1_base/names.h"
#include "1_base/ratio.h"

#include <math.h>
#include <string.h>

/* Ticks in memory. The delay is found in the first stretch, and a witness is taken from it. */
enum { STRETCH = 1 << 18 };

typedef struct {
    sgc_comparison *comparison;
    sgc_pair *pair;
    size_t early;         /* the side that is simulated first; with a capture, the one that it lags */
    sgc_track *tracks[2]; /* for each side. A side that follows the other has none */
    sgc_follower followers[SGC_MOST_ROUNDINGS];
    const char *const *modes; /* of rounding, if the followers are twins that try them */
    size_t mode_count;
    sgc_counter counters[1 + SGC_MOST_ROUNDINGS]; /* as it is set, and for each mode */
} timed_comparison;

/* A twin of the model for each choice of its setting "rounding". */
static bool add_roundings(timed_comparison *run, sgc_error *error)
{
    const sgc_pair_side *side = &run->pair->sides[run->early];
    const sgc_model_info *info = sgc_model_describe(side->model);
    size_t index = sgc_name_index(SGC_NAMES(info->settings, info->setting_count), "rounding");
    if (!sgc_side_steps(side) || index == info->setting_count || info->settings[index].kind != SGC_CHOICE)
        return true;
    run->modes = info->settings[index].choices;
    while (run->mode_count < SGC_MOST_ROUNDINGS && run->modes[run->mode_count]) {
        const char *mode = run->modes[run->mode_count];
        sgc_model *twin = sgc_model_twin(side->model, SGC_FIXED, error);
        run->followers[run->mode_count++] = (sgc_follower){run->early, twin};
        if (!twin || !sgc_model_set(twin, "rounding", mode, error) || !sgc_model_apply(twin, error))
            return false;
    }
    return true;
}

static bool open_with_capture(timed_comparison *run, double scale, sgc_error *error)
{
    const sgc_pair *pair = run->pair;
    size_t early = run->early = pair->lead;
    if (pair->sides[early].capture)
        run->tracks[early] = sgc_capture_track(pair, early, scale, error);
    else if (add_roundings(run, error))
        run->tracks[early] = sgc_model_track(pair, early, run->followers, run->mode_count, error);
    sgc_track *late = run->tracks[!early] = run->tracks[early] ? sgc_capture_track(pair, !early, scale, error) : NULL;
    return late && sgc_track_start(late, STRETCH, error) &&
           sgc_track_start(run->tracks[early], late->rows.ticks + SGC_MOST_DELAY, error);
}

static bool follow(timed_comparison *run, size_t early, sgc_error *error)
{
    run->early = early;
    run->followers[0] = (sgc_follower){!early, run->pair->sides[!early].model};
    return (run->tracks[early] = sgc_model_track(run->pair, early, run->followers, 1, error)) != NULL;
}

/* One simulation serves both sides if it can, so that a source is read once. A file's columns may have either's names.
 */
static bool open_models(timed_comparison *run, bool fed, sgc_error *error)
{
    const sgc_pair *pair = run->pair;
    bool steps[] = {sgc_side_steps(&pair->sides[0]), sgc_side_steps(&pair->sides[1])}, open;
    sgc_error unused;
    if (steps[0] && steps[1])
        open = follow(run, pair->lead, error) || (fed && follow(run, !pair->lead, &unused));
    else if (steps[0] || steps[1])
        open = follow(run, steps[0], error);
    else
        open = (run->tracks[0] = sgc_model_track(pair, 0, NULL, 0, error)) &&
               (run->tracks[1] = sgc_model_track(pair, 1, NULL, 0, error));
    if (open && run->tracks[run->early]->endless)
        return SGC_FAIL(error, "nothing ends this run; give a `duration`");
    for (size_t i = 0; open && i < 2; i++)
        open = !run->tracks[i] || sgc_track_start(run->tracks[i], STRETCH, error);
    return open;
}

/* Where a side's outputs start in its row, or in the other's if it follows that. */
static size_t column_of(const timed_comparison *run, size_t side)
{
    return run->pair->sides[side].capture ? 0 : sgc_pair_column(run->pair, !run->tracks[side]);
}

static bool count_tick(timed_comparison *run, uint64_t tick, const double *early, const double *late, sgc_error *error)
{
    const sgc_pair *pair = run->pair;
    const sgc_track *track = run->tracks[run->early];
    const double *values[2];
    values[run->early] = early + column_of(run, run->early);
    values[!run->early] = late + column_of(run, !run->early);
    for (size_t side = 0; side < 2; side++)
        if (pair->sides[side].capture && isnan(*values[side]))
            return true;
    if (!sgc_show_tick(run->comparison, (sgc_compared_tick){tick, NULL, false, early, {values[0], values[1]}}, error))
        return false;
    bool first = sgc_count(&run->counters[0], tick, values[0], values[1]);
    for (size_t i = 1; i <= run->mode_count; i++) {
        values[run->early] += pair->output_count;
        sgc_count(&run->counters[i], tick, values[0], values[1]);
    }
    return !first || !sgc_side_steps(&pair->sides[0]) || !sgc_side_steps(&pair->sides[1]) || track->first > 0 ||
           sgc_keep_witness(run->comparison, (sgc_pair_rows){track->rows.cells, tick + 1, track->rows.width},
                            "the given input", error);
}

/* Runs from a tick of the late side until either side ends, and leaves the tick there. */
static bool count_ticks(timed_comparison *run, uint64_t *tick, int64_t delay, sgc_error *error)
{
    sgc_track *early = run->tracks[run->early], *late = run->tracks[!run->early] ? run->tracks[!run->early] : early;
    for (;; ++*tick) {
        const double *early_row, *late_row;
        sgc_next next = sgc_track_row(late, *tick, &late_row, error);
        if (next == SGC_MORE)
            next = sgc_track_row(early, *tick - (uint64_t)delay, &early_row, error);
        if (next != SGC_MORE)
            return next == SGC_END;
        if (!count_tick(run, *tick, early_row, late_row, error))
            return false;
    }
}

/* Says so if a capture goes on for longer than the delay explains. */
static bool note_rest(timed_comparison *run, uint64_t end, int64_t delay, sgc_error *error)
{
    for (size_t side = 0; side < 2; side++) {
        const sgc_pair_side *own = &run->pair->sides[side];
        if (!own->capture)
            continue;
        const double *row;
        sgc_next next = sgc_track_row(run->tracks[side], end + (uint64_t)(delay < 0 ? -delay : 0), &row, error);
        if (next == SGC_FAILED)
            return false;
        if (next == SGC_MORE)
            sgc_note(&run->pair->notes,
                     "%s goes on after the other side has ended, at tick %llu; the rest is not compared.",
                     sgc_side_name(own), (unsigned long long)end);
    }
    return true;
}

static int64_t choose_delay(const timed_comparison *run, const sgc_compare_options *options)
{
    const sgc_delay_problem problem = {run->tracks[!run->early]->rows, run->tracks[run->early]->rows,
                                       column_of(run, run->early), 1 + run->mode_count, options->skip};
    sgc_notes *notes = &run->pair->notes;
    if (options->delay_given) {
        if (sgc_delay_discards(&problem, options->delay))
            sgc_note(notes, "The given delay leaves out most of the response of %s.",
                     sgc_side_name(&run->pair->sides[run->early]));
        return options->delay;
    }
    sgc_delay delay = sgc_find_delay(&problem);
    long long best = delay.best;
    if (delay.finding == SGC_DELAY_NONE)
        sgc_note(notes, "No delay of up to %d ticks makes the sides alike, so none is taken.", SGC_MOST_DELAY);
    if (delay.finding == SGC_DELAY_DISCARDS)
        sgc_note(notes,
                 "No delay is taken: the best would leave out most of the response of %s. `delay` %lld takes it.",
                 sgc_side_name(&run->pair->sides[run->early]), best);
    if (delay.finding == SGC_DELAY_REPEATS)
        sgc_note(notes,
                 "The signal repeats, and a longer delay fits better only by the ticks that it leaves out. "
                 "`delay` %lld takes it.",
                 best);
    return delay.taken;
}

static void note_delay(const timed_comparison *run, int64_t delay)
{
    size_t later = delay > 0 ? !run->early : run->early;
    unsigned long long ticks = delay > 0 ? (uint64_t)delay : -(uint64_t)delay;
    if (delay)
        sgc_note(&run->pair->notes,
                 "With a delay of %lld tick%s, %s is compared from its tick %llu on, and the end of %s may have no "
                 "partner. `delay` 0 compares tick for tick.",
                 (long long)delay, ticks == 1 ? "" : "s", sgc_side_name(&run->pair->sides[later]), ticks,
                 sgc_side_name(&run->pair->sides[!later]));
}

/* Says so if the verdict covers less than half of a side that has an end. */
static void note_coverage(const timed_comparison *run, uint64_t samples)
{
    for (size_t side = 0; side < 2; side++) {
        const sgc_track *track = run->tracks[side];
        uint64_t known = track && !track->endless ? track->first + track->rows.ticks : 0;
        if (2 * samples < known)
            sgc_note(&run->pair->notes, "The verdict covers only %llu of the %llu%s ticks of %s.",
                     (unsigned long long)samples, (unsigned long long)known, track->ended ? "" : " or more",
                     sgc_side_name(&run->pair->sides[side]));
    }
}

/* Of equal modes, the one that is set comes first. */
static void rank_roundings(const timed_comparison *run)
{
    const sgc_model *model = run->pair->sides[run->early].model;
    const sgc_model_info *info = sgc_model_describe(model);
    const char *set =
        sgc_model_setting(model, sgc_name_index(SGC_NAMES(info->settings, info->setting_count), "rounding"));
    sgc_rounding_fit *fits = run->comparison->roundings;
    for (size_t i = 0; i < run->mode_count; i++) {
        sgc_rounding_fit fit = {run->modes[i], sgc_counted(&run->counters[1 + i])};
        size_t place = i;
        for (; place > 0 && (fit.errors.rms_error < fits[place - 1].errors.rms_error ||
                             (fit.errors.rms_error == fits[place - 1].errors.rms_error && strcmp(fit.mode, set) == 0));
             place--)
            fits[place] = fits[place - 1];
        fits[place] = fit;
    }
    run->comparison->result.roundings = fits;
    run->comparison->result.rounding_count = run->mode_count;
}

static bool conclude(timed_comparison *run, sgc_error *error)
{
    sgc_comparison_info *result = &run->comparison->result;
    for (size_t side = 0; side < 2; side++)
        if (run->tracks[side])
            run->tracks[side]->remark(run->tracks[side], &run->pair->notes);
    result->errors = sgc_counted(&run->counters[0]);
    note_delay(run, result->delay);
    note_coverage(run, result->errors.samples);
    if (result->kind == SGC_ON_CAPTURE && run->pair->rate.num)
        result->delay_s = (double)result->delay / sgc_ratio_value(run->pair->rate);
    if (run->mode_count)
        rank_roundings(run);
    return result->errors.samples > 0 || SGC_FAIL(error, "the sides have no tick in common that could be compared");
}

bool sgc_compare_in_time(sgc_comparison *comparison, const sgc_compare_options *options, sgc_error *error)
{
    sgc_comparison_info *result = &comparison->result;
    timed_comparison run = {.comparison = comparison, .pair = &comparison->pair};
    for (size_t i = 0; i < SGC_COUNT(run.counters); i++)
        run.counters[i] = (sgc_counter){.tolerance = comparison->tolerance, .output_count = run.pair->output_count};
    bool captured = result->kind == SGC_ON_CAPTURE;
    bool done = captured ? open_with_capture(&run, options->scale, error) : open_models(&run, options->input, error);
    if (done && captured)
        result->delay = choose_delay(&run, options);
    uint64_t tick =
        result->delay > 0 && (uint64_t)result->delay > options->skip ? (uint64_t)result->delay : options->skip;
    done = done && count_ticks(&run, &tick, result->delay, error) && note_rest(&run, tick, result->delay, error) &&
           conclude(&run, error);
    sgc_track_free(run.tracks[0]);
    sgc_track_free(run.tracks[1]);
    for (size_t i = 0; i < run.mode_count; i++)
        sgc_model_free(run.followers[i].model);
    return done;
}

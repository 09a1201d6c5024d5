#include "7_analyses/baseline/changes.h"

#include "1_base/names.h"
#include "1_base/number.h"
#include "1_base/ratio.h"
#include "7_analyses/baseline/points.h"
#include "7_analyses/baseline/wording.h"
#include "7_analyses/compare/comparison.h"
#include "7_analyses/firmware/part.h"

#include <stdlib.h>
#include <string.h>

static const char default_target[] = "cortex-m3";

static bool check_target(const char *name, sgc_error *error)
{
    const char *names[16];
    size_t count = 0, index;
    for (; count < SGC_COUNT(names) && sgc_target_name(count); count++)
        names[count] = sgc_target_name(count);
    return sgc_find_name(SGC_NAMES(names, count), "target", name, &index, error);
}

static const char *point_if_there(const sgc_scenario *scenario, const char *name)
{
    sgc_point point;
    sgc_error absent;
    return name && *name && sgc_scenario_point(scenario, name, &point, &absent) ? name : NULL;
}

/* The baseline is measured between the points of the later version and with its step, where it has them. */
static bool survey_baseline(sgc_changes *changes, const sgc_scenario *before, sgc_survey_options options,
                            sgc_error *error)
{
    const sgc_survey *after = &changes->versions[SGC_AFTER];
    if (after->bode && !sgc_scenario_is_lone(before)) {
        options.from = after->bode->path.from;
        options.to = after->bode->path.to;
    }
    const sgc_review_points own = sgc_review_points_of(before);
    options.from = point_if_there(before, options.from);
    options.to = point_if_there(before, options.to) ? options.to : point_if_there(before, own.stepped);
    options.loop = point_if_there(before, options.loop) ? options.loop : point_if_there(before, own.loop);
    sgc_number_text amplitude = sgc_format_number(after->step ? after->step->amplitude : 0, 17);
    options.amplitude = after->step ? amplitude.text : NULL;
    return sgc_survey_take(&changes->versions[SGC_BEFORE], before, &options, error);
}

static bool survey_both(sgc_changes *changes, const sgc_scenario *before, const sgc_scenario *after,
                        const sgc_changes_options *asked, sgc_error *error)
{
    const sgc_review_points points = sgc_review_points_of(after);
    sgc_survey_options options = {.from = asked->from,
                                  .to = asked->to ? asked->to : point_if_there(after, points.stepped),
                                  .loop = *points.loop ? points.loop : NULL,
                                  .target = {.name = asked->target}};
    const sgc_bench_options as_set = {.target = {.name = changes->target}, .as_set = true};
    sgc_error why;
    if ((sgc_has_firmware_part(before) || sgc_has_firmware_part(after)) &&
        !(options.bench = sgc_bench_open(&as_set, &why)))
        sgc_note(&changes->notes, "The cost on %s could not be established: %s.", changes->target, why.message);
    bool taken = sgc_survey_take(&changes->versions[SGC_AFTER], after, &options, error) &&
                 (survey_baseline(changes, before, options, error) || SGC_FAIL_AT(error, "the baseline"));
    sgc_bench_close(options.bench);
    return taken;
}

static int rank_of(const sgc_figure_change *change)
{
    return 2 * (int)change->trend + !change->reversed;
}

/* Keeps the figures in the order of their ranks, and otherwise as they come. */
static bool add_figure(sgc_changes *changes, const sgc_figure_change *change, sgc_error *error)
{
    if (!sgc_grow(&changes->figures, changes->figure_count, sizeof *change, error))
        return false;
    size_t place = changes->figure_count++;
    for (; place > 0 && rank_of(&changes->figures[place - 1]) > rank_of(change); place--)
        changes->figures[place] = changes->figures[place - 1];
    changes->figures[place] = *change;
    changes->counts[change->trend]++;
    return true;
}

static void match_responses(sgc_changes *changes)
{
    const sgc_bode *before = changes->versions[SGC_BEFORE].bode, *after = changes->versions[SGC_AFTER].bode;
    changes->difference = (sgc_gain_difference){NAN, NAN, NAN, false};
    if (!before || !after)
        return;
    const sgc_response_path *old = &before->path, *new = &after->path;
    if (strcmp(old->from, new->from) != 0 || strcmp(old->to, new->to) != 0)
        sgc_note(&changes->notes, "The response runs from %s to %s before, and from %s to %s after.", old->from,
                 old->to, new->from, new->to);
    changes->alike = strcmp(old->from_unit, new->from_unit) == 0 && strcmp(old->to_unit, new->to_unit) == 0;
    if (changes->alike)
        changes->difference = sgc_largest_gain_difference(before, after);
    else
        sgc_note(&changes->notes, "The ports have other units, so the gains and the bounds are not compared.");
}

static bool depends_on_units(size_t name)
{
    return name == SGC_MERIT_DC_GAIN || name == SGC_MERIT_PEAK_GAIN || name == SGC_MERIT_ERROR_BOUND ||
           name == SGC_MERIT_DEAD_BAND || name == SGC_MERIT_SAFE_MIN || name == SGC_MERIT_SAFE_MAX;
}

static bool compare_merits(sgc_changes *changes, sgc_error *error)
{
    const sgc_survey *before = &changes->versions[SGC_BEFORE], *after = &changes->versions[SGC_AFTER];
    bool unlike = before->bode && after->bode && !changes->alike;
    for (size_t name = 0; name < SGC_MERITS; name++) {
        if (!before->merits[name].applies && !after->merits[name].applies)
            continue;
        sgc_figure_change change =
            sgc_change_of_merit((sgc_merit_name)name, &before->merits[name], &after->merits[name]);
        if (unlike && depends_on_units(name)) {
            change.trend = SGC_NOT_COMPARED;
            *change.amount = '\0';
        }
        if (!add_figure(changes, &change, error))
            return false;
    }
    return true;
}

static bool compare_curves(sgc_changes *changes, sgc_error *error)
{
    const sgc_gain_difference largest = changes->difference;
    sgc_figure_change change = {
        .key = "gain_curve", .name = "Gain curve", .trend = SGC_NOT_COMPARED, .values = {NAN, NAN}};
    for (size_t side = 0; side < SGC_VERSIONS; side++)
        if (!changes->versions[side].bode)
            snprintf(change.texts[side], sizeof change.texts[side], "not established");
    if (!isnan(largest.db) && !largest.resolved) {
        change.trend = SGC_UNCHANGED;
        if (fabs(largest.db) > SGC_NEGLIGIBLE_DB)
            snprintf(change.name, sizeof change.name, "Gain curve, to within %s dB", SGC_ROUGHLY(fabs(largest.db)));
    } else if (largest.resolved) {
        change.trend = SGC_CHANGED;
        const double gains[SGC_VERSIONS] = {largest.before_db, largest.before_db + largest.db};
        snprintf(change.name, sizeof change.name, "Gain at %s Hz (most apart)", sgc_format_number(largest.hz, 4).text);
        for (size_t side = 0; side < SGC_VERSIONS; side++)
            snprintf(change.texts[side], sizeof change.texts[side], "%s dB",
                     sgc_format_number(change.values[side] = gains[side], fabs(largest.db) < 0.1 ? 7 : 4).text);
        snprintf(change.amount, sizeof change.amount, "%s%s dB", largest.db > 0 ? "+" : "", SGC_ROUGHLY(largest.db));
    }
    return add_figure(changes, &change, error);
}

static sgc_stated *read_expectations(const sgc_survey *version, sgc_error *error)
{
    const sgc_scenario *scenario = version->scenario;
    sgc_stated *list = sgc_allocate(scenario->expectation_count, sizeof *list, error);
    for (size_t i = 0; list && i < scenario->expectation_count; i++) {
        sgc_error told_by_the_run;
        list[i].text = scenario->expectations[i].text;
        if (sgc_expectation_parse(scenario, list[i].text, &list[i].parsed, &told_by_the_run) && version->readings)
            list[i].reading = &version->readings[i];
    }
    return list;
}

typedef enum { SAME_TEXT, SAME_MEASURE, NO_PARTNER, MATCHES } match;

static sgc_stated *find_partner(const sgc_stated *wanted, sgc_stated *list, size_t count, match kind)
{
    for (sgc_stated *each = list; each != list + count; each++)
        if (each->text &&
            (kind == SAME_TEXT ? strcmp(each->text, wanted->text) == 0
                               : *each->parsed.name && strcmp(each->parsed.name, wanted->parsed.name) == 0))
            return each;
    return NULL;
}

/* Each that is added loses its text, and so finds no second partner. */
static bool add_expectation(sgc_changes *changes, sgc_stated *before, sgc_stated *after, sgc_error *error)
{
    sgc_figure_change change = sgc_change_of_expectation(before, after);
    before->text = after->text = NULL;
    return add_figure(changes, &change, error);
}

static bool compare_expectations(sgc_changes *changes, sgc_error *error)
{
    size_t old_count = changes->versions[SGC_BEFORE].scenario->expectation_count;
    size_t new_count = changes->versions[SGC_AFTER].scenario->expectation_count;
    sgc_stated *old = read_expectations(&changes->versions[SGC_BEFORE], error), none = {0};
    sgc_stated *new = old ? read_expectations(&changes->versions[SGC_AFTER], error) : NULL;
    bool added = new != NULL;
    for (size_t kind = 0; kind < MATCHES; kind++) {
        for (size_t i = 0; added && i < new_count; i++) {
            if (!new[i].text)
                continue;
            sgc_stated *partner = kind == NO_PARTNER ? &none : find_partner(&new[i], old, old_count, (match)kind);
            added = !partner || add_expectation(changes, partner, &new[i], error);
        }
    }
    for (size_t i = 0; added && i < old_count; i++)
        added = !old[i].text || add_expectation(changes, &old[i], &none, error);
    free(old);
    free(new);
    return added;
}

/* The later version's items first, and then those that only the baseline has. */
static bool compare_inventories(sgc_changes *changes, size_t side, sgc_error *error)
{
    const sgc_inventory *own = &changes->versions[side].inventory, *other = &changes->versions[!side].inventory;
    for (size_t i = 0; i < own->names.count; i++) {
        sgc_edit edit = {.name = own->names.items[i]};
        const char *ours = edit.values[side] = sgc_inventory_value(own, edit.name);
        const char *theirs = edit.values[!side] = sgc_inventory_value(other, edit.name);
        bool overridden = ours != own->values.items[i];
        if (overridden || (theirs && (side == SGC_BEFORE || strcmp(ours, theirs) == 0)))
            continue;
        if (!sgc_grow(&changes->edits, changes->edit_count, sizeof edit, error))
            return false;
        changes->edits[changes->edit_count++] = edit;
    }
    return true;
}

static bool open_side(sgc_pair_side *side, const char *name, const sgc_model *firmware, sgc_error *why)
{
    return (side->scenario = sgc_scenario_new(name, why)) &&
           sgc_scenario_keep_member(side->scenario, "", sgc_model_twin(firmware, SGC_FIXED, why), NULL, why) &&
           (side->model = sgc_model_twin(firmware, SGC_FIXED, why));
}

static bool search_for_difference(sgc_changes *changes, sgc_comparison *comparison, sgc_error *why)
{
    const sgc_model *before = changes->versions[SGC_BEFORE].firmware, *after = changes->versions[SGC_AFTER].firmware;
    size_t old_outputs = sgc_model_describe(before)->output_count,
           new_outputs = sgc_model_describe(after)->output_count;
    if (old_outputs != new_outputs)
        return SGC_FAIL(why, "the number of outputs went from %zu to %zu", old_outputs, new_outputs);
    sgc_pair *pair = &comparison->pair;
    pair->rate = sgc_model_rate(before);
    return open_side(&pair->sides[SGC_BEFORE], "the baseline", before, why) &&
           open_side(&pair->sides[SGC_AFTER], "the new version", after, why) &&
           sgc_pair_connect(pair, &(sgc_compare_options){0}, why) && sgc_compare_on_hostile_inputs(comparison, 0, why);
}

static bool compare_bits(sgc_changes *changes, sgc_error *error)
{
    const sgc_model *before = changes->versions[SGC_BEFORE].firmware, *after = changes->versions[SGC_AFTER].firmware;
    changes->bits = SGC_NOT_COMPARED;
    if (!before || !after)
        return true;
    double old_hz = sgc_ratio_value(sgc_model_rate(before)), new_hz = sgc_ratio_value(sgc_model_rate(after));
    if (old_hz != new_hz)
        sgc_note(&changes->notes,
                 "The rate went from %s Hz to %s Hz. The gains are compared in the band that both have, the outputs "
                 "tick for tick, and the cost for one step.",
                 SGC_NUMBER(old_hz), SGC_NUMBER(new_hz));
    sgc_comparison *comparison = sgc_allocate(1, sizeof *comparison, error);
    if (!comparison)
        return false;
    sgc_error why;
    if (search_for_difference(changes, comparison, &why)) {
        changes->errors = comparison->result.errors;
        changes->sequences = comparison->result.sequences;
        changes->bits = changes->errors.differing ? SGC_CHANGED : SGC_UNCHANGED;
        sgc_note_all(&changes->notes, &comparison->pair.notes);
    } else {
        sgc_note(&changes->notes, "The outputs could not be compared bit for bit: %s.", why.message);
    }
    sgc_comparison_free(comparison);
    return true;
}

static bool has_note(const sgc_notes *notes, const char *text)
{
    for (size_t i = 0; sgc_notes_at(notes, i); i++)
        if (strcmp(sgc_notes_at(notes, i), text) == 0)
            return true;
    return false;
}

static void gather_notes(sgc_changes *changes)
{
    static const char *const sides[SGC_VERSIONS] = {"Before", "After"};
    for (size_t side = 0; side < SGC_VERSIONS; side++) {
        const char *text;
        for (size_t i = 0; (text = sgc_notes_at(&changes->versions[side].notes, i)); i++)
            sgc_note(&changes->notes, "%s: %s", has_note(&changes->versions[!side].notes, text) ? "Both" : sides[side],
                     text);
    }
}

static bool compare(sgc_changes *changes, sgc_error *error)
{
    sgc_name_versions(changes);
    match_responses(changes);
    if (!compare_merits(changes, error) || !compare_curves(changes, error) || !compare_expectations(changes, error) ||
        !compare_inventories(changes, SGC_AFTER, error) || !compare_inventories(changes, SGC_BEFORE, error) ||
        !compare_bits(changes, error))
        return false;
    gather_notes(changes);
    return sgc_summarise_changes(changes, error);
}

sgc_changes *sgc_changes_find(const sgc_scenario *before, const sgc_scenario *after, const sgc_changes_options *options,
                              sgc_error *error)
{
    sgc_point point;
    if ((options->target && !check_target(options->target, error)) ||
        (options->from && !sgc_scenario_point(after, options->from, &point, error)) ||
        (options->to && !sgc_scenario_point(after, options->to, &point, error)))
        return NULL;
    sgc_changes *changes = sgc_allocate(1, sizeof *changes, error);
    if (!changes)
        return NULL;
    changes->target = options->target ? options->target : default_target;
    if (survey_both(changes, before, after, options, error) && compare(changes, error))
        return changes;
    sgc_changes_free(changes);
    return NULL;
}

void sgc_changes_free(sgc_changes *changes)
{
    if (!changes)
        return;
    for (size_t side = 0; side < SGC_VERSIONS; side++)
        sgc_survey_clear(&changes->versions[side]);
    free(changes->figures);
    free(changes->edits);
    free(changes->summary);
    sgc_notes_clear(&changes->notes);
    free(changes);
}

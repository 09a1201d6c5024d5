#include "baseline.h"

#include "notes.h"
#include "subject.h"

#include <stdlib.h>

const option baseline_option = {"--baseline", "SUBJECT", "open with what changed since this model, C file or scenario",
                                READS};
const option baseline_set_option = {"--baseline-set", "KEY=VALUE",
                                    "a setting of the baseline, which --set leaves alone", REPEATS};
const option baseline_dcf_option = {"--baseline-dcf", "FILE", "the baseline's settings, from a DCF", REPEATS | READS};
const option baseline_rate_option = {"--baseline-rate", "HZ", "the baseline's clock; by default --rate", 0};
const option changes_from_option = {"--from", "PORT", "with --baseline: the input of the response that is compared", 0};
const option changes_to_option = {"--to", "PORT", "with --baseline: its output", 0};
const option changes_target_option = {"--target", "NAME",
                                      "with --baseline: where the cost is compared; by default cortex-m3", 0};

bool check_baseline_options(const arguments *given, size_t subject_count, sgc_error *error)
{
    if (option_value(given, &baseline_option))
        return subject_count == 1 || SGC_FAIL(error, "--baseline needs exactly one MODEL or SCENARIO to compare with");
    const option *const details[] = {BASELINE_DETAILS};
    for (size_t i = 0; i < SGC_COUNT(details); i++)
        if (option_value(given, details[i]))
            return SGC_FAIL(error, "%s needs --baseline", details[i]->name);
    return true;
}

/* The option that says of a subject what this one says of the baseline, or NULL. */
static const option *counterpart(const arguments *given, const option *which)
{
    if (which == &baseline_set_option)
        return &set_option;
    if (which == &baseline_dcf_option)
        return &dcf_option;
    const option *rate = option_value(given, &baseline_rate_option) ? &baseline_rate_option : &rate_option;
    return which == rate ? &rate_option : NULL;
}

sgc_scenario *open_baseline(const arguments *given, sgc_error *error)
{
    arguments own = {.options = sgc_allocate(given->option_count, sizeof(given_option), error)};
    if (!own.options)
        return NULL;
    for (const given_option *each = given->options; each != given->options + given->option_count; each++)
        if (counterpart(given, each->option))
            own.options[own.option_count++] = (given_option){counterpart(given, each->option), each->value};
    sgc_scenario *baseline = open_subject(option_value(given, &baseline_option), &own, error);
    free(own.options);
    if (!baseline)
        sgc_error_locate(error, "--baseline");
    return baseline;
}

sgc_changes *find_changes(const arguments *given, const sgc_scenario *baseline, const sgc_scenario *subject,
                          sgc_error *error)
{
    const sgc_changes_options options = {.from = option_value(given, &changes_from_option),
                                         .to = option_value(given, &changes_to_option),
                                         .target = option_value(given, &changes_target_option)};
    sgc_changes *changes = sgc_changes_find(baseline, subject, &options, error);
    for (size_t i = 0; changes && sgc_notes_at(&changes->notes, i); i++)
        print_note(sgc_notes_at(&changes->notes, i));
    return changes;
}

static json_t *figures_json(const sgc_changes *changes)
{
    json_t *list = json_array();
    for (const sgc_figure_change *each = changes->figures; each != changes->figures + changes->figure_count; each++)
        list = json_append(
            list, json_pack("{ss so ss so so so so}", "key", each->key, "name", json_text(each->name), "verdict",
                            sgc_trend_name(each->trend), "before", json_figure(each->values[SGC_BEFORE]), "after",
                            json_figure(each->values[SGC_AFTER]), "before_text", json_text(each->texts[SGC_BEFORE]),
                            "after_text", json_text(each->texts[SGC_AFTER])));
    return list;
}

static json_t *text_or_null(const char *text)
{
    return text ? json_text(text) : json_null();
}

static json_t *edits_json(const sgc_changes *changes)
{
    json_t *list = json_array();
    for (size_t i = 0; i < changes->edit_count; i++) {
        const sgc_edit *edit = &changes->edits[i];
        list = json_append(list, json_pack("{so so so}", "name", json_text(edit->name), "before",
                                           text_or_null(edit->values[SGC_BEFORE]), "after",
                                           text_or_null(edit->values[SGC_AFTER])));
    }
    return list;
}

static json_t *bits_json(const sgc_changes *changes)
{
    if (changes->bits == SGC_NOT_COMPARED)
        return json_null();
    return json_pack("{sI sI so}", "samples", (json_int_t)changes->errors.samples, "differing",
                     (json_int_t)changes->errors.differing, "max_error", json_figure(changes->errors.max_error));
}

json_t *changes_json(const sgc_changes *changes)
{
    return json_pack("{so so so ss so so so so so}", "before", json_text(changes->names[SGC_BEFORE]), "after",
                     json_text(changes->names[SGC_AFTER]), "summary", json_text(changes->summary), "target",
                     changes->target, "figures", figures_json(changes), "settings", edits_json(changes),
                     "largest_difference_db", json_figure(changes->difference.db), "largest_difference_hz",
                     json_figure(changes->difference.hz), "hostile_inputs", bits_json(changes));
}

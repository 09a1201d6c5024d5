#include "response.h"

#include "json.h"
#include "notes.h"
#include "response_table.h"

#include "endings.h"
#include "text.h"

#include "1_base/names.h"

#include <math.h>
#include <stdio.h>
#include <unistd.h>

const option amplitude_option = {"--amplitude", "LEVEL", "of the stimulus; by default it stays clear of the limits", 0};
const option from_option = {"--from", "POINT", "the input or object that is driven", 0};
const option to_option = {"--to", "POINT", "the port or object that is read", 0};
const option loop_option = {"--loop", "POINT", "the open loop, broken at this input", 0};
const option figure_option = {"-o", "FILE", "write a figure (.svg, .png, .pdf) or a table (.csv)", REPEATS | WRITES};
const option table_option = {"--table", "FILE", "write the figures, with a row for each subject (.csv)", WRITES};

bool check_figure_paths(const arguments *given, sgc_error *error)
{
    for (const given_option *each = given->options; each != given->options + given->option_count; each++)
        if (each->option == &figure_option &&
            !(sgc_is_figure_path(each->value) ? sgc_check_gnuplot(error) : sgc_check_response_path(each->value, error)))
            return false;
    return true;
}

bool open_responses(const arguments *given, responses *all, sgc_error *error)
{
    *all = (responses){.options = {.from = option_value(given, &from_option),
                                   .to = option_value(given, &to_option),
                                   .amplitude = option_value(given, &amplitude_option)}};
    const char *table = option_value(given, &table_option);
    if (table && !sgc_has_ending(table, ".csv"))
        return SGC_FAIL(error, "--table %s: the name must end in .csv", table);
    subject_list *subjects = &all->subjects;
    if (!check_figure_paths(given, error) || !open_subject_list(given, NULL, subjects, error))
        return false;
    for (size_t i = 0; i < subjects->count; i++)
        all->each[i] = (sgc_labelled_response){.label = subjects->each[i].label};
    all->set = (sgc_response_set){
        .title = subjects->title, .each = all->each, .count = subjects->count, .overlaid = subjects->overlaid};
    return true;
}

void close_responses(responses *all)
{
    for (size_t i = 0; i < all->set.count; i++) {
        sgc_bode_free(all->bodes[i]);
        sgc_group_delays_clear(&all->each[i].delays);
        sgc_step_free(all->steps[i]);
    }
    close_subject_list(&all->subjects);
}

static const char *method_name(bool exact)
{
    return exact ? "exact" : "measured";
}

static json_t *path_json(const sgc_labelled_response *member)
{
    const sgc_response_path *path = sgc_path_of(member);
    return json_pack("{so so sb ss}", "from", json_text(path->from), "to", json_text(path->to), "open_loop",
                     path->method == SGC_OF_OPEN_LOOP, "method",
                     method_name(member->bode ? member->bode->exact : member->step->exact));
}

bool submit_responses(const responses *all, json_t *(*describe)(const sgc_labelled_response *), sgc_error *error)
{
    const subject_list *subjects = &all->subjects;
    if (!subjects->overlaid)
        return submit_json(json_merge(describe(all->each), path_json(all->each)), error);
    json_t *list = json_array();
    for (size_t i = 0; i < subjects->count; i++) {
        const listed_subject *subject = &subjects->each[i];
        json_t *names =
            json_pack("{so so so}", "label", json_text(subject->label), "subject", json_text(subject->operand), "value",
                      json_text_if_any(subject->value ? subject->value : ""));
        list = json_append(list, json_merge(json_merge(names, describe(&all->each[i])), path_json(&all->each[i])));
    }
    const char *key = subjects->varied_key ? subjects->varied_key : "";
    return submit_json(json_pack("{so so}", "vary", json_text_if_any(key), "subjects", list), error);
}

void print_path(const sgc_response_path *path, bool exact)
{
    if (path->method == SGC_OF_OPEN_LOOP)
        printf("%-20s%s\n", "Loop broken at", path->from);
    else if (path->method == SGC_BY_INJECTION)
        printf("%-20s%s to %s\n", "From", path->from, path->to);
    if (path->method >= SGC_BY_INJECTION)
        printf("%-20s%s\n", "Method", method_name(exact));
}

void print_quantity(const char *name, double value, const char *unit)
{
    printf("%-20s%s\n", name, isfinite(value) ? sgc_format_amount(value, unit).text : "none");
}

static bool draws_on_terminal(const arguments *given)
{
    return !option_value(given, &figure_option) && !option_value(given, &json_option) && isatty(STDOUT_FILENO);
}

bool will_draw(const arguments *given)
{
    return option_value(given, &figure_option) || draws_on_terminal(given);
}

static bool draw(const arguments *given, const sgc_response_set *set, sgc_error *error)
{
    bool on_terminal = draws_on_terminal(given);
    /* The numbers come before the text figure. */
    flush_results();
    bool saved = !on_terminal || sgc_response_set_save(set, NULL, error);
    for (const given_option *each = given->options; each != given->options + given->option_count; each++)
        saved = saved && (each->option != &figure_option || sgc_response_set_save(set, each->value, error));
    /* Nobody asked for the text figure, so its absence is no failure. */
    if (!saved && on_terminal)
        print_note(error->message);
    return saved || on_terminal;
}

static const char *note_of(const sgc_labelled_response *member, size_t index)
{
    return member->bode ? sgc_bode_note(member->bode, index) : sgc_step_note(member->step, index);
}

bool show_responses(const arguments *given, const responses *all, sgc_error *error)
{
    const char *table = option_value(given, &table_option);
    bool shown = draw(given, &all->set, error) && (!table || save_response_table(&all->set, table, error));
    for (size_t i = 0; i < all->set.count; i++)
        for (size_t k = 0; note_of(&all->each[i], k); k++)
            print_subject_note(&all->subjects, i, note_of(&all->each[i], k));
    return shown;
}

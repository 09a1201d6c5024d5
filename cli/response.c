#include "response.h"

#include "json.h"
#include "notes.h"

#include "endings.h"
#include "text.h"

#include <math.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

const option amplitude_option = {"--amplitude", "LEVEL", "of the stimulus; by default it stays clear of the limits", 0};
const option from_option = {"--from", "POINT", "the input or object that is driven", 0};
const option to_option = {"--to", "POINT", "the port or object that is read", 0};
const option loop_option = {"--loop", "POINT", "the open loop, broken at this input", 0};
const option figure_option = {"-o", "FILE", "write a figure (.svg, .png, .pdf) or a table (.csv)", REPEATS | WRITES};

bool check_figure_paths(const arguments *given, sgc_error *error)
{
    for (const given_option *each = given->options; each != given->options + given->option_count; each++)
        if (each->option == &figure_option &&
            !(sgc_is_figure_path(each->value) ? sgc_check_gnuplot(error) : sgc_check_response_path(each->value, error)))
            return false;
    return true;
}

sgc_scenario *open_response(const arguments *given, sgc_response_options *options, sgc_error *error)
{
    *options = (sgc_response_options){.from = option_value(given, &from_option),
                                      .to = option_value(given, &to_option),
                                      .amplitude = option_value(given, &amplitude_option)};
    return check_figure_paths(given, error) ? open_subject(given->operands[0], given, error) : NULL;
}

static const char *method_name(bool exact)
{
    return exact ? "exact" : "measured";
}

bool submit_response_json(json_t *object, const sgc_response_path *path, bool exact, sgc_error *error)
{
    json_t *shared = json_pack("{so so sb ss}", "from", json_text(path->from), "to", json_text(path->to), "open_loop",
                               path->method == SGC_OF_OPEN_LOOP, "method", method_name(exact));
    return submit_json(json_merge(object, shared), error);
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

/* The operand, and the options that say what was measured. */
static void compose_title(const arguments *given, char *title, size_t size)
{
    snprintf(title, size, "%s", given->operands[0]);
    for (const given_option *each = given->options; each != given->options + given->option_count; each++) {
        size_t length = strlen(title);
        if (each->option == &set_option || each->option == &in_option)
            snprintf(title + length, size - length, ", %s", each->value);
        else if (each->option == &rate_option || each->option == &dcf_option || each->option == &amplitude_option)
            snprintf(title + length, size - length, ", %s %s", each->option->name + 2, each->value);
    }
}

static bool draws_on_terminal(const arguments *given)
{
    return !option_value(given, &figure_option) && !option_value(given, &json_option) && isatty(STDOUT_FILENO);
}

bool will_draw(const arguments *given)
{
    return option_value(given, &figure_option) || draws_on_terminal(given);
}

bool show_response(const arguments *given, response_saver save, const void *response, sgc_error *error)
{
    char title[512];
    compose_title(given, title, sizeof title);
    bool on_terminal = draws_on_terminal(given);
    /* The numbers come before the text figure. */
    flush_results();
    bool saved = !on_terminal || save(response, title, NULL, error);
    for (const given_option *each = given->options; each != given->options + given->option_count; each++)
        saved = saved && (each->option != &figure_option || save(response, title, each->value, error));
    /* Nobody asked for the text figure, so its absence is no failure. */
    if (!saved && on_terminal)
        print_note(error->message);
    return saved || on_terminal;
}

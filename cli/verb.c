#include "verb.h"

#include "1_base/error.h"
#include "1_base/names.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_OPTIONS = 32 };

const option json_option = {"--json", NULL, "print the result as one JSON object", 0};

const char *option_value(const arguments *given, const option *wanted)
{
    for (size_t i = 0; i < given->option_count; i++)
        if (given->options[i].option == wanted)
            return given->options[i].value;
    return NULL;
}

static const option *find_option(const verb *chosen, const char *word, size_t length, sgc_error *error)
{
    const char *names[MOST_OPTIONS];
    size_t count = 0, index;
    for (; count < MOST_OPTIONS && chosen->options[count]; count++)
        names[count] = chosen->options[count]->name;
    char name[64];
    snprintf(name, sizeof name, "%.*s", (int)length, word);
    return sgc_find_name(SGC_NAMES(names, count), "option", name, &index, error) ? chosen->options[index] : NULL;
}

/* Takes the option at argv[*at], with its value after "=" or in the next word. */
static bool take_option(const verb *chosen, int *at, arguments *given, sgc_error *error)
{
    const char *word = given->argv[*at];
    size_t length = strcspn(word, "=");
    const option *found = find_option(chosen, word, length, error);
    if (!found)
        return false;
    const char *value = word[length] ? word + length + 1 : NULL;
    if (value && !found->value)
        return SGC_FAIL(error, "%s takes no value", found->name);
    if (!value && found->value && *at + 1 < given->argc)
        value = given->argv[++*at];
    if (found->value && (!value || !*value))
        return SGC_FAIL(error, "%s needs %s", found->name, found->value);
    if (!(found->traits & REPEATS) && option_value(given, found))
        return SGC_FAIL(error, "%s is given twice", found->name);
    given->options[given->option_count++] = (given_option){found, value ? value : ""};
    return true;
}

bool parse_arguments(const verb *chosen, int argc, char **argv, arguments *given, sgc_error *error)
{
    *given = (arguments){.argc = argc, .argv = argv};
    given->operands = sgc_allocate((size_t)argc, sizeof *given->operands, error);
    given->options = sgc_allocate((size_t)argc, sizeof *given->options, error);
    if (!given->operands || !given->options)
        return false;
    bool options_ended = false;
    for (int at = 2; at < argc; at++) {
        if (options_ended || argv[at][0] != '-' || argv[at][1] == '\0')
            given->operands[given->operand_count++] = argv[at];
        else if (strcmp(argv[at], "--") == 0)
            options_ended = true;
        else if (!take_option(chosen, &at, given, error))
            return false;
    }
    if (given->operand_count < chosen->min_operands)
        return SGC_FAIL(error, "%s needs %s; see sigchain %s --help", chosen->name, chosen->operands, chosen->name);
    if (given->operand_count > chosen->max_operands)
        return SGC_FAIL(error, "unexpected \"%s\"; see sigchain %s --help", given->operands[chosen->max_operands],
                        chosen->name);
    return true;
}

void free_arguments(arguments *given)
{
    free(given->operands);
    free(given->options);
}

void print_verb_help(const verb *chosen)
{
    printf("Usage: sigchain %s %s%s[OPTION...]\n\n%s\n\nOptions:\n", chosen->name, chosen->operands,
           *chosen->operands ? " " : "", chosen->summary);
    for (const option *const *each = chosen->options; *each; each++) {
        int width = printf("  %s %s", (*each)->name, (*each)->value ? (*each)->value : "");
        printf("%*s%s%s\n", width < 30 ? 30 - width : 1, "", (*each)->help,
               (*each)->traits & REPEATS ? " (repeatable)" : "");
    }
    printf("\nExample:\n  %s\n", chosen->example);
    for (const verb *const *each = chosen->branches; each && *each; each++)
        printf("%ssigchain %s --help gives its own options.\n", each == chosen->branches ? "\n" : "", (*each)->name);
}

void print_padded(const char *text, int width)
{
    bool pads = width > 0;
    for (; *text; text++) {
        putchar((unsigned char)*text < ' ' ? ' ' : *text);
        width -= (*text & 0xC0) != 0x80;
    }
    if (pads)
        printf("%*s", width < 1 ? 1 : width, "");
}

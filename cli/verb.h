/* What a verb is, and what the command does for all of them. */
#ifndef CLI_VERB_H
#define CLI_VERB_H

#include <sigchain/base.h>

typedef enum { STATUS_PASSED = 0, STATUS_CHECK_FAILED = 1, STATUS_BAD_INPUT = 2 } exit_status;

/* READS and WRITES say that the value names a file. */
enum { REPEATS = 1, READS = 2, WRITES = 4 };

typedef struct {
    const char *name;  /* "--set" */
    const char *value; /* "KEY=VALUE", or NULL for a flag */
    const char *help;
    unsigned traits;
} option;

typedef struct {
    const option *option;
    const char *value;
} given_option;

/* A command line, checked against its verb. */
typedef struct {
    const char **operands;
    size_t operand_count;
    given_option *options; /* in the order given */
    size_t option_count;
    int argc; /* the whole of it, from the program's name on */
    char **argv;
} arguments;

typedef struct verb {
    const char *name;
    const char *operands; /* for the usage line */
    size_t min_operands, max_operands;
    const char *summary;
    const option *const *options; /* ends with NULL */
    const char *example;          /* needs no file of the user's; further lines start with two spaces */
    /* With STATUS_BAD_INPUT it leaves the message in `error`. Writes to standard output are checked afterwards. */
    exit_status (*run)(const arguments *given, sgc_error *error);
    /* Verbs of two words, such as "design pid"; NULL, or ends with NULL. One takes over where the next word starts as
     * its second does, and finds that word in argv[1].
     */
    const struct verb *const *branches;
} verb;

extern const option json_option;

/* The value of an option, "" for a flag, or NULL if it was not given. */
const char *option_value(const arguments *given, const option *wanted);

/* Checks a command line. The caller frees it with free_arguments, whatever the result. */
bool parse_arguments(const verb *chosen, int argc, char **argv, arguments *given, sgc_error *error);
void free_arguments(arguments *given);

void print_verb_help(const verb *chosen);

/* Pads by characters, not bytes, unless the width is 0. Keeps a file's control characters from the terminal. */
void print_padded(const char *text, int width);

#endif

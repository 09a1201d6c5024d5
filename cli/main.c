#include "flags.h"
#include "json.h"
#include "notes.h"
#include "outputs.h"
#include "progress.h"
#include "verbs.h"

#include "1_base/error.h"
#include "1_base/guard.h"
#include "1_base/leftovers.h"
#include "1_base/names.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

#define ENTRY(name) &name##_verb,
static const verb *const verbs[] = {VERBS(ENTRY)};

static void print_help(FILE *stream)
{
    fputs("Usage: sigchain VERB [ARGUMENT...]\n\n"
          "Simulates and verifies the fixed-point signal chain of analog I/O modules.\n\nVerbs:\n",
          stream);
    for (size_t i = 0; i < SGC_COUNT(verbs); i++)
        fprintf(stream, "  %-10s%s\n", verbs[i]->name, verbs[i]->summary);
    fputs("\nsigchain VERB --help gives a verb's options and an example, and sigchain --version the version.\n"
          "Exit status: 0 done and passed, 1 a check failed, 2 bad input or usage.\n",
          stream);
}

static bool asks_for_help(const char *word)
{
    return strcmp(word, "--help") == 0 || strcmp(word, "-h") == 0;
}

static const verb *find_verb(const char *name, sgc_error *error)
{
    const char *names[SGC_COUNT(verbs)];
    size_t index;
    for (size_t i = 0; i < SGC_COUNT(verbs); i++)
        names[i] = verbs[i]->name;
    return sgc_find_name(SGC_NAMES(names, SGC_COUNT(verbs)), "verb", name, &index, error) ? verbs[index] : NULL;
}

static const verb *find_branch(const verb *chosen, const char *word)
{
    for (const verb *const *each = chosen->branches; each && *each; each++) {
        const char *second = strchr((*each)->name, ' ') + 1;
        if (strncasecmp(word, second, strlen(second)) == 0)
            return *each;
    }
    return NULL;
}

static exit_status perform(const verb *chosen, int argc, char **argv, sgc_error *error)
{
    arguments given;
    sgc_guard_start();
    bool ready = parse_arguments(chosen, argc, argv, &given, error) && declare_files(&given, error);
    exit_status status = ready ? chosen->run(&given, error) : STATUS_BAD_INPUT;
    if (status != STATUS_BAD_INPUT && !sgc_guard_check(error))
        status = STATUS_BAD_INPUT;
    sgc_guard_stop();
    free_arguments(&given);
    return finish_json(error) ? status : STATUS_BAD_INPUT;
}

static exit_status dispatch(int argc, char **argv, sgc_error *error)
{
    bool help = asks_for_help(argv[1]) || sgc_same_name(argv[1], "help");
    if (help && (argc == 2 || asks_for_help(argv[2]))) {
        print_help(stdout);
        return STATUS_PASSED;
    }
    if (help) {
        argc--;
        argv++;
    }
    if (strcmp(argv[1], "--version") == 0) {
        printf("sigchain %s\n", sgc_version());
        return STATUS_PASSED;
    }
    const verb *chosen = find_verb(argv[1], error);
    if (!chosen)
        return STATUS_BAD_INPUT;
    const verb *branch = argc > 2 ? find_branch(chosen, argv[2]) : NULL;
    if (branch) {
        chosen = branch;
        argc--;
        argv++;
    }
    for (int at = 2; !help && at < argc && strcmp(argv[at], "--") != 0; at++)
        help = asks_for_help(argv[at]);
    if (!help)
        return perform(chosen, argc, argv, error);
    print_verb_help(chosen);
    return STATUS_PASSED;
}

static void end_by_signal(int number)
{
    sgc_leftovers_remove();
    signal(number, SIG_DFL);
    raise(number);
}

/* A closed pipe or a full quota becomes a failed write, and an interrupt leaves no partial file and no child. */
static bool handle_signals(void)
{
    static const int fatal[] = {SIGINT, SIGTERM, SIGHUP, SIGQUIT};
    struct sigaction action = {.sa_handler = end_by_signal}, before;
    bool handled = sigfillset(&action.sa_mask) == 0;
    for (size_t i = 0; handled && i < SGC_COUNT(fatal); i++)
        handled = sigaction(fatal[i], NULL, &before) == 0 &&
                  (before.sa_handler == SIG_IGN || sigaction(fatal[i], &action, NULL) == 0);
    return handled && signal(SIGPIPE, SIG_IGN) != SIG_ERR && signal(SIGXFSZ, SIG_IGN) != SIG_ERR;
}

/* The next file to be opened would take a closed stream's place. The stand-in fails each use, as the closed one did. */
static bool fill_closed_streams(void)
{
    for (int stream = STDIN_FILENO; stream <= STDERR_FILENO; stream++)
        if (fcntl(stream, F_GETFD) < 0 && open("/dev/null", stream == STDIN_FILENO ? O_WRONLY : O_RDONLY) != stream)
            return false;
    return true;
}

int main(int argc, char **argv)
{
    if (argc < 2) {
        print_help(stderr);
        return STATUS_BAD_INPUT;
    }
    supply_flags();
    listen_to_progress();
    sgc_error error = {"cannot set up the standard streams and signals"};
    exit_status status = fill_closed_streams() && handle_signals() ? dispatch(argc, argv, &error) : STATUS_BAD_INPUT;
    if (status != STATUS_BAD_INPUT && !flush_results()) {
        sgc_error_set_system(&error, errno, "standard output: cannot write");
        status = STATUS_BAD_INPUT;
    }
    if (status == STATUS_BAD_INPUT) {
        flush_results(); /* results that stand come before the error where both streams share a log */
        fprintf(stderr, "sigchain: %s\n", error.message);
    }
    return (int)status;
}

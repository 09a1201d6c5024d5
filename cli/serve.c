#include "checks.h"
#include "notes.h"
#include "serve_files.h"
#include "subject.h"
#include "title.h"
#include "values.h"
#include "verbs.h"

#include "1_base/error.h"
#include "1_base/names.h"
#include "7_analyses/serve/server.h"

#include <signal.h>
#include <stdlib.h>
#include <time.h>

static const option node_option = {"--node", "[NAME=]N", "a device's node number; for a lone model, a copy of it",
                                   REPEATS};
static const option slcan_option = {"--slcan", "[HOST:]PORT",
                                    "speak slcan on TCP; by default on 127.0.0.1, and port 0 picks one", 0};
static const option pty_option = {"--pty", NULL, "speak slcan on a new pseudo-terminal", 0};
static const option socketcan_option = {"--socketcan", "INTERFACE", "join a CAN interface that exists: vcan0", 0};
static const option speed_option = {"--speed", "FACTOR", "simulated seconds in a second; by default 1", 0};
static const option output_option = {"-o", "FILE", "write .csv, .npy, .wav or .flac, or draw .svg, .png or .pdf",
                                     WRITES};
static const option probe_option = {"--probe", "NAME",
                                    "a column to record: a port or an object; by default the outputs", REPEATS};
static const option log_option = {"--log", "FILE", "write the bus as candump -l does", WRITES};
static const option no_expectations_option = {"--no-expectations", NULL, "do not judge the scenario's", 0};

static volatile sig_atomic_t stopping;

static struct sigaction on_interrupt, on_termination;

/* A second signal ends the command as it ends any other, unless it comes within a second: timeout(1) sends each twice,
 * and the files are still to be written.
 */
static void stop(int number)
{
    static volatile int64_t first_ms;
    struct timespec now = {0};
    clock_gettime(CLOCK_MONOTONIC, &now);
    int64_t now_ms = (int64_t)now.tv_sec * 1000 + now.tv_nsec / 1000000;
    if (!stopping) {
        first_ms = now_ms;
        stopping = 1;
    } else if (now_ms - first_ms >= 1000) {
        sigaction(number, number == SIGINT ? &on_interrupt : &on_termination, NULL);
        raise(number);
    }
}

/* These are how serving is meant to end. */
static bool stop_on_signals(sgc_error *error)
{
    struct sigaction action = {.sa_handler = stop, .sa_flags = SA_RESTART};
    return (sigfillset(&action.sa_mask) == 0 && sigaction(SIGINT, &action, &on_interrupt) == 0 &&
            sigaction(SIGTERM, &action, &on_termination) == 0) ||
           SGC_FAIL(error, "cannot handle signals");
}

/* A script may wait for any of the lines, so none is printed before all is open. */
static bool open_ways_in(sgc_server *server, const arguments *given, sgc_error *error)
{
    const char *address = option_value(given, &slcan_option), *terminal = option_value(given, &pty_option),
               *interface = option_value(given, &socketcan_option), *type;
    if (!address && !terminal && !interface)
        address = "0";
    if (address && !(address = sgc_server_open_tcp(server, address, error)))
        return SGC_FAIL_AT(error, "%s", slcan_option.name);
    if (terminal && !(terminal = sgc_server_open_terminal(server, error)))
        return SGC_FAIL_AT(error, "%s", pty_option.name);
    if (interface && !sgc_server_open_socketcan(server, interface, error))
        return SGC_FAIL_AT(error, "%s", socketcan_option.name);
    if (address)
        fprintf(stderr, "sigchain: slcan on %s\n", address);
    if (terminal)
        fprintf(stderr, "sigchain: slcan on %s\n", terminal);
    if (interface)
        fprintf(stderr, "sigchain: SocketCAN on %s\n", interface);
    int node;
    for (size_t i = 0; (node = sgc_server_node(server, i, &type)) != 0; i++)
        fprintf(stderr, "sigchain: node %d (%02Xh) is %s\n", node, (unsigned)node, type);
    return true;
}

static bool keep_serving(sgc_server *server, sgc_error *error)
{
    sgc_next next = SGC_MORE;
    while (next == SGC_MORE && !stopping)
        next = sgc_server_turn(server, error);
    for (size_t i = 0; sgc_server_note(server, i); i++)
        print_note(sgc_server_note(server, i));
    return next != SGC_FAILED;
}

static bool is_standard_output(const arguments *given, const option *which)
{
    const char *path = option_value(given, which);
    return path && (sgc_same_name(path, "-") || sgc_same_name(path, "/dev/stdout"));
}

/* Standard output gets the failures alone, and only if no file goes there. */
static void print_checks(const sgc_verification *checks, const arguments *given)
{
    bool taken = is_standard_output(given, &output_option) || is_standard_output(given, &log_option) ||
                 is_standard_output(given, &junit_option);
    const sgc_check *check;
    for (size_t i = 0; (check = sgc_verification_check(checks, i)); i++) {
        if (check->verdict == SGC_VERDICT_FAILED)
            fprintf(taken ? stderr : stdout, "FAILED %s\n", check->message);
        else if (check->verdict == SGC_VERDICT_SKIPPED)
            fprintf(stderr, "sigchain: not judged: %s: %s\n", check->name, check->message);
    }
    flush_results();
    if (sgc_verification_check(checks, 0))
        fprintf(stderr, "sigchain: expectations: %zu passed, %zu failed, %zu not judged\n",
                sgc_verification_count(checks, SGC_VERDICT_PASSED), sgc_verification_count(checks, SGC_VERDICT_FAILED),
                sgc_verification_count(checks, SGC_VERDICT_SKIPPED));
}

static bool present(const sgc_verification *checks, const arguments *given, sgc_error *error)
{
    const char *junit = option_value(given, &junit_option);
    for (size_t i = 0; sgc_verification_note(checks, i); i++)
        print_note(sgc_verification_note(checks, i));
    if (!option_value(given, &json_option))
        print_checks(checks, given);
    else if (!submit_json(verification_json(checks), error))
        return false;
    return !junit || sgc_verification_save_junit(checks, junit, error);
}

/* The verdict is told even if a file could not be written, since the run cannot be repeated. */
static exit_status conclude(sgc_server *server, serve_files *files, const arguments *given, sgc_error *error)
{
    sgc_verification *checks = sgc_server_judge(server, option_value(given, &strict_option) != NULL, error);
    if (checks)
        mark_serve_figure(files, server, sgc_verification_count(checks, SGC_VERDICT_SKIPPED));
    bool saved = commit_serve_files(files, error);
    exit_status status = STATUS_BAD_INPUT;
    if (checks && present(checks, given, error) && saved)
        status = sgc_verification_count(checks, SGC_VERDICT_FAILED) ? STATUS_CHECK_FAILED : STATUS_PASSED;
    sgc_verification_free(checks);
    return status;
}

/* `lists` has room for the value of every option. */
static bool read_options(const arguments *given, const char **lists, sgc_server_options *options, sgc_error *error)
{
    *options = (sgc_server_options){.nodes = lists,
                                    .node_count = gather_values(given, &node_option, lists),
                                    .keeps_duration = option_value(given, &duration_option) != NULL,
                                    .judges = !option_value(given, &no_expectations_option)};
    options->probes = lists + options->node_count;
    options->probe_count = gather_values(given, &probe_option, lists + options->node_count);
    if (!options->judges && option_value(given, &strict_option))
        return SGC_FAIL(error, "--strict has nothing to judge with --no-expectations");
    if (is_standard_output(given, &output_option) && is_standard_output(given, &log_option))
        return SGC_FAIL(error, "-o and --log cannot both have standard output");
    return read_positive(given, &speed_option, "", &options->speed, error);
}

static exit_status serve(const arguments *given, sgc_error *error)
{
    const char **lists = sgc_allocate(given->option_count, sizeof *lists, error);
    sgc_server_options options;
    bool read = lists && read_options(given, lists, &options, error);
    sgc_scenario *scenario = read ? open_subject(given->operands[0], given, error) : NULL;
    sgc_server *server = scenario ? sgc_server_new(scenario, &options, error) : NULL;
    serve_files files = {.rows_path = option_value(given, &output_option),
                         .log_path = option_value(given, &log_option)};
    bool served = server && open_serve_files(&files, server, sgc_title_of(scenario), error) && stop_on_signals(error) &&
                  open_ways_in(server, given, error) && keep_serving(server, error);
    exit_status status = served ? conclude(server, &files, given, error) : STATUS_BAD_INPUT;
    close_serve_files(&files);
    sgc_server_free(server);
    sgc_scenario_free(scenario);
    free(lists);
    return status == STATUS_BAD_INPUT ? report_junit_error(given, error) : status;
}

const verb serve_verb = {
    .name = "serve",
    .operands = "MODEL|SCENARIO",
    .min_operands = 1,
    .max_operands = 1,
    .summary = "Run devices in real time, on a CAN bus that a real master can join.",
    .options =
        (const option *const[]){&node_option, &slcan_option, &pty_option, &socketcan_option, &speed_option, &set_option,
                                &dcf_option, SOURCE_OPTIONS, &eeprom_option, &probe_option, &output_option, &log_option,
                                &no_expectations_option, &strict_option, &junit_option, &json_option, NULL},
    .example = "sigchain serve aio22u --node 48 --in 'in1=sine(4,0.2Hz,5)' --slcan 127.0.0.1:29536",
    .run = serve,
};

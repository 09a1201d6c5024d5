#include "notes.h"
#include "subject.h"
#include "values.h"
#include "verbs.h"

#include "1_base/error.h"
#include "7_analyses/serve/server.h"

#include <signal.h>
#include <stdlib.h>

static const option node_option = {"--node", "[NAME=]N", "a device's node number; for a lone model, a copy of it",
                                   REPEATS};
static const option slcan_option = {"--slcan", "[HOST:]PORT",
                                    "speak slcan on TCP; by default on 127.0.0.1, and port 0 picks one", 0};
static const option pty_option = {"--pty", NULL, "speak slcan on a new pseudo-terminal", 0};
static const option socketcan_option = {"--socketcan", "INTERFACE", "join a CAN interface that exists: vcan0", 0};
static const option speed_option = {"--speed", "FACTOR", "simulated seconds in a second; by default 1", 0};

static volatile sig_atomic_t stopping;

static struct sigaction on_interrupt, on_termination;

/* A second signal ends the command as it ends any other. */
static void stop(int number)
{
    sigaction(number, number == SIGINT ? &on_interrupt : &on_termination, NULL);
    stopping = 1;
}

/* These are how serving is meant to end. */
static bool stop_on_signals(sgc_error *error)
{
    struct sigaction action = {.sa_handler = stop, .sa_flags = SA_RESTART};
    return (sigemptyset(&action.sa_mask) == 0 && sigaction(SIGINT, &action, &on_interrupt) == 0 &&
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

static exit_status serve(const arguments *given, sgc_error *error)
{
    const char **nodes = sgc_allocate(given->option_count, sizeof *nodes, error);
    sgc_server_options options = {.nodes = nodes, .keeps_duration = option_value(given, &duration_option) != NULL};
    options.node_count = nodes ? gather_values(given, &node_option, nodes) : 0;

    bool read = nodes && read_positive(given, &speed_option, "", &options.speed, error);
    sgc_scenario *scenario = read ? open_subject(given->operands[0], given, error) : NULL;
    sgc_server *server = scenario ? sgc_server_new(scenario, &options, error) : NULL;
    bool done = server && stop_on_signals(error) && open_ways_in(server, given, error) && keep_serving(server, error);
    sgc_server_free(server);
    sgc_scenario_free(scenario);
    free(nodes);
    return done ? STATUS_PASSED : STATUS_BAD_INPUT;
}

const verb serve_verb = {
    .name = "serve",
    .operands = "MODEL|SCENARIO",
    .min_operands = 1,
    .max_operands = 1,
    .summary = "Run devices in real time, on a CAN bus that a real master can join.",
    .options = (const option *const[]){&node_option, &slcan_option, &pty_option, &socketcan_option, &speed_option,
                                       &set_option, &dcf_option, SOURCE_OPTIONS, &eeprom_option, NULL},
    .example = "sigchain serve aio22u --node 48 --in 'in1=sine(4,0.2Hz,5)' --slcan 127.0.0.1:29536",
    .run = serve,
};

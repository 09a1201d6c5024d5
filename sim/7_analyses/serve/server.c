/* Paces a simulation, and serves its clients between the rows. */

#include "7_analyses/serve/server.h"
#include "1_base/notes.h"
#include "1_base/number.h"
#include "1_base/ratio.h"
#include "5_scenarios/graph/scenario.h"
#include "6_running/engine/simulation.h"
#include "7_analyses/serve/hub.h"
#include "7_analyses/serve/judge.h"
#include "7_analyses/serve/nodes.h"
#include "7_analyses/serve/socketcan.h"
#include "7_analyses/serve/tcp.h"
#include "7_analyses/serve/terminal.h"
#include "7_analyses/verify/checks.h"
#include "7_analyses/verify/scenario.h"

#include <math.h>
#include <stdlib.h>
#include <time.h>

/* Frames come and go between rows, so this bounds an answer's delay, whatever the devices' clocks. */
enum { ROWS_HZ = 1000 };

/* The longest that one turn sleeps while the simulation is early, and works while it catches up. */
static const double LONGEST_SLEEP_S = 0.01, LONGEST_WORK_S = 0.001;

/* A longer delay is not made up for: time would race, and the nodes would find their masters silent. */
static const double MOST_BEHIND_S = 0.25;

struct sgc_server {
    sgc_scenario *scenario;
    sgc_simulation *simulation;
    sgc_hub hub;
    double speed;
    bool started;
    double origin_s, slipped_s; /* on the clock */
    uint64_t rows;
    sgc_notes notes;
    sgc_judge *judge;
    sgc_reading *readings;
    double planned_s, asked_hz; /* the scenario's own duration and rate, or 0 */
    sgc_server_observer observer;
    /* The observer's columns are the simulation's first probes, which lie `stride` columns apart. */
    sgc_simulation_info info;
    sgc_port *columns;
    double *row;
    size_t stride;
};

static void hear(void *context, const sgc_passed_frame *passed)
{
    sgc_server *server = context;
    sgc_hub_hear(&server->hub, passed);
    if (server->observer.frame)
        server->observer.frame(server->observer.context, passed);
}

static bool pick_columns(sgc_server *server, size_t count, sgc_error *error)
{
    server->info = *sgc_simulation_describe(server->simulation);
    server->columns = sgc_allocate(count, sizeof *server->columns, error);
    server->row = sgc_allocate(count, sizeof *server->row, error);
    if (!server->columns || !server->row)
        return false;
    for (size_t i = 0; i < count; i++)
        server->columns[i] = server->info.columns[i * server->stride];
    server->info.columns = server->columns;
    server->info.column_count = count;
    return true;
}

static bool simulate(sgc_server *server, const sgc_server_options *options, sgc_texts *probes, sgc_error *error)
{
    sgc_name_probes(server->scenario, options->probes, options->probe_count, probes);
    size_t observed = probes->count;
    if (!(server->readings = sgc_allocate(server->scenario->expectation_count, sizeof *server->readings, error)))
        return false;
    if (options->judges && !(server->judge = sgc_judge_new(server->scenario, probes, error)))
        return false;
    const sgc_simulation_options run = {.probes = (const char *const *)probes->items,
                                        .probe_count = probes->count,
                                        .reference = server->judge && sgc_judge_needs_reference(server->judge)};
    server->stride = run.reference ? SGC_TWIN_COLUMNS : 1;
    if (!sgc_texts_check(probes, error) || !(server->simulation = sgc_simulation_new(server->scenario, &run, error)))
        return false;
    sgc_simulation_listen(server->simulation, hear, server);
    return pick_columns(server, observed, error);
}

static bool start(sgc_server *server, const sgc_server_options *options, sgc_error *error)
{
    server->speed = options->speed != 0 ? options->speed : 1;
    if (!(server->speed > 0))
        return SGC_FAIL(error, "a speed must be above 0");
    server->planned_s = server->scenario->duration.den ? sgc_ratio_value(server->scenario->duration) : 0;
    server->asked_hz = server->scenario->rate.den ? sgc_ratio_value(server->scenario->rate) : 0;
    server->scenario->rate = (sgc_ratio){ROWS_HZ, 1};
    if (!options->keeps_duration)
        server->scenario->duration = (sgc_ratio){0, 0};
    if (!sgc_number_nodes(server->scenario, options->nodes, options->node_count, error))
        return false;
    sgc_texts probes = {0};
    bool started = simulate(server, options, &probes, error);
    sgc_texts_clear(&probes);
    return started;
}

sgc_server *sgc_server_new(const sgc_scenario *scenario, const sgc_server_options *options, sgc_error *error)
{
    sgc_server *server = sgc_allocate(1, sizeof *server, error);
    if (!server)
        return NULL;
    server->hub.listener = -1;
    server->scenario = sgc_scenario_as_pending(scenario, error);
    if (server->scenario && start(server, options ? options : &(sgc_server_options){0}, error))
        return server;
    sgc_server_free(server);
    return NULL;
}

void sgc_server_free(sgc_server *server)
{
    if (!server)
        return;
    sgc_hub_close(&server->hub);
    sgc_judge_free(server->judge);
    sgc_simulation_free(server->simulation);
    sgc_scenario_free(server->scenario);
    sgc_notes_clear(&server->notes);
    free(server->columns);
    free(server->row);
    free(server->readings);
    free(server);
}

const sgc_simulation_info *sgc_server_describe(const sgc_server *server)
{
    return &server->info;
}

void sgc_server_observe(sgc_server *server, sgc_server_observer observer)
{
    server->observer = observer;
}

int sgc_server_node(const sgc_server *server, size_t index, const char **type)
{
    for (size_t i = 0; i < server->scenario->member_count; i++) {
        const sgc_member *member = &server->scenario->members[i];
        if (member->node && index-- == 0) {
            *type = member->model->descriptor->info.name;
            return member->node;
        }
    }
    return 0;
}

const char *sgc_server_open_tcp(sgc_server *server, const char *address, sgc_error *error)
{
    sgc_hub *hub = &server->hub;
    hub->listener = sgc_tcp_listen(address, hub->address, sizeof hub->address, error);
    return hub->listener >= 0 ? hub->address : NULL;
}

const char *sgc_server_open_terminal(sgc_server *server, sgc_error *error)
{
    sgc_hub *hub = &server->hub;
    int descriptor = sgc_terminal_open(hub->terminal, sizeof hub->terminal, error);
    return descriptor >= 0 && sgc_hub_add(hub, SGC_LINK_TERMINAL, descriptor, error) ? hub->terminal : NULL;
}

bool sgc_server_open_socketcan(sgc_server *server, const char *interface, sgc_error *error)
{
    int descriptor = sgc_socketcan_open(interface, error);
    return descriptor >= 0 && sgc_hub_add(&server->hub, SGC_LINK_SOCKETCAN, descriptor, error);
}

static double clock_s(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

/* When the next row is to be simulated. */
static double due_s(const sgc_server *server)
{
    return server->origin_s + server->slipped_s + (double)server->rows / ROWS_HZ / server->speed;
}

static void await_row(sgc_server *server)
{
    double now = clock_s();
    server->origin_s = server->started ? server->origin_s : now;
    server->started = true;
    double early = due_s(server) - now;
    if (early > 0) /* a signal may cut it short, and the next turn sleeps the rest */
        (void)nanosleep(&(struct timespec){0, lround(ceil(fmin(early, LONGEST_SLEEP_S) * 1e9))}, NULL);
    server->slipped_s += fmax(0, clock_s() - due_s(server) - MOST_BEHIND_S);
}

static sgc_next run_row(sgc_server *server, sgc_error *error)
{
    const sgc_server_observer *observer = &server->observer;
    const double *row;
    double t;
    sgc_next next = sgc_simulation_next(server->simulation, &t, &row, error);
    if (next != SGC_MORE)
        return next;
    server->rows++;
    if (server->judge)
        sgc_judge_add_row(server->judge, t, row);
    for (size_t i = 0; i < server->info.column_count; i++)
        server->row[i] = row[i * server->stride];
    return !observer->row || observer->row(observer->context, t, server->row, error) ? SGC_MORE : SGC_FAILED;
}

static sgc_next run_due_rows(sgc_server *server, sgc_error *error)
{
    sgc_next next = SGC_MORE;
    double began = clock_s();
    while (next == SGC_MORE) {
        if (!sgc_hub_offer(&server->hub, server->simulation, error))
            return SGC_FAILED;
        if (due_s(server) > began || clock_s() > began + LONGEST_WORK_S)
            break;
        next = run_row(server, error);
    }
    return next;
}

sgc_next sgc_server_turn(sgc_server *server, sgc_error *error)
{
    await_row(server);
    sgc_next next = sgc_hub_receive(&server->hub, error) ? run_due_rows(server, error) : SGC_FAILED;
    sgc_hub_flush(&server->hub, (double)server->rows / ROWS_HZ);
    return next;
}

sgc_verification *sgc_server_judge(sgc_server *server, bool strict, sgc_error *error)
{
    const sgc_scenario *scenario = server->scenario;
    sgc_verification *verification = sgc_verification_new(strict, error);
    if (!verification || !server->judge)
        return verification;
    if (scenario->expectation_count && server->asked_hz > ROWS_HZ)
        sgc_note(sgc_verification_notes(verification),
                 "A served run has a row each millisecond, so the expectations saw fewer than the scenario's %s Hz.",
                 SGC_NUMBER(server->asked_hz));
    bool complete = (double)server->rows / ROWS_HZ >= server->planned_s;
    if (scenario->expectation_count
            ? sgc_judge_conclude(server->judge, server->simulation, complete, verification, server->readings, error)
            : !strict || sgc_check_skipped(verification, scenario->name, "[expect]", "it states no expectation", error))
        return verification;
    sgc_verification_free(verification);
    return NULL;
}

const sgc_reading *sgc_server_readings(const sgc_server *server, const sgc_scenario **served)
{
    *served = server->scenario;
    return server->readings;
}

const char *sgc_server_note(sgc_server *server, size_t index)
{
    sgc_notes *notes = &server->notes;
    sgc_notes_restart(notes);
    if (server->hub.lost)
        sgc_note(notes, "Clients that did not read in time missed %llu frames.", (unsigned long long)server->hub.lost);
    if (server->hub.turned_away)
        sgc_note(notes, "%llu connections were closed at once, as there is room for %d clients.",
                 (unsigned long long)server->hub.turned_away, SGC_MOST_CLIENTS);
    if (server->slipped_s > 0)
        sgc_note(notes, "The simulation could not keep its pace, and lost %s s.", SGC_ROUGHLY(server->slipped_s));
    return index < notes->count ? notes->text[index] : sgc_simulation_note(server->simulation, index - notes->count);
}

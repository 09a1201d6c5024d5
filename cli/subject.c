#include "subject.h"

#include "notes.h"
#include "values.h"

#include "1_base/error.h"
#include "1_base/names.h"
#include "1_base/number.h"
#include "5_scenarios/graph/files.h"

#include <sigchain/bus.h>

#include <stdlib.h>
#include <string.h>

const option set_option = {"--set", "KEY=VALUE", "a setting at power-on; sigchain list MODEL names them", REPEATS};
const option dcf_option = {"--dcf", "FILE", "a CANopen device's settings, from a DCF", REPEATS | READS};
const option rate_option = {"--rate", "HZ", "a block's clock; otherwise the rate of the rows", 0};
const option in_option = {"--in", "PORT=SOURCE", "drive a port: 5, 12mA, step(0,5,0.1s), sine(9,5Hz), @FILE#COLUMN",
                          REPEATS};
const option input_option = {"--input", "FILE", "feed a recording's columns to the ports of the same name", READS};
const option scale_option = {"--scale", "FACTOR", "multiply recordings; for audio, the value of full scale", 0};
const option read_option = {"--read", "HINTS", "settle what a recording leaves ambiguous; the message says how", 0};
const option eeprom_option = {"--eeprom", "FILE", "where the node keeps what a master stores", 0};
const option replay_option = {"--replay", "FILE", "put the frames of a CAN log on the bus: candump, .asc or .trc",
                              READS};
const option duration_option = {"--duration", "TIME", "how long to run: 2s, 150ms", 0};

typedef bool (*pair_setter)(sgc_scenario *, const char *, const char *, sgc_error *);

static bool apply_pair(sgc_scenario *scenario, const given_option *given, pair_setter set, sgc_error *error)
{
    const char *key, *value;
    char *copy = split_pair(given, &key, &value, error);
    bool applied = copy && set(scenario, key, value, error);
    free(copy);
    return applied;
}

bool apply_subject_option(sgc_scenario *scenario, const given_option *given, sgc_error *error)
{
    const option *which = given->option;
    if (which == &set_option || which == &in_option)
        return apply_pair(scenario, given, which == &set_option ? sgc_scenario_set : sgc_scenario_drive, error);
    bool applied = true;
    double scale;
    if (which == &rate_option)
        applied = sgc_scenario_set_rate(scenario, given->value, error);
    else if (which == &dcf_option)
        applied = sgc_scenario_apply_dcf(scenario, NULL, given->value, error);
    else if (which == &eeprom_option)
        applied = sgc_scenario_set(scenario, "eeprom", given->value, error);
    else if (which == &replay_option)
        applied = sgc_scenario_replay(scenario, given->value, error);
    else if (which == &input_option)
        applied = sgc_scenario_feed(scenario, given->value, error);
    else if (which == &scale_option)
        applied = sgc_parse_number(given->value, &scale, error) && sgc_scenario_set_scale(scenario, scale, error);
    else if (which == &read_option)
        applied = sgc_scenario_set_hints(scenario, given->value, error);
    else if (which == &duration_option)
        applied = sgc_scenario_set_duration(scenario, given->value, error);
    return applied || SGC_FAIL_AT(error, "%s", which->name);
}

sgc_scenario *open_subject(const char *name, const arguments *given, sgc_error *error)
{
    sgc_scenario *scenario = sgc_scenario_load(name, error);
    /* An option may take the place of a file that the scenario names, so the guard is told before and after. */
    bool opened = scenario && sgc_scenario_guard_files(scenario, error);
    for (size_t i = 0; opened && i < given->option_count; i++)
        opened = apply_subject_option(scenario, &given->options[i], error);
    if (!opened || !sgc_scenario_guard_files(scenario, error)) {
        sgc_scenario_free(scenario);
        return NULL;
    }
    for (size_t i = 0; sgc_scenario_note(scenario, i); i++)
        print_note(sgc_scenario_note(scenario, i));
    return scenario;
}

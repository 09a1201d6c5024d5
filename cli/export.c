#include "notes.h"
#include "subject.h"
#include "values.h"
#include "verbs.h"

#include "1_base/error.h"
#include "1_base/names.h"
#include "5_scenarios/eds/eds.h"
#include "7_analyses/export/export.h"

static const option file_option = {
    "-o", "FILE", "a .c, with its .h and .vec; or a device's .eds or .dcf. By default an EDS is printed", WRITES};
static const option number_option = {"--node", "N", "the node's number; among several devices, it chooses one", 0};
static const option dialect_option = {"--dialect", "NAME",
                                      "the master that reads the description: canopen or lely. By default plain", 0};
static const option replace_option = {"--force", NULL, "replace a .c, .h or .vec that no export wrote", 0};

static bool read_request(const arguments *given, sgc_eds_request *request, sgc_error *error)
{
    const char *path = option_value(given, &file_option), *dialect = option_value(given, &dialect_option);
    int64_t node = 0;
    if (!read_whole(given, &number_option, 1, 127, &node, error))
        return false;
    *request = (sgc_eds_request){path, path && sgc_has_ending(path, ".dcf"), (uint8_t)node, print_note, SGC_EDS_PLAIN};
    if (dialect && !sgc_eds_find_dialect(dialect, &request->dialect, error))
        return SGC_FAIL_AT(error, "%s", dialect_option.name);
    return !path || request->dcf || sgc_has_ending(path, ".eds") || sgc_same_name(path, "-") ||
           SGC_FAIL(error, "%s: a description's name ends with .eds or .dcf, and that of code with .c", path);
}

static exit_status export_device(const arguments *given, sgc_error *error)
{
    sgc_eds_request request;
    sgc_scenario *scenario =
        read_request(given, &request, error) ? open_subject(given->operands[0], given, error) : NULL;
    bool exported = scenario && sgc_eds_export(scenario, &request, error);
    sgc_scenario_free(scenario);
    return exported ? STATUS_PASSED : STATUS_BAD_INPUT;
}

static exit_status export_code(const char *path, const arguments *given, sgc_error *error)
{
    const sgc_export_request request = {path, option_value(given, &replace_option) != NULL, print_note};
    const option *misplaced = option_value(given, &number_option) ? &number_option : &dialect_option;
    bool suits = !option_value(given, misplaced) ||
                 SGC_FAIL(error, "%s is for the description of a device, and %s is code", misplaced->name, path);
    sgc_scenario *scenario = suits ? open_subject(given->operands[0], given, error) : NULL;
    bool exported = scenario && sgc_export_firmware(scenario, &request, error);
    sgc_scenario_free(scenario);
    return exported ? STATUS_PASSED : STATUS_BAD_INPUT;
}

static exit_status export(const arguments *given, sgc_error *error)
{
    const char *path = option_value(given, &file_option);
    return path && sgc_has_ending(path, ".c") ? export_code(path, given, error) : export_device(given, error);
}

const verb export_verb = {
    .name = "export",
    .operands = "MODEL|SCENARIO",
    .min_operands = 1,
    .max_operands = 1,
    .summary = "Write a scenario's firmware as C, or describe a CANopen device in an EDS or DCF.",
    .options = (const option *const[]){&file_option, &number_option, &dialect_option, &set_option, &dcf_option,
                                       &eeprom_option, &rate_option, &replace_option, NULL},
    .example = "sigchain export aio22u --node 5 --set filter.1=3 -o module.dcf\n  sigchain export lowpass2 --set "
               "setting=3 -o smooth.c",
    .run = export,
};

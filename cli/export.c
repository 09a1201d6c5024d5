#include "notes.h"
#include "subject.h"
#include "values.h"
#include "verbs.h"

#include "1_base/error.h"
#include "1_base/names.h"
#include "5_scenarios/eds/eds.h"

static const option file_option = {"-o", "FILE",
                                   "write an .eds, or a .dcf with the settings; by default an EDS is printed", WRITES};
static const option number_option = {"--node", "N", "the node's number; among several devices, it chooses one", 0};

static bool read_request(const arguments *given, sgc_eds_request *request, sgc_error *error)
{
    const char *path = option_value(given, &file_option);
    int64_t node = 0;
    if (!read_whole(given, &number_option, 1, 127, &node, error))
        return false;
    *request = (sgc_eds_request){path, path && sgc_has_ending(path, ".dcf"), (uint8_t)node, print_note};
    return !path || request->dcf || sgc_has_ending(path, ".eds") || sgc_same_name(path, "-") ||
           SGC_FAIL(error, "%s: a description's name ends with .eds or .dcf", path);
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

const verb export_verb = {
    .name = "export",
    .operands = "MODEL|SCENARIO",
    .min_operands = 1,
    .max_operands = 1,
    .summary = "Describe a CANopen device in an EDS, or with its settings in a DCF.",
    .options = (const option *const[]){&file_option, &number_option, &set_option, &dcf_option, &eeprom_option, NULL},
    .example = "sigchain export aio22u --node 5 --set filter.1=3 -o module.dcf",
    .run = export_device,
};

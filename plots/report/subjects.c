#include "report/subjects.h"

#include "4_models/catalogue/catalogue.h"
#include "4_models/model/descriptor.h"
#include "5_scenarios/graph/scenario.h"

#include <stdlib.h>
#include <string.h>

/* For the blocks whose defaults show little. The biquad is lowpass2's setting 6, so that the two compare. */
static const struct {
    const char *model;
    const char *settings[14];
} examples[] = {
    {"lowpass2", {"setting", "6"}},
    {"biquad", {"b0", "87", "b1", "174", "b2", "87", "a1", "29229", "a2", "-13193"}},
    {"balance", {"ref_min", "12", "ref_max", "31870"}},
    /* design sos --rate 1000 --cutoff 50 --order 4 --set width=24 --max-error 1 */
    {"sos",
     {"coefficients",
      "11748804 23497606 11748804 1826396545 -846645149 40881285 81762568 40881285 1588788093 -596808838", "width",
      "24", "fraction", "7"}},
    /* design fir --rate 1000 --cutoff 100 --taps 21 */
    {"fir",
     {"taps", "0 -70 -207 -380 -405 0 1041 2669 4505 5968 6526 5968 4505 2669 1041 0 -405 -380 -207 -70 0", "shift",
      "15"}},
    {"calibrate", {"gain", "65405", "offset", "-4194", "width", "24"}},
    {"pid", {"kp", "2", "ti", "0.5", "td", "0.02", "min", "-8388608", "max", "8388607"}},
};

sgc_scenario *sgc_open_example(const char *model, const char *const *settings, sgc_error *error)
{
    sgc_scenario *scenario = sgc_scenario_load(model, error);
    for (; scenario && settings && *settings; settings += 2) {
        if (!sgc_scenario_set(scenario, settings[0], settings[1], error)) {
            sgc_scenario_free(scenario);
            return NULL;
        }
    }
    return scenario;
}

/* Firmware with a formula for its response. */
static bool is_block(const char *model)
{
    sgc_error ignored;
    const sgc_descriptor *descriptor = sgc_catalogue_find(model, &ignored);
    return descriptor && sgc_is_linear_block(descriptor);
}

static sgc_report_subject *add_subject(sgc_report *report, sgc_error *error)
{
    bool grown = sgc_grow(&report->subjects, report->subject_count, sizeof *report->subjects, error);
    return grown ? &report->subjects[report->subject_count++] : NULL;
}

static bool fill(sgc_report_subject *subject, const sgc_scenario *scenario, sgc_error *error)
{
    subject->scenario = scenario;
    subject->model = scenario ? sgc_scenario_model(scenario, SGC_FIXED, error) : NULL;
    return subject->model != NULL;
}

static bool add_example(sgc_report *report, const char *model, sgc_error *error)
{
    const char *const *settings = NULL;
    for (size_t i = 0; i < SGC_COUNT(examples); i++)
        if (strcmp(examples[i].model, model) == 0)
            settings = examples[i].settings;
    sgc_report_subject *subject = add_subject(report, error);
    if (!subject)
        return false;
    subject->example = sgc_open_example(model, settings, error);
    return fill(subject, subject->example, error);
}

static bool add_named(sgc_report *report, const sgc_scenario *scenario, sgc_error *error)
{
    if (sgc_scenario_is_lone(scenario)) {
        sgc_report_subject *subject = add_subject(report, error);
        return subject && fill(subject, scenario, error);
    }
    if (!sgc_grow(&report->scenarios, report->scenario_count, sizeof(const sgc_scenario *), error))
        return false;
    report->scenarios[report->scenario_count++] = scenario;
    return true;
}

bool sgc_open_subjects(sgc_report *report, const sgc_report_options *options, sgc_error *error)
{
    report->vectors = options->vectors;
    report->vector_count = options->vector_count;
    report->whole = options->subject_count + options->vector_count == 0;
    for (size_t i = 0; i < options->subject_count; i++)
        if (!add_named(report, options->subjects[i], error))
            return false;
    for (size_t i = 0; report->whole && sgc_catalogue_name(i); i++)
        if (is_block(sgc_catalogue_name(i)) && !add_example(report, sgc_catalogue_name(i), error))
            return false;
    return true;
}

void sgc_close_subjects(sgc_report *report)
{
    for (size_t i = 0; i < report->subject_count; i++) {
        sgc_model_free(report->subjects[i].model);
        sgc_scenario_free(report->subjects[i].example);
    }
    free(report->subjects);
    free(report->scenarios);
}

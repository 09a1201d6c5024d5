#include "report/chain.h"

#include "report/dynamics.h"
#include "report/findings.h"
#include "report/guarantees.h"
#include "report/html.h"
#include "report/noise.h"
#include "report/open_loop.h"
#include "report/own_cost.h"
#include "report/proof_figures.h"
#include "report/responses.h"
#include "report/settings.h"

#include "5_scenarios/graph/scenario.h"
#include "7_analyses/baseline/points.h"
#include "7_analyses/response/wiring.h"

#include <stdlib.h>
#include <string.h>

typedef sgc_reviewed_chain chain;

static const char *main_from(const chain *self)
{
    return self->bode ? self->bode->path.from : NULL;
}

static const char *main_to(const chain *self)
{
    return self->bode ? self->bode->path.to : NULL;
}

bool sgc_chain_misses(const chain *self, sgc_property property)
{
    for (size_t i = 0; i < self->scenario->expectation_count; i++)
        if (self->expectations[i].property == property && !self->readings[i].met)
            return true;
    return false;
}

bool sgc_report_chain_parts(const chain *self, sgc_error *error)
{
    const sgc_scenario *scenario = self->scenario;
    FILE *html = self->report->body;
    bool written = sgc_report_diagram(self->report, scenario, main_from(self), main_to(self), error);
    fputs("<details><summary>Settings and coefficients of each model</summary>\n", html);
    for (size_t i = 0; written && i < scenario->member_count; i++) {
        const sgc_member *member = &scenario->members[i];
        sgc_model *model = sgc_model_twin(member->model, SGC_FIXED, error);
        char heading[256];
        snprintf(heading, sizeof heading, "%s (%s)", member->name, sgc_model_describe(member->model)->name);
        sgc_html_element(html, "h4", heading);
        written = model && sgc_report_settings(html, model, error);
        sgc_model_free(model);
    }
    fputs("</details>\n", html);
    return written;
}

static bool is_margin(sgc_property property)
{
    return property == SGC_GAIN_MARGIN || property == SGC_PHASE_MARGIN || property == SGC_DELAY_MARGIN ||
           property == SGC_SENSITIVITY_PEAK;
}

static bool has_path(const sgc_expectation *expectation, const char *from, const char *to)
{
    return strcmp(expectation->point, from) == 0 && strcmp(expectation->to_point, to) == 0;
}

/* Whether it has that property, and no earlier one has it between the same points. */
static bool opens_path(const chain *self, size_t index, sgc_property property)
{
    const sgc_expectation *all = self->expectations;
    for (size_t i = 0; i < index; i++)
        if (all[i].property == property && has_path(&all[i], all[index].point, all[index].to_point))
            return false;
    return all[index].property == property;
}

static bool is_main_path(const chain *self, const sgc_expectation *expectation)
{
    return self->bode && has_path(expectation, self->bode->path.from, self->bode->path.to);
}

/* The first input that is driven from the start. False if there is none. */
static bool name_first_input(const sgc_scenario *scenario, char *name, size_t size)
{
    for (const sgc_action *each = scenario->actions; each != scenario->actions + scenario->action_count; each++)
        if (each->kind == SGC_ACT_DRIVE && each->point.kind == SGC_POINT_INPUT && each->time.num == 0)
            return snprintf(name, size, "%s.%s", scenario->members[each->member].name, each->key) > 0;
    return false;
}

/* As `bode` chooses it. That starts at what the scenario first changes, which may be a mode and no signal. */
static sgc_bode *measure_main_path(const chain *self, sgc_error *why)
{
    const sgc_review_points points = sgc_review_points_of(self->scenario);
    sgc_response_options options = {.to = *points.stepped ? points.stepped : NULL};
    sgc_bode *bode = sgc_bode_measure(self->scenario, &options, why);
    char input[256];
    sgc_error unused;
    options.from = input;
    if (!bode && name_first_input(self->scenario, input, sizeof input))
        bode = sgc_bode_measure(self->scenario, &options, &unused);
    return bode;
}

/* The first screen shows the plot on which a failure can be seen. */
static void lead_if_mask_is_missed(const chain *self, const sgc_response_path *path)
{
    for (size_t i = 0; i < self->scenario->expectation_count; i++)
        if (self->expectations[i].property == SGC_GAIN_IN_BAND && !self->readings[i].met &&
            has_path(&self->expectations[i], path->from, path->to))
            sgc_report_lead_with_next(self->report, true);
}

typedef struct {
    char text[300];
} path_name;

static path_name name_path(const chain *self, const sgc_response_path *path)
{
    path_name name;
    snprintf(name.text, sizeof name.text, "the path from %s to %s%s", path->from, path->to,
             sgc_has_loop(self->scenario) ? " (loops closed)" : "");
    return name;
}

static void head_path(const chain *self, const char *from, const char *to)
{
    char heading[2 * sizeof self->expectations->point + 16];
    snprintf(heading, sizeof heading, "From %s to %s", from, to);
    sgc_html_element(self->report->body, "h4", heading);
}

static bool write_main_path(const chain *self, sgc_error *error)
{
    const sgc_response_path *path = &self->bode->path;
    const sgc_response_options options = {.from = path->from, .to = path->to};
    sgc_error why;
    sgc_step *step = sgc_step_measure(self->scenario, &options, &why);
    head_path(self, path->from, path->to);
    lead_if_mask_is_missed(self, path);
    if (!step) {
        sgc_report_undecided(self->report, "The step response could not be measured", why.message);
        return sgc_report_frequency_response(self->report, name_path(self, path).text, self->bode, error);
    }
    sgc_find_in_responses(self->report, NULL, self->bode, step);
    bool written = sgc_report_responses(self->report, name_path(self, path).text, self->bode, step, error);
    sgc_step_free(step);
    return written && sgc_report_dynamics(self->report, self->scenario, &options, self->bode, error);
}

static bool write_masked_path(const chain *self, const sgc_expectation *mask, sgc_error *error)
{
    const sgc_response_options options = {.from = mask->point, .to = mask->to_point};
    sgc_error why;
    sgc_bode *bode = sgc_bode_measure(self->scenario, &options, &why);
    head_path(self, mask->point, mask->to_point);
    if (!bode) {
        sgc_report_undecided(self->report, "A frequency response could not be measured", why.message);
        return true;
    }
    lead_if_mask_is_missed(self, &bode->path);
    bool written = sgc_report_frequency_response(self->report, name_path(self, &bode->path).text, bode, error);
    sgc_bode_free(bode);
    return written;
}

static bool write_responses(const chain *self, sgc_error *error)
{
    sgc_report_part(self->report, "Response");
    for (size_t i = 0; i < self->scenario->expectation_count; i++)
        if (opens_path(self, i, SGC_GAIN_IN_BAND) && !is_main_path(self, &self->expectations[i]) &&
            !write_masked_path(self, &self->expectations[i], error))
            return false;
    if (!self->bode)
        sgc_report_undecided(self->report, "The response could not be measured", self->why.message);
    return !self->bode || write_main_path(self, error);
}

static bool write_loop(const chain *self, sgc_error *error)
{
    const sgc_review_points points = sgc_review_points_of(self->scenario);
    if (!*points.loop)
        return true;
    sgc_report_part(self->report, "Stability of the loop");
    for (size_t i = 0; i < self->scenario->expectation_count; i++)
        if (is_margin(self->expectations[i].property) && !self->readings[i].met)
            sgc_report_lead_with_next(self->report, true);
    return sgc_report_open_loop(self->report, self->scenario, points.loop, error);
}

static bool write_source(sgc_report *report, const sgc_member *member, sgc_error *error)
{
    char heading[256];
    snprintf(heading, sizeof heading, "%s (%s), on its own", member->name, sgc_model_describe(member->model)->name);
    sgc_html_element(report->body, "h4", heading);
    sgc_model *model = sgc_model_twin(member->model, SGC_FIXED, error);
    bool written = model && sgc_report_source_guarantees(report, model, member->name, error);
    sgc_model_free(model);
    return written;
}

/* A bound that is specified comes first, and so becomes the key figure. */
static bool write_guarantees(const chain *self, sgc_error *error)
{
    const sgc_scenario *scenario = self->scenario;
    sgc_report_part(self->report, "Guarantees and error");
    for (size_t i = 0; i < scenario->expectation_count; i++) {
        const sgc_expectation *bound = &self->expectations[i];
        if (!opens_path(self, i, SGC_ERROR_BOUND) || is_main_path(self, bound))
            continue;
        head_path(self, bound->point, bound->to_point);
        if (!sgc_report_chain_guarantees(self->report, scenario, bound->point, bound->to_point, error))
            return false;
    }
    if (self->bode)
        head_path(self, main_from(self), main_to(self));
    if (!sgc_report_chain_guarantees(self->report, scenario, main_from(self), main_to(self), error))
        return false;
    for (size_t i = 0; i < scenario->member_count; i++)
        if (sgc_is_program(scenario->members[i].model) && !write_source(self->report, &scenario->members[i], error))
            return false;
    return true;
}

static bool rounds(const sgc_scenario *scenario)
{
    for (size_t i = 0; i < scenario->member_count; i++)
        if (sgc_is_firmware(scenario->members[i].model) || sgc_is_device(scenario->members[i].model))
            return true;
    return false;
}

bool sgc_report_chain(const chain *self, sgc_error *error)
{
    if (!write_responses(self, error) || !write_loop(self, error) || !write_guarantees(self, error))
        return false;
    if (self->bode && rounds(self->scenario) &&
        !sgc_report_noise(self->report, self->scenario, &self->bode->path, error))
        return false;
    sgc_report_cost_of_chain(self->report, self->scenario);
    return true;
}

bool sgc_reviewed_chain_open(chain *self, sgc_error *error)
{
    const sgc_scenario *scenario = self->scenario;
    self->expectations = sgc_allocate(scenario->expectation_count, sizeof *self->expectations, error);
    bool parsed = self->expectations != NULL;
    for (size_t i = 0; parsed && i < scenario->expectation_count; i++)
        parsed = sgc_expectation_parse(scenario, scenario->expectations[i].text, &self->expectations[i], error);
    if (parsed)
        self->bode = measure_main_path(self, &self->why);
    return parsed;
}

void sgc_reviewed_chain_clear(chain *self)
{
    sgc_bode_free(self->bode);
    free(self->expectations);
}

#include "notes.h"
#include "response.h"
#include "verbs.h"

#include <math.h>

static const option watch_option = {"--duration", "TIME", "how much to show: 2s, 150ms; by default until it settles",
                                    0};

static json_t *step_json(const sgc_step *step)
{
    const sgc_step_metrics *metrics = &step->metrics;
    return json_pack("{so so so so so so sb so so so}", "final", json_figure(metrics->final), "rise_s",
                     json_figure(metrics->rise_s), "settling_s", json_figure(metrics->settling_s), "overshoot_pct",
                     json_figure(metrics->overshoot_pct), "undershoot_pct", json_figure(metrics->undershoot_pct),
                     "amplitude", json_figure(step->amplitude), "saturated", step->saturated, "peak",
                     json_figure(step->peak), "peak_time_s", json_figure(step->peak_time_s), "recovery_s",
                     json_figure(step->recovery_s));
}

static void print_step(const sgc_step *step)
{
    print_path(&step->path, step->exact);
    print_quantity("Step", step->amplitude, step->path.from_unit);
    print_quantity("Final change", step->metrics.final, step->path.to_unit);
    if (isfinite(step->peak_time_s)) {
        print_quantity("Peak", step->peak, step->path.to_unit);
        print_quantity("Peak time", step->peak_time_s, "s");
    }
    if (isfinite(step->recovery_s))
        print_quantity("Recovery, 2 %", step->recovery_s, "s");
    if (step->metrics.final == 0 && isfinite(step->peak_time_s))
        return;
    print_quantity("Rise, 10 to 90 %", step->metrics.rise_s, "s");
    print_quantity("Settling, 2 %", step->metrics.settling_s, "s");
    print_quantity("Overshoot", step->metrics.overshoot_pct, "%");
    print_quantity("Undershoot", step->metrics.undershoot_pct, "%");
}

static bool save(const void *step, const char *title, const char *path, sgc_error *error)
{
    return sgc_step_save(step, title, path, error);
}

static bool present(const sgc_step *step, const arguments *given, sgc_error *error)
{
    if (!option_value(given, &json_option))
        print_step(step);
    else if (!submit_response_json(step_json(step), &step->path, step->exact, error))
        return false;
    bool shown = show_response(given, save, step, error);
    for (size_t i = 0; sgc_step_note(step, i); i++)
        print_note(sgc_step_note(step, i));
    return shown;
}

static exit_status run_step(const arguments *given, sgc_error *error)
{
    sgc_response_options options;
    sgc_scenario *scenario = open_response(given, &options, error);
    options.duration = option_value(given, &watch_option);
    sgc_step *step = scenario ? sgc_step_measure(scenario, &options, error) : NULL;
    bool done = step && present(step, given, error);
    sgc_step_free(step);
    sgc_scenario_free(scenario);
    return done ? STATUS_PASSED : STATUS_BAD_INPUT;
}

const verb step_verb = {
    .name = "step",
    .operands = "MODEL|SCENARIO",
    .min_operands = 1,
    .max_operands = 1,
    .summary = "Measure rise, settling and overshoot after a step, between two points.",
    .options = (const option *const[]){&watch_option, RESPONSE_OPTIONS, NULL},
    .example = "sigchain step iir3 --amplitude 1000 -o step.png",
    .run = run_step,
};

#include "notes.h"
#include "response.h"
#include "response_table.h"
#include "verbs.h"

#include <math.h>

static const option watch_option = {"--duration", "TIME", "how much to show: 2s, 150ms; by default until it settles",
                                    0};

static json_t *step_json(const sgc_labelled_response *member)
{
    const sgc_step *step = member->step;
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

static bool present(const responses *all, const arguments *given, sgc_error *error)
{
    if (option_value(given, &json_option))
        return submit_responses(all, step_json, error);
    if (all->set.overlaid)
        print_response_table(&all->set);
    else if (all->each->step)
        print_step(all->each->step);
    return true;
}

static void note_unlike_steps(const sgc_response_set *set)
{
    for (size_t i = 1; i < set->count; i++) {
        if (set->each[i].step->amplitude != set->each->step->amplitude) {
            print_note("The steps differ in size, so a figure scales them; --amplitude gives all the same.");
            return;
        }
    }
}

static exit_status run_step(const arguments *given, sgc_error *error)
{
    responses all;
    bool done = open_responses(given, &all, error);
    all.options.duration = option_value(given, &watch_option);
    for (size_t i = 0; done && i < all.set.count; i++) {
        all.each[i].step = all.steps[i] = sgc_step_measure(all.subjects.each[i].scenario, &all.options, error);
        done = all.each[i].step || blame_subject(&all.subjects, i, error);
    }
    done = done && present(&all, given, error) && show_responses(given, &all, error);
    if (done)
        note_unlike_steps(&all.set);
    close_responses(&all);
    return done ? STATUS_PASSED : STATUS_BAD_INPUT;
}

const verb step_verb = {
    .name = "step",
    .operands = "MODEL|SCENARIO...",
    .min_operands = 1,
    .max_operands = SIZE_MAX,
    .summary = "Measure rise, settling and overshoot after a step, between two points.",
    .options = (const option *const[]){&watch_option, RESPONSE_OPTIONS, NULL},
    .example = "sigchain step iir3 --amplitude 1000 -o step.png\n"
               "  sigchain step lowpass2 --vary setting=1,3,6 -o three.svg",
    .run = run_step,
};

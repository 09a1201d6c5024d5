#include "report/error_plot.h"

#include "envelope.h"
#include "report/html.h"

#include "1_base/ratio.h"
#include "4_models/programs/safe_inputs.h"
#include "7_analyses/vectors/stimulus.h"

#include <math.h>
#include <stdlib.h>

typedef struct {
    sgc_envelope input, error;
    double worst;
} comparison;

static bool compare(const sgc_model *model, const sgc_safe_inputs *safe, comparison *result, sgc_error *error)
{
    const sgc_model_info *info = sgc_model_describe(model);
    sgc_model *fixed = sgc_model_twin(model, SGC_FIXED, error);
    sgc_model *reference = sgc_model_twin(model, SGC_REFERENCE, error);
    double *stimulus = sgc_model_stimulus(model, safe->ports, error), rate_hz = sgc_ratio_value(sgc_model_rate(model));
    double *outputs = sgc_allocate(SGC_STIMULUS_TICKS, info->output_count * sizeof *outputs, error);
    /* At once, since each call to a user's code crosses to its process. */
    bool ready =
        fixed && reference && stimulus && outputs && sgc_model_run(fixed, stimulus, outputs, SGC_STIMULUS_TICKS, error);
    for (size_t tick = 0; ready && tick < SGC_STIMULUS_TICKS; tick++) {
        const double *in = stimulus + tick * info->input_count;
        const double *have = outputs + tick * info->output_count;
        double want[SGC_MOST_PORTS];
        sgc_model_step(reference, in, want);
        sgc_envelope_add(&result->input, (double)tick / rate_hz, in[0]);
        sgc_envelope_add(&result->error, (double)tick / rate_hz, have[0] - want[0]);
        result->worst = fmax(result->worst, fabs(have[0] - want[0]));
    }
    sgc_model_free(fixed);
    sgc_model_free(reference);
    free(stimulus);
    free(outputs);
    return ready;
}

static void draw(sgc_figure *figure, const sgc_port *input, const comparison *result, double bound)
{
    sgc_figure_start(figure, "", "Time (s)", false);
    sgc_figure_panel(figure, "Input", input->unit, (sgc_y_axis){0});
    sgc_envelope_draw(&result->input, figure, (sgc_style){SGC_LINE, SGC_SKY, 0}, input->name);
    sgc_figure_panel(figure, "Error", "LSB", (sgc_y_axis){.least_span = 1});
    sgc_envelope_draw(&result->error, figure, (sgc_style){SGC_LINE, SGC_BLUE, 0}, "measured - reference");
    /* A bound far above the error would flatten it. The caption gives it all the same. */
    if (bound > 10 * fmax(result->worst, 0.5))
        return;
    sgc_figure_series(figure, (sgc_style){SGC_LEVELS, SGC_VERMILION, 1}, "derived bound");
    sgc_figure_point(figure, 0, bound);
    sgc_figure_point(figure, 0, -bound);
}

bool sgc_report_error_plot(sgc_report *report, const sgc_model *model, sgc_error *error)
{
    const sgc_model_info *info = sgc_model_describe(model);
    sgc_safe_inputs safe;
    sgc_error missing;
    bool bounded = sgc_find_safe_inputs(model, SGC_STIMULUS_TICKS, &safe, &missing);
    if (!bounded && sgc_is_program(model)) {
        sgc_report_finding(report, SGC_WEIGHT_UNDECIDED, "It was not held to a reference: %s.", missing.message);
        return true;
    }
    comparison result = {0};
    sgc_error why;
    if (!compare(model, &safe, &result, &why)) {
        sgc_report_undecided(report, "It was not run beside its reference", why.message);
        return true;
    }
    char limit[256];
    if (!bounded)
        snprintf(limit, sizeof limit, "there is no bound, as %.200s", missing.message);
    else
        snprintf(limit, sizeof limit, "the derived bound is %s LSB", SGC_BRIEF(safe.error));
    if (!bounded) /* Otherwise the guarantees have the worst case. */
        sgc_report_finding(report, SGC_WEIGHT_UNDECIDED, "The output lies up to %s LSB from its reference; %s.",
                           SGC_BRIEF(result.worst), limit);
    sgc_figure figure;
    draw(&figure, &info->inputs[0], &result, safe.error);
    return sgc_report_figure(report, &figure, error,
                             "Error of the arithmetic of %s over %d ticks of small signals, ramps, a chirp, noise and "
                             "large steps. The worst is %s LSB; %s.",
                             info->name, SGC_STIMULUS_TICKS, SGC_BRIEF(result.worst), limit);
}

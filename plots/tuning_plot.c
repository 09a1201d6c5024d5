#include <sigchain/plot.h>

#include "envelope.h"
#include "gnuplot.h"

#include "1_base/number.h"

#include <math.h>

static void add_fit(sgc_figure *figure, const sgc_plant_fit *fit)
{
    sgc_envelope recorded = {0}, fitted = {0}, input = {0};
    for (const sgc_plant_sample *at = fit->samples; at != fit->samples + fit->count; at++) {
        sgc_envelope_add(&recorded, at->output_s, at->output);
        sgc_envelope_add(&fitted, at->output_s, at->fitted);
        sgc_envelope_add(&input, at->input_s, at->input);
    }
    char label[64];
    snprintf(label, sizeof label, "fitted, RMS error %s", SGC_ROUGHLY(fit->rms_error));
    sgc_figure_panel(figure, fit->output.name, fit->output.unit, (sgc_y_axis){0});
    sgc_envelope_draw(&recorded, figure, (sgc_style){SGC_BROAD_LINE, SGC_ORANGE, 0}, "recorded");
    sgc_envelope_draw(&fitted, figure, (sgc_style){SGC_LINE, SGC_BLACK, 0}, label);
    sgc_figure_panel(figure, fit->input.name, fit->input.unit, (sgc_y_axis){0});
    sgc_envelope_draw(&input, figure, (sgc_style){SGC_STEPS, SGC_ORANGE, 0}, "recorded");
}

static void add_ticks(sgc_figure *figure, const sgc_tuning *tuning, double before, const double *values,
                      sgc_style style, const char *label)
{
    const sgc_loop_step *step = &tuning->step;
    double shown_s = step->settled ? fmax(2 * step->metrics.settling_s, 20 * tuning->period_s) : step->at_s;
    sgc_envelope envelope = {0};
    sgc_envelope_add(&envelope, -shown_s / 20, before);
    sgc_envelope_add(&envelope, 0, before);
    for (size_t i = 0; i < step->count && (double)i * tuning->period_s <= shown_s; i++)
        sgc_envelope_add(&envelope, (double)i * tuning->period_s, values[i]);
    sgc_envelope_draw(&envelope, figure, style, label);
}

static void open_panel(sgc_figure *figure, const sgc_tuning *tuning, const sgc_plant_column *column)
{
    sgc_figure_panel(figure, column->name, tuning->in_percent ? "%" : column->unit, (sgc_y_axis){0});
}

static const char *label_of_loop(const sgc_tuning *tuning)
{
    if (!tuning->step.settled)
        return "bit-exact loop, unsettled";
    return tuning->targets_met ? "bit-exact loop" : "bit-exact, target missed";
}

static void add_step(sgc_figure *figure, const sgc_tuning *tuning, const sgc_plant_fit *fit)
{
    static const sgc_plant_column output = {"Plant's output", ""}, input = {"Plant's input", ""};
    const sgc_loop_step *step = &tuning->step;
    open_panel(figure, tuning, fit ? &fit->output : &output);
    sgc_figure_part(figure);
    sgc_figure_series(figure, (sgc_style){SGC_LEVELS, SGC_BLACK, 0}, "setpoint");
    sgc_figure_point(figure, 0, step->setpoint.to);
    add_ticks(figure, tuning, step->output_before, step->output,
              (sgc_style){SGC_LINE, step->settled && tuning->targets_met ? SGC_BLUE : SGC_VERMILION, 0},
              label_of_loop(tuning));
    sgc_figure_series(figure, (sgc_style){SGC_UPRIGHTS, SGC_BLACK, 1}, "within 2 %%, %s s",
                      SGC_ROUGHLY(step->metrics.settling_s));
    sgc_figure_point(figure, step->metrics.settling_s, 0);
    open_panel(figure, tuning, fit ? &fit->input : &input);
    add_ticks(figure, tuning, step->drive_before, step->drive, (sgc_style){SGC_STEPS, SGC_BLUE, 0},
              step->saturated ? "from the PID, saturates" : "from the PID");
}

bool sgc_tuning_save_figure(const sgc_tuning *tuning, const sgc_plant_fit *fit, const char *title, const char *path,
                            sgc_error *error)
{
    sgc_figure figure;
    sgc_figure_start(&figure, title, "Time (s)", false);
    if (fit)
        add_fit(&figure, fit);
    add_step(&figure, tuning, fit);
    bool saved = sgc_figure_save(&figure, path, error);
    sgc_figure_free(&figure);
    return saved;
}

/* The first input of each device, from its terminal to its process value, side by side. */
#include "report/html.h"
#include "report/subjects.h"

#include "4_models/model/descriptor.h"
#include "5_scenarios/graph/scenario.h"

#include <sigchain/response.h>
#include <sigchain/simulation.h>

#include <math.h>
#include <string.h>

static const char *const devices[] = {"aio22u", "ax022401", "ai08dp", "canai8", "rm221"};
static const double frequencies[] = {1, 3, 7, 15, 33, 50, 75, 130, 270, 520, 1000};

enum { DEVICES = SGC_COUNT(devices), LOWEST = 0, MAINS = 5, HIGHEST = SGC_COUNT(frequencies) - 1 };

/* The ramp crosses this part of the range in so many rows: four for each step of a 16-bit converter. */
enum { RAMP_PARTS = 64, RAMP_ROWS = 4096 };

typedef struct {
    sgc_input_channel channel;
    sgc_bode *bode;
    sgc_step *step;
    double resolution; /* in the terminal's unit */
} chain;

/* The mean distance in the first column between the rows at which the second changes. */
static bool measure_treads(sgc_simulation *simulation, double *width, sgc_error *error)
{
    double t, before = 0, first = 0, last = 0;
    const double *row;
    size_t changes = 0;
    for (size_t i = 0; i < RAMP_ROWS; i++) {
        if (sgc_simulation_next(simulation, &t, &row, error) != SGC_MORE)
            return false;
        if (i > RAMP_ROWS / 8 && row[1] != before) { /* the filters have settled */
            last = row[0];
            first = changes++ ? first : last;
        }
        before = row[1];
    }
    *width = changes > 1 ? (last - first) / (double)(changes - 1) : NAN;
    return true;
}

static bool measure_resolution(sgc_scenario *scenario, chain *each, sgc_error *error)
{
    double span = each->channel.high - each->channel.low, middle = each->channel.low + span / 2;
    double rate = 2 * each->bode->nyquist_hz;
    char ramp[128];
    snprintf(ramp, sizeof ramp, "ramp(%s,%s,%s)", SGC_NUMBER(middle), SGC_NUMBER(middle + span / RAMP_PARTS),
             SGC_NUMBER(ceil(1000 * RAMP_ROWS / rate) / 1000));
    if (!sgc_scenario_drive(scenario, "in1", ramp, error) ||
        !sgc_scenario_set_rate(scenario, SGC_NUMBER(round(rate)), error))
        return false;
    const sgc_simulation_options options = {.probes = (const char *const[]){"in1", each->channel.value},
                                            .probe_count = 2};
    sgc_simulation *simulation = sgc_simulation_new(scenario, &options, error);
    bool measured = simulation && measure_treads(simulation, &each->resolution, error);
    sgc_simulation_free(simulation);
    return measured;
}

static bool measure(const char *device, chain *each, sgc_error *error)
{
    const sgc_response_options options = {
        .hz = frequencies, .hz_count = SGC_COUNT(frequencies), .no_alias_curve = true};
    sgc_scenario *scenario = sgc_open_example(device, NULL, error);
    sgc_model *model = scenario ? sgc_scenario_model(scenario, SGC_FIXED, error) : NULL;
    if (model)
        each->channel = model->descriptor->device.input_channel(model, 0);
    bool measured = model && (each->bode = sgc_bode_measure(scenario, &options, error)) &&
                    (each->step = sgc_step_measure(scenario, &options, error)) &&
                    measure_resolution(scenario, each, error);
    sgc_model_free(model);
    sgc_scenario_free(scenario);
    return measured;
}

static double relative_db(const sgc_bode *bode, const sgc_bode_point *point)
{
    return point->gain_db - 20 * log10(fabs(bode->dc_gain));
}

static void write_tenths(FILE *html, const char *before, double value)
{
    char text[64];
    snprintf(text, sizeof text, "%s%s", before, SGC_NUMBER(round(10 * value) / 10));
    sgc_html_element(html, "td class=number", text);
}

/* Hum that is left at less than one step cannot be measured. */
static void write_rejection(FILE *html, const chain *each)
{
    const sgc_bode_point *mains = &each->bode->measured.points[MAINS];
    double rejection = -relative_db(each->bode, mains), visible = 20 * log10(mains->amplitude / each->resolution);
    if (rejection < visible)
        write_tenths(html, "", rejection);
    else
        write_tenths(html, "> ", floor(visible));
}

static void write_row(FILE *html, const char *device, const chain *each)
{
    const sgc_bode *bode = each->bode;
    const sgc_bode_point *lowest = &bode->measured.points[LOWEST];
    char range[128], resolution[128];
    snprintf(range, sizeof range, "%s..%s %s", SGC_BRIEF(each->channel.low), SGC_BRIEF(each->channel.high),
             bode->path.from_unit);
    snprintf(resolution, sizeof resolution, "%s %s", SGC_ROUGHLY(1000 * each->resolution),
             strcmp(bode->path.from_unit, "mA") == 0 ? "µA" : "mV");
    sgc_html_row(html, device);
    sgc_html_element(html, "td style=\"white-space: nowrap\"", range);
    sgc_html_number(html, 500 / bode->nyquist_hz);
    if (bode->cutoff_hz < bode->nyquist_hz)
        write_tenths(html, "", bode->cutoff_hz);
    else
        write_tenths(html, "> ", floor(bode->nyquist_hz));
    write_tenths(html, "", -1000 * lowest->phase_deg / 360 / lowest->hz);
    write_tenths(html, "", 1000 * each->step->metrics.settling_s);
    sgc_html_element(html, "td class=number", resolution);
    write_rejection(html, each);
}

static void add_gains(sgc_figure *figure, const sgc_bode *bode, const sgc_bode_curve *curve, bool aliased)
{
    for (const sgc_bode_point *point = curve->points; point < curve->points + curve->count; point++)
        if (point->aliased == aliased && point->hz >= frequencies[LOWEST] && point->hz <= frequencies[HIGHEST])
            sgc_figure_point(figure, point->hz, relative_db(bode, point));
}

static void draw(sgc_figure *figure, const chain *chains)
{
    sgc_figure_start(figure, "", "Frequency at the terminal (Hz)", true);
    for (size_t i = 0; i < DEVICES; i++) {
        const sgc_bode *bode = chains[i].bode;
        sgc_figure_panel(figure, devices[i], "dB", (sgc_y_axis){.depth = 40});
        /* A line at the bottom gives every panel the same axis. */
        sgc_figure_series(figure, (sgc_style){SGC_LEVELS, SGC_BLACK, 0}, "%s", "");
        sgc_figure_point(figure, 1, -40);
        sgc_figure_series(figure, (sgc_style){SGC_UPRIGHTS, SGC_BLACK, 1}, "%s", i ? "" : "50 Hz");
        sgc_figure_point(figure, frequencies[MAINS], 0);
        sgc_figure_series(figure, (sgc_style){SGC_LINE, SGC_BLUE, 0}, "%s", i ? "" : "linear model");
        add_gains(figure, bode, &bode->analytic, false);
        sgc_figure_series(figure, (sgc_style){SGC_MARKERS, SGC_BLUE, 0}, "%s", i ? "" : "measured");
        add_gains(figure, bode, &bode->measured, false);
        sgc_figure_series(figure, (sgc_style){SGC_MARKERS, SGC_VERMILION, 1}, "%s", i ? "" : "measured, as an alias");
        add_gains(figure, bode, &bode->measured, true);
    }
}

static bool write_chapter(sgc_report *report, const chain *chains, sgc_error *error)
{
    sgc_report_chapter(report, "Input chains");
    sgc_html_element(
        report->body, "p",
        "The first input of each device with its default settings, from the terminal to the process value. The "
        "bandwidth ends 3 dB down; \">\" says that half the sampling rate comes first. The delay is that of the phase "
        "at 1 Hz, and each value is then held for one interval. Settling follows a step at the instant of a sample. "
        "The resolution is the mean width of a converter's step on a slow ramp.");
    sgc_html_table(report->body, "Device|Range|>Interval (ms)|>Bandwidth (Hz)|>Delay (ms)|>Settling, 2 % (ms)|"
                                 ">Resolution|>50 Hz rejection (dB)");
    for (size_t i = 0; i < DEVICES; i++)
        write_row(report->body, devices[i], &chains[i]);
    sgc_html_end_table(report->body);
    sgc_figure figure;
    draw(&figure, chains);
    return sgc_report_figure(report, &figure, error,
                             "Gain of each device's input, relative to DC. A flat one has no filter in its model. "
                             "Above half the sampling rate, a sine "
                             "comes out at a lower frequency, as an alias.");
}

bool sgc_report_input_chains(sgc_report *report, sgc_error *error)
{
    if (!report->whole)
        return true;
    chain chains[DEVICES] = {0};
    bool written = true;
    for (size_t i = 0; written && i < DEVICES; i++)
        written = measure(devices[i], &chains[i], error);
    written = written && write_chapter(report, chains, error);
    for (size_t i = 0; i < DEVICES; i++) {
        sgc_bode_free(chains[i].bode);
        sgc_step_free(chains[i].step);
    }
    return written;
}

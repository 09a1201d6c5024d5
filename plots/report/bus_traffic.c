/* What the AIO22's change threshold and inhibit time cost in delay and save in bus load, measured on one ramp. */
#include "report/html.h"
#include "report/section.h"

#include <sigchain/bus.h>

#include <math.h>

/* 1.025 V/s is two steps of the converter in each conversion, so that its rounding does not vary. */
static const char ramp[] = "ramp(0,4.1,4s)", duration[] = "4s", bit_rate[] = "125k";
static const double counts_per_s = 1.025 * 3200, bits_per_s = 125e3, settled_s = 0.2;

enum { INPUT_PDO = 0x281, POINTS = 8, CURVES = 3 };

/* A setting, the values that it is swept over, and those of them that get a curve when the other is swept. */
typedef struct {
    const char *axis, *name, *unit;
    double values[POINTS];
    size_t curves[CURVES];
} swept_setting;

static const swept_setting threshold = {
    "Change threshold, 6426h (steps)", "threshold", "steps", {0, 2, 6, 10, 16, 20, 30, 40}, {1, 3, 6}};
static const swept_setting inhibit = {
    "Inhibit time, 1801h.3 (ms)", "inhibit time", "ms", {0, 5, 10, 20, 35, 50, 75, 100}, {0, 3, 5}};

typedef struct {
    double mean_ms, longest_ms, frames_per_s, load_pct;
} traffic;

typedef struct {
    traffic at[POINTS][POINTS]; /* by threshold and inhibit time */
} grid;

/* When a frame ended, and when the terminal had the value that it brought. */
typedef struct {
    double ended_s, passed_s;
} arrival;

/* All but `first` are of the frames after the first. */
typedef struct {
    arrival first, last;
    double frames, bits, longest_s;
    double delay_integral; /* over the times at which the terminal passed each level */
} monitor;

/* A frame is the first to tell of each level above the last frame's value, up to its own. */
static void hear(void *context, const sgc_passed_frame *passed)
{
    monitor *heard = context;
    if (passed->frame.id != INPUT_PDO || passed->t < settled_s)
        return;
    const arrival now = {passed->t, (passed->frame.data[0] | passed->frame.data[1] << 8) / counts_per_s};
    if (heard->first.ended_s > 0) {
        double longest = now.ended_s - heard->last.passed_s, span = now.passed_s - heard->last.passed_s;
        heard->frames++;
        heard->bits += passed->bits;
        heard->longest_s = fmax(heard->longest_s, longest);
        heard->delay_integral += span * (longest - span / 2);
    } else {
        heard->first = now;
    }
    heard->last = now;
}

static bool listen_to(const sgc_scenario *scenario, monitor *heard, sgc_error *error)
{
    sgc_simulation *simulation = sgc_simulation_new(scenario, &(sgc_simulation_options){0}, error);
    if (!simulation)
        return false;
    sgc_simulation_listen(simulation, hear, heard);
    double t;
    const double *row;
    sgc_next next = SGC_MORE;
    while (next == SGC_MORE)
        next = sgc_simulation_next(simulation, &t, &row, error);
    sgc_simulation_free(simulation);
    return next == SGC_END && (heard->frames > 0 || SGC_FAIL(error, "aio22u sent no PDO on a ramp"));
}

static bool measure(double steps, double inhibit_ms, traffic *result, sgc_error *error)
{
    monitor heard = {0};
    sgc_scenario *scenario = sgc_scenario_load("aio22u", error);
    bool measured = scenario && sgc_scenario_set(scenario, "node", "1", error) &&
                    sgc_scenario_set(scenario, "6426.1", SGC_NUMBER(steps), error) &&
                    sgc_scenario_set(scenario, "1801.3", SGC_NUMBER(10 * inhibit_ms), error) &&
                    sgc_scenario_drive(scenario, "in1", ramp, error) &&
                    sgc_scenario_set_duration(scenario, duration, error) &&
                    sgc_scenario_set_bit_rate(scenario, bit_rate, error) &&
                    sgc_scenario_send(scenario, "10ms", "000#0101", error) && listen_to(scenario, &heard, error);
    sgc_scenario_free(scenario);
    if (!measured)
        return false;
    double span_s = heard.last.ended_s - heard.first.ended_s;
    *result = (traffic){1000 * heard.delay_integral / (heard.last.passed_s - heard.first.passed_s),
                        1000 * heard.longest_s, heard.frames / span_s, 100 * heard.bits / span_s / bits_per_s};
    return true;
}

static void write_table(FILE *html, const grid *results)
{
    sgc_html_table(
        html,
        "Threshold (steps)|>Inhibit time (ms)|>Mean delay (ms)|>Longest delay (ms)|>Frames a second|>Bus load (%)");
    for (size_t i = 0; i < CURVES; i++) {
        for (size_t k = 0; k < CURVES; k++) {
            const traffic *each = &results->at[threshold.curves[i]][inhibit.curves[k]];
            const double cells[] = {each->mean_ms, each->longest_ms, each->frames_per_s, each->load_pct};
            sgc_html_row(html, SGC_NUMBER(threshold.values[threshold.curves[i]]));
            sgc_html_number(html, inhibit.values[inhibit.curves[k]]);
            for (size_t n = 0; n < SGC_COUNT(cells); n++)
                sgc_html_element(html, "td class=number", SGC_ROUGHLY(cells[n]));
        }
    }
    sgc_html_end_table(html);
}

static bool draw(sgc_report *report, const grid *results, const swept_setting *swept, const swept_setting *other,
                 sgc_error *error)
{
    static const char *const panels[][2] = {{"Mean delay", "ms"}, {"Longest delay", "ms"}, {"Bus load", "%"}};
    sgc_figure figure;
    sgc_figure_start(&figure, "", swept->axis, false);
    for (size_t panel = 0; panel < SGC_COUNT(panels); panel++) {
        sgc_figure_panel(&figure, panels[panel][0], panels[panel][1], (sgc_y_axis){0});
        for (size_t curve = 0; curve < CURVES; curve++) {
            size_t fixed = other->curves[curve];
            for (int marked = 0; marked < 2; marked++) {
                sgc_figure_series(&figure, (sgc_style){marked ? SGC_MARKERS : SGC_LINE, curve, curve},
                                  marked && panel == 0 ? "%s %s %s" : "", other->name, SGC_NUMBER(other->values[fixed]),
                                  other->unit);
                for (size_t i = 0; i < POINTS; i++) {
                    const traffic *each = swept == &threshold ? &results->at[i][fixed] : &results->at[fixed][i];
                    const double values[] = {each->mean_ms, each->longest_ms, each->load_pct};
                    sgc_figure_point(&figure, swept->values[i], values[panel]);
                }
            }
        }
    }
    return sgc_report_figure(report, &figure, error,
                             "Delay and bus load against the %s. A curve is flat where the %s spaces the frames.",
                             swept->name, other->name);
}

static bool has_curve(const swept_setting *which, size_t index)
{
    for (size_t i = 0; i < CURVES; i++)
        if (which->curves[i] == index)
            return true;
    return false;
}

bool sgc_report_bus_traffic(sgc_report *report, sgc_error *error)
{
    if (!report->whole && !sgc_report_covers(report, "aio22u"))
        return true;
    grid results = {0};
    for (size_t i = 0; i < POINTS; i++)
        for (size_t k = 0; k < POINTS; k++)
            if ((has_curve(&threshold, i) || has_curve(&inhibit, k)) &&
                !measure(threshold.values[i], inhibit.values[k], &results.at[i][k], error))
                return false;
    sgc_report_chapter(report, "From terminal to frame");
    sgc_html_element(
        report->body, "p",
        "An aio22u with its default settings is alone on a bus of 125 kbit/s. Its first input rises at 1.025 V/s, "
        "which is two steps of 2.5 mV in each conversion. A delay runs from the terminal passing a level to the end "
        "of the first PDO that reports that level or more; the mean and the longest are over all levels. The load "
        "counts that PDO's bits, with stuff bits and the gap after it. The defaults are 2 steps and no inhibit time.");
    write_table(report->body, &results);
    return draw(report, &results, &threshold, &inhibit, error) && draw(report, &results, &inhibit, &threshold, error);
}

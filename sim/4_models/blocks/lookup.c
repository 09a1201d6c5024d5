#include "4_models/blocks/common.h"
#include "4_models/blocks/linear.h"

#include <sigchain/lookup.h>

/* Point k, counted from 0, has its settings at X + k, Y + k and, but for the first, RESPONSE + k. */
enum { AXIS, X, Y = X + SGC_LOOKUP_POINTS, RESPONSE = Y + SGC_LOOKUP_POINTS - 1 };

const char *const sgc_lookup_axis_names[] = {[SGC_LOOKUP_DATA] = "data", [SGC_LOOKUP_TIME] = "time", NULL};
const char *const sgc_lookup_response_names[] = {
    [SGC_LOOKUP_IGNORE] = "ignore", [SGC_LOOKUP_RAMP] = "ramp", [SGC_LOOKUP_JUMP] = "jump", NULL};

/* clang-format off */
#define X_OF(k, initial)                                                                                               \
    {"x" #k, SGC_INTEGER, -SGC_LOOKUP_MOST_X, SGC_LOOKUP_MOST_X, #initial, "",                                         \
     (k) == 1 ? "input at point 1; over time, not used" : "input at point " #k "; over time, ticks to it", NULL}
#define Y_OF(k, initial) {"y" #k, SGC_INTEGER, INT16_MIN, INT16_MAX, #initial, "counts", "output at point " #k, NULL}
#define RESPONSE_OF(k, initial)                                                                                        \
    {"response" #k, SGC_CHOICE, 0, 0, "ramp", "", "how point " #k " is reached; ignore ends the table", sgc_lookup_response_names}
#define LATER_POINTS(OF)                                                                                               \
    OF(2, 10), OF(3, 20), OF(4, 30), OF(5, 40), OF(6, 50), OF(7, 60), OF(8, 70), OF(9, 80), OF(10, 90), OF(11, 100)
/* clang-format on */

static const sgc_setting settings[] = {
    [AXIS] = {"axis", SGC_CHOICE, 0, 0, "data", "", "over the input, or the ticks since it left 0",
              sgc_lookup_axis_names},
    X_OF(1, 0),
    LATER_POINTS(X_OF),
    Y_OF(1, 0),
    LATER_POINTS(Y_OF),
    LATER_POINTS(RESPONSE_OF),
};

static const sgc_port inputs[] = {SGC_INT32_PORT("x", "counts")};

static double value_at(const sgc_model *model, bool timed, double x)
{
    double x0 = timed ? 0 : sgc_number(model, X), y0 = sgc_number(model, Y);
    for (size_t k = 1; k < SGC_LOOKUP_POINTS && x > x0 && sgc_number(model, RESPONSE + k) != SGC_LOOKUP_IGNORE; k++) {
        double x1 = sgc_number(model, X + k) + (timed ? x0 : 0), y1 = sgc_number(model, Y + k);
        if (x < x1 && sgc_number(model, RESPONSE + k) == SGC_LOOKUP_RAMP)
            return y0 + (x - x0) * (y1 - y0) / (x1 - x0);
        x0 = x1;
        y0 = y1;
    }
    return y0;
}

static void step(sgc_model *model, const double *in, double *out)
{
    double *time = model->state;
    bool timed = sgc_number(model, AXIS) == SGC_LOOKUP_TIME, running = timed && in[0] != 0;
    out[0] = running ? value_at(model, true, *time) : timed ? 0 : value_at(model, false, in[0]);
    *time = running ? *time + 1 : 0;
}

typedef struct {
    double low, high;
    sgc_whole_line line;
} segment;

/* One that goes on in the same line is joined to the last. After a jump, the point itself still belongs to the last. */
static size_t add_segment(segment *all, size_t count, double high, sgc_whole_line line)
{
    segment *last = &all[count - 1];
    bool meets = (line.y0 - last->line.y0) * last->line.run == last->line.rise * (line.x0 - last->line.x0);
    if (meets && line.rise * last->line.run == last->line.rise * line.run) {
        last->high = high;
        return count;
    }
    all[count] = (segment){meets ? line.x0 : line.x0 + 0.5, high, line};
    return count + 1;
}

/* From the flat before the first point to that after the last. */
static size_t list_segments(const sgc_model *model, segment *all)
{
    double x0 = sgc_number(model, X), y0 = sgc_number(model, Y);
    size_t count = 1;
    all[0] = (segment){-INFINITY, x0, {x0, y0, 0, 1}};
    for (size_t k = 1; k < SGC_LOOKUP_POINTS && sgc_number(model, RESPONSE + k) != SGC_LOOKUP_IGNORE; k++) {
        double x1 = sgc_number(model, X + k), y1 = sgc_number(model, Y + k);
        const sgc_whole_line ramp = {x0, y0, y1 - y0, x1 - x0}, flat = {x0, y1, 0, 1};
        if (x1 > x0)
            count = add_segment(all, count, x1, sgc_number(model, RESPONSE + k) == SGC_LOOKUP_RAMP ? ramp : flat);
        x0 = x1;
        y0 = y1;
    }
    return add_segment(all, count, INFINITY, (sgc_whole_line){x0, y0, 0, 1});
}

static void note_flat(const sgc_linear_site *site)
{
    sgc_error sentence;
    sgc_error_set(&sentence, "%s rests where its table is flat, so it passes no small change.", site->place);
    sgc_network_leave_out(site->network, site->out[0], sentence.message);
}

static bool linearise(sgc_model *model, const sgc_linear_site *site, sgc_error *error)
{
    (void)error;
    if (sgc_number(model, AXIS) == SGC_LOOKUP_TIME) {
        sgc_model_opaque(model, site, "its input only starts a table over time");
        return true;
    }
    segment all[SGC_LOOKUP_POINTS + 1];
    const segment *last = all + list_segments(model, all) - 1, *at = all;
    double x = model->operating[0];
    /* At a corner with a flat, the slope is the side that matters to a loop. */
    while (at != last && (x > at->high || (x == at[1].low && at->line.rise == 0)))
        at++;
    sgc_cell in = sgc_site_operating_input(site, model, 0);
    site->out[0] = sgc_site_line(site, in, at->line);
    sgc_network_condition(site->network, site->out[0], in, (sgc_limit){at->low, at->high, SGC_BRANCHES}, site->place);
    if (at->line.rise == 0)
        note_flat(site);
    return true;
}

const sgc_descriptor sgc_lookup_descriptor = {
    .info = {"lookup", "a table of up to 11 points, over the input or over time", SGC_SETTINGS(settings),
             SGC_INPUTS(inputs), SGC_OUTPUTS(sgc_port_y)},
    .kind = SGC_KIND_BLOCK,
    .firmware.binding = &sgc_lookup_binding,
    .behaviour = {.size = sizeof(double), .step = step},
    .rate_hz = 1000,
    .linear.linearise = linearise,
    .linear.follows_signals = true,
    .proof.bound = sgc_nearest_bound,
};

#include "4_models/blocks/common.h"
#include "4_models/blocks/linear.h"

#include <sigchain/scale.h>

enum { X1, Y1, X2, Y2, ENDS };

const char *const sgc_scale_ends_names[] = {[SGC_SCALE_HOLD] = "hold",
                                            [SGC_SCALE_OFF_BELOW] = "off_below",
                                            [SGC_SCALE_OFF_ABOVE] = "off_above",
                                            [SGC_SCALE_EXTEND] = "extend",
                                            NULL};

static const sgc_setting settings[] = {
    [X1] = {"x1", SGC_INTEGER, INT16_MIN, INT16_MAX, "500", "counts", "input at the first point", NULL},
    [Y1] = {"y1", SGC_INTEGER, INT16_MIN, INT16_MAX, "300", "counts", "output at the first point", NULL},
    [X2] = {"x2", SGC_INTEGER, INT16_MIN, INT16_MAX, "4500", "counts", "input at the second point, from x1", NULL},
    [Y2] = {"y2", SGC_INTEGER, INT16_MIN, INT16_MAX, "1500", "counts", "output at the second point", NULL},
    [ENDS] = {"ends", SGC_CHOICE, 0, 0, "hold", "", "what lies outside x1..x2", sgc_scale_ends_names},
};

static void step(sgc_model *model, const double *in, double *out)
{
    double x1 = sgc_number(model, X1), y1 = sgc_number(model, Y1);
    double x2 = sgc_number(model, X2), y2 = sgc_number(model, Y2);
    sgc_scale_ends ends = (sgc_scale_ends)sgc_number(model, ENDS);
    double x = ends == SGC_SCALE_EXTEND ? in[0] : sgc_clamp(in[0], x1, x2);
    if ((ends == SGC_SCALE_OFF_BELOW && in[0] < x1) || (ends == SGC_SCALE_OFF_ABOVE && in[0] > x2))
        out[0] = 0;
    else if (x1 == x2)
        out[0] = in[0] > x2 ? y2 : y1;
    else
        out[0] = sgc_saturate(y1 + (x - x1) * (y2 - y1) / (x2 - x1));
}

static bool system_of(const sgc_model *model, sgc_variant variant, sgc_system *system, sgc_error *error)
{
    (void)variant;
    double run = sgc_number(model, X2) - sgc_number(model, X1);
    double rise = sgc_number(model, Y2) - sgc_number(model, Y1);
    return sgc_gain_system(model, run == 0 ? 0 : rise / run, system, error);
}

/* Between the points, where nothing clips. A swing of a half leaves no room, where one of 0 would leave all. */
static sgc_linear_region region(const sgc_model *model)
{
    double x1 = sgc_number(model, X1), half = floor((sgc_number(model, X2) - x1) / 2);
    return (sgc_linear_region){.rest = x1 + half, .swing = fmax(half, 0.5), .low = INT16_MIN, .high = INT16_MAX};
}

static void linearise_jump(sgc_model *model, const sgc_linear_site *site)
{
    sgc_cell x = sgc_site_operating_input(site, model, 0);
    step(model, model->operating, &model->operating[1]);
    sgc_linear_site sampled = *site;
    sampled.in = &x;
    sgc_model_opaque(model, &sampled, "x1 equals x2, so its output jumps");
}

static bool linearise(sgc_model *model, const sgc_linear_site *site, sgc_error *error)
{
    (void)error;
    double x1 = sgc_number(model, X1), y1 = sgc_number(model, Y1), x2 = sgc_number(model, X2);
    sgc_scale_ends ends = (sgc_scale_ends)sgc_number(model, ENDS);
    if (x1 == x2) {
        linearise_jump(model, site);
        return true;
    }
    sgc_cell x = site->in[0];
    if (ends != SGC_SCALE_EXTEND)
        x = sgc_site_limit(site, x, (sgc_limit){x1, x2, ends == SGC_SCALE_HOLD ? SGC_SATURATES : SGC_BRANCHES});
    sgc_cell y = sgc_site_line(site, x, (sgc_whole_line){x1, y1, sgc_number(model, Y2) - y1, x2 - x1});
    site->out[0] = ends == SGC_SCALE_EXTEND ? sgc_site_limit(site, y, SGC_INT16_LIMIT) : y;
    return true;
}

const sgc_descriptor sgc_scale_descriptor = {
    .info = {"scale", "the straight line through two points, with a choice of ends", SGC_SETTINGS(settings),
             SGC_FILTER_PORTS},
    .kind = SGC_KIND_BLOCK,
    .firmware.binding = &sgc_scale_binding,
    .behaviour = {.step = step},
    .rate_hz = 1000,
    .linear.linearise = linearise,
    .linear.system = system_of,
    .proof.bound = sgc_nearest_bound,
    .linear.region = region,
};

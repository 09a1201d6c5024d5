/* A valve's spool between two end stops, which a solenoid pushes against a spring and dry friction. */
#include "1_base/ratio.h"
#include "4_models/plants/hybrid.h"

#include <math.h>

enum { FORCE, MASS, SPRING, PRELOAD, DAMPING, FRICTION, STICTION, STROKE, STEP };
enum { POSITION, VELOCITY }; /* in mm and m/s */

static const sgc_setting settings[] = {
    [FORCE] = {"force", SGC_REAL, 0, 1e6, "50", "N/A", "of the solenoid", NULL},
    [MASS] = {"mass", SGC_REAL, 0.1, 1e6, "30", "g", "of spool and armature", NULL},
    [SPRING] = {"spring", SGC_REAL, 0, 1e6, "20", "N/mm", "the spring's rate", NULL},
    [PRELOAD] = {"preload", SGC_REAL, -1e6, 1e6, "10", "N", "the spring's force at position 0", NULL},
    [DAMPING] = {"damping", SGC_REAL, 0, 1e6, "60", "Ns/m", "viscous friction", NULL},
    [FRICTION] = {"friction", SGC_REAL, 0, 1e6, "2", "N", "Coulomb friction while it slides", NULL},
    [STICTION] = {"stiction", SGC_REAL, 0, 1e6, "3", "N", "the force that breaks it away; at least friction", NULL},
    [STROKE] = {"stroke", SGC_REAL, 1e-3, 1e6, "2.5", "mm", "between the end stops", NULL},
    [STEP] = {"step", SGC_DURATION, 1e-7, 1, "0.0001", "s", "the longest time between two looks at x", NULL},
};

static const sgc_port inputs[] = {{"x", "mA", false, -INFINITY, INFINITY}};
static const sgc_port outputs[] = {{"y", "mm", false, -INFINITY, INFINITY}};

typedef struct {
    sgc_hybrid hybrid;
    int direction; /* 1 or -1, and 0 while it sticks */
} spool;

/* Of solenoid and spring, in N. */
static double net_force(const sgc_model *model, double ma, const double *x)
{
    return sgc_number(model, FORCE) * ma / 1000 - sgc_number(model, PRELOAD) - sgc_number(model, SPRING) * x[POSITION];
}

/* Where a spool at rest would go. */
static int breakaway(const sgc_model *model, double ma, const double *x)
{
    double force = net_force(model, ma, x), stiction = sgc_number(model, STICTION);
    if (force > stiction && x[POSITION] < sgc_number(model, STROKE))
        return 1;
    return force < -stiction && x[POSITION] > 0 ? -1 : 0;
}

static void slopes(const sgc_model *model, double ma, const double *x, double *slope)
{
    const spool *state = model->state;
    double drag = sgc_number(model, DAMPING) * x[VELOCITY] + sgc_number(model, FRICTION) * state->direction;
    slope[POSITION] = 1000 * x[VELOCITY];
    slope[VELOCITY] = state->direction ? 1000 * (net_force(model, ma, x) - drag) / sgc_number(model, MASS) : 0;
}

/* A well damped spool would creep for ever and never stick, were it not for a least speed (Karnopp's model). */
static bool slides_on(const sgc_model *model, double ma, const double *x)
{
    static const double least_speed = 1e-6;
    const spool *state = model->state;
    double speed = state->direction * x[VELOCITY];
    if (x[POSITION] < 0 || x[POSITION] > sgc_number(model, STROKE))
        return false;
    return speed >= least_speed || (speed >= 0 && breakaway(model, ma, x));
}

static bool mode_holds(const sgc_model *model, double ma, const double *x)
{
    const spool *state = model->state;
    return state->direction ? slides_on(model, ma, x) : !breakaway(model, ma, x);
}

/* An end stop takes all of the momentum. */
static void pick_mode(sgc_model *model, double ma, double *x)
{
    spool *state = model->state;
    if (x[VELOCITY] != 0 && slides_on(model, ma, x))
        return;
    x[POSITION] = fmin(fmax(x[POSITION], 0), sgc_number(model, STROKE));
    x[VELOCITY] = 0;
    state->direction = breakaway(model, ma, x);
}

static bool prepare(sgc_model *model, sgc_error *error)
{
    static const sgc_hybrid_equations equations = {2, slopes, mode_holds, pick_mode};
    spool *state = model->state;
    if (sgc_number(model, STICTION) < sgc_number(model, FRICTION))
        return SGC_FAIL(error, "stiction=%s must be at least friction=%s", sgc_text(model, STICTION),
                        sgc_text(model, FRICTION));
    if (!sgc_hybrid_prepare(&state->hybrid, &equations, error))
        return false;
    model->clocks[1] = sgc_ratio_inverse(model->values[STEP].exact);
    return true;
}

static void release(sgc_model *model)
{
    spool *state = model->state;
    sgc_hybrid_release(&state->hybrid);
}

static bool advance(sgc_model *model, const double *from, const double *to, double dt, double *out, sgc_error *error)
{
    spool *state = model->state;
    if (!sgc_hybrid_advance(&state->hybrid, model, from[0], to[0], dt, error))
        return false;
    out[0] = state->hybrid.x[POSITION];
    return true;
}

static bool linearise(sgc_model *model, const sgc_linear_site *site, sgc_error *error)
{
    (void)error;
    sgc_network *network = site->network;
    sgc_cell mm = sgc_network_state(network), speed = sgc_network_state(network), friction = sgc_network_held(network);
    if (sgc_number(model, STICTION) > 0)
        friction = sgc_hybrid_leave_out(site, "friction", "the spool is taken to slide freely, as under dither");
    double per_kg = 1000 / sgc_number(model, MASS);
    sgc_network_define(network, mm, SGC_FORM({1000, speed}));
    sgc_network_define(network, speed,
                       SGC_FORM({per_kg * sgc_number(model, FORCE) / 1000, site->in[0]},
                                {-per_kg * sgc_number(model, PRELOAD), SGC_ONE},
                                {-per_kg * sgc_number(model, SPRING), mm},
                                {-per_kg * sgc_number(model, DAMPING), speed}, {per_kg, friction}));
    site->out[0] = sgc_network_analog(network);
    sgc_network_define(network, site->out[0], SGC_FORM({1, mm}));
    sgc_hybrid_limit(site, site->out[0], (sgc_limit){0, sgc_number(model, STROKE), SGC_SATURATES});
    return true;
}

const sgc_descriptor sgc_spool_descriptor = {
    .info = {"spool", "a proportional valve's position, with stiction, from its current", SGC_SETTINGS(settings),
             SGC_INPUTS(inputs), SGC_OUTPUTS(outputs)},
    .kind = SGC_KIND_PLANT,
    .behaviour = {.size = sizeof(spool), .prepare = prepare, .release = release, .advance = advance},
    .rate_hz = 1000,
    .linear.linearise = linearise,
    .power_on_only = (const char *const[]){"stroke", "step", NULL},
};

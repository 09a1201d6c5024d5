/* A solenoid's coil: L(i) di/dt = v - R i. */
#include "4_models/plants/coil.h"

#include "1_base/ratio.h"
#include "4_models/plants/hybrid.h"

#include <math.h>

enum { DRIVE, RESISTANCE, INDUCTANCE, SATURATION, SUPPLY, FREEWHEEL, STEP };
enum { VOLTS, DUTY };

static const char *const drives[] = {[VOLTS] = "volts", [DUTY] = "duty", NULL};

static const sgc_setting settings[] = {
    [DRIVE] = {"drive", SGC_CHOICE, 0, 0, "volts", "", "x is the voltage, or a switch's duty cycle in %", drives},
    [RESISTANCE] = {"resistance", SGC_REAL, 0, 1e6, "12", "ohm", "of the winding", NULL},
    [INDUCTANCE] = {"inductance", SGC_REAL, 1e-6, 1e3, "0.02", "H", "at small currents", NULL},
    [SATURATION] = {"saturation", SGC_REAL, 0, 1e6, "0", "mA", "where the inductance has halved; 0: nowhere", NULL},
    [SUPPLY] = {"supply", SGC_REAL, 0, 1e3, "24", "V", "across the coil while the switch is on", NULL},
    [FREEWHEEL] = {"freewheel", SGC_REAL, 0, 1e3, "0.7", "V", "the diode's or clamp's drop while it is off", NULL},
    [STEP] = {"step", SGC_DURATION, 1e-7, 1, "0.0001", "s", "the longest time between two looks at x", NULL},
};

static const sgc_port inputs[] = {{"x", "", false, -INFINITY, INFINITY}};
static const sgc_port outputs[] = {{"y", "mA", false, -INFINITY, INFINITY}};

typedef struct {
    sgc_hybrid hybrid; /* of the current in A */
    bool blocked;      /* by the diode */
} coil;

static bool is_switched(const sgc_model *model)
{
    return sgc_number(model, DRIVE) == DUTY;
}

double sgc_switched_voltage(double duty, double supply, double freewheel)
{
    double on = fmin(fmax(duty, 0), 1);
    return on * supply - (1 - on) * freewheel;
}

double sgc_coil_hold(double ohms, double henries, double volts, double dt, double *amperes)
{
    double start = *amperes, final = volts / ohms, tau = henries / ohms;
    double conducting = final < 0 ? fmin(dt, tau * log1p(start / -final)) : dt;
    double change = (start - final) * expm1(-conducting / tau);
    *amperes = conducting < dt ? 0 : fmax(start + change, 0);
    return (final * conducting - tau * change) / dt;
}

static double voltage(const sgc_model *model, double u)
{
    return is_switched(model) ? sgc_switched_voltage(u / 100, sgc_number(model, SUPPLY), sgc_number(model, FREEWHEEL))
                              : u;
}

static double inductance_at(const sgc_model *model, double ma)
{
    double knee_ma = sgc_number(model, SATURATION), saturation = knee_ma > 0 ? ma / knee_ma : 0;
    return sgc_number(model, INDUCTANCE) / (1 + saturation * saturation);
}

static void slopes(const sgc_model *model, double u, const double *current, double *slope)
{
    const coil *state = model->state;
    double inductance = inductance_at(model, 1000 * *current);
    *slope = state->blocked ? 0 : (voltage(model, u) - sgc_number(model, RESISTANCE) * *current) / inductance;
}

static bool mode_holds(const sgc_model *model, double u, const double *current)
{
    const coil *state = model->state;
    return state->blocked ? voltage(model, u) <= 0 : *current >= 0 || !is_switched(model);
}

static void pick_mode(sgc_model *model, double u, double *current)
{
    coil *state = model->state;
    if (is_switched(model))
        *current = fmax(*current, 0);
    state->blocked = is_switched(model) && *current == 0 && voltage(model, u) <= 0;
}

static bool prepare(sgc_model *model, sgc_error *error)
{
    static const sgc_hybrid_equations equations = {1, slopes, mode_holds, pick_mode};
    coil *state = model->state;
    if (!sgc_hybrid_prepare(&state->hybrid, &equations, error))
        return false;
    model->clocks[1] = sgc_ratio_inverse(model->values[STEP].exact);
    return true;
}

static void release(sgc_model *model)
{
    coil *state = model->state;
    sgc_hybrid_release(&state->hybrid);
}

static bool advance(sgc_model *model, const double *from, const double *to, double dt, double *out, sgc_error *error)
{
    coil *state = model->state;
    if (!sgc_hybrid_advance(&state->hybrid, model, from[0], to[0], dt, error))
        return false;
    out[0] = 1000 * state->hybrid.x[0];
    return true;
}

static sgc_cell linear_voltage(const sgc_model *model, const sgc_linear_site *site)
{
    if (!is_switched(model))
        return site->in[0];
    double off = voltage(model, 0), on = voltage(model, 100);
    sgc_cell volts = sgc_network_analog(site->network);
    sgc_hybrid_limit(site, site->in[0], (sgc_limit){0, 100, SGC_SATURATES});
    sgc_network_define(site->network, volts, SGC_FORM({(on - off) / 100, site->in[0]}, {off, SGC_ONE}));
    return volts;
}

static bool linearise(sgc_model *model, const sgc_linear_site *site, sgc_error *error)
{
    (void)error;
    sgc_network *network = site->network;
    site->out[0] = sgc_network_analog(network);
    sgc_cell ma = sgc_network_state(network), volts = linear_voltage(model, site);
    double henries = inductance_at(model, model->operating[1]);
    sgc_cell unknown = sgc_network_held(network);
    if (sgc_number(model, SATURATION) > 0)
        unknown = sgc_hybrid_leave_out(site, "saturation", "its inductance is taken as it is at rest");
    sgc_network_define(network, ma,
                       SGC_FORM({1000 / henries, volts}, {-sgc_number(model, RESISTANCE) / henries, ma}, {1, unknown}));
    sgc_network_define(network, site->out[0], SGC_FORM({1, ma}));
    if (sgc_number(model, SATURATION) > 0)
        sgc_network_operate_at(network, site->out[0], &model->operating[1]);
    if (is_switched(model))
        sgc_hybrid_limit(site, site->out[0], (sgc_limit){0, INFINITY, SGC_SATURATES});
    return true;
}

const sgc_descriptor sgc_coil_descriptor = {
    .info = {"coil", "a solenoid's current, from its voltage or duty cycle", SGC_SETTINGS(settings), SGC_INPUTS(inputs),
             SGC_OUTPUTS(outputs)},
    .kind = SGC_KIND_PLANT,
    .behaviour = {.size = sizeof(coil), .prepare = prepare, .release = release, .advance = advance},
    .rate_hz = 1000,
    .linear.linearise = linearise,
    .power_on_only = (const char *const[]){"drive", "step", NULL},
};

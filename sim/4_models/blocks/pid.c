#include "4_models/blocks/linear.h"
#include "4_models/blocks/pid_reference.h"

#include <sigchain/pid32.h>

enum { KP, TI, TD, TS, B, C, N, MIN, MAX, ANTIWINDUP, TRACK_SHIFT, MODE, MANUAL };
enum { W, X, FF };

static const char *const mode_names[] = {[SGC_PID_AUTO] = "auto", [SGC_PID_MANUAL] = "manual", NULL};

static const sgc_setting settings[] = {
    [KP] = {"kp", SGC_REAL, -1e7, 1e7, "1", "", "counts of output for a count of error", NULL},
    [TI] = {"ti", SGC_REAL, 0, 1e7, "1", "s", "integral time; 0: no integral", NULL},
    [TD] = {"td", SGC_REAL, 0, 1e6, "0", "s", "derivative time", NULL},
    [TS] = {"ts", SGC_REAL, 1e-6, 3600, "0.001", "s", "period", NULL},
    [B] = {"b", SGC_REAL, 0, 1, "1", "", "weight of the setpoint in the proportional term", NULL},
    [C] = {"c", SGC_REAL, 0, 1, "0", "", "weight of the setpoint in the derivative", NULL},
    [N] = {"n", SGC_INTEGER, 0, 1000, "10", "", "the derivative's filter has the time td/n; 0: none", NULL},
    [MIN] = {"min", SGC_INTEGER, INT32_MIN, INT32_MAX, "-2147483648", "counts", "lowest output", NULL},
    [MAX] = {"max", SGC_INTEGER, INT32_MIN, INT32_MAX, "2147483647", "counts", "highest output", NULL},
    [ANTIWINDUP] = {"antiwindup", SGC_CHOICE, 0, 0, "conditional", "", "what the integral does at a limit",
                    sgc_antiwindup_names},
    [TRACK_SHIFT] = {"track_shift", SGC_INTEGER, 0, 24, "0", "", "track gives back 1/2^track_shift of the excess",
                     NULL},
    [MODE] = {"mode", SGC_CHOICE, 0, 0, "auto", "", "a change to auto makes no bump", mode_names},
    [MANUAL] = {"manual", SGC_INTEGER, INT32_MIN, INT32_MAX, "0", "counts", "the output in manual mode", NULL},
};

static const sgc_port inputs[] = {
    [W] = SGC_INT32_PORT("w", "counts"), [X] = SGC_INT32_PORT("x", "counts"), [FF] = SGC_INT32_PORT("ff", "counts")};
static const sgc_port outputs[] = {SGC_INT32_PORT("y", "counts")};

static sgc_pid_law ideal_gains(const sgc_model *model)
{
    double kp = sgc_number(model, KP), ti = sgc_number(model, TI), td = sgc_number(model, TD);
    double ts = sgc_number(model, TS), n = sgc_number(model, N);
    double tf = n != 0 ? td / n : 0, kd = kp * td / (ts + tf);
    return (sgc_pid_law){.kp = kp,
                         .ki = ti != 0 ? kp * ts / ti : 0,
                         .kd = kd,
                         .kb = kp * sgc_number(model, B),
                         .kc = kd * sgc_number(model, C),
                         .decay = tf / (ts + tf)};
}

static sgc_pid_law stored_gains(const sgc_pid32_config *config)
{
    return (sgc_pid_law){.kp = ldexp(config->kp, -24 - config->p_shift),
                         .ki = ldexp(config->ki, -24 - config->i_shift),
                         .kd = ldexp(config->kd, -24 - config->d_shift),
                         .kb = ldexp(config->kb, -24 - config->p_shift),
                         .kc = ldexp(config->kc, -24 - config->d_shift),
                         .decay = ldexp(config->decay, -32)};
}

static sgc_pid_law law_of(const sgc_model *model, sgc_variant variant)
{
    sgc_pid_law law = variant == SGC_IDEAL ? ideal_gains(model) : stored_gains(model->instance);
    law.general = true;
    law.manual = sgc_number(model, MODE) == SGC_PID_MANUAL;
    law.min = sgc_number(model, MIN);
    law.max = sgc_number(model, MAX);
    law.modes.antiwindup = (sgc_antiwindup)sgc_number(model, ANTIWINDUP);
    law.modes.track_shift = (uint8_t)sgc_number(model, TRACK_SHIFT);
    return law;
}

/* A sum with what its roundings have lost, as a slow integral rises by less than a double's last bit in a tick. */
typedef struct {
    double value, lost;
} long_sum;

typedef struct {
    sgc_pid_law law;
    long_sum integral;
    double derivative, w1, x1;
} reference;

static long_sum add(long_sum sum, double term)
{
    double whole_term = term + sum.lost, value = sum.value + whole_term;
    return (long_sum){value, whole_term - (value - sum.value)};
}

static long_sum confine(long_sum sum, double low, double high)
{
    return sum.value < low || sum.value > high ? (long_sum){sgc_clamp(sum.value, low, high), 0} : sum;
}

static double limited(double term)
{
    return sgc_clamp(term, -SGC_TERM_LIMIT, SGC_TERM_LIMIT);
}

static double proportional(const sgc_pid_law *law, double w, double x)
{
    return limited(law->kb * w - law->kp * x);
}

static void configure(sgc_model *model)
{
    reference *pid = model->state;
    sgc_pid_law law = law_of(model, model->variant);
    double jump = proportional(&law, pid->w1, pid->x1) - proportional(&pid->law, pid->w1, pid->x1);
    pid->integral = confine(add(pid->integral, -jump), -SGC_TERM_LIMIT, SGC_TERM_LIMIT);
    pid->law = law;
}

static double take_over(reference *pid, double output, const double *in)
{
    double y = sgc_clamp(output, pid->law.min, pid->law.max);
    pid->integral = (long_sum){limited(y - proportional(&pid->law, in[W], in[X]) - in[FF]), 0};
    pid->derivative = 0;
    pid->w1 = in[W];
    pid->x1 = in[X];
    return y;
}

static double control(reference *pid, double w, double x, double ff)
{
    const sgc_pid_law *law = &pid->law;
    sgc_antiwindup mode = law->ki == 0 ? SGC_ANTIWINDUP_NONE : law->modes.antiwindup;
    double kick = limited(law->kc * (w - pid->w1) - law->kd * (x - pid->x1));
    pid->derivative = limited(law->decay * pid->derivative + kick);
    pid->w1 = w;
    pid->x1 = x;

    double rise = limited(law->ki * (w - x)), at_rest = proportional(law, w, w) + ff;
    long_sum next = add(pid->integral, rise);
    if (mode == SGC_ANTIWINDUP_CLAMP)
        next = confine(next, law->min - at_rest, law->max - at_rest);
    next = confine(next, -SGC_TERM_LIMIT, SGC_TERM_LIMIT);
    double u = proportional(law, w, x) + next.value + pid->derivative + ff, y = sgc_clamp(u, law->min, law->max);
    if (mode == SGC_ANTIWINDUP_TRACK)
        next = confine(add(next, ldexp(y - u, -law->modes.track_shift)), -SGC_TERM_LIMIT, SGC_TERM_LIMIT);
    bool winding_up = (u > y && rise > 0) || (u < y && rise < 0);
    if (!(mode == SGC_ANTIWINDUP_FREEZE && u != y) && !(mode == SGC_ANTIWINDUP_CONDITIONAL && winding_up))
        pid->integral = next;
    return y;
}

static void step(sgc_model *model, const double *in, double *out)
{
    reference *pid = model->state;
    out[0] = pid->law.manual ? take_over(pid, sgc_number(model, MANUAL), in) : control(pid, in[W], in[X], in[FF]);
}

static void preset(sgc_model *model, size_t call, const int32_t *arguments)
{
    (void)call;
    const double in[] = {arguments[1], arguments[2], arguments[3]};
    (void)take_over(model->state, arguments[0], in);
}

/* A sum that is rounded down to 24 fraction bits, and saturates. */
static sgc_cell term(const sgc_linear_site *site, sgc_form value)
{
    const sgc_rounding_error down = {-SGC_TERM_STEP, 0, SGC_TERM_STEP, SGC_ROUND_FLOOR};
    sgc_cell cell = sgc_network_round(site->network, site->clocks[0], sgc_site_sum(site, value), down, site->place);
    sgc_network_limit(site->network, cell, (sgc_limit){-SGC_TERM_LIMIT, SGC_TERM_LIMIT, SGC_SATURATES}, site->place);
    return cell;
}

static sgc_cell linear_derivative(const sgc_pid_law *law, const sgc_linear_site *site)
{
    sgc_network *network = site->network;
    sgc_cell last = sgc_network_held(network), derivative = sgc_network_held(network);
    sgc_cell weighted = sgc_site_sum(site, SGC_FORM({law->kc, site->in[W]}, {-law->kd, site->in[X]}));
    sgc_cell kick = term(site, SGC_FORM({1, weighted}, {-1, last}));
    sgc_network_assign(network, site->clocks[0], last, SGC_FORM({1, weighted}));
    if (law->decay == 0)
        return kick;
    sgc_cell next = term(site, SGC_FORM({law->decay, derivative}, {1, kick}));
    sgc_network_assign(network, site->clocks[0], derivative, SGC_FORM({1, next}));
    return next;
}

/* Only what the output sees of the integral is rounded, so no error adds up in it. */
static sgc_cell linear_integral(const reference *pid, const sgc_linear_site *site)
{
    const sgc_pid_law *law = &pid->law;
    if (law->ki == 0) /* What a preset or a retune has left in it stays. */
        return sgc_site_sum(site, SGC_FORM({pid->integral.value, SGC_ONE}));
    sgc_network *network = site->network;
    sgc_cell integral = sgc_network_held(network);
    sgc_cell rise = sgc_site_sum(site, SGC_FORM({law->ki, site->in[W]}, {-law->ki, site->in[X]}));
    sgc_network_limit(network, rise, (sgc_limit){-SGC_TERM_LIMIT, SGC_TERM_LIMIT, SGC_SATURATES}, site->place);
    sgc_network_assign(network, site->clocks[0], integral, SGC_FORM({1, integral}, {1, rise}));
    sgc_cell seen = term(site, SGC_FORM({1, integral}));
    if (law->modes.antiwindup == SGC_ANTIWINDUP_CLAMP) {
        sgc_cell offset = term(site, SGC_FORM({law->kb - law->kp, site->in[W]}));
        sgc_cell at_rest = sgc_site_sum(site, SGC_FORM({1, integral}, {1, offset}, {1, site->in[FF]}));
        sgc_network_condition(network, seen, at_rest, (sgc_limit){law->min, law->max, SGC_SATURATES}, site->place);
    }
    return seen;
}

static bool linearise(sgc_model *model, const sgc_linear_site *site, sgc_error *error)
{
    (void)error;
    const reference *pid = model->state;
    const sgc_pid_law *law = &pid->law;
    if (law->manual) {
        double y = sgc_clamp(sgc_number(model, MANUAL), law->min, law->max);
        site->out[0] = sgc_site_sum(site, SGC_FORM({y, SGC_ONE}));
        return true;
    }
    sgc_product terms[4] = {{1, site->in[FF]}};
    size_t count = 1;
    terms[count++] = (sgc_product){1, term(site, SGC_FORM({law->kb, site->in[W]}, {-law->kp, site->in[X]}))};
    terms[count++] = (sgc_product){1, linear_integral(pid, site)};
    if (law->kd != 0)
        terms[count++] = (sgc_product){1, linear_derivative(law, site)};
    sgc_cell u = sgc_site_sum(site, (sgc_form){terms, count});
    sgc_network_limit(site->network, u, (sgc_limit){law->min, law->max, SGC_SATURATES}, site->place);
    site->out[0] =
        sgc_network_round(site->network, site->clocks[0], u, sgc_rounding_of(SGC_ROUND_NEAREST, 0), site->place);
    return true;
}

const sgc_descriptor sgc_pid_descriptor = {
    .info = {"pid", "general PID controller on 32-bit signals", SGC_SETTINGS(settings), SGC_INPUTS(inputs),
             SGC_OUTPUTS(outputs)},
    .kind = SGC_KIND_BLOCK,
    .firmware.binding = &sgc_pid_binding,
    .behaviour = {.size = sizeof(reference), .configure = configure, .step = step, .call = preset},
    .period_setting = "ts",
    .optional_inputs = 1,
    .linear.linearise = linearise,
    .linear.has_ideal = true,
    .linear.system = sgc_pid_system,
    .linear.region = sgc_pid_region,
    .proof.method = SGC_PROOF_PID,
    .proof.pid = law_of,
};

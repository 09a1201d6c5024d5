/* The model `circuit`: a SPICE netlist from one of its sources to one of its voltages. */
#include "1_base/number.h"
#include "1_base/ratio.h"
#include "4_models/circuit/coupling.h"
#include "4_models/circuit/piped.h"
#include "4_models/circuit/reduce.h"
#include "4_models/circuit/solve.h"
#include "4_models/circuit/stability.h"
#include "4_models/circuit/topology.h"
#include "4_models/circuit/transient.h"
#include "4_models/model/descriptor.h"

#include <stdlib.h>

enum { PATH, IN, OUT, STEP, PARAM };

static const sgc_setting settings[] = {
    [PATH] = {"file", SGC_PATH, 0, 0, "", "", "the SPICE netlist", NULL},
    [IN] = {"in", SGC_TEXT, 0, 0, "", "", "the V or I source that x drives; by default the one with AC or a waveform",
            NULL},
    [OUT] = {"out", SGC_TEXT, 0, 0, "", "", "the voltage that y is: NODE, V(NODE) or V(NODE,NODE)", NULL},
    [STEP] = {"step", SGC_DURATION, 1e-12, 3600, "10us", "s", "the longest step in time", NULL},
    [PARAM] = {"param", SGC_TEXT, 0, 0, "", "", "other values for parameters or elements: R1=2k rf=10k", NULL},
};

static const sgc_port inputs[] = {{"x", "", false, -INFINITY, INFINITY}};
static const sgc_port outputs[] = {{"y", "V", false, -INFINITY, INFINITY}};

typedef struct {
    sgc_deck *deck;
    sgc_netlist netlist;
    sgc_equations equations;  /* once there are a file and an output */
    sgc_stability stability;  /* of those */
    sgc_transient *transient; /* once it has been advanced */
    sgc_system reduced;       /* once it has been linearised */
} circuit;

static void clear(circuit *c)
{
    sgc_system_clear(&c->reduced);
    sgc_transient_free(c->transient);
    sgc_equations_clear(&c->equations);
    sgc_netlist_clear(&c->netlist);
    sgc_deck_free(c->deck);
    *c = (circuit){0};
}

static bool build(circuit *c, const sgc_deck *deck, const sgc_model *model, sgc_error *error)
{
    size_t source;
    int out[2];
    if (!sgc_netlist_expand(&c->netlist, deck, sgc_text(model, PARAM), error) ||
        !sgc_topology_check(&c->netlist, error) || !sgc_coupling_check(&c->netlist, error) ||
        !sgc_netlist_source(&c->netlist, sgc_text(model, IN), &source, error))
        return false;
    return !*sgc_text(model, OUT) || (sgc_netlist_voltage(&c->netlist, sgc_text(model, OUT), out, error) &&
                                      sgc_equations_build(&c->equations, &c->netlist, source, out, error) &&
                                      sgc_stability_of(&c->netlist, &c->equations, &c->stability, error));
}

static bool check_stable(const circuit *c, sgc_error *error)
{
    const sgc_stability *found = &c->stability;
    if (found->verdict != SGC_CIRCUIT_UNSTABLE)
        return true;
    sgc_error_set(error, "%s:%lu: the circuit is unstable around %.100s: ", found->element->file, found->element->line,
                  found->element->name);
    /* The search knows a pole to 1e-3 of its real part, so a smaller imaginary part may be none. */
    if (cimag(found->pole) > 1e-3 * creal(found->pole))
        sgc_error_append(error, "an oscillation of %s Hz", sgc_format_number(cimag(found->pole) / (2 * M_PI), 4).text);
    else
        sgc_error_append(error, "any offset");
    sgc_error_append(error, " grows with a time constant of %s s; check the sign and the gain of its feedback",
                     sgc_format_number(1 / creal(found->pole), 4).text);
    if (c->netlist.stood_in)
        sgc_error_append(error, ". No file defines opamp, so it has LTspice's pins, with the inverting input first");
    return false;
}

static bool carry_over(circuit *c, const circuit *before, double step_s, sgc_error *error)
{
    bool alike = c->netlist.element_count == before->netlist.element_count;
    for (size_t i = 0; alike && i < c->netlist.element_count; i++)
        alike = c->netlist.elements[i].kind == before->netlist.elements[i].kind;
    if (!alike || c->equations.size != before->equations.size)
        return SGC_FAIL(error, "param: while running, no resistance, inductance or parasitic can change to or from 0");
    c->transient = sgc_transient_new(&c->equations, step_s, before->transient, error);
    return c->transient != NULL;
}

static bool prepare(sgc_model *model, sgc_error *error)
{
    circuit *before = model->state, next = {0};
    bool goes_on = model->running && before->transient, built = true;
    if (goes_on) {
        built = build(&next, before->deck, model, error) && check_stable(&next, error) &&
                carry_over(&next, before, sgc_number(model, STEP), error);
    } else if (*sgc_text(model, PATH)) {
        next.deck = sgc_deck_open(sgc_text(model, PATH), error);
        built = next.deck && build(&next, next.deck, model, error);
    }
    if (!built) {
        clear(&next);
        return false;
    }
    if (goes_on) {
        next.deck = before->deck;
        before->deck = NULL;
    }
    clear(before);
    *before = next;
    model->clocks[1] = sgc_ratio_inverse(model->values[STEP].exact);
    model->unknowns = (size_t)next.equations.size;
    return true;
}

static void release(sgc_model *model)
{
    clear(model->state);
}

static bool check(const sgc_model *model, sgc_error *error)
{
    const circuit *c = model->state;
    if (!c->deck)
        return SGC_FAIL(error, "circuit needs the setting file, a SPICE netlist");
    if (!c->equations.pencil)
        return SGC_FAIL(error, "circuit needs the setting out, a node of %s such as %s", c->deck->name,
                        c->netlist.node_names[c->netlist.node_count - 1]);
    return check_stable(c, error);
}

static void add_notes(const sgc_model *model, sgc_notes *notes)
{
    const circuit *c = model->state;
    if (!c->deck)
        return;
    if (!*sgc_text(model, IN))
        sgc_netlist_note_doubt(&c->netlist, notes);
    if (c->stability.verdict == SGC_CIRCUIT_UNDECIDED)
        sgc_note(notes, "%s:%lu: no growing mode was found around %.100s, but its stability is not established.",
                 c->stability.element->file, c->stability.element->line, c->stability.element->name);
    sgc_note_all(notes, &c->deck->notes);
    sgc_note_all(notes, &c->netlist.notes);
}

static bool advance(sgc_model *model, const double *from, const double *to, double dt, double *out, sgc_error *error)
{
    circuit *c = model->state;
    if (!c->transient) {
        if (!check(model, error))
            return false;
        c->transient = sgc_transient_new(&c->equations, sgc_number(model, STEP), NULL, error);
    }
    return (c->transient && sgc_transient_advance(c->transient, &c->equations, from[0], to[0], dt, out, error)) ||
           SGC_FAIL_AT(error, "%s", c->deck->name);
}

static bool transfer(const sgc_model *model, double hz, double complex *response, sgc_error *error)
{
    const circuit *c = model->state;
    return check(model, error) &&
           (sgc_solve_response(&c->equations, hz, response, error) || SGC_FAIL_AT(error, "%s", c->deck->name));
}

/* What its DC sources alone bring the output to. */
static sgc_outcome find_offset(const sgc_equations *equations, double *offset, sgc_error *error)
{
    double *x = sgc_allocate((size_t)equations->size, sizeof *x, error);
    int biased = 0;
    while (biased < equations->size && equations->bias[biased] == 0)
        biased++;
    *offset = 0;
    bool solved = x && (biased == equations->size || sgc_solve_at_rest(equations, equations->bias, x, offset, error));
    free(x);
    if (solved && !isfinite(*offset))
        return SGC_UNDECIDE(error, "a DC source moves its output without end");
    return sgc_outcome_of(solved);
}

static bool linearise(sgc_model *model, const sgc_linear_site *site, sgc_error *error)
{
    circuit *c = model->state;
    if (!check(model, error))
        return false;
    double offset;
    sgc_outcome outcome = find_offset(&c->equations, &offset, error);
    if (outcome == SGC_DECIDED && !c->reduced.outputs)
        outcome = sgc_circuit_reduce(&c->equations, sgc_number(model, STEP), &c->reduced, error);
    if (outcome == SGC_BROKEN)
        return SGC_FAIL_AT(error, "%s", c->deck->name);
    if (outcome == SGC_NOT_DECIDED) {
        sgc_error reason;
        sgc_error_set(&reason, "%s has no linear model: %s", site->place, error->message);
        site->out[0] =
            sgc_network_opaque(site->network, site->clocks[0], site->in, 1, model->operating[1], reason.message);
        return true;
    }
    sgc_cell response;
    sgc_network_system(site->network, site->clocks[0], &c->reduced, site->in, &response);
    site->out[0] = sgc_network_analog(site->network);
    sgc_network_define(site->network, site->out[0], SGC_FORM({1, response}, {offset, SGC_ONE}));
    return true;
}

const sgc_descriptor sgc_circuit_descriptor = {
    .info = {"circuit", "a linear circuit from a SPICE netlist", SGC_SETTINGS(settings), SGC_INPUTS(inputs),
             SGC_OUTPUTS(outputs)},
    .kind = SGC_KIND_PLANT,
    .behaviour = {.size = sizeof(circuit),
                  .prepare = prepare,
                  .release = release,
                  .check = check,
                  .notes = add_notes,
                  .advance = advance},
    .rate_hz = 1000,
    .linear.linearise = linearise,
    .power_on_only = (const char *const[]){"file", "in", "out", "step", NULL},
    .linear.transfer = transfer,
};

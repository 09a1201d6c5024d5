#include "7_analyses/export/figures.h"

#include "1_base/draft.h"
#include "1_base/number.h"
#include "5_scenarios/graph/dependence.h"
#include "7_analyses/firmware/names.h"

#include <sigchain/prove.h>
#include <sigchain/response.h>

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Each may take seconds. */
enum { MOST_PATHS = 8, MOST_LOOPS = 4 };
enum { INDENT = 17, DIGITS = 4 };

typedef struct {
    const sgc_firmware *firmware;
    const sgc_scenario *scenario;
    sgc_wires wires, inner_wires;
    FILE *stream;
    size_t paths, loops;
} study;

#define PUT(on, label, format, ...) sgc_put_comment_lines((on)->stream, INDENT, "  %-15s" format, label, __VA_ARGS__)

/* Rounded so that what it claims still holds. */
static sgc_number_text rounded(double value, double (*toward)(double))
{
    double unit = isfinite(value) && value != 0 ? pow(10, floor(log10(fabs(value))) + 1 - DIGITS) : 1;
    return sgc_format_number(toward(value / unit) * unit, DIGITS + 1);
}

/* The comment is the same from whichever folder the scenario was named. */
static const char *without_scenario(const study *on, const char *message)
{
    size_t length = strlen(on->scenario->name);
    return strncmp(message, on->scenario->name, length) == 0 && message[length] == ':' && message[length + 1] == ' '
               ? message + length + 2
               : message;
}

static void put_safe_inputs(const study *on, const sgc_chain_proof *proof)
{
    if (isnan(proof->safe_input_min + proof->safe_input_max))
        PUT(on, "Safe inputs", "none: no input is sure to keep the limits of %s",
            proof->first_limit ? proof->first_limit : "its port");
    else
        PUT(on, "Safe inputs", "%s..%s%s, while the others rest%s%s", SGC_NUMBER(ceil(proof->safe_input_min)),
            SGC_NUMBER(floor(proof->safe_input_max)), proof->input_is_added ? " added to what drives it" : "",
            proof->first_limit ? "; the first limit is that of " : "", proof->first_limit ? proof->first_limit : "");
}

static void put_path(study *on, const char *from, const char *to)
{
    if (on->paths++ >= MOST_PATHS)
        return;
    sgc_error why;
    sgc_chain_proof *proof = sgc_prove_chain(on->scenario, from, to, NULL, &why);
    fputs(" *\n", on->stream);
    sgc_put_comment_lines(on->stream, 0, "From %s to %s", from, to);
    if (!proof) {
        PUT(on, "Undecided", "%s", without_scenario(on, why.message));
    } else if (!proof->stable) {
        PUT(on, "Not stable", "%s", "so there is no error bound, and no input is safe");
    } else {
        PUT(on, "Error bound", "%s LSB from the same chain in floating point, while no limit is reached",
            rounded(proof->error_bound, ceil).text);
        put_safe_inputs(on, proof);
        PUT(on, "Gain at DC", "%s", SGC_NUMBER(proof->dc_gain));
    }
    for (size_t i = 0; proof && i < proof->note_count; i++)
        PUT(on, "Note", "%s", proof->notes[i]);
    sgc_chain_proof_free(proof);
}

static void put_margin(const study *on, const char *label, double value, double (*toward)(double), const char *unit)
{
    if (isfinite(value))
        PUT(on, label, "%s%s", rounded(value, toward).text, unit);
    else
        PUT(on, label, "%s", isnan(value) ? "undecided" : "infinite");
}

static void put_margins(const study *on, const sgc_bode *loop)
{
    PUT(on, "Stable", "%s", loop->exact ? "by its linear model" : "as measured with sines, which is no proof");
    put_margin(on, "Gain margin", 20 * log10(loop->gain_margin_up), floor, " dB");
    if (loop->gain_margin_down != 0)
        put_margin(on, "and downward", -20 * log10(loop->gain_margin_down), floor, " dB");
    put_margin(on, "Phase margin", loop->phase_margin_deg, floor, " degrees");
    put_margin(on, "Delay margin", loop->delay_margin_s, floor, " s");
    put_margin(on, "Sensitivity", loop->sensitivity_peak, ceil, " at its peak");
}

static void put_loop(study *on, const char *point)
{
    if (on->loops++ >= MOST_LOOPS)
        return;
    sgc_error why;
    const sgc_response_options options = {.loop = point, .no_sweep = true};
    sgc_bode *loop = sgc_bode_measure(on->scenario, &options, &why);
    fputs(" *\n", on->stream);
    sgc_put_comment_lines(on->stream, 0, "The loop at %s", point);
    if (!loop)
        PUT(on, "Undecided", "%s", without_scenario(on, why.message));
    else if (!loop->loop_decided)
        PUT(on, "Undecided", "%s", "whether the closed loop is stable could not be established");
    else if (!loop->closed_loop_stable)
        PUT(on, "Not stable", "%s", "so it has no margins");
    else
        put_margins(on, loop);
    for (size_t i = 0; loop && sgc_bode_note(loop, i); i++)
        PUT(on, "Note", "%s", sgc_bode_note(loop, i));
    sgc_bode_free(loop);
}

static bool leads_to(const sgc_wires *wires, size_t member, const sgc_point *point)
{
    bool upstream[SGC_MOST_MODELS] = {false};
    sgc_mark_upstream(wires, point, upstream);
    return upstream[member];
}

static void put_paths_from(study *on, const sgc_firmware_stage *stage, const sgc_operand *operand)
{
    for (size_t i = 0; i < on->firmware->output_count; i++) {
        const sgc_value_wire *output = on->firmware->outputs[i];
        const sgc_point point = {
            .member = output->stage->member, .kind = SGC_POINT_OUTPUT, .index = (uint32_t)output->port};
        if (leads_to(&on->inner_wires, stage->member, &point))
            put_path(on, operand->point, output->point);
    }
}

/* Every loop passes an input of the part, or a delay. */
static bool closes_a_loop(const study *on, const sgc_firmware_stage *stage, const sgc_operand *operand)
{
    return (sgc_operand_input(operand) || stage->kind == SGC_STAGE_DELAY) &&
           leads_to(&on->wires, stage->member, &operand->junction->point);
}

static void put_figures(study *on)
{
    const sgc_firmware_stage *first = on->firmware->stages, *end = first + on->firmware->stage_count;
    fputs(" *\n * The figures are those of sigchain's prove and bode for the whole scenario, with its converters and "
          "plants.\n",
          on->stream);
    for (const sgc_firmware_stage *stage = first; stage != end; stage++)
        for (size_t i = 0; i < stage->operand_count; i++)
            if (sgc_operand_input(&stage->operands[i]))
                put_paths_from(on, stage, &stage->operands[i]);
    if (on->scenario->loop)
        put_loop(on, on->scenario->loop);
    for (const sgc_firmware_stage *stage = first; !on->scenario->loop && stage != end; stage++)
        for (size_t i = 0; i < stage->operand_count; i++)
            if (closes_a_loop(on, stage, &stage->operands[i]))
                put_loop(on, stage->operands[i].point);
    if (on->paths > MOST_PATHS)
        fprintf(on->stream, " *\n * Undecided: %zu more paths, which were not tried.\n", on->paths - MOST_PATHS);
    if (on->loops > MOST_LOOPS)
        fprintf(on->stream, " *\n * Undecided: %zu more loops, which were not tried.\n", on->loops - MOST_LOOPS);
}

static void keep_inner_wires(const sgc_firmware *firmware, sgc_wires *wires)
{
    size_t count = 0;
    for (const sgc_wire *wire = wires->each; wire && wire != wires->each + wires->count; wire++)
        if (sgc_firmware_stage_of(firmware, wire->from.member) && sgc_firmware_stage_of(firmware, wire->to.member))
            wires->each[count++] = *wire;
    wires->count = count;
}

char *sgc_firmware_figures(const sgc_firmware *firmware, const sgc_scenario *scenario, sgc_error *error)
{
    study on = {.firmware = firmware, .scenario = scenario};
    sgc_draft draft;
    char *text = NULL;
    if (sgc_scenario_wires(scenario, &on.wires, error) && sgc_scenario_wires(scenario, &on.inner_wires, error) &&
        sgc_draft_open(&draft, error)) {
        on.stream = draft.stream;
        keep_inner_wires(firmware, &on.inner_wires);
        put_figures(&on);
        text = sgc_draft_finish(&draft, error);
    }
    free(on.wires.each);
    free(on.inner_wires.each);
    return text;
}

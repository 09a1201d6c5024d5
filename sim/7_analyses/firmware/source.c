/* The exported source. */
#include "1_base/number.h"
#include "1_base/ratio.h"
#include "7_analyses/firmware/listing.h"
#include "7_analyses/firmware/names.h"

#include <string.h>

typedef struct {
    const sgc_listing *listing;
    const sgc_firmware *firmware;
    FILE *stream;
} writer;

static bool needs_64_bits(const sgc_operand *operand)
{
    return !sgc_operand_is_one_wire(operand) && operand->largest_partial_sum > INT32_MAX;
}

static void put_wire(const writer *to, const sgc_value_wire *wire)
{
    const sgc_firmware_stage *stage = wire->stage;
    if (stage && stage->kind == SGC_STAGE_PROGRAM)
        fprintf(to->stream, "state->%s[%zu]", sgc_names_of(to->listing, stage)->state, wire->port);
    else
        fprintf(to->stream, "%s%s", stage && sgc_stage_holds(stage) ? "state->" : "", sgc_wire_name(to->listing, wire));
}

static void put_sum(const writer *to, const sgc_operand *operand)
{
    const char *type = needs_64_bits(operand) ? "int64_t" : "int32_t";
    for (const sgc_whole_term *term = operand->terms; term != operand->terms + operand->term_count; term++) {
        long long size = term->gain < 0 ? -term->gain : term->gain;
        if (term != operand->terms)
            fputs(term->gain < 0 ? " - " : " + ", to->stream);
        else if (term->gain < 0)
            fputc('-', to->stream);
        if (size != 1)
            fprintf(to->stream, "%lld * ", size);
        if (!sgc_operand_is_one_wire(operand) && strcmp(sgc_wire_type(to->listing, term->wire), type) != 0)
            fprintf(to->stream, "(%s)", type);
        put_wire(to, term->wire);
    }
    long long constant = operand->constant;
    if (constant)
        fprintf(to->stream, " %c %lld", constant < 0 ? '-' : '+', constant < 0 ? -constant : constant);
}

static bool is_narrow_port(const sgc_c_form *form, const sgc_operand *operand)
{
    return form && !form->wide && sgc_codes_hold(SGC_INT16_RANGE, operand->port);
}

static void put_named_operand(const writer *to, const sgc_firmware_stage *stage, size_t index, const char *indent)
{
    const sgc_stage_names *names = sgc_names_of(to->listing, stage);
    const sgc_operand *operand = &stage->operands[index];
    const char *type = is_narrow_port(names->form, operand) ? "int16_t" : "int32_t";
    bool saturates = sgc_operand_saturates(names->form, operand);
    bool narrows = is_narrow_port(names->form, operand) || (needs_64_bits(operand) && !saturates);
    fprintf(to->stream, "%sconst %s %s = ", indent, type, names->operands[index]);
    if (narrows)
        fprintf(to->stream, "(%s)", type);
    if (saturates)
        fputs(needs_64_bits(operand) ? to->listing->long_limit : to->listing->limit, to->stream);
    fputs(saturates || narrows ? "(" : "", to->stream);
    put_sum(to, operand);
    for (int end = 0; saturates && end < 2; end++) {
        fputs(", ", to->stream);
        sgc_put_integer(to->stream, end ? operand->port.max : operand->port.min);
    }
    fputs(saturates || narrows ? ");\n" : ";\n", to->stream);
}

static void put_operand(const writer *to, const sgc_firmware_stage *stage, size_t index)
{
    const sgc_stage_names *names = sgc_names_of(to->listing, stage);
    const sgc_operand *operand = &stage->operands[index];
    if (names->operands[index] || operand->term_count == 0) {
        fputs(names->operands[index] ? names->operands[index] : "0", to->stream);
        return;
    }
    const sgc_value_wire *wire = operand->terms[0].wire;
    if (is_narrow_port(names->form, operand) && strcmp(sgc_wire_type(to->listing, wire), "int16_t") != 0)
        fputs("(int16_t)", to->stream);
    put_wire(to, wire);
}

static void put_statement(const writer *to, const sgc_firmware_stage *stage, const char *text)
{
    const sgc_stage_names *names = sgc_names_of(to->listing, stage);
    for (; *text; text++) {
        if (*text != '$')
            fputc(*text, to->stream);
        else if (*++text == 'c' || *text == 't')
            fputs(*text == 'c' ? names->config : names->table, to->stream);
        else if (*text == 's' || *text == 'm')
            fprintf(to->stream, "state->%s", *text == 's' ? names->state : names->memory);
        else
            put_operand(to, stage, (size_t)(*text - '0'));
    }
    fputs(";\n", to->stream);
}

static void put_block_step(const writer *to, const sgc_firmware_stage *stage, const char *indent)
{
    const sgc_c_form *form = sgc_names_of(to->listing, stage)->form;
    if (form->before) {
        fputs(indent, to->stream);
        put_statement(to, stage, form->before);
    }
    fputs(indent, to->stream);
    if (!sgc_stage_holds(stage))
        fprintf(to->stream, "const %s ", sgc_wire_type(to->listing, &stage->results[0]));
    put_wire(to, &stage->results[0]);
    fputs(" = ", to->stream);
    put_statement(to, stage, form->call);
}

static void put_program_step(const writer *to, const sgc_firmware_stage *stage, const char *indent)
{
    const sgc_stage_names *names = sgc_names_of(to->listing, stage);
    fprintf(to->stream, "%sconst int32_t %s[] = {", indent, names->table);
    for (size_t i = 0; i < stage->operand_count; i++) {
        fputs(i ? ", " : "", to->stream);
        put_operand(to, stage, i);
    }
    fprintf(to->stream, "};\n%s%s_step(%s, state->%s);\n", indent, names->memory, names->table, names->state);
}

static void put_stage_step(const writer *to, const sgc_firmware_stage *stage)
{
    const char *indent = stage->divider > 1 ? "        " : "    ";
    for (size_t i = 0; i < stage->operand_count; i++)
        if (sgc_names_of(to->listing, stage)->operands[i])
            put_named_operand(to, stage, i, indent);
    if (stage->kind == SGC_STAGE_BLOCK) {
        put_block_step(to, stage, indent);
    } else if (stage->kind == SGC_STAGE_PROGRAM) {
        put_program_step(to, stage, indent);
    } else {
        fputs(indent, to->stream);
        put_statement(to, stage, "$s = $0");
    }
}

/* Every clock ticks at the first step, and a delay shows its output before any block runs. */
static void put_step_opening(const writer *to)
{
    const sgc_firmware_stage *end = to->firmware->stages + to->firmware->stage_count;
    bool uses_state = false;
    for (const sgc_firmware_stage *stage = to->firmware->stages; stage != end; stage++) {
        const sgc_stage_names *names = sgc_names_of(to->listing, stage);
        uses_state = uses_state || sgc_stage_holds(stage) || names->form->state;
        if (names->owns_divider)
            fprintf(to->stream,
                    "    const int %s = state->%s == 0;\n    state->%s = (%s)(%s ? %luU : state->%s - 1U);\n",
                    names->due, names->wait, names->wait, sgc_divider_type(stage->divider), names->due,
                    (unsigned long)stage->divider - 1, names->wait);
        if (stage->kind != SGC_STAGE_DELAY)
            continue;
        if (stage->divider > 1)
            fprintf(to->stream, "    if (%s)\n    ", names->due);
        fprintf(to->stream, "    state->%s = state->%s;\n", names->results[0], names->state);
    }
    if (!uses_state)
        fputs("    (void)state;\n", to->stream);
}

static void put_step(const writer *to)
{
    const sgc_firmware_stage *first = to->firmware->stages, *last = first + to->firmware->stage_count - 1;
    sgc_put_step_signature(to->listing, to->stream);
    fputs("\n{\n", to->stream);
    put_step_opening(to);
    for (const sgc_firmware_stage *stage = first; stage <= last; stage++) {
        if (stage->divider > 1 && (stage == first || stage[-1].divider != stage->divider))
            fprintf(to->stream, "    if (%s) {\n", sgc_names_of(to->listing, stage)->due);
        put_stage_step(to, stage);
        if (stage->divider > 1 && (stage == last || stage[1].divider != stage->divider))
            fputs("    }\n", to->stream);
    }
    for (size_t i = 0; i < to->firmware->output_count; i++) {
        if (to->firmware->output_count == 1)
            fputs("    return ", to->stream);
        else
            fprintf(to->stream, "    out->%s = ", sgc_wire_name(to->listing, to->firmware->outputs[i]));
        put_wire(to, to->firmware->outputs[i]);
        fputs(";\n", to->stream);
    }
    fputs("}\n\n", to->stream);
}

static void put_program_reset(const writer *to, const sgc_firmware_stage *stage)
{
    const sgc_stage_names *names = sgc_names_of(to->listing, stage);
    fprintf(to->stream, "    %s_reset();\n", names->memory);
    if (sgc_model_describe(stage->model)->setting_count > 0)
        fprintf(to->stream, "    (void)%s_configure(%s);\n", names->memory, names->config);
}

static void put_init(const writer *to)
{
    fprintf(to->stream,
            "void %s(%s *state)\n{\n    unsigned char *bytes = (unsigned char *)state;\n"
            "    for (size_t i = 0; i < sizeof *state; i++)\n        bytes[i] = 0;\n",
            to->listing->init, to->listing->state_type);
    for (size_t i = 0; i < to->firmware->stage_count; i++)
        if (to->firmware->stages[i].kind == SGC_STAGE_PROGRAM)
            put_program_reset(to, &to->firmware->stages[i]);
    fputs("}\n\n", to->stream);
}

static void put_limit(const writer *to, bool long_sum)
{
    bool needed = false;
    for (size_t i = 0; i < to->firmware->stage_count; i++) {
        const sgc_firmware_stage *stage = &to->firmware->stages[i];
        for (size_t k = 0; k < stage->operand_count; k++)
            needed = needed || (sgc_operand_saturates(to->listing->stages[i].form, &stage->operands[k]) &&
                                needs_64_bits(&stage->operands[k]) == long_sum);
    }
    if (needed)
        fprintf(to->stream,
                "/* A wire saturates at the range of the port that it enters. */\n"
                "static inline int32_t %s(%s value, int32_t min, int32_t max)\n{\n"
                "    if (value < min)\n        return min;\n    return value > max ? max : %svalue;\n}\n\n",
                long_sum ? to->listing->long_limit : to->listing->limit, long_sum ? "int64_t" : "int32_t",
                long_sum ? "(int32_t)" : "");
}

/* The names of dut.h are changed for the length of the file, so that the chain can have them too. */
static void put_program(const writer *to, const sgc_firmware_stage *stage)
{
    static const char *const words[] = {"reset", "step", "configure", "inputs", "outputs", "settings", "rate_hz"};
    const sgc_stage_names *names = sgc_names_of(to->listing, stage);
    size_t count = sgc_model_describe(stage->model)->setting_count;
    fputs("#include <sigchain/dut.h>\n", to->stream);
    for (size_t i = 0; i < SGC_COUNT(words); i++)
        fprintf(to->stream, "#define sgc_dut_%s %s_%s\n", words[i], names->memory, words[i]);
    fprintf(to->stream, "#include \"%s\"\n", to->listing->included);
    for (size_t i = 0; i < SGC_COUNT(words); i++)
        fprintf(to->stream, "#undef sgc_dut_%s\n", words[i]);
    if (count == 0)
        return;
    fprintf(to->stream, "static const int32_t %s[] = {", names->config);
    for (size_t i = 0; i < count; i++) {
        fputs(i ? ", " : "", to->stream);
        sgc_put_integer(to->stream, (int64_t)sgc_number(stage->model, i));
    }
    fputs("};\n", to->stream);
}

/* With the settings that differ from the defaults, but for lists, which follow as C. */
static void put_stage_comment(const writer *to, const sgc_firmware_stage *stage)
{
    const sgc_model_info *info = sgc_model_describe(stage->model);
    fputs("/* ", to->stream);
    sgc_put_comment_text(to->stream, stage->name);
    int column = fprintf(to->stream, ": %s at %s Hz", stage->kind == SGC_STAGE_BLOCK ? info->name : "your own code",
                         SGC_NUMBER(sgc_ratio_value(sgc_model_rate(stage->model))));
    for (size_t i = 0; i < info->setting_count; i++) {
        const char *value = sgc_model_setting(stage->model, i);
        if (info->settings[i].kind == SGC_INTEGER_LIST || strcmp(value, info->settings[i].initial) == 0)
            continue;
        fputs(column > 84 ? ",\n *" : ",", to->stream);
        column = (column > 84 ? 0 : column) + fprintf(to->stream, " %s=%s", info->settings[i].name, value) + 1;
    }
    fputs(" */\n", to->stream);
}

static void put_definitions(const writer *to)
{
    const sgc_firmware_stage *end = to->firmware->stages + to->firmware->stage_count;
    for (const sgc_firmware_stage *stage = to->firmware->stages; stage != end; stage++) {
        if (stage->kind == SGC_STAGE_DELAY)
            continue;
        put_stage_comment(to, stage);
        if (stage->kind == SGC_STAGE_PROGRAM)
            put_program(to, stage);
        else
            sgc_put_constants(to->listing, stage, to->stream);
        fputc('\n', to->stream);
    }
}

static void put_includes(const writer *to)
{
    bool any = false;
    fprintf(to->stream, "#include \"%s.h\"\n\n", to->listing->stem);
    for (size_t i = 0; i < to->firmware->stage_count; i++) {
        const sgc_c_form *form = to->listing->stages[i].form;
        if (!sgc_is_first_of_its_form(to->listing, i) || !form->wide)
            continue;
        fprintf(to->stream, "#include <sigchain/inline/%s.h>\n", form->block);
        any = true;
    }
    fputs(any ? "\n" : "", to->stream);
}

void sgc_listing_put_source(const sgc_listing *listing, const char *figures, FILE *stream)
{
    const writer to = {listing, listing->firmware, stream};
    sgc_put_opening(listing, stream);
    for (size_t i = 0; sgc_notes_at(&to.firmware->notes, i); i++)
        sgc_put_comment_lines(stream, 0, "%s", sgc_notes_at(&to.firmware->notes, i));
    fprintf(stream, "%s */\n", figures ? figures : "");
    put_includes(&to);
    put_definitions(&to);
    put_limit(&to, false);
    put_limit(&to, true);
    put_init(&to);
    put_step(&to);
    sgc_put_as_model(listing, stream);
}

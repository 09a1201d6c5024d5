/* The exported header. */
#include "1_base/number.h"
#include "1_base/ratio.h"
#include "7_analyses/firmware/listing.h"
#include "7_analyses/firmware/names.h"

static void put_includes(const sgc_listing *listing, FILE *stream)
{
    fputs("#include <sigchain/block.h>\n", stream);
    for (size_t i = 0; i < listing->firmware->stage_count; i++)
        if (sgc_is_first_of_its_form(listing, i))
            fprintf(stream, "#include <sigchain/%s.h>\n", sgc_c_form_header(listing->stages[i].form));
}

static void put_declaration(const sgc_firmware_stage *stage, const sgc_stage_names *names, const char *text,
                            FILE *stream)
{
    fputs("    ", stream);
    for (; *text; text++) {
        if (*text != '$')
            fputc(*text, stream);
        else if (*++text == 'n')
            fprintf(stream, "%zu", names->form->size(stage->model));
        else
            fputs(*text == 's' ? names->state : names->memory, stream);
    }
    fputs(";\n", stream);
}

/* False if it has none. */
static bool put_state_of(const sgc_listing *listing, const sgc_firmware_stage *stage, FILE *stream)
{
    const sgc_stage_names *names = sgc_names_of(listing, stage);
    const sgc_c_form *form = names->form;
    if (names->owns_divider)
        fprintf(stream, "    %s %s;\n", sgc_divider_type(stage->divider), names->wait);
    if (form && form->state)
        put_declaration(stage, names, form->state, stream);
    if (form && form->memory)
        put_declaration(stage, names, form->memory, stream);
    if (stage->kind == SGC_STAGE_DELAY)
        fprintf(stream, "    int32_t %s;\n", names->state);
    if (stage->kind == SGC_STAGE_PROGRAM)
        fprintf(stream, "    int32_t %s[%zu];\n", names->state, stage->result_count);
    else if (sgc_stage_holds(stage))
        fprintf(stream, "    %s %s;\n", sgc_wire_type(listing, &stage->results[0]), names->results[0]);
    return sgc_stage_holds(stage) || (form && form->state);
}

static void put_types(const sgc_listing *listing, FILE *stream)
{
    const sgc_firmware *firmware = listing->firmware;
    bool any = false;
    fputs("typedef struct {\n", stream);
    for (size_t i = 0; i < firmware->stage_count; i++)
        any = put_state_of(listing, &firmware->stages[i], stream) || any;
    fprintf(stream, "%s} %s;\n\n", any ? "" : "    uint8_t unused;\n", listing->state_type);
    if (firmware->output_count == 1)
        return;
    fputs("typedef struct {\n", stream);
    for (size_t i = 0; i < firmware->output_count; i++)
        fprintf(stream, "    %s %s;\n", sgc_wire_type(listing, firmware->outputs[i]),
                sgc_wire_name(listing, firmware->outputs[i]));
    fprintf(stream, "} %s;\n\n", listing->outputs_type);
}

static const sgc_operand *first_reader(const sgc_firmware *firmware, const sgc_value_wire *input)
{
    for (const sgc_firmware_stage *stage = firmware->stages;; stage++)
        for (size_t i = 0; i < stage->operand_count; i++)
            if (sgc_operand_input(&stage->operands[i]) == input)
                return &stage->operands[i];
}

static void put_ports(const sgc_listing *listing, FILE *stream)
{
    enum { INDENT = 5 };
    const sgc_firmware *firmware = listing->firmware;
    for (const sgc_value_wire *input = firmware->inputs; input != firmware->inputs + firmware->input_count; input++) {
        const sgc_action *driver = first_reader(firmware, input)->driver;
        char range[80] = "";
        if (!sgc_codes_hold(input->range, SGC_INT32_RANGE))
            snprintf(range, sizeof range, ", which must lie in %lld..%lld", (long long)input->range.min,
                     (long long)input->range.max);
        sgc_put_comment_lines(stream, INDENT, "In   %s%s. In the scenario, %s = %.200s", sgc_wire_name(listing, input),
                              range, input->point, driver ? driver->value : "a column of its recording");
    }
    for (size_t i = 0; i < firmware->output_count; i++) {
        const sgc_value_wire *output = firmware->outputs[i];
        sgc_put_comment_lines(stream, INDENT, "Out  %s, in %lld..%lld%s", sgc_wire_name(listing, output),
                              (long long)output->range.min, (long long)output->range.max,
                              output->stage->divider > 1 ? ". It holds between the ticks of its slower clock" : "");
    }
}

void sgc_listing_put_header(const sgc_listing *listing, FILE *stream)
{
    sgc_ratio rate = listing->firmware->rate;
    sgc_put_opening(listing, stream);
    fputs(" */\n#ifndef ", stream);
    sgc_put_macro(stream, listing->guard);
    fputs("\n#define ", stream);
    sgc_put_macro(stream, listing->guard);
    fputs("\n\n", stream);
    put_includes(listing, stream);
    fputs("\nSGC_BEGIN_DECLS\n\n", stream);
    if (rate.den == 1) {
        fputs("#define ", stream);
        sgc_put_macro(stream, listing->rate);
        fprintf(stream, " %lld\n\n", (long long)rate.num);
    }
    put_types(listing, stream);
    fprintf(stream, "/* Power-on.%s */\nvoid %s(%s *state);\n\n",
            listing->included ? " Your own code keeps its own variables, so there can be only one state." : "",
            listing->init, listing->state_type);
    fprintf(stream, "/* One tick, every %s s.\n *\n", sgc_format_number(1 / sgc_ratio_value(rate), 9).text);
    put_ports(listing, stream);
    fputs(" */\n", stream);
    sgc_put_step_signature(listing, stream);
    fputs(";\n\nSGC_END_DECLS\n\n#endif\n", stream);
}

#include "7_analyses/firmware/listing.h"

#include "1_base/paths.h"
#include "4_models/programs/program.h"
#include "7_analyses/firmware/names.h"

#include <stdlib.h>
#include <string.h>

static const char *file_name(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

/* An #include has no escapes. */
static bool check_includable(const char *name, sgc_error *error)
{
    for (const char *at = name; *at; at++)
        if ((unsigned char)*at < ' ' || strchr("\"\\*?", *at))
            return SGC_FAIL(error, "%s: an #include cannot name a file with a quote, \\, *, ? or a control character",
                            name);
    return true;
}

/* The file becomes a part of the source, with its static variables. */
static bool include_program(sgc_listing *listing, const sgc_firmware_stage *stage, sgc_error *error)
{
    const sgc_program *program = stage->model->descriptor->firmware.program;
    if (listing->included)
        return SGC_FAIL(error,
                        "%s is a second model of your own code, whose variables could meet those of the first in one "
                        "source; join the two in one C file",
                        stage->name);
    if (program->recipe.sources.count != 1 || program->recipe.flags.count > 0 || sgc_is_cpp(program->name))
        return SGC_FAIL(error,
                        "%s is not one C file that needs no other sources and flags, so it cannot be included in the "
                        "exported source; make it one, or export the blocks before and after it apart",
                        program->name);
    listing->included = sgc_path_from(listing->path, program->name, error);
    return listing->included && check_includable(listing->included, error);
}

static void name_divider(sgc_listing *listing, size_t index)
{
    const sgc_firmware_stage *stages = listing->firmware->stages;
    sgc_stage_names *names = &listing->stages[index];
    size_t first = 0;
    while (stages[first].divider != stages[index].divider)
        first++;
    char number[12];
    snprintf(number, sizeof number, "%lu", (unsigned long)stages[index].divider);
    names->owns_divider = first == index;
    names->due = first == index ? sgc_new_identifier(&listing->used, "due", number) : listing->stages[first].due;
    names->wait = first == index ? sgc_new_identifier(&listing->used, "wait", number) : listing->stages[first].wait;
}

bool sgc_operand_is_one_wire(const sgc_operand *operand)
{
    return operand->term_count == 1 && operand->terms[0].gain == 1 && operand->constant == 0;
}

bool sgc_operand_saturates(const sgc_c_form *form, const sgc_operand *operand)
{
    return !sgc_codes_hold(form && form->clamps ? SGC_INT32_RANGE : operand->port, operand->sum);
}

static void name_operands(sgc_listing *listing, const sgc_firmware_stage *stage, sgc_stage_names *names)
{
    for (size_t i = 0; i < stage->operand_count; i++) {
        const sgc_operand *operand = &stage->operands[i];
        const char *port = sgc_model_describe(stage->model)->inputs[i].name;
        if (operand->term_count > 0 &&
            (!sgc_operand_is_one_wire(operand) || sgc_operand_saturates(names->form, operand)))
            names->operands[i] =
                sgc_new_identifier(&listing->used, stage->name, sgc_operand_input(operand) ? "limited" : port);
    }
}

static bool name_stage(sgc_listing *listing, size_t index, sgc_error *error)
{
    const sgc_firmware_stage *stage = &listing->firmware->stages[index];
    const sgc_model_info *info = sgc_model_describe(stage->model);
    sgc_stage_names *names = &listing->stages[index];
    sgc_texts *used = &listing->used;
    for (size_t i = 0; i < stage->result_count; i++)
        names->results[i] = sgc_new_identifier(used, stage->name, info->outputs[i].name);
    names->config = sgc_new_identifier(used, stage->name, "config");
    names->table = sgc_new_identifier(used, stage->name, "values");
    names->state = sgc_new_identifier(used, stage->name, "state");
    names->memory = sgc_new_identifier(used, stage->name, stage->kind == SGC_STAGE_PROGRAM ? "dut" : "history");
    names->form = sgc_c_form_of(stage->model);
    name_operands(listing, stage, names);
    if (stage->divider > 1)
        name_divider(listing, index);
    bool named = stage->kind != SGC_STAGE_BLOCK || names->form ||
                 SGC_FAIL(error, "%s: sigchain has no C form of %s", stage->name, info->name);
    return (named && (stage->kind != SGC_STAGE_PROGRAM || include_program(listing, stage, error))) ||
           SGC_FAIL_AT_PLACE(error, listing->firmware->scenario->members[stage->member].place);
}

/* Each is called after the first port that reads it. */
static void name_inputs(sgc_listing *listing)
{
    const sgc_firmware *firmware = listing->firmware;
    for (const sgc_firmware_stage *stage = firmware->stages; stage != firmware->stages + firmware->stage_count;
         stage++) {
        for (size_t i = 0; i < stage->operand_count; i++) {
            const sgc_value_wire *input = sgc_operand_input(&stage->operands[i]);
            if (input && !listing->inputs[input - firmware->inputs])
                listing->inputs[input - firmware->inputs] =
                    sgc_new_identifier(&listing->used, stage->name, sgc_model_describe(stage->model)->inputs[i].name);
        }
    }
}

static void name_interface(sgc_listing *listing)
{
    const struct {
        const char **name, *suffix;
    } each[] = {{&listing->state_type, "state"},  {&listing->outputs_type, "outputs"},
                {&listing->init, "init"},         {&listing->step, "step"},
                {&listing->limit, "limit"},       {&listing->long_limit, "long_limit"},
                {&listing->instance, "instance"}, {&listing->guard, "included"},
                {&listing->rate, "rate_hz"},      {&listing->as_model, "as_model"}};
    for (size_t i = 0; i < SGC_COUNT(each); i++)
        *each[i].name = sgc_new_identifier(&listing->used, listing->stem, each[i].suffix);
}

bool sgc_listing_open(sgc_listing *listing, const sgc_firmware *firmware, const char *path, sgc_error *error)
{
    const char *name = file_name(path);
    *listing = (sgc_listing){.firmware = firmware, .path = path};
    listing->stem = sgc_format_text(error, "%.*s", (int)(strlen(name) - strlen(".c")), name);
    listing->stages = sgc_allocate(firmware->stage_count, sizeof *listing->stages, error);
    if (!listing->stem || !listing->stages || !check_includable(name, error))
        return false;
    name_interface(listing);
    name_inputs(listing);
    for (size_t i = 0; i < firmware->stage_count; i++)
        if (!name_stage(listing, i, error))
            return false;
    return sgc_texts_check(&listing->used, error);
}

void sgc_listing_clear(sgc_listing *listing)
{
    free(listing->stem);
    free(listing->included);
    free(listing->stages);
    sgc_texts_clear(&listing->used);
}

const sgc_stage_names *sgc_names_of(const sgc_listing *listing, const sgc_firmware_stage *stage)
{
    return &listing->stages[stage - listing->firmware->stages];
}

const char *sgc_wire_name(const sgc_listing *listing, const sgc_value_wire *wire)
{
    return wire->stage ? sgc_names_of(listing, wire->stage)->results[wire->port]
                       : listing->inputs[wire - listing->firmware->inputs];
}

const char *sgc_wire_type(const sgc_listing *listing, const sgc_value_wire *wire)
{
    const sgc_firmware_stage *stage = wire->stage;
    bool wide = stage && (stage->kind != SGC_STAGE_BLOCK || sgc_names_of(listing, stage)->form->wide);
    return wide || !sgc_codes_hold(SGC_INT16_RANGE, wire->range) ? "int32_t" : "int16_t";
}

const char *sgc_divider_type(uint32_t divider)
{
    if (divider - 1 <= UINT8_MAX)
        return "uint8_t";
    return divider - 1 <= UINT16_MAX ? "uint16_t" : "uint32_t";
}

bool sgc_is_first_of_its_form(const sgc_listing *listing, size_t stage)
{
    size_t first = 0;
    while (listing->stages[first].form != listing->stages[stage].form)
        first++;
    return first == stage && listing->stages[stage].form;
}

bool sgc_stage_holds(const sgc_firmware_stage *stage)
{
    return stage->divider > 1 || stage->kind != SGC_STAGE_BLOCK;
}

void sgc_put_macro(FILE *stream, const char *name)
{
    for (; *name; name++)
        fputc(*name >= 'a' && *name <= 'z' ? *name - 'a' + 'A' : *name, stream);
}

/* A decimal constant takes the first type that holds it, so it needs no suffix where int has 16 bits. */
void sgc_put_integer(FILE *stream, int64_t value)
{
    if (value == INT32_MIN || value == INT64_MIN)
        fputs(value == INT32_MIN ? "INT32_MIN" : "INT64_MIN", stream);
    else
        fprintf(stream, "%lld", (long long)value);
}

void sgc_put_step_signature(const sgc_listing *listing, FILE *stream)
{
    const sgc_firmware *firmware = listing->firmware;
    bool returns = firmware->output_count == 1;
    const char *gap = firmware->input_count > 3 ? "\n    " : " ";
    fprintf(stream, "%s %s(%s *state", returns ? sgc_wire_type(listing, firmware->outputs[0]) : "void", listing->step,
            listing->state_type);
    for (size_t i = 0; i < firmware->input_count; i++)
        fprintf(stream, ",%s%s %s", gap, sgc_wire_type(listing, &firmware->inputs[i]), listing->inputs[i]);
    if (!returns)
        fprintf(stream, ",%s%s *out", gap, listing->outputs_type);
    fputc(')', stream);
}

void sgc_put_opening(const sgc_listing *listing, FILE *stream)
{
    const sgc_scenario *scenario = listing->firmware->scenario;
    fprintf(stream, "/* %s %s. Change the scenario, and export it again.\n *\n", SGC_EXPORT_MARK, sgc_version());
    sgc_put_comment_lines(stream, 0, "The firmware of %s%s%s", file_name(scenario->name), scenario->title ? ": " : "",
                          scenario->title ? scenario->title : "");
}

/* The end of the exported source, which gives it the interface of a user's own firmware. */
#include "7_analyses/firmware/listing.h"

static void put_port(const sgc_listing *listing, FILE *stream, const sgc_value_wire *wire, size_t index)
{
    fprintf(stream, "%s{\"%s\", ", index ? ",\n    " : "", sgc_wire_name(listing, wire));
    sgc_put_integer(stream, wire->range.min);
    fputs(", ", stream);
    sgc_put_integer(stream, wire->range.max);
    fputc('}', stream);
}

static void put_model_step(const sgc_listing *listing, FILE *stream)
{
    size_t outputs = listing->firmware->output_count;
    fputs("__attribute__((flatten)) void sgc_dut_step(const int32_t *in, int32_t *out)\n{\n    ", stream);
    if (outputs > 1)
        fprintf(stream, "%s outputs;\n    ", listing->outputs_type);
    fprintf(stream, "%s%s(&%s", outputs > 1 ? "" : "out[0] = ", listing->step, listing->instance);
    for (size_t i = 0; i < listing->firmware->input_count; i++)
        fprintf(stream, ", %sin[%zu]",
                sgc_codes_hold(SGC_INT16_RANGE, listing->firmware->inputs[i].range) ? "(int16_t)" : "", i);
    fputs(outputs > 1 ? ", &outputs);\n" : ");\n", stream);
    for (size_t i = 0; outputs > 1 && i < outputs; i++)
        fprintf(stream, "    out[%zu] = outputs.%s;\n", i, sgc_wire_name(listing, listing->firmware->outputs[i]));
    fputs("}\n", stream);
}

void sgc_put_as_model(const sgc_listing *listing, FILE *stream)
{
    const sgc_firmware *firmware = listing->firmware;
    fputs("/* The rest makes this file a model for sigchain, and is no part of your firmware. */\n// sigchain: define ",
          stream);
    sgc_put_macro(stream, listing->as_model);
    fputs("\n#ifdef ", stream);
    sgc_put_macro(stream, listing->as_model);
    fputs("\n#include <sigchain/dut.h>\n\nSGC_DUT_INPUTS(", stream);
    for (size_t i = 0; i < firmware->input_count; i++)
        put_port(listing, stream, &firmware->inputs[i], i);
    fputs(");\nSGC_DUT_OUTPUTS(", stream);
    for (size_t i = 0; i < firmware->output_count; i++)
        put_port(listing, stream, firmware->outputs[i], i);
    if (firmware->rate.den == 1 && firmware->rate.num <= INT32_MAX)
        fprintf(stream, ");\nSGC_DUT_RATE(%lld);\n", (long long)firmware->rate.num);
    else
        fprintf(stream, ");\n/* Its rate cannot be declared, since %lld/%lld Hz is no whole number. */\n",
                (long long)firmware->rate.num, (long long)firmware->rate.den);
    fprintf(stream, "\nstatic %s %s;\n\nvoid sgc_dut_reset(void)\n{\n    %s(&%s);\n}\n\n", listing->state_type,
            listing->instance, listing->init, listing->instance);
    put_model_step(listing, stream);
    fputs("#endif\n", stream);
}

#include "7_analyses/design/forms.h"

#include "1_base/error.h"
#include "1_base/names.h"
#include "1_base/number.h"

#include <stdlib.h>
#include <string.h>

static int value_of(const sgc_design *design, const char *name)
{
    return design->set[sgc_name_index(SGC_NAMES(design->set, design->set_count), name)].value;
}

void sgc_design_warn(FILE *text, const sgc_design *design, const char *hazard, const char *before, const char *after)
{
    for (size_t i = 0; !design->met && i < design->note_count; i++)
        fprintf(text, "%s%s%s%s\n", before, i ? "" : "WARNING: the request is not met. ", design->notes[i], after);
    if (hazard)
        fprintf(text, "%sWARNING: %s%s\n", before, hazard, after);
}

static void write_set(FILE *text, const sgc_design *design)
{
    fprintf(text, "--rate %s", sgc_format_number(design->request.rate_hz, 12).text);
    for (size_t i = 0; i < design->set_count; i++)
        fprintf(text, " --set %s=%d", design->set[i].name, (int)design->set[i].value);
    if (design->request.rounding)
        fprintf(text, " --set rounding=%s", design->request.rounding);
    fputc('\n', text);
}

static void write_c(FILE *text, const sgc_design *design)
{
    const char *block = design->request.block, *rounding = design->request.rounding;
    fprintf(text, "#include <sigchain/%s.h>\n\n/* %s */\n", block, sgc_design_title_of(design).text);
    fprintf(text, "const sgc_%s_settings filter_settings = {\n", block);
    for (size_t i = 0; i < design->set_count; i++)
        fprintf(text, "    .%s = %d,\n", design->set[i].name, (int)design->set[i].value);
    if (rounding) {
        fputs("    .rounding = SGC_ROUND_", text);
        for (; *rounding; rounding++)
            fputc(*rounding - 'a' + 'A', text);
        fputs(",\n", text);
    }
    fputs("};\n", text);
}

/* A fraction over 2^16 has at most 16 decimals, so these numbers are exact. */
static void write_list(FILE *text, const char *name, const double *values, unsigned order)
{
    fprintf(text, "%s = [", name);
    for (unsigned k = 0; k <= order; k++)
        fprintf(text, "%s%s", sgc_format_number(values[k], 17).text, k < order ? ", " : "]\n");
}

static void write_scipy(FILE *text, const sgc_design *design)
{
    fprintf(text, "# %s\n", sgc_design_title_of(design).text);
    fputs("# For lfilter(b, a, x) and freqz(b, a, fs=fs), which subtract the feedback.\n", text);
    write_list(text, "b", design->found.b, design->request.order);
    write_list(text, "a", design->found.a, design->request.order);
    fprintf(text, "fs = %s\n", sgc_format_number(design->request.rate_hz, 15).text);
}

static void write_cmsis(FILE *text, const sgc_design *design)
{
    fprintf(text, "#include \"arm_math.h\"\n\n/* %s */\n", sgc_design_title_of(design).text);
    fprintf(text,
            "static const q15_t filter_coefficients[6] = {%d, 0, %d, %d, %d, %d}; /* b0, 0, b1, b2, a1, a2 */\n"
            "static q15_t filter_state[4];\n"
            "const arm_biquad_casd_df1_inst_q15 filter = {\n"
            "    .numStages = 1, .pState = filter_state, .pCoeffs = filter_coefficients, .postShift = %d};\n",
            value_of(design, "b0"), value_of(design, "b1"), value_of(design, "b2"), value_of(design, "a1"),
            value_of(design, "a2"), 15 - value_of(design, "shift"));
}

static bool check_cmsis(const sgc_design_request *request, sgc_error *error)
{
    if (strcmp(request->block, "biquad") != 0)
        return SGC_FAIL(error, "CMSIS-DSP has no counterpart of %s; design a biquad", request->block);
    return strcmp(request->rounding, "floor") == 0 ||
           SGC_FAIL(error, "CMSIS-DSP has the rounding floor, not %s", request->rounding);
}

sgc_design_title sgc_design_title_of(const sgc_design *design)
{
    const sgc_design_request *request = &design->request;
    sgc_design_title title;
    sgc_number_text hz = sgc_format_number(request->hz, 9), rate = sgc_format_number(request->rate_hz, 9);
    if (request->shape == SGC_NOTCH)
        snprintf(title.text, sizeof title.text, "%s as a notch at %s Hz with Q = %s, sampled at %s Hz", request->block,
                 hz.text, SGC_NUMBER(request->q), rate.text);
    else
        snprintf(title.text, sizeof title.text, "%s as a Butterworth low pass of order %u at %s Hz, sampled at %s Hz",
                 request->block, request->order, hz.text, rate.text);
    return title;
}

char *sgc_design_format(const sgc_design *design, const char *hazard, const char *form, sgc_error *error)
{
    static const struct {
        const char *name;
        void (*write)(FILE *, const sgc_design *);
        const char *comment_start, *comment_end; /* the words of "set" become arguments, so it has no comments */
    } forms[] = {{"set", write_set, NULL, NULL},
                 {"c", write_c, "/* ", " */"},
                 {"scipy", write_scipy, "# ", ""},
                 {"cmsis", write_cmsis, "/* ", " */"}};
    size_t index, size;
    if (!sgc_find_name(SGC_NAMES(forms, SGC_COUNT(forms)), "form", form, &index, error) ||
        (forms[index].write == write_cmsis && !check_cmsis(&design->request, error)))
        return NULL;
    char *text = NULL;
    FILE *stream = open_memstream(&text, &size);
    if (stream) {
        if (forms[index].comment_start)
            sgc_design_warn(stream, design, hazard, forms[index].comment_start, forms[index].comment_end);
        forms[index].write(stream, design);
        bool written = !ferror(stream);
        if (fclose(stream) == 0 && written && text)
            return text;
    }
    free(text);
    sgc_error_set_no_memory(error);
    return NULL;
}

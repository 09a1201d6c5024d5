#include "4_models/programs/stated_design.h"

#include "1_base/names.h"
#include "1_base/number.h"
#include "1_base/ratio.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define SPELLINGS "write design b=... a=..., design sos=..., or design MODEL KEY=VALUE"

static const double usual_tolerance = 0.05;

enum { SOS_ROW = 6 };

typedef struct {
    double *each;
    size_t count;
} numbers;

typedef struct {
    sgc_stated_design *design;
    numbers b, a, sos;
} parser;

/* Brackets and commas are passed over, so that what SciPy or MATLAB prints can be pasted. */
static bool add_numbers(numbers *list, const char *text, sgc_error *error)
{
    static const char between[] = " \t,;[]()";
    for (text += strspn(text, between); *text; text += strspn(text, between)) {
        double value, divisor = 1;
        const char *end = sgc_scan_number(text, &value);
        if (end && *end == '/')
            end = sgc_scan_number(end + 1, &divisor);
        if (!end || !strchr(between, *end) || !isfinite(value / divisor))
            return SGC_FAIL(error, "\"%.*s\" is not a number", (int)strcspn(text, between), text);
        if (!sgc_grow(&list->each, list->count, sizeof *list->each, error))
            return false;
        list->each[list->count++] = value / divisor;
        text = end;
    }
    return list->count > 0 || SGC_FAIL(error, "it has no value");
}

static bool read_gain(const char *value, double *gain, sgc_error *error)
{
    numbers list = {0};
    bool read = add_numbers(&list, value, error) &&
                ((list.count == 1 && list.each[0] != 0) || SGC_FAIL(error, "it is one number other than 0"));
    if (read)
        *gain = list.each[0];
    free(list.each);
    return read;
}

static bool read_tolerance(const char *value, double *tolerance, sgc_error *error)
{
    double percent;
    const char *unit = sgc_scan_number(value, &percent);
    if (!unit || strcmp(unit + strspn(unit, " "), "%") != 0 || percent <= 0)
        return SGC_FAIL(error, "it is a percentage above 0, such as 2%%");
    *tolerance = percent / 100;
    return true;
}

static bool has_setting(const sgc_model *model, const char *key)
{
    const sgc_model_info *info = sgc_model_describe(model);
    return sgc_name_index(SGC_NAMES(info->settings, info->setting_count), key) < info->setting_count;
}

static bool take(parser *in, const char *key, const char *value, sgc_error *error)
{
    enum { B, A, SOS, GAIN, TOLERANCE };
    static const char *const keys[] = {"b", "a", "sos", "gain", "tolerance"};
    sgc_stated_design *design = in->design;
    size_t index = sgc_name_index(SGC_NAMES(keys, SGC_COUNT(keys)), key);
    if (design->model && ((index != GAIN && index != TOLERANCE) || has_setting(design->model, key)))
        return sgc_model_set(design->model, key, value, error);
    if (!sgc_find_name(SGC_NAMES(keys, SGC_COUNT(keys)), "key", key, &index, error))
        return false;
    numbers *lists[] = {&in->b, &in->a, &in->sos};
    bool taken;
    if (index <= SOS)
        taken = add_numbers(lists[index], value, error);
    else if (index == GAIN)
        taken = read_gain(value, &design->gain, error);
    else
        taken = read_tolerance(value, &design->tolerance, error);
    return taken || SGC_FAIL_AT(error, "%s", key);
}

/* The start of the word before the next "=", or the end of the text. */
static char *next_key(char *text)
{
    char *at = strchr(text, '=');
    if (!at)
        return text + strlen(text);
    while (at > text && strchr(" \t", at[-1]))
        at--;
    while (at > text && !strchr(" \t", at[-1]))
        at--;
    return at;
}

/* A value runs up to the next key. */
static bool take_all(parser *in, char *text, sgc_error *error)
{
    while (*text) {
        char *sign = strchr(text, '='), *end = next_key(sign + 1);
        if (end == sign + 1 && *end)
            return SGC_FAIL(error, SPELLINGS);
        *sign = '\0';
        if (*end)
            end[-1] = '\0';
        if (!take(in, sgc_trim(text), sgc_trim(sign + 1), error))
            return false;
        text = end;
    }
    return true;
}

static double *copy_numbers(numbers list, sgc_error *error)
{
    double *copy = sgc_allocate(list.count, sizeof *copy, error);
    return copy ? memcpy(copy, list.each, list.count * sizeof *copy) : NULL;
}

static bool add_section(sgc_stated_design *design, numbers b, numbers a, sgc_error *error)
{
    if (a.each[0] == 0)
        return SGC_FAIL(error, "a denominator must not begin with 0");
    if (!sgc_grow(&design->sections, design->section_count, sizeof *design->sections, error))
        return false;
    sgc_design_section *added = &design->sections[design->section_count++];
    *added = (sgc_design_section){copy_numbers(b, error), copy_numbers(a, error), b.count, a.count};
    return added->b && added->a;
}

static bool finish_sections(const parser *in, sgc_error *error)
{
    double one = 1;
    if ((in->b.count > 0) == (in->sos.count > 0) || (in->a.count > 0 && in->b.count == 0))
        return SGC_FAIL(error, SPELLINGS);
    if (in->b.count > 0)
        return add_section(in->design, in->b, in->a.count ? in->a : (numbers){&one, 1}, error);
    if (in->sos.count % SOS_ROW != 0)
        return SGC_FAIL(error, "sos has %zu numbers, and each section takes six: b0 b1 b2 a0 a1 a2", in->sos.count);
    for (size_t i = 0; i < in->sos.count; i += SOS_ROW)
        if (!add_section(in->design, (numbers){in->sos.each + i, 3}, (numbers){in->sos.each + i + 3, 3}, error))
            return false;
    return true;
}

/* A model whose clock is one of its settings keeps it. */
static bool finish_model(sgc_stated_design *design, int64_t rate_hz, sgc_error *error)
{
    sgc_model *model = design->model;
    const sgc_descriptor *descriptor = model->descriptor;
    const sgc_linear_part *linear = &descriptor->linear;
    if (!linear->system && !linear->transfer)
        return SGC_FAIL(error, "%s is no linear filter or controller", descriptor->info.name);
    if ((!descriptor->period_setting && !sgc_model_set_rate(model, (sgc_ratio){rate_hz, 1}, error)) ||
        !sgc_model_apply(model, error))
        return false;
    if (sgc_is_continuous(model))
        return SGC_FAIL(error, "%s is continuous, and a design is sampled; give its b and a", descriptor->info.name);
    return linear->transfer || linear->system(model, SGC_IDEAL, &design->system, error);
}

/* The text before the first key is a model's name. */
static bool open_model(sgc_stated_design *design, const char *text, size_t length, sgc_model_finder *find,
                       sgc_error *error)
{
    char *name = sgc_format_text(error, "%.*s", (int)length, text);
    const sgc_descriptor *descriptor = name ? find(sgc_trim(name), error) : NULL;
    if (name && !descriptor)
        sgc_error_append(error, "; " SPELLINGS);
    free(name);
    design->model = descriptor ? sgc_model_of(descriptor, SGC_IDEAL, error) : NULL;
    return design->model != NULL;
}

static bool check_inputs(const sgc_stated_design *design, const sgc_descriptor *program, sgc_error *error)
{
    size_t count = design->model ? sgc_model_describe(design->model)->input_count : 1;
    return count == program->info.input_count || SGC_FAIL(error, "it has %zu input%s, and the code has %zu", count,
                                                          count == 1 ? "" : "s", program->info.input_count);
}

bool sgc_stated_design_parse(sgc_stated_design *design, const char *text, const sgc_descriptor *program,
                             sgc_model_finder *find, sgc_error *error)
{
    *design = (sgc_stated_design){.gain = 1, .tolerance = usual_tolerance};
    parser in = {.design = design};
    char *copy = sgc_copy_text(text, error), *keys = copy ? next_key(copy) : NULL;
    bool read = copy && (keys == copy || open_model(design, copy, (size_t)(keys - copy), find, error)) &&
                take_all(&in, keys, error) &&
                (design->model ? finish_model(design, program->rate_hz, error) : finish_sections(&in, error)) &&
                check_inputs(design, program, error);
    free(in.b.each);
    free(in.a.each);
    free(in.sos.each);
    free(copy);
    return read;
}

void sgc_stated_design_clear(sgc_stated_design *design)
{
    for (size_t i = 0; i < design->section_count; i++) {
        free(design->sections[i].b);
        free(design->sections[i].a);
    }
    free(design->sections);
    sgc_model_free(design->model);
    sgc_system_clear(&design->system);
    *design = (sgc_stated_design){0};
}

static double complex polynomial_at(const double *coefficients, size_t count, double complex delay)
{
    double complex sum = 0;
    while (count-- > 0)
        sum = sum * delay + coefficients[count];
    return sum;
}

static double complex model_at(const sgc_stated_design *design, size_t input, double cycles)
{
    const sgc_model *model = design->model;
    const sgc_linear_part *linear = &model->descriptor->linear;
    double complex gain;
    sgc_error unused;
    bool found = linear->transfer
                     ? linear->transfer(model, cycles * sgc_ratio_value(sgc_model_rate(model)), &gain, &unused)
                     : sgc_system_at(&design->system, input, 0, cexp(2 * M_PI * I * cycles), &gain, &unused);
    return found ? gain : NAN;
}

double complex sgc_stated_design_at(const sgc_stated_design *design, size_t input, double cycles)
{
    double complex gain = design->model ? model_at(design, input, cycles) : 1, delay = cexp(-2 * M_PI * I * cycles);
    for (size_t i = 0; i < design->section_count; i++) {
        const sgc_design_section *each = &design->sections[i];
        gain *= polynomial_at(each->b, each->b_count, delay) / polynomial_at(each->a, each->a_count, delay);
    }
    return design->gain * gain;
}

static size_t taps_of(const sgc_design_section *section)
{
    return section->b_count > section->a_count ? section->b_count : section->a_count;
}

/* The transposed direct form II. */
static double step_section(const sgc_design_section *section, double *state, double x)
{
    double y = (section->b[0] * x + state[0]) / section->a[0];
    for (size_t k = 1; k < taps_of(section); k++)
        state[k - 1] =
            state[k] + (k < section->b_count ? section->b[k] * x : 0) - (k < section->a_count ? section->a[k] * y : 0);
    return y;
}

static bool start(sgc_design_run *run, const sgc_stated_design *design, sgc_error *error)
{
    size_t taps = 0;
    for (size_t i = 0; i < design->section_count; i++)
        taps += taps_of(&design->sections[i]);
    if (design->model && !run->model && !(run->model = sgc_model_twin(design->model, SGC_IDEAL, error)))
        return false;
    run->state = sgc_allocate(taps, sizeof *run->state, error);
    return run->state != NULL;
}

bool sgc_design_run_step(sgc_design_run *run, const sgc_stated_design *design, const double *in, double *y,
                         sgc_error *error)
{
    if ((!run->state && !start(run, design, error)) ||
        (run->model && !sgc_model_run(run->model, in, run->out, 1, error)))
        return false;
    double value = run->model ? run->out[0] : in[0], *state = run->state;
    for (size_t i = 0; i < design->section_count; i++) {
        value = step_section(&design->sections[i], state, value);
        state += taps_of(&design->sections[i]);
    }
    *y = design->gain * value;
    return true;
}

void sgc_design_run_clear(sgc_design_run *run)
{
    free(run->state);
    sgc_model_free(run->model);
    *run = (sgc_design_run){0};
}

#include "golden.h"

#include "subject.h"
#include "values.h"

#include "1_base/error.h"
#include "1_base/names.h"
#include "1_base/number.h"
#include "5_scenarios/file/file.h"
#include "7_analyses/firmware/model.h"

#include <stdlib.h>

const option golden_model_option = {"--model", "MODEL", "the model or source file that a table of golden data is for",
                                    0};
const option golden_expect_option = {"--expect", "PORT=@FILE", "an output's golden data; #COLUMN picks a column",
                                     REPEATS};

const option *first_given(const arguments *given, const option *const *options)
{
    while (*options && !option_value(given, *options))
        options++;
    return *options;
}

static bool apply_settings(sgc_model *model, const arguments *given, sgc_error *error)
{
    bool applied = true;
    for (size_t i = 0; applied && i < given->option_count; i++) {
        if (given->options[i].option != &set_option)
            continue;
        const char *key, *value;
        char *copy = split_pair(&given->options[i], &key, &value, error);
        applied = copy && sgc_model_set(model, key, value, error);
        free(copy);
    }
    return applied && sgc_model_apply(model, error);
}

static bool read_sources(const option *in, const arguments *given, golden_options *golden, sgc_error *error)
{
    golden->request.sources = golden->sources = sgc_allocate(given->option_count, sizeof *golden->sources, error);
    golden->texts = sgc_allocate(given->option_count, sizeof *golden->texts, error);
    bool read = golden->sources && golden->texts;
    for (size_t i = 0; read && i < given->option_count; i++) {
        const given_option *each = &given->options[i];
        if (each->option != in && each->option != &golden_expect_option)
            continue;
        size_t at = golden->request.source_count++;
        golden->sources[at].expected = each->option != in;
        golden->texts[at] = split_pair(each, &golden->sources[at].port, &golden->sources[at].source, error);
        read = golden->texts[at] != NULL;
    }
    return read;
}

static bool read_scale(const arguments *given, double *scale, sgc_error *error)
{
    const char *text = option_value(given, &scale_option);
    return !text || (sgc_parse_number(text, scale, error) && (*scale != 0 || SGC_FAIL(error, "must not be 0"))) ||
           SGC_FAIL_AT(error, "%s", scale_option.name);
}

bool read_golden_options(const char *model, bool has_table, const option *in, const arguments *given,
                         golden_options *golden, sgc_error *error)
{
    *golden = (golden_options){.request.hints = option_value(given, &read_option)};
    if (!has_table && !option_value(given, &golden_expect_option))
        return SGC_FAIL(error, "%s needs a table, or %s PORT=@FILE and %s %s", golden_model_option.name, in->name,
                        golden_expect_option.name, golden_expect_option.value);
    if (!read_scale(given, &golden->request.scale, error) || !read_sources(in, given, golden, error))
        return false;
    golden->request.model = golden->model = sgc_has_ending(model, SGC_SCENARIO_ENDING)
                                                ? sgc_file_firmware_model(model, error)
                                                : sgc_model_new(model, SGC_FIXED, error);
    return golden->model && apply_settings(golden->model, given, error);
}

void free_golden_options(golden_options *golden)
{
    for (size_t i = 0; i < golden->request.source_count; i++)
        free(golden->texts[i]);
    free(golden->texts);
    free(golden->sources);
    sgc_model_free(golden->model);
}

#include "design_wide.h"

#include "design_forms.h"
#include "json.h"
#include "notes.h"
#include "outputs.h"
#include "values.h"
#include "wide_design_plot.h"

#include "1_base/names.h"
#include "1_base/number.h"
#include "1_base/ratio.h"
#include "1_base/units.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

const option low_pass_option = {"--cutoff", "HZ", "a low pass with its edge here", 0};
const option high_pass_option = {"--highpass", "HZ", "a high pass with its edge here", 0};
const option band_pass_option = {"--bandpass", "LOW,HIGH", "a band pass with these edges, in Hz", 0};
const option band_stop_option = {"--bandstop", "LOW,HIGH", "a band stop with these edges", 0};
const option input_rate_option = {"--rate", "HZ", "inputs a second; by default 1000", 0};
const option fixed_setting_option = {"--set", "KEY=VALUE", "the width, or a setting that is not to be chosen", REPEATS};
const option design_error_option = {"--max-error", "LSB", "fail unless the arithmetic is proven to stay within this",
                                    0};
const option deviation_option = {"--max-deviation", "RATIO", "of the stored magnitude from the ideal; by default 0.01",
                                 0};
const option wide_form_option = {"--format", "FORM", "print only the result, as set, scenario, c, scipy or cmsis", 0};
const option design_name_option = {"--name", "NAME", "of the filter in a scenario and in C; by default filter", 0};
const option design_input_option = {"--in", "x=SOURCE", "what drives it in a scenario, such as x=cic.y", 0};
const option design_plot_option = {"-o", "FILE", "draw the magnitudes (.svg, .png, .pdf)", WRITES};

const option *choose_option(const arguments *given, const option *const *options, sgc_error *error)
{
    for (const option *const *each = options; *each; each++)
        if (option_value(given, *each))
            return exclude_options(given, *each, each + 1, error) ? *each : NULL;
    sgc_error_set(error, "design %s needs one of", given->argv[1]);
    for (size_t i = 0; options[i]; i++)
        sgc_error_append(error, "%s %s", i ? "," : "", options[i]->name);
    return NULL;
}

bool exclude_options(const arguments *given, const option *chosen, const option *const *options, sgc_error *error)
{
    for (; *options; options++)
        if (option_value(given, *options))
            return SGC_FAIL(error, "%s excludes %s", chosen->name, (*options)->name);
    return true;
}

bool read_band(const arguments *given, const option *chosen, sgc_band_request *band, sgc_error *error)
{
    static const option *const by_kind[] = {BAND_OPTIONS};
    *band = (sgc_band_request){SGC_BAND_LOW, {0, 0}};
    while (band->kind < SGC_BAND_STOP && by_kind[band->kind] != chosen)
        band->kind++;
    if (!sgc_has_two_edges(band->kind))
        return read_positive(given, chosen, "Hz", band->hz, error);
    const char *text = option_value(given, chosen), *comma = strchr(text, ',');
    char low[64];
    if (!comma || strchr(comma + 1, ',') || (size_t)(comma - text) >= sizeof low)
        return SGC_FAIL(error, "%s %.200s: write %s", chosen->name, text, chosen->value);
    snprintf(low, sizeof low, "%.*s", (int)(comma - text), text);
    return (parse_amount(low, "Hz", band->hz, error) && parse_amount(comma + 1, "Hz", band->hz + 1, error)) ||
           SGC_FAIL_AT(error, "%s", chosen->name);
}

bool read_vector(const arguments *given, const option *which, sgc_pasted *vector, sgc_error *error)
{
    return sgc_read_pasted(option_value(given, which), vector, error) || SGC_FAIL_AT(error, "%s", which->name);
}

bool read_gain(const arguments *given, const option *which, double *gain, sgc_error *error)
{
    const char *text = option_value(given, which);
    if (!text)
        return true;
    if (*text != '@' && strchr(text, '/'))
        return read_positive(given, which, "", gain, error);
    sgc_pasted factors;
    if (!read_vector(given, which, &factors, error))
        return false;
    *gain = 1;
    for (size_t i = 0; i < factors.count; i++)
        *gain *= factors.values[i];
    return isnormal(*gain) ||
           SGC_FAIL(error, "%s is %s; if it was printed so, print more digits", which->name, SGC_NUMBER(*gain));
}

bool read_fixed(const arguments *given, const option *which, sgc_wide_setting setting, int min, int max,
                sgc_wide_request *request, sgc_error *error)
{
    int64_t value = request->fixed[setting];
    if (value != SGC_UNSET && option_value(given, which))
        return SGC_FAIL(error, "%s excludes --set %s", which->name, sgc_wide_setting_names[setting]);
    bool read = read_whole(given, which, min, max, &value, error);
    request->fixed[setting] = (int)value;
    return read;
}

/* The block itself checks the name and the range. */
static bool fix_setting(sgc_model *block, const char *key, const char *value, int *fixed, sgc_error *error)
{
    if (!sgc_model_set(block, key, value, error))
        return false;
    size_t setting = sgc_name_index(SGC_NAMES(sgc_wide_setting_names, SGC_WIDE_SETTINGS), key);
    if (setting == SGC_WIDE_SETTINGS)
        return SGC_FAIL(error, "the design finds these; to give your own, see --help");
    int64_t number = 0;
    if (setting != SGC_WIDE_ROUNDING && !sgc_parse_integer(value, 0, INT16_MAX, &number, error))
        return false;
    while (setting == SGC_WIDE_ROUNDING && number < SGC_ROUND_CARRY &&
           !sgc_same_name(value, sgc_wide_rounding_name((int)number)))
        number++;
    fixed[setting] = (int)number;
    return true;
}

static bool read_settings(const arguments *given, sgc_model *block, int *fixed, sgc_error *error)
{
    for (size_t i = 0; i < SGC_WIDE_SETTINGS; i++)
        fixed[i] = SGC_UNSET;
    for (const given_option *each = given->options; each != given->options + given->option_count; each++) {
        if (each->option != &fixed_setting_option)
            continue;
        const char *key, *value;
        char *copy = split_pair(each, &key, &value, error);
        bool read = copy && (fix_setting(block, key, value, fixed, error) || SGC_FAIL_AT(error, "--set %.60s", key));
        free(copy);
        if (!read)
            return false;
    }
    return true;
}

static bool read_request(const arguments *given, const char *name, sgc_wide_request *request, sgc_error *error)
{
    sgc_model *block = sgc_model_new(name, SGC_FIXED, error);
    if (!block)
        return false;
    *request = (sgc_wide_request){.rate = sgc_model_rate(block), .max_error = NAN, .max_deviation = 0.01};
    bool read = read_settings(given, block, request->fixed, error);
    sgc_model_free(block);
    const char *rate = option_value(given, &input_rate_option);
    if (read && rate &&
        !(sgc_parse_exact(rate, "Hz", &request->rate, error) &&
          (request->rate.num > 0 || SGC_FAIL(error, "%s is not above 0", rate))))
        return SGC_FAIL_AT(error, "%s", input_rate_option.name);
    return read && read_real(given, &design_error_option, 0, &request->max_error, error) &&
           read_positive(given, &deviation_option, "", &request->max_deviation, error);
}

static bool read_listing(const arguments *given, design_listing *listing, sgc_error *error)
{
    const char *name = option_value(given, &design_name_option), *input = option_value(given, &design_input_option);
    const char *form = option_value(given, &wide_form_option);
    if (form && option_value(given, &json_option))
        return SGC_FAIL(error, "--json excludes --format");
    if (name && (strchr("0123456789", *name) ||
                 name[strspn(name, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_0123456789")]))
        return SGC_FAIL(error, "--name %.60s: take letters, digits and _, and no digit first", name);
    if (input && !(form && sgc_same_name(form, "scenario")))
        return SGC_FAIL(error, "--in is for --format scenario");
    if (input && (strncmp(input, "x=", 2) != 0 || !input[2] || strpbrk(input, "\r\n")))
        return SGC_FAIL(error, "--in: write x=SOURCE, on one line");
    listing->name = name ? name : "filter";
    listing->source = input ? input + 2 : NULL;
    return true;
}

static json_t *design_json(const design_listing *listing)
{
    const sgc_wide_design *design = listing->design;
    json_t *set = listing->list ? json_pack("{ss}", design->list_name, listing->list) : json_object();
    for (size_t i = 0; i < SGC_WIDE_ROUNDING; i++)
        if (design->set[i] != SGC_UNSET)
            set = json_merge(set, json_pack("{si}", sgc_wide_setting_names[i], design->set[i]));
    set = json_merge(set, json_pack("{ss}", "rounding", sgc_wide_rounding_name(design->set[SGC_WIDE_ROUNDING])));
    json_t *result =
        json_pack("{ss so so sb}", "model", design->block, "rate_hz", json_figure(sgc_ratio_value(design->rate)), "set",
                  set, "met", !sgc_notes_at(&design->failures, 0));
    json_t *asked = json_object();
    for (const sgc_design_figure *figure = design->figures; figure != design->figures + design->figure_count;
         figure++) {
        result = json_merge(result, json_pack("{so}", figure->key, json_figure(figure->achieved)));
        if (!isnan(figure->asked))
            asked = json_merge(asked, json_pack("{so}", figure->key, json_figure(figure->asked)));
    }
    return json_merge(result, json_pack("{so}", "asked", asked));
}

static void print_notes(const sgc_notes *notes)
{
    for (size_t i = 0; sgc_notes_at(notes, i); i++)
        print_note(sgc_notes_at(notes, i));
}

static bool present(const design_listing *listing, const arguments *given, sgc_error *error)
{
    const char *form = option_value(given, &wide_form_option);
    if (form && !print_design_form(listing, form, error))
        return SGC_FAIL_AT(error, "%s", wide_form_option.name);
    if (option_value(given, &json_option)) {
        if (!submit_json(design_json(listing), error))
            return false;
    } else if (!form) {
        print_design_table(listing);
    }
    print_notes(&listing->design->failures);
    print_notes(&listing->design->notes);
    return true;
}

exit_status design_wide_block(const arguments *given, const char *block, block_designer *designer, sgc_error *error)
{
    sgc_wide_request request;
    sgc_wide_design design = {0};
    design_listing listing = {.design = &design};
    const char *path = option_value(given, &design_plot_option);
    bool done = (sgc_same_name(given->argv[1], block) ||
                 SGC_FAIL(error, "unknown block \"%.60s\"; did you mean \"%s\"?", given->argv[1], block)) &&
                check_figure_path(path, error) && read_listing(given, &listing, error) &&
                read_request(given, block, &request, error) && designer(given, &request, &design, error);
    char *list = done && design.list_name ? sgc_wide_list_text(&design, error) : NULL;
    listing.list = list;
    done = done && (list || !design.list_name) && present(&listing, given, error) &&
           (!path || sgc_wide_design_save_figure(&design, path, error));
    exit_status verdict = sgc_notes_at(&design.failures, 0) ? STATUS_CHECK_FAILED : STATUS_PASSED;
    free(list);
    sgc_wide_design_clear(&design);
    return done ? verdict : STATUS_BAD_INPUT;
}

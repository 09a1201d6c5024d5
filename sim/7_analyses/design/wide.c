#include "7_analyses/design/wide.h"

#include "1_base/draft.h"
#include "1_base/number.h"
#include "1_base/ratio.h"
#include "4_models/model/descriptor.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Of the rate. Nothing that 32 bits can store lies nearer to 0 or to half the rate. */
static const double least_band = 1e-7;

const char *const sgc_wide_setting_names[SGC_WIDE_SETTINGS] = {"order", "decimate", "shift",
                                                               "width", "fraction", "rounding"};

void sgc_wide_design_clear(sgc_wide_design *design)
{
    free(design->magnitudes.angles);
    free(design->magnitudes.ideal);
    free(design->magnitudes.stored);
    sgc_notes_clear(&design->failures);
    sgc_notes_clear(&design->notes);
    memset(design, 0, sizeof *design);
}

void sgc_wide_design_start(sgc_wide_design *design, const char *block, const char *list_name,
                           const sgc_wide_request *request)
{
    sgc_wide_design_clear(design);
    design->block = block;
    design->list_name = list_name;
    design->rate = request->rate;
    design->error_bound = design->safe_input = NAN;
    memcpy(design->set, request->fixed, sizeof design->set);
}

const char *sgc_wide_rounding_name(int rounding)
{
    static const char *const names[] = {[SGC_ROUND_FLOOR] = "floor",
                                        [SGC_ROUND_ZERO] = "zero",
                                        [SGC_ROUND_NEAREST] = "nearest",
                                        [SGC_ROUND_CARRY] = "carry"};
    return names[rounding];
}

char *sgc_wide_list_text(const sgc_wide_design *design, sgc_error *error)
{
    sgc_draft draft;
    if (!sgc_draft_open(&draft, error))
        return NULL;
    for (size_t i = 0; i < design->list_length; i++)
        fprintf(draft.stream, "%s%" PRId32, i ? " " : "", design->list[i]);
    return sgc_draft_finish(&draft, error);
}

static bool configure(sgc_model *model, const sgc_wide_design *design, sgc_error *error)
{
    for (size_t i = 0; i < SGC_WIDE_SETTINGS; i++) {
        if (design->set[i] == SGC_UNSET)
            continue;
        sgc_number_text number = sgc_format_number(design->set[i], 6);
        const char *value = i == SGC_WIDE_ROUNDING ? sgc_wide_rounding_name(design->set[i]) : number.text;
        if (!sgc_model_set(model, sgc_wide_setting_names[i], value, error))
            return false;
    }
    if (design->list_name) {
        char *list = sgc_wide_list_text(design, error);
        bool set = list && sgc_model_set(model, design->list_name, list, error);
        free(list);
        if (!set)
            return false;
    }
    return sgc_model_apply(model, error);
}

bool sgc_wide_design_prove(sgc_wide_design *design, sgc_error *error)
{
    sgc_model *model = sgc_model_new(design->block, SGC_FIXED, error);
    bool configured = model && configure(model, design, error);
    if (configured) {
        sgc_error_bound bound = sgc_model_error_bound(model, UINT64_MAX);
        sgc_interval safe = sgc_model_range(model).safe_input;
        design->error_bound = bound.missing ? NAN : bound.error;
        design->safe_input = fmin(safe.max, -safe.min);
    }
    sgc_model_free(model);
    return configured;
}

/* To a millionth of an LSB, as prove judges. */
bool sgc_wide_is_within(const sgc_wide_design *design, double max_error)
{
    return design->error_bound <= max_error + 1e-6 && design->safe_input >= 1;
}

void sgc_wide_add_figure(sgc_wide_design *design, sgc_design_figure figure)
{
    design->figures[design->figure_count++] = figure;
}

void sgc_wide_add_proof_figures(sgc_wide_design *design, const sgc_wide_request *request)
{
    sgc_wide_add_figure(
        design, (sgc_design_figure){"error_bound_lsb", "Error bound, LSB", request->max_error, design->error_bound, 4});
    sgc_wide_add_figure(design, (sgc_design_figure){"safe_input", "Safe input, +-", NAN, design->safe_input, 10});
}

bool sgc_angle_of(const char *what, double hz, sgc_ratio rate, double *angle, sgc_error *error)
{
    double rate_hz = sgc_ratio_value(rate), part = hz / rate_hz;
    *angle = 2 * M_PI * part;
    if (!(part > 0 && part < 0.5))
        return SGC_FAIL(error, "the %s, %s Hz, must lie between 0 and half the `rate`, %s Hz", what, SGC_NUMBER(hz),
                        SGC_NUMBER(rate_hz / 2));
    return fmin(part, 0.5 - part) >= least_band ||
           SGC_FAIL(error, "the %s, %s Hz, is too near to %s for a rate of %s Hz", what, sgc_format_number(hz, 15).text,
                    part < 0.25 ? "0" : "half the rate", SGC_NUMBER(rate_hz));
}

bool sgc_band_of(const sgc_band_request *request, sgc_ratio rate, sgc_band *band, sgc_error *error)
{
    *band = (sgc_band){.kind = request->kind};
    if (!sgc_has_two_edges(request->kind))
        return sgc_angle_of("cut-off", request->hz[0], rate, band->edges, error);
    double unused;
    return sgc_angle_of("lower edge", request->hz[0], rate, band->edges, error) &&
           sgc_angle_of("upper edge", request->hz[1], rate, band->edges + 1, error) &&
           (request->hz[0] < request->hz[1] || SGC_FAIL(error, "the lower edge, %s Hz, must lie below the upper, %s Hz",
                                                        SGC_NUMBER(request->hz[0]), SGC_NUMBER(request->hz[1]))) &&
           sgc_angle_of("band's width", request->hz[1] - request->hz[0], rate, &unused, error);
}

sgc_band_words sgc_band_in_words(const sgc_band_request *band)
{
    static const char *const kinds[] = {"low pass", "high pass", "band pass", "band stop"};
    sgc_band_words words = {.kind = kinds[band->kind]};
    sgc_number_text low = sgc_format_number(band->hz[0], 9), high = sgc_format_number(band->hz[1], 9);
    if (sgc_has_two_edges(band->kind))
        snprintf(words.edges, sizeof words.edges, "from %s to %s Hz", low.text, high.text);
    else
        snprintf(words.edges, sizeof words.edges, "at %s Hz", low.text);
    return words;
}

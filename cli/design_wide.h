/* What design sos, design fir and design cic share. */
#ifndef CLI_DESIGN_WIDE_H
#define CLI_DESIGN_WIDE_H

#include "verb.h"

#include "2_files/text/pasted.h"
#include "7_analyses/design/wide.h"

extern const option low_pass_option, high_pass_option, band_pass_option, band_stop_option, input_rate_option,
    fixed_setting_option, design_error_option, deviation_option, wide_form_option, design_name_option,
    design_input_option, design_plot_option;

#define BAND_OPTIONS &low_pass_option, &high_pass_option, &band_pass_option, &band_stop_option
#define WIDE_OPTIONS                                                                                                   \
    &input_rate_option, &fixed_setting_option, &design_error_option, &wide_form_option, &design_name_option,           \
        &design_input_option, &design_plot_option, &json_option

/* The lists of options end with NULL. */

/* Which one of these was given. It fails unless there is just one. */
const option *choose_option(const arguments *given, const option *const *options, sgc_error *error);

/* Fails if one of them was given, since it means nothing beside `chosen`. */
bool exclude_options(const arguments *given, const option *chosen, const option *const *options, sgc_error *error);

/* `chosen` is one of BAND_OPTIONS. */
bool read_band(const arguments *given, const option *chosen, sgc_band_request *band, sgc_error *error);

bool read_vector(const arguments *given, const option *which, sgc_pasted *vector, sgc_error *error);

/* The product of a vector, or a fraction; never 0. It is left alone if the option was not given. */
bool read_gain(const arguments *given, const option *which, double *gain, sgc_error *error);

/* An option that stands for --set of a setting. */
bool read_fixed(const arguments *given, const option *which, sgc_wide_setting setting, int min, int max,
                sgc_wide_request *request, sgc_error *error);

/* Reads the options that are its own, and designs. */
typedef bool block_designer(const arguments *given, sgc_wide_request *request, sgc_wide_design *design,
                            sgc_error *error);

exit_status design_wide_block(const arguments *given, const char *block, block_designer *designer, sgc_error *error);

#endif

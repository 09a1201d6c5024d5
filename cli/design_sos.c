#include "design_wide.h"
#include "outputs.h"
#include "values.h"
#include "verbs.h"

#include "gnuplot.h"
#include "plane_figure.h"

#include "1_base/ratio.h"
#include "7_analyses/design/sos_design.h"
#include "7_analyses/planes/model_roots.h"

static const option order_option = {"--order", "N", "as SciPy counts it: to 16, or 8 for a band; by default 2", 0};
static const option family_option = {"--family", "NAME",
                                     "one of: butterworth, bessel, chebyshev1, chebyshev2 or elliptic", 0};
static const option ripple_option = {"--ripple", "DB", "of the pass band, for chebyshev1 and elliptic", 0};
static const option stop_option = {"--stop", "DB", "the depth of the stop band, for chebyshev2 and elliptic", 0};
static const option notch_option = {"--notch", "HZ", "a notch with its null here", 0};
static const option q_option = {"--q", "Q", "the notch's frequency over its width; by default 2", 0};
static const option width_option = {"--bandwidth", "HZ", "or its width at half power", 0};
static const option rows_option = {"--sos", "ROWS", "your sections, each b0 b1 b2 a0 a1 a2, pasted or from @FILE", 0};
static const option b_option = {"--b", "LIST", "or your numerator, likewise", 0};
static const option a_option = {"--a", "LIST", "and denominator", 0};
static const option gain_option = {"--gain", "G", "a factor on the whole, such as MATLAB's g", 0};
static const option poles_option = {"--poles", "FILE", "draw the stored poles and zeros beside the ideal ones", WRITES};

#define FAMILY_OPTIONS &order_option, &family_option, &ripple_option, &stop_option
#define NOTCH_OPTIONS &q_option, &width_option

static bool read_specification(const arguments *given, const option *chosen, sgc_sos_source *source, sgc_error *error)
{
    const char *family = option_value(given, &family_option);
    sgc_analog_low_pass *prototype = &source->prototype;
    int64_t order = 2;
    bool read = exclude_options(given, chosen, (const option *const[]){NOTCH_OPTIONS, &a_option, NULL}, error) &&
                read_band(given, chosen, &source->band, error) &&
                read_whole(given, &order_option, 1, 1000, &order, error) &&
                (!family || sgc_find_family(family, &prototype->family, error)) &&
                read_positive(given, &ripple_option, "dB", &prototype->ripple_db, error) &&
                read_positive(given, &stop_option, "dB", &prototype->stop_db, error);
    source->kind = SGC_FROM_BAND;
    prototype->order = (size_t)order;
    return read;
}

static bool read_notch(const arguments *given, sgc_sos_source *source, sgc_error *error)
{
    double q = 2;
    int64_t order = 2;
    source->kind = SGC_FROM_NOTCH;
    if (!exclude_options(given, &notch_option,
                         (const option *const[]){&family_option, &ripple_option, &stop_option, &a_option, NULL},
                         error) ||
        !read_whole(given, &order_option, 1, 1000, &order, error) ||
        !read_positive(given, &notch_option, "Hz", source->band.hz, error) ||
        !read_positive(given, &q_option, "", &q, error))
        return false;
    if (order != 2)
        return SGC_FAIL(error, "a notch has order 2; --bandstop takes others");
    if (option_value(given, &q_option) && option_value(given, &width_option))
        return SGC_FAIL(error, "--q excludes --bandwidth");
    source->notch_width_hz = source->band.hz[0] / q;
    return read_positive(given, &width_option, "Hz", &source->notch_width_hz, error);
}

static bool read_coefficients(const arguments *given, const option *chosen, sgc_sos_source *source, sgc_pasted lists[2],
                              sgc_error *error)
{
    source->kind = chosen == &rows_option ? SGC_FROM_ROWS : SGC_FROM_QUOTIENT;
    source->rows = source->b = &lists[0];
    source->a = &lists[1];
    if (!exclude_options(given, chosen, (const option *const[]){FAMILY_OPTIONS, NOTCH_OPTIONS, NULL}, error) ||
        !read_vector(given, chosen, &lists[0], error))
        return false;
    if (chosen == &rows_option)
        return exclude_options(given, chosen, (const option *const[]){&a_option, NULL}, error);
    if (!option_value(given, &a_option))
        return SGC_FAIL(error, "--b needs --a; without feedback, design a fir");
    return read_vector(given, &a_option, &lists[1], error);
}

static bool save_poles(const sgc_sos_source *source, const sgc_wide_design *design, const char *path, sgc_error *error)
{
    sgc_sos_matrix ideal;
    sgc_arrangement unused;
    sgc_poles found = {.rate_hz = sgc_ratio_value(design->rate), .has_ideal = true};
    bool saved = sgc_sos_ideal(source, design->rate, &ideal, &unused, error);
    if (saved) {
        sgc_cascade stored = sgc_cascade_of(design->list, ideal.count, design->set[SGC_WIDE_SHIFT]);
        saved = sgc_add_cascade_roots(&found.stored, &stored, error) &&
                sgc_add_sos_matrix_roots(&found.ideal, &ideal, error) && sgc_poles_finish(&found, error);
    }
    if (saved) {
        const sgc_poles_subject subject = {"", &found};
        sgc_figure figure;
        sgc_poles_figure(&figure, design->title, &subject, 1);
        saved = sgc_figure_save(&figure, path, error);
        sgc_figure_free(&figure);
    }
    sgc_poles_clear(&found);
    return saved;
}

static bool design_sos(const arguments *given, sgc_wide_request *request, sgc_wide_design *design, sgc_error *error)
{
    const option *chosen = choose_option(
        given, (const option *const[]){BAND_OPTIONS, &notch_option, &rows_option, &b_option, NULL}, error);
    sgc_sos_source source = {.gain = 1};
    sgc_pasted lists[2];
    const char *path = option_value(given, &poles_option);
    bool read = chosen && check_figure_path(path, error) && read_gain(given, &gain_option, &source.gain, error);
    if (chosen == &notch_option)
        read = read && read_notch(given, &source, error);
    else if (chosen == &rows_option || chosen == &b_option)
        read = read && read_coefficients(given, chosen, &source, lists, error);
    else
        read = read && read_specification(given, chosen, &source, error);
    return read && sgc_design_sos(&source, request, design, error) &&
           (!path || save_poles(&source, design, path, error));
}

static exit_status run(const arguments *given, sgc_error *error)
{
    return design_wide_block(given, "sos", design_sos, error);
}

const verb design_sos_verb = {
    .name = "design sos",
    .operands = "",
    .summary = "Design second-order sections of 32 bits, with a proven error.",
    .options =
        (const option *const[]){BAND_OPTIONS, FAMILY_OPTIONS, &notch_option, NOTCH_OPTIONS, &rows_option, &b_option,
                                &a_option, &gain_option, &deviation_option, &poles_option, WIDE_OPTIONS, NULL},
    .example = "sigchain design sos --rate 48000 --cutoff 50 --set width=16 --max-error 1\n"
               "  sigchain design sos --rate 250 --notch 50 --q 5 --set width=24 --format c\n"
               "  sigchain design sos --sos '[1 2 1 1 -1.561 0.6414]' --gain 0.0201 --set width=16",
    .run = run,
};

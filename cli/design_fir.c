#include "design_wide.h"
#include "values.h"
#include "verbs.h"

#include "7_analyses/design/fir_design.h"

static const option taps_option = {"--taps", "N", "how many, up to 1024", 0};
static const option window_option = {
    "--window", "NAME", "one of: hamming, hann, blackman, blackmanharris, nuttall, flattop, bartlett, boxcar or kaiser",
    0};
static const option beta_option = {"--beta", "BETA", "of a Kaiser window", 0};
static const option stop_option = {"--stop", "DB", "or the depth of its stop band", 0};
static const option transition_option = {"--transition", "HZ",
                                         "with --stop, in place of --taps: the width of each edge", 0};
static const option b_option = {"--b", "LIST", "your taps, real or whole, pasted or from @FILE", 0};
static const option gain_option = {"--gain", "G", "a factor on your taps", 0};
static const option decimate_option = {"--decimate", "N", "inputs for each output; by default 1", 0};

#define WINDOW_OPTIONS &taps_option, &window_option, &beta_option, &stop_option, &transition_option

static bool read_window(const arguments *given, const option *chosen, sgc_fir_source *source, sgc_error *error)
{
    int64_t count = 0;
    bool read = exclude_options(given, chosen, (const option *const[]){&gain_option, NULL}, error) &&
                read_band(given, chosen, &source->band, error) &&
                read_whole(given, &taps_option, 1, SGC_FIR_MOST_TAPS, &count, error) &&
                read_positive(given, &beta_option, "", &source->beta, error) &&
                read_positive(given, &stop_option, "dB", &source->stop_db, error) &&
                read_positive(given, &transition_option, "Hz", &source->transition_hz, error);
    source->window = option_value(given, &window_option);
    source->count = (size_t)count;
    return read;
}

static bool design_fir(const arguments *given, sgc_wide_request *request, sgc_wide_design *design, sgc_error *error)
{
    const option *chosen = choose_option(given, (const option *const[]){BAND_OPTIONS, &b_option, NULL}, error);
    sgc_pasted taps = {.count = 0};
    sgc_fir_source source = {.taps = chosen == &b_option ? &taps : NULL};
    if (!chosen || !read_fixed(given, &decimate_option, SGC_WIDE_DECIMATE, 1, 256, request, error))
        return false;
    if (!source.taps)
        return read_window(given, chosen, &source, error) && sgc_design_fir(&source, request, design, error);
    return exclude_options(given, chosen, (const option *const[]){WINDOW_OPTIONS, NULL}, error) &&
           read_vector(given, chosen, &taps, error) && read_gain(given, &gain_option, &source.gain, error) &&
           sgc_design_fir(&source, request, design, error);
}

static exit_status run(const arguments *given, sgc_error *error)
{
    return design_wide_block(given, "fir", design_fir, error);
}

const verb design_fir_verb = {
    .name = "design fir",
    .operands = "",
    .summary = "Design an FIR filter by a window, or store your own taps.",
    .options = (const option *const[]){BAND_OPTIONS, WINDOW_OPTIONS, &b_option, &gain_option, &decimate_option,
                                       &deviation_option, WIDE_OPTIONS, NULL},
    .example = "sigchain design fir --rate 1000 --cutoff 100 --taps 31\n"
               "  sigchain design fir --rate 4000 --cutoff 400 --stop 80 --transition 200 --decimate 4",
    .run = run,
};

#include "spectrum_figure.h"

#include "text.h"

#include "1_base/number.h"

/* A curve has at most so many points, each for the bins that lie at it. */
enum { FINE_POINTS = 900, MEAN_POINTS = 150, LEAST_AVERAGED = 12 };
enum { PANEL_HEIGHT = 440 };

/* The shares of the panel's height that a line of text takes, and of its width that a character takes. */
static const double line_share = 0.045, glyph_share = SGC_GLYPH_WIDTH / (0.55 * SGC_PAGE_WIDTH);

/* What the panel shows. */
typedef struct {
    sgc_xy low, high;
    bool log_x;
    double band_hz; /* the first spectrum's, to which the noise of all is scaled */
} view;

typedef enum { HIGHEST, MEAN, PREDICTED } curve_kind;

static double share_of(const view *shown, double hz)
{
    return shown->log_x ? log(hz / shown->low.x) / log(shown->high.x / shown->low.x) : hz / shown->high.x;
}

static double hz_at(const view *shown, double share)
{
    return shown->log_x ? shown->low.x * pow(shown->high.x / shown->low.x, share) : share * shown->high.x;
}

static sgc_xy harmonic_at(const sgc_spectrum *spectrum, size_t order)
{
    sgc_spectral_line line = sgc_purity_harmonic(&spectrum->purity, order);
    return (sgc_xy){line.frequency * spectrum->rate_hz, sgc_power_db(line.power / spectrum->purity.power[0])};
}

static double noise_scale(const view *shown, const sgc_spectrum *spectrum)
{
    return shown->band_hz / sgc_spectrum_bandwidth_hz(spectrum);
}

static double quietest_noise(const sgc_spectrum *spectrum)
{
    enum { BANDS = 32 };
    double least = INFINITY;
    for (int i = 0; i < BANDS; i++)
        least = fmin(least, sgc_periodogram_mean(&spectrum->purity.rest, 0.5 * i / BANDS, 0.5 * (i + 1) / BANDS));
    return least / spectrum->purity.power[0];
}

/* A low tone gets a logarithmic axis, on which its harmonics and the pass band have room. */
static view choose_view(const sgc_labelled_spectrum *spectra, size_t count, double text_lines)
{
    view shown = {{INFINITY, -40}, {0, 0}, false, sgc_spectrum_bandwidth_hz(spectra->spectrum)};
    for (size_t i = 0; i < count; i++) {
        const sgc_spectrum *spectrum = spectra[i].spectrum;
        double lowest_hz = fmax(spectrum->tone_hz / 30, spectrum->rate_hz / (double)spectrum->purity.length);
        double noise = quietest_noise(spectrum) * noise_scale(&shown, spectrum);
        shown.low.x = fmin(shown.low.x, lowest_hz);
        shown.low.y = fmin(shown.low.y, sgc_power_db(fmax(noise, 1e-30)) - 25);
        shown.high.x = fmax(shown.high.x, spectrum->rate_hz / 2);
    }
    for (size_t i = 0; i < count; i++)
        shown.log_x = shown.log_x || spectra[i].spectrum->tone_hz < shown.high.x / 40;
    shown.low = (sgc_xy){shown.log_x ? shown.low.x : 0, 10 * floor(shown.low.y / 10)};
    double above = line_share * text_lines;
    shown.high.y = -shown.low.y * above / (1 - above);
    return shown;
}

static void start(sgc_figure *figure, const char *title, const view *shown)
{
    sgc_figure_start(figure, title, "Frequency (Hz)", shown->log_x);
    sgc_figure_panel(figure, "Level", "dB, tone = 0", (sgc_y_axis){.height = PANEL_HEIGHT});
    sgc_figure_window(figure, shown->low, shown->high);
    sgc_figure_text(figure, shown->low, SGC_ABOVE_RIGHT, SGC_BLACK, "Noise in bands of %s Hz",
                    SGC_ROUGHLY(shown->band_hz));
}

static void add_curve(sgc_figure *figure, const view *shown, const sgc_spectrum *spectrum, curve_kind kind)
{
    double points = kind == MEAN ? MEAN_POINTS : FINE_POINTS, level = 0, hz = 0, bins = 0, end_hz = 0;
    for (size_t i = 1, count = sgc_spectrum_bin_count(spectrum); i < count; i++) {
        sgc_spectrum_bin bin = sgc_spectrum_bin_at(spectrum, i);
        double power = (kind == PREDICTED ? bin.predicted : bin.rest) * noise_scale(shown, spectrum);
        if (bin.hz < shown->low.x)
            continue;
        if (bins++ == 0)
            end_hz = hz_at(shown, share_of(shown, bin.hz) + 1 / points);
        level = kind == HIGHEST ? fmax(level, power) : level + power;
        hz += bin.hz;
        if (i + 1 < count &&
            (sgc_spectrum_bin_at(spectrum, i + 1).hz < end_hz || (kind == MEAN && bins < LEAST_AVERAGED)))
            continue;
        if (!isnan(level))
            sgc_figure_point(figure, hz / bins,
                             fmax(sgc_power_db(kind == HIGHEST ? level : level / bins), shown->low.y));
        level = hz = bins = 0;
    }
}

static bool is_drawn(const sgc_spectrum *spectrum, size_t order)
{
    return order == 1 || order == spectrum->spur_order || sgc_spectrum_shows_harmonic(spectrum, order);
}

/* It rises from the noise around it. */
static void add_line(sgc_figure *figure, const view *shown, const sgc_spectrum *spectrum, sgc_xy top)
{
    const sgc_purity *purity = &spectrum->purity;
    double noise = SGC_HANN_BINS * sgc_purity_floor(purity, top.x / spectrum->rate_hz) * noise_scale(shown, spectrum);
    sgc_figure_gap(figure);
    sgc_figure_point(figure, top.x, fmax(sgc_power_db(noise / purity->power[0]), shown->low.y));
    sgc_figure_point(figure, top.x, top.y);
}

/* A figure in text shows only points, so the tops get markers. */
static void add_lines(sgc_figure *figure, const view *shown, const sgc_spectrum *spectrum, size_t colour)
{
    for (size_t order = 1; order <= spectrum->purity.harmonics; order++)
        if (is_drawn(spectrum, order))
            add_line(figure, shown, spectrum, harmonic_at(spectrum, order));
    sgc_figure_series(figure, (sgc_style){SGC_MARKERS, colour, 0}, "%s", "");
    for (size_t order = 1; order <= spectrum->purity.harmonics; order++)
        if (is_drawn(spectrum, order) && order != spectrum->spur_order)
            sgc_figure_point(figure, harmonic_at(spectrum, order).x, harmonic_at(spectrum, order).y);
}

/* A number is left out where a higher line's would touch it. */
static void number_harmonics(sgc_figure *figure, const view *shown, const sgc_spectrum *spectrum)
{
    for (size_t order = 2; order <= spectrum->purity.harmonics; order++) {
        sgc_xy at = harmonic_at(spectrum, order);
        bool clear = is_drawn(spectrum, order);
        for (size_t other = 1; clear && other <= spectrum->purity.harmonics; other++) {
            sgc_xy beside = harmonic_at(spectrum, other);
            clear = !is_drawn(spectrum, other) || beside.y <= at.y ||
                    fabs(share_of(shown, beside.x) - share_of(shown, at.x)) > 1.5 * glyph_share;
        }
        if (clear)
            sgc_figure_text(figure, at, SGC_ABOVE, SGC_VERMILION, "%zu", order);
    }
}

static void mark_tone(sgc_figure *figure, const view *shown, const sgc_spectrum *spectrum)
{
    sgc_xy top = {spectrum->tone_hz, line_share / 2 * (shown->low.y - shown->high.y)};
    sgc_figure_text(figure, top, share_of(shown, top.x) < 0.5 ? SGC_RIGHT : SGC_LEFT, SGC_VERMILION,
                    "%s Hz, amplitude %s", sgc_format_number(spectrum->tone_hz, 5).text,
                    sgc_format_amount(spectrum->tone_amplitude, spectrum->to_unit).text);
}

typedef struct {
    char text[48];
} figure_text;

static figure_text text_of(double value, int decimals, const char *unit)
{
    figure_text made = {"none"};
    double scale = pow(10, decimals);
    if (isfinite(value))
        snprintf(made.text, sizeof made.text, "%.12s %s", SGC_NUMBER(round(value * scale) / scale), unit);
    return made;
}

/* In two lines above the tone. */
static void write_figures(sgc_figure *figure, const view *shown, const sgc_spectrum *spectrum)
{
    char predicted[64] = "";
    if (isfinite(spectrum->predicted_snr_db))
        snprintf(predicted, sizeof predicted, " (predicted %s)", text_of(spectrum->predicted_snr_db, 1, "dB").text);
    sgc_figure_text(figure, (sgc_xy){hz_at(shown, 0.5), 0.7 * shown->high.y}, SGC_ON, SGC_BLACK,
                    "%sSNR %s%s,  SINAD %s", spectrum->clipped ? "CLIPPED:  " : "",
                    text_of(spectrum->snr_db, 1, "dB").text, predicted, text_of(spectrum->sinad_db, 1, "dB").text);
    sgc_figure_text(figure, (sgc_xy){hz_at(shown, 0.5), 0.33 * shown->high.y}, SGC_ON, SGC_BLACK,
                    "THD %s,  SFDR %s,  ENOB %s", text_of(spectrum->thd_db, 1, "dB").text,
                    text_of(spectrum->sfdr_db, 1, "dB").text, text_of(spectrum->enob, 2, "bits").text);
}

void sgc_spectrum_figure(sgc_figure *figure, const char *title, const sgc_spectrum *spectrum)
{
    const sgc_labelled_spectrum only = {spectrum, ""};
    view shown = choose_view(&only, 1, 2.6);
    start(figure, title, &shown);
    sgc_figure_series(figure, (sgc_style){SGC_LINE, SGC_SKY, 0}, "measured, peaks");
    add_curve(figure, &shown, spectrum, HIGHEST);
    sgc_figure_series(figure, (sgc_style){SGC_LINE, SGC_BLUE, 0}, "measured, mean");
    add_curve(figure, &shown, spectrum, MEAN);
    sgc_figure_series(figure, (sgc_style){SGC_LINE, SGC_BLACK, 1}, "predicted mean");
    add_curve(figure, &shown, spectrum, PREDICTED);
    sgc_figure_series(figure, (sgc_style){SGC_LINE, SGC_VERMILION, 0}, "tone and harmonics");
    add_lines(figure, &shown, spectrum, SGC_VERMILION);
    sgc_figure_series(figure, (sgc_style){SGC_OPEN_MARKERS, SGC_BLACK, 0}, "largest spur, %s Hz",
                      sgc_format_number(spectrum->spur_hz, 4).text);
    sgc_figure_point(figure, spectrum->spur_hz, -spectrum->sfdr_db);
    number_harmonics(figure, &shown, spectrum);
    mark_tone(figure, &shown, spectrum);
    write_figures(figure, &shown, spectrum);
}

static void add_overlaid(sgc_figure *figure, const view *shown, const sgc_labelled_spectrum *each, size_t colour)
{
    const sgc_spectrum *spectrum = each->spectrum;
    sgc_xy spur = {spectrum->spur_hz, -spectrum->sfdr_db};
    sgc_figure_series(figure, (sgc_style){SGC_LINE, colour, 0}, "%s", each->label);
    add_curve(figure, shown, spectrum, MEAN);
    add_line(figure, shown, spectrum, spur);
    add_lines(figure, shown, spectrum, colour);
    sgc_figure_series(figure, (sgc_style){SGC_LINE, colour, 1}, "  predicted SNR %s",
                      text_of(spectrum->predicted_snr_db, 1, "dB").text);
    add_curve(figure, shown, spectrum, PREDICTED);
    sgc_figure_series(figure, (sgc_style){SGC_OPEN_MARKERS, colour, 0}, "  SFDR %s",
                      text_of(spectrum->sfdr_db, 1, "dB").text);
    sgc_figure_point(figure, spur.x, spur.y);
}

void sgc_spectra_figure(sgc_figure *figure, const char *title, const sgc_labelled_spectrum *spectra, size_t count)
{
    view shown = choose_view(spectra, count, (double)count + 0.6);
    start(figure, title, &shown);
    for (size_t i = 0; i < count; i++) {
        const sgc_spectrum *spectrum = spectra[i].spectrum;
        sgc_xy at = {hz_at(&shown, 0.5), shown.high.y * (1 - ((double)i + 0.8) / ((double)count + 0.6))};
        add_overlaid(figure, &shown, &spectra[i], i);
        sgc_figure_text(figure, at, SGC_ON, i, "%sSNR %s,  SINAD %s,  THD %s,  ENOB %s",
                        spectrum->clipped ? "CLIPPED:  " : "", text_of(spectrum->snr_db, 1, "dB").text,
                        text_of(spectrum->sinad_db, 1, "dB").text, text_of(spectrum->thd_db, 1, "dB").text,
                        text_of(spectrum->enob, 1, "bits").text);
    }
}

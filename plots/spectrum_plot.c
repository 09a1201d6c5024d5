#include "spectrum_figure.h"

#include "endings.h"
#include "gnuplot.h"

#include "1_base/names.h"
#include "1_base/output.h"
#include "2_files/text/csv.h"

static void put_level(FILE *stream, double power)
{
    fputc(',', stream);
    if (power > 0)
        sgc_csv_put_number(stream, sgc_power_db(power), 6);
}

/* `subject` counts from 1, or is 0 for the only one. */
static void write_bins(FILE *stream, const sgc_spectrum *spectrum, size_t subject)
{
    for (size_t i = 0; i < sgc_spectrum_bin_count(spectrum); i++) {
        sgc_spectrum_bin bin = sgc_spectrum_bin_at(spectrum, i);
        if (subject)
            fprintf(stream, "%zu,", subject);
        sgc_csv_put_number(stream, bin.hz, 12);
        put_level(stream, bin.rest + bin.lines);
        put_level(stream, bin.predicted);
        fputc('\n', stream);
    }
}

static bool save_table(const sgc_labelled_spectrum *spectra, size_t count, const char *path, sgc_error *error)
{
    sgc_output *output = sgc_output_open(path, error);
    if (!output)
        return false;
    fprintf(sgc_output_stream(output), "%shz,level_db,predicted_db\n", count > 1 ? "subject," : "");
    for (size_t i = 0; i < count; i++)
        write_bins(sgc_output_stream(output), spectra[i].spectrum, count > 1 ? i + 1 : 0);
    bool saved = sgc_output_commit(output, error);
    sgc_output_close(output);
    return saved;
}

bool sgc_spectra_save(const sgc_labelled_spectrum *spectra, size_t count, const char *title, const char *path,
                      sgc_error *error)
{
    if (path && sgc_has_ending(path, ".csv"))
        return save_table(spectra, count, path, error);
    sgc_figure figure;
    if (count == 1)
        sgc_spectrum_figure(&figure, title, spectra->spectrum);
    else
        sgc_spectra_figure(&figure, title, spectra, count);
    bool saved = sgc_check_response_path(path, error) && sgc_figure_save(&figure, path, error);
    sgc_figure_free(&figure);
    return saved;
}

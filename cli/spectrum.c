#include "notes.h"
#include "response.h"
#include "spectrum_results.h"
#include "values.h"
#include "verbs.h"

#include "7_analyses/compare/capture.h"

#include <unistd.h>

static const option tone_option = {"--tone", "HZ", "by default in a model's pass band, or a recording's largest line",
                                   0};
static const option column_option = {"--column", "NAME", "of each recording that is not given as FILE#COLUMN", 0};
static const option full_scale_option = {"--full-scale", "SPAN",
                                         "from the signal's lowest possible value to its highest", 0};

/* An option that none of the subjects can use would be ignored in silence. */
static bool check_options(const arguments *given, const subject_list *list, sgc_error *error)
{
    size_t models = 0;
    for (size_t i = 0; i < list->count; i++)
        models += list->each[i].scenario != NULL;
    for (const given_option *each = given->options; each != given->options + given->option_count; each++) {
        const option *which = each->option;
        if (models == 0 && (which == &amplitude_option || which == &from_option || which == &to_option))
            return SGC_FAIL(error, "%s is for a model; of a recording, --column chooses what is read", which->name);
        if (models == list->count && (which == &column_option || which == &read_option))
            return SGC_FAIL(error, "%s is for a recording; of a model, --to chooses what is read", which->name);
    }
    return true;
}

static sgc_spectrum *measure(const arguments *given, const listed_subject *subject, sgc_error *error)
{
    sgc_spectrum_options options = {.to = option_value(given, subject->scenario ? &to_option : &column_option),
                                    .from = option_value(given, &from_option),
                                    .amplitude = option_value(given, &amplitude_option),
                                    .hints = option_value(given, &read_option)};
    if (!read_positive(given, &tone_option, "Hz", &options.tone_hz, error) ||
        !read_positive(given, &full_scale_option, "", &options.full_scale, error))
        return NULL;
    if (subject->scenario)
        return sgc_spectrum_of_model(subject->scenario, &options, error);
    if (!read_positive(given, &rate_option, "Hz", &options.rate_hz, error))
        return NULL;
    return sgc_spectrum_of_recording(subject->operand, &options, error);
}

static bool draw(const arguments *given, const subject_list *list, const sgc_labelled_spectrum *spectra,
                 sgc_error *error)
{
    flush_results();
    for (const given_option *each = given->options; each != given->options + given->option_count; each++)
        if (each->option == &figure_option && !sgc_spectra_save(spectra, list->count, list->title, each->value, error))
            return false;
    bool on_terminal =
        !option_value(given, &figure_option) && !option_value(given, &json_option) && isatty(STDOUT_FILENO);
    /* Nobody asked for the text figure, so its absence is no failure. */
    if (on_terminal && !sgc_spectra_save(spectra, list->count, list->title, NULL, error))
        print_note(error->message);
    return true;
}

static bool present(const arguments *given, const subject_list *list, const sgc_labelled_spectrum *spectra,
                    sgc_error *error)
{
    if (!option_value(given, &json_option))
        print_spectra(list, spectra);
    else if (!submit_json(spectra_json(list, spectra), error))
        return false;
    bool drawn = draw(given, list, spectra, error);
    for (size_t i = 0; i < list->count; i++)
        for (size_t k = 0; sgc_notes_at(&spectra[i].spectrum->notes, k); k++)
            print_subject_note(list, i, sgc_notes_at(&spectra[i].spectrum->notes, k));
    return drawn;
}

static exit_status run_spectrum(const arguments *given, sgc_error *error)
{
    subject_list list = {0};
    sgc_spectrum *owned[MOST_SUBJECTS] = {0};
    sgc_labelled_spectrum spectra[MOST_SUBJECTS] = {0};
    bool done = check_figure_paths(given, error) && open_subject_list(given, sgc_names_a_capture, &list, error) &&
                check_options(given, &list, error);
    for (size_t i = 0; done && i < list.count; i++) {
        owned[i] = measure(given, &list.each[i], error);
        spectra[i] = (sgc_labelled_spectrum){owned[i], list.each[i].label};
        if (!owned[i]) {
            (void)blame_subject(&list, i, error);
            done = false;
        }
    }
    done = done && present(given, &list, spectra, error);
    for (size_t i = 0; i < MOST_SUBJECTS; i++)
        sgc_spectrum_free(owned[i]);
    close_subject_list(&list);
    return done ? STATUS_PASSED : STATUS_BAD_INPUT;
}

const verb spectrum_verb = {
    .name = "spectrum",
    .operands = "MODEL|SCENARIO|RECORDING...",
    .min_operands = 1,
    .max_operands = SIZE_MAX,
    .summary = "Measure SNR, SINAD, THD, SFDR and ENOB of a model under a tone, or of a recording.",
    .options = (const option *const[]){&tone_option, SUBJECT_LIST_OPTIONS, &amplitude_option, &from_option, &to_option,
                                       &in_option, &column_option, &read_option, &full_scale_option, &figure_option,
                                       &json_option, NULL},
    .example = "sigchain spectrum lowpass2 --set setting=6 -o spectrum.png\n"
               "  sigchain spectrum adc --rate 1000 --vary bits=8,12,16",
    .run = run_spectrum,
};

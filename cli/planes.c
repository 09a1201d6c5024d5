#include "planes.h"

#include "notes.h"

#include "endings.h"
#include "gnuplot.h"

#include "1_base/output.h"
#include "2_files/text/csv.h"

#include <math.h>
#include <unistd.h>

void write_plane_row(FILE *stream, const char *label, const char *kind, const double *values, size_t count)
{
    if (label) {
        sgc_csv_put_text(stream, label);
        fputc(',', stream);
    }
    if (kind)
        fprintf(stream, "%s,", kind);
    for (size_t i = 0; i < count; i++) {
        if (i)
            fputc(',', stream);
        if (isfinite(values[i]))
            sgc_csv_put_number(stream, values[i], 15);
    }
    fputc('\n', stream);
}

static bool save_rows(const plane_forms *forms, const void *found, const subject_list *list, const char *path,
                      sgc_error *error)
{
    sgc_output *output = sgc_output_open(path, error);
    if (!output)
        return false;
    fprintf(sgc_output_stream(output), "%s%s\n", list->overlaid ? "subject," : "", forms->columns);
    for (size_t i = 0; i < list->count; i++)
        forms->write_rows(sgc_output_stream(output), found, i, list->overlaid ? list->each[i].label : NULL);
    bool saved = sgc_output_commit(output, error);
    sgc_output_close(output);
    return saved;
}

static bool save(const plane_forms *forms, const void *found, const subject_list *list, const char *path,
                 sgc_error *error)
{
    if (path && !sgc_is_figure_path(path))
        return save_rows(forms, found, list, path, error);
    sgc_figure figure;
    forms->draw(&figure, found, list);
    bool saved = sgc_figure_save(&figure, path, error);
    sgc_figure_free(&figure);
    return saved;
}

static json_t *describe_all(const plane_forms *forms, const void *found, const subject_list *list)
{
    if (!list->overlaid)
        return forms->describe(found, 0);
    json_t *subjects = json_array();
    for (size_t i = 0; i < list->count; i++) {
        const listed_subject *each = &list->each[i];
        json_t *names = json_pack("{so so so}", "label", json_text(each->label), "subject", json_text(each->operand),
                                  "value", json_text_if_any(each->value ? each->value : ""));
        subjects = json_append(subjects, json_merge(names, forms->describe(found, i)));
    }
    return json_pack("{so so}", "vary", json_text_if_any(list->varied_key ? list->varied_key : ""), "subjects",
                     subjects);
}

bool present_plane(const plane_forms *forms, const void *found, const subject_list *list, const arguments *given,
                   sgc_error *error)
{
    bool as_json = option_value(given, &json_option);
    if (as_json && !submit_json(describe_all(forms, found, list), error))
        return false;
    for (size_t i = 0; !as_json && i < list->count; i++) {
        if (list->overlaid) {
            fputs(i ? "\n" : "", stdout);
            print_padded(list->each[i].label, 0);
            putchar('\n');
        }
        forms->print(found, i);
    }
    flush_results();
    /* Nobody asked for the text figure, so its absence is no failure. */
    if (!as_json && !option_value(given, &figure_option) && isatty(STDOUT_FILENO) &&
        !save(forms, found, list, NULL, error))
        print_note(error->message);
    for (const given_option *each = given->options; each != given->options + given->option_count; each++)
        if (each->option == &figure_option && !save(forms, found, list, each->value, error))
            return false;
    return true;
}

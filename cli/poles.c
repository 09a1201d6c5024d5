#include "planes.h"
#include "verbs.h"

#include "1_base/number.h"

#include <math.h>

static const option closed_option = {"--loop", "POINT", "the poles of the closed loop through this input", 0};

static const char *const keys[] = {"real", "imag", "multiplicity", "radius", "hz", "natural_hz", "damping", "moved"};
enum { REAL, IMAG, MULTIPLICITY, RADIUS, HZ, NATURAL_HZ, DAMPING, MOVED, FIGURES };
enum { KINDS = 4 };

typedef struct {
    const char *name, *key;
    const sgc_root_set *set;
    const sgc_root_move *moves;
} kind;

static kind kind_at(const sgc_poles *of, size_t index)
{
    const kind kinds[KINDS] = {{"pole", "poles", &of->stored.poles, of->pole_moves},
                               {"zero", "zeros", &of->stored.zeros, of->zero_moves},
                               {"ideal pole", "ideal_poles", &of->ideal.poles, NULL},
                               {"ideal zero", "ideal_zeros", &of->ideal.zeros, NULL}};
    return kinds[index];
}

typedef struct {
    double each[FIGURES];
} row;

static row row_at(const sgc_poles *of, kind roots, size_t index)
{
    sgc_root root = roots.set->each[index];
    sgc_root_figures figures = sgc_root_figures_of(of, root.at);
    return (row){{creal(root.at), cimag(root.at), (double)root.multiplicity, cabs(root.at), figures.hz,
                  figures.natural_hz, figures.damping, roots.moves ? roots.moves[index].distance : NAN}};
}

static void print_row(const char *name, const double *figures, bool has_ideal)
{
    char imag[48] = "0";
    if (figures[IMAG] > 0)
        snprintf(imag, sizeof imag, "+-%s", sgc_format_number(figures[IMAG], 7).text);
    printf("%-10s %14s %14s %5.0f %13s %11s %10s", name, sgc_format_number(figures[REAL], 9).text, imag,
           figures[MULTIPLICITY], sgc_format_number(figures[RADIUS], 9).text, SGC_NUMBER(figures[NATURAL_HZ]),
           isnan(figures[DAMPING]) ? "none" : sgc_format_number(figures[DAMPING], 4).text);
    if (has_ideal && !isnan(figures[MOVED]))
        printf(" %9s", SGC_ROUGHLY(figures[MOVED]));
    putchar('\n');
}

static void print(const void *found, size_t index)
{
    const sgc_poles *of = (const sgc_poles *)found + index;
    printf("%-10s %14s %14s %5s %13s %11s %10s%s\n", "", "Real", "Imaginary", "Times", "Radius", "Natural, Hz",
           "Damping", of->has_ideal ? "     Moved" : "");
    for (size_t k = 0; k < KINDS; k++) {
        kind roots = kind_at(of, k);
        for (size_t i = 0; i < roots.set->count; i++) {
            row figures = row_at(of, roots, i);
            print_row(roots.name, figures.each, of->has_ideal);
        }
    }
    printf("\n%-20s%s to %s\n", "From", of->from, of->to);
    if (of->rate_hz > 0)
        printf("%-20sz, at %s Hz\n", "Plane", SGC_NUMBER(of->rate_hz));
    else
        printf("%-20ss, in rad/s\n", "Plane");
    printf("%-20s%s\n", "Stability", sgc_poles_verdict(of));
}

static json_t *roots_json(const sgc_poles *of, kind roots)
{
    json_t *list = json_array();
    for (size_t i = 0; i < roots.set->count; i++) {
        row figures = row_at(of, roots, i);
        json_t *root = json_pack("{sI}", keys[MULTIPLICITY], (json_int_t)roots.set->each[i].multiplicity);
        for (size_t k = 0; k < (roots.moves ? FIGURES : MOVED); k++)
            if (k != MULTIPLICITY)
                root = json_merge(root, json_pack("{so}", keys[k], json_figure(figures.each[k])));
        list = json_append(list, root);
    }
    return list;
}

static json_t *describe(const void *found, size_t index)
{
    const sgc_poles *of = (const sgc_poles *)found + index;
    const bool known[KINDS] = {true, !of->zeros_unknown, of->has_ideal, of->has_ideal};
    json_t *object = json_pack("{so so ss so sb}", "from", json_text(of->from), "to", json_text(of->to), "plane",
                               of->rate_hz > 0 ? "z" : "s", "rate_hz", json_figure(of->rate_hz > 0 ? of->rate_hz : NAN),
                               "stable", sgc_poles_stability(of) == SGC_POLES_STABLE);
    for (size_t k = 0; k < KINDS; k++)
        object = json_merge(
            object, json_pack("{so}", kind_at(of, k).key, known[k] ? roots_json(of, kind_at(of, k)) : json_null()));
    return object;
}

static void write_rows(FILE *stream, const void *found, size_t index, const char *label)
{
    const sgc_poles *of = (const sgc_poles *)found + index;
    for (size_t k = 0; k < KINDS; k++) {
        kind roots = kind_at(of, k);
        for (size_t i = 0; i < roots.set->count; i++) {
            row figures = row_at(of, roots, i);
            write_plane_row(stream, label, roots.name, figures.each, FIGURES);
        }
    }
}

static void draw(sgc_figure *figure, const void *found, const subject_list *list)
{
    sgc_poles_subject subjects[MOST_SUBJECTS] = {{0}};
    for (size_t i = 0; i < list->count; i++)
        subjects[i] = (sgc_poles_subject){list->each[i].label, (const sgc_poles *)found + i};
    sgc_poles_figure(figure, list->title, subjects, list->count);
}

static bool find(const subject_list *list, size_t index, const arguments *given, sgc_poles *found, sgc_error *error)
{
    const sgc_response_options options = {.from = option_value(given, &from_option),
                                          .to = option_value(given, &to_option),
                                          .loop = option_value(given, &closed_option)};
    if (!sgc_poles_find(list->each[index].scenario, &options, &found[index], error))
        return false;
    if ((found[index].rate_hz > 0) != (found[0].rate_hz > 0))
        return SGC_FAIL(error, "roots in s and roots in z do not share a plane; give the plant a hold");
    if (found[index].rate_hz != found[0].rate_hz)
        sgc_note(&found[index].notes, "Its rate is not the first subject's, so an angle stands for another frequency.");
    return true;
}

static exit_status run(const arguments *given, sgc_error *error)
{
    static const plane_forms forms = {print, describe, "kind,real,imag,multiplicity,radius,hz,natural_hz,damping,moved",
                                      write_rows, draw};
    subject_list list = {0};
    sgc_poles found[MOST_SUBJECTS] = {{0}};
    bool done = check_figure_paths(given, error) && open_subject_list(given, NULL, &list, error);
    for (size_t i = 0; done && i < list.count; i++)
        done = find(&list, i, given, found, error) || blame_subject(&list, i, error);
    done = done && present_plane(&forms, found, &list, given, error);
    for (size_t i = 0; i < MOST_SUBJECTS; i++) {
        for (size_t k = 0; done && sgc_notes_at(&found[i].notes, k); k++)
            print_subject_note(&list, i, sgc_notes_at(&found[i].notes, k));
        sgc_poles_clear(&found[i]);
    }
    close_subject_list(&list);
    return done ? STATUS_PASSED : STATUS_BAD_INPUT;
}

const verb poles_verb = {
    .name = "poles",
    .operands = "MODEL|SCENARIO...",
    .min_operands = 1,
    .max_operands = SIZE_MAX,
    .summary = "Give poles and zeros, the stored ones beside the ideal ones.",
    .options = (const option *const[]){&from_option, &to_option, &closed_option, SUBJECT_LIST_OPTIONS, &in_option,
                                       &figure_option, &json_option, NULL},
    .example = "sigchain poles lowpass2 --set setting=6 -o poles.svg",
    .run = run,
};

#include "7_analyses/baseline/wording.h"

#include <string.h>

enum { MOST_NAMED = 2 };

/* A folder's or file's name within a path. Before the first, it is empty. */
typedef struct {
    const char *start;
    int length;
} component;

static component component_before(const char *path, const char *end)
{
    while (end > path && end[-1] == '/')
        end--;
    const char *start = end;
    while (start > path && start[-1] != '/')
        start--;
    return (component){start, (int)(end - start)};
}

static bool are_same(component a, component b)
{
    return a.length == b.length && memcmp(a.start, b.start, (size_t)a.length) == 0;
}

void sgc_name_versions(sgc_changes *changes)
{
    const char *paths[SGC_VERSIONS];
    component at[SGC_VERSIONS];
    for (size_t side = 0; side < SGC_VERSIONS; side++) {
        paths[side] = changes->versions[side].scenario->name;
        at[side] = component_before(paths[side], paths[side] + strlen(paths[side]));
    }
    size_t shared = 0;
    for (; at[0].length && are_same(at[0], at[1]); shared++)
        for (size_t side = 0; side < SGC_VERSIONS; side++)
            at[side] = component_before(paths[side], at[side].start);
    for (size_t side = 0; side < SGC_VERSIONS; side++) {
        int length = shared ? at[side].length : 0;
        const char *between = shared > 1 ? "/…/" : "/";
        snprintf(changes->names[side], sizeof changes->names[side], "%.*s%s%s", length, at[side].start,
                 length ? between : "", sgc_file_name_of(paths[side]));
    }
}

/* "3 figures are worse (Overshoot, Phase margin, …)". An error is the text at hand that can be appended to. */
static void add_clause(sgc_error *sentence, const sgc_changes *changes, sgc_trend trend)
{
    static const char *const verbs[] = {"got worse", "got better", "changed", "could not be compared"};
    size_t count = changes->counts[trend], named = 0;
    if (!count)
        return;
    if (*sentence->message)
        sgc_error_append(sentence, ", %zu %s", count, verbs[trend]);
    else
        sgc_error_append(sentence, "%zu figure%s %s", count, count == 1 ? "" : "s", verbs[trend]);
    if (trend == SGC_NOT_COMPARED)
        return;
    for (size_t i = 0; i < changes->figure_count && named < MOST_NAMED; i++)
        if (changes->figures[i].trend == trend)
            sgc_error_append(sentence, "%s%.100s", named++ ? "; " : " (", changes->figures[i].name);
    sgc_error_append(sentence, "%s)", count > named ? "; …" : "");
}

void sgc_summarise_changes(sgc_changes *changes)
{
    static const char *const bits[SGC_TRENDS] = {[SGC_CHANGED] = "; the outputs differ",
                                                 [SGC_NOT_COMPARED] = "",
                                                 [SGC_UNCHANGED] =
                                                     "; a search found no input on which the outputs differ"};
    const size_t *counts = changes->counts;
    sgc_error sentence = {""};
    if (counts[SGC_UNCHANGED] && !counts[SGC_WORSE] && !counts[SGC_BETTER] && !counts[SGC_CHANGED])
        sgc_error_append(&sentence, "%zu figure%s unchanged and none changed", counts[SGC_UNCHANGED],
                         counts[SGC_UNCHANGED] == 1 ? " is" : "s are");
    for (size_t trend = 0; trend < SGC_UNCHANGED; trend++)
        add_clause(&sentence, changes, (sgc_trend)trend);
    snprintf(changes->summary, sizeof changes->summary, "%.700s%s.", sentence.message, bits[changes->bits]);
}

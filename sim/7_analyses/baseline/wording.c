#include "7_analyses/baseline/wording.h"

#include "1_base/draft.h"

#include <string.h>

enum { MOST_NAMED = 2, BRIEF_VALUES = 40 };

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

static void add_edits(FILE *sentence, const sgc_changes *changes)
{
    const sgc_edit *only = changes->edit_count == 1 ? changes->edits : NULL;
    const char *before = only ? only->values[SGC_BEFORE] : NULL, *after = only ? only->values[SGC_AFTER] : NULL;
    if (before && after && strlen(before) + strlen(after) <= BRIEF_VALUES)
        fprintf(sentence, "%s went from %s to %s: ", only->name, before, after);
}

static const char *reversal_of(const sgc_figure_change *change)
{
    bool worse = change->trend == SGC_WORSE;
    if (strcmp(change->key, "overflow") == 0)
        return worse ? "it can now overflow" : "it can no longer overflow";
    return worse ? "it is now unstable" : "it is now stable";
}

/* Says whether there were any. A loop's stability and its path's are told once. */
static bool add_reversals(FILE *sentence, const sgc_changes *changes)
{
    size_t verdicts[SGC_TRENDS] = {0};
    const char *told = "";
    for (const sgc_figure_change *each = changes->figures; each != changes->figures + changes->figure_count; each++) {
        if (each->reversed && strcmp(each->key, "expectation") == 0)
            verdicts[each->trend]++;
        else if (each->reversed && strcmp(told, reversal_of(each)) != 0)
            fprintf(sentence, "%s; ", told = reversal_of(each));
    }
    size_t failing = verdicts[SGC_WORSE], passing = verdicts[SGC_BETTER];
    if (failing)
        fprintf(sentence, "%zu %s; ", failing, failing == 1 ? "expectation now fails" : "expectations now fail");
    if (passing)
        fprintf(sentence, "%zu %s; ", passing, passing == 1 ? "expectation now passes" : "expectations now pass");
    return *told || failing || passing;
}

static void add_names(FILE *sentence, const sgc_changes *changes, sgc_trend trend)
{
    size_t named = 0;
    for (size_t i = 0; i < changes->figure_count && named < MOST_NAMED; i++)
        if (changes->figures[i].trend == trend)
            fprintf(sentence, "%s%s", named++ ? ", " : " (", changes->figures[i].name);
    fputs(changes->counts[trend] > named ? ", …)" : ")", sentence);
}

static void add_counts(FILE *sentence, const sgc_changes *changes, bool with_names)
{
    static const char *const verbs[SGC_TRENDS] = {"got worse", "got better", "changed", "could not be compared",
                                                  "stayed the same"};
    static const sgc_trend order[SGC_TRENDS] = {SGC_WORSE, SGC_BETTER, SGC_CHANGED, SGC_UNCHANGED, SGC_NOT_COMPARED};
    const size_t *counts = changes->counts;
    if (counts[SGC_UNCHANGED] == changes->figure_count)
        fputs("all ", sentence);
    bool first = true;
    for (const sgc_trend *trend = order; trend != order + SGC_TRENDS; trend++) {
        size_t count = counts[*trend];
        if (!count)
            continue;
        if (first)
            fprintf(sentence, "%zu figure%s %s", count, count == 1 ? "" : "s", verbs[*trend]);
        else
            fprintf(sentence, ", %zu %s", count, verbs[*trend]);
        first = false;
        if (with_names && *trend <= SGC_BETTER)
            add_names(sentence, changes, *trend);
    }
}

bool sgc_summarise_changes(sgc_changes *changes, sgc_error *error)
{
    static const char *const endings[SGC_TRENDS] = {[SGC_CHANGED] = "; the outputs differ.",
                                                    [SGC_NOT_COMPARED] = "; the outputs were not compared bit for bit.",
                                                    [SGC_UNCHANGED] =
                                                        "; a search found no input on which the outputs differ."};
    sgc_draft draft;
    if (!sgc_draft_open(&draft, error))
        return false;
    add_edits(draft.stream, changes);
    bool reversed = add_reversals(draft.stream, changes);
    add_counts(draft.stream, changes, !reversed);
    fputs(endings[changes->bits], draft.stream);
    changes->summary = sgc_draft_finish(&draft, error);
    return changes->summary != NULL;
}

#include "overlay_legend.h"

#include "layout.h"
#include "text.h"

#include <string.h>

const char *sgc_overlay_remark(const sgc_labelled_response *member)
{
    if (member->bode)
        return member->bode->loop_decided && !member->bode->closed_loop_stable ? " (unstable)" : "";
    return member->step->saturated ? " (saturates)" : "";
}

void sgc_overlay_start(sgc_figure *figure, const sgc_response_set *set, const char *x_label, bool log_x)
{
    char title[sizeof figure->title];
    snprintf(title, sizeof title, "%s", set->title);
    for (size_t i = 0; i < set->count; i++) {
        size_t length = strlen(title);
        const char *label = set->each[i].label, *remark = sgc_overlay_remark(&set->each[i]);
        if (sgc_count_glyphs(label) + strlen(remark) > SGC_LEGEND_GLYPHS)
            snprintf(title + length, sizeof title - length, "; %s%s", label, remark);
    }
    sgc_figure_start(figure, title, x_label, log_x);
}

static bool shares(const sgc_response_set *set, bool names_too)
{
    const sgc_response_path *first = sgc_path_of(set->each);
    for (size_t i = 1; i < set->count; i++) {
        const sgc_response_path *other = sgc_path_of(&set->each[i]);
        if (strcmp(first->from_unit, other->from_unit) != 0 || strcmp(first->to_unit, other->to_unit) != 0 ||
            (names_too && (strcmp(first->from, other->from) != 0 || strcmp(first->to, other->to) != 0)))
            return false;
    }
    return true;
}

bool sgc_overlay_shares_units(const sgc_response_set *set)
{
    return shares(set, false);
}

bool sgc_overlay_shares_path(const sgc_response_set *set)
{
    return shares(set, true);
}

/* The responses of one or more subjects, for one figure or table. */
#ifndef SGC_PLOTS_RESPONSE_SET_H
#define SGC_PLOTS_RESPONSE_SET_H

#include "figure.h"

#include "7_analyses/response/group_delay.h"

/* All members of a set have a Bode result, or all a step response. */
typedef struct {
    const char *label;
    const sgc_bode *bode;
    sgc_group_delays delays;
    const sgc_step *step;
} sgc_labelled_response;

static inline const sgc_response_path *sgc_path_of(const sgc_labelled_response *member)
{
    return member->bode ? &member->bode->path : &member->step->path;
}

typedef struct {
    const char *title;
    const sgc_labelled_response *each;
    size_t count;
    bool overlaid;    /* otherwise there is one, which is drawn in full and without its label */
    bool group_delay; /* it gets a panel and a column */
} sgc_response_set;

/* Each starts its figure, and the caller frees it. */
void sgc_bode_overlay_figure(sgc_figure *figure, const sgc_response_set *set);
void sgc_step_overlay_figure(sgc_figure *figure, const sgc_response_set *set);

/* Below the phase of a Bode figure. Each member has the colour of its index. */
void sgc_add_group_delay_panel(sgc_figure *figure, const sgc_response_set *set);

/* As sgc_bode_save and sgc_step_save. */
bool sgc_response_set_save(const sgc_response_set *set, const char *path, sgc_error *error);

#endif

/* What a scenario asks for that its run never did. */
#include "1_base/number.h"
#include "1_base/ratio.h"
#include "6_running/engine/graph.h"

/* Of those that come too late: the earliest, and how many there are. */
typedef struct {
    double t;
    const char *place;
    size_t count;
} latecomers;

static void count_if_late(latecomers *late, double last_s, double t, const char *place)
{
    if (t <= last_s)
        return;
    if (late->count++ == 0 || t < late->t) {
        late->t = t;
        late->place = place;
    }
}

static void note_late(const sgc_graph *graph, latecomers late, const char *what, double last_s, sgc_notes *notes)
{
    char others[64] = "";
    if (late.count > 1)
        snprintf(others, sizeof others, ", nor %s %zu more", late.count == 2 ? "does" : "do", late.count - 1);
    if (late.count)
        sgc_note(notes, "%s: the run's last row is at %s s, so the %s at %s s never takes effect%s.",
                 late.place ? late.place : graph->scenario->name, SGC_NUMBER(last_s), what, SGC_NUMBER(late.t), others);
}

void sgc_graph_note_unexercised(const sgc_graph *graph, double last_s, sgc_notes *notes)
{
    const sgc_scenario *scenario = graph->scenario;
    const sgc_source *ended = graph->sources.ended;
    if (ended && scenario->duration.den)
        sgc_note(notes, "%s: %s ends before the duration does, and the run with it: at %s s of %s s.",
                 ended->place ? ended->place : scenario->name,
                 sgc_recording_describe(sgc_feed_recording(ended->feed))->name, SGC_NUMBER(last_s),
                 SGC_NUMBER(sgc_ratio_value(scenario->duration)));
    latecomers changes = {0}, frames = {0};
    for (size_t i = 0; i < scenario->action_count; i++)
        count_if_late(&changes, last_s, sgc_ratio_value(scenario->actions[i].time), scenario->actions[i].place);
    for (size_t i = 0; i < scenario->frame_count; i++)
        count_if_late(&frames, last_s, scenario->frames[i].t, scenario->frames[i].place);
    note_late(graph, changes, "change", last_s, notes);
    note_late(graph, frames, "frame", last_s, notes);
}

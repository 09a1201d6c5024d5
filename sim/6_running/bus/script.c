#include "6_running/bus/script.h"

#include "2_files/frames/log.h"

#include <math.h>
#include <stdlib.h>

/* So that a repeated frame's time is not missed by the rounding of a sum. */
static const double slack_s = 1e-10;

/* One of the scenario's frames: how often it has gone, and when it goes next. */
typedef struct {
    size_t index;
    uint64_t sent;
    double t;
} pending_frame;

struct sgc_script {
    const sgc_scenario *scenario;
    pending_frame *heap; /* with the soonest first */
    sgc_log *log;
    bool replaying; /* until the log's end */
    double logged_s;
    sgc_frame logged;
    uint64_t left_out;
};

static bool read_ahead(sgc_script *script, sgc_error *error)
{
    sgc_next next = sgc_log_next(script->log, &script->logged_s, &script->logged, error);
    script->replaying = next == SGC_MORE;
    return next != SGC_FAILED;
}

/* Of several at one time, the first that was given. */
static bool goes_before(const pending_frame *a, const pending_frame *b)
{
    return fabs(a->t - b->t) > slack_s ? a->t < b->t : a->index < b->index;
}

static void sift_down(sgc_script *script, size_t at)
{
    pending_frame *heap = script->heap;
    size_t count = script->scenario->frame_count;
    for (size_t child; (child = 2 * at + 1) < count; at = child) {
        if (child + 1 < count && goes_before(&heap[child + 1], &heap[child]))
            child++;
        if (!goes_before(&heap[child], &heap[at]))
            return;
        pending_frame later = heap[at];
        heap[at] = heap[child];
        heap[child] = later;
    }
}

static void schedule(sgc_script *script, size_t at, size_t index, uint64_t sent)
{
    const sgc_sent_frame *frame = &script->scenario->frames[index];
    double t = frame->t + (double)sent * frame->every_s;
    bool over = (sent > 0 && frame->every_s == 0) || t + slack_s >= frame->until_s;
    script->heap[at] = (pending_frame){index, sent, over ? INFINITY : t};
    sift_down(script, at);
}

static double soonest_s(const sgc_script *script)
{
    return script->scenario->frame_count ? script->heap->t : INFINITY;
}

sgc_script *sgc_script_new(const sgc_scenario *scenario, sgc_error *error)
{
    sgc_script *script = sgc_allocate(1, sizeof *script, error);
    if (!script)
        return NULL;
    script->scenario = scenario;
    script->heap = sgc_allocate(scenario->frame_count, sizeof *script->heap, error);
    for (size_t i = script->heap ? scenario->frame_count : 0; i-- > 0;)
        schedule(script, i, i, 0);
    if (script->heap && (!scenario->replay || ((script->log = sgc_log_open(scenario->replay, scenario->hints, error)) &&
                                               read_ahead(script, error))))
        return script;
    sgc_script_free(script);
    return NULL;
}

void sgc_script_free(sgc_script *script)
{
    if (!script)
        return;
    sgc_log_close(script->log);
    free(script->heap);
    free(script);
}

static bool comes_from(const sgc_slave *slave, const sgc_frame *frame)
{
    bool own = frame->id == (slave->emergency_id & 0x7FF) || frame->id == 0x580U + slave->node ||
               frame->id == 0x700U + slave->node || (frame->id == 0x7E4 && (slave->profile->traits & SGC_HAS_LSS));
    for (size_t n = 0; n < SGC_TPDOS; n++)
        own = own || (slave->tpdos[n].id & ~SGC_ID_NO_RTR) == frame->id;
    return own && !frame->remote && !frame->extended;
}

static bool is_simulated(const sgc_bus *bus, const sgc_frame *frame)
{
    for (size_t i = 0; i < bus->station_count; i++)
        if (comes_from(&bus->stations[i]->slave, frame))
            return true;
    return false;
}

sgc_next sgc_script_next(sgc_script *script, const sgc_bus *bus, double until_s, double *t, sgc_frame *frame,
                         sgc_error *error)
{
    until_s += slack_s;
    while (script->replaying && script->logged_s <= until_s && script->logged_s < soonest_s(script)) {
        *t = script->logged_s;
        *frame = script->logged;
        if (!read_ahead(script, error))
            return SGC_FAILED;
        if (!is_simulated(bus, frame))
            return SGC_MORE;
        script->left_out++;
    }
    if (soonest_s(script) > until_s)
        return SGC_END;
    *t = soonest_s(script);
    *frame = script->scenario->frames[script->heap->index].frame;
    schedule(script, 0, script->heap->index, script->heap->sent + 1);
    return SGC_MORE;
}

void sgc_script_notes(const sgc_script *script, sgc_notes *notes)
{
    const char *of_log = script->log ? sgc_log_note(script->log) : NULL;
    if (of_log)
        sgc_note(notes, "%s", of_log);
    if (script->left_out)
        sgc_note(notes, "%s: %llu frames were left out, since a simulated node sends those itself.",
                 script->scenario->replay, (unsigned long long)script->left_out);
    if (script->replaying)
        sgc_note(notes, "%s goes on after the end of the run.", script->scenario->replay);
}

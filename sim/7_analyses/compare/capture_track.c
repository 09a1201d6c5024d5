#include "7_analyses/compare/track.h"

#include "1_base/number.h"
#include "1_base/ratio.h"
#include "6_running/sources/feed.h"

#include <math.h>
#include <string.h>

typedef struct {
    sgc_track track;
    const sgc_pair_side *side;
    double factors[SGC_MOST_PORTS];
    double hz; /* 0: each row is a tick */
    /* The row that has been read and is on no tick yet. */
    sgc_next next;
    const double *values;
    double t;
    uint64_t rows_read;
    double held[SGC_MOST_PORTS]; /* of a log */
    bool off_ticks;              /* a row has not been on the tick of its number */
} capture_track;

static double position(const capture_track *self)
{
    return self->hz > 0 ? self->t * self->hz : (double)(self->rows_read - 1);
}

static void read_row(capture_track *self, sgc_error *error)
{
    double t;
    self->next = sgc_capture_read(self->side->capture, &t, &self->values, error);
    if (self->next != SGC_MORE)
        return;
    self->t = t;
    self->rows_read++;
    /* An eighth of a tick allows for times that were printed with few digits. */
    self->off_ticks = self->off_ticks || fabs(position(self) - (double)(self->rows_read - 1)) > 0.125;
}

static void take_row(const capture_track *self, double *row)
{
    for (size_t i = 0; i < self->track.rows.width; i++)
        row[i] = self->values[self->side->outputs[i]] * self->factors[i];
}

/* A frame ends a little after the tick whose value it brings, so it counts from the nearest tick on. */
static void hold_tick(capture_track *self, double tick, double *row, sgc_error *error)
{
    for (; self->next == SGC_MORE && position(self) < tick + 0.5; read_row(self, error))
        take_row(self, self->held);
    memcpy(row, self->held, self->track.rows.width * sizeof *row);
}

static void fill_tick(capture_track *self, double tick, double *row, sgc_error *error)
{
    double nearest = INFINITY;
    for (size_t i = 0; i < self->track.rows.width; i++)
        row[i] = NAN;
    for (; self->next == SGC_MORE && position(self) < tick + 0.5; read_row(self, error)) {
        if (fabs(position(self) - tick) >= nearest)
            continue;
        nearest = fabs(position(self) - tick);
        take_row(self, row);
    }
}

static bool fill(sgc_track *track, sgc_error *error)
{
    capture_track *self = (capture_track *)track;
    if (self->rows_read == 0)
        read_row(self, error);
    for (; self->next == SGC_MORE && track->rows.ticks < track->room; track->rows.ticks++)
        (sgc_capture_is_log(self->side->capture) ? hold_tick : fill_tick)(
            self, (double)(track->first + track->rows.ticks), track->rows.cells + track->rows.ticks * track->rows.width,
            error);
    return self->next != SGC_FAILED;
}

static void remark(sgc_track *track, sgc_notes *notes)
{
    const capture_track *self = (capture_track *)track;
    const char *warning = sgc_capture_note(self->side->capture);
    if (warning)
        sgc_note(notes, "%s", warning);
    if (self->off_ticks && !sgc_capture_is_log(self->side->capture))
        sgc_note(notes,
                 "%s: its rows, at %s Hz on average, are not on the ticks of %s Hz, so each tick takes the nearest. If "
                 "each row is a tick, give `rate`, or `hints` time=none.",
                 sgc_side_name(self->side), SGC_NUMBER((double)(self->rows_read - 1) / self->t), SGC_NUMBER(self->hz));
}

sgc_track *sgc_capture_track(const sgc_pair *pair, size_t side, double scale, sgc_error *error)
{
    const sgc_pair_side *own = &pair->sides[side];
    const sgc_recording_info *info = sgc_capture_describe(own->capture);
    capture_track *self = sgc_allocate(1, sizeof *self, error);
    if (!self)
        return NULL;
    self->track = (sgc_track){.rows.width = pair->output_count, .fill = fill, .remark = remark};
    self->side = own;
    self->hz = info->timed ? sgc_ratio_value(pair->rate) : 0;
    for (size_t i = 0; i < pair->output_count; i++) {
        self->held[i] = NAN;
        sgc_capture_need(own->capture, own->outputs[i]);
        if (!sgc_channel_factor(info, own->outputs[i], &pair->sides[pair->lead].ports[i], scale, &self->factors[i],
                                error)) {
            sgc_track_free(&self->track);
            return NULL;
        }
    }
    return &self->track;
}

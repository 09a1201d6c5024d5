#include "7_analyses/compare/track.h"

#include <stdlib.h>

static bool move_on(sgc_track *track, sgc_error *error)
{
    track->first += track->rows.ticks;
    track->rows.ticks = 0;
    bool filled = track->fill(track, error);
    track->ended = track->rows.ticks < track->room;
    return filled;
}

bool sgc_track_start(sgc_track *track, size_t room, sgc_error *error)
{
    track->room = room;
    track->rows.cells = sgc_allocate(room, track->rows.width * sizeof(double), error);
    return track->rows.cells && move_on(track, error);
}

sgc_next sgc_track_row(sgc_track *track, uint64_t tick, const double **row, sgc_error *error)
{
    while (tick >= track->first + track->rows.ticks) {
        if (track->ended)
            return SGC_END;
        if (!move_on(track, error))
            return SGC_FAILED;
    }
    *row = track->rows.cells + (tick - track->first) * track->rows.width;
    return SGC_MORE;
}

void sgc_track_free(sgc_track *track)
{
    if (!track)
        return;
    if (track->release)
        track->release(track);
    free(track->rows.cells);
    free(track);
}

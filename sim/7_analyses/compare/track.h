/* A side's values tick by tick, from a simulation or a capture. A track holds a stretch of them, and moves forward. */
#ifndef SGC_COMPARE_TRACK_H
#define SGC_COMPARE_TRACK_H

#include "7_analyses/compare/pair.h"

typedef struct sgc_track sgc_track;

struct sgc_track {
    sgc_pair_rows rows; /* the stretch */
    uint64_t first;     /* its first tick */
    size_t room;
    bool ended, endless;
    /* Adds rows to an empty stretch, until there is no more room or they end. */
    bool (*fill)(sgc_track *track, sgc_error *error);
    void (*remark)(sgc_track *track, sgc_notes *notes);
    void (*release)(sgc_track *track);
};

/* A model that steps beside a simulation, on the same inputs. */
typedef struct {
    size_t side;
    sgc_model *model;
} sgc_follower;

/* A row holds the pair's inputs, the side's outputs, and those of each follower. The followers must outlive it. */
sgc_track *sgc_model_track(const sgc_pair *pair, size_t side, const sgc_follower *followers, size_t count,
                           sgc_error *error);

/* A row holds the outputs, from the captured row nearest to its tick; NaN if none lies within half a tick. Of a log,
 * it holds the latest; NaN before the first. */
sgc_track *sgc_capture_track(const sgc_pair *pair, size_t side, double scale, sgc_error *error);

/* Reads the first stretch. */
bool sgc_track_start(sgc_track *track, size_t room, sgc_error *error);

/* No tick may lie before the stretch. The row is valid until the next call. */
sgc_next sgc_track_row(sgc_track *track, uint64_t tick, const double **row, sgc_error *error);

void sgc_track_free(sgc_track *track);

#endif

#include "7_analyses/compare/track.h"

#include <sigchain/simulation.h>

#include <stdlib.h>
#include <string.h>

typedef struct {
    sgc_track track;
    const sgc_pair *pair;
    sgc_simulation *simulation;
    const sgc_follower *followers;
    size_t follower_count;
} model_track;

static bool fill(sgc_track *track, sgc_error *error)
{
    const model_track *self = (model_track *)track;
    size_t own = sgc_pair_column(self->pair, 1);
    const double *row;
    double t;
    sgc_next next = SGC_MORE;
    while (track->rows.ticks < track->room &&
           (next = sgc_simulation_next(self->simulation, &t, &row, error)) == SGC_MORE)
        memcpy(track->rows.cells + track->rows.ticks++ * track->rows.width, row, own * sizeof *row);
    bool going = next != SGC_FAILED;
    for (size_t i = 0; going && i < self->follower_count; i++)
        going = sgc_pair_step(self->pair, self->followers[i].side, self->followers[i].model, track->rows,
                              own + i * self->pair->output_count, error);
    return going;
}

static void remark(sgc_track *track, sgc_notes *notes)
{
    sgc_simulation *simulation = ((model_track *)track)->simulation;
    for (size_t i = 0; sgc_simulation_note(simulation, i); i++)
        sgc_note(notes, "%s", sgc_simulation_note(simulation, i));
}

static void release(sgc_track *track)
{
    sgc_simulation_free(((model_track *)track)->simulation);
}

static sgc_simulation *simulate(const sgc_pair *pair, const sgc_pair_side *side, sgc_error *error)
{
    const char *probes[2 * SGC_MOST_PORTS];
    sgc_simulation_options options = {.probes = probes};
    for (size_t i = 0; i < pair->input_count; i++)
        probes[options.probe_count++] = sgc_model_describe(side->model)->inputs[side->inputs[i]].name;
    for (size_t i = 0; i < pair->output_count; i++)
        probes[options.probe_count++] = side->ports[i].name;
    return sgc_simulation_new(side->scenario, &options, error);
}

sgc_track *sgc_model_track(const sgc_pair *pair, size_t side, const sgc_follower *followers, size_t count,
                           sgc_error *error)
{
    sgc_simulation *simulation = simulate(pair, &pair->sides[side], error);
    model_track *self = simulation ? sgc_allocate(1, sizeof *self, error) : NULL;
    if (!self) {
        sgc_simulation_free(simulation);
        return NULL;
    }
    const sgc_track track = {.rows.width = sgc_pair_column(pair, 1 + count),
                             .endless = sgc_simulation_describe(simulation)->endless,
                             .fill = fill,
                             .remark = remark,
                             .release = release};
    *self = (model_track){track, pair, simulation, followers, count};
    return &self->track;
}

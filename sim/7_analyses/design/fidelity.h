/* How well a stored response keeps to the ideal one. */
#ifndef SGC_DESIGN_FIDELITY_H
#define SGC_DESIGN_FIDELITY_H

#include "7_analyses/design/wide.h"

/* Of the stop band's depth: what the choice of a shift may cost, and what fails a design. */
#define SGC_SLIGHT_STOP_LOSS_DB 1.0
#define SGC_MOST_STOP_LOSS_DB 3.0

/* All are relative to the ideal's largest gain. Only a stop band with lobes has a depth; otherwise it is NAN. */
typedef struct {
    double deviation; /* the largest difference in magnitude */
    double ideal_stop_db,
        stop_db; /* down to the highest lobe, and to the stored response wherever the ideal is lower */
} sgc_fidelity;

/* Takes the angles over, which may be NULL after an error, and makes room for both magnitudes. */
bool sgc_magnitudes_start(sgc_magnitudes *magnitudes, double *angles, size_t count, sgc_error *error);

/* The same for `count` even steps from 0 to pi. */
bool sgc_magnitudes_start_evenly(sgc_magnitudes *magnitudes, size_t count, sgc_error *error);

double sgc_largest(const double *values, size_t count);

sgc_fidelity sgc_fidelity_of(const sgc_magnitudes *magnitudes);
bool sgc_is_faithful(sgc_fidelity fidelity, double max_deviation, double most_stop_loss_db);

/* Adds the figures, and a failure if they are too poor. Returns whether they are good enough. */
bool sgc_judge_fidelity(sgc_wide_design *design, sgc_fidelity fidelity, const sgc_wide_request *request);

/* Adds the gains at the design's marks. */
void sgc_add_edge_figures(sgc_wide_design *design, const double ideal[2], const double stored[2]);

#endif

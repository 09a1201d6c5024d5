/* A lone linear plant, surveyed for its responses. */
#ifndef SGC_RESPONSE_LINEAR_PLANT_H
#define SGC_RESPONSE_LINEAR_PLANT_H

#include "3_math/curves/locus.h"
#include "4_models/model/descriptor.h"
#include "7_analyses/response/response.h"

typedef struct {
    sgc_model *model;
    double nyquist_hz; /* infinite if it is continuous */
    /* The poles and then the zeros, in rad/s. A plant that does not give them has poles where its response bends. */
    double complex roots[2 * SGC_MOST_ORDER + 2];
    size_t poles, zeros;
    sgc_band corners; /* in Hz: the slowest and the fastest root, leaving out those at 0 */
    sgc_locus locus;
    bool failed; /* a response could not be computed */
    sgc_error failure;
} sgc_linear_plant;

/* Only the model and its Nyquist frequency. The caller closes the plant, whatever the result. */
bool sgc_linear_plant_open(sgc_linear_plant *plant, const sgc_scenario *scenario, sgc_response_path *path,
                           sgc_error *error);

void sgc_linear_plant_close(sgc_linear_plant *plant);

/* Finds the roots, the corners and the locus, which reaches every margin and at least `hz`. */
bool sgc_linear_plant_survey(sgc_linear_plant *plant, double hz, sgc_error *error);

/* In place of that survey, for a plant with so many unknowns that each frequency counts. */
bool sgc_large_plant_bode(sgc_linear_plant *plant, const sgc_response_options *options, sgc_bode *bode,
                          sgc_error *error);

/* NAN where it cannot be computed. */
double complex sgc_linear_plant_at(void *context, double hz);

#endif

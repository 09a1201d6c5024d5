/* The response of a network from one cell to another, in frequency and in time. */
#ifndef SGC_NETWORK_TRANSFER_H
#define SGC_NETWORK_TRANSFER_H

#include "1_base/notes.h"
#include "3_math/curves/locus.h"
#include "3_math/network/steady.h"

/* It must not move in memory. */
typedef struct {
    bool connected;     /* otherwise the response is 0 */
    sgc_modes modes;    /* of all that lies between the two cells */
    double dc_gain;     /* NAN if it integrates */
    double nyquist_hz;  /* of a clocked output. Above it the response is that of the alias. 0 if it is continuous */
    double sampler_hz;  /* the slowest clock on the way, or 0 */
    double dead_time_s; /* on the quickest way */

    sgc_network *network;
    sgc_period period;
    sgc_steady steady;
    sgc_modes continuous; /* whose frequencies no clock has folded */
    double sign;
} sgc_transfer;

/* A stimulus is added at `from`, and `to` is read with every loop closed. Each is analog, or has one assignment.
 * The caller clears the transfer, whatever the result.
 */
sgc_outcome sgc_transfer_open(sgc_transfer *transfer, const sgc_network *network, sgc_cell from, sgc_cell to,
                              sgc_error *error);

/* The loops through a cell, opened there: minus what comes back, as under negative feedback. */
sgc_outcome sgc_transfer_open_loop(sgc_transfer *transfer, const sgc_network *network, sgc_cell cut, sgc_error *error);

void sgc_transfer_clear(sgc_transfer *transfer);

/* An sgc_response_function. Infinite at a pole. */
double complex sgc_transfer_at(void *context, double hz);

/* The frequencies in a band at which, and beside which, a sharp mode rings, in rising order. The caller frees them. */
bool sgc_transfer_resonances(const sgc_transfer *transfer, double low_hz, double high_hz, double **hz, size_t *count,
                             sgc_error *error);

/* The response from below its slowest mode up to the Nyquist frequency, or past its fastest mode and a gain of 1; in
 * any case up to `hz`. The caller frees the locus's points, whatever the result. The transfer must outlive it.
 */
bool sgc_transfer_trace(sgc_transfer *transfer, double hz, sgc_locus *locus, sgc_error *error);

/* The least and the greatest magnitude over a whole band, and where they lie. */
typedef struct {
    sgc_locus_point lowest, highest;
} sgc_gain_range;

sgc_outcome sgc_transfer_gain_range(sgc_transfer *transfer, double low_hz, double high_hz, sgc_gain_range *range,
                                    sgc_error *error);

/* The change of `to` at so many ticks of a rate, after a step of 1 at `from` just before time 0. */
sgc_outcome sgc_network_step(const sgc_network *network, sgc_cell from, sgc_cell to, sgc_ratio rate, double *response,
                             size_t count, sgc_error *error);

/* Adds the sentences on what was left out of the signals that a cell depends on. */
bool sgc_network_note_omissions(const sgc_network *network, sgc_cell cell, sgc_notes *notes, sgc_error *error);

#endif

/* FIR filters by the window method, as SciPy's firwin gives them. */
#ifndef SGC_FILTERS_WINDOW_H
#define SGC_FILTERS_WINDOW_H

#include "1_base/error.h"
#include "3_math/filters/band.h"

typedef struct {
    const char *name; /* SciPy's */
    enum { SGC_COSINE_SUM, SGC_TRIANGLE, SGC_KAISER } shape;
    double cosines[5];
    double beta; /* of a Kaiser window */
} sgc_window;

bool sgc_find_window(const char *name, sgc_window *window, sgc_error *error);

/* Kaiser's estimates, for a stop band so far down and a transition so wide. */
double sgc_kaiser_beta(double stop_db);
double sgc_kaiser_length(double stop_db, double transition);

/* The gain is about a half at each edge. It is 1 at DC, else at half the rate, else in the middle of the pass band. */
bool sgc_windowed_taps(const sgc_band *band, const sgc_window *window, size_t count, double *taps, sgc_error *error);

double sgc_taps_gain(const double *taps, size_t count, double angle);

#endif

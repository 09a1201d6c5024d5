/* The inputs of a reference check: the same on every run, and chosen to draw out the errors of rounding. */
#ifndef SGC_VECTORS_STIMULUS_H
#define SGC_VECTORS_STIMULUS_H

#include <sigchain/model.h>

/* The longest block average needs 65535 ticks for its first output. */
enum { SGC_STIMULUS_TICKS = 1 << 16 };

/* Every input for each tick: whole numbers that their ports carry, no larger than `limit`. The caller frees them. */
double *sgc_stimulus(const sgc_model_info *info, double limit, sgc_error *error);

/* The same within these ports, or with NULL the model's own. The small signals of a user's firmware lie about where
 * each input rests, not about 0.
 */
double *sgc_model_stimulus(const sgc_model *model, const sgc_port *ports, sgc_error *error);

/* What drives a tick: "chirp". */
const char *sgc_stimulus_name(size_t tick);

#endif

#include "7_analyses/prove/plan.h"

#include "1_base/error.h"
#include "4_models/model/bound.h"

#include <math.h>
#include <string.h>

/* The last values of a signal, the newest first. */
typedef double history[SGC_MOST_IIR_TAPS];

static void push(history signal, double value)
{
    memmove(signal + 1, signal, (SGC_MOST_IIR_TAPS - 1) * sizeof *signal);
    signal[0] = value;
}

static double dot(const double *taps, size_t order, const history signal)
{
    double sum = 0;
    for (size_t k = 0; k <= order; k++)
        sum += taps[k] * signal[k];
    return sum;
}

static void feed_back(const sgc_iir *filter, history signal, double input)
{
    push(signal, 0);
    signal[0] = input - dot(filter->a, filter->order, signal) / filter->a[0];
}

bool sgc_plan_worst_case(const sgc_iir *filter, size_t most_ticks, sgc_plan *plan, sgc_error *error)
{
    sgc_rounding_noise noise = sgc_iir_noise(filter);
    sgc_impulse_sums path;
    if (!sgc_iir_impulse_sums(filter, noise.entry, &path))
        return SGC_FAIL(error, "the filter has no error bound");
    plan->sign = sgc_noise_reach(&noise, path, 1) > sgc_noise_reach(&noise, path, -1) ? 1 : -1;
    /* By then the response is down to a part in 10^6. The rest lets the input reach every tap. */
    plan->ticks = (size_t)fmin((double)path.ticks / 2 + 2 * (double)sgc_iir_taps(filter), fmax(1, (double)most_ticks));
    plan->aims = sgc_allocate(plan->ticks, sizeof *plan->aims, error);
    if (!plan->aims)
        return false;

    /* Rounding toward zero errs against the sign of the output, so the output should run against the weights. It does
     * so for an input that follows the weights filtered backward in time.
     */
    history weights = {0}, filtered = {0};
    for (size_t age = 0; age < plan->ticks; age++) {
        feed_back(filter, weights, age < SGC_MOST_IIR_TAPS ? plan->sign * noise.entry[age] : 0);
        feed_back(filter, filtered, dot(filter->b, filter->order, weights));
        int against = filtered[0] > 0 ? -1 : 1;
        int side = filter->rounding == SGC_ROUND_ZERO ? against : 0;
        plan->aims[plan->ticks - 1 - age] = (sgc_aim){weights[0], side};
    }
    return true;
}

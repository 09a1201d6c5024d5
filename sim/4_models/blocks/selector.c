#include "4_models/blocks/common.h"
#include "4_models/blocks/linear.h"

#include <sigchain/selector.h>

static const char *const join_names[] = {
    [SGC_JOIN_DEFAULT] = "default", [SGC_JOIN_ALL] = "all",       [SGC_JOIN_ANY] = "any",
    [SGC_JOIN_AND_OR] = "and_or",   [SGC_JOIN_OR_AND] = "or_and", NULL};

static const sgc_setting settings[] = {
    {"join_a", SGC_CHOICE, 0, 0, "all", "", "how a1, a2 and a3 are joined", join_names},
    {"join_b", SGC_CHOICE, 0, 0, "all", "", "how b1, b2 and b3 are joined", join_names},
    {"join_c", SGC_CHOICE, 0, 0, "default", "", "how c1, c2 and c3 are joined", join_names},
};

#define TRUTH(name)                                                                                                    \
    {                                                                                                                  \
#name, "", true, SGC_TRUTH_FALSE, SGC_TRUTH_MISSING                                                            \
    }

static const sgc_port inputs[] = {TRUTH(a1), TRUTH(a2), TRUTH(a3), TRUTH(b1), TRUTH(b2),
                                  TRUTH(b3), TRUTH(c1), TRUTH(c2), TRUTH(c3)};
static const sgc_port outputs[] = {{"y", "", true, 0, SGC_SELECTOR_FUNCTIONS - 1}};

static bool holds(sgc_join join, const double *conditions)
{
    bool met[SGC_SELECTOR_CONDITIONS] = {false};
    for (size_t k = 0; k < SGC_COUNT(met); k++)
        met[k] = conditions[k] == SGC_TRUTH_TRUE || (join == SGC_JOIN_ALL && conditions[k] == SGC_TRUTH_MISSING);
    const bool joined[] = {[SGC_JOIN_DEFAULT] = true,
                           [SGC_JOIN_ALL] = met[0] && met[1] && met[2],
                           [SGC_JOIN_ANY] = met[0] || met[1] || met[2],
                           [SGC_JOIN_AND_OR] = (met[0] && met[1]) || met[2],
                           [SGC_JOIN_OR_AND] = (met[0] || met[1]) && met[2]};
    return joined[join];
}

static void step(sgc_model *model, const double *in, double *out)
{
    out[0] = 0;
    for (size_t k = SGC_SELECTOR_FUNCTIONS; k-- > 0;)
        if (holds((sgc_join)sgc_number(model, k), in + k * SGC_SELECTOR_CONDITIONS))
            out[0] = (double)k;
}

const sgc_descriptor sgc_selector_descriptor = {
    .info = {"selector", "the first of three functions whose conditions hold: 0, 1 or 2", SGC_SETTINGS(settings),
             SGC_INPUTS(inputs), SGC_OUTPUTS(outputs)},
    .kind = SGC_KIND_BLOCK,
    .firmware.binding = &sgc_selector_binding,
    .behaviour = {.step = step},
    .rate_hz = 1000,
    .linear.linearise = sgc_switch_linearise,
    .linear.follows_signals = true,
    .proof.bound = sgc_exact_bound,
};

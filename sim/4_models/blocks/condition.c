#include "4_models/blocks/common.h"
#include "4_models/blocks/linear.h"

#include <sigchain/condition.h>

enum { RELATION };
enum { A, A_STATUS, B, B_STATUS };

static const char *const relation_names[] = {[SGC_IS_EQUAL] = "eq",
                                             [SGC_IS_NOT_EQUAL] = "ne",
                                             [SGC_IS_GREATER] = "gt",
                                             [SGC_IS_GREATER_OR_EQUAL] = "ge",
                                             [SGC_IS_LESS] = "lt",
                                             [SGC_IS_LESS_OR_EQUAL] = "le",
                                             NULL};

static const sgc_setting settings[] = {
    [RELATION] = {"relation", SGC_CHOICE, 0, 0, "eq", "", "of a to b; a status is 0 good, 1 faulty, 2 missing",
                  relation_names},
};

static const sgc_port inputs[] = {
    [A] = SGC_INT32_PORT("a", "counts"),
    [A_STATUS] = {"a_status", "", true, SGC_VALUE_GOOD, SGC_VALUE_MISSING},
    [B] = SGC_INT32_PORT("b", "counts"),
    [B_STATUS] = {"b_status", "", true, SGC_VALUE_GOOD, SGC_VALUE_MISSING},
};
static const sgc_port outputs[] = {{"y", "", true, SGC_TRUTH_FALSE, SGC_TRUTH_MISSING}};

static void step(sgc_model *model, const double *in, double *out)
{
    double a = in[A], b = in[B], worst = fmax(in[A_STATUS], in[B_STATUS]);
    const bool holds[] = {(a == b), (a != b), (a > b), (a >= b), (a < b), (a <= b)};
    if (worst == SGC_VALUE_GOOD)
        out[0] = holds[(size_t)sgc_number(model, RELATION)] ? SGC_TRUTH_TRUE : SGC_TRUTH_FALSE;
    else
        out[0] = worst == SGC_VALUE_MISSING ? SGC_TRUTH_MISSING : SGC_TRUTH_ERROR;
}

const sgc_descriptor sgc_condition_descriptor = {
    .info = {"condition", "compares two values: 0 false, 1 true, 2 error, 3 missing", SGC_SETTINGS(settings),
             SGC_INPUTS(inputs), SGC_OUTPUTS(outputs)},
    .kind = SGC_KIND_BLOCK,
    .firmware.binding = &sgc_condition_binding,
    .behaviour = {.step = step},
    .rate_hz = 1000,
    .linear.linearise = sgc_switch_linearise,
    .linear.follows_signals = true,
    .proof.bound = sgc_exact_bound,
};

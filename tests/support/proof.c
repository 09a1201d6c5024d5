#include "support/proof.h"

#include <stdarg.h>
#include <stdio.h>

static char line[1024];

const sgc_proof *proof_of(const char *format, ...)
{
    static sgc_proof *proof;
    va_list values;
    va_start(values, format);
    vsnprintf(line, sizeof line, format, values);
    va_end(values);
    sgc_model *model = model_of(line, SGC_FIXED);
    sgc_proof_free(proof);
    proof = sgc_prove(model, &(sgc_prove_options){.effort = 0.01}, &error);
    sgc_model_free(model);
    ck_assert_msg(proof, "%s: %s", line, error.message);
    return proof;
}

const char *proven_line(void)
{
    return line;
}

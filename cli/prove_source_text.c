#include "prove_source.h"

#include "7_analyses/source/summary.h"

static void print_row(void *context, const char *name, sgc_evidence evidence, const char *text)
{
    (void)context;
    printf("%-17s%-12s%s\n", name, sgc_evidence_name(evidence), text);
}

void print_source_proof(const sgc_source_proof *proof, const sgc_model *model)
{
    const sgc_model_info *info = sgc_model_describe(model);
    if (info->input_count > 1 || info->output_count > 1)
        printf("From %s to %s\n", info->inputs[proof->from].name, info->outputs[proof->to].name);
    const sgc_row_taker rows = {print_row, NULL, "--json"};
    sgc_summarise_source_proof(proof, model, &rows);
}

#include "4_models/catalogue/catalogue.h"

#include "1_base/names.h"
#include "4_models/programs/dut.h"
#include "model_names.h"

static const sgc_descriptor *const catalogue[] = {SGC_CATALOGUE_ENTRIES};

const char *sgc_catalogue_name(size_t index)
{
    return index < SGC_COUNT(catalogue) ? catalogue[index]->info.name : NULL;
}

const sgc_descriptor *sgc_catalogue_find(const char *name, sgc_error *error)
{
    const char *names[SGC_COUNT(catalogue)];
    for (size_t i = 0; i < SGC_COUNT(catalogue); i++)
        names[i] = sgc_catalogue_name(i);
    size_t index;
    return sgc_find_name(SGC_NAMES(names, SGC_COUNT(names)), "model", name, &index, error) ? catalogue[index] : NULL;
}

sgc_model *sgc_model_new(const char *name, sgc_variant variant, sgc_error *error)
{
    const sgc_descriptor *descriptor =
        sgc_names_a_program(name) ? sgc_dut_open(name, sgc_catalogue_find, error) : sgc_catalogue_find(name, error);
    if (!descriptor)
        return NULL;
    sgc_model *model = sgc_model_of(descriptor, variant, error);
    if (descriptor->kind == SGC_KIND_PROGRAM)
        descriptor->firmware.count_user(descriptor, false);
    return model;
}

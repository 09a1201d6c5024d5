#include "support/circuit.h"

sgc_model *circuit;

bool load_file(const char *path)
{
    sgc_model_free(circuit);
    circuit = sgc_model_new("circuit", SGC_FIXED, &error);
    return circuit && sgc_model_set(circuit, "out", "out", &error) && change("file", path);
}

bool load(const char *statements)
{
    write_text("a.cir", keep_until_the_end(sgc_format_text(&error, "Title\n%s", statements)));
    return load_file("a.cir");
}

bool change(const char *key, const char *value)
{
    return sgc_model_set(circuit, key, value, &error) && sgc_model_apply(circuit, &error);
}

double complex response_at(double hz)
{
    double complex response;
    ASSERT_OK(circuit->descriptor->linear.transfer(circuit, hz, &response, &error));
    return response;
}

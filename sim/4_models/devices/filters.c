/* The continuous filters between a device's terminals and its converters. */
#include "1_base/number.h"
#include "4_models/devices/parts.h"
#include "model_names.h"

#include <gsl/gsl_math.h>

#include <string.h>

static const char *const filter_settings[] = {"pole",    "pole1",      "pole2",       "corner",
                                              "circuit", "circuit_in", "circuit_out", "circuit_param"};

bool sgc_filters_stay(const sgc_model *model, sgc_error *error)
{
    const sgc_model_info *info = &model->descriptor->info;
    for (size_t port = 0; model->running && port < info->input_count + info->output_count; port++)
        for (size_t i = 0; i < SGC_COUNT(filter_settings); i++) {
            const sgc_value *value = sgc_port_setting(model, port, filter_settings[i]);
            /* While a model is being prepared, `pending` holds the values that are giving way. */
            const char *before = value ? model->pending[value - model->values].text : NULL;
            if (before && strcmp(before, value->text) != 0)
                return SGC_FAIL(error, "%.200s: it cannot change while running", value->typed);
        }
    return true;
}

/* Ascending powers of s. */
typedef struct {
    double terms[6];
    size_t order;
} polynomial;

/* Multiplies by 1 + s/w, or by 1 + sqrt(2) s/w + (s/w)^2. */
static void add_poles(polynomial *den, const sgc_value *hz, size_t order)
{
    if (!hz || hz->number == 0)
        return;
    double tau = 1 / (2 * M_PI * hz->number), first = order == 1 ? tau : M_SQRT2 * tau;
    den->order += order;
    for (size_t i = den->order; i > 0; i--)
        den->terms[i] += first * den->terms[i - 1] + (order == 2 && i > 1 ? tau * tau * den->terms[i - 2] : 0);
}

static bool make_poles(const sgc_model *model, size_t port, sgc_model **filter, sgc_error *error)
{
    polynomial den = {{1}, 0};
    static const char *const names[] = {"pole", "pole1", "pole2", "corner"};
    const sgc_shell *shell = model->descriptor->device.shell;
    for (size_t i = 0; i < SGC_COUNT(names); i++)
        if (!shell->has_filter || shell->has_filter(model, port, names[i]))
            add_poles(&den, sgc_port_setting(model, port, names[i]), strcmp(names[i], "corner") == 0 ? 2 : 1);
    if (den.order == 0)
        return true;
    char text[SGC_COUNT(den.terms) * sizeof(sgc_number_text)];
    size_t used = 0;
    for (size_t i = den.order + 1; i-- > 0;)
        used += (size_t)snprintf(text + used, sizeof text - used, "%s%s", sgc_format_number(den.terms[i], 17).text,
                                 i ? " " : "");
    return (*filter = sgc_model_of(&sgc_tf_descriptor, model->variant, error)) &&
           sgc_model_set(*filter, "num", "1", error) && sgc_model_set(*filter, "den", text, error) &&
           sgc_model_apply(*filter, error);
}

static bool is_given(const sgc_value *value)
{
    return value && *value->text;
}

/* Each setting of the device, and that of the circuit which it gives. */
static const struct {
    const char *outer, *inner;
} circuit_settings[] = {{"circuit", "file"}, {"circuit_in", "in"}, {"circuit_out", "out"}, {"circuit_param", "param"}};

static bool names_a_circuit(const sgc_model *model, size_t port)
{
    for (size_t i = 0; i < SGC_COUNT(circuit_settings); i++)
        if (is_given(sgc_port_setting(model, port, circuit_settings[i].outer)))
            return true;
    return false;
}

static bool make_circuit(const sgc_model *model, size_t port, sgc_model **filter, sgc_error *error)
{
    if (!is_given(sgc_port_setting(model, port, "circuit")))
        return SGC_FAIL(error,
                        "circuit_in.%zu, circuit_out.%zu or circuit_param.%zu is set, but circuit.%zu names no netlist",
                        port + 1, port + 1, port + 1, port + 1);
    if (!is_given(sgc_port_setting(model, port, "circuit_out")))
        return SGC_FAIL(error, "circuit.%zu needs circuit_out.%zu, the node that the converter reads", port + 1,
                        port + 1);
    bool made = (*filter = sgc_model_of(&sgc_circuit_descriptor, model->variant, error)) != NULL;
    for (size_t i = 0; made && i < SGC_COUNT(circuit_settings); i++) {
        const sgc_value *value = sgc_port_setting(model, port, circuit_settings[i].outer);
        made = !is_given(value) || sgc_model_set(*filter, circuit_settings[i].inner, value->text, error);
    }
    return (made && sgc_model_apply(*filter, error) && (*filter)->descriptor->behaviour.check(*filter, error)) ||
           SGC_FAIL_AT(error, "circuit.%zu", port + 1);
}

bool sgc_shell_port_filter(const sgc_model *model, size_t port, sgc_model **filter, sgc_error *error)
{
    *filter = NULL;
    if (names_a_circuit(model, port) ? make_circuit(model, port, filter, error)
                                     : make_poles(model, port, filter, error))
        return true;
    sgc_model_free(*filter);
    *filter = NULL;
    return false;
}

#include "2_files/recordings/layout.h"

#include "1_base/units.h"

#include <math.h>
#include <string.h>

/* Under mV, 100m may be 100 mV or 0.1 mV; under h, 5m may be minutes. */
static bool takes_prefix(const char *unit)
{
    char first[3] = {*unit};
    if ((*unit & 0xE0) == 0xC0)
        first[1] = unit[1];
    bool prefixed = sgc_prefix_size(first) > 0 && unit[strlen(first)];
    return *unit && !prefixed && sgc_seconds_in(unit) <= 1;
}

static bool scale(double factor, double *value, sgc_error *error)
{
    /* Dividing by 1000 is exact where multiplying by 0.001 is not. */
    *value = factor < 1 ? *value / round(1 / factor) : *value * factor;
    return isfinite(*value) || SGC_FAIL(error, "a number is too large");
}

bool sgc_layout_apply_prefix(sgc_layout *layout, size_t index, const char *letter, double *value, sgc_error *error)
{
    sgc_column *column = &layout->columns[index];
    const char *unit = column->unit.text, *cell = sgc_cell(&layout->rows->cells, index);
    double factor;
    if (layout->hints->prefixes || *value == 0)
        return scale(sgc_prefix_size(letter), value, error);
    if (*letter == 'm' && *unit && sgc_unit_factor("m", unit, &factor, error))
        return scale(factor, value, error);
    if (*unit ? !takes_prefix(unit) : !column->mixed_scales)
        return SGC_FAIL(
            error,
            "\"%.60s\" in column %zu is ambiguous: its %s may be an SI prefix or a unit; `hints` prefixes=yes "
            "takes it as a prefix%s%s, and `hints` %s",
            cell, index + 1, letter, *unit ? " to " : "", unit,
            *letter == 'm' && !*unit ? "prefixes=no as metres" : "skip=COLUMN leaves a column out");
    if (!*unit && !column->told)
        sgc_note(&layout->notes, "the %s of \"%.60s\" and its like in column %zu were taken as SI prefixes.", letter,
                 cell, index + 1);
    column->told = true;
    return scale(sgc_prefix_size(letter), value, error);
}

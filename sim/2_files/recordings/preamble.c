#include "2_files/recordings/layout.h"

#include "1_base/names.h"
#include "1_base/units.h"
#include "2_files/text/decimal.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

/* Some files have their settings in columns beside the first samples. So many rows are searched for them. */
enum { ROWS_BESIDE = 64 };

static const char interval_keys[] = "increment|x increment|xincrement|xinc|xincr|tinc|dt|delta_x|delta x|delta t|"
                                    "delta_t|interval|sample interval|sampling interval|sample period|"
                                    "sampling period|time step|time interval|hresolution|abtastintervall|intervall";
static const char rate_keys[] = "rate|fs|sample rate|samplerate|sample_rate|sampling rate|samplingrate|scan rate|"
                                "sampling frequency|sample frequency|abtastrate|abtastfrequenz";

bool sgc_names_setting(const char *cell)
{
    return sgc_is_one_of(cell, interval_keys) || sgc_is_one_of(cell, rate_keys) || sgc_same_name(cell, "record length");
}

/* A setting, written "KEY: VALUE" or "KEY=VALUE" in one cell, or across cells as KEY, VALUE and perhaps UNIT. */
typedef struct {
    char key[96], value[96];
    sgc_unit_text unit;
} preamble_setting;

static preamble_setting setting_at(const sgc_cells *cells, size_t index)
{
    preamble_setting found;
    const char *cell = sgc_cell(cells, index);
    size_t length = strcspn(cell, ":=");
    bool joined = cell[length] && cell[length + 1];
    const char *value = joined ? cell + length + 1 : sgc_cell(cells, index + 1);
    const char *colon = strrchr(value, ':'), *next = sgc_cell(cells, index + 2 - joined);
    value = colon ? colon + 1 : value; /* "CH1:1e-6" */
    snprintf(found.key, sizeof found.key, "%.*s", (int)length, cell);
    snprintf(found.value, sizeof found.value, "%s", value + strspn(value, " \t"));
    found.unit = sgc_label_cut_unit(sgc_trim(found.key));
    if (!*found.unit.text && sgc_unit_symbol(next))
        found.unit = sgc_unit_of_cell(next);
    return found;
}

static char separator_in(const char *text)
{
    if (strchr(text, '\t'))
        return '\t';
    if (strchr(text, ';'))
        return ';';
    return strpbrk(text, ":=") ? SGC_ONE_COLUMN : ',';
}

static const sgc_cells *settings_of(sgc_rows *rows, size_t row)
{
    const char *text = rows->kept[row].text, *comment = sgc_comment_text(text, rows->separator);
    char separator = rows->separator;
    if (separator == ' ' || separator == SGC_ONE_COLUMN || separator == SGC_KEYS)
        separator = separator_in(text);
    return sgc_rows_split(rows, comment ? comment : text, separator);
}

/* Samples a second are hertz. */
static sgc_unit_text as_hertz(sgc_unit_text unit)
{
    static const char *const endings[] = {"samples/s", "sa/s", "s/s", "sps", "1/s"};
    for (size_t i = 0; i < SGC_COUNT(endings); i++) {
        if (sgc_has_ending(unit.text, endings[i])) {
            memcpy(unit.text + strlen(unit.text) - strlen(endings[i]), "Hz", 3);
            break;
        }
    }
    return unit;
}

static double interval_of(const sgc_layout *layout, const preamble_setting *given, bool rate)
{
    unsigned marks = sgc_cell_marks(given->value);
    bool comma = marks == SGC_WITH_COMMA || (marks != SGC_WITH_POINT && layout->mark == ',');
    double value, factor;
    const char *rest = sgc_scan_decimal(given->value, comma ? ',' : '.', &value);
    if (!rest || (!layout->mark && marks == SGC_WITH_EITHER && strchr(given->value, ',')))
        return 0;
    sgc_unit_text unit = as_hertz(*rest ? sgc_unit_of_cell(rest) : given->unit);
    sgc_error ignored;
    if (sgc_unit_factor(unit.text, rate ? "Hz" : "s", &factor, &ignored))
        return rate ? 1 / (value * factor) : value * factor;
    if (sgc_unit_factor(unit.text, rate ? "s" : "Hz", &factor, &ignored))
        return rate ? value * factor : 1 / (value * factor);
    return 0;
}

static size_t end_of_settings(const sgc_layout *layout)
{
    size_t end = layout->first_row + (layout->key > 0 && layout->names_row == SGC_NONE ? ROWS_BESIDE : 0);
    return end < layout->rows->kept_count ? end : layout->rows->kept_count;
}

/* In the header of a column without values, the value stands under its key. */
static preamble_setting setting_in_header(sgc_layout *layout, size_t index)
{
    preamble_setting found = setting_at(settings_of(layout->rows, layout->names_row), index);
    if (layout->units_row != SGC_NONE && !strpbrk(sgc_cell(&layout->rows->cells, index), ":="))
        snprintf(found.value, sizeof found.value, "%s",
                 sgc_cell(sgc_rows_peek(layout->rows, layout->units_row), index));
    return found;
}

bool sgc_layout_stated_interval(sgc_layout *layout, double *interval_s, sgc_error *error)
{
    *interval_s = 0;
    for (size_t row = 0; row < end_of_settings(layout); row++) {
        bool header = row == layout->names_row;
        size_t count = settings_of(layout->rows, row)->count;
        for (size_t i = header ? layout->value_width : 0; i < count; i++) {
            preamble_setting each = header ? setting_in_header(layout, i) : setting_at(&layout->rows->cells, i);
            bool rate = sgc_is_one_of(each.key, rate_keys);
            if ((!rate && !sgc_is_one_of(each.key, interval_keys)) || !strpbrk(each.value, "0123456789"))
                continue;
            *interval_s = interval_of(layout, &each, rate);
            if (*interval_s > 0 && isfinite(*interval_s))
                return true;
            sgc_error_set(error,
                          "%s \"%s\" gives no clear time between rows; give it as in `hints` interval=1ms, or give "
                          "`hints` time=none",
                          each.key, each.value);
            return sgc_rows_locate(layout->rows, layout->rows->kept[row].line, error);
        }
    }
    return true;
}

/* A stated unit outranks the brackets of "Drive (Filtered)", which then belong to the name. */
static void state_unit(sgc_layout *layout, size_t index, const char *cell)
{
    sgc_column *column = &layout->columns[index];
    const char *colon = strrchr(cell, ':'), *spelling = colon ? colon + 1 : cell;
    sgc_unit_text unit = sgc_unit_of_cell(spelling);
    if (column->role != SGC_COLUMN_CHANNEL || !*unit.text || strcmp(unit.text, column->unit.text) == 0)
        return;
    bool bracketed =
        column->label && layout->units_row == SGC_NONE && strpbrk(column->label + strlen(column->name), "([");
    bool known = sgc_unit_symbol(spelling) != NULL, rival = sgc_unit_symbol(column->unit.text) != NULL;
    if (*column->unit.text ? !bracketed || (rival && !known) : !known)
        return;
    if (rival)
        sgc_note(&layout->notes, "column %zu is in %s, as the header states, and not in the %s of its name.", index + 1,
                 unit.text, column->unit.text);
    if (bracketed)
        memcpy(column->name, column->label, strlen(column->label) + 1);
    column->unit = unit;
}

/* Above the samples a unit stands in its channel's column. Beside them it is that of the next channel. */
void sgc_layout_take_stated_units(sgc_layout *layout)
{
    for (size_t row = 0; row < end_of_settings(layout); row++) {
        const sgc_cells *cells = settings_of(layout->rows, row);
        for (size_t i = 0; i < cells->count; i++) {
            if (!sgc_is_one_of(cells->text[i],
                               "vertical units|vertical unit|y_unit_label|y unit|y units|vunit|unit|units|einheit"))
                continue;
            bool beside = row >= layout->first_row;
            for (size_t at = i + 1; at < layout->width; at++) {
                state_unit(layout, at, sgc_cell(cells, beside ? i + 1 : at));
                if (beside && layout->columns[at].role == SGC_COLUMN_CHANNEL)
                    break;
            }
        }
    }
}

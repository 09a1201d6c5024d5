#include "2_files/recordings/layout.h"

#include "1_base/number.h"

#include <string.h>

enum { MOST_LISTED = 8 };

static void describe_format(const sgc_layout *layout, sgc_error *text)
{
    static const char separators[] = {',', ';', '\t', ' ', '|', SGC_KEYS, SGC_ONE_COLUMN};
    static const char *const words[] = {
        "commas between cells", "semicolons between cells", "tabs between cells", "spaces between cells",
        "bars between cells",   "a name before each value", "one column"};
    const sgc_rows *rows = layout->rows;
    sgc_error_set(text, "Format    %s text, %s%s", sgc_lines_encoding(rows->lines),
                  words[strchr(separators, rows->separator) - separators], rows->quoted ? ", rows in quotes" : "");
    if (layout->mark)
        sgc_error_append(text, ", decimal %s", layout->mark == ',' ? "commas" : "points");
    if (rows->radix)
        sgc_error_append(text, ", words of radix %u", rows->radix);
    if (layout->hints->bits)
        sgc_error_append(text, ", two's complement of %u bits", layout->hints->bits);
    sgc_error_append(text, "\nLines     ");
    if (layout->names_row == SGC_NONE)
        sgc_error_append(text, "no header, ");
    else
        sgc_error_append(text, "names on %llu, ", (unsigned long long)rows->kept[layout->names_row].line);
    if (layout->units_row != SGC_NONE)
        sgc_error_append(text, "units on %llu, ", (unsigned long long)rows->kept[layout->units_row].line);
    sgc_error_append(text, "samples from %llu\n", (unsigned long long)rows->kept[layout->first_row].line);
}

static void describe_time(const sgc_time_source *time, sgc_error *text)
{
    sgc_error_append(text, "Time      ");
    if (time->unit_s == 0)
        sgc_error_append(text, "none; each row is one tick");
    else if (time->prefixed)
        sgc_error_append(text, "the prefix of each line");
    else if (time->number != SGC_NONE)
        sgc_error_append(text, "column %zu, in units of %s s", time->number + 1, SGC_NUMBER(time->unit_s));
    else if (time->date == SGC_NONE && time->clock == SGC_NONE)
        sgc_error_append(text, "a stated interval of %s s", SGC_NUMBER(time->unit_s));
    if (time->date != SGC_NONE)
        sgc_error_append(text, "the date in column %zu%s", time->date + 1, time->clock != SGC_NONE ? ", " : "");
    if (time->clock != SGC_NONE)
        sgc_error_append(text, "the clock in column %zu", time->clock + 1);
    if (time->fraction != SGC_NONE)
        sgc_error_append(text, ", parts of a second in column %zu", time->fraction + 1);
    sgc_error_append(text, "\n");
}

void sgc_layout_describe(const sgc_layout *layout, sgc_error *text)
{
    static const char *const roles[] = {
        [SGC_COLUMN_EMPTY] = "empty",      [SGC_COLUMN_TEXT] = "text",       [SGC_COLUMN_UNIT] = "units",
        [SGC_COLUMN_SETTING] = "settings", [SGC_COLUMN_SKIPPED] = "skipped", [SGC_COLUMN_COUNTER] = "a counter",
        [SGC_COLUMN_TIME] = "another time"};
    const sgc_time_source *time = &layout->time;
    describe_format(layout, text);
    describe_time(time, text);
    size_t listed = 0;
    for (size_t i = 0; i < layout->width; i++) {
        sgc_column_role role = layout->columns[i].role;
        if (role == SGC_COLUMN_CHANNEL || i == time->number || i == time->date || i == time->clock ||
            i == time->fraction)
            continue;
        if (listed++ < MOST_LISTED)
            sgc_error_append(text, "%s%zu (%s)", listed > 1 ? ", " : "Others    column ", i + 1, roles[role]);
    }
    if (listed)
        sgc_error_append(text, "%s\n", listed > MOST_LISTED ? ", ..." : "");
}

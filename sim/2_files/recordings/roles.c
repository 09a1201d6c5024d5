#include "2_files/recordings/layout.h"

#include "1_base/names.h"
#include "1_base/number.h"
#include "2_files/recordings/stamp.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

static const char *name_of(const sgc_column *column)
{
    return column->name ? column->name : "";
}

static bool fail_at_header(const sgc_layout *layout, sgc_error *error)
{
    size_t row = layout->names_row != SGC_NONE ? layout->names_row : layout->first_row;
    return sgc_rows_locate(layout->rows, layout->rows->kept[row].line, error);
}

static sgc_column_role role_by_content(const sgc_layout *layout, size_t index)
{
    const sgc_column *column = &layout->columns[index];
    const size_t *kinds = column->kinds;
    size_t numbers = kinds[SGC_CELL_NUMBER], filled = layout->row_count - kinds[SGC_CELL_EMPTY];
    if (!filled)
        return SGC_COLUMN_EMPTY;
    if (sgc_names_port(name_of(column)))
        return SGC_COLUMN_CHANNEL;
    if (!column->name && index && layout->columns[index - 1].role == SGC_COLUMN_TEXT &&
        (!layout->typical[index] || layout->columns[index - 1].names_settings))
        return SGC_COLUMN_SETTING;
    if (kinds[SGC_CELL_STAMP] && 2 * kinds[SGC_CELL_STAMP] >= filled)
        return SGC_COLUMN_TIME;
    if (sgc_is_one_of(name_of(column), "comment|comments|note|notes|remark|remarks|kommentar|bemerkung"))
        return SGC_COLUMN_TEXT;
    bool measured = sgc_unit_symbol(column->unit.text) && !column->unit_in_cells;
    bool numeric = (numbers || measured || column->nans) && numbers + kinds[SGC_CELL_BROKEN] >= kinds[SGC_CELL_TEXT];
    return numeric || (numbers && (measured || layout->typical[index])) ? SGC_COLUMN_CHANNEL : SGC_COLUMN_TEXT;
}

/* A column of units belongs to the numbers before it. */
static void take_units_from(sgc_layout *layout, size_t index)
{
    sgc_column *units = &layout->columns[index], *numbers = units - 1;
    bool headed = !*name_of(units) || sgc_is_one_of(units->name, "unit|units|einheit|unité");
    if (!headed || units->role != SGC_COLUMN_TEXT || numbers->role != SGC_COLUMN_CHANNEL || !*units->first_unit.text ||
        2 * units->unit_symbols <= layout->row_count || numbers->unit_in_cells)
        return;
    units->role = SGC_COLUMN_UNIT;
    numbers->unit_in_next = true;
    if (!*numbers->unit.text)
        numbers->unit = units->first_unit;
}

/* By name, or else by number among all the file's columns. */
static bool find_column(const sgc_layout *layout, const char *hint, const char *name, size_t *index, sgc_error *error)
{
    for (*index = 0; *index < layout->width; ++*index) {
        const sgc_column *column = &layout->columns[*index];
        if (column->name && (sgc_same_label(column->name, name) || sgc_same_label(column->label, name)))
            return true;
    }
    int64_t number;
    if (sgc_parse_integer(name, 1, (int64_t)layout->width, &number, error)) {
        *index = (size_t)number - 1;
        return true;
    }
    sgc_error_set(error, "`hints` %s: no column \"%.200s\"; give a name from the header, or a number from 1 to %zu",
                  hint, name, layout->width);
    return fail_at_header(layout, error);
}

static size_t next_with_role(const sgc_layout *layout, size_t from, sgc_column_role role)
{
    while (from < layout->width && layout->columns[from].role != role)
        from++;
    return from < layout->width ? from : SGC_NONE;
}

static bool is_last_channel(const sgc_layout *layout, size_t index)
{
    return next_with_role(layout, 0, SGC_COLUMN_CHANNEL) == index &&
           next_with_role(layout, index + 1, SGC_COLUMN_CHANNEL) == SGC_NONE;
}

/* Counters stand before the channels. */
static void mark_counters(sgc_layout *layout)
{
    for (size_t i = 0; i < layout->width; i++) {
        sgc_column *column = &layout->columns[i];
        if (column->role != SGC_COLUMN_CHANNEL || !column->name)
            continue;
        bool declared = sgc_is_one_of(column->unit.text, "sequence|rn");
        bool counts = sgc_names_counter(column->name) && !*column->unit.text && !column->fractional &&
                      column->rises + 1 == column->kinds[SGC_CELL_NUMBER];
        if (!(declared || counts) || is_last_channel(layout, i))
            return;
        column->role = SGC_COLUMN_COUNTER;
    }
}

/* Such as "Time (ms) - Plot 0" or "TimeUs". */
static bool starts_as_time(const char *name)
{
    char start[5];
    snprintf(start, sizeof start, "%.4s", name);
    return sgc_is_one_of(start, "time|zeit");
}

/* The first later word of such a name that is a unit of time, in seconds; 0 if there is none. */
static double unit_within(const char *name)
{
    static const char breaks[] = " _-./()[],:";
    for (size_t length; *(name += strspn(name, breaks)); name += length) {
        char word[24];
        length = strcspn(name, breaks);
        snprintf(word, sizeof word, "%.*s", (int)length, name);
        const char *symbol = sgc_unit_symbol(word);
        if (symbol && sgc_seconds_in(symbol) > 0)
            return sgc_seconds_in(symbol);
    }
    return 0;
}

/* A capital T is a temperature unless it comes first and rises. */
static bool is_headed_as_time(const sgc_column *column, bool first)
{
    const char *name = name_of(column), *unit = column->unit.text;
    if (sgc_seconds_in(unit) > 0)
        return first || sgc_names_time(name) || (starts_as_time(name) && column->rises && !column->falls);
    if (sgc_same_name(name, "t"))
        return !*unit && (*name == 't' || (first && column->rises && column->rises >= 9 * column->falls));
    if (first && starts_as_time(name) && !*unit && column->rises && column->rises >= 9 * column->falls)
        return true;
    return sgc_names_time(name) ||
           (first && name[0] && (name[1] || *name == 's') && sgc_seconds_in(sgc_unit_of_cell(name).text) > 0);
}

static size_t headed_time(const sgc_layout *layout)
{
    size_t first = next_with_role(layout, 0, SGC_COLUMN_CHANNEL);
    bool stamped = next_with_role(layout, 0, SGC_COLUMN_TIME) != SGC_NONE;
    for (size_t i = first; i != SGC_NONE; i = next_with_role(layout, i + 1, SGC_COLUMN_CHANNEL)) {
        const sgc_column *column = &layout->columns[i];
        if (is_headed_as_time(column, i == first && !stamped) && !(stamped && column->falls))
            return i;
    }
    return SGC_NONE;
}

/* With time=named, only a heading or a clock makes a column the time. */
static bool wants_named_time(const sgc_hints *hints)
{
    return hints->time && sgc_same_name(hints->time, "named");
}

static size_t guessed_time(sgc_layout *layout)
{
    if (wants_named_time(layout->hints))
        return SGC_NONE;
    size_t first = next_with_role(layout, 0, SGC_COLUMN_CHANNEL);
    if (first == SGC_NONE || is_last_channel(layout, first) || layout->indented)
        return SGC_NONE;
    const sgc_column *column = &layout->columns[first];
    if (layout->rows->radix && !column->fractional)
        return SGC_NONE; /* it holds words too */
    size_t steps = column->kinds[SGC_CELL_NUMBER] - 1;
    if (*name_of(column) || *column->unit.text || !column->rises || 10 * column->rises < 9 * steps) {
        if (!column->name)
            sgc_note(
                &layout->notes,
                "column %zu has no name and does not rise, so it is a channel; `hints` time=%zu makes it the time.",
                first + 1, first + 1);
        return SGC_NONE;
    }
    if (!layout->columns[0].names_settings)
        sgc_note(&layout->notes,
                 "column %zu has no name and rises, so it was taken as the time; `hints` time=none makes it a channel.",
                 first + 1);
    return first;
}

/* Instruments that save each channel with its own time repeat the column, and the settings before it. */
static void mark_repeated_times(sgc_layout *layout, size_t time)
{
    const sgc_column *model = &layout->columns[time];
    for (size_t i = time + 2; i + 1 < layout->width; i++) {
        sgc_column *column = &layout->columns[i];
        bool same = model->name ? sgc_same_label(model->label, column->label)
                                : layout->key > 0 || (layout->width % 2 == 0 && i % 2 == 0 && model->fractional);
        if (same && column->role == SGC_COLUMN_CHANNEL && column->last == model->last && column->rises == model->rises)
            column->role = SGC_COLUMN_TIME;
    }
}

static bool use_number(sgc_layout *layout, size_t index, sgc_error *error)
{
    sgc_column *column = &layout->columns[index];
    const char *unit = column->unit.text;
    double unit_s = layout->hints->time_unit_s;
    if (unit_s == 0)
        unit_s = sgc_seconds_in(*unit ? unit : sgc_unit_of_cell(name_of(column)).text);
    if (unit_s == 0 && !*unit && starts_as_time(name_of(column))) {
        unit_s = unit_within(column->name + 4);
        if (unit_s == 0 && !sgc_names_time(column->name))
            sgc_note(&layout->notes,
                     "column %zu was taken as the time in seconds; `hints` time_unit=ms gives another unit.",
                     index + 1);
    }
    /* As seconds since 1970, 1e11 lies beyond the year 5000. */
    if (unit_s == 0 && (*unit || fabs(column->last) >= 1e11)) {
        sgc_error_set(error,
                      "the time in column %zu (%s%s%s) has no clear unit; give it as in `hints` time_unit=ms, or give "
                      "`hints` time=none",
                      index + 1, SGC_NUMBER(column->last), *unit ? " " : "", unit);
        return fail_at_header(layout, error);
    }
    column->role = SGC_COLUMN_TIME;
    layout->time.number = index;
    layout->time.unit_s = unit_s == 0 ? 1 : unit_s;
    mark_repeated_times(layout, index);
    return true;
}

/* Any date among the first rows that exists in one order only settles that of all. */
static void survey_stamps(sgc_layout *layout)
{
    sgc_time_source *time = &layout->time;
    bool two_fields = false;
    for (size_t row = layout->first_row; row < layout->rows->kept_count; row++) {
        sgc_stamp stamp;
        const char *cell =
            sgc_cell(sgc_rows_peek(layout->rows, row), time->date != SGC_NONE ? time->date : time->clock);
        if (!sgc_stamp_parse(cell, false, &stamp))
            continue;
        two_fields = two_fields || stamp.two_fields;
        if (time->orders == SGC_USUAL_ORDERS)
            time->orders = stamp.orders & SGC_USUAL_ORDERS ? stamp.orders & SGC_USUAL_ORDERS : stamp.orders;
    }
    const char *unit = time->clock != SGC_NONE ? layout->columns[time->clock].unit.text : "";
    time->minutes_first = layout->hints->time_unit_s == 1 || sgc_is_one_of(unit, "mm:ss|m:s|min:s|min:sec");
    if (two_fields && !time->minutes_first && layout->hints->time_unit_s == 0 && !strpbrk(unit, "hH"))
        sgc_note(
            &layout->notes,
            "times such as 12:30 were taken as hours and minutes; `hints` time_unit=s makes them minutes and seconds.");
}

/* How many units make a second, in a column of this name behind a clock; 0 if it is no part of the time. */
static double parts_of_second(const char *name)
{
    if (sgc_is_one_of(name, "fraction|fractional seconds|subseconds"))
        return 1;
    const char *symbol = sgc_same_name(name, "millitm") ? "ms" : sgc_unit_symbol(name);
    return symbol && sgc_is_one_of(symbol, "ms|µs|ns") ? round(1 / sgc_seconds_in(symbol)) : 0;
}

static void use_stamps(sgc_layout *layout, size_t first)
{
    sgc_time_source *time = &layout->time;
    const sgc_column *column = &layout->columns[first];
    *(column->dates ? &time->date : &time->clock) = first;
    size_t last = first;
    for (size_t i = 0; !(column->dates && column->clocks) && i < layout->width; i++) {
        const sgc_column *other = &layout->columns[i];
        size_t *missing = column->dates ? &time->clock : &time->date;
        if (other->role == SGC_COLUMN_TIME && *missing == SGC_NONE &&
            (column->dates ? !other->dates : !other->clocks)) {
            *missing = i;
            last = i > last ? i : last;
        }
    }
    sgc_column *next = last + 1 < layout->width ? &layout->columns[last + 1] : NULL;
    time->parts = next && next->role == SGC_COLUMN_CHANNEL ? parts_of_second(name_of(next)) : 0;
    if (next && time->parts > 0 && next->last < time->parts) {
        time->fraction = last + 1;
        next->role = SGC_COLUMN_TIME;
    }
    time->unit_s = 1;
    time->order_given = layout->hints->orders != 0;
    survey_stamps(layout);
}

/* A counter, where there is one, keeps the time right across missing rows. */
static void use_interval(sgc_layout *layout, double interval_s)
{
    layout->time.number = next_with_role(layout, 0, SGC_COLUMN_COUNTER);
    layout->time.unit_s = interval_s;
}

static bool use_given_time(sgc_layout *layout, sgc_error *error)
{
    size_t index;
    if (!find_column(layout, "time", layout->hints->time, &index, error))
        return false;
    if (layout->columns[index].role != SGC_COLUMN_TIME)
        return use_number(layout, index, error);
    use_stamps(layout, index);
    return true;
}

/* With a stated interval, an unnamed first column is a counter if it rises in whole steps. */
static bool use_unnamed(sgc_layout *layout, sgc_error *error)
{
    double interval_s;
    if (!sgc_layout_stated_interval(layout, &interval_s, error))
        return false;
    size_t index = guessed_time(layout);
    if (index != SGC_NONE && (interval_s == 0 || layout->columns[index].fractional || interval_s == floor(interval_s)))
        return use_number(layout, index, error);
    if (index != SGC_NONE)
        layout->columns[index].role = SGC_COLUMN_COUNTER;
    if (interval_s > 0)
        use_interval(layout, interval_s);
    return true;
}

/* A spreadsheet saves a date without a format as its number of days. */
static bool check_no_day_numbers(const sgc_layout *layout, sgc_error *error)
{
    for (size_t i = 0; i < layout->width; i++) {
        const sgc_column *column = &layout->columns[i];
        if (column->role == SGC_COLUMN_CHANNEL && sgc_is_one_of(name_of(column), "date|datum")) {
            sgc_error_set(error,
                          "column %zu holds its dates as numbers; if they count days give `hints` 'time=%zu "
                          "time_unit=d', or else `hints` skip=%zu",
                          i + 1, i + 1, i + 1);
            return fail_at_header(layout, error);
        }
    }
    return true;
}

/* Passing over such a column would leave the rows without their time, or a clock without its date. */
static bool check_no_odd_stamps(const sgc_layout *layout, sgc_error *error)
{
    const sgc_time_source *time = &layout->time;
    for (size_t i = 0; time->date == SGC_NONE && time->number == SGC_NONE && i < layout->width; i++) {
        const sgc_column *column = &layout->columns[i];
        bool clocks = time->unit_s == 0 && 2 * column->odd_clocks > layout->row_count;
        bool dates = time->clock != SGC_NONE && sgc_is_one_of(name_of(column), "date|datum");
        if (column->role == SGC_COLUMN_TEXT && (clocks || dates)) {
            sgc_error_set(error,
                          "\"%.60s\" in column %zu is not a date or time in a known form; `hints` skip=%zu leaves the "
                          "column out, and `hints` interval=1s gives the time between rows",
                          sgc_cell(sgc_rows_peek(layout->rows, layout->first_row), i), i + 1, i + 1);
            return sgc_rows_locate(layout->rows, layout->rows->kept[layout->first_row].line, error);
        }
    }
    return true;
}

static bool use_prefixes(sgc_layout *layout)
{
    layout->time.prefixed = *layout->rows->kept[layout->first_row].prefix.stamp != '\0';
    layout->time.order_given = layout->hints->orders != 0;
    layout->time.unit_s = layout->time.prefixed;
    return layout->time.prefixed;
}

static bool choose_time(sgc_layout *layout, sgc_error *error)
{
    const sgc_hints *hints = layout->hints;
    if (hints->no_time)
        return true;
    if (hints->time && !wants_named_time(hints))
        return use_given_time(layout, error);
    if (!check_no_day_numbers(layout, error))
        return false;
    size_t number = headed_time(layout), stamp = next_with_role(layout, 0, SGC_COLUMN_TIME);
    if (hints->interval_s > 0) {
        if (number != SGC_NONE)
            layout->columns[number].role = SGC_COLUMN_TIME;
        use_interval(layout, hints->interval_s);
        return true;
    }
    if (number != SGC_NONE)
        return use_number(layout, number, error);
    if (stamp != SGC_NONE) {
        use_stamps(layout, stamp);
        return check_no_odd_stamps(layout, error);
    }
    if (use_prefixes(layout))
        return true;
    for (size_t i = 0; i < layout->width; i++)
        if (layout->columns[i].role == SGC_COLUMN_TEXT && sgc_names_time(name_of(&layout->columns[i])))
            return use_number(layout, i, error); /* its first cell is then refused with its line */
    return use_unnamed(layout, error) && check_no_odd_stamps(layout, error);
}

/* A header in capitals is far likelier than megavolts. */
static void mend_capital_units(sgc_layout *layout)
{
    for (size_t i = 0; i < layout->width; i++) {
        sgc_column *column = &layout->columns[i];
        if (strcmp(column->unit.text, "MV") != 0 || column->unit_in_cells || column->unit_in_next)
            continue;
        column->unit = sgc_unit_of_cell("mV");
        sgc_note(&layout->notes, "the unit MV of column %zu was taken as millivolts.", i + 1);
    }
}

static void note_lost_numbers(sgc_layout *layout)
{
    for (size_t i = 0; i < layout->width; i++) {
        const sgc_column *column = &layout->columns[i];
        size_t numbers = column->kinds[SGC_CELL_NUMBER] + column->numerals;
        bool text = column->role == SGC_COLUMN_TEXT ||
                    (column->role == SGC_COLUMN_SETTING && !layout->indented && !layout->columns[0].names_settings);
        if (text && numbers && 2 * numbers >= layout->row_count)
            sgc_note(&layout->notes, "column %zu was left out as text, though it holds numbers, as in \"%.60s\".",
                     i + 1, sgc_cell(sgc_rows_peek(layout->rows, layout->first_row), i));
        if (column->role == SGC_COLUMN_COUNTER && i != layout->time.number && *name_of(column) && !*column->unit.text)
            sgc_note(&layout->notes, "column %zu (%.60s) counts the rows, and is no channel.", i + 1, column->name);
    }
}

bool sgc_layout_assign_roles(sgc_layout *layout, sgc_error *error)
{
    const sgc_hints *hints = layout->hints;
    layout->time = (sgc_time_source){SGC_NONE, SGC_NONE, SGC_NONE, SGC_NONE,
                                     .orders = hints->orders ? hints->orders : SGC_USUAL_ORDERS};
    for (size_t i = 0; i < layout->width; i++)
        layout->columns[i].role = role_by_content(layout, i);
    for (size_t i = 0, index; i < hints->skipped_count; i++) {
        if (sgc_same_name(hints->skipped[i], "bad_rows"))
            layout->skips_bad_rows = true;
        else if (find_column(layout, "skip", hints->skipped[i], &index, error))
            layout->columns[index].role = SGC_COLUMN_SKIPPED;
        else
            return false;
    }
    for (size_t i = 1; i < layout->width; i++)
        take_units_from(layout, i);
    mark_counters(layout);
    if (!choose_time(layout, error))
        return false;
    mark_counters(layout);
    sgc_layout_take_stated_units(layout);
    mend_capital_units(layout);
    note_lost_numbers(layout);
    size_t channels = 0;
    for (size_t i = 0; i < layout->width; i++)
        channels += layout->columns[i].role == SGC_COLUMN_CHANNEL;
    if (channels > SGC_MOST_CHANNELS)
        sgc_error_set(error, "%zu channels; the limit is 1,024", channels);
    if (!channels)
        sgc_error_set(error,
                      "no column of values beside the time; `hints` time=none makes a column of numbers a channel");
    return (channels && channels <= SGC_MOST_CHANNELS) || fail_at_header(layout, error);
}

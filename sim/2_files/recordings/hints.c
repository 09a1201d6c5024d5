#include "2_files/recordings/hints.h"

#include "1_base/error.h"
#include "1_base/names.h"
#include "1_base/number.h"
#include "1_base/units.h"
#include "2_files/recordings/labels.h"
#include "2_files/recordings/words.h"

#include <stdlib.h>
#include <string.h>

static bool take_separator(sgc_hints *hints, const char *value, sgc_error *error)
{
    static const char *const names[] = {"comma", "semicolon", "tab", "space", "bar"};
    size_t index;
    bool found = sgc_find_name(SGC_NAMES(names, SGC_COUNT(names)), "separator", value, &index, error);
    hints->separator = ",;\t |"[index];
    return found;
}

static bool take_decimal(sgc_hints *hints, const char *value, sgc_error *error)
{
    static const char *const names[] = {"point", "comma"};
    size_t index;
    bool found = sgc_find_name(SGC_NAMES(names, SGC_COUNT(names)), "decimal mark", value, &index, error);
    hints->mark = ".,"[index];
    return found;
}

static bool take_date(sgc_hints *hints, const char *value, sgc_error *error)
{
    static const char *const names[] = {"dmy", "mdy", "ymd"};
    size_t index;
    bool found = sgc_find_name(SGC_NAMES(names, SGC_COUNT(names)), "order", value, &index, error);
    hints->orders = 1U << index;
    return found;
}

static bool take_header(sgc_hints *hints, const char *value, sgc_error *error)
{
    int64_t line = 0;
    hints->no_header = sgc_same_name(value, "none");
    bool taken = hints->no_header || sgc_parse_integer(value, 1, INT32_MAX, &line, error);
    hints->header_line = (uint64_t)line;
    return taken;
}

static bool take_time(sgc_hints *hints, const char *value, sgc_error *error)
{
    (void)error;
    hints->no_time = sgc_same_name(value, "none");
    hints->time = hints->no_time ? NULL : value;
    return true;
}

static bool take_time_unit(sgc_hints *hints, const char *value, sgc_error *error)
{
    hints->time_unit_s = sgc_seconds_in(sgc_unit_of_cell(value).text);
    return hints->time_unit_s > 0 || SGC_FAIL(error, "\"%.60s\" is none of ns, us, ms, s, min, h and d", value);
}

static bool take_interval(sgc_hints *hints, const char *value, sgc_error *error)
{
    return sgc_parse_quantity(value, "s", &hints->interval_s, error) &&
           (hints->interval_s > 0 || SGC_FAIL(error, "must be above 0"));
}

static bool take_either(const char *first_name, const char *second_name, const char *value, bool *first, bool *second,
                        sgc_error *error)
{
    const char *const names[] = {first_name, second_name};
    size_t index;
    bool found = sgc_find_name(SGC_NAMES(names, SGC_COUNT(names)), "answer", value, &index, error);
    *first = found && index == 0;
    *second = found && index == 1;
    return found;
}

static bool take_prefixes(sgc_hints *hints, const char *value, sgc_error *error)
{
    return take_either("yes", "no", value, &hints->prefixes, &hints->no_prefixes, error);
}

static bool take_samples(sgc_hints *hints, const char *value, sgc_error *error)
{
    return take_either("rows", "columns", value, &hints->samples_in_rows, &hints->samples_in_columns, error);
}

static bool take_words(sgc_hints *hints, const char *value, sgc_error *error)
{
    return take_either("sequence", "columns", value, &hints->words_in_sequence, &hints->words_in_columns, error);
}

static bool take_type(sgc_hints *hints, const char *value, sgc_error *error)
{
    hints->type = sgc_number_type_named(value);
    return hints->type.bytes || SGC_FAIL(error, "\"%.60s\" is no type such as int16, uint32, q15 or float32", value);
}

static bool take_radix(sgc_hints *hints, const char *value, sgc_error *error)
{
    int64_t radix = 0;
    if (!sgc_parse_integer(value, 2, 16, &radix, error) || (radix != 2 && radix != 10 && radix != 16))
        return SGC_FAIL(error, "\"%.60s\" is none of 2, 10 and 16", value);
    hints->radix = (unsigned)radix;
    return true;
}

static bool take_bits(sgc_hints *hints, const char *value, sgc_error *error)
{
    int64_t bits = 0;
    bool taken = sgc_parse_integer(value, 2, SGC_MOST_WORD_BITS, &bits, error);
    hints->bits = (unsigned)bits;
    return taken;
}

static bool take_skip(sgc_hints *hints, const char *value, sgc_error *error)
{
    if (!sgc_grow(&hints->skipped, hints->skipped_count, sizeof value, error))
        return false;
    hints->skipped[hints->skipped_count++] = value;
    return true;
}

static bool take_pair(sgc_hints *hints, char *pair, sgc_error *error)
{
    static const struct {
        const char *key;
        bool (*take)(sgc_hints *hints, const char *value, sgc_error *error);
    } keys[] = {{"separator", take_separator}, {"decimal", take_decimal}, {"date", take_date},
                {"header", take_header},       {"time", take_time},       {"time_unit", take_time_unit},
                {"interval", take_interval},   {"skip", take_skip},       {"prefixes", take_prefixes},
                {"radix", take_radix},         {"bits", take_bits},       {"type", take_type},
                {"samples", take_samples},     {"words", take_words}};
    char *equals = strchr(pair, '=');
    if (!equals || !*sgc_trim(equals + 1))
        return SGC_FAIL(error, "`hints`: \"%.200s\" is not KEY=VALUE", pair);
    *equals = '\0';
    size_t index;
    if (!sgc_find_name(SGC_NAMES(keys, SGC_COUNT(keys)), "key", sgc_trim(pair), &index, error))
        return SGC_FAIL_AT(error, "`hints`");
    return keys[index].take(hints, sgc_trim(equals + 1), error) || SGC_FAIL_AT(error, "`hints` %s", keys[index].key);
}

/* A pair ends before the next word that holds "=". */
static char *end_of_pair(char *pair)
{
    char *first = strchr(pair, '=');
    for (char *next = first; next && (next = strchr(next + 1, '=')) != NULL;) {
        char *space = next;
        while (space > first && *space != ' ')
            space--;
        if (space > first)
            return space;
    }
    return NULL;
}

bool sgc_hints_parse(const char *text, sgc_hints *hints, sgc_error *error)
{
    *hints = (sgc_hints){.text = sgc_copy_text(text ? text : "", error)};
    if (!hints->text)
        return false;
    for (char *pair = sgc_trim(hints->text), *next; pair && *pair; pair = next) {
        next = end_of_pair(pair);
        if (next)
            *next++ = '\0';
        if (!take_pair(hints, pair, error))
            return false;
    }
    return true;
}

void sgc_hints_free(sgc_hints *hints)
{
    free(hints->text);
    free(hints->skipped);
}

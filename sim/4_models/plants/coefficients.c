#include "4_models/plants/coefficients.h"

#include "1_base/number.h"

#include <string.h>

#define SPACES " \t\r\n"
#define SEPARATORS SPACES ",;]"

static const char *skip_spaces(const char *text)
{
    return text + strspn(text, SPACES);
}

/* Returns what follows the number and its comma. */
static const char *read_number(const char *text, double *value, sgc_error *error)
{
    const char *end = sgc_scan_number(text, value);
    if (end && (!*end || strchr(SEPARATORS, *end))) {
        end = skip_spaces(end);
        return *end == ',' ? skip_spaces(end + 1) : end;
    }
    size_t length = strcspn(text, SEPARATORS);
    if (length)
        sgc_error_set(error, "\"%.*s\" is not a number", length < 40 ? (int)length : 40, text);
    else
        sgc_error_set(error, "a number is missing before \"%c\"", *text);
    return NULL;
}

/* Adds a row, and returns what follows it. */
static const char *read_row(const char *text, sgc_coefficients *read, sgc_error *error)
{
    size_t first = read->rows * read->columns, count = 0;
    for (; text && *text && *text != ';' && *text != ']'; count++) {
        if (first + count == SGC_COUNT(read->at)) {
            sgc_error_set(error, "too many numbers for the highest order, which is %d", SGC_MOST_ORDER);
            return NULL;
        }
        text = read_number(text, &read->at[first + count], error);
    }
    if (text && read->rows && count != read->columns) {
        sgc_error_set(error, "rows 1 and %zu differ in length: %zu and %zu", read->rows + 1, read->columns, count);
        return NULL;
    }
    read->rows++;
    read->columns = count;
    return text;
}

static bool read_rows(const char *text, sgc_coefficients *read, sgc_error *error)
{
    text = skip_spaces(text);
    bool bracketed = *text == '[';
    text = skip_spaces(text + bracketed);
    read->rows = read->columns = 0;
    while (*text && *text != ']') {
        text = read_row(text, read, error);
        if (!text)
            return false;
        text = skip_spaces(text + (*text == ';'));
    }
    if (bracketed != (*text == ']') || *skip_spaces(text + bracketed))
        return SGC_FAIL(error, "brackets must enclose all the numbers");
    return read->columns || SGC_FAIL(error, "there are no numbers");
}

bool sgc_coefficients_read(const sgc_model *model, size_t setting, sgc_coefficients *read, sgc_error *error)
{
    return read_rows(sgc_text(model, setting), read, error) || sgc_blame_setting(model, setting, error);
}

bool sgc_polynomial_read(const sgc_model *model, size_t setting, bool descending, size_t most_order,
                         sgc_coefficients *read, sgc_error *error)
{
    if (!sgc_coefficients_read(model, setting, read, error))
        return false;
    size_t first = 0;
    while (descending && first + 1 < read->columns && read->at[first] == 0)
        first++;
    read->columns -= first;
    memmove(read->at, &read->at[first], read->columns * sizeof *read->at);
    if (read->rows > 1)
        sgc_error_set(error, "a polynomial is one row of numbers");
    else if (read->columns > most_order + 1)
        sgc_error_set(error, "the order is %zu, and the limit is %zu", read->columns - 1, most_order);
    else
        return true;
    return sgc_blame_setting(model, setting, error);
}

static bool check_row_end(size_t count, size_t columns, sgc_error *error)
{
    return count % columns == 0 ||
           SGC_FAIL(error, "row %zu has %zu numbers, and needs %zu", count / columns + 1, count % columns, columns);
}

/* A line break ends no row, since NumPy breaks long ones. */
static bool read_pasted(const char *text, size_t columns, sgc_coefficients *read, sgc_error *error)
{
    size_t count = 0;
    long depth = 0;
    for (text = skip_spaces(text); text && *text && depth >= 0;) {
        if (strchr("[];", *text)) {
            if (!check_row_end(count, columns, error))
                return false;
            depth += (*text == '[') - (*text == ']');
            const char *next = skip_spaces(text + 1);
            text = *text == ']' && *next == ',' ? skip_spaces(next + 1) : next;
        } else if (count == SGC_COUNT(read->at)) {
            return SGC_FAIL(error, "there are over %zu numbers", count);
        } else {
            text = read_number(text, &read->at[count++], error);
        }
    }
    read->rows = count / columns;
    read->columns = columns;
    return text && (depth == 0 || SGC_FAIL(error, "the brackets do not match")) &&
           check_row_end(count, columns, error) && (count || SGC_FAIL(error, "there are no numbers"));
}

bool sgc_rows_read(const sgc_model *model, size_t setting, size_t columns, sgc_coefficients *read, sgc_error *error)
{
    return read_pasted(sgc_text(model, setting), columns, read, error) || sgc_blame_setting(model, setting, error);
}

bool sgc_check_proper(const sgc_model *model, size_t num, size_t above, size_t den, size_t below, double leading,
                      sgc_error *error)
{
    if (leading == 0) {
        sgc_error_set(error, "the denominator is zero");
        return sgc_blame_setting(model, den, error);
    }
    if (above <= below)
        return true;
    sgc_error_set(error, "improper: its order of %zu is above the %zu of den=%.80s", above, below,
                  sgc_text(model, den));
    return sgc_blame_setting(model, num, error);
}

void sgc_locate_setting(const sgc_model *model, size_t setting, sgc_error *error)
{
    enum { QUOTED = 80 };
    const sgc_value *value = &model->values[setting];
    if (value->typed)
        sgc_error_locate(error, "%.*s%s", QUOTED, value->typed, strlen(value->typed) > QUOTED ? "..." : "");
    else
        sgc_error_locate(error, "%s=%s (the default)", model->descriptor->info.settings[setting].name, value->text);
}

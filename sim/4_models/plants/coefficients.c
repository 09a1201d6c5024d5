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

void sgc_locate_setting(const sgc_model *model, size_t setting, sgc_error *error)
{
    enum { QUOTED = 80 };
    const sgc_value *value = &model->values[setting];
    if (value->typed)
        sgc_error_locate(error, "%.*s%s", QUOTED, value->typed, strlen(value->typed) > QUOTED ? "..." : "");
    else
        sgc_error_locate(error, "%s=%s (the default)", model->descriptor->info.settings[setting].name, value->text);
}

#include "2_files/text/pasted.h"

#include "1_base/number.h"
#include "2_files/text/lines.h"

#include <string.h>

#define LETTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_"
#define BLANKS " \t\r"

typedef struct {
    sgc_pasted *numbers;
    size_t row_start;
    int depth;     /* of brackets */
    double factor; /* that MATLAB prints above a matrix: "1.0e-03 *" */
} parser;

static void end_row(parser *p)
{
    sgc_pasted *numbers = p->numbers;
    size_t width = numbers->count - p->row_start;
    if (width && (!numbers->narrowest || width < numbers->narrowest))
        numbers->narrowest = width;
    if (width > numbers->widest)
        numbers->widest = width;
    p->row_start = numbers->count;
}

/* Each of these returns what follows the thing that it took, or NULL. */

static const char *refuse(const char *at, sgc_error *error)
{
    size_t length = strcspn(at, BLANKS "\n,;");
    sgc_error_set(error,
                  "\"%.*s\" is no number; give one real vector or matrix in full, as MATLAB's mat2str(x, 17) or "
                  "NumPy's x.tolist() prints it",
                  length < 40 ? (int)length : 40, at);
    return NULL;
}

/* "sos =" or "np.array(", before any number. */
static const char *take_name(const parser *p, const char *at, sgc_error *error)
{
    const char *end = at + strspn(at, LETTERS "0123456789."), *next = end + strspn(end, BLANKS);
    bool is_array = end - at >= 5 && strncmp(end - 5, "array", 5) == 0 && *next == '(';
    if (p->numbers->count || (*next != '=' && !is_array))
        return refuse(at, error);
    return is_array ? next : next + 1;
}

static const char *take_number(parser *p, const char *at, sgc_error *error)
{
    double value;
    const char *end = sgc_scan_number(at, &value);
    if (!end || !strchr(BLANKS "\n,;])}*#%", *end))
        return refuse(at, error);
    const char *next = end + strspn(end, BLANKS);
    if (*next == '*' && p->numbers->count == 0) {
        p->factor *= value;
        return next + 1;
    }
    if (p->numbers->count == SGC_MOST_PASTED) {
        sgc_error_set(error, "there are more than %d numbers", SGC_MOST_PASTED);
        return NULL;
    }
    p->numbers->values[p->numbers->count++] = p->factor * value;
    return end;
}

/* NumPy wraps a long row inside its two brackets, and MATLAB after three dots. */
static bool parse_line(parser *p, const char *at, sgc_error *error)
{
    while (at && !strchr("\n#%", *at)) {
        if (strncmp(at, "...", 3) == 0 && strchr("\n", at[3 + strspn(at + 3, BLANKS)]))
            return true;
        if (strchr(BLANKS ",;[({])}", *at)) {
            p->depth += (strchr("[({", *at) != NULL) - (strchr("])}", *at) != NULL);
            if (strchr(";])}", *at))
                end_row(p);
            at++;
        } else {
            at = strchr(LETTERS, *at) ? take_name(p, at, error) : take_number(p, at, error);
        }
    }
    if (p->depth < 2)
        end_row(p);
    return at != NULL;
}

static bool parse_text(parser *p, const char *text, sgc_error *error)
{
    for (const char *line = text;; line++) {
        if (!parse_line(p, line, error))
            return false;
        line = strchr(line, '\n');
        if (!line)
            return true;
    }
}

static bool parse_file(parser *p, const char *path, sgc_error *error)
{
    sgc_lines *lines = sgc_lines_open(path, error);
    sgc_next next = lines ? SGC_MORE : SGC_FAILED;
    while (next == SGC_MORE) {
        char *line;
        next = sgc_lines_next(lines, &line, error);
        if (next == SGC_MORE && !parse_line(p, line, error)) {
            sgc_lines_locate(lines, error);
            next = SGC_FAILED;
        }
    }
    sgc_lines_close(lines);
    return next == SGC_END;
}

bool sgc_read_pasted(const char *text, sgc_pasted *numbers, sgc_error *error)
{
    parser p = {.numbers = numbers, .factor = 1};
    numbers->count = numbers->narrowest = numbers->widest = 0;
    if (!(*text == '@' ? parse_file(&p, text + 1, error) : parse_text(&p, text, error)))
        return false;
    end_row(&p);
    if (p.depth)
        return SGC_FAIL(error, "its brackets do not match; was all of it copied?");
    return numbers->count || SGC_FAIL(error, "it holds no number");
}

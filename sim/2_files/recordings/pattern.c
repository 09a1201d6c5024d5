/* Test patterns as CMSIS-DSP has them: a letter for the width, a count, and words with their values in comments. */
#include "1_base/names.h"
#include "1_base/number.h"
#include "2_files/recordings/arrays.h"
#include "2_files/recordings/reread.h"
#include "2_files/text/decimal.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { KINDS = 3 };

/* The file does not state the kind. Of those that remain, the first is taken. */
static const sgc_number_kind kinds[KINDS] = {SGC_NUMBER_SIGNED, SGC_NUMBER_UNSIGNED, SGC_NUMBER_FLOAT};
static const char *const kind_names[KINDS] = {"int", "uint", "float"};
static const char letters[] = "BHWD";

typedef struct {
    unsigned bytes;
    uint64_t announced, count, count_line;
    double comment, comment_step; /* the value above the next word, or NAN; and its last digit's weight */
    bool commented, any_high_bit, any_nonzero;
    bool contradicted[KINDS]; /* by a comment */
    bool odd_floats;          /* a word would be a NaN, an infinity or subnormal */
} pattern;

static bool starts_as_pattern(const sgc_input *input)
{
    char head[sizeof input->head + 1] = "";
    size_t length = 0;
    for (size_t i = 0; i < input->head_size; i++)
        if (input->head[i] && input->head[i] < 0x80 && !strchr(" \t", input->head[i]))
            head[length++] = (char)input->head[i];
    const char *at = head + strspn(head, "\r\n");
    if (!*at || !strchr(letters, *at) || !strspn(at + 1, "\r\n"))
        return false;
    at += 1 + strspn(at + 1, "\r\n");
    size_t digits = strspn(at, "0123456789"), ends = strspn(at + digits, "\r\n");
    at += digits + ends;
    return digits && ends && (strncmp(at, "//", 2) == 0 || strncmp(at, "0x", 2) == 0 || strncmp(at, "0X", 2) == 0);
}

/* A comment has an integer's value, or a fraction that was rounded or saturated into the word. */
static bool agrees(const pattern *self, sgc_number_type type, uint64_t word)
{
    double value, comment = self->comment, full_scale = ldexp(1, 8 * (int)type.bytes - 1);
    sgc_number_of_word(type, word, &value);
    if (type.kind == SGC_NUMBER_FLOAT)
        return fabs(value - comment) <=
               self->comment_step + fabs(comment) * (type.bytes == 2 ? 1e-3 : 2e-7) + (type.bytes == 2 ? 0x1p-24 : 0);
    if (fabs(value - comment) < 1)
        return true;
    return type.kind == SGC_NUMBER_SIGNED &&
           fabs(value / full_scale - fmax(-1, fmin(comment, 1))) <= self->comment_step + 1.5 / full_scale + 1e-7;
}

static void weigh(pattern *self, uint64_t word)
{
    for (size_t i = 0; i < KINDS && !isnan(self->comment); i++)
        if (!self->contradicted[i] && !agrees(self, (sgc_number_type){kinds[i], self->bytes}, word))
            self->contradicted[i] = true;
    self->commented = self->commented || !isnan(self->comment);
    self->comment = NAN;
    self->any_high_bit = self->any_high_bit || word >> (8 * self->bytes - 1);
    self->any_nonzero = self->any_nonzero || word;
    double value = 0;
    if (self->bytes >= 4)
        sgc_number_of_word((sgc_number_type){SGC_NUMBER_FLOAT, self->bytes}, word, &value);
    if (!isfinite(value) || (value != 0 && fabs(value) < (self->bytes == 4 ? 0x1p-126 : 0x1p-1022)))
        self->odd_floats = true;
}

static void take_comment(pattern *self, char *text)
{
    text = sgc_trim(text);
    const char *end = sgc_scan_number(text, &self->comment), *point = strchr(text, '.');
    if (!end || *end)
        self->comment = NAN;
    self->comment_step = point ? pow(10, -(double)strspn(point + 1, "0123456789")) : 0;
}

static bool take_line(pattern *self, sgc_arrays *arrays, char *line, uint64_t number, sgc_error *error)
{
    char *comment = strstr(line, "//");
    if (comment) {
        take_comment(self, comment + 2);
        *comment = '\0';
    }
    line = sgc_trim(line);
    if (!*line)
        return true;
    if (!self->bytes) {
        const char *letter = strchr(letters, *line);
        self->bytes = letter ? 1U << (letter - letters) : 0;
        self->contradicted[KINDS - 1] = self->bytes == 1;
        return letter || SGC_FAIL(error, "\"%.60s\" is none of B, H, W and D", line);
    }
    if (!self->count_line) {
        self->announced = strtoull(line, NULL, 10);
        self->count_line = number;
        return true;
    }
    size_t digits = line[0] == '0' && (line[1] | 0x20) == 'x' ? strspn(line + 2, "0123456789abcdefABCDEF") : 0;
    if (!digits || digits > 2 * (size_t)self->bytes || line[2 + digits])
        return SGC_FAIL(error, "\"%.60s\" is not a word of %u bits behind 0x", line, 8 * self->bytes);
    uint64_t word = strtoull(line, NULL, 16);
    weigh(self, word);
    sgc_arrays_put_word(arrays, word, number);
    self->count++;
    return true;
}

static bool take_lines(pattern *self, sgc_arrays *arrays, sgc_lines *lines, sgc_error *error)
{
    char *line;
    sgc_next next;
    while ((next = sgc_lines_next(lines, &line, error)) == SGC_MORE) {
        if (!take_line(self, arrays, line, sgc_lines_number(lines), error)) {
            sgc_lines_locate(lines, error);
            return false;
        }
    }
    return next == SGC_END && ((self->count && self->count == self->announced) ||
                               SGC_FAIL(error, "%s:%llu: the pattern announces %llu values, and has %llu",
                                        arrays->input->name, (unsigned long long)self->count_line,
                                        (unsigned long long)self->announced, (unsigned long long)self->count));
}

/* Input1_q15.txt */
static sgc_number_type type_in_name(const char *path)
{
    char word[16];
    const char *start = strrchr(path, '_');
    if (!start || strchr(start, '/'))
        return (sgc_number_type){0};
    snprintf(word, sizeof word, "%.*s", (int)strcspn(start + 1, "."), start + 1);
    return sgc_number_type_named(word);
}

static bool choose_type(const pattern *self, sgc_arrays *arrays, sgc_number_type *type, sgc_error *error)
{
    const char *name = arrays->input->name;
    unsigned bits = 8 * self->bytes;
    *type = arrays->hints->type;
    if (type->bytes)
        return type->bytes == self->bytes ||
               SGC_FAIL(error, "%s: `hints` type has %u bits, and the words have %u", name, 8 * type->bytes, bits);
    const bool *out = self->contradicted;
    bool comments_tell = self->commented && !(out[0] && out[1] && out[2]);
    sgc_number_type named = type_in_name(name);
    size_t first = KINDS;
    for (size_t i = KINDS; i-- > 0;) {
        if (comments_tell && out[i])
            continue;
        first = i;
        *type = (sgc_number_type){kinds[i], self->bytes};
        if (named.bytes == self->bytes && named.kind == kinds[i])
            return true;
    }
    bool may_be_float = first < KINDS - 1 && self->any_nonzero && !self->odd_floats && !(comments_tell && out[2]);
    if (may_be_float && self->bytes >= 4 && !arrays->hints->bits)
        return SGC_FAIL(error,
                        "%s: neither the comments nor the name show whether the words are integers or floats; give "
                        "`hints` type=int%u, type=uint%u or type=float%u",
                        name, bits, bits, bits);
    if (!comments_tell && (self->any_high_bit || self->commented) && !arrays->hints->bits)
        sgc_note(&arrays->notes, "No comment or name confirms the type, taken as %s%u; `hints` type=uint%u is another.",
                 kind_names[first], bits, bits);
    return true;
}

bool sgc_list_pattern(sgc_arrays *arrays, sgc_error *error)
{
    sgc_input *input = arrays->input;
    if (!starts_as_pattern(input) || arrays->hints->header_line)
        return true;
    arrays->format = "Test pattern";
    sgc_array *array = sgc_arrays_add(arrays, "", error);
    if (!array || !sgc_arrays_open_spool(arrays, error) || !sgc_input_make_file(input, NULL, error))
        return false;
    pattern self = {.comment = NAN};
    sgc_lines *lines = sgc_reread(input, error);
    bool taken = lines && take_lines(&self, arrays, lines, error) && choose_type(&self, arrays, &array->type, error);
    sgc_reread_end(input, lines);
    sgc_array_shape(array, &self.count, 1, SGC_SPOOLED_SIZE, false);
    return taken;
}

/* Memory images as Verilog's $readmemh and $readmemb take them. One that is also a table is left to that reader. */
#include "2_files/recordings/arrays.h"
#include "2_files/recordings/reread.h"
#include "2_files/recordings/words.h"

#include <math.h>
#include <string.h>

enum { SURVEYED_LINES = SGC_LIMIT(5000, 16) };

typedef struct {
    sgc_arrays *arrays;
    unsigned radix;
    bool keeping; /* otherwise the first lines are only surveyed */
    bool in_comment;
    bool addressed, commented, ragged, undefined; /* what no table has */
    uint64_t words, rows, width;
    double address; /* of the next word */
} image;

/* The start of a line's next word, or NULL. */
static char *next_word(image *self, char **at, bool row_started)
{
    for (;;) {
        char *end = self->in_comment ? strstr(*at, "*/") : NULL;
        if (self->in_comment && !end)
            return NULL;
        *at = end ? end + 2 : *at;
        *at += strspn(*at, " \t\f");
        self->in_comment = strncmp(*at, "/*", 2) == 0;
        self->commented = self->commented || self->in_comment || (row_started && strncmp(*at, "//", 2) == 0);
        if (!self->in_comment)
            return **at && strncmp(*at, "//", 2) != 0 ? *at : NULL;
        *at += 2;
    }
}

static bool take_address(image *self, const char *word, sgc_error *error)
{
    double address;
    if (strpbrk(word, "+-") || !sgc_scan_word(word + 1, 16, &address) || address >= 0x1p53)
        return SGC_FAIL(error, "\"%.60s\" is not an address", word);
    self->addressed = true;
    if (self->keeping && self->words && address != self->address)
        return SGC_FAIL(error, "the address %.60s is not the next one, @%llX; samples must follow without a gap", word,
                        (unsigned long long)self->address);
    self->address = address;
    return true;
}

static bool take_word(image *self, const char *word, uint64_t line, sgc_error *error)
{
    double value;
    if (!sgc_scan_word(word, self->radix, &value)) {
        bool undefined = !word[strspn(word, "0123456789abcdefABCDEF_xXzZ?")] && strpbrk(word, "xXzZ?");
        /* In the first row, x1 and acc_x are names. */
        self->undefined = undefined && (self->rows || strpbrk(strpbrk(word, "xXzZ?") + 1, "xXzZ?"));
        if (undefined)
            return SGC_FAIL(error, "\"%.60s\" is not a word of radix %u: it has unknown or floating bits (x or z)",
                            word, self->radix);
        return SGC_FAIL(error, "\"%.60s\" is not a word of radix %u", word, self->radix);
    }
    if (!(fabs(value) < 0x1p53))
        return SGC_FAIL(error, "\"%.60s\" has more than %d bits", word, SGC_MOST_WORD_BITS);
    if (self->keeping && !self->words && self->address > 0)
        sgc_note(&self->arrays->notes, "The first sample is at the address @%llX.", (unsigned long long)self->address);
    if (self->keeping)
        sgc_arrays_put_number(self->arrays, value, line);
    self->words++;
    self->address++;
    return true;
}

static bool take_line(image *self, char *at, uint64_t line, sgc_error *error)
{
    uint64_t before = self->words;
    for (char *word; (word = next_word(self, &at, self->words > before)) != NULL;) {
        at += 1 + strcspn(at + 1, " \t\f/");
        char after = *at;
        *at = '\0';
        if (!(*word == '@' ? take_address(self, word, error) : take_word(self, word, line, error)))
            return false;
        *at = after;
    }
    uint64_t width = self->words - before;
    if (!width)
        return true;
    self->ragged = self->ragged || (self->rows && width != self->width);
    self->width = width;
    self->rows++;
    return !self->ragged || !self->keeping || !self->arrays->hints->words_in_columns ||
           SGC_FAIL(error, "the line has another number of words than the one before");
}

static bool take_lines(image *self, sgc_error *error)
{
    sgc_lines *lines = sgc_reread(self->arrays->input, error);
    sgc_next next = lines ? SGC_MORE : SGC_FAILED;
    for (char *line; next == SGC_MORE && (self->keeping || sgc_lines_number(lines) < SURVEYED_LINES);) {
        next = sgc_lines_next(lines, &line, error);
        bool cut = next == SGC_END && self->in_comment;
        if (cut)
            sgc_error_set(error, "the file ends within a comment");
        if (cut || (next == SGC_MORE && !take_line(self, line, sgc_lines_number(lines), error))) {
            sgc_lines_locate(lines, error);
            next = SGC_FAILED;
        }
    }
    sgc_reread_end(self->arrays->input, lines);
    return next != SGC_FAILED;
}

static bool is_image(const image *survey, bool all_words)
{
    const sgc_hints *hints = survey->arrays->hints;
    if (hints->words_in_sequence || survey->addressed || survey->commented || survey->undefined)
        return true;
    return all_words && !hints->words_in_columns && (survey->ragged || (survey->rows == 1 && survey->width > 1));
}

static bool keep(sgc_arrays *arrays, sgc_error *error)
{
    const sgc_hints *hints = arrays->hints;
    image self = {.arrays = arrays, .radix = hints->radix, .keeping = true};
    arrays->format = "Memory image";
    sgc_array *array = sgc_arrays_add(arrays, "", error);
    if (!array || !sgc_arrays_open_spool(arrays, error) || !take_lines(&self, error))
        return false;
    bool columns = hints->words_in_columns;
    const uint64_t dimensions[] = {columns ? self.rows : self.words, columns ? self.width : 1};
    sgc_array_shape(array, dimensions, 2, SGC_SPOOLED_SIZE, false);
    if (self.words > self.rows && self.rows > 1 && !self.addressed && !columns && !hints->words_in_sequence)
        sgc_note(&arrays->notes, "The words of a line were taken as successive samples; `hints` words=columns takes "
                                 "them as channels.");
    return true;
}

bool sgc_list_memory_image(sgc_arrays *arrays, sgc_error *error)
{
    sgc_input *input = arrays->input;
    const sgc_hints *hints = arrays->hints;
    bool has_radix = hints->radix == 2 || hints->radix == 16;
    bool is_table = hints->separator || hints->header_line || hints->time || hints->skipped_count;
    if (hints->words_in_sequence && !has_radix)
        return SGC_FAIL(error, "%s: `hints` words=sequence needs radix=16 or radix=2", input->name);
    if (is_table && !hints->words_in_sequence)
        return true;
    if (!has_radix && !(sgc_input_is_file(input) ? sgc_input_has_early(input, '@') : sgc_input_has(input, 0, "@")))
        return true;
    if (!sgc_input_make_file(input, NULL, error))
        return false;
    image survey = {.arrays = arrays, .radix = has_radix ? hints->radix : 16};
    sgc_error unused;
    bool all_words = take_lines(&survey, &unused);
    if (!has_radix)
        return !survey.addressed || !all_words ||
               SGC_FAIL(error,
                        "%s: a memory image with addresses; give `hints` radix=16 or radix=2, and bits=N for "
                        "two's complement",
                        input->name);
    /* A C array, too, may start with a comment. */
    survey.commented = survey.commented && (all_words || survey.words);
    return !is_image(&survey, all_words) || keep(arrays, error);
}

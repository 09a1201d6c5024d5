#include "2_files/recordings/npy_writer.h"

#include "1_base/error.h"

#include <errno.h>
#include <string.h>

enum { ALIGNMENT = 64, ROWS_WIDTH = 20 };

static const char opening[] = "{'descr': [('t', '<f8')", field_end[] = "', '<f8')";
static const char middle[] = "], 'fortran_order': False, 'shape': (", closing[] = ",), }";

static size_t put_text(FILE *stream, const char *text)
{
    if (stream)
        fputs(text, stream);
    return strlen(text);
}

/* Returns the length, and only counts if the stream is NULL. */
static size_t put_fields(FILE *stream, const sgc_port *columns, size_t count)
{
    size_t length = put_text(stream, opening);
    for (size_t i = 0; i < count; i++) {
        length += put_text(stream, ", ('");
        for (const char *at = columns[i].name; *at; at++) {
            char spelt[8] = {*at};
            if (*at == '\'' || *at == '\\')
                snprintf(spelt, sizeof spelt, "\\%c", *at);
            else if ((unsigned char)*at < ' ')
                snprintf(spelt, sizeof spelt, "\\x%02x", (unsigned char)*at);
            length += put_text(stream, spelt);
        }
        length += put_text(stream, field_end);
    }
    return length + put_text(stream, middle);
}

static bool is_ascii(const char *text)
{
    while (*text && (unsigned char)*text < 0x80)
        text++;
    return !*text;
}

static bool is_repeated(const sgc_port *columns, size_t index)
{
    for (size_t i = 0; i < index; i++)
        if (strcmp(columns[i].name, columns[index].name) == 0)
            return true;
    return strcmp(columns[index].name, "t") == 0;
}

static void put_word(FILE *stream, uint64_t word, size_t size)
{
    unsigned char bytes[8] = {0};
    for (size_t i = 0; i < size; i++)
        bytes[i] = (unsigned char)(word >> 8 * i);
    fwrite(bytes, 1, size, stream);
}

bool sgc_npy_start(sgc_output *output, const char *path, const sgc_port *columns, size_t count, long *rows_at,
                   sgc_error *error)
{
    FILE *stream = sgc_output_stream(output);
    if (ftell(stream) < 0)
        return SGC_FAIL(error, "%s: .npy cannot be written to a pipe; write a file, or .csv", path);
    size_t length = put_fields(NULL, columns, count) + ROWS_WIDTH + strlen(closing) + 1;
    bool first_version = length <= UINT16_MAX - ALIGNMENT;
    for (size_t i = 0; i < count; i++) {
        if (is_repeated(columns, i))
            return SGC_FAIL(error, "%s: two columns are named \"%.200s\", which NumPy refuses; write .csv", path,
                            columns[i].name);
        first_version = first_version && is_ascii(columns[i].name);
    }
    size_t width = first_version ? 2 : 4, padding = (ALIGNMENT - (8 + width + length) % ALIGNMENT) % ALIGNMENT;
    fputs("\x93NUMPY", stream);
    put_word(stream, first_version ? 1 : 3, 2);
    put_word(stream, length + padding, width);
    put_fields(stream, columns, count);
    *rows_at = ftell(stream);
    fprintf(stream, "%*d%s%*s\n", ROWS_WIDTH, 0, closing, (int)padding, "");
    return sgc_output_check(output, error);
}

void sgc_npy_put(FILE *stream, double value)
{
    uint64_t word;
    memcpy(&word, &value, sizeof word);
    put_word(stream, word, sizeof word);
}

bool sgc_npy_finish(sgc_output *output, long rows_at, uint64_t rows, sgc_error *error)
{
    FILE *stream = sgc_output_stream(output);
    if (fseek(stream, rows_at, SEEK_SET) != 0)
        return sgc_output_check(output, error) && SGC_FAIL_SYSTEM(error, errno, "cannot complete the header of a .npy");
    fprintf(stream, "%*llu", ROWS_WIDTH, (unsigned long long)rows);
    return true;
}

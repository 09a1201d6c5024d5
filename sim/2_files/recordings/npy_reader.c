/* NumPy's .npy: a signature, a Python dictionary that describes the array, and the numbers. */
#include "2_files/recordings/arrays.h"
#include "2_files/recordings/reread.h"
#include "2_files/text/decimal.h"

#include <stdlib.h>
#include <string.h>

enum { LONGEST_HEADER = SGC_LIMIT(1 << 20, 512), LARGEST_RECORD = 1 << 30, MOST_DIMENSIONS = 64, TEXT_SIZE = 128 };

typedef struct {
    uint64_t sizes[MOST_DIMENSIONS];
    size_t rank;
    uint64_t count; /* UINT64_MAX if it is more */
} shape;

typedef struct {
    sgc_arrays *arrays;
    const char *at;
    bool latin1, by_columns, structured;
    shape shape;
    uint64_t record_size;
    const char *unread; /* what a header that is well-formed holds, and we do not read */
} header;

static bool take(header *self, const char *word)
{
    self->at += strspn(self->at, " \t\r\n");
    bool there = strncmp(self->at, word, strlen(word)) == 0;
    self->at += there ? strlen(word) : 0;
    return there;
}

static bool take_text(header *self, char text[TEXT_SIZE])
{
    if (!take(self, "'") && !take(self, "\"") && !take(self, "u'"))
        return false;
    size_t length = 0;
    for (char quote = self->at[-1]; *self->at != quote; self->at++) {
        self->at += self->at[0] == '\\' && self->at[1];
        unsigned char c = (unsigned char)*self->at;
        if (!c || length + 3 > TEXT_SIZE)
            return false;
        if (c >= 0x80 && self->latin1) {
            text[length++] = (char)(0xC0 | c >> 6);
            c &= 0xBF;
        }
        text[length++] = (char)c;
    }
    self->at++;
    text[length] = '\0';
    return true;
}

static bool take_shape(header *self, shape *taken)
{
    *taken = (shape){.count = 1};
    if (!take(self, "("))
        return false;
    while (!take(self, ")")) {
        if (!sgc_is_digit(*self->at) || taken->rank == MOST_DIMENSIONS)
            return false;
        char *end;
        uint64_t size = taken->sizes[taken->rank++] = strtoull(self->at, &end, 10);
        if (__builtin_mul_overflow(taken->count, size, &taken->count))
            taken->count = UINT64_MAX;
        self->at = end;
        take(self, "L"); /* from Python 2 */
        take(self, ",");
    }
    return true;
}

/* Takes a type such as <i2, and returns its size. */
static uint64_t set_type(sgc_array *array, const char *code)
{
    array->big_endian = *code == '>' || (*code == '=' && sgc_host_is_big_endian());
    char letter = code[1];
    uint64_t size = strtoull(code + 2, NULL, 10);
    bool plain = size == 1 || size == 2 || size == 4 || size == 8;
    if (plain && (letter == 'i' || letter == 'u' || letter == 'b'))
        array->type = (sgc_number_type){letter == 'i' ? SGC_NUMBER_SIGNED : SGC_NUMBER_UNSIGNED, (unsigned)size};
    else if (plain && letter == 'f' && size > 1)
        array->type = (sgc_number_type){SGC_NUMBER_FLOAT, (unsigned)size};
    else if (letter == 'c')
        sgc_array_reject(array, SGC_ARRAY_REFUSED, "is complex; save its real and imaginary parts apart");
    else if (letter == 'f')
        sgc_array_reject(array, SGC_ARRAY_REFUSED, "has the type %.20s; save it as float64", code);
    else if (letter == 'M' || letter == 'm')
        sgc_array_reject(array, SGC_ARRAY_LEFT_OUT, "holds dates or durations, which are not read; save seconds");
    else
        sgc_array_reject(array, SGC_ARRAY_LEFT_OUT, "holds no numbers, but the type %.20s", code);
    return letter == 'U' && size <= LARGEST_RECORD ? 4 * size : size;
}

static bool add_field(header *self, const char *name, const char *code, uint64_t count)
{
    if (strlen(code) < 2 || !strchr("<>|=", *code))
        return false;
    sgc_error unused;
    sgc_array padding = {0};
    sgc_array *array = self->structured && !*name ? &padding : sgc_arrays_add(self->arrays, name, &unused);
    if (!array || code[1] == 'O') {
        self->unread =
            array ? "pickled Python objects; save an array of numbers" : "more fields than the limit of 1,024";
        return false;
    }
    uint64_t size = set_type(array, code);
    array->offset = self->record_size;
    array->columns = count;
    if (size > LARGEST_RECORD || count > LARGEST_RECORD || self->record_size + size * count > LARGEST_RECORD) {
        self->unread = "records above the limit of 1 GiB";
        return false;
    }
    self->record_size += size * count;
    return true;
}

static bool take_field(header *self)
{
    char name[TEXT_SIZE] = "", code[TEXT_SIZE] = "";
    shape each = {.count = 1};
    if (!take(self, "("))
        return false;
    bool titled = take(self, "(");
    if (!take_text(self, name) || (titled && !(take(self, ",") && take_text(self, name) && take(self, ")"))) ||
        !take(self, ","))
        return false;
    if (take(self, "[")) {
        self->unread = "fields within fields; save them side by side";
        return false;
    }
    return take_text(self, code) && (!take(self, ",") || take_shape(self, &each)) && take(self, ")") &&
           add_field(self, name, code, each.count);
}

static bool take_description(header *self)
{
    char code[TEXT_SIZE] = "";
    self->structured = take(self, "[");
    if (!self->structured)
        return take_text(self, code) && add_field(self, "", code, 1);
    for (; !take(self, "]"); take(self, ","))
        if (!take_field(self))
            return false;
    return true;
}

static bool take_order(header *self)
{
    self->by_columns = take(self, "True");
    return self->by_columns || take(self, "False");
}

static bool take_own_shape(header *self)
{
    return take_shape(self, &self->shape);
}

static bool take_dictionary(header *self)
{
    static const struct {
        const char *name;
        bool (*take)(header *self);
    } keys[] = {{"descr", take_description}, {"fortran_order", take_order}, {"shape", take_own_shape}};
    unsigned seen = 0;
    if (!take(self, "{"))
        return false;
    for (char name[TEXT_SIZE]; !take(self, "}"); take(self, ",")) {
        if (!take_text(self, name) || !take(self, ":"))
            return false;
        size_t key = 0;
        while (key < SGC_COUNT(keys) && strcmp(keys[key].name, name) != 0)
            key++;
        if (key == SGC_COUNT(keys) || seen >> key & 1 || !keys[key].take(self))
            return false;
        seen |= 1U << key;
    }
    return seen == (1U << SGC_COUNT(keys)) - 1;
}

static void place(const header *self, sgc_array *array, uint64_t start)
{
    uint64_t in_record = array->columns;
    array->offset += start;
    sgc_array_shape(array, self->shape.sizes, self->shape.rank, self->record_size, self->by_columns);
    if (in_record == 1)
        return;
    if (!in_record || array->columns != 1)
        sgc_array_reject(array, SGC_ARRAY_REFUSED,
                         "is a matrix of arrays, or empty; save it with one or two dimensions");
    array->columns = in_record;
    array->column_stride = array->type.bytes;
}

static bool check_length(const header *self, uint64_t there, sgc_error *error)
{
    const char *name = self->arrays->input->name;
    uint64_t announced;
    if (__builtin_mul_overflow(self->shape.count, self->record_size, &announced) || announced > there)
        return SGC_FAIL(error, "%s: truncated: the header announces %llu values, and %llu are there", name,
                        (unsigned long long)self->shape.count, (unsigned long long)(there / self->record_size));
    return announced == there ||
           SGC_FAIL(error, "%s: %llu bytes follow the array; save each array in a file of its own", name,
                    (unsigned long long)(there - announced));
}

static bool parse_header(header *self, uint64_t offset, size_t length, sgc_error *error)
{
    const sgc_input *input = self->arrays->input;
    char *text = sgc_allocate(length + 1, 1, error);
    bool read = text && sgc_read_at(input->descriptor, input->name, offset, text, length, error);
    self->at = text;
    bool parsed = read && take_dictionary(self);
    free(text);
    if (!read || parsed)
        return parsed;
    if (self->unread)
        return SGC_FAIL(error, "%s: the array holds %s", input->name, self->unread);
    return SGC_FAIL(error, "%s: the header does not describe an array as NumPy does", input->name);
}

bool sgc_list_npy(sgc_arrays *arrays, sgc_error *error)
{
    sgc_input *input = arrays->input;
    if (!sgc_input_has(input, 0, "\x93NUMPY"))
        return true;
    arrays->format = "NumPy array";
    unsigned char start[12];
    uint64_t size;
    if (!sgc_input_make_file(input, &size, error) ||
        !sgc_read_at(input->descriptor, input->name, 0, start, sizeof start, error))
        return false;
    unsigned version = start[6];
    if (version < 1 || version > 3)
        return SGC_FAIL(error, "%s: version %u of NumPy's format is not read, only 1 to 3", input->name, version);
    size_t width = version == 1 ? 2 : 4;
    uint64_t length = sgc_word_at(start + 8, width, false), data = 8 + width + length;
    if (length > LONGEST_HEADER)
        return SGC_FAIL(error, "%s: the header is longer than the limit of 1 MiB", input->name);
    header self = {.arrays = arrays, .latin1 = version < 3};
    if (!parse_header(&self, 8 + width, (size_t)length, error) || !check_length(&self, size - data, error))
        return false;
    for (size_t i = 0; i < arrays->count; i++)
        place(&self, &arrays->each[i], data);
    return true;
}

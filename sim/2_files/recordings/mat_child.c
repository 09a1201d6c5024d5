#include "2_files/recordings/mat_child.h"

#include "2_files/recordings/reread.h"

#include <dlfcn.h>
#include <errno.h>
#include <matio.h>
#include <string.h>
#include <zlib.h>

#ifndef SGC_MATIO_LIBRARY
#define SGC_MATIO_LIBRARY "libmatio.so"
#endif

enum { MOST_VALUES = SGC_LIMIT(1 << 25, 4096), DEEPEST_STRUCTURE = 8, MOST_DIMENSIONS = 32, HEADER_SIZE = 128 };

#define FUNCTIONS(each)                                                                                                \
    each(Mat_LogInitFunc) each(Mat_Open) each(Mat_VarReadNextInfo) each(Mat_VarReadDataAll) each(Mat_VarFree)          \
        each(Mat_VarGetNumberOfFields) each(Mat_VarGetStructFieldnames) each(Mat_VarGetStructFieldByIndex)             \
            each(inflateInit_) each(inflate) each(inflateEnd)
#define DECLARE(name) __typeof__(name) *(name);
#define LIST(name) {#name, &library.name},

/* Only the child has these, and it has one thread. */
static struct {
    FUNCTIONS(DECLARE)
} library;
static char complaint[200];

typedef struct {
    sgc_arrays *arrays;
    mat_t *file;
    uint64_t values;
} conversion;

/* matio brings HDF5 and curl with it, whose loading would slow every start of the program. It also brings zlib. */
static bool load(sgc_error *error)
{
    const struct {
        const char *name;
        void *slot;
    } functions[] = {FUNCTIONS(LIST)};
    void *handle = dlopen(SGC_MATIO_LIBRARY, RTLD_NOW);
    for (size_t i = 0; i < SGC_COUNT(functions); i++) {
        void *address = handle ? dlsym(handle, functions[i].name) : NULL;
        if (!address)
            return SGC_FAIL(error, "reading a MATLAB file needs matio (Debian's libmatio-dev): %.300s", dlerror());
        memcpy(functions[i].slot, &address, sizeof address);
    }
    return true;
}

static void keep_complaint(int level, char *message) /* NOLINT(readability-non-const-parameter): matio's type */
{
    if (!*complaint && (level == MATIO_LOG_LEVEL_ERROR || level == (MATIO_LOG_LEVEL_CRITICAL)))
        snprintf(complaint, sizeof complaint, "%.*s", (int)strcspn(message, "\n"), message);
}

static bool fail_as_damaged(sgc_error *error)
{
    return SGC_FAIL(error, "truncated or damaged%s%s", *complaint ? "; matio says: " : "", complaint);
}

static sgc_number_type type_of(enum matio_types type)
{
    static const char *const names[] = {
        [MAT_T_INT8] = "i8",   [MAT_T_UINT8] = "u8",   [MAT_T_INT16] = "i16",  [MAT_T_UINT16] = "u16",
        [MAT_T_INT32] = "i32", [MAT_T_UINT32] = "u32", [MAT_T_SINGLE] = "f32", [MAT_T_DOUBLE] = "f64",
        [MAT_T_INT64] = "i64", [MAT_T_UINT64] = "u64"};
    return sgc_number_type_named((size_t)type < SGC_COUNT(names) && names[type] ? names[type] : "");
}

/* The start of a variable in versions 5 and 7: its own tag, and then elements for flags, dimensions, name and data. */
typedef struct {
    unsigned char bytes[512];
    bool big_endian;
} variable_start;

typedef struct {
    uint64_t type, size, at, next;
} element;

/* A small element shares its 8 bytes with its tag. */
static element element_at(const variable_start *start, uint64_t at)
{
    if (at + 8 > sizeof start->bytes)
        return (element){.at = at, .next = at};
    uint64_t first = sgc_word_at(start->bytes + at, 4, start->big_endian);
    uint64_t size = sgc_word_at(start->bytes + at + 4, 4, start->big_endian);
    if (first >> 16)
        return (element){first & 0xFFFF, first >> 16, at + 4, at + 8};
    return (element){first, size, at + 8, at + 8 + (size + 7) / 8 * 8};
}

/* matio reads as many numbers as the dimensions say, whatever is there. */
static bool fills_its_dimensions(const variable_start *start)
{
    element flags = element_at(start, 8), dimensions = element_at(start, flags.next);
    element data = element_at(start, element_at(start, dimensions.next).next);
    uint64_t class = sgc_word_at(start->bytes + flags.at, 4, start->big_endian) & 0xFF;
    if (class < MAT_C_DOUBLE || class > MAT_C_UINT64 || dimensions.at + dimensions.size > sizeof start->bytes)
        return true;
    double count = 1;
    for (uint64_t at = 0; at + 4 <= dimensions.size; at += 4)
        count *= (double)sgc_word_at(start->bytes + dimensions.at + at, 4, start->big_endian);
    unsigned size = type_of((enum matio_types)data.type).bytes;
    return count == 0 || count > MOST_VALUES || count * size == (double)data.size;
}

static bool unpacks(int descriptor, uint64_t at, uint64_t end, variable_start *start)
{
    unsigned char packed[1 << 14], plain[1 << 16] = {0};
    z_stream stream = {0};
    sgc_error unused;
    int status = library.inflateInit_(&stream, ZLIB_VERSION, (int)sizeof stream);
    /* What unpacks to more than the limit is refused later, by its dimensions. */
    while (status == Z_OK && stream.total_out <= 8UL * MOST_VALUES + sizeof plain) {
        if (!stream.avail_in && at < end) {
            stream.next_in = packed;
            stream.avail_in = (uInt)(end - at < sizeof packed ? end - at : sizeof packed);
            if (!sgc_read_at(descriptor, "", at, packed, stream.avail_in, &unused))
                stream.avail_in = 0;
            at += sizeof packed;
        }
        stream.next_out = plain;
        stream.avail_out = sizeof plain;
        uLong before = stream.total_out;
        status = library.inflate(&stream, Z_NO_FLUSH);
        for (uLong i = before; i < stream.total_out && i < sizeof start->bytes; i++)
            start->bytes[i] = plain[i - before];
    }
    library.inflateEnd(&stream);
    return status == Z_STREAM_END || status == Z_OK;
}

/* In versions 5 and 7, matio notices neither every cut nor a wrong checksum. */
static bool is_whole(const sgc_input *input, uint64_t size)
{
    unsigned char mark[4], tag[8];
    sgc_error unused;
    if (!sgc_input_has(input, 0, "MATLAB"))
        return true;
    if (!sgc_read_at(input->descriptor, "", HEADER_SIZE - sizeof mark, mark, sizeof mark, &unused))
        return false;
    bool big_endian = mark[2] == 'M';
    if (sgc_word_at(mark, 2, big_endian) != MAT_FT_MAT5)
        return true;
    for (uint64_t at = HEADER_SIZE, end; at < size; at = end) {
        if (!sgc_read_at(input->descriptor, "", at, tag, sizeof tag, &unused))
            return false;
        uint64_t type = sgc_word_at(tag, 4, big_endian);
        end = at + sizeof tag + sgc_word_at(tag + 4, 4, big_endian);
        if (end > size)
            return false;
        variable_start start = {.big_endian = big_endian};
        size_t known = end - at < sizeof start.bytes ? (size_t)(end - at) : sizeof start.bytes;
        bool read = type == MAT_T_COMPRESSED ? unpacks(input->descriptor, at + sizeof tag, end, &start)
                                             : sgc_read_at(input->descriptor, "", at, start.bytes, known, &unused);
        if (!read || !fills_its_dimensions(&start))
            return false;
    }
    return true;
}

static uint64_t count_values(const matvar_t *variable, uint64_t dimensions[MOST_DIMENSIONS])
{
    uint64_t count = 1;
    if (!variable->dims || variable->rank < 1 || variable->rank > MOST_DIMENSIONS)
        return 0;
    for (int i = 0; i < variable->rank; i++) {
        dimensions[i] = variable->dims[i];
        if (__builtin_mul_overflow(count, dimensions[i], &count))
            count = UINT64_MAX;
    }
    return count;
}

static void screen(const conversion *self, const matvar_t *variable, uint64_t count, sgc_array *array)
{
    enum matio_classes class = variable->class_type;
    if (class == MAT_C_CHAR)
        sgc_array_reject(array, SGC_ARRAY_LEFT_OUT, "is text");
    else if (class == MAT_C_SPARSE)
        sgc_array_reject(array, SGC_ARRAY_REFUSED, "is sparse; save it with full()");
    else if (class < MAT_C_DOUBLE || class > MAT_C_UINT64)
        sgc_array_reject(array, SGC_ARRAY_LEFT_OUT,
                         "is a cell array, an array of structures or an object; save its numbers as a matrix");
    else if (!count)
        sgc_array_reject(array, SGC_ARRAY_LEFT_OUT, "is empty");
    else if (variable->isComplex)
        sgc_array_reject(array, SGC_ARRAY_REFUSED, "is complex; save its real and imaginary parts apart");
    else if (count > MOST_VALUES - self->values)
        sgc_array_reject(array, SGC_ARRAY_REFUSED,
                         "has %llu values, and the limit for a MATLAB file is 33,554,432; save it as .npy",
                         (unsigned long long)count);
}

static bool take_numbers(conversion *self, matvar_t *variable, const char *name, sgc_error *error)
{
    sgc_arrays *arrays = self->arrays;
    uint64_t dimensions[MOST_DIMENSIONS], count = count_values(variable, dimensions);
    sgc_array *array = sgc_arrays_add(arrays, name, error);
    if (!array)
        return SGC_FAIL(error, "more variables than the limit of 1,024");
    screen(self, variable, count, array);
    if (array->state != SGC_ARRAY_READABLE)
        return true;
    bool read = library.Mat_VarReadDataAll(self->file, variable) == 0 && !*complaint;
    array->type = type_of(variable->data_type);
    array->big_endian = sgc_host_is_big_endian();
    if (!read || !variable->data || !array->type.bytes || variable->nbytes != count * array->type.bytes)
        return fail_as_damaged(error);
    sgc_array_shape(array, dimensions, (size_t)variable->rank, array->type.bytes, true);
    self->values += count;
    arrays->spooled += variable->nbytes;
    return (fwrite(variable->data, 1, variable->nbytes, arrays->spool) == variable->nbytes &&
            fflush(arrays->spool) == 0) ||
           SGC_FAIL_SYSTEM(error, errno, "cannot write a temporary file");
}

static bool take_variable(conversion *self, matvar_t *variable, const char *name, unsigned depth, sgc_error *error)
{
    uint64_t dimensions[MOST_DIMENSIONS];
    if (variable->class_type != MAT_C_STRUCT || count_values(variable, dimensions) != 1 || depth == DEEPEST_STRUCTURE)
        return take_numbers(self, variable, name, error);
    char *const *names = library.Mat_VarGetStructFieldnames(variable);
    for (unsigned i = 0; names && i < library.Mat_VarGetNumberOfFields(variable); i++) {
        matvar_t *field = library.Mat_VarGetStructFieldByIndex(variable, i, 0);
        char path[200];
        snprintf(path, sizeof path, "%.127s.%.63s", name, names[i] ? names[i] : "");
        if (field && !take_variable(self, field, path, depth + 1, error))
            return false;
    }
    return true;
}

bool sgc_mat_convert(sgc_arrays *arrays, uint64_t file_size, sgc_error *error)
{
    if (!load(error))
        return false;
    library.Mat_LogInitFunc("sigchain", keep_complaint);
    char path[40];
    snprintf(path, sizeof path, "/proc/self/fd/%d", arrays->input->descriptor);
    conversion self = {.arrays = arrays};
    if (is_whole(arrays->input, file_size))
        self.file = library.Mat_Open(path, MAT_ACC_RDONLY);
    if (!self.file)
        return fail_as_damaged(error);
    for (matvar_t *variable; (variable = library.Mat_VarReadNextInfo(self.file)) != NULL;) {
        /* What has no name is MATLAB's own store for objects. */
        bool taken = !variable->name || !*variable->name || take_variable(&self, variable, variable->name, 0, error);
        library.Mat_VarFree(variable);
        if (!taken)
            return false;
    }
    return !*complaint || fail_as_damaged(error);
}

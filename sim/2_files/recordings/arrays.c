#include "2_files/recordings/arrays.h"

#include "1_base/wording.h"

#include <errno.h>
#include <string.h>

sgc_array *sgc_arrays_add(sgc_arrays *arrays, const char *name, sgc_error *error)
{
    if (arrays->count == SGC_COUNT(arrays->each)) {
        sgc_error_set(error, "%s: more arrays than the limit of 1,024", arrays->input->name);
        return NULL;
    }
    sgc_array *array = &arrays->each[arrays->count++];
    *array = (sgc_array){.type = {SGC_NUMBER_FLOAT, 8}, .columns = 1, .offset = arrays->spooled};
    snprintf(array->name, sizeof array->name, "%s", name);
    return array;
}

void sgc_array_reject(sgc_array *array, sgc_array_state state, const char *format, ...)
{
    if (array->state != SGC_ARRAY_READABLE)
        return;
    va_list arguments;
    va_start(arguments, format);
    sgc_format_message(array->cause, sizeof array->cause, format, arguments);
    va_end(arguments);
    array->state = state;
}

void sgc_array_shape(sgc_array *array, const uint64_t *dimensions, size_t rank, uint64_t stride, bool by_columns)
{
    uint64_t kept[2] = {1, 1};
    size_t count = 0;
    for (size_t i = 0; i < rank; i++) {
        if (!dimensions[i])
            sgc_array_reject(array, SGC_ARRAY_LEFT_OUT, "is empty");
        if (rank > 2 && dimensions[i] == 1)
            continue;
        if (count < 2)
            kept[count] = dimensions[i];
        count++;
    }
    if (count > 2)
        sgc_array_reject(array, SGC_ARRAY_REFUSED, "has %zu dimensions; save it with one or two", rank);
    array->rows = kept[0];
    array->columns = kept[1];
    array->row_stride = by_columns ? stride : stride * kept[1];
    array->column_stride = by_columns ? stride * kept[0] : stride;
}

bool sgc_arrays_open_spool(sgc_arrays *arrays, sgc_error *error)
{
    if (!arrays->spool)
        arrays->spool = tmpfile();
    return arrays->spool || SGC_FAIL_SYSTEM(error, errno, "%s: cannot make a temporary file", arrays->input->name);
}

void sgc_arrays_put_word(sgc_arrays *arrays, uint64_t word, uint64_t line)
{
    unsigned char bytes[SGC_SPOOLED_SIZE];
    for (unsigned i = 0; i < 8; i++) {
        bytes[i] = (unsigned char)(word >> 8 * i);
        bytes[8 + i] = (unsigned char)(line >> 8 * i);
    }
    fwrite(bytes, sizeof bytes, 1, arrays->spool);
    arrays->spooled += sizeof bytes;
    arrays->from_text = true;
}

void sgc_arrays_put_number(sgc_arrays *arrays, double number, uint64_t line)
{
    uint64_t word;
    memcpy(&word, &number, sizeof word);
    sgc_arrays_put_word(arrays, word, line);
}

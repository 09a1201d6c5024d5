/* A block's configuration as an initialiser. It names no member but in comments, since C++ takes no designators. */
#include "7_analyses/firmware/listing.h"

#include <string.h>

#define READ_AS(type)                                                                                                  \
    if (size == sizeof(type)) {                                                                                        \
        type value;                                                                                                    \
        memcpy(&value, at, sizeof value);                                                                              \
        return value;                                                                                                  \
    }

static uint64_t read_bits(const char *at, size_t size)
{
    READ_AS(uint8_t)
    READ_AS(uint16_t)
    READ_AS(uint32_t)
    READ_AS(uint64_t)
    return 0;
}

static void put_number(const sgc_config_field *field, const char *at, FILE *stream)
{
    uint64_t bits = read_bits(at, field->size), sign = UINT64_C(1) << (8 * field->size - 1);
    if (field->is_signed)
        sgc_put_integer(stream, (int64_t)((bits ^ sign) - sign));
    else
        fprintf(stream, "%llu%s", (unsigned long long)bits, bits > INT32_MAX ? "U" : "");
}

static void put_members(const sgc_config_field *field, const char *base, const char *table, int depth, FILE *stream);

static void put_value(const sgc_config_field *field, const char *at, const char *table, int depth, FILE *stream)
{
    if (field->kind == SGC_FIELD_STRUCT) {
        put_members(field->members, at, table, depth, stream);
    } else if (field->kind == SGC_FIELD_TABLE) {
        fputs(table, stream);
    } else if (field->kind == SGC_FIELD_ENUM) {
        fputs(field->enumerators[read_bits(at, field->size)], stream);
    } else if (field->length == 0) {
        put_number(field, at, stream);
    } else {
        for (size_t i = 0; i < field->length; i++) {
            fputs(i ? ", " : "{", stream);
            put_number(field, at + i * field->size, stream);
        }
        fputc('}', stream);
    }
}

static void put_members(const sgc_config_field *field, const char *base, const char *table, int depth, FILE *stream)
{
    fputs("{\n", stream);
    for (; field->name; field++) {
        fprintf(stream, "%*s/* %s */ ", 4 * (depth + 1), "", field->name);
        put_value(field, base + field->offset, table, depth + 1, stream);
        fputs(",\n", stream);
    }
    fprintf(stream, "%*s}", 4 * depth, "");
}

static void put_table(const sgc_firmware_stage *stage, const sgc_stage_names *names, FILE *stream)
{
    int32_t values[SGC_MOST_LIST_ELEMENTS];
    size_t count = names->form->table(stage->model, values);
    fprintf(stream, "static const %s %s[%zu] = {", names->form->table_type, names->table, count);
    for (size_t i = 0; i < count; i++) {
        fputs(i % names->form->table_columns ? " " : "\n    ", stream);
        sgc_put_integer(stream, values[i]);
        fputc(',', stream);
    }
    fputs("\n};\n", stream);
}

void sgc_put_constants(const sgc_listing *listing, const sgc_firmware_stage *stage, FILE *stream)
{
    const sgc_stage_names *names = sgc_names_of(listing, stage);
    if (names->form->table)
        put_table(stage, names, stream);
    fprintf(stream, "static const sgc_%s_config %s = ", sgc_c_form_header(names->form), names->config);
    put_members(names->form->config, stage->model->instance, names->table, 0, stream);
    fputs(";\n", stream);
}

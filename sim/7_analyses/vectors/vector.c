#include "7_analyses/vectors/vector.h"

#include "1_base/error.h"
#include "1_base/names.h"
#include "1_base/number.h"
#include "1_base/paths.h"
#include "2_files/text/lines.h"
#include "4_models/catalogue/catalogue.h"
#include "4_models/programs/dut.h"
#include "5_scenarios/file/file.h"
#include "7_analyses/firmware/model.h"
#include "7_analyses/vectors/words.h"

#include <stdlib.h>
#include <string.h>

typedef enum { BEFORE_MARK, IN_HEADER, IN_BODY, AFTER_END } section;

typedef struct {
    sgc_vector *vector;
    section section;
    uint64_t line;     /* that an error is laid to */
    uint64_t set_line; /* the last of the power-on settings */
    size_t *ports;     /* for each column, its sgc_vector_port */
    size_t column_count;
    char *unsplit; /* a copy of the line, while in the header */
} vector_reader;

size_t sgc_vector_port_count(const sgc_model_info *info)
{
    return info->input_count + info->output_count;
}

const sgc_port *sgc_vector_port(const sgc_model_info *info, size_t index)
{
    return index < info->input_count ? &info->inputs[index] : &info->outputs[index - info->input_count];
}

bool sgc_vector_suits(const sgc_model_info *info, sgc_error *error)
{
    for (size_t i = 0; i < sgc_vector_port_count(info); i++) {
        const sgc_port *port = sgc_vector_port(info, i);
        if (!port->integer || port->min < INT32_MIN || port->max > INT32_MAX)
            return SGC_FAIL(error, "a vector holds whole numbers of 32 bits, and port %s of %s carries others",
                            port->name, info->name);
    }
    return true;
}

static sgc_vector_item *add_item(vector_reader *from, sgc_item_kind kind, size_t count, sgc_error *error)
{
    sgc_vector *vector = from->vector;
    if (!sgc_grow(&vector->items, vector->item_count, sizeof *vector->items, error))
        return NULL;
    sgc_vector_item *item = &vector->items[vector->item_count++];
    *item = (sgc_vector_item){.kind = kind, .line = from->line, .tick = vector->tick_count, .count = count};
    item->first = kind == SGC_ITEM_SET ? vector->pair_count : vector->value_count;
    for (; kind != SGC_ITEM_SET && vector->value_count < item->first + count; vector->value_count++)
        if (!sgc_grow(&vector->values, vector->value_count, sizeof *vector->values, error))
            return NULL;
    return item;
}

static bool read_mark(vector_reader *from, sgc_words words, sgc_error *error)
{
    int64_t version;
    if (!sgc_word_is(words, 0, SGC_VECTOR_MARK) || words.count < 2)
        return SGC_FAIL(error, "not a vector: it must start with \"%s %d\"", SGC_VECTOR_MARK, SGC_VECTOR_VERSION);
    if (!sgc_parse_integer(words.at[1], 1, INT32_MAX, &version, error))
        return SGC_FAIL_AT(error, "version");
    if (version > SGC_VECTOR_VERSION)
        return SGC_FAIL(error, "vector format %lld is newer than this program, which reads %d; update sigchain",
                        (long long)version, SGC_VECTOR_VERSION);
    from->section = IN_HEADER;
    return words.count == 2 || SGC_FAIL(error, "unexpected \"%.200s\" after the version", words.at[2]);
}

/* One word that names a model is taken as a word, whatever quotes and comments stand around it. */
static const char *model_named(sgc_words words, char *unsplit)
{
    sgc_error unused;
    const char *word = words.count == 2 ? words.at[1] : NULL;
    if (word && (sgc_names_a_program(word) || sgc_catalogue_find(word, &unused)))
        return word;
    const char *path = sgc_rest_as_name(unsplit);
    return sgc_names_a_program(path) ? path : word;
}

bool sgc_vector_can_name(const char *path, sgc_error *error)
{
    char *line = sgc_format_text(error, "model \"%s\"", path), *unsplit = line ? sgc_copy_text(line, error) : NULL;
    sgc_words words = {0};
    bool split = unsplit && sgc_split_words(line, &words, error);
    const char *read = split ? model_named(words, unsplit) : NULL;
    bool kept = read && strcmp(read, path) == 0 && !strpbrk(path, "\r\n");
    if (split && !kept)
        sgc_error_set(error, "a vector cannot name \"%s\", since a sign in it would end the name", path);
    free(words.at);
    free(unsplit);
    free(line);
    return kept;
}

static bool read_model(vector_reader *from, sgc_words words, sgc_error *error)
{
    sgc_vector *vector = from->vector;
    if (vector->model)
        return SGC_FAIL(error, "a second \"model\"; a vector has one");
    const char *named = model_named(words, from->unsplit);
    if (!named)
        return SGC_FAIL(error, "write model NAME");
    bool is_scenario = sgc_has_ending(named, SGC_SCENARIO_ENDING), is_file = is_scenario || sgc_names_a_program(named);
    char *name = is_file ? sgc_path_beside(vector->path, named, error) : sgc_copy_text(named, error);
    if (name)
        vector->model = is_scenario ? sgc_file_firmware_model(name, error) : sgc_model_new(name, SGC_FIXED, error);
    free(name);
    return vector->model && sgc_vector_suits(sgc_model_describe(vector->model), error);
}

static bool read_origin(vector_reader *from, sgc_words words, sgc_error *error)
{
    static const char *const origins[] = {"oracle", "manual", "recording"};
    size_t index = words.count > 1 ? sgc_name_index(SGC_NAMES(origins, SGC_COUNT(origins)), words.at[1]) : SIZE_MAX;
    if (from->vector->origin)
        return SGC_FAIL(error, "a second \"origin\"; a vector has one");
    if (index >= SGC_COUNT(origins) || (index == 0) != (words.count == 2))
        return SGC_FAIL(error, "an origin is \"oracle\", \"manual TITLE AND SECTION\" or \"recording VERSION\"");
    from->vector->origin = origins[index];
    return true;
}

static bool read_about(vector_reader *from, sgc_words words, sgc_error *error)
{
    (void)from, (void)words, (void)error; /* it is for people */
    return true;
}

/* The words after the first are KEY = VALUE, once or more. */
static bool is_list(const sgc_model *model, const char *key)
{
    const sgc_model_info *info = sgc_model_describe(model);
    size_t index = sgc_name_index(SGC_NAMES(info->settings, info->setting_count), key);
    return index < info->setting_count && info->settings[index].kind == SGC_INTEGER_LIST;
}

/* The word after the pair whose key is at `key`. A value is one word, but a list takes all up to the next key. */
static size_t end_of_pair(const sgc_model *model, sgc_words words, size_t key)
{
    if (!is_list(model, words.at[key]))
        return key + 3;
    size_t end = key + 2;
    while (end < words.count && !sgc_word_is(words, end + 1, "="))
        end++;
    return end;
}

static char *value_of_pair(const sgc_model *model, sgc_words words, size_t key, sgc_error *error)
{
    size_t end = end_of_pair(model, words, key), room = 1;
    for (size_t i = key + 2; i < end; i++)
        room += strlen(words.at[i]) + 1;
    char *value = sgc_allocate(room, 1, error);
    for (size_t i = key + 2, used = 0; value && i < end; i++)
        used += (size_t)snprintf(value + used, room - used, "%s%s", used ? " " : "", words.at[i]);
    return value;
}

static bool check_pairs(const sgc_model *model, sgc_words words, sgc_error *error)
{
    for (size_t i = 1, end; i < words.count; i = end) {
        end = end_of_pair(model, words, i);
        if (end > words.count || !sgc_word_is(words, i + 1, "=") || sgc_word_is(words, end, "="))
            return SGC_FAIL(error, "\"%.200s\" has no value; write set KEY=VALUE ...", words.at[i]);
    }
    return words.count > 1 || SGC_FAIL(error, "write set KEY=VALUE ...");
}

static bool read_power_on(vector_reader *from, sgc_words words, sgc_error *error)
{
    if (!from->vector->model)
        return SGC_FAIL(error, "\"model\" must come before \"set\"");
    sgc_model *model = from->vector->model;
    bool read = check_pairs(model, words, error);
    for (size_t i = 1; read && i < words.count; i = end_of_pair(model, words, i)) {
        char *value = value_of_pair(model, words, i, error);
        read = value && sgc_model_set(model, words.at[i], value, error);
        free(value);
    }
    from->set_line = from->line;
    return read;
}

static bool find_ports(vector_reader *from, sgc_words words, sgc_error *error)
{
    const sgc_model_info *info = sgc_model_describe(from->vector->model);
    size_t count = sgc_vector_port_count(info);
    const char **names = sgc_allocate(count, sizeof *names, error);
    bool *named = from->vector->named = sgc_allocate(count, sizeof *named, error);
    from->column_count = words.count - 1;
    from->ports = sgc_allocate(from->column_count, sizeof *from->ports, error);
    bool found = names && named && from->ports;
    for (size_t i = 0; found && i < count; i++)
        names[i] = sgc_vector_port(info, i)->name;
    for (size_t i = 0; found && i < from->column_count; i++) {
        found = sgc_find_name(SGC_NAMES(names, count), "port", words.at[i + 1], &from->ports[i], error) &&
                (!named[from->ports[i]] || SGC_FAIL(error, "column %s is named twice", names[from->ports[i]]));
        if (found)
            named[from->ports[i]] = true;
    }
    free(names);
    return found;
}

static bool read_columns(vector_reader *from, sgc_words words, sgc_error *error)
{
    sgc_vector *vector = from->vector;
    if (!vector->model || !vector->origin)
        return SGC_FAIL(error, "\"%s\" is missing before \"columns\"", vector->model ? "origin" : "model");
    if (from->set_line && !sgc_model_apply(vector->model, error)) {
        from->line = from->set_line;
        return false;
    }
    if (!find_ports(from, words, error))
        return false;
    const sgc_model_info *info = sgc_model_describe(vector->model);
    for (size_t i = 0; i < info->input_count; i++)
        if (!vector->named[i])
            return SGC_FAIL(error, "input %s has no column; every input needs one", info->inputs[i].name);
    from->section = IN_BODY;
    return from->column_count > info->input_count || SGC_FAIL(error, "no output has a column; name at least one");
}

static bool read_change(vector_reader *from, sgc_words words, sgc_error *error)
{
    sgc_vector *vector = from->vector;
    if (!check_pairs(vector->model, words, error))
        return false;
    size_t count = 0;
    for (size_t i = 1; i < words.count; i = end_of_pair(vector->model, words, i))
        count++;
    if (!add_item(from, SGC_ITEM_SET, count, error))
        return false;
    for (size_t i = 1; i < words.count; i = end_of_pair(vector->model, words, i)) {
        if (!sgc_grow(&vector->pairs, vector->pair_count, sizeof *vector->pairs, error))
            return false;
        sgc_vector_pair *pair = &vector->pairs[vector->pair_count++];
        pair->value = value_of_pair(vector->model, words, i, error);
        if (!pair->value || !sgc_replace_text(&pair->key, words.at[i], error))
            return false;
    }
    return true;
}

/* Signed or unsigned, as the same 32 bits. */
static bool read_bits(const char *word, int32_t *bits, sgc_error *error)
{
    int64_t value;
    if (!sgc_parse_integer(word, INT32_MIN, UINT32_MAX, &value, error))
        return false;
    *bits = (int32_t)(value > INT32_MAX ? value - ((int64_t)1 << 32) : value);
    return true;
}

static bool read_call(vector_reader *from, sgc_words words, sgc_error *error)
{
    if (words.count < 2 || sgc_word_is(words, 1, "=") || sgc_word_is(words, words.count - 1, "="))
        return SGC_FAIL(error, "write call NAME ARGUMENT... [= RESULT]");
    bool has_result = sgc_word_is(words, words.count - 2, "=");
    sgc_vector_item *item = add_item(from, SGC_ITEM_CALL, words.count - (has_result ? 4 : 2), error);
    if (!item || !sgc_replace_text(&item->name, words.at[1], error))
        return false;
    from->vector->call_count++;
    for (size_t i = 0; i < item->count; i++)
        if (!read_bits(words.at[i + 2], &from->vector->values[item->first + i], error))
            return false;
    item->has_result = has_result;
    return !has_result || read_bits(words.at[words.count - 1], &item->result, error);
}

/* Any expected output is well-formed: one that the port cannot carry simply differs. An input whose range follows a
 * setting is checked when its row runs.
 */
static bool read_cell(const sgc_model *model, size_t index, const char *word, int32_t *row, sgc_error *error)
{
    const sgc_model_info *info = sgc_model_describe(model);
    const sgc_port *port = sgc_vector_port(info, index);
    bool known = index < info->input_count && !model->descriptor->fit_ports;
    int64_t value;
    if (!sgc_parse_integer(word, known ? (int64_t)port->min : INT32_MIN, known ? (int64_t)port->max : INT32_MAX, &value,
                           error))
        return SGC_FAIL_AT(error, "%s", port->name);
    row[index] = (int32_t)value;
    return true;
}

static bool read_row(vector_reader *from, sgc_words words, sgc_error *error)
{
    sgc_vector *vector = from->vector;
    const sgc_model_info *info = sgc_model_describe(vector->model);
    int64_t repeat = 1;
    if (sgc_word_is(words, words.count - 2, "*")) {
        if (!sgc_parse_integer(words.at[words.count - 1], 1, SGC_VECTOR_MOST_TICKS, &repeat, error))
            return SGC_FAIL_AT(error, "repeat count");
        words.count -= 2;
    }
    if (words.count != from->column_count)
        return SGC_FAIL(error, "the row has %zu cell%s, but \"columns\" names %zu", words.count,
                        words.count == 1 ? "" : "s", from->column_count);
    sgc_vector_item *item = add_item(from, SGC_ITEM_ROW, sgc_vector_port_count(info), error);
    if (!item)
        return false;
    for (size_t i = 0; i < words.count; i++)
        if (!read_cell(vector->model, from->ports[i], words.at[i], &vector->values[item->first], error))
            return false;
    item->repeat = (size_t)repeat;
    vector->tick_count += item->repeat;
    return vector->tick_count <= SGC_VECTOR_MOST_TICKS ||
           SGC_FAIL(error, "a vector holds at most %d ticks; split it", SGC_VECTOR_MOST_TICKS);
}

static bool read_end(vector_reader *from, sgc_words words, sgc_error *error)
{
    if (words.count > 1)
        return SGC_FAIL(error, "unexpected \"%.200s\" after \"end\"", words.at[1]);
    from->section = AFTER_END;
    return from->vector->tick_count > 0 || SGC_FAIL(error, "no row before \"end\"; a vector needs at least one");
}

typedef bool (*line_reader)(vector_reader *from, sgc_words words, sgc_error *error);

static const struct {
    const char *name;
    line_reader in_header, in_body;
} keywords[] = {
    {"model", read_model, NULL},     {"origin", read_origin, NULL},
    {"about", read_about, NULL},     {"set", read_power_on, read_change},
    {"columns", read_columns, NULL}, {"call", NULL, read_call},
    {"end", NULL, read_end},
};

static bool read_words(vector_reader *from, sgc_words words, sgc_error *error)
{
    if (from->section == BEFORE_MARK)
        return read_mark(from, words, error);
    if (from->section == AFTER_END)
        return SGC_FAIL(error, "unexpected \"%.200s\" after \"end\"; a file holds one vector", words.at[0]);
    bool body = from->section == IN_BODY;
    if (strchr("+-0123456789", words.at[0][0]))
        return body ? read_row(from, words, error) : SGC_FAIL(error, "\"columns\" is missing before the first row");
    size_t index;
    if (!sgc_find_name(SGC_NAMES(keywords, SGC_COUNT(keywords)), "keyword", words.at[0], &index, error))
        return false;
    line_reader read = body ? keywords[index].in_body : keywords[index].in_header;
    if (!read)
        return SGC_FAIL(error, "\"%s\" belongs %s \"columns\"%s", keywords[index].name, body ? "before" : "after",
                        body ? ", which a vector has once" : "");
    return read(from, words, error);
}

static bool read_lines(vector_reader *from, sgc_lines *lines, sgc_error *error)
{
    const char *path = from->vector->path;
    char *line;
    sgc_next next;
    while ((next = sgc_lines_next(lines, &line, error)) == SGC_MORE) {
        sgc_words words;
        from->line = sgc_lines_number(lines);
        if (from->section == IN_HEADER && !sgc_replace_text(&from->unsplit, line, error))
            return false;
        bool read = sgc_split_words(line, &words, error) && (words.count == 0 || read_words(from, words, error));
        free(words.at);
        if (!read)
            return SGC_FAIL_AT(error, "%s:%llu", path, (unsigned long long)from->line);
    }
    if (next == SGC_FAILED)
        return false;
    return from->section == AFTER_END ||
           SGC_FAIL(error, "%s:%llu: %s", path, (unsigned long long)from->line,
                    from->section == BEFORE_MARK ? "the file holds no vector"
                                                 : "the file stops before \"end\"; was it cut off?");
}

sgc_vector *sgc_vector_read(const char *path, sgc_error *error)
{
    vector_reader from = {.vector = sgc_allocate(1, sizeof *from.vector, error), .line = 1};
    sgc_lines *lines = from.vector ? sgc_lines_open(path, error) : NULL;
    if (!lines || !sgc_replace_text(&from.vector->path, path, error) || !read_lines(&from, lines, error)) {
        sgc_vector_free(from.vector);
        from.vector = NULL;
    }
    sgc_lines_close(lines);
    free(from.ports);
    free(from.unsplit);
    return from.vector;
}

void sgc_vector_free(sgc_vector *vector)
{
    if (!vector)
        return;
    for (size_t i = 0; i < vector->item_count; i++)
        free(vector->items[i].name);
    for (size_t i = 0; i < vector->pair_count; i++) {
        free(vector->pairs[i].key);
        free(vector->pairs[i].value);
    }
    sgc_model_free(vector->model);
    free(vector->items);
    free(vector->pairs);
    free(vector->values);
    free(vector->named);
    free(vector->path);
    free(vector);
}

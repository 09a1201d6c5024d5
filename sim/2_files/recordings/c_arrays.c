/* The arrays that a C file initialises. */
#include "1_base/number.h"
#include "2_files/recordings/arrays.h"
#include "2_files/recordings/c_tokens.h"
#include "2_files/recordings/c_values.h"
#include "2_files/recordings/reread.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define UNSTATED 0
#define UNJUDGED UINT64_MAX

typedef struct {
    sgc_c_type_words words;
    char name[SGC_C_TOKEN_SIZE];
    size_t names; /* words so far, of which the last before a bracket is the name */
    bool is_typedef, is_aggregate, is_pointer;
    size_t rank;
    uint64_t lengths[2]; /* or UNSTATED, or UNJUDGED */
} declaration;

typedef struct {
    char name[SGC_C_TOKEN_SIZE];
    sgc_number_type type;
} type_name;

typedef struct {
    sgc_arrays *arrays;
    sgc_c_tokens tokens;
    type_name typedefs[SGC_MOST_C_NAMES];
    size_t typedef_count;
    bool is_table;
    uint64_t loose_lines, loose_line; /* with a number outside all brackets, since the last semicolon; and the last */
} parser;

typedef struct {
    sgc_array *array;
    sgc_number_type type;
    uint64_t values, rows, width; /* the last two count what stands in inner braces */
} initialiser;

static bool add_type_word(const parser *self, sgc_c_type_words *words, const char *word)
{
    for (size_t i = self->typedef_count; i-- > 0;) {
        if (strcmp(self->typedefs[i].name, word) == 0) {
            words->named = self->typedefs[i].type;
            return true;
        }
    }
    return sgc_c_type_add(words, word);
}

static bool take_cast(parser *self, sgc_number_type *type)
{
    sgc_c_tokens *tokens = &self->tokens;
    sgc_c_type_words words = {0};
    for (; tokens->token.kind == SGC_C_NAME; sgc_c_advance(tokens))
        add_type_word(self, &words, tokens->token.text);
    *type = sgc_c_type_of(&words);
    return sgc_c_take(tokens, ")");
}

/* A cast wraps a whole number into its type, and that is meant. */
static bool apply_cast(sgc_c_value *value, sgc_number_type type)
{
    bool to_integer = type.kind == SGC_NUMBER_SIGNED || type.kind == SGC_NUMBER_UNSIGNED;
    if (to_integer && type.bytes < 8 && !value->inexact && value->number == floor(value->number) &&
        fabs(value->number) < 0x1p53) {
        value->word = (uint64_t)(int64_t)value->number & ((UINT64_C(1) << 8 * type.bytes) - 1);
        value->is_word = true;
    }
    return sgc_c_value_convert(value, type);
}

/* A constant or a macro for one, under signs, casts and brackets. `own` is the array's type. */
static bool take_value(parser *self, sgc_number_type own, unsigned depth, sgc_c_value *value)
{
    sgc_c_tokens *tokens = &self->tokens;
    const sgc_c_token *token = &tokens->token;
    bool negative = sgc_c_is(tokens, "-");
    if (depth == SGC_DEEPEST_C)
        return false;
    if (sgc_c_take(tokens, "-") || sgc_c_take(tokens, "+")) {
        bool taken = take_value(self, own, depth + 1, value);
        if (taken && negative)
            sgc_c_value_negate(value);
        return taken;
    }
    if (sgc_c_take(tokens, "(")) {
        if (token->kind != SGC_C_NAME || sgc_c_macro_number(tokens, token->text))
            return take_value(self, own, depth + 1, value) && sgc_c_take(tokens, ")");
        /* An unknown name may be a variable, as in (a) - 1, unless the array's own type is unknown too. */
        sgc_number_type type;
        return take_cast(self, &type) && (type.bytes || !own.bytes) && take_value(self, own, depth + 1, value) &&
               apply_cast(value, type);
    }
    const char *text = token->kind == SGC_C_NAME ? sgc_c_macro_number(tokens, token->text) : token->text;
    if (token->kind == SGC_C_OTHER || !text || !sgc_c_value_parse(text, value))
        return false;
    sgc_c_advance(tokens);
    return true;
}

/* Passes the bracket that closes `depth` open ones. */
static void skip_out(sgc_c_tokens *tokens, const char *opening, const char *closing, uint64_t depth)
{
    for (; depth && tokens->token.kind != SGC_C_END; sgc_c_advance(tokens))
        depth = depth + sgc_c_is(tokens, opening) - sgc_c_is(tokens, closing);
}

/* A value, or a product of values. */
static uint64_t take_length(parser *self)
{
    sgc_c_tokens *tokens = &self->tokens;
    if (sgc_c_take(tokens, "]"))
        return UNSTATED;
    double length = 1;
    sgc_c_value value;
    while (take_value(self, (sgc_number_type){SGC_NUMBER_SIGNED, 8}, 0, &value)) {
        length *= value.number;
        if (length >= 1 && length < 0x1p31 && sgc_c_take(tokens, "]"))
            return (uint64_t)length;
        if (!sgc_c_take(tokens, "*"))
            break;
    }
    skip_out(tokens, "[", "]", 1);
    return UNJUDGED;
}

static void take_element(parser *self, initialiser *list)
{
    sgc_c_tokens *tokens = &self->tokens;
    sgc_array *array = list->array;
    sgc_c_value value = {0};
    array->line = tokens->token.line;
    if (*tokens->token.text == '"' || sgc_c_is(tokens, ".") || sgc_c_is(tokens, "&"))
        sgc_array_reject(array, SGC_ARRAY_LEFT_OUT, "holds more than numbers");
    bool taken = take_value(self, list->type, 0, &value) && (sgc_c_is(tokens, ",") || sgc_c_is(tokens, "}"));
    double written = value.number;
    if (!taken && tokens->token.kind == SGC_C_END)
        sgc_array_reject(array, SGC_ARRAY_REFUSED, "is cut off by the end of the file");
    else if (!taken)
        sgc_array_reject(array, SGC_ARRAY_REFUSED, "has an expression at \"%.40s\"; only constants are read",
                         tokens->token.text);
    else if (!sgc_c_value_convert(&value, list->type))
        sgc_array_reject(array, SGC_ARRAY_REFUSED, "has the value %s, which its type does not hold",
                         SGC_NUMBER(written));
    else if (value.inexact)
        sgc_array_reject(array, SGC_ARRAY_REFUSED, "has an integer that needs more than the 53 bits of a double");
    else if (value.may_be_signed && !self->arrays->hints->bits)
        sgc_array_reject(array, SGC_ARRAY_REFUSED,
                         "has the word 0x%llX, whose sign depends on a type that the file does not settle; give it, "
                         "as in `hints` type=int16 or type=uint16",
                         (unsigned long long)value.word);
    sgc_arrays_put_number(self->arrays, value.number, array->line);
    list->values++;
}

static bool is_reading(parser *self, const initialiser *list)
{
    return list->array->state == SGC_ARRAY_READABLE && !sgc_c_is(&self->tokens, "}");
}

static void take_row(parser *self, initialiser *list)
{
    uint64_t before = list->values;
    for (; is_reading(self, list); sgc_c_take(&self->tokens, ","))
        take_element(self, list);
    if (list->rows++ && list->values - before != list->width)
        sgc_array_reject(list->array, SGC_ARRAY_REFUSED, "has rows of %llu and of %llu values",
                         (unsigned long long)list->width, (unsigned long long)(list->values - before));
    list->width = list->values - before;
    skip_out(&self->tokens, "{", "}", 1);
}

static void check_length(sgc_array *array, uint64_t declared, uint64_t found)
{
    if (declared == UNJUDGED)
        array->length_unchecked = true;
    else if (declared != UNSTATED && declared != found)
        sgc_array_reject(array, SGC_ARRAY_REFUSED, "is declared with a length of %llu, and has %llu",
                         (unsigned long long)declared, (unsigned long long)found);
}

static void lay_out(const initialiser *list, const declaration *declared)
{
    sgc_array *array = list->array;
    uint64_t width = declared->rank == 2 ? declared->lengths[1] : 1;
    if (list->values == 1 && declared->lengths[0] > 1)
        sgc_array_reject(array, SGC_ARRAY_LEFT_OUT, "has only its first value");
    if (list->rows) {
        check_length(array, width, list->width);
        width = list->width;
    }
    if (!list->values)
        sgc_array_reject(array, SGC_ARRAY_LEFT_OUT, "is empty");
    else if (width == UNSTATED || width == UNJUDGED || list->values % width ||
             (list->rows && list->rows * width != list->values))
        sgc_array_reject(array, SGC_ARRAY_REFUSED, "has %llu values, which are not known to make whole rows",
                         (unsigned long long)list->values);
    if (array->state != SGC_ARRAY_READABLE || width == UNSTATED)
        return;
    const uint64_t dimensions[] = {list->values / width, width};
    check_length(array, declared->lengths[0], dimensions[0]);
    sgc_array_shape(array, dimensions, 2, SGC_SPOOLED_SIZE, false);
}

/* The token is the opening brace. */
static bool take_initialiser(parser *self, const declaration *declared, sgc_error *error)
{
    sgc_c_tokens *tokens = &self->tokens;
    sgc_arrays *arrays = self->arrays;
    initialiser list = {.array = sgc_arrays_add(arrays, declared->name, error),
                        .type = sgc_c_type_of(&declared->words)};
    sgc_array *array = list.array;
    if (!array || !sgc_arrays_open_spool(arrays, error))
        return false;
    if (!list.type.bytes)
        list.type = arrays->hints->type;
    uint64_t doubts = tokens->doubts, line = array->line = tokens->token.line;
    if (!declared->rank || declared->is_aggregate || declared->is_pointer)
        sgc_array_reject(array, SGC_ARRAY_LEFT_OUT, "is not declared as a C array of numbers");
    else if (declared->rank > 2)
        sgc_array_reject(array, SGC_ARRAY_REFUSED, "has %zu dimensions; only one or two are read", declared->rank);
    array->conditional = sgc_c_is_unjudged(tokens);
    for (sgc_c_advance(tokens); is_reading(self, &list); sgc_c_take(tokens, ",")) {
        if (declared->rank == 1 && sgc_c_is(tokens, "{"))
            sgc_array_reject(array, SGC_ARRAY_LEFT_OUT, "holds structures");
        else if (sgc_c_take(tokens, "{"))
            take_row(self, &list);
        else
            take_element(self, &list);
    }
    if (array->state == SGC_ARRAY_READABLE)
        array->line = tokens->doubts == doubts ? line : tokens->doubt_line;
    if (tokens->doubts != doubts)
        sgc_array_reject(array, SGC_ARRAY_REFUSED,
                         "has an #if or #include that cannot be judged; give the output of cc -E -P");
    lay_out(&list, declared);
    skip_out(tokens, "{", "}", 1);
    return true;
}

/* The word before this one was not the name after all, so it may tell the type. */
static void take_name(parser *self, declaration *declared)
{
    const char *word = self->tokens.token.text;
    declared->is_typedef = declared->is_typedef || strcmp(word, "typedef") == 0;
    declared->is_aggregate = declared->is_aggregate || strcmp(word, "struct") == 0 || strcmp(word, "union") == 0;
    if (!declared->rank) {
        add_type_word(self, &declared->words, declared->name);
        memcpy(declared->name, word, sizeof declared->name);
        declared->names++;
    }
    sgc_c_advance(&self->tokens);
}

static void end_declaration(parser *self, declaration *declared)
{
    if (declared->is_typedef && !declared->rank && !declared->is_pointer && self->typedef_count < SGC_MOST_C_NAMES) {
        type_name *added = &self->typedefs[self->typedef_count++];
        memcpy(added->name, declared->name, sizeof added->name);
        if (!sgc_c_is_unjudged(&self->tokens))
            added->type = sgc_c_type_of(&declared->words);
    }
    *declared = (declaration){0};
}

static void take_punctuation(parser *self, declaration *declared)
{
    sgc_c_tokens *tokens = &self->tokens;
    if (sgc_c_take(tokens, "[")) {
        uint64_t length = take_length(self);
        if (declared->rank < 2)
            declared->lengths[declared->rank] = length;
        declared->rank++;
    } else if (sgc_c_take(tokens, "(")) {
        skip_out(tokens, "(", ")", 1);
    } else {
        if (sgc_c_is(tokens, ","))
            *declared = (declaration){.words = declared->words, .names = declared->names};
        else if (strchr(";{}", *tokens->token.text))
            end_declaration(self, declared);
        declared->is_pointer = declared->is_pointer || sgc_c_is(tokens, "*");
        sgc_c_advance(tokens);
    }
}

/* A table or a log may quote C above its rows. These start with a number, or hold numbers and no semicolons. */
static void watch_for_rows(parser *self)
{
    const sgc_c_token *token = &self->tokens.token;
    if (sgc_c_is(&self->tokens, ";"))
        self->loose_lines = 0;
    if (token->kind != SGC_C_NUMBER && !sgc_c_is(&self->tokens, "-"))
        return;
    self->loose_lines += token->line != self->loose_line;
    self->loose_line = token->line;
    self->is_table = token->starts_line || self->loose_lines >= 3;
}

static bool take_file(parser *self, sgc_error *error)
{
    sgc_c_tokens *tokens = &self->tokens;
    const sgc_c_token *token = &tokens->token;
    declaration declared = {0};
    uint64_t blocks = 0;
    for (sgc_c_advance(tokens); token->kind != SGC_C_END && !self->is_table;) {
        if (!blocks)
            watch_for_rows(self);
        bool assigned = sgc_c_take(tokens, "=");
        if (sgc_c_is(tokens, "{") && (assigned ? declared.names > 0 : declared.rank && declared.names > 1)) {
            if (!take_initialiser(self, &declared, error))
                return false;
        } else if (assigned) {
            tokens->token.starts_line = false;
        } else if (token->kind == SGC_C_NAME) {
            take_name(self, &declared);
        } else {
            blocks = blocks + sgc_c_is(tokens, "{") - (blocks && sgc_c_is(tokens, "}"));
            take_punctuation(self, &declared);
        }
    }
    if (!self->is_table && self->arrays->count)
        self->arrays->format = "C source";
    return !tokens->failed || !self->arrays->format;
}

/* A pipe can be judged only by its first bytes, and a table on one must go on streaming. */
static bool starts_as_c(const sgc_input *input)
{
    static const char *const signs[] = {"/*",     "//",      "#inc",     "#if", "#def", "#pragma",
                                        "const ", "static ", "typedef ", "_t ", "] =",  "]="};
    for (size_t at = 0; at < input->head_size; at++)
        for (size_t i = 0; i < SGC_COUNT(signs); i++)
            if (sgc_input_has(input, at, signs[i]))
                return true;
    return false;
}

bool sgc_list_c_arrays(sgc_arrays *arrays, sgc_error *error)
{
    sgc_input *input = arrays->input;
    if (!sgc_input_is_file(input) && !starts_as_c(input))
        return true;
    if (!sgc_input_make_file(input, NULL, error))
        return false;
    if (!sgc_input_has_early(input, '{'))
        return true;
    parser *self = sgc_allocate(1, sizeof *self, error);
    if (!self)
        return false;
    self->arrays = arrays;
    self->tokens.error = error;
    self->tokens.lines = sgc_reread(input, error);
    bool listed = self->tokens.lines && take_file(self, error);
    sgc_reread_end(input, self->tokens.lines);
    free(self);
    return listed;
}

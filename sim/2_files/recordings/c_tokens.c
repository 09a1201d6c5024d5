#include "2_files/recordings/c_tokens.h"

#include "1_base/error.h"
#include "2_files/text/decimal.h"

#include <string.h>

static bool is_letter(char c)
{
    return ((c | 0x20) >= 'a' && (c | 0x20) <= 'z') || c == '_' || (unsigned char)c >= 0x80;
}

static bool next_line(sgc_c_tokens *self)
{
    char *line;
    sgc_next next = self->ended ? SGC_END : sgc_lines_next(self->lines, &line, self->error);
    self->failed = self->failed || next == SGC_FAILED;
    self->ended = next != SGC_MORE;
    self->at = next == SGC_MORE ? line : "";
    return !self->ended;
}

static void skip_line_comment(sgc_c_tokens *self)
{
    while (*self->at && self->at[strlen(self->at) - 1] == '\\')
        next_line(self);
    self->at = "";
}

/* Stops at a token, or at the end of a line that no backslash or comment continues. */
static void skip_blanks(sgc_c_tokens *self)
{
    for (;;) {
        self->at += strspn(self->at, " \t\f\v");
        const char *end = self->in_comment ? strstr(self->at, "*/") : NULL;
        if (end) {
            self->at = end + 2;
            self->in_comment = false;
        } else if (self->in_comment || (self->at[0] == '\\' && !self->at[1])) {
            if (!next_line(self))
                return;
        } else if (self->at[0] == '/' && self->at[1] == '*') {
            self->at += 2;
            self->in_comment = true;
        } else {
            if (self->at[0] == '/' && self->at[1] == '/')
                skip_line_comment(self);
            return;
        }
    }
}

static size_t number_length(const char *at)
{
    size_t length = 1;
    while (is_letter(at[length]) || sgc_is_digit(at[length]) || at[length] == '.' || at[length] == '\'' ||
           ((at[length] == '+' || at[length] == '-') && strchr("eEpP", at[length - 1])))
        length++;
    return length;
}

static size_t quoted_length(const char *at)
{
    size_t length = 1;
    while (at[length] && at[length] != *at)
        length += at[length] == '\\' && at[length + 1] ? 2 : 1;
    return length + (at[length] != '\0');
}

/* The next token of the line; SGC_C_END at its end. */
static void scan(sgc_c_tokens *self, sgc_c_token *token)
{
    skip_blanks(self);
    const char *at = self->at;
    size_t length = *at ? 1 : 0;
    token->kind = *at ? SGC_C_OTHER : SGC_C_END;
    if (sgc_is_digit(*at) || (*at == '.' && sgc_is_digit(at[1]))) {
        token->kind = SGC_C_NUMBER;
        length = number_length(at);
    } else if (is_letter(*at)) {
        token->kind = SGC_C_NAME;
        while (is_letter(at[length]) || sgc_is_digit(at[length]))
            length++;
    } else if (*at == '"' || *at == '\'') {
        length = quoted_length(at);
    }
    self->at += length;
    if (length >= sizeof token->text) {
        token->kind = SGC_C_OTHER;
        length = sizeof token->text - 1;
    }
    memcpy(token->text, at, length);
    token->text[length] = '\0';
    token->line = sgc_lines_number(self->lines);
}

static size_t macro_index(const sgc_c_tokens *self, const char *name)
{
    size_t index = 0;
    while (index < self->macro_count && strcmp(self->macros[index].name, name) != 0)
        index++;
    return index;
}

const char *sgc_c_macro_number(const sgc_c_tokens *tokens, const char *name)
{
    static const char *const standard[][2] = {{"INT8_MIN", "-128"},
                                              {"INT8_MAX", "127"},
                                              {"UINT8_MAX", "255"},
                                              {"INT16_MIN", "-32768"},
                                              {"INT16_MAX", "32767"},
                                              {"UINT16_MAX", "65535"},
                                              {"INT32_MIN", "-2147483648"},
                                              {"INT32_MAX", "2147483647"},
                                              {"UINT32_MAX", "4294967295"},
                                              {"false", "0"},
                                              {"true", "1"}};
    size_t index = macro_index(tokens, name);
    if (index < tokens->macro_count)
        return *tokens->macros[index].number ? tokens->macros[index].number : NULL;
    for (size_t i = 0; i < SGC_COUNT(standard); i++)
        if (strcmp(standard[i][0], name) == 0)
            return standard[i][1];
    return NULL;
}

static bool is_under(const sgc_c_tokens *self, sgc_c_branch branch)
{
    for (size_t i = 0; i < self->depth; i++)
        if (self->branches[i] == branch)
            return true;
    return false;
}

bool sgc_c_is_unjudged(const sgc_c_tokens *tokens)
{
    return is_under(tokens, SGC_C_UNJUDGED);
}

static bool is_skipping(const sgc_c_tokens *self)
{
    return is_under(self, SGC_C_NOT_YET) || is_under(self, SGC_C_PASSED);
}

/* The rest of a directive, if it is one number, perhaps negative, in brackets or behind a macro. Otherwise empty. */
static void scan_plain_number(sgc_c_tokens *self, char *number, size_t size)
{
    sgc_c_token token;
    char found[SGC_C_TOKEN_SIZE + 1] = "";
    bool plain = true, negative = false;
    for (scan(self, &token); token.kind != SGC_C_END; scan(self, &token)) {
        const char *text = token.kind == SGC_C_NAME ? sgc_c_macro_number(self, token.text) : token.text;
        if (token.kind != SGC_C_OTHER && text && !*found && !(negative && *text == '-'))
            snprintf(found, sizeof found, "%s%s", negative ? "-" : "", text);
        else if (*token.text == '-' && !*found && !negative)
            negative = true;
        else
            plain = plain && *token.text == (*found ? ')' : '(');
    }
    *number = '\0';
    if (plain && strlen(found) < size)
        memcpy(number, found, strlen(found) + 1);
}

static void define(sgc_c_tokens *self, const char *guard, bool defined)
{
    sgc_c_token name;
    scan(self, &name);
    bool takes_arguments = *self->at == '(';
    if (defined && *guard && strcmp(guard, name.text) == 0)
        self->branches[self->depth - 1] = SGC_C_TAKEN;
    sgc_c_macro macro = {.certain = defined && !sgc_c_is_unjudged(self)};
    memcpy(macro.name, name.text, sizeof macro.name);
    if (macro.certain && !takes_arguments)
        scan_plain_number(self, macro.number, sizeof macro.number);
    size_t index = macro_index(self, name.text);
    if (index == SGC_MOST_C_NAMES) {
        self->macros_lost = true;
        return;
    }
    self->macros[index] = macro;
    self->macro_count += index == self->macro_count;
}

static sgc_c_branch judge(sgc_c_tokens *self, const char *directive)
{
    if (strcmp(directive, "else") == 0)
        return SGC_C_TAKEN;
    if (!strstr(directive, "def")) {
        char number[4];
        scan_plain_number(self, number, sizeof number);
        if (!*number || number[strspn(number, "0123456789")])
            return SGC_C_UNJUDGED;
        return number[strspn(number, "0")] ? SGC_C_TAKEN : SGC_C_NOT_YET;
    }
    sgc_c_token name;
    scan(self, &name);
    bool negated = strstr(directive, "ndef") != NULL;
    size_t index = macro_index(self, name.text);
    if (index < self->macro_count && self->macros[index].certain)
        return negated ? SGC_C_NOT_YET : SGC_C_TAKEN;
    if (negated && index == self->macro_count && !self->macros_lost)
        memcpy(self->guard, name.text, sizeof self->guard);
    return SGC_C_UNJUDGED;
}

static void doubt(sgc_c_tokens *self)
{
    self->doubts++;
    self->doubt_line = sgc_lines_number(self->lines);
}

static void branch(sgc_c_tokens *self, const char *directive)
{
    if (*directive == 'i' && self->depth == SGC_DEEPEST_C) {
        sgc_error_set(self->error, "conditionals nest deeper than the limit of 32");
        sgc_lines_locate(self->lines, self->error);
        self->failed = self->ended = true;
        return;
    }
    if (*directive == 'i') {
        sgc_c_branch first = is_skipping(self) ? SGC_C_PASSED : SGC_C_NOT_YET;
        self->branches[self->depth++] = first;
    }
    if (!self->depth)
        return;
    sgc_c_branch *last = &self->branches[self->depth - 1];
    if (*last == SGC_C_TAKEN)
        *last = SGC_C_PASSED;
    else if (*last == SGC_C_NOT_YET)
        *last = judge(self, directive);
    if (*last == SGC_C_UNJUDGED)
        doubt(self);
}

static void follow_directive(sgc_c_tokens *self)
{
    sgc_c_token name;
    char guard[sizeof self->guard];
    memcpy(guard, self->guard, sizeof guard);
    *self->guard = '\0';
    scan(self, &name);
    const char *text = name.text;
    if (strcmp(text, "if") == 0 || strcmp(text, "ifdef") == 0 || strcmp(text, "ifndef") == 0 ||
        strcmp(text, "else") == 0 || strncmp(text, "elif", 4) == 0)
        branch(self, text);
    else if (strcmp(text, "endif") == 0)
        self->depth -= self->depth > 0;
    else if (!is_skipping(self) && (strcmp(text, "define") == 0 || strcmp(text, "undef") == 0))
        define(self, guard, *text == 'd');
    else if (!is_skipping(self) && (strcmp(text, "include") == 0 || strcmp(text, "embed") == 0))
        doubt(self);
    while (name.kind != SGC_C_END)
        scan(self, &name);
}

void sgc_c_advance(sgc_c_tokens *tokens)
{
    sgc_c_token *token = &tokens->token;
    if (!tokens->at)
        tokens->at = "";
    for (token->starts_line = false;;) {
        scan(tokens, token);
        if (token->kind == SGC_C_END && !next_line(tokens))
            return;
        if (token->kind == SGC_C_END)
            token->starts_line = true;
        else if (token->starts_line && *token->text == '#')
            follow_directive(tokens);
        else if (!is_skipping(tokens))
            return;
    }
}

bool sgc_c_is(const sgc_c_tokens *tokens, const char *text)
{
    return strcmp(tokens->token.text, text) == 0;
}

bool sgc_c_take(sgc_c_tokens *tokens, const char *text)
{
    bool there = sgc_c_is(tokens, text);
    if (there)
        sgc_c_advance(tokens);
    return there;
}

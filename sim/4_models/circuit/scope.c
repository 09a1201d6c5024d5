#include "4_models/circuit/scope.h"

#include "1_base/names.h"
#include "4_models/circuit/expression.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

bool sgc_overrides_parse(sgc_overrides *overrides, const char *text, sgc_error *error)
{
    const sgc_card *card = &overrides->card;
    if (!sgc_card_split(&overrides->card, text, error))
        return false;
    for (size_t at = 0; at < card->count; at += 3) {
        double unused;
        if (at + 2 >= card->count || !sgc_card_has(card, at + 1, "="))
            return SGC_FAIL(error, "expected NAME=VALUE at \"%.100s\"", card->words[at]);
        if (!sgc_spice_number(card->words[at + 2], &unused))
            return SGC_FAIL(error, "\"%.100s\" is not a number", card->words[at + 2]);
        if (!sgc_symbols_put(&overrides->places, card->words[at], (int)at + 2, error))
            return false;
    }
    overrides->taken = sgc_allocate(card->count, sizeof *overrides->taken, error);
    return overrides->taken != NULL;
}

const char *sgc_overrides_take(sgc_overrides *overrides, const char *full_name)
{
    int at = sgc_symbols_find(&overrides->places, full_name);
    if (at < 0 || overrides->taken[at])
        return NULL;
    overrides->taken[at] = true;
    return overrides->card.words[at];
}

bool sgc_overrides_all_taken(const sgc_overrides *overrides, sgc_error *error)
{
    for (size_t at = 0; at < overrides->card.count; at += 3)
        if (!overrides->taken[sgc_symbols_find(&overrides->places, overrides->card.words[at])])
            return SGC_FAIL(error, "there is no parameter or value \"%.100s\"", overrides->card.words[at]);
    return true;
}

void sgc_overrides_clear(sgc_overrides *overrides)
{
    free(overrides->card.words);
    free(overrides->taken);
    sgc_symbols_clear(&overrides->places);
}

bool sgc_scope_name(const sgc_scope *scope, const char *name, sgc_full_name *full, sgc_error *error)
{
    size_t path = scope->caller ? strlen(scope->path) + 1 : 0, length = strlen(name);
    if (path + length >= sizeof full->text)
        return SGC_FAIL(error, "the full name of %.100s is longer than %zu bytes", name, sizeof full->text - 1);
    if (path) {
        memcpy(full->text, scope->path, path - 1);
        full->text[path - 1] = '.';
    }
    memcpy(full->text + path, name, length + 1);
    return true;
}

/* Reads "NAME = VALUE", or "NAME VALUE" as LTspice allows, and moves on. */
static bool next_pair(const sgc_card *card, size_t *at, const char **name, const char **word, sgc_error *error)
{
    *name = card->words[*at];
    *at += sgc_card_has(card, *at + 1, "=") ? 3 : 2;
    if (*at > card->count || strchr("=+-*/0123456789", **name))
        return SGC_FAIL(error, "expected NAME=VALUE at \"%.100s\"", *name);
    *word = card->words[*at - 1];
    return true;
}

static bool define(sgc_scope *scope, const sgc_card *card, const char *name, const char *word, sgc_error *error)
{
    sgc_full_name full;
    size_t index = scope->names.count;
    if (sgc_symbols_find(&scope->names, name) >= 0)
        return SGC_FAIL(error, "%.100s is already defined", name);
    if (!sgc_scope_name(scope, name, &full, error) ||
        !sgc_grow(&scope->parameters, index, sizeof *scope->parameters, error) ||
        !sgc_symbols_put(&scope->names, name, (int)index, error))
        return false;
    const char *override = sgc_overrides_take(scope->overrides, full.text);
    scope->parameters[index] = (sgc_parameter){
        .word = override ? override : word, .scope = scope, .card = card, .overridden = override != NULL};
    return true;
}

bool sgc_scope_define(sgc_scope *scope, const sgc_card *card, size_t at, sgc_error *error)
{
    const char *name, *word;
    for (at += sgc_card_has(card, at, "params:"); at < card->count;)
        if (!next_pair(card, &at, &name, &word, error) || !define(scope, card, name, word, error))
            return false;
    return true;
}

bool sgc_scope_pass(sgc_scope *scope, const sgc_card *instance, sgc_error *error)
{
    size_t at = sgc_card_parameters(instance);
    for (at += sgc_card_has(instance, at, "params:"); at < instance->count;) {
        const char *name, *word;
        if (!next_pair(instance, &at, &name, &word, error))
            return false;
        /* LTspice passes parameters that a block of a schematic never declares. */
        bool declared = sgc_symbols_find(&scope->names, name) >= 0;
        if (!declared && sgc_same_name(name, "m"))
            return SGC_FAIL(error, "m= is not supported on a subcircuit");
        if (!declared && !define(scope, instance, name, word, error))
            return false;
        sgc_parameter *parameter = &scope->parameters[sgc_symbols_find(&scope->names, name)];
        if (!parameter->overridden)
            *parameter = (sgc_parameter){.word = word, .scope = scope->caller, .card = instance, .passed = true};
    }
    return true;
}

bool sgc_scope_step(sgc_scope *scope, const sgc_card *step, bool *applied, sgc_error *error)
{
    const char *name = step->words[1], *word = step->words[2];
    if (sgc_symbols_find(&scope->names, name) < 0 && !define(scope, step, name, word, error))
        return false;
    sgc_parameter *parameter = &scope->parameters[sgc_symbols_find(&scope->names, name)];
    *applied = !parameter->overridden;
    if (*applied)
        *parameter = (sgc_parameter){.word = word, .scope = scope, .card = step};
    return true;
}

static sgc_parameter *look_up(const sgc_scope *scope, const char *name)
{
    for (; scope; scope = scope->caller) {
        int index = sgc_symbols_find(&scope->names, name);
        if (index >= 0)
            return &scope->parameters[index];
    }
    return NULL;
}

typedef struct {
    const sgc_scope *scope;
    bool *located; /* the error names the parameter in which it arose, and needs none of those that led there */
} evaluation;

static sgc_name_reader read_parameter;

/* NOLINTNEXTLINE(misc-no-recursion): to SGC_DEEPEST_EXPRESSION at most */
static bool evaluate(const evaluation *in, const char *word, int depth, double *value, sgc_error *error)
{
    if (sgc_spice_number(word, value))
        return true;
    /* A name that stands alone may hold any character, also one that is an operator. */
    sgc_full_name inner;
    const char *bare = word;
    size_t length = strlen(word);
    if (length >= 2 && length < sizeof inner.text && strchr("{'", *word) && strchr("}'", word[length - 1])) {
        memcpy(inner.text, word + 1, length - 2);
        inner.text[length - 2] = '\0';
        bare = sgc_trim(inner.text);
    }
    if (depth < SGC_DEEPEST_EXPRESSION && look_up(in->scope, bare))
        return read_parameter(in, bare, depth + 1, value, error);
    return sgc_expression_value(word, read_parameter, in, depth, value, error);
}

/* NOLINTNEXTLINE(misc-no-recursion) */
static bool read_parameter(const void *context, const char *name, int depth, double *value, sgc_error *error)
{
    const evaluation *in = context;
    sgc_parameter *parameter = look_up(in->scope, name);
    if (!parameter) {
        *value = M_PI;
        return sgc_same_name(name, "pi") || SGC_FAIL(error, "\"%.100s\" is neither a number nor a parameter", name);
    }
    if (parameter->stage == SGC_VALUE_PENDING)
        return SGC_FAIL(error, "the parameter %.100s is defined by itself", name);
    parameter->used = true;
    if (parameter->stage == SGC_VALUE_UNKNOWN) {
        const evaluation own = {parameter->scope, in->located};
        parameter->stage = SGC_VALUE_PENDING;
        bool known = evaluate(&own, parameter->word, depth, &parameter->value, error);
        parameter->stage = known ? SGC_VALUE_KNOWN : SGC_VALUE_UNKNOWN;
        if (!known && !*in->located)
            sgc_error_locate(error, "%.100s at %s:%lu", name, parameter->card->file, parameter->card->line);
        *in->located = !known;
    }
    *value = parameter->value;
    return parameter->stage == SGC_VALUE_KNOWN;
}

bool sgc_scope_value(const sgc_scope *scope, const char *word, double *value, sgc_error *error)
{
    bool located = false;
    const evaluation in = {scope, &located};
    return evaluate(&in, word, 0, value, error);
}

void sgc_scope_clear(sgc_scope *scope)
{
    sgc_symbols_clear(&scope->names);
    free(scope->parameters);
}

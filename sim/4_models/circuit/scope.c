#include "4_models/circuit/scope.h"

#include "1_base/names.h"

#include <stdlib.h>
#include <string.h>

enum { LONGEST_CHAIN = 100 }; /* of parameters that name one another */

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
        return SGC_FAIL(error, "expected NAME=VALUE at \"%.100s\"; expressions are not supported", *name);
    *word = card->words[*at - 1];
    return true;
}

static bool define(sgc_scope *scope, const char *name, const char *word, sgc_error *error)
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
    scope->parameters[index] =
        (sgc_parameter){.word = override ? override : word, .scope = scope, .overridden = override != NULL};
    return true;
}

bool sgc_scope_define(sgc_scope *scope, const sgc_card *card, size_t at, sgc_error *error)
{
    const char *name, *word;
    for (at += sgc_card_has(card, at, "params:"); at < card->count;)
        if (!next_pair(card, &at, &name, &word, error) || !define(scope, name, word, error))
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
        if (!declared && !define(scope, name, word, error))
            return false;
        sgc_parameter *parameter = &scope->parameters[sgc_symbols_find(&scope->names, name)];
        if (!parameter->overridden)
            *parameter = (sgc_parameter){.word = word, .scope = scope->caller, .passed = true};
    }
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

bool sgc_scope_value(const sgc_scope *scope, const char *word, double *value, sgc_error *error)
{
    for (int hop = 0; hop < LONGEST_CHAIN; hop++) {
        sgc_full_name inner;
        const char *bare = word;
        size_t length = strlen(word);
        if ((*word == '{' || *word == '\'') && length >= 2 && length < sizeof inner.text) {
            memcpy(inner.text, word + 1, length - 2);
            inner.text[length - 2] = '\0';
            bare = sgc_trim(inner.text);
        }
        if (sgc_spice_number(bare, value))
            return true;
        sgc_parameter *parameter = look_up(scope, bare);
        if (!parameter)
            return SGC_FAIL(error, "\"%.100s\" is neither a number nor a parameter%s", word,
                            *bare && strpbrk(bare + 1, "+-*/(") ? "; expressions are not supported" : "");
        parameter->used = true;
        word = parameter->word;
        scope = parameter->scope;
    }
    return SGC_FAIL(error, "the parameter %.100s is defined by itself, or through more than %d others", word,
                    LONGEST_CHAIN);
}

void sgc_scope_clear(sgc_scope *scope)
{
    sgc_symbols_clear(&scope->names);
    free(scope->parameters);
}

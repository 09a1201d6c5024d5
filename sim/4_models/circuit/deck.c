#include "4_models/circuit/deck.h"

#include "1_base/names.h"
#include "4_models/circuit/reader.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* One pole behind an output of 1 ohm, with the pins and parameters of LTspice's opamp. */
static const char *const stand_in[] = {".subckt opamp inverting noninverting output Aol=100k GBW=10Meg",
                                       "Egain unloaded 0 noninverting inverting {Aol}", "Rout unloaded output 1",
                                       "Cpole output 0 {Aol/(8*atan(1)*GBW)}", ".ends"};

static const struct {
    const char *name;
    char kind;
    bool inverse;
} shunt_options[SGC_SHUNT_KINDS] = {{"rshunt", 'R', false}, {"gshunt", 'R', true}, {"cshunt", 'C', false}};

static bool add_subcircuit(sgc_deck *deck, int parent, sgc_error *error)
{
    if (!sgc_grow(&deck->subcircuits, deck->subcircuit_count, sizeof *deck->subcircuits, error))
        return false;
    deck->subcircuits[deck->subcircuit_count++].parent = parent;
    return true;
}

static bool open_subcircuit(sgc_deck_reader *r, sgc_card *card, sgc_error *error)
{
    sgc_deck *deck = r->deck;
    if (sgc_card_parameters(card) < 2)
        return SGC_FAIL(error, "the name is missing");
    if (++r->shared->depth > SGC_DEEPEST_SUBCIRCUIT)
        return SGC_FAIL(error, "subcircuits are more than %d deep", SGC_DEEPEST_SUBCIRCUIT);
    sgc_symbols *siblings = &deck->subcircuits[r->shared->open].children;
    int twin = sgc_symbols_find(siblings, card->words[1]), index = (int)deck->subcircuit_count;
    if (twin >= 0) {
        const sgc_card *first = &deck->subcircuits[twin].header;
        sgc_error_set(error, "%.100s is already defined", card->words[1]);
        sgc_append_line(error, card->file, first->file, first->line);
        return false;
    }
    if (!sgc_symbols_put(siblings, card->words[1], index, error) || !add_subcircuit(deck, r->shared->open, error))
        return false;
    r->shared->open = index;
    deck->subcircuits[index].header = *card;
    card->words = NULL;
    return true;
}

static bool close_subcircuit(sgc_deck_reader *r, sgc_error *error)
{
    if (r->shared->open == r->outermost)
        return SGC_FAIL(error, "no .subckt is open");
    r->shared->open = r->deck->subcircuits[r->shared->open].parent;
    r->shared->depth--;
    return true;
}

static bool keep(sgc_subcircuit *subcircuit, sgc_card *card, sgc_error *error)
{
    if (subcircuit->card_count == SGC_MOST_ELEMENTS)
        return SGC_FAIL(error, "more than %d elements", SGC_MOST_ELEMENTS);
    if (!sgc_grow(&subcircuit->cards, subcircuit->card_count, sizeof *card, error))
        return false;
    subcircuit->cards[subcircuit->card_count++] = *card;
    card->words = NULL;
    return true;
}

/* The other options tune SPICE's own solver. */
static bool take_options(sgc_deck *deck, const sgc_card *card, sgc_error *error)
{
    for (size_t at = 1; at < card->count; at++) {
        size_t index = sgc_name_index(SGC_NAMES(shunt_options, SGC_SHUNT_KINDS), card->words[at]);
        if (index == SGC_SHUNT_KINDS)
            continue;
        const char *word = card->words[at + 1 + sgc_card_has(card, at + 1, "=")];
        double value;
        if (!word || !sgc_spice_number(word, &value) || value < 0)
            return SGC_FAIL(error, "%s needs a number that is not below 0", shunt_options[index].name);
        if (shunt_options[index].inverse && value > 0)
            value = 1 / value;
        deck->shunts[index] = (sgc_shunt){shunt_options[index].kind, value, card->file, card->line};
    }
    return true;
}

void sgc_deck_note_not_applied(const sgc_deck_reader *r, unsigned long line, const char *what, const char *mend)
{
    if (r->deck->notes.count < SGC_MOST_NETLIST_NOTES)
        sgc_note(&r->deck->notes, "%s:%lu: %s is not applied; %s.", r->file, line, what, mend);
}

/* A .control block is a program for ngspice, and is not run. Some of its commands would change the circuit. */
void sgc_deck_note_command(const sgc_deck_reader *r, const char *text, unsigned long line)
{
    static const char *const changes[] = {"alter", "alterparam"};
    for (size_t i = 0; i < SGC_COUNT(changes); i++)
        if (sgc_begins_with_word(text, changes[i]))
            sgc_deck_note_not_applied(r, line, changes[i], "the setting param gives other values");
    if (!sgc_begins_with_word(text, "option") && !sgc_begins_with_word(text, "options") &&
        !sgc_begins_with_word(text, "set"))
        return;
    for (const char *at = text; *at; at++)
        for (size_t i = 0; i < SGC_SHUNT_KINDS; i++)
            if (strncasecmp(at, shunt_options[i].name, strlen(shunt_options[i].name)) == 0)
                sgc_deck_note_not_applied(r, line, shunt_options[i].name, "give it in .options, outside .control");
}

/* ".step [lin|dec|oct] param NAME [list] VALUE ..." */
static bool take_step(const sgc_deck_reader *r, sgc_card *card, sgc_error *error)
{
    sgc_deck *deck = r->deck;
    size_t name = sgc_card_has(card, 1, "param") ? 2 : 3, value = name + 1;
    if (r->shared->open || !sgc_card_has(card, name - 1, "param")) {
        sgc_deck_note_not_applied(r, card->line, ".step", "sweep varies a circuit's values");
        return true;
    }
    while (sgc_card_has(card, value, "=") || sgc_card_has(card, value, "list"))
        value++;
    if (value >= card->count)
        return SGC_FAIL(error, "a parameter and its values are needed");
    if (!sgc_grow(&deck->steps, deck->step_count, sizeof *card, error))
        return false;
    card->words[1] = card->words[name];
    card->words[2] = card->words[value];
    card->words[3] = NULL;
    card->count = 3;
    deck->steps[deck->step_count++] = *card;
    card->words = NULL;
    return true;
}

bool sgc_deck_defer(const sgc_deck_reader *r, sgc_error *error)
{
    sgc_subcircuit *subcircuit = &r->deck->subcircuits[r->shared->open];
    return r->shared->open && (subcircuit->fault || sgc_replace_text(&subcircuit->fault, error->message, error));
}

static bool take_globals(sgc_deck *deck, const sgc_card *card, sgc_error *error)
{
    for (size_t i = 1; i < card->count; i++)
        if (!sgc_symbols_put(&deck->globals, card->words[i], 0, error))
            return false;
    return true;
}

/* Clears card->words if it keeps them. */
static bool take(sgc_deck_reader *r, sgc_card *card, sgc_error *error)
{
    /* At once, so that a diode is blamed and not the .lib that LTspice adds for it. A subcircuit may go unused. */
    if (!r->shared->open && !sgc_card_check_kind(card, error))
        return false;
    if (card->words[0][0] != '.' || sgc_card_has(card, 0, ".param") || sgc_card_has(card, 0, ".params"))
        return keep(&r->deck->subcircuits[r->shared->open], card, error);
    if (sgc_card_has(card, 0, ".options") || sgc_card_has(card, 0, ".option") || sgc_card_has(card, 0, ".opt"))
        return take_options(r->deck, card, error);
    if (sgc_card_has(card, 0, ".subckt"))
        return open_subcircuit(r, card, error);
    if (sgc_card_has(card, 0, ".ends"))
        return close_subcircuit(r, error);
    if (sgc_card_has(card, 0, ".global"))
        return take_globals(r->deck, card, error);
    if (sgc_card_has(card, 0, ".step"))
        return take_step(r, card, error);
    sgc_error_set(error, "not supported%s",
                  sgc_card_has(card, 0, ".ic") ? "; give IC= to the capacitor or inductor" : "");
    return r->shared->open && !sgc_card_blame(card, error) && sgc_deck_defer(r, error);
}

bool sgc_deck_take_statement(sgc_deck_reader *r, const char *text, sgc_error *error)
{
    sgc_card card = {.file = r->file, .line = r->line};
    if (!sgc_card_split(&card, text, error)) {
        sgc_error_locate(error, "%s:%lu", r->file, r->line);
        return !sgc_begins_with_word(text, ".subckt") && sgc_deck_defer(r, error);
    }
    bool taken = !card.count || take(r, &card, error) || sgc_card_blame(&card, error);
    free(card.words);
    return taken && sgc_deck_tally_nodes(r->deck, &r->shared->nodes, error);
}

static bool add_stand_in(sgc_deck_reader *r, sgc_error *error)
{
    if (sgc_symbols_find(&r->deck->subcircuits[0].children, "opamp") >= 0)
        return true;
    r->deck->stand_in = (int)r->deck->subcircuit_count;
    for (size_t i = 0; i < SGC_COUNT(stand_in); i++)
        if (!sgc_deck_take_statement(r, stand_in[i], error))
            return false;
    return true;
}

sgc_deck *sgc_deck_read(const char *path, sgc_error *error)
{
    sgc_lines *lines = sgc_lines_open(path, error);
    sgc_deck_progress shared = {0};
    sgc_deck_reader r = {.deck = lines ? sgc_allocate(1, sizeof *r.deck, error) : NULL, .shared = &shared};
    bool read = r.deck && sgc_replace_text(&r.deck->name, sgc_lines_name(lines), error);
    r.file = read ? r.deck->name : NULL;
    read = read && sgc_includes_begin(&shared.includes, path, error) && add_subcircuit(r.deck, -1, error) &&
           sgc_deck_read_lines(&r, lines, error) && add_stand_in(&r, error);
    free(r.text);
    sgc_symbols_clear(&shared.nodes.seen);
    sgc_symbols_clear(&shared.includes.files);
    sgc_lines_close(lines);
    if (read)
        sgc_deck_mark_ideal_amplifiers(r.deck);
    if (read && sgc_deck_survey(r.deck, error))
        return r.deck;
    sgc_deck_free(r.deck);
    return NULL;
}

void sgc_deck_free(sgc_deck *deck)
{
    if (!deck || deck->shared)
        return;
    for (size_t i = 0; i < deck->subcircuit_count; i++) {
        sgc_subcircuit *subcircuit = &deck->subcircuits[i];
        for (size_t k = 0; k < subcircuit->card_count; k++)
            free(subcircuit->cards[k].words);
        free(subcircuit->cards);
        free(subcircuit->header.words);
        free(subcircuit->fault);
        sgc_symbols_clear(&subcircuit->children);
    }
    for (size_t i = 0; i < deck->step_count; i++)
        free(deck->steps[i].words);
    free(deck->steps);
    sgc_texts_clear(&deck->included);
    sgc_symbols_clear(&deck->globals);
    sgc_notes_clear(&deck->notes);
    free(deck->subcircuits);
    free(deck->title.words);
    free(deck->name);
    free(deck);
}

int sgc_deck_callee(const sgc_deck *deck, int within, const sgc_card *instance, sgc_error *error)
{
    size_t at = sgc_card_parameters(instance) - 1;
    for (; at && within >= 0; within = deck->subcircuits[within].parent) {
        int callee = sgc_symbols_find(&deck->subcircuits[within].children, instance->words[at]);
        if (callee >= 0 && (callee != deck->stand_in || at == 4)) /* which has three pins */
            return callee;
    }
    sgc_error_set(error, "there is no .subckt %.100s", at ? instance->words[at] : "named");
    return -1;
}

bool sgc_is_ground(const char *node)
{
    return strcmp(node, "0") == 0 || sgc_same_name(node, "gnd");
}

bool sgc_deck_is_global(const sgc_deck *deck, const char *node)
{
    return sgc_is_ground(node) || strncasecmp(node, "$g_", 3) == 0 || sgc_symbols_find(&deck->globals, node) >= 0;
}

#include "4_models/circuit/deck.h"

#include "1_base/names.h"
#include "2_files/text/lines.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

typedef struct {
    sgc_deck *deck;
    int open; /* the subcircuit that takes the statements */
    int depth;
    char *text; /* the statement so far, which a further line may continue */
    size_t length, room;
    unsigned long line, control_line; /* where it began, and where an open .control did */
    bool ended;
    sgc_node_tally nodes;
} deck_reader;

/* These ask for analyses and output, or serve only elements that are refused. */
static const char *const ignored[] = {".ac",      ".backanno", ".dc",   ".disto",   ".four",  ".func", ".meas",
                                      ".measure", ".model",    ".net",  ".nodeset", ".noise", ".op",   ".plot",
                                      ".print",   ".probe",    ".pz",   ".save",    ".sens",  ".sp",   ".temp",
                                      ".tf",      ".title",    ".tran", ".wave",    ".width"};

static const struct {
    const char *name;
    char kind;
    bool inverse;
} shunt_options[SGC_SHUNT_KINDS] = {{"rshunt", 'R', false}, {"gshunt", 'R', true}, {"cshunt", 'C', false}};

bool sgc_deck_blame(const sgc_deck *deck, const sgc_card *card, sgc_error *error)
{
    return SGC_FAIL_AT(error, "%s:%lu: %.100s", deck->name, card->line, card->words[0]);
}

static bool begins_with(const char *text, const char *word)
{
    size_t length = strlen(word);
    return strncasecmp(text, word, length) == 0 && strchr(" \t", text[length]);
}

static bool add_subcircuit(sgc_deck *deck, int parent, sgc_error *error)
{
    if (!sgc_grow(&deck->subcircuits, deck->subcircuit_count, sizeof *deck->subcircuits, error))
        return false;
    deck->subcircuits[deck->subcircuit_count++].parent = parent;
    return true;
}

static bool open_subcircuit(deck_reader *r, sgc_card *card, sgc_error *error)
{
    sgc_deck *deck = r->deck;
    if (sgc_card_parameters(card) < 2)
        return SGC_FAIL(error, "the name is missing");
    if (++r->depth > SGC_DEEPEST_SUBCIRCUIT)
        return SGC_FAIL(error, "subcircuits are more than %d deep", SGC_DEEPEST_SUBCIRCUIT);
    sgc_symbols *siblings = &deck->subcircuits[r->open].children;
    int twin = sgc_symbols_find(siblings, card->words[1]), index = (int)deck->subcircuit_count;
    if (twin >= 0)
        return SGC_FAIL(error, "%.100s is already defined on line %lu", card->words[1],
                        deck->subcircuits[twin].header.line);
    if (!sgc_symbols_put(siblings, card->words[1], index, error) || !add_subcircuit(deck, r->open, error))
        return false;
    r->open = index;
    deck->subcircuits[index].header = *card;
    card->words = NULL;
    return true;
}

static bool close_subcircuit(deck_reader *r, sgc_error *error)
{
    if (!r->open)
        return SGC_FAIL(error, "no .subckt is open");
    r->open = r->deck->subcircuits[r->open].parent;
    r->depth--;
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
        deck->shunts[index] = (sgc_shunt){shunt_options[index].kind, value, card->line};
    }
    return true;
}

static void note_not_applied(sgc_deck *deck, unsigned long line, const char *what, const char *mend)
{
    if (deck->notes.count < SGC_MOST_NETLIST_NOTES)
        sgc_note(&deck->notes, "%s:%lu: %s is not applied; %s.", deck->name, line, what, mend);
}

/* A .control block is a program for ngspice, and is not run. Some of its commands would change the circuit. */
static void note_command(sgc_deck *deck, const char *text, unsigned long line)
{
    static const char *const changes[] = {"alter", "alterparam"};
    for (size_t i = 0; i < SGC_COUNT(changes); i++)
        if (begins_with(text, changes[i]))
            note_not_applied(deck, line, changes[i], "the setting param gives other values");
    if (!begins_with(text, "option") && !begins_with(text, "options") && !begins_with(text, "set"))
        return;
    for (const char *at = text; *at; at++)
        for (size_t i = 0; i < SGC_SHUNT_KINDS; i++)
            if (strncasecmp(at, shunt_options[i].name, strlen(shunt_options[i].name)) == 0)
                note_not_applied(deck, line, shunt_options[i].name, "give it in .options, outside .control");
}

/* Clears card->words if it keeps them. */
static bool take(deck_reader *r, sgc_card *card, sgc_error *error)
{
    /* At once, so that a diode is blamed and not the .lib that LTspice adds for it. A subcircuit may go unused. */
    if (!r->open && !sgc_card_check_kind(card, error))
        return false;
    if (card->words[0][0] != '.' || sgc_card_has(card, 0, ".param") || sgc_card_has(card, 0, ".params"))
        return keep(&r->deck->subcircuits[r->open], card, error);
    if (sgc_card_has(card, 0, ".options") || sgc_card_has(card, 0, ".option") || sgc_card_has(card, 0, ".opt"))
        return take_options(r->deck, card, error);
    if (sgc_card_has(card, 0, ".subckt"))
        return open_subcircuit(r, card, error);
    if (sgc_card_has(card, 0, ".ends"))
        return close_subcircuit(r, error);
    if (sgc_card_has(card, 0, ".global")) {
        for (size_t i = 1; i < card->count; i++)
            if (!sgc_symbols_put(&r->deck->globals, card->words[i], 0, error))
                return false;
        return true;
    }
    if (sgc_card_has(card, 0, ".include") || sgc_card_has(card, 0, ".inc") || sgc_card_has(card, 0, ".lib"))
        return SGC_FAIL(error, "other files are not read; copy the subcircuits into this one");
    return SGC_FAIL(error, "not supported%s",
                    sgc_card_has(card, 0, ".ic") ? "; give IC= to the capacitor or inductor" : "");
}

static bool finish_statement(deck_reader *r, sgc_error *error)
{
    if (!r->length)
        return true;
    r->length = 0;
    for (size_t i = 0; r->text[0] == '.' && i < SGC_COUNT(ignored); i++)
        if (begins_with(r->text, ignored[i]))
            return true;
    if (begins_with(r->text, ".step")) {
        note_not_applied(r->deck, r->line, ".step", "sweep varies a circuit's values");
        return true;
    }
    sgc_card card = {.line = r->line};
    if (!sgc_card_split(&card, r->text, error))
        return SGC_FAIL_AT(error, "%s:%lu", r->deck->name, r->line);
    bool taken = !card.count || take(r, &card, error) || sgc_deck_blame(r->deck, &card, error);
    free(card.words);
    return taken && sgc_deck_tally_nodes(r->deck, &r->nodes, error);
}

static bool append(deck_reader *r, const char *text, sgc_error *error)
{
    size_t length = strlen(text);
    if (r->length + length + 2 > r->room) {
        size_t room = 2 * (r->length + length + 2);
        char *larger = realloc(r->text, room);
        if (!larger)
            return SGC_FAIL_MEMORY(error);
        r->text = larger;
        r->room = room;
    }
    memcpy(r->text + r->length, text, length);
    memcpy(r->text + r->length + length, " ", 2);
    r->length += length + 1;
    return true;
}

/* Also makes plain spaces of the no-break ones that come with text copied from a page. */
static char *without_comment(char *line)
{
    bool quoted = false;
    for (char *at = line; *at; at++) {
        if (at[0] == '\xC2' && at[1] == '\xA0')
            at[0] = at[1] = ' ';
        quoted ^= *at == '"';
        bool starts_word = at == line || at[-1] == ' ' || at[-1] == '\t';
        if (!quoted && (*at == ';' || (starts_word && (begins_with(at, "$") || strncmp(at, "//", 2) == 0)))) {
            *at = '\0';
            break;
        }
    }
    return sgc_trim(line);
}

static bool take_line(deck_reader *r, const char *text, unsigned long number, sgc_error *error)
{
    if (!*text || *text == '*')
        return true;
    if (number == 1 && *text != '.') {
        sgc_error unused; /* a title may hold anything */
        (void)sgc_card_split(&r->deck->title, text, &unused);
        return true;
    }
    if (r->control_line) {
        if (begins_with(text, ".endc"))
            r->control_line = 0;
        note_command(r->deck, text, number);
        return true;
    }
    if (*text == '+')
        return r->length ? append(r, text + 1, error)
                         : SGC_FAIL(error, "%s:%lu: there is no statement for + to continue", r->deck->name, number);
    if (!finish_statement(r, error))
        return false;
    r->line = number;
    r->ended = begins_with(text, ".end");
    r->control_line = begins_with(text, ".control") ? number : 0;
    return r->ended || r->control_line || append(r, text, error);
}

static bool read_all(deck_reader *r, sgc_lines *lines, sgc_error *error)
{
    sgc_next next = SGC_END;
    for (char *line; !r->ended && (next = sgc_lines_next(lines, &line, error)) == SGC_MORE;)
        if (!take_line(r, without_comment(line), (unsigned long)sgc_lines_number(lines), error))
            return false;
    if (next == SGC_FAILED || !finish_statement(r, error))
        return false;
    if (r->control_line)
        return SGC_FAIL(error, "%s:%lu: .control has no .endc", r->deck->name, r->control_line);
    if (r->open)
        return SGC_FAIL(error, "%s:%lu: .subckt has no .ends", r->deck->name,
                        r->deck->subcircuits[r->open].header.line);
    return true;
}

sgc_deck *sgc_deck_read(const char *path, sgc_error *error)
{
    sgc_lines *lines = sgc_lines_open(path, error);
    deck_reader r = {.deck = lines ? sgc_allocate(1, sizeof *r.deck, error) : NULL};
    bool read = r.deck && sgc_replace_text(&r.deck->name, sgc_lines_name(lines), error) &&
                add_subcircuit(r.deck, -1, error) && read_all(&r, lines, error);
    free(r.text);
    sgc_symbols_clear(&r.nodes.seen);
    sgc_lines_close(lines);
    if (read && sgc_deck_survey(r.deck, error))
        return r.deck;
    sgc_deck_free(r.deck);
    return NULL;
}

void sgc_deck_free(sgc_deck *deck)
{
    if (!deck)
        return;
    for (size_t i = 0; i < deck->subcircuit_count; i++) {
        sgc_subcircuit *subcircuit = &deck->subcircuits[i];
        for (size_t k = 0; k < subcircuit->card_count; k++)
            free(subcircuit->cards[k].words);
        free(subcircuit->cards);
        free(subcircuit->header.words);
        sgc_symbols_clear(&subcircuit->children);
    }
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
        if (callee >= 0)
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

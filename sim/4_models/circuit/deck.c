#include "4_models/circuit/deck.h"

#include "1_base/names.h"
#include "2_files/text/lines.h"
#include "4_models/circuit/include.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* What the files of a deck share while they are read. */
typedef struct {
    int open; /* the subcircuit that takes the statements */
    int depth;
    sgc_node_tally nodes;
    sgc_includes includes;
} deck_progress;

/* Of one file. */
typedef struct {
    sgc_deck *deck;
    deck_progress *shared;
    const char *file;
    int outermost;       /* the subcircuit that was open when the file began */
    bool included;       /* so it has no title, and .end ends nothing */
    bool library;        /* of ".lib FILE": elements outside its subcircuits are left out, as in LTspice */
    const char *section; /* the only one to read, or NULL */
    bool in_section;
    char *text; /* the statement so far, which a further line may continue */
    size_t length, room;
    unsigned long line, control_line, skipped_line; /* where it began, an open .control did, and a section not read */
    bool ended;
} deck_reader;

/* One pole behind an output of 1 ohm, with the pins and parameters of LTspice's opamp. */
static const char *const stand_in[] = {".subckt opamp inverting noninverting output Aol=100k GBW=10Meg",
                                       "Egain unloaded 0 noninverting inverting {Aol}", "Rout unloaded output 1",
                                       "Cpole output 0 {Aol/(8*atan(1)*GBW)}", ".ends"};

/* These ask for analyses and output, or serve only elements that are refused. */
static const char *const ignored[] = {
    ".ac",      ".backanno", ".dc",    ".disto", ".four",  ".func",  ".meas",    ".measure",   ".model", ".net",
    ".nodeset", ".noise",    ".op",    ".plot",  ".print", ".probe", ".pz",      ".save",      ".sens",  ".sp",
    ".temp",    ".tf",       ".title", ".tran",  ".wave",  ".width", ".protect", ".unprotect", ".prot",  ".unprot"};

static const struct {
    const char *name;
    char kind;
    bool inverse;
} shunt_options[SGC_SHUNT_KINDS] = {{"rshunt", 'R', false}, {"gshunt", 'R', true}, {"cshunt", 'C', false}};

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

static bool close_subcircuit(deck_reader *r, sgc_error *error)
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

static void note_not_applied(const deck_reader *r, unsigned long line, const char *what, const char *mend)
{
    if (r->deck->notes.count < SGC_MOST_NETLIST_NOTES)
        sgc_note(&r->deck->notes, "%s:%lu: %s is not applied; %s.", r->file, line, what, mend);
}

/* A .control block is a program for ngspice, and is not run. Some of its commands would change the circuit. */
static void note_command(const deck_reader *r, const char *text, unsigned long line)
{
    static const char *const changes[] = {"alter", "alterparam"};
    for (size_t i = 0; i < SGC_COUNT(changes); i++)
        if (begins_with(text, changes[i]))
            note_not_applied(r, line, changes[i], "the setting param gives other values");
    if (!begins_with(text, "option") && !begins_with(text, "options") && !begins_with(text, "set"))
        return;
    for (const char *at = text; *at; at++)
        for (size_t i = 0; i < SGC_SHUNT_KINDS; i++)
            if (strncasecmp(at, shunt_options[i].name, strlen(shunt_options[i].name)) == 0)
                note_not_applied(r, line, shunt_options[i].name, "give it in .options, outside .control");
}

/* ".step [lin|dec|oct] param NAME [list] VALUE ..." */
static bool take_step(const deck_reader *r, sgc_card *card, sgc_error *error)
{
    sgc_deck *deck = r->deck;
    size_t name = sgc_card_has(card, 1, "param") ? 2 : 3, value = name + 1;
    if (r->shared->open || !sgc_card_has(card, name - 1, "param")) {
        note_not_applied(r, card->line, ".step", "sweep varies a circuit's values");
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

/* Within a subcircuit, a located error waits until that is used: a library may hold anything. */
static bool defer(const deck_reader *r, sgc_error *error)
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
static bool take(deck_reader *r, sgc_card *card, sgc_error *error)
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
    return r->shared->open && !sgc_card_blame(card, error) && defer(r, error);
}

static bool take_statement(deck_reader *r, const char *text, sgc_error *error)
{
    sgc_card card = {.file = r->file, .line = r->line};
    if (!sgc_card_split(&card, text, error)) {
        sgc_error_locate(error, "%s:%lu", r->file, r->line);
        return !begins_with(text, ".subckt") && defer(r, error);
    }
    bool taken = !card.count || take(r, &card, error) || sgc_card_blame(&card, error);
    free(card.words);
    return taken && sgc_deck_tally_nodes(r->deck, &r->shared->nodes, error);
}

/* NOLINTBEGIN(misc-no-recursion): to SGC_DEEPEST_INCLUDE at most */
static bool read_all(deck_reader *r, sgc_lines *lines, sgc_error *error);

static bool blame_include(const deck_reader *r, bool library, sgc_error *error)
{
    return SGC_FAIL_AT(error, "%s:%lu: %s", r->file, r->line, library ? ".lib" : ".include");
}

static bool read_included(const deck_reader *r, const sgc_include *include, bool library, sgc_error *error)
{
    sgc_deck *deck = r->deck;
    bool fresh;
    if (!sgc_includes_enter(&r->shared->includes, include, r->shared->open, &fresh, error))
        return blame_include(r, library, error);
    if (!fresh)
        return true;
    if (include->by_name && deck->notes.count < SGC_MOST_NETLIST_NOTES)
        sgc_note(&deck->notes, "%s:%lu: %.200s is not there, so %s is read.", r->file, r->line, include->written,
                 include->path);
    sgc_texts_add(&deck->included, "%s", include->path);
    sgc_lines *lines = sgc_texts_check(&deck->included, error) ? sgc_lines_open(include->path, error) : NULL;
    if (!lines)
        return blame_include(r, library, error);
    deck_reader inner = {.deck = deck,
                         .shared = r->shared,
                         .file = deck->included.items[deck->included.count - 1],
                         .outermost = r->shared->open,
                         .included = true,
                         .library = (library && !include->section) || (r->library && r->shared->open == r->outermost),
                         .section = include->section};
    bool read = read_all(&inner, lines, error);
    free(inner.text);
    sgc_lines_close(lines);
    if (read && inner.section && !inner.in_section) {
        sgc_error_set(error, "%s has no section %.100s", include->path, include->section);
        return blame_include(r, library, error);
    }
    return read && sgc_includes_leave(&r->shared->includes, r->shared->open, error);
}

/* ".lib NAME" begins a section, unless there is such a file. */
static bool take_missing(deck_reader *r, const sgc_include *include, bool library, sgc_error *error)
{
    if (sgc_same_name(sgc_include_name(include), "opamp.sub"))
        return true;
    if (library && !include->section && !r->section && !strpbrk(include->written, "./")) {
        r->skipped_line = r->line;
        if (r->included)
            note_not_applied(r, r->line, "the section", "\".lib FILE SECTION\" reads one");
        return true;
    }
    sgc_error_set(error, "there is no file %s", include->path);
    return blame_include(r, library, error) || defer(r, error);
}

static bool take_include(deck_reader *r, bool library, sgc_error *error)
{
    sgc_include include;
    bool taken = (sgc_include_parse(&include, r->text + strcspn(r->text, " \t"), library, error) &&
                  sgc_include_find(&include, r->file, error)) ||
                 blame_include(r, library, error);
    if (taken)
        taken = include.found ? read_included(r, &include, library, error) : take_missing(r, &include, library, error);
    free(include.path);
    return taken;
}

/* Whether the statement begins or ends a section, or lies outside what is to be read. */
static bool passes_over(deck_reader *r)
{
    if (r->section && !r->in_section) {
        r->in_section = begins_with(r->text, ".lib") && sgc_same_name(sgc_trim(r->text + strlen(".lib")), r->section);
        return true;
    }
    if (begins_with(r->text, ".endl") && (r->section || r->skipped_line)) {
        r->ended = r->section != NULL;
        r->skipped_line = 0;
        return true;
    }
    return r->skipped_line || (r->library && r->shared->open == r->outermost && r->text[0] != '.');
}

static bool finish_statement(deck_reader *r, sgc_error *error)
{
    if (!r->length)
        return true;
    r->length = 0;
    if (passes_over(r))
        return true;
    if (r->text[0] != '.')
        return take_statement(r, r->text, error);
    for (size_t i = 0; i < SGC_COUNT(ignored); i++)
        if (begins_with(r->text, ignored[i]))
            return true;
    bool library = begins_with(r->text, ".lib");
    if (library || begins_with(r->text, ".include") || begins_with(r->text, ".inc"))
        return take_include(r, library, error);
    return take_statement(r, r->text, error);
}
/* NOLINTEND(misc-no-recursion) */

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

/* NOLINTNEXTLINE(misc-no-recursion) */
static bool take_line(deck_reader *r, const char *text, unsigned long number, sgc_error *error)
{
    if (begins_with(text, "* LTspice Encrypted File") || begins_with(text, "$CDNENCSTART"))
        return SGC_FAIL(error, "%s:%lu: an encrypted library, which only its own simulator reads", r->file, number);
    if (!*text || *text == '*')
        return true;
    if (number == 1 && !r->included && *text != '.') {
        sgc_error unused; /* a title may hold anything */
        (void)sgc_card_split(&r->deck->title, text, &unused);
        return true;
    }
    if (r->control_line) {
        if (begins_with(text, ".endc"))
            r->control_line = 0;
        note_command(r, text, number);
        return true;
    }
    if (*text == '+')
        return r->length ? append(r, text + 1, error)
                         : SGC_FAIL(error, "%s:%lu: there is no statement for + to continue", r->file, number);
    if (!finish_statement(r, error))
        return false;
    r->line = number;
    if (r->ended || begins_with(text, ".end")) {
        r->ended = r->ended || !r->included;
        return true;
    }
    r->control_line = begins_with(text, ".control") ? number : 0;
    return r->control_line || append(r, text, error);
}

/* NOLINTNEXTLINE(misc-no-recursion) */
static bool read_all(deck_reader *r, sgc_lines *lines, sgc_error *error)
{
    sgc_next next = SGC_END;
    for (char *line; !r->ended && (next = sgc_lines_next(lines, &line, error)) == SGC_MORE;)
        if (!take_line(r, without_comment(line), (unsigned long)sgc_lines_number(lines), error))
            return false;
    if (next == SGC_FAILED || !finish_statement(r, error))
        return false;
    if (r->control_line)
        return SGC_FAIL(error, "%s:%lu: .control has no .endc", r->file, r->control_line);
    if (r->skipped_line)
        return SGC_FAIL(error, "%s:%lu: .lib names no file, and as a section it has no .endl", r->file,
                        r->skipped_line);
    if (r->in_section && !r->ended)
        return SGC_FAIL(error, "%s: the section %.100s has no .endl", r->file, r->section);
    if (r->shared->open != r->outermost)
        return SGC_FAIL(error, "%s:%lu: .subckt has no .ends", r->file,
                        r->deck->subcircuits[r->shared->open].header.line);
    return true;
}

static bool add_stand_in(deck_reader *r, sgc_error *error)
{
    if (sgc_symbols_find(&r->deck->subcircuits[0].children, "opamp") >= 0)
        return true;
    r->deck->stand_in = (int)r->deck->subcircuit_count;
    for (size_t i = 0; i < SGC_COUNT(stand_in); i++)
        if (!take_statement(r, stand_in[i], error))
            return false;
    return true;
}

sgc_deck *sgc_deck_read(const char *path, sgc_error *error)
{
    sgc_lines *lines = sgc_lines_open(path, error);
    deck_progress shared = {0};
    deck_reader r = {.deck = lines ? sgc_allocate(1, sizeof *r.deck, error) : NULL, .shared = &shared};
    bool read = r.deck && sgc_replace_text(&r.deck->name, sgc_lines_name(lines), error);
    r.file = read ? r.deck->name : NULL;
    read = read && sgc_includes_begin(&shared.includes, path, error) && add_subcircuit(r.deck, -1, error) &&
           read_all(&r, lines, error) && add_stand_in(&r, error);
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
    if (!deck)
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

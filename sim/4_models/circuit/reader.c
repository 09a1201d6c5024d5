#include "4_models/circuit/reader.h"

#include "1_base/names.h"

#include <stdlib.h>
#include <string.h>

/* These ask for analyses and output, or serve only elements that are refused. */
static const char *const ignored[] = {
    ".ac",      ".backanno", ".dc",    ".disto", ".four",  ".func",  ".meas",    ".measure",   ".model", ".net",
    ".nodeset", ".noise",    ".op",    ".plot",  ".print", ".probe", ".pz",      ".save",      ".sens",  ".sp",
    ".temp",    ".tf",       ".title", ".tran",  ".wave",  ".width", ".protect", ".unprotect", ".prot",  ".unprot"};

/* NOLINTBEGIN(misc-no-recursion): to SGC_DEEPEST_INCLUDE at most */
static bool blame_include(const sgc_deck_reader *r, bool library, sgc_error *error)
{
    return SGC_FAIL_AT(error, "%s:%lu: %s", r->file, r->line, library ? ".lib" : ".include");
}

static bool read_included(const sgc_deck_reader *r, const sgc_include *include, bool library, sgc_error *error)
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
    sgc_deck_reader inner = {.deck = deck,
                             .shared = r->shared,
                             .file = deck->included.items[deck->included.count - 1],
                             .outermost = r->shared->open,
                             .included = true,
                             .library =
                                 (library && !include->section) || (r->library && r->shared->open == r->outermost),
                             .section = include->section};
    bool read = sgc_deck_read_lines(&inner, lines, error);
    free(inner.text);
    sgc_lines_close(lines);
    if (read && inner.section && !inner.in_section) {
        sgc_error_set(error, "%s has no section %.100s", include->path, include->section);
        return blame_include(r, library, error);
    }
    return read && sgc_includes_leave(&r->shared->includes, r->shared->open, error);
}

/* ".lib NAME" begins a section, unless there is such a file. */
static bool take_missing(sgc_deck_reader *r, const sgc_include *include, bool library, sgc_error *error)
{
    if (sgc_same_name(sgc_include_name(include), "opamp.sub"))
        return true;
    if (library && !include->section && !r->section && !strpbrk(include->written, "./")) {
        r->skipped_line = r->line;
        if (r->included)
            sgc_deck_note_not_applied(r, r->line, "the section", "\".lib FILE SECTION\" reads one");
        return true;
    }
    sgc_error_set(error, "there is no file %s", include->path);
    return blame_include(r, library, error) || sgc_deck_defer(r, error);
}

static bool take_include(sgc_deck_reader *r, bool library, sgc_error *error)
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
static bool passes_over(sgc_deck_reader *r)
{
    if (r->section && !r->in_section) {
        r->in_section =
            sgc_begins_with_word(r->text, ".lib") && sgc_same_name(sgc_trim(r->text + strlen(".lib")), r->section);
        return true;
    }
    if (sgc_begins_with_word(r->text, ".endl") && (r->section || r->skipped_line)) {
        r->ended = r->section != NULL;
        r->skipped_line = 0;
        return true;
    }
    return r->skipped_line || (r->library && r->shared->open == r->outermost && r->text[0] != '.');
}

static bool finish_statement(sgc_deck_reader *r, sgc_error *error)
{
    if (!r->length)
        return true;
    r->length = 0;
    if (passes_over(r))
        return true;
    /* NOLINTBEGIN(clang-analyzer-unix.Malloc): r->text stays the reader's */
    if (r->text[0] != '.')
        return sgc_deck_take_statement(r, r->text, error);
    for (size_t i = 0; i < SGC_COUNT(ignored); i++)
        if (sgc_begins_with_word(r->text, ignored[i]))
            return true;
    bool library = sgc_begins_with_word(r->text, ".lib");
    if (library || sgc_begins_with_word(r->text, ".include") || sgc_begins_with_word(r->text, ".inc"))
        return take_include(r, library, error);
    return sgc_deck_take_statement(r, r->text, error);
    /* NOLINTEND(clang-analyzer-unix.Malloc) */
}

static bool append(sgc_deck_reader *r, const char *text, sgc_error *error)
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
        if (!quoted && (*at == ';' || (starts_word && (sgc_begins_with_word(at, "$") || strncmp(at, "//", 2) == 0)))) {
            *at = '\0';
            break;
        }
    }
    return sgc_trim(line);
}

static bool take_line(sgc_deck_reader *r, const char *text, unsigned long number, sgc_error *error)
{
    if (sgc_begins_with_word(text, "* LTspice Encrypted File") || sgc_begins_with_word(text, "$CDNENCSTART"))
        return SGC_FAIL(error, "%s:%lu: an encrypted library, which only its own simulator reads", r->file, number);
    if (!*text || *text == '*')
        return true;
    if (number == 1 && !r->included && *text != '.') {
        sgc_error unused; /* a title may hold anything */
        (void)sgc_card_split(&r->deck->title, text, &unused);
        return true;
    }
    if (r->control_line) {
        if (sgc_begins_with_word(text, ".endc"))
            r->control_line = 0;
        sgc_deck_note_command(r, text, number);
        return true;
    }
    if (*text == '+')
        return r->length ? append(r, text + 1, error)
                         : SGC_FAIL(error, "%s:%lu: there is no statement for + to continue", r->file, number);
    if (!finish_statement(r, error))
        return false;
    r->line = number;
    if (r->ended || sgc_begins_with_word(text, ".end")) {
        r->ended = r->ended || !r->included;
        return true;
    }
    r->control_line = sgc_begins_with_word(text, ".control") ? number : 0;
    return r->control_line || append(r, text, error);
}

bool sgc_deck_read_lines(sgc_deck_reader *r, sgc_lines *lines, sgc_error *error)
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
/* NOLINTEND(misc-no-recursion) */

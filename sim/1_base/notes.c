#include "1_base/notes.h"

#include "1_base/wording.h"

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

/* Where the sentence is kept, or `kept` if there is no memory for it. */
static size_t keep(sgc_notes *notes, const char *sentence)
{
    for (size_t i = 0; i < notes->kept; i++)
        if (strcmp(notes->text[i], sentence) == 0)
            return i;
    sgc_error unused;
    if (!sgc_grow(&notes->text, notes->kept, sizeof(char *), &unused) ||
        !sgc_replace_text(&notes->text[notes->kept], sentence, &unused))
        return notes->kept;
    return notes->kept++;
}

void sgc_note(sgc_notes *notes, const char *format, ...)
{
    char sentence[2 * sizeof(sgc_error)]; /* a note may quote an error */
    va_list arguments;
    va_start(arguments, format);
    sgc_format_message(sentence, sizeof sentence, format, arguments);
    va_end(arguments);
    size_t at = keep(notes, sentence);
    if (at == notes->kept) {
        notes->lost = true;
    } else if (at >= notes->count) {
        char *kept = notes->text[at];
        notes->text[at] = notes->text[notes->count];
        notes->text[notes->count++] = kept;
    }
}

void sgc_note_all(sgc_notes *notes, const sgc_notes *more)
{
    for (size_t i = 0; i < more->count; i++)
        sgc_note(notes, "%s", more->text[i]);
    notes->lost = notes->lost || more->lost;
}

const char *sgc_notes_at(const sgc_notes *notes, size_t index)
{
    if (index < notes->count)
        return notes->text[index];
    return notes->lost && index == notes->count ? "Further notes were lost for lack of memory." : NULL;
}

void sgc_notes_clear(sgc_notes *notes)
{
    for (size_t i = 0; i < notes->kept; i++)
        free(notes->text[i]);
    free(notes->text);
    *notes = (sgc_notes){0};
}

#include "svg.h"

#include "1_base/error.h"
#include "1_base/markup.h"

#include <string.h>

static bool starts_with(const char *text, const char *start)
{
    return strncmp(text, start, strlen(start)) == 0;
}

/* What follows an element that is not worth keeping, or NULL if none starts here. */
static const char *skip_needless(const char *at)
{
    bool title = starts_with(at, "<title>");
    if (!title && !starts_with(at, "<g "))
        return NULL;
    const char *end = title ? "</title>" : "</g>", *next = strchr(at + 1, '<');
    if (!next || !starts_with(next, end))
        return NULL;
    next += strlen(end);
    return next + (*next == '\n');
}

size_t sgc_tidy_svg(char *svg)
{
    char *kept = svg;
    for (const char *at = svg; *at;) {
        const char *next = *at == '<' ? skip_needless(at) : NULL;
        if (next)
            at = next;
        else
            *kept++ = *at++;
    }
    *kept = '\0';
    return (size_t)(kept - svg);
}

/* The length of what introduces an identifier inside a tag, or 0. */
static size_t introduction(const char *at)
{
    static const char *const starts[] = {" id=\"", " id='", "href='#", "href=\"#", "url(#"};
    for (size_t i = 0; i < SGC_COUNT(starts); i++)
        if (*at == *starts[i] && starts_with(at, starts[i]))
            return strlen(starts[i]);
    return 0;
}

void sgc_embed_svg(FILE *html, const char *svg, const char *description, size_t number)
{
    const char *box = strstr(svg, "viewBox=\""), *at = box ? strchr(box, '>') : NULL;
    if (!at)
        return;
    fprintf(html, "<svg %.*s role=\"img\" aria-label=\"", (int)strcspn(box, "\n>"), box);
    sgc_write_markup_text(html, description);
    fputc('"', html);
    for (bool in_tag = true; *at;) {
        size_t length = in_tag ? introduction(at) : 0;
        in_tag = *at == '<' || (in_tag && *at != '>');
        if (length)
            fprintf(html, "%.*sf%zu-", (int)length, at, number);
        else
            fputc(*at, html);
        at += length ? length : 1;
    }
}

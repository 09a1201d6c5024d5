#include "report/html.h"

#include "1_base/markup.h"

#include <math.h>
#include <string.h>

void sgc_html_element(FILE *html, const char *tag, const char *text)
{
    fprintf(html, "<%s>", tag);
    sgc_write_markup_text(html, text);
    fprintf(html, "</%.*s>", (int)strcspn(tag, " "), tag);
}

void sgc_html_table(FILE *html, const char *headings)
{
    fputs("<div class=table><table><thead><tr>", html);
    while (*headings) {
        bool numbers = *headings == '>';
        size_t length = strcspn(headings, "|");
        char heading[128];
        snprintf(heading, sizeof heading, "%.*s", (int)length - numbers, headings + numbers);
        sgc_html_element(html, numbers ? "th class=number" : "th", heading);
        headings += length + (headings[length] == '|');
    }
    fputs("<tbody>", html);
}

void sgc_html_end_table(FILE *html)
{
    fputs("\n</table></div>\n", html);
}

void sgc_html_row(FILE *html, const char *name)
{
    fputs("\n<tr>", html);
    sgc_html_element(html, "td", name);
}

void sgc_html_number(FILE *html, double value)
{
    sgc_html_element(html, "td class=number", isfinite(value) ? SGC_BRIEF(value) : "–");
}

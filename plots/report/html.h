/* Pieces of HTML. Every text that they take is plain text. The caller checks the stream. */
#ifndef SGC_REPORT_HTML_H
#define SGC_REPORT_HTML_H

#include "1_base/number.h"

#include <stdio.h>

/* Four digits serve a reader. */
#define SGC_BRIEF(value) (sgc_format_number((value), 4).text)

/* `tag` may carry attributes: "p class=note". */
void sgc_html_element(FILE *html, const char *tag, const char *text);

/* The headings are separated by "|". One that starts with ">" is that of a column of numbers. */
void sgc_html_table(FILE *html, const char *headings);
void sgc_html_end_table(FILE *html);

/* A row starts with the cell that names it, and ends with the next row or the table. */
void sgc_html_row(FILE *html, const char *name);

/* A dash stands for a figure that does not exist. */
void sgc_html_number(FILE *html, double value);

#endif

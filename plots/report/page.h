/* The page around what the sections have written. The caller checks the stream. */
#ifndef SGC_REPORT_PAGE_H
#define SGC_REPORT_PAGE_H

#include "report/section.h"

/* The text of the report's three streams. */
typedef struct {
    char *body, *passed_rows, *other_rows;
} sgc_page_texts;

/* `command` may be NULL. */
void sgc_write_page(FILE *html, const sgc_report *report, const sgc_page_texts *texts, const char *command);

#endif

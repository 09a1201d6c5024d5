/* The report's first screen. The caller checks the stream. */
#ifndef SGC_REPORT_OPENING_H
#define SGC_REPORT_OPENING_H

#include "report/section.h"

/* One line: the verdict, and the counts that it rests on. */
void sgc_write_verdict(FILE *html, const sgc_report *report);

/* The key figures, the findings by weight and the first plot. */
void sgc_write_opening(FILE *html, const sgc_report *report);

/* SGC_WEIGHTS if it has no finding. */
sgc_weight sgc_heaviest_in(const sgc_chapter *chapter);

void sgc_write_badge(FILE *html, sgc_weight weight);
void sgc_link_chapter(FILE *html, const sgc_report *report, const sgc_chapter *chapter);

#endif

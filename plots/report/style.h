#ifndef SGC_REPORT_STYLE_H
#define SGC_REPORT_STYLE_H

#include <stdio.h>

/* The page's <style> element: for a screen, a phone and paper. */
void sgc_write_style(FILE *html);

#endif

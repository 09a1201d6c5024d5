/* Any bytes as text in XML or HTML. */
#ifndef SGC_BASE_MARKUP_H
#define SGC_BASE_MARKUP_H

#include <stdio.h>

/* Writes text for an element or a quoted attribute. Control characters other than tab and line ends, and bytes that
 * are not UTF-8, become U+FFFD. The caller checks the stream.
 */
void sgc_write_markup_text(FILE *stream, const char *text);

#endif

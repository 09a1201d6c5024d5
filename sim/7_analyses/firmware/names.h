/* Users' words as identifiers and comments of C and C++. */
#ifndef SGC_FIRMWARE_NAMES_H
#define SGC_FIRMWARE_NAMES_H

#include "1_base/texts.h"

/* Adds "STEM_SUFFIX" to the identifiers in use, changed until it is valid and new, and returns it. It is short enough
 * for the name of a port. If memory runs out, the list fails.
 */
const char *sgc_new_identifier(sgc_texts *used, const char *stem, const char *suffix);

/* Text that neither ends its comment nor gives a compiler or sigchain an instruction. */
void sgc_put_comment_text(FILE *stream, const char *text);

/* Whole lines of a block comment, each starting with " * " and then `indent` spaces from the second on. */
void sgc_put_comment_lines(FILE *stream, int indent, const char *format, ...) SGC_PRINTF(3, 4);

#endif

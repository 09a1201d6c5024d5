/* Formats that people take for recordings, and that we do not read. */
#ifndef SGC_RECORDINGS_FOREIGN_H
#define SGC_RECORDINGS_FOREIGN_H

#include "2_files/text/input.h"

/* Fails for one that has a signature, with its name and what to do. */
bool sgc_refuse_foreign(const sgc_input *input, sgc_error *error);

/* Whether the first bytes are no text in any encoding. A serial log may start so too, so this only explains a failure.
 */
bool sgc_looks_binary(const sgc_input *input);

#endif

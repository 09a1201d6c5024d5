/* Inputs that are read more than once, or out of order. */
#ifndef SGC_RECORDINGS_REREAD_H
#define SGC_RECORDINGS_REREAD_H

#include "2_files/text/lines.h"

/* Whether the descriptor can seek, and the input starts at its offset 0. */
bool sgc_input_is_file(const sgc_input *input);

/* Makes it so, by copying a pipe to a temporary file. Nothing may have been read. `size` may be NULL. */
bool sgc_input_make_file(sgc_input *input, uint64_t *size, sgc_error *error);

/* Whether an input that is a file has this byte among its first 256 KiB. */
bool sgc_input_has_early(const sgc_input *input, char byte);

/* Fails unless all the bytes are there. */
bool sgc_read_at(int descriptor, const char *name, uint64_t offset, void *bytes, size_t size, sgc_error *error);

/* The lines of an input that is a file, from its start. sgc_reread_end closes them, and leaves the input unread. */
sgc_lines *sgc_reread(const sgc_input *input, sgc_error *error);
void sgc_reread_end(const sgc_input *input, sgc_lines *lines);

#endif

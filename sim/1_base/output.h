/* An output file that appears whole or not at all: it is written beside its place, and renamed when complete. */
#ifndef SGC_BASE_OUTPUT_H
#define SGC_BASE_OUTPUT_H

#include <sigchain/base.h>

#include <stdio.h>

typedef struct sgc_output sgc_output;

/* NULL and "-" are standard output. A device or a pipe is written directly, and a symbolic link is followed.
 * A name such as /dev/stdout writes on where its descriptor stands. A file that the command has read is refused.
 */
sgc_output *sgc_output_open(const char *path, sgc_error *error);

/* The same for a file that is meant to be read and then rewritten. */
sgc_output *sgc_output_open_update(const char *path, sgc_error *error);

/* Before the work: checks that the path can be written, changes nothing, and declares it to the guard. */
bool sgc_output_declare(const char *path, sgc_error *error);

/* Moves a new descriptor out of the place of a closed standard stream, where it would get what is printed. -1 passes.
 */
int sgc_above_standard_streams(int descriptor);

FILE *sgc_output_stream(const sgc_output *output);

/* Fails, naming the file and the cause, if a write to the stream has failed. Cheap enough for every row. */
bool sgc_output_check(const sgc_output *output, sgc_error *error);

/* Checks every write, and puts the file in place. */
bool sgc_output_commit(sgc_output *output, sgc_error *error);

/* Removes the file unless it was committed. */
void sgc_output_close(sgc_output *output);

/* All of the above for bytes in memory. */
bool sgc_write_file(const char *path, const void *bytes, size_t size, sgc_error *error);

#endif

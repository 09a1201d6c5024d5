/* The bytes of a file or a pipe, whose first few can be looked at before a reader is chosen. */
#ifndef SGC_TEXT_INPUT_H
#define SGC_TEXT_INPUT_H

#include <sigchain/base.h>

typedef struct {
    char *name; /* for messages */
    int descriptor;
    unsigned char head[64];
    size_t head_size; /* less than the array's only if the file is that short */
    size_t head_used;
} sgc_input;

/* "-" is standard input. */
sgc_input *sgc_input_open(const char *path, sgc_error *error);
void sgc_input_close(sgc_input *input);

bool sgc_input_has(const sgc_input *input, size_t offset, const char *signature);

/* Reads on from the first byte. `got` is 0 only at the end. */
bool sgc_input_read(sgc_input *input, void *bytes, size_t size, size_t *got, sgc_error *error);

#endif

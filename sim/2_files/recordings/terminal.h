/* What a terminal or a firmware's logger adds to the lines that it saves: a banner, colours, noise and a prefix. */
#ifndef SGC_RECORDINGS_TERMINAL_H
#define SGC_RECORDINGS_TERMINAL_H

#include <sigchain/base.h>

typedef struct {
    char stamp[48]; /* its time, as sgc_stamp_parse reads it, or "" */
    char tag[32];   /* the module that logged the line, or "" */
} sgc_line_prefix;

/* Whether a terminal or a starting board wrote the line. */
bool sgc_terminal_is_banner(const char *line);

/* Whether the line has control characters, or bytes that a terminal could not decode. */
bool sgc_terminal_has_noise(const char *line);

/* Takes out ANSI sequences, bells and flow control. True if there was a sequence. */
bool sgc_terminal_drop_escapes(char *line);

/* Returns what follows the prefixes. Of two times the later, which is the board's own, is kept. */
const char *sgc_terminal_skip_prefix(const char *line, sgc_line_prefix *prefix);

#endif

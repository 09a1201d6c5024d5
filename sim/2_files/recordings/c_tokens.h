/* The tokens of a C file, as far as data needs them: without comments, and with plain conditionals and macros applied.
 */
#ifndef SGC_RECORDINGS_C_TOKENS_H
#define SGC_RECORDINGS_C_TOKENS_H

#include "2_files/text/lines.h"

enum { SGC_MOST_C_NAMES = SGC_LIMIT(4096, 8), SGC_DEEPEST_C = 32, SGC_C_TOKEN_SIZE = 128 };

typedef enum { SGC_C_END, SGC_C_NAME, SGC_C_NUMBER, SGC_C_OTHER } sgc_c_kind;

typedef struct {
    sgc_c_kind kind;
    char text[SGC_C_TOKEN_SIZE];
    uint64_t line;
    bool starts_line;
} sgc_c_token;

typedef struct {
    char name[SGC_C_TOKEN_SIZE];
    char number[48]; /* with its sign; empty if the macro is anything else, or not certain */
    bool certain;    /* that it is defined */
} sgc_c_macro;

typedef enum { SGC_C_TAKEN, SGC_C_NOT_YET, SGC_C_PASSED, SGC_C_UNJUDGED } sgc_c_branch;

/* All zero but for the lines and the error. After a failure there are no more tokens. */
typedef struct {
    sgc_lines *lines;
    sgc_error *error;
    bool failed;
    sgc_c_token token;
    uint64_t doubts, doubt_line; /* counts the directives that may have added or removed tokens unseen */

    const char *at;
    bool in_comment, ended;
    sgc_c_branch branches[SGC_DEEPEST_C];
    size_t depth;
    char guard[SGC_C_TOKEN_SIZE]; /* of an #ifndef that came last */
    sgc_c_macro macros[SGC_MOST_C_NAMES];
    size_t macro_count;
    bool macros_lost;
} sgc_c_tokens;

void sgc_c_advance(sgc_c_tokens *tokens);

/* Whether the token is this text. To take it is to advance if so. */
bool sgc_c_is(const sgc_c_tokens *tokens, const char *text);
bool sgc_c_take(sgc_c_tokens *tokens, const char *text);

/* The number that a name stands for, or NULL. */
const char *sgc_c_macro_number(const sgc_c_tokens *tokens, const char *name);

/* Whether the token is under a conditional that could not be judged. */
bool sgc_c_is_unjudged(const sgc_c_tokens *tokens);

#endif

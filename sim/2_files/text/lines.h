/* Lines of a text file, however it was saved. Every text format that the library reads comes through here.
 *
 * Takes UTF-8 with or without a mark, UTF-16 and Windows-1252, and LF, CRLF or CR. Gives UTF-8.
 */
#ifndef SGC_TEXT_LINES_H
#define SGC_TEXT_LINES_H

#include "1_base/limit.h"
#include "2_files/text/input.h"

enum { SGC_LONGEST_LINE = SGC_LIMIT(1 << 20, 512) };

typedef struct sgc_lines sgc_lines;

/* "-" is standard input. */
sgc_lines *sgc_lines_open(const char *path, sgc_error *error);
void sgc_lines_close(sgc_lines *lines);

/* Takes the input over, also when it fails. A NULL input passes its error on. */
sgc_lines *sgc_lines_of(sgc_input *input, sgc_error *error);

/* The file's name for messages, and its encoding as far as it has been read. */
const char *sgc_lines_name(const sgc_lines *lines);
const char *sgc_lines_encoding(const sgc_lines *lines);

/* From now on a zero byte in text that is not wide is no error, but is given as SGC_ZERO_BYTE; or it is one again. */
enum { SGC_ZERO_BYTE = 1 };
void sgc_lines_allow_zeros(sgc_lines *lines, bool allowed);

/* Fails as it would have if they had never been allowed, if there was one. */
bool sgc_lines_check_no_zeros(const sgc_lines *lines, sgc_error *error);

/* Whether the file stopped before the end of the last line given. */
bool sgc_lines_unended(const sgc_lines *lines);

/* The next line without its end. The caller may change it; it is valid until the next call. */
sgc_next sgc_lines_next(sgc_lines *lines, char **line, sgc_error *error);

/* Of the last line given, counted from 1. */
uint64_t sgc_lines_number(const sgc_lines *lines);

/* Puts FILE:LINE before an error's message. */
void sgc_lines_locate(const sgc_lines *lines, sgc_error *error);

#endif

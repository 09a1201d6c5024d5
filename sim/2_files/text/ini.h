/* An INI file as sections of lines, each of which knows its place. */
#ifndef SGC_TEXT_INI_H
#define SGC_TEXT_INI_H

#include <sigchain/base.h>

typedef struct {
    char *text;        /* without its comment */
    char *key, *value; /* NULL unless it is KEY = VALUE; the value is without its quotes */
    char *place;       /* FILE:LINE */
} sgc_ini_line;

/* [KIND ARGUMENT] */
typedef struct {
    char *kind;
    const char *argument; /* "" if there is none */
    char *place;
    sgc_ini_line *lines;
    size_t line_count;
} sgc_ini_section;

typedef struct {
    sgc_ini_section *sections;
    size_t section_count;
    bool verbatim;
} sgc_ini;

/* The caller clears `ini`, whatever the result. */
bool sgc_ini_read(const char *path, sgc_ini *ini, sgc_error *error);

/* The same for a format in which a value is the rest of its line, with any quotes and comment signs. */
bool sgc_ini_read_verbatim(const char *path, sgc_ini *ini, sgc_error *error);

void sgc_ini_clear(sgc_ini *ini);

#endif

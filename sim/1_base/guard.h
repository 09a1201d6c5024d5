/* Keeps a command from writing over a file that it reads, and from writing two things to one file.
 *
 * The command declares its outputs before the work, and each input is declared where it is opened, so a clash is found
 * at the first touch of that file. Until sgc_guard_start all is allowed: a program that links the library may well
 * read a file and then replace it.
 */
#ifndef SGC_BASE_GUARD_H
#define SGC_BASE_GUARD_H

#include <sigchain/base.h>

typedef enum {
    SGC_FILE_READ,
    SGC_FILE_REPLACED,
    SGC_FILE_APPENDED, /* through a descriptor that the command was given */
    SGC_FILE_UPDATED   /* read and rewritten, as an EEPROM file is */
} sgc_file_use;

/* Both belong where no other thread runs. */
void sgc_guard_start(void);
void sgc_guard_stop(void);

/* Declares a use, and fails if it clashes with an earlier one. A refused use is remembered too. */
bool sgc_guard_path(const char *path, sgc_file_use use, sgc_error *error);
bool sgc_guard_descriptor(int descriptor, const char *name, sgc_file_use use, sgc_error *error);

/* The last check before a file is replaced. It holds even where an input's refusal became a mere result. */
bool sgc_guard_allows_replacing(const char *path, sgc_error *error);

/* Fails with the first clash, if there has been one. */
bool sgc_guard_check(sgc_error *error);

#endif

/* Which file a path means, whatever its spelling and links, and whether or not that file exists yet. */
#ifndef SGC_BASE_IDENTITY_H
#define SGC_BASE_IDENTITY_H

#include <limits.h>
#include <stdbool.h>
#include <sys/types.h>

typedef struct {
    char path[PATH_MAX]; /* its last part is no symbolic link */
    int descriptor;      /* the one that a name such as /dev/stdout stands for, or -1 */
} sgc_destination;

/* Follows the links at the end of a path, even to a name that is still free. A failure sets errno. */
bool sgc_follow_links(const char *path, sgc_destination *destination);

typedef enum {
    SGC_NO_FILE, /* a device, a pipe, or a path that leads nowhere: it equals nothing */
    SGC_EXISTING_FILE,
    SGC_FUTURE_FILE
} sgc_file_kind;

typedef struct {
    sgc_file_kind kind;
    dev_t device; /* these two are the folder's for a future file */
    ino_t inode;
    char name[NAME_MAX + 1]; /* of a future file */
} sgc_identity;

/* A folder counts as an existing file. */
sgc_identity sgc_identify_path(const char *path);
sgc_identity sgc_identify_descriptor(int descriptor);

bool sgc_same_identity(const sgc_identity *a, const sgc_identity *b);
bool sgc_same_file(const char *a, const char *b);

#endif

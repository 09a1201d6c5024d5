#include "4_models/circuit/piped.h"

#include <pthread.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

typedef struct {
    dev_t device;
    ino_t inode;
    sgc_deck *deck;
} piped_deck;

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static piped_deck *kept;
static size_t kept_count;

/* A pipe with a name of its own may be written again, and is then read again. */
static bool is_read_once(const char *path, struct stat *status)
{
    if (strcmp(path, "-") == 0)
        return fstat(STDIN_FILENO, status) == 0;
    return strncmp(path, "/dev/", 5) == 0 && stat(path, status) == 0 && S_ISFIFO(status->st_mode);
}

static sgc_deck *find_or_read(const char *path, const struct stat *status, sgc_error *error)
{
    for (size_t i = 0; i < kept_count; i++)
        if (kept[i].device == status->st_dev && kept[i].inode == status->st_ino)
            return kept[i].deck;
    sgc_deck *deck = sgc_deck_read(path, error);
    if (!deck || !sgc_grow(&kept, kept_count, sizeof *kept, error)) {
        sgc_deck_free(deck);
        return NULL;
    }
    deck->shared = true;
    kept[kept_count++] = (piped_deck){status->st_dev, status->st_ino, deck};
    return deck;
}

sgc_deck *sgc_deck_open(const char *path, sgc_error *error)
{
    struct stat status;
    if (!is_read_once(path, &status))
        return sgc_deck_read(path, error);
    pthread_mutex_lock(&lock);
    sgc_deck *deck = find_or_read(path, &status, error);
    pthread_mutex_unlock(&lock);
    return deck;
}

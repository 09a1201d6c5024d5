#include "confine.h"

#include "1_base/scratch.h"
#include "harness.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

int confined_open(const char *path, int flags, ...) __asm__("__wrap_open64");
int confined_stat(const char *path, struct stat *status) __asm__("__wrap_stat64");
int confined_access(const char *path, int mode) __asm__("__wrap_access");
void forbidden_fopen(void) __asm__("__wrap_fopen64");
void forbidden_spawn(void) __asm__("__wrap_posix_spawn");
void forbidden_spawnp(void) __asm__("__wrap_posix_spawnp");

static char *folder_path;
static int folder;

static void remove_folder(void)
{
    sgc_scratch_close(folder_path);
}

void confine(void)
{
    folder_path = sgc_scratch_open(&error);
    REQUIRE(folder_path && atexit(remove_folder) == 0);
    folder = openat(AT_FDCWD, folder_path, O_RDONLY | O_DIRECTORY);
    REQUIRE(folder >= 0);
    REQUIRE(dup2(confined_open(put_file("empty", "", 0), O_RDONLY), STDIN_FILENO) == STDIN_FILENO);
}

const char *put_file(const char *name, const void *bytes, size_t size)
{
    /* Cut after writing: a file system may flush a file that was emptied and written again, which is slow. */
    int file = openat(folder, name, O_WRONLY | O_CREAT, 0600);
    REQUIRE(file >= 0 && write(file, bytes, size) == (ssize_t)size);
    REQUIRE(ftruncate(file, (off_t)size) == 0 && close(file) == 0);
    return name;
}

static bool is_inside(const char *path)
{
    if (!strchr(path, '/') && strcmp(path, "..") != 0)
        return true;
    errno = ENOENT;
    return false;
}

int confined_open(const char *path, int flags, ...)
{
    REQUIRE((flags & (O_ACCMODE | O_CREAT | O_TRUNC)) == O_RDONLY);
    return is_inside(path) ? openat(folder, path, flags) : -1;
}

int confined_stat(const char *path, struct stat *status)
{
    return is_inside(path) ? fstatat(folder, path, status, 0) : -1;
}

int confined_access(const char *path, int mode)
{
    return is_inside(path) ? faccessat(folder, path, mode, 0) : -1;
}

void forbidden_fopen(void)
{
    report("a file is opened as a stream", __FILE__, __LINE__);
}

void forbidden_spawn(void)
{
    report("a program is started", __FILE__, __LINE__);
}

void forbidden_spawnp(void)
{
    forbidden_spawn();
}

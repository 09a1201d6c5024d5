#include "7_analyses/serve/terminal.h"

#include "1_base/error.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <termios.h>
#include <unistd.h>

static bool make_raw(int descriptor)
{
    struct termios modes;
    if (tcgetattr(descriptor, &modes) != 0)
        return false;
    modes.c_iflag = modes.c_oflag = modes.c_lflag = 0;
    modes.c_cc[VMIN] = 1;
    modes.c_cc[VTIME] = 0;
    return tcsetattr(descriptor, TCSANOW, &modes) == 0;
}

bool sgc_terminal_reset(const char *path)
{
    int descriptor = open(path, O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
    if (descriptor < 0)
        return false;
    bool reset = make_raw(descriptor) && tcflush(descriptor, TCIFLUSH) == 0;
    return close(descriptor) == 0 && reset;
}

int sgc_terminal_open(char *path, size_t size, sgc_error *error)
{
    int descriptor = posix_openpt(O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
    const char *name =
        descriptor >= 0 && grantpt(descriptor) == 0 && unlockpt(descriptor) == 0 ? ptsname(descriptor) : NULL;
    if (name && snprintf(path, size, "%s", name) < (int)size && sgc_terminal_reset(path))
        return descriptor;
    sgc_error_set_system(error, errno, "cannot open a pseudo-terminal");
    if (descriptor >= 0)
        close(descriptor);
    return -1;
}

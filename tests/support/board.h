/* A slave on a bare board, without the simulator. Frames are spelt as in a scenario, with spaces between them. */
#ifndef TESTS_SUPPORT_BOARD_H
#define TESTS_SUPPORT_BOARD_H

#include "4_models/devices/shell.h"
#include "support/support.h"

enum { BOARD_STORAGE = 16384 };

typedef struct {
    const sgc_shell *shell;
    sgc_slave slave;
    sgc_board board;
    void *core;
    int32_t in[SGC_MOST_PORTS], out[SGC_MOST_PORTS];
    uint8_t storage[BOARD_STORAGE];
    size_t written, cut_after; /* bytes; the power fails when they are equal */
    bool unreadable;
    char sent[2048];
} test_board;

bool can_be_on_a_bus(const char *model);

/* With erased storage and no power. It need not be freed. */
test_board *board_new(const char *model);

/* Each returns the frames that the slave sent meanwhile. The text lasts until the next call. */
const char *board_power_on(test_board *board, uint8_t node);
const char *board_send(test_board *board, const char *frames);

/* All of the core's clocks tick in each millisecond. */
const char *board_run(test_board *board, unsigned ms);

#endif

#include "support/board.h"

#include "2_files/frames/frame_text.h"
#include "4_models/catalogue/catalogue.h"

#include <stdio.h>

static void send(void *context, const sgc_frame *frame)
{
    test_board *board = context;
    size_t used = strlen(board->sent);
    snprintf(board->sent + used, sizeof board->sent - used, "%s%s", used ? " " : "", sgc_frame_format(frame).text);
}

static bool read_storage(void *context, uint32_t offset, uint8_t *bytes, uint8_t count)
{
    const test_board *board = context;
    ASSERT_QUIETLY(offset + count <= board->board.storage.size, "a read at %u", (unsigned)offset);
    memcpy(bytes, board->storage + offset, count);
    return !board->unreadable;
}

/* The byte at which the power fails is left as neither the old nor the new one need be. */
static bool write_storage(void *context, uint32_t offset, const uint8_t *bytes, uint8_t count)
{
    test_board *board = context;
    ASSERT_QUIETLY(offset + count <= board->board.storage.size, "a write at %u", (unsigned)offset);
    for (uint8_t k = 0; k < count; k++, board->written++) {
        if (board->written == board->cut_after) {
            board->storage[offset + k] |= bytes[k];
            return false;
        }
        board->storage[offset + k] = bytes[k];
    }
    return true;
}

bool can_be_on_a_bus(const char *model)
{
    const sgc_descriptor *descriptor = sgc_catalogue_find(model, &error);
    ASSERT_OK(descriptor);
    return descriptor->device.shell && descriptor->device.shell->profile;
}

test_board *board_new(const char *model)
{
    ck_assert(can_be_on_a_bus(model));
    test_board *board = keep_until_the_end(calloc(1, sizeof *board));
    ck_assert(board);
    board->shell = sgc_catalogue_find(model, &error)->device.shell;
    board->core = keep_until_the_end(malloc(board->shell->device->size));
    ck_assert(board->core);
    board->board =
        (sgc_board){.send = send, .context = board, .storage = {BOARD_STORAGE, read_storage, write_storage, board}};
    memset(board->storage, 0xFF, sizeof board->storage);
    return board;
}

const char *board_power_on(test_board *board, uint8_t node)
{
    board->sent[0] = '\0';
    board->written = 0;
    board->cut_after = SIZE_MAX;
    sgc_slave_power_on(&board->slave, board->shell->profile, board->core, &board->board, node);
    return board->sent;
}

const char *board_send(test_board *board, const char *frames)
{
    char word[32];
    sgc_frame frame;
    board->sent[0] = '\0';
    for (int used; sscanf(frames, "%31s%n", word, &used) == 1; frames += used) {
        ASSERT_QUIETLY(sgc_frame_parse(word, &frame, &error), "%s", error.message);
        sgc_slave_receive(&board->slave, &frame);
        sgc_slave_advance(&board->slave, 0);
    }
    return board->sent;
}

const char *board_run(test_board *board, unsigned ms)
{
    unsigned due = 0;
    for (unsigned k = 0; k < SGC_MOST_CLOCKS && board->shell->clocks[k].num; k++)
        due |= 1U << k;
    board->sent[0] = '\0';
    for (; ms > 0; ms--) {
        board->shell->device->step(board->core, due, board->in, board->out);
        sgc_slave_advance(&board->slave, 1000);
    }
    return board->sent;
}

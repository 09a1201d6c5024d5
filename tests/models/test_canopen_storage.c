/* Stored settings: what a cut leaves, and that each device comes back as it was. */
#include "support/board.h"

#include "../../models/canopen/profile.h"
#include "../../models/devices/core.h"

#include <sigchain/ax022401.h>

enum { NODE = 0x30, ALL_AREAS = SGC_AREA_COMMUNICATION | SGC_AREAS_OF_CORE };

#define ASSERT_REPLY(board, frames, wanted) ck_assert_str_eq(board_send(board, frames), wanted)

static test_board *started(const char *model)
{
    test_board *board = board_new(model);
    board_power_on(board, NODE);
    return board;
}

static const sgc_dictionary *dictionary_of(const test_board *board, bool core)
{
    return core ? &board->shell->device->dictionary : &board->shell->profile->communication;
}

/* The first object with all these flags whose value differs, as index and sub-index; 0 if there is none. */
static unsigned first_difference(const test_board *one, const test_board *other, uint8_t flags)
{
    for (int core = 0; core < 2; core++) {
        const sgc_dictionary *table = dictionary_of(one, core);
        for (const sgc_entry *entry = table->entries; entry != table->entries + table->count; entry++) {
            for (uint8_t k = 0; (entry->flags & flags) == flags && k < entry->count; k++) {
                const sgc_slot slot = {entry, (uint8_t)(entry->first + k)};
                uint8_t a[SGC_MOST_BYTES] = {0}, b[SGC_MOST_BYTES] = {0};
                (void)sgc_slot_read_bytes(slot, core ? one->core : &one->slave, a);
                (void)sgc_slot_read_bytes(slot, core ? other->core : &other->slave, b);
                if (memcmp(a, b, sizeof a) != 0)
                    return (unsigned)entry->index << 8 | slot.sub;
            }
        }
    }
    return 0;
}

/* Writes at run time to settings that are stored. The device refuses some, and one that raises an error is
 * undone, since an error is no setting.
 */
static void scramble(test_board *board, int writes)
{
    size_t size = board->shell->device->size;
    void *before = malloc(size);
    ASSERT_QUIETLY(before, "no memory");
    for (; writes > 0; writes--) {
        const sgc_dictionary *table = dictionary_of(board, random_between(0, 7) > 0);
        const sgc_entry *entry = &table->entries[random_between(0, (int32_t)table->count - 1)];
        const sgc_slot slot = {entry, (uint8_t)(entry->first + random_between(0, entry->count - 1))};
        if (!(entry->flags & SGC_STORED))
            continue;
        int64_t low = sgc_type_value(entry->type, entry->min), high = sgc_type_value(entry->type, entry->max);
        int64_t value = low + (random_between(0, 1) ? random_between(0, INT32_MAX) : random_between(0, 12)) %
                                  (high > low ? high - low + 1 : 1);
        if (random_between(0, 2) == 0)
            value = sgc_slot_default(slot) + random_hostile(-200, 200);
        uint8_t bytes[SGC_MOST_BYTES] = {0};
        for (int k = 0; k < 4; k++)
            bytes[k] = (uint8_t)((uint64_t)value >> 8 * k);
        memcpy(before, board->core, size);
        if (table == dictionary_of(board, true))
            (void)sgc_device_write_bytes(board->shell->device, board->core, entry->index, slot.sub, bytes,
                                         sgc_slot_length(slot), NULL);
        else
            (void)sgc_slave_write(&board->slave, entry->index, slot.sub, bytes, sgc_slot_length(slot));
        if (((const sgc_node *)board->core)->error_register)
            memcpy(board->core, before, size);
    }
    free(before);
}

static void boot_from(test_board *board, const uint8_t *storage)
{
    memmove(board->storage, storage, BOARD_STORAGE);
    board_power_on(board, NODE);
}

/* Each round starts from what the last left, so both halves are written when erased, and when they hold an image. */
static void cut_everywhere(const char *model, size_t step)
{
    static const struct {
        bool (*act)(sgc_slave *slave, uint8_t areas);
        uint8_t areas;
    } rounds[] = {{sgc_slave_store, ALL_AREAS},         {sgc_slave_store, ALL_AREAS},
                  {sgc_slave_store, SGC_AREAS_OF_CORE}, {sgc_slave_drop, SGC_AREA_PROFILE},
                  {sgc_slave_store, ALL_AREAS},         {sgc_slave_drop, ALL_AREAS}};
    test_board *board = started(model), *old = started(model), *fresh = started(model), *cut = started(model);
    for (size_t n = 0; n < SGC_COUNT(rounds); n++) {
        boot_from(old, board->storage);
        boot_from(board, board->storage);
        scramble(board, 300);
        ck_assert(rounds[n].act(&board->slave, rounds[n].areas));
        size_t length = board->written;
        boot_from(fresh, board->storage);
        ck_assert_uint_ne(first_difference(old, fresh, SGC_STORED), 0);
        for (size_t at = 0; at < length; at += at < 16 || at + step + 16 > length ? 1 : step) {
            memcpy(board->storage, old->storage, BOARD_STORAGE);
            board->written = 0;
            board->cut_after = at;
            ASSERT_QUIETLY(!rounds[n].act(&board->slave, rounds[n].areas), "a cut at %zu went unnoticed", at);
            boot_from(cut, board->storage);
            ASSERT_QUIETLY(!first_difference(cut, old, SGC_STORED) || !first_difference(cut, fresh, SGC_STORED),
                           "%s, round %zu: a cut at byte %zu of %zu leaves a mix", model, n, at, length);
        }
        memcpy(board->storage, fresh->storage, BOARD_STORAGE);
    }
}

START_TEST(a_cut_at_any_byte_leaves_the_old_settings_or_the_new)
{
    cut_everywhere("aio22u", 1);
    cut_everywhere("ai08dp", 1);
}

START_TEST(so_does_a_cut_in_a_large_image)
{
    cut_everywhere("ax022401", 97);
}

static void assert_same_behaviour(const char *model, int round, test_board *one, test_board *other)
{
    board_send(one, "000#0100");
    board_send(other, "000#0100");
    for (int ms = 0; ms < 120; ms++) {
        for (size_t k = 0; ms % 30 == 0 && k < one->shell->code_inputs; k++)
            one->in[k] = other->in[k] = random_between(0, 3) ? random_between(0, 4000) : 0;
        board_run(one, 1);
        board_run(other, 1);
        ASSERT_QUIETLY(!strcmp(one->sent, other->sent), "%s, round %d: \"%s\" became \"%s\"", model, round, one->sent,
                       other->sent);
        ASSERT_QUIETLY(!memcmp(one->out, other->out, sizeof one->out), "%s, round %d: an output differs", model, round);
    }
    unsigned object = first_difference(one, other, SGC_READ);
    ASSERT_QUIETLY(!object, "%s, round %d: %06X differs", model, round, object);
}

/* A load is raw, so this fails where a core's start does not derive what a write does. */
START_TEST(each_device_behaves_after_a_reload_as_it_did)
{
    int devices = 0;
    for (size_t n = 0; sgc_catalogue_name(n); n++) {
        const char *model = sgc_catalogue_name(n);
        if (!can_be_on_a_bus(model))
            continue;
        test_board *board = started(model), *reloaded = started(model);
        devices++;
        for (int round = 0; round < 100; round++) {
            memset(board->storage, 0xFF, BOARD_STORAGE);
            board_power_on(board, NODE);
            scramble(board, 8 * round);
            ck_assert(sgc_slave_store(&board->slave, ALL_AREAS));
            boot_from(reloaded, board->storage);
            unsigned object = first_difference(board, reloaded, SGC_STORED);
            ASSERT_QUIETLY(!object, "%s, round %d: %06X did not come back", model, round, object);
            assert_same_behaviour(model, round, board, reloaded);
        }
    }
    ck_assert_int_ge(devices, 11);
}

/* Whether the core would take an object's value if it were new. */
static bool would_take(const test_board *board, uint16_t index, uint8_t sub)
{
    const sgc_device *device = board->shell->device;
    sgc_ax022401 copy = *(const sgc_ax022401 *)board->core;
    sgc_change change = {index, sub, false, 0, -1, NULL};
    return !sgc_device_read(device, &copy, index, sub, &change.value) && !device->changed(&copy, &change);
}

START_TEST(areas_that_were_stored_apart_come_back_as_an_sdo_would_take_them)
{
    static const uint16_t dependent[] = {0x2100, 0x2111, 0x2220, 0x2221, 0x2300,
                                         0x2311, 0x7120, 0x7122, 0x7148, 0x7149};
    static const uint16_t sensors[] = {40, 50, 60, 100, 10000}, outputs[] = {0, 10, 20, 40, 1000, 1020};
    test_board *board = started("ax022401");
    for (int round = 0; round < 300; round++) {
        memset(board->storage, 0xFF, BOARD_STORAGE);
        board_power_on(board, NODE);
        uint8_t area = round % 2 ? SGC_AREA_PROFILE : SGC_AREA_MANUFACTURER;
        for (int stage = round % 3 == 0; stage < 2; stage++) {
            const int32_t writes[][2] = {{0x6110, sensors[random_between(0, 4)]},
                                         {0x2100, random_between(0, 3)},
                                         {0x6310, outputs[random_between(0, 5)]},
                                         {0x6332, random_between(0, 1)},
                                         {0x2220, 20000 + stage},
                                         {0x2221, 9000}};
            for (size_t i = 0; i < SGC_COUNT(writes); i++)
                (void)sgc_device_write(board->shell->device, board->core, (uint16_t)writes[i][0], 1, writes[i][1],
                                       NULL);
            ck_assert(!sgc_device_write(board->shell->device, board->core, 0x2330, 1, stage, NULL));
            ck_assert(!sgc_device_write(board->shell->device, board->core, 0x61A1, 1, 1 + stage, NULL));
            ck_assert(sgc_slave_store(&board->slave, stage ? area : ALL_AREAS));
        }
        ck_assert(sgc_slave_store(&board->slave, SGC_AREA_COMMUNICATION));
        if (round % 5 == 0)
            ck_assert(sgc_slave_drop(&board->slave, SGC_AREAS_OF_CORE & ~area));
        board_power_on(board, NODE);
        for (size_t i = 0; i < SGC_COUNT(dependent); i++)
            ASSERT_QUIETLY(would_take(board, dependent[i], 1), "round %d: %04X would be refused", round, dependent[i]);
    }
}

START_TEST(areas_that_were_stored_in_turn_come_back_as_they_were)
{
    test_board *board = started("ax022401"), *reloaded = started("ax022401");
    for (int round = 0; round < 40; round++) {
        scramble(board, 100);
        ck_assert(sgc_slave_store(&board->slave, round % 2 ? SGC_AREA_PROFILE : SGC_AREA_MANUFACTURER));
        ck_assert(sgc_slave_store(&board->slave, round % 2 ? SGC_AREA_MANUFACTURER : SGC_AREA_PROFILE));
        ck_assert(sgc_slave_store(&board->slave, SGC_AREA_COMMUNICATION));
        boot_from(reloaded, board->storage);
        ck_assert_uint_eq(first_difference(board, reloaded, SGC_STORED), 0);
    }
}

#define SAVE "73617665"
#define LOAD "6C6F6164"

/* 6.6: sub-index 2 is the communication and 3 the rest, the additional functions are not stored, and 1011h loads. */
START_TEST(the_aio22_stores_by_area_and_restores_what_it_stored)
{
    test_board *board = started("aio22u");
    board_send(board, "630#2B0C1000F4010000 630#2F20240103000000 630#2F01470101000000");
    ASSERT_REPLY(board, "630#23101001" SAVE, "5B0#8010100102000106");
    ASSERT_REPLY(board, "630#23101003" LOAD, "5B0#8010100320000008");
    ASSERT_REPLY(board, "630#23101003" SAVE, "5B0#6010100300000000");
    ASSERT_REPLY(board, "630#2F20240105000000 630#23111003" LOAD, "5B0#6020240100000000 5B0#6011100300000000 730#00");
    ASSERT_REPLY(board, "630#4020240100000000 630#400C100000000000", "5B0#4F20240103000000 5B0#4B0C1000F4010000");
    board_power_on(board, NODE);
    ASSERT_REPLY(board, "630#4020240100000000 630#400C100000000000 630#4001470100000000",
                 "5B0#4F20240103000000 5B0#4B0C100000000000 5B0#4F01470100000000");
}

START_TEST(the_ax022401s_types_win_over_what_was_stored_apart)
{
    test_board *board = started("ax022401");
    board_send(board, "630#2B10630128000000 630#2F01230101000000 630#23101004" SAVE); /* PWM, linked */
    board_power_on(board, NODE);
    ASSERT_REPLY(board, "630#4001230100000000", "5B0#4F01230100000000");
    board_send(board, "630#2B10630128000000 630#2B10610164000000 630#23101003" SAVE); /* PWM, and a resistance */
    board_power_on(board, NODE);
    ASSERT_REPLY(board, "630#4001230100000000 630#4010630200000000", "5B0#4F01230101000000 5B0#4B10630228000000");
    ASSERT_REPLY(board, "630#4000210100000000 630#4002210100000000", "5B0#4F00210100000000 5B0#4F02210102000000");
}

/* Its manual on 200Ch: ready at power-on, and running only if the object holds 1. */
START_TEST(an_ai08dp_that_stored_in_its_error_state_comes_back_ready)
{
    test_board *board = started("ai08dp");
    board_send(board, "630#2F0C200007000000 630#22101001" SAVE);
    ASSERT_REPLY(board, "630#400C200000000000", "5B0#4F0C2000FF000000");
    board_power_on(board, NODE);
    ASSERT_REPLY(board, "630#400C200000000000", "5B0#4F0C200000000000");
}

START_TEST(a_fault_of_the_storage_is_an_abort_and_changes_nothing)
{
    test_board *board = started("aio22u");
    board_send(board, "630#2F20240103000000");
    board->cut_after = 20;
    ASSERT_REPLY(board, "630#23101003" SAVE, "5B0#8010100300000606");
    board->unreadable = true;
    ASSERT_REPLY(board, "630#23111003" LOAD, "5B0#8011100300000606");
    ASSERT_REPLY(board, "630#4020240100000000", "5B0#4F20240103000000");
}

START_TEST(an_image_that_does_not_fit_is_an_abort)
{
    test_board *board = started("aio22u");
    for (uint32_t size = 0; size < 200; size += 7) {
        board->board.storage.size = size;
        ASSERT_REPLY(board, "630#23101003" SAVE, "5B0#8010100300000606");
    }
}

START_TEST(a_default_identifier_follows_the_node_and_a_chosen_one_stays)
{
    test_board *board = started("ai08dp");
    board_send(board, "630#23021801B0030080 630#2302180123020000 630#22101001" SAVE);
    board_power_on(board, 0x31);
    ASSERT_REPLY(board, "631#4001180100000000 631#4002180100000000", "5B1#43011801B1020000 5B1#4302180123020000");
}

SUITE(a_cut_at_any_byte_leaves_the_old_settings_or_the_new, so_does_a_cut_in_a_large_image,
      each_device_behaves_after_a_reload_as_it_did, areas_that_were_stored_apart_come_back_as_an_sdo_would_take_them,
      areas_that_were_stored_in_turn_come_back_as_they_were, the_ax022401s_types_win_over_what_was_stored_apart,
      the_aio22_stores_by_area_and_restores_what_it_stored, an_ai08dp_that_stored_in_its_error_state_comes_back_ready,
      a_fault_of_the_storage_is_an_abort_and_changes_nothing, an_image_that_does_not_fit_is_an_abort,
      a_default_identifier_follows_the_node_and_a_chosen_one_stays)

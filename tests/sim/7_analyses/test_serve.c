/* The two ways in which the server spells a frame. tests/cli/test_serve.py has the whole of it. */
#include "support/support.h"

#include "7_analyses/serve/link.h"

#include <sys/socket.h>
#include <unistd.h>

#include <linux/can.h>

static sgc_slcan_result say(sgc_slcan *adapter, const char *text, size_t length)
{
    sgc_slcan_result result = {0};
    for (size_t i = 0; i < length; i++)
        result = sgc_slcan_take(adapter, text[i]);
    return result;
}

static bool same_frame(const sgc_frame *a, const sgc_frame *b)
{
    return a->id == b->id && a->length == b->length && a->remote == b->remote && a->extended == b->extended &&
           memcmp(a->data, b->data, sizeof a->data) == 0;
}

START_TEST(each_command_gets_its_answer)
{
    static const char *const dialogue[][2] = {
        {"\r", "\r"},           {"C\r", "\r"},          {"S6\r", "\r"},
        {"s031C\r", "\r"},      {"SA\r", "\a"},         {"t1230\r", "\a"},
        {"L\r", "\r"},          {"t1230\r", "\a"},      {"O\r", "\r"},
        {"O\n", "\r"},          {"\nt7ff1aB\r", "z\r"}, {"t8000\r", "\a"},
        {"t1231\r", "\a"},      {"t12310000\r", "\a"},  {"t1231G0\r", "\a"},
        {"r1239\r", "\a"},      {"r123100\r", "\a"},    {"R1FFFFFFF8\r", "Z\r"},
        {"R200000000\r", "\a"}, {"Z1\r", "\a"},         {"T00000001800112233445566778\r", "\a"},
        {"t\r", "\a"},          {"t1\r", "\a"}};
    sgc_slcan adapter = {0};
    for (size_t i = 0; i < SGC_COUNT(dialogue); i++) {
        sgc_slcan_result result = say(&adapter, dialogue[i][0], strlen(dialogue[i][0]));
        ck_assert_msg(result.reply && strcmp(result.reply, dialogue[i][1]) == 0, "%s", dialogue[i][0]);
        ck_assert_int_eq(result.sends, strlen(dialogue[i][1]) == 2);
    }
}

START_TEST(any_frame_comes_back_from_its_text)
{
    sgc_slcan adapter = {.mode = SGC_SLCAN_OPEN};
    for (int i = 0; i < 2000; i++) {
        sgc_frame frame = {.length = (uint8_t)random_between(0, 8), .extended = i % 2, .remote = i % 3 == 0};
        frame.id = (uint32_t)random_hostile(0, frame.extended ? 0x1FFFFFFF : 0x7FF);
        for (int k = 0; !frame.remote && k < frame.length; k++)
            frame.data[k] = (uint8_t)random_hostile(0, 255);
        char text[SGC_SLCAN_LONGEST + 1];
        sgc_slcan_result result = say(&adapter, text, sgc_slcan_format(&frame, text));
        ASSERT_QUIETLY(result.sends && same_frame(&result.frame, &frame), "frame %d", i);
    }
}

/* A pair of packet sockets stands for the kernel's bus, which few test machines have. */
START_TEST(a_can_socket_moves_one_frame_in_each_packet)
{
    int ends[2];
    ck_assert_int_eq(socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_NONBLOCK, 0, ends), 0);
    static sgc_link joined = {.kind = SGC_LINK_SOCKETCAN};
    joined.descriptor = ends[0];
    const struct can_frame raw[] = {{.can_id = CAN_ERR_FLAG | 4, .can_dlc = 8},
                                    {.can_id = 0x630, .can_dlc = 2, .data = {1, 2}},
                                    {.can_id = CAN_EFF_FLAG | CAN_RTR_FLAG | 0x1234567, .can_dlc = 3}};
    const sgc_frame frames[] = {{0x630, 2, false, false, {1, 2}}, {0x1234567, 3, true, true, {0}}};
    for (size_t i = 0; i < SGC_COUNT(raw); i++)
        ck_assert_int_eq(write(ends[1], &raw[i], sizeof *raw), sizeof *raw);
    sgc_link_receive(&joined);
    sgc_frame frame;
    for (size_t i = 0; i < SGC_COUNT(frames); i++)
        ck_assert(sgc_link_take(&joined, &frame) && same_frame(&frame, &frames[i]) && sgc_link_tell(&joined, &frame));
    ck_assert(!sgc_link_take(&joined, &frame) && !joined.ended);
    sgc_link_flush(&joined);
    for (size_t i = 1; i < SGC_COUNT(raw); i++) {
        char packet[64] = {0};
        ck_assert_int_eq(read(ends[1], packet, sizeof packet), sizeof *raw);
        ck_assert_int_eq(memcmp(packet, (const char *)&raw[i], sizeof *raw), 0);
    }
}

SUITE(each_command_gets_its_answer, any_frame_comes_back_from_its_text, a_can_socket_moves_one_frame_in_each_packet)

#include "support/master.h"

#include "2_files/frames/frame_text.h"

#include <sigchain/bus.h>

#include <stdio.h>

static sgc_simulation *simulation;
static const double *row;
static double now;
static unsigned node_number;
static char heard[8192];
static sgc_frame reply;

static void hear(void *context, const sgc_passed_frame *passed)
{
    (void)context;
    size_t used = strlen(heard);
    if (passed->sender == 0)
        snprintf(heard + used, sizeof heard - used, "%s%s", used ? " " : "", sgc_frame_format(&passed->frame).text);
    if (passed->frame.id == 0x580 + node_number)
        reply = passed->frame;
}

const char *master_start(sgc_scenario *scenario, unsigned node)
{
    ASSERT_OK(sgc_scenario_set_rate(scenario, "1kHz", &error));
    simulation = sgc_simulation_new(scenario, NULL, &error);
    ASSERT_OK(simulation);
    sgc_simulation_listen(keep_until_the_end(simulation), hear, NULL);
    node_number = node;
    now = 0;
    return master_send("", 0.002);
}

static void offer(const sgc_frame *frame)
{
    ASSERT_QUIETLY(sgc_simulation_send(simulation, now, frame, 1, &error) == SGC_MORE, "%s", error.message);
}

const char *master_send(const char *frames, double seconds)
{
    char word[32];
    sgc_frame frame;
    for (int used; sscanf(frames, "%31s%n", word, &used) == 1; frames += used) {
        ASSERT_OK(sgc_frame_parse(word, &frame, &error));
        offer(&frame);
    }
    heard[0] = '\0';
    for (double end = now + seconds - 1e-9; now < end;)
        ASSERT_QUIETLY(sgc_simulation_next(simulation, &now, &row, &error) == SGC_MORE, "%s", error.message);
    return heard;
}

static uint32_t transfer(uint8_t command, unsigned index, unsigned sub, uint32_t value)
{
    sgc_frame request = {
        0x600 + node_number, 8, false, false, {command, (uint8_t)index, (uint8_t)(index >> 8), (uint8_t)sub}};
    for (int k = 0; k < 4; k++)
        request.data[4 + k] = (uint8_t)(value >> 8 * k);
    reply.length = 0;
    offer(&request);
    master_send("", 0.002);
    ASSERT_QUIETLY(reply.length == 8 && !memcmp(reply.data + 1, request.data + 1, 3), "no reply for %X.%X", index, sub);
    uint32_t answer = 0;
    for (int k = 7; k >= 4; k--)
        answer = answer << 8 | reply.data[k];
    return answer;
}

uint32_t master_read(unsigned index, unsigned sub)
{
    return transfer(0x40, index, sub, 0);
}

uint32_t master_write(unsigned index, unsigned sub, uint32_t value)
{
    return transfer(0x22, index, sub, value);
}

double master_column(size_t column)
{
    return row[column];
}

void assert_pdo(unsigned index, uint32_t id, const char *mapping)
{
    char found[96] = "";
    uint32_t count = master_read(index + 0x200, 0);
    ck_assert_uint_le(count, 8);
    for (unsigned sub = 1; sub <= count; sub++)
        snprintf(found + strlen(found), sizeof found - strlen(found), "%s%08X", sub > 1 ? " " : "",
                 (unsigned)master_read(index + 0x200, sub));
    uint32_t its_id = master_read(index, 1);
    ck_assert_msg(its_id == id && !strcmp(found, mapping), "%Xh has %08X: %s", index, (unsigned)its_id, found);
}

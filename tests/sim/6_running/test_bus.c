/* The simulated bus: its timing, and a device on it. */
#include "support/scenario.h"

#include "2_files/frames/frame_bits.h"

#include <sigchain/bus.h>

static sgc_passed_frame heard[256];
static size_t heard_count;

static void hear(void *context, const sgc_passed_frame *passed)
{
    (void)context;
    if (heard_count < SGC_COUNT(heard))
        heard[heard_count++] = *passed;
}

static sgc_simulation *start(const sgc_scenario *scenario)
{
    sgc_simulation *simulation = sgc_simulation_new(scenario, NULL, &error);
    ASSERT_OK(simulation);
    sgc_simulation_listen(simulation, hear, NULL);
    return keep_until_the_end(simulation);
}

static void send_at(sgc_simulation *simulation, double t, sgc_frame frame)
{
    ASSERT_OK(sgc_simulation_send(simulation, t, &frame, 1, &error) == SGC_MORE);
}

static const double *run_to(sgc_simulation *simulation, double end)
{
    const double *row = NULL;
    for (double t = -1; t < end;)
        ASSERT_QUIETLY(sgc_simulation_next(simulation, &t, &row, &error) == SGC_MORE, "%s", error.message);
    return row;
}

/* 34 dominant bits from the start to the end of the CRC get six stuff bits. The bounds are those of Davis et al., 2007.
 */
START_TEST(a_frame_has_its_stuff_bits)
{
    ck_assert_uint_eq(sgc_frame_bits(&(sgc_frame){0}), 47 + 6);
    for (int i = 0; i < 1000; i++) {
        sgc_frame frame = {.length = (uint8_t)random_between(0, 8), .extended = i % 2};
        frame.id = (uint32_t)random_hostile(0, frame.extended ? 0x1FFFFFFF : 0x7FF);
        for (int k = 0; k < frame.length; k++)
            frame.data[k] = (uint8_t)random_hostile(0, 255);
        unsigned bits = sgc_frame_bits(&frame);
        ASSERT_QUIETLY(bits >= (frame.extended ? 67U : 47U) + 8U * frame.length &&
                           bits <= (frame.extended ? 80U : 55U) + 10U * frame.length,
                       "%u", bits);
    }
}

START_TEST(the_lowest_identifier_goes_first_and_each_frame_takes_its_time)
{
    write_text(
        "a.ini",
        "[run]\nbit_rate = 125k\n[model b]\ntype = aio22u\nnode = 0x31\n[model a]\ntype = aio22i\nnode = 0x30\n");
    sgc_simulation *simulation = start(keep_until_the_end(sgc_scenario_load("a.ini", &error)));
    send_at(simulation, 0, (sgc_frame){.id = 0x123, .length = 2});
    run_to(simulation, 0.01);
    const uint32_t order[] = {0x123, 0x730, 0x731};
    ck_assert_uint_eq(heard_count, 3);
    for (size_t i = 0, bits = 0; i < 3; i++) {
        bits += heard[i].bits;
        ck_assert_uint_eq(heard[i].frame.id, order[i]);
        ASSERT_NEAR(heard[i].t, (double)bits / 125000, 1e-9);
    }
}

START_TEST(a_node_waits_for_its_start_and_then_takes_and_sends_process_data)
{
    sgc_simulation *simulation = start(scenario_of("aio22u node=48 in1<5"));
    const sgc_frame setpoint = {0x330, 4, false, false, {0x80, 0x3E}};
    send_at(simulation, 0.1, setpoint);
    ASSERT_NEAR(run_to(simulation, 0.2)[0], 0, 0);
    ck_assert_uint_eq(heard_count, 2);
    send_at(simulation, 0.2, (sgc_frame){0, 2, false, false, {1, 48}});
    send_at(simulation, 0.25, setpoint);
    ASSERT_NEAR(run_to(simulation, 0.4)[0], 5, 1e-6);
    ck_assert_uint_eq(heard_count, 5);
    ck_assert(heard[3].frame.id == 0x2B0 && heard[3].frame.length == 4);
    ck_assert_mem_eq(heard[3].frame.data, "\x80\x3E\0\0", 4);
}

START_TEST(a_communication_object_is_a_setting)
{
    run_to(start(scenario_of("aio22u node=5 1017=100")), 0.35);
    ck_assert_uint_eq(heard_count, 4);
    ck_assert(heard[3].frame.id == 0x705 && heard[3].frame.data[0] == 0x7F);
    ASSERT_NEAR(heard[3].t, 0.3, 1e-4);
    ASSERT_REFUSED(sgc_simulation_new(scenario_of("aio22u heartbeat_time=100"), NULL, &error), "no node number");
}

SUITE(a_frame_has_its_stuff_bits, the_lowest_identifier_goes_first_and_each_frame_takes_its_time,
      a_node_waits_for_its_start_and_then_takes_and_sends_process_data, a_communication_object_is_a_setting)

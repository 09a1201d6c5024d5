/* The AIO22's life LED, against the table in section 6.4.3 of its manual. */
#include "support/master.h"

/* `wanted` is the light in the middle of each half second after the command. */
static void assert_pattern(int mode, const char *command, const char *wanted)
{
    sgc_scenario *scenario = scenario_of("aio22u node=48 2000.1=%d", mode);
    ASSERT_OK(sgc_scenario_probe(scenario, "led", &error));
    master_start(scenario, 48);
    master_send(command, 0.25);
    char seen[16] = "";
    for (size_t k = 0; k < strlen(wanted); k++, master_send("", 0.5))
        seen[k] = master_column(0) == 1 ? '#' : '.';
    ck_assert_str_eq(seen, wanted);
}

START_TEST(each_state_has_its_pattern_in_both_modes)
{
    assert_pattern(0, "", "####....####");
    assert_pattern(1, "", "####....####");
    assert_pattern(0, "000#0130", "############");
    assert_pattern(1, "000#0130", "#.#.#.#.#.#.");
    assert_pattern(0, "000#0230", "............");
    assert_pattern(1, "000#0230", "#######.####");
}

START_TEST(a_capture_of_the_four_terminals_needs_no_channel_for_it)
{
    write_text("scope.csv", "t,CH1,CH2,CH3,CH4\n0,1,2,0,0\n0.01,1,2,0,0\n0.02,1,2,0,0\n");
    outcome run = sigchain("compare aio22u scope.csv");
    ASSERT_STATUS(run, 0);
    ASSERT_CONTAINS(run.err, "\"CH4\" is taken for output out2");
}

SUITE(each_state_has_its_pattern_in_both_modes, a_capture_of_the_four_terminals_needs_no_channel_for_it)

/* Frames in scenarios, candump logs and the EEPROM file, through the command. */
#include "support/support.h"

#include <stdio.h>

#define NODE "aio22u --set node=48 --duration 0.5s"
#define READ_FILTER "630#4020240100000000"

/* The log of a run that replays this text. */
static const char *log_of(const char *options, const char *replayed)
{
    write_text("in.log", replayed);
    ASSERT_STATUS(sigchain("run " NODE " %s --replay in.log --log out.log", options), 0);
    return read_text("out.log");
}

START_TEST(a_log_has_the_end_of_each_frame)
{
    /* The boot-up frame is 55 bits and two stuff bits or more, and at most 65. */
    const char *log = log_of("", "(0.25) can0 000#0130\n");
    ck_assert_msg(strncmp(log, "(0200000000.00005", 17) == 0 || strncmp(log, "(0200000000.00006", 17) == 0, "%s", log);
    ASSERT_CONTAINS(log, ") can0 730#00\n(0200000000.2500");
    ASSERT_CONTAINS(log, " can0 2B0#00000000\n");
}

START_TEST(every_form_of_candump_gives_the_same_frames)
{
    const char *forms[] = {
        "(1700000000.100000) can0 000#0130\n(1700000000.110000) can0 730#R\n",
        "\xEF\xBB\xBF(1700000000.1) vcan1 000#01.30 R\r\n\r\n(1700000000.105) vcan1 "
        "20000004#0004000000000000\r\n(1700000000.11) vcan1 730#r T\r\n",
        "  can0  000   [2]  01 30\n  can0  730   [0]  remote request\n",
        " (000.000000)  can0  RX - -  000   [2]  01 30    '.0'\n (000.010000)  can0  TX - -  730   [0]  remote "
        "request\n",
    };
    const char *first = log_of("", forms[0]);
    ASSERT_CONTAINS(first, "730#05\n");
    for (size_t i = 1; i < SGC_COUNT(forms); i++)
        ck_assert_str_eq(log_of("", forms[i]), first);
}

START_TEST(a_replay_leaves_out_what_the_node_sends_itself)
{
    const char *log = log_of("", "(0.1) can0 " READ_FILTER "\n(0.101) can0 5B0#4F20240106000000\n(0.2) can0 5B1#60\n");
    ck_assert(!strstr(log, "4F20240106") && strstr(log, "5B0#4F20240100") && strstr(log, "5B1#60"));
    ASSERT_CONTAINS(sigchain("run " NODE " --replay in.log").err, "1 frames were left out");
}

START_TEST(a_bad_log_is_refused_with_its_line)
{
    static const char *const cases[][2] = {
        {"(0.2) can0 800#00", "ends at 7FF"},      {"(0.2) can0 100#0", "one digit"},
        {"(0.2) can0 100 [9] 00", "no length"},    {"(0.2) can0 100#000000000000000000", "up to eight"},
        {"(0.05) can0 100#00", "backwards"},       {"(0.2) can1 100#00", "one bus"},
        {"can0 100 [1] 00", "some have none"},     {"(0.2) can0 100 [2] 00", "lacks"},
        {"(0.2) can0 100 [1] 00 11", "more than"}, {"(0.2)", "no frame"},
        {"(1.7e308) can0 100#00", "(SECONDS)"},    {"(1700000000000) can0 100#00", "(SECONDS)"},
    };
    for (size_t i = 0; i < SGC_COUNT(cases); i++) {
        write_text("in.log", keep_until_the_end(sgc_format_text(&error, "(0.1) can0 000#0130\n%s\n", cases[i][0])));
        outcome run = sigchain("run " NODE " --replay in.log --log out.log");
        ASSERT_STATUS(run, 2);
        ASSERT_CONTAINS(run.err, "in.log:2");
        ASSERT_CONTAINS(run.err, cases[i][1]);
        ck_assert(remove("out.log") != 0);
    }
}

START_TEST(a_scenario_sends_and_expects_frames)
{
    const char *text = "[run]\nduration = 1s\n[model io]\ntype = aio22u\n%s\n[at 0.1s]\nsend = %s\n[expect]\n%s\n";
    static const struct {
        const char *node, *send, *expect;
        int status;
        const char *message;
    } cases[] = {
        {"node = 48", "730#R every 0.1s until 0.4s", "frames(730#xF).count = 3", 0, ""},
        {"node = 48", "730#R every 0.1s", "frames(730#R) at 0.55s = 5", 0, ""},
        {"node = 48", READ_FILTER, "frames(5B0#4F20240101*).count = 1", 1, ""},
        {"node = 48", "730#R each 1s", "", 2, "a.ini:7"},
        {"node = 48", "730#R", "frames(73G).count = 1", 2, "a.ini:9"},
        {"", "730#R", "", 2, "no device has a node number"},
    };
    for (size_t i = 0; i < SGC_COUNT(cases); i++) {
        char scenario[256];
        snprintf(scenario, sizeof scenario, text, cases[i].node, cases[i].send, cases[i].expect);
        write_text("a.ini", scenario);
        outcome run = sigchain("verify a.ini");
        ASSERT_STATUS(run, cases[i].status);
        ASSERT_CONTAINS(run.err, cases[i].message);
    }
}

START_TEST(what_is_stored_lasts_from_run_to_run_under_the_settings_given)
{
    log_of("--eeprom e.bin", "can0 630#2F20240105000000\ncan0 630#2310100373617665\ncan0 630#2F20240106000000\n");
    ASSERT_CONTAINS(log_of("--eeprom e.bin", "can0 " READ_FILTER), "5B0#4F20240105");
    ASSERT_CONTAINS(log_of("--eeprom e.bin --set filter.1=2", "can0 " READ_FILTER), "5B0#4F20240102");
    ASSERT_CONTAINS(log_of("--set filter.1=2",
                           "can0 630#2F20240104000000\ncan0 630#2310100373617665\ncan0 000#8130\ncan0 " READ_FILTER),
                    "5B0#4F20240104");
    write_text("notes.txt", "mine");
    ASSERT_CONTAINS(sigchain("run " NODE " --eeprom notes.txt").err, "holds no stored settings");
    ck_assert_str_eq(read_text("notes.txt"), "mine");
}

SUITE(a_log_has_the_end_of_each_frame, every_form_of_candump_gives_the_same_frames,
      a_replay_leaves_out_what_the_node_sends_itself, a_bad_log_is_refused_with_its_line,
      a_scenario_sends_and_expects_frames, what_is_stored_lasts_from_run_to_run_under_the_settings_given)

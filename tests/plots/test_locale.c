/* A program that links the library may have set a locale with a decimal comma. */
#include "support/scenario.h"

#include "1_base/process.h"

#include <sigchain/plot.h>
#include <sigchain/recording.h>
#include <sigchain/trace.h>

#include <locale.h>

/* The environment passes it on to gnuplot and to the command. */
static void enter_german_locale(void)
{
    static const char *const argv[] = {"localedef", "-i", "de_DE", "-f", "ISO-8859-1", "./comma", NULL};
    sgc_process_result result;
    ASSERT_OK(sgc_process_run(&(sgc_process){argv, .time_limit_s = 60, .output_limit = 1 << 16}, &result, &error));
    sgc_process_result_free(&result);
    ck_assert(setenv("LOCPATH", ".", 1) == 0 && setenv("LC_ALL", "comma", 1) == 0 && setlocale(LC_ALL, ""));
    ck_assert_str_eq(localeconv()->decimal_point, ",");
}

/* The numbers are too long for the short cuts of the reader and the writer, which never ask the C library. */
static void copy_recording(void)
{
    write_text("in.csv", "t,u\n0,1.2500000000000000000001\n0.5,-2.5e-30\n");
    sgc_recording *recording = sgc_recording_open("in.csv", NULL, &error);
    sgc_trace *trace = sgc_trace_open("out.csv", &(sgc_port){.name = "u", .unit = ""}, 1, (sgc_ratio){2, 1}, &error);
    ASSERT_OK(recording && trace);
    for (double t, u; sgc_recording_read(recording, &t, &u, &error) == SGC_MORE;)
        ASSERT_OK(sgc_trace_write(trace, t, &u, &error));
    ASSERT_OK(sgc_trace_commit(trace, &error));
    sgc_trace_close(trace);
    sgc_recording_close(recording);
}

static void save_responses(void)
{
    const sgc_scenario *plant = scenario_of("tf num=2.5 den=1~3~3~1");
    sgc_bode *bode = sgc_bode_measure(plant, &(sgc_response_options){0}, &error);
    sgc_step *step = sgc_step_measure(plant, &(sgc_response_options){0}, &error);
    ASSERT_OK(bode && sgc_bode_save(bode, "", "bode.svg", &error) && sgc_bode_save(bode, "", "bode.csv", &error));
    ASSERT_OK(step && sgc_step_save(step, "", "step.svg", &error) && sgc_step_save(step, "", "step.csv", &error));
    sgc_bode_free(bode);
    sgc_step_free(step);
}

enum { TEXTS = 7 };

static void produce(const char *texts[TEXTS])
{
    static const char *const files[] = {"out.csv", "bode.svg", "bode.csv", "step.svg", "step.csv"};
    copy_recording();
    save_responses();
    for (size_t i = 0; i < SGC_COUNT(files); i++)
        *texts++ = read_text(files[i]);
    *texts++ = sigchain("inspect in.csv --json").out;
    *texts = sigchain("bode tf --set num=2.5 --set 'den=1 3 3 1'").out;
}

START_TEST(a_decimal_comma_in_the_locale_changes_nothing)
{
    const char *usual[TEXTS], *german[TEXTS];
    produce(usual);
    enter_german_locale();
    produce(german);
    ck_assert_str_eq(german[0], "t,u\n0,1.25\n0.5,-2.5e-30\n");
    ASSERT_CONTAINS(german[1], "cut-off, 0.08114 Hz"); /* sqrt(2^(1/3) - 1)/(2 pi) */
    for (size_t i = 0; i < TEXTS; i++)
        ck_assert_msg(*usual[i] && strcmp(usual[i], german[i]) == 0, "text %zu is empty or differs", i);
    ck_assert_str_eq(localeconv()->decimal_point, ",");
}

SUITE(a_decimal_comma_in_the_locale_changes_nothing)

#include "support/support.h"

#include "1_base/process.h"

#include <errno.h>
#include <signal.h>
#include <sys/wait.h>
#include <unistd.h>

#define COMMAND(...) ((sgc_process){(const char *const[]){__VA_ARGS__, NULL}, NULL, 0, 20, 1 << 22, false})

static sgc_process_result result;
static char megabyte[1 << 20];

static bool run(sgc_process process)
{
    sgc_process_result_free(&result);
    return sgc_process_run(&process, &result, &error);
}

static sgc_process fed(sgc_process process)
{
    for (size_t i = 0; i < sizeof megabyte; i++)
        megabyte[i] = (char)(i % 251);
    process.input = megabyte;
    process.input_size = sizeof megabyte;
    return process;
}

START_TEST(more_than_a_pipe_holds_goes_in_and_comes_back)
{
    ASSERT_OK(run(fed(COMMAND("cat"))));
    ck_assert_uint_eq(result.out.size, sizeof megabyte);
    ck_assert(memcmp(result.out.bytes, megabyte, sizeof megabyte) == 0);
}
END_TEST

START_TEST(arguments_arrive_as_they_are)
{
    ASSERT_OK(run(COMMAND("printf", "%s|", "a b", "$HOME", "*")));
    ck_assert_str_eq(result.out.bytes, "a b|$HOME|*|");
}
END_TEST

START_TEST(a_missing_program_is_told_from_a_failing_one)
{
    ASSERT_REFUSED(run(COMMAND("sigchain-no-such-program")), "sigchain-no-such-program: not installed");
    ck_assert(result.missing);
    ASSERT_REFUSED(run(COMMAND("sh", "-c", "echo sorry >&2; exit 127")), "sh: exit status 127: sorry");
    ck_assert(!result.missing);
    ck_assert_int_eq(result.status, 127);
    ASSERT_REFUSED(run(COMMAND("sh", "-c", "kill -TERM $$")), "ended by signal 15");
    ck_assert_int_eq(result.status, -1);
}
END_TEST

START_TEST(a_child_that_reads_nothing_raises_no_sigpipe)
{
    ck_assert(signal(SIGPIPE, SIG_DFL) != SIG_ERR);
    ASSERT_OK(run(fed(COMMAND("true"))));
    sigset_t blocked;
    ck_assert_int_eq(sigprocmask(SIG_BLOCK, NULL, &blocked), 0);
    ck_assert(!sigismember(&blocked, SIGPIPE));
}
END_TEST

START_TEST(a_child_past_its_time_is_killed_and_reaped)
{
    sgc_process slow[] = {COMMAND("sleep", "60"), COMMAND("sh", "-c", "exec sleep 60 >&- 2>&-")};
    for (size_t i = 0; i < SGC_COUNT(slow); i++) {
        slow[i].time_limit_s = 0.1;
        ASSERT_REFUSED(run(slow[i]), "did not finish within 0.1 s");
        ck_assert(waitpid(-1, NULL, WNOHANG) < 0 && errno == ECHILD);
    }
}
END_TEST

START_TEST(endless_output_fails_and_a_long_complaint_is_cut)
{
    ASSERT_REFUSED(run(COMMAND("yes")), "yes: wrote more than 4194304 bytes");
    ASSERT_OK(run(fed(COMMAND("sh", "-c", "cat >&2"))));
    ck_assert_uint_eq(result.err.size, 65536);
}
END_TEST

START_TEST(the_host_may_have_closed_its_standard_input)
{
    close(STDIN_FILENO);
    ASSERT_OK(run(fed(COMMAND("cat"))));
    ck_assert_uint_eq(result.out.size, sizeof megabyte);
}
END_TEST

SUITE(more_than_a_pipe_holds_goes_in_and_comes_back, arguments_arrive_as_they_are,
      a_missing_program_is_told_from_a_failing_one, a_child_that_reads_nothing_raises_no_sigpipe,
      a_child_past_its_time_is_killed_and_reaped, endless_output_fails_and_a_long_complaint_is_cut,
      the_host_may_have_closed_its_standard_input)

#include "1_base/error.h"
#include "1_base/markup.h"
#include "1_base/names.h"
#include "1_base/output.h"
#include "5_scenarios/file/file.h"
#include "7_analyses/vectors/vector.h"
#include "7_analyses/verify/checks.h"

#include <string.h>

static void write_attribute(FILE *stream, const char *name, const char *value)
{
    fprintf(stream, " %s=\"", name);
    sgc_write_markup_text(stream, value);
    fputc('"', stream);
}

/* Viewers list the attribute, which takes the first line, and unfold the element. */
static void write_message(FILE *stream, const char *element, const char *message)
{
    char headline[512];
    snprintf(headline, sizeof headline, "%.*s", (int)strcspn(message, "\n"), message);
    fprintf(stream, "      <%s", element);
    write_attribute(stream, "message", headline);
    fputc('>', stream);
    sgc_write_markup_text(stream, message);
    fprintf(stream, "</%s>\n", element);
}

static void write_case(FILE *stream, const sgc_check *check)
{
    fprintf(stream, "    <testcase classname=\"%s.", sgc_check_kind_name(check->kind));
    sgc_write_markup_text(stream, check->model);
    fputc('"', stream);
    write_attribute(stream, "name", check->name);
    if (check->verdict == SGC_VERDICT_PASSED) {
        fputs("/>\n", stream);
        return;
    }
    fputs(">\n", stream);
    write_message(stream, check->verdict == SGC_VERDICT_FAILED ? "failure" : "skipped", check->message);
    fputs("    </testcase>\n", stream);
}

static void open_suite(FILE *stream, size_t count, size_t failed, size_t errors, size_t skipped)
{
    fprintf(stream,
            "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites>\n"
            "  <testsuite name=\"sigchain\" tests=\"%zu\" failures=\"%zu\" errors=\"%zu\" skipped=\"%zu\">\n",
            count, failed, errors, skipped);
}

static void write_checks(FILE *stream, const void *verification)
{
    size_t failed = sgc_verification_count(verification, SGC_VERDICT_FAILED);
    size_t skipped = sgc_verification_count(verification, SGC_VERDICT_SKIPPED);
    size_t count = sgc_verification_count(verification, SGC_VERDICT_PASSED) + failed + skipped;
    open_suite(stream, count, failed, 0, skipped);
    for (size_t i = 0; i < count; i++)
        write_case(stream, sgc_verification_check(verification, i));
}

static void write_error(FILE *stream, const void *message)
{
    open_suite(stream, 1, 0, 1, 0);
    fputs("    <testcase classname=\"sigchain\" name=\"verify\">\n", stream);
    write_message(stream, "error", message);
    fputs("    </testcase>\n", stream);
}

static bool save(void (*write_suite)(FILE *, const void *), const void *content, const char *path, sgc_error *error)
{
    /* `--junit *.vec`, with the file's name forgotten, must not destroy the first of them. */
    if (path && (sgc_has_ending(path, SGC_VECTOR_ENDING) || sgc_has_ending(path, SGC_SCENARIO_ENDING)))
        return SGC_FAIL(error,
                        "%s: that is a vector's name or a scenario's; give the JUnit file another, such as results.xml",
                        path);
    sgc_output *output = sgc_output_open(path, error);
    if (!output)
        return false;
    write_suite(sgc_output_stream(output), content);
    fputs("  </testsuite>\n</testsuites>\n", sgc_output_stream(output));
    bool written = sgc_output_commit(output, error);
    sgc_output_close(output);
    return written;
}

bool sgc_verification_save_junit(const sgc_verification *verification, const char *path, sgc_error *error)
{
    return save(write_checks, verification, path, error);
}

bool sgc_save_junit_error(const sgc_error *cause, const char *path, sgc_error *error)
{
    return save(write_error, cause->message, path, error);
}

/* While one model of a user's file is alive, a new one must still run what the files say now. */
#include "4_models/model/descriptor.h"
#include "support/support.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

static sgc_model *first;

static double output_of(sgc_model *model)
{
    double in = 0, out;
    ASSERT_OK(model && sgc_model_run(model, &in, &out, 1, &error));
    return out;
}

static double output_of_new(const char *path)
{
    sgc_model *model = sgc_model_new(path, SGC_FIXED, &error);
    double out = output_of(model);
    sgc_model_free(model);
    return out;
}

static void start(void)
{
    write_text("own.c", "// sigchain: source part.c\n#include <sigchain/dut.h>\nint part(void);\n"
                        "void sgc_dut_reset(void) {}\n"
                        "void sgc_dut_step(const int32_t *in, int32_t *out) { out[0] = in[0] + part(); }\n");
    write_text("part.c", "#include \"outer.h\"\nint part(void) { return 10 + LEVEL; }\n");
    write_text("outer.h", "#include \"a $ #1.h\"\n");
    write_text("a $ #1.h", "#ifndef LEVEL\n#define LEVEL 1\n#endif\n");
    first = sgc_model_new("own.c", SGC_FIXED, &error);
    ck_assert(output_of(first) == 11);
}

static void finish(void)
{
    ck_assert(output_of(first) == 11);
    sgc_model_free(first);
}

START_TEST(unchanged_files_are_built_once)
{
    start();
    sgc_model *second = sgc_model_new("./own.c", SGC_FIXED, &error);
    ck_assert(second && second->descriptor == first->descriptor);
    sgc_model_free(second);
    finish();
}

START_TEST(an_edit_to_a_source_counts)
{
    start();
    write_text("part.c", "#include \"outer.h\"\nint part(void) { return 20 + LEVEL; }\n");
    ck_assert(output_of_new("own.c") == 21);
    finish();
}

START_TEST(an_edit_to_a_header_counts_even_with_its_old_size_and_time)
{
    start();
    struct stat before;
    ck_assert_int_eq(stat("a $ #1.h", &before), 0);
    write_text("a $ #1.h", "#ifndef LEVEL\n#define LEVEL 2\n#endif\n");
    ck_assert_int_eq(utimensat(AT_FDCWD, "a $ #1.h", (struct timespec[]){before.st_atim, before.st_mtim}, 0), 0);
    ck_assert(output_of_new("own.c") == 12);
    finish();
}

START_TEST(other_flags_count)
{
    start();
    ck_assert_int_eq(setenv("CFLAGS", "-DLEVEL=3", 1), 0);
    ck_assert(output_of_new("own.c") == 13);
    finish();
}

START_TEST(a_link_from_another_folder_has_its_own_sources)
{
    start();
    ck_assert(mkdir("other", 0777) == 0 && symlink("../own.c", "other/own.c") == 0);
    write_text("other/part.c", "int part(void) { return 30; }\n");
    ck_assert(output_of_new("other/own.c") == 30);
    finish();
}

SUITE(unchanged_files_are_built_once, an_edit_to_a_source_counts,
      an_edit_to_a_header_counts_even_with_its_old_size_and_time, other_flags_count,
      a_link_from_another_folder_has_its_own_sources)

#include "2_files/text/ini.h"
#include "support/support.h"

#include <stdio.h>

/* The key of a section's one line; "(none)" if it has none. */
static const char *key_of(const char *line)
{
    static char text[512];
    snprintf(text, sizeof text, "[a]\n%s\n", line);
    write_bytes("a.ini", text, strlen(text));
    sgc_ini ini;
    ck_assert(sgc_ini_read("a.ini", &ini, &error));
    const char *key = ini.sections[0].lines[0].key;
    snprintf(text, sizeof text, "%s", key ? key : "(none)");
    sgc_ini_clear(&ini);
    return text;
}

START_TEST(a_key_ends_at_the_first_sign_outside_a_comment)
{
    static const char *const rows[][2] = {{"a = 1", "a"},
                                          {"\ta b\t: c = 1", "a b"},
                                          {"a=b:c", "a"},
                                          {"a;b = 1", "a;b"},
                                          {"a =", "a"},
                                          {" \uFEFF a = 1", "a"},
                                          {"a", "(none)"},
                                          {"= 1", "(none)"},
                                          {"a ; b = 1", "(none)"},
                                          {"a # b = 1", "(none)"},
                                          {" \uFEFF# a = 1", "(none)"}};
    for (size_t i = 0; i < sizeof rows / sizeof *rows; i++)
        ck_assert_str_eq(key_of(rows[i][0]), rows[i][1]);
}

START_TEST(a_key_may_be_196_bytes_long)
{
    char line[256];
    snprintf(line, sizeof line, "%0196d=1", 0);
    ck_assert_uint_eq(strlen(key_of(line)), 196);
    snprintf(line, sizeof line, "%0197d=1", 0);
    ck_assert_str_eq(key_of(line), "(none)");
}

SUITE(a_key_ends_at_the_first_sign_outside_a_comment, a_key_may_be_196_bytes_long)

#include "2_files/text/lines.h"
#include "support/support.h"

#include <stdio.h>

#define BYTES(literal) (literal), sizeof(literal) - 1

/* The lines of these bytes, each followed by "|"; NULL after an error. */
static const char *joined(const char *bytes, size_t size)
{
    static char text[256];
    write_bytes("a.txt", bytes, size);
    sgc_lines *lines = sgc_lines_open("a.txt", &error);
    sgc_next next = SGC_FAILED;
    size_t used = 0;
    text[0] = '\0';
    for (char *line; lines && (next = sgc_lines_next(lines, &line, &error)) == SGC_MORE;)
        used += (size_t)snprintf(text + used, sizeof text - used, "%.8s|", line);
    sgc_lines_close(lines);
    return next == SGC_END ? text : NULL;
}

START_TEST(every_line_end_gives_the_same_lines)
{
    static const char *const files[] = {"a\n\nb\n", "a\r\n\r\nb\r\n",       "a\r\rb\r",
                                        "a\n\r\nb", "a\r\r\n\r\r\nb\r\r\n", "a\r\n\r\nb\r\n\x1A"};
    for (size_t i = 0; i < SGC_COUNT(files); i++)
        ck_assert_pstr_eq(joined(files[i], strlen(files[i])), "a||b|");
    ck_assert_pstr_eq(joined("", 0), "");
}

START_TEST(every_encoding_gives_utf8)
{
    ck_assert_pstr_eq(joined(BYTES("x\nµ€\n")), "x|µ€|");
    ck_assert_pstr_eq(joined(BYTES("\xEF\xBB\xBFx\nµ€\n")), "x|µ€|");
    ck_assert_pstr_eq(joined(BYTES("x\n\xB5\x80\n")), "x|µ€|");
    ck_assert_pstr_eq(joined(BYTES("\xFF\xFEx\0\n\0\xB5\0\xAC\x20\n\0")), "x|µ€|");
    ck_assert_pstr_eq(joined(BYTES("\xFE\xFF\0x\0\n\0\xB5\x20\xAC\0\n")), "x|µ€|");
    ck_assert_pstr_eq(joined(BYTES("x\0\n\0\xB5\0\xAC\x20\n\0")), "x|µ€|");
    ck_assert_pstr_eq(joined(BYTES("\x81\xB0\n")), "?°|");
}

START_TEST(what_is_not_text_is_refused_with_its_place)
{
    ASSERT_REFUSED(joined(BYTES("one\ntwo\0three\n")), "a.txt:2: a zero byte");
    ASSERT_REFUSED(joined(BYTES("\xFF\xFEx\0\n\0y")), "a.txt:2: not valid UTF-16LE");
    ASSERT_REFUSED(joined(BYTES("PK\3\4")), "workbook");
    ASSERT_REFUSED(sgc_lines_open("missing.txt", &error), "missing.txt: cannot read");
    ASSERT_REFUSED(sgc_lines_open(".", &error), "directory");
}

START_TEST(a_line_may_be_one_mebibyte_long)
{
    static char bytes[SGC_LONGEST_LINE + 1];
    memset(bytes, 'x', sizeof bytes);
    ck_assert_pstr_eq(joined(bytes, SGC_LONGEST_LINE), "xxxxxxxx|");
    ASSERT_REFUSED(joined(bytes, sizeof bytes), "a.txt:1: the line is longer than the limit of 1 MiB");
}

START_TEST(lines_survive_the_edges_of_blocks)
{
    enum { LINES = 100000 };
    static unsigned char lengths[LINES];
    for (int wide = 0; wide < 2; wide++) {
        FILE *file = fopen("a.txt", "wb");
        for (size_t i = 0; i < LINES; i++) {
            lengths[i] = (unsigned char)random_between(0, 6);
            for (const char *at = &"xxxxxx\r\n"[6 - lengths[i]]; *at; at++)
                fwrite((char[]){*at, 0}, 1, 1 + (size_t)wide, file);
        }
        fclose(file);
        sgc_lines *lines = sgc_lines_open("a.txt", &error);
        char *line;
        for (size_t i = 0; i < LINES; i++)
            ASSERT_QUIETLY(sgc_lines_next(lines, &line, &error) == SGC_MORE && strlen(line) == lengths[i], "%zu", i);
        ck_assert_int_eq(sgc_lines_next(lines, &line, &error), SGC_END);
        ck_assert_uint_eq(sgc_lines_number(lines), LINES);
        sgc_lines_close(lines);
    }
}

SUITE(every_line_end_gives_the_same_lines, every_encoding_gives_utf8, what_is_not_text_is_refused_with_its_place,
      a_line_may_be_one_mebibyte_long, lines_survive_the_edges_of_blocks)

#include "2_files/recordings/survey.h"
#include "support/support.h"

#include <sigchain/recording.h>

#include <math.h>
#include <stdio.h>

/* A whole recording in one line: "name[unit] ... | t: value ... | ...", or the message of its failure. */
static sgc_error result, warning;

static const char *read_file(const char *path, const char *hints)
{
    sgc_recording *recording = sgc_recording_open(path, hints, &result);
    if (!recording)
        return result.message;
    const sgc_recording_info *info = sgc_recording_describe(recording);
    sgc_error_set(&result, "%s", info->timed ? "" : "untimed ");
    for (size_t i = 0; i < info->channel_count; i++)
        sgc_error_append(&result, "%s[%s] ", info->channels[i].name, info->channels[i].unit);
    double t, values[1024];
    sgc_next next;
    while ((next = sgc_recording_read(recording, &t, values, &error)) == SGC_MORE) {
        sgc_error_append(&result, "|%.9g:", t);
        for (size_t i = 0; i < info->channel_count; i++)
            sgc_error_append(&result, " %.9g", values[i]);
    }
    if (next == SGC_FAILED)
        result = error;
    const char *text = sgc_recording_note(recording, 0);
    sgc_error_set(&warning, "%s", text ? text : "");
    sgc_recording_close(recording);
    return result.message;
}

typedef struct {
    const char *text, *expected, *hints;
} example;

/* Reports every example that differs. An expected text that starts with "a.csv" is the start of a message. */
static void check(const example *examples, size_t count)
{
    size_t wrong = 0;
    for (const example *each = examples; each < examples + count; each++) {
        write_text("a.csv", each->text);
        const char *have = read_file("a.csv", each->hints);
        size_t length = strlen(each->expected) + (strncmp(each->expected, "a.csv", 5) != 0);
        if (strncmp(have, each->expected, length) != 0) {
            fprintf(stderr, "%s\n  gives    %s\n  expected %s\n", each->text, have, each->expected);
            wrong++;
        }
    }
    ck_assert_uint_eq(wrong, 0);
}

#define CHECK(...) check((const example[]){__VA_ARGS__}, sizeof((const example[]){__VA_ARGS__}) / sizeof(example))
#define GIVES(text, expected)                                                                                          \
    {                                                                                                                  \
        text, expected, NULL                                                                                           \
    }

START_TEST(every_dialect_gives_the_same_rows)
{
    static const char *const texts[] = {
        "t,u [V]\n0,1.5\n0.5,-2\n",
        "t;u [V];\r\n0;1,5;\r\n0,5;-2;\r\n;;\r\n",
        "t\tu [V]\r0\t1,5\r0,5\t-2",
        "  t   u (V)\n 0.0   1.5\n 0.5\t -2\n",
        "t u/V\n0 1,5\n0,5 -2\n",
        "\"t\",\"u in V\"\n\"0\",\"1,5\"\n\"0,5\",\"-2\"\n",
        "sep=;\n T ; u_V \n0 ; 1,5\n0,5 ; \u22122\n",
        "t|u(V)\n---|---\n0|1.5\n0.5|-2\n",
        "Run 7, bench 2\n\nt,u\ns,Volt\n# warm\n0,1.5\n// \"cold\n0.5,-2\n",
        "2024-03-01\n1000,2\nt,u [V]\n0,1.5\n0.5,-2\n",
        "# t u[V]\n0 1.5\n0.5 -2\n",
        "t,u,note\n0,1.5 V,\"two\nlines; 3\"\n0.5,-2000mV,\n",
        ",t,u [V]\n0,0,1.5\n1,0.5,-2\n",
        "state,time_ms,u [V]\non,0,1.5\noff,500,-2\n",
        "t,u [V]\n0,1.5\n0.5,-2\nMean,-0.25\nEnd of data\n",
    };
    example examples[SGC_COUNT(texts)];
    for (size_t i = 0; i < SGC_COUNT(texts); i++)
        examples[i] = (example){texts[i], "u[V] |0: 1.5|0.5: -2", NULL};
    check(examples, SGC_COUNT(examples));
}

START_TEST(instruments_layouts_are_understood)
{
    CHECK(
        GIVES("X,CH1,Start,Increment,\nSequence,Volt,-1e-3,2e-6,\n22,1,\n24,2,\n", "CH1[V] |0: 1|4e-06: 2"),
        GIVES("X,CH1,\nSecond,Volt,\n-1,1,\n1,2,\n", "CH1[V] |0: 1|2: 2"),
        GIVES("CH1V,t0 =-1e-3, tInc = 1e-6,\n1,,\n2,,\n", "CH1V[] |0: 1|1e-06: 2"),
        GIVES("x-axis,1,2\nsecond,Volt,Volt\n-1E-03,+1,2\n+0,3,4\n", "1[V] 2[V] |0: 1 2|0.001: 3 4"),
        GIVES("in s,C1 in V\n0,1\n2,3\n", "C1[V] |0: 1|2: 3"),
        GIVES("Record Length,3,,0.0,5,\nSample Interval,0.5,,0.5,6,\nVertical Units,V,,1.0,7,\n",
              "1[V] |0: 5|0.5: 6|1: 7"),
        GIVES("\"Record Length\",3,\"Points\",0,5\n\"Sample Interval\",0.5,s,0.5,6\n\"Trigger "
              "Point\",1,\"Samples\",1,7\n",
              "1[] |0: 5|0.5: 6|1: 7"),
        GIVES("Length,3,,0,5,,Length,3,,0,8\nSource,CH1,,0.5,6,,Source,CH2,,0.5,9\n,,,1,7,,,,,1,1\n",
              "1[] 2[] |0: 5 8|0.5: 6 9|1: 7 1"),
        GIVES("Record Length,Analog:2\nVertical Units,CH1:V\nSource,CH1\nSecond,Value\n0,1\n1e-3,2\n",
              "CH1[V] |0: 1|0.001: 2"),
        GIVES("Model,X1\nVertical Units,V,A\nLabel,,\nTIME,CH1,CH2\n0,1,2\n1,3,4\n", "CH1[V] CH2[A] |0: 1 2|1: 3 4"),
        GIVES("Channels\t1\nY_Unit_Label\tVolts\nX0\t0\nDelta_X\t0,25\n***End_of_Header***\t\nX_Value\tu\tComment\n0,"
              "00\t1,5\tgo\n0,25\t2,5\n",
              "u[V] |0: 1.5|0.25: 2.5"),
        GIVES("Channels\t1\nX0\t0\nDelta_X\t0.25\n***End_of_Header***\t\nX_Value\tu\tComment\n\t1.5\n\t2.5\n",
              "u[] |0: 1.5|0.25: 2.5"),
        GIVES("Zeit;Kanal A\n(\xB5s);(mV)\n\n-1,5;2\n0,5;3\n", "Kanal A[mV] |0: 2|2e-06: 3"),
        GIVES("time\tV(a)\tI(R1)\n0\t1\t2\n", "V(a)[] I(R1)[] |0: 1 2"),
        GIVES("# Sample rate: 2 kSa/s\nx\n1\n2\n", "x[] |0: 1|0.0005: 2"),
        GIVES("Time (s)   Channel A\n0   1\n2   3\n", "Channel A[] |0: 1|2: 3"),
        GIVES("\"TOA5\",\"rig\",\"a\"\n\"TIMESTAMP\",\"RECORD\",\"p\"\n\"TS\",\"RN\",\"W/"
              "m^2\"\n\"\",\"\",\"Avg\"\n\"2024-02-28 12:00:00\",7,1\n\"2024-03-01 12:00:00\",8,2\n",
              "p[W/m^2] |0: 1|172800: 2"),
        GIVES("Title: rig\n#,Date Time,u\n1,03/01/24 11:59:59 PM,1\n2,03/01/24 11:59:59.5 PM,2\n", "u[] |0: 1|0.5: 2"),
        GIVES("No.,Date&Time,ms,CH1\n1,2024/03/01 10:00:00,900,1\n2,2024/03/01 10:00:01,0,2\n", "CH1[] |0: 1|0.1: 2"));
}

START_TEST(units_are_found_wherever_they_stand)
{
    CHECK(
        GIVES("Reading,Unit,Time\n100,mV,0\n0.3,Volt DC,1\n", "Reading[mV] |0: 100|1: 300"),
        GIVES("Time: 100 ms U: 1500 mV\nTime: 300 ms U: 1.7 V\n", "U[mV] |0: 1500|0.2: 1700"),
        GIVES("t,U,Unit\n0,1,mV\n1,2,mV\n2,3,Ohm\n", "a.csv:4: \"Ohm\" in column 3 is not a unit like mV"),
        GIVES("TIME (MS),U (MV)\n0,1\n5,2\n", "U[mV] |0: 1|0.005: 2"),
        GIVES("t,U,state\n0,1,A\n1,2,A\n", "U[] |0: 1|1: 2"),
        GIVES("t,U\n0,0.1 V DC\n1,200 mV DC\n", "U[V] |0: 0.1|1: 0.2"),
        GIVES("t,\"U, mV (S/N: 17)\",I [mA] mean\n0,1,2\n", "U[mV] I [mA] mean[mA] |0: 1 2"),
        GIVES("Number,Date&Time,ms,CH1\nNO.,Time,ms,mV\n1,2024/03/01 12:00:00,0,+ 1.5\n2,2024/03/01 12:00:00,100,- 2\n",
              "CH1[mV] |0: 1.5|0.1: -2"));
}

START_TEST(a_bare_prefix_is_read_where_its_column_shows_it)
{
    static const char milli[] = "t,u\n0,100m\n1,200m\n", twice[] = "t,u [mV]\n0,100m\n";
    CHECK(
        GIVES("t [s],u [V]\n0,100m\n10u,4.7k\n", "u[V] |0: 0.1|1e-05: 4700"),
        GIVES("t;R (Ohm)\n0;4,7 k\n1;2,2 k\n", "R[Ω] |0: 4700|1: 2200"),
        GIVES("t,u\n0,100m\n1,1.5V\n", "u[V] |0: 0.1|1: 1.5"), GIVES("t,s [m]\n0,100m\n", "s[m] |0: 100"),
        GIVES("t,s\n0,1.5m\n1,20mm\n", "s[mm] |0: 1500|1: 20"),
        GIVES(milli,
              "a.csv:2: \"100m\" in column 2 is ambiguous: its m may be an SI prefix or a unit; `hints` prefixes=yes"),
        {milli, "u[] |0: 0.1|1: 0.2", "prefixes=yes"}, {milli, "u[m] |0: 100|1: 200", "prefixes=no"},
        GIVES(twice, "a.csv:2: \"100m\" in column 2 is ambiguous"), {twice, "u[mV] |0: 0.1", "prefixes=yes"},
        GIVES("t,a,b\n0,1,4.7k\n1,2,10k\n", "a.csv:2: \"4.7k\" in column 3 is ambiguous"),
        GIVES("t,u\n0,1\n5m,2\n", "a.csv:3: \"5m\" in column 1 is ambiguous"),
        GIVES("t [h],u\n1,1\n90m,2\n", "a.csv:3: \"90m\" in column 1 is ambiguous"),
        GIVES("t,u\n0,900m\n500u,1.1\n1m,10µ\n", "u[] |0: 0.9|0.0005: 1.1|0.001: 1e-05"));
    ASSERT_CONTAINS(warning.message, "\"900m\" and its like in column 2 were taken as SI prefixes");
}

START_TEST(values_may_follow_their_names)
{
    static const char read[] = "U[V] |0: 1.5|0.2: -2";
    CHECK(GIVES("t = 100 ms, U = 1.5 V\nt = 300 ms, U = -2 V\n", read),
          GIVES("t=100ms,U=1.5V,\nt=300ms,U=-2V,\n", read), GIVES("U: 1,5 V; t: 100 ms\nU: -2 V; t: 300 ms\n", read),
          GIVES("Log 7\ngain = 2\nt (ms) = 100 U (V) = 1.5\nt (ms) = 300 U (V) = -2\nEnd of log\n", read),
          GIVES("2024-03-01 12:00:00.1 U=1.5 V\n2024-03-01 12:00:00.3 U=-2 V\n", read),
          GIVES("t,U [V],note\n0,1.5,a=1 b=2\n0.2,-2,a=1 b=2\n", read),
          GIVES("a=1, b=2\nt,U [V]\n0,1.5\n0.2,-2\nlow=-2 high=1.5\n", read),
          GIVES("INFO: t 100 ms, U 1.5 V\nINFO: t 300 ms, U -2 V\n", "1[V] |0: 1.5|0.2: -2"),
          GIVES("state,t,U [V],p,q\non,0,1.5,a=1,b=2\non,0.2,-2,a=1,b=2\n", read),
          GIVES("t=0, a=1, b=2\nt=1, b=3, a=4\n", "a.csv:2: value 2 is named \"b\", but \"a\" in the first row"));
}

START_TEST(rows_may_be_quoted_as_a_whole)
{
    static const char read[] = "u[] |0: 1.5|1: 2";
    CHECK(GIVES("\"t,u\"\n\"0,1.5\"\n\"1,2\"\n", read), GIVES("t;u\n\"0;1,5\"\n1;2\n", read),
          GIVES("\"t,\"\"u\"\"\";;\n\"0,\"\"1,5\"\"\";;\n\"1,2\";;\n", read),
          GIVES("\"state,t,u\"\n\"on,0,1.5\"\n\"off,1,2\"\n", read),
          GIVES("\"t,u\"\n\"0,1\"\n\"1,2\"\n", "u[] |0: 1|1: 2"),
          GIVES("\"u, mV\"\n\"0,5\"\n\"1,5\"\n", "untimed u[mV] |0: 0.5|1: 1.5"),
          GIVES("\"0,5\"\n\"1,5\"\n", "untimed 1[] |0: 0.5|1: 1.5"));
}

START_TEST(page_headers_are_left_out_unless_they_change)
{
    CHECK(GIVES("x\n1\nx\n2\n", "untimed x[] |0: 1|1: 2"),
          GIVES("Rig 7  Page 1\nt  u\n-----\n0  1\n\fRig 7  Page 2\nt  u\n-----\n1  2\n", "u[] |0: 1|1: 2"),
          GIVES("t,u\ns,V\n0,1\nt,u\ns,mV\n1,2\n", "a.csv:5: text between"),
          GIVES("t,u,note\n0,1\nx,2,page 3\n2,3\n", "a.csv:3: \"x\" in column 1"),
          GIVES("t,u\n0,1\n1,2\nt,u\n0,3\n", "a.csv:5: time runs backwards"),
          GIVES("Rig\nt,u\ns,V\n0,1\nPage 1 of 2\nRig\nt,u\ns,V\n1,2\n", "u[V] |0: 1|1: 2"));
    ck_assert_str_eq(warning.message, "a.csv: 4 rows of page headers were left out, the first on line 5.");
}

START_TEST(a_column_that_starts_late_is_told)
{
    FILE *file = fopen("a.csv", "w");
    ck_assert_ptr_nonnull(file);
    fputs("t,a,empty,dashes,never\n", file);
    for (int line = 2; line <= 6000; line++)
        fprintf(file, "%d,1,%s,%s,\n", line, line < 5500 ? "" : "2.5", line < 5600 ? "-" : "3");
    ck_assert_int_eq(fclose(file), 0);
    ASSERT_CONTAINS(read_file("a.csv", NULL), "a[] |0: 1|1: 1");
    ASSERT_CONTAINS(warning.message,
                    "3 (empty) has no values in the first rows and was left out, but it has one on line 5500");
    ASSERT_CONTAINS(warning.message,
                    "4 (dashes) has no values in the first rows and was left out, but it has one on line 5600");
    ck_assert_ptr_null(strstr(warning.message, "never"));
    read_file("a.csv", "skip=empty skip=dashes");
    ck_assert_str_eq(warning.message, "");
}

START_TEST(settings_and_row_names_are_not_samples)
{
    CHECK(
        GIVES("Size,2,2\nVUnit,mV,A\nHResolution,0.5,0.5\nHUnit,s,s\nPoint,1,1\nTime,12:00:00,12:00:00\n\n,1,5\n,2,6\n",
              "1[mV] 2[A] |0: 1 5|0.5: 2 6"),
        GIVES("Samples\t2\nDelta_X\t0.25\nX_Value\tu\n\t1.5\n\t2.5\n", "u[] |0: 1.5|0.25: 2.5"),
        GIVES("Interval,1s\nstate,t,u\non,0,1\n,1,2\n,2,3\n", "u[] |0: 1|1: 2|2: 3"),
        GIVES("\"t\" \"v\"\n\"1\" 0 7\n\"2\" 0.5 8\n", "v[] |0: 7|0.5: 8"),
        GIVES(" 0 7 0 9\n 0.5 8 0.5 3\n", "1[] 2[] |0: 7 9|0.5: 8 3"));
}

START_TEST(a_time_is_read_whole_or_refused)
{
    static const char year_first[] = "Date,Time,v\n24/03/14,23:59:59,1\n24/03/15,00:00:00,2\n";
    CHECK(GIVES(year_first, "a.csv:3: \"24/03/15\" may have the year first"),
          {year_first, "v[] |0: 1|1: 2", "date=ymd"}, {year_first, "v[] |0: 1|31449601: 2", "date=dmy"},
          GIVES("Date,Time,v\n14/03/24,23:59:59,1\n15/03/24,00:00:00,2\n", "v[] |0: 1|1: 2"),
          GIVES("Date;Heure;v\n01-févr-24;12:00:00;1\n02-févr-24;13:00:00;2\n", "v[] |0: 1|90000: 2"),
          GIVES("v,Time,Fractional Seconds\n1,12:00:00,.75\n2,12:00:01,.25\n", "v[] |0: 1|0.5: 2"),
          GIVES(",v\n0 days 23:59:59.5,1\n1 days 00:00:00,2\n", "v[] |0: 1|0.5: 2"),
          GIVES("v,Time offset (ms)\n1,0\n2,10\n", "v[] |0: 1|0.01: 2"),
          GIVES("Date,Time,v\nMon 4th,12:00:00,1\nTue 5th,13:00:00,2\n",
                "a.csv:2: \"Mon 4th\" in column 1 is not a date"),
          GIVES("when,v\n12:00:00 CET,1\n12:00:05 CET,2\n", "a.csv:2: \"12:00:00 CET\" in column 1 is not a date"),
          {"when,v\n12:00:00 CET,1\n12:00:05 CET,2\n", "v[] |0: 1|5: 2", "interval=5s"});
}

START_TEST(only_a_needed_channel_must_be_filled)
{
    write_text("a.csv", "t,a,b\n0,1,2\n1,3,\n2,,4\n");
    sgc_recording *recording = sgc_recording_open("a.csv", NULL, &error);
    ASSERT_OK(recording);
    sgc_recording_need(recording, 0);
    double t, values[2];
    for (int row = 0; row < 2; row++)
        ASSERT_OK(sgc_recording_read(recording, &t, values, &error) == SGC_MORE);
    ck_assert(t == 1 && values[0] == 3 && isnan(values[1]));
    ASSERT_CONTAINS(sgc_recording_note(recording, 0), "not used, the first on line 3");
    ck_assert(sgc_recording_read(recording, &t, values, &error) == SGC_FAILED);
    ASSERT_CONTAINS(error.message, "a.csv:4: no value in column 2");
    sgc_recording_close(recording);
}

START_TEST(columns_keep_their_meaning)
{
    CHECK(GIVES("x,w\n0,5\n1,6\n2,7\n", "untimed x[] w[] |0: 0 5|1: 1 6|2: 2 7"),
          GIVES("n,in1\n0,5\n1,6\n", "untimed in1[] |0: 5|1: 6"),
          GIVES("T,p\n21.5,1\n21.4,2\n", "untimed T[] p[] |0: 21.5 1|1: 21.4 2"),
          GIVES("t,6401.1,n,x_min\n0,1,1,3\n1,2,2,4\n", "6401.1[] n[] x_min[] |0: 1 1 3|1: 2 2 4"),
          GIVES("x\n1,5\n2\n-2,25\n", "untimed x[] |0: 1.5|1: 2|2: -2.25"),
          GIVES("Time (ms) - Plot 0,x\n0,1\n5,2\n", "x[] |0: 1|0.005: 2"),
          GIVES("TimeUs,u\uFF08mV\uFF09\n0,1\n5,2\n", "u[mV] |0: 1|5e-06: 2"),
          GIVES("Date,Time,u\n45352,12:00:00,1\n45353,12:00:00,2\n", "a.csv:1: column 1 holds its dates as numbers"),
          GIVES("5\n7\n", "untimed 1[] |0: 5|1: 7"), GIVES("0.1,5\n0.2,7\n", "1[] |0: 5|0.1: 7"),
          {"0.1,5\n0.2,7\n", "untimed 1[] 2[] |0: 0.1 5|1: 0.2 7", "time=none"},
          {"1,5\n2,5\n", "untimed 1[] |0: 1.5|1: 2.5", "decimal=comma"},
          {"u,my clock,v\n1,10,NaN\n2,30,4\n", "u[] |0: 1|0.02: 2", "time=My Clock time_unit=ms skip=v"},
          {"1,2\n5,6\n7,8\n", "1[] 2[] |0: 5 6|0.25: 7 8", "header=1 interval=250ms"});
}

START_TEST(times_of_every_kind_count_from_the_first_row)
{
    CHECK(GIVES("time,x\n1709337600.000001,1\n1709337600.000003,2\n", "x[] |0: 1|2e-06: 2"),
          GIVES("time [ns],x\n1709337600000000001,1\n1709337600000000004,2\n", "x[] |0: 1|3e-09: 2"),
          GIVES("Uhrzeit;x\n23:59:59,5;1\n00:00:00,5;2\n", "x[] |0: 1|1: 2"),
          GIVES("time,x\n59:58.5,1\n59:59.0,2\n", "x[] |0: 1|0.5: 2"),
          GIVES("Datum;Zeit;x\n01.02.2024;12:00;1\n02.02.2024;12:00;2\n", "x[] |0: 1|86400: 2"),
          GIVES("when,x\n2024-10-27T02:59:59+02:00,1\n2024-10-27T02:00:00+01:00,2\n", "x[] |0: 1|1: 2"),
          GIVES("timestamp x\n2023-12-31 23:59:59 1\n2024-01-01 00:00:01 2\n", "x[] |0: 1|2: 2"),
          GIVES("when,x\n31-Dec-2023 12:00:00 AM,1\n31-Dec-2023 12:00:00 PM,2\n", "x[] |0: 1|43200: 2"),
          GIVES("when,x\n01/02/2024 10:00,1\n01/02/2024 10:01,2\n", "x[] |0: 1|60: 2"),
          GIVES("when,x\n11/02/2024,1\n12/02/2024,2\n13/02/2024,3\n", "x[] |0: 1|86400: 2|172800: 3"));
}

START_TEST(words_are_read_in_their_radix)
{
    CHECK({"0064\nFF9C\n8000\n1E02\n", "untimed 1[] |0: 100|1: -100|2: -32768|3: 7682", "radix=16 bits=16"},
          {"// a dump\nffff\n100A\n0x0b11\n-1f\n", "untimed 1[] |0: 65535|1: 4106|2: 2833|3: -31", "radix=16"},
          {"x\n1111_1110\n0b101\n10000000\n", "untimed x[] |0: -2|1: 5|2: -128", "radix=2 bits=8"},
          {"t,x,y\n9,FF,0A\n10,7F,1F\n", "x[] y[] |0: -1 10|1: 127 31", "bits=8 radix=16"},
          {"0001 FFFE\n0002 000A\n0003 ABCD\n", "untimed 1[] 2[] |0: 1 65534|1: 2 10|2: 3 43981", "radix=16"},
          {"adc\n0FF\n", "untimed adc[] |0: 255", "radix=16 header=1"},
          {"65436\n-100\n0xFF9C\n", "untimed 1[] |0: -100|1: -100|2: -100", "bits=16"},
          {"00110011\n00000010\n", "untimed 1[] |0: 110011|1: 10", "radix=10"},
          {"0064\n10000\n", "a.csv:2: \"10000\" in column 1 is no whole number of 16 bits", "radix=16 bits=16"},
          {"1\n-129\n", "a.csv:2: \"-129\" in column 1 is no whole number of 8 bits", "bits=8"},
          {"1\n1.5\n", "a.csv:2: \"1.5\" in column 1 is no whole number of 8 bits", "bits=8"},
          {"01\n12\n", "a.csv:2: \"12\" in column 1 is not a word of radix 2", "radix=2"},
          {"0064\n00xx\n0064\n", "a.csv:2: \"00xx\" is not a word of radix 16", "radix=16"},
          {"0\n20000000000000\n", "a.csv:2: \"20000000000000\" in column 1 has more than 53 bits", "radix=16"});
    ASSERT_CONTAINS(read_file("a.csv", "radix=8"), "`hints` radix: \"8\" is none of 2, 10 and 16");
    ASSERT_CONTAINS(read_file("a.csv", "bits=54"), "`hints` bits");
    write_text("a.csv", "adc\n0FF\n");
    read_file("a.csv", "radix=16");
    ASSERT_CONTAINS(warning.message, "line 1 (adc) was taken as a sample; `hints` header=1");
}

START_TEST(words_are_not_read_as_decimals_in_silence)
{
    static const char *const told[][2] = {
        {"0001\n0010\n0101\n", "radix=2 bits=4"},   {"1\n10\n101101\n", "radix=2"},
        {"0064\n0100\n8000\n", "radix=16 bits=16"}, {"8000\n1E02\n", "radix=16 bits=16"},
        {"FF9C\n8000\n7000\n", "radix=16 bits=16"}, {"001A\n002A\n", "radix=16 bits=16"},
        {"5,FF9C\n3,ABCD\n", "radix=16"},           {"t,x\n0,012\n1,345\n", "radix=16 bits=12"},
    };
    static const char *const refused[][2] = {
        {"01100100\n00000001\n", "radix=2 bits=8"}, {"1111111110011100\n1000000000000000\n", "radix=2 bits=16"},
        {"0064\nFF9C\n0001\n", "radix=16 bits=16"}, {"0064\n000A\n", "radix=16 bits=16"},
        {"FF9C\nABCD\n", "radix=16 bits=16"},       {"0\n0b101\n", "radix=2"},
    };
    for (size_t i = 0; i < SGC_COUNT(told); i++) {
        write_text("a.csv", told[i][0]);
        ASSERT_CONTAINS(read_file("a.csv", NULL), "|0:");
        ASSERT_CONTAINS(warning.message, told[i][1]);
    }
    for (size_t i = 0; i < SGC_COUNT(refused); i++) {
        write_text("a.csv", refused[i][0]);
        ASSERT_CONTAINS(read_file("a.csv", NULL), refused[i][1]);
    }
}

START_TEST(plain_decimals_raise_no_doubt_of_their_radix)
{
    char counted[200] = "";
    for (size_t i = 0; i < 30; i++)
        snprintf(counted + 5 * i, 6, "%04zu\n", 7 * i);
    const char *const texts[] = {"0\n1\n1\n0\n", "0\n1000\n10\n100000\n", "1100\n1000\n", "001\n007\n",
                                 "0012\n-012\n", "01.5\n02.5\n",          "1e3\n2e3\n",   "adc\n512\n",
                                 "0x0064\n",     "t,x\n01,5\n12,6\n",     counted};
    for (size_t i = 0; i < SGC_COUNT(texts); i++) {
        write_text("a.csv", texts[i]);
        ASSERT_CONTAINS(read_file("a.csv", NULL), "|0:");
        ck_assert_msg(!*warning.message, "%s%s", texts[i], warning.message);
    }
    CHECK(GIVES("0064\n0100\n", "untimed 1[] |0: 64|1: 100"));
    read_file("a.csv", "radix=10");
    ck_assert_str_eq(warning.message, "");
}

START_TEST(an_ambiguity_names_its_option)
{
    static const char dates[] = "when,x\n01/02/2024,1\n02/02/2024,2\n", groups[] = "t;x\n0;1,234\n";
    CHECK(
        GIVES(dates, "a.csv:3: \"02/02/2024\" may have the day or the month first; give `hints` date=dmy"),
        {dates, "x[] |0: 1|86400: 2", "date=dmy"}, {dates, "x[] |0: 1|2678400: 2", "date=mdy"},
        GIVES(groups,
              "a.csv:2: \"1,234\" is ambiguous: its comma may mark decimals or group thousands; give `hints` decimal="),
        {groups, "x[] |0: 1.234", "decimal=comma"}, {groups, "x[] |0: 1234", "decimal=point"},
        GIVES("t;x\n0;1.234\n0,5;1.234,5\n", "x[] |0: 1234|0.5: 1234.5"),
        GIVES("t;x\n0;1.234\n", "a.csv:2: \"1.234\" is ambiguous"),
        GIVES("timestamp,x\n1709337600000,1\n", "a.csv:1: the time in column 1 (1709337600000) has no clear unit"));
    ASSERT_CONTAINS(read_file("a.csv", "decimel=comma"), "did you mean \"decimal\"?");
    ASSERT_CONTAINS(read_file("a.csv", "comma"), "is not KEY=VALUE");
}

START_TEST(bad_rows_are_refused_with_their_line)
{
    CHECK(GIVES("t,x\n0,1\n1,abc\n2,3\n", "a.csv:3: \"abc\" in column 2 (x) is not a number"),
          GIVES("t,v\n0,abc\n1,2\n2,3\n", "a.csv:2: \"abc\""), GIVES("t,v\n0,1\n1,abc\n", "a.csv:3: \"abc\""),
          GIVES("t,v\nabc,1\n1,2\n2,3\n", "a.csv:2: \"abc\""), GIVES("t,v\n0,1\n1,2\nabc,3\n", "a.csv:4: \"abc\""),
          GIVES("x\nabc\n1\n2\n", "a.csv:2: \"abc\""), GIVES("x\n1\n2\nabc\n", "a.csv:4: \"abc\""),
          GIVES("x\n1\n#N/A\n2\n", "a.csv:3: \"#N/A\""), GIVES("NaN\n1\n2\n", "a.csv:1: \"NaN\""),
          GIVES("t,a,b\n0,NaN,1\n1,NaN,2\n", "a.csv:2: \"NaN\""), GIVES("t,x\n0,1\n1,1e999\n", "a.csv:3: \"1e999\""),
          GIVES("t,x\n0,1\n1,9.9E+37\n", "a.csv:3: \"9.9E+37\""),
          GIVES("t,a,b\n0,1,2\n1,,3\n2,4,5\n", "a.csv:3: no value in column 2"),
          GIVES("t,a,b\n0,1,2\n1,2,3\n2,4\n", "a.csv:4: no value in column 3"),
          GIVES("t,x\n0,1\n1,2,5\n2,3\n", "a.csv:3: 3 cells"), GIVES("t,x\n0,1,5\n1,2,5\n", "a.csv:2: 3 cells"),
          GIVES("t;x\n0;1,5\n1;2,5\n2;3.5\n", "a.csv:4: \"3.5\" in column 2 (x) is not a number with a decimal comma"),
          GIVES("t,x\n0,1\n2,1\n1,1\n", "a.csv:4: time runs backwards"),
          GIVES("time,x\n10:00:01,1\n10:00:00,1\n", "a.csv:3: time runs backwards"),
          GIVES("time,x\nnoon,1\nnight,2\n", "a.csv:2: \"noon\""),
          GIVES("t,x\n0,1\nt,y\n1,2\n2,3\n", "a.csv:3: text between"),
          GIVES("t,x\n0,\"1\n1,2\n", "a.csv:2: a quote is opened"), GIVES("", "a.csv: the file is empty"),
          GIVES("t,x\n", "a.csv:1: no row of numbers"));
}

START_TEST(what_is_left_out_or_guessed_is_told)
{
    CHECK(GIVES("t,x\n0,\n1,5\n\n2,\n3,6\n\n", "x[] |0: 5|2: 6"));
    ck_assert_str_eq(warning.message, "a.csv: 3 rows without a whole sample were left out, the first on line 2.");
    CHECK(GIVES("0.5,1\n1.5,2\n", "1[] |0: 1|1: 2"));
    ASSERT_CONTAINS(warning.message, "`hints` time=none");
    CHECK(GIVES("t,x\n0,5\n\n", "x[] |0: 5"));
    ck_assert_str_eq(warning.message, "");
}

START_TEST(the_fixtures_read_as_written)
{
    ck_assert_str_eq(read_file(TEST_SOURCE_FOLDER "/tests/sim/2_files/recordings/units_in_names.csv", NULL),
                     "Probe[mV] x[] |0: 2500.5 1|0.0005: -12.25 2|0.001: 1250.75 3|0.0015: 7.5 4");
    ck_assert_str_eq(read_file(TEST_SOURCE_FOLDER "/tests/sim/2_files/recordings/date_and_time.csv", NULL),
                     "Level[V] |0: 1.5|1: 1234.25|2: -2.75|3: 3.5");
    ck_assert_str_eq(read_file(TEST_SOURCE_FOLDER "/tests/sim/2_files/recordings/one_column.csv", NULL),
                     "untimed x[] |0: 5|1: -1200|2: 7|3: 3000");
}

START_TEST(a_channel_is_found_by_name_or_number)
{
    write_text("a.csv", "t,Kanal A (mV),1,u,u\n0,1,2,3,4\n");
    sgc_recording *recording = sgc_recording_open("a.csv", NULL, &error);
    ASSERT_OK(recording);
    static const struct {
        const char *name;
        size_t channel;
    } names[] = {{" kanala", 0}, {"Kanal A (mV)", 0}, {"1", 1}, {"4", 3}};
    size_t channel;
    for (size_t i = 0; i < SGC_COUNT(names); i++) {
        ASSERT_OK(sgc_recording_find(recording, names[i].name, &channel, &error));
        ck_assert_uint_eq(channel, names[i].channel);
    }
    ASSERT_REFUSED(sgc_recording_find(recording, "u", &channel, &error), "2 columns are named");
    ASSERT_REFUSED(sgc_recording_find(recording, "5", &channel, &error), "the channels are Kanal A, 1, u, u");
    sgc_recording_close(recording);
}

static void write_wide(size_t channels)
{
    FILE *file = fopen("a.csv", "w");
    ck_assert_ptr_nonnull(file);
    for (size_t i = 0; i <= channels; i++)
        fprintf(file, i ? ",c%zu" : "t", i);
    for (size_t i = 0; i <= channels; i++)
        fputs(i ? ",1" : "\n0", file);
    ck_assert_int_eq(fclose(file), 0);
}

START_TEST(channels_are_limited)
{
    write_wide(1024);
    ASSERT_CONTAINS(read_file("a.csv", NULL), "c1[] c2[] ");
    write_wide(1025);
    ck_assert_str_eq(read_file("a.csv", NULL), "a.csv:1: 1025 channels; the limit is 1,024");
    write_wide(50000);
    ASSERT_CONTAINS(read_file("a.csv", NULL), "limit of 1,024");
}

/* The first decimal comma comes after the rows from which the layout is taken, and the steps are all different. */
START_TEST(a_long_file_streams_and_has_its_median)
{
    enum { STEPS = 40001 };
    FILE *file = fopen("a.csv", "w");
    ck_assert_ptr_nonnull(file);
    fputs("t;x\n", file);
    for (long i = 0; i <= STEPS; i++)
        fprintf(file, "%ld;%s\n", i * (i + 1) / 2, i < STEPS ? "1" : "2,5");
    ck_assert_int_eq(fclose(file), 0);
    sgc_recording *recording = sgc_recording_open("a.csv", NULL, &error);
    sgc_survey survey;
    sgc_channel_survey x;
    ASSERT_OK(recording && sgc_recording_survey(recording, &survey, &x, &error));
    ck_assert(survey.samples == STEPS + 1 && x.last == 2.5 && survey.longest_line == STEPS + 2);
    ASSERT_NEAR(survey.interval_s, 20001, 4);
    sgc_recording_close(recording);
}

SUITE(every_dialect_gives_the_same_rows, instruments_layouts_are_understood, units_are_found_wherever_they_stand,
      a_bare_prefix_is_read_where_its_column_shows_it, values_may_follow_their_names, rows_may_be_quoted_as_a_whole,
      page_headers_are_left_out_unless_they_change, a_column_that_starts_late_is_told,
      settings_and_row_names_are_not_samples, a_time_is_read_whole_or_refused, only_a_needed_channel_must_be_filled,
      columns_keep_their_meaning, times_of_every_kind_count_from_the_first_row, an_ambiguity_names_its_option,
      words_are_read_in_their_radix, words_are_not_read_as_decimals_in_silence,
      plain_decimals_raise_no_doubt_of_their_radix, bad_rows_are_refused_with_their_line,
      what_is_left_out_or_guessed_is_told, the_fixtures_read_as_written, a_channel_is_found_by_name_or_number,
      channels_are_limited, a_long_file_streams_and_has_its_median)

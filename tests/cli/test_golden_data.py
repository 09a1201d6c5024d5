"""verify and record with golden data. Expected values come from closed forms."""
import json
import os
import random
import resource
import struct
import unittest
import wave
from pathlib import Path
from xml.etree import ElementTree

from harness import PROGRAM, CommandTest

HALVES = "--model moving_average --set n=2 --set rounding=floor"
# x, and y += (x - y) // 2
ROWS = [(8, 4), (16, 10), (30, 20), (41, 30), (50, 40), (77, 58)]
SOURCE = """#include <sigchain/dut.h>
SGC_DUT_INPUTS({"a", -100, 100}, {"b", -100, 100});
SGC_DUT_OUTPUTS({"total", -1000000, 1000000}, {"wide", 0, 1});
static int32_t total;
void sgc_dut_reset(void) { total = 0; }
void sgc_dut_step(const int32_t *in, int32_t *out) { out[0] = total += in[0] - in[1]; out[1] = sizeof(void *) > 4; }
"""
SANITIZED = b"__asan_init" in Path(PROGRAM).read_bytes()


def table(header, rows):
    return (header and header + "\n") + "".join(",".join(map(str, row)) + "\n" for row in rows)


class GoldenData(CommandTest):
    def setUp(self):
        super().setUp()
        self.write("a.csv", table("x,y", ROWS))
        self.write("x.txt", table("", [row[:1] for row in ROWS]))
        self.write("y.txt", table("", [row[1:] for row in ROWS]))

    def verify(self, status, words, *more):
        return "".join(self.command(status, ["verify", *words.split(), *more]))

    def verify_table(self, status, text, words=""):
        return self.verify(status, f"{self.write('t.csv', text)} {HALVES} {words}")

    def checks(self, status, words):
        return json.loads(self.command(status, ["verify", "--json", *words.split()])[0])["checks"]

    def test_each_table_is_a_check_from_power_on(self):
        self.write("b.csv", table("x,y", ROWS[:3] + [(41, 33)] + ROWS[4:]))
        checks = self.checks(1, f"a.csv b.csv a.csv {HALVES} --junit r.xml")
        self.assertEqual([(each["name"], each["verdict"], each["ticks"], each["error_reached_lsb"]) for each in checks],
                         [("a.csv", "passed", 6, 0), ("b.csv", "failed", 6, 3), ("a.csv", "passed", 6, 0)])
        failures = ElementTree.parse(self.folder / "r.xml").iter("failure")
        self.assertEqual([each.get("message") for each in failures], ["b.csv:5: tick 3: y is 30, expected 33"])

    def test_a_difference_in_any_row_fails_at_its_line(self):
        rows, y, draw = [], 0, random.Random(1)
        for _ in range(2048):
            x = draw.randint(-32768, 32767)
            y += (x - y) // 2
            rows.append((x, y))
        self.verify_table(0, table("x,y", rows), "--strict")
        for tick in 0, 1023, 1024, 2047:
            wrong = [(x, y + (at == tick)) for at, (x, y) in enumerate(rows)]
            said = self.verify_table(1, table("x,y", wrong))
            self.assertIn(f"t.csv:{tick + 2}: tick {tick}: y is {rows[tick][1]}, expected {rows[tick][1] + 1}", said)
            self.assertIn("1 of 2048", said)
            self.assertNotIn("would fit", said)

    def test_a_delay_fails_with_a_hint(self):
        x, y = zip(*ROWS)
        self.assertIn("one tick later", self.verify_table(1, table("x,y", zip(x, (0,) + y))))
        self.assertIn("one tick earlier", self.verify_table(1, table("x,y", zip(x, y[1:]))))

    def test_columns_go_by_name_or_by_position_and_may_rise(self):
        swapped = [(y, x) for x, y in ROWS]
        timed = [(i / 7, *row) for i, row in enumerate(ROWS)]
        counted = [(i, *row) for i, row in enumerate(ROWS)]
        for header, rows in [("", ROWS), ("Y,X", swapped), ("input,expected", ROWS), ("y,adc", swapped),
                             ("t,x,y", timed), ("Time (s),adc,filtered", timed),
                             ("debug,x,y", counted), ("n,adc,filtered", counted)]:
            with self.subTest(header):
                self.verify_table(0, table(header, rows), "--strict")
        self.assertIn("give none to x, y", self.verify_table(2, table("", counted)))
        self.verify_table(0, table("", counted), "--read skip=1")

    def test_ports_may_have_files_of_their_own(self):
        self.write("a#b.csv", table("p,q#1", ROWS))
        for sources in ("--in x=@x.txt --expect y=@y.txt", "--in x=@a.csv --expect Y=@a.csv", "y.txt --in x=@x.txt",
                        "--in x=@a#b.csv#1 --expect y=@a#b.csv#q#1", "x.txt --expect y=@a.csv#2"):
            with self.subTest(sources):
                self.assertEqual(self.checks(0, f"{HALVES} {sources} --strict")[0]["ticks"], 6)
        self.assertIn("y.txt:2: tick 1: y is 6, expected 10", self.verify(1, f"{HALVES} --in x=8 --expect y=@y.txt"))

    def test_words_fractions_of_full_scale_and_audio(self):
        self.write("w.txt", "FFF8,FFFC\nFFF8,FFFA\n")
        self.verify(0, f"w.txt {HALVES}", "--read", "radix=16 bits=16")
        self.verify_table(0, table("x,y", [(x / 32768, y / 32768) for x, y in ROWS]), "--scale 32768")
        with wave.open(str(self.folder / "a.wav"), "wb") as audio:
            audio.setparams((2, 2, 8000, 0, "NONE", ""))
            audio.writeframes(b"".join(struct.pack("<hh", *row) for row in ROWS))
        self.verify(0, f"a.wav {HALVES} --strict")

    def test_two_arrays_of_one_file_serve_two_ports(self):
        self.write("a.h", "int in[] = {8, 8};\nint right[] = {4, 6};\nint wrong[] = {4,\n7};\nint cut[] = {4};\n")
        words = f"{HALVES} --in x=@a.h#in --expect y=@a.h#"
        self.verify(0, words + "right")
        self.assertIn("a.h:4: tick 1: y is 6, expected 7", self.verify(1, words + "wrong"))
        self.verify(2, words + "cut")

    def test_a_tolerance_is_a_bound_that_includes_its_end(self):
        floats = table("x,y", [(8, 4), (16, 10.5), (30, 19.75)])
        self.assertIn("t.csv:3: tick 1: 10.5 is no whole number", self.verify_table(2, floats))
        self.verify_table(0, floats, "--tolerance 0.5 --strict")
        self.assertIn("y is 10, expected 10.5 +- 0.49", self.verify_table(1, floats, "--tolerance 0.49"))

    def test_what_cannot_be_checked_is_an_error(self):
        self.write("short.txt", "4\n10\n")
        for words, message in {
                "--in x=@x.txt --expect y=@short.txt": "x.txt:3: the files differ in length",
                "--in x=@short.txt --expect y=@y.txt": "short.txt ends after 2 rows",
                "--in x=@x.txt": "needs a table", "": "needs a table", "x.txt": "give none to x, y",
                "--expect y=@y.txt": "every input", "--in x=8 --expect y=4": "come from a file",
                "--in y=@x.txt --expect y=@y.txt": 'unknown input "y"', "a.csv --in x=1 --in x=2": "given twice",
                "a.csv --in x=40000": "x takes @FILE or a constant", "a.csv --tolerance -1": "--tolerance",
                "a.csv --in x=@x.txt --expect y=@y.txt": "no column of it is used", "a.vec": "names its own model",
                "a.csv --scale 0": "must not be 0", "a.csv --read radix": "not KEY=VALUE"}.items():
            with self.subTest(words):
                self.assertIn(message, self.verify(2, f"{HALVES} {words}"))
        for text, message in {
                "x,y\n": "t.csv", "": "t.csv", "x\n8\n": "give none to y", "x,y,y\n8,4,5\n": "2 columns are named",
                "x,y\n8,4\n8.5,6\n": "t.csv:3: tick 1: 8.5 is no whole", "x,y\n8,4\n8,nan\n": "t.csv:3",
                "x,y\n8,5\n32768,6\n": "t.csv:3: tick 1: 32768 does not fit x",
                "x,y\n8,4\n8,\n8,7\n": "t.csv:3"}.items():
            with self.subTest(text):
                self.assertIn(message, self.verify_table(2, text, "--tolerance 1"))
        self.assertIn("needs --model", self.verify(2, "a.csv"))
        self.assertIn("needs --model", self.verify(2, "--tolerance 1"))
        self.assertIn("aio22u_core", self.verify(2, "a.csv --model aio22u"))

    def test_strict_fails_what_was_not_covered(self):
        for text, words, message in [("x,y\n8,4\n,\n16,10\n", "", "1 row left out"),
                                     ("x,y\n8,4\n8,6\nreset\n8,7\n", "--read skip=bad_rows", "1 row left out"),
                                     ("x:8,y:4\nx:8,y:6\nx:8,y:7\nx:8", "", "1 row left out"),
                                     ("x,y\n8,4\n", "--tolerance 65535", "spans all")]:
            with self.subTest(message):
                self.assertIn(message, self.verify_table(0, text, words))
                self.assertRegex(self.verify_table(1, text, words + " --strict"), f"FAILED t.csv.*{message}")

    def test_a_core_takes_constants_and_tells_of_its_other_outputs(self):
        # Its outputs rest at 0 until a master writes them.
        words = "t.csv --model aio22u_core --in due=3 --in in2=0 --in supply_fault=0"
        self.write("t.csv", "in1,out2\n5,0\n6,0\n")
        self.assertIn("no column holds expected values of out1", self.verify(0, words))
        self.verify(1, words + " --strict")
        self.write("t.csv", "in1,out1,out2\n5,0,0\n6,0,1\n")
        self.assertIn("t.csv:3: tick 1: out2 is 0, expected 1", self.verify(1, words))

    def test_a_source_with_several_ports_is_judged_where_it_runs(self):
        self.write("own.c", SOURCE)
        self.write("narrow.csv", table("", [(3, 1, 2 * tick + 2, 0) for tick in range(1100)]))
        self.write("wide.csv", table("a,second,total,last", [(3, 1, 2, 1), (3, 5, 0, 1)]))
        self.write("mixed.csv", table("second,a,total,last", [(1, 3, 2, 1)]))
        for target, verdicts in ("host", ["failed", "passed"]), ("cortex-m0", ["passed", "failed"]):
            checks = self.checks(1, f"narrow.csv wide.csv --model own.c --strict --target {target}")
            self.assertEqual([each["verdict"] for each in checks], verdicts)
        self.assertIn("give none to b, wide", self.verify(2, "mixed.csv --model own.c"))

    def test_a_ports_name_may_end_like_a_unit(self):
        self.write("own.c", SOURCE.replace('"a"', '"a_mV"').replace('"b"', '"b_ms"').replace('"total"', '"total_mA"'))
        self.verify(0, self.write("t.csv", "b_ms,total_mA,a_mV\n1,2,3\n5,0,3\n") + " --model own.c")

    @unittest.skipIf(SANITIZED, "the sanitizers reserve more memory than the cap")
    def test_data_longer_than_a_vector_streams(self):
        self.write("long.csv", "x,y\n" + "0,0\n" * 4000000 + "8,5\n")
        out, _ = self.command(1, ["verify", "long.csv", *HALVES.split()], limits=[(resource.RLIMIT_DATA, 48 << 20)])
        self.assertIn("long.csv:4000002: tick 4000000: y is 4, expected 5", out)

    def test_record_keeps_the_outputs_of_the_data_and_names_it(self):
        self.command(0, f"record a.csv {HALVES} -o a.vec".split())
        self.verify(0, "a.vec --no-reference")
        self.command(0, "record moving_average --in x=@x.txt --expect y=@x.txt -o b.vec".split())
        text = (self.folder / "b.vec").read_text()
        self.assertIn("\norigin recording data from x.txt\n", text)
        self.assertIn("columns x,y\n8,8\n16,16\n", text)
        self.command(0, ["record", self.write("two\nlines.csv", "x,y\n8,5\n"), *HALVES.split(), "-o", "c.vec"])
        self.assertIn("y is 4, expected 5", self.verify(1, "c.vec --no-reference"))

    def test_record_refuses_what_a_vector_cannot_hold(self):
        for text, more, message in [("x,y\n8,4\n8,6.5\n", "", "t.csv:3"), ("x,y\n8,4294967300\n", "", "32 bits"),
                                    ("x,y\n8,4\n", "--duration 1s", "is for a run")]:
            with self.subTest(message):
                words = f"record {self.write('t.csv', text)} {HALVES} -o t.vec {more}"
                self.assertIn(message, self.command(2, words.split())[1])
                self.assertFalse(os.path.exists(self.folder / "t.vec"))


unittest.main()

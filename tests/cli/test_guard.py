"""No command writes over a file that it reads, or two things to one file, and it finds that out before the work."""
import os
import subprocess
import unittest

from harness import PROGRAM, CommandTest

RUN = ["run", "lowpass2", "--in", "x=5", "--duration", "20ms"]
ENDLESS = ["run", "lowpass2", "--in", "x=5", "--duration", "100000h"]
NODE = ["run", "aio22u", "--set", "node=5", "--duration", "20ms"]
STORE = ("[run]\nduration = 50ms\n[model d]\ntype = aio22u\nnode = 5\neeprom = part.bin\n"
         "[at 10ms]\nsend = 605#2310100373617665\n")
FILES = {
    "data.csv": "x\n1\n2\n3\n",
    "data.ini": "[model f]\ntype = lowpass2\nx = @data.csv#x\n[expect]\nf.y < 9\n",
    "bus.log": "(0.001000) can0 000#0105\n",
    "bus.ini": "[run]\nduration = 20ms\nreplay = bus.log\n[model d]\ntype = aio22u\nnode = 5\n",
    "rc.cir": "RC\nV1 in 0 AC 1\nR1 in out 1k\nC1 out 0 1u\n.end\n",
    "whole.cir": "RC\n.include half.inc\n",
    "half.inc": "V1 in 0 AC 1\nR1 in out 1k\n.lib c.lib typical\n",
    "c.lib": ".lib typical\nC1 out 0 1u\n.endl\n",
    "own.c": '// sigchain: source gain.c\n#include <sigchain/dut.h>\nint32_t gain(void);\nvoid sgc_dut_reset(void) {}\n'
             "void sgc_dut_step(const int32_t *in, int32_t *out) { out[0] = gain() * in[0]; }\n",
    "gain.c": '#include <stdint.h>\n#include "the gain.h"\nint32_t gain(void) { return GAIN; }\n',
    "the gain.h": "#define GAIN 2\n",
    "own.vec": "sigchain-vector 1\nmodel own.c\norigin oracle\ncolumns x,y\n1,2\nend\n",
    "lag.ini": "[run]\nduration = 1s\nrate = 10\n[model lag]\ntype = tf\nden = 1 1\nx = 1\n[expect]\nlag.y < 1\n",
}
CIRCUIT = ["circuit", "--set", "file=rc.cir", "--set", "out=out"]

# A command up to its output's name, an ending that it takes, and the files that it reads or names.
READERS = [
    (["run", "data.ini", "-o"], "csv", ["data.ini", "data.csv"]),
    (["run", "data.ini", "--in", "f.x=1", "--duration", "1s", "-o"], "csv", ["data.csv"]),
    (["run", "bus.ini", "--log"], "log", ["bus.log"]),
    (["bode", *CIRCUIT, "-o"], "csv", ["rc.cir"]),
    (["bode", "circuit", "--set", "file=whole.cir", "--set", "out=out", "-o"], "csv", ["half.inc", "c.lib"]),
    (["sweep", *CIRCUIT, "--vary", "param:C1=1u,2u", "-o"], "csv", ["rc.cir"]),
    (["record", "own.c", "--in", "x=1", "--duration", "1s", "--force", "-o"], "vec", ["gain.c", "the gain.h"]),
    (["verify", "own.vec", "--junit"], "xml", ["own.c", "gain.c", "the gain.h"]),
    (["verify", ".", "--junit"], "xml", ["own.vec", "lag.ini", "data.csv"]),
    (["report", "data.ini", "-o"], "html", ["data.csv"]),
    (["compare", "lowpass2", "iir3", "--in", "x=@data.csv", "--witness"], "csv", ["data.csv"]),
]


class Guarded(CommandTest):
    def setUp(self):
        super().setUp()
        for name, text in FILES.items():
            self.write(name, text)

    def contents(self):
        return {path.name: path.read_bytes() for path in self.folder.iterdir() if path.is_file()}

    def refused(self, words, cause, **more):
        before = self.contents()
        self.assertIn(cause, self.command(2, words, **more)[1])
        self.assertEqual(self.contents(), before)

    def shell(self, line):
        return subprocess.run(["sh", "-c", line, PROGRAM], cwd=self.folder, capture_output=True, text=True)


class Inputs(Guarded):
    def test_no_link_to_an_input_is_an_output(self):
        for words, ending, inputs in READERS:
            for name in inputs:
                for link in os.link, os.symlink:
                    with self.subTest(words=words, name=name, link=link.__name__):
                        output = self.folder / f"out.{ending}"
                        output.unlink(missing_ok=True)
                        link(self.folder / name, output)
                        self.refused([*words, output.name], "also read")
                        output.unlink()

    def test_the_same_commands_write_another_file(self):
        for words, ending, _ in READERS:
            with self.subTest(words=words):
                self.command(1 if words[0] == "compare" else 0, [*words, f"out.{ending}"])
                (self.folder / f"out.{ending}").unlink()

    def test_another_spelling(self):
        (self.folder / "sub").mkdir()
        for name in "data.csv", "sub/../data.csv", str(self.folder / "data.csv"):
            self.refused(["run", "data.ini", "-o", name], "data.csv")

    def test_a_dcf_that_a_scenario_names(self):
        self.command(0, ["export", "aio22u", "--node", "5", "-o", "a.dcf"])
        self.write("dcf.ini", "[model d]\ntype = aio22u\nnode = 5\ndcf = a.dcf\n")
        self.refused(["export", "dcf.ini", "-o", "a.dcf"], "also read")

    def test_the_default_name_of_a_report(self):
        os.symlink("data.csv", self.folder / "report.html")
        self.refused(["report", "data.ini"], "also read")

    def test_an_operand_that_the_verb_does_not_reach(self):
        self.refused(["verify", self.write("bad.vec", "?\n"), "own.vec", "--junit", "own.vec"], "also read")

    def test_what_a_broken_scenario_or_vector_names(self):
        self.write("bad.ini", FILES["data.ini"].replace("lowpass2", "lowpass"))
        self.refused(["verify", "bad.ini", "--junit", "data.csv"], "holds no XML")
        self.refused(["verify", self.write("bad.vec", "?\n"), "own.vec", "--junit", "gain.c"], "holds no XML")
        for _ in "new", "again":
            self.command(0, ["verify", "lag.ini", "--junit", "results"])

    def test_a_file_that_only_one_point_of_a_sweep_reads(self):
        self.write("other.csv", FILES["data.csv"])
        self.refused(["sweep", "data.ini", "--vary", "f.x=@data.csv,@other.csv", "-o", "other.csv"], "also read")

    def test_standard_streams_that_lead_to_an_input(self):
        for line in '"$0" run data.ini >> data.csv', '"$0" run lowpass2 --input - -o data.csv < data.csv':
            with self.subTest(line=line):
                run = self.shell(line)
                self.assertEqual(run.returncode, 2)
                self.assertIn("also read", run.stderr)
                self.assertEqual((self.folder / "data.csv").read_text(), FILES["data.csv"])

    def test_a_models_name_is_no_file(self):
        self.assertEqual(self.shell('"$0" list lowpass2 > lowpass2').returncode, 0)


class Outputs(Guarded):
    def test_two_outputs_of_one_name_that_does_not_exist_yet(self):
        os.symlink("same.csv", self.folder / "link")
        os.symlink(".", self.folder / "here")
        for name in "same.csv", "./same.csv", "link", "here/same.csv":
            self.refused([*NODE, "--log", name, "-o", "same.csv"], "written twice")
        self.refused(["bode", "lowpass2", "-o", "a.csv", "-o", "a.csv"], "written twice")

    def test_an_output_that_standard_output_leads_to(self):
        run = self.shell('"$0" verify lag.ini --junit log > log')
        self.assertEqual(run.returncode, 2)
        self.assertIn("written twice", run.stderr)

    def test_a_device_takes_any_number(self):
        self.command(0, [*NODE, "--log", "/dev/null", "-o", "/dev/null"])

    def test_a_link_to_a_free_name_is_followed(self):
        os.symlink("new.csv", self.folder / "link.csv")
        self.command(0, [*RUN, "-o", "link.csv"])
        self.assertTrue((self.folder / "new.csv").read_text().startswith("t,y\n"))

    def test_a_descriptors_name_appends(self):
        for tail in "/dev/stdout >> log", "/dev/stdout >> log 2>&1", "/dev/stderr 2>> log", "/dev/fd/7 7>> log":
            with self.subTest(tail=tail):
                self.write("log", "earlier\n")
                self.assertEqual(self.shell(f'"$0" verify lag.ini --junit {tail}').returncode, 0)
                text = (self.folder / "log").read_text()
                self.assertRegex(text, r"(?s)\Aearlier\n<\?xml.*</testsuites>")
                self.assertEqual("1 passed" in text, "stdout" in tail)

    def test_a_closed_stream_ends_up_in_no_file(self):
        self.command(0, [*NODE, "--log", "wanted.log"])
        run = self.shell(f'"$0" {" ".join(NODE[:-1])} 20s --log out.log >&-')
        self.assertEqual(run.returncode, 2)
        self.assertIn("standard output: cannot write", run.stderr)
        self.assertFalse((self.folder / "out.log").exists())
        self.assertEqual(self.shell(f'"$0" {" ".join(NODE)} --log out.log -o a.csv <&- >&- 2>&-').returncode, 0)
        self.assertEqual(self.contents()["out.log"], self.contents()["wanted.log"])
        self.assertEqual(self.shell('"$0" verify lag.ini --junit /dev/stdout >&-').returncode, 2)

    def test_a_bad_output_is_refused_before_a_run_without_end(self):
        (self.folder / "folder.svg").mkdir()
        self.refused([*ENDLESS, "-o", "absent/a.svg"], "absent/a.svg: cannot write: No such file")
        self.refused([*ENDLESS, "-o", "folder.svg"], "Is a directory")
        self.refused([*ENDLESS, "-o", "a.svg"], "need gnuplot", env={"PATH": str(self.folder)})

    def test_a_bad_output_is_refused_before_any_result(self):
        for words in (["bode", "lowpass2"], ["step", "lowpass2"], ["sweep", "lowpass2", "--vary", "setting=1,2"],
                      ["design", "biquad", "--cutoff", "5", "--rate", "100"],
                      ["design", "pid", "--gain", "2", "--lag", "0.5s"]):
            for name, more in ("absent/a.svg", {}), ("a.gif", {}), ("a.svg", {"env": {"PATH": str(self.folder)}}):
                with self.subTest(verb=words[0], name=name):
                    self.assertEqual(self.command(2, [*words, "-o", name], **more)[0], "")
        self.refused(["prove", "lowpass2", "--witness", "a.csv", "--lock-up-witness", "a.gif"], "unknown ending")


class Eeprom(Guarded):
    def test_it_is_no_output_whether_it_exists_or_not(self):
        self.write("store.ini", STORE)
        self.refused(["run", "store.ini", "--log", "part.bin"], "also read")
        self.command(0, ["run", "store.ini"])
        self.assertEqual(len(self.contents()["part.bin"]), 16384)
        self.refused(["run", "store.ini", "--log", "part.bin"], "also read")
        self.refused(["verify", "store.ini", "--junit", "./part.bin"], "also read")

    def test_two_nodes_do_not_share_it_under_two_names(self):
        self.write("two.ini", STORE + "[model e]\ntype = aio22u\nnode = 6\neeprom = ./part.bin\n")
        self.refused(["run", "two.ini"], "two nodes cannot store in one file")

    def test_a_run_that_stores_nothing_leaves_no_file(self):
        self.command(0, [*NODE, "--eeprom", "part.bin"])
        self.assertEqual(set(self.contents()), set(FILES))

    def test_it_is_locked_before_and_after_a_store_and_until_its_user_is_killed(self):
        os.symlink("part.bin", self.folder / "link.bin")
        file = self.folder / "part.bin"
        for subject, size in ([*NODE[1:-2], "--eeprom", "part.bin"], 0), (["store.ini"], 16384):
            self.write("store.ini", STORE)
            # It stops at a full pipe, and holds the file meanwhile.
            with self.subTest(size=size), self.start(["run", *subject, "--duration", "1000h"]) as first:
                try:
                    while not first.stdout.readline().startswith("1,"):
                        self.assertIsNone(first.poll())
                    self.assertEqual(file.stat().st_size, size)
                    self.assertIn("link.bin is locked", self.command(2, [*NODE, "--eeprom", "link.bin"])[1])
                finally:
                    first.kill()
            self.command(0, [*NODE, "--eeprom", "link.bin"])


if __name__ == "__main__":
    unittest.main()

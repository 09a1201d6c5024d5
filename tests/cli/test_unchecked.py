"""A pass says that something was checked: what a run did not reach, and errors without a reference."""
import csv
import json
import math
import unittest
import xml.etree.ElementTree as ET

from harness import CommandTest

FILTER = "[model f]\ntype = lowpass2\n"
BROKEN = """#include <sigchain/dut.h>
void sgc_dut_reset(void) {}
void sgc_dut_step(const int32_t *in, int32_t *out) { out[0] = in[0] ? -30 : 0; }
"""
OWN = "[run]\nduration = 1s\n[model own]\ntype = broken.c\nx = before.y\n" \
    "[model before]\ntype = lowpass2\nsetting = 6\nx = 10000\n[model after]\ntype = tf\nden = 0.1 1\nx = own.y\n"
TANK = "[run]\nduration = 5s\n[model pid]\ntype = pid_standard\ntn = 500\nw = 1000\nx = tank.y\n" \
    "[model tank]\ntype = tf\nden = 0.5 1\nx = pid.y\n"


class Unexercised(CommandTest):
    def noted_and_strictly_failed(self, text, *parts):
        self.write("a.ini", text)
        _, err = self.command(0, ["verify", "a.ini"])
        out, _ = self.command(1, ["verify", "a.ini", "--strict", "--junit", "j.xml"])
        failures = [each.text for each in ET.parse(self.folder / "j.xml").iter("failure")]
        for part in parts:
            self.assertIn(part, err)
            self.assertIn(part, out)
            self.assertIn(part, "".join(failures))

    def test_a_change_at_or_after_the_end_or_after_the_last_row(self):
        for time in "2s", "500", "1.999s":
            self.noted_and_strictly_failed(
                f"[run]\nduration = 2s\n{FILTER}x = 0\n[at {time}]\nf.x = 9\n[expect]\nf.y < 1\n", "a.ini:7: ")

    def test_the_earliest_of_late_settings_and_faults_is_named(self):
        self.noted_and_strictly_failed(
            f"[run]\nduration = 2s\n{FILTER}x = 0\n[at 9]\nf.setting = 2\n[at 3]\nfault f.x = open\n"
            "[expect]\nf.y < 1\n", "a.ini:9: ", "nor does 1 more")

    def test_a_frame_after_the_end(self):
        self.noted_and_strictly_failed(
            "[run]\nduration = 1s\n[model d]\ntype = aio22u\nnode = 1\n[at 1s]\nsend = 000#0101\n"
            "[expect]\nd.out1 < 1\n", "a.ini:7: ", "frame")

    def test_a_recording_that_ends_before_the_duration(self):
        self.write("a.csv", "x\n1\n2\n")
        for wiring, line in (f"{FILTER}x = @a.csv", 5), (f"input = a.csv\n{FILTER}", 3):
            self.noted_and_strictly_failed(f"[run]\nduration = 9s\n{wiring}\n[expect]\nf.y < 9\n",
                                           f"a.ini:{line}: a.csv")

    def test_nothing_checked(self):
        self.noted_and_strictly_failed(f"[run]\nduration = 1s\n{FILTER}x = 0\n", "a.ini: ", "states no expectation")

    def test_a_change_on_the_last_row_and_a_recording_that_just_lasts_are_whole(self):
        self.write("a.csv", "x\n1\n2\n")
        self.write("a.ini", f"[run]\nduration = 20ms\n{FILTER}rate = 100\nx = @a.csv\n[at 10ms]\nf.setting = 0\n"
                            "[expect]\nf.y.final = 2\n")
        self.assertEqual(self.command(0, ["verify", "a.ini", "--strict"])[1], "")

    def test_a_skipped_reference_fails_strictly(self):
        self.command(0, ["record", "biquad", "--set", "a1=20000", "--in", "x=5", "--duration", "10ms", "-o", "a.vec"])
        self.assertEqual(json.loads(self.command(0, ["verify", "a.vec", "--json"])[0])["skipped"], 1)
        self.assertEqual(json.loads(self.command(1, ["verify", "a.vec", "--json", "--strict"])[0])["failed"], 1)
        self.command(0, ["verify", "a.vec", "--strict", "--no-reference"])

    def test_bad_input_replaces_an_older_junit_file(self):
        self.write("bad <1>.ini", "[model f]\ntype = nothing\n")
        for words in ["bad <1>.ini"], ["missing.vec"], ["--target", "z80"]:
            self.write("j.xml", "<testsuites/>")
            _, err = self.command(2, ["verify", *words, "--junit", "j.xml"])
            suite = ET.parse(self.folder / "j.xml").find("testsuite")
            self.assertEqual(suite.get("errors"), "1")
            self.assertEqual(f"sigchain: {suite.find('testcase/error').text}\n", err)


class WithoutReference(CommandTest):
    def setUp(self):
        super().setUp()
        self.write("broken.c", BROKEN)

    def test_an_error_is_refused_at_the_model_and_behind_it(self):
        for subject in "own.y.max_error", "own.y.rms_error", "after.x.max_error", "after.y.max_error":
            _, err = self.command(2, ["verify", self.write("a.ini", f"{OWN}[expect]\n{subject} < 0.001\n")])
            self.assertRegex(err, r"a\.ini:15: .* own \(.*broken.c\) has no floating-point reference")

    def test_it_is_measured_before_the_model(self):
        self.write("a.ini", f"{OWN}[expect]\nbefore.y.max_error < 0.51\nown.x.max_error < 1\n")
        self.command(0, ["verify", "a.ini"])
        self.command(1, ["verify", self.write("a.ini", f"{OWN}[expect]\nbefore.y.max_error < 0.001\n")])

    def test_a_fault_and_a_later_wire_carry_the_dependence(self):
        for change in "fault before.x = add(0.5*after.y)", "before.x = after.y":
            self.write("a.ini", f"{OWN}[at 0.5]\n{change}\n[expect]\nbefore.y.max_error < 9\n")
            self.assertIn("no floating-point reference", self.command(2, ["verify", "a.ini"])[1])

    def test_a_bare_core_has_none(self):
        self.write("a.ini", "[run]\nduration = 1s\n[model c]\ntype = aio22u_core\ndue = 1\nin1 = 5\nin2 = 0\n"
                            "supply_fault = 0\n[expect]\nc.out1.max_error < 1\n")
        self.assertIn("no floating-point reference", self.command(2, ["verify", "a.ini"])[1])

    def test_nor_has_an_object_that_a_twin_takes_from_the_core(self):
        device = "[run]\nduration = 1s\n[model d]\ntype = ai08dp\nin1 = 1.0001\n[expect]\n"
        self.command(1, ["verify", self.write("a.ini", device + "d.6401.1.max_error < 0.001\n")])
        self.assertIn("this object of ai08dp has no",
                      self.command(2, ["verify", self.write("a.ini", device + "d.6422.1.max_error < 0.001\n")])[1])

    def test_a_trace_has_no_number_for_it_and_says_so(self):
        out, err = self.command(0, ["run", self.write("a.ini", OWN), "--reference"])
        last = list(csv.DictReader(out.splitlines()))[-1]
        self.assertTrue(math.isnan(float(last["own.y_ref"])) and math.isnan(float(last["after.y_error"])))
        self.assertAlmostEqual(float(last["before.y_ref"]), 10000, delta=0.01)
        self.assertIn("no reference for own.y", err)

    def test_the_report_speaks_of_no_twin(self):
        self.write("a.ini", "[run]\nduration = 1s\n[model own]\ntype = broken.c\nx = 10000\n")
        self.command(0, ["report", "a.ini", "-o", "r.html"])
        page = (self.folder / "r.html").read_text()
        self.assertIn("no floating-point reference", page)
        self.assertNotRegex(page, "twin|y_ref")


class NoLoop(CommandTest):
    def test_a_point_behind_before_or_beside_the_loop_is_refused(self):
        self.write("a.ini", TANK.replace("w = 1000", "w = lead.y") + "[model lead]\ntype = lowpass2\nx = 1000\n"
                   "[model gauge]\ntype = tf\nden = 0.1 1\nx = tank.y\n")
        for point in "gauge.x", "pid.w", "lead.x":
            self.assertIn(f"{point} lies in no loop", self.command(2, ["bode", "a.ini", "--loop", point])[1])
        self.command(0, ["bode", "a.ini", "--loop", "pid.x", "--at", "1"])


if __name__ == "__main__":
    unittest.main()

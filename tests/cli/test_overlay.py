"""Several subjects, or the values of --vary, in bode and step."""
import csv
import json
import math
import shlex
import unittest

from harness import CommandTest

LOOP = "[run]\ntitle = A lag in a loop\n[model {0}]\ntype = tf\nden = 1 3 3 1\nx = -1*{0}.y\n"


class Overlay(CommandTest):
    def printed(self, line, status=0):
        return self.command(status, shlex.split(line))

    def subjects(self, line, key):
        return [subject[key] for subject in json.loads(self.printed(line + " --json")[0])["subjects"]]

    def rows(self, name):
        with open(self.folder / name, encoding="utf-8") as file:
            return list(csv.DictReader(file))

    def figure(self):
        return (self.folder / "a.svg").read_text(encoding="utf-8")

    def test_each_subject_has_the_result_that_it_has_alone(self):
        for verb in "bode --at 2", "step":
            both = json.loads(self.printed(f"{verb} lowpass2 iir3 --set a.setting=6 --json")[0])["subjects"]
            for subject, words in zip(both, ["lowpass2 --set setting=6", "iir3"]):
                alone = json.loads(self.printed(f"{verb} {words} --json")[0])
                del alone["notes"]
                self.assertEqual({key: subject[key] for key in alone}, alone)

    def test_a_plain_setting_goes_to_each_that_has_it_and_a_letter_to_one(self):
        line = "bode tf iir3 tf --set num=2 --set C.num=5 --at 1"
        self.assertEqual(self.subjects(line, "dc_gain")[::2], [2, 5])
        self.assertEqual(self.subjects(line, "label"), ["a: tf, num=2", "b: iir3", "c: tf, num=2, num=5"])

    def test_subjects_keep_their_own_rates(self):
        slow, fast = self.subjects("bode moving_average moving_average --set n=8 --set a.rate=100 --set b.rate=1000 "
                                   "--at 1", "cutoff_hz")
        self.assertAlmostEqual(fast / slow, 10, places=2)

    def test_lists_are_varied_and_the_table_has_their_figures(self):
        out = self.printed("step tf --vary 'den=1 1, 2 1' --table t.csv -o a.csv -o a.svg")[0]
        self.assertRegex(out, r"den=1 1 .* 2\.197 s.*\nden=2 1 .* 4\.394 s")
        for row, lag in zip(self.rows("t.csv"), [1, 2], strict=True):
            self.assertEqual(row["subject"], f"den={lag} 1")
            self.assertAlmostEqual(float(row["rise_s"]), lag * math.log(9), places=3)
            self.assertIn(row["subject"], self.figure())
        for row in self.rows("a.csv"):
            self.assertAlmostEqual(float(row["measured"]), 1 - math.exp(-float(row["t"]) / int(row["subject"][4])))

    def test_a_loop_is_varied_past_its_limit(self):
        self.write("loop.ini", LOOP.format("p"))
        out = self.printed("bode loop.ini --loop p.x --vary p.num=0.5,2,9 --at 0.1 --table t.csv -o a.svg")[0]
        rows = self.rows("t.csv")
        self.assertEqual([row["closed_loop_stable"] for row in rows], ["1", "1", "0"])
        self.assertAlmostEqual(float(rows[1]["gain_margin_up"]), 4, places=5)
        self.assertEqual((rows[0]["phase_margin_deg"], rows[2]["phase_margin_deg"]), ("inf", ""))
        self.assertRegex(out, r"p.num=2 +stable .* 12.04 dB.*\np.num=9 +unstable")
        self.assertIn("p.num=9 (unstable)", self.figure())
        self.assertIn("A lag in a loop", self.figure())

    def test_each_subject_is_judged_in_the_key_which_stays_below_the_group_delay(self):
        self.write("loop.ini", LOOP.format("p") + "[expect]\ngain_margin(p.x) > 9dB\n")
        self.printed("bode loop.ini --loop p.x --vary p.num=2,4 --at 0.1 --group-delay -o a.svg")
        self.assertRegex(self.figure(), r"(?s)Group delay.*met by 3.04 dB: p.num=2.*FAILED by 2.98 dB: p.num=4")

    def test_a_model_may_be_named_like_a_subject(self):
        self.write("loop.ini", LOOP.format("a"))
        words = "--loop a.x --at 0.1"
        self.assertEqual(json.loads(self.printed(f"bode loop.ini --set a.num=2 {words} --json")[0])["dc_gain"], 2)
        self.assertEqual(self.subjects(f"bode loop.ini loop.ini --set b.a.num=2 {words}", "dc_gain"), [1, 2])

    def test_files_of_one_name_are_told_apart_without_their_paths(self):
        paths = [self.folder / version / "src" / "loop.ini" for version in ("old", "new")]
        for path in paths:
            path.parent.mkdir(parents=True)
            path.write_text(LOOP.format("p"))
        self.command(0, ["step", *map(str, paths), "--from=p.x", "-o", "a.svg"])
        self.assertIn("a: old/.../loop.ini", self.figure())
        self.assertIn("b: new/.../loop.ini", self.figure())
        self.assertNotIn(self.folder.name, self.figure())

    def test_unlike_units_are_drawn_on_a_common_scale(self):
        self.printed("bode aio22u iir3 --at 1 -o a.svg")
        self.assertIn("Gain relative to DC", self.figure())
        self.printed("step aio22u iir3 -o a.svg")
        self.assertIn("% of the final one", self.figure())

    def test_an_error_names_what_is_wrong_and_nothing_is_written(self):
        for line, message in [
            ("bode tf tf tf tf tf tf iir3", '"iir3" is a seventh subject'),
            ("step tf --vary num=1,2,3,4,5,6,7", '"7" is a seventh value'),
            ("step tf iir3 --vary num=1,2", '--vary takes one subject, and "iir3" is a second'),
            ("step tf --vary num=1,,2", "value 2 is empty"),
            ("step tf --vary num", "write KEY=A,B,C"),
            ("bode lowpass2 --vary setting=1,99", "--vary setting=99: lowpass2 refuses"),
            ("bode lowpass2 iir3 --set seting=1", 'did you mean "setting"'),
            ("bode lowpass2 iir3 --set b.setting=1", 'subject b: iir3: unknown setting "setting"'),
            ("bode lowpass2 iir3 --set c.setting=1", "there is no subject c"),
            ("bode lowpass2 iir3 --at 70", "b: iir3: 70 Hz is outside"),
            ("bode tf --table t.txt", "must end in .csv"),
        ]:
            with self.subTest(line):
                self.assertIn(message, self.printed(line + " -o a.csv", 2)[1])
                self.assertFalse((self.folder / "a.csv").exists())


unittest.main()

"""Serial logs as terminals save them, units that are not known, and a rising column that a port needs."""
import json
import random
import unittest

from harness import CommandTest

PUTTY = "=~=~=~=~=~=~=~=~=~=~=~= PuTTY log 2025.06.07 08:09:10 =~=~=~=~=~=~=~=~=~=~=~=\r\n"
VALUES = [(731, -4), (729, 15), (735, 8), (730, 21)]
BODIES = ["{},{}", "{} {}", "{}\t{}", "a:{},b:{}", "a = {} mV, b = {} mV", "level is, {}, {}", "a={} b={}"]
# Each makes lines 250 ms apart.
PREFIXES = [
    lambda ms: f"09:59:59.{ms:03} -> ", lambda ms: f"09:59:59.{ms:03} > ",
    lambda ms: f"[2025-06-07 08:09:10.{ms:03}] ", lambda ms: f"[Sat Jun 07 08:09:10.{ms:03} 2025] ",
    lambda ms: f"[0 00:00:03.{ms:03}] ", lambda ms: f"[   17.{ms:03}000] ",
    lambda ms: f"\x1b[0;32mI ({900 + ms}) adc: ", lambda ms: f"[30:00:01.{ms:03},250] \x1b[0m<inf> main: ",
    lambda ms: f"[08:00:00.000] I ({ms}) adc: ",
]


class SerialLogs(CommandTest):
    def read(self, text, *hints):
        out, self.notes = self.command(0, ["inspect", self.write("a.log", text), "--json", *hints])
        found = json.loads(out)
        self.notes += out
        return found

    def refused(self, text, *parts):
        err = self.command(2, ["inspect", self.write("a.log", text)])[1]
        for part in parts:
            self.assertIn(part, err)

    def check(self, text, left_out, *hints):
        found = self.read(text, *hints)
        ends = [(each["first"], each["last"]) for each in found["channels"]]
        self.assertEqual((found["samples"], found["rows_left_out"], ends), (4, left_out, [(731, 730), (-4, 21)]), text)
        return found

    def test_a_prefix_gives_the_time(self):
        for prefix in PREFIXES:
            for body in BODIES:
                lines = [prefix(250 * i) + body.format(*row) + "\r\n" for i, row in enumerate(VALUES)]
                lines.insert(2, prefix(300) + "Connected to network 7\r\n")
                found = self.check(prefix(0) + "Found 2 sensors\r\n" + "".join(lines), 1)
                self.assertAlmostEqual(found["duration_s"], 0.75)

    def test_what_comes_before_the_samples_is_passed(self):
        starts = [PUTTY, "\0", "\0" * 999, "\udcff\udcfe\x02\udc81\r\n", '"\x03\0\udcf8\r\n', PUTTY + "\0\0",
                  "Welcome to minicom 2.8\n\nPort /dev/ttyUSB0, 08:09:10\n\n", PUTTY + "2 sensors found\nReady!\n",
                  "\udcf8\udc83\udce1\n"]
        for start in starts:
            for body in BODIES:
                self.check(start + "".join(body.format(*row) + "\r\n" for row in VALUES), 0)
        self.check("".join("{},{}\n\0".format(*row) for row in VALUES), 0)
        self.assertEqual(self.read(PUTTY + "Boot\nu,v\n5,2\n3,4\n")["channels"][1]["name"], "v")

    def test_cut_rows_are_counted(self):
        for body in BODIES:
            whole = "".join(body.format(*row) + "\n" for row in VALUES)
            self.check(whole + body.format(733, 9).split("33")[0], 1)
            self.assertIn("the last row, on line 5, was cut", self.notes.lower())
            self.check(PUTTY + "19\n" + whole, 1)
            self.assertIn("the first row, on line 2, was cut", self.notes.lower())
        self.check("19\n731,-4\n729,15\n735,8\n730,21\n", 1)

    def test_a_number_that_may_be_cut_is_named(self):
        self.read(PUTTY + "512\n514\n51")
        self.assertIn("its last number, 51, may be cut", self.notes)
        self.read("x\n1.25\n1.50\n1.75\n1.2")
        self.assertIn("may be cut", self.notes)
        self.read("x\n1.25\n1.50\n1.75\n1.20")
        self.assertNotIn("may be cut", self.notes)
        self.read(PUTTY + "2\n514\n513\n511\n")
        self.assertIn("the first number, on line 2", self.notes.lower())

    def test_status_lines_are_counted(self):
        for start in ("", PUTTY):
            for body in BODIES:
                lines = [body.format(*row) + "\n" for row in VALUES]
                self.check(start + "".join(lines[:2] + ["WiFi is connected\n"] + lines[2:]), 1)
                self.assertIn("the rows have no times", self.notes)

    def test_a_damaged_row_shifts_nothing_unnoticed(self):
        for body, bad in [("{},{}", "73"), ("{},{}", "7\x021,4"), ("{},{}", "733,5731,6"), ("{},{}", "nan,4"),
                          ("{} {}", "Ready733 5"), ("{},{}", PUTTY.strip()), ("a:{},b:{}", "33,b:5"),
                          ("a:{},b:{}", "a:733"), ("a:{},b:{}", "Connecteda:733,b:5"), ("a:{},b:{}", "a:7\0003,b:5")]:
            lines = [body.format(*row) + "\n" for row in VALUES]
            lines.insert(2, bad + "\n")
            self.refused(PUTTY + "".join(lines), "a.log:4:", "skip=bad_rows", "come early")
            self.check(PUTTY + "".join(lines), 1, "--read", "skip=bad_rows")
            self.assertIn("may come early", self.notes)
            found = self.check("".join(f"10:00:0{i}.000 -> {line}" for i, line in enumerate(lines)), 1)
            self.assertEqual((found["duration_s"], found["gaps"]), (4, 1))

    def test_no_lost_character_moves_a_sample_silently(self):
        chance = random.Random(1)
        whole = "".join(f"raw:{500 + i},filt:{700 - i}\n" for i in range(6))
        for _ in range(60):
            at = chance.randrange(18, len(whole) - 20)
            text = PUTTY + whole[:at] + whole[at + 1:]
            with self.start(["inspect", self.write("a.log", text), "--json"]) as child:
                out = child.communicate()[0]
            self.assertTrue(child.returncode == 2 or json.loads(out)["samples"] == 6, text)

    def test_a_restart_and_a_bad_cell_stay_errors(self):
        self.refused("I (900) m: 1\nI (950) m: 2\nI (20) m: 3\n", "a.log:3: time runs backwards")
        self.refused("t,x\n0,1\n1,oops\n2,3\n", "a.log:3:")
        self.refused("t,x,y\n0,1,2\n1,3\n", "a.log:3:")
        self.refused("t,x\n0,1\n1,oops", "a.log:3:")
        self.refused("x\n1\nnot measured\n2\n", "a.log:3:")
        self.refused("t,x\n0,1\n1,\0002\n", "a.log:3: a zero byte")

    def test_other_labels_and_modules_are_not_mixed_in(self):
        for text in ("Temp: 21\nHum: 40\n" * 3, "".join(f"I ({i}) l: v=21\nI ({i}) r: v=40\n" for i in range(3))):
            found = self.read(text)
            self.assertEqual((found["samples"], found["channels"][0]["min"]), (3, found["channels"][0]["max"]))
            self.assertIn("were read; to read those like", self.notes)

    def test_a_unit_that_is_not_known_is_kept(self):
        for text in ("t,f\n0,2.5lbs\n1,3.25lbs\n", "t;f\n0;2,5 lbs\n1;3,25 lbs\n", "2.5lbs\n3.25lbs\n",
                     "Load: 2.5lbs\nLoad: 3.25lbs\n"):
            channel = self.read(text)["channels"][0]
            self.assertEqual((channel["unit"], channel["last"]), ("lbs", 3.25))
        self.refused("t,f\n0,1lbs\n1,2lbs\n2,3oz\n", "a.log:4:")
        self.read("t,f,g\n0,1,2lbs\n1,2,3oz\n2,3,4ton\n")
        self.assertIn("column 3 was left out as text", self.notes)

    def test_a_stated_unit_outranks_brackets(self):
        found = self.read("Y_Unit_Label\tVolts\tVolts\nX_Value\tLeft (raw)\tRight (A)\n0\t1\t2\n1\t3\t4\n")
        self.assertEqual([(each["name"], each["unit"]) for each in found["channels"]],
                         [("Left (raw)", "V"), ("Right (A)", "V")])
        self.assertIn("as the header states", self.notes)

    def test_a_rising_column_that_a_port_needs_is_no_time(self):
        def outputs(*words):
            return [row.split(",")[1] for row in self.command(0, ["run", *words])[0].split()[1:]]

        self.write("two.txt", "10 5\n20 3\n30 9\n")
        self.write("named.csv", "w,x\n10,5\n20,3\n30,9\n")
        self.assertEqual(outputs("pid", "--input", "two.txt"), outputs("pid", "--input", "named.csv"))
        self.assertEqual(outputs("biquad", "--in", "x=@two.txt#2"), ["5", "3", "9"])
        self.assertEqual(outputs("biquad", "--input", "two.txt", "--read", "time=named"), ["10", "20", "30"])
        self.assertEqual(outputs("biquad", "--input", self.write("one.txt", "1\n2\n3\n")), ["1", "2", "3"])
        self.assertIn("time=none", self.command(2, ["run", "biquad", "--in", "x=@two.txt#2", "--read", "time=1"])[1])


if __name__ == "__main__":
    unittest.main()

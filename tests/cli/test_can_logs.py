"""CAN logs of other tools are read as those tools mean them, and ours are read by them."""
import json
import random
import re
import resource
import subprocess
import time
import unittest
from pathlib import Path

import can
from harness import PROGRAM, CommandTest

SANITIZED = b"__asan_init" in Path(PROGRAM).read_bytes()
NODE = ["run", "aio22u", "--set", "node=48", "--duration", "0.3s"]
PLAIN = "(0) can0 123#01FE\n(0.02) can0 705#R1\n(0.03) can0 001ABCDE#\n(0.07) can0 124#0A\n"
SCREEN = ["can0  123   [2]  01 FE", "can0  705   [1]  remote request", "can0  001ABCDE   [0]", "can0  124   [1]  0A"]


def screen(stamps, lines=SCREEN):
    return "".join(f" ({stamp})  {line}\n" for stamp, line in zip(stamps, lines))


def trace(head, row, remote="RTR", data="Rx", request="Rx"):
    cells = [(0, data, "0123", 2, "01 FE"), (20, request, "0705", 1, remote), (30, data, "001ABCDE", 0, ""),
             (70, data, "0124", 1, "0A")]
    return head + "".join(row.format(n=n + 1, **dict(zip("otild", cell))) + "\r\n" for n, cell in enumerate(cells))


# Each holds the frames of PLAIN, and leaves out what stands beside it.
FORMS = {
    "-t a": (screen(f"1700000000.{us:06}" for us in (500000, 520000, 530000, 570000)), {}),
    "-t A": (screen(["2024-02-29 23:59:59.975000", "2024-02-29 23:59:59.995000", "2024-03-01 00:00:00.005000",
                     "2024-03-01 00:00:00.045000"]), {}),
    "-t z": (screen(["000.000000", "000.020000", "000.030000", "000.070000"]), {}),
    "-t d": (screen(["000.000000", "000.020000", "000.010000", "000.040000"]), {}),
    "-c, pasted": (screen([0, 0.02, 0.03, 0.07]).replace("can0  ", "\033[1m\033[31mcan0\033[0m\xa0"), {}),
    "-x -a -e -d": ("$ candump -tz -xaed can0\n"
                    " (000.000000)  can0  TX - -  123   [2]  01 FE   '..'\n"
                    " (000.010000)  can0  RX - -  20000004   [8]  00 04 00 00 00 00 00 00   ERRORFRAME\n"
                    "\tcontroller-problem{rx-error-warning}\n\terror-counter-tx-rx{{0}{96}}\n"
                    " (000.020000)  can0  RX - -  705   [1]  remote request\n"
                    "DROPCOUNT: dropped 3 CAN frames on 'can0' socket (total drops 3)\n"
                    " (000.025000)  can0  RX B -  123  [02]  01 FE\n"
                    " (000.030000)  can0  RX - -  001ABCDE   [0]     ''\n"
                    " (000.070000)  can0  RX - -  124   [1]  0A   '.'\n",
                    {"error_frames": 1, "fd_frames": 1, "dropped_frames": 3, "other_lines": 1}),
    "asc in German": ("date Mit Mär 6 09:00:00.000 2024\nbase hex  timestamps absolute\ninternal events logged\n"
                      "// version 9.0.0\nBegin Triggerblock Mit Mär 6 09:00:00.000 2024\n 0.000000 Start der Messung\n"
                      " 0.000000 1  123  Tx  d 2 01 FE  Length = 126000 BitCount = 66 ID = 291\n"
                      " 0.010000 1  Statistic: D 1 R 0 XD 0 XR 0 E 0 O 0 B 0.10%\n 0.019000 1  705  TxRq r 1\n"
                      " 0.020000 1  Guard  Tx  r 1  Length = 90000 BitCount = 48 ID = 1797\n"
                      " 0.025000 1  ErrorFrame\nEnd TriggerBlock\nBegin Triggerblock\n 0.030000 1  1ABCDEx  Rx  d 0\n"
                      " 0.040000 CANFD 1 Rx 186  1 0 1 1 10  60000 64 3000 0 0 0 0 0\n"
                      " 0.050000 1  187  Rx  d 10" + " 00" * 16 + "\n"
                      " 0.070000 CANFD 1 Rx 124 Level 0 0 1 1 0a  60000 64 200000 0 0 0 0 0\nEnd TriggerBlock\n",
                      {"error_frames": 1, "fd_frames": 2, "other_lines": 2}),
    "asc, dec and relative": ("base dec  timestamps relative\n 0.000 1 291 Rx d 2 1 254\n 0.015 CAN 2 Status:active\n"
                              " 0.005 1 1797 Rx r 1\n 0.010 1 1752286x Rx d 0\n 0.040 1 292 Rx d 1 10\n",
                              {"other_lines": 1}),
    "trc 1.0": (trace("; none\n", "{n}) {o} {i} {l} {d}") + "5) 80 FFFFFFFF 4 00 00 00 04 -- -- -- -- BUSLIGHT\n"
                "6) 90 0008 4 ERROR 00 19 08 08\n", {"error_frames": 1, "other_lines": 1}),
    "trc 1.1": (trace(";$FILEVERSION=1.1\n", "{n}) {o}.0 {t} {i} {l} {d}"), {}),
    "trc 1.2": (trace(";$FILEVERSION=1.2\n", "{n}) {o}.000 1 {t} {i} {l} {d}"), {}),
    "trc 1.3": (trace(";$FILEVERSION=1.3\n", "{n}) {o}.000 1 {t} {i} - {l} {d}"), {}),
    "trc 2.0": (trace(";$FILEVERSION=2.0\n;$COLUMNS=O,T,I,d,l,D\n", "{o} {t} {i} Rx {l} {d}", "", "DT", "RR") +
                "80 ER Rx 04 00 02 00 00\n81 ST Rx 00 00 00 08\n82 FD 0100 Rx 1 00\n",
                {"error_frames": 1, "fd_frames": 1, "other_lines": 1}),
    "trc 3.0": (trace(";$FILEVERSION=3.0\n;$COLUMNS=N,O,T,B,I,d,R,V,S,A,r,s,L,D\n",
                      "{n} {o} {t} 1 {i} Rx - - - - - - {l} {d}", "", "DT", "RR"), {}),
}
TWO_BUSES = "base hex\n 0.01 1 123 Rx d 1 01\n 0.03 2 123 Rx d 1 02\n 0.02 1 123 Rx d 1 01\n 0.04 2 123 Rx d 1 02\n"


class Logs(CommandTest):
    def replayed(self, name, *more):
        """The log of a run that replays a file, and the run's notes."""
        _, notes = self.command(0, [*NODE, "--replay", name, "--log", "out.log", "-o", "t.csv", *more])
        return (self.folder / "out.log").read_text(), notes

    def inspected(self, name, *more):
        return json.loads(self.command(0, ["inspect", name, "--json", *more])[0])

    def tool(self, words, text):
        return subprocess.run(words, input=text, capture_output=True, text=True, check=True).stdout

    def test_each_form_gives_the_same_frames_and_counts_the_rest(self):
        wanted, _ = self.replayed(self.write("plain", PLAIN))
        self.assertRegex(wanted, r"(?s)123#01FE.*\.0200\d\d\) can0 705#R1.*001ABCDE#\n.*\.0700\d\d\) can0 124#0A")
        for name, (text, left_out) in FORMS.items():
            with self.subTest(name):
                log, notes = self.replayed(self.write("in", text))
                self.assertEqual(log, wanted)
                self.assertEqual("left out" in notes, bool(left_out), notes)
                seen = self.inspected("in")
                self.assertEqual({key: count for key, count in seen["left_out"].items() if count}, left_out)
                self.assertEqual((seen["frames"], seen["duration_s"]), (4, 0.07))
                self.assertEqual([each["id"] for each in seen["identifiers"]], ["123", "124", "705", "001ABCDE"])

    def test_what_python_can_and_can_utils_write(self):
        pick = random.Random(1)
        frames = [can.Message(timestamp=1.7e9 + n / 500, is_extended_id=n % 3 == 0, channel="can0",
                              arbitration_id=pick.getrandbits(29 if n % 3 == 0 else 7) + (n % 3 > 0) * 0x100,
                              data=pick.randbytes(n % 9)) for n in range(100)]
        for name, writer in (("a.log", can.CanutilsLogWriter), ("a.asc", can.ASCWriter), ("a.trc", can.TRCWriter)):
            with writer(str(self.folder / name)) as file:
                for frame in frames:
                    file.on_message_received(frame)
        logged = (self.folder / "a.log").read_text()
        asc = self.tool(["log2asc", "can0"], logged)
        self.write("b.asc", asc)
        self.write("fd.asc", self.tool(["log2asc", "-f", "can0"], logged))
        self.write("long.txt", self.tool(["log2long"], logged))
        self.write("b.log", self.tool(["asc2log"], asc))
        for name in ("a.log", "a.asc", "a.trc", "b.asc", "fd.asc", "long.txt", "b.log"):
            with self.subTest(name):
                self.replayed(name)
                heard = list(can.CanutilsLogReader(self.folder / "out.log"))
                heard = [frame for frame in heard if frame.arbitration_id != 0x730]
                self.assertEqual(len(heard), len(frames))
                for got, sent in zip(heard, frames):
                    self.assertEqual((got.arbitration_id, got.is_extended_id, got.data),
                                     (sent.arbitration_id, sent.is_extended_id, sent.data))
                    self.assertAlmostEqual(got.timestamp - 2e8, sent.timestamp - 1.7e9 + 1e-4, delta=7e-5)

    def test_log2asc_keeps_the_times_of_our_log(self):
        log, _ = self.replayed(self.write("plain", PLAIN))
        asc = self.tool(["log2asc", "can0"], log)
        self.assertEqual(asc.count("base hex"), 1)
        ours = [float(t) for t in re.findall(r"\((\S+)\)", log)]
        theirs = [frame.timestamp for frame in can.ASCReader(self.folder / self.write("a.asc", asc))]
        self.assertEqual([round(t - ours[0], 6) for t in ours], theirs)

    def test_our_logs_old_and_new_keep_their_time_0(self):
        for second, start in (("0000000000", 0.25), ("0200000000", 0.25), ("0200000007", 7.25), ("1000000000", 0),
                              ("0315964800", 0)):
            seen = self.inspected(self.write("a.log", f"({second}.250000) can0 000#0130\n"))
            self.assertEqual(seen["identifiers"][0]["first_s"], start)
        log, _ = self.replayed(self.write("a.log", "(0200000000.250000) can0 123#\n"))
        self.assertRegex(log, r"\(0200000000\.2500\d\d\) can0 123#")

    def test_times_and_intervals_that_look_alike_are_told_of_and_can_be_settled(self):
        self.write("a", screen(["000.000000", "000.010000", "000.020000", "000.040000"]))
        self.assertRegex(self.inspected("a")["notes"][0], "taken for times.*--read stamps=intervals")
        seen = self.inspected("a", "--read", "stamps=intervals")
        self.assertEqual((seen["duration_s"], seen["notes"]), (0.07, []))
        self.write("a", screen(["000.000000"] + ["000.010000"] * 99, SCREEN * 25))
        self.assertEqual(self.inspected("a")["duration_s"], 0.99)
        self.write("a", FORMS["-t d"][0])
        self.assertIn("taken for intervals", self.inspected("a")["notes"][0])
        self.assertIn("a:3: time runs backwards", self.command(2, ["inspect", "a", "--read", "stamps=times"])[1])
        self.write("a", FORMS["-t z"][0] * 2)
        self.assertIn("a:5: time runs backwards", self.command(2, ["inspect", "a"])[1])

    def test_relative_stamps_that_only_rise_need_a_hint(self):
        lines = ["base hex timestamps relative\n"] + [f"0.{n}0 1 123 Rx d 0\n" for n in range(10)]
        self.assertIn("taken for intervals", self.inspected(self.write("a", "".join(lines[:5])))["notes"][0])
        self.assertIn("only rise", self.command(2, ["inspect", self.write("a", "".join(lines))])[1])
        for hint, duration in (("stamps=times", 0.9), ("stamps=intervals", 4.5)):
            self.assertEqual(self.inspected("a", "--read", hint)["duration_s"], duration)

    def test_buses_are_never_merged(self):
        self.write("two", TWO_BUSES)
        self.assertRegex(self.command(2, [*NODE, "--replay", "two"])[1], "two:3: .*both 1 and 2.*--read bus=2")
        self.assertIn("it has 1, 2", self.command(2, [*NODE, "--replay", "two", "--read", "bus=3"])[1])
        self.assertIn("bus=NAME", self.command(2, [*NODE, "--replay", "two", "--read", "channel=2"])[1])
        self.write("y.csv", "t,y\n" + "".join(f"{ms},2\n" for ms in range(0, 400, 10)))
        log, notes = self.replayed("two", "--read", "time_unit=ms bus=2", "--in", "in1=@y.csv")
        self.assertEqual(re.findall(r"123#(\w+)", log), ["02", "02"])
        self.assertIn("2 frames of other buses", notes)
        for bus, status in (("1", 1), ("2", 0)):
            _, notes = self.command(status, ["compare", "y.csv", "two", "--probe", "y=123:0:u8", "--delay", "0",
                                             "--rate", "100", "--read", f"bus={bus} time_unit=ms"])
            self.assertIn("2 frames of other buses", notes)
        self.assertEqual([(each["bus"], each["frames"]) for each in self.inspected("two")["identifiers"]],
                         [("1", 2), ("2", 2)])

    def test_a_pipe_is_recognised_however_it_is_cut_and_loses_nothing(self):
        self.write("y.csv", "t,y\n0,1\n1,1\n")
        compare = ["compare", "y.csv", "-", "--probe", "y=123:0:u8", "--delay", "0"]
        for words, text, wanted in ((["inspect", "-"], FORMS["asc in German"][0], "Frames    4 over 0.07 s"),
                                    (["inspect", "-"], "t," + "long " * 20 + "\n0,1\n1,2\n", "Samples   2"),
                                    (compare, FORMS["trc 2.0"][0], "1 error frame"),
                                    ([*NODE, "--replay", "-"], FORMS["-t d"][0], "intervals")):
            with self.subTest(wanted), self.start(words, stdin=subprocess.PIPE) as child:
                child.stdin.write(text[:7])
                child.stdin.flush()
                time.sleep(0.05)
                self.assertIn(wanted, "".join(child.communicate(text[7:])))
                self.assertEqual(child.returncode, 0)

    def test_a_recording_with_brackets_is_no_log(self):
        seen = self.inspected(self.write("a.log", "buffer 512 [12 bit]\nsize 100 [2] rows\nt,x\n0,1\n1,2\n"))
        self.assertEqual(seen["samples"], 2)

    def test_what_cannot_be_read_is_refused_with_its_cause(self):
        asc, trc = "base hex\n", ";$FILEVERSION=1.1\n"
        for text, cause in ((asc + "0.1 1 123 Rx d 2 01 0", ":2: the frame lacks"),
                            (asc + "0.1 1 123 Rx d 1 01 02", "more than its 1"),
                            (asc + "0.1 1 Speed Rx d 0", "export the log with numbers"),
                            (asc + "0.1 1 800 Rx d 0", "no identifier"), (asc + "-0.1 1 123 Rx d 0", "no time"),
                            (asc + "0.2 1 123 Rx d 0\n0.1 1 123 Rx d 0", ":3: time runs backwards"),
                            ("base oct timestamps absolute", "hex or dec"), (asc, "holds no frame"),
                            (trc + "1) 1.0 Rx 0800 0", "no identifier"), (trc + "1) 1.0 Rx 0100 2 00", "lacks"),
                            (";$FILEVERSION=4.0", "version 4.0"), (trc + ";$COLUMNS=N,O,D", "needs O, T, I"),
                            (";$FILEVERSION=2.1\n1 1.0 DT 1 0100 Rx - 0", "needs its $COLUMNS"),
                            ("(2024-13-01 00:00:00.0) can0 123#", "YYYY-MM-DD"),
                            ("(0) can0 123##100", "only frames of"),
                            ("LOGG\x10\0\0\0", "(BLF) is not read"), ("1,2\n" * 20, ":17: no frame so far")):
            with self.subTest(cause):
                self.assertIn(cause, self.command(2, [*NODE, "--replay", self.write("bad", text)])[1])

    def test_limits_hold_in_little_memory(self):
        limits = [] if SANITIZED else [(resource.RLIMIT_DATA, 32 << 20)]
        self.write("many", "".join(f"(1) can0 {n:08X}#\n" for n in range(5000)))
        self.assertIn("904 frames have others", self.command(0, ["inspect", "many"], limits=limits)[1])
        for text, cause in (("".join(f"(1) can{n} 123#\n" for n in range(65)), ":65: .*limit of 64"),
                            ("base hex\n" + "1" * (2 << 20), ":2: .*1 MiB")):
            self.assertRegex(self.command(2, ["inspect", self.write("big", text)], limits=limits)[1], cause)


if __name__ == "__main__":
    unittest.main()

"""What serve keeps of a run, and how it judges one that a python-can master has made."""
import csv
import json
import math
import re
import signal
import subprocess
import time
import unittest
import xml.etree.ElementTree as ElementTree

import can

from harness import CommandTest

PATIENCE_S = 60
NODE = "[model io]\ntype = aio22u\nnode = 48\n"
TANK = NODE + "[model tank]\ntype = tf\nden = 0.02 1\nx = io.out1\n"
LAG = NODE + "[model lag]\ntype = tf\nden = 0.1 1\nx = 0\n[at 0.1s]\nlag.x = 2\n"


class ServeReviewTest(CommandTest):
    def scenario(self, models, *expectations, run=""):
        return self.write("s.ini", f"[run]\n{run}\n{models}[expect]\n" + "\n".join(expectations) + "\n")

    def serve(self, *words):
        self.server = self.enterContext(self.start(["serve", *words], stdin=subprocess.DEVNULL))
        self.addCleanup(self.server.kill)
        address = self.server.stderr.readline().split()[-1]
        self.assertRegex(address, r"^127\.0\.0\.1:\d+$")
        return self.enterContext(can.Bus(interface="slcan", channel=f"socket://{address}", sleep_after_open=0))

    def receive(self, bus, identifier):
        while (message := bus.recv(PATIENCE_S)).arbitration_id != identifier:
            pass
        return bytes(message.data)

    def sdo(self, bus, request):
        bus.send(can.Message(arbitration_id=0x630, data=request.ljust(8, b"\0"), is_extended_id=False))
        self.assertNotEqual(self.receive(bus, 0x5B0)[0], 0x80)

    def hold(self, bus, volts):
        """Sets the first output, at 3,200 counts a volt, and waits for 0.4 s or more of the node's heartbeats."""
        bus.send(can.Message(arbitration_id=0, data=b"\x01\x30", is_extended_id=False))
        self.sdo(bus, b"\x2B\x11\x64\x01" + (3200 * volts).to_bytes(2, "little"))
        self.sdo(bus, b"\x2B\x17\x10\x00\x64")
        for _ in range(5):
            self.receive(bus, 0x730)

    def stop(self, status, number=signal.SIGTERM):
        self.server.send_signal(number)
        out, err = self.server.communicate(timeout=PATIENCE_S)
        self.assertEqual(self.server.returncode, status, out + err)
        return out, err

    def checks(self, status, *words):
        out, _ = self.command(status, ["serve", "s.ini", "--speed", "1000", "--json", *words])
        return json.loads(out)["checks"]

    def test_a_master_makes_it_pass_and_the_files_hold_what_it_did(self):
        self.scenario(TANK, "tank.y.final = 4 +- 0.02", "frames(000#0130).count = 1", "tank.y.overshoot < 1%")
        self.hold(self.serve("s.ini", "--speed", "5", "--probe", "io.out1", "-o", "t.csv", "--log", "bus.log"), 4)
        out, err = self.stop(0, signal.SIGINT)
        self.assertEqual(out, "")
        self.assertIn("3 passed, 0 failed, 0 not judged", err)
        header, *rows = csv.reader((self.folder / "t.csv").read_text().splitlines())
        self.assertEqual(header, ["t", "io.out1"])
        self.assertEqual([round(1000 * float(row[0])) for row in rows], list(range(len(rows))))
        self.assertAlmostEqual(float(rows[-1][1]), 4, delta=0.02)
        frames = re.findall(r"\S+#\S*", (self.folder / "bus.log").read_text())
        self.assertIn("730#00", frames)
        self.assertIn("630#2B11640100320000", frames)
        self.assertIn("5B0#6011640100000000", frames)

    def test_a_master_makes_it_fail_and_a_doubled_signal_loses_no_file(self):
        self.scenario(TANK, "tank.y.final = 4 +- 0.02", "frames(000#0130).count = 1", "tank.y at 900s = 0",
                      run="title = Fill <it>")
        self.hold(self.serve(str(self.folder / "s.ini"), "--speed", "5", "-o", "t.svg", "--junit", "r.xml"), 3)
        self.server.send_signal(signal.SIGTERM)
        time.sleep(0.015)
        out, _ = self.stop(1)
        self.assertRegex(out, r"^FAILED .*s\.ini:\d+: expected tank.y.final = 4 \+- 0.02; measured (3|2\.99)")
        self.assertEqual(len(ElementTree.parse(self.folder / "r.xml").findall(".//failure")), 1)
        text = "".join(ElementTree.parse(self.folder / "t.svg").getroot().itertext())
        self.assertIn("Fill <it> (1 expectation not judged)", text)
        self.assertNotIn("900s", text)
        self.assertNotIn(str(self.folder), text)

    def test_a_run_that_is_stopped_early_fails_only_by_what_it_has_seen(self):
        self.scenario(TANK, "tank.y.final = 4", "tank.y < 3.5", "tank.y at 900s = 0", run="duration = 1000s")
        for volts, words, status, counts in ((3, [], 0, "0 passed, 0 failed, 3 not"), (3, ["--strict"], 1, "3 failed"),
                                             (4, [], 1, "0 passed, 1 failed, 2 not")):
            self.hold(self.serve("s.ini", "--speed", "10", *words), volts)
            self.assertIn(counts, self.stop(status)[1])

    def test_a_window_cut_short_is_never_a_pass(self):
        lines = {".max < 1": "failed", ".max < 3": "skipped", ".max > 3": "skipped", ".min > 1": "failed",
                 ".min < -1": "skipped", ".swing < 1": "failed", ".swing > 3": "skipped", ".mean < 0": "skipped",
                 ".final = 0": "skipped", " > 1": "failed", " < 3": "skipped", ".rise < 1ms": "skipped"}
        self.scenario(LAG, *(f"lag.y{line} to 1001ms" for line in lines), "lag.y to 1s < 3", "lag.y at 1s < 3")
        self.assertEqual([check["verdict"] for check in self.checks(1, "--duration", "1s")],
                         [*lines.values(), "passed", "skipped"])
        self.assertEqual(self.checks(0, "--duration", "1s", "--no-expectations"), [])

    def test_steps_have_their_closed_forms(self):
        self.scenario(LAG, "lag.y.rise < 0.2s", "lag.y.settling < 0.4s", "lag.y.overshoot < 1%")
        rise, settling, overshoot = self.checks(1, "--duration", "2s")
        self.assertEqual((rise["verdict"], settling["verdict"], overshoot["measured"]), ("failed", "passed", 0))
        self.assertAlmostEqual(rise["measured"], 0.1 * math.log(9), delta=1e-4)
        self.assertAlmostEqual(settling["measured"], 0.1 * math.log(50), delta=1e-3)

    def test_the_twin_runs_alongside_and_stays_out_of_the_trace(self):
        mean = "[model f]\ntype = moving_average\nn = 8\nrounding = floor\nx = 7\n"  # rests at 0, its twin at 7
        self.scenario(NODE + mean, "f.y.max_error < 1", "f.y.final = 0", "gain(f.x, f.y) at 1Hz < 2",
                      run="probe = f.y, f.x")
        error, final, gain = self.checks(1, "--duration", "1s", "-o", "t.csv")
        self.assertEqual((error["verdict"], final["verdict"], gain["verdict"]), ("failed", "passed", "skipped"))
        self.assertAlmostEqual(error["measured"], 7, places=6)
        lines = (self.folder / "t.csv").read_text().splitlines()
        self.assertEqual((lines[0], lines[-1]), ("t,f.y,f.x", "0.999,0,7"))

    def test_bad_outputs_are_refused_before_serving(self):
        self.scenario(TANK)
        for words in ("-o no/t.csv", "-o t.doc", "--log no/bus.log", "--junit no/r.xml", "-o s.ini", "--probe nothing",
                      "-o t.csv --log t.csv", "-o - --log -", "--strict --no-expectations"):
            _, err = self.command(2, ["serve", "s.ini", "--duration", "1ms", *words.split()])
            self.assertNotIn("slcan on", err)
        self.assertEqual([path.name for path in self.folder.iterdir()], ["s.ini"])


if __name__ == "__main__":
    unittest.main()

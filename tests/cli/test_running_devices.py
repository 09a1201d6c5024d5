"""What a master's polls and writes do to a running device, against the manuals' formulas."""
import unittest

from harness import CommandTest

START = "[at 0.1s]\nsend = 000#0130\n"
RAMP = "in1 = ramp(1,2,4s)\n"


class RunningDevices(CommandTest):
    def last_row(self, duration, probes, device, *options):
        self.write("a.ini", f"[run]\nduration = {duration}\nprobe = {probes}\n[model d]\ntype = {device}")
        out, _ = self.command(0, ["run", "a.ini", *options])
        return [float(cell) for cell in out.splitlines()[-1].split(",")[1:]]

    def test_polling_by_sdo_leaves_the_pdo_alone(self):
        """The input rises by 0.975 V after the start. Each delta is 0.1 V, so nine frames follow the first."""
        poll = "[at 0.15s]\nsend = 630#4001640100000000 every 100ms until 4s\n"
        for device in ("aio22u\n6426.1 = 40", "canai8\n6421.1 = 2\n6426.1 = 320",
                       "ai08dp\n6423 = 1\n6421.1 = 4\n6426.1 = 328\n1801.2 = 255"):
            with self.subTest(device):
                text = f"{device}\nnode = 48\n{RAMP}{START}{poll}"
                self.assertEqual(self.last_row("4s", "frames(2B0) frames(5B0)", text), [10, 39])

    def test_the_rm_200_sends_each_change_whether_polled_or_not(self):
        text = f"rm221\nslot.1 = rm221-1\nnode = 48\n{RAMP}{START}"
        poll = "[at 0.15s]\nsend = 630#4001640100000000 every 10ms until 4s\n"
        alone, = self.last_row("4s", "frames(2B0)", text)
        self.assertGreaterEqual(alone, 38)
        self.assertEqual(self.last_row("4s", "frames(2B0)", text + poll), [alone])

    def test_an_sdo_still_clears_the_interrupt_source(self):
        text = "ai08dp\nnode = 48\n6423 = 1\n6421.1 = 4\n6421.2 = 0\nin1 = 1\n"
        read = "[at 0.1s]\nsend = 630#4022640100000000\n"
        self.assertEqual(self.last_row("0.2s", "d.6422.1", text)[0] % 4, 1)
        self.assertEqual(self.last_row("0.2s", "d.6422.1", text + read), [0])

    def test_the_aio22_sends_no_inputs_while_6423h_is_0_unless_asked(self):
        text = f"aio22u\nnode = 48\n6423 = 0\n{RAMP}{START}[at 0.3s]\nsend = 000#8030\n[at 0.4s]\nsend = 000#0130\n"
        self.assertEqual(self.last_row("1s", "frames(2B0#xxxxxxxx)", text), [0])
        self.assertEqual(self.last_row("1s", "frames(2B0#xxxxxxxx)", text + "[at 0.5s]\nsend = 2B0#R\n"), [1])

    def test_the_aio22s_present_factors_multiply_the_whole_sum(self):
        """K_PM*(e + T_S/T_N*sum(e)) of 6.4.8.2 after the fifth step, with an error of 3200. So too in the twin."""
        text = "aio22u\n4701.1 = 1\n4703.1 = 100\n6411.1 = 3200\n4600.1 = 1\nin1 = 0\n"
        for changes, y in {"[at 35ms]\nd.4702.1 = 2000": 2 * (3200 + 5 * 320),
                           "[at 35ms]\nd.4703.1 = 50": 3200 + 5 * 640,
                           "[at 35ms]\nd.4705.1 = 20": 3200 + 5 * 640,
                           "[at 35ms]\nd.4703.1 = 0": 3200,
                           "[at 35ms]\nd.4702.1 = 0": 0,
                           "[at 15ms]\nd.4702.1 = 0\n[at 35ms]\nd.4702.1 = 1000": 3200 + 5 * 320}.items():
            with self.subTest(changes):
                fixed, twin, _ = self.last_row("45ms", "d.4709.1", f"{text}{changes}\n", "--reference")
                self.assertEqual(fixed, y)
                self.assertAlmostEqual(twin, y, delta=0.001)

    def test_the_rm_221_reads_its_range_ends_within_half_a_step_and_without_failure(self):
        for name, end, step in (("0-20mA", 0, 5.1), ("0-20mA", 20, 5.1), ("4-20mA", 4, 4.1), ("4-20mA", 20, 4.1)):
            value, failed = self.last_row("0.3s", "d.input.1 d.failed_inputs",
                                          f"rm221\nrange.1 = {name}\nin1 = {end}\n")
            self.assertAlmostEqual(value, 1000 * end, delta=step / 2)
            self.assertEqual(failed, 0)


if __name__ == "__main__":
    unittest.main()

"""The objects 1000h to 1FFFh in probes, expectations and listings. The values are CiA 301's and the manuals'."""
import json
import unittest

from harness import CommandTest

SCENARIO = """[run]
duration = 0.3s
probe = d.1017
[expect]
d.1017.max to 0.1s = 50
d.heartbeat_time.final = {}
d.1001.final = 5
d.1003.1.final = 0x3100
[model d]
type = aio22u
{}
[at 0.15s]
send = 630#2B171000C8000000
d.supply = 12
"""


class CommunicationObjects(CommandTest):
    def last_row(self, words, *probes):
        probes = [word for name in probes for word in ("--probe", name)]
        out, _ = self.command(0, ["run", *words.split(), *probes, "--duration", "20ms"])
        return [float(cell) for cell in out.splitlines()[-1].split(",")[1:]]

    def test_a_probe_reads_what_an_sdo_would(self):
        self.assertEqual(self.last_row("aio22u --set node=49 --set 1017=100 --set 4701.1=1",
                                       "1017", "heartbeat_time", "1000", "1200.1", "1014", "tpdo2.id", "1A01.0",
                                       "1200.0"),
                         [100, 100, 0xC0191, 0x631, 0x400000B1, 0x2B1, 4, 2])

    def test_the_twin_has_its_own(self):
        self.assertEqual(self.last_row("aio22u --set node=5 --set 1017=7 --reference", "1017"), [7, 7, 0])

    def test_a_setting_of_lss_goes_by_name(self):
        self.assertEqual(self.last_row("ax022401 --set node=9", "lss.node"), [9])

    def test_every_listed_number_can_be_probed(self):
        for device in "aio22i", "ax022401", "ai08dp", "canai8", "rm221", "rm200":
            listed = json.loads(self.command(0, ["list", device, "--json"])[0])["communication_objects"]
            names = [each["name"] for each in listed if each["default"] is not None]
            values = dict(zip(names, self.last_row(f"{device} --set node=3 --set 1017=40", *names)))
            self.assertEqual((len(values), values["heartbeat_time"]), (len(names), 40))

    def test_expectations_follow_writes_and_errors(self):
        self.command(0, ["verify", self.write("a.ini", SCENARIO.format(200, "node = 48\n1017 = 50"))])
        self.command(1, ["verify", self.write("a.ini", SCENARIO.format(50, "node = 48\n1017 = 50"))])

    def test_the_node_may_come_after_the_file(self):
        self.write("a.ini", SCENARIO.format(200, ""))
        self.assertEqual(self.last_row("a.ini --set d.node=48 --set d.1017=9"), [9])
        self.assertIn("set node", self.command(2, ["run", "a.ini"])[1])

    def test_refusals_name_the_cause(self):
        for words, cause in {"--probe 1017": "no node number; set node",
                             "--set node=5 --probe 1008": "is not a number",
                             "--set node=5 --probe 1018": "there is no object 1018h",
                             "--set node=5 --probe 1801.9": "no such sub-index",
                             "--set node=5 --probe 1801": "needs a sub-index",
                             "--set node=5 --probe 6401.3": "no such sub-index",
                             "--set node=5 --in 1017=sine(1,1)": "is a communication object"}.items():
            self.assertIn(cause, self.command(2, ["run", "aio22u", *words.split(), "--duration", "1ms"])[1])

    def test_they_are_listed(self):
        self.assertRegex(self.command(0, ["list", "aio22u"])[0],
                         r"heartbeat_time +1017 +UNSIGNED16 +rw +0\.\.65535 +0 +ms\n.*1200\.1 .* 1536\+node")
        listed = json.loads(self.command(0, ["list", "aio22u", "--json"])[0])["communication_objects"]
        self.assertEqual([(each["index"], each["sub"], each["default"], each["plus_node"])
                          for each in listed if each["name"] in ("guard_time", "tpdo2.id.1")],
                         [(0x100C, 0, 0, False), (0x1801, 1, 0x280, True)])
        self.assertEqual(json.loads(self.command(0, ["list", "biquad", "--json"])[0])["communication_objects"], [])


if __name__ == "__main__":
    unittest.main()

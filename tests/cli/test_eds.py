"""An exported description is read as masters read one: by a strict INI parser, and with Python's own numbers."""
import ast
import configparser
import json
import re
import struct
import unittest

from harness import CommandTest

DEVICES = ["aio22u", "aio22i", "ax022401", "ai08dp", "canai8", "rm221", "rm224-1", "rm231",
           "rm200 --set slot.1=0x04 --set slot.2=0x45 --set slot.3=0x01"]
FORMATS = {1: "?", 2: "b", 3: "h", 4: "i", 5: "B", 6: "H", 7: "I", 8: "f"}
REAL, STRING, OCTETS = 8, 9, 10


def parse(text):
    eds = configparser.RawConfigParser(inline_comment_prefixes=(";",))
    eds.optionxform = str
    eds.read_string(text)
    return eds


def encode(section, key, node):
    kind, text = int(section["DataType"], 0), section[key]
    if kind in (STRING, OCTETS):
        return text.encode("ascii") if kind == STRING else bytes.fromhex(text)
    number = float(text) if kind == REAL else int(text.removeprefix("$NODEID+"), 0) + node * ("$NODEID" in text)
    return struct.pack("<" + FORMATS[kind], number)


def variables(eds):
    for name in eds.sections():
        match = re.fullmatch(r"([0-9A-F]{4})(?:sub([0-9A-F]+))?", name)
        if match and "DataType" in eds[name]:
            yield int(match[1], 16), int(match[2] or "0", 16), eds[name]


def joined_names(eds):
    """As the canopen package joins them: OBJECT.MEMBER, or a variable's own name."""
    for index, sub, section in variables(eds):
        owner = eds[f"{index:04X}"]
        parts = [owner["ParameterName"]] + [section["ParameterName"]] * ("SubNumber" in owner)
        yield parts, (index, sub)


class Descriptions(CommandTest):
    def export(self, words):
        return parse(self.command(0, ["export", *words.split()])[0])

    def test_each_is_complete_in_itself(self):
        for device in DEVICES:
            with self.subTest(device):
                eds = self.export(device)
                lists = [eds[kind + "Objects"] for kind in ("Mandatory", "Optional", "Manufacturer")]
                listed = [each[str(n + 1)][2:] for each in lists for n in range(int(each["SupportedObjects"]))]
                self.assertEqual(listed, [name for name in eds.sections() if len(name) == 4])
                names = [eds[index]["ParameterName"] for index in listed]
                self.assertEqual([name for name in names if names.count(name) > 1], [])
                for index in listed:
                    subs = [name for name in eds.sections() if name.startswith(index + "sub")]
                    self.assertEqual(len(subs), int(eds[index].get("SubNumber", "0")))
                for _, _, section in variables(eds):
                    self.assertIn(section["AccessType"], ("ro", "wo", "rw", "rww", "const"))
                    self.assertEqual(section["AccessType"] == "rww",
                                     section["AccessType"].startswith("rw") and section["PDOMapping"] == "1")
                    for key in {"DefaultValue", "LowLimit", "HighLimit"} & set(section):
                        encode(section, key, 127)

    def test_defaults_are_what_sdo_reads_from_another_node(self):
        """Before its first tick a device has measured nothing, so measurements are left aside."""
        for device in DEVICES:
            with self.subTest(device):
                asked = {(index, sub): encode(section, "DefaultValue", 9)
                         for index, sub, section in variables(self.export(device))
                         if int(section["DataType"], 0) < STRING and "DefaultValue" in section
                         and (section["AccessType"] != "ro" or 0x1003 < index < 0x2000)}
                self.write("ask.log", "".join(f"({n / 2000:.6f}) can0 609#40{struct.pack('<HB', *key).hex()}00000000\n"
                                              for n, key in enumerate(asked)))
                self.command(0, ["run", *device.split(), "--set", "node=9", "--replay", "ask.log", "--log", "bus.log",
                                 "--duration", f"{len(asked) // 2 + 300}ms", "-o", "trace.csv"])
                replies = map(bytes.fromhex, re.findall(r" 589#(\w+)", (self.folder / "bus.log").read_text()))
                read = {struct.unpack("<HB", data[1:4]): data[4:8 - (data[0] >> 2 & 3)] for data in replies}
                self.assertEqual(read, asked)

    def test_a_dcf_has_the_settings_beside_the_defaults(self):
        _, notes = self.command(0, "export aio22u --node 5 --set pid.enable.1=1 --set pid.kpm.1=-250 --set update=3 "
                                   "-o io.dcf".split())
        self.assertIn("does not name them: update.", notes)
        dcf = parse((self.folder / "io.dcf").read_text())
        self.assertEqual(dcf["DeviceComissioning"]["NodeID"], "5")
        self.assertEqual(dcf["1801sub1"]["DefaultValue"], "$NODEID+0x280")
        self.assertEqual([dcf["1A01sub0"][key] for key in ("DefaultValue", "ParameterValue")], ["2", "4"])
        self.assertNotIn("5F02", dcf)
        shown = json.loads(self.command(0, "inspect io.dcf --json".split())[0])
        self.assertEqual([each["value"] for each in shown["objects"] if each["name"] == "pid.kpm.1"], ["-250"])
        self.assertRegex(self.command(0, ["inspect", "io.dcf"])[0], r"2420\.01 +filter\.1 +UNSIGNED8 +rw +0 +0\n")

    def test_a_dcf_acts_as_its_settings_do(self):
        (self.folder / "in").mkdir()
        self.write("in/io.dcf", "[1017]\nParameterValue=5\n[2420sub1]\nParameterValue=3\n[2001]\nParameterValue=1\n")
        self.write("in/a.ini", "[model io]\ntype = aio22u\ndcf = io.dcf\n")
        run = "--in in1=step(0,5,10ms) --probe input.1 --duration 0.1s".split()
        wanted = self.command(0, ["run", "aio22u", "--set", "filter.1=3", *run])[0]
        self.assertNotEqual(wanted, self.command(0, ["run", "aio22u", *run])[0])
        for subject in ("aio22u --dcf in/io.dcf", "in/a.ini"):
            trace, notes = self.command(0, ["run", *subject.split(), *run])
            self.assertEqual(trace, wanted)
            self.assertIn("io.dcf:6: aio22u has no object 2001h.00", notes)
        compare = "compare aio22u aio22u --set a.dcf=in/io.dcf".split() + run
        self.command(1, compare)
        self.command(0, compare + ["--set", "b.filter.1=3"])

    def test_a_name_that_is_split_at_its_first_dot_finds_one_entry(self):
        for device in DEVICES:
            for dialect in ("plain", "canopen"):
                with self.subTest(device=device, dialect=dialect):
                    names = [parts for parts, _ in joined_names(self.export(f"{device} --dialect {dialect}"))]
                    self.assertEqual(len({".".join(parts) for parts in names}), len(names))
                    undotted = sum(names if dialect == "canopen" else (parts[:-1] for parts in names), [])
                    self.assertEqual([name for name in undotted if "." in name], [])

    def test_names_are_those_of_the_settings(self):
        own = [section["ParameterName"] for _, _, section in variables(self.export("ax022401"))]
        own = [name for name in own if name != "Highest sub-index supported"]
        self.assertEqual(len(set(own)), len(own))
        self.assertLessEqual({"ao.frequency.1", "logic1.a1.5", "table1.source"}, set(own))
        self.assertEqual(self.export("ax022401 --set ao.frequency.1=2000")["2380sub1"]["DefaultValue"], "2000")
        short = {".".join(parts): key for parts, key in joined_names(self.export("aio22u --dialect canopen"))}
        self.assertEqual([short[name] for name in ("filter.1", "pid_kpm.2", "tpdo2.inhibit", "store.3", "events")],
                         [(0x2420, 1), (0x4702, 2), (0x1801, 3), (0x1010, 3), (0x6423, 0)])

    def test_lely_gets_the_same_values_in_its_own_spelling(self):
        """It reads a real as a whole number that holds the bits, and a string as a literal."""
        for device in DEVICES:
            with self.subTest(device):
                plain, lely = self.export(device), self.export(device + " --dialect lely")
                self.assertEqual(lely["MandatoryObjects"]["SupportedObjects"], "3")
                self.assertIn("1018sub1", lely)
                self.assertEqual({lely[name]["DataType"] for name in lely if name.endswith("sub0")}, {"0x0005"})
                for section in (each for index, _, each in variables(plain) if index != 0x1004):
                    kind, other = int(section["DataType"], 0), lely[section.name]
                    for key in {"DefaultValue", "LowLimit", "HighLimit"} & set(section):
                        if kind == REAL:
                            self.assertEqual(struct.pack("<I", int(other[key], 0)), encode(section, key, 0))
                        else:
                            self.assertEqual(ast.literal_eval(other[key]).strip() if kind == STRING else other[key],
                                             section[key])

    def test_a_dialect_tells_where_it_differs_from_the_device(self):
        _, notes = self.command(0, "export aio22u --dialect lely -o io.dcf".split())
        dcf = parse((self.folder / "io.dcf").read_text())
        comments = [dcf["Comments"][f"Line{n + 1}"] for n in range(int(dcf["Comments"]["Lines"]))]
        self.assertEqual(notes.splitlines(), ["sigchain: note: " + line for line in comments])
        self.assertRegex(notes, "1004h is left out.*\n.*has no 1018h")
        # A master asks the device for each part of the identity that is not 0.
        identity = [dcf["DeviceInfo"][key] for key in ("VendorNumber", "ProductNumber", "RevisionNumber")]
        self.assertEqual({int(text, 0) for text in identity + [dcf["1018sub1"]["DefaultValue"]]}, {0})
        self.assertNotIn("LSS_SerialNumber", dcf["DeviceComissioning"])
        self.assertEqual([name in self.export("aio22u") for name in ("1004", "1018", "Comments")], [True, False, False])
        self.assertEqual(self.command(0, "export ax022401 --dialect lely".split())[1], "")

    def test_what_cannot_be_described_is_refused(self):
        self.write("two.ini", "[model a]\ntype = aio22u\nnode = 1\n[model b]\ntype = ai08dp\nnode = 2\n")
        self.assertEqual(self.export("two.ini --node 2")["DeviceInfo"]["OrderCode"], "ai08dp")
        for words, cause in (("lowpass2", "is no CANopen device"), ("aio22u -o a.txt", "ends with .eds or .dcf"),
                             ("two.ini", "choose one by its node number"), ("aio22u --node 128", "--node"),
                             ("aio22u --dialect lelly", 'did you mean "lely"'),
                             ("lowpass2 --dialect lely -o a.c", "--dialect is for the description of a device")):
            self.assertIn(cause, self.command(2, ["export", *words.split()])[1])


if __name__ == "__main__":
    unittest.main()

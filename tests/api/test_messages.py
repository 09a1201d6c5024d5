"""The library names its own options, and only the command names flags. sim/1_base/wording.h has the rule."""

import re
import sys
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
FLAGS = set(re.findall(r" (--[a-z-]+)", (ROOT / "tests/api/command.txt").read_text()))
SUPPLIED = dict(re.findall(r'{"(`.+?`)", "(.+?)"}', (ROOT / "cli/flags.c").read_text()))
# These write a command line for the user to run, which is no message.
COMMAND_LINES = {"sim/7_analyses/design/forms.c", "plots/report/costs.c"}

STRING = r'"(?:\\.|[^"\\\n])*"'
TOKEN = re.compile(rf"/\*.*?\*/|'(?:\\.|[^'\\])+'|{STRING}", re.DOTALL)
FORMAT = re.compile(r"\b(?:(?:SGC_FAIL\w*|SGC_UNDECIDE|sgc_error_\w+|sgc_note|sgc_path_note)\(|sgc_array_reject\(\w+,)"
                    rf"[^,;]+,(?:\s*{STRING})+")
NAME = re.compile(r"`[\w.]+`")


def strings(source):
    return " ".join(token for token in TOKEN.findall(source) if token.startswith('"'))


def faults(source):
    flags = [flag for flag in re.findall(r"""(?<=[ "'(])--[a-z-]+(?![a-z=-])""", strings(source)) if flag in FLAGS]
    return ([f"names {flag}" for flag in flags]
            + [f"{name} has no flag in cli/flags.c" for name in NAME.findall(strings(source)) if name not in SUPPLIED]
            + [f"{name} is outside a format" for name in NAME.findall(strings(FORMAT.sub("", source)))])


class Messages(unittest.TestCase):
    sources = {str(file.relative_to(ROOT)): file.read_text()
               for part in ("sim", "plots") for file in (ROOT / part).rglob("*.[ch]")}

    def test_the_library_names_no_flag(self):
        self.assertEqual([f"{name}: {fault}" for name, source in self.sources.items() if name not in COMMAND_LINES
                          for fault in faults(source)], [])

    def test_each_supplied_flag_exists_and_is_used(self):
        used = {name for source in self.sources.values() for name in NAME.findall(strings(source))}
        self.assertEqual(set(SUPPLIED) - used, set())
        self.assertEqual({flag for flag in SUPPLIED.values() if flag.startswith("--")} - FLAGS, set())

    def test_each_kind_of_fault_is_found(self):
        self.assertEqual(faults('/* --rate */ SGC_FAIL(error, "give a " "`rate`", --rate);'), [])
        self.assertEqual(faults('SGC_FAIL(error, "give --rate");'), ["names --rate"])
        self.assertEqual(faults('SGC_FAIL(error, "give `pace`");'), ["`pace` has no flag in cli/flags.c"])
        self.assertEqual(faults('SGC_FAIL(error, "give %s", "`rate`");'), ["`rate` is outside a format"])


if __name__ == "__main__":
    unittest.main(argv=sys.argv[:1])

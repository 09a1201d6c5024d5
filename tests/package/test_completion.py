"""The completion, in an interactive bash: keys go to a terminal, and the line that results is read back."""
import json
import os
import pty
import select
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

PROGRAM = os.path.abspath(sys.argv.pop(1))
COMPLETION = Path(__file__).resolve().parents[2] / "packaging/completion.bash"
START = f"""source /usr/share/bash-completion/bash_completion
source '{COMPLETION}'
bind -x '"\\C-t": printf "<<<%s>>>" "$READLINE_LINE"; READLINE_LINE='
unset HISTFILE
PS1="ready: "
"""
TAB, ALL = "\t", "\x1b*"


class Completion(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.folder = Path(cls.enterClassContext(tempfile.TemporaryDirectory()))
        for name in "my loop.ini", "notes.txt", "step.vec", "front.cir":
            (cls.folder / name).touch()
        (cls.folder / "vectors").mkdir()
        (cls.folder / ".start").write_text(START)
        (cls.folder / ".compiler").write_text("#!/bin/sh\ntouch ~/.compiled\nexit 1\n")
        (cls.folder / ".compiler").chmod(0o755)
        (cls.folder / "filter.c").touch()
        (cls.folder / "filter.cpp").touch()
        cls.terminal, inner = pty.openpty()
        environment = {"PATH": f"{os.path.dirname(PROGRAM)}:{os.environ['PATH']}", "HOME": str(cls.folder),
                       "TERM": "dumb", "INPUTRC": "/dev/null", "CC": str(cls.folder / ".compiler")}
        shell = subprocess.Popen(["bash", "--rcfile", ".start", "-i"], stdin=inner, stdout=inner, stderr=inner,
                                 cwd=cls.folder, env=environment, start_new_session=True)
        os.close(inner)
        cls.addClassCleanup(os.close, cls.terminal)
        cls.addClassCleanup(shell.wait)
        cls.addClassCleanup(shell.kill)
        cls.read_until(b"ready: ")

    @classmethod
    def read_until(cls, end):
        seen = b""
        while end not in seen:
            if not select.select([cls.terminal], [], [], 120)[0]:
                raise AssertionError(f"bash fell silent after {seen}")
            seen += os.read(cls.terminal, 65536)
        return seen.decode()

    def line_after(self, keys):
        os.write(self.terminal, f"sigchain {keys}\x14".encode())
        seen = self.read_until(b">>>")
        self.assertNotRegex(seen, "bash: |awk: |sed: |sigchain: ")
        return seen[seen.index("<<<sigchain ") + len("<<<sigchain "):seen.index(">>>")]

    def expect(self, cases):
        for typed, completed in cases.items():
            with self.subTest(typed):
                self.assertEqual(self.line_after(typed + TAB), completed)

    def offered(self, typed):
        return set(self.line_after(f"{typed} {ALL}")[len(typed):].split())

    def test_verbs_and_options(self):
        self.expect({"ver": "verify ", "--v": "--version ", "verify --ju": "verify --junit ",
                     "design pi": "design pid ", "design ii": "design iir3 ", "design so": "design sos ",
                     "design sos --family ell": "design sos --family elliptic ",
                     "design fir --window kai": "design fir --window kaiser ",
                     "design cic --set wid": "design cic --set width=",
                     "design pid --plant i": "design pid --plant integrating ",
                     "design pid --controller pid_p": "design pid --controller pid_percent ",
                     "design pid --lam": "design pid --lambda ", "design iir3 --lam": "design iir3 --lam",
                     "verify --json --no-": "verify --json --no-reference "})

    def test_values_of_options(self):
        self.expect({"verify --target av": "verify --target avr ", "verify --target=rv": "verify --target=rv32 ",
                     "bench --optimise s": "bench --optimise s ",
                     "design iir3 --format sc": "design iir3 --format scipy ",
                     "run iir3 --duration no": "run iir3 --duration no"})
        self.assertEqual(self.offered("bench --target"),
                         {"cortex-m0", "cortex-m3", "cortex-m4", "cortex-m4f", "rv32", "avr", "host"})

    def test_every_model_is_offered(self):
        models = json.loads(subprocess.check_output([PROGRAM, "list", "--json"]))["models"]
        self.assertEqual({name.rstrip("/") for name in self.offered("list")},
                         {model["name"] for model in models} | {"filter.c", "filter.cpp", "vectors"})

    def test_every_setting_and_writable_object_is_offered(self):
        for name in "lowpass2", "pid_standard", "aio22u", "ax022401":
            model = json.loads(subprocess.check_output([PROGRAM, "list", name, "--json"]))
            keys = model["settings"] + [each for each in model["objects"] if each["access"] != "ro"]
            self.assertEqual(self.offered(f"run {name} --set"), {key["name"] + "=" for key in keys})

    def test_settings_and_ports(self):
        self.expect({"run iir3 --set rou": "run iir3 --set rounding=",
                     "run iir3 --set=rou": "run iir3 --set=rounding=",
                     "run iir3 --set rounding=ca": "run iir3 --set rounding=carry ",
                     "run --set n=4 moving_average --set rou": "run --set n=4 moving_average --set rounding=",
                     "run circuit --set file=fr": "run circuit --set file=front.cir ",
                     "run lowpass2 --in ": "run lowpass2 --in x=", "run aio22u --probe out": "run aio22u --probe out",
                     "bode aio22u --to out2": "bode aio22u --to out2 "})

    def test_files(self):
        self.expect({"run my": "run my\\ loop.ini ", "run my\\ l": "run my\\ loop.ini ", "run not": "run not",
                     "verify st": "verify step.vec ", "verify vec": "verify vectors/",
                     "verify --junit not": "verify --junit notes.txt ", "compare iir3 not": "compare iir3 notes.txt "})

    def test_a_users_code_is_not_compiled_for_its_settings(self):
        self.expect({"run filter.c --set ": "run filter.c --set "})
        self.assertFalse((self.folder / ".compiled").exists())

    def test_nothing_is_offered_after_a_mistake(self):
        self.expect({"nonsense --": "nonsense --", "run nonsense --set ": "run nonsense --set "})


unittest.main()

"""The logic of scripts/mutate, on a toy whose mutants can be judged by eye."""
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[2] / "scripts"))
from mutation import equivalents, report  # noqa: E402
from mutation.checks import Check, Outcome, Symptom, Verdict, first_failure, in_order  # noqa: E402
from mutation.groups import GROUPS, Group, matching  # noqa: E402
from mutation.operators import mutants_of  # noqa: E402
from mutation.schema import FIRMWARE, compile_runtime, compile_schema  # noqa: E402
from mutation.source import Source  # noqa: E402

TOY = """#define MOST 9

int limited(int x)
{
    int low = 0; /* x + 1 */
    return x > MOST ? MOST : x + low;
}

int bits(unsigned x)
{
    int count = 0;
    while (x != 0) {
        x >>= 1;
        count++;
    }
    return count;
}
"""
DRIVER = """#include <stdio.h>
int limited(int), bits(unsigned);
int main(int argc, char **argv)
{
    puts("ran");
    return argv[1][0] == 'v' ? limited(3) != 3 || bits(5) != 3 : argv[1][0] == 't' ? limited(10) != 9 : 1;
}
"""
FUNCTIONS = [("toy.c", "limited"), ("toy.c", "bits")]


def mutants(text=TOY):
    return list(mutants_of(Source("toy.c", text)))


def mutant(part):
    found, = (each for each in mutants() if part in each.key)
    return found


class Faults(unittest.TestCase):
    def test_a_rounded_shift_gets_each_kind_of_fault(self):
        text = "int f(int x, int n)\n{\n    return (x + 8) >> n;\n}\n"
        self.assertCountEqual((" ".join(each.applied(text).splitlines()[2].split()[1:]) for each in mutants(text)),
                              ["(x - 8) >> n;", "(x ) >> n;", "(x + 9) >> n;", "(x + 7) >> n;", "(x + 8) << n;",
                               "(x + 8) >> (n + 1);", "(x + 8) >> (n - 1);"])

    def test_keys_are_distinct_and_outlive_a_move_of_their_line(self):
        keys = [each.key for each in mutants()]
        self.assertEqual(len(set(keys)), len(keys))
        self.assertEqual([each.key for each in mutants("/* a < b */\n\n" + TOY)], keys)

    def test_a_macro_that_writes_a_table_and_a_constant_that_no_function_uses_are_left_alone(self):
        tables = "#define ROW(a) {a + 1, \\\n    2}\nenum { UNUSED = 3 };\nint rows[][2] = {ROW(UNUSED)};\n"
        self.assertEqual([each.key for each in mutants(tables + TOY)], [each.key for each in mutants()])

    def test_floating_point_code_gets_its_own_faults_and_none_in_its_housekeeping(self):
        text = """double f(double x)
{
    double *room = malloc(2 * 8);
    if (!room)
        return 0;
    free(room);
    return fmax(x * 1e-9, 0.5);
}
"""
        found = Group("toy", "", "", firmware=False).mutants(Source("toy.c", text))
        self.assertCountEqual((each.applied(text).splitlines()[6].strip() for each in found),
                              ["return fmin(x * 1e-9, 0.5);", "return fmax(x + 1e-9, 0.5);",
                               "return fmax(x / 1e-9, 0.5);", "return fmax(x * (2 * 1e-9), 0.5);"])


class Sampling(unittest.TestCase):
    group = Group("toy", "", "", one_in=3)

    def sample(self, seed, text=TOY):
        return [each.key for each in mutants(text) if self.group.samples(each, seed)]

    def test_the_seeds_share_the_mutants_out(self):
        samples = [self.sample(seed) for seed in range(3)]
        self.assertTrue(all(samples))
        self.assertCountEqual(sum(samples, []), [each.key for each in mutants()])

    def test_other_code_moves_no_mutant_into_a_sample_or_out_of_it(self):
        longer = "int twice(int x)\n{\n    return 2 * x + 1;\n}\n\n" + TOY
        self.assertEqual([key for key in self.sample(0, longer) if " twice:" not in key], self.sample(0))

    def test_every_pattern_of_a_group_finds_a_file_and_no_two_files_share_a_name(self):
        for group in GROUPS:
            for pattern in f"{group.files} {group.suites} {group.vectors} {group.scenarios}".split():
                self.assertTrue(matching(pattern.removeprefix("!")), pattern)
        names = [name for group in GROUPS for name in group.paths()]
        self.assertEqual(len(set(names)), sum(len(matching(group.files)) for group in GROUPS))


class Judging(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        folder = Path(cls.enterClassContext(tempfile.TemporaryDirectory()))
        cls.numbered, cls.program = dict(enumerate(mutants(), 1)), folder / "toy"
        cls.refused = compile_schema(Source("toy.c", TOY), cls.numbered, FUNCTIONS, folder, FIRMWARE)
        compile_runtime(FUNCTIONS, folder)
        subprocess.run(["gcc", *folder.glob("*.o"), "-o", cls.program, "-xc", "-"], input=DRIVER, text=True, check=True)

    def check(self, name, verdict=Verdict.TESTS, success="ran"):
        check = Check(name, verdict, [self.program, name], {}, success)
        check.measure(FUNCTIONS)
        return check

    def test_each_mutant_gets_its_verdict(self):
        checks = in_order([self.check("test"), self.check("vector", Verdict.VECTORS)])
        numbers = {each: number for number, each in self.numbered.items()}
        for part, outcome in {"x [[> => <]] MOST": Outcome(Verdict.VECTORS, Symptom.WRONG, "vector"),
                              "MOST [[9 => 10]]": Outcome(Verdict.TESTS, Symptom.WRONG, "test"),
                              "[[> => >=]]": Outcome(Verdict.SURVIVED),
                              "[[x >>= 1 => ]]": Outcome(Verdict.VECTORS, Symptom.ENDLESS, "vector")}.items():
            self.assertEqual(first_failure(checks, numbers[mutant(part)], mutant(part)), outcome, part)

    def test_a_mutant_that_does_not_compile_is_set_aside(self):
        self.assertCountEqual((self.numbered[number] for number in self.refused),
                              [mutant("int [[low => high]]"), mutant("+ [[low => high]]")])

    def test_a_check_that_takes_too_many_steps_is_left_out(self):
        for most_steps, reaches in (3, False), (100, True):
            check = Check("vector", Verdict.VECTORS, [self.program, "vector"], {}, "ran")
            check.measure(FUNCTIONS, most_steps)
            self.assertEqual(check.reaches(mutant("[[> => <]]")), reaches)

    def test_a_check_that_fails_or_runs_nothing_without_a_mutant_is_an_error(self):
        self.assertRaisesRegex(RuntimeError, "broken fails without a mutant", self.check, "broken")
        self.assertRaisesRegex(RuntimeError, "test fails without a mutant", self.check, "test", success="1 passed")


class Listing(unittest.TestCase):
    def test_every_key_needs_a_reason_and_stands_once(self):
        self.assertEqual(equivalents.parse("# note\na.c f: x\na.c f: y\n    why\n"), ["a.c f: x", "a.c f: y"])
        self.assertRaisesRegex(ValueError, ":1: a reason", equivalents.parse, "a.c f: x\n\na.c f: y\n    why\n")
        self.assertRaisesRegex(ValueError, ":2: listed twice", equivalents.parse, "a.c f: x\na.c f: x\n    why\n")

    def test_only_a_listed_survivor_is_excused(self):
        one, caught, survived = mutants()[0], Outcome(Verdict.TESTS, Symptom.WRONG), Outcome(Verdict.SURVIVED)
        self.assertEqual(equivalents.excused(one, survived, [one.key]), Outcome(Verdict.EQUIVALENT))
        self.assertEqual(equivalents.excused(one, survived, []), survived)
        self.assertEqual(equivalents.excused(one, caught, [one.key]), caught)

    def test_an_entry_is_stale_if_its_mutant_is_caught_or_gone(self):
        kept, caught = mutants()[:2]
        outcomes = {kept: Outcome(Verdict.EQUIVALENT), caught: Outcome(Verdict.TESTS, Symptom.WRONG)}
        listed = [kept.key, caught.key, "gone.c f: x", "left_out.c f: x"]
        self.assertEqual(equivalents.stale(outcomes, listed, {"left_out.c f: x"}), [caught.key, "gone.c f: x"])

    def test_the_report_counts_and_places_a_survivor(self):
        outcomes = {mutant("[[> => >=]]"): Outcome(Verdict.SURVIVED), mutants()[0]: Outcome(Verdict.INVALID),
                    mutant("[[> => <]]"): Outcome(Verdict.TESTS, Symptom.WRONG)}
        self.assertIn("bound 2 0 1 0 1".split(), [line.split() for line in report.summary(outcomes)])
        self.assertIn("toy.c 2 0 1 0 1".split(), [line.split() for line in report.summary(outcomes)])
        self.assertEqual(list(report.survivors(outcomes, {"toy.c": Path("models/blocks/toy.c")})),
                         ["models/blocks/toy.c:6: survives\n"
                          "toy.c limited: return x [[> => >=]] MOST ? MOST : x + low;"])


if __name__ == "__main__":
    unittest.main(argv=sys.argv[:1])

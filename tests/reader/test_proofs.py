"""`prove FILE` on random programs: no run of the compiled code contradicts it, and it misses no planted fault."""
import unittest

import tools
import numpy as np
import programs
from scipy import signal

SLACK = 1e-6  # of the doubles in which the reference is evaluated here
LONGEST_RUN = 1000


class Proofs(unittest.TestCase):
    def assert_runs_keep_to(self, proof, program, file, more):
        """The reference is the flow's, which the suite of flows holds to the intended filter."""
        safe = proof["safe_input_min"], proof["safe_input_max"]
        x = np.hstack([tools.hostile(program, *ends, len(more)) for ends in (program.inputs, safe) if None not in ends]
                      + [more])
        y = tools.compiled(file)(x)
        is_safe = np.zeros(x.shape, bool)
        if None not in safe:
            is_safe = np.logical_and.accumulate((x >= safe[0]) & (x <= safe[1]))
        in_time = np.arange(len(x))[:, None] < (proof["horizon_ticks"] or np.inf)
        no_overflow = proof["overflow"] is False and proof["branch_at"] is None
        self.assertFalse((y == tools.TRAPPED)[in_time & (is_safe | no_overflow)].any(), "it overflows")
        if proof["error_bound_lsb"] is not None:
            flow = tools.read(file)
            errors = abs(y - flow.output(flow.evaluate(x)))[in_time & (is_safe | proof["for_every_input"])]
            self.assertLessEqual(errors.max(initial=0), proof["error_bound_lsb"] + SLACK)

    def assert_response(self, proof, program):
        h = program.response(signal.unit_impulse(4000))
        self.assertEqual(proof["decimation"], program.stages[-1].hold)
        if proof["decimation"] == 1:
            self.assertAlmostEqual(proof["dc_gain"], h.sum(), delta=SLACK)
            self.assertAlmostEqual(proof["peak_gain"], abs(h).sum(), delta=1e-3 * abs(h).sum())
            np.testing.assert_allclose(signal.sosfilt(proof["sos"], signal.unit_impulse(4000)), h, atol=SLACK)

    def test_sound_code_gets_its_closed_form_and_keeps_to_it(self):
        for program in map(programs.sound, tools.seeds(100, 9)):
            with self.subTest(program.name + "\n" + program.source()):
                file = tools.written(program.name, program.source())
                status, proof, messages = tools.prove(file)
                self.assertEqual(status, 0, messages)
                self.assert_runs_keep_to(proof, program, file, np.zeros((240, 1)))
                self.assertIs(proof["stable"], True)
                self.assertIs(proof["overflow"], None if proof["horizon_ticks"] else False)
                self.assertIsNotNone(proof["error_bound_lsb"], proof["notes"])
                self.assert_response(proof, program)
                if bound := program.closed_form():
                    self.assertAlmostEqual(proof["error_bound_lsb"], bound, delta=0.02 * bound)

    def test_a_planted_fault_is_found_or_left_undecided(self):
        for program in tools.sample(programs.planted, 100, 9):
            with self.subTest(program.name + "\n" + program.source()):
                file = tools.written(program.name, program.source())
                status, proof, messages = tools.prove(file)
                if proof is None:
                    self.assertEqual(status, 2)
                    self.assertRegex(messages, rf"{file}:\d+: |too slowly to be summed")
                    continue
                if program.fault == "overflow":
                    self.assertIsNot(proof["overflow"], False)
                    self.assertEqual(status == 1, proof["overflow"] is True)
                if program.fault == "branch":
                    self.assertFalse(proof["for_every_input"])
                    self.assertNotEqual(status, 0)
                if proof["startup_ticks"]:
                    self.assertIsNone(proof["error_bound_lsb"])
                trigger = program.trigger[:, None]
                if len(trigger) > LONGEST_RUN:
                    self.assertTrue(proof["startup_ticks"] or (proof["horizon_ticks"] or np.inf) < len(trigger))
                self.assert_runs_keep_to(proof, program, file, trigger[:LONGEST_RUN])


if __name__ == "__main__":
    tools.main()

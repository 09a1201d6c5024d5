"""The promise of flow.h, held against the compiled code of random programs without the library."""
import unittest

import tools
import numpy as np
import programs
from flows import Refusal

SLACK = 1e-6  # of the doubles in which the flow is evaluated here


class Flows(unittest.TestCase):
    def assert_within(self, flow, y, ends, idle_clamps):
        promised = flow.promised(*ends, idle_clamps)
        low, high = map(flow.output, ends)
        for tick, run in np.argwhere(promised & ((y < low - SLACK) | (y > high + SLACK)))[:1]:
            self.fail(f"run {run}, tick {tick}: {y[tick, run]} is not in {low[tick, run]}..{high[tick, run]}")
        return promised

    def assert_promise(self, flow, code, x):
        y = code(x)
        self.assert_within(flow, y[:48], flow.enclose(x[:48]), False)
        return self.assert_within(flow, y, flow.around(flow.evaluate(x, clamps=False)), True)

    def test_sound_code_keeps_to_its_flow_which_is_the_intended_filter(self):
        for program in map(programs.sound, tools.seeds(0, 18)):
            with self.subTest(program.name + "\n" + program.source()):
                file = tools.written(program.name, program.source())
                flow, x = tools.read(file), tools.hostile(program, *program.inputs)
                self.assertEqual(flow.startup, 0)
                promised = self.assert_promise(flow, tools.compiled(file), x)
                self.assertGreater(promised.mean(), 0.3, "the limits leave too little")
                np.testing.assert_allclose(flow.output(flow.evaluate(x[:, 7:8], 0, False))[:, 0],
                                           program.response(x[:, 7]), atol=SLACK)

    def test_a_planted_fault_is_refused_or_lies_beyond_what_the_flow_promises(self):
        for program in tools.sample(programs.planted, 0, 3):
            with self.subTest(program.name + "\n" + program.source()):
                file, x = tools.written(program.name, program.source()), program.trigger[:, None]
                try:
                    flow = tools.read(file)
                except Refusal:
                    continue
                if not flow.startup:
                    code = tools.compiled(file)
                    self.assert_promise(flow, code, x[:int(min(len(x), flow.horizon))])
                    self.assert_promise(flow, code, tools.hostile(program, *program.inputs, 60))

    def test_a_flow_of_other_code_is_found_out(self):
        def shifted(bias):
            program = programs.Program(f"bias{bias}", [programs.Stage(f"q = (x + {bias}) >> 3;", [1 / 8])])
            return tools.written(program.name, program.source())
        with self.assertRaisesRegex(AssertionError, "is not in"):
            self.assert_promise(tools.read(shifted(0)), tools.compiled(shifted(1)), np.arange(60)[:, None])


if __name__ == "__main__":
    tools.main()

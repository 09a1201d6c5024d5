"""Each linear block of models/, read as a user's source, has the error bound that was derived for it by hand."""
import unittest

import tools

ROUNDINGS = ["floor", "zero", "nearest", "carry"]
ENUMS = {"rounding": "SGC_ROUND_", "antiwindup": "SGC_ANTIWINDUP_", "ends": "SGC_SCALE_"}
MEMBERS = {"antiwindup": "modes.antiwindup", "tn": "tn_ms", "tv": "tv_ms", "ts": "ts_ms", "ti": "ti_ms", "td": "td_ms",
           "cycle": "cycle_ms"}
WRAPPER = """
#include <sigchain/dut.h>
#include <sigchain/{block}.h>
#include <stdlib.h>
{sources}
{ports}
static sgc_{block}_config config;
{state}
void sgc_dut_reset(void)
{{
    if (sgc_{block}_configure(&config, &(sgc_{block}_settings){{{members}}}))
        abort();
}}
void sgc_dut_step(const int32_t *in, int32_t *out) {{ out[0] = sgc_{block}_step(&config, {arguments}); }}
"""


def wrapper(block, settings):
    parts = {"state": f"static sgc_{block}_state state;", "arguments": "&state, in[0]", "ports": ""}
    files = [block, "arithmetic"]
    if block in ("balance", "scale"):
        parts.update(state="", arguments="in[0]")
    if block.startswith("pid"):
        parts.update(state="static sgc_pid_state state;", arguments="&state, in[0], in[1]",
                     ports='SGC_DUT_INPUTS({"w", 0, 10000}, {"x", 0, 10000});')
        files.append("pid_core")
    members = (f".{MEMBERS.get(name, name)} = {ENUMS[name] + value.upper() if name in ENUMS else value}"
               for name, value in settings.items())
    sources = (f"// sigchain: source {tools.MODELS}/blocks/{name}.c" for name in files)
    return WRAPPER.format(block=block, members=", ".join(members), sources="\n".join(sources), **parts)


FIR = """
#include <sigchain/dut.h>
#include <sigchain/fir.h>
#include <stdlib.h>
// sigchain: source {models}/blocks/fir.c
static const int32_t taps[] = {{4001, 9000, 9000, 4001}};
static sgc_fir_config config;
static sgc_fir_state state;
static int32_t history[SGC_FIR_HISTORY(4)];
void sgc_dut_reset(void)
{{
    if (sgc_fir_configure(&config, &(sgc_fir_settings){{taps, 4, 15, 16, 2, SGC_ROUND_{rounding}}}))
        abort();
}}
void sgc_dut_step(const int32_t *in, int32_t *out) {{ out[0] = sgc_fir_step(&config, &state, history, in[0]); }}
"""


class Blocks(unittest.TestCase):
    def proof(self, *arguments):
        _, proof, messages = tools.prove(*arguments)
        self.assertIsNotNone(proof, messages)
        return proof

    def assert_bound(self, block, stated=None, source=None, **settings):
        """The figure is that of `prove BLOCK`; for a block without a proof, the one that its header states."""
        with self.subTest(f"{block} {settings}"):
            read = self.proof(tools.written(f"own_{block}", source or wrapper(block, settings)))
            bound = stated or self.proof(block, *(f"--set={name}={value}" for name, value in settings.items()))[
                "error_bound_lsb"]
            self.assertIsNotNone(read["error_bound_lsb"], read["notes"])
            self.assertAlmostEqual(read["error_bound_lsb"], bound, delta=0.02 * bound)
            self.assertIsNot(read["overflow"], True)

    def test_lowpass2(self):
        for setting in (1, 6):
            self.assert_bound("lowpass2", setting=setting)

    def test_biquad(self):
        for rounding in ROUNDINGS:
            self.assert_bound("biquad", b0=329, b1=658, b2=329, a1=25576, a2=-10508, shift=14, rounding=rounding)

    def test_iir3(self):
        for rounding in ROUNDINGS:
            self.assert_bound("iir3", b0=75, b1=222, b2=222, b3=75, a1=7209, a2=-4845, a3=1139, shift=12,
                              rounding=rounding)

    def test_averages(self):
        for block in ("moving_average", "block_average"):
            for rounding in ROUNDINGS:
                self.assert_bound(block, n=10, rounding=rounding)

    def test_boxcar(self):
        for n in (7, 20):
            self.assert_bound("boxcar", n=n)

    def test_lines(self):
        self.assert_bound("balance", ref_min=100, ref_max=30001, set_min=0, set_max=32000)
        for ends in ("hold", "extend"):
            self.assert_bound("scale", 0.5, x1=-500, y1=300, x2=4501, y2=1500, ends=ends)

    def test_fir(self):
        """The other wide blocks saturate by the halves of a 64-bit sum, which the reader does not follow."""
        for rounding in "nearest", "carry":
            self.assert_bound("fir", source=FIR.format(models=tools.MODELS, rounding=rounding.upper()),
                              taps="4001 9000 9000 4001", decimate=2, rounding=rounding)

    def test_controllers(self):
        self.assert_bound("pid_standard", kpm=1234, tn=0, tv=7, ts=10, min=-20000, max=20000, antiwindup="none")
        self.assert_bound("pid_standard", kpm=1234, tn=70, tv=7, ts=10, min=-20000, max=20000, antiwindup="clamp")
        self.assert_bound("pid_percent", g=5, ki=10, kd=10, ti=50, td=1, cycle=10, tolerance=0, antiwindup="clamp")


if __name__ == "__main__":
    tools.main()

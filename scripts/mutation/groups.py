"""The code that is mutated, with the faults that it gets and the checks that must catch them."""
import hashlib
from dataclasses import dataclass
from pathlib import Path

from .operators import FIXED_POINT, FLOATING_POINT, Mutant, Operator, is_housekeeping, mutants_of
from .source import Source

ROOT = Path(__file__).resolve().parents[2]


def matching(patterns: str) -> list[Path]:
    """A pattern that starts with ! takes its files out."""
    found = set[Path]()
    for pattern in patterns.split():
        paths = set(ROOT.glob(pattern.removeprefix("!")))
        found = found - paths if pattern.startswith("!") else found | paths
    return sorted(found)


@dataclass(frozen=True)
class Group:
    """Files, vectors, scenarios and suites are patterns below the root."""

    name: str
    files: str
    suites: str
    left_out: tuple[str, ...] = ()  # tests of those suites, by the start of their names
    vectors: str = ""
    scenarios: str = ""
    firmware: bool = True  # otherwise it is the host's, and computes in floating point
    one_in: int = 1  # of the mutants is in a sample
    most_steps: int = 0  # a check that takes more is left out; 0 keeps all
    tolerated_percent: int = 0  # of a run's mutants may survive without being listed; its entries may then go stale too

    @property
    def operators(self) -> tuple[Operator, ...]:
        return FIXED_POINT if self.firmware else FLOATING_POINT

    def paths(self) -> dict[str, Path]:
        """By the name that keys give them. A public header's is the one that includes it by.

        That of a host's file includes its folder, without which two are alike.
        """
        return {self._name_of(path): path for path in matching(self.files)}

    def _name_of(self, path: Path) -> str:
        if path.is_relative_to(ROOT / "models/include"):
            return str(path.relative_to(ROOT / "models/include"))
        return path.name if self.firmware else f"{path.parent.name}/{path.name}"

    def sources(self) -> list[Source]:
        return [Source(name, path.read_text()) for name, path in self.paths().items()]

    def mutants(self, source: Source) -> list[Mutant]:
        return [mutant for mutant in mutants_of(source, self.operators)
                if self.firmware or not is_housekeeping(source, mutant)]

    def samples(self, mutant: Mutant, seed: int) -> bool:
        """The key alone decides, so that an edit of other lines leaves a mutant in the sample, or out of it."""
        digest = hashlib.sha256(mutant.key.encode()).digest()
        return int.from_bytes(digest[:8], "big") % self.one_in == seed % self.one_in


GROUPS = (
    Group("blocks", files="models/blocks/*.[ch] models/include/sigchain/inline/*.h", vectors="golden/vectors/*",
          suites="tests/models/test_*.c"),
    Group("devices", files="models/devices/*.[ch]", vectors="golden/vectors/*_core",
          scenarios="examples/scenarios/*.ini",
          suites="""tests/models/test_dictionary.c tests/models/test_canopen*.c tests/models/test_device*.c
                    tests/sim/*/test_ai08dp*.c tests/sim/*/test_aio22*.c tests/sim/*/test_ax022401*.c
                    tests/sim/*/test_canai8*.c tests/sim/*/test_rm200*.c tests/sim/*/test_device.c
                    tests/sim/*/test_bus.c tests/sim/*/test_eds.c""",
          one_in=25, most_steps=10_000_000),
    Group("bounds", firmware=False,
          files="""sim/3_math/network/*.c sim/3_math/curves/crossings.c sim/3_math/curves/extremes.c
                   sim/3_math/systems/iir.c sim/3_math/systems/stability.c sim/4_models/model/bound.c
                   sim/4_models/model/range.c sim/4_models/model/pid_law.c sim/4_models/blocks/linear.c
                   sim/6_running/linear/*.c !sim/3_math/network/witness.c !sim/3_math/network/influence.c""",
          suites="""tests/sim/*/test_network*.c tests/sim/*/test_linear*.c tests/sim/*/test_loops.c
                    tests/sim/*/test_system.c tests/sim/*/test_bound.c tests/sim/*/test_prove_pid.c
                    tests/sim/*/test_prove.c tests/sim/*/test_response.c tests/sim/*/test_chain.c
                    tests/sim/*/test_general_pid.c tests/sim/*/test_wide_proofs.c""",
          left_out=("loops_through",),  # a device: most of their time goes into simulating it
          one_in=25, most_steps=20_000_000, tolerated_percent=10),
)

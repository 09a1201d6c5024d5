"""The inputs."""
from collections.abc import Iterator

from ...models.ax022401 import objects as o
from ...models.ax022401.inputs import LIMITS, RANGES, RPM, TOP_CODE, Range
from ..signals import noise
from .bench import Bench


def quiet(case: str, about: str) -> Bench:
    """With the outputs off."""
    return Bench(case, about).fill(0x6310, [o.DISABLED] * 2)


def try_range(bench: Bench, row: Range, pins: tuple[int, ...]) -> None:
    bench.read(1, 0x2100, 0x2102, 0x6132, *LIMITS, 0x7121, 0x7123, 0x6302, 0x7320, 0x7322)
    for pin in pins:
        bench.run(in1=pin).read(1, 0x7100)
    bench.put(0x7148, 1, row.defaults[1] + 1, row.least_start - 1, row.least_start)
    bottom, end = max(row.bottom, row.least_start), row.top * 11 // 10
    bench.put(0x7120, 1, row.defaults[2] + 1, bottom - 1, bottom).put(0x7149, 1, row.defaults[2] - 1, end + 1, end)
    bench.put(0x7122, 1, row.top + 1, row.top).put(0x2111, 1, row.top // 10 + 1, row.top // 10)


def types() -> Bench:
    bench = quiet("input_types", "Each sensor type and range: tables 9 to 11, and the conversion.")
    bench.write(1, {0x2103: 0, 0x2101: 0})
    for sensor, rows in reversed(RANGES.items()):
        bench.put(0x2020, 1, 2).put(0x6110, 1, sensor).read(1, 0x2100, 0x2020).put(0x2100, 1, len(rows))
        for number, row in enumerate(rows):
            bench.note(f"type {sensor}, range {number}").put(0x2100, 1, number)
            try_range(bench, row, (-1, 1, 2049, 2050, 4095, 4096, 1_000_049, 2_000_001))
    bench.note("RPM").put(0x6110, 1, o.FREQUENCY_IN).put(0x2101, 1, 36)
    try_range(bench, RPM, (2, 3, 60000, 196_599, 2_000_000))
    bench.put(0x2101, 1, 1000).read(1, 0x7148).run(in1=2**31 - 1).read(1, 0x7100)
    return bench.put(0x2101, 1, 0).read(1, 0x7148)


def by_hand() -> Bench:
    bench = quiet("input_by_hand", "Without automatic updates: other decimals, and a range that the type lacks.")
    bench.put(0x5550, 0, 0).write(2, {0x2103: 0, 0x2100: 3, 0x2020: 1, 0x6110: o.CURRENT_IN, 0x2101: 0})
    bench.read(2, 0x2100, 0x2020, 0x7120, 0x7320).put(0x7120, 2, 3999, 4000)
    for sensor in o.CURRENT_IN, o.FREQUENCY_IN, o.RESISTANCE_IN:
        for decimals in 0, 2, 3:
            bench.write(2, {0x6110: sensor, 0x2102: decimals}).run(in2=3350).read(2, 0x7100)
            bench.put(0x2111, 2, 2, 3, 200, 201, 30000).put(0x7148, 2, 0, 2, 24, 25)
    bench.note("the process value").write(2, {0x2102: 2, 0x7121: 20000, 0x7123: -3000})
    for pin in 0, 3500, 4001, 4500, 5000, 9000:
        bench.run(in2=pin).read(2, 0x7130)
    return bench


def digital() -> Bench:
    bench = quiet("input_digital", "Pulls and polarities, analog as on and off, and a channel that is off.")
    bench.put(0x6112, 1, o.DIGITAL).read(1, 0x2102, 0x6132, *LIMITS, 0x7123, 0x7322).put(0x7122, 1, 2)
    for pull in range(3):
        for polarity in range(3):
            bench.write(1, {0x2020: pull, 0x6030: polarity})
            for pin in 0, 1, -5, 70000, 70000:
                bench.run(in1=pin).read(1, 0x6020)
    bench.read(1, 0x7100, 0x7130).write(1, {0x2103: 0, 0x6112: o.ANALOG_SWITCH}).read(1, 0x2102, *LIMITS)
    for pin in 2000, 3059, 3060, 2000, 341, 340, 4000:
        bench.run(in1=pin).read(1, 0x7100, 0x6020)
    for mode in o.ANALOG, o.ANALOG_SWITCH, o.OFF:
        bench.put(0x6112, 1, mode).run(in1=2000).read(1, 0x6020, 0x7100, 0x7130)
    return bench


def filters() -> Bench:
    bench = Bench("input_filters", "Mains rejection and the three filters, changed while they move; seen as a duty.")
    bench.write(1, {0x6310: o.PWM, 0x2330: 0, 0x2331: 0, 0x6332: 2, 0x7323: 10000}).put(0x6310, 2, o.DISABLED)
    for rejection, pin in enumerate((1000, 2500, 700, 3000)):
        bench.put(0x2103, 1, rejection).run(22, in1=pin)
    bench.put(0x2103, 1, 0)
    changes = ((0x61A0, 1), (0x61A1, 3), (0x61A0, 2), (0x61A1, 4), (0x61A0, 3), (0x2124, 40), (0x2127, -30),
               (0x2120, 11), (0x61A1, 1), (0x61A0, 0))
    for seed, (index, value) in enumerate(changes):
        bench.put(index, 1, value)
        for pin in noise(seed, 11, 900, 1800):
            bench.run(in1=pin)
    return bench


def span() -> Bench:
    bench = quiet("input_span", "Span faults: their delay, hysteresis and emergencies.")
    bench.write(2, {0x6110: o.RESISTANCE_IN, 0x2103: 0, 0x2112: 3, 0x7148: 8, 0x2111: 100})
    bench.run(1000, in2=500).emergencies().run().emergencies().put(0x2110, 1, 0).run().emergencies()
    for pin, cycles in (8, 5), (7, 3), (107, 1), (108, 1), (25001, 4), (24901, 1), (24900, 1), (0, 4), (30000, 4):
        bench.run(cycles, in2=pin).emergencies()
    bench.note("from one side to the other at once").put(0x2112, 2, 0).run(in2=0).emergencies()
    return bench.put(0x6112, 2, o.OFF).run().emergencies()


def ends() -> Bench:
    bench = quiet("input_ends", "The ends of the ranges and spans, a mean that fills, and RPM without decimals.")
    bench.fill(0x2112, (25, 25)).run(30, in1=136, in2=135).emergencies().put(0x6112, 2, o.OFF).put(0x2103, 1, 0)
    for sensor in o.VOLTAGE_IN, o.CURRENT_IN:
        for number, row in enumerate(RANGES[sensor]):
            bench.write(1, {0x6110: sensor, 0x2100: number})
            for value in row.bottom, row.top, *row.defaults[:4]:
                bench.run(in1=value * TOP_CODE // row.top).read(1, 0x7100)
    bench.write(1, {0x6110: o.FREQUENCY_IN, 0x2101: 7}).put(0x5550, 0, 0)
    for decimals in 1, 0:
        bench.put(0x2102, 1, decimals).run(in1=70000).read(1, 0x7100).run(in1=6).read(1, 0x7100)
    return bench


def units() -> Bench:
    bench = quiet("input_units", "A new unit empties the filters, and a new range in the same unit does not.")
    bench.write(1, {0x61A0: 1, 0x61A1: 3}).run(9, in1=3000)
    for index, value in ((0x2100, 3), (0x6110, o.CURRENT_IN), (0x6112, o.ANALOG_SWITCH), (0x6112, o.OFF),
                         (0x6112, o.ANALOG), (0x6110, o.FREQUENCY_IN), (0x2101, 2), (0x2101, 0), (0x2100, 2)):
        bench.put(index, 1, value).run().read(1, 0x7100).run(5)
    return bench


def cases() -> Iterator[Bench]:
    yield from (types(), by_hand(), digital(), filters(), span(), ends(), units())

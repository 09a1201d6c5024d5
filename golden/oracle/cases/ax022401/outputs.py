"""The outputs."""
from collections.abc import Iterator
from itertools import product

from ...core import BUS_FAULT, BUS_RESTORED, OPERATIONAL, STOPPED
from ...models.ax022401 import objects as o
from ...models.ax022401.outputs import LOADED, TOPS
from .bench import FIRST, SECOND, THIRD, Bench


def commanded(case: str, about: str, kind: int) -> Bench:
    """Output 1 follows 2500h.1 over 0..1000 without ramps, and all else is off."""
    bench = Bench(case, about).fill(0x6112, [o.OFF] * 2).fill(0x6310, (kind, o.DISABLED)).route(0x2340, 1, FIRST)
    return bench.write(1, {0x7320: 0, 0x7322: 1000, 0x2330: 0, 0x2331: 0})


def coil(bench: Bench, cycles: int) -> Bench:
    """Closes output 1's loop over a lag of 8 cycles that reaches 3333 mA."""
    for _ in range(cycles):
        current = bench.pins["current1"]
        bench.run(current1=current + (bench.outputs[0] // 3 - current) // 8)
    return bench


def types() -> Bench:
    bench = commanded("output_types", "Each type: what it loads, its range, its duty and its frequency.", o.DISABLED)
    bench.put(0x2380, 1, 400).read(2, 0x2380)
    for kind in reversed(o.OUTPUT_TYPES):
        bench.note(f"type {kind}").put(0x6310, 1, kind).read(1, *LOADED, 0x7330, 0x2370)
        for value in 0, 333, 1000:
            bench.put(0x2500, 1, value).run().read(1, 0x7330, 0x2370)
        for decimals in 0, 1, 4:
            top = min(TOPS[kind] * 10**decimals, 32767)
            bench.put(0x6332, 1, decimals).put(0x7323, 1, top + 1, top).put(0x2300, 1, top + 1).run()
    bench.note("a voltage follows the supply").put(0x6310, 1, o.VOLTAGE)
    for supply in 0, 1, 119, 121, 700:
        bench.run(supply=supply)
    return bench.put(0x5550, 0, 0).put(0x6310, 1, o.PWM).read(1, *LOADED).run()


def profiles() -> Bench:
    bench = commanded("output_profiles", "Dead bands, an inverse line, and ramps.", o.PWM)
    bench.write(1, {0x7320: 200, 0x7322: 800, 0x7321: 900, 0x7323: 150})
    for response in range(3):
        bench.put(0x2342, 1, response)
        for value in 199, 200, 501, 800, 801:
            bench.put(0x2500, 1, value).run()
    bench.write(1, {0x2330: 13, 0x2331: 7, 0x2500: 0}).run(18).put(0x2500, 1, 700).run(7)
    bench.note("one count in 80 cycles; a new end restarts it").write(1, {0x2330: 60000, 0x2500: 0}).run(200)
    return bench.put(0x7321, 1, 901, 900).run(100)


def priorities() -> Bench:
    bench = commanded("output_priorities", "Fault, override, enable and control, analog and digital.", o.PWM)
    bench.route(0x2350, 1, SECOND).route(0x2360, 1, THIRD).put(0x2500, 1, 900)
    for kind in o.PWM, o.ON_OFF:
        bench.write(1, {0x6310: kind, 0x2330: 10}).put(0x7341, 1, 123)
        for responses in (1, 1), (0, 0):
            bench.write(1, dict(zip((0x2352, 0x2362), responses)))
            for enable, override in product((0, 1000), repeat=2):
                bench.fill(0x2500, (enable, override), 2).run(2).fill(0x2500, (500, 500), 2).run()
        bench.put(0x2500, 3, 0).run()
        for mode, state in (0, 0), (1, 0), (1, 1):
            bench.write(1, {0x6340: mode, 0x6250: mode, 0x6260: state}).call("notify", BUS_FAULT).run(2)
            bench.read(1, 0x7330, 0x2370).call("notify", BUS_RESTORED).run(2)
        bench.call("notify", STOPPED).run(2).call("notify", OPERATIONAL).run(2)
    return bench


def digital() -> Bench:
    bench = commanded("output_digital", "Each polarity, on an on/off output and on a hotshot.", o.ON_OFF)
    for kind, polarity in product((o.ON_OFF, o.HOTSHOT), range(4)):
        bench.write(1, {0x6310: kind, 0x6240: polarity, 0x2223: 2, 0x2222: 3})
        for value, cycles in (0, 1), (-7, 6), (0, 2), (1, 2):
            coil(bench.put(0x2500, 1, value), cycles).read(1, 0x7330, 0x2370)
    return coil(bench.put(0x6332, 1, 1), 5)


def current() -> Bench:
    bench = commanded("output_current", "The current loop over a coil: averaging, gains, dither, decimals.", o.CURRENT)
    coil(bench.write(1, {0x2381: 8, 0x2500: 500}), 20).read(1, 0x2370)
    coil(bench.put(0x2381, 1, 3).write(1, {0x2382: 2.0625, 0x2383: 0.008, 0x2384: 0}), 20).read(1, 0x2370)
    coil(bench.write(1, {0x2320: 130, 0x2321: 120}).read(2, 0x2320), 24)
    coil(bench.note("dither never switches it off").write(1, {0x7321: 0, 0x2500: 20}), 30)
    coil(bench.put(0x2500, 1, 0), 3)
    return coil(bench.write(1, {0x6332: 1, 0x7323: 30000, 0x2500: 1000}), 12).read(1, 0x7330, 0x2370)


def linked() -> Bench:
    bench = commanded("output_linked", "Output 2 as the inverse of output 1.", o.PWM)
    bench.put(0x2301, 1, 1).read(2, 0x2301, 0x6310, *LOADED).put(0x6310, 2, o.PWM, o.CURRENT)
    for value in 0, 1000, 275:
        bench.put(0x2500, 1, value).run().read(2, 0x7330, 0x2370)
    bench.put(0x6332, 2, 0).run().read(2, 0x7330).run(short1=1).run(2, short1=0).run(short2=1).run(2, short2=0)
    bench.call("notify", STOPPED).run().call("notify", OPERATIONAL).run()
    return bench.put(0x6310, 1, o.VOLTAGE).read(1, 0x2301).read(2, 0x2301, 0x6310).run(2)


def faults() -> Bench:
    bench = commanded("output_faults", "Open and short circuits, their emergencies, and the retry.", o.CURRENT)
    bench.write(1, {0x2381: 1, 0x2312: 3, 0x2383: 0, 0x2500: 500})
    bench.note("output 2 shows the fault").put(0x6310, 2, o.PWM).route(0x2340, 2, (o.FEEDBACK, 1)).put(0x7341, 2, 77)
    bench.write(2, {0x2330: 0, 0x2331: 0})
    for milliamps, cycles in (800, 5), (799, 3), (799, 1), (1000, 1), (1001, 4), (-32768, 1):
        bench.run(cycles, current1=milliamps).emergencies()
    bench.note("a short, and one retry").run(current1=0, short1=1).run(4, short1=0).emergencies()
    bench.run(4996).emergencies().run(short1=1).run(5, short1=0).emergencies()
    bench.note("a command of 0 ends it").put(0x7321, 1, 0).put(0x2500, 1, 0).run(short1=1).emergencies()
    bench.put(0x2500, 1, 500).run(5, short1=0).emergencies().put(0x2310, 1, 0).run().emergencies()
    bench.put(0x2310, 1, 1).run(5).put(0x6310, 1, o.PWM).run().emergencies()
    return bench.note("any type waits").run(short1=1).run(6, short1=0).emergencies()


def recent_commands() -> Bench:
    bench = commanded("output_lag", "The mean current is held against the commands since that mean began.", o.CURRENT)
    bench.write(1, {0x2381: 4, 0x2312: 0, 0x2311: 10, 0x2383: 0, 0x7321: 0, 0x7323: 1000})
    for command, milliamps in (500, 490), (900, 489), (200, 910), (200, 911), (600, 0):
        bench.put(0x2500, 1, command)
        for _ in range(7):
            bench.run(current1=milliamps).emergencies()
    bench.note("a new mean").put(0x2381, 1, 2).put(0x2500, 1, 5).run().put(0x2500, 1, 700)
    for _ in range(4):
        bench.run().emergencies()
    bench.note("the end of a link").write(1, {0x6310: o.PWM, 0x2301: 1}).run()
    return bench.put(0x2301, 1, 0).route(0x2340, 2, SECOND).run(3)


def cases() -> Iterator[Bench]:
    yield from (types(), profiles(), priorities(), digital(), current(), linked(), faults(), recent_commands())

"""Sources, tables, logic blocks and PIDs."""
from collections.abc import Iterator
from itertools import product

from ...core import BUS_FAULT, BUS_RESTORED, OPERATIONAL, PRE_OPERATIONAL
from ...models.ax022401 import objects as o
from ..signals import noise
from .bench import FIRST, SECOND, THIRD, Bench, Route


def showing(case: str, about: str, route: Route, top: int = 1000) -> Bench:
    """Output 1's duty shows a signal of 0..top; a fault shows as 777."""
    bench = Bench(case, about).put(0x6310, 2, o.DISABLED).route(0x2340, 1, route)
    return bench.write(1, {0x6310: o.PWM, 0x6332: 2, 0x7320: 0, 0x7322: top, 0x7323: top, 0x2330: 0, 0x2331: 0,
                           0x7341: 777, 0x6302: 1})


def sources() -> Bench:
    bench = showing("sources", "Every source and number, as a control, a PID's feedback and a switch.", FIRST, 5000)
    bench.fill(0x2103, (0, 0)).fill(0x2500, range(110, 999, 170)).fill(0x7300, (1234, 2345)).fill(0x4000, [1] * 4)
    bench.write(2, {0x6310: o.CURRENT, 0x2330: 0, 0x2381: 1}).put(0x4301, 1, 2).put(0x4401, 1, 6)
    for z in o.SIX:
        bench.put(o.table(z) + 5, 11, 2000).put(o.table(z) + 6, 11, 300 * z).route(o.table(z), 0, (o.MESSAGE, z + 2))
    for sub in o.TWO:
        bench.route(0x2453, sub, (o.MESSAGE, 8)).route(0x2455, sub, SECOND)
        bench.write(sub, {0x7452: 0, 0x7454: 0, 0x7456: 1, 0x7450: 9 + sub})
    bench.route(0x2453, 2, (o.CONSTANT, 6)).run(in1=1500, in2=2500, current2=987, supply=135, temperature=-75)
    for source, numbers in o.NUMBERS.items():
        for number in numbers:
            for index, sub in (0x2340, 1), (0x2455, 2):
                bench.route(index, sub, (source, number))
            bench.run(2).read(2, 0x2460)
    bench.note("a number that the new source lacks").route(0x2340, 1, (o.MESSAGE, 8)).run().put(0x2340, 1, o.PID).run()
    bench.note("a digital output's message").route(0x2340, 1, (o.MESSAGE, 2)).put(0x6310, 2, o.ON_OFF).run()
    bench.put(0x6220, 2, 1).run().call("notify", BUS_FAULT).run().call("notify", BUS_RESTORED)
    bench.note("physical values").route(0x2340, 1, FIRST).route(0x2350, 1, (o.TEMPERATURE, 1))
    for supply, temperature in (-1, 1499), (701, 1501), (1, -499), (333, -501):
        bench.run(supply=supply, temperature=temperature).read(0, 0x5020, 0x5030)
    bench.route(0x2350, 1, (o.CONSTANT, 3))
    for constant in 0.94, 0.95, 0.05, 0.04, 1e9, -1e9:
        bench.put(0x5010, 3, constant).run()
    return bench


def order() -> Bench:
    bench = showing("order", "A block sees earlier ones at once, and later ones a cycle late.", (o.TABLE, 1))
    for number, route in (2, FIRST), (3, (o.TABLE, 2)), (1, (o.TABLE, 3)), (4, (o.COMMAND, 1)), (5, (o.TABLE, 5)):
        bench.route(o.table(number), 0, route)
    for value in 10, 20, 30, 40:
        bench.put(0x2500, 1, value).run().read(0, 0x3017, 0x3027, 0x3037, 0x3047, 0x3057)
    return bench.put(0x3020, 0, o.UNUSED).run(3)


def tables() -> Bench:
    bench = showing("tables", "Ramps, jumps and ignored points, over data and over time.", (o.TABLE, 6))
    bench.points(6, (-100, 0, 300, 300, 700), (900, 100, 433, 50, 999)).put(0x3064, 2, 2).route(0x3060, 0, FIRST)
    for value in -101, -100, -99, 0, 1, 150, 300, 301, 699, 700, 32767:
        bench.put(0x2500, 1, value).run()
    bench.call("notify", BUS_FAULT).run().read(0, 0x3067).call("notify", BUS_RESTORED)
    bench.note("a physical input, at the table's decimals").route(0x3060, 0, (o.SUPPLY, 0))
    for decimals in 0, 1, 4:
        bench.put(0x3062, 0, decimals).run(supply=125)
    bench.note("over time").put(0x3060, 0, o.UNUSED).points(6, (1, 3, 4, 5, 6), (900, 800, 200, 333, 600))
    bench.put(0x3064, 1, 1).read(0, 0x3062).read(1, 0x3065, 0x3066).put(0x3064, 4, 2).route(0x3060, 0, FIRST)
    for value, cycles in (999, 2), (1000, 5), (1, 17), (0, 2), (1000, 4):
        bench.put(0x2500, 1, value).run(cycles)
    bench.note("missing").put(0x3060, 0, o.UNUSED).run().put(0x3060, 0, o.MESSAGE).run(3)
    return bench.note("a day").put(0x3065, 2, 86_400_000).put(0x3066, 2, 32767).run(3)


def comparisons() -> Bench:
    bench = Bench("comparisons", "Each relation, in physical units; table 1 is selected if it holds, else 3.")
    bench.put(0x4000, 1, 1).put(0x4102, 2, 2).fill(0x4111, (*FIRST, o.CONSTANT, 3)).put(0x5010, 3, 14.25)
    for relation in range(6):
        bench.put(0x4111, 5, relation)
        for value in 142, 143, 144:
            bench.put(0x2500, 1, value).run().read(1, 0x4010)
    bench.put(0x4111, 5, 3).note("other decimals").fill(0x4111, SECOND, 3).fill(0x2502, (0, 4)).put(0x2500, 1, 3)
    for value in 29999, 30000, 30001:
        bench.put(0x2500, 2, value).run().read(1, 0x4010)
    bench.note("beyond 16 bits").fill(0x4111, (o.CONSTANT, 3, *FIRST, 0)).put(0x2500, 1, 32767)
    for constant in 32767.4, 32767.5, 3e38:
        bench.put(0x5010, 3, constant).run().read(1, 0x4010)
    bench.note("two physical values").fill(0x4111, (o.SUPPLY, 1), 3)
    for constant in 24.0001, 24.00004, 23.9999:
        bench.put(0x5010, 3, constant).run().read(1, 0x4010)
    return bench


def logic() -> Bench:
    bench = showing("logic", "Each operator over true, false, faulty and missing conditions.", (o.LOGIC, 4))
    for number, top in (4, 50), (6, -200):
        bench.points(number, (0, 100), (10, top)).route(o.table(number), 0, (o.SUPPLY, 0))
    bench.put(0x2112, 1, 0).put(0x4000, 4, 1).put(0x4402, 2, 2).run()
    for k in range(3):
        bench.fill(0x4411 + k, (o.CONSTANT, 1, o.CONSTANT, 1))
    for join in range(5):
        bench.put(0x4402, 1, join)
        for relations in product((0, 1), repeat=3):
            for k, relation in enumerate(relations):
                bench.put(0x4411 + k, 5, relation)
            bench.run()
        bench.put(0x4411, 5, 0).put(0x4412, 5, 0)
        for source in o.INPUT, o.UNUSED:
            bench.put(0x4413, 1, source).run().read(4, 0x4010)
        bench.put(0x4413, 1, o.CONSTANT)
    bench.note("no function holds").put(0x4402, 3, 2).run().read(4, 0x4010)
    bench.note("its table is missing, then faulty").put(0x4401, 1, 5).run().route(0x3050, 0, (o.INPUT, 1)).run()
    return bench.put(0x4000, 4, 0).run().read(4, 0x4010, 0x4020)


def pids() -> Bench:
    bench = showing("pids", "The period, a constant target, faults, anti-windup, and a push-pull pair.", (o.PID, 1))
    bench.write(1, {0x6110: o.CURRENT_IN, 0x2103: 0, 0x2112: 0, 0x7452: 200, 0x7456: 4}).put(0x5010, 3, 14.2)
    bench.route(0x2453, 1, (o.CONSTANT, 3)).route(0x2455, 1, (o.INPUT, 1))
    for pin, cycles in (1500, 14), (2400, 8), (0, 7), (1500, 9):
        bench.run(cycles, in1=pin)
    bench.call("notify", PRE_OPERATIONAL).run(2).read(1, 0x2460).call("notify", OPERATIONAL).run(6)
    bench.note("times in 0.1 ms").write(1, {0x7454: 25, 0x7456: 25, 0x6459: 4}).run(10)
    bench.note("a shorter period cuts the wait").put(0x7456, 1, 5000).run(5)
    bench.put(0x7456, 1, 20).run(5).put(0x7456, 1, 10)
    for mode in range(5):
        bench.note(f"anti-windup {mode}").put(0x5F00, 1, mode).put(0x2453, 1, o.UNUSED).run()
        bench.write(1, {0x2453: o.CONSTANT, 0x7452: 20}).run(10, in1=700).run(8, in1=3400)
    bench.note("push and pull").write(2, {0x6310: o.PWM, 0x7320: 0, 0x7322: 1000, 0x2330: 0, 0x2331: 0})
    bench.route(0x2340, 2, (o.PID, 2)).put(0x2500, 3, 500)
    for sub in o.TWO:
        bench.route(0x2453, sub, THIRD).route(0x2455, sub, (o.TEMPERATURE, 0))
        bench.write(sub, {0x2457: sub, 0x7456: 10, 0x7452: 0, 0x2450: 50, 0x2451: 3, 0x2452: 20})
    for temperature in noise(1, 25, 400, 500):
        bench.run(temperature=temperature)
    return bench


def retuned() -> Bench:
    bench = showing("pid_gains", "The present gains multiply the whole sum of errors, which goes on at 0.", (o.PID, 1))
    bench.route(0x2453, 1, FIRST).route(0x2455, 1, SECOND).fill(0x2500, (600, 500))
    bench.write(1, {0x7456: 1, 0x7452: 10, 0x7454: 0}).run(6)
    for index, value in ((0x7450, 10), (0x7450, 0), (0x7450, 5), (0x2451, 3), (0x7452, 0), (0x7452, 7), (0x7456, 2)):
        bench.put(index, 1, value).run(4)
    return bench


def units() -> Bench:
    bench = Bench("units", "An output's values at 6332h's decimals, and physical values beyond 16 bits.")
    bench.write(1, {0x2103: 0, 0x2330: 0, 0x2381: 1}).put(0x4000, 1, 1).put(0x4102, 2, 2).run(in1=1700, current1=900)
    for (kind, value), source in product(((o.CURRENT, 900), (o.VOLTAGE, 6), (o.PWM, 50)), (o.COMMAND, o.FEEDBACK)):
        bench.put(0x6310, 1, kind).fill(0x4111, (source, 1, o.CONSTANT, 3, 0)).run()
        for constant in value, value + 1:
            bench.put(0x5010, 3, constant).run().read(1, 0x4010)
    bench.note("a measured target keeps its own limits").write(1, {0x7452: 0, 0x7454: 0, 0x7456: 1})
    for source in o.SUPPLY, o.TEMPERATURE:
        bench.route(0x2453, 1, (source, 1)).route(0x2455, 1, (o.INPUT, 1)).run(supply=480, temperature=850)
        bench.read(1, 0x2460)
    bench.note("48 V in mV").put(0x3012, 0, 3).route(0x3010, 0, (o.SUPPLY, 1)).put(0x3015, 11, 70001, 70000)
    return bench.put(0x3016, 11, 7000).run().read(0, 0x3017)


def cases() -> Iterator[Bench]:
    yield from (sources(), order(), tables(), comparisons(), logic(), pids(), retuned(), units())

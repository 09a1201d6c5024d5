"""Seeded random firmware, each program with what it is meant to compute. Nothing here comes from the reader."""
import math
import random
from dataclasses import dataclass, field

import numpy as np
from scipy import signal

INT16 = (-32768, 32767)

# `q` becomes `acc` over {d}, which is 2^{s} unless the idiom divides.
IDIOMS = {
    "shift": "q = acc >> {s};",
    "division": "q = acc / {d};",
    "half": "q = (acc + {h}) >> {s};",
    "half in two shifts": "q = ((acc >> ({s} - 1)) + 1) >> 1;",
    "sign ternary": "q = (acc + (acc < 0 ? -{h} : {h})) / {d};",
    "sign branch": "if (acc >= 0) q = (acc + {h}) >> {s}; else q = -((-acc + {h}) >> {s});",
    "carry mask": "static int32_t rest; acc += rest; q = acc >> {s}; rest = acc & ({d} - 1);",
    "carry difference": "static int32_t rest; acc += rest; q = acc >> {s}; rest = acc - q * {d};",
    "carry remainder": "static int32_t rest; acc += rest; q = acc / {d}; rest = acc % {d};",
}
CLAMPS = [
    "if (q > {high}) q = {high}; else if (q < {low}) q = {low};",
    "q = q > {high} ? {high} : q < {low} ? {low} : q;",
    "if (q >= {high}) q = {high}; if (q <= {low}) q = {low};",
]
# The declaration of `n`, the index that it gives into {size} cells, and its step.
INDICES = [
    ("uint8_t", "n", "n = (n + 1) % {size};"),
    ("int", "n", "if (++n >= {size}) n = 0;"),
    ("unsigned", "n", "n = n ? n - 1 : {size} - 1;"),
    ("uint32_t", "n % {size}", "n++;"),
]
MASKED_INDICES = [("uint8_t", "n", "n = (n + 1) & ({size} - 1);")] + [
    (kind, index, "n++;") for kind in ("uint8_t", "uint16_t", "uint32_t", "uint64_t")
    for index in ("n & ({size} - 1)", "n % {size}")]


@dataclass
class Stage:
    """The body of a function from `x` to `q`. Each rounding is (low, high, b, a): its error, and its way to `q`."""
    body: str
    b: list
    a: list = (1,)
    roundings: list = field(default_factory=list)
    hold: int = 1  # of a last stage: every so many outputs, one is taken and held
    closed: bool = True  # the roundings are all there, with their least intervals


@dataclass
class Program:
    name: str
    stages: list
    inputs: tuple = INT16
    fault: str = None  # "overflow", "branch" or "time"
    trigger: np.ndarray = None  # an input on which the fault shows

    def source(self):
        lines = ["#include <sigchain/dut.h>", "#include <math.h>", "#include <stdlib.h>", "#include <string.h>",
                 f'SGC_DUT_INPUTS({{"x", {self.inputs[0]}, {self.inputs[1]}}});']
        call = "in[0]"
        for i, stage in enumerate(self.stages):
            body = stage.body.replace("; ", ";\n    ")
            lines.append(f"static int32_t stage{i}(int32_t x)\n{{\n    int32_t q;\n    {body}\n    return q;\n}}")
            call = f"stage{i}({call})"
        lines += ["void sgc_dut_reset(void) {}",
                  f"void sgc_dut_step(const int32_t *in, int32_t *out) {{ out[0] = {call}; }}"]
        return "\n".join(lines) + "\n"

    def filtered(self, x, first=0):
        """By the stages from `first` on, from rest, with idle clamps."""
        for stage in self.stages[first:]:
            x = signal.lfilter(stage.b, np.array(stage.a, float), x)
        return x

    def response(self, x):
        hold = self.stages[-1].hold
        taken = (np.arange(len(x)) + 1) // hold * hold - 1
        return np.where(taken < 0, 0, self.filtered(x)[taken])

    def closed_form(self):
        """The error bound, or None. Behind an unsigned input a division may be known to round one way only."""
        if self.inputs[0] >= 0 or not all(stage.closed for stage in self.stages):
            return None
        ends = np.zeros(2)
        for i, stage in enumerate(self.stages):
            for low, high, b, a in stage.roundings:
                h = self.filtered(signal.lfilter(b, np.array(a, float), signal.unit_impulse(8000)), i + 1)
                ends += np.minimum(low * h, high * h).sum(), np.maximum(low * h, high * h).sum()
        return max(abs(ends))


def rounded(rng, shift, a=(1,), idioms=tuple(IDIOMS)):
    """The code of a random idiom, and its rounding when that is fed back through 1/a."""
    idiom, d = rng.choice(idioms), 1 << shift
    most = 1 - 1 / d
    low, high = -most, 0
    if idiom in ("division", "carry remainder"):
        high = most
    elif idiom.startswith("half"):
        low, high = 1 / d - 0.5, 0.5
    elif idiom.startswith("sign"):
        low, high = -0.5, 0.5
    return IDIOMS[idiom].format(s=shift, d=d, h=d // 2), (low, high, [1, -1] if "carry" in idiom else [1], a)


def clamp(rng):
    low, high = rng.choice([INT16, (-20000, 25000)])
    return rng.choice(CLAMPS).format(low=low, high=high)


def section(rng, shift):
    """Whole coefficients of a stable section, whose feedback terms are added. b0 is odd, so no sum is always even."""
    radius, angle = rng.uniform(0.3, 0.93), rng.uniform(0.25, 2.8)
    a = np.array([1, -2 * radius * math.cos(angle), radius**2])
    b = np.array(rng.choice([(1, 2, 1), (1, 0, -1), (1, -2, 1), (1, rng.uniform(-2, 2), 1)]))
    b = b * rng.uniform(0.5, 1.1) / max(abs(signal.freqz(b, a)[1]))
    b0, b1, b2, a1, a2 = (round(c * 2**shift) for c in (*b, *-a[1:]))
    whole = (b0 | 1, b1, b2, a1, a2)
    return whole, [c / 2**shift for c in whole[:3]], [1, -a1 / 2**shift, -a2 / 2**shift]


def start(rng):
    return rng.choice([0, 0, rng.randint(-900, 900)])


def average(rng):
    shift = rng.randint(1, 4)
    a = [1, 2**-shift - 1]
    code, rounding = rounded(rng, shift, a)
    return Stage(f"static int32_t y = {start(rng)}; int32_t acc = x - y; {code} q = y += q;", [2**-shift], a,
                 [rounding])


def direct(rng):
    shift = rng.randint(8, 14)
    (b0, b1, b2, a1, a2), b, a = section(rng, shift)
    code, rounding = rounded(rng, shift, a)
    return Stage(f"static int32_t x1 = {start(rng)}, x2, y1 = {start(rng)}, y2; "
                 f"int64_t acc = {b0}LL * x + {b1}LL * x1 + {b2}LL * x2 + {a1}LL * y1 + {a2}LL * y2; "
                 f"{code} {rng.choice(['', clamp(rng)])} x2 = x1; x1 = x; y2 = y1; y1 = q;", b, a, [rounding])


def canonical(rng):
    (b0, b1, b2, a1, a2), b, a = section(rng, 12)
    inner, (low, high, shape, _) = rounded(rng, 12)
    outer, last = rounded(rng, 12)
    return Stage(f"static int32_t w[3]; memmove(w + 1, w, 2 * sizeof *w); "
                 f"{{ int64_t acc = 4096LL * x + {a1 | 1}LL * w[1] + {a2}LL * w[2]; {inner} w[0] = q; }} "
                 f"int64_t acc = {b0}LL * w[0] + {b1}LL * w[1] + {b2}LL * w[2]; {outer}",
                 b, (a := [1, -(a1 | 1) / 4096, a[2]]), [(low, high, np.convolve(shape, b), a), last])


def transposed(rng):
    shift = rng.randint(8, 14)
    (b0, b1, b2, a1, a2), b, a = section(rng, shift)
    code, rounding = rounded(rng, shift, a)
    return Stage(f"static struct {{ int64_t s1, s2; }} z = {{{start(rng)}, 0}}; int64_t acc = {b0}LL * x + z.s1; "
                 f"{code} {rng.choice(['', clamp(rng)])} z.s1 = {b1}LL * x + {a1}LL * q + z.s2; "
                 f"z.s2 = {b2}LL * x + {a2}LL * q;", b, a, [rounding])


def state_variable(rng):
    """Chamberlin's: low += f band; band += f (x - low) - g band."""
    whole_f, whole_g = rng.randrange(41, 160, 2), rng.randrange(61, 160, 2)
    f, g = whole_f / 256, whole_g / 256
    a = [1, f * f + g - 2, 1 - g]
    first, (low1, high1, shape1, _) = rounded(rng, 8)
    second, (low2, high2, shape2, _) = rounded(rng, 8)
    return Stage(f"static int32_t low = {start(rng)}, band; {{ int32_t acc = {whole_f} * band; {first} low += q; }} "
                 f"int32_t acc = {whole_f} * (x - low) - {whole_g} * band; {second} band += q; q = low;", [0, f * f], a,
                 [(low1, high1, np.convolve(shape1, [1, g - 1]), a), (low2, high2, np.convolve(shape2, [0, f]), a)])


def ring_index(rng):
    size = rng.choice([3, 4, 6, 8, 12])
    kind, index, step = rng.choice(INDICES + (MASKED_INDICES if size in (4, 8) else []))
    return size, f"static {kind} n; int at = {index}; {step}".format(size=size), -1 if "n - 1 :" in step else 1


def ring(rng):
    size, index, way = ring_index(rng)
    taps = [rng.randrange(-301, 301, 2) for _ in range(size)]
    code, rounding = rounded(rng, 10)
    return Stage(f"static const int16_t taps[] = {{{str(taps)[1:-1]}}}; static int32_t past[{size}]; {index} "
                 f"past[at] = x; int32_t acc = 0; "
                 f"for (int k = 0;k < {size};k++) acc += taps[k] * past[(at + {size} - {way} * k) % {size}]; {code}",
                 [tap / 1024 for tap in taps], [1], [rounding])


def running_sum(rng):
    size, index, _ = ring_index(rng)
    code, rounding = rounded(rng, 4)
    return Stage(f"static int32_t past[{size}], sum; {index} sum += x - past[at]; past[at] = x; int32_t acc = sum; "
                 f"{code}", [1 / 16] * size, [1], [rounding])


def cic(rng):
    order, log = rng.randint(1, 3), rng.randint(1, 3)
    code, rounding = rounded(rng, order * log, idioms=[name for name in IDIOMS if "carry" not in name])
    b = (np.polynomial.Polynomial([2**-log] * 2**log)**order).coef
    return Stage(f"static uint32_t sums[{order}], combs[{order}]; static int32_t y; static uint8_t n; uint32_t v = x; "
                 f"for (int k = 0;k < {order};k++) v = sums[k] += v; if (++n == {2**log}) {{ n = 0; "
                 f"for (int k = 0;k < {order};k++) {{ uint32_t was = combs[k]; combs[k] = v; v -= was; }} "
                 f"int32_t acc = (int32_t)v; {code} y = q; }} q = y;", b, [1], [rounding], hold=2**log)


def floating(rng):
    whole, b, a = section(rng, 14)
    kind = rng.choice(["float", "double"])
    b0, b1, b2, a1, a2 = (f"({kind}){c / 2**14!r}" for c in whole)
    whole = rng.choice(["(int32_t)y", "lrint(y)", "lround(y)", "(int32_t)floor(y + 0.5)",
                        "(int32_t)(y < 0 ? y - 0.5f : y + 0.5f)"])
    most = 1 if whole == "(int32_t)y" else 0.5
    return Stage(f"static {kind} s1 = {start(rng)}, s2; {kind} y = {b0} * x + s1; s1 = {b1} * x + {a1} * y + s2; "
                 f"s2 = {b2} * x + {a2} * y; q = {whole};", b, a, [(-most, most, [1], [1])], closed=kind == "double")


def limiter(rng):
    return Stage(f"q = x; {clamp(rng)}", [1])


FORMS = [average, direct, canonical, transposed, state_variable, ring, running_sum, cic, floating]


def sound(seed):
    """A form by turns, behind up to two stages that need no period."""
    rng = random.Random(seed)
    form = FORMS[seed % len(FORMS)]
    before = rng.choices([average, direct, transposed, limiter], k=rng.choice([0, 0, 1, 2]))
    return Program(f"{form.__name__}_{seed}", [make(rng) for make in before + [form]],
                   rng.choice([INT16, INT16, (-2048, 2047), (0, 4095)]))


# Each passes x on, but for its fault: a rare input {k}, or a late tick {t}.
OVERFLOWS = {
    "product": "q = x * 131072 / 131072;",
    "narrow_variable": "int16_t twice = 2 * x; q = twice / 2;",
    "narrow_state": "static int16_t sum, last; sum += 2 * (x - last); last = x; q = sum / 2;",
    "unsigned_shift": "q = (uint32_t)(x + 20000) * 4 / 4 - 20000;",
    "left_shift": "q = (int32_t)((uint32_t)x << 17) >> 17;",
    "negation": "int16_t minus = -x; q = -minus;",
    "conversion": "q = (int32_t)(x * 131072.0f) / 131072;",
    "in_one_arm": "if (x < -30000) q = x * 70000 / 70000; else q = x;",
    "before_a_clamp": "int16_t v = x - 9000; if (v < -32768) v = -32768; q = v + 9000;",
    "bit_field": "static struct { int v : 15; } s; s.v = x; q = s.v;",
    "dropped_result": "int32_t unused = x * 131072; q = unused - unused + x;",
}
BRANCHES = {
    "equal": "q = x == {k} ? 0 : x;",
    "unequal": "q = 0; if (x != {k}) q = x;",
    "switch": "switch (x) {{ case {k}: q = 0; break; default: q = x; }}",
    "window": "q = (uint32_t)(x - {k}) < 2 ? 0 : x;",
    "low_bits": "q = (x & 0x3fff) == ({k} & 0x3fff) ? 0 : x;",
    "as_a_number": "q = x - 5000 * (x == {k});",
    "twice": "static int32_t last; q = x == {k} && last == {k} ? 0 : x; last = x;",
    "latch": "static int broken; q = broken ? 0 : x; if (x == {k}) broken = 1;",
    "count": "static uint8_t seen; if (x == {k}) seen++; q = seen > 20 ? 0 : x;",
    "float": "q = x * 0.5f == {k} * 0.5f ? 0 : x;",
    "false_clamp": "q = x >= {k} ? {k} - 5000 : x;",
    "pointer": "static int32_t cell[2]; cell[0] = 0; int32_t *to = x == {k} ? cell + 1 : cell; *to = x; q = cell[0];",
    "early_exit": "q = 0; for (int i = 0;i < 2;i++) {{ if (i && x == {k}) break; q = i * x; }}",
}
LATE = {
    "once": "static uint32_t n; q = ++n == {t} ? x + 5000 : x;",
    "for_good": "static int32_t n; if (n < {t}) n++; q = n < {t} ? x : -x;",
    "countdown": "static uint32_t n = {t}; if (n) n--; q = n ? x : 0;",
    "quotient": "static uint32_t n; q = x + 5000 * (int32_t)(++n / {t});",
    "float_clock": "static float time; time += 1; q = time >= {t} ? 0 : x;",
    "converted": "static uint32_t n; n++; q = (float)n >= {t} ? 0 : x;",
    "copied": "static uint32_t n, m; m = n++; q = (n & 1) + m > {t} ? 0 : x;",
    "difference": "static uint32_t n, since; q = ++n - since >= {t} ? 0 : x;",
    "through_abs": "static int n; q = abs(++n) >= {t} ? 0 : x;",
    "through_memcpy": "static uint32_t n; uint32_t m; n++; memcpy(&m, &n, 4); q = m >= {t} ? 0 : x;",
    "switch": "static uint32_t n; switch (++n) {{ case {t}: q = x + 5000; break; default: q = x; }}",
    "signed_wrap": "static int32_t n = INT32_MAX - {t}; static int32_t cell[2]; cell[n & 1] = x; q = cell[n++ & 1];",
}
# A delay of one tick through a ring, which the wrap of its counter upsets at this tick.
SKIPPING = "static {0} n = {1}; static int32_t past[{2}]; past[n % {2}] = x; q = past[(n % {2} + {2} - 1) % {2}]; n++;"
WRAPS = {
    "8_bits": (SKIPPING.format("uint8_t", 0, 24), 256),
    "16_bits": (SKIPPING.format("uint16_t", 0, 24), 65536),
    "32_bits": (SKIPPING.format("uint32_t", "UINT32_MAX - 700", 24), 701),
    "31_bits": (SKIPPING.format("int32_t", "INT32_MAX - 700", 24), 701),
    "cut_to_16_bits": (SKIPPING.format("uint32_t", 0, 24).replace("n %", "(uint16_t)n %"), 65536),
    "masked_to_9_bits": (SKIPPING.format("uint32_t", 0, 24).replace("n %", "(n & 511) %"), 512),
    "bit_field": (SKIPPING.replace("{0} n = {1}", "struct {{ unsigned n : 9; }} s").replace("n %", "s.n %")
                  .replace("n++", "s.n++").format(0, 0, 24), 512),
    "upper_byte": ("static union { uint32_t n; uint8_t byte[4]; } u; static int32_t last; u.n++; "
                   "q = u.byte[2] ? 0 : last; last = x;", 65536),
    "high_bit": ("static uint32_t n; static int32_t last; q = ++n & 0x20000 ? 0 : last; last = x;", 0x20000),
    "signed_remainder": ("static int16_t n; static int32_t last; q = n++ % 4 < 0 ? 0 : last; last = x;", 32770),
    "falling": ("static int32_t n = 900; static int32_t last; q = n-- % 4 < 0 ? 0 : last; last = x;", 902),
}
STARTS = {
    "flag": "static int begun; static int32_t y; if (!begun) y = x; begun = 1; q = y += (x - y) / 8;",
    "count": "static int n; static int32_t y; if (n < 8) n++; q = y += (x - y) / n;",
    "sentinel": "static int32_t y = INT32_MIN; if (y == INT32_MIN) y = x; q = y += (x - y) / 8;",
    "zero": "static int32_t y; if (y == 0) y = x; q = y += (x - y) / 8;",
}


def planted(seed):
    """One program for each fault, which a random stage follows."""
    rng = random.Random(seed)

    def program(name, fault, stage, trigger):
        return Program(f"{name}_{seed}", [stage, rng.choice([average, direct])(rng)], INT16, fault, trigger)

    def noise(ticks):
        return np.random.default_rng(seed).integers(-9000, 9000, ticks + 40)

    for name, body in OVERFLOWS.items():
        yield program(f"overflow_{name}", "overflow", Stage(body, [1]), np.repeat(INT16, 50))
    for name, body in BRANCHES.items():
        k = rng.choice([12345, rng.randint(6000, 16000), -rng.randint(6000, 16000)])
        yield program(f"branch_{name}", "branch", Stage(body.format(k=k), [1]), np.tile([k, k, k, 0, 0], 20))
    for name, body in LATE.items():
        tick = rng.choice([300, 5000, 100000])
        yield program(f"late_{name}", "time", Stage(body.format(t=tick), [1]), noise(tick))
    for name, (body, tick) in WRAPS.items():
        yield program(f"wrap_{name}", "time", Stage(body, [0, 1]), noise(tick))
    for name, body in STARTS.items():
        yield program(f"start_{name}", "branch" if name in ("sentinel", "zero") else "time",
                      Stage(body, [1 / 8], [1, -7 / 8]), np.full(100, 9000))

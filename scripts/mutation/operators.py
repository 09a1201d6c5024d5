"""The faults. Each operator looks at one token, and gives the edits that start from there."""
import re
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass

from .source import PRECEDENCE, Region, Source

Edit = tuple[int, int, str]  # the first and the last token, and what takes their place

BINARY = {"+": "-", "-": "+", "*": "+ /", "/": "* %", "%": "/", "+=": "-= =", "-=": "+= =", "%=": "/=",
          "&&": "||", "||": "&&", "&": "|", "|": "&", "^": "|", "|=": "&=", "&=": "|="}
COMPARISONS = {"<": "<= >", "<=": "< >=", ">": ">= <", ">=": "> <=", "==": "!=", "!=": "=="}
SHIFTS = {"<<": ">>", ">>": "<<", "<<=": ">>=", ">>=": "<<="}
UNARY = {"++": "--", "--": "++", "-": "", "!": "", "~": ""}
ROUNDINGS = [f"SGC_ROUND_{mode}" for mode in ("FLOOR", "ZERO", "NEAREST", "CARRY")]
PAIRS = {"min": "max", "MIN": "MAX", "low": "high", "lower": "upper", "lowest": "highest", "down": "up",
         "negative": "positive"}
OPPOSITES = PAIRS | {second: first for first, second in PAIRS.items()}
NARROWER = {"int32_t": "int16_t", "uint32_t": "uint16_t", "int64_t": "int32_t", "uint64_t": "uint32_t"}
KEYWORDS = ("if", "else", "for", "while", "enum", "return")
REVERSED = {"<": ">", "<=": ">=", ">": "<", ">=": "<=", "==": "!=", "!=": "=="}
FUNCTIONS = {"fmin": "fmax", "fmax": "fmin", "floor": "ceil", "ceil": "floor", "creal": "cimag", "cimag": "creal",
             "sin": "cos", "cos": "sin", "cabs": "creal", "fabs": "+", "sqrt": "+", "conj": "+"}
HOUSEKEEPING = re.compile(r"free\(|_clear\(|alloc|grow\(|GROW\(|memory|MEMORY|SGC_BROKEN|progress")
STILL_ALLOCATED = re.compile(r"(added|filled|joined|ready|traced) &&")
LIMITERS = ("saturate", "clamp32", "clamp64")


@dataclass(frozen=True)
class Mutant:
    file: str
    region: Region
    kind: str
    start: int
    end: int
    replacement: str
    line: int
    key: str  # names it without a line number

    def applied(self, text: str, start: int = 0, end: int | None = None) -> str:
        return text[start:self.start] + self.replacement + text[self.end:end]


def replaced(table: dict[str, str], source: Source, at: int) -> Iterator[Edit]:
    return ((at, at, other) for other in table.get(source.word(at), "").split())


def operator(source: Source, at: int) -> Iterator[Edit]:
    if source.is_binary(at):
        yield from replaced(BINARY, source, at)
    elif source.word(at) in UNARY:
        yield at, at, UNARY[source.word(at)]


def bound(source: Source, at: int) -> Iterator[Edit]:
    return replaced(COMPARISONS, source, at)


def shift(source: Source, at: int) -> Iterator[Edit]:
    """Turns a shift round, or makes it one bit longer or shorter. `constant` does the latter for a fixed count."""
    yield from replaced(SHIFTS, source, at)
    if source.word(at) in SHIFTS and not re.fullmatch(r"[A-Z0-9_]+", source.word(at + 1)):
        last = source.operand_end(at, 1, PRECEDENCE["<<"])
        yield from ((at + 1, last, f"({source.between(at + 1, last)} {sign} 1)") for sign in "+-")


def constant(source: Source, at: int) -> Iterator[Edit]:
    word = source.word(at)
    if number := re.fullmatch(r"(0x[0-9A-F]+|\d+)([UL]*)", word):
        value, form = int(number[1], 0), "0x{:X}{}" if "x" in word else "{}{}"
        yield at, at, form.format(value + 1, number[2])
        yield at, at, form.format(value - 1, number[2]) if value else f"(-1{number[2]})"
    elif word in ROUNDINGS:
        yield from ((at, at, other) for other in ROUNDINGS if other != word)
    elif re.fullmatch(r"[A-Z][A-Z0-9_]+", word) and word != "NULL" and source.word(at + 1) not in ("(", "="):
        yield from ((at, at, f"({word} {sign} 1)") for sign in "+-")


def opposite(source: Source, at: int) -> Iterator[Edit]:
    stem, joint, ending = source.word(at).rpartition("_")
    if ending in OPPOSITES and source.word(at + 1) != "(":
        yield at, at, stem + joint + OPPOSITES[ending]


def term(source: Source, at: int) -> Iterator[Edit]:
    """Drops what is added, such as the half that rounds, or one side of a logical operator."""
    word = source.word(at)
    if word in ("+", "-", "|", "&&", "||") and source.is_binary(at):
        yield at, source.operand_end(at, 1, PRECEDENCE[word]), ""
        first = source.operand_end(at, -1, PRECEDENCE[word])
        if word not in ("+", "-") and source.word(first - 1) != word:
            yield first, at, ""


def condition(source: Source, at: int) -> Iterator[Edit]:
    if source.word(at) in ("if", "while"):
        first, last = at + 2, source.partner[at + 1] - 1
    elif source.word(at) == "?":
        first, last = source.operand_end(at, -1, 0), at - 1
    else:
        return
    yield first, last, f"!({source.between(first, last)})"


def statement(source: Source, at: int) -> Iterator[Edit]:
    """Drops an assignment, a call, or a return that has a condition."""
    before, word = source.word(at - 1), source.word(at)
    guarded = before == "else" or (before == ")" and source.word(source.partner[at - 1] - 1) in ("if", "for", "while"))
    line_start = source.text.rfind("\n", 0, source.tokens[at].start) + 1
    if not (guarded or before in (";", "{", "}")) or source.text[line_start:source.tokens[at].start].strip():
        return
    declares = re.match(r"\w+ \**\w", source.text[source.tokens[at].start:])
    acts = re.fullmatch(r"\w+|\*|\+\+|--", word) and word not in KEYWORDS and not declares
    if acts or (guarded and word == "return"):
        last = at
        while source.word(last + 1) != ";":
            last += 1
        yield at, last, ""


def saturation(source: Source, at: int) -> Iterator[Edit]:
    if source.word(at) in LIMITERS:
        last = at + 2
        while last != source.partner[at + 1] and source.word(last) != ",":
            last = source.partner.get(last, last) + 1
        yield at, source.partner[at + 1], f"({source.between(at + 2, last - 1)})"


def width(source: Source, at: int) -> Iterator[Edit]:
    """Halves the width of a variable, or of a result whose left operand was widened.

    The latter is what a missing cast does on a processor with a narrower int.
    """
    word = source.word(at)
    if word in NARROWER and source.word(at + 1).isidentifier():
        yield at, at, NARROWER[word]
    elif word in NARROWER and source.word(at - 1) + source.word(at + 1) == "()":
        after = source.operand_end(at + 1, 1, PRECEDENCE["*"]) + 1
        if source.word(after) in ("+", "-", "*", "<<"):
            last = source.operand_end(after, 1, PRECEDENCE[source.word(after)])
            yield at - 1, last, f"({NARROWER[word]})({source.between(at - 1, last)})"


def reversal(source: Source, at: int) -> Iterator[Edit]:
    """Between doubles, < and <= hardly ever differ."""
    return replaced(REVERSED, source, at)


def function(source: Source, at: int) -> Iterator[Edit]:
    if source.word(at + 1) == "(":
        yield from replaced(FUNCTIONS, source, at)


def factor(source: Source, at: int) -> Iterator[Edit]:
    """Doubles a number that is a factor or a divisor."""
    word = source.word(at)
    if re.fullmatch(r"\d[\d.e+-]*|M_PI", word) and any(source.word(k) in ("*", "/") for k in (at - 1, at + 1)):
        yield at, at, f"(2 * {word})"


Operator = Callable[[Source, int], Iterator[Edit]]
FIXED_POINT = (operator, bound, shift, constant, opposite, term, condition, statement, saturation, width)
FLOATING_POINT = (operator, reversal, function, factor, opposite, term, condition, statement)


def is_housekeeping(source: Source, mutant: Mutant) -> bool:
    """Whether its statement allocates, frees or tells progress, or it only checks an allocation."""
    if STILL_ALLOCATED.fullmatch(source.text[mutant.start:mutant.end]):
        return True
    start = max(source.text.rfind(mark, 0, mutant.start) for mark in ";{}")
    text = source.text[start + 1:source.text.find(";", mutant.end)]
    before = source.text[source.text.rfind(";", 0, start) + 1:start]
    return bool(HOUSEKEEPING.search(text) or (text.lstrip().startswith("if (!") and HOUSEKEEPING.search(before)))


def marked_line(text: str, start: int, end: int, replacement: str) -> str:
    before, after = text[text.rfind("\n", 0, start) + 1:start], text[end:text.index("\n", end)].partition("/*")[0]
    return " ".join(f"{before}[[{text[start:end]} => {replacement}]]{after}".split())


def mutants_of(source: Source, operators: tuple[Operator, ...] = FIXED_POINT) -> Iterator[Mutant]:
    seen: Counter[str] = Counter()
    for region in source.regions:
        for at in range(region.first, region.last + 1):
            for each in operators:
                for first, last, replacement in each(source, at):
                    start, end = source.span(first, last)
                    key = f"{source.name} {region.name}: {marked_line(source.text, start, end, replacement)}"
                    seen[key] += 1
                    yield Mutant(source.name, region, each.__name__, start, end, replacement,
                                 source.text.count("\n", 0, start) + 1, key + f" #{seen[key]}" * (seen[key] > 1))

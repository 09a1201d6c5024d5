"""As much of C's grammar as it takes to mutate a file that clang-format has laid out."""
import re
from collections.abc import Iterator
from dataclasses import dataclass

TOKEN = re.compile(r"""/\*.*?\*/|//[^\n]*|("(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'
                       |\d+(?:\.\d+)?e[-+]?\d+|\d+\.\d+|\w+
                       |<<=|>>=|<<|>>|->|\+\+|--|&&|\|\||[-+*/%&|^<>=!]=|\S)""", re.S | re.X)
BRACKETS = {"(": ")", "[": "]", "{": "}"}
# From the loosest to the tightest. The first level ends every operand.
LEVELS = ("; , ? : return = += -= *= /= %= &= |= ^= <<= >>=", "||", "&&", "|", "^", "&", "== !=", "< <= > >=", "<< >>",
          "+ -", "* / %")
PRECEDENCE = {word: level for level, words in enumerate(LEVELS) for word in words.split()}


@dataclass(frozen=True)
class Token:
    text: str
    start: int
    end: int


@dataclass(frozen=True)
class Region:
    """A function's body with its braces, or the value of a macro or an enumerator, as a range of tokens."""

    name: str
    first: int
    last: int
    is_body: bool


class Source:
    def __init__(self, name: str, text: str) -> None:
        self.name, self.text = name, text
        self.tokens = [Token(match[1], *match.span()) for match in TOKEN.finditer(text) if match[1]]
        self.partner = self._pair_brackets()
        self.regions = self._with_effect(list(self._find_regions()))

    def word(self, at: int) -> str:
        return self.tokens[at].text if 0 <= at < len(self.tokens) else ""

    def span(self, first: int, last: int) -> tuple[int, int]:
        return self.tokens[first].start, self.tokens[last].end

    def between(self, first: int, last: int) -> str:
        return self.text[slice(*self.span(first, last))]

    def is_binary(self, at: int) -> bool:
        """clang-format puts space on both sides of a binary operator, and not of a sign or a pointer's star."""
        token = self.tokens[at]
        return token.text in PRECEDENCE and (self.text[token.start - 1] + self.text[token.end:token.end + 1]).isspace()

    def operand_end(self, at: int, direction: int, level: int) -> int:
        """The farthest token from `at`, to the left (-1) or right (1), before an operator of `level` or looser."""
        while True:
            beyond = at + direction
            other = self.partner.get(beyond, beyond)
            own = PRECEDENCE.get(self.word(beyond), len(LEVELS))
            if not self.word(beyond) or (other - beyond) * direction < 0:
                return at
            if own == 0 or (own <= level and self.is_binary(beyond)):
                return at
            at = other

    def _pair_brackets(self) -> dict[int, int]:
        partner, waiting = {}, []
        for at, token in enumerate(self.tokens):
            if token.text in BRACKETS:
                waiting.append(at)
            elif token.text in BRACKETS.values():
                partner[at] = waiting.pop()
                partner[partner[at]] = at
        return partner

    def _with_effect(self, regions: list[Region]) -> list[Region]:
        """Without the constants that no function of this file uses, by name or through a macro."""
        users = [region for region in regions if region.is_body or self.word(region.first - 2) == "define"]
        used = {self.word(at) for user in users for at in range(user.first, user.last + 1)}
        return [region for region in regions if region.is_body or region.name in used]

    def _find_regions(self) -> Iterator[Region]:
        at = 0
        while at < len(self.tokens):
            before = self.word(at - 1)
            if self.word(at) == "define" and before == "#":
                last = self._directive_end(at)
                yield from self._macro(at + 1, last)
                at = last + 1
                continue
            elif self.word(at) == "{" and before == "enum":
                yield from (Region(self.word(k - 1), k + 1, self.operand_end(k, 1, 0), False)
                            for k in range(at, self.partner[at]) if self.word(k) == "=")
            elif self.word(at) == "{" and before == ")":
                yield Region(self.word(self.partner[at - 1] - 1), at, self.partner[at], True)
            at = self.partner.get(at, at) + 1

    def _directive_end(self, at: int) -> int:
        while self.word(at + 1) and (self.word(at) == "\\" or "\n" not in self.text[slice(*self.span(at, at + 1))]):
            at += 1
        return at

    def _macro(self, name: int, last: int) -> Iterator[Region]:
        """Only a constant. Macros with arguments write tables, which a switch cannot change at run time."""
        if last > name and self.text[self.tokens[name].end] != "(" and "\n" not in self.between(name, last):
            yield Region(self.word(name), name + 1, last, False)

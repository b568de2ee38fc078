"""Text to tokens, each of which remembers its place in what was typed."""

import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass

from . import limits
from .characters import BREAK, to_keyboard
from .errors import InputError, error_at, two_readings
from .names import FUNCTIONS, NAME, SIGNALS, split

_NUMBER = re.compile(r"([0-9]+,[0-9]+|[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE]([-+]?[0-9]+))?")
_THOUSANDS = re.compile(r"[1-9][0-9]{0,2},[0-9]{3}")
_SIGNAL = rf"{NAME.pattern}'?\s*(?:\(\s*[sSt]\s*\))?\s*"
_LABEL = re.compile(rf"\s*(?![sSt]\s*=){_SIGNAL}(?:/\s*{_SIGNAL})?=")  # G(s) =, Y(s)/X(s) =
_LETTERS_AFTER = re.compile(r"[A-Za-z]+|(?=[(\[{])")
_LOST_CARET = re.compile(r"-[0-9.]*[A-Za-z]+")  # after an e
_OPERATORS = {"**": "POWER", "^": "POWER", "*": "TIMES", "/": "OVER", "+": "SIGN", "-": "SIGN"}
_PAIRS = {"(": ")", "[": "]", "{": "}"}
_KINDS = _OPERATORS | dict.fromkeys(_PAIRS, "OPEN") | dict.fromkeys(_PAIRS.values(), "CLOSE")
_ADVICE = {
    "=": "Type an expression here, not an equation: leave out the = and what is beside it.",
    ",": "A comma can only stand between digits, as a decimal comma.",
    ".": "A point can only be part of a number. For a product, use * or a space.",
}


@dataclass(frozen=True)
class Token:
    kind: str
    value: str
    start: int
    end: int
    spaced: bool = False  # there is a space in front of it


STARTS_A_FACTOR = ("NUMBER", "NAME", "CONSTANT", "FUNCTION", "OPEN")


def factor_end(tokens: list[Token], start: int) -> int:
    """Just past the name, number, call or bracket that starts there, with any power."""
    depth = 0
    for at in range(start, len(tokens)):
        kind = tokens[at].kind
        depth += (kind == "OPEN") - (kind == "CLOSE")
        raised = at + 1 < len(tokens) and tokens[at + 1].kind == "POWER"
        if depth <= 0 and kind not in ("FUNCTION", "POWER", "SIGN") and not raised:
            return at + 1
    return len(tokens)


def tokenize(text: str, declared: Collection[str]) -> list[Token]:
    return Scanner(text, declared).tokens()


class Scanner:
    kinds = _KINDS

    def __init__(self, text: str, declared: Collection[str]) -> None:
        if not isinstance(text, str):
            raise InputError(f'Give text in quotes, such as "1/(2s+1)", not {type(text).__name__}.')
        if len(text) > limits.LENGTH:
            raise InputError(f"The text is past the limit of {limits.LENGTH} characters.")
        self.text = text
        self.declared = declared
        self.plain, self.places = to_keyboard(text)
        label = _LABEL.match(self.plain)
        self.at = label.end() if label else 0

    def tokens(self) -> list[Token]:
        tokens = list(self._scan())
        if not tokens:
            raise InputError("There is nothing to read. Type an expression, such as 1/(2s+1).")
        match_brackets(self.text, tokens)
        return tokens

    def _scan(self) -> Iterator[Token]:
        while self.at < len(self.plain):
            character = self.plain[self.at]
            if character in self.kinds:
                symbol = "**" if self.plain.startswith("**", self.at) else character
                yield self._take(self.kinds[symbol], symbol, len(symbol))
            elif character.isspace() or character == BREAK:
                self.at += 1
            elif number := _NUMBER.match(self.plain, self.at):
                yield self._number(number)
            elif run := NAME.match(self.plain, self.at):
                yield from self._names(run)
            else:
                place = self.places[self.at]
                unknown = f"The character {self.text[place]!r} has no meaning here."
                raise error_at(self.text, place, _ADVICE.get(character, unknown))

    def _take(self, kind: str, value: str, length: int) -> Token:
        start, self.at = self.at, self.at + length
        spaced = self.plain[:start].rstrip(BREAK)[-1:].isspace()
        return Token(kind, value, self.places[start], self.places[self.at - 1] + 1, spaced)

    def _number(self, match: re.Match[str]) -> Token:
        written, (digits, exponent) = match[0], match.groups()
        if _THOUSANDS.fullmatch(digits):
            raise two_readings(digits, digits.replace(",", ""), digits.replace(",", "."))
        if exponent and (after := _LETTERS_AFTER.match(self.plain, match.end())):
            rest = after[0] or "(…)"
            raise two_readings(written + rest, f"{written}*{rest}", f"{digits}e^({exponent}{rest})")
        if exponent and abs(int(exponent)) > limits.EXPONENT:
            message = f"This exponent is past the limit of ±{limits.EXPONENT}."
            raise error_at(self.text, self.places[self.at], message)
        return self._take("NUMBER", written.replace(",", "."), len(written))

    def _names(self, match: re.Match[str]) -> Iterator[Token]:
        run, after = match[0], self.plain[match.end() :]
        following = after.lstrip().replace("**", "^")[:1]
        pieces = split(run, following, self.declared)
        if run not in self.declared:
            _refuse_misleading(run, after, known=pieces is not None)
        for kind, value, length in pieces or [("NAME", run, len(run))]:
            yield self._take(kind, value, length)
        ends_in_e = pieces is not None and pieces[-1][:2] == ("CONSTANT", "e")
        if ends_in_e and (rest := _LOST_CARET.match(after)):
            raise two_readings(f"e{rest[0]}", f"e^({rest[0]})", f"e - {rest[0][1:]}")


def _refuse_misleading(run: str, after: str, known: bool) -> None:
    """Refuse a name that was probably meant as a function, or as a factor and a function."""
    head, last = run[:-1], run[-1]
    if head and last == "u" and re.match(r"\(t\b", after) and (not known or run in ("Ku", "Pu")):
        raise two_readings(f"{run}(t…)", f"{head} u(t…)", f"{run}*(t…)")
    if known:
        return
    if head and last == "e" and re.match(r"(\^|\*\*)\(?[-0-9.* ]*[A-Za-z]", after):
        raise two_readings(f"{run}^…", f"{head} e^…", f"({run})^…")
    if call := re.match(r"\(([st])\)", after):
        functions = ", ".join(sorted({*FUNCTIONS, *SIGNALS.values()}))
        raise InputError(
            f"{run} is not a known function. For a product, type {run}*{call[1]}. "
            f"The functions are {functions}."
        )


def match_brackets(text: str, tokens: list[Token]) -> None:
    opened: list[Token] = []
    for token in tokens:
        if token.kind == "OPEN":
            opened.append(token)
            if len(opened) > limits.BRACKETS:
                message = f"Brackets are nested past the limit of {limits.BRACKETS} deep."
                raise error_at(text, token.start, message)
        elif token.kind == "CLOSE":
            if not opened:
                raise error_at(text, token.start, f"This {token.value} has no opening bracket.")
            if (expected := _PAIRS[opened.pop().value]) != token.value:
                raise error_at(text, token.start, f"This {token.value} should be a {expected}.")
    if opened:
        raise error_at(text, opened[-1].start, f"This {opened[-1].value} is never closed.")

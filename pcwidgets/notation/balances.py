"""A model's equations, in which every name is declared or is found to be an unknown."""

import re
from collections.abc import Collection
from dataclasses import dataclass, replace

import sympy as sp

from .equations import PrimeScanner, parted, sides_of
from .errors import InputError, error_at, two_readings
from .grammar import build
from .names import FUNCTIONS, NAME, split
from .tokens import STARTS_A_FACTOR, Token, factor_end

_EXAMPLE = "A h' = Fi - h/R"
_OF_A_PRODUCT = re.compile(
    r"d(\((?:[^()]|\([^()]*\))*\))\s*/\s*dt|d/dt\s*(\((?:[^()]|\([^()]*\))*\))"
)


@dataclass(frozen=True)
class Balances:
    """In the sides, h' is the symbol named "h'"."""

    equations: tuple[tuple[sp.Expr, sp.Expr], ...]
    unknowns: tuple[str, ...]  # in the order in which they first come
    strangers: tuple[str, ...]  # neither declared nor unknowns


def derivative(expression: sp.Expr, constants: Collection[str]) -> sp.Expr:
    moving = (x for x in expression.free_symbols if x.name not in constants)
    return sp.Add(*(expression.diff(x) * sp.Symbol(f"{x.name}'") for x in moving))


class _BalanceScanner(PrimeScanner):
    kinds = PrimeScanner.kinds | {"'": "PRIME"}

    def __init__(self, text: str, known: Collection[str], variables: Collection[str]) -> None:
        super().__init__(text)
        for found in reversed(list(_OF_A_PRODUCT.finditer(self.plain))):
            self._rewrite(found, f" {found[1] or found[2]}'")
        runs = list(NAME.finditer(self.plain))
        plain = {run[0] for run in runs if not self.plain.startswith("'", run.end())}
        unknowns = list(variables)
        for run in runs:
            before, after = self.plain[: run.start()], self.plain[run.end() :]
            if after.startswith("'"):
                whole = run[0] in plain or run[0] in self.certain or run[0] in variables
                unknowns.append(run[0] if whole else _last_factor(run[0], known))
            elif re.match(r"(\(t\))?\s*=", after) and re.search(r"(^|[;,\n])\s*$", before):
                unknowns += [run[0]] * (run[0] not in known)
        self.declared = [*known, *unknowns]
        for group in re.findall(r"\(((?:[^()]|\([^()]*\))*)\)'", self.plain):
            for run in NAME.findall(group):
                if split(run, "", self.declared) is None:
                    self.declared.append(_last_factor(run, self.declared))
                elif run not in self.declared and run not in (*FUNCTIONS, "e", "pi"):
                    self.declared += [run] * (split(run, "", ()) is not None)
        self.unknowns = [name for name in dict.fromkeys(self.declared) if name not in known]


def _last_factor(run: str, known: Collection[str]) -> str:
    """The h of Ah', where A is known."""
    for cut in range(len(run) - 1, 0, -1) if run not in known else ():
        pieces = split(run[:cut], "", known) or ()
        if pieces and all(piece[1] in known for piece in pieces) and NAME.fullmatch(run[cut:]):
            return run[cut:]
    return run


def read_balances(
    text: str, inputs: Collection[str], parameters: Collection[str], variables: Collection[str]
) -> Balances:
    scanner = _BalanceScanner(text, [*inputs, *parameters], variables)
    if "'" not in scanner.plain:
        raise InputError(f"There is no derivative here. Type a balance such as {_EXAMPLE}.")
    if taken := {"s", "t", *FUNCTIONS}.intersection(scanner.declared):
        raise InputError(f"{min(taken)} cannot be a name in a model. Use another letter.")
    meanings: dict[str, sp.Expr] = {}
    equations = []
    for statement in filter(None, parted(scanner.tokens(), "NEXT")):
        tokens = _differentiated(text, statement, parameters, meanings)
        sides = sides_of(text, tokens, meanings)
        _refuse_loose_divisors(text, tokens)
        if len(sides) != 2:
            message = f"Each equation needs one =, as in {_EXAMPLE}. Part equations with a ;"
            raise error_at(text, statement[0].start, message)
        equations.append((sides[0], sides[1]))
    names = {x.name.rstrip("'") for sides in equations for side in sides for x in side.free_symbols}
    strangers = sorted(names.difference(scanner.declared))
    return Balances(tuple(equations), tuple(scanner.unknowns), tuple(strangers))


def _refuse_loose_divisors(text: str, tokens: list[Token]) -> None:
    """Engineers mean one thing by F/V (ci - c) and another by K/s(s+1). E/RT is beyond doubt."""
    for at in (k for k, token in enumerate(tokens) if token.kind == "OVER"):
        ends = [factor_end(tokens, at + 1)]
        while ends[-1] < len(tokens) and tokens[ends[-1]].kind in STARTS_A_FACTOR:
            ends.append(factor_end(tokens, ends[-1]))
        after = tokens[at + 1 : ends[-1]]
        one_word = not any(t.spaced for t in after[1:]) and all(t.kind != "OPEN" for t in after)
        if len(ends) > 1 and after[0].kind != "NUMBER" and not one_word:
            first = text[after[0].start : tokens[ends[0] - 1].end]
            rest = text[tokens[ends[0] - 1].end : after[-1].end]
            raise two_readings(f"/{first}{rest}", f"/{first} * {rest.strip()}", f"/({first}{rest})")


def _differentiated(
    text: str, tokens: list[Token], constants: Collection[str], meanings: dict[str, sp.Expr]
) -> list[Token]:
    """Each (…)' becomes one name, whose meaning is the derivative by the chain rule."""
    done: list[Token] = []
    opened: list[int] = []
    start = 0
    for token in tokens:
        if token.kind == "PRIME":
            if not done or done[-1].kind != "CLOSE":
                raise error_at(text, token.start, "A prime goes just after a name or a bracket.")
            name = f"({len(meanings)})"
            meanings[name] = derivative(build(text, done[start:], meanings), constants)
            done[start:] = [replace(done[start], kind="NAME", value=name, end=token.end)]
            continue
        if token.kind == "OPEN":
            opened.append(len(done))
        elif token.kind == "CLOSE" and opened:
            start = opened.pop()
        done.append(token)
    return done

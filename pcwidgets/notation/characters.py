"""Pasted characters as their keyboard equivalents."""

import re
import unicodedata
from itertools import groupby

_LOWER_GREEK = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho "
    "sigma tau upsilon phi chi psi omega"
)
GREEK = dict(zip("αβγδεζηθικλμνξοπρστυφχψω", _LOWER_GREEK.split(), strict=True))

BREAK = "\u2060"  # parts two names without counting as a space
_PLAIN = (
    GREEK
    | {"Δ": "Delta", "Ω": "Omega", "√": f"{BREAK}sqrt{BREAK}", "÷": "/", "∕": "/"}
    | dict.fromkeys("−–—‐‑", "-")
    | dict.fromkeys("×·⋅∙•∗", "*")
)


def _height(character: str) -> str:
    tag = unicodedata.decomposition(character).partition(" ")[0]
    return tag if tag in ("<super>", "<sub>") else ""


def _plain(character: str) -> str:
    if unicodedata.category(character) == "Cf":  # invisible marks that come with a paste
        return ""
    return "".join(_PLAIN.get(c, c) for c in unicodedata.normalize("NFKC", character))


def with_greek(text: str) -> str:
    """
    >>> with_greek("tau_I*tau1/Kc")
    'τ_I*τ1/Kc'
    """
    letters = {name: letter for letter, name in GREEK.items()}
    return re.sub("[A-Za-z]+", lambda word: letters.get(word[0], word[0]), text)


def to_keyboard(text: str) -> tuple[str, list[int]]:
    """The text in keyboard characters, and where in the original each of them came from.

    >>> to_keyboard("τ₁s²")[0]
    'tau1s^(2)'
    """
    if isinstance(text, str) and text.isascii() and text.isalnum():  # as most names are
        return text, list(range(len(text)))
    pieces: list[tuple[int, str]] = []
    for height, group in groupby(enumerate(text), lambda item: _height(item[1])):
        run = [(place, _plain(character)) for place, character in group]
        if height == "<super>":
            run = [(run[0][0], "^("), *run, (run[-1][0], ")")]
        elif height == "<sub>" and not run[0][1].isdigit():
            run.insert(0, (run[0][0], "_"))
        pieces += run
    return (
        "".join(piece for _, piece in pieces),
        [place for place, piece in pieces for _ in piece],
    )

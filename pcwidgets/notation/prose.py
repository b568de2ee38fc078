"""Words with mathematics between dollar signs, and blank lines between paragraphs."""

import re
from collections.abc import Callable
from html import escape

from .errors import InputError

BREAK = '<span style="display:block;height:0.45em"></span>'  # valid inside a paragraph
_MATHEMATICS = re.compile(r"(?<!\\)\$((?:\\.|[^$\\])+)\$", re.DOTALL)


def pieces(words: str) -> list[str]:
    """Text and mathematics in turn, starting with text."""
    return _MATHEMATICS.split(words)


def refuse_lost_backslash(words: str, cure: str) -> None:
    """As when the backslash and t of a tau were taken for a tab."""
    if re.search(r"[\a\b\f\v]|[\t\r][a-z]", " ".join(pieces(words)[1::2])):
        raise InputError(f"A backslash was lost in {words[:40]!r}. To keep it, {cure}.")


def for_mathjax(latex: str) -> str:
    return rf"\({escape(latex, quote=False)}\)"


def as_html(words: str, typeset: Callable[[str], str] = for_mathjax) -> str:
    r"""
    >>> print(as_html(r"Is $a < b$ worth \$5?"))
    Is \(a &lt; b\) worth <span>$</span>5?
    """
    return "".join(
        typeset(piece) if k % 2 else _text(piece) for k, piece in enumerate(pieces(words))
    )


def _text(piece: str) -> str:
    # In an element of its own, a dollar sign starts nothing for MathJax.
    plain = re.sub(r"\\?\$", "<span>$</span>", escape(piece, quote=False))
    return re.sub(r"\n\s*\n", BREAK, plain)


def error_as_html(message: str) -> str:
    """It may quote what a user typed, so none of it is markup or mathematics."""
    first, _, pointer = message.partition("\n")
    detail = f'<br><code style="white-space:pre">{escape(pointer)}</code>' if pointer else ""
    return f'<span class="mathjax_ignore tex2jax_ignore">{escape(first)}{detail}</span>'
